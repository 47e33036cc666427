//! The files of `tests/cases`. An answer must have the known number of factors, must agree with the
//! factors of the known pieces, and must multiply back to an input that is written out.

use std::collections::{BTreeMap, HashMap};

use serde_json::value::RawValue;
use serde_json::{Value, json};

use crate::run;

fn encoded(text: &str, encoding: Option<&str>) -> Vec<u8> {
    match encoding {
        None => text.into(),
        Some("utf-8-sig") => format!("\u{feff}{text}").into(),
        Some("utf-16") => format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        Some(label) => encoding_rs::Encoding::for_label(label.as_bytes()).unwrap().encode(text).0.into(),
    }
}

fn add_factors(total: &mut BTreeMap<String, i128>, result: &Value, power: i64) {
    for factor in result["factors"].as_array().unwrap() {
        let multiplicity = i128::from(factor["multiplicity"].as_i64().unwrap());
        *total.entry(factor["polynomial"].to_string()).or_default() += multiplicity * i128::from(power);
    }
    total.retain(|_, multiplicity| *multiplicity != 0);
}

fn check(line: &str) {
    let case: Value = serde_json::from_str(line).unwrap();
    let raw: HashMap<String, &RawValue> = serde_json::from_str(line).unwrap();
    let input = encoded(case["input"].as_str().unwrap_or(raw["input"].get()), case["encoding"].as_str());
    let flags = case["flags"].as_array().into_iter().flatten().map(|flag| flag.as_str().unwrap());
    let answer = run(&["factor"].into_iter().chain(flags).collect::<Vec<_>>(), &input);
    let (name, result) = (&case["name"], answer.result());
    if let Some(kind) = case["error"].as_str() {
        assert_eq!(result["error"]["kind"], kind, "{name}");
        assert_eq!(answer.status, if kind == "input" { 2 } else { 3 }, "{name}");
        let message = result["error"]["message"].as_str().unwrap();
        return assert!(message.contains(case["mentions"].as_str().unwrap_or("")), "{name}: {message}");
    }
    assert_eq!(answer.status, 0, "{name}: {}", answer.stderr);
    assert_eq!(result["field"], case["field"].as_str().unwrap_or("Q"), "{name}");
    assert_eq!(case["count"], result["factors"].as_array().unwrap().len(), "{name}");
    assert_eq!(result["complete"], case["whole"] != false, "{name}");

    let solve = |command, polynomial: &Value| {
        let problem =
            json!({"field": result["field"], "variables": result["variables"], "polynomial": polynomial});
        run(&[command], problem.to_string()).result()
    };
    let (mut found, mut expected, mut unit) = (BTreeMap::new(), BTreeMap::new(), "1".to_owned());
    add_factors(&mut found, &result, 1);
    for piece in case["pieces"].as_array().unwrap() {
        let factored = solve("factor", &piece[0]);
        add_factors(&mut expected, &factored, piece[1].as_i64().unwrap());
        unit += &format!("*({})^({})", factored["unit"].as_str().unwrap(), piece[1]);
    }
    assert_eq!(found, expected, "{name}");
    if result["complete"] == true {
        assert_eq!(result["unit"], solve("expand", &unit.into())["polynomial"], "{name}");
        if case["input"]["polynomial"].as_str().is_some_and(|text| !text.contains('(')) {
            assert_eq!(run(&["expand"], answer.stdout).stdout, run(&["expand"], input).stdout, "{name}");
        }
    }
}

#[test]
fn input_forms() {
    include_str!("../cases/input-forms.jsonl").lines().for_each(check);
}

#[test]
fn rationals() {
    include_str!("../cases/rationals.jsonl").lines().for_each(check);
}

#[test]
fn finite_fields() {
    include_str!("../cases/finite-fields.jsonl").lines().for_each(check);
}

#[test]
fn bounded_factors() {
    include_str!("../cases/bounded-factors.jsonl").lines().for_each(check);
}

#[test]
fn circuits() {
    include_str!("../cases/circuits.jsonl").lines().for_each(check);
}
