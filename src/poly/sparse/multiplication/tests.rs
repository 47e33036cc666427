use super::heap::by_heap;
use super::slabs::Slabs;
use super::values::by_values;
use crate::arith::field::{Integers, Rationals, Ring, WordPrime};
use crate::base::{Cause, Random};
use crate::poly::samples::random_poly;
use crate::poly::sparse::{Layout, Poly};

/// The sum of the products of all pairs of terms.
fn by_definition<R: Ring>(ring: &R, a: &Poly<R::Elem>, b: &Poly<R::Elem>) -> Poly<R::Elem> {
    let terms = a.terms().flat_map(|(m, c)| {
        b.terms().map(move |(n, d)| (m.iter().zip(n).map(|(m, n)| m + n).collect(), ring.mul(c, d)))
    });
    Poly::from_terms(ring, a.variables(), terms)
}

fn compare_methods<R: Ring>(ring: &R, coefficient: fn(&mut Random) -> i64) {
    let random = &mut Random::new(1);
    for shape @ (variables, _, degree) in [(1, 40, 50), (2, 40, 5), (3, 30, 2), (4, 30, 1), (3, 5, 2)] {
        let [a, b] = [(); 2].map(|()| random_poly(ring, shape, coefficient, random));
        let expected = by_definition(ring, &a, &b);
        assert_eq!(a.mul(ring, &b).unwrap(), expected);
        if expected.is_zero() {
            continue;
        }
        assert_eq!(a.mul_dense(ring, &b), expected);
        let [rows, columns] = [&a, &b].map(|factor| factor.in_layout(Layout::new(variables, 2 * degree)));
        assert_eq!(by_heap(ring, &rows, &columns).unwrap(), expected);
        if let [Some(x), Some(y)] =
            [&a, &b].map(|own| ring.as_integers(own.coefficients()).filter(|_| variables > 1))
        {
            assert_eq!(by_values(ring, [&a, &b], [&x, &y], (0..variables).collect(), 3), expected);
        }
        for (leading, is_hashed) in itertools::iproduct!(0..variables, [false, true]) {
            let product = Slabs { leading, is_hashed }.multiply(ring, [&rows, &columns], &expected.degrees());
            assert_eq!(product.unwrap(), expected);
        }
        let [a, b] =
            [a, b].map(|factor| factor.renumbered(variables + 1, |v| v).homogenized(ring, variables));
        assert_eq!(a.mul(ring, &b).unwrap(), by_definition(ring, &a, &b));
    }
}

#[test]
fn every_method_gives_the_product_in_every_width_of_sum() {
    compare_methods(&Integers, |random| random.below(5) as i64 - 2);
    compare_methods(&Integers, |random| random.word() as i64 >> 32);
    compare_methods(&Integers, |random| random.word() as i64 >> 3);
    compare_methods(&Integers, |random| random.word() as i64 >> 10);
    compare_methods(&Integers, |_| i64::MIN);
    compare_methods(&Rationals, |random| random.below(9) as i64 - 4);
    for p in [2, 32003, (1 << 61) - 1] {
        compare_methods(&WordPrime::new(p), |random| random.word() as i64);
    }
}

#[test]
fn threads_give_the_same_dense_product() {
    let base =
        (0..4).fold(Poly::one(&Integers, 4), |sum, v| sum.add(&Integers, &Poly::variable(&Integers, 4, v)));
    let power = base.pow(&Integers, 10).unwrap();
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    assert_eq!(pool.install(|| power.mul(&Integers, &power)).unwrap(), base.pow(&Integers, 20).unwrap());
}

#[test]
fn products_of_powers_equal_repeated_products() {
    let (ring, random) = (&WordPrime::new(5), &mut Random::new(2));
    for round in 0..60 {
        let draw = |_| {
            (
                random_poly(ring, (2, 1 + random.below(4), 2), |r| 1 + r.below(4) as i64, random),
                random.below(11),
            )
        };
        let powers: Vec<_> = (0..round % 5).map(draw).collect();
        let factors = powers.iter().flat_map(|(base, power)| (0..*power).map(move |_| base));
        let expected = factors.fold(Poly::one(ring, 2), |total, next| by_definition(ring, &total, next));
        assert_eq!(
            Poly::product(ring, 2, powers.iter().map(|(base, power)| (base, *power))).unwrap(),
            expected
        );
    }
}

#[test]
fn a_product_past_the_budget_is_refused_before_it_starts() {
    let long = Integers.pow(&Integers.small(3), 100_000);
    let [a, b] = [0, 1].map(|variable| Poly::from_dense(&Integers, 2, variable, &vec![long.clone(); 300]));
    assert_eq!(a.mul(&Integers, &b).unwrap_err().cause(), Cause::TooLarge);
}

#[test]
fn degrees_that_round_to_one_float_are_not_homogeneous() {
    let terms = |power: u64, count: u64, c: fn(u64) -> u64| {
        Poly::from_terms(&Integers, 2, (0..count).map(|k| (vec![power, k], c(k).into())))
    };
    let a = terms(1 << 60, 21, |_| 1);
    assert_eq!(a.mul(&Integers, &a).unwrap(), terms(1 << 61, 41, |k| 21 - k.abs_diff(20)));
}
