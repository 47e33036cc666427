//! Products of polynomials over GF(2), with one coefficient in each bit.

/// Proof that the processor multiplies words without carries.
#[derive(Clone, Copy, Debug)]
pub struct Carryless(());

impl Carryless {
    pub fn detect() -> Option<Self> {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("pclmulqdq") {
            return Some(Self(()));
        }
        None
    }

    /// The sum of the products of the pairs. Unlike an intrinsic, assembly is inlined into callers that are
    /// compiled without the feature.
    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    fn dot(self, pairs: impl Iterator<Item = (u64, u64)>) -> u128 {
        use std::arch::x86_64::{__m128i, _mm_cvtsi64_si128, _mm_setzero_si128, _mm_xor_si128};
        // SAFETY: `self` exists only if the instruction was detected. The rest is SSE2, which x86-64 includes.
        unsafe {
            let mut sum = _mm_setzero_si128();
            for (a, b) in pairs {
                let (mut a, b) = (_mm_cvtsi64_si128(a as i64), _mm_cvtsi64_si128(b as i64));
                std::arch::asm!("pclmulqdq {}, {}, 0", inout(xmm_reg) a, in(xmm_reg) b, options(pure, nomem, nostack));
                sum = _mm_xor_si128(sum, a);
            }
            std::mem::transmute::<__m128i, u128>(sum)
        }
    }
}

#[inline(never)]
fn shift_and_add(a: u64, b: u64) -> u128 {
    (0..64 - a.leading_zeros()).fold(0, |sum, bit| sum ^ u128::from((a >> bit & 1) * b) << bit)
}

/// `sum += a * b`, as far as `sum` reaches. `b` is not empty.
#[inline(always)]
pub fn add_product(carryless: Option<Carryless>, sum: &mut [u64], a: &[u64], b: &[u64]) {
    let mut carry = 0;
    for (column, sum) in sum.iter_mut().enumerate() {
        let rows = (column + 1).saturating_sub(b.len())..a.len().min(column + 1);
        let pairs = rows.map(|i| (a[i], b[column - i]));
        let total = match carryless {
            #[cfg(target_arch = "x86_64")]
            Some(carryless) => carryless.dot(pairs),
            _ => pairs.fold(0, |total, (a, b)| total ^ shift_and_add(a, b)),
        };
        *sum ^= total as u64 ^ carry;
        carry = (total >> 64) as u64;
    }
}
