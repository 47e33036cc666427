//! The recursion of Bhattacharjee, Kothary, Rai and Saraf, pruned at every level.

use super::prune::{Parts, remove_content};
use super::shortcuts::{self, Shortcut};
use super::split::Task;
use super::{Context, Domain, End, copies};
use crate::base::{Result, deadline, parallel};
use crate::sparse::Poly;

/// Distinct irreducible factors with their multiplicities.
pub(crate) type Factors<C> = Vec<(Poly<C>, u64)>;

/// The normalized irreducible factors of a non-zero polynomial, variables included.
pub(crate) fn irreducible_factors<D: Domain>(
    domain: &D,
    f: &Poly<D::Elem>,
    context: &mut Context,
) -> Result<Factors<D::Elem>> {
    factor(domain, f.clone(), context)
}

pub(super) fn factor<D: Domain>(
    domain: &D,
    f: Poly<D::Elem>,
    context: &mut Context,
) -> Result<Factors<D::Elem>> {
    let mut work = Work { domain, found: Vec::new(), pending: vec![Pending { f, power: 1, deflate: true }] };
    while let Some(next) = work.pending.pop() {
        deadline::check();
        work.step(next, context)?;
    }
    Ok(work.found)
}

/// A divisor of the input that is still to be factored.
struct Pending<C> {
    f: Poly<C>,
    power: u64,
    /// False once it is known that factoring on a coarser exponent lattice gains nothing.
    deflate: bool,
}

struct Work<'a, D: Domain> {
    domain: &'a D,
    found: Factors<D::Elem>,
    pending: Vec<Pending<D::Elem>>,
}

impl<D: Domain> Work<'_, D> {
    fn step(&mut self, Pending { f, power, deflate }: Pending<D::Elem>, context: &mut Context) -> Result<()> {
        let domain = self.domain;

        // 1. Strip the largest monomial and the scalar content.
        let Some(mut f) = self.strip(f, power)? else { return Ok(()) };

        if let Some(shortcut) = copies::look(domain, &f, context) {
            let bytes = size_of_val(f.coefficients());
            parallel::discard(f, bytes);
            self.follow(shortcut, power);
            return Ok(());
        }
        // 2. Choose a variable and its sparser end.
        let Some(end) = End::choose(domain, &f) else {
            let (f, p) = pth_root(domain, &f);
            self.pending.push(Pending { f, power: power * p, deflate: true });
            return Ok(());
        };
        if let Some(shortcut) = shortcuts::find(domain, &f, &end, deflate, context)? {
            self.follow(shortcut, power);
            return Ok(());
        }
        context.explain(|names| end.describe(f.len(), names));

        // 3. Recurse on the end. Its factors that divide f are all those free of the variable.
        let mut end_factors = context.deeper(|context| factor(domain, end.without_monomial(&f), context))?;
        let terms = f.len();
        let content = remove_content(domain, &mut f, &end, &mut end_factors, context)?;
        let reconsider = !content.is_empty() && (2 * f.len() <= terms || offers_shortcut(&f));
        self.record_all(content, power);
        if end.degree == 1 {
            context.explain(|names| {
                format!("linear in {}: {} terms, irreducible", names[end.main.index], f.len())
            });
            self.record(f, power);
            return Ok(());
        }
        if reconsider {
            self.pending.push(Pending { f, power, deflate: true });
            return Ok(());
        }

        // 4-8. Split an image, combine, reconstruct, lift to Q, prune. Each attempt has a new point,
        // more precision, and a new prime or a larger field.
        let mut task =
            Task { f: &f, main: end.main, end_factors: &end_factors, attempt: 0, point_bits: 0, reach: None };
        let Parts { found, cofactor, irreducible, .. } = loop {
            match domain.split(&task, context)? {
                parts if parts.irreducible || !parts.found.is_empty() => break parts,
                _ => (task.attempt, context.stats.retries) = (task.attempt + 1, context.stats.retries + 1),
            }
        };
        let cofactor = cofactor.unwrap_or(f);
        context.explain(|_| describe_split(&found, cofactor.len(), irreducible));
        self.record_all(found, power);
        match irreducible {
            true => self.record(cofactor, power),
            false => self.pending.push(Pending { f: cofactor, power, deflate: true }),
        }
        Ok(())
    }

    /// Records the variables that divide `f`, and returns the normalized rest unless it is constant.
    fn strip(&mut self, mut f: Poly<D::Elem>, power: u64) -> Result<Option<Poly<D::Elem>>> {
        let variables = f.strip_variables(self.domain)?;
        if self.found.is_empty() {
            self.found.extend(variables.into_iter().map(|(variable, times)| (variable, times * power)));
        } else {
            self.record_all(variables, power);
        }
        Ok((f.len() > 1).then(|| self.domain.normalize(f)))
    }

    fn follow(&mut self, shortcut: Shortcut<D::Elem>, power: u64) {
        match shortcut {
            Shortcut::Factored(factors) => self.record_all(factors, power),
            Shortcut::Split { parts, deflate } => {
                self.pending.extend(parts.into_iter().map(|(f, times)| Pending {
                    f,
                    power: power * times,
                    deflate,
                }));
            }
        }
    }

    fn record_all(&mut self, factors: Factors<D::Elem>, power: u64) {
        factors.into_iter().for_each(|(factor, multiplicity)| self.record(factor, multiplicity * power));
    }

    fn record(&mut self, irreducible: Poly<D::Elem>, multiplicity: u64) {
        let irreducible = self.domain.normalize(irreducible);
        match self.found.iter_mut().find(|(known, _)| *known == irreducible) {
            Some((_, total)) => *total += multiplicity,
            None => self.found.push((irreducible, multiplicity)),
        }
    }
}

/// Whether a polynomial that lost its content is now linear in a variable, or univariate.
fn offers_shortcut<C: Clone>(f: &Poly<C>) -> bool {
    let degrees = f.degrees();
    degrees.contains(&1) || degrees.iter().filter(|&&degree| degree > 0).count() == 1
}

/// The root of a non-constant polynomial whose derivatives are all zero, and the characteristic.
pub(super) fn pth_root<D: Domain>(domain: &D, f: &Poly<D::Elem>) -> (Poly<D::Elem>, u64) {
    let p = domain.word_characteristic().expect("only in positive characteristic can all derivatives vanish");
    let root = f.map_powers(f.individual_degree() / p, |exponent| exponent / p);
    (root.map(domain, |c| domain.coefficient_root(c)), p)
}

fn describe_split<C: Clone>(found: &Factors<C>, left: usize, irreducible: bool) -> String {
    let mut sizes: Vec<String> = found.iter().map(|(factor, _)| factor.len().to_string()).collect();
    sizes.extend(irreducible.then(|| left.to_string()));
    format!("images give irreducible factors with {} terms", sizes.join(", "))
}
