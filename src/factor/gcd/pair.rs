//! The greatest common divisor of two polynomials.
//!
//! One of them is cut into parts until each either divides the other or is coprime to it. Exact division
//! shows the first, and the degrees of univariate images the second. So the result is proved, however the
//! parts were found: by a method without images, as a content, or by lifting the images' gcd or its cofactor.

use super::{lacunary, univariate};
use crate::arith::Euclid;
use crate::base::{Error, Result, deadline, limits, or_else};
use crate::factor::divide::{common_degrees, divide_out};
use crate::factor::split::{Goal, Task};
use crate::factor::{End, Factors, Step, factor, step_without_images};
use crate::modular::CoefficientRing;
use crate::modular::context::Context;
use crate::poly::sparse::{Layout, Poly};

/// After this many unlucky attempts, a part is factored completely.
const ATTEMPTS: usize = 12;

/// The bits of an extension for the first bounds on degrees, and what each attempt adds. The first has tables.
const FIELD_BITS: [u64; 2] = [14, 4];

/// Images come before the methods that need none while their gcds take this many steps, and so many more for each term.
const CHEAP_IMAGES: [u64; 2] = [10_000, 50];
/// So many of the latest parts are compared with the degrees that the images allow.
const LIKELY_PARTS: usize = 8;

/// A normalized greatest common divisor, and what it leaves of each polynomial up to a scalar.
pub(crate) struct Common<C> {
    pub(crate) divisor: Poly<C>,
    pub(crate) cofactors: [Poly<C>; 2],
}

/// What is known of a part, beside the other polynomial.
enum Finding<C> {
    Coprime,
    /// That power of it was divided out.
    Divides(u64, Poly<C>),
    Splits(Step<C>),
}

/// Neither polynomial is zero.
pub(crate) fn gcd<R: CoefficientRing>(
    ring: &R,
    mut pair: [Poly<R::Elem>; 2],
    context: &mut Context,
) -> Result<Common<R::Elem>> {
    let [first, second] = pair.each_mut().map(|f| f.strip_monomial());
    let shared: Vec<u64> = first.iter().zip(&second).map(|(a, b)| *a.min(b)).collect();
    // The one that is cut must have dense images, and the shorter has the cheaper ones.
    let cost = |poly: &Poly<R::Elem>| (poly.individual_degree() > limits::DENSE_DEGREE, poly.len());
    let is_swapped = cost(&pair[1]) < cost(&pair[0]);
    pair.swap(0, usize::from(is_swapped));
    let pair = pair.map(|poly| ring.normalize(poly));
    let variables = pair[0].variables();
    let Common { mut divisor, mut cofactors } = of_stripped(ring, pair, context)?;
    cofactors.swap(0, usize::from(is_swapped));
    let times_monomial = |poly: &mut Poly<R::Elem>, exponents: Vec<u64>| -> Result<()> {
        if exponents.iter().any(|&exponent| exponent > 0) {
            *poly = poly.mul(ring, &Poly::from_terms(ring, variables, [(exponents, ring.one())]))?;
        }
        Ok(())
    };
    for (cofactor, own) in cofactors.iter_mut().zip([first, second]) {
        times_monomial(cofactor, own.iter().zip(&shared).map(|(own, shared)| own - shared).collect())?;
    }
    times_monomial(&mut divisor, shared)?;
    Ok(Common { divisor, cofactors })
}

/// The same without cofactors, which may be too long to write where the polynomials have few terms.
pub(crate) fn gcd_alone<R: CoefficientRing>(
    ring: &R,
    mut pair: [Poly<R::Elem>; 2],
    context: &mut Context,
) -> Result<Poly<R::Elem>> {
    let [first, second] = pair.each_mut().map(|f| f.strip_monomial());
    let shared = first.iter().zip(&second).map(|(a, b)| *a.min(b)).collect();
    let pair = pair.map(|poly| ring.normalize(poly));
    let divisor = match of_few_terms(ring, &pair, context)? {
        Some(divisor) => divisor,
        None => gcd(ring, pair, context)?.divisor,
    };
    divisor.mul(ring, &Poly::from_terms(ring, first.len(), [(shared, ring.one())]))
}

fn of_few_terms<R: CoefficientRing>(
    ring: &R,
    pair: &[Poly<R::Elem>; 2],
    context: &mut Context,
) -> Result<Option<Poly<R::Elem>>> {
    lacunary::common_divisor(ring, pair.each_ref(), &|pair, context| gcd_alone(ring, pair, context), context)
}

