//! Seeded property tests of the recursion: multiply known factors, factor, compare.

use std::collections::HashMap;

use crate::arith::Integer;
use crate::arith::field::{FiniteField, Integers, Ring, WordPrime, with_field};
use crate::base::Random;
use crate::factor::factor;
use crate::factor::worklist::Factors;
use crate::model::{Method, Options, PointSource};
use crate::modular::CoefficientRing;
use crate::modular::context::Context;
use crate::poly::samples::random_poly;
use crate::poly::sparse::{Division, Order, Poly};
use crate::poly::univariate::default_modulus;

/// Odd seeds leave every product to the images.
pub(super) fn context(seed: u64) -> Context {
    let mut context = Context::new(&Options { seed, ..Options::default() }, &[]);
    context.skipped.extend((seed % 2 == 1).then_some(Method::ShiftedCopies));
    context
}

/// Those that serve every field.
const METHODS: [Method; 9] = [
    Method::Binomial,
    Method::ShiftedCopies,
    Method::Simplex,
    Method::Polytope,
    Method::PerfectPower,
    Method::Dehomogenization,
    Method::ChangeOfVariables,
    Method::Deflation,
    Method::Capelli,
];

/// It explains its steps, and tries no method but images.
pub(super) fn only_images(options: Options) -> Context {
    let mut context = Context::new(&Options { explain: true, ..options }, &vec![String::new(); 20]);
    context.skipped =
        [&METHODS[..], &[Method::DegreePatterns, Method::LinearFactors, Method::FewTerms]].concat();
    context
}

/// `Y^d + x * (1 + Y * more)` for two of the variables: irreducible by Eisenstein's criterion at `x`.
pub(super) fn irreducible<R: CoefficientRing>(
    ring: &R,
    variables: usize,
    random: &mut Random,
    coefficient: &impl Fn(&mut Random) -> R::Elem,
) -> Poly<R::Elem> {
    let (main, degree) = (random.below(variables as u64) as usize, 2 + random.below(2));
    let prime = (main + 1 + random.below(variables as u64 - 1) as usize) % variables;
    let term = |in_main: u64, in_prime: u64, mut exponents: Vec<u64>, value| {
        (exponents[main], exponents[prime]) = (in_main, in_prime);
        (exponents, value)
    };
    let mut terms =
        vec![term(degree, 0, vec![0; variables], ring.one()), term(0, 1, vec![0; variables], ring.one())];
    for _ in 0..1 + random.below(6) {
        // The constant coefficient stays a monomial, so there is no content.
        let exponents = (0..variables).map(|_| random.below(3)).collect();
        terms.push(term(1 + random.below(degree), 1 + random.below(2), exponents, coefficient(random)));
    }
    ring.normalize(Poly::from_terms(ring, variables, terms))
}

fn assert_factors<R: CoefficientRing>(ring: &R, pieces: &Factors<R::Elem>, context: &mut Context) {
    let f = Poly::product(ring, pieces[0].0.variables(), pieces.iter().map(|(piece, power)| (piece, *power)))
        .unwrap();
    let mut expected = HashMap::new();
    pieces
        .iter()
        .for_each(|(piece, power)| *expected.entry(ring.normalize(piece.clone())).or_insert(0) += power);
    let found: HashMap<_, _> = factor(ring, f, context).unwrap().into_iter().collect();
    assert_eq!(found, expected);
}

/// Returns the number of retries.
fn random_products<R: CoefficientRing>(
    ring: &R,
    cases: u64,
    new_context: impl Fn(u64) -> Context,
    coefficient: impl Fn(&mut Random) -> R::Elem,
) -> usize {
    let one_case = |seed| {
        let mut random = Random::new(seed);
        let variables = 2 + random.below(4) as usize;
        let piece = |_| (irreducible(ring, variables, &mut random, &coefficient), 1 + random.below(5) / 4);
        let pieces = (0..1 + seed % 3).map(piece).collect();
        let mut context = new_context(seed);
        assert_factors(ring, &pieces, &mut context);
        context.stats.retries
    };
    (0..cases).map(one_case).sum()
}

