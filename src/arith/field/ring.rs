//! The three traits that all generic code is written against, and their default methods.

use std::borrow::Cow;
use std::fmt::Debug;
use std::hash::Hash;
use std::ops::Range;

use super::FiniteSpec;
use crate::arith::{BigUint, Integer, ToPrimitive};
use crate::base::{Random, Sequence};

/// Multiplies a non-empty dense polynomial by a fixed one, and gives a range of the coefficients.
pub(crate) type Multiplier<'a, R> =
    Box<dyn Fn(&[<R as Ring>::Elem], Range<usize>) -> Vec<<R as Ring>::Elem> + Sync + 'a>;

/// Rows or columns of a matrix, each of two dense polynomials.
pub(crate) type Pairs<'a, E> = &'a [[&'a [E]; 2]];

/// A commutative ring without zero divisors. The ring holds the modulus; elements are plain data in a
/// canonical form, so `==` is equality in the ring.
pub(crate) trait Ring: Clone + Send + Sync + 'static {
    type Elem: Clone + Eq + Hash + Debug + Send + Sync + 'static;
    /// A sum of products whose reduction is delayed.
    type Sum: Clone;
    /// A branch on this is not compiled for the rings that do not take it.
    const IS_FINITE: bool;
    /// Whether [`Self::convolve`] takes nearly linear time.
    const HAS_FAST_CONVOLUTION: bool = Self::IS_FINITE;

    fn zero(&self) -> Self::Elem;
    fn is_zero(&self, a: &Self::Elem) -> bool;
    /// The image of an integer.
    fn integer(&self, n: &Integer) -> Self::Elem;
    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    /// `a / b` if it lies in the ring. `b` is not zero.
    fn divide(&self, a: &Self::Elem, b: &Self::Elem) -> Option<Self::Elem>;
    fn characteristic(&self) -> BigUint;

    fn empty_sum(&self) -> Self::Sum;
    fn add_product(&self, sum: &mut Self::Sum, a: &Self::Elem, b: &Self::Elem);
    fn finish(&self, sum: Self::Sum) -> Self::Elem;

    fn small(&self, n: i64) -> Self::Elem {
        self.integer(&Integer::from(n))
    }

    fn one(&self) -> Self::Elem {
        self.small(1)
    }

    fn is_one(&self, a: &Self::Elem) -> bool {
        *a == self.one()
    }

    fn neg(&self, a: &Self::Elem) -> Self::Elem {
        self.sub(&self.zero(), a)
    }

    /// The length of an element in words, where that is not bounded by the ring.
    fn length(&self, _: &Self::Elem) -> usize {
        1
    }

    /// The memory that an element takes.
    fn bytes(&self, _: &Self::Elem) -> usize {
        size_of::<Self::Elem>()
    }

    /// A bound on the logarithm of the elements' absolute values, to the base 2. Zero in a finite field.
    fn magnitude(&self, _: &[Self::Elem]) -> f64 {
        0.0
    }

    /// An integer of one word whose image is `a`, if the ring can name one at once.
    fn as_word(&self, _: &Self::Elem) -> Option<i64> {
        None
    }

    /// Integers whose images are the elements, if every element of the ring is such an image.
    fn as_integers<'a>(&self, _: &'a [Self::Elem]) -> Option<Cow<'a, [Integer]>> {
        None
    }

    /// The images of integers.
    fn elements(&self, integers: Vec<Integer>) -> Vec<Self::Elem> {
        integers.iter().map(|n| self.integer(n)).collect()
    }

    /// False only if the products of the two pairs differ.
    fn may_have_equal_products(&self, [a, b]: [&Self::Elem; 2], [c, d]: [&Self::Elem; 2]) -> bool {
        self.mul(a, b) == self.mul(c, d)
    }

    /// `1 / a` if `a` is a unit.
    fn unit_inverse(&self, a: &Self::Elem) -> Option<Self::Elem> {
        if self.is_zero(a) { None } else { self.divide(&self.one(), a) }
    }

    /// The characteristic, if it is positive and fits a word.
    fn word_characteristic(&self) -> Option<u64> {
        if Self::IS_FINITE { self.characteristic().to_u64() } else { None }
    }

    fn pow(&self, base: &Self::Elem, exponent: u64) -> Self::Elem {
        if exponent == 0 {
            return self.one();
        }
        (0..exponent.ilog2()).rev().fold(base.clone(), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 { self.mul(&square, base) } else { square }
        })
    }

    fn pow_big(&self, base: &Self::Elem, exponent: &BigUint) -> Self::Elem {
        (0..exponent.bits()).rev().fold(self.one(), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent.bit(bit) { self.mul(&square, base) } else { square }
        })
    }

    /// `1, base, ..., base^(count - 1)`.
    fn powers(&self, base: &Self::Elem, count: usize) -> Vec<Self::Elem> {
        std::iter::successors(Some(self.one()), |power| Some(self.mul(power, base))).take(count).collect()
    }

    /// `a` minus a sum.
    #[inline(always)]
    fn minus_sum(&self, a: &Self::Elem, sum: Self::Sum) -> Self::Elem {
        self.sub(a, &self.finish(sum))
    }

    /// The sum of the products of the pairs.
    #[inline]
    fn inner_product<'a>(&self, pairs: impl Iterator<Item = (&'a Self::Elem, &'a Self::Elem)>) -> Self::Elem {
        let mut sum = self.empty_sum();
        for (a, b) in pairs {
            self.add_product(&mut sum, a, b);
        }
        self.finish(sum)
    }

    /// The sum of `a[i] * b[i]` over the shorter slice.
    fn dot(&self, a: &[Self::Elem], b: &[Self::Elem]) -> Self::Elem {
        self.inner_product(a.iter().zip(b))
    }

    /// The sum of `a[i] * b[len - 1 - i]`, for slices of one length: a coefficient of a product.
    fn dot_reversed(&self, a: &[Self::Elem], b: &[Self::Elem]) -> Self::Elem {
        self.inner_product(a.iter().zip(b.iter().rev()))
    }

    /// Adds `scalar * factors[i]` to `sums[places[i]]`.
    #[inline]
    fn scatter_products(
        &self,
        sums: &mut [Self::Sum],
        places: &[usize],
        factors: &[Self::Elem],
        scalar: &Self::Elem,
    ) {
        // A local copy is known not to change as the sums are written.
        let scalar = scalar.clone();
        for (&place, factor) in places.iter().zip(factors) {
            self.add_product(&mut sums[place], factor, &scalar);
        }
    }

    /// One coefficient of the product of two non-empty dense polynomials.
    #[inline(always)]
    fn product_coefficient(&self, a: &[Self::Elem], b: &[Self::Elem], power: usize) -> Self::Elem {
        let (low, high) = (power.saturating_sub(b.len() - 1), power.min(a.len() - 1));
        if low > high {
            return self.zero();
        }
        self.dot_reversed(&a[low..=high], &b[power - high..=power - low])
    }

    /// `target[i] += source[i]` over the shorter slice.
    #[inline]
    fn add_each(&self, target: &mut [Self::Elem], source: &[Self::Elem]) {
        for (target, source) in target.iter_mut().zip(source) {
            *target = self.add(target, source);
        }
    }

    /// `target[i] += scalar * source[i]` over the shorter slice.
    fn add_multiple(&self, target: &mut [Self::Elem], scalar: &Self::Elem, source: &[Self::Elem]) {
        portable::add_multiple(self, target, scalar, source);
    }

    /// `target[i] *= source[i]` over the shorter slice.
    fn mul_each(&self, target: &mut [Self::Elem], source: &[Self::Elem]) {
        portable::mul_each(self, target, source);
    }

    /// `target[i] += a[i] * b[i]` over the shortest slice.
    fn add_products(&self, target: &mut [Self::Elem], a: &[Self::Elem], b: &[Self::Elem]) {
        portable::add_products(self, target, a, b);
    }

    /// `target[j]` becomes the sum of `scalars[i] * matrix[i * target.len() + j]`. The matrix has at least
    /// one row for each scalar.
    fn combine_rows(&self, target: &mut [Self::Elem], scalars: &[Self::Elem], matrix: &[Self::Elem]) {
        portable::combine_rows(self, target, scalars, matrix);
    }

    /// `target[j]` becomes the sum of `a[i][j] * b[last - i][j]`, where `a` and `b` hold equally many
    /// rows of `target.len()` entries: one coefficient of many products at once.
    fn sum_row_products(&self, target: &mut [Self::Elem], a: &[Self::Elem], b: &[Self::Elem]) {
        portable::sum_row_products(self, target, a, b);
    }

    /// The length from which `convolve` costs less than the schoolbook product. The more a product of two
    /// elements costs beside their share of a transform, the shorter it is.
    fn fast_product_len(&self) -> usize {
        usize::MAX
    }

    /// The product of two non-empty dense polynomials, with `a.len() + b.len() - 1` coefficients.
    fn convolve(&self, a: &[Self::Elem], b: &[Self::Elem]) -> Vec<Self::Elem>;

    /// Prepares for many products with `b`. Each has `len` coefficients, and no operand has more. Either
    /// they hold the whole product, or `len` is a power of two and the product is taken modulo `x^len - 1`.
    fn multiplier(&self, b: Vec<Self::Elem>, len: usize) -> Multiplier<'_, Self> {
        portable::multiplier(self, b, len)
    }
}

