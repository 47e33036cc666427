//! Every finite field in one type, which chooses its representation at run time.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::convolution::{KARATSUBA, karatsuba, longest};
use super::extension::{binary::Binary, packed::Packed, quadratic::Quadratic, quotient::Quotient};
use super::kernels::Carryless;
use super::kernels::in_place::Operations;
use super::prime::montgomery::Montgomery;
use super::prime::multimodular::{self, Multimodular, Values};
use super::representation::{Element, Representation, Sum};
use super::ring::{Pairs, portable};
use super::{Field, FiniteField, FiniteSpec, Multiplier, Ring, WordPrime};
use crate::arith::limbs;
use crate::arith::{BigUint, Integer, ToPrimitive};
use crate::base::{Cache, Random, parallel};

#[derive(Clone)]
pub(crate) struct GeneralField {
    operations: Arc<dyn Operations>,
    spec: Arc<FiniteSpec>,
    multimodular: Arc<OnceLock<Multimodular>>,
    one: Element,
    words: usize,
    sum_words: usize,
}

impl GeneralField {
    /// The most recent fields are kept, so a repeated call only copies pointers.
    pub(crate) fn new(spec: &FiniteSpec) -> Self {
        static FIELDS: Cache<FiniteSpec, GeneralField, 16> = Cache::new();
        FIELDS.get(spec, || Self::uncached(spec))
    }

    /// In degree 1, all but inversion also works modulo an odd composite number.
    pub(super) fn uncached(spec: &FiniteSpec) -> Self {
        let (p, modulus, carryless) = (&spec.characteristic, &spec.modulus, Carryless::detect());
        match (p.to_u64(), spec.degree()) {
            (Some(p), 1) => Self::with(spec, WordPrime::new(p)),
            (Some(2), ..=64) => Self::with(spec, Binary::<1>::new(modulus, carryless)),
            (Some(2), ..=128) => Self::with(spec, Binary::<2>::new(modulus, carryless)),
            (Some(2), _) => Self::with(spec, Binary::<0>::new(modulus, carryless)),
            (Some(p), 2) => Self::with(spec, Quadratic::new(WordPrime::new(p), modulus)),
            (Some(p), k) if Packed::holds(p, k) => Self::with(spec, Packed::new(WordPrime::new(p), modulus)),
            (Some(p), _) => Self::with(spec, Quotient::new(WordPrime::new(p), modulus)),
            (None, 1) if p.bits() <= 128 => Self::with(spec, Montgomery::<2>::new(p)),
            (None, 1) if p.bits() <= 256 => Self::with(spec, Montgomery::<4>::new(p)),
            (None, 1) => Self::with(spec, Montgomery::<0>::new(p)),
            (None, _) => Self::with(spec, Quotient::new(Montgomery::<0>::new(p), modulus)),
        }
    }

    pub(super) fn with(spec: &FiniteSpec, field: impl Representation) -> Self {
        let (words, sum_words) = (field.words(), field.sum_words());
        let operations: Arc<dyn Operations> = Arc::new(field);
        let one = operations.element(&[Integer::ONE]);
        Self { operations, spec: Arc::new(spec.clone()), multimodular: Arc::default(), one, words, sum_words }
    }

    /// The transforms for products with so many terms, if the characteristic has several words and they pay.
    fn multimodular(&self, terms: usize) -> Option<&Multimodular> {
        let (p, degree) = (&self.spec.characteristic, self.degree());
        let build = || Multimodular::new(p, self.words / degree, degree);
        (terms >= self.fast_product_len() && (65..=multimodular::MOST_BITS).contains(&p.bits()))
            .then(|| self.multimodular.get_or_init(build))
    }

    /// Some of the `len` coefficients of a sum of products of transformed polynomials.
    fn product_of_values(
        &self,
        transforms: &Multimodular,
        pairs: &[[&Values; 2]],
        len: usize,
        wanted: Range<usize>,
    ) -> Vec<Element> {
        let (n, product) = (self.words, transforms.product(pairs, len, wanted));
        let coefficients = product.chunks_exact(2 * n - n / self.degree());
        if self.degree() == 1 {
            return coefficients.map(|c| Element::new(c, n)).collect();
        }
        let (mut low, high): (Vec<_>, Vec<_>) =
            coefficients.map(|c| (Element::new(&c[..n], n), Element::new(&c[n..], n))).unzip();
        self.add_multiple(&mut low, &leading_power(self), &high);
        low
    }
}

/// The generator to the degree of the field.
fn leading_power<F: FiniteField>(field: &F) -> F::Elem {
    field.pow(&field.element(&[Integer::ZERO, Integer::ONE]), field.degree() as u64)
}

