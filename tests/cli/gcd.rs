//! `gcd`, and `factor --square-free`.

use serde_json::json;

use crate::run;

#[test]
fn every_way_to_give_the_functions_has_one_answer() {
    let (f, g) = ("2*x^2 - 2*y^2", "(x + y)*z/3");
    let expected = json!({
        "field": "Q", "variables": ["x", "y", "z"], "gcd": "x + y", "cofactors": ["2*x - 2*y", "1/3*z"],
        "certainty": "proved"
    });
    assert_eq!(run(&["gcd", "-e", f, "-e", g], "").result(), expected);
    let functions = json!({"functions": [f, g]}).to_string();
    for text in [format!("{{{f}, {g}}}"), format!("{f};\n{g};"), json!([f, g]).to_string(), functions] {
        assert_eq!(run(&["gcd"], &text).result(), expected, "{text}");
    }
}

#[test]
fn each_list_has_its_own_gcd() {
    let run = run(&["gcd", "--format", "text"], "{x^2, x*y}\n{x, (y}\n{y/x, y^2/(x + 1)}\n{z}");
    let lines: Vec<&str> = run.stdout.lines().collect();
    assert_eq!([lines[0], lines[2], lines[3]], ["x", "y/(x^2 + x)", "z"]);
    assert!(lines[1].contains("\"line\": 2") && run.stderr.contains("single function"), "{}", run.stderr);
}

#[test]
fn a_missing_input_gives_no_gcd_of_the_others() {
    let run = run(&["gcd", "-e", "x", "-e", "x*y", "no such file"], "");
    assert_eq!((run.status, &run.result()["error"]["kind"]), (2, &json!("input")));
}

#[test]
fn square_free_parts_are_not_split() {
    let text = "(x^2 - y^2)*(x^2 - 1)^2";
    assert_eq!(run(&["factor", "--square-free", "--format", "text"], text).stdout.matches('(').count(), 2);
    for other in ["--candidates", "--max-degree=1"] {
        assert_eq!(run(&["factor", "--square-free", other], text).status, 2);
    }
}
