//! Input at the limits is read, and input past them is refused.

use serde_json::json;

use crate::{expanded, refused, run};

#[test]
fn nesting_never_reaches_the_stack() {
    let nested = |depth| format!("{}x + 1{}", "-(".repeat(depth), ")".repeat(depth));
    assert_eq!(expanded(nested(10_000)), "x + 1");
    refused(&nested(10_001), "limit", "nesting");
    assert_eq!(expanded(format!("x{}", "^1".repeat(50_000))), "x");
    let id = "[".repeat(100_000) + &"]".repeat(100_000);
    assert_eq!(expanded(format!(r#"{{"id": {id}, "polynomial": "x"}}"#)), "x");
}

#[test]
fn exponents_never_overflow() {
    assert_eq!(expanded("x^4611686018427387903*y"), "x^4611686018427387903*y");
    for text in ["x^4611686018427387903*x", "(x^(2^40))^(2^40)", "x^18446744073709551617", "(x + 1)^(2^5000)"]
    {
        refused(text, "limit", "exponent");
    }
}

#[test]
fn huge_constants_are_refused() {
    for text in ["9^9^9", "1e99999999999999999999", "1e-4000000", "(2*x)^(10^9)", &"7".repeat(2_000_000)] {
        refused(text, "limit", "constant");
    }
    assert_eq!(expanded("(-1)^(10^30 + 1)*x + 0^(10^30)"), "-x");
    refused(r#"{"field": "GF(2^5000)", "polynomial": "x"}"#, "limit", "field");
}

#[test]
fn huge_expansions_are_refused() {
    let binomials: Vec<String> = (0..40).map(|index| format!("(x{index} + 1)")).collect();
    refused(&binomials.join("*"), "limit", "terms");
    refused("(a + b + c + d + e + f + g + h)^100", "limit", "terms");
    refused("(x + 1)^1000000", "limit", "bytes");
    let generic: Vec<Vec<String>> = (0..16).map(|i| (0..16).map(|j| format!("x{i}_{j}")).collect()).collect();
    refused(&json!({"determinant": generic}).to_string(), "limit", "limit");
}

#[test]
fn a_timeout_ends_one_problem() {
    for threads in ["1", "2"] {
        let run = run(&["expand", "--timeout", "1", "--threads", threads], "(a + b + c + d + e + 1)^45; x");
        let results = run.results();
        assert!(results[0]["error"]["message"].as_str().unwrap().contains("--timeout"), "{}", results[0]);
        assert_eq!((run.status, &results[1]["polynomial"]), (3, &json!("x")));
    }
}
