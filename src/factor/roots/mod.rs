//! The driver of `roots`: the solutions of `f = 0` in one variable, as power series in the others.
//!
//! A circuit that is costly to multiply out is lifted as it stands, from its logarithmic derivative. Any
//! other input, and a circuit whose roots meet at the point, is factored first.

mod equation;
mod field;
mod of_circuit;
mod of_factors;
mod polynomials;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;

use num_bigint::BigInt;

use self::equation::Equation;
use self::field::RootField;
use self::polynomials::{Parts, Polynomials};
use super::divides::expanded_if_cheap;
use super::{Certainty, Context, Settings, Source, solve};
use crate::base::{Error, ErrorKind, Random, Result, limits};
use crate::circuit::Algebra;
use crate::field::{FieldSpec, GeneralField, Rationals};
use crate::lift::{AllRoots, RootClass, newton_root};
use crate::sparse::{Poly, Portable};

/// How many sets of nodes allRootsNI draws before it takes the field for too small.
const NODE_ATTEMPTS: u64 = 8;

#[derive(Clone, Debug)]
pub(crate) struct RootRequest {
    /// The variable that is solved for.
    pub(crate) variable: usize,
    /// The highest total degree of a term.
    pub(crate) order: usize,
    /// A constant for each variable, or `None` to have it chosen. That of the solved variable, if given,
    /// asks for the one root with this constant term; the others are then 0 unless given.
    pub(crate) point: Vec<Option<Portable>>,
}

/// A root, or all the conjugates of one. In the place of the solved variable, the polynomials have a root
/// of the minimal polynomial; in the others, the offsets from the point.
#[derive(Clone, Debug)]
pub(crate) struct Root {
    /// Of the constant term, unless that lies in the field.
    pub(crate) minimal: Option<Portable>,
    /// The terms of each total degree.
    pub(crate) parts: Vec<Portable>,
    /// Negative for a pole.
    pub(crate) multiplicity: BigInt,
}

#[derive(Clone, Debug)]
pub(crate) struct Roots {
    /// The coordinate of the solved variable means nothing.
    pub(crate) point: Vec<Portable>,
    pub(crate) roots: Vec<Root>,
    pub(crate) certainty: Certainty,
}

/// `source` has one output.
pub(crate) fn roots(
    field: &FieldSpec,
    source: Source,
    request: &RootRequest,
    settings: &Settings,
) -> Result<Roots> {
    if request.order > limits::SERIES_ORDER {
        return Err(Error::limit(format!("the order passes the limit of {}", limits::SERIES_ORDER)));
    }
    let (source, context) = (expanded_if_cheap(field, source)?, &mut Context::new(settings, &[]));
    context.needs_unit = false;
    let mut found = match field {
        FieldSpec::Rationals => Task::new(&Rationals, request)?.run(field, source, context)?,
        FieldSpec::Finite(spec) => {
            Task::new(&GeneralField::new(spec), request)?.run(field, source, context)?
        }
    };
    if request.point[request.variable].is_some() && found.roots.is_empty() {
        return Err(Error::input("no root has the value of --start at this point"));
    }
    found.roots.sort_by_cached_key(|root| {
        // The constant term leads, so that rational starts come in increasing order.
        let key = |poly: &Portable| {
            let poly = poly.to_rational();
            let powers = |monomial| {
                let mut powers = Vec::new();
                poly.layout()
                    .for_each_power(monomial, |variable, power| powers.push((Reverse(variable), power)));
                powers
            };
            let terms: Vec<_> = poly.monomials().map(powers).zip(poly.coefficients().to_vec()).collect();
            let constant = poly.coefficients().first().filter(|_| poly.is_constant());
            (constant.cloned().unwrap_or_default(), terms)
        };
        (
            root.minimal.as_ref().map(key),
            root.parts.iter().map(key).collect::<Vec<_>>(),
            root.multiplicity.clone(),
        )
    });
    Ok(found)
}

/// A request, in the problem's field.
struct Task<'a, F: RootField> {
    field: &'a F,
    variable: usize,
    /// The number of homogeneous parts.
    precision: usize,
    given: Vec<Option<F::Elem>>,
}

impl<'a, F: RootField> Task<'a, F> {
    fn new(field: &'a F, request: &RootRequest) -> Result<Self> {
        let given = request.point.iter().map(|given| given.as_ref().map(|c| field.scalar(c)).transpose());
        Ok(Self {
            field,
            variable: request.variable,
            precision: request.order + 1,
            given: given.collect::<Result<_>>()?,
        })
    }