/// Q or a finite field.
pub(crate) trait Field: Ring {
    /// `1 / a`, for a non-zero `a`.
    fn inv(&self, a: &Self::Elem) -> Self::Elem;

    /// Inverts every element, none of them zero, with one inversion.
    fn invert_all(&self, elements: &mut [Self::Elem]) {
        portable::invert_all(self, elements);
    }

    /// `target[i]` becomes the dot product of the weights with `target[i]`, `source[i]` and `source[i + 1]`. That is
    /// a step of Euclid's algorithm with a linear quotient. `source` is one longer than `target`.
    fn euclid_step(&self, target: &mut [Self::Elem], weights: &[Self::Elem; 3], source: &[Self::Elem]) {
        portable::euclid_step(self, target, weights, source);
    }

    /// If [`Self::matrix_product`] transforms each entry only once, the length from which it beats [`Self::euclid_step`].
    fn half_gcd_len(&self) -> Option<usize> {
        None
    }

    /// The entries of a product of matrices of polynomials, column by column. They are not trimmed.
    fn matrix_product(&self, rows: Pairs<Self::Elem>, columns: Pairs<Self::Elem>) -> Vec<Vec<Self::Elem>> {
        portable::matrix_product(self, rows, columns)
    }
}

/// GF(p^k).
pub(crate) trait FiniteField: Field {
    fn spec(&self) -> FiniteSpec;
    /// The `k` of GF(p^k).
    fn degree(&self) -> usize;
    fn uniform(&self, random: &mut Random) -> Self::Elem;
    /// The `k` coefficients of `a` as a polynomial in the generator, lowest first, each in `0..p`.
    fn coordinates(&self, a: &Self::Elem) -> Vec<Integer>;
    /// The first of those coordinates, which in a prime field is the only one.
    fn first_coordinate(&self, a: &Self::Elem) -> Integer {
        self.coordinates(a).swap_remove(0)
    }

