//! One problem: its keys, its field, its variables and its source.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use itertools::Itertools;

use super::builder::{Builder, Built};
use super::document::{Piece, Text, is_unprintable, quoted};
use super::field_text::FieldText;
use super::generator::{refuse_beside_b, require_modulus, uses_sages_generator};
use super::json::{Json, Object};
use super::json_end::PROBLEM_KEYS;
use super::names::split_list;
use super::opaque::lone_name;
use super::reading::{Reading, start};
use super::scope::Scope;
use super::split::Splitter;
use super::{results, sources};
use crate::base::{Error, Result, Setting};
use crate::format::spelling::plain_spelling;
use crate::model::{ExternalProgram, Header, Source, Truncation, typed};

/// Where the sources start in [`PROBLEM_KEYS`].
const FIRST_SOURCE: usize = 7;

pub(super) const CUT_IN_A_LIST: &str =
    "this is a series that is cut, so it cannot stand for one of several functions";
pub(super) const NOTHING_COLLECTED: &str = "no name to collect occurs, so the whole is one coefficient";

#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub(crate) header: Header,
    /// A circuit may have several outputs, and `functions` gives one for each.
    pub(crate) source: Source,
    /// Whether it came as gates, a determinant or a branching program.
    pub(crate) is_box: bool,
    /// The field is GF(p^k), and neither the user nor the format has said which element its generator is.
    pub(crate) lacks_modulus: bool,
    /// Remarks that leave the reading as it is.
    pub(crate) warnings: Vec<Error>,
    /// For each variable, whether `--collect` names it. If it does, the source is only fit to be collected: such a
    /// variable occurs as a gate of its own, and explicit polynomials are in the other variables alone.
    pub(crate) collected: Vec<bool>,
    /// The variables that were written with Mathematica's named characters, and how.
    pub(crate) spellings: HashMap<String, String>,
    /// It is a series that an earlier run has cut, or one is asked for. Its result then says so.
    pub(crate) truncated: Option<Truncation>,
}

impl Problem {
    /// `id` is filled in first, so that it is known even when the rest fails.
    pub(crate) fn read(document: &Piece, reading: &Reading, id: &mut Option<String>) -> Result<Self> {
        let mut problem = Self::in_any_form(document, reading, id)?;
        problem.header.id.clone_from(id);
        reading.refuse_left_side(&document.place)?;
        problem.truncated = problem.truncated.or(document.scope.truncated.as_deref().cloned());
        Ok(problem)
    }

    fn in_any_form(document: &Piece, reading: &Reading, id: &mut Option<String>) -> Result<Self> {
        let root = Json::root(document);
        *id = document.place.id();
        if let Some(failure) = &document.failure {
            // A value that the end of the text touches may be cut short.
            let is_id = |(key, value): &(Text<'_>, Json<'_>)| {
                key.value == "id" && !document.text.ends_with(value.raw)
            };
            let stated = root.partial_object().0.members.into_iter().find(is_id);
            *id = id.take().or(stated.map(|(_, value)| compact(value.raw)));
            return Err(root.blame(failure.clone()));
        }
        Ok(if document.in_gcd {
            return Err(root.fault("`gcd` is carried out only by the command of that name"));
        } else if !document.json {
            Self::in_scope(&document.scope, reading, &|builder| {
                sources::polynomial(builder, &whole_text(document))
            })?
        } else if root.is_object() {
            let (object, syntax) = root.partial_object();
            *id =
                object.members.iter().find(|(key, _)| key.value == "id").map(|(_, value)| compact(value.raw));
            syntax?;
            let problem = Self::object(&object, reading).map_err(|error| root.blame(error))?;
            Self { truncated: results::truncation(&object)?, ..problem }
        } else if document.text.starts_with('"') {
            let text = root.checked()?.text("an expression")?;
            Self::in_scope(&document.scope, reading, &|builder| sources::polynomial(builder, &text))?
        } else {
            return Err(root.fault("invalid JSON: expected a problem such as {\"polynomial\": \"x^2 - 1\"}"));
        })
    }

