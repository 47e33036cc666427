//! A point such as `x=1,y=2/3`.

use std::collections::HashMap;

use super::Header;
use super::builder::Builder;
use super::document::{Text, quoted};
use super::names::{Names, split_list};
use super::parser::{lone_name, parse};
use crate::base::{Error, Result};
use crate::circuit::Circuit;

/// The value of each of the problem's variables, as a circuit without variables. Other names are ignored,
/// so that one point serves a batch.
pub(crate) fn read_point(text: &str, header: &Header) -> Result<Vec<Circuit>> {
    let mut values = HashMap::new();
    for item in split_list(text).filter(|item| !item.is_empty()) {
        let (name, value) = item.split_once('=').ok_or_else(|| {
            Error::input(format!("--at takes items such as x=2/3, but found {}", quoted(item)))
        })?;
        let name = lone_name(&Text::bare(name.trim()))?;
        if values.insert(name.clone(), value).is_some() {
            return Err(Error::input(format!("--at gives {} twice", quoted(&name))));
        }
    }
    let value = |name: &String| match values.get(name) {
        Some(value) => constant(value, header)
            .map_err(|error| Error::input(format!("the value of {} in --at: {error}", quoted(name)))),
        None => Err(Error::input(format!("--at gives no value for {}", quoted(name)))),
    };
    header.variables.iter().map(value).collect()
}

fn constant(text: &str, header: &Header) -> Result<Circuit> {
    let mut names = Names::new();
    if let Some(generator) = &header.domain.generator {
        names.generator = Some(names.add(generator)?);
    }
    let mut builder = Builder::new(names, header.domain.characteristic());
    builder.constants_only = true;
    let value = parse(&mut builder, &Text::bare(text))?;
    builder.finish(value)?.source.into_circuit(0)
}
