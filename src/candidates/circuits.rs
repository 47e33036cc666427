//! The lists of circuits: find a field with enough points, write the circuit there, and judge it.

use std::ops::Range;

use super::extension::Extension;
use super::plan::Plan;
use super::probe::Image;
use super::verdicts::{judge, pruned_list};
use super::{by_newton, constant_depth, krsv, levels};
use crate::base::{Error, Result};
use crate::circuit::polynomial_over;
use crate::context::Context;
use crate::field::{FieldSpec, GeneralField, Rationals};
use crate::model::{CandidateForm, CandidateList, Circuit, Gate, Polynomial};
use crate::modular::Ground;

/// Points tried in one field before it is extended. A KRSV start costs far more than a BKRS point.
const BKRS_ATTEMPTS: usize = 100;
const KRSV_ATTEMPTS: usize = 12;

/// An extension of this degree has enough points for any input within the limits.
const LAST_DEGREE: usize = 48;

/// The BKRS list of a non-constant `f` without monomial factor, and the chance of an error in it.
pub(super) fn of_polynomial(
    field: &FieldSpec,
    f: Polynomial,
    degree: usize,
    form: CandidateForm,
    context: &mut Context,
) -> Result<(CandidateList, f64)> {
    let f = Circuit::of_polynomials(field, vec![f]);
    for round in 0..LAST_DEGREE {
        let extension = Extension::new(field, round + 1);
        let job =
            Job { method: Method::Bkrs(form), f: extension.up(&f)?, attempts: 0..BKRS_ATTEMPTS, context };
        if let Some((circuit, error)) = job.run(&extension.field)? {
            let circuit = extension.down(circuit, 1)?;
            let verdicts = judge(field, &f, &circuit, degree, context.points.random())?;
            return Ok((pruned_list(circuit, &verdicts.images), error + verdicts.error));
        }
        if form == CandidateForm::ConstantDepth {
            return Err(constant_depth::too_small("no Hensel-ready point was found in it"));
        }
    }
    Err(Error::internal("no Hensel-ready point was found"))
}

/// The KRSV list of a circuit of a positive degree, and the chance of a wrong verdict.
pub(super) fn of_circuit(
    field: &FieldSpec,
    f: &Circuit,
    degree: usize,
    context: &mut Context,
) -> Result<(CandidateList, f64)> {
    let mut error = 0.0;
    for round in 0..LAST_DEGREE {
        let extension = Extension::new(field, round + 1);
        // Over Q the field stays, and later attempts take larger points.
        let first = if *field == FieldSpec::Rationals { round * KRSV_ATTEMPTS } else { 0 };
        let attempts = first..first + KRSV_ATTEMPTS;
        let job = Job { method: Method::Krsv { degree }, f: extension.up(f)?, attempts, context };
        let Some((circuit, _)) = job.run(&extension.field)? else { continue };
        let circuit = extension.down(circuit, extension.degree)?;
        let verdicts = judge(field, f, &circuit, degree, context.points.random())?;
        error += verdicts.error;
        if verdicts.images.chunks(extension.degree).all(is_one_factor) {
            return Ok((pruned_list(circuit, &verdicts.images), error));
        }
        context.stats.retries += 1;
    }
    Err(Error::internal("no start for Newton iteration was found"))
}

/// Whether a candidate, given by its coordinates, is a multiple of a divisor over the problem's field.
/// It is not if the plane or the extension has split a factor.
fn is_one_factor(coordinates: &[Image]) -> bool {
    let mut present = coordinates.iter().filter(|image| image.degree.is_some());
    present.next().is_some_and(|one| one.divides && present.all(|other| other.first == one.first))
}

enum Method {
    Bkrs(CandidateForm),
    Krsv { degree: usize },
}

/// Writing a list over one field.
struct Job<'a> {
    method: Method,
    /// For BKRS, a single expanded polynomial.
    f: Circuit,
    attempts: Range<usize>,
    context: &'a mut Context,
}

/// The circuit and the chance that its point was misjudged, if a point was found.
type Written = Result<Option<(Circuit, f64)>>;

impl Job<'_> {
    fn run(self, field: &FieldSpec) -> Written {
        match field {
            FieldSpec::Rationals => self.over(&Rationals),
            FieldSpec::Finite(spec) => self.over(&GeneralField::new(spec)),
        }
    }

    fn over<G: Ground>(self, field: &G) -> Written {
        let Self { method, f, attempts, context } = self;
        match (method, &f.gates[..]) {
            (Method::Krsv { degree }, _) => {
                Ok(krsv::write(field, &f, degree, attempts, context)?.map(|circuit| (circuit, 0.0)))
            }
            (Method::Bkrs(form), [Gate::Polynomial(poly)]) => {
                let levels =
                    levels::levels(polynomial_over(field, poly, f.variables, field.generator().as_ref())?);
                let Some(plan) = Plan::new(field, &levels, f.coefficient_bits(), attempts, context)? else {
                    return Ok(None);
                };
                let write =
                    if form == CandidateForm::Circuits { by_newton::write } else { constant_depth::write };
                Ok(Some((write(&plan)?, plan.error)))
            }
            (Method::Bkrs(_), _) => Err(Error::internal("the BKRS recursion needs an expanded polynomial")),
        }
    }
}
