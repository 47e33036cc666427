//! Euclid's algorithm and what follows from its cofactors.

use super::arithmetic::{
    add_shifted, derivative, head, mul, mul_truncated, scale, sub, taylor_shift, trim, trimmed,
};
use super::division::{monic, quotient, rem, series_inverse};
use super::{Dense, crossover};
use crate::arith::field::Field;
use crate::base::{deadline, parallel};

/// The half-gcd takes over when the degree is to fall by this much, unless the field has a length of its own.
const HALF_GCD: usize = 800;
/// In such a field, from this length on, a step gains more from a monic divisor than the inversion costs.
const INVERTING_STEP: usize = 48;

/// Two consecutive remainders, or their cofactors.
type Pair<F> = [Dense<F>; 2];

/// Advances `remainders` until the second has at most `len` coefficients, and applies the same
/// steps to each pair in `cofactors`. Every row comes out multiplied by some non-zero constant.
pub(super) fn descend<F: Field>(field: &F, remainders: &mut Pair<F>, cofactors: &mut [Pair<F>], len: usize) {
    // Without cofactors, a plain step does half the work.
    let own = field.half_gcd_len().map(|len| if cofactors.is_empty() { 2 * len } else { len });
    let (half_gcd, inverting) =
        own.map_or((crossover(field, HALF_GCD), INVERTING_STEP), |len| (len, usize::MAX));
    while remainders[1].len() > len {
        let [first, second] = [remainders[0].len(), remainders[1].len()];
        if first > second && second - len >= half_gcd && first - second < half_gcd / 4 {
            jump(field, remainders, cofactors, (first - len).min(first / 3));
        } else if first == second + 1
            && (2..inverting).contains(&second)
            && cofactors.iter().all(|pair| pair[1].len() < inverting)
        {
            if second >= INVERTING_STEP {
                deadline::check();
            }
            linear_step(field, remainders, cofactors);
        } else {
            deadline::check();
            let quotient = quotient(field, &remainders[0], &remainders[1]);
            for pair in cofactors.iter_mut().chain([&mut *remainders]) {
                subtract_product(field, pair, &quotient);
                pair.swap(0, 1);
            }
        }
    }
}

/// Subtracts `factor` times the second polynomial from the first.
fn subtract_product<F: Field>(field: &F, [a, b]: &mut Pair<F>, factor: &[F::Elem]) {
    if factor.len() > 16 {
        *a = sub(field, a, &mul(field, factor, b));
        return;
    }
    a.resize(a.len().max(b.len() + factor.len()), field.zero());
    for (k, c) in factor.iter().enumerate() {
        field.add_multiple(&mut a[k..], &field.neg(c), b);
    }
    trim(field, a);
}

/// The half-gcd: the steps that shorten the remainders by `fall` depend on their top `2 * fall`
/// coefficients alone.
fn jump<F: Field>(field: &F, remainders: &mut Pair<F>, cofactors: &mut [Pair<F>], fall: usize) {
    deadline::check();
    let cut = remainders[0].len() - 2 * fall;
    let mut tops = remainders.each_mut().map(|r| r.split_off(cut));
    let mut columns = [[vec![field.one()], Vec::new()], [Vec::new(), vec![field.one()]]];
    descend(field, &mut tops, &mut columns, fall);
    let rows = [0, 1].map(|i| [&columns[0][i][..], &columns[1][i][..]]);
    let advance = |pairs: &mut [Pair<F>]| {
        if !pairs.is_empty() {
            let entries =
                field.matrix_product(&rows, &Vec::from_iter(pairs.iter().map(|[a, b]| [&a[..], &b[..]])));
            pairs.iter_mut().flatten().zip(entries).for_each(|(old, new)| *old = trimmed(field, new));
        }
    };
    let work = 200 * fall * cofactors.len();
    parallel::join_if(work, || advance(cofactors), || advance(std::slice::from_mut(remainders)));
    for (low, top) in remainders.iter_mut().zip(&tops) {
        add_shifted(field, low, top, cut);
    }
}

/// The usual step, whose quotient is linear. Scaling the dividend saves the inversion.
fn linear_step<F: Field>(field: &F, remainders: &mut Pair<F>, cofactors: &mut [Pair<F>]) {
    let [a, b] = &*remainders;
    let n = b.len() - 1;
    let square = field.mul(&b[n], &b[n]);
    let slope = field.neg(&field.mul(&a[n + 1], &b[n]));
    let constant = field.sub(&field.mul(&a[n + 1], &b[n - 1]), &field.mul(&a[n], &b[n]));
    let (zero, weights) = (field.zero(), [square, slope, constant]);
    for pair in cofactors.iter_mut().chain([remainders]) {
        let [a, b] = pair;
        a.resize(a.len().max(b.len() + 1), field.zero());
        let inner = b.len().max(1);
        field.euclid_step(&mut a[1..inner], &weights, b);
        for k in std::iter::once(0).chain(inner..a.len()) {
            let mut sum = field.empty_sum();
            field.add_product(&mut sum, &weights[0], &a[k]);
            field.add_product(&mut sum, &weights[1], b.get(k.wrapping_sub(1)).unwrap_or(&zero));
            field.add_product(&mut sum, &weights[2], b.get(k).unwrap_or(&zero));
            a[k] = field.finish(sum);
        }
        trim(field, a);
        pair.swap(0, 1);
    }
}

