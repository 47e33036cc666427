//! Whether an expanded polynomial is irreducible, by the first proof either way.
//!
//! Every test here is one-sided. One that finds no proof passes the polynomial on, and the last is the factoring
//! itself, which fails rather than guess. `docs/methods/irreducibility.md` has the proofs.

use super::bounded::{bounded_factors, bounded_step};
use super::divide::common_degrees;
use super::method::MANY_TERMS;
use super::{End, copies};
use crate::arith::field::{FieldSpec, FiniteField, with_field};
use crate::arith::{BigUint, Zero};
use crate::base::{Error, Random, Result, limits, or_else};
use crate::model::{Bounds, Certainty, Method};
use crate::modular::context::Context;
use crate::modular::hitting_set::generic_point;
use crate::modular::{CoefficientRing, FieldSize, Reduced, ResidueField};
use crate::poly::sparse::{Poly, polytope};
use crate::poly::univariate::{factor_finite, subset_sums};

/// Up to this degree in each variable, several images cost little beside one lift.
const IMAGE_DEGREE: u64 = 1000;

/// A reducible polynomial pays in vain for images that rule out no degree, and the factoring costs only a few.
const IDLE_IMAGES: usize = 2;

/// An unlucky point only wastes one image, so the field may be small, and the image quick to factor.
const IMAGE_FIELD: FieldSize = FieldSize { prime_bits: 20, extension_bits: 8, work: 0 };

/// The bits of the field in which the two end coefficients are shown to be coprime.
const CONTENT_BITS: u64 = 15;

/// From this degree on, a look for factors up to the second degree costs little beside a whole step.
const HIGH_DEGREE: u64 = 128;
const SMALL_DEGREE: u64 = 2;

/// A constant is not irreducible. Where the answer is not proved, the context's error bound grows.
pub(crate) fn is_irreducible<R: CoefficientRing>(
    ring: &R,
    f: Poly<R::Elem>,
    context: &mut Context,
) -> Result<bool> {
    let terms = f.len();
    let verdict = |is_irreducible: bool, reason: &str, context: &mut Context| {
        context.explain(|_| {
            format!("{terms} terms: {}irreducible {reason}", if is_irreducible { "" } else { "not " })
        });
        Ok(is_irreducible)
    };
    if f.total_degree() <= 1 {
        return verdict(f.total_degree() == 1, "by the total degree", context);
    } else if f.lowest_degrees().iter().any(|&lowest| lowest > 0) {
        return verdict(false, "as a variable divides", context);
    }
    let f = ring.primitive_part(f);
    let Some(end) = End::choose(ring, &f) else { return verdict(false, "as a p-th power", context) };
    if context.follows_papers {
        return by_steps(ring, f, context);
    }
    let is_univariate = f.occurring_variables() == 1;
    if is_univariate
        && R::IS_FINITE
        && end.degree <= limits::DENSE_DEGREE
        && limits::dense_bytes(end.degree + 1, ring.bytes(&ring.zero())).is_ok()
        && let Some(answer) = ring.is_irreducible_dense(&f.to_dense(ring, end.main.index))
    {
        return verdict(answer, "by the test in one variable", context);
    }
    // One look finds most sparse products, and costs less than the proofs that they would fail.
    if terms >= MANY_TERMS
        && context.allows(Method::ShiftedCopies)
        && let Some(step) = copies::split(ring, &f, [1; 2], 3 * terms / 4, context)
        && step.parts.iter().all(|(part, _)| !part.is_constant())
    {
        return Ok(false);
    }
    if !is_univariate
        && context.allows(Method::Polytope)
        && (polytope::has_simplex_support(&f) || polytope::is_indecomposable(&f, context.points.random()))
    {
        return verdict(true, "by the Newton polytope", context);
    }
    // The factoring starts with an image too. More do not pay in one variable over Z, or modulo a long prime.
    let are_cheap = end.degree == 1 || ring.characteristic().bits() <= 64;
    if are_cheap
        && !(is_univariate && ring.field() == FieldSpec::Rationals)
        && f.individual_degree() <= IMAGE_DEGREE
        && is_primitive(ring, &f, &end, context)
        && degrees_prove_irreducible(end.degree as usize, IDLE_IMAGES, || {
            image_degrees(ring, &f, end.main.index, context)
        })
    {
        return verdict(true, "by its content and the degrees of images' factors", context);
    }
    match small_factor(ring, &f, context)? {
        Some(Certainty::Proved) => verdict(false, "by a factor of small degree", context),
        Some(doubt) => or_else(by_steps(ring, f, context), || {
            context.relies_on(doubt);
            verdict(false, "by a factor of small degree", context)
        }),
        None => by_steps(ring, f, context),
    }
}

