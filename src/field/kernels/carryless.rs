//! The product of two polynomials over GF(2) in one instruction.

/// Proof that the processor has the instruction.
#[derive(Clone, Copy, Debug)]
pub(in crate::field) struct Carryless(());

#[cfg(target_arch = "x86_64")]
impl Carryless {
    pub(in crate::field) fn detect() -> Option<Self> {
        is_x86_feature_detected!("pclmulqdq").then_some(Self(()))
    }

    #[inline]
    pub(in crate::field) fn product(self, a: u64, b: u64) -> u128 {
        use std::arch::x86_64::{_mm_clmulepi64_si128, _mm_cvtsi64_si128, _mm_cvtsi128_si64, _mm_srli_si128};

        #[target_feature(enable = "pclmulqdq")]
        fn multiply(a: u64, b: u64) -> u128 {
            let product = _mm_clmulepi64_si128::<0>(_mm_cvtsi64_si128(a as i64), _mm_cvtsi64_si128(b as i64));
            let (low, high) = (_mm_cvtsi128_si64(product), _mm_cvtsi128_si64(_mm_srli_si128::<8>(product)));
            u128::from(high as u64) << 64 | u128::from(low as u64)
        }
        // SAFETY: `self` exists only if the feature was detected.
        unsafe { multiply(a, b) }
    }
}

#[cfg(not(target_arch = "x86_64"))]
impl Carryless {
    pub(in crate::field) fn detect() -> Option<Self> {
        None
    }

    pub(in crate::field) fn product(self, _: u64, _: u64) -> u128 {
        unreachable!("the instruction is never detected on this architecture")
    }
}
