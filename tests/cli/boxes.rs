//! Circuits and outside programs, as a user gives them.

use serde_json::{Value, json};

use super::run;

/// The exit status and the one result.
fn factor(arguments: &[&str], input: &str) -> (i32, Value) {
    let run = run(&[&["factor"], arguments].concat(), input);
    (run.status, run.result())
}

fn assert_factors((status, result): &(i32, Value), expected: &[(&str, i64)]) {
    let expected: Vec<Value> =
        expected.iter().map(|(f, times)| json!({"polynomial": f, "multiplicity": times})).collect();
    assert_eq!((*status, &result["factors"]), (0, &json!(expected)), "{result}");
}

fn assert_error((status, result): &(i32, Value), expected: i32, cause: &str) {
    assert_eq!(*status, expected, "{result}");
    assert!(result["error"]["message"].as_str().unwrap().contains(cause), "{result}");
}

#[test]
fn parts_are_proved_and_boxes_probable() {
    let parts = factor(&["-"], "(x^2-y^2)^1000000000000/(x+y)^999999999999");
    assert_factors(&parts, &[("x - y", 1_000_000_000_000), ("x + y", 1)]);
    assert_eq!(parts.1["certainty"], "proved");
    let hidden = factor(&["-"], "x*(x+y)^1000000000000/3 - y*(x+y)^1000000000000/3");
    assert_eq!((&hidden.1["unit"], &hidden.1["certainty"]), (&json!("1/3"), &json!("probable")));
    assert!(hidden.1["error_bound"].as_f64().unwrap() < 1e-18);
}

#[test]
fn a_dense_factor_points_to_circuits() {
    let sum: Vec<String> = (0..60).map(|i| format!("x{i}")).collect();
    assert_error(&factor(&["-"], &format!("({})^30+x0", sum.join("+"))), 3, "--candidates=circuits");
}

#[test]
fn a_bound_spares_a_cofactor_of_high_degree() {
    let input = "(x+2*y+3*z)*(x+y+z+w+1)^600+(x+2*y+3*z)*w";
    let result = factor(&["--max-degree", "1", "-"], input);
    assert_factors(&result, &[("x + 2*y + 3*z", 1)]);
    assert_eq!(result.1["complete"], false);
}

#[test]
fn a_denominator_that_cancels_to_zero_is_an_error() {
    assert_error(&factor(&["-"], "x+1/((x+y)^70000*(x-y)^70000-(x^2-y^2)^70000)"), 2, "identically zero");
}

#[cfg(unix)]
mod programs {
    use super::*;

    fn program(script: &str, more: &[&str]) -> (i32, Value) {
        factor(&[&["--black-box", script, "--variables", "x,y"], more].concat(), "")
    }

    #[test]
    fn are_factored_over_each_field() {
        assert_factors(&program("while read p x y; do echo $((2*x - 6*y)); done", &[]), &[("x - 3*y", 1)]);
        let script =
            "while read p x y; do [ $((x % 50)) = 0 ] && echo undefined || echo $((x*x*x + x*y*y)); done";
        assert_factors(&program(script, &["--field", "GF(10007)"]), &[("x", 1), ("x^2 + y^2", 1)]);
        assert_eq!(program(script, &["--field", "GF(10007^2)"]).1["factors"].as_array().unwrap().len(), 3);
        assert_error(&program(script, &["--field", "GF(2)"]), 2, "too few points");
    }

    #[test]
    fn faults_are_named() {
        let answering = |answer: &str| program(&format!("while read p x y; do {answer}; done"), &[]);
        assert_error(&program("exit 7", &[]), 2, "exited");
        assert_error(&answering("echo hello"), 2, "hello");
        assert_error(&answering("echo undefined"), 2, "every point");
        assert_error(&answering("echo 1 2"), 2, "2 values");
        assert_error(&answering("n=$((n + 1)); echo $n"), 2, "two different answers");
    }

    /// The sleeping child shares the standard error that the test reads to its end.
    #[test]
    fn a_stalled_one_is_ended_with_its_children() {
        assert_error(&program("sleep 100000 & wait", &["--timeout", "0.3"]), 3, "--timeout");
    }
}

#[test]
fn pieces_that_only_seem_to_be_factors_hide_no_sparse_one() {
    let hidden = |f: &str| format!("{f} + J*(J + 1) - J*J - J").replace('J', "(y + z + w + 1)^50");
    for seed in ["--seed=0", "--seed=1", "--seed=2"] {
        let flags = ["--field=GF(7)", "--max-terms=2", seed, "-"];
        assert_factors(&factor(&flags, &hidden("y^4 - z^7*w^4")), &[("w^4*z^7 + 6*y^4", 1)]);
    }
}
