//! Guesses at a divisor, from the terms alone.
//!
//! A product `g * h` in which few terms collide is nearly a union of shifted and scaled copies of `h`. In
//! any monomial order its first two terms differ by a step inside one factor, say `g`, so the terms that
//! repeat after that step are nearly one copy of `h`. The terms of `g` are then the steps that carry most
//! of that copy onto other terms. A guess proves nothing: the caller confirms it.

use std::borrow::Cow;
use std::cmp::{Ordering, Reverse};
use std::collections::HashSet;
use std::hint::select_unpredictable;
use std::ops::Range;

use super::{Poly, Support};
use crate::arith::field::Ring;
use crate::base::{Random, deadline, parallel};

/// So many terms of the copy vote on each step.
const VOTERS: usize = 32;
/// The last terms of the copy, where few collide, propose the steps.
const PROPOSERS: usize = 3;
/// The most lists of steps that are offered after a vote.
const BALLOTS: usize = 4;
/// In a product, most monomials that repeat do so with their coefficients. This many show whether they do.
const PROBED: usize = 48;
/// If they all do, and more than this many repeat, the other coefficients are not compared.
const TRUSTED: usize = 2000;
/// So many voters are compared for a coefficient that a collision has changed, and the second number must agree.
const MENDERS: [usize; 2] = [8, 4];
/// The terms that one thread searches at a time.
const BLOCK: usize = 1 << 16;

/// The terms of a polynomial in a monomial order. A *rank* counts from the highest.
pub(crate) struct Order<'a> {
    /// Descending, and additive on monomials without overflow.
    keys: Cow<'a, [u64]>,
    words: usize,
    /// The term of each rank. Empty for the polynomial's own order.
    terms: Vec<usize>,
}

impl<'a> Order<'a> {
    pub(crate) fn lexicographic(poly: &'a Support) -> Self {
        Self { keys: Cow::Borrowed(&poly.monomials), words: poly.layout.words(), terms: Vec::new() }
    }

    /// By random weights of either sign, so that any vertex of the Newton polytope can come first.
    pub(crate) fn weighted(poly: &Support, random: &mut Random) -> Self {
        let bound = (1 << 61) / poly.degrees().into_iter().fold(1, u64::saturating_add);
        let weights: Vec<i64> =
            (0..poly.variables()).map(|_| random.below(2 * bound + 1) as i64 - bound as i64).collect();
        let weight = |monomial| poly.layout.sum_powers(monomial, |v, exponent| weights[v] * exponent as i64);
        let key = |monomial| Reverse(((1 << 61) + weight(monomial)) as u64);
        let mut keyed: Vec<_> = poly.monomials().map(key).zip(0..).collect();
        keyed.sort_unstable();
        let (keys, terms): (Vec<_>, _) = keyed.into_iter().map(|(key, term)| (key.0, term)).unzip();
        Self { keys: keys.into(), words: 1, terms }
    }

    fn len(&self) -> usize {
        self.keys.len() / self.words
    }

    fn term(&self, rank: usize) -> usize {
        self.terms.get(rank).copied().unwrap_or(rank)
    }

    /// Compares `partner` with `rank` after the step from the first term to `step`.
    #[inline(always)]
    fn compare(&self, partner: usize, rank: usize, step: usize) -> Ordering {
        let (keys, words) = (&*self.keys, self.words);
        if words == 1 {
            return (keys[partner] + keys[0]).cmp(&(keys[rank] + keys[step]));
        }
        for i in 0..words {
            let (own, shifted) =
                (keys[partner * words + i] + keys[i], keys[rank * words + i] + keys[step * words + i]);
            if own != shifted {
                return own.cmp(&shifted);
            }
        }
        Ordering::Equal
    }

    /// For each of at most [`VOTERS`] ranks, the first that is not above it after the step. The binary searches
    /// advance together, so that their loads do not wait for each other.
    fn landings(&self, ranks: &[usize], step: usize) -> [usize; VOTERS] {
        let (mut landings, mut width) = ([step; VOTERS], self.len().saturating_sub(step) + 1);
        while width > 1 {
            let half = width / 2;
            for (landing, &rank) in landings.iter_mut().zip(ranks) {
                let is_above = self.compare(*landing + half - 1, rank, step).is_gt();
                *landing += select_unpredictable(is_above, half, 0);
            }
            width -= half;
        }
        landings.iter_mut().zip(ranks).for_each(|(landing, &rank)| *landing = rank.max(*landing));
        landings
    }

