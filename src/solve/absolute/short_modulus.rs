//! A generator with a short minimal polynomial, for the field of a factor's coefficients.
//!
//! The coefficients span a lattice. The numbers that map it into itself form an order, which is nearly always
//! close to the ring of integers, and takes no factoring of a discriminant to find. Its elements with the
//! smallest multiplication matrices have the smallest conjugates.

use crate::arith::lattice::{hermite_basis, reduce_basis};
use crate::arith::linear::{combination, eliminate, transposed};
use crate::arith::{BigInt, BigRational, Integer};

use crate::arith::field::{Integers, NumberSpec, Rationals, Ring, WordPrime, prime_factors};
use crate::modular::{Number, NumberField};
use crate::poly::sparse::Poly;
use crate::poly::univariate::is_separable;

/// Past this degree, or this many bits in the modulus, the search would cost more than the factoring.
const MOST_DEGREE: usize = 12;
const MOST_BITS: u64 = 2000;

/// So many coefficients for each dimension nearly always span the lattice of all.
const COEFFICIENTS: usize = 4;

/// Integers up to this length are factored within milliseconds.
const FACTORED_BITS: u64 = 64;

type Vector = Vec<BigRational>;

/// The same field and polynomial in another generator, if one has a shorter modulus.
pub(super) fn in_better_generator(field: NumberField, f: Poly<Number>) -> (NumberField, Poly<Number>) {
    let length = |modulus: &[Integer]| {
        (
            modulus.iter().map(Integer::bits).sum::<u64>() + 4 * modulus[modulus.len() - 1].bits(),
            Integer::height(modulus),
        )
    };
    let (degree, height) = (field.spec.degree(), Integer::height(&field.spec.modulus));
    if degree > MOST_DEGREE || !(2..=MOST_BITS).contains(&height) {
        return (field, f);
    }
    let order = Frame::of_lattice(&field, f.coefficients()).multipliers().reduced();
    let integers = |vector: &Vector| Vec::from_iter(vector.iter().map(|c| Integer::from(c.to_integer())));
    let tables: Vec<_> = order.tables(&order.basis).iter().map(integers).collect();
    let trace = |table: &Vec<Integer>| {
        table.iter().step_by(degree + 1).fold(Integer::ZERO, |sum, c| Integers.add(&sum, c))
    };
    let traces: Vec<_> = tables.iter().map(trace).collect();
    let sums = (0..degree).flat_map(|i| (0..=i).flat_map(move |j| [(i, j, 1), (i, j, -1)]));
    let weights = sums.map(|(i, j, sign)| {
        (0..degree)
            .map(|k| Rationals.small(if k == i { 1 } else { sign * i64::from(k == j) }))
            .collect::<Vector>()
    });
    let one = integers(&order.coordinates(&field.one()));
    let candidates = weights.filter_map(|weights| {
        Some((
            minimal_polynomial(&one, &combination(&Integers, &integers(&weights), &tables), &traces)?,
            weights,
        ))
    });
    let Some((modulus, weights)) = candidates
        .chain([(field.spec.modulus.to_vec(), order.coordinates(&field.generator()))])
        .min_by_key(|(modulus, _)| length(modulus))
        .map(|(modulus, weights)| divided(modulus, weights))
        .filter(|(modulus, _)| length(modulus) < length(&field.spec.modulus))
    else {
        return (field, f);
    };
    let powers = Frame::new(&field, field.powers(&order.element(&weights), degree));
    let short = NumberField::new(&NumberSpec { modulus: modulus.into() });
    let f = f.map(&short, |c| short.of_fractions(&powers.coordinates(c)));
    (short, f)
}

/// A generator and its modulus, after division by the integers that leave it integral.
fn divided(mut modulus: Vec<Integer>, mut generator: Vector) -> (Vec<Integer>, Vector) {
    let lower = &modulus[..modulus.len() - 1];
    let common = lower.iter().fold(Integer::ZERO, |common, c| common.gcd(c));
    let primes = (common.bits() <= FACTORED_BITS)
        .then(|| prime_factors([common.big().magnitude().clone()].into_iter()));
    for prime in primes.flatten().into_iter().flatten().map(Integer::from) {
        let powers = Integers.powers(&prime, modulus.len());
        while let Some(smaller) =
            modulus.iter().zip(powers.iter().rev()).map(|(c, power)| Integers.divide(c, power)).collect()
        {
            modulus = smaller;
            for c in generator.iter_mut() {
                *c /= prime.big();
            }
        }
    }
    (modulus, generator)
}

