//! The product of two polynomials: the limits, and the choice of a method by its estimated work.

use super::accumulator::as_words;
use super::heap::{by_heap, by_scan};
use super::slabs::Slabs;
use super::values::by_values;
use crate::arith::field::{Ring, fourier_count, fourier_primes};
use crate::base::{Result, deadline, limits};
use crate::poly::sparse::sampling::Sampler;
use crate::poly::sparse::simplex::Simplex;
use crate::poly::sparse::size::check_work;
use crate::poly::sparse::{Layout, Poly, Size};

/// Up to this many terms in the shorter factor, a scan of its rows beats every other method.
const SCANNED_TERMS: usize = 12;

/// Fewer products of terms than this do not repay an estimate.
const ESTIMATED_PRODUCTS: usize = 400;

enum Method {
    Heap,
    Slabs(Slabs),
    Kronecker,
    /// Modulo so many primes.
    Values(usize),
}

impl<C: Clone> Poly<C> {
    /// Fails only at the limits.
    pub(crate) fn mul<R: Ring<Elem = C>>(&self, ring: &R, other: &Self) -> Result<Self> {
        let (short, long) = if self.len() <= other.len() { (self, other) } else { (other, self) };
        let layout = short.product_layout(long)?;
        if short.is_zero() {
            return Ok(Self::empty(layout));
        }
        if ring.magnitude(&short.coefficients) + ring.magnitude(&long.coefficients)
            > limits::CONSTANT_BITS as f64
        {
            return Err(limits::constant_too_large());
        }
        let is_scanned = short.len() <= SCANNED_TERMS && layout.words() <= 2;
        if is_scanned || short.len() == 1 || short.len() * long.len() < ESTIMATED_PRODUCTS {
            let merge = if is_scanned { by_scan } else { by_heap };
            return merge(ring, &short.in_layout(layout), &long.in_layout(layout));
        }
        let sizes = [short, long].map(|factor| Size::of(ring, factor));
        let whole = checked_size(&[short, long], &sizes)?;
        if sizes.iter().all(|size| size.lowest_degree == size.total_degree)
            // Sizes are rounded, so past 2^53 they only screen.
            && short.is_homogeneous()
            && long.is_homogeneous()
            && short.total_degree() + long.total_degree() <= limits::EXPONENT
        {
            return short.mul_homogeneous(ring, long, layout);
        }
        short.mul_cheapest(ring, long, layout, &sizes, whole.terms)
    }

    /// A layout that holds the product's exponents.
    fn product_layout(&self, other: &Self) -> Result<Layout> {
        let (theirs, mut highest) = (other.highest_words(), 0);
        other.layout.for_each_power(&theirs, |_, degree| highest = highest.max(degree));
        self.for_each_degree(|v, degree| highest = highest.max(degree + other.layout.slot(v).get(&theirs)));
        if highest > limits::EXPONENT {
            return Err(limits::exponent_too_large());
        }
        Ok(Layout::new(self.variables(), highest))
    }

    /// The other exponents determine the last, so it is left out meanwhile. That makes the factors denser.
    fn mul_homogeneous<R: Ring<Elem = C>>(&self, ring: &R, other: &Self, layout: Layout) -> Result<Self> {
        let mut last = 0;
        for factor in [self, other] {
            factor.for_each_degree(|variable, _| last = last.max(variable));
        }
        let [a, b] = [self, other].map(|factor| {
            let mut affine = factor.clone();
            affine.clear(last);
            affine
        });
        let sizes = [&a, &b].map(|factor| Size::of(ring, factor));
        let affine = a.mul_cheapest(ring, &b, layout, &sizes, sizes[0].times(&sizes[1]).terms)?;
        let mut product =
            if affine.layout == layout { affine } else { affine.in_layout(layout).into_owned() };
        let (degree, degree_of) = (self.total_degree() + other.total_degree(), layout.total_degree());
        for monomial in product.monomials.chunks_exact_mut(layout.words()) {
            layout.slot(last).set(monomial, degree - degree_of(monomial));
        }
        Ok(product)
    }

    /// `self` is the shorter factor. The product has about so many `terms`.
    fn mul_cheapest<R: Ring<Elem = C>>(
        &self,
        ring: &R,
        other: &Self,
        layout: Layout,
        [own, theirs]: &[Size; 2],
        terms: f64,
    ) -> Result<Self> {
        let (rows, columns) = (self.in_layout(layout), other.in_layout(layout));
        let degrees: Vec<u64> = self.degrees().iter().zip(other.degrees()).map(|(a, b)| a + b).collect();
        let words = as_words(ring, [&self.coefficients, &other.coefficients]);
        let mut methods = vec![
            (Method::Heap, own.product_work(theirs) * (own.terms.log2() / 4.0).max(1.0)),
            (Method::Kronecker, own.dense_product_work::<R>(theirs)),
        ];
        let (cell_work, coefficient_work) = match words {
            Some((_, bound)) if i64::try_from(bound).is_ok() => (1.0, 0.4),
            Some(_) => (2.0, 0.8),
            None if size_of::<C>() <= 8 && R::IS_FINITE => (3.0, 1.5),
            None => (15.0, own.coefficient_work(theirs).max(3.0)),
        };
        if layout.words() == 1
            && let Some((slabs, work)) = Slabs::cheapest([&rows, &columns], &degrees, terms, cell_work)
        {
            methods.push((Method::Slabs(slabs), work + own.terms * theirs.terms * coefficient_work));
        }
        let used: Vec<usize> = (0..degrees.len()).filter(|&variable| degrees[variable] > 0).collect();
        let degree = own.total_degree + theirs.total_degree;
        if ring.as_integers(&[]).is_some() {
            // A coefficient over Z is at most the sum of one factor's times the other's largest. A bit is for the sign.
            let bits = match R::IS_FINITE {
                true => 2.0 * ring.characteristic().bits() as f64 + own.terms.log2(),
                false => own.bits + ring.magnitude(&other.coefficients),
            };
            let primes = fourier_count(bits + 1.0);
            let work = Simplex::work(&fourier_primes(1)[0], used.len(), degree, 3, primes as f64);
            methods.push((Method::Values(primes), work));
        }
        let (method, work) =
            methods.into_iter().min_by(|a, b| a.1.total_cmp(&b.1)).expect("a heap always serves");
        check_work(work)?;
        match method {
            Method::Heap => by_heap(ring, &rows, &columns),
            Method::Slabs(slabs) => slabs.multiply(ring, [&rows, &columns], &degrees),
            Method::Kronecker => Ok(self.mul_dense(ring, other)),
            Method::Values(primes) => {
                let [a, b] = [self, other]
                    .map(|own| ring.as_integers(&own.coefficients).expect("the ring names integers"));
                Ok(by_values(ring, [self, other], [&a, &b], used, primes))
            }
        }
    }
}

/// The size of a product of non-zero polynomials with the given `sizes`. Fails if that passes a limit.
pub(super) fn checked_size<C: Clone>(factors: &[&Poly<C>], sizes: &[Size]) -> Result<Size> {
    let mut whole = sizes[1..].iter().fold(sizes[0].clone(), |whole, next| {
        deadline::check();
        whole.times(next)
    });
    whole.check_terms()?;
    if whole.terms > whole.room() {
        whole.terms = Sampler::new(factors[0].variables()).product_terms(factors);
        if whole.terms > whole.room() {
            return Err(whole.overflow());
        }
    }
    Ok(whole)
}
