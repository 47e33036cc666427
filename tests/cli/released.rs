//! The files of `tests/released` keep their meaning.

use crate::run;

fn stored(name: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/released/{name}.jsonl", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

#[test]
fn stored_files_open_with_the_same_meaning() {
    for name in ["problems", "results", "circuits"] {
        let run = run(&["expand"], stored(name));
        assert_eq!((run.status, run.stdout), (0, stored(&format!("{name}.expanded"))), "{}", run.stderr);
    }
}

#[test]
fn stored_problems_give_the_same_bytes() {
    let (problems, results) = (stored("problems"), stored("results"));
    let expected: Vec<&str> = results.lines().take(problems.lines().count()).collect();
    assert_eq!(run(&["factor"], problems).stdout.lines().collect::<Vec<_>>(), expected);
}
