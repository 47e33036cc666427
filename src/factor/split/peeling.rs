//! The long coefficients of a sparse factor, from the monomials that one prime shows.
//!
//! Let `f = g h`, with both scaled to the first coefficient `c` of `f`. Each coefficient of `c f` is then a sum of products
//! of one coefficient of `g` and one of `h`. Where such a sum has a single unknown, an exact division gives it, and so
//! one follows from another. The same steps are valid modulo the prime, so the result has the image that it came from.

use std::collections::BTreeMap;

use itertools::iproduct;

use crate::arith::Integer;
use crate::arith::field::{Integers, Ring, WordPrime};
use crate::base::deadline;
use crate::modular::CoefficientRing;
use crate::poly::sparse::{Division, Poly};

/// Shorter coefficients take only a few primes.
const FEWEST_WORDS: usize = 3;

const MOST_TERMS: usize = 500;

/// With more products for each term of `f`, hardly a sum has a single unknown.
const MOST_COLLISIONS: usize = 4;

/// A normalized guess at the divisor of `f` that has this `image`, up to a scalar.
pub(super) fn divisor_from_image(
    f: &Poly<Integer>,
    field: &WordPrime,
    image: &Poly<u64>,
) -> Option<Poly<Integer>> {
    let first = &f.coefficients()[0];
    if field.integer(first) == 0 {
        return None;
    }
    let most_products = MOST_COLLISIONS * f.len();
    let reduced = f.map(field, |c| field.integer(c));
    let Division::Exact(cofactor) = reduced.divide(field, image, most_products / image.len()) else {
        return None;
    };
    let mut sums: BTreeMap<Vec<u64>, (Integer, Vec<[usize; 2]>)> =
        f.terms().map(|(monomial, c)| (monomial, (Integers.mul(first, c), Vec::new()))).collect();
    let monomials = |poly: &Poly<u64>| Vec::from_iter(poly.terms().map(|term| term.0));
    let [left, right] = [image, &cofactor].map(monomials);
    for ((i, a), (j, b)) in iproduct!(left.iter().enumerate(), right.iter().enumerate()) {
        let monomial = a.iter().zip(b).map(|(a, b)| a + b).collect();
        sums.entry(monomial).or_insert((Integer::ZERO, Vec::new())).1.push([i, j]);
    }
    let mut known = [left.len(), right.len()].map(|len| vec![None; len]);
    known.iter_mut().for_each(|side| side[0] = Some(first.clone()));
    while known[0].contains(&None) {
        deadline::check();
        let mut is_stuck = true;
        for (total, pairs) in sums.values().rev() {
            let Some((side, pair)) = single_unknown(&known, pairs) else { continue };
            let product =
                |&[i, j]: &[usize; 2]| Some(Integers.mul(known[0][i].as_ref()?, known[1][j].as_ref()?));
            let rest =
                pairs.iter().filter_map(product).fold(total.clone(), |rest, own| Integers.sub(&rest, &own));
            let value = Integers.divide(&rest, known[1 - side][pair[1 - side]].as_ref()?);
            known[side][pair[side]] = Some(value.filter(|value| !Integers.is_zero(value))?);
            is_stuck = false;
        }
        if is_stuck {
            return None;
        }
    }
    let [coefficients, _] = known;
    Some(Integers.normalize(image.support().with_coefficients(coefficients.into_iter().flatten().collect())))
}

pub(super) fn is_worthwhile<R: CoefficientRing>(ring: &R, f: &Poly<R::Elem>) -> bool {
    f.len() <= MOST_TERMS && ring.length(&f.coefficients()[0]) >= FEWEST_WORDS
}

/// The side and the pair of the only coefficient in a sum that is not known.
fn single_unknown(known: &[Vec<Option<Integer>>; 2], pairs: &[[usize; 2]]) -> Option<(usize, [usize; 2])> {
    let mut unknowns = iproduct!(0..2, pairs).filter(|&(side, pair)| known[side][pair[side]].is_none());
    let (side, pair) = unknowns.next()?;
    unknowns.next().is_none().then_some((side, *pair))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Random;
    use crate::poly::samples::random_poly;

    #[test]
    fn one_image_gives_the_divisor_or_nothing() {
        let (random, field, mut found) = (&mut Random::new(1), &WordPrime::new((1 << 31) - 1), 0);
        for round in 0..60 {
            let [g, h] = [0; 2].map(|_| {
                let short =
                    random_poly(&Integers, (5, 8, 1 + round % 2), |own| own.below(999) as i64 + 2, random);
                short.map(&Integers, |c| Integers.pow(c, 31))
            });
            let image = g.map(field, |c| field.integer(c)).monic(field);
            if let Some(divisor) = divisor_from_image(&g.mul(&Integers, &h).unwrap(), field, &image) {
                assert_eq!(divisor, Integers.normalize(g));
                found += 1;
            }
        }
        assert!(found >= 40, "{found}");
    }

    /// `x^2 + c` splits modulo 7 if `c` is -1 there.
    #[test]
    fn a_factor_of_the_image_alone_gives_nothing() {
        let (field, c) =
            (&WordPrime::new(7), Integers.sub(&Integers.pow(&Integers.small(7), 60), &Integer::ONE));
        let f = Poly::from_dense(&Integers, 1, 0, &[c, Integer::ZERO, Integer::ONE]);
        assert_eq!(divisor_from_image(&f, field, &Poly::from_dense(field, 1, 0, &[1, 1])), None);
    }
}
