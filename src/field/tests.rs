//! Every type of finite field against plain polynomial arithmetic over the integers.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer as _;

use super::{FiniteField, FiniteSpec, FiniteVisitor, Integer, Integers, Ring, is_prime};
use crate::base::Random;

fn two_to(bits: u32, offset: i64) -> BigUint {
    ((BigInt::from(1) << bits) + offset).magnitude().clone()
}

/// The modulus is `a^degree` plus the given terms.
fn spec(p: impl Into<BigUint>, degree: usize, terms: &[(usize, u64)]) -> FiniteSpec {
    let mut modulus = vec![Integer::ZERO; degree + 1];
    terms.iter().chain(&[(degree, 1)]).for_each(|&(power, c)| modulus[power] = c.into());
    FiniteSpec { characteristic: p.into(), modulus }
}

fn fields() -> Vec<FiniteSpec> {
    let binary =
        |degree, powers: &[usize]| spec(2_u8, degree, &powers.iter().map(|&i| (i, 1)).collect::<Vec<_>>());
    let mut fields = vec![
        binary(2, &[0, 1]),
        binary(8, &[0, 1, 3, 4]),
        binary(17, &[0, 3]),
        binary(31, &[0, 3]),
        binary(64, &[0, 1, 3, 4]),
        binary(128, &[0, 1, 2, 7]),
        binary(163, &[0, 3, 6, 7]),
        spec(3_u8, 2, &[(0, 1)]),
        spec(3_u8, 5, &[(0, 1), (1, 2)]),
        spec(3_u8, 10, &[(0, 1), (2, 2)]),
        spec(3_u8, 14, &[(0, 2), (1, 1)]),
        spec(3_u8, 16, &[(0, 2), (4, 1)]),
        spec(101_u8, 5, &[(0, 2)]),
        spec(3_u8, 13, &[(0, 1), (1, 2)]),
        spec(5_u8, 32, &[(0, 3)]),
        spec(7_u8, 3, &[(0, 2)]),
        spec(17_u8, 16, &[(0, 14)]),
        spec(32003_u32, 2, &[(0, 1), (1, 1)]),
        spec(1_000_000_007_u32, 2, &[(0, 1), (1, 1)]),
        spec(998_244_353_u32, 4, &[(0, 998_244_350)]),
        spec(two_to(64, -59), 2, &[(0, 1), (1, 1)]),
        spec(two_to(64, -59), 4, &[(0, 2)]),
        spec(two_to(127, -1), 2, &[(0, 1)]),
    ];
    let primes = [
        (1, 0),
        (31, -1),
        (50, -27),
        (64, -59),
        (64, 13),
        (127, -1),
        (255, -19),
        (256, -189),
        (320, -197),
        (521, -1),
    ];
    fields.extend(primes.map(|(bits, offset)| FiniteSpec::prime(two_to(bits, offset))));
    fields
}

fn plain_remainder(spec: &FiniteSpec, mut poly: Vec<Integer>) -> Vec<Integer> {
    for low in (0..poly.len() - spec.degree()).rev() {
        let top = Integers.neg(&poly[low + spec.degree()]);
        Integers.add_multiple(&mut poly[low..], &top, &spec.modulus);
    }
    let p = BigInt::from(spec.characteristic.clone());
    poly[..spec.degree()].iter().map(|c| c.big().mod_floor(&p).into()).collect()
}

struct Arithmetic;

impl FiniteVisitor for Arithmetic {
    type Output = ();

    fn visit<F: FiniteField>(self, field: F) {
        let (spec, mut random) = (field.spec(), Random::new(5));
        let largest = field.element(&vec![Integer::from(-1_i64); field.degree()]);
        let mut elements = vec![field.zero(), field.one(), largest.clone(), largest];
        elements.extend((0..12).map(|_| field.random(&mut random)));
        for (a, b) in elements.iter().zip(elements.iter().cycle().skip(1)) {
            let (x, y) = (field.coordinates(a), field.coordinates(b));
            let sum = x.iter().zip(&y).map(|(x, y)| Integers.add(x, y)).collect();
            assert_eq!(field.element(&x), *a);
            assert_eq!(field.coordinates(&field.add(a, b)), plain_remainder(&spec, sum), "{spec:?}");
            assert_eq!(field.sub(&field.add(a, b), b), *a);
            let product = plain_remainder(&spec, Integers.convolve(&x, &y));
            assert_eq!(field.coordinates(&field.mul(a, b)), product, "{spec:?}");
            assert!(field.is_zero(a) || field.is_one(&field.mul(a, &field.inv(a))), "{spec:?}");
            assert_eq!(field.pow(a, 6), field.pow_big(a, &6_u8.into()));
        }
        let last = &elements[15];
        assert_eq!(field.pow_big(&field.pth_root(last), &field.characteristic()), *last);
        let huge = BigInt::from(-3).pow(701);
        assert_eq!(field.integer(&huge.into()), field.pow(&field.small(-3), 701));

        let plain = elements.iter().fold(field.zero(), |sum, a| field.add(&sum, &field.mul(a, a)));
        assert_eq!(field.dot(&elements, &elements), plain, "{spec:?}");
        // Long sums of the largest coordinates are the ones that overflow.
        let long: Vec<_> = elements.iter().cycle().take(300).chain([&elements[2]; 900]).cloned().collect();
        for other in [long.clone(), vec![field.one(); long.len()]] {
            let plain =
                long.iter().zip(&other).fold(field.zero(), |sum, (a, b)| field.add(&sum, &field.mul(a, b)));
            let reversed: Vec<_> = other.iter().rev().cloned().collect();
            let mut targets = [[field.zero()], [field.zero()]];
            field.combine_rows(&mut targets[0], &long, &other);
            field.sum_row_products(&mut targets[1], &long, &reversed);
            assert_eq!(
                [field.dot(&long, &other), field.dot_reversed(&long, &reversed)],
                [(); 2].map(|()| plain.clone())
            );
            assert_eq!(targets, [(); 2].map(|()| [plain.clone()]), "{spec:?}");
        }
        let (mut values, mut sums) = (elements.clone(), vec![field.one(); 3]);
        field.progression_sums(&mut values, &elements, &mut sums);
        assert_eq!(sums[1], plain);
        assert_eq!(values, elements.iter().map(|a| field.pow(a, 4)).collect::<Vec<_>>());
    }
}

#[test]
fn every_field_agrees_with_plain_arithmetic() {
    fields().iter().for_each(|spec| spec.visit(Arithmetic));
}

#[test]
fn primes_are_told_from_pseudoprimes() {
    assert!(fields().iter().all(|spec| is_prime(&spec.characteristic)));
    let strong_pseudoprimes = ["3317044064679887385961981", "318665857834031151167461"];
    assert!(strong_pseudoprimes.iter().all(|n| !is_prime(&n.parse().unwrap())));
    assert!(
        [two_to(67, -1), two_to(128, 1), two_to(61, -1).pow(2), two_to(0, 0)].iter().all(|n| !is_prime(n))
    );
    let offsets: Vec<i64> = (0..100).filter(|&offset| is_prime(&two_to(64, offset))).collect();
    assert_eq!(offsets, [13, 37, 51, 81, 93]);
}
