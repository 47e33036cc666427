//! Results as problems. A whole result, or one entry of it, stands for the function that it states.

use super::builder::{Builder, Built};
use super::document::Text;
use super::field_text::FieldText;
use super::json::{Json, Object};
use super::sources::{constant, exponent, expression};
use super::value::{Product, Sum};
use crate::arith::Integer;
use crate::base::Result;
use crate::model::Truncation;

/// The keys that any result or entry may have.
const COMMON_KEYS: &str = "id field generator modulus elements variables complete certainty error_bound assumed_degree stats \
    square_free max_degree max_individual_degree max_terms partial assumes assumed truncated";

const FACTOR_KEYS: &str = "polynomial multiplicity absolute terms";
const COEFFICIENT_KEYS: &str = "monomial unit factors unfactored";
const ROOT_KEYS: &str = "series multiplicity minimal_polynomial";
const CANDIDATE_KEYS: &str = "polynomial terms formula branching_program size construction divides paper";

/// Each kind of result or entry: the key that tells it, and its own keys. The first that fits counts.
const KINDS: [(&str, &str); 15] = [
    ("collected", "collected denominators"),
    ("fractions", "fractions denominators monomial"),
    ("basis", "basis functions"),
    ("irreducible", "irreducible"),
    ("factors", "unit factors unfactored monomial bound paper center candidates circuit divisors planted"),
    ("gcd", "gcd denominator cofactors"),
    ("numerators", "numerators denominator"),
    ("roots", "roots variable at order start"),
    ("values", "value values"),
    ("series", ROOT_KEYS),
    ("conjugates", "conjugates polynomial terms"),
    ("formula", CANDIDATE_KEYS),
    ("size", CANDIDATE_KEYS),
    ("divides", "polynomial terms divides multiplicity"),
    ("multiplicity", FACTOR_KEYS),
];

fn allow(object: &Object<'_>, keys: &str) -> Result<()> {
    object.allow(&Vec::from_iter(keys.split(' ').chain(COMMON_KEYS.split_ascii_whitespace())))
}

fn kind_of(object: &Object<'_>) -> Option<(&'static str, &'static str)> {
    KINDS.iter().find(|(key, _)| object.get(key).is_some()).copied()
}

/// If the object is a result or an entry, the kind of its source and the value that holds it. With `candidates`, a
/// result that has a circuit stands for that.
pub(super) fn source_of<'a>(
    object: &Object<'a>,
    candidates: bool,
) -> Result<Option<(&'static str, Json<'a>)>> {
    if object.get("error").is_some_and(Json::is_object) {
        return Err(object.whole.fault("this is the error of an earlier run, not a problem"));
    }
    if let Some(names) = object.get("reciprocals").or(object.get("abbreviations")) {
        return Err(
            names.fault("an abbreviated result is no problem, since its denominators stand elsewhere")
        );
    }
    let Some((_, keys)) = kind_of(object) else { return Ok(None) };
    allow(object, keys)?;
    if let Some(circuit) = object.get("circuit").filter(|_| candidates) {
        return Ok(Some(("circuit", circuit)));
    }
    if let Some(complete) = object.get("complete").filter(|complete| complete.raw != "true") {
        let cause = "this result is not complete, so it does not stand for its function";
        return Err(complete.fault(format!("{cause}; for what it lists, delete `complete`")));
    }
    Ok(Some(
        object
            .get("branching_program")
            .map_or(("result", object.whole), |edges| ("branching_program", edges)),
    ))
}

/// Where the object's series is cut, if it is one.
pub(super) fn truncation(object: &Object<'_>) -> Result<Option<Truncation>> {
    let read = |json: Json<'_>| {
        serde_json::from_str(json.raw).map_err(|_| json.fault("`truncated` has a `variable` and an `order`"))
    };
    object.get("truncated").map(read).transpose()
}