pub(super) fn short_integer(random: &mut Random) -> Integer {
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

    // Each prime takes images of its own, and holds 50 bits of a coefficient.
    let images = |bits: u64| {
        let scale = Integers.pow(&Integers.small(2), bits);
        let piece = |k| {
            over_integers(&[(k, &[1, 1])])
                .scale(&Integers, &scale)
                .add(&Integers, &over_integers(&[(1, &[2, 0]), (k, &[0, 2]), (1, &[0, 0])]))
        };
        let mut context = only_images(Options::default());
        assert_factors(&Integers, &vec![(piece(3), 1), (piece(5), 1)], &mut context);
        assert_eq!(context.stats.retries, 0);
        context.stats.images as u64
    };
    assert!(images(5) < 5 && (2000 / 50..4 * 2000 / 50).contains(&images(2000)));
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
    fn check<R: CoefficientRing>(ring: &R, coefficient: impl Fn(&mut Random) -> R::Elem) {
        for (seed, points) in
            (0..40).zip([PointSource::KlivansSpielman, PointSource::Seeded].into_iter().cycle())
        {
            let (mut context, random) =
                (only_images(Options { seed, points, ..Options::default() }), &mut Random::new(seed));
            // Squares have no variable of degree 1, so they need images.
            let pieces = (0..2).map(|_| (irreducible(ring, 4, random, &coefficient), 2)).collect();
            assert_factors(ring, &pieces, &mut context);
            assert_eq!(context.points.position > 0, points == PointSource::KlivansSpielman);
        }
    }
    check(&Integers, short_integer);
    let field = WordPrime::new(32003);
    check(&field, |random| field.random(random));
}

#[test]
fn products_over_finite_fields() {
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
        with_field!(default_modulus(&p.into(), degree), field => random_products(field, 30, context, |random| field.random(random)));
    }
}

