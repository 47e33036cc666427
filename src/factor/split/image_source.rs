//! Step 7 of the recursion: from candidates in residue fields to factors over the problem's ring.

use super::{Candidate, KnownLocalFactor};
use crate::arith::Integer;
use crate::arith::field::{Field, FieldSpec, GeneralField, Integers, Ring};
use crate::base::{Attempt, Result, Unlucky, require};
use crate::model::Polynomial;
use crate::modular::context::Context;
use crate::modular::{CoefficientRing, ModularProblem, MultimodularLoop, Outcome, ResidueField, Residues};

/// An expanded polynomial or a box, with its main variable. In characteristic 0 all primes share one base point.
pub(crate) trait ImageSource {
    fn residue_field(&mut self, context: &mut Context) -> Result<ResidueField>;

    /// The candidates in one field, from the `known` local factors if there are any.
    fn candidates(
        &mut self,
        field: &ResidueField,
        inputs: Residues,
        known: Option<&[KnownLocalFactor]>,
        context: &mut Context,
    ) -> Attempt<Vec<Candidate>>;

    /// Says of each guess at a candidate whether it divides, and keeps those that do.
    fn confirm(&mut self, guesses: &[(&Polynomial, &Candidate)], context: &mut Context) -> Result<Vec<bool>>;

    /// Over Q, an integer that is likely the first coefficient of a candidate's factor, up to a short ratio. With it
    /// the factor takes half as many primes.
    fn first_coefficient(&mut self, _: &Candidate) -> Option<Integer> {
        None
    }

    /// Over Q, a guess at a candidate's factor that needs no further prime.
    fn early_guess(&self, _: &ResidueField, _: &Candidate) -> Option<Polynomial> {
        None
    }
}

/// Runs a search for the factors of a source of images.
///
/// In characteristic 0, `local_factors` may be factors of the univariate image. That joins what only a prime would
/// split, and gives every prime the same start. Without them, the candidates of different primes are matched by their
/// supports, for as long as that is unambiguous.
pub(crate) fn find_factors<R: CoefficientRing>(
    search: &MultimodularLoop<R>,
    source: &mut dyn ImageSource,
    local_factors: Option<Vec<KnownLocalFactor>>,
    context: &mut Context,
) -> Result<Outcome> {
    search.run(&mut Classes {
        source,
        local_factors,
        open: Vec::new(),
        early_guesses: Vec::new(),
        fewest_fields: 1,
        ground: search.ring.field(),
        context,
    })
}

struct Classes<'a, 'b> {
    source: &'a mut (dyn ImageSource + 'b),
    /// After the first prime, one for each open class.
    local_factors: Option<Vec<KnownLocalFactor>>,
    open: Vec<Candidate>,
    /// From the first prime. They take the place of the first guesses.
    early_guesses: Vec<Option<Polynomial>>,
    fewest_fields: usize,
    ground: FieldSpec,
    context: &'a mut Context,
}

impl ModularProblem for Classes<'_, '_> {
    fn field(&mut self, _: usize) -> Result<ResidueField> {
        self.source.residue_field(self.context)
    }

    fn images(&mut self, field: &ResidueField, inputs: Residues) -> Attempt<Vec<Polynomial>> {
        let mut found = self.source.candidates(field, inputs, self.local_factors.as_deref(), self.context)?;
        if let Some(local_factors) = &mut self.local_factors {
            require(self.open.is_empty() || found.len() == self.open.len())?;
            found.sort_by_key(|candidate| candidate.members.iter().copied().min());
            let joined = |Candidate { members, .. }: &Candidate| KnownLocalFactor {
                factors: members.iter().flat_map(|&member| local_factors[member].factors.clone()).collect(),
                multiplicity: local_factors[members[0]].multiplicity,
            };
            *local_factors = found.iter().map(joined).collect();
        } else if !self.open.is_empty() {
            found =
                self.open.iter().map(|earlier| take_alike(&mut found, earlier)).collect::<Attempt<_>>()?;
        } else if self.ground == FieldSpec::Rationals {
            self.early_guesses = found.iter().map(|class| self.source.early_guess(field, class)).collect();
        }
        self.open = found;
        (0..self.open.len()).map(|class| self.scaled_image(field, class)).collect()
    }

    fn accept(&mut self, guesses: &[Option<Polynomial>]) -> Result<Vec<bool>> {
        let early = std::mem::take(&mut self.early_guesses);
        let best = |class: usize| early.get(class).and_then(Option::as_ref).or(guesses[class].as_ref());
        let guesses = Vec::from_iter((0..guesses.len()).map(best));
        let offered: Vec<_> =
            guesses.iter().zip(&self.open).filter_map(|(guess, class)| Some(((*guess)?, class))).collect();
        let mut verdicts = self.source.confirm(&offered, self.context)?.into_iter();
        let accepted: Vec<bool> =
            guesses.iter().map(|guess| guess.is_some() && verdicts.next() == Some(true)).collect();
        remove_marked(&mut self.open, &accepted);
        for local_factors in self.local_factors.iter_mut() {
            remove_marked(local_factors, &accepted);
        }
        Ok(accepted)
    }

    fn fewest_fields(&self) -> usize {
        self.fewest_fields
    }
}

impl Classes<'_, '_> {
    /// Modulo a prime, a candidate is monic at the base point. Scaled to its local factor over Z, it has integer
    /// coefficients up to the image's content, which is nearly always short. Without such a local factor it gets
    /// the first coefficient that the source expects, or else 1.
    fn scaled_image(&mut self, field: &ResidueField, class: usize) -> Attempt<Polynomial> {
        let image = &self.open[class].image;
        if self.ground.is_finite() {
            return Ok(image.clone());
        } else if field.spec.degree() > 1 {
            let field = &GeneralField::new(&field.spec);
            return Ok(Polynomial::from_finite(field, &image.to_finite(field)?.monic(field)));
        }
        let field = field.word_prime();
        let lead = |poly: &Polynomial| field.integer(&poly.numerator.coefficients()[0]);
        let scale = match self.local_factors.as_ref().filter(|_| self.ground == FieldSpec::Rationals) {
            Some(local_factors) => {
                local_factors[class].factors.iter().fold(1, |scale, factor| field.mul(&scale, &lead(factor)))
            }
            None => {
                let first = self.source.first_coefficient(&self.open[class]).unwrap_or(Integer::ONE);
                self.fewest_fields = (first.bits() / u64::from(field.modulus().ilog2() + 1)) as usize + 1;
                require(field.integer(&first) != 0)?;
                field.mul(&field.integer(&first), &field.inv(&lead(image)))
            }
        };
        Ok(image.numerator.map(&Integers, |c| field.mul(&field.integer(c), &scale).into()).into())
    }
}

/// The only candidate with the support and multiplicity of one from an earlier prime.
fn take_alike(found: &mut Vec<Candidate>, earlier: &Candidate) -> Attempt<Candidate> {
    let is_alike = |other: &mut Candidate| {
        other.multiplicity == earlier.multiplicity && other.support == earlier.support
    };
    let alike: Vec<_> = found.extract_if(.., is_alike).collect();
    let [only] = <[_; 1]>::try_from(alike).map_err(|_| Unlucky)?;
    Ok(only)
}

fn remove_marked<T>(items: &mut Vec<T>, marks: &[bool]) {
    let mut marks = marks.iter();
    items.retain(|_| marks.next() != Some(&true));
}
