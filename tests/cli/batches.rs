//! Many problems in one run, through pipes.

use std::io::{BufRead, BufReader, Read, Write};

use serde_json::json;

use crate::{run, start};

#[test]
fn a_bad_line_loses_no_other() {
    for bad in [
        r#"{"id": 9, "polynomial": "x^2 -"#,
        r#"{"id": 9, "polynomial": "x""#,
        r#"{"id": 9, "terms": [{"coefficient": 1},"#,
        r#"{"id": 9, "polynomial":"#,
        r#"{"id": 9, "polynomial": "x"}}, "y"}"#,
        r#"{"id": 9, "polynomial": "x\"}"#,
        "{'id': 9}",
        "a title, not JSON",
    ] {
        let good = r#"{"id": 1, "polynomial": "x"}"#;
        let run = run(&["factor"], [bad, good, bad, good].join("\n"));
        let failed: Vec<bool> =
            run.results().iter().map(|result| result["error"]["kind"] == "input").collect();
        assert_eq!((run.status, failed), (2, vec![true, false, true, false]), "{bad}");
        assert_eq!(run.results()[2]["error"]["line"], 3);
        assert_eq!(run.results()[2]["id"] == 9, bad.starts_with("{\""));
    }
}

#[test]
fn inputs_keep_the_order_of_the_command_line() {
    let run = run(
        &["factor", "--format", "text", "--lines", "-e", "-a", "-", "no such file", "-e", "9^9^9"],
        "b\n\n-c\r\n",
    );
    let lines: Vec<&str> = run.stdout.lines().collect();
    assert_eq!(lines[..3], ["-a", "b", "(-c)"]);
    assert!(lines[3].contains("cannot open no such file") && lines[4].contains("\"limit\""));
    assert_eq!(run.status, 2);
}

#[test]
fn output_is_the_same_on_any_number_of_threads() {
    let problems = run(&["generate", "--count", "200", "--variables", "3", "--terms", "4"], "").stdout;
    let serial = run(&["factor", "--threads", "1"], &problems);
    assert!(serial.results().iter().map(|result| result["id"].as_u64()).eq((1..=200).map(Some)));
    assert_eq!(run(&["factor", "--threads", "5"], &problems).stdout, serial.stdout);
}

#[test]
fn statistics_and_explanation() {
    let run = run(&["factor", "--stats", "--explain"], "x^2*y^2 + x*y*z + x*y + z");
    for key in ["read_seconds", "factor_seconds", "depth", "images", "retries"] {
        assert!(run.result()["stats"][key].is_number(), "{key}");
    }
    assert!(run.stderr.contains("terms"));
}

#[test]
fn every_command_has_statistics() {
    for command in [
        "factor",
        "expand",
        "gcd",
        "interpolate",
        "roots",
        "eval --at x=2",
        "divides x",
        "irreducible",
        "factor --basis",
    ] {
        let arguments = Vec::from_iter(command.split(' ').chain(["--stats"]));
        let stats = &run(&arguments, "x^2 - 1").result()["stats"];
        assert!(stats["factor_seconds"].is_number() && stats["strategy"] == "auto", "{command}");
    }
    let endless = r#"{"field": "GF(2305843009213693951)", "polynomial": "x^900001 + 3*x^77 + x + 5"}"#;
    let result = run(&["factor", "--stats", "--timeout", "0.1", "--strategy", "papers"], endless).result();
    assert!(result["error"]["cause"] == "timeout" && result["stats"]["strategy"] == "papers", "{result}");
}

