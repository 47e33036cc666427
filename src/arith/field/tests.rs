//! One template of tests for every type of finite field, every representation and every instruction set.

use super::extension::log_field::LogField;
use super::extension::{binary::Binary, quadratic::Quadratic};
use super::kernels::Vectors;
use super::{FiniteField, FiniteSpec, GeneralField, Integers, Ring, WordPrime, is_prime};
use crate::arith::limbs::to_big;
use crate::arith::{BigInt, BigUint, Euclid, Integer};
use crate::base::Random;

fn two_to(bits: u32, offset: i64) -> BigUint {
    ((BigInt::from(1) << bits) + offset).magnitude().clone()
}

/// The modulus is `a^degree` plus the given terms.
fn spec(p: impl Into<BigUint>, degree: usize, terms: &[(usize, u64)]) -> FiniteSpec {
    let mut modulus = vec![Integer::ZERO; degree + 1];
    terms.iter().chain(&[(degree, 1)]).for_each(|&(power, c)| modulus[power] = c.into());
    FiniteSpec { characteristic: p.into(), modulus: modulus.into() }
}

fn binary(degree: usize, powers: &[usize]) -> FiniteSpec {
    spec(2_u8, degree, &powers.iter().map(|&i| (i, 1)).collect::<Vec<_>>())
}

/// The definition of a product of polynomials.
fn plain_product<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Vec<R::Elem> {
    let mut sums = vec![ring.empty_sum(); a.len() + b.len() - 1];
    for (i, a) in a.iter().enumerate() {
        sums[i..].iter_mut().zip(b).for_each(|(sum, b)| ring.add_product(sum, a, b));
    }
    sums.into_iter().map(|sum| ring.finish(sum)).collect()
}

fn plain_remainder(spec: &FiniteSpec, mut poly: Vec<Integer>) -> Vec<Integer> {
    for low in (0..poly.len() - spec.degree()).rev() {
        let top = Integers.neg(&poly[low + spec.degree()]);
        Integers.add_multiple(&mut poly[low..], &top, &spec.modulus);
    }
    let p = BigInt::from(spec.characteristic.clone());
    poly[..spec.degree()].iter().map(|c| c.big().mod_floor(&p).into()).collect()
}

/// Random elements, or the one with the largest coordinates, which presses on every bound.
fn elements<F: FiniteField>(field: &F, count: usize, largest: bool, random: &mut Random) -> Vec<F::Elem> {
    let extreme = field.element(&vec![Integer::from(-1_i64); field.degree()]);
    (0..count).map(|_| if largest { extreme.clone() } else { field.random(random) }).collect()
}

/// Operations on single elements, against polynomials over Z.
fn check_elements<F: FiniteField>(field: &F, random: &mut Random) {
    let (spec, ends) = (field.spec(), vec![field.zero(), field.one()]);
    let all = [ends, elements(field, 2, true, random), elements(field, 20, false, random)].concat();
    assert!(all[4..].iter().any(|a| *a != all[4]) && !field.is_zero(&field.random_nonzero(random)));
    for (a, b) in all.iter().zip(all.iter().cycle().skip(1)) {
        let (x, y, product) = (field.coordinates(a), field.coordinates(b), field.mul(a, b));
        let sum = x.iter().zip(&y).map(|(x, y)| Integers.add(x, y)).collect();
        assert_eq!(field.element(&x), *a);
        assert_eq!(field.coordinates(&field.add(a, b)), plain_remainder(&spec, sum));
        assert_eq!(field.coordinates(&product), plain_remainder(&spec, Integers.convolve(&x, &y)));
        assert_eq!(field.sub(a, b), field.add(a, &field.neg(b)));
        assert!(field.is_zero(&field.add(a, &field.neg(a))) && field.may_have_equal_products([a, b], [b, a]));
        assert!(field.is_zero(b) || field.divide(&product, b).as_ref() == Some(a));
        let undoes = |inverse| field.is_one(&field.mul(a, &inverse));
        assert_eq!(field.unit_inverse(a).map(undoes), (*a != all[0]).then_some(true));
        let sixth = &field.powers(a, 7)[6];
        assert_eq!([&field.pow(a, 6), &field.pow_big(a, &6_u8.into())], [sixth; 2]);
    }
    let units: Vec<_> = all.iter().filter(|a| !field.is_zero(a)).cloned().collect();
    let mut inverses = units.clone();
    field.invert_all(&mut inverses);
    assert_eq!(inverses, units.iter().map(|a| field.inv(a)).collect::<Vec<_>>());
    assert_eq!(field.pow_big(&all[4], &field.order()), all[4]);
    assert_eq!(field.pow_big(&field.pth_root(&all[4]), &field.characteristic()), all[4]);
    assert!(all.iter().all(|a| field.is_one(&field.pow(a, 0)) && field.pow(a, 1) == *a));
    assert_eq!(field.word_characteristic(), spec.characteristic.try_into().ok());
    assert_eq!(field.integer(&BigInt::from(-3).pow(901).into()), field.pow(&field.small(-3), 901));
}

