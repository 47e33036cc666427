//! One representative among the scalar multiples of a non-zero polynomial.

use super::Poly;
use crate::arith::Integer;
use crate::arith::field::{Field, Integers, Ring};
use crate::base::parallel;

/// The coefficients that one thread divides at a time.
const SHARE: usize = 1 << 16;
/// So many coefficients are compared by length before the search for a content.
const SHORTEST_AMONG: usize = 256;
/// About so many give the first guess at it.
const SAMPLED: usize = 64;

impl<C: Clone> Poly<C> {
    pub(crate) fn monic<F: Field<Elem = C>>(mut self, field: &F) -> Self {
        if !field.is_one(&self.coefficients[0]) {
            let inverse = field.inv(&self.coefficients[0]);
            self.coefficients.iter_mut().for_each(|c| *c = field.mul(c, &inverse));
        }
        self
    }
}

impl Poly<Integer> {
    /// Coprime coefficients, the first positive.
    pub(crate) fn primitive(mut self) -> Self {
        // A gcd costs the product of two lengths, so among long coefficients the search starts from the shortest.
        let is_long = self.coefficients[0].bits() > 64;
        let shortest =
            is_long.then(|| self.coefficients.iter().take(SHORTEST_AMONG).min_by_key(|c| c.bits()));
        let (start, step) = (shortest.flatten().cloned().unwrap_or(Integer::ZERO), self.len() / SAMPLED + 1);
        // A sample nearly always has the content of the whole, and the division shows whether it does.
        if !self.divide_by_content(start.clone(), step) {
            self.divide_by_content(start, 1);
        }
        self
    }

    /// Divides by the gcd of `start` and every so many coefficients, if that divides them all.
    fn divide_by_content(&mut self, mut content: Integer, step: usize) -> bool {
        for coefficient in self.coefficients.iter().step_by(step) {
            content = content.gcd(coefficient);
            if content == Integer::ONE {
                break;
            }
        }
        if self.coefficients[0].is_negative() {
            content = Integers.neg(&content);
        } else if content == Integer::ONE {
            return true;
        }
        let (work, mut shares) = (8 * self.len(), Vec::from_iter(self.coefficients.chunks_mut(SHARE)));
        let divided = parallel::map_mut(&mut shares, work, |_, share| {
            share.iter_mut().map_while(|c| Integers.divide(c, &content).map(|quotient| *c = quotient)).count()
        });
        let is_whole = shares.iter().map(|share| share.len()).eq(divided.iter().copied());
        if !is_whole {
            let undone = shares.into_iter().zip(divided).flat_map(|(share, count)| &mut share[..count]);
            undone.for_each(|c| *c = Integers.mul(c, &content));
        }
        is_whole
    }
}

#[test]
fn a_content_that_the_sample_overrates_is_still_found() {
    for odd in [1, 500, 999] {
        let dense = |scale: i64| {
            Vec::from_iter((0..1000).map(|k| Integer::from(if k == odd { scale } else { 6 * scale })))
        };
        let [given, wanted] = [-5, 1].map(|scale| Poly::from_dense(&Integers, 1, 0, &dense(scale)));
        assert_eq!(given.primitive(), wanted);
    }
}
