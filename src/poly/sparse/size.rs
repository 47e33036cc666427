//! Upper bounds on the size of sums, products, powers and determinants, and on the work to expand them.

use itertools::Itertools;

use super::Poly;
use super::degrees::simplex;
use crate::arith::field::Ring;
use crate::base::{Error, Result, limits};

/// The cost of ordering one product of monomials, in operations on words.
pub(crate) const HEAP_WORK: f64 = 10.0;

/// The cost of a dense product for each word of its result.
const TRANSFORM_WORK: f64 = 120.0;
/// The memory that it takes for each, in bytes.
const TRANSFORM_BYTES: f64 = 128.0;

/// Bounds on a polynomial. They may be infinite.
#[derive(Clone, Debug)]
pub(crate) struct Size {
    pub(crate) terms: f64,
    /// The logarithm of the sum of the coefficients' absolute values. Zero in a finite field.
    pub(crate) bits: f64,
    pub(crate) variables: usize,
    /// The variables that may occur, in order, with their degrees. `None` if they are not followed.
    pub(crate) degrees: Option<Vec<(usize, f64)>>,
    /// The memory of one coefficient, apart from its growth.
    pub(crate) element_bytes: f64,
    pub(crate) lowest_degree: f64,
    pub(crate) total_degree: f64,
}

/// `a * b`, where zero wins over infinity.
fn times(a: f64, b: f64) -> f64 {
    if a == 0.0 || b == 0.0 { 0.0 } else { a * b }
}

impl Size {
    /// `tracked` says whether degrees are followed in each variable.
    pub(crate) fn constant(variables: usize, tracked: bool, bits: f64) -> Self {
        let degrees = tracked.then(Vec::new);
        Self {
            terms: 1.0,
            bits,
            variables,
            degrees,
            element_bytes: 16.0,
            lowest_degree: 0.0,
            total_degree: 0.0,
        }
    }

    pub(crate) fn of<R: Ring>(ring: &R, poly: &Poly<R::Elem>) -> Self {
        let mut size = Self::constant(poly.variables(), false, 0.0);
        size.terms = poly.len().max(1) as f64;
        let degrees = size.degrees.insert(Vec::new());
        poly.for_each_degree(|variable, degree| degrees.push((variable, degree as f64)));
        if R::IS_FINITE {
            size.element_bytes = size.element_bytes.max(ring.bytes(&ring.zero()) as f64);
        } else {
            size.bits = ring.magnitude(poly.coefficients()) + size.terms.log2();
        }
        let degrees = poly.monomials().map(poly.layout().total_degree());
        let (lowest, highest) = degrees.minmax().into_option().unwrap_or_default();
        size.lowest_degree = lowest as f64;
        size.total_degree = if highest == u64::MAX { size.each_degree().sum() } else { highest as f64 };
        size
    }

    /// The degrees in each variable that are known and not zero.
    fn each_degree(&self) -> impl Iterator<Item = f64> {
        self.degrees.iter().flatten().map(|&(_, degree)| degree).filter(|&degree| degree > 0.0)
    }

    /// The number of monomials within those degrees.
    fn volume(&self) -> f64 {
        self.each_degree().map(|degree| degree + 1.0).product()
    }

    /// Lowers the count of terms to that of the monomials which the degrees allow.
    fn tightened(mut self) -> Self {
        let mut used = self.variables as f64;
        if self.degrees.is_some() {
            used = self.each_degree().count() as f64;
            self.terms = self.terms.min(self.volume());
        }
        let layers = (self.total_degree - self.lowest_degree).min(self.total_degree) + 1.0;
        let by_layers = layers * simplex((used - 1.0).max(0.0), self.total_degree);
        self.terms = self.terms.min(simplex(used, self.total_degree)).min(by_layers);
        self
    }

    fn with_degrees(&self, other: &Self, combine: fn(f64, f64) -> f64) -> Self {
        let degrees = self.degrees.as_ref().zip(other.degrees.as_ref()).map(|(own, others)| {
            let mut both = [&own[..], others].concat();
            both.sort_by_key(|&(variable, _)| variable);
            let combined =
                |same: &[(usize, f64)]| (same[0].0, same.iter().map(|own| own.1).fold(0.0, combine));
            both.chunk_by(|a, b| a.0 == b.0).map(combined).collect()
        });
        Self { degrees, total_degree: combine(self.total_degree, other.total_degree), ..*self }
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        let (high, low) = (self.bits.max(other.bits), self.bits.min(other.bits));
        let bits = high + (low - high).exp2().min(1.0).ln_1p() / std::f64::consts::LN_2;
        let (terms, lowest_degree) = (self.terms + other.terms, self.lowest_degree.min(other.lowest_degree));
        Self { terms, bits, lowest_degree, ..self.with_degrees(other, f64::max) }.tightened()
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        let (terms, bits) = (self.terms * other.terms, self.bits + other.bits);
        let lowest_degree = self.lowest_degree + other.lowest_degree;
        Self { terms, bits, lowest_degree, ..self.with_degrees(other, |a, b| a + b) }.tightened()
    }

    pub(crate) fn power(&self, exponent: f64) -> Self {
        let (terms, bits) = (simplex(self.terms - 1.0, exponent), times(self.bits, exponent));
        Self { terms, bits, ..self.clone().inflated(exponent) }.tightened()
    }