/// Both polynomials are normalized, and have no monomial factor.
fn of_stripped<R: CoefficientRing>(
    ring: &R,
    pair: [Poly<R::Elem>; 2],
    context: &mut Context,
) -> Result<Common<R::Elem>> {
    let variables = pair[0].variables();
    let mapped = |common: Common<_>, map: &dyn Fn(Poly<R::Elem>) -> Poly<R::Elem>| Common {
        divisor: map(common.divisor),
        cofactors: common.cofactors.map(map),
    };
    // The gcd of polynomials in `x^k` is one too. A short polynomial shows cheaply that most pairs have no stride.
    let mut strides = pair[0].strides();
    if strides.iter().any(|&stride| stride > 1) {
        strides.iter_mut().zip(pair[1].strides()).for_each(|(own, other)| *own = other.gcd(own));
    }
    if strides.iter().any(|&stride| stride > 1) {
        let highest = pair[0].individual_degree().max(pair[1].individual_degree());
        let rescaled = |mut f: Poly<R::Elem>, change: fn(u64, u64) -> u64| {
            let layout = Layout::new(variables, highest);
            if layout.is_wide() || layout != f.layout() {
                return f.moved_to(f.repacked(layout, &|variable, exponent| {
                    (variable, change(exponent, strides[variable]))
                }));
            }
            for (variable, &stride) in strides.iter().enumerate().filter(|own| *own.1 > 1) {
                f.map_exponents_of(variable, |exponent| change(exponent, stride));
            }
            f
        };
        let common =
            of_stripped(ring, pair.map(|f| rescaled(f, |exponent, stride| exponent / stride)), context)?;
        return Ok(mapped(common, &|f| rescaled(f, |exponent, stride| exponent * stride)));
    }
    // The divisors of a homogeneous polynomial are homogeneous, so one variable may be set to 1.
    if let Some((last, f)) = pair[0].dehomogenized()
        && let Some((_, g)) = pair[1].dehomogenized().filter(|&(own, _)| own == last)
    {
        return Ok(mapped(of_stripped(ring, [f, g], context)?, &|f| f.homogenized(ring, last)));
    }
    if let Some(divisor) = of_few_terms(ring, &pair, context)? {
        let [first, second] = pair.each_ref().map(|f| lacunary::cofactor(ring, f, &divisor));
        return Ok(Common { divisor, cofactors: [first?, second?] });
    }
    if let Some((divisor, cofactors)) = univariate::gcd(ring, &pair, context)? {
        return Ok(Common { divisor, cofactors });
    }
    let [f, other] = pair;
    let (parts, other) = cut(ring, f, other, context)?;
    let [common, coprime] =
        parts.map(|parts| Poly::product(ring, variables, parts.iter().map(|(part, power)| (part, *power))));
    Ok(Common { divisor: common?, cofactors: [coprime?, other] })
}

/// The parts of `f` that were divided out of `other`, the remaining parts, and the quotient.
type Cut<C> = ([Factors<C>; 2], Poly<C>);

/// Both polynomials are normalized, and have no monomial factor.
fn cut<R: CoefficientRing>(
    ring: &R,
    f: Poly<R::Elem>,
    mut other: Poly<R::Elem>,
    context: &mut Context,
) -> Result<Cut<R::Elem>> {
    let steps =
        f.degrees().into_iter().zip(other.degrees()).map(|(a, b)| a.saturating_add(1).saturating_mul(b));
    let is_cheap =
        steps.fold(0, u64::saturating_add) <= CHEAP_IMAGES[0] + CHEAP_IMAGES[1] * other.len() as u64;
    // Bounds on the degrees of what is still common. Once they are used up, all other parts are coprime.
    let mut left =
        (is_cheap && !f.is_constant()).then(|| common_degrees(ring, &other, &f, FIELD_BITS[0], context));
    let (mut first_bounds, mut common, mut coprime) = (left.clone(), Vec::new(), Vec::new());
    let mut pending = vec![(f, 1, false)];
    while !pending.is_empty() {
        deadline::check();
        // A part with just those degrees is likely all that is common.
        let likeliest = left.as_ref().and_then(|left| {
            (pending.len().saturating_sub(LIKELY_PARTS)..pending.len())
                .find(|&place| pending[place].0.degrees() == *left)
        });
        let ((part, power, is_irreducible), bounds) =
            (pending.remove(likeliest.unwrap_or(pending.len() - 1)), first_bounds.take());
        let is_apart =
            |left: &Vec<u64>| part.degrees().iter().zip(left).all(|(&own, &left)| own.min(left) == 0);
        let finding = if part.is_constant() || other.is_constant() || left.as_ref().is_some_and(is_apart) {
            Finding::Coprime
        } else if likeliest.is_some()
            && !is_irreducible
            && let Some(finding) = division(ring, &part, power, &other, context)?
        {
            finding
        } else if is_irreducible {
            division(ring, &part, power, &other, context)?.unwrap_or(Finding::Coprime)
        } else {
            let finding = examine(ring, &part, power, &other, bounds, context);
            or_else(finding, || Ok(Finding::Splits(Step::factored(factor(ring, part.clone(), context)?))))?
        };
        match finding {
            Finding::Coprime => coprime.push((part, power)),
            Finding::Divides(times, quotient) => {
                other = quotient;
                for (left, own) in left.iter_mut().flatten().zip(part.degrees()) {
                    *left -= times * own;
                }
                pending.extend((times < power).then(|| (part.clone(), power - times, is_irreducible)));
                common.push((part, times));
            }
            Finding::Splits(Step { irreducible, parts, .. }) => {
                for (parts, are_irreducible) in [(parts, false), (irreducible, true)] {
                    pending.extend(
                        parts
                            .into_iter()
                            .map(|(part, times)| (ring.normalize(part), power * times, are_irreducible)),
                    );
                }
            }
        }
    }
    Ok(([common, coprime], other))
}

