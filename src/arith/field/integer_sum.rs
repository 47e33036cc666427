//! Sums of products of integers, with no allocation for each product.

use super::long;
use crate::arith::Integer::{self, Small};
use crate::arith::limbs;

#[derive(Clone, Default)]
pub(crate) struct IntegerSum {
    low: i128,
    /// What did not fit `low`. Column `i` counts `2^(64 i)`, and passes on its carries only at the end.
    columns: Box<[i128]>,
}

impl IntegerSum {
    #[inline]
    pub(super) fn add_product(&mut self, a: &Integer, b: &Integer) {
        if let (Small(a), Small(b)) = (a, b)
            && let Some(low) = self.low.checked_add(i128::from(*a) * i128::from(*b))
        {
            self.low = low;
        } else {
            self.add_large(a, b);
        }
    }

    #[inline(always)]
    pub(super) fn total(self) -> Integer {
        match i64::try_from(self.low) {
            Ok(word) if self.columns.is_empty() => Small(word),
            _ => self.large_total(false),
        }
    }

    /// `a` minus the sum.
    #[inline(always)]
    pub(super) fn taken_from(mut self, a: &Integer) -> Integer {
        if let (Small(a), Ok(word), true) = (a, i64::try_from(self.low), self.columns.is_empty())
            && let Some(difference) = a.checked_sub(word)
        {
            return Small(difference);
        }
        self.add_large(a, &Small(-1));
        self.large_total(true)
    }

    #[inline(never)]
    fn add_large(&mut self, a: &Integer, b: &Integer) {
        let (left, right) = (a.words(), b.words());
        let (short, long) = if left.len() <= right.len() { (&*left, &*right) } else { (&*right, &*left) };
        if short.len() + long.len() <= 3
            && a.bits() + b.bits() <= 126
            && let Some(low) = (|| self.low.checked_add(a.double_word()? * b.double_word()?))()
        {
            self.low = low;
        } else if a.is_negative() == b.is_negative() {
            self.change_by_product(short, long, |column, word| *column += i128::from(word));
        } else {
            self.change_by_product(short, long, |column, word| *column -= i128::from(word));
        }
    }

    #[inline(always)]
    fn change_by_product(&mut self, short: &[u64], long: &[u64], change: impl Fn(&mut i128, u64)) {
        let length = short.len() + long.len();
        if self.columns.len() < length {
            let zeros = std::iter::repeat_n(0, length + 1 - self.columns.len());
            self.columns = self.columns.iter().copied().chain(zeros).collect();
        }
        if let [multiplier] = *short {
            long::check_deadline(64 * length as u64);
            let mut carry = 0;
            for (column, &word) in self.columns.iter_mut().zip(long) {
                let wide = u128::from(word) * u128::from(multiplier) + u128::from(carry);
                change(column, wide as u64);
                carry = (wide >> 64) as u64;
            }
            return change(&mut self.columns[long.len()], carry);
        }
        long::with_product(short, long, |product| {
            self.columns.iter_mut().zip(product).for_each(|(column, &word)| change(column, word));
        });
    }

    fn large_total(self, negated: bool) -> Integer {
        if let Some(total) =
            self.low.checked_mul(if negated { -1 } else { 1 }).filter(|_| self.columns.is_empty())
        {
            return total.into();
        }
        // In two's complement. After three further words only the sign is left to carry.
        limbs::with_zeros(self.columns.len() + 3, |words| {
            let mut carry = self.low;
            for (index, word) in words.iter_mut().enumerate() {
                let total = self.columns.get(index).unwrap_or(&0) + i128::from(carry as u64);
                (*word, carry) = (total as u64, (carry >> 64) + (total >> 64));
            }
            if carry < 0 {
                limbs::negate(words);
            }
            Integer::from_words((carry < 0) != negated, words)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::BigInt;
    use crate::base::Random;

    #[test]
    fn sums_equal_those_of_big_integers() {
        let random = &mut Random::new(1);
        let number = |random: &mut Random| {
            let power =
                BigInt::from(1) << [0, 31, 62, 63, 64, 126, 127, 128, 300, 900][random.below(10) as usize];
            let near: BigInt =
                power * [1, 1, 1, random.word()][random.below(4) as usize] + random.below(3) - 1;
            if random.below(2) == 0 { -near } else { near }
        };
        for round in 0..20_000 {
            let (mut sum, mut expected) = (IntegerSum::default(), BigInt::ZERO);
            for _ in 0..round % 5 {
                let (a, b) = (number(random), number(random));
                expected += &a * &b;
                sum.add_product(&a.into(), &b.into());
            }
            let given = if round % 3 == 0 { expected.clone() } else { number(random) };
            assert_eq!(sum.clone().taken_from(&given.clone().into()), (given - &expected).into());
            assert_eq!(sum.total(), expected.into());
        }
    }
}