/// Operations on `rows` rows of `len` entries, against single sums and products.
fn check_slices<F: FiniteField>(field: &F, len: usize, rows: usize, largest: bool, random: &mut Random) {
    let [t, a, b, scalars, x, y] =
        [len, len, len, rows, len * rows, len * rows].map(|count| elements(field, count, largest, random));
    let total = |count, term: &dyn Fn(usize) -> F::Elem| {
        (0..count).fold(field.zero(), |s, i| field.add(&s, &term(i)))
    };
    let check = |name: &str, kernel: &dyn Fn(&mut [F::Elem]), entry: &dyn Fn(usize) -> F::Elem| {
        let mut target = t.clone();
        kernel(&mut target);
        assert!(target.into_iter().eq((0..len).map(entry)), "{name}, {rows} rows of {len}");
    };
    let units = Vec::from_iter(a.iter().map(|a| if field.is_zero(a) { field.one() } else { a.clone() }));
    let mut inverses = units.clone();
    field.invert_all(&mut inverses);
    assert!(units.iter().zip(&inverses).all(|(unit, inverse)| field.is_one(&field.mul(unit, inverse))));
    if let Some(base) = a.first() {
        let powers = field.powers(base, len);
        assert!(
            powers.len() == len
                && field.is_one(&powers[0])
                && powers.windows(2).all(|pair| field.mul(&pair[0], base) == pair[1])
        );
    }
    let (c, mul) = (&elements(field, 1, largest, random)[0], |a, b| field.mul(a, b));
    assert_eq!(field.dot(&a, &[&b[..], &t].concat()), total(len, &|i| mul(&a[i], &b[i])));
    assert_eq!(field.dot_reversed(&a, &b), total(len, &|i| mul(&a[i], &b[len - 1 - i])));
    check("mul_each", &|t| field.mul_each(t, &a), &|j| mul(&t[j], &a[j]));
    check("add_multiple", &|t| field.add_multiple(t, c, &a), &|j| field.add(&t[j], &mul(c, &a[j])));
    check("add_products", &|t| field.add_products(t, &a, &b), &|j| field.add(&t[j], &mul(&a[j], &b[j])));
    let (weights, source) = (
        [0, 1, 2].map(|_| elements(field, 1, largest, random).remove(0)),
        [&a[..], std::slice::from_ref(c)].concat(),
    );
    let step = |j: usize| field.dot(&weights, &[t[j].clone(), source[j].clone(), source[j + 1].clone()]);
    check("euclid_step", &|t| field.euclid_step(t, &weights, &source), &step);
    let column = |j| total(rows, &|i| mul(&scalars[i], &x[i * len + j]));
    check("combine_rows", &|t| field.combine_rows(t, &scalars, &x), &column);
    let column = |j| total(rows, &|i| mul(&x[i * len + j], &y[(rows - 1 - i) * len + j]));
    check("sum_row_products", &|t| field.sum_row_products(t, &x, &y), &column);

    let (mut sums, places) = (vec![field.empty_sum(); len], (0..len * rows).map(|i| i % len));
    field.scatter_products(&mut sums, &places.collect::<Vec<_>>(), &x, c);
    let column = |j| total(rows, &|i| mul(c, &x[i * len + j]));
    assert!(sums.into_iter().map(|sum| field.finish(sum)).eq((0..len).map(column)));

    let (mut values, mut sums, mut expected) = (t.clone(), scalars.clone(), t.clone());
    field.progression_sums(&mut values, &a, &mut sums);
    for sum in sums {
        assert_eq!(sum, total(len, &|i| expected[i].clone()));
        expected = expected.iter().zip(&a).map(|(value, ratio)| field.mul(value, ratio)).collect();
    }
    assert_eq!(values, expected);
}