    /// Reads a text that holds exactly one problem, in any format.
    pub(crate) fn only(splitter: Splitter, reading: &Reading) -> Result<Self> {
        let mut pieces = splitter.in_dialect(reading.from).pieces();
        let piece = pieces.next().unwrap_or_else(|| Err(Error::input("the input holds no problem")))?;
        let problem = Self::read(&piece, reading, &mut None)?;
        match pieces.next().transpose()? {
            Some(second) => Err(Json::root(&second).fault("expected one problem, but a second starts here")),
            None => Ok(problem),
        }
    }

    /// Reads expressions as the `functions` of one problem.
    pub(crate) fn together(documents: &[Piece], reading: &Reading) -> Result<Self> {
        let texts = documents.iter().map(|document| match (&document.failure, Json::root(document)) {
            (Some(failure), root) => Err(root.blame(failure.clone())),
            (None, root) if document.scope.truncated.is_some() => Err(root.fault(CUT_IN_A_LIST)),
            (None, root) if document.json => root.checked()?.text("an expression"),
            (None, _) => Ok(whole_text(document)),
        });
        let texts = texts.collect::<Result<Vec<_>>>()?;
        let stating = documents.iter().filter(|document| document.scope.field.is_some());
        if let Some((_, other)) =
            stating.clone().tuple_windows().find(|(a, b)| a.scope.field != b.scope.field)
        {
            return Err(Json::root(other).fault("this expression is in another field than the one before it"));
        }
        let scope = stating.map(|document| document.scope.clone()).next().unwrap_or_default();
        Self::in_scope(&scope, reading, &|builder| sources::expressions(builder, &texts))
    }

    /// Gates in the field and variables of `reading`.
    pub(crate) fn of_gates(
        symbols: &[String],
        gates: &[typed::Gate],
        outputs: &[usize],
        reading: &Reading,
    ) -> Result<Self> {
        let source = |builder| super::typed::gates(builder, symbols, gates, outputs);
        let reading = &Reading { is_stored: true, ..reading.clone() };
        let problem =
            Self::build(&reading.field.as_text(), reading.variable_texts().as_deref(), reading, &source)?;
        Ok(Self { is_box: gates.iter().any(|gate| matches!(gate, typed::Gate::Determinant(_))), ..problem })
    }

    /// An outside program in the field and variables of the command line.
    pub(crate) fn black_box(outside: ExternalProgram, reading: &Reading) -> Result<Self> {
        let header = reading.header()?;
        Ok(Self {
            source: Source::Program { outside, variables: header.variables.len() },
            header,
            is_box: true,
            lacks_modulus: false,
            warnings: Vec::new(),
            collected: Vec::new(),
            spellings: HashMap::new(),
            truncated: None,
        })
    }

