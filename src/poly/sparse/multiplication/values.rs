//! Products that are dense up to their total degree, from their values on a simplex modulo primes.

use crate::arith::Integer;
use crate::arith::field::{ChineseRemainders, Ring, WordPrime, fourier_primes, residues};
use crate::base::parallel;
use crate::poly::sparse::Poly;
use crate::poly::sparse::simplex::Simplex;

/// The product of non-zero polynomials in the `used` variables. Their coefficients are the images of `integers`, and the
/// `primes` determine the product over Z.
pub(super) fn by_values<R: Ring>(
    ring: &R,
    factors: [&Poly<R::Elem>; 2],
    integers: [&[Integer]; 2],
    used: Vec<usize>,
    primes: usize,
) -> Poly<R::Elem> {
    let (degree, primes) =
        ((factors[0].total_degree() + factors[1].total_degree()) as usize, fourier_primes(primes));
    let simplex = Simplex::new(used, degree);
    let (places, residues) =
        (factors.map(|factor| simplex.places(factor)), integers.map(|own| residues(&primes, own)));
    let (support, all) = simplex.monomials(factors[0].variables(), degree);
    let image = |(index, field): (usize, &WordPrime)| {
        let transforms = simplex.modulo(field);
        let [mut values, others] =
            [0, 1].map(|factor| transforms.evaluate(&places[factor], &residues[factor][index]));
        field.mul_each(&mut values, &others);
        transforms.interpolate(&all, values).expect("the simplex has the product's degree")
    };
    let images = parallel::map(primes.len(), 100 * primes.len() * support.len(), |index| {
        image((index, &primes[index]))
    });
    let numbers = ChineseRemainders::new(&primes).numbers(&images);
    drop(images);
    support.filled(ring, ring.elements(numbers))
}