    /// The element with at most `k` given coordinates, which need not be reduced modulo `p`.
    fn element(&self, coordinates: &[Integer]) -> Self::Elem;

    fn order(&self) -> BigUint {
        self.characteristic().pow(self.degree() as u32)
    }

    /// A uniform element, or the next in order.
    fn random(&self, random: &mut Random) -> Self::Elem {
        match random.turn(Sequence::Elements) {
            Some(turn) => self.element(&self.spec().enumerated(turn.into())),
            None => self.uniform(random),
        }
    }

    fn random_nonzero(&self, random: &mut Random) -> Self::Elem {
        loop {
            let element = self.random(random);
            if !self.is_zero(&element) {
                return element;
            }
        }
    }

    /// The one `b` with `b^p = a`.
    fn pth_root(&self, a: &Self::Elem) -> Self::Elem {
        if self.degree() == 1 { a.clone() } else { self.pow_big(a, &(self.order() / self.characteristic())) }
    }

    /// Evaluates terms along a geometric progression: `sums[k]` becomes the sum of
    /// `values[i] * ratios[i]^k`, and each value is left multiplied by `ratios[i]^sums.len()`.
    fn progression_sums(&self, values: &mut [Self::Elem], ratios: &[Self::Elem], sums: &mut [Self::Elem]) {
        portable::progression_sums(self, values, ratios, sums);
    }

