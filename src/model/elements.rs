//! The forms in which the elements of a finite field are read and written.

use std::str::FromStr;

use super::Polynomial;
use crate::arith::field::{FiniteSpec, GeneralField, Integers, Ring};
use crate::arith::{BigInt, Euclid, Integer, Zero};
use crate::base::{Error, Result};
use crate::poly::sparse::Poly;

/// How the elements of a finite field are read and written.
///
/// ```
/// use sparsefactor::{Elements, Field, Ring};
///
/// let bytes = Ring::new(Field::finite(2, 8)?.with_elements(Elements::Hex)?, ["x"])?;
/// assert_eq!(bytes.parse("0x53*(0xca*x + a)")?.to_string(), "x + 0xa6");
/// assert_eq!("signed".parse::<Elements>()?.name(), "signed");
/// # Ok::<(), sparsefactor::Error>(())
/// ```
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize, strum::IntoStaticStr,
)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
#[non_exhaustive]
pub enum Elements {
    /// Residues from 0 to p - 1, times powers of the generator.
    #[default]
    Powers,
    /// One number, whose digits in base p are the coefficients of the generator's powers.
    Integer,
    /// The same number, in hexadecimal.
    Hex,
    /// Residues around zero, times powers of the generator.
    Signed,
}

impl FromStr for Elements {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let found =
            [Self::Powers, Self::Integer, Self::Hex, Self::Signed].into_iter().find(|own| own.name() == name);
        found.ok_or_else(|| {
            Error::input("the form of `elements` must be `powers`, `integer`, `hex` or `signed`")
        })
    }
}

impl Elements {
    /// Its name in flags and results. [`Elements`] has an example.
    pub fn name(self) -> &'static str {
        self.into()
    }

    /// Whether a number stands for the element that has its digits.
    pub(crate) fn is_numbered(self) -> bool {
        matches!(self, Self::Integer | Self::Hex)
    }

    /// The form, unless it is the default, which results do not state.
    pub(crate) fn stated(self) -> Option<Self> {
        (self != Self::Powers).then_some(self)
    }

    /// The polynomial with the coefficients that this form writes. In a numbered form the generator, which stays
    /// the last variable, no longer occurs.
    pub(crate) fn written(self, field: &FiniteSpec, poly: &Polynomial) -> Result<Polynomial> {
        let (p, generator) =
            (Integer::from(field.characteristic.clone()), poly.numerator.variables().wrapping_sub(1));
        let is_canonical = poly.denominator == Integer::ONE
            && poly.numerator.coefficients().iter().all(|c| !c.is_negative() && *c < p)
            && (field.degree() == 1 || poly.numerator.degree(generator) < field.degree() as u64);
        if !is_canonical {
            let general = GeneralField::new(field);
            return self.written(field, &Polynomial::from_finite(&general, &poly.to_finite(&general)?));
        }
        let around_zero = |c: &Integer| if Integers.add(c, c) > p { Integers.sub(c, &p) } else { c.clone() };
        let poly: Poly<Integer> = match self {
            Self::Signed => poly.numerator.map(&Integers, around_zero),
            Self::Integer | Self::Hex if field.degree() > 1 => {
                poly.numerator.with_last_variable(&Integers, &p).renumbered(generator + 1, |same| same)
            }
            _ => poly.numerator.clone(),
        };
        Ok(poly.into())
    }

    /// The digits in base `p` of a number that is not negative, lowest first.
    pub(crate) fn digits(number: &Integer, p: &Integer) -> impl Iterator<Item = Integer> + use<> {
        debug_assert!(!number.is_negative());
        let (mut rest, p): (BigInt, BigInt) = (number.big(), p.big());
        std::iter::from_fn(move || {
            (!rest.is_zero()).then(|| {
                let digit;
                (rest, digit) = rest.div_rem(&p);
                digit.into()
            })
        })
    }
}
