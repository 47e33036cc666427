//! The edges of a Newton polytope that bound its shadow in a plane.
//!
//! The shadow of a product is the Minkowski sum of those of its factors, and the same holds for the face above each
//! edge of the shadow. So the outline of a factor takes some of the steps of each edge, and closes up.

use itertools::Itertools;

use super::exponents::{Direction, Point, points};
use crate::arith::BigInt;
use crate::arith::field::Ring;
use crate::base::{Random, deadline};
use crate::poly::sparse::{Poly, Support};

/// The entries of a projection are at most this large, so a shadow's coordinates stay below 2^100.
const LARGEST_ENTRY: u64 = 1 << 30;

/// How many shadows are tried in more than two variables. In two, all are alike.
const SHADOWS: usize = 16;

type Shadow = (i128, i128);

/// A linear map to the plane, by the image of each variable.
pub(super) struct Projection(Vec<Shadow>);

pub(super) struct Edge {
    /// The outline runs with the polytope on its left.
    pub(super) direction: Direction,
    pub(super) steps: u64,
    /// The terms on it, ascending.
    pub(super) terms: Vec<usize>,
}

impl Edge {
    /// The terms of `f` on this edge, in one variable.
    pub(super) fn polynomial<R: Ring>(&self, ring: &R, f: &Poly<R::Elem>) -> Poly<R::Elem> {
        self.direction.restrict(ring, &f.only(&self.terms))
    }
}

impl Projection {
    /// Random ones for `f`.
    pub(super) fn several(f: &Support, random: &mut Random) -> Vec<Self> {
        let mut entry = || i128::from(random.below(2 * LARGEST_ENTRY)) - i128::from(LARGEST_ENTRY);
        let is_planar = f.occurring_variables() <= 2;
        let count = if is_planar { 1 } else { SHADOWS };
        (0..count).map(|_| Self((0..f.variables()).map(|_| (entry(), entry())).collect())).collect()
    }

    fn shadow(&self, point: &[i64]) -> Shadow {
        let terms = point.iter().zip(&self.0);
        terms.fold((0, 0), |(x, y), (&e, (dx, dy))| (x + i128::from(e) * dx, y + i128::from(e) * dy))
    }

    /// `None` unless the shadows of the terms are distinct and span the plane, and each edge is that of one line.
    pub(super) fn outline(&self, f: &Support) -> Option<Vec<Edge>> {
        deadline::check();
        let points: Vec<Point> = points(f);
        let shadows = points.iter().map(|point| self.shadow(point)).collect_vec();
        let order = (0..points.len()).sorted_by_key(|&term| shadows[term]).collect_vec();
        let mut cycle = half_hull(&shadows, order.iter().copied());
        cycle.extend(half_hull(&shadows, order.iter().rev().copied()).into_iter().skip(1));
        if !shadows.iter().all_unique() || !cycle[1..].iter().all_unique() {
            return None;
        }
        // Segments that have one direction in space join into an edge. Any others must turn.
        let mut edges: Vec<Edge> = Vec::new();
        for (&from, &to) in cycle.iter().tuple_windows() {
            let (direction, steps) = Direction::between(&points[from], &points[to]);
            match edges.last_mut().filter(|last| last.direction == direction) {
                Some(last) => {
                    last.steps += steps;
                    last.terms.push(to);
                }
                None => edges.push(Edge { direction, steps, terms: vec![from, to] }),
            }
        }
        edges.iter_mut().for_each(|edge| edge.terms.sort_unstable());
        let mut corners = edges.iter().map(|edge| self.shadow(&edge.direction.0)).circular_tuple_windows();
        (edges.len() > 2 && corners.all(|(a, b)| cross(a, b) > BigInt::ZERO)).then_some(edges)
    }

    /// Whether `f` has no factor whose shadow is a segment of that direction. It would divide the terms above each
    /// parallel line, so one line with a single term rules it out.
    pub(super) fn excludes_segment(&self, f: &Support, direction: &Direction) -> bool {
        let along = self.shadow(&direction.0);
        points(f).iter().map(|point| cross(along, self.shadow(point))).counts().values().contains(&1)
    }
}

fn cross(a: Shadow, b: Shadow) -> BigInt {
    BigInt::from(a.0) * b.1 - BigInt::from(a.1) * b.0
}

/// Andrew's monotone chain. It keeps the points inside an edge.
fn half_hull(shadows: &[Shadow], order: impl Iterator<Item = usize>) -> Vec<usize> {
    let between = |from: usize, to: usize| (shadows[to].0 - shadows[from].0, shadows[to].1 - shadows[from].1);
    let mut hull: Vec<usize> = Vec::new();
    for next in order {
        while let [.., a, b] = hull[..]
            && cross(between(a, b), between(b, next)) < BigInt::ZERO
        {
            hull.pop();
        }
        hull.push(next);
    }
    hull
}
