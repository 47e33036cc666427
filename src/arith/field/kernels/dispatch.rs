//! Compiles one source for several instruction sets, and picks among them at run time.

/// Proof that the processor has AVX2 and FMA.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Vectors {
    avx512: bool,
    /// AVX-512 has its products of integers.
    ifma: bool,
}

impl Vectors {
    #[inline]
    pub(crate) fn detect() -> Option<Self> {
        #[cfg(target_arch = "x86_64")]
        let (avx2, avx512, ifma) = (
            is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma"),
            is_x86_feature_detected!("avx512f"),
            is_x86_feature_detected!("avx512ifma"),
        );
        #[cfg(not(target_arch = "x86_64"))]
        let (avx2, avx512, ifma) = (false, false, false);
        avx2.then_some(Self { avx512, ifma: avx512 && ifma })
    }

    /// Every choice that this processor can run: none, AVX2, AVX-512, and that with its products of integers.
    #[cfg(test)]
    pub(crate) fn all() -> impl Iterator<Item = Option<Self>> {
        let choices =
            [(false, false), (true, false), (true, true)].map(|(avx512, ifma)| Self { avx512, ifma });
        let runs = |own: &Self| {
            Self::detect().is_some_and(|best| best.avx512 >= own.avx512 && best.ifma >= own.ifma)
        };
        std::iter::once(None).chain(choices.into_iter().filter(runs).map(Some))
    }

    #[inline]
    pub(crate) fn has_ifma(self) -> bool {
        self.ifma
    }

    #[inline]
    pub(crate) fn has_avx512(self) -> bool {
        self.avx512
    }
}

/// Defines a function with a [`Vectors`] before the given parameters. The compiler vectorizes the body
/// once for each instruction set, so whatever its loops call must be `#[inline(always)]`.
macro_rules! vectorized {
    ($(#[$doc:meta])* $visibility:vis fn $name:ident($($parameter:ident: $kind:ty),* $(,)?) $(-> $result:ty)? $body:block) => {
        $(#[$doc])*
        #[inline]
        $visibility fn $name(vectors: $crate::arith::field::kernels::Vectors, $($parameter: $kind),*) $(-> $result)? {
            #[cfg_attr(target_arch = "x86_64", target_feature(enable = "avx2,fma"))]
            unsafe fn avx2($($parameter: $kind),*) $(-> $result)? $body
            #[cfg_attr(target_arch = "x86_64", target_feature(enable = "avx512f"))]
            unsafe fn avx512($($parameter: $kind),*) $(-> $result)? $body
            // SAFETY: `vectors` exists only if the features that it reports were detected.
            unsafe { if vectors.has_avx512() { avx512($($parameter),*) } else { avx2($($parameter),*) } }
        }
    };
}

pub(super) use vectorized;
