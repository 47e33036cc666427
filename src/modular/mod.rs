//! Computing over Q, a number field or a small field by way of finite fields that have enough points.
//!
//! A [`CoefficientRing`] maps into a [`ResidueField`], and takes results back from there. A [`MultimodularLoop`] is
//! the one loop over those fields: over primes for Q and number fields, and over extensions for a finite field.

pub(crate) mod context;
mod dispatch;
mod ground;
pub(crate) mod hitting_set;
mod ideals;
mod integers;
mod known;
mod list;
mod number_field;
mod quotient;
mod remaindering;
mod residue_field;
mod ring;
mod search;
mod square_free;

pub(crate) use dispatch::{refuse_number_field, with_general_ring, with_ground, with_ring};
pub(crate) use ground::Ground;
pub(crate) use known::KnownFactors;
pub(crate) use list::{list_from_extensions, list_from_images};
pub(crate) use number_field::{Number, NumberField, square_free_norm};
pub(crate) use quotient::{DivisorPowers, ends_divide};
pub(crate) use remaindering::primes_for;
pub(crate) use residue_field::{Reduced, ResidueField, Residues, TEST_ERROR};
pub(crate) use ring::{CoefficientRing, FieldSize};
pub(crate) use search::{ModularProblem, MultimodularLoop, Outcome, SinglePolynomial};
