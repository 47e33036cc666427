//! The choice of the type that computes in a problem's field.

use crate::base::{Error, Result};
use crate::field::FieldSpec;

/// Evaluates `$body` with `$ring` as the fastest [`CoefficientRing`](super::CoefficientRing) for a field.
macro_rules! with_ring {
    ($field:expr, $ring:ident => $body:expr) => {
        match $field {
            $crate::field::FieldSpec::Finite(spec) => $crate::field::with_field!(spec, $ring => $body),
            $crate::field::FieldSpec::Number(spec) => {
                let $ring = &$crate::modular::NumberField::new(spec);
                $body
            }
            $crate::field::FieldSpec::Rationals => {
                let $ring = &$crate::field::Integers;
                $body
            }
        }
    };
}

/// The same for work that is too rare or too short to be compiled for each type of finite field.
macro_rules! with_general_ring {
    ($field:expr, $ring:ident => $body:expr) => {
        match $field {
            $crate::field::FieldSpec::Finite(spec) => {
                let $ring = &$crate::field::GeneralField::new(spec);
                $body
            }
            $crate::field::FieldSpec::Number(spec) => {
                let $ring = &$crate::modular::NumberField::new(spec);
                $body
            }
            $crate::field::FieldSpec::Rationals => {
                let $ring = &$crate::field::Integers;
                $body
            }
        }
    };
}

/// Evaluates `$body` with `$ground` as the [`Ground`](super::Ground) for Q or a finite field.
macro_rules! with_ground {
    ($field:expr, $ground:ident => $body:expr) => {
        match $field {
            $crate::field::FieldSpec::Finite(spec) => {
                let $ground = &$crate::field::GeneralField::new(spec);
                $body
            }
            $crate::field::FieldSpec::Number(_) => unreachable!("a number field has been refused"),
            $crate::field::FieldSpec::Rationals => {
                let $ground = &$crate::field::Rationals;
                $body
            }
        }
    };
}

pub(crate) use {with_general_ring, with_ground, with_ring};

pub(crate) fn refuse_number_field(field: &FieldSpec, feature: &str) -> Result<()> {
    let message = || format!("{feature} works over Q and finite fields, but not over a number field");
    if let FieldSpec::Number(_) = field { Err(Error::input(message())) } else { Ok(()) }
}