/// The product over an extension field. From `threshold` coefficients on, the coordinates are laid out in
/// one polynomial over a prime field of one word, far enough apart that their products do not meet.
pub(super) fn by_coordinates<F: FiniteField>(
    field: &F,
    a: &[F::Elem],
    b: &[F::Elem],
    threshold: usize,
) -> Vec<F::Elem> {
    let base = field.word_characteristic().filter(|_| a.len().min(b.len()) >= threshold);
    let Some(base) = base.map(WordPrime::new) else { return karatsuba(field, a, b, KARATSUBA) };
    let (degree, stride) = (field.degree(), 2 * field.degree() - 1);
    let [a, b] = [a, b].map(|a| {
        let mut flat = Vec::with_capacity(a.len() * stride);
        for (k, c) in a.iter().enumerate() {
            flat.resize(k * stride, 0);
            flat.extend(field.coordinates(c).iter().map(|c| base.integer(c)));
        }
        flat
    });
    let product: Vec<_> = base.convolve(&a, &b).into_iter().map(Integer::from).collect();
    let overflow = leading_power(field);
    let element = |c: &[Integer]| {
        field.add(&field.element(&c[..degree]), &field.mul(&field.element(&c[degree..]), &overflow))
    };
    product.chunks(stride).map(element).collect()
}

impl Ring for GeneralField {
    type Elem = Element;
    type Sum = Sum;
    const IS_FINITE: bool = true;

    #[inline]
    fn zero(&self) -> Element {
        Element::zero(self.words)
    }

    #[inline]
    fn one(&self) -> Element {
        self.one.clone()
    }

    #[inline]
    fn is_zero(&self, a: &Element) -> bool {
        match a {
            Element::Inline([a, b, c, d]) => a | b | c | d == 0,
            Element::Heap(words) => limbs::is_zero(words),
        }
    }

    fn as_integers<'a>(&self, elements: &'a [Element]) -> Option<Cow<'a, [Integer]>> {
        (self.degree() == 1).then(|| elements.iter().map(|a| self.first_coordinate(a)).collect())
    }

    fn is_one(&self, a: &Element) -> bool {
        *a == self.one
    }

    #[inline]
    fn integer(&self, n: &Integer) -> Element {
        self.operations.element(std::slice::from_ref(n))
    }

    #[inline]
    fn add(&self, a: &Element, b: &Element) -> Element {
        self.operations.add(a, b)
    }

    #[inline]
    fn sub(&self, a: &Element, b: &Element) -> Element {
        self.operations.sub(a, b)
    }

    #[inline]
    fn mul(&self, a: &Element, b: &Element) -> Element {
        self.operations.mul(a, b)
    }

    fn pow(&self, base: &Element, exponent: u64) -> Element {
        if exponent == 0 { self.one() } else { self.operations.pow(base, exponent) }
    }

    fn divide(&self, a: &Element, b: &Element) -> Option<Element> {
        Some(self.mul(a, &self.inv(b)))
    }

    fn characteristic(&self) -> BigUint {
        self.spec.characteristic.clone()
    }

    fn word_characteristic(&self) -> Option<u64> {
        self.spec.characteristic.to_u64()
    }

    #[inline]
    fn empty_sum(&self) -> Sum {
        Sum::zero(self.sum_words)
    }

    #[inline]
    fn add_product(&self, sum: &mut Sum, a: &Element, b: &Element) {
        self.operations.add_product(sum, a, b);
    }

    #[inline]
    fn finish(&self, mut sum: Sum) -> Element {
        self.operations.finish(&mut sum)
    }

    fn dot(&self, a: &[Element], b: &[Element]) -> Element {
        let mut dot = self.zero();
        self.operations.sum_products(&mut dot, a.len().min(b.len()), (a, 0, 1), (b, 0, 1));
        dot
    }

    fn dot_reversed(&self, a: &[Element], b: &[Element]) -> Element {
        let (mut dot, last) = (self.zero(), b.len().saturating_sub(1));
        self.operations.sum_products(&mut dot, a.len().min(b.len()), (a, 0, 1), (b, last, -1));
        dot
    }

    fn scatter_products(&self, sums: &mut [Sum], places: &[usize], factors: &[Element], scalar: &Element) {
        self.operations.scatter_products(sums, places, factors, scalar);
    }

    fn add_multiple(&self, target: &mut [Element], scalar: &Element, source: &[Element]) {
        self.operations.add_products(target, std::slice::from_ref(scalar), 0, source);
    }

    fn mul_each(&self, target: &mut [Element], source: &[Element]) {
        self.operations.mul_each(target, source);
    }

    fn add_products(&self, target: &mut [Element], a: &[Element], b: &[Element]) {
        self.operations.add_products(target, a, 1, b);
    }

    fn combine_rows(&self, target: &mut [Element], scalars: &[Element], matrix: &[Element]) {
        let width = target.len() as isize;
        for (column, target) in target.iter_mut().enumerate() {
            self.operations.sum_products(target, scalars.len(), (scalars, 0, 1), (matrix, column, width));
        }
    }

    fn sum_row_products(&self, target: &mut [Element], a: &[Element], b: &[Element]) {
        let (width, rows) = (target.len(), a.len().checked_div(target.len()).unwrap_or(0));
        let (last_row, step) = (rows.saturating_sub(1) * width, width as isize);
        for (column, target) in target.iter_mut().enumerate() {
            self.operations.sum_products(target, rows, (a, column, step), (b, last_row + column, -step));
        }
    }

    fn bytes(&self, _: &Element) -> usize {
        size_of::<Element>().max(8 * self.words)
    }

    fn fast_product_len(&self) -> usize {
        self.operations.kronecker_len()
    }

    fn convolve(&self, a: &[Element], b: &[Element]) -> Vec<Element> {
        let (terms, len) = (a.len().min(b.len()), a.len() + b.len() - 1);
        if let Some(transforms) = self.multimodular(terms) {
            let values = transforms.forward(a, len);
            let others = (!std::ptr::eq(a, b)).then(|| transforms.forward(b, len));
            return self.product_of_values(
                transforms,
                &[[&values, others.as_ref().unwrap_or(&values)]],
                len,
                0..len,
            );
        }
        let Some(p) =
            self.word_characteristic().filter(|_| self.degree() == 1 && terms >= self.fast_product_len())
        else {
            return by_coordinates(self, a, b, self.fast_product_len());
        };
        let [a, b] = [a, b].map(|a| a.iter().map(|c| c.get(1)[0]).collect::<Vec<_>>());
        WordPrime::new(p).convolve(&a, &b).into_iter().map(|c| Element::new(&[c], 1)).collect()
    }

    fn multiplier(&self, b: Vec<Element>, len: usize) -> Multiplier<'_, Self> {
        let Some(transforms) = self.multimodular(b.len()) else { return portable::multiplier(self, b, len) };
        let fixed = transforms.forward(&b, len);
        Box::new(move |a, wanted| {
            self.product_of_values(transforms, &[[&transforms.forward(a, len), &fixed]], len, wanted)
        })
    }
}

