//! Seeded property tests of the recursion: multiply known factors, factor, compare.

use std::collections::HashMap;

use super::{Bounds, Context, Domain, Factors, Settings, bounded_factors, irreducible_factors};
use crate::base::Random;
use crate::field::{FiniteField, FiniteVisitor, Integer, Integers, Ring, WordPrime};
use crate::points::PointSource;
use crate::sparse::Poly;
use crate::univariate::default_modulus;

/// Odd seeds leave every product to the images.
fn context(seed: u64) -> Context {
    let mut context = Context::new(&Settings { seed, ..Settings::default() }, &[]);
    context.guesses_divisors = seed.is_multiple_of(2);
    context
}

/// `Y^d + x * (1 + Y * more)` for two of the variables: irreducible by Eisenstein's criterion at `x`.
fn irreducible<D: Domain>(
    domain: &D,
    variables: usize,
    random: &mut Random,
    coefficient: &impl Fn(&mut Random) -> D::Elem,
) -> Poly<D::Elem> {
    let (main, degree) = (random.below(variables as u64) as usize, 2 + random.below(2));
    let prime = (main + 1 + random.below(variables as u64 - 1) as usize) % variables;
    let term = |in_main: u64, in_prime: u64, mut exponents: Vec<u64>, value| {
        (exponents[main], exponents[prime]) = (in_main, in_prime);
        (exponents, value)
    };
    let mut terms =
        vec![term(degree, 0, vec![0; variables], domain.one()), term(0, 1, vec![0; variables], domain.one())];
    for _ in 0..1 + random.below(6) {
        // The constant coefficient stays a monomial, so there is no content.
        let exponents = (0..variables).map(|_| random.below(3)).collect();
        terms.push(term(1 + random.below(degree), 1 + random.below(2), exponents, coefficient(random)));
    }
    domain.normalize(Poly::from_terms(domain, variables, terms))
}

fn assert_factors<D: Domain>(domain: &D, pieces: &Factors<D::Elem>, context: &mut Context) {
    let f =
        Poly::product(domain, pieces[0].0.variables(), pieces.iter().map(|(piece, power)| (piece, *power)))
            .unwrap();
    let mut expected = HashMap::new();
    pieces
        .iter()
        .for_each(|(piece, power)| *expected.entry(domain.normalize(piece.clone())).or_insert(0) += power);
    let found: HashMap<_, _> = irreducible_factors(domain, &f, context).unwrap().into_iter().collect();
    assert_eq!(found, expected);
}

/// Returns the number of retries.
fn random_products<D: Domain>(
    domain: &D,
    cases: u64,
    new_context: impl Fn(u64) -> Context,
    coefficient: impl Fn(&mut Random) -> D::Elem,
) -> usize {
    let one_case = |seed| {
        let mut random = Random::new(seed);
        let variables = 2 + random.below(4) as usize;
        let piece = |_| (irreducible(domain, variables, &mut random, &coefficient), 1 + random.below(5) / 4);
        let pieces = (0..1 + seed % 3).map(piece).collect();
        let mut context = new_context(seed);
        assert_factors(domain, &pieces, &mut context);
        context.stats.retries
    };
    (0..cases).map(one_case).sum()
}

fn short_integer(random: &mut Random) -> Integer {
    Integer::from(random.below(201) as i64 - 100)
}

#[test]
fn products_over_the_integers() {
    random_products(&Integers, 200, context, short_integer);
}

#[test]
fn long_coefficients_take_many_primes() {
    let long = |random: &mut Random| Integers.pow(&short_integer(random), random.below(60));
    random_products(&Integers, 40, context, long);
}

#[test]
fn unlucky_primes_and_points_cost_only_retries() {
    for prime_bits in [3, 5, 8] {
        let tiny = |seed| {
            let mut context = context(seed);
            context.prime_bits = prime_bits;
            context
        };
        assert!(random_products(&Integers, 60, tiny, short_integer) > 0, "no point was unlucky");
    }
}

#[test]
fn the_hitting_set_gives_the_same_factors() {
    let hitting =
        |_| Context::new(&Settings { points: PointSource::KlivansSpielman, ..Settings::default() }, &[]);
    random_products(&Integers, 40, hitting, short_integer);
    let field = WordPrime::new(32003);
    random_products(&field, 40, hitting, |random| field.random(random));
}