    /// The pairs of ranks that the step joins.
    fn pairs(&self, step: usize) -> Vec<(usize, usize)> {
        let count = self.len();
        let block = |Range { start: mut rank, end }| {
            deadline::check();
            let (mut partner, mut pairs) = (self.landings(&[rank], step)[0], Vec::new());
            while rank < end && partner < count {
                let order = self.compare(partner, rank, step);
                if order.is_eq() {
                    pairs.push((rank, partner));
                }
                (rank, partner) = (rank + usize::from(order.is_le()), partner + usize::from(order.is_ge()));
            }
            pairs
        };
        parallel::map_runs(count, BLOCK, 4 * count, block).concat()
    }
}

/// Whether the coefficient at a rank, after a step, is that at a partner: `(partner, rank, step)`.
type Agreement<'a> = &'a (dyn Fn(usize, usize, usize) -> bool + Sync);

/// The ranks that repeat after a step. Of a chain of steps, which a square gives in characteristic 3, only
/// the first counts.
fn repeating(order: &Order, agrees: Agreement, step: usize) -> Vec<usize> {
    let pairs = order.pairs(step);
    let agreeing = |stride: usize| {
        let probes = pairs.iter().step_by(stride).take(PROBED);
        probes.filter(|&&(rank, partner)| agrees(partner, rank, step)).count()
    };
    if pairs.len() > PROBED && 8 * agreeing(1) < PROBED {
        return Vec::new();
    }
    // Monomials repeat by accident mostly far from the vertex.
    let trusted = pairs.len() > TRUSTED && agreeing(pairs.len() / PROBED) == PROBED;
    let (mut ranks, mut reached) = (Vec::new(), Vec::new());
    for (rank, partner) in pairs.into_iter().filter(|&(rank, partner)| trusted || agrees(partner, rank, step))
    {
        ranks.extend(reached.binary_search(&rank).is_err().then_some(rank));
        reached.push(partner);
    }
    ranks
}

/// At most so many ranks of a copy, evenly spread, without its first.
fn voters(copy: &[usize], most: usize) -> Vec<usize> {
    let count = most.min(copy.len() - 1);
    (1..=count).map(|i| copy[i * (copy.len() - 1) / count]).collect()
}

/// The likeliest sets of steps that shift `copy` onto the polynomial.
fn elect(order: &Order, agrees: Agreement, copy: &[usize]) -> Vec<Vec<usize>> {
    let mut steps = Vec::new();
    for &proposer in copy[1..].iter().rev().take(PROPOSERS) {
        let proposed = repeating(order, agrees, proposer);
        // A step too many or too few would change the count by a whole copy.
        let collisions = (proposed.len() * copy.len()).checked_sub(order.len());
        if collisions.is_some_and(|collisions| collisions <= copy.len() / 8) {
            return vec![proposed];
        }
        steps.extend(proposed);
    }
    steps.sort_unstable();
    steps.dedup();
    if steps.len() > 8 * order.len() / copy.len() + 600 {
        return Vec::new();
    }
    let voters = voters(copy, VOTERS);
    let count = voters.len();
    // Half the voters support a step inside a binomial factor of the copy, so it takes more to count.
    let most_misses = count / 2;
    let misses_among = |voters: &[usize], step: usize| {
        let is_miss = |&(partner, &voter): &(usize, &usize)| {
            partner == order.len()
                || order.compare(partner, voter, step).is_ne()
                || !agrees(partner, voter, step)
        };
        order.landings(voters, step).into_iter().zip(voters).filter(is_miss).count()
    };
    let misses = |step: usize| {
        deadline::check();
        let (first, others) = voters.split_at(most_misses + 1);
        let misses = misses_among(first, step);
        if misses > most_misses { misses } else { misses + misses_among(others, step) }
    };
    let mut ranking: Vec<(usize, usize)> =
        parallel::map(steps.len(), 50 * count * steps.len(), |i| (misses(steps[i]), steps[i]));
    ranking.retain(|&(misses, _)| misses <= most_misses);
    ranking.sort_unstable();
    // The list ends where the votes fall most.
    let fall = |end: usize| ranking.get(end).map_or(most_misses + 2, |next| next.0) - ranking[end - 1].0;
    let mut ends: Vec<usize> = (2..=ranking.len()).filter(|&end| fall(end) > 0).collect();
    ends.sort_by_key(|&end| Reverse(fall(end)));
    ends.iter().take(BALLOTS).map(|&end| ranking[..end].iter().map(|&(_, step)| step).collect()).collect()
}