pub(super) fn over_integers(terms: &[(i64, &[u64])]) -> Poly<Integer> {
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
        factor(&Integers, f.clone(), &mut context).unwrap();
        assert!(context.stats.depth <= f.len().ilog2() as usize);
    }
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
fn a_wrong_quotient_of_huge_degree_is_not_followed() {
    for constant in [-1, -2] {
        let f = over_integers(&[(1, &[1, 1]), (constant, &[0, 1]), (1, &[1_000_000_000, 0]), (2, &[0, 0])]);
        assert_factors(&Integers, &vec![(f, 1)], &mut context(0));
    }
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
fn inflation_splits_only_where_the_ends_allow_it() {
    let stays = over_integers(&[(1, &[1001, 1001]), (1, &[1001, 0]), (3, &[0, 1001]), (5, &[0, 0])]);
    let mut counted = context(0);
    // That method would come first, and take images of its own.
    counted.skipped.push(Method::FewTerms);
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
fn a_collision_at_the_first_vertex_does_not_end_the_search_for_copies() {
    let needs_stages = |&seed: &u64| {
        let random = &mut Random::new(seed);
        let mut piece = |terms| {
            let term = |_| {
                let mut exponents = vec![0; 7];
                (0..random.below(25)).for_each(|_| exponents[random.below(7) as usize] += 1);
                (exponents, Integer::from(1 + random.below(1 << 20) as i64))
            };
            Poly::from_terms(&Integers, 7, (0..terms).map(term).collect::<Vec<_>>())
        };
        let (f, mut context) = (piece(150).mul(&Integers, &piece(60)).unwrap(), context(0));
        let factors = factor(&Integers, Integers.normalize(f), &mut context).unwrap();
        assert_eq!(factors.iter().filter(|(factor, _)| factor.len() > 1).count(), 2);
        context.stats.images > 20
    };
    let staged = (0..24).filter(needs_stages).count();
    assert!(staged <= 3, "{staged} products needed stages");
}

/// With three factors, a few terms of every copy collide.
#[test]
fn the_first_look_for_copies_mends_coefficients_that_have_collided() {
    let (field, random) = (&WordPrime::new((1 << 61) - 1), &mut Random::new(1));
    let (mut found, mut mended) = (0, 0);
    for _ in 0..8 {
        let [a, b, c] =
            [(); 3].map(|()| random_poly(field, (7, 40, 3), |random| random.word() as i64, random));
        let f = Poly::product(field, 7, [(&a, 1), (&b, 1), (&c, 1)]).unwrap();
        let Some((_, guesses)) = f.shifted_copies(field, &Order::lexicographic(&f), 1) else { continue };
        let mut guess = guesses[0].clone();
        let is_mended = guess.coefficients().iter().any(|own| !f.coefficients().contains(own));
        guess.strip_monomial();
        if matches!(f.divide(field, &guess, f.len()), Division::Exact(_)) {
            (found, mended) = (found + 1, mended + usize::from(is_mended));
        }
    }
    assert!(found >= 5 && mended >= 2, "{found} found, {mended} mended");
}

/// The content has powers, and the leading coefficient has more of them than the content.
#[test]
fn a_content_of_many_factors_leaves_at_once() {
    let line = |c: [i64; 5]| {
        over_integers(&[
            (c[0], &[1, 0, 0, 0]),
            (c[1], &[0, 1, 0, 0]),
            (c[2], &[0, 0, 1, 0]),
            (c[3], &[0, 0, 0, 1]),
            (c[4], &[0; 4]),
        ])
    };
    let content = [([0, 1, -1, 0, 1], 3), ([0, 2, 0, 1, 3], 2), ([0, 0, 1, 1, -5], 4), ([0, 1, 1, 1, 1], 1)];
    let mut pieces = Vec::from_iter(content.map(|(c, power)| (line(c), power)));
    let leading = line([1, 0, 0, 0, 0]).mul(&Integers, &pieces[0].0).unwrap();
    pieces.extend([(leading.add(&Integers, &line([0, 0, 3, 0, 7])), 1), (line([1, 1, 2, 3, 4]), 2)]);
    // With other exponents the same product is sparse.
    for stride in [1, 5] {
        let spread = Vec::from_iter(pieces.iter().map(|(piece, power)| {
            let monomial = |old: &[u64], new: &mut [u64]| {
                new.copy_from_slice(&[old[0], old[1], old[2] + (stride - 1) * old[3], old[3]])
            };
            (piece.map_exponents(&Integers, 4, 9, monomial), *power)
        }));
        assert_factors(&Integers, &spread, &mut only_images(Options::default()));
        let field = &WordPrime::new(32003);
        let reduced =
            spread.iter().map(|(piece, power)| (piece.map(field, |c| field.integer(c)), *power)).collect();
        assert_factors(field, &reduced, &mut only_images(Options::default()));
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

#[test]
fn each_method_alone_agrees_with_the_default_and_with_images() {
    let trinomial = |a: u64, b: u64, c| over_integers(&[(1, &[a, 0]), (c, &[0, b]), (1, &[0, 0])]);
    let times = |a: Poly<Integer>, b: Poly<Integer>| a.mul(&Integers, &b).unwrap();
    let samples = [
        times(trinomial(23, 17, 2), trinomial(11, 29, 3)),
        times(trinomial(23, 17, 2), trinomial(23, 17, 2)),
        times(trinomial(6, 9, 2), trinomial(12, 3, 5)),
        trinomial(23, 29, 2),
        over_integers(&[(1, &[2; 20]), (-1, &[0; 20])]),
        over_integers(&[(1, &[6, 0]), (-1, &[0, 6])]),
        over_integers(&[(1, &[22, 22]), (1, &[22, 0]), (3, &[0, 22]), (5, &[0, 0])]),
    ];
    let factors = |f: &Poly<Integer>, context: &mut Context| {
        factor(&Integers, f.clone(), context).unwrap().into_iter().collect::<HashMap<_, _>>()
    };
    for method in METHODS {
        let mut was_taken = false;
        for f in &samples {
            let [mut images, mut alone] = [(); 2].map(|()| only_images(Options::default()));
            alone.skipped.retain(|&other| other != method);
            let expected = factors(f, &mut context(0));
            assert!(factors(f, &mut alone) == expected && factors(f, &mut images) == expected, "{method:?}");
            was_taken |= alone.explanation != images.explanation;
        }
        assert!(was_taken, "{method:?}");
    }
}

#[test]
fn long_coefficients_of_a_short_sparse_product_take_no_more_images() {
    let images = [1, 200].map(|power| {
        let (random, context) = (&mut Random::new(5), &mut only_images(Options::default()));
        let coefficient =
            |random: &mut Random| Integers.pow(&Integers.small(2 + random.below(50) as i64), power);
        let pieces = Vec::from_iter((0..2).map(|_| {
            let piece = irreducible(&Integers, 4, random, &coefficient);
            let first = piece.only(&[0]).scale(&Integers, &Integers.pow(&Integers.small(59), power));
            (piece.add(&Integers, &first), 1)
        }));
        assert_factors(&Integers, &pieces, context);
        context.stats.images
    });
    assert!(images[0] > 0 && images[1] <= 2 * images[0], "{images:?}");
}
