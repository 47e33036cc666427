//! What `factor` claims under bounds.

use serde_json::json;

use crate::run;

#[test]
fn points_that_hide_a_factor_give_no_false_proof() {
    // The roots in `x` are points that the default seed once drew.
    let f = "(y-x)^2+(y-x)*(x-751)*(x-2959710)*(x-42937718)*(x-56741136)";
    for (input, multiplicity) in [(f.to_owned(), 1), (format!("({f})/(x-y)"), 0), (format!("({f})*(x-y)"), 2)]
    {
        for points in ["seeded", "ks"] {
            let result = run(&["factor", "--max-degree", "1", "--points", points], &input).result();
            let line =
                (multiplicity > 0).then(|| json!({"polynomial": "x - y", "multiplicity": multiplicity}));
            assert_eq!(result["factors"], json!(Vec::from_iter(line)), "{input}");
            assert_eq!(result["certainty"], "proved");
        }
    }
}

#[test]
fn a_search_that_rests_on_random_points_says_probable() {
    // The square is linear in `y`, so it gives every image a repeated root. Its terms collide with the line's.
    let input = crate::expanded("(x*y + x^500*(1 + x)^30 + 3)^2*(x + 2*y + 1)*(x^2*y^2 + x*y + x + y + 7)");
    for flags in [&[][..], &["--candidates"]] {
        let result = run(&[&["factor", "--max-degree", "1"], flags].concat(), &input).result();
        assert_eq!(result["factors"], json!([{"polynomial": "x + 2*y + 1", "multiplicity": 1}]));
        assert_eq!(result["certainty"], "probable");
        assert!(result["error_bound"].as_f64().unwrap() < 1e-17);
    }
}