/// Of the element of an order that multiplies by this matrix, if a prime shows that it generates the field.
/// Newton's identities give it from the traces of its powers. `traces` are those of the basis.
fn minimal_polynomial(one: &[Integer], matrix: &[Integer], traces: &[Integer]) -> Option<Vec<Integer>> {
    let (rows, mut power): (Vec<_>, _) = (matrix.chunks(one.len()).collect(), one.to_vec());
    let (mut sums, mut descending) = (Vec::new(), vec![Integer::ONE]);
    for k in 1..=one.len() as i64 {
        power = combination(&Integers, &power, &rows);
        sums.push(Integers.dot(&power, traces));
        descending.push(Integers.dot_reversed(&descending, &sums).over(&Integers.small(-k)));
    }
    descending.reverse();
    let field = WordPrime::new((1 << 50) - 27);
    is_separable(&field, &descending.iter().map(|c| field.integer(c)).collect::<Vec<_>>())
        .then_some(descending)
}

/// A basis of the lattice that rational vectors of full rank span.
fn span(vectors: &[Vector]) -> Vec<Vector> {
    let common =
        vectors.iter().flatten().fold(Integer::ONE, |common, c| common.lcm(&c.denom().clone().into()));
    let scale = Rationals.integer(&common);
    let basis = hermite_basis(
        vectors
            .iter()
            .map(|vector| vector.iter().map(|c| Rationals.mul(c, &scale).to_integer().into()).collect()),
    );
    basis
        .into_iter()
        .map(|row| row.into_iter().map(|c| Rationals.mul(&Rationals.integer(&c), &scale.recip())).collect())
        .collect()
}

/// A basis of the field over Q.
struct Frame<'a> {
    field: &'a NumberField,
    basis: Vec<Number>,
    /// The coordinates here of each power of the generator.
    inverse: Vec<Vector>,
}

impl<'a> Frame<'a> {
    fn new(field: &'a NumberField, basis: Vec<Number>) -> Self {
        let inverse = eliminate(
            &Rationals,
            basis.iter().map(|element| field.fractions(element)).collect(),
            basis.len(),
        );
        Self { field, basis, inverse: inverse.expect("a basis is independent") }
    }

    fn coordinates(&self, element: &Number) -> Vector {
        combination(&Rationals, &self.field.fractions(element), &self.inverse)
    }

    fn element(&self, coordinates: &[BigRational]) -> Number {
        let weights: Vec<_> =
            coordinates.iter().map(|c| self.field.of_fractions(std::slice::from_ref(c))).collect();
        self.field.dot(&weights, &self.basis)
    }

    fn with_rows(&self, rows: &[Vector]) -> Self {
        Self::new(self.field, rows.iter().map(|row| self.element(row)).collect())
    }

    /// For each element, the matrix of multiplying by it, row by row.
    fn tables(&self, elements: &[Number]) -> Vec<Vector> {
        let table = |element| {
            self.basis.iter().flat_map(|other| self.coordinates(&self.field.mul(element, other))).collect()
        };
        elements.iter().map(table).collect()
    }

    /// Of the coefficients, the first of which is 1, and as many of their multiples by the generator's powers as
    /// it takes to fill the field. Coordinates are short in a basis from among them.
    fn of_lattice(field: &'a NumberField, coefficients: &[Number]) -> Self {
        let degree = field.spec.degree();
        let mut spanning: Vec<_> = coefficients.iter().take(COEFFICIENTS * degree).cloned().collect();
        let (mut basis, mut next) = (Vec::<Number>::new(), 0);
        while basis.len() < degree {
            if next == spanning.len() {
                spanning.extend(basis.iter().map(|element| field.mul(element, &field.generator())));
            }
            basis.push(spanning[next].clone());
            let columns: Vec<_> = basis.iter().map(|element| field.fractions(element)).collect();
            if eliminate(&Rationals, transposed(&columns), basis.len()).is_none() {
                basis.pop();
            }
            next += 1;
        }
        let frame = Self::new(field, basis);
        frame.with_rows(&span(&spanning.iter().map(|element| frame.coordinates(element)).collect::<Vec<_>>()))
    }

    /// Of the elements whose matrices have integer entries: the lattice that is dual to those conditions.
    fn multipliers(&self) -> Self {
        let (tables, degree) = (self.tables(&self.basis), self.basis.len());
        let conditions = span(&transposed(&tables));
        self.with_rows(
            &eliminate(&Rationals, transposed(&conditions), degree).expect("a basis is independent"),
        )
    }

    /// Of the same order. A better basis measures the matrices better, so the reduction is repeated.
    fn reduced(mut self) -> Self {
        let mut last = None;
        loop {
            let tables = self.tables(&self.basis);
            let gram: Vec<Vec<BigInt>> = tables
                .iter()
                .map(|a| tables.iter().map(|b| Rationals.dot(a, b).to_integer()).collect())
                .collect();
            let size: BigInt = (0..gram.len()).map(|index| &gram[index][index]).sum();
            if last.replace(size.clone()).is_some_and(|last| 8 * size > 7 * last) {
                return self;
            }
            self = self.with_rows(
                &reduce_basis(&gram)
                    .into_iter()
                    .map(|row| row.into_iter().map(Into::into).collect())
                    .collect::<Vec<_>>(),
            );
        }
    }
}