/// The field that an absolute factor or an algebraic root lies in. Other objects keep the `stated` one.
pub(super) fn extension<'a>(object: &Object<'a>, stated: FieldText<Text<'a>>) -> Result<FieldText<Text<'a>>> {
    let mut adjoined = Vec::new();
    let mut note = |entry: &Object<'a>, key| -> Result<()> {
        if let Some(modulus) = entry.get(key) {
            adjoined.push((entry.require("generator")?.text("`generator`")?, modulus.text("a modulus")?));
        }
        Ok(())
    };
    match kind_of(object) {
        Some(("conjugates", _)) => note(object, "modulus")?,
        Some(("series", _)) => note(object, "minimal_polynomial")?,
        Some(("roots", _)) => {
            for root in object.require("roots")?.array("`roots`")? {
                note(&root.object("a root")?, "minimal_polynomial")?;
            }
        }
        _ => {}
    }
    let Some((generator, modulus)) = adjoined.pop() else { return Ok(stated) };
    if adjoined.iter().any(|(_, other)| other.value != modulus.value) {
        return Err(
            modulus.fault(0, "these roots lie in different fields; give each entry of `roots` on its own")
        );
    }
    // Over a finite field the modulus is monic, so its degree is the first number in it after the generator.
    let degree = || modulus.value.strip_prefix(&*generator.value)?.strip_prefix('^')?.split(' ').next();
    let name = match stated.field.as_ref().map_or("Q", |field| &field.value) {
        "Q" => Some(format!("Q({})", generator.value)),
        base => {
            let prime =
                base.strip_prefix("GF(").and_then(|rest| rest.strip_suffix(')')).filter(|p| !p.contains('^'));
            prime.zip(degree()).map(|(p, degree)| format!("GF({p}^{degree})"))
        }
    };
    let name = name
        .ok_or_else(|| modulus.fault(0, "this lies in an extension of an extension, which cannot be read"))?;
    let field = Text { value: name.into(), origin: None };
    Ok(FieldText { field: Some(field), generator: Some(generator), modulus: Some(modulus), ..stated })
}

/// A factorization stands for its product, a gcd for itself, and roots, fractions and values for a list of functions.
pub(super) fn read(mut builder: Builder, object: &Object<'_>) -> Result<Built> {
    // An entry lists no variables, and any name or call in it was one.
    builder.verbatim = object.get("variables").is_none();
    builder.functions |= builder.verbatim;
    let list = |key| object.require(key)?.array(&format!("`{key}`"));
    let mut values = match kind_of(object).map_or("", |(key, _)| key) {
        "collected" => {
            let denominators = denominators(&mut builder, object)?;
            vec![collected(&mut builder, list("collected")?, &denominators)?]
        }
        "fractions" => {
            let denominators = denominators(&mut builder, object)?;
            vec![fractions(&mut builder, object, &denominators)?]
        }
        // Beside candidates, `monomial` is no factor.
        "factors" if object.get("monomial").is_some() && object.get("bound").is_none() => {
            vec![coefficient(&mut builder, object)?]
        }
        "factors" => vec![product(&mut builder, object)?],
        "basis" => over_basis(&mut builder, list("basis")?, list("functions")?)?,
        "gcd" => vec![over_denominator(&mut builder, object, object.require("gcd")?)?],
        key @ ("numerators" | "values") => list(key)?
            .into_iter()
            .map(|item| over_denominator(&mut builder, object, item))
            .collect::<Result<_>>()?,
        "roots" => {
            let series = |root: Json<'_>| member(&mut builder, &root.object("a root")?, "series");
            list("roots")?.into_iter().map(series).collect::<Result<_>>()?
        }
        key @ ("series" | "formula") => vec![member(&mut builder, object, key)?],
        _ if object.get("polynomial").is_none() => Vec::new(),
        _ => vec![power(&mut builder, object)?],
    };
    if values.len() > 1 {
        let outputs = values.into_iter().map(|value| builder.gate(value)).collect::<Result<_>>()?;
        return builder.finish_circuit(outputs);
    }
    builder.finish(values.pop().ok_or_else(|| object.whole.fault("this result holds no function"))?)
}

fn member(builder: &mut Builder, object: &Object<'_>, key: &str) -> Result<Product> {
    expression(builder, object.require(key)?, &format!("`{key}`"))
}

fn over_denominator(builder: &mut Builder, object: &Object<'_>, numerator: Json<'_>) -> Result<Product> {
    let numerator = expression(builder, numerator, "a function")?;
    let Some(json) = object.get("denominator") else { return Ok(numerator) };
    let denominator = expression(builder, json, "`denominator`")?;
    builder.quotient(numerator, denominator).map_err(|error| json.blame(error))
}