impl<C: Clone + PartialEq + Sync> Poly<C> {
    /// A guess at one copy of a cofactor, and guesses at the divisor that shifts it. Each has some of the
    /// monomials, more than one but not all. The search starts from the step between the first term and rank `step`.
    pub(crate) fn shifted_copies<R: Ring<Elem = C>>(
        &self,
        ring: &R,
        order: &Order,
        step: usize,
    ) -> Option<(Self, Vec<Self>)> {
        let coefficient = |rank: usize| &self.coefficients[order.term(rank)];
        let agrees = |partner: usize, rank: usize, step: usize| {
            let moved = [coefficient(rank), coefficient(step)];
            ring.may_have_equal_products([coefficient(partner), coefficient(0)], moved)
        };
        let select = |ranks: &[usize]| {
            let mut terms: Vec<usize> = ranks.iter().map(|&rank| order.term(rank)).collect();
            terms.sort_unstable();
            self.only(&terms)
        };
        let copy = Some(repeating(order, &agrees, step)).filter(|copy| copy.len() > 1)?;
        let mut ballots = elect(order, &agrees, &copy);
        ballots.retain(|steps| (2..self.len()).contains(&steps.len()));
        let first = ballots.first()?;
        let spoiled = match first.len() * copy.len() < self.len() {
            true => self.spoiled_steps(ring, order, &copy, first),
            false => Vec::new(),
        };
        let mended = (!spoiled.is_empty()).then(|| {
            let terms = spoiled
                .into_iter()
                .map(|(step, c)| (self.layout.unpacked(self.monomial(order.term(step))), c));
            select(first).add(ring, &Self::from_terms(ring, self.variables(), terms))
        });
        Some((select(&copy), mended.into_iter().chain(ballots.iter().map(|steps| select(steps))).collect()))
    }

    /// The steps beside the `known` ones whose own coefficient has collided, each with the coefficient that it should have.
    /// They still shift the monomials of the copy onto the polynomial's, and most of its coefficients by one ratio.
    fn spoiled_steps<R: Ring<Elem = C>>(
        &self,
        ring: &R,
        order: &Order,
        copy: &[usize],
        known: &[usize],
    ) -> Vec<(usize, C)> {
        let (voters, coefficient) =
            (voters(copy, MENDERS[0]), |rank: usize| &self.coefficients[order.term(rank)]);
        let mended = |step: usize| {
            let pairs = Vec::from_iter(order.landings(&voters, step).into_iter().zip(voters.iter().copied()));
            let lands = |&(partner, voter): &(usize, usize)| {
                partner < order.len() && order.compare(partner, voter, step).is_eq()
            };
            pairs.iter().all(lands).then_some(())?;
            let support = |&&(partner, voter): &&(usize, usize)| {
                let agrees = |other: &&(usize, usize)| {
                    ring.may_have_equal_products(
                        [partner, other.1].map(coefficient),
                        [other.0, voter].map(coefficient),
                    )
                };
                pairs.iter().filter(agrees).count() >= MENDERS[1]
            };
            let &(partner, voter) = pairs.iter().find(support)?;
            Some((step, ring.divide(&ring.mul(coefficient(partner), coefficient(0)), coefficient(voter))?))
        };
        let (proposed, known) = (order.pairs(copy[copy.len() - 1]), HashSet::<&usize>::from_iter(known));
        if proposed.len() > 8 * known.len() + 600 {
            return Vec::new();
        }
        proposed
            .into_iter()
            .map(|(step, _)| step)
            .filter(|step| !known.contains(step))
            .filter_map(mended)
            .collect()
    }
}