impl Field for GeneralField {
    fn inv(&self, a: &Element) -> Element {
        assert!(!self.is_zero(a), "only a unit has an inverse");
        if self.is_one(a) { self.one() } else { self.operations.inv(a) }
    }

    fn euclid_step(&self, target: &mut [Element], weights: &[Element; 3], source: &[Element]) {
        self.operations.euclid_step(target, weights, source);
    }

    fn half_gcd_len(&self) -> Option<usize> {
        (self.spec.characteristic.bits() > 64).then(|| 2 * self.fast_product_len())
    }

    fn matrix_product(&self, rows: Pairs<Element>, columns: Pairs<Element>) -> Vec<Vec<Element>> {
        let (m, n, entries) = (longest(rows), longest(columns), [rows, columns].concat().concat());
        // Each transform serves several products, so they pay from half the usual length.
        let transforms =
            self.multimodular(2 * m.min(n)).filter(|_| entries.iter().all(|entry| !entry.is_empty()));
        let Some(transforms) = transforms else { return portable::matrix_product(self, rows, columns) };
        let (len, work) = (m + n - 1, 200 * (m + n) * self.words);
        let values = parallel::map(entries.len(), work, |index| transforms.forward(entries[index], len));
        parallel::map(rows.len() * columns.len(), work, |index| {
            let (row, column) =
                (&values[2 * (index % rows.len())..], &values[2 * (rows.len() + index / rows.len())..]);
            self.product_of_values(transforms, &[[&row[0], &column[0]], [&row[1], &column[1]]], len, 0..len)
        })
    }
}

impl FiniteField for GeneralField {
    fn spec(&self) -> FiniteSpec {
        (*self.spec).clone()
    }

    fn degree(&self) -> usize {
        self.spec.degree()
    }

    fn uniform(&self, random: &mut Random) -> Element {
        let coordinate = |_| match self.word_characteristic() {
            Some(p) => random.below(p).into(),
            None => limbs::random_below(&self.spec.characteristic, random).into(),
        };
        self.element(&(0..self.degree()).map(coordinate).collect::<Vec<_>>())
    }

    fn coordinates(&self, a: &Element) -> Vec<Integer> {
        self.operations.coordinates(a)
    }

    fn element(&self, coordinates: &[Integer]) -> Element {
        self.operations.element(coordinates)
    }

    fn progression_sums(&self, values: &mut [Element], ratios: &[Element], sums: &mut [Element]) {
        self.operations.progression_sums(values, ratios, sums);
    }
}