    /// Eliminates many matrices without exchanging rows. `entries[i][j]` is entry `i`, row by row, of matrix
    /// `j`. `products[j]` becomes its determinant, or zero if a pivot vanished.
    fn pivot_products(&self, entries: &[&[Self::Elem]], products: &mut [Self::Elem]) {
        portable::pivot_products(self, entries, products);
    }
}

/// The default methods with these names, for a type that has a faster way only for some operands.
pub(super) mod portable {
    use super::{Field, Multiplier, Pairs, Ring};
    use crate::base::deadline;

    #[inline]
    pub fn add_multiple<R: Ring>(ring: &R, target: &mut [R::Elem], scalar: &R::Elem, source: &[R::Elem]) {
        for (target, source) in target.iter_mut().zip(source) {
            *target = ring.add(target, &ring.mul(scalar, source));
        }
    }

    #[inline]
    pub fn mul_each<R: Ring>(ring: &R, target: &mut [R::Elem], source: &[R::Elem]) {
        for (target, source) in target.iter_mut().zip(source) {
            *target = ring.mul(target, source);
        }
    }

    #[inline]
    pub fn add_products<R: Ring>(ring: &R, target: &mut [R::Elem], a: &[R::Elem], b: &[R::Elem]) {
        for ((target, a), b) in target.iter_mut().zip(a).zip(b) {
            *target = ring.add(target, &ring.mul(a, b));
        }
    }

    pub fn combine_rows<R: Ring>(ring: &R, target: &mut [R::Elem], scalars: &[R::Elem], matrix: &[R::Elem]) {
        let width = target.len();
        for (column, target) in target.iter_mut().enumerate() {
            let pair = |(row, scalar)| (scalar, &matrix[row * width + column]);
            *target = ring.inner_product(scalars.iter().enumerate().map(pair));
        }
    }

    pub fn sum_row_products<R: Ring>(ring: &R, target: &mut [R::Elem], a: &[R::Elem], b: &[R::Elem]) {
        let width = target.len();
        let rows = a.len().checked_div(width).unwrap_or(0);
        for (column, target) in target.iter_mut().enumerate() {
            let pair = |row: usize| (&a[row * width + column], &b[(rows - 1 - row) * width + column]);
            *target = ring.inner_product((0..rows).map(pair));
        }
    }

    pub fn progression_sums<E>(ring: &impl Ring<Elem = E>, values: &mut [E], ratios: &[E], sums: &mut [E]) {
        for sum in sums {
            *sum = ring.zero();
            for (value, ratio) in values.iter_mut().zip(ratios) {
                *sum = ring.add(sum, value);
                *value = ring.mul(value, ratio);
            }
        }
    }