/// Products of polynomials, whole and wrapped.
fn check_products<F: FiniteField>(field: &F, m: usize, n: usize, largest: bool, random: &mut Random) {
    let [a, b] = [m, n].map(|len| elements(field, len, largest, random));
    let product = plain_product(field, &a, &b);
    assert!(field.convolve(&a, &b) == product, "{m} by {n}");
    assert_eq!(field.product_coefficient(&a, &b, m - 1), product[m - 1]);
    let (rows, columns) = ([[&a[..], &a[..]], [&a[..], &a[..1]]], [[&b[..], &b[..]]]);
    let mut sums = [product.clone(), product.clone()];
    field.add_each(&mut sums[0], &product);
    field.add_multiple(&mut sums[1], &a[0], &b);
    assert!(field.matrix_product(&rows, &columns) == sums, "matrices of {m} by {n}");
    for len in [m + n - 1, m.max(n).next_power_of_two()] {
        let wrapped = |k| product.iter().skip(k).step_by(len).fold(field.zero(), |sum, c| field.add(&sum, c));
        let multiplier = field.multiplier(b.clone(), len);
        for wanted in [0..len, len / 3..len - len / 4] {
            assert!(multiplier(&a, wanted.clone()).into_iter().eq(wanted.map(wrapped)), "{m} by {n}");
        }
    }
}

/// Matrices `U' D U` with a unit triangular `U`, whose pivots are the diagonal `D`. `U'` is the transpose
/// of `U`, which makes them symmetric, or that of another such matrix.
fn check_pivots<F: FiniteField>(field: &F, size: usize, lanes: usize, symmetric: bool, random: &mut Random) {
    let (mut values, mut expected) = (vec![Vec::new(); size * size], Vec::new());
    for _ in 0..lanes {
        let [d, u, other] =
            [size, size * size, size * size].map(|count| elements(field, count, false, random));
        let left = if symmetric { &u } else { &other };
        let unit =
            |u: &[F::Elem], k: usize, j: usize| if k == j { field.one() } else { u[k * size + j].clone() };
        for (i, j) in (0..size * size).map(|at| (at / size, at % size)) {
            let terms =
                (0..=i.min(j)).map(|k| field.mul(&field.mul(&unit(left, k, i), &d[k]), &unit(&u, k, j)));
            values[i * size + j].push(terms.fold(field.zero(), |sum, term| field.add(&sum, &term)));
        }
        expected.push(d.iter().fold(field.one(), |product, pivot| field.mul(&product, pivot)));
    }
    let entry = |at: usize| &values[if symmetric { at.min(at % size * size + at / size) } else { at }][..];
    let mut products = values[0].clone();
    field.pivot_products(&(0..size * size).map(entry).collect::<Vec<_>>(), &mut products);
    assert_eq!(products, expected);
}

/// The template. With `long`, it also reaches the blocks and tiles of the vector kernels and transforms.
fn check<F: FiniteField>(field: &F, long: bool) {
    let random = &mut Random::new(5);
    println!("{:?}", field.spec());
    check_elements(field, random);
    let mut slices = vec![(0, 2), (3, 0), (1, 1), (2, 41), (9, 5), (70, 2), (1200, 0)];
    let (mut products, mut matrices) =
        (vec![(1, 1), (7, 5), (33, 47), (100, 35), (13, 16), (29, 31)], vec![(1, 5, true), (4, 3, false)]);
    // The shortest operands for Kronecker substitution, or in a `LogField` for Karatsuba's method.
    let fast = field.fast_product_len();
    products.push(if fast < 400 { (fast + 9, fast) } else { (170, 161) });
    if long {
        let lens = (0..40).chain([65, 130, 1024, 2100]);
        slices.extend(lens.flat_map(|len| [1, 2, 5, 41].map(|rows| (len, rows))));
        slices.extend([(9, 4095), (9, 4096)]);
        products.extend([(100, 2000), (513, 512), (530, 600), (4200, 400)]);
        matrices.extend([(4, 64, false), (11, 70, true), (20, 70, false)]);
    }
    for largest in [false, true] {
        slices.iter().for_each(|&(len, rows)| check_slices(field, len, rows, largest, random));
        products.iter().for_each(|&(m, n)| check_products(field, m, n, largest, random));
    }
    matrices
        .into_iter()
        .for_each(|(size, lanes, symmetric)| check_pivots(field, size, lanes, symmetric, random));
}

/// Checks `GeneralField`, and `LogField` if it serves the field.
fn check_all(specs: impl IntoIterator<Item = FiniteSpec>) {
    for spec in specs {
        check(&GeneralField::new(&spec), false);
        LogField::new(&spec).inspect(|field| check(field, spec.degree() == 2));
    }
}

#[test]
fn word_primes_with_every_instruction_set() {
    let large = [(24, 3), (25, 39), (32, 5), (33, 9), (50, 27), (51, 129), (63, 25), (64, 59)];
    for p in [2, 3, 11, 32003, 998_244_353]
        .into_iter()
        .chain(large.map(|(bits, gap)| (u64::MAX >> (64 - bits)) - gap + 1))
    {
        Vectors::all().for_each(|vectors| check(&WordPrime::new(p).with_vectors(vectors), true));
    }
}

