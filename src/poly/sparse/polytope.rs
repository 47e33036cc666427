//! Proofs of irreducibility from the exponents alone.
//!
//! The Newton polytope of a product is the Minkowski sum of those of its factors. Both tests are
//! one-sided: false proves nothing. They take a polynomial without a monomial factor, and over Z they
//! ignore its content.

use std::collections::HashMap;

use super::Support;
use crate::arith::Euclid;
use crate::arith::field::{Field, Ring, WordPrime};
use crate::base::{Random, deadline, limits, search::half_hull};

pub(crate) type Point = (i64, i64);

/// Projections to try. Their entries are large, so few fail by accident.
const PROJECTIONS: usize = 2;
const LARGEST_ENTRY: u128 = 1 << 16;
/// The most partial sums of edges that the search for a summand lists.
const MOST_SUMS: u64 = 1 << 13;
/// The most entries that the test for independence writes while it eliminates.
const MOST_ELIMINATED: usize = 1 << 25;

/// True only if the polynomial is absolutely irreducible (Gao and Lauder, "Decomposition of polytopes
/// and polynomials").
pub(crate) fn is_indecomposable(poly: &Support, random: &mut Random) -> bool {
    poly.len() > 1 && some_projection_proves(poly, random)
}

fn some_projection_proves(poly: &Support, random: &mut Random) -> bool {
    let (layout, degrees) = (poly.layout, poly.degrees());
    let proves = |axes: &[Point]| {
        deadline::check();
        let project = |monomial| {
            let (mut x, mut y) = (0, 0);
            layout.for_each_power(monomial, |v, e| {
                (x, y) = (x + axes[v].0 * e as i64, y + axes[v].1 * e as i64)
            });
            (x, y)
        };
        polygon_proves(poly.monomials().map(project).collect())
    };
    let mut axes = vec![(0, 0); degrees.len()];
    let active: Vec<usize> = (0..degrees.len()).filter(|&variable| degrees[variable] > 0).collect();
    if active.len() <= 2 {
        active.into_iter().zip([(1, 0), (0, 1)]).for_each(|(variable, axis)| axes[variable] = axis);
        return proves(&axes);
    }
    // The polygon is less than 2^62 across.
    let bound =
        (((1 << 61) - 1) / degrees.iter().map(|&d| u128::from(d)).sum::<u128>()).min(LARGEST_ENTRY) as u64;
    (0..PROJECTIONS).any(|_| {
        let mut entry = || random.below(2 * bound + 1) as i64 - bound as i64;
        active.iter().for_each(|&variable| axes[variable] = (entry(), entry()));
        proves(&axes)
    })
}

/// If the polygon has no summand, one of any two factors projects to a point. That factor divides the
/// terms above each vertex, so it is a monomial if some vertex has a single term above it.
fn polygon_proves(mut points: Vec<Point>) -> bool {
    points.sort_unstable();
    let is_single =
        |vertex: &Point| points.get(points.partition_point(|point| point < vertex) + 1) != Some(vertex);
    if points.first() == points.last() {
        return false;
    }
    let vertices = vertices(&points);
    vertices.iter().any(is_single) && summands(&vertices, 0).is_some()
}

/// Of sorted points that are not all equal.
fn vertices(points: &[Point]) -> Vec<Point> {
    debug_assert!(points.is_sorted());
    let halves = [half_hull(points.iter().copied()), half_hull(points.iter().rev().copied())];
    [&halves[0][1..], &halves[1][1..]].concat()
}

/// A polygon by its edges.
type Summand = Vec<Point>;

/// The distance between the least and the greatest value of `a x + b y` on a summand.
pub(crate) fn width(edges: &[Point], (a, b): Point) -> u64 {
    edges.iter().map(|(x, y)| (a * x + b * y).max(0) as u64).sum()
}

/// The exponents of each term of a polynomial in which two variables occur, and some summands of its polygon.
/// One of any two factors that are not monomials has its polygon among them. `None` if they pass `most`.
pub(crate) fn plane_summands(poly: &Support, most: usize) -> Option<(Vec<Point>, Vec<Summand>)> {
    let degrees = poly.degrees();
    let active: Vec<usize> = (0..degrees.len()).filter(|&variable| degrees[variable] > 0).collect();
    let [x, y] = active[..] else { return None };
    if degrees[x].max(degrees[y]) > limits::DENSE_DEGREE {
        return None;
    }
    let points: Vec<Point> =
        poly.exponents_of(x).zip(poly.exponents_of(y)).map(|(x, y)| (x as i64, y as i64)).collect();
    let mut sorted = points.clone();
    sorted.sort_unstable();
    Some((points, summands(&vertices(&sorted), most)?))
}

