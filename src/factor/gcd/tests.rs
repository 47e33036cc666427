//! Seeded products of known parts, against the answer that complete factorization gives.

use std::collections::{BTreeMap, HashMap};

use super::pair::gcd;
use super::square_free::square_free_parts;
use crate::arith::Integer;
use crate::arith::field::{FiniteField, Integers, Ring, WordPrime};
use crate::base::Random;
use crate::factor::factor;
use crate::model::{Method, Options};
use crate::modular::CoefficientRing;
use crate::modular::context::Context;
use crate::poly::sparse::Poly;

/// Odd seeds leave the products to the images.
fn context(seed: u64) -> Context {
    let mut context = Context::new(&Options { seed, ..Options::default() }, &[]);
    context
        .skipped
        .extend([Method::ShiftedCopies, Method::Dehomogenization].iter().filter(|_| seed % 2 == 1));
    context
}

/// Two products of powers of the same few polynomials, some of which lack variables.
fn products<R: CoefficientRing>(
    ring: &R,
    seed: u64,
    coefficient: &impl Fn(&mut Random) -> R::Elem,
) -> [Poly<R::Elem>; 2] {
    let (random, variables) = (&mut Random::new(seed), 1 + seed as usize % 4);
    let mut part = || {
        let degrees: Vec<u64> = (0..variables).map(|_| random.below(4)).collect();
        let term =
            |_| (degrees.iter().map(|&degree| random.below(degree + 1)).collect(), coefficient(random));
        Poly::from_terms(ring, variables, (0..4).map(term).collect::<Vec<_>>())
    };
    let parts: Vec<_> = (0..4).map(|_| part()).filter(|part| !part.is_zero()).collect();
    let mut product = || {
        Poly::product(
            ring,
            variables,
            parts.iter().map(|part| (part, [0, 1, 1, 2][random.below(4) as usize])),
        )
    };
    [product().unwrap(), product().unwrap()]
}

/// Returns how many images the gcds took.
fn check<R: CoefficientRing>(ring: &R, cases: u64, coefficient: impl Fn(&mut Random) -> R::Elem) -> usize {
    let one_case = |seed| {
        let (pair, counted) = (products(ring, seed, &coefficient), &mut context(seed));
        let product = |parts: &[(&Poly<R::Elem>, u64)]| {
            Poly::product(ring, pair[0].variables(), parts.iter().copied()).unwrap()
        };
        let [first, second]: [HashMap<_, _>; 2] =
            pair.clone().map(|f| factor(ring, f, &mut context(0)).unwrap().into_iter().collect());
        let shared: Vec<_> =
            first.iter().filter_map(|(g, times)| Some((g, *times.min(second.get(g)?)))).collect();
        let common = gcd(ring, pair.clone(), counted).unwrap();
        assert_eq!(common.divisor, product(&shared), "seed {seed}");
        for (f, cofactor) in pair.iter().zip(&common.cofactors) {
            assert_eq!(
                ring.normalize(product(&[(&common.divisor, 1), (cofactor, 1)])),
                ring.normalize(f.clone())
            );
        }

        let by_multiplicity = |parts: Vec<(Poly<R::Elem>, u64)>| {
            let of = |power| {
                product(
                    &parts.iter().filter(|part| part.1 == power).map(|part| (&part.0, 1)).collect::<Vec<_>>(),
                )
            };
            parts.iter().map(|&(_, power)| (power, of(power))).collect::<BTreeMap<_, _>>()
        };
        let square_free = square_free_parts(ring, pair[0].clone(), &mut context(seed)).unwrap();
        assert_eq!(by_multiplicity(square_free), by_multiplicity(first.into_iter().collect()), "seed {seed}");
        counted.stats.images
    };
    (0..cases).map(one_case).sum()
}

#[test]
fn over_the_integers() {
    let short = |random: &mut Random| Integer::from(random.below(19) as i64 - 9);
    assert!(check(&Integers, 120, short) > 0);
    assert!(check(&Integers, 24, |random| Integers.pow(&short(random), 40)) > 0);
}

#[test]
fn over_prime_fields() {
    for field in [2, 3, 32003].map(WordPrime::new) {
        assert!(check(&field, 60, |random| field.random(random)) > 0);
    }
}

/// With primes this short, many images have a gcd of too high a degree.
#[test]
fn unlucky_primes_do_not_change_a_gcd_in_one_variable() {
    let from_roots = |roots: &[i64]| {
        let linear = |&root: &i64| Poly::from_dense(&Integers, 1, 0, &[Integer::from(-root), 3_i64.into()]);
        roots.iter().map(linear).fold(Poly::one(&Integers, 1), |all, next| all.mul(&Integers, &next).unwrap())
    };
    for seed in 0..20 {
        let mut context = context(seed);
        context.prime_bits = 8;
        let shared = [100_000, -70_001];
        let pair = [[1, 2], [1 + 3 * 131 * 137 * 139 * 149 * 151, 2 + 3 * 157 * 163 * 167 * 173 * 179]];
        let common =
            gcd(&Integers, pair.map(|own| from_roots(&[own, shared].concat())), &mut context).unwrap();
        assert_eq!(
            (common.divisor, common.cofactors),
            (from_roots(&shared), pair.map(|own| from_roots(&own)))
        );
    }
}

#[test]
fn binomials_of_huge_degree_are_reduced_to_one_variable() {
    let binomial = |k: u64| {
        Poly::from_terms(
            &Integers,
            2,
            [(vec![k << 30, 0], Integer::ONE), (vec![0, k * 7], Integers.small(-1))],
        )
    };
    assert_eq!(gcd(&Integers, [binomial(15), binomial(9)], &mut context(0)).unwrap().divisor, binomial(3));
}

#[test]
fn few_terms_in_one_variable_get_their_square_free_parts() {
    let field = &WordPrime::new(3);
    let sum = |exponents: &[u64]| Poly::from_terms(field, 1, exponents.iter().map(|&own| (vec![own], 1)));
    let [g, h] = [sum(&[3001, 1700, 977, 5, 0]), sum(&[2503, 1111, 320, 7, 0])];
    let (f, context) = (Poly::product(field, 1, [(&g, 1), (&h, 2)]).unwrap(), &mut context(1));
    let parts = square_free_parts(field, f.clone(), context).unwrap();
    assert_eq!(Poly::product(field, 1, parts.iter().map(|(part, times)| (part, *times))).unwrap(), f);
    for (part, _) in &parts {
        assert!(
            gcd(field, [part.clone(), part.derivative(field, 0)], context).unwrap().divisor.is_constant()
        );
    }
}
