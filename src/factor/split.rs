//! Steps 4 to 6 of the recursion, in one finite field: split an image, combine, reconstruct.

use super::combine::leading_coefficient;
use super::prune::{Parts, Search};
use super::{Context, Factors};
use crate::base::{Random, Result};
use crate::field::FiniteField;
use crate::interpolate::{Isolation, Wanted, reconstruct};
use crate::lift::{Images, MainVariable, Piece, Reach, SmallSurvey, Survey, Surveyed, TermImages};
use crate::sparse::Poly;
use crate::univariate;

/// Isolation costs about the input's size times the square of the highest weighted degree. Past this, stages are faster.
const ISOLATION_WORK: usize = 20_000_000;

/// A polynomial to split: without monomial factor, primitive in the main variable, of degree above 1 in it.
pub(crate) struct Task<'a, C> {
    pub(super) f: &'a Poly<C>,
    pub(super) main: MainVariable,
    /// The irreducible factors of the chosen end, without the variables.
    pub(super) end_factors: &'a Factors<C>,
    pub(super) attempt: usize,
    /// Coordinates of the point come from at least about `2^point_bits` values.
    pub(super) point_bits: u32,
    /// Asks only for the factors within reach. Then `f` need not be primitive, and any degree will do.
    pub(super) reach: Option<Reach>,
}

/// What an image says about the polynomial that is left when the lifted factors are divided out.
pub(super) struct Remainder {
    /// The degree of the image's simple factors, if all repeated ones are lifted.
    simple_degree: Option<usize>,
    repeated_degree: usize,
}

/// The pieces of an image that belong to one factor.
pub(super) struct Class {
    pub(super) degree: usize,
    pub(super) multiplicity: usize,
    /// Indices into the factors of the image.
    pub(super) members: Vec<usize>,
}

/// A polynomial whose image at the base point is one class, monic. If its power divides the input, it is
/// irreducible: the image of a proper factor would be a smaller class.
pub(super) type Candidate<C> = (Poly<C>, Class);

/// All that one image gives.
pub(super) type Proposal<C> = (Vec<Candidate<C>>, Remainder);

/// Chooses which of the monic factors of an image to lift.
///
/// Those whose multiplicity the characteristic divides cannot be: they wait in the cofactor for another
/// variable. Failing any such, the largest simple one need not be: whatever contains it comes by division.
fn plan<F: FiniteField>(
    field: &F,
    factors: Vec<(Vec<F::Elem>, usize)>,
    whole: bool,
) -> (Vec<Piece<F::Elem>>, Remainder) {
    let liftable = |piece: &Piece<F::Elem>| !field.is_zero(&field.small(piece.multiplicity as i64));
    let piece = |((image, multiplicity), label)| Piece { image, multiplicity, members: vec![label] };
    let (mut pieces, waiting): (Vec<_>, Vec<_>) = factors.into_iter().zip(0..).map(piece).partition(liftable);
    let degree =
        |simple| pieces.iter().filter(|piece| (piece.multiplicity == 1) == simple).map(Piece::degree).sum();
    let remainder =
        Remainder { simple_degree: waiting.is_empty().then(|| degree(true)), repeated_degree: degree(false) };
    let largest =
        (0..pieces.len()).filter(|&i| pieces[i].multiplicity == 1).max_by_key(|&i| pieces[i].degree());
    if let Some(largest) = largest.filter(|_| whole && waiting.is_empty()) {
        pieces.remove(largest);
    }
    (pieces, remainder)
}

impl Remainder {
    /// Notes in `parts` what follows if every candidate was accepted. Its cofactor is irreducible if it is the
    /// class of the piece that was not lifted; a search within reach is complete if the point was surely good.
    pub(super) fn conclude<E, C: Clone>(
        &self,
        candidates: &[Candidate<E>],
        task: &Task<C>,
        parts: &mut Parts<C>,
    ) {
        let classes = || candidates.iter().map(|(_, class)| class);
        let degree = |simple| {
            classes()
                .filter(|class| (class.multiplicity == 1) == simple)
                .map(|class| class.degree)
                .sum::<usize>()
        };
        if parts.found.len() < candidates.len() {
            return;
        }
        let explained = degree(false) == self.repeated_degree;
        if task.reach.is_some() {
            let unliftable = self.simple_degree.is_none();
            parts.search = if explained && !unliftable {
                Search::Complete
            } else {
                Search::RepeatedPiecesLeft { unliftable }
            };
        } else {
            let left = parts.cofactor.as_ref().unwrap_or(task.f).degree(task.main.index) as usize;
            parts.irreducible = explained && left > 0 && self.simple_degree == Some(left + degree(true));
        }
    }
}

/// The factors of an image that a task needs.
pub(super) fn factor_image<F: FiniteField>(
    field: &F,
    image: &[F::Elem],
    most: Option<usize>,
    random: &mut Random,
) -> Vec<(Vec<F::Elem>, usize)> {
    match most {
        Some(degree) => univariate::small_factors(field, image, degree, random),
        None => univariate::factor_finite(field, image, random),
    }
}