/// The functions of `factor --basis`.
fn over_basis(builder: &mut Builder, basis: Vec<Json<'_>>, functions: Vec<Json<'_>>) -> Result<Vec<Product>> {
    let factor = |json| expression(builder, json, "a factor").and_then(|value| builder.gate(value));
    let gates = basis.into_iter().map(factor).collect::<Result<Vec<_>>>()?;
    let function = |json: Json<'_>| {
        let object = json.object("a function")?;
        allow(&object, "unit powers")?;
        let mut value = constant(builder, object.require("unit")?, "`unit`")?;
        for pair in object.require("powers")?.array("`powers`")? {
            let fault = || pair.fault("a power is a pair of a place in `basis` and an exponent");
            let [place, times] = pair.array("a power")?[..] else { return Err(fault()) };
            let gate = place.raw.parse().ok().and_then(|place: usize| gates.get(place)).ok_or_else(fault)?;
            let times = exponent(builder, times)?;
            let power = builder.power(Product::of_gate(*gate), &times)?;
            value = builder.product(value, power)?;
        }
        Ok(value)
    };
    functions.into_iter().map(function).collect()
}

fn collected(builder: &mut Builder, items: Vec<Json<'_>>, denominators: &[usize]) -> Result<Product> {
    let mut sum = Sum::default();
    for item in items {
        let item = item.object("a coefficient")?;
        let value = match item.get("fractions") {
            Some(_) => {
                allow(&item, "monomial fractions").and_then(|()| fractions(builder, &item, denominators))
            }
            None => allow(&item, COEFFICIENT_KEYS).and_then(|()| coefficient(builder, &item)),
        }?;
        builder.add(&mut sum, value)?;
    }
    builder.close(sum)
}

/// The gate of each.
fn denominators(builder: &mut Builder, object: &Object<'_>) -> Result<Vec<usize>> {
    let list = object.get("denominators").map(|list| list.array("`denominators`")).transpose()?;
    let gate = |item| expression(builder, item, "a denominator").and_then(|value| builder.gate(value));
    list.into_iter().flatten().map(gate).collect()
}

/// Their sum, times the monomial if there is one.
fn fractions(builder: &mut Builder, object: &Object<'_>, denominators: &[usize]) -> Result<Product> {
    let mut sum = Sum::default();
    for item in object.require("fractions")?.array("`fractions`")? {
        let fraction = item.object("a fraction")?;
        fraction.allow(&["numerator", "powers"])?;
        let mut value = member(builder, &fraction, "numerator")?;
        for pair in fraction.require("powers")?.array("`powers`")? {
            let [place, times] = pair.array("a power")?[..] else {
                return Err(pair.fault("a power is a place in `denominators` and an exponent"));
            };
            let base = place.raw.parse().ok().and_then(|place: usize| denominators.get(place));
            let base = base.ok_or_else(|| place.fault("this is no place in the result's `denominators`"))?;
            let times = exponent(builder, times)?;
            let power = builder.power(Product::of_gate(*base), &times).map_err(|error| pair.blame(error))?;
            value = builder.quotient(value, power)?;
        }
        builder.add(&mut sum, value)?;
    }
    let sum = builder.close(sum)?;
    let monomial = object.get("monomial").map(|_| member(builder, object, "monomial")).transpose()?;
    builder.product(sum, monomial.unwrap_or_else(Product::one))
}

fn coefficient(builder: &mut Builder, object: &Object<'_>) -> Result<Product> {
    let monomial = member(builder, object, "monomial")?;
    let coefficient = product(builder, object)?;
    builder.product(monomial, coefficient)
}

fn product(builder: &mut Builder, object: &Object<'_>) -> Result<Product> {
    let mut value =
        object.get("unit").map_or(Ok(Product::one()), |unit| constant(builder, unit, "`unit`"))?;
    let unfactored = object.get("unfactored").map(|parts| parts.array("`unfactored`")).transpose()?;
    for item in
        object.require("factors")?.array("`factors`")?.into_iter().chain(unfactored.into_iter().flatten())
    {
        let factor = item.object("a factor")?;
        allow(&factor, FACTOR_KEYS)?;
        let power = power(builder, &factor)?;
        value = builder.product(value, power)?;
    }
    Ok(value)
}

fn power(builder: &mut Builder, factor: &Object<'_>) -> Result<Product> {
    let base = member(builder, factor, "polynomial")?;
    let multiplicity = factor.get("multiplicity").map_or(Ok(Integer::ONE), |json| exponent(builder, json))?;
    builder.power(base, &multiplicity).map_err(|error| factor.whole.blame(error))
}
