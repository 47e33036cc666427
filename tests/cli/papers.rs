//! `--strategy papers`, and the results of the papers that every strategy has.

use serde_json::{Value, json};

use crate::{Run, expanded, factored, run};

const DETERMINANT: &str = include_str!("../../examples/determinant.json");

fn explained(flags: &[&str], input: &str) -> Run {
    let run = run(&[&["factor", "--strategy", "papers", "--explain"], flags].concat(), input);
    assert_eq!(run.status, 0, "{}", run.stderr);
    run
}

/// The factors must be those of the default strategy, which does not take the step.
#[track_caller]
fn takes_step(flags: &[&str], input: &str, step: &str) -> Value {
    let (papers, default) =
        (explained(flags, input), run(&[&["factor", "--explain"], flags].concat(), input));
    assert!(papers.stderr.contains(step) && !default.stderr.contains(step), "{}", papers.stderr);
    assert_eq!(papers.result()["factors"], default.result()["factors"]);
    papers.result()
}

#[test]
fn the_seed_changes_nothing_and_no_divisor_is_guessed() {
    for field in ["Q", "GF(2)", "GF(32003)", "GF(3^3)"] {
        let batch = run(&["generate", "--count", "4", "--variables", "6", "--field", field], "").stdout;
        let [first, second] = ["1", "2"].map(|seed| {
            let run = explained(&["--seed", seed, "--stats"], &batch);
            let counts =
                |result: &Value| ["depth", "images", "retries"].map(|key| result["stats"][key].clone());
            (
                Vec::from_iter(
                    run.results().iter().map(|result| (result["factors"].clone(), counts(result))),
                ),
                run.stderr,
            )
        });
        assert_eq!(first, second);
        assert!(first.1.contains("BKRS Algorithm 3") && !first.1.contains("copies"), "{}", first.1);
        assert!(run(&["factor", "--explain"], &batch).stderr.contains("copies"));
    }
}

#[test]
fn boxes_go_through_rational_interpolation() {
    takes_step(&[], DETERMINANT, "2 factors by rational interpolation");
}

#[test]
fn the_list_of_a_circuit_comes_from_minimal_polynomials() {
    let result =
        takes_step(&["--candidates=circuits"], DETERMINANT, "gives a minimal polynomial of degree 2");
    assert_eq!(result["candidates"].as_array().unwrap().len(), 2);
}

#[test]
fn few_terms_are_found_without_the_other_factors() {
    let input = expanded("(x*y + 2*z)^2*(x^3 + y*z + 1)*((x + y + z + 1)^4 + x)");
    let result = takes_step(&["--max-terms", "3"], &input, "2 factors by sparse interpolation");
    assert_eq!(result["complete"], false);
}

#[test]
fn a_branching_program_costs_its_edges_and_not_its_paths() {
    let layer = |at: usize| [json!([at, at + 1, "x"]), json!([at, at + 1, "y + 1"])];
    let program = json!({"branching_program": {"edges": Vec::from_iter((0..200).flat_map(layer))}});
    assert_eq!(factored(&[], &program.to_string()), "(x + y + 1)^200");
    for (edge, words) in [(json!([1, 0, "x"]), "lower vertex"), (json!([0, 1, "x*y"]), "affine")] {
        crate::refused(&json!({"branching_program": {"edges": [edge]}}).to_string(), "input", words);
    }
}

#[test]
fn formulas_and_branching_programs_of_the_paper_compute_the_factors() {
    let input = expanded("(x^2 + x*y + z + 1)*(x + 2*y + 3)");
    for (form, key) in [("formulas", "formula"), ("branching-programs", "branching_program")] {
        let result = takes_step(&[&format!("--candidates={form}")], &input, "DSS Theorem 3");
        for (candidate, factor) in
            result["candidates"].as_array().unwrap().iter().zip(result["factors"].as_array().unwrap())
        {
            let paper = candidate.get("paper").unwrap_or(candidate);
            assert_eq!(candidate["construction"] == "DSS", paper == candidate);
            assert!(candidate["size"].as_u64() <= paper["size"].as_u64());
            for own in [candidate, paper] {
                let problem = json!({if key == "formula" { "polynomial" } else { key }: own[key]});
                assert_eq!(expanded(problem.to_string()), factor["polynomial"]);
            }
        }
    }
}

#[test]
fn small_factors_are_found_beside_a_hard_part_of_huge_degree() {
    let hard = "(x+y)*(x+y+1)^(10^9) + (x+y)*z";
    for field in ["Q", "GF(101)"] {
        assert_eq!(factored(&["--max-degree", "1", "--field", field], hard), "x + y");
    }
    assert_eq!(factored(&["--max-degree", "1", "--max-terms", "2"], "(x+1)^(2^40) - (y+1)^(2^40)"), "x - y");
}

#[test]
fn a_constant_depth_list_moves_to_an_extension() {
    let result =
        run(&["factor", "--candidates=constant-depth"], include_str!("../../examples/circulant.json"))
            .result();
    assert_eq!((&result["field"], &result["circuit"]["field"]), (&json!("GF(11)"), &json!("GF(11^2)")));
    let values = run(&["eval", "--at", "x=1,y=2,z=3"], result.to_string()).result()["values"].clone();
    assert_eq!(values.as_array().unwrap().len(), 7);
    assert!(
        result["candidates"]
            .as_array()
            .unwrap()
            .iter()
            .all(|entry| entry["divides"] == true && entry["depth"].as_u64() <= Some(28))
    );
}
