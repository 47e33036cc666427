//! No text that starts like JSON makes the reader panic, and every error in it has a place.
#![no_main]

use sparsefactor::{ErrorKind, Problem};

libfuzzer_sys::fuzz_target!(|text: &str| {
    if !text.starts_with("{\"") {
        return;
    }
    if let Err(error) = text.parse::<Problem>() {
        assert_ne!(error.kind(), ErrorKind::Internal);
        assert!(error.line().is_some_and(|line| line <= text.split('\n').count()), "{error}");
    }
});