    fn run(&self, spec: &FieldSpec, source: Source, context: &mut Context) -> Result<Roots> {
        let random = &mut context.points.random().fork();
        if let Source::Circuit(circuit) = &source
            && let Some(found) = self.of_circuit(spec, circuit, random)?
        {
            return Ok(found);
        }
        let factored =
            solve(spec, source, &Settings::default(), context).map_err(|error| match error.kind() {
                ErrorKind::Limit => {
                    Error::limit(format!("these roots can only be found from the factors, and {error}"))
                }
                _ => error,
            })?;
        self.of_factors(&factored, random)
    }

    /// The constant term of the one root that is wanted.
    fn start(&self) -> Option<&F::Elem> {
        self.given[self.variable].as_ref()
    }

    /// Whether the request leaves no choice of point.
    fn is_pinned(&self) -> bool {
        self.start().is_some() || self.given.iter().filter(|given| given.is_none()).count() == 1
    }

    /// Coordinates that are not given are first 0, then 1, then drawn from a growing range.
    fn point(&self, attempt: u64, random: &mut Random) -> Vec<F::Elem> {
        let mut chosen = || match attempt {
            0 | 1 => self.field.small(attempt as i64),
            _ => self.field.draw(1 << (attempt / 3 + 1).min(40), random),
        };
        self.given.iter().map(|given| given.clone().unwrap_or_else(&mut chosen)).collect()
    }

    fn constants(&self, point: &[F::Elem]) -> Vec<Portable> {
        point
            .iter()
            .map(|c| self.field.portable(&Poly::constant(self.field, point.len(), c.clone())))
            .collect()
    }

    fn polynomials<'b>(&self, minimal: &'b [F::Elem]) -> Polynomials<'b, F>
    where
        'a: 'b,
    {
        Polynomials::new(self.field, self.given.len(), self.variable, minimal)
    }

    /// The root of `equation` whose constant term is a simple root of `minimal`.
    fn solve(&self, equation: &Equation<F>, minimal: &[F::Elem], multiplicity: BigInt) -> Result<Root> {
        let base = self.polynomials(minimal);
        let parts =
            newton_root(&base, base.root(), self.precision, &|graded, y| Some(equation.tangent(graded, y)));
        let parts =
            base.checked(parts)?.ok_or_else(|| Error::internal("a simple root could not be lifted"))?;
        let minimal = (minimal.len() > 2)
            .then(|| Poly::from_dense(self.field, self.given.len(), self.variable, minimal));
        Ok(Root {
            // Over Q, the numerator of a monic polynomial is its primitive multiple.
            minimal: minimal.map(|minimal| self.field.portable(&minimal).numerator.into()),
            parts: parts.iter().map(|part| self.field.portable(part)).collect(),
            multiplicity,
        })
    }
}

/// Runs allRootsNI, and gives for each class the coefficients of the product of its `y - root`. `logarithmic`
/// gives the series of `f_y / f` at a node. `None` means that no nodes were found.
fn lift_together<F: RootField>(
    base: &Polynomials<F>,
    classes: &[RootClass<F::Elem>],
    logarithmic: &dyn Fn(&F::Elem) -> Option<Parts<F>>,
    random: &mut Random,
) -> Result<Option<Vec<Vec<Parts<F>>>>> {
    let (field, count) = (base.field(), classes.iter().map(|class| class.minimal.len() - 1).sum::<usize>());
    for attempt in 1..=NODE_ATTEMPTS {
        let mut nodes = Vec::new();
        for _ in 0..8 * count {
            let node = field.draw(2 * attempt * count as u64, random);
            let is_root = |class: &RootClass<_>| {
                field.is_zero(&crate::univariate::evaluate(field, &class.minimal, &node))
            };
            if nodes.len() < count && !nodes.contains(&node) && !classes.iter().any(is_root) {
                nodes.push(node);
            }
        }
        if let Some(system) = AllRoots::new(field, classes.to_vec(), &nodes)
            && let Some(series) = base.checked(nodes.iter().map(logarithmic).collect::<Option<Vec<_>>>())?
        {
            return base.checked(system.lift(base, &series));
        }
    }
    Ok(None)
}