    /// Reads a source. If no field is given and the text names one, it is read again in that field.
    fn build(
        field: &FieldText<Text<'_>>,
        variables: Option<&[Text<'_>]>,
        reading: &Reading,
        source: &dyn Fn(Builder) -> Result<Built>,
    ) -> Result<Self> {
        let (domain, builder) = start(field, variables, reading)?;
        let wanted = Rc::clone(&builder.wanted_field);
        let built = source(builder);
        // The coefficients of an element of GF(p^k) may name GF(p) before its modulus is reached.
        let extends = |wanted: &FieldText| {
            let is_open = reading.field.field.is_none() && !reading.is_stored && field.modulus.is_none();
            is_open
                && wanted.modulus.is_some()
                && wanted.field.as_ref().is_some_and(|name| name.starts_with("GF("))
        };
        if let Some(wanted) = wanted.get().filter(|wanted| field.field.is_none() || extends(wanted)) {
            return Self::build(
                &FieldText { elements: field.elements, ..wanted.as_text() },
                variables,
                reading,
                source,
            );
        }
        // Sage calls Conway's generator of GF(p^k) `zk`.
        if let Some((_, degree)) = domain.finite_extension().filter(|_| !field.names_generator()) {
            let sage = format!("z{degree}");
            let in_sage = || {
                let (generator, modulus) = (Some(Text::bare(&sage)), Some(Text::bare("conway")));
                Self::build(&FieldText { generator, modulus, ..field.clone() }, variables, reading, source)
            };
            match &built {
                Ok(built) if variables.is_none() && uses_sages_generator(built, &sage)? => return in_sage(),
                Err(error) if variables.is_some() && error.message().starts_with(&quoted(&sage)) => {
                    return in_sage();
                }
                _ => {}
            }
        }
        let is_declared = variables.is_some();
        let Built {
            variables,
            mut source,
            eliminants,
            mentions_generator,
            hides_generator,
            integers,
            radicals,
            collected,
            spellings,
        } = built?;
        let elements = reading.field.elements.or(field.elements).unwrap_or_default();
        let mut domain = domain.extended(&radicals, &variables)?.with_elements(elements)?;
        domain.integers |= integers && field.field.is_none() && radicals.is_empty();
        domain.adopt(&mut source, &radicals)?;
        let header = Header { id: None, domain, variables };
        let lacks_modulus =
            field.modulus.is_none() && !reading.is_stored && header.domain.finite_extension().is_some();
        if mentions_generator {
            if !field.names_generator() && !is_declared && !hides_generator {
                refuse_beside_b(&header)?;
            }
            require_modulus(&header, lacks_modulus)?;
        }
        if !eliminants.is_empty() {
            let (field, circuit) = (&header.domain.spec, source.into_circuit(&header.domain.spec)?);
            source = Source::Circuit(match collected.contains(&true) {
                true => circuit.with_collected_eliminants(field, &eliminants, &collected)?,
                false => circuit.with_eliminants(field, &eliminants)?,
            });
        }
        if let Source::Circuit(circuit) = &mut source {
            circuit.recognize_resultants();
        }
        let mut warnings = Vec::new();
        if reading.collected.is_some() && !collected.is_empty() && !collected.contains(&true) {
            warnings.push(Error::input(NOTHING_COLLECTED));
        }
        Ok(Self {
            header,
            source,
            is_box: false,
            lacks_modulus,
            warnings,
            collected,
            spellings,
            truncated: None,
        })
    }

    /// Reads text in the field that the statements before it have declared.
    fn in_scope(scope: &Scope, reading: &Reading, source: &dyn Fn(Builder) -> Result<Built>) -> Result<Self> {
        let field = match &scope.field {
            Some(stated) => reading.agreed_field(stated.as_text())?,
            None => reading.field.as_text(),
        };
        Self::build(&field, reading.variable_texts().as_deref(), reading, source)
    }

    fn object(object: &Object<'_>, reading: &Reading) -> Result<Self> {
        let (key, value) = source_of(object, reading)?;
        // A list of circuits may be written over an extension, which it then states.
        let inner = (key == "circuit" && value.is_object()).then(|| value.object("`circuit`")).transpose()?;
        let stating = inner.as_ref().filter(|inner| inner.get("field").is_some()).unwrap_or(object);
        let own = |key| stating.get(key).map(|value| value.text(&format!("`{key}`"))).transpose();
        let elements = own("elements")?.map(|form| form.value.parse().map_err(|error| form.blame(0, error)));
        let elements = elements.transpose()?;
        let stated = FieldText {
            field: own("field")?,
            generator: own("generator")?,
            modulus: own("modulus")?,
            elements,
        };
        let stated = results::extension(object, stated)?;
        let reading = &Reading { is_stored: true, ..reading.clone() };
        let field = reading.agreed_field(stated)?;
        let list;
        let variables = match object.get("variables") {
            None => reading.variable_texts(),
            Some(names) if names.raw.starts_with('"') => {
                list = names.text("`variables`")?;
                Some(split_list(&list.value).map(Text::bare).collect())
            }
            Some(names) => Some(
                names
                    .array("`variables`")?
                    .into_iter()
                    .map(|name| name.text("a variable"))
                    .collect::<Result<_>>()?,
            ),
        };
        let variables = match (variables, reading.variable_texts()) {
            (Some(stated), Some(given)) if !reading.borrowed_variables => {
                Some(agreed_variables(&stated, given, key == "terms")?)
            }
            (variables, _) => variables,
        };
        let problem = Self::build(&field, variables.as_deref(), reading, &|builder| match key {
            "branching_program" => sources::branching_program(builder, value),
            "polynomial" => sources::polynomial(builder, &value.text("`polynomial`")?),
            "terms" => sources::terms(builder, value),
            "determinant" => sources::determinant(builder, value),
            "functions" => sources::functions(builder, value),
            "result" => results::read(builder, object),
            _ => sources::circuit(builder, value),
        })?;
        Ok(Self { is_box: ["determinant", "circuit", "branching_program"].contains(&key), ..problem })
    }
}

/// The `given` variables, which may reorder and extend the `stated` ones unless exponents go `by_position`.
fn agreed_variables<'a>(
    stated: &[Text<'_>],
    given: Vec<Text<'a>>,
    by_position: bool,
) -> Result<Vec<Text<'a>>> {
    let plain = |names: &[Text<'_>]| -> Result<Vec<String>> {
        names.iter().map(|name| Ok(plain_spelling(&lone_name(name)?))).collect()
    };
    let (own, other) = (plain(stated)?, plain(&given)?);
    if own == other
        || !by_position && HashSet::<&String>::from_iter(&own).is_subset(&HashSet::from_iter(&other))
    {
        return Ok(given);
    }
    let [own, other] = [own, other].map(|names| quoted(&names.join(",")));
    Err(Error::ambiguous(format!("the input states the variables {own}, but {other} are asked for"))
        .advise("to list the same", Setting::Variables))
}