#[test]
fn products_over_finite_fields() {
    struct Run;
    impl FiniteVisitor for Run {
        type Output = usize;
        fn visit<F: FiniteField>(self, field: F) -> usize {
            random_products(&field, 30, context, |random| field.random(random))
        }
    }
    let fields = [
        (2, 1),
        (3, 1),
        (17, 1),
        (2, 2),
        (3, 3),
        (32003, 1),
        (32003, 2),
        (u64::MAX as u128 - 58, 1),
        (u128::MAX >> 1, 1),
    ];
    for (p, degree) in fields {
        default_modulus(&p.into(), degree).visit(Run);
    }
}

fn over_integers(terms: &[(i64, &[u64])]) -> Poly<Integer> {
    Poly::from_terms(
        &Integers,
        terms[0].1.len(),
        terms.iter().map(|(c, exponents)| (exponents.to_vec(), (*c).into())),
    )
}

#[test]
fn images_that_always_split_further_are_merged() {
    // The norm of y + sqrt(a) + sqrt(b), and a polynomial that splits modulo every prime.
    let norm = over_integers(&[
        (1, &[4, 0, 0]),
        (-2, &[2, 1, 0]),
        (-2, &[2, 0, 1]),
        (1, &[0, 2, 0]),
        (-2, &[0, 1, 1]),
        (1, &[0, 0, 2]),
    ]);
    let shifted =
        over_integers(&[(1, &[1, 0, 0]), (1, &[0, 1, 1]), (3, &[0, 0, 0])]).pow(&Integers, 4).unwrap();
    let quartic = shifted.add(&Integers, &over_integers(&[(1, &[0, 4, 0])]));
    for seed in 0..20 {
        assert_factors(
            &Integers,
            &vec![(norm.clone(), 1), (quartic.clone(), 1 + seed % 2)],
            &mut context(seed),
        );
    }
}

#[test]
fn the_depth_is_at_most_the_logarithm_of_the_terms() {
    for seed in 0..30 {
        let mut random = Random::new(seed);
        let pieces: Vec<_> = (0..3).map(|_| irreducible(&Integers, 5, &mut random, &short_integer)).collect();
        let f = Poly::product(&Integers, 5, pieces.iter().map(|piece| (piece, 1))).unwrap();
        let mut context = context(seed);
        irreducible_factors(&Integers, &f, &mut context).unwrap();
        assert!(context.stats.depth <= f.len().ilog2() as usize);
    }
}

/// Small factors times an irreducible of high degree: the bounds must select as a filter would.
fn bounded_products<D: Domain>(domain: &D, cases: u64, coefficient: impl Fn(&mut Random) -> D::Elem) {
    for seed in 0..cases {
        let mut random = Random::new(seed);
        let variables = 2 + random.below(3) as usize;
        let mut expected = HashMap::new();
        for _ in 0..1 + seed % 2 {
            *expected.entry(irreducible(domain, variables, &mut random, &coefficient)).or_insert(0) +=
                1 + random.below(3);
        }
        let mut power = |variable, low| {
            Poly::variable(domain, variables, variable).pow(domain, low + random.below(40)).unwrap()
        };
        let large = (0..variables)
            .fold(Poly::one(domain, variables), |sum, variable| sum.add(domain, &power(variable, 60)));
        let f = Poly::product(domain, variables, expected.iter().map(|(g, e)| (g, *e)).chain([(&large, 1)]))
            .unwrap();
        let bounds = match seed % 3 {
            0 => Bounds { degree: Some(3 + seed % 5), ..Bounds::default() },
            _ => Bounds { individual_degree: Some(1 + seed % 3), ..Bounds::default() },
        };
        expected.retain(|factor, _| bounds.admit(factor));
        let found = bounded_factors(domain, f, &bounds, &mut context(seed)).unwrap();
        assert_eq!(found.into_iter().collect::<HashMap<_, _>>(), expected, "seed {seed}");
    }
}

#[test]
fn bounds_select_the_small_factors() {
    bounded_products(&Integers, 40, short_integer);
    bounded_products(&Integers, 10, |random| Integers.pow(&short_integer(random), 9));
    let field = WordPrime::new(1_000_003);
    bounded_products(&field, 30, |random| field.random(random));
}

#[test]
fn bounds_in_small_characteristic() {
    for field in [2, 3].map(WordPrime::new) {
        bounded_products(&field, 15, |random| field.random(random));
    }
}

