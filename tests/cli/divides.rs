//! `divides`.

use serde_json::{Value, json};

use crate::run;

#[test]
fn verdicts_multiplicities_and_certainties() {
    let huge = 10_u64.pow(18);
    for (field, divisor, problem, multiplicity, certainty) in [
        ("Q", "2*x + 2*y", "(x + y)^3*(x - y)", json!(3), "proved"),
        ("Q", "-x + y", "x^2 + y^2", json!(0), "proved"),
        ("Q", "x^2*(y + 1)", "x^5*(y + 1)^3", json!(2), "proved"),
        ("Q", "x", "x^(10^18)*y", json!(huge), "proved"),
        ("Q", "w + 1", "x^2 - 1", json!(0), "proved"),
        ("Q", "3", "x", Value::Null, "proved"),
        ("Q", "x", "x - x", Value::Null, "proved"),
        ("Q", "x - y", "x^50000 - y^50000", json!(1), "proved"),
        ("Q", "x - 2", "x^(10^18) - 1", json!(0), "proved"),
        ("Q", "x - y", "x^(10^18) - y^(10^18)", json!(1), "probable"),
        ("Q", "x^2 + y^2", "(x^4 - y^4)^(10^18)", json!(huge), "probable"),
        ("Q", "(x + y)^(10^9)", "(x + y)^(10^18)", json!(1_000_000_000), "probable"),
        ("Q", "x - 1", "(x^2 - 1)/(x - 1)", json!(0), "probable"),
        ("GF(2)", "x + 1", "x^(2^40) + 1", json!(1_u64 << 40), "proved"),
        (
            "GF(7)",
            "y + 3*x*z + 2*x + 4",
            "(y + 3*x*z + 2*x + 4)^9999*(y^2 + x*z*y + 3*x)",
            json!(9999),
            "proved",
        ),
        ("GF(4)", "x + a", "x^3 + 1", json!(1), "proved"),
        ("GF(4)", "w + a", "x^3 + 1", json!(0), "proved"),
    ] {
        let result = run(&["divides", divisor, "--field", field], problem).result();
        assert_eq!(result["multiplicity"], multiplicity, "{problem}: {result}");
        assert_eq!(result["divides"], multiplicity != 0, "{problem}: {result}");
        assert_eq!(result["certainty"], certainty, "{problem}: {result}");
        assert_eq!(result["error_bound"].is_number(), certainty == "probable");
    }
}

#[test]
fn the_divisor_may_be_a_file() {
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/determinant.json");
    assert_eq!(run(&["divides", file, file], "").result()["multiplicity"], 1);
    let missing = run(&["divides", "missing.json", file], "");
    assert!(missing.status == 2 && missing.stderr.contains("cannot open missing.json"));
}

#[test]
fn errors_name_their_cause() {
    for (divisor, problem, words) in [
        ("0", "x", "the divisor is zero"),
        ("1/x", "x", "not a polynomial"),
        ("x +", "x", "in the divisor"),
        ("x", "1/((x + 1)^2 - x^2 - 2*x - 1)", "identically zero"),
    ] {
        let run = run(&["divides", divisor], problem);
        assert!(run.status == 2 && run.stderr.contains(words), "{divisor}: {}", run.stderr);
    }
}
