//! What text means, and what is refused.

use serde_json::json;

use crate::{expanded, refused, run};

#[test]
fn the_spellings_of_other_systems() {
    for (text, meaning) in [
        ("x**2/4 - 3*x*y/2", "1/4*x^2 - 3/2*x*y"),
        ("Out[3]= -2 x[1]^2 x[2, 1] + 1.5*^3 \\[Alpha]", "1500*Alpha - 2*x[1]^2*x[2,1]"),
        ("f(x, y) := x*y+1:\ng := x-1:\n", "x*y + 1\nx - 1"),
        ("poly f = 1/2x^2y; // a comment; with a semicolon", "1/2*x^2*y"),
        ("* FORM\n  Local F =\n    - 12\\\n    34*x\n    + y\n  ;", "-1234*x + y"),
        ("= x + x", "2*x"),
        ("%1 = 1//2*x", "1/2*x"),
        ("```text\nx + x\n```\n```json\n{\"polynomial\": \"y\"}\n```\n", "2*x\ny"),
        (
            r#"{"gates": [{"op": "Var", "name": "x"}, {"op": "mul ", "args": ["0", 0.0]}], "outputs": [1]}"#,
            "x^2",
        ),
        (
            "% LaTeX\n$\\left(x_{1}+1\\right)^{2}\\;y - \\frac{x_1}{2} \\cdot \\beta$",
            "-1/2*beta*x_{1} + x_{1}^2*y + 2*x_{1}*y + y",
        ),
        ("{x}^{2}-{\\frac {1}{2}}\\,y", "x^2 - 1/2*y"),
        ("x₁² − x_1×α¹⁰", "x₁^2 - x₁*α^10"),
        ("x (* one; two *) + /* three */ 1 # four\r+ y", "x + y + 1"),
        ("x^2^-0*-y - -x^(4/2) + 2^-2 + .5 + 1. + 0^0", "x^2 - x*y + 11/4"),
        (
            "x10*x2*x1 + x01 + long_variable_name*long_variable_other",
            "long_variable_name*long_variable_other + x01 + x1*x2*x10",
        ),
        ("-(x - 2(y + 1))/3", "-1/3*x + 2/3*y + 2/3"),
        (r#"{"variables": ["x(2)", "x(1)"], "polynomial": "x(1)^2 + x(2)"}"#, "x(2) + x(1)^2"),
        (r#"{"variables": "x, y", "polynomial": "x(y + 1)", "field": null}"#, "x*y + x"),
        (r#"["x + x", {"polynomial": 12345678901234567890123.5}]"#, "2*x\n24691357802469135780247/2"),
    ] {
        assert_eq!(expanded(text), meaning, "{text}");
    }
}

#[test]
fn utf16_and_joined_files() {
    let units = || "\u{feff}x² + 𝑦;\r\n2 z".encode_utf16();
    assert_eq!(expanded(units().flat_map(u16::to_le_bytes).collect::<Vec<u8>>()), "x^2 + 𝑦\n2*z");
    assert_eq!(expanded(units().flat_map(u16::to_be_bytes).collect::<Vec<u8>>()), "x^2 + 𝑦\n2*z");
    assert!(run(&["expand"], b"x\0+\0y\0").stderr.contains("byte-order mark"));
    assert!(run(&["expand"], b"{\"id\": \"\x95\x5c\"}").stderr.contains("save the file as UTF-8"));
    assert_eq!(expanded("\u{feff}{\"polynomial\": \"x\"}\r\n".repeat(2)), "x\nx");
}

#[test]
fn ambiguous_text_is_an_error() {
    for (text, words) in [
        ("x+1\ny+1", "--lines"),
        ("f(x + 1)", "`f` is used as a function"),
        ("Sqrt[y]*x", "Sqrt"),
        ("sin x", "sin"),
        ("x^2 + 1 mod x", "mod"),
        ("x % 7", "--field"),
        ("1 000*x", "operator is missing"),
        ("0,5*x", "with a point"),
        ("2e-1 + e", "variable `e`"),
        ("x = x^2", "equation"),
        ("x^2 == 1", "equation"),
        ("x//y", "division or a comment"),
        ("(x + 1]", "expected the bracket `)`"),
        (r#"{"variables": ["x", "y"], "polynomial": "x2yx"}"#, "for a product"),
        (r#"{"polynomial": "x", "polynomial": "y"}"#, "twice"),
        (r#"{"terms": [{"coefficient": 1, "exponents": {"": 1}}]}"#, "not a name"),
        (r#"{"poly": "x"}"#, "did you mean `polynomial`"),
        (r#"{"terms": [{"coefficient": "x", "exponents": {}}]}"#, "expected a constant"),
        (r#"{"terms": [{"coefficient": 1, "exponents": [1]}]}"#, "needs `variables`"),
        (r#"{"field": "GF(5)", "polynomial": "x + x/(2 + 3)*5"}"#, "multiple of 5"),
        (r#"{"field": "Z/4", "polynomial": "x"}"#, "not a field"),
        (r#"{"field": 7, "modulus": 7, "polynomial": "x"}"#, "extension field"),
        (r#"{"field": "GF(9)", "modulus": "t^2 - 1", "polynomial": "x"}"#, "reducible"),
        (r#"{"field": "GF(8)", "modulus": "t^2 + t + 1", "polynomial": "x"}"#, "degree"),
    ] {
        refused(text, "input", words);
    }
}

#[test]
fn errors_show_their_place() {
    let run = run(&["expand"], "x;\n\n  é + 1; y + ?");
    assert_eq!(
        run.results()[2]["error"],
        json!({"kind": "input", "message": "unexpected character `?`", "line": 3, "column": 14, "cause": "invalid"})
    );
    assert_eq!(run.stderr, "error: <stdin>:3:14: unexpected character `?`\n    y + ?\n        ^\n");
    let error = refused("{\n  \"polynomial\": \"x\\u00b2\\n + ?\"\n}", "input", "`?`");
    assert_eq!((&error["line"], &error["column"]), (&json!(2), &json!(30)));
}

#[test]
fn ids_and_names_stay_text() {
    let run = run(
        &["expand"],
        "{\"id\": [1e999,\n \"\\\"\u{9b}\\u001b[2J\"], \"variables\": [\"\\u001b[2J\"], \"polynomial\": \"1\"}",
    );
    assert!(
        run.stdout.starts_with(r#"{"id": [1e999, "\"\u009b\u001b[2J"], "error": {"kind": "input""#),
        "{}",
        run.stdout
    );
    assert!(!(run.stdout + &run.stderr).contains(['\u{1b}', '\u{9b}']));
}

#[test]
fn fields_in_every_spelling() {
    for (spellings, name) in [
        (&["Q", "QQ", "Z", "ZZ", "0"][..], "Q"),
        (&["GF(7)", "gf(7)", "F_7", "F_{7}", "7", "Z/7Z", "ZZ/7", "GF(7^1)"], "GF(7)"),
        (&["GF(4)", "GF(2^2)", "GF(2**2)", "F_4", "GF(2, 2)"], "GF(2^2)"),
        (&["GF(4^3)"], "GF(2^6)"),
        (&["GF(2^61 - 1)"], "GF(2305843009213693951)"),
    ] {
        for spelling in spellings {
            assert_eq!(run(&["expand", "--field", spelling], "x").result()["field"], name, "{spelling}");
        }
    }
    assert_eq!(
        expanded(r#"{"field": "GF(9)", "modulus": "t^2+1", "polynomial": "(t*x + t + 1)^2"}"#),
        "2*x^2 + (2*t + 1)*x + 2*t"
    );
    assert_eq!(expanded(r#"{"field": 7, "polynomial": "2^(10^30)*x^(14/7)"}"#), "2*x^2");
    assert_eq!(run(&["expand", "--field", "GF(4)", "--variables", "a"], "a").result()["generator"], "b");
}

/// Plain terms take the scanner, and in a long text several threads. The same terms in brackets take the parser.
#[test]
fn long_sums_read_alike_on_every_path() {
    let mut state = 1_u64;
    let mut below = move |bound: u64| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) % bound
    };
    let (mut plain, mut bracketed) = ("0".to_owned(), "0".to_owned());
    for term in 0..40_000 {
        let sign = [" + ", " - ", "+", "\n - "][below(4) as usize];
        let digits: String = (0..=below(25)).map(|_| char::from(b'0' + below(10) as u8)).collect();
        plain += &format!("{sign}{digits}");
        bracketed += &format!("{sign}({digits})");
        // New variables, wider exponents and unusual terms keep coming.
        for _ in 0..below(5) {
            let name = format!("{}{}", ["x", "a_long_name"][below(2) as usize], below(2 + term / 9000));
            let exponent = below(if term < 30_000 { 12 } else { 2000 });
            plain += &format!(
                "{}{name}{}{exponent}",
                ["*", " ", " * "][below(3) as usize],
                ["^", "**"][below(2) as usize]
            );
            bracketed += &format!("*({name})^({exponent})");
        }
        let tail = if term == 25_000 { "*1e-3" } else { ["", "", "", "/6"][below(4) as usize] };
        plain += tail;
        bracketed += tail;
    }
    let expected = run(&["expand", "--threads", "1"], bracketed);
    assert_eq!(expected.status, 0);
    for threads in ["1", "3"] {
        assert!(run(&["expand", "--threads", threads], &plain).stdout == expected.stdout);
        assert!(run(&["expand", "--threads", threads], &expected.stdout).stdout == expected.stdout);
    }
}

/// The scanner takes over what a monomial shares with the one before it.
#[test]
fn terms_that_start_alike_keep_their_own_powers() {
    let monomials = [
        "x*y", "x**2*y", "x*y*z", "x*y*z1", "x*y1*z", "x*y^2*z", "x*y^21", "x *y", "x y z", "x y  z1",
        "x*x*y", "x",
    ];
    let long = "x^11*y^12*z^13*z1^14*y1^15*x^2*y^3";
    let pairs = monomials.iter().flat_map(|first| monomials.map(|second| [*first, second]));
    let both = |[a, b]: [&str; 2]| [a.to_owned(), b.to_owned(), format!("{long}*{a}"), format!("{long}*{b}")];
    let terms = Vec::from_iter(pairs.flat_map(both));
    let sum = |bracket: [&str; 2]| {
        let term = |(k, own)| format!("{k}*{}{own}{}", bracket[0], bracket[1]);
        Vec::from_iter((2..).zip(&terms).map(term)).join(" + ")
    };
    assert_eq!(expanded(sum(["", ""])), expanded(sum(["(", ")"])));
}

/// Variables past the first few thousand are stored in another way until the end.
#[test]
fn sums_in_many_variables() {
    let terms = |count, form: fn(usize) -> String| (0..count).map(form).collect::<Vec<_>>().join(" + ");
    let written = terms(5000, |index| format!("2*(x{index}*(x{index}^{index}) + 0)"));
    assert!(
        expanded(written) == terms(5000, |index| format!("2*x{index}^{}", index + 1)).replacen("^1 ", " ", 1)
    );
    // Late variables that recur are packed like the others.
    let once = terms(4200, |index| format!("x{index}"));
    assert!(expanded([&once[..]; 4].join(" + ")) == terms(4200, |index| format!("4*x{index}")));
    refused(&terms(100_000, |index| format!("x{index}")), "limit", "room for every variable");
}
