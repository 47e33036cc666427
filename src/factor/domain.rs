//! What the recursion needs from its coefficients.

use super::Context;
use super::prune::Parts;
use super::split::Task;
use crate::base::{Random, Result};
use crate::field::{FieldSpec, FiniteField, Ring};
use crate::sparse::{Poly, Portable};

/// Z, which stands for Q, or a finite field.
pub(crate) trait Domain: Ring {
    /// The scalar multiple of a non-zero polynomial that is printed.
    fn normalize(&self, f: Poly<Self::Elem>) -> Poly<Self::Elem>;

    /// The field that factors are irreducible over.
    fn field(&self) -> FieldSpec;

    fn export(&self, f: &Poly<Self::Elem>) -> Portable;

    /// The irreducible factors of a dense polynomial, with multiplicities; only up to a degree, if `most` is given.
    fn factor_dense(
        &self,
        f: &[Self::Elem],
        most: Option<usize>,
        random: &mut Random,
    ) -> Result<Vec<(Vec<Self::Elem>, usize)>>;

    /// The `p`-th root of a coefficient, in characteristic `p`.
    fn coefficient_root(&self, a: &Self::Elem) -> Self::Elem;

    /// Maps polynomials into a finite field of about `2^bits` elements or more, and runs a job there.
    fn on_images<J: ImageJob>(
        &self,
        polys: &[&Poly<Self::Elem>],
        bits: u64,
        job: J,
        context: &mut Context,
    ) -> J::Output;

    /// One attempt to find factors from images: steps 4 to 8 of the recursion.
    fn split(&self, task: &Task<Self::Elem>, context: &mut Context) -> Result<Parts<Self::Elem>>;
}

/// Work on the images of some polynomials, in a field that is chosen at run time.
pub(crate) trait ImageJob {
    type Output;
    fn run<F: FiniteField>(self, field: &F, images: &[&Poly<F::Elem>], context: &mut Context)
    -> Self::Output;
}
