//! From factors modulo a prime to factors over Z.
//!
//! The last piece is never put into a candidate: the factor that holds it is what division leaves.

use num_bigint::BigInt;

use super::exact::{balanced, divide, primitive};
use super::hensel::Lifting;
use super::knapsack::Knapsack;
use super::local::Local;
use super::traces::{Traces, USEFUL_BITS, bounds};
use crate::base::Result;
use crate::field::{Integer, Integers, Ring};
use crate::univariate::{mul, scale};

type Poly = Vec<Integer>;

/// The factors of a primitive, square-free `f` with a non-zero constant term. Each is irreducible,
/// except that the last one need not be if the last piece is not.
pub(super) fn recombine(f: &[Integer], local: &Local) -> Result<Vec<Poly>> {
    let (bounds, mut lifting) = (bounds(f), Lifting::new(f, local));
    let cheapest = bounds[0].min(bounds[bounds.len() - 1]).max(f[f.len() - 1].bits());
    let (mut modulus, mut lifted) = lifting.lift(cheapest + USEFUL_BITS + 3 * local.pieces.len() as u64)?;

    // Pieces that are factors by themselves stay out of the search.
    let (mut factors, mut rest, mut open) = (Vec::new(), f.to_vec(), Vec::new());
    for (index, piece) in lifted.iter().enumerate() {
        match true_factor(&rest, &[piece], &modulus) {
            Some((factor, cofactor)) => {
                factors.push(factor);
                rest = cofactor;
            }
            None => open.push(index),
        }
    }

    let (mut knapsack, mut patience) = (Knapsack::new(open.len())?, 4);
    loop {
        let pieces: Vec<_> = open.iter().map(|&index| &lifted[index][..]).collect();
        let traces = Traces::new(f, &bounds, &pieces, &modulus);
        if let Some(found) =
            search(&mut knapsack, traces, patience, |classes| split(&rest, classes, &pieces, &modulus))
        {
            factors.extend(found);
            return Ok(factors);
        }
        (modulus, lifted) = lifting.lift(modulus.bits() * 3 / 2)?;
        patience *= 2;
    }
}

/// Imposes conditions until `accept` takes the classes. Gives up, for want of precision, when the
/// conditions run out or `patience` coefficients in a row tell nothing new.
fn search(
    knapsack: &mut Knapsack,
    traces: Traces,
    patience: usize,
    accept: impl Fn(&[Vec<usize>]) -> Option<Vec<Poly>>,
) -> Option<Vec<Poly>> {
    let attempt = |knapsack: &Knapsack| accept(&knapsack.classes()?);
    if let Some(factors) = attempt(knapsack) {
        return Some(factors);
    }
    let mut idle = 0;
    for windows in traces {
        idle += 1;
        for window in &windows {
            if !knapsack.impose(window) {
                break;
            }
            idle = 0;
            if let Some(factors) = attempt(knapsack) {
                return Some(factors);
            }
        }
        if idle == patience {
            break;
        }
    }
    None
}

/// The factor of each class and then the cofactor, if every class gives one. As true factors are
/// unions of classes, none of these has a proper factor made of pieces.
fn split(
    f: &[Integer],
    classes: &[Vec<usize>],
    pieces: &[&[Integer]],
    modulus: &BigInt,
) -> Option<Vec<Poly>> {
    let classes: Vec<Vec<_>> =
        classes.iter().map(|class| class.iter().map(|&i| pieces[i]).collect()).collect();
    if !classes.iter().all(|class| constant_divides(f, class, modulus)) {
        return None;
    }
    let (mut factors, mut rest) = (Vec::new(), f.to_vec());
    for class in &classes {
        let (factor, cofactor) = true_factor(&rest, class, modulus)?;
        factors.push(factor);
        rest = cofactor;
    }
    factors.push(rest);
    Some(factors)
}

/// A quick necessary condition for [`true_factor`].
fn constant_divides(f: &[Integer], pieces: &[&[Integer]], modulus: &BigInt) -> bool {
    let lead = &f[f.len() - 1];
    let constant = pieces
        .iter()
        .fold(lead.clone(), |product, piece| balanced(&Integers.mul(&product, &piece[0]), modulus));
    Integers.divide(&Integers.mul(lead, &f[0]), &constant).is_some()
}

/// The product of monic pieces as a primitive factor of `f`, with its cofactor. None if it is not one,
/// or if the modulus is too small to show it.
fn true_factor(f: &[Integer], pieces: &[&[Integer]], modulus: &BigInt) -> Option<(Poly, Poly)> {
    if !constant_divides(f, pieces, modulus) {
        return None;
    }
    let multiple = reduced(&scale(&Integers, &product(pieces, modulus), &f[f.len() - 1]), modulus);
    let factor = primitive(&multiple);
    divide(f, &factor).map(|cofactor| (factor, cofactor))
}

fn reduced(f: &[Integer], modulus: &BigInt) -> Poly {
    f.iter().map(|c| balanced(c, modulus)).collect()
}

fn product(pieces: &[&[Integer]], modulus: &BigInt) -> Poly {
    if let [piece] = pieces {
        return piece.to_vec();
    }
    let (left, right) = pieces.split_at(pieces.len() / 2);
    reduced(&mul(&Integers, &product(left, modulus), &product(right, modulus)), modulus)
}
