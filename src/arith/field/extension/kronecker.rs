//! Products in GF(p^k) by Kronecker substitution, for bit fields that hold a coefficient of the product.
//!
//! Two elements then multiply as integers, and Barrett's reduction takes two such products more.

use super::quotient::Quotient;
use crate::arith::field::{Ring, WordPrime};
use crate::arith::limbs::{halves, joined};

pub(super) struct Kronecker {
    p: u64,
    /// Bits per coordinate, and of all together.
    width: u32,
    bits: u32,
    /// `2^width / p`, rounded down.
    inverse: u64,
    /// All bits of the fields number 0, 2, ... that have a field after them.
    even: u128,
    /// Where the last field starts, if their number is odd.
    unpaired: Option<u32>,
    /// The top bit of every field.
    guards: u128,
    /// That bit less `p`, in every field.
    offsets: u128,
    /// The generator's power `k`, and the quotient of `x^(2k - 1)` by the modulus.
    leading_power: u128,
    reciprocal: u128,
    /// How many products a sum holds.
    capacity: u64,
}

/// The low and the high half.
#[inline(always)]
fn wide_product(a: u128, b: u128) -> (u128, u128) {
    let [[a0, a1], [b0, b1]] = [a, b].map(|n| [n & u128::from(u64::MAX), n >> 64]);
    let first = a0 * b1 + ((a0 * b0) >> 64);
    let second = a1 * b0 + (first & u128::from(u64::MAX));
    (a.wrapping_mul(b), a1 * b1 + (first >> 64) + (second >> 64))
}

impl Kronecker {
    /// `None` unless fields of `width` bits hold two products and a residue.
    pub(super) fn new(field: &Quotient<WordPrime>, width: u32) -> Option<Self> {
        let (base, p, degree) = (&field.base, field.base.modulus(), field.degree);
        let products = ((1_u64 << width) - p) / ((p - 1).pow(2) * degree as u64);
        let capacity = products.checked_sub(1).filter(|&capacity| capacity > 0)?;
        let pack =
            |coordinates: &[u64]| coordinates.iter().rfold(0, |packed, &c| packed << width | u128::from(c));
        let (mut dividend, mut leading_power) = (vec![0; 2 * degree], vec![0; degree]);
        field.leading_power.iter().for_each(|(position, c)| leading_power[*position] = c[0]);
        dividend[2 * degree - 1] = 1;
        for low in (0..degree).rev() {
            let top = dividend[low + degree];
            base.add_multiple(&mut dividend[low..low + degree], &top, &leading_power);
        }
        let half = 1 << (width - 1);
        Some(Self {
            p,
            width,
            bits: width * degree as u32,
            inverse: (1 << width) / p,
            even: pack(&[2 * half - 1, 0].repeat(degree / 2)),
            unpaired: (degree % 2 == 1).then(|| width * (degree as u32 - 1)),
            guards: pack(&vec![half; degree]),
            offsets: pack(&vec![half - p; degree]),
            leading_power: pack(&leading_power),
            reciprocal: pack(&dividend[degree..]),
            capacity,
        })
    }

    /// Every field modulo `p`. Taken alternately, fields have room for their products with the inverse.
    #[inline(always)]
    fn residues(&self, n: u128) -> u128 {
        let (width, inverse) = (self.width & 63, u128::from(self.inverse));
        let estimates = |fields: u128| ((fields & self.even) * inverse) & self.even << width;
        let mut quotients = estimates(n) >> width | estimates(n >> width);
        if let Some(start) = self.unpaired {
            quotients |= (u128::from((n >> start) as u64) * inverse) >> width << start;
        }
        let below_twice = n - quotients * u128::from(self.p);
        below_twice - (((below_twice + self.offsets) & self.guards) >> (width - 1)) * u128::from(self.p)
    }

    /// The fields of a product from number `k` on.
    #[inline(always)]
    fn upper(&self, (low, high): (u128, u128)) -> u128 {
        self.residues(high << (128 - self.bits) | low >> 64 >> ((self.bits - 64) & 127))
    }

    /// A sum is an integer of four words, and the number of products in it.
    #[inline(always)]
    pub(super) fn accumulate(&self, sum: &mut [u64], a: u128, b: u128) {
        let (mut low, mut high) = (joined(sum), joined(&sum[2..]));
        if sum[4] == self.capacity {
            (low, high, sum[4]) = (self.reduce((low, high)), 0, 0);
        }
        let product = wide_product(a, b);
        let (low, carry) = low.overflowing_add(product.0);
        ([sum[0], sum[1]], [sum[2], sum[3]]) = (halves(low), halves(high + product.1 + u128::from(carry)));
        sum[4] += 1;
    }

    pub(super) fn reduce(&self, (low, high): (u128, u128)) -> u128 {
        let quotient =
            self.upper(wide_product(self.upper((low, high)) << (self.width & 63), self.reciprocal));
        let remainder = low.wrapping_add(quotient.wrapping_mul(self.leading_power));
        self.residues(remainder & u128::MAX >> (128 - self.bits))
    }
}
