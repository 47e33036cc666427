//! The p-adic expansion of the coefficients of a polynomial over Z.

use crate::arith::{BigInt, Euclid, Integer};
use crate::base::deadline;

/// The digits of a polynomial's coefficients, lowest first. A digit has the sign of its coefficient.
pub(super) struct Digits {
    base: u64,
    /// The next few digits of each coefficient, and how many those are.
    block: Vec<Integer>,
    left: usize,
    higher: Vec<BigInt>,
}

impl Digits {
    /// A long division takes this many digits far sooner than short ones do.
    const BLOCK: usize = 32;

    pub(super) fn new(base: u64, f: &[Integer]) -> Self {
        match Integer::height(f) < u64::from(base.ilog2()) * Self::BLOCK as u64 {
            true => Self { base, block: f.to_vec(), left: usize::MAX, higher: Vec::new() },
            false => Self { base, block: f.to_vec(), left: 0, higher: f.iter().map(Integer::big).collect() },
        }
    }

    pub(super) fn next_digits(&mut self) -> Vec<i64> {
        if self.left == 0 {
            let power = BigInt::from(self.base).pow(Self::BLOCK as u32);
            for (higher, block) in self.higher.iter_mut().zip(&mut self.block) {
                deadline::check();
                let (quotient, rest) = higher.div_rem(&power);
                (*higher, *block, self.left) = (quotient, rest.into(), Self::BLOCK);
            }
        }
        self.left -= 1;
        let take = |c: &mut Integer| {
            let digit;
            (*c, digit) = c.div_rem_word(self.base);
            digit
        };
        self.block.iter_mut().map(take).collect()
    }
}