    /// With every exponent multiplied by `factor`.
    pub(crate) fn inflated(mut self, factor: f64) -> Self {
        let totals = [&mut self.lowest_degree, &mut self.total_degree];
        let each = self.degrees.iter_mut().flatten().map(|(_, degree)| degree);
        each.chain(totals).for_each(|degree| *degree = times(*degree, factor));
        self
    }

    pub(crate) fn monomial_words(&self) -> f64 {
        let highest = self.each_degree().reduce(f64::max).unwrap_or(self.total_degree);
        (self.variables as f64 * ((highest + 1.0).log2().clamp(1.0, 63.0) + 1.0) / 64.0).ceil().max(1.0)
    }

    /// The most terms of this kind that the limits allow.
    pub(crate) fn room(&self) -> f64 {
        let bytes = 8.0 * self.monomial_words()
            + self.element_bytes
            + if self.bits > 63.0 { 32.0 + self.bits / 8.0 } else { 0.0 };
        (limits::TERMS as f64).min(limits::POLYNOMIAL_BYTES as f64 / bytes)
    }

    /// The error for a polynomial of this kind that has too many terms.
    pub(crate) fn overflow(&self) -> Error {
        let too_many = self.terms > limits::TERMS as f64;
        if too_many { limits::too_many_terms() } else { limits::polynomial_too_large() }
    }

    /// Refuses exponents and coefficients past their limits.
    pub(crate) fn check_terms(&self) -> Result<()> {
        if self.each_degree().any(|degree| degree > limits::EXPONENT as f64) {
            return Err(limits::exponent_too_large());
        }
        if self.bits > limits::CONSTANT_BITS as f64 { Err(limits::constant_too_large()) } else { Ok(()) }
    }

    /// The work to multiply two coefficients that may pass a word, and to add the product to a sum.
    pub(super) fn coefficient_work(&self, other: &Self) -> f64 {
        let limbs = |size: &Self| size.bits / 64.0 + (size.element_bytes / 16.0).max(1.0);
        let (long, short) = (limbs(self).max(limbs(other)), limbs(self).min(limbs(other)));
        let allocation = if self.bits.max(other.bits) > 63.0 { 5.0 * HEAP_WORK } else { 0.0 };
        allocation + long * short.min(32.0 + short.powf(0.6))
    }

    /// The work of a product by a heap.
    pub(crate) fn product_work(&self, other: &Self) -> f64 {
        self.terms * other.terms * (HEAP_WORK * self.monomial_words() + self.coefficient_work(other))
    }

    /// The work of a product by Kronecker's substitution. It is infinite if that takes too much memory, or if the
    /// ring has no fast convolution. The degrees in each variable are known.
    pub(super) fn dense_product_work<R: Ring>(&self, other: &Self) -> f64 {
        let places = self.with_degrees(other, |a, b| a + b).volume();
        let words = places * ((self.bits + other.bits) / 64.0 + (self.element_bytes / 16.0).max(1.0));
        let fits = words * TRANSFORM_BYTES <= limits::POLYNOMIAL_BYTES as f64;
        if fits && R::HAS_FAST_CONVOLUTION { words * TRANSFORM_WORK } else { f64::INFINITY }
    }

    /// The work of a power, and whether squaring beats multiplying by the base again and again.
    pub(crate) fn power_work(&self, exponent: f64) -> (f64, bool) {
        if exponent < 2.0 {
            return (self.terms, false);
        }
        let half = self.power((exponent / 2.0).ceil());
        let squaring = half.product_work(&half) * if half.terms > 1.0 { 2.0 } else { exponent.log2() };
        // The lengths of the powers grow like `exponent^growth`, and their sum like its integral.
        let last = self.power(exponent - 1.0);
        let growth = (last.terms / half.terms).log2().max(0.0).min(exponent);
        let stepping = last.product_work(self) * (exponent / (growth + 1.0)).max(1.0);
        (squaring.min(stepping), squaring < stepping)
    }

    /// The size of a determinant and the work to expand it, from the size of the sum of each row.
    pub(crate) fn determinant(rows: &[Self], first: Self) -> (Self, f64, Elimination) {
        let n = rows.len() as f64;
        let (mut minor, mut count, mut by_minors) = (first, 1.0, 0.0);
        let mut by_pivots = 0.0;
        for (done, row) in (0..).map(f64::from).zip(rows) {
            let entry = Self { terms: (row.terms / n).max(1.0), ..row.clone() };
            count *= (n - done) / (done + 1.0);
            by_minors += count * (done + 1.0) * minor.product_work(&entry);
            minor = minor.times(&Self { terms: entry.terms * (done + 1.0), ..row.clone() });
            by_pivots += times(3.0 * (n - done - 1.0).powi(2), minor.product_work(&minor));
        }
        if n < 32.0 && by_minors <= by_pivots {
            return (minor, by_minors, Elimination::Minors);
        }
        (minor, by_pivots, Elimination::Bareiss)
    }
}

/// How a determinant of polynomials is multiplied out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Elimination {
    Minors,
    Bareiss,
}

pub(super) fn check_work(work: f64) -> Result<()> {
    let most = limits::EXPANSION_WORK as f64;
    limits::refuse_if(work > most, || {
        format!("multiplying out takes about {work:.0e} operations; the limit is {most:e}")
    })
}
