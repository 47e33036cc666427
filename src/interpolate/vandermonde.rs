//! Coefficients on a known support, from values along a geometric progression.

use crate::field::Field;
use crate::univariate;

/// Solves `sum of c[i] * nodes[i]^k = values[k]` for many lists of values.
///
/// The generating function of the values is the sum of `c[i] / (z - nodes[i])`, so the `c[i]` are the
/// residues of a fraction with a known denominator.
pub(crate) struct Vandermonde<'a, F: Field> {
    field: &'a F,
    nodes: &'a [F::Elem],
    denominator: Vec<F::Elem>,
    weights: Vec<F::Elem>,
}

impl<'a, F: Field> Vandermonde<'a, F> {
    /// The nodes are distinct, and there is at least one.
    pub(crate) fn new(field: &'a F, nodes: &'a [F::Elem]) -> Self {
        let denominator = univariate::from_roots(field, nodes);
        let mut weights =
            univariate::evaluate_many(field, &univariate::derivative(field, &denominator), nodes);
        field.invert_all(&mut weights);
        Self { field, nodes, denominator, weights }
    }

    /// Takes one value more than there are nodes, and gives `None` if it contradicts the others.
    pub(crate) fn solve(&self, mut values: Vec<F::Elem>) -> Option<Vec<F::Elem>> {
        let (field, count) = (self.field, self.nodes.len());
        values.reverse();
        let mut numerator = field.convolve(&self.denominator, &values).split_off(count);
        if !field.is_zero(&numerator.remove(0)) {
            return None;
        }
        univariate::trim(field, &mut numerator);
        let mut coefficients = univariate::evaluate_many(field, &numerator, self.nodes);
        field.mul_each(&mut coefficients, &self.weights);
        Some(coefficients)
    }
}