/// Each edge is a number of primitive steps, and a summand takes some of them and closes up. Either it
/// or its complement leaves out a step of the first edge, and only those are listed. The search meets in
/// the middle. `None` if it is too long, or finds more than `most`.
fn summands(vertices: &[Point], most: usize) -> Option<Vec<Summand>> {
    let edge = |(a, b): (&Point, &Point)| {
        let steps = (b.0 - a.0).gcd(&(b.1 - a.1));
        (steps, ((b.0 - a.0) / steps, (b.1 - a.1) / steps))
    };
    let mut edges: Vec<(i64, Point)> =
        vertices.iter().zip(vertices.iter().cycle().skip(1)).map(edge).collect();
    edges[0].0 -= 1;
    edges.sort_by(Ord::cmp);
    let (mut sums, mut halves) = ([vec![(0, 0)], vec![(0, 0)]], [Vec::new(), Vec::new()]);
    for &(steps, (dx, dy)) in edges.iter().rev() {
        let side = usize::from(sums[1].len() < sums[0].len());
        if (sums[side].len() as u64).saturating_mul(steps as u64 + 1) > MOST_SUMS {
            return None;
        }
        sums[side] =
            (0..=steps).flat_map(|k| sums[side].iter().map(move |(x, y)| (x + k * dx, y + k * dy))).collect();
        halves[side].push((steps, (dx, dy)));
    }
    // The place of a sum has the steps along each edge as its digits.
    let chosen = |side: usize, place: i64| {
        halves[side].iter().scan(place, |place, &(steps, (dx, dy))| {
            let k = std::mem::replace(place, *place / (steps + 1)) % (steps + 1);
            Some((k * dx, k * dy))
        })
    };
    let (mut left, mut found): (Vec<(Point, i64)>, _) =
        (sums[0].iter().copied().zip(0..).collect(), Vec::new());
    left.sort_unstable();
    for (&(x, y), right) in sums[1].iter().zip(0..) {
        let closing = left[left.partition_point(|(sum, _)| *sum < (-x, -y))..].iter();
        for &(_, place) in
            closing.take_while(|(sum, _)| *sum == (-x, -y)).filter(|(_, place)| place + right > 0)
        {
            if found.len() == most {
                return None;
            }
            found.push(chosen(0, place).chain(chosen(1, right)).collect());
        }
    }
    Some(found)
}

/// True only if there are three or more terms, with affinely independent exponents. The polynomial is
/// then absolutely irreducible, unless the characteristic divides all its exponents.
///
/// For some `n`, a monomial substitution turns it into `c0 + c1 * t1^n + c2 * t2^n + ...`. That is a power
/// of a smooth Fermat form, with a power of the characteristic as its exponent. So the polynomial has one
/// irreducible factor, and is a `p`-th power if that is repeated.
pub(crate) fn has_simplex_support(poly: &Support) -> bool {
    (3..=poly.variables() + 1).contains(&poly.len()) && are_independent(poly)
}

/// Independence modulo a prime implies it over Q. Rows are sparse, and the rarest variables are eliminated
/// first, so that they stay so.
fn are_independent(poly: &Support) -> bool {
    let (field, layout, monomials) = (WordPrime::new((1 << 50) - 27), poly.layout, poly.monomials());
    let mut counts = vec![0; layout.variables()];
    monomials.clone().for_each(|monomial| layout.for_each_power(monomial, |v, _| counts[v] += 1));
    let (mut basis, mut written) = (HashMap::<Column, (u64, Row)>::new(), 0);
    for monomial in monomials {
        let mut row = vec![((usize::MAX, 0), 1)];
        layout.for_each_power(monomial, |v, e| row.push(((counts[v], v), field.reduce_word(e))));
        row.retain(|&(_, entry)| entry != 0);
        row.sort_unstable();
        while let Some((scale, earlier)) = row.first().and_then(|(column, _)| basis.get(column)) {
            deadline::check();
            row = plus_multiple(&field, &row, field.mul(&row[0].1, scale), earlier);
            written += row.len();
        }
        let Some(&(column, entry)) = row.first().filter(|_| written <= MOST_ELIMINATED) else { return false };
        basis.insert(column, (field.neg(&field.inv(&entry)), row));
    }
    true
}

