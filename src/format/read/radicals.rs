//! Roots of numbers in an expression.

use super::builder::Builder;
use super::terms::Term;
use super::value::Product;
use crate::arith::{BigRational, Integer, Signed, Zero};
use crate::base::{Error, Result};
use crate::model::Radical;

fn fraction(value: &Product) -> Option<BigRational> {
    let Term { numerator, denominator, .. } = &value.term;
    value.is_number().then(|| BigRational::new(numerator.big(), denominator.big()))
}

/// A power whose exponent is an integer, or a fraction if the base is a number.
pub(super) fn power(builder: &mut Builder, base: Product, exponent: Product) -> Result<Product> {
    let may_be_root =
        base.is_number() && builder.open_exponents == 0 && exponent.term.denominator != Integer::ONE;
    match may_be_root.then(|| fraction(&exponent)).flatten() {
        Some(exponent) if !exponent.is_integer() => root(builder, &base, &exponent),
        _ => builder.power(base, &exponent.into_exponent()?),
    }
}

pub(super) fn root(builder: &mut Builder, base: &Product, exponent: &BigRational) -> Result<Product> {
    let base = fraction(base).ok_or_else(|| Error::input("only a rational number can stand under a root"))?;
    if !builder.takes_radicals() {
        return Err(Error::input(
            "this root of a number has no one value in the field; write it with the field's generator, or as a number",
        ));
    }
    let (rational, radical) = match base.is_zero() {
        true if exponent.is_negative() => return Err(Error::division_by_zero()),
        true => (base, Radical::default()),
        false => Radical::power(&base, exponent)?,
    };
    let (numerator, denominator) = rational.into_raw();
    let mut value = Product::from(Term::constant(numerator.into(), denominator.into()));
    if !radical.is_one() {
        let variable = builder.names.radical(radical)?;
        builder.raise(&mut value, variable, 1);
    }
    Ok(value)
}
