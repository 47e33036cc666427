//! Each vector kernel beside the portable code, in one run: `cargo bench`.
//!
//! The kernels are not part of the library's public surface, so their layers are compiled in here.
#![allow(dead_code, unused_imports, reason = "the included layers serve the whole program")]

#[path = "../src/base/mod.rs"]
mod base;
#[path = "../src/field/mod.rs"]
mod field;

use std::hint::black_box;
use std::time::Duration;

use base::Random;
use criterion::{Criterion, criterion_group, criterion_main};
use field::{FiniteField, Ring, WordPrime, random_prime};

/// Times `kernel` on two lists of `length` residues modulo a 50-bit prime, as images over Q have.
fn compare(
    criterion: &mut Criterion,
    name: &str,
    length: usize,
    kernel: impl Fn(&WordPrime, &mut [u64], &[u64]),
) {
    let mut random = Random::new(1);
    let field = random_prime(50, &mut random);
    let mut residues = || (0..length).map(|_| field.random_nonzero(&mut random)).collect::<Vec<u64>>();
    let (mut first, second) = (residues(), residues());
    let mut group = criterion.benchmark_group(name);
    group.warm_up_time(Duration::from_millis(300)).measurement_time(Duration::from_secs(1));
    for (label, field) in [("vector", field), ("portable", field.portable())] {
        group
            .bench_function(label, |bencher| bencher.iter(|| kernel(&field, black_box(&mut first), &second)));
    }
}

fn evaluation(criterion: &mut Criterion) {
    compare(criterion, "progression of 4096 terms, 16 points", 4096, |field, values, ratios| {
        field.progression_sums(values, ratios, black_box(&mut [0; 16]));
    });
    compare(criterion, "1024 products", 1024, |field, a, b| field.mul_each(a, b));
}

fn lifting(criterion: &mut Criterion) {
    compare(criterion, "coefficient of a product, 256 terms", 256, |field, a, b| {
        black_box(field.dot_reversed(a, b));
    });
    compare(criterion, "64 x 64 matrix times vector", 64 * 64, |field, a, matrix| {
        let (target, scalars) = a.split_at_mut(64);
        field.combine_rows(target, &scalars[..64], matrix);
    });
    compare(criterion, "64 series products of order 64", 64 * 64, |field, a, b| {
        field.sum_row_products(black_box(&mut [0; 64]), a, b);
    });
}

fn determinants(criterion: &mut Criterion) {
    compare(criterion, "256 determinants of size 14", 256 * 14 * 14, |field, products, entries| {
        field.pivot_products(&entries.chunks(256).collect::<Vec<_>>(), &mut products[..256]);
    });
}

criterion_group!(kernels, evaluation, lifting, determinants);
criterion_main!(kernels);
