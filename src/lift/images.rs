//! All that lifting and interpolation see of their input.

use super::Series;
use crate::base::Result;
use crate::field::FiniteField;

/// For some variables, `(variable, c, w)`: it is set to its base coordinate times `1 + c * t^w`.
pub(crate) type Curve<E> = Vec<(usize, E, usize)>;

/// A source of bivariate images around a base point `a`, which has no zero coordinate.
///
/// An image need not be the input's own: it may be any series that the wanted factors divide with
/// their stated multiplicities, such as a radical or a multiple by a series in `t`.
pub(crate) trait Images<F: FiniteField> {
    /// For each `k` below `count`, the input with its main variable kept, `variable` set to
    /// `a[variable] * (1 + t)`, and every other variable `i` set to `a[i] * ratios[i]^k`.
    ///
    /// The main variable and `variable` have the ratio 1. `None` means that a point was unlucky.
    fn along(
        &mut self,
        ratios: &[F::Elem],
        variable: usize,
        count: usize,
        precision: usize,
    ) -> Result<Option<Vec<Series<F::Elem>>>>;

    /// The input on a curve through the base point. `None` if the point is unlucky or the source has no
    /// such images; callers use them only to save work.
    fn on_curve(&mut self, _curve: &Curve<F::Elem>, _precision: usize) -> Result<Option<Series<F::Elem>>> {
        Ok(None)
    }
}
