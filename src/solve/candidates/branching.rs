//! A circuit without divisions as a branching program.
//!
//! A product puts its factors in series and a sum puts its terms in parallel. A gate that is read again from the
//! same vertex is shared, so a circuit that multiplies only by affine forms keeps its size.

use std::collections::{BTreeMap, HashMap};

use crate::arith::field::{FieldSpec, Integers};
use crate::arith::{Integer, ToPrimitive};
use crate::base::deadline;
use crate::model::{Circuit, Gate, Polynomial};
use crate::poly::sparse::Poly;

type Edges = Vec<(usize, usize, Polynomial)>;

/// `None` past that many edges. The circuit is shallow, and its leaves are explicit polynomials.
pub(super) fn edges(field: &FieldSpec, circuit: &Circuit, most: usize) -> Option<Edges> {
    let width = Polynomial::width(field, circuit.variables);
    let minus_one = field.characteristic().map_or(Integer::from(-1_i64), |p| (p.big() - 1_u8).into());
    let mut program =
        Program { circuit, width, minus_one, most, edges: Vec::new(), last: 0, reached: HashMap::new() };
    program.after(0, circuit.outputs[0])?;
    Some(program.edges)
}

struct Program<'a> {
    circuit: &'a Circuit,
    /// The variables of a label, with any generator.
    width: usize,
    minus_one: Integer,
    most: usize,
    edges: Edges,
    last: usize,
    reached: HashMap<(usize, usize), usize>,
}

impl Program<'_> {
    /// A new vertex with these edges into it.
    fn join(&mut self, edges: impl IntoIterator<Item = (usize, Polynomial)>) -> Option<usize> {
        deadline::check();
        self.last += 1;
        self.edges.extend(edges.into_iter().map(|(from, label)| (from, self.last, label)));
        (self.edges.len() <= self.most).then_some(self.last)
    }

    fn constant(&self, value: Integer) -> Polynomial {
        Poly::constant(&Integers, self.width, value).into()
    }

    /// The vertex whose value is that of `source` times the gate.
    fn after(&mut self, source: usize, gate: usize) -> Option<usize> {
        if let Some(&vertex) = self.reached.get(&(source, gate)) {
            return Some(vertex);
        }
        let is_leaf = |gate: &usize| matches!(self.circuit.gates[*gate], Gate::Polynomial(_));
        let vertex = match &self.circuit.gates[gate] {
            Gate::Polynomial(poly) => self.polynomial(source, poly),
            Gate::Mul(factors) => {
                let (leaves, others): (Vec<usize>, Vec<usize>) =
                    factors.iter().partition(|gate| is_leaf(gate));
                others.into_iter().chain(leaves).try_fold(source, |vertex, factor| self.after(vertex, factor))
            }
            Gate::Pow(base, exponent) => {
                (0..exponent.to_usize()?).try_fold(source, |vertex, _| self.after(vertex, *base))
            }
            sum => {
                let mut edges = Vec::new();
                for (index, term) in sum.arguments().enumerate() {
                    let sign = if index == 1 && matches!(sum, Gate::Sub(..)) {
                        self.minus_one.clone()
                    } else {
                        Integer::ONE
                    };
                    edges.push((self.after(source, term)?, self.constant(sign)));
                }
                self.join(edges)
            }
        }?;
        self.reached.insert((source, gate), vertex);
        Some(vertex)
    }

    /// Terms share the edges of their first variables, and the last edge is an affine form.
    fn polynomial(&mut self, source: usize, poly: &Polynomial) -> Option<usize> {
        let (variables, mut prefixes, mut last_edges) =
            (self.circuit.variables, HashMap::new(), BTreeMap::new());
        last_edges.insert(source, Vec::new());
        for (mut exponents, c) in poly.numerator.terms() {
            let mut vertex = source;
            while exponents[..variables]
                .iter()
                .fold(0_u64, |degree, &exponent| degree.saturating_add(exponent))
                > 1
            {
                let variable = exponents.iter().position(|&exponent| exponent > 0)?;
                (exponents[variable] <= self.most as u64).then_some(())?;
                exponents[variable] -= 1;
                vertex = match prefixes.get(&(vertex, variable)) {
                    Some(&known) => known,
                    None => {
                        let next =
                            self.join([(vertex, Poly::variable(&Integers, self.width, variable).into())])?;
                        *prefixes.entry((vertex, variable)).or_insert(next)
                    }
                };
            }
            last_edges.entry(vertex).or_default().push((exponents, c.clone()));
        }
        let (width, denominator) = (self.width, &poly.denominator);
        let label = |terms| Polynomial {
            numerator: Poly::from_terms(&Integers, width, terms),
            denominator: denominator.clone(),
        };
        let is_zero = poly.numerator.is_zero();
        self.join(
            last_edges
                .into_iter()
                .filter(|(_, terms)| is_zero || !terms.is_empty())
                .map(|(vertex, terms)| (vertex, label(terms))),
        )
    }
}