/// The monic greatest common divisor. That of two zeros is zero.
pub(crate) fn gcd<F: Field>(field: &F, a: &[F::Elem], b: &[F::Elem]) -> Dense<F> {
    let mut remainders = if a.len() < b.len() { [b.to_vec(), a.to_vec()] } else { [a.to_vec(), b.to_vec()] };
    descend(field, &mut remainders, &mut [], 1);
    if remainders[1].is_empty() { monic(field, &remainders[0]) } else { vec![field.one()] }
}

/// Whether an image, which need not be trimmed, keeps its degree and has distinct roots.
pub(crate) fn is_separable<F: Field>(field: &F, f: &[F::Elem]) -> bool {
    f.last().is_some_and(|lead| !field.is_zero(lead)) && gcd(field, f, &derivative(field, f)).len() == 1
}

/// The first remainder `r` of `modulus` and `a` with at most `len` coefficients, and the `t` with `r = t * a`.
pub(crate) fn rational_reconstruction<F: Field>(
    field: &F,
    modulus: Dense<F>,
    a: Dense<F>,
    len: usize,
) -> Pair<F> {
    let mut remainders = [modulus, a];
    let mut cofactors = [[Vec::new(), vec![field.one()]]];
    descend(field, &mut remainders, &mut cofactors, len);
    let ([_, remainder], [[_, cofactor]]) = (remainders, cofactors);
    [remainder, cofactor]
}

/// The reduced inverse of `a` modulo a non-zero polynomial, if the two are coprime.
pub(crate) fn inverse_mod<F: Field>(field: &F, a: &[F::Elem], modulus: &[F::Elem]) -> Option<Dense<F>> {
    debug_assert!(!modulus.is_empty());
    if modulus.len() == 1 {
        return Some(Vec::new());
    }
    let [unit, cofactor] = rational_reconstruction(field, modulus.to_vec(), rem(field, a, modulus), 1);
    unit.first().map(|unit| scale(field, &cofactor, &field.inv(unit)))
}

/// The fraction in lowest terms that equals `series` modulo `x^len`, with a numerator of degree at most
/// `numerator_degree` and a denominator of degree below `len - numerator_degree` and constant term 1.
pub(crate) fn pade<F: Field>(
    field: &F,
    series: &[F::Elem],
    len: usize,
    numerator_degree: usize,
) -> Option<(Dense<F>, Dense<F>)> {
    let mut power = vec![field.zero(); len];
    power.push(field.one());
    let series = trimmed(field, head(series, len).to_vec());
    let [numerator, denominator] = rational_reconstruction(field, power, series, numerator_degree + 1);
    let unit = field.unit_inverse(&denominator[0])?;
    Some((scale(field, &numerator, &unit), scale(field, &denominator, &unit)))
}

/// The numerator and the monic denominator of `f' / f`, by Padé approximation. `series` has at least three
/// terms of `f` around `centre`, which is no root. So many terms must be to `spare`.
pub(crate) fn logarithmic_derivative<F: Field>(
    field: &F,
    series: Dense<F>,
    centre: &F::Elem,
    spare: usize,
) -> Option<[Dense<F>; 2]> {
    let (terms, f) = (series.len() - 1, trimmed(field, series));
    let ratio = mul_truncated(field, &derivative(field, &f), &series_inverse(field, &f, terms), terms);
    let (above, below) = pade(field, &ratio, terms, terms / 2 - 1)?;
    let (back, unit) = (field.neg(centre), field.inv(below.last()?));
    (above.len() < below.len() && 2 * (below.len() - 1) + spare <= terms)
        .then(|| [above, below].map(|part| taylor_shift(field, &scale(field, &part, &unit), &back)))
}

/// The monic characteristic polynomial of the shortest recurrence that `sequence` satisfies, if its
/// degree is at most half the length. For a sum of geometric progressions, its roots are their ratios.
pub(crate) fn berlekamp_massey<F: Field>(field: &F, sequence: &[F::Elem]) -> Option<Vec<F::Elem>> {
    if sequence.iter().all(|term| field.is_zero(term)) {
        return Some(vec![field.one()]);
    }
    let most = sequence.len() / 2;
    let (numerator, mut denominator) = pade(field, sequence, sequence.len(), most.checked_sub(1)?)?;
    denominator.resize(denominator.len().max(numerator.len() + 1), field.zero());
    denominator.reverse();
    (denominator.len() <= most + 1).then_some(denominator)
}