/// A task's polynomial around one base point in one field.
pub(super) struct Imaging<'a, F: FiniteField, C> {
    pub(super) field: &'a F,
    pub(super) images: TermImages<'a, F, C>,
    pub(super) end_factors: Vec<&'a Poly<F::Elem>>,
    pub(super) point: &'a [F::Elem],
    pub(super) main: MainVariable,
    pub(super) attempt: usize,
    pub(super) reach: Option<Reach>,
}

impl<F: FiniteField, C: Clone + Sync> Imaging<'_, F, C> {
    /// Factors the univariate image, unless its factors are `known`, and finds the candidates. `None` if the
    /// point was unlucky.
    pub(super) fn split(
        &mut self,
        known: Option<Vec<(Vec<F::Elem>, usize)>>,
        context: &mut Context,
    ) -> Result<Option<Proposal<F::Elem>>> {
        context.stats.images += 1;
        let Some(image) = self.images.univariate() else { return Ok(None) };
        let most = self.reach.map(|reach| reach.individual);
        let factors =
            known.unwrap_or_else(|| factor_image(self.field, &image, most, context.points.random()));
        let (pieces, remainder) = plan(self.field, factors, self.reach.is_none());
        Ok(self.candidates(pieces, context)?.map(|candidates| (candidates, remainder)))
    }

    /// Groups the pieces into classes and reconstructs each. `None` if the point was unlucky.
    pub(super) fn candidates(
        &mut self,
        pieces: Vec<Piece<F::Elem>>,
        context: &mut Context,
    ) -> Result<Option<Vec<Candidate<F::Elem>>>> {
        let (field, main) = (self.field, self.main.index);
        let degrees = self.images.degrees().to_vec();
        let planes: Vec<usize> = (0..degrees.len()).filter(|&v| v != main && degrees[v] > 0).collect();
        let classes =
            match self.reach {
                None => Survey { main, degrees: &degrees, attempt: self.attempt }.run(
                    field,
                    &mut self.images,
                    pieces,
                )?,
                Some(reach) => {
                    SmallSurvey { planes: &planes, variables: degrees.len(), reach, attempt: self.attempt }
                        .run(field, &mut self.images, pieces, context.points.random())?
                }
            };
        let Some(classes) = classes else { return Ok(None) };
        let polys = match self.by_isolation(&classes, &planes)? {
            Some(polys) => {
                context.explain(|_| format!("{} candidates by isolating weights", polys.len()));
                Some(polys)
            }
            None => self.by_stages(&classes, context)?,
        };
        context.stats.images += self.images.take_count();
        let candidate = |(poly, Surveyed { piece, .. }): (Poly<F::Elem>, &Surveyed<F::Elem>)| {
            let class = Class {
                degree: piece.degree(),
                multiplicity: piece.multiplicity,
                members: piece.members.clone(),
            };
            (if self.main.reversed { poly.reversed(field, main) } else { poly }, class)
        };
        let Some(polys) = polys else { return Ok(None) };
        let mut candidates: Vec<_> = polys.into_iter().zip(&classes).map(candidate).collect();
        // A repeated piece `Y` is a factor of a derivative, and has no degree left after reversal.
        if candidates.iter().any(|(poly, class)| poly.degree(main) != class.degree as u64) {
            return Ok(None);
        }
        // A division costs the product of two lengths, and a quotient can be dense: short divisors go first.
        candidates.sort_by_key(|(poly, _)| poly.len());
        Ok(Some(candidates))
    }

    fn by_stages(
        &mut self,
        classes: &[Surveyed<F::Elem>],
        context: &mut Context,
    ) -> Result<Option<Vec<Poly<F::Elem>>>> {
        let (field, main, point) = (self.field, self.main, self.point);
        let leading = classes.iter().map(|class| leading_coefficient(field, class, &self.end_factors, point));
        let leading: Vec<Option<Poly<F::Elem>>> = leading.collect::<Result<_>>()?;
        let mut wanted = Vec::new();
        for (surveyed, leading) in classes.iter().zip(&leading) {
            let images = leading.as_ref().map(|poly| TermImages::new(field, poly, Clone::clone, main, point));
            let leading = images.transpose()?.map(|images| Box::new(images) as Box<dyn Images<F>>);
            wanted.push(Wanted { surveyed, leading });
        }
        reconstruct(field, &mut self.images, &mut wanted, main.index, point, context.points.random())
    }

    /// The first attempt under a bound on the total degree, where the weights are small enough.
    fn by_isolation(
        &mut self,
        classes: &[Surveyed<F::Elem>],
        planes: &[usize],
    ) -> Result<Option<Vec<Poly<F::Elem>>>> {
        let total =
            self.reach.and_then(|reach| reach.total).filter(|_| self.attempt == 0 && !classes.is_empty());
        let occurring: Vec<usize> = planes
            .iter()
            .copied()
            .filter(|&v| classes.iter().any(|class| class.profiles[v].is_some()))
            .collect();
        let highest = (ISOLATION_WORK / self.images.size()).isqrt().min(500);
        let Some(isolation) = total.and_then(|total| Isolation::new(&occurring, total, highest)) else {
            return Ok(None);
        };
        let pieces: Vec<&Piece<F::Elem>> = classes.iter().map(|class| &class.piece).collect();
        isolation.reconstruct(self.field, &mut self.images, &pieces, self.main.index, self.point)
    }
}
