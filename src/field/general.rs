//! Any finite field, with elements on the heap. It serves the fields that no faster type holds.

use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::montgomery::Montgomery;
use super::quotient::Quotient;
use super::{Field, FiniteField, FiniteSpec, Integer, Ring, WordPrime, convolution};
use crate::base::Random;

type Words = Vec<u64>;
type LargePrime = Montgomery<Words>;

/// An element is the words of its coordinates, one after another.
#[derive(Clone, Debug)]
pub(crate) struct GeneralField {
    spec: Arc<FiniteSpec>,
    kind: Arc<Kind>,
    /// Words per element.
    length: usize,
}

#[derive(Debug)]
enum Kind {
    Prime(LargePrime),
    OverWord(Quotient<WordPrime>),
    OverLarge(Quotient<LargePrime>),
}

use Kind::{OverLarge, OverWord, Prime};

impl GeneralField {
    pub(crate) fn new(spec: &FiniteSpec) -> Self {
        let p = &spec.characteristic;
        let kind = match p.to_u64() {
            Some(p) => OverWord(Quotient::new(WordPrime::new(p), &spec.modulus)),
            None if spec.degree() == 1 => Prime(Montgomery::new(p)),
            None => OverLarge(Quotient::new(Montgomery::new(p), &spec.modulus)),
        };
        let length = p.iter_u64_digits().len() * spec.degree();
        Self { spec: Arc::new(spec.clone()), kind: Arc::new(kind), length }
    }

    fn coordinatewise(
        &self,
        a: &Words,
        b: &Words,
        word: impl Fn(&WordPrime, &u64, &u64) -> u64,
        large: impl Fn(&LargePrime, &Words, &Words) -> Words,
    ) -> Words {
        match &*self.kind {
            Prime(field) => large(field, a, b),
            OverWord(field) => a.iter().zip(b).map(|(a, b)| word(&field.base, a, b)).collect(),
            OverLarge(field) => split(field, a)
                .iter()
                .zip(&split(field, b))
                .flat_map(|(a, b)| large(&field.base, a, b))
                .collect(),
        }
    }
}

fn split(field: &Quotient<LargePrime>, a: &[u64]) -> Vec<Words> {
    a.chunks(field.base.length()).map(<[u64]>::to_vec).collect()
}

impl Ring for GeneralField {
    type Elem = Words;
    /// Unreduced in a prime field, an element in an extension.
    type Sum = Words;

    fn zero(&self) -> Words {
        vec![0; self.length]
    }

    fn one(&self) -> Words {
        if let Prime(field) = &*self.kind { field.one() } else { self.small(1) }
    }

    fn is_zero(&self, a: &Words) -> bool {
        a.iter().all(|&word| word == 0)
    }

    fn integer(&self, n: &Integer) -> Words {
        self.element(std::slice::from_ref(n))
    }

    fn add(&self, a: &Words, b: &Words) -> Words {
        self.coordinatewise(a, b, Ring::add, Ring::add)
    }

    fn sub(&self, a: &Words, b: &Words) -> Words {
        self.coordinatewise(a, b, Ring::sub, Ring::sub)
    }

    fn mul(&self, a: &Words, b: &Words) -> Words {
        match &*self.kind {
            Prime(field) => field.mul(a, b),
            OverWord(field) => field.mul(a, b),
            OverLarge(field) => field.mul(&split(field, a), &split(field, b)).concat(),
        }
    }

    fn divide(&self, a: &Words, b: &Words) -> Option<Words> {
        Some(self.mul(a, &self.inv(b)))
    }

    fn characteristic(&self) -> BigUint {
        self.spec.characteristic.clone()
    }

    fn empty_sum(&self) -> Words {
        if let Prime(field) = &*self.kind { field.empty_sum() } else { self.zero() }
    }

    fn add_product(&self, sum: &mut Words, a: &Words, b: &Words) {
        match &*self.kind {
            Prime(field) => field.add_product(sum, a, b),
            _ if self.is_zero(a) || self.is_zero(b) => {}
            _ => *sum = self.add(sum, &self.mul(a, b)),
        }
    }

    fn finish(&self, sum: Words) -> Words {
        if let Prime(field) = &*self.kind { field.finish(sum) } else { sum }
    }

    fn convolve(&self, a: &[Words], b: &[Words]) -> Vec<Words> {
        if let Prime(field) = &*self.kind {
            field.convolve(a, b)
        } else {
            convolution::coordinates(self, a, b, 6)
        }
    }
}

impl Field for GeneralField {
    fn inv(&self, a: &Words) -> Words {
        match &*self.kind {
            Prime(field) => field.inv(a),
            OverWord(field) => field.inv(a),
            OverLarge(field) => field.inv(&split(field, a)).concat(),
        }
    }
}

impl FiniteField for GeneralField {
    fn spec(&self) -> FiniteSpec {
        (*self.spec).clone()
    }

    fn degree(&self) -> usize {
        self.spec.degree()
    }

    fn random(&self, random: &mut Random) -> Words {
        match &*self.kind {
            Prime(field) => field.random(random),
            OverWord(field) => (0..self.degree()).map(|_| field.base.random(random)).collect(),
            OverLarge(field) => (0..self.degree()).flat_map(|_| field.base.random(random)).collect(),
        }
    }

    fn coordinates(&self, a: &Words) -> Vec<Integer> {
        match &*self.kind {
            Prime(field) => field.coordinates(a),
            OverWord(_) => a.iter().map(|&c| c.into()).collect(),
            OverLarge(field) => split(field, a).iter().flat_map(|c| field.base.coordinates(c)).collect(),
        }
    }

    fn element(&self, coordinates: &[Integer]) -> Words {
        let mut words = match &*self.kind {
            Prime(field) => field.element(coordinates),
            OverWord(field) => coordinates.iter().map(|c| field.base.integer(c)).collect(),
            OverLarge(field) => coordinates.iter().flat_map(|c| field.base.integer(c)).collect(),
        };
        words.resize(self.length, 0);
        words
    }
}