/// How many terms have a variable, and its index.
type Column = (usize, usize);
/// The non-zero entries, by ascending column.
type Row = Vec<(Column, u64)>;

fn plus_multiple(field: &WordPrime, row: &Row, multiplier: u64, other: &Row) -> Row {
    let (mut sum, mut own) = (Vec::with_capacity(row.len().max(other.len())), row.iter().copied().peekable());
    for (column, entry) in other {
        sum.extend(std::iter::from_fn(|| own.next_if(|(earlier, _)| earlier < column)));
        let given = own.next_if(|(same, _)| same == column).map_or(0, |(_, given)| given);
        let total = field.add(&given, &field.mul(&multiplier, entry));
        sum.extend((total != 0).then_some((*column, total)));
    }
    sum.extend(own);
    sum
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::sparse::Poly;

    fn poly<E: AsRef<[u64]>>(field: &WordPrime, exponents: &[E]) -> Poly<u64> {
        let terms = exponents.iter().map(|exponents| (exponents.as_ref().to_vec(), 1));
        let mut poly = Poly::from_terms(field, exponents[0].as_ref().len(), terms);
        poly.strip_monomial();
        poly
    }

    fn random_poly(field: &WordPrime, shape: (usize, u64, u64), random: &mut Random) -> Poly<u64> {
        let mut poly = crate::poly::samples::random_poly(field, shape, |_| 1, random);
        poly.strip_monomial();
        poly
    }

    #[test]
    fn known_polytopes() {
        let (field, random) = (&WordPrime::new(101), &mut Random::new(1));
        assert!(is_indecomposable(&poly(field, &[[300, 0], [0, 199], [0, 0], [5, 7]]), random));
        assert!(is_indecomposable(&poly(field, &[[limits::EXPONENT, 0], [0, 2]]), random));
        assert!(!is_indecomposable(&poly(field, &[[4, 0], [0, 6]]), random));
        assert!(!is_indecomposable(&poly(field, &[[1, 1], [1, 0], [0, 1], [0, 0]]), random));
        assert!(has_simplex_support(&poly(field, &[[4, 0], [0, 6], [0, 0]])));
        assert!(!has_simplex_support(&poly(field, &[[4, 0], [2, 3], [0, 6]])));
        assert!(!has_simplex_support(&poly(field, &[[4, 0], [0, 6]])));
    }

    #[test]
    fn a_factor_cannot_hide_in_the_kernel() {
        let triangle = [(0, 0), (1, 0), (0, 1)];
        assert!(polygon_proves(triangle.to_vec()));
        assert!(!polygon_proves(triangle.repeat(2)));
    }

    #[test]
    fn products_are_never_called_irreducible() {
        let (field, random) = (&WordPrime::new(3), &mut Random::new(2));
        for round in 0..3000 {
            let (variables, degree) = (1 + round % 5, [1, 2, 9, 1 << 57, 1 << 60][round / 5 % 5]);
            let [a, b] =
                [(); 2].map(|()| random_poly(field, (variables, 2 + random.below(3), degree), random));
            let product = a.mul(field, &b).unwrap();
            if !a.is_constant() && !b.is_constant() {
                assert!(!is_indecomposable(&product, random), "{a:?} {b:?}");
                let is_cube = product.terms().all(|(exponents, _)| exponents.iter().all(|e| e % 3 == 0));
                assert!(is_cube || !has_simplex_support(&product), "{a:?} {b:?}");
            }
        }
    }

    #[test]
    fn most_sparse_polynomials_are_proved() {
        let (field, random) = (&WordPrime::new(101), &mut Random::new(3));
        for shape in [(3, 12, 200), (8, 12, 3), (6, 1000, 30)] {
            let proved = (0..20).filter(|_| is_indecomposable(&random_poly(field, shape, random), random));
            assert!(proved.count() >= 18);
        }
    }
}
