//! Maxima of numbers that are packed side by side in words, as exponents are.

use smallvec::{SmallVec, smallvec};

use super::Vectors;
use super::dispatch::vectorized;

/// So many words are compared side by side, if there are several times as many.
const LANES: usize = 64;

/// One row of words. A short one stays on the stack.
pub(crate) type Row = SmallVec<[u64; 2]>;

/// Fields of one width, whose top bits are clear.
#[derive(Clone, Copy)]
pub(crate) struct BitFields {
    pub(crate) bits: u32,
    /// The top bit of every field.
    pub(crate) guards: u64,
}

impl BitFields {
    /// The largest value of each field over rows of `width` words, or zeros if there are none.
    pub(crate) fn maxima(self, rows: &[u64], width: usize) -> Row {
        self.fold(Vectors::detect(), rows, width, 0)
    }

    /// The same for the smallest, which has the largest complement.
    pub(crate) fn minima(self, rows: &[u64], width: usize) -> Row {
        let complement = if rows.is_empty() { 0 } else { self.below(self.guards) };
        let mut minima = self.fold(Vectors::detect(), rows, width, complement);
        minima.iter_mut().for_each(|word| *word ^= complement);
        minima
    }

    /// The largest sum of the fields of one word, or zero if there is none.
    pub(crate) fn highest_sum(self, words: &[u64]) -> u64 {
        match Vectors::detect() {
            Some(vectors) => highest_sum_in_vectors(vectors, self, words),
            None => self.highest_sum_by_blocks(words),
        }
    }

    #[inline(always)]
    fn highest_sum_by_blocks(self, words: &[u64]) -> u64 {
        let (mask, mut highest) = (u64::MAX >> (64 - self.bits), 0);
        for block in words.chunks(4 * LANES) {
            let sums = &mut [0; 4 * LANES][..block.len()];
            for field in 1..=self.guards.count_ones() {
                sums.iter_mut()
                    .zip(block)
                    .for_each(|(sum, word)| *sum += word >> (64 - field * self.bits) & mask);
            }
            highest = sums.iter().fold(highest, |highest, &sum| highest.max(sum));
        }
        highest
    }

    /// The other bits of the fields that have one of these guards.
    #[inline(always)]
    fn below(self, guards: u64) -> u64 {
        guards - (guards >> (self.bits - 1))
    }

    /// The larger value of each field.
    #[inline(always)]
    fn larger(self, a: u64, b: u64) -> u64 {
        let kept = self.below(((a | self.guards) - b) & self.guards);
        a & kept | b & !kept
    }

    /// The maxima of the rows after an exclusive or with `flip`.
    fn fold(self, vectors: Option<Vectors>, rows: &[u64], width: usize, flip: u64) -> Row {
        if width == 1 && rows.len() < LANES {
            return smallvec![rows.iter().fold(0, |highest, word| self.larger(highest, word ^ flip))];
        }
        let mut lanes = vec![0; width * (LANES.min(rows.len() / 4) / width).max(1)];
        match vectors.filter(|_| lanes.len() >= 8) {
            Some(vectors) => raise_in_vectors(vectors, self, &mut lanes, rows, flip),
            None => self.raise(&mut lanes, rows, flip),
        }
        while lanes.len() > width {
            let half = (lanes.len() / width).div_ceil(2) * width;
            let (low, high) = lanes.split_at_mut(half);
            self.raise(low, high, 0);
            lanes.truncate(half);
        }
        lanes.into()
    }

    /// Raises the fields of `lanes[i]` to those of each `words[i + k * lanes.len()] ^ flip`.
    #[inline(always)]
    fn raise(self, lanes: &mut [u64], words: &[u64], flip: u64) {
        for block in words.chunks(lanes.len()) {
            for (lane, word) in lanes.iter_mut().zip(block) {
                *lane = self.larger(*lane, word ^ flip);
            }
        }
    }
}

vectorized! {
    fn raise_in_vectors(fields: BitFields, lanes: &mut [u64], words: &[u64], flip: u64) {
        fields.raise(lanes, words, flip);
    }
}

vectorized! {
    fn highest_sum_in_vectors(fields: BitFields, words: &[u64]) -> u64 {
        fields.highest_sum_by_blocks(words)
    }
}

#[test]
fn every_instruction_set_finds_the_extremes_of_each_field() {
    let random = &mut crate::base::Random::new(1);
    for (bits, width, count) in [(2, 3, 4), (5, 1, 0), (7, 1, 700), (12, 3, 99), (21, 70, 9), (64, 2, 37)] {
        let shifts = Vec::from_iter((1..=64 / bits).map(|field| 64 - field * bits));
        let fields = BitFields { bits, guards: shifts.iter().map(|shift| 1 << (shift + bits - 1)).sum() };
        let rows = Vec::from_iter((0..width * count).map(|_| random.word() & fields.below(fields.guards)));
        let extremes = |pick: fn(u64, u64) -> u64| {
            let field = |column: usize, shift: u32| {
                let mask = u64::MAX >> (64 - bits) << shift;
                rows.iter().skip(column).step_by(width).map(|word| word & mask).reduce(pick).unwrap_or(0)
            };
            Vec::from_iter((0..width).map(|column| shifts.iter().map(|&at| field(column, at)).sum::<u64>()))
        };
        assert_eq!(fields.minima(&rows, width)[..], extremes(u64::min));
        let sum =
            |word: &u64| shifts.iter().map(|shift| word >> shift & u64::MAX >> (64 - bits)).sum::<u64>();
        for vectors in Vectors::all() {
            let highest = vectors.map_or_else(
                || fields.highest_sum_by_blocks(&rows),
                |own| highest_sum_in_vectors(own, fields, &rows),
            );
            assert_eq!(highest, rows.iter().map(sum).max().unwrap_or(0));
            assert_eq!(fields.fold(vectors, &rows, width, 0)[..], extremes(u64::max));
        }
    }
}