fn division<R: CoefficientRing>(
    ring: &R,
    part: &Poly<R::Elem>,
    power: u64,
    other: &Poly<R::Elem>,
    context: &mut Context,
) -> Result<Option<Finding<R::Elem>>> {
    let (times, quotient) = divide_out(ring, other, part, power, limits::TERMS, context)?;
    Ok(quotient.map(|quotient| Finding::Divides(times, quotient)))
}

/// Fails at a limit if no attempt settles the question. The first takes the `known` bounds on the common degrees.
fn examine<R: CoefficientRing>(
    ring: &R,
    part: &Poly<R::Elem>,
    power: u64,
    other: &Poly<R::Elem>,
    mut known: Option<Vec<u64>>,
    context: &mut Context,
) -> Result<Finding<R::Elem>> {
    if let Some(step) = step_without_images(ring, part, context)? {
        return Ok(Finding::Splits(step));
    }
    let (degrees, end) =
        (part.degrees(), End::choose(ring, part).ok_or_else(|| Error::internal("a power has no root"))?);
    for attempt in 0..ATTEMPTS {
        let bits = FIELD_BITS[0] + FIELD_BITS[1] * attempt as u64;
        let bounds = known.take().unwrap_or_else(|| common_degrees(ring, other, part, bits, context));
        if bounds.iter().all(|&bound| bound == 0) {
            return Ok(Finding::Coprime);
        }
        if bounds == degrees
            && let Some(finding) = division(ring, part, power, other, context)?
        {
            return Ok(finding);
        }
        // If the gcd lacks a variable of the part, it divides the content in that variable.
        let lacking = (0..degrees.len()).find(|&variable| bounds[variable] == 0 && degrees[variable] > 0);
        let main = end.main.index;
        let step = match lacking.or((bounds[main] == degrees[main]).then_some(main)) {
            Some(variable) => without_content(ring, part, variable, context)?,
            None => {
                let task = Task { attempt, ..Task::new(ring, part, end.main, Goal::Common(other)) };
                let ((mut parts, cofactor), _) = task.divide(context)?;
                parts.extend(cofactor.map(|cofactor| (cofactor, 1)));
                (!parts.is_empty()).then(|| Step::split(parts))
            }
        };
        match step {
            Some(step) => return Ok(Finding::Splits(step)),
            None if lacking.is_some() => return Ok(Finding::Coprime),
            None => context.stats.retries += 1,
        }
    }
    Err(Error::unable("no image shows the greatest common divisor"))
}

/// Splits `f`, which has no monomial factor, into its content in a variable and the rest, if it has a content.
pub(super) fn without_content<R: CoefficientRing>(
    ring: &R,
    f: &Poly<R::Elem>,
    variable: usize,
    context: &mut Context,
) -> Result<Option<Step<R::Elem>>> {
    let mut coefficients: Vec<_> = f.coefficients_in(variable).into_iter().map(|(_, c)| c).collect();
    let shortest = (0..coefficients.len()).min_by_key(|&index| coefficients[index].len()).unwrap_or(0);
    let mut content = coefficients.swap_remove(shortest);
    content.strip_monomial();
    for coefficient in coefficients {
        if content.len() > 1 {
            content = gcd(ring, [content, coefficient], context)?.divisor;
        }
    }
    if content.len() == 1 {
        return Ok(None);
    }
    let (_, rest) = divide_out(ring, f, &content, 1, limits::TERMS, context)?;
    let rest = rest.ok_or_else(|| Error::internal("a content does not divide"))?;
    Ok(Some(Step::split(vec![(content, 1), (rest, 1)])))
}
