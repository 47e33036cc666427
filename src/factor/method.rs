//! Which method takes the next step on a polynomial, and every threshold of that choice.

use std::ops::Range;

use super::worklist::{Recursion, Step};
use super::{End, copies, lacunary, shortcuts};
use crate::arith::field::FieldSpec;
use crate::base::{Result, deadline};
use crate::model::Method;
use crate::modular::CoefficientRing;
use crate::modular::context::Context;
use crate::poly::sparse::{Poly, Support};

/// From this many terms on, one look for shifted copies costs next to nothing beside even cheap images.
pub(super) const MANY_TERMS: usize = 64;

/// The most monomial orders in a first look for shifted copies, and in a search that stands in for a costly
/// lift. Products that further orders would split are rare.
const LOOK_ORDERS: usize = 8;
const SEARCH_ORDERS: u64 = 48;

/// From this many terms on, the stages for a product cost much more than further orders after a close guess.
const COSTLY_TERMS: usize = 5000;

/// From this many terms on, or with cheap images up to this degree in each variable, sorting the terms in a few orders
/// costs as much as this many stages.
const SORTED_TERMS: usize = 200_000;
const LOW_DEGREE: u64 = 12;
const FEW_STAGES: usize = 12;

/// From this many terms on, a polynomial with this share of the monomials below its degrees is too dense to
/// show copies in any order but its own.
const DENSE_TERMS: usize = 1000;
const DENSE_SHARE: u64 = 8;

/// With this share of the monomials up to its total degree, so many of its products collide that it seldom shows any.
/// The second share serves from [`DENSE_TERMS`] on.
const FULL_SHARES: [f64; 2] = [0.75, 1.0 / 16.0];

/// About the word operations per term of a search in one order.
const ORDER_COST: u64 = 40;

/// With fewer coefficients than this, a bivariate image is too cheap to change the exponents first.
const SMALL_IMAGE: u64 = 36;

/// A polynomial counts as few terms of high degree when an image has more coefficients than this, and
/// than the polynomial itself. Only then do the methods that read its exponents cost less than images.
const LARGE_IMAGE: usize = 400;

/// From this degree on in both of two variables, a lift costs far more than factoring an image in each,
/// unless one degree is several times the other.
const COSTLY_DEGREE: u64 = 64;

/// At these degrees, a search for linear factors is cheap, and dividing by one after another may not be.
const MANY_ROOTS: Range<u64> = 15..5000;

/// From this many stages on, the screen for a perfect power costs little beside them.
const MANY_STAGES: usize = 6;

/// With more variables than this, the search for a change of variables is too slow for a binomial.
const SEARCHED_VARIABLES: usize = 16;

/// Up to this degree in each variable, and this many monomials below its degrees, a polynomial is factored
/// completely in a fraction of a second, however dense its factors are.
const CHEAP_DEGREE: u64 = 300;
const CHEAP_MONOMIALS: u64 = 100_000;

pub(super) enum Choice<C> {
    /// A method without images has taken the step.
    Taken(Step<C>),
    /// Only this variable occurs.
    Univariate(usize),
    /// The recursion on this end, and then images.
    Images(End),
}

