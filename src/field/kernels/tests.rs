//! The kernels of each field against the portable code.

use super::{elimination, portable};
use crate::base::Random;
use crate::field::packed::PackedExtension;
use crate::field::{FiniteField, FiniteSpec, Integer, WordPrime};

/// Random elements, or the largest ones, which press on every bound.
fn elements<F: FiniteField>(field: &F, count: usize, extreme: bool, random: &mut Random) -> Vec<F::Elem> {
    let largest = field.element(&vec![Integer::from(-1_i64); field.degree()]);
    (0..count).map(|_| if extreme { largest.clone() } else { field.random(random) }).collect()
}

/// Runs both on copies of `start`.
fn assert_same<E: Clone + Eq + std::fmt::Debug>(
    start: &[E],
    kernel: impl Fn(&mut [E]),
    plain: impl Fn(&mut [E]),
) {
    let (mut got, mut expected) = (start.to_vec(), start.to_vec());
    kernel(&mut got);
    plain(&mut expected);
    assert_eq!(got, expected);
}

fn compare<F: FiniteField>(field: &F) {
    let mut random = Random::new(3);
    for (length, extreme) in (0..40).chain([65, 130, 1024, 2100]).flat_map(|n| [(n, false), (n, true)]) {
        let [t, a, b] = [(); 3].map(|()| elements(field, length, extreme, &mut random));
        let scalar = &elements(field, 1, extreme, &mut random)[0];
        assert_same(&t, |t| field.mul_each(t, &a), |t| portable::mul_each(field, t, &a));
        assert_same(&t, |t| field.add_products(t, &a, &b), |t| portable::add_products(field, t, &a, &b));
        assert_same(
            &t,
            |t| field.add_multiple(t, scalar, &a),
            |t| portable::add_multiple(field, t, scalar, &a),
        );

        let dot = a.iter().zip(&b).fold(field.zero(), |sum, (a, b)| field.add(&sum, &field.mul(a, b)));
        assert_eq!(field.dot(&a, &[&b[..], &t].concat()), dot);
        assert_eq!(field.dot_reversed(&a, &b.iter().rev().cloned().collect::<Vec<_>>()), dot);

        for count in [0, 1, 2, 5, 41] {
            let [x, y] = [(); 2].map(|()| elements(field, length * count, extreme, &mut random));
            let scalars = elements(field, count, extreme, &mut random);
            assert_same(
                &t,
                |t| field.combine_rows(t, &scalars, &x),
                |t| portable::combine_rows(field, t, &scalars, &x),
            );
            assert_same(
                &t,
                |t| field.sum_row_products(t, &x, &y),
                |t| portable::sum_row_products(field, t, &x, &y),
            );
            let (mut got, mut expected) = ((t.clone(), scalars.clone()), (t.clone(), scalars));
            field.progression_sums(&mut got.0, &a, &mut got.1);
            portable::progression_sums(field, &mut expected.0, &a, &mut expected.1);
            assert_eq!(got, expected);
        }
    }
}

#[test]
fn prime_kernels_equal_portable_code() {
    let below = |bits: u32, gap: u64| (u64::MAX >> (64 - bits)) - gap + 1;
    let large = [(24, 3), (25, 39), (32, 5), (33, 9), (50, 27), (51, 129), (63, 25), (64, 59)];
    for p in [2, 3, 32003].into_iter().chain(large.map(|(bits, gap)| below(bits, gap))) {
        compare(&WordPrime::new(p));
        compare(&WordPrime::new(p).portable());
    }
}

#[test]
fn quadratic_kernels_equal_portable_code() {
    for p in [3_u64, 32003, (1 << 24) - 3] {
        let modulus = [p - 1, p - 2, 1].map(Integer::from).to_vec();
        compare(&PackedExtension::new(&FiniteSpec { characteristic: p.into(), modulus }).unwrap());
    }
}

#[test]
fn elimination_equals_portable_code() {
    let random = &mut Random::new(4);
    for field in [3, 32003, (1 << 50) - 27].map(WordPrime::new) {
        for (size, lanes, symmetric) in [(1, 5, true), (4, 64, false), (11, 70, true), (20, 130, false)] {
            let values: Vec<_> = (0..size * size).map(|_| elements(&field, lanes, false, random)).collect();
            let entry = |i: usize| &values[if symmetric { i.min(i % size * size + i / size) } else { i }][..];
            let entries: Vec<&[u64]> = (0..size * size).map(entry).collect();
            let plain = |t: &mut [u64]| elimination::portable(&field, &entries, t);
            assert_same(&values[0], |t| field.pivot_products(&entries, t), plain);
        }
    }
}
