//! Only the factors of few terms, by Algorithm 3 of Dutta, Sinhababu and Thierauf.
//!
//! The paper goes through all planes of a set, under its Assumption 1. Here one plane is enough once every
//! candidate divides and no repeated local factor is left, since unions of its factors are tried too.

use super::recursion::factor;
use super::worklist::{Factors, Step, exhaust};
use crate::base::{Attempt, Result};
use crate::factor::divide::multiplicity_in;
use crate::factor::split::{
    Candidate, ImageSource, KnownLocalFactor, Projection, coefficient_bound, find_factors,
};
use crate::model::Polynomial;
use crate::modular::context::Context;
use crate::modular::{CoefficientRing, FieldSize, MultimodularLoop, Outcome, ResidueField, Residues};
use crate::poly::sparse::Poly;

/// After this many planes, the polynomial is factored completely.
const ATTEMPTS: usize = 6;

/// So it is past this total degree, or past this many values of terms on one plane.
const MOST_DEGREE: u64 = 150;
const PLANE_WORK: u64 = 50_000_000;

/// The bits of the coordinates of a drawn line, in characteristic 0.
const LINE_BITS: u32 = 16;

/// The bits of the first extension of a finite field, and what each attempt adds.
const FIELD_BITS: [u64; 2] = [20, 6];

/// Whether the images of `f` on planes are small enough for [`sparse_factors`] to use them.
pub(super) fn fits_plane<C: Clone>(f: &Poly<C>) -> bool {
    let (degree, variables) = (f.total_degree(), f.occurring_variables());
    variables > 1 && degree <= MOST_DEGREE && (degree + 1).pow(2) * f.len() as u64 <= PLANE_WORK
}

/// Irreducible factors of a non-zero polynomial: all those with at most that many terms, and maybe others.
pub(super) fn sparse_factors<R: CoefficientRing>(
    ring: &R,
    f: Poly<R::Elem>,
    most_terms: usize,
    context: &mut Context,
) -> Result<Factors<R::Elem>> {
    debug_assert!(!f.is_zero());
    exhaust(ring, f, &mut |f, _| {
        let (degree, mut found) = (f.total_degree(), Vec::new());
        let fits = fits_plane(&f);
        let mut earlier = None;
        for attempt in (0..ATTEMPTS).filter(|_| fits) {
            let left = on_one_plane(ring, &f, (most_terms, attempt), &mut found, context)?;
            if left == (Outcome::Solved, Some(0)) {
                let count = found.len();
                context.cite("DST Algorithm 3", |_| {
                    format!(
                        "{} terms, degree {degree} on a plane: {count} factors by sparse interpolation",
                        f.len()
                    )
                });
                return Ok(Step::factored(found));
            }
            context.stats.retries += 1;
            // What two planes leave alike is a repeated factor with many terms.
            if left.1 > Some(0) && std::mem::replace(&mut earlier, left.1) == left.1 {
                break;
            }
        }
        factor(ring, f, context).map(Step::factored)
    })
}

/// Adds to `found`, and returns the search's outcome and the degree of the repeated local factors that are left.
fn on_one_plane<R: CoefficientRing>(
    ring: &R,
    f: &Poly<R::Elem>,
    (most_terms, attempt): (usize, usize),
    found: &mut Factors<R::Elem>,
    context: &mut Context,
) -> Result<(Outcome, Option<usize>)> {
    let line = (!R::IS_FINITE)
        .then(|| [(); 2].map(|()| context.points.next_integers(f.variables(), attempt, LINE_BITS)));
    let (expanded, degrees, degree) =
        (&Polynomial::from(ring.export(f).numerator), &f.degrees(), f.total_degree() as usize);
    let projection = Projection { f: expanded, degree, degrees, most_terms, line: line.as_ref(), attempt };
    let mut source = Sparse { ring, f, projection, found, repeated: None };
    let mut outcome = find_factors(&MultimodularLoop::new(ring), &mut source, None, context)?;
    if !R::IS_FINITE
        && let Some(line) =
            line.as_ref().filter(|_| outcome != Outcome::Solved && source.repeated.take().is_some())
    {
        let [origin, direction] =
            line.each_ref().map(|point| Vec::from_iter(point.iter().map(|&c| ring.integer(&c.into()))));
        let image = f.on_line(ring, &origin, &direction);
        let local_factors =
            KnownLocalFactor::all(ring, ring.factor_dense(&image, degree, context.points.random())?);
        let bits =
            (coefficient_bound(&expanded.numerator) + 64 * degree as u64) * ring.field().height_factor();
        let search = MultimodularLoop {
            most_fields: (bits / 16) as usize,
            patience: 1,
            ..MultimodularLoop::new(ring)
        };
        outcome = find_factors(&search, &mut source, Some(local_factors), context)?;
    }
    Ok((outcome, source.repeated))
}

struct Sparse<'a, R: CoefficientRing> {
    ring: &'a R,
    f: &'a Poly<R::Elem>,
    projection: Projection<'a>,
    found: &'a mut Factors<R::Elem>,
    /// The degree of the repeated local factors that no factor accounts for, once there is an image.
    repeated: Option<usize>,
}

impl<R: CoefficientRing> ImageSource for Sparse<'_, R> {
    fn residue_field(&mut self, context: &mut Context) -> Result<ResidueField> {
        let extension_bits = FIELD_BITS[0] + FIELD_BITS[1] * self.projection.attempt as u64;
        let size = FieldSize { extension_bits, ..FieldSize::prime(context.prime_bits, 0) };
        Ok(self.ring.residue_field(size, context.points.random()))
    }

    fn candidates(
        &mut self,
        field: &ResidueField,
        _: Residues,
        known: Option<&[KnownLocalFactor]>,
        context: &mut Context,
    ) -> Attempt<Vec<Candidate>> {
        let (candidates, repeated) = self.projection.candidates(field, known, context.points.random())?;
        self.repeated.get_or_insert(repeated);
        Ok(candidates)
    }

    /// Lines 18 to 24: divisibility, irreducibility and multiplicity.
    fn confirm(&mut self, guesses: &[(&Polynomial, &Candidate)], context: &mut Context) -> Result<Vec<bool>> {
        let confirm = |&(guess, candidate): &(&Polynomial, &Candidate)| {
            let (guess, power) = (self.ring.import(guess.clone())?.0, candidate.multiplicity as u64);
            if multiplicity_in(self.ring, self.f, &guess, power, factor, context)? < power {
                return Ok(false);
            }
            for (irreducible, _) in context.quietly(|context| factor(self.ring, guess, context))? {
                if !self.found.iter().any(|(known, _)| *known == irreducible) {
                    self.found.push((irreducible, power));
                }
            }
            for repeated in self.repeated.iter_mut().filter(|_| power > 1) {
                *repeated -= candidate.degree;
            }
            Ok(true)
        };
        guesses.iter().map(confirm).collect()
    }
}
