//! No plain text makes the reader panic, and brackets around a line never change what it holds.
#![no_main]

use sparsefactor::{ErrorKind, Problem};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let read = text.parse::<Problem>();
    assert!(read.as_ref().err().is_none_or(|error| error.kind() != ErrorKind::Internal));
    if let Ok(problem) = read
        && text.chars().all(|character| character.is_ascii_alphanumeric() || " +-*^()".contains(character))
        && !text.contains("(*")
    {
        let bracketed: Problem = format!("0 + ({text})").parse().expect("brackets keep an expression valid");
        assert_eq!(bracketed.variables(), problem.variables());
    }
});