#[test]
fn primes_of_every_length() {
    let short = [(1, 0), (31, -1), (64, -59), (64, 13), (127, -1), (128, -159), (130, -5), (255, -19)];
    let primes =
        short.into_iter().chain([(256, -189), (320, -197), (384, -317), (512, -569), (521, -1), (1279, -1)]);
    check_all(primes.map(|(bits, offset)| FiniteSpec::prime(two_to(bits, offset))));
}

#[test]
fn binary_fields_with_and_without_carryless_products() {
    check_all([binary(2, &[0, 1]), binary(8, &[0, 1, 3, 4]), binary(17, &[0, 3]), binary(31, &[0, 28])]);
    check_all([binary(64, &[0, 1, 3, 4]), binary(65, &[0, 18]), binary(128, &[0, 1, 2, 7])]);
    let long = [binary(163, &[0, 156, 157, 160]), binary(192, &[0, 1, 2, 7]), binary(571, &[0, 2, 5, 10])];
    check(&GeneralField::with(&long[0], Binary::<0>::new(&long[0].modulus, None)), false);
    check_all(long);
}

#[test]
fn quadratic_fields_with_every_instruction_set() {
    let field = |p: u64| spec(p, 2, &[(0, 1), (1, 1)]);
    check_all([5, 32003, 1_000_000_007, (1 << 32) - 5, u64::MAX - 58].map(field));
    for (p, vectors) in Vectors::all().flat_map(|vectors| [5, 32003, (1 << 24) - 17].map(|p| (p, vectors))) {
        let quadratic = Quadratic::new(WordPrime::new(p).with_vectors(vectors), &field(p).modulus);
        check(&GeneralField::with(&field(p), quadratic), false);
    }
}

#[test]
fn packed_extensions() {
    let ternary =
        [(5, [(0, 1), (1, 2)]), (10, [(0, 1), (2, 2)]), (13, [(0, 1), (1, 2)]), (14, [(0, 2), (1, 1)])];
    check_all(ternary.into_iter().chain([(16, [(0, 2), (4, 1)])]).map(|(k, terms)| spec(3_u8, k, &terms)));
    let binomials = [(7_u32, 3, 2), (101, 5, 2), (5, 32, 3), (17, 16, 14), (998_244_353, 4, 998_244_350)];
    check_all(binomials.map(|(p, degree, c)| spec(p, degree, &[(0, c)])));
}

#[test]
fn extensions_with_whole_words_for_each_coordinate() {
    check_all([spec(two_to(64, -59), 4, &[(0, 2)]), spec(5_u8, 64, &[(0, 3)])]);
    check_all([spec(two_to(127, -1), 2, &[(0, 1)]), spec(two_to(130, -5), 2, &[(0, 1), (1, 1)])]);
    check_all([spec(two_to(255, -19), 4, &[(0, 2)])]);
}

#[test]
fn integer_products_equal_schoolbook_ones() {
    let mut random = Random::new(2);
    for (len, bits) in [
        (70, 1),
        (70, 28),
        (64, 63),
        (20, 64),
        (30, 130),
        (100, 700),
        (13, 5000),
        (64, 1490),
        (64, 1500),
        (3, 3000),
    ] {
        let mut coefficient = |_| {
            let words: Vec<_> =
                (0..80).map(|_| [0, u64::MAX, random.word()][random.below(3) as usize]).collect();
            Integer::from(BigInt::from(to_big(&words) >> (80 * 64 - bits)) * (random.below(3) as i64 - 1))
        };
        let [a, b] = [len, len + 9].map(|len| (0..len).map(&mut coefficient).collect::<Vec<_>>());
        assert_eq!(Integers.convolve(&a, &b), plain_product(&Integers, &a, &b));
    }
}

#[test]
fn primes_are_told_from_pseudoprimes() {
    let primes = [(1, 0), (64, -59), (127, -1), (256, -189), (521, -1)];
    assert!(primes.iter().all(|&(bits, c)| is_prime(&two_to(bits, c))));
    let strong_pseudoprimes = ["3317044064679887385961981", "318665857834031151167461"];
    assert!(strong_pseudoprimes.iter().all(|n| !is_prime(&n.parse().unwrap())));
    let composites = [two_to(67, -1), two_to(128, 1), two_to(61, -1).pow(2), two_to(0, 0)];
    assert!(!composites.iter().any(is_prime));
    let offsets: Vec<i64> = (0..100).filter(|&offset| is_prime(&two_to(64, offset))).collect();
    assert_eq!(offsets, [13, 37, 51, 81, 93]);
}
