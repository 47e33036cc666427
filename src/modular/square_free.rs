//! Square-free decomposition in one variable over Z.

use super::search::{OneUnknown, Outcome, Search};
use super::{ResidueField, Residues};
use crate::arith::Integer;
use crate::base::{Attempt, Random, Result, require};
use crate::field::{Integers, Ring, WordPrime, random_prime};
use crate::model::Polynomial;
use crate::sparse::Poly;
use crate::univariate::{Powers, pow, product, square_free};

/// A short prime is quicker to find and to work with, and shows most square-free input to be so.
const FIRST_BITS: u32 = 20;
const LATER_BITS: u32 = 50;

/// Primitive, square-free, pairwise coprime polynomials with their multiplicities in a primitive `f` whose
/// constant term is not zero.
pub(super) fn square_free_parts(f: &[Integer], random: &mut Random) -> Result<Powers<Integers>> {
    let field = random_prime(FIRST_BITS, random);
    let image: Vec<u64> = f.iter().map(|c| field.integer(c)).collect();
    if image[f.len() - 1] != 0 && matches!(square_free(&field, &image)[..], [(_, 1)]) {
        return Ok(vec![(f.to_vec(), 1)]);
    }
    let mut parts = Powers::<Integers>::new();
    let unknown = &mut OneUnknown {
        random,
        field: &|_, random| Ok(ResidueField::random_prime(LATER_BITS.into(), random)),
        image: &mut |field, f, _| joined_parts(&field.word_prime(), f),
        accept: &mut |guess, _| {
            parts = guess.numerator.coefficients_in(1).into_iter().map(part).collect();
            let powers: Vec<_> =
                parts.iter().map(|(part, times)| pow(&Integers, part, *times as u64)).collect();
            Ok(product(&Integers, &powers) == f)
        },
    };
    let search = Search { inputs: f, most_fields: usize::MAX, confirmations: 1, ..Search::new(&Integers) };
    while search.run(unknown)? != Outcome::Solved {}
    Ok(parts)
}

/// The parts as one unknown. They lie end to end in its first variable, and the exponent of the second is
/// the multiplicity. So the degree is that of the radical, which an unlucky prime lowers.
fn joined_parts(field: &WordPrime, f: Residues) -> Attempt<Polynomial> {
    let (f, mut terms, mut start) = (f.in_field(field), Vec::new(), 0);
    let lead = f[f.len() - 1];
    require(lead != 0 && f[0] != 0)?;
    for (part, times) in square_free(field, &f) {
        let term = |(c, power)| (vec![power, times as u64], field.mul(c, &lead).into());
        terms.extend(part.iter().zip(start..).map(term));
        start += part.len() as u64 - 1;
    }
    Ok(Poly::from_terms(&Integers, 2, terms).into())
}

fn part((times, mut shifted): (u64, Poly<Integer>)) -> (Vec<Integer>, usize) {
    shifted.strip_monomial();
    (shifted.primitive().to_dense(&Integers, 0), times as usize)
}
