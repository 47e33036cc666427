//! The scanner's memory of the powers that it has packed.

/// The most powers that a [`Memo`] holds.
const MEMO_ENTRIES: usize = 4096;

/// What a power such as `x12^3` adds to a packed monomial.
#[derive(Clone, Copy)]
pub(super) struct Power {
    /// The text, of under eight bytes.
    pub(super) key: u64,
    pub(super) word: usize,
    pub(super) increment: u64,
}

/// The powers seen lately, for one layout. A long sum has few distinct ones, so most cost one lookup.
#[derive(Default)]
pub(super) struct Memo(Vec<Power>);

impl Memo {
    /// Grows with the length of the text, so that a short one does not pay for a large table.
    pub(super) fn prepare(&mut self, text_bytes: usize) {
        let entries = (text_bytes / 16).next_power_of_two().min(MEMO_ENTRIES);
        if self.0.len() < entries {
            self.0 = vec![Power { key: u64::MAX, word: 0, increment: 0 }; entries];
        }
    }

    #[inline(always)]
    pub(super) fn entry(&mut self, key: u64) -> &mut Power {
        let index = (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - MEMO_ENTRIES.ilog2())) as usize;
        let mask = self.0.len() - 1;
        &mut self.0[index & mask]
    }
}

/// The start of the last monomial, for a layout of one word. Terms mostly come in order, and then share their first powers.
pub(super) struct Prefix {
    start: usize,
    /// A bit for each offset at which a power starts, and by offset the product of the powers before it.
    powers: u32,
    products: [u64; 32],
}

impl Prefix {
    pub(super) fn new() -> Self {
        Self { start: 0, powers: 1, products: [0; 32] }
    }

    /// Goes on to the monomial at `start`. Returns the length and the product of the powers that it shares with the last.
    /// The byte after them must agree too, since that tells `*` from `**`.
    #[inline(always)]
    pub(super) fn shared(&mut self, bytes: &[u8], start: usize) -> (usize, u64) {
        let halves = |at: usize| {
            let (halves, _) = bytes.get(at..at + 32)?.as_chunks();
            Some([u128::from_le_bytes(halves[0]), u128::from_le_bytes(halves[1])])
        };
        let bits = match halves(std::mem::replace(&mut self.start, start)).zip(halves(start)) {
            Some(([a, b], [c, d])) if a == c => 128 + (b ^ d).trailing_zeros(),
            Some(([a, _], [c, _])) => (a ^ c).trailing_zeros(),
            None => 0,
        };
        self.powers &= ((1_u64 << (bits / 8)) - 1) as u32 | 1;
        let length = self.powers.ilog2() as usize;
        (length, self.products[length])
    }

    /// A power starts at `at`, after others with this product.
    #[inline(always)]
    pub(super) fn note(&mut self, at: usize, product: u64) {
        if let Some(known) = self.products.get_mut(at - self.start) {
            (*known, self.powers) = (product, self.powers | 1 << (at - self.start));
        }
    }
}