#[test]
fn an_explanation_names_its_problem() {
    let stderr = run(&["factor", "--explain"], "{f -> x^2 - y^2,\ng -> x^3 - y^3}").stderr;
    let names = Vec::from_iter(stderr.lines().filter(|line| line.starts_with("<stdin>")));
    assert_eq!(names, [r#"<stdin>:1 (id "f"):"#, r#"<stdin>:2 (id "g"):"#]);
    let stderr = run(&["irreducible", "--explain"], "x^2 - y^2;\nx^3 - y^3;").stderr;
    let names = Vec::from_iter(stderr.lines().filter(|line| line.starts_with("<stdin>")));
    assert_eq!(names, ["<stdin>:1 (problem 1):", "<stdin>:2 (problem 2):"]);
}

#[test]
fn a_command_refuses_the_flags_of_others() {
    let run = run(&["expand", "--max-degree", "1"], "x");
    assert!(run.status == 2 && run.stderr.contains("unexpected argument '--max-degree'"), "{}", run.stderr);
}

#[test]
fn each_line_is_answered_before_the_next_is_written() {
    let json = [r#"{"polynomial": "x^2"}"#, r#"{"polynomial": "x"#, r#"{"polynomial": "x^2"}"#];
    for (flag, lines) in [
        ("--threads=1", json),
        ("--threads=2", json),
        ("--lines", ["x^2", "(", "x^2"]),
        ("--seed=1", ["x^2;", "(;", "x^2;"]),
    ] {
        let mut child = start(&["factor", "--format", "text", flag]);
        let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
        for (line, expected) in lines.into_iter().zip(["x^2", "{\"error\"", "x^2"]) {
            writeln!(child.stdin.as_ref().unwrap(), "{line}").unwrap();
            assert!(answers.next().unwrap().unwrap().starts_with(expected));
        }
        assert_eq!(child.wait().unwrap().code(), Some(2));
    }
}

/// Short lines of a long batch are held for a moment. The last problem takes hours.
#[test]
fn held_lines_come_in_order_before_a_slow_problem_ends() {
    let mut batch =
        String::from_iter((1..=300).map(|k| if k % 97 == 0 { "1/0;".to_owned() } else { format!("{k}*x;") }));
    batch.push_str("x^999999 + x^77777 + 3*x^5 + x + 2;");
    let mut child =
        start(&["factor", "--format", "text", "--field", "GF(1000003)", "--threads=1", "-e", &batch]);
    let lines =
        Vec::from_iter(BufReader::new(child.stdout.take().unwrap()).lines().take(300).map(Result::unwrap));
    let is_running = child.try_wait().unwrap().is_none();
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(is_running && lines.len() == 300);
    for (line, k) in lines.iter().zip(1..).skip(1) {
        let expected = if k % 97 == 0 { "{\"error\"".to_owned() } else { format!("{k}*x") };
        assert!(line.starts_with(&expected), "{line}");
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    for threads in ["1", "2"] {
        let mut child = start(&["factor", "--threads", threads]);
        drop(child.stdout.take());
        // Standard input stays open, so only the closed pipe can end the run.
        let mut input = child.stdin.take().unwrap();
        while writeln!(input, "x^2 - 1;").is_ok() {}
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let output =
        std::process::Command::new(crate::PROGRAM).args(["factor", "-e", "x"]).stdout(full).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write"));
}

/// The line is longer than a pipe holds, so the interrupt comes in the middle of it.
#[cfg(unix)]
#[test]
fn an_interrupt_leaves_whole_lines() {
    use std::os::unix::process::ExitStatusExt;

    let mut child = start(&["expand", "-e", "(a + b + c + d + e + f + g + h)^12", "-"]);
    let (_input, mut output, mut text) = (child.stdin.take(), child.stdout.take().unwrap(), String::new());
    output.by_ref().take(1).read_to_string(&mut text).unwrap();
    let interrupt = format!("kill -INT {}", child.id());
    assert!(std::process::Command::new("sh").args(["-c", &interrupt]).status().unwrap().success());
    output.read_to_string(&mut text).unwrap();
    assert_eq!(child.wait().unwrap().signal(), Some(2));
    assert!(text.ends_with("h^12\"}\n"));
}

#[test]
fn usage_errors_and_completions() {
    for flags in
        [&["--timeout", "0"][..], &["--threads", "0"], &["--black-box", "true"], &["--field", "GF(6)"]]
    {
        assert_eq!(run(&[&["factor"], flags].concat(), "x").status, 2, "{flags:?}");
    }
    assert_eq!(run(&["factor"], r#"{"functions": ["x", "y"]}"#).result()["error"]["kind"], json!("input"));
    for shell in ["bash", "zsh", "fish"] {
        assert!(run(&["completions", shell], "").stdout.contains("max-individual-degree"));
    }
}

#[test]
fn large_problems_in_a_file_are_read_whole_by_any_number_of_threads() {
    let large =
        run(&["generate", "--count", "2", "--variables", "9", "--terms", "280", "--degree", "9"], "").stdout;
    let (first, second) = large.split_once('\n').unwrap();
    // The scanner leaves a term with brackets to the parser, in the middle of a shared read.
    let (head, tail) = second.split_at(second[..second.len() / 2].rfind(" + ").unwrap());
    let text =
        format!("{first}\n{{\"polynomial\": \"x^\"}}\n{head} + (x1 - x1){tail}{{\"polynomial\": \"x^2\"}}");
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("large.jsonl");
    std::fs::write(&path, &text).unwrap();
    let piped = run(&["factor", "--threads=1"], &text);
    let results = piped.results();
    assert!(first.len() > 3 << 20 && results.len() == 4 && results[1]["error"]["line"] == 2);
    assert!([0, 2].iter().all(|&index| results[index]["factors"].as_array().unwrap().len() >= 2));
    for threads in ["--threads=1", "--threads=3"] {
        assert!(run(&["factor", threads, path.to_str().unwrap()], "").stdout == piped.stdout);
    }
}