fn whole_text(document: &Piece) -> Text<'_> {
    Text { value: document.text.trim_end().into(), origin: Some((document, 0)) }
}

/// Refuses a source that has several outputs, or none.
pub(crate) fn single_function(source: Source) -> Result<Source> {
    match &source {
        Source::Circuit(circuit) if circuit.outputs.len() != 1 => Err(Error::input(format!(
            "this command takes one function, but the problem has {} outputs",
            circuit.outputs.len()
        ))),
        _ => Ok(source),
    }
}

/// Checks the keys, and returns the one that holds the source, with its value.
fn source_of<'a>(object: &Object<'a>, reading: &Reading) -> Result<(&'static str, Json<'a>)> {
    if object.get("gates").is_some() && object.get("outputs").is_some() {
        return Ok(("circuit", object.whole));
    }
    if let Some(source) = results::source_of(object, reading.candidates_of_results)? {
        return Ok(source);
    }
    // `expand` gives a problem, which is marked if it came from a series.
    match object.get("truncated") {
        Some(_) => object.allow(&[&PROBLEM_KEYS[..], &["truncated"]].concat())?,
        None => object.allow(&PROBLEM_KEYS)?,
    }
    let mut given = PROBLEM_KEYS[FIRST_SOURCE..].iter().filter_map(|&key| Some((key, object.get(key)?)));
    match (given.next(), given.next()) {
        (Some(source), None) => Ok(source),
        (Some((first, _)), Some((second, value))) => {
            Err(value.fault(format!("a problem has one source, but this has both `{first}` and `{second}`")))
        }
        _ => Err(object
            .whole
            .fault("a problem needs one of `polynomial`, `terms`, `determinant`, `circuit`, `branching_program` or `functions`")),
    }
}

/// Valid JSON on one line, with the spacing of results and no character that a terminal acts on.
fn compact(json: &str) -> String {
    let (mut line, mut in_string, mut escaped) = (String::new(), false, false);
    for character in json.chars() {
        match character {
            _ if in_string && is_unprintable(character) => {
                line.push_str(&format!("\\u{:04x}", u32::from(character)))
            }
            ',' | ':' if !in_string => line.extend([character, ' ']),
            _ if in_string || !character.is_whitespace() => line.push(character),
            _ => {}
        }
        in_string ^= character == '"' && !escaped;
        escaped = character == '\\' && !escaped;
    }
    line
}