/// `f` is primitive, has several terms and no monomial factor. Unless the caller `wants_all` factors, no image is
/// factored completely.
pub(super) fn choose<R: CoefficientRing>(
    ring: &R,
    f: &Poly<R::Elem>,
    is_deflated: bool,
    wants_all: bool,
    recursion: &Recursion<R>,
    context: &mut Context,
) -> Result<Choice<R::Elem>> {
    deadline::check();
    let prime_bits = ring.characteristic().bits();
    // Every word of the coefficients would take its own images.
    let orders = ring.length(&f.coefficients()[f.len() / 2]).min(LOOK_ORDERS);
    // Other characteristics need an extension field, or arithmetic on several words.
    let images_are_cheap = orders == 1 && matches!(prime_bits, 0 | 10..=64);
    let is_dense = f.len() >= DENSE_TERMS && monomials_below(f) / DENSE_SHARE <= f.len() as u64;
    let is_full = f.len() >= MANY_TERMS && f.density() >= FULL_SHARES[usize::from(f.len() >= DENSE_TERMS)];
    // The stages of a gcd run on both inputs, so there further orders still pay.
    let has_cheap_stages = || {
        wants_all
            && f.variables() <= FEW_STAGES
            && (f.len() >= SORTED_TERMS || (images_are_cheap && f.individual_degree() <= LOW_DEGREE))
    };
    let most_orders = if f.len() >= COSTLY_TERMS && !has_cheap_stages() { LOOK_ORDERS } else { orders };
    let orders = if is_dense { [1; 2] } else { [orders, most_orders] };
    if (f.len() >= MANY_TERMS || !images_are_cheap)
        && !is_full
        && context.allows(Method::ShiftedCopies)
        && let Some(step) = copies::split(ring, f, orders, 3 * f.len() / 4, context)
    {
        return Ok(Choice::Taken(step));
    }
    let Some(end) = End::choose(ring, f) else {
        return Ok(Choice::Taken(shortcuts::pth_root(ring, f)));
    };
    let is_lacunary = lacunary::is_lacunary(f) && context.allows(Method::FewTerms);
    let by_exponents_or = |choice, context: &mut Context| {
        let step = if is_lacunary { lacunary::step(ring, f, recursion, context)? } else { None };
        Ok(step.map_or(choice, Choice::Taken))
    };
    if end.degree == 1 {
        return if end.terms == 1 {
            Ok(Choice::Images(end))
        } else {
            by_exponents_or(Choice::Images(end), context)
        };
    }
    let mut others = f.degrees();
    others.remove(end.main.index);
    others.retain(|&degree| degree > 0);
    let Some(image_size) = others.iter().max().map(|degree| end.degree.saturating_mul(*degree)) else {
        return by_exponents_or(Choice::Univariate(end.main.index), context);
    };
    // Factoring an image modulo a prime of several words costs about the cube of their number.
    let image_cost = image_size.saturating_mul(prime_bits.div_ceil(64).max(1).pow(3));
    let few_terms = image_cost > f.len().max(LARGE_IMAGE) as u64;
    // A lift is cubic in the degrees, and the search for shifted copies may cost a share of that.
    let lift_cost = image_cost.saturating_mul(image_size.isqrt());
    let orders = (lift_cost / (ORDER_COST * f.len() as u64)).clamp(2, SEARCH_ORDERS) as usize;
    // Elsewhere a change of variables costs as much as the one stage that it saves.
    // It leads to all factors, so where those are not wanted it serves only short polynomials.
    let has_large_images = image_size > SMALL_IMAGE && (wants_all || few_terms || f.len() < MANY_TERMS);
    let may_reduce = few_terms || f.len() == 2 || (others.len() < 3 && has_large_images);
    let may_have_many_roots = f.len() > 2
        && others.iter().all(|degree| degree < &MANY_ROOTS.end)
        && MANY_ROOTS.contains(&end.degree)
        && ring.word_characteristic().is_some_and(|p| p <= end.degree + 1);
    let has_costly_lift = || {
        matches!(others[..], [other] if end.degree.min(other) >= COSTLY_DEGREE.max(end.degree.max(other) / 4))
            && matches!(ring.field(), FieldSpec::Finite(spec) if spec.order().bits() <= 64)
    };
    let has_patterns = wants_all && few_terms && has_costly_lift();
    // The patterns need dense images in one variable. While those are short, they cost less than the exponents' proofs.
    let has_short_images = f.individual_degree() < lacunary::HIGH_DEGREE;
    for (method, is_worthwhile) in [
        (Method::Binomial, others.len() >= SEARCHED_VARIABLES),
        (Method::Simplex, true),
        (Method::Polytope, few_terms),
        (Method::ShiftedCopies, few_terms && !is_dense && !is_full),
        (Method::PerfectPower, few_terms || others.len() >= MANY_STAGES),
        (Method::DegreePatterns, has_patterns && has_short_images),
        (Method::FewTerms, is_lacunary),
        (Method::DegreePatterns, has_patterns && !has_short_images),
        (Method::LinearFactors, may_have_many_roots),
        (Method::Dehomogenization, true),
        (Method::ChangeOfVariables, may_reduce),
        (Method::Deflation, !is_deflated && has_large_images),
        (Method::Capelli, few_terms),
    ] {
        if is_worthwhile
            && context.allows(method)
            && let Some(step) = shortcuts::apply(method, ring, f, orders, recursion, context)?
        {
            return Ok(Choice::Taken(step));
        }
    }
    Ok(Choice::Images(end))
}

/// Whether a polynomial that had so many `terms` before it lost its content may now have a cheaper step:
/// it is much shorter, linear in a variable, or univariate.
pub(super) fn deserves_new_choice(f: &Support, terms: usize) -> bool {
    let degrees = f.degrees();
    2 * f.len() <= terms || degrees.contains(&1) || degrees.iter().filter(|&&degree| degree > 0).count() == 1
}

/// Whether a search for small factors can afford to factor `f` completely.
pub(super) fn is_cheap(f: &Support) -> bool {
    f.individual_degree() <= CHEAP_DEGREE && monomials_below(f) <= CHEAP_MONOMIALS
}

fn monomials_below(f: &Support) -> u64 {
    f.degrees().into_iter().fold(1, |count, degree| count.saturating_mul(degree + 1))
}