#[test]
fn a_bound_on_the_total_degree_uses_isolating_weights() {
    let quadratic = over_integers(&[(2, &[1, 1, 0]), (-3, &[1, 0, 1]), (1, &[0, 1, 1]), (7, &[0, 0, 0])]);
    let large = over_integers(&[(1, &[300, 1, 0]), (1, &[0, 400, 2]), (1, &[0, 0, 500]), (1, &[0, 0, 0])]);
    let mut context =
        Context::new(&Settings { explain: true, ..Settings::default() }, &["x", "y", "z"].map(String::from));
    let bounds = Bounds { degree: Some(2), ..Bounds::default() };
    let found =
        bounded_factors(&Integers, quadratic.mul(&Integers, &large).unwrap(), &bounds, &mut context).unwrap();
    assert_eq!(found, [(quadratic, 1)]);
    assert!(context.explanation.unwrap().iter().any(|line| line.contains("isolating weights")));
    assert_eq!(context.stats.retries, 0);
}

#[test]
fn a_point_where_the_other_end_vanishes_gives_no_factor() {
    let field = WordPrime::new(17);
    let f = over_integers(&[(1, &[6, 6]), (-1, &[6, 0]), (1, &[0, 6])]).map(&field, |c| field.integer(c));
    for seed in 0..60 {
        assert_factors(&field, &vec![(f.clone(), 1)], &mut context(seed));
    }
}

#[test]
fn few_terms_of_high_degree_need_no_image() {
    let first =
        over_integers(&[(3, &[701, 20]), (-2, &[333, 810]), (1, &[5, 402]), (1, &[90, 0]), (4, &[0, 7])]);
    let second = over_integers(&[(2, &[400, 0]), (5, &[0, 600]), (-1, &[0, 0])]);
    let binomial = over_integers(&[(1, &[301, 0]), (7, &[0, 200])]);
    let mut context = context(0);
    assert_factors(&Integers, &vec![(first, 2), (second, 3), (binomial, 1)], &mut context);
    assert_eq!(context.stats.images, 0);
}

#[test]
fn a_resultant_that_vanishes_on_the_whole_field_hides_no_small_factor() {
    let field = WordPrime::new(16411);
    let line = over_integers(&[(1, &[1, 0]), (-1, &[0, 1])]);
    let twin = line.add(&Integers, &over_integers(&[(1, &[16416, 0]), (-1, &[6, 0])]));
    let [line, twin] = [line, twin].map(|poly| poly.map(&field, |c| field.integer(c)));
    let bounds = Bounds { degree: Some(1), ..Bounds::default() };
    let found = bounded_factors(&field, line.mul(&field, &twin).unwrap(), &bounds, &mut context(0)).unwrap();
    assert_eq!(found, [(line, 1)]);
}

#[test]
fn a_wrong_quotient_of_huge_degree_is_not_followed() {
    for constant in [-1, -2] {
        let f = over_integers(&[(1, &[1, 1]), (constant, &[0, 1]), (1, &[1_000_000_000, 0]), (2, &[0, 0])]);
        assert_factors(&Integers, &vec![(f, 1)], &mut context(0));
    }
}

#[test]
fn a_cofactor_too_long_to_write_leaves_a_doubt() {
    let f = over_integers(&[(1, &[1, 1]), (-1, &[0, 1]), (1, &[1_000_000_000, 0]), (-1, &[0, 0])]);
    let (bounds, mut context) = (Bounds { degree: Some(1), ..Bounds::default() }, context(0));
    let found = bounded_factors(&Integers, f, &bounds, &mut context).unwrap();
    assert_eq!(found, [(over_integers(&[(1, &[1, 0]), (-1, &[0, 0])]), 1)]);
    assert!(context.doubt > 0.0 && context.doubt < 1e-15);
}

#[test]
fn content_to_a_power_of_the_characteristic_is_divided_out_at_once() {
    let field = WordPrime::new(2);
    let pieces =
        [(&[(1, &[1, 0][..]), (1, &[0, 0][..])], 1 << 16), (&[(1, &[1, 0][..]), (1, &[0, 1][..])], 1)];
    let pieces = pieces.map(|(terms, power)| (over_integers(terms).map(&field, |c| field.integer(c)), power));
    assert_factors(&field, &pieces.to_vec(), &mut context(0));
}

#[test]
fn a_small_factor_with_long_coefficients_needs_no_image_over_the_integers() {
    let small =
        over_integers(&[(1, &[2, 0]), (1, &[0, 2]), (1_000_000_007_000_000_009, &[1, 0]), (1, &[0, 0])]);
    let f = small
        .mul(&Integers, &over_integers(&[(1, &[5, 0]), (1, &[0, 1_000_000_000]), (1, &[0, 0])]))
        .unwrap();
    let found =
        bounded_factors(&Integers, f, &Bounds { degree: Some(2), ..Bounds::default() }, &mut context(0));
    assert_eq!(found.unwrap(), [(small, 1)]);
}