/// True only if every factor depends on the main variable. `f` has no monomial factor, and one that is free of that
/// variable divides both end coefficients.
fn is_primitive<R: CoefficientRing>(ring: &R, f: &Poly<R::Elem>, end: &End, context: &mut Context) -> bool {
    end.terms == 1 || {
        let [low, high] = [0, end.degree].map(|exponent| {
            let mut coefficient = f.coefficient_of(end.main.index, exponent);
            coefficient.strip_monomial();
            coefficient
        });
        common_degrees(ring, &low, &high, CONTENT_BITS, context).iter().all(|&degree| degree == 0)
    }
}

/// [`divisor_degrees`] of the image at a new point, and in characteristic 0 modulo a new prime.
fn image_degrees<R: CoefficientRing>(
    ring: &R,
    f: &Poly<R::Elem>,
    main: usize,
    context: &mut Context,
) -> Option<BigUint> {
    fn of_reduction(
        residue: &ResidueField,
        f: Reduced,
        main: usize,
        degree: usize,
        random: &mut Random,
    ) -> Option<BigUint> {
        with_field!(residue.spec, field => {
            let f = f.in_field(field);
            let image = f.univariate_image(field, main, &generic_point(field, f.variables(), random));
            divisor_degrees(field, &image, degree, random)
        })
    }
    context.stats.images += 1;
    let residue = ring.residue_field(IMAGE_FIELD, context.points.random());
    // The degree is read before the reduction, which may lower it.
    of_reduction(&residue, ring.image(&residue, f), main, f.degree(main) as usize, context.points.random())
}

/// The number whose bit `d` is set if a trimmed image has a divisor of degree `d`. An image that has lost some of the
/// polynomial's `degree` says nothing, since a factor may have lost it.
pub(crate) fn divisor_degrees<F: FiniteField>(
    field: &F,
    image: &[F::Elem],
    degree: usize,
    random: &mut Random,
) -> Option<BigUint> {
    (image.len() == degree + 1).then(|| {
        let factors = factor_finite(field, image, random);
        subset_sums(factors.iter().flat_map(|(factor, times)| std::iter::repeat_n(factor.len() - 1, *times)))
    })
}

/// True only if the [`divisor_degrees`] of some images have none in common but 0 and the positive `degree`.
/// The images end when `most_idle` in a row have ruled out no degree.
pub(crate) fn degrees_prove_irreducible(
    degree: usize,
    most_idle: usize,
    mut next_image: impl FnMut() -> Option<BigUint>,
) -> bool {
    debug_assert!(degree > 0);
    let (mut possible, mut idle) = ((BigUint::from(1_u8) << degree) - 2_u8, 0);
    while !possible.is_zero() && idle < most_idle {
        let left = next_image().map(|degrees| degrees & &possible).filter(|left| *left != possible);
        (possible, idle) = left.map_or((possible, idle + 1), |left| (left, 0));
    }
    possible.is_zero()
}

/// The certainty that a polynomial of high degree has a factor of small degree, if one is found.
fn small_factor<R: CoefficientRing>(
    ring: &R,
    f: &Poly<R::Elem>,
    context: &mut Context,
) -> Result<Option<Certainty>> {
    if f.individual_degree() < HIGH_DEGREE {
        return Ok(None);
    }
    let bounds = Bounds { degree: Some(SMALL_DEGREE), ..Bounds::default() };
    let search = |context: &mut Context| bounded_factors(ring, f.clone(), &bounds, context);
    let (factors, certainty) = context.quietly(|context| context.with_certainty(search));
    Ok((!or_else(factors, || Ok(Vec::new()))?.is_empty()).then_some(certainty))
}

/// Takes the steps of the factoring until one splits `f`, or proves it irreducible. `f` is primitive, and has several
/// terms and no monomial factor.
fn by_steps<R: CoefficientRing>(ring: &R, mut f: Poly<R::Elem>, context: &mut Context) -> Result<bool> {
    let mut is_deflated = false;
    loop {
        let mut step = bounded_step(ring, f, is_deflated, &Bounds::default(), context)?;
        step.parts.retain(|(part, _)| !part.is_constant());
        step.irreducible.retain(|(factor, _)| !factor.is_constant());
        match (&step.irreducible[..], &step.parts[..]) {
            ([], []) => return Err(Error::internal("a step has lost its polynomial")),
            ([(_, 1)], []) => return Ok(true),
            ([], [(_, 1)]) => {
                (f, is_deflated) = (ring.primitive_part(step.parts.swap_remove(0).0), step.is_deflated)
            }
            _ => return Ok(false),
        }
    }
}

#[test]
fn an_image_that_loses_degree_proves_nothing() {
    let (field, random) = (&crate::arith::field::WordPrime::new(3), &mut Random::new(1));
    let irreducible = [1, 0, 1];
    assert!(degrees_prove_irreducible(2, 2, || divisor_degrees(field, &irreducible, 2, random)));
    assert!(!degrees_prove_irreducible(3, 2, || divisor_degrees(field, &irreducible, 3, random)));
    assert!(!degrees_prove_irreducible(4, 2, || divisor_degrees(field, &[1, 0, 2, 0, 1], 4, random)));
}