    pub fn invert_all<F: Field>(field: &F, elements: &mut [F::Elem]) {
        let mut product = field.one();
        let mut before = Vec::with_capacity(elements.len());
        for element in elements.iter() {
            let next = field.mul(&product, element);
            before.push(std::mem::replace(&mut product, next));
        }
        let mut inverse = field.inv(&product);
        for (element, before) in elements.iter_mut().zip(before).rev() {
            let next = field.mul(&inverse, element);
            *element = field.mul(&inverse, &before);
            inverse = next;
        }
    }

    pub fn euclid_step<R: Ring>(
        ring: &R,
        target: &mut [R::Elem],
        [u, v, w]: &[R::Elem; 3],
        source: &[R::Elem],
    ) {
        for (target, pair) in target.iter_mut().zip(source.windows(2)) {
            let mut sum = ring.empty_sum();
            ring.add_product(&mut sum, u, target);
            ring.add_product(&mut sum, v, &pair[0]);
            ring.add_product(&mut sum, w, &pair[1]);
            *target = ring.finish(sum);
        }
    }

    pub fn matrix_product<R: Ring>(
        ring: &R,
        rows: Pairs<R::Elem>,
        columns: Pairs<R::Elem>,
    ) -> Vec<Vec<R::Elem>> {
        let entry = |row: &[&[R::Elem]; 2], column: &[&[R::Elem]; 2]| {
            let product = |i: usize| match row[i].is_empty() || column[i].is_empty() {
                true => Vec::new(),
                false => ring.convolve(row[i], column[i]),
            };
            let (first, second) = (product(0), product(1));
            let (mut long, short) =
                if first.len() < second.len() { (second, first) } else { (first, second) };
            ring.add_each(&mut long, &short);
            long
        };
        columns.iter().flat_map(|column| rows.iter().map(move |row| entry(row, column))).collect()
    }

    pub fn multiplier<R: Ring>(ring: &R, b: Vec<R::Elem>, len: usize) -> Multiplier<'_, R> {
        Box::new(move |a, wanted| {
            let mut product = ring.convolve(a, &b);
            let wrapped = product.split_off(len.min(product.len()));
            product.resize(len, ring.zero());
            ring.add_each(&mut product, &wrapped);
            product.drain(wanted).collect()
        })
    }

    /// An LU decomposition entry by entry, so that each entry is one sum of products.
    pub fn pivot_products<F: Field>(field: &F, entries: &[&[F::Elem]], products: &mut [F::Elem]) {
        const LANES: usize = 64;
        let size = entries.len().isqrt();
        for (block, products) in products.chunks_mut(LANES).enumerate() {
            let width = products.len();
            // The entries so far of each row of L, and in reverse those of each column of U.
            let (mut lower, mut upper) = (vec![Vec::new(); size], vec![Vec::new(); size]);
            products.fill(field.one());
            for step in 0..size {
                deadline::check();
                let reduced = |lower: &[F::Elem], upper: &[F::Elem], entry: &[F::Elem]| {
                    let mut sums = vec![field.zero(); width];
                    field.sum_row_products(&mut sums, lower, upper);
                    let entry = &entry[block * LANES..];
                    for (sum, a) in sums.iter_mut().zip(entry) {
                        *sum = field.sub(a, sum);
                    }
                    sums
                };
                let mut inverses = reduced(&lower[step], &upper[step], entries[step * size + step]);
                field.mul_each(products, &inverses);
                let vanished = inverses.iter_mut().filter(|pivot| field.is_zero(pivot));
                for pivot in vanished {
                    *pivot = field.one();
                }
                field.invert_all(&mut inverses);
                for other in step + 1..size {
                    let mut below = reduced(&lower[other], &upper[step], entries[other * size + step]);
                    field.mul_each(&mut below, &inverses);
                    lower[other].extend(below);
                    let right = reduced(&lower[step], &upper[other], entries[step * size + other]);
                    upper[other].splice(..0, right);
                }
            }
        }
    }
}