#[test]
fn inflation_splits_only_where_the_ends_allow_it() {
    let stays = over_integers(&[(1, &[1001, 1001]), (1, &[1001, 0]), (3, &[0, 1001]), (5, &[0, 0])]);
    let mut counted = context(0);
    assert_factors(&Integers, &vec![(stays, 1)], &mut counted);
    assert_eq!(counted.stats.images, 0);
    let square_ends = [
        (1, &[420, 420][..]),
        (1, &[210, 210]),
        (1, &[210, 0]),
        (1, &[0, 420]),
        (2, &[0, 210]),
        (1, &[0, 0]),
    ];
    assert_factors(&Integers, &vec![(over_integers(&square_ends), 1)], &mut context(0));
    // The product is a polynomial in `x^2` that is irreducible as such.
    let half = |sign| {
        over_integers(&[(1, &[30, 1]), (sign, &[15, 40]), (sign, &[15, 0]), (2, &[0, 3]), (1, &[0, 0])])
    };
    assert_factors(&Integers, &vec![(half(1), 1), (half(-1), 1)], &mut context(0));
}

#[test]
fn large_images_with_a_narrow_polygon() {
    let shared = [(1, &[1, 1][..]), (2, &[1, 0]), (1, &[0, 1]), (3, &[7, 9]), (1, &[0, 0])];
    let first = over_integers(&[&shared[..], &[(1, &[43, 0]), (1, &[1, 41])]].concat());
    let second = over_integers(&[&shared[..], &[(1, &[40, 1]), (1, &[0, 47])]].concat());
    for seed in 0..6 {
        assert_factors(&Integers, &vec![(first.clone(), 1), (second.clone(), 1)], &mut context(seed));
    }
}

#[test]
fn a_square_in_characteristic_three_does_not_hide_shifted_copies() {
    let field = WordPrime::new(3);
    let binomial = |a: &[u64], b: &[u64]| over_integers(&[(1, a), (1, b)]).map(&field, |c| field.integer(c));
    let pieces = vec![
        (binomial(&[3, 0], &[0, 200]), 2),
        (binomial(&[301, 100], &[0, 0]), 1),
        (binomial(&[150, 0], &[0, 7]), 1),
    ];
    let mut context = context(0);
    assert_factors(&field, &pieces, &mut context);
    assert_eq!(context.stats.images, 0);
}

#[test]
fn shifted_copies_are_found_although_terms_collide() {
    let field = WordPrime::new(3);
    let piece =
        |terms: &[(i64, &[u64])], power| (over_integers(terms).map(&field, |c| field.integer(c)), power);
    let pieces = vec![
        piece(&[(2, &[45, 0]), (1, &[7, 0]), (2, &[0, 71])], 2),
        piece(&[(2, &[25, 3]), (1, &[0, 0])], 1),
        piece(&[(1, &[50, 74]), (1, &[12, 36]), (2, &[0, 0])], 1),
        piece(&[(1, &[81, 0]), (2, &[5, 23]), (1, &[0, 33])], 1),
        piece(&[(2, &[21, 0]), (1, &[2, 0]), (1, &[0, 3])], 3),
        piece(&[(1, &[33, 26]), (2, &[0, 0])], 2),
        piece(&[(1, &[33, 26]), (1, &[0, 0])], 2),
    ];
    for seed in [0, 2, 4] {
        let mut context = context(seed);
        assert_factors(&field, &pieces, &mut context);
        assert_eq!(context.stats.images, 0);
    }
}

#[test]
fn large_images_of_many_small_factors() {
    // Short lifts show the lines, but not the two steep factors.
    let line = |k: i64| over_integers(&[(1, &[1, 0]), (k, &[0, 1]), (k % 3, &[1, 1]), (k * k, &[0, 0])]);
    let lines: Vec<_> = (2..72).map(|k| (line(k), 1 + u64::from(k % 20 == 0))).collect();
    let steep = |k| (line(k).add(&Integers, &over_integers(&[(1, &[0, 30])])), 1);
    for field in [101, 1_000_003].map(WordPrime::new) {
        for pieces in [lines.clone(), [&lines[..], &[steep(80), steep(81)]].concat()] {
            let reduced =
                |(piece, power): (Poly<Integer>, u64)| (piece.map(&field, |c| field.integer(c)), power);
            assert_factors(&field, &pieces.into_iter().map(reduced).collect(), &mut context(1));
        }
    }
}
