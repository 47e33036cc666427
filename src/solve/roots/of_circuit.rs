//! The roots of a circuit that is never multiplied out or factored.
//!
//! At the point, `f_y / f` is a fraction in `y` whose denominator is the radical and whose residues are the
//! multiplicities. If the radical there is as long as at a uniform point, no roots have met, and they can
//! be lifted. Over Q all of this runs modulo primes, where a power such as `10^18` costs nothing.

use super::equation::Equation;
use super::finder::{RootFinder, lift_together};
use super::polynomials::{Parts, Polynomials};
use crate::arith::field::{FieldSpec, FiniteField, GeneralField, Ring};
use crate::arith::{BigInt, BigUint, Integer, ToPrimitive};
use crate::base::{Attempt, Random, Result, Unlucky, if_lucky, require};
use crate::circuit::{Algebra, Evaluator, Graded, Series, weight};
use crate::lift::{RootClass, newton_root};
use crate::model::{Certainty, Circuit, Polynomial, Roots};
use crate::modular::{Ground, ResidueField, TEST_ERROR, list_from_images};
use crate::poly::sparse::Poly;
use crate::poly::univariate;

/// How many points are tried before the circuit is left to be factored.
const POINT_ATTEMPTS: u64 = 24;

/// The fraction is sought from at most this many terms of its series, of which some are to spare.
const FRACTION_TERMS: usize = 1024;
const SPARE_TERMS: usize = 14;

/// The highest multiplicity for which a single root is lifted alone.
const NEWTON_MULTIPLICITY: usize = 8;

type Element = <GeneralField as Ring>::Elem;

/// Polynomials over an image's field. The first is monic.
type Computation<'a> = &'a dyn Fn(&ReducedCircuit, &mut Random) -> Attempt<Vec<Poly<Element>>>;

impl<F: Ground> RootFinder<'_, F> {
    /// Bad luck leaves the circuit to be factored, which also finds the cause of any failure.
    pub(super) fn of_circuit(
        &self,
        spec: &FieldSpec,
        circuit: &Circuit,
        random: &mut Random,
    ) -> Attempt<Roots> {
        let bound = circuit.degree_bounds(&|variable| variable == self.variable).swap_remove(0);
        let (field, p) = (self.field, self.field.characteristic());
        // A residue must determine its multiplicity.
        require(p == BigUint::ZERO || p > &bound.numerator + &bound.denominator)?;
        require(self.is_dense_affordable())?;
        // This covers the Hankel determinants of the series, the bits of the point and of the answer, and the order.
        let test =
            ResidueField::for_test(spec, &(weight(spec, circuit) << 96), random).map_err(|_| Unlucky)?;
        let mut images =
            CircuitAtPoint { spec, circuit, variable: self.variable, point: Vec::new(), test, tests: 1 };
        let mut generic = images.image(&images.test)?;
        generic.point = (0..circuit.variables).map(|_| generic.field.random(random)).collect();
        let [_, generic] = generic.fraction(random).ok_or(Unlucky)?;
        for attempt in 0..if self.is_pinned() { 1 } else { POINT_ATTEMPTS } {
            images.point = self.constants(&self.point(attempt, random));
            let fraction = |image: &ReducedCircuit, random: &mut Random| {
                let [numerator, radical] = image.fraction(random).ok_or(Unlucky)?;
                require(radical.len() == generic.len())?;
                Ok(vec![image.sparse(&radical), image.sparse(&numerator)])
            };
            let Some(fraction) = if_lucky(images.exactly(&fraction, true, random))? else { continue };
            let dense = |poly| field.import(poly).map(|poly| poly.to_dense(field, self.variable));
            let (radical, numerator) = (dense(&fraction[0])?, dense(&fraction[1])?);
            let class = |minimal| {
                let class = RootClass::from_residue(field, &numerator, &radical, minimal)?;
                let residue = field.constant_polynomial(1, class.multiplicity);
                let residue = residue.numerator.coefficients()[0].big();
                let negative = p != BigUint::ZERO && *residue.magnitude() > bound.numerator;
                Some((class.minimal, if negative { residue - BigInt::from(p.clone()) } else { residue }))
            };
            let Some(classes) = field.classes(&radical, random)?.into_iter().map(class).collect() else {
                continue;
            };
            return self.lift(&mut images, classes, random);
        }
        Err(Unlucky)
    }

    /// Whether series with every term are of a practical size. The logarithmic derivative has them all, even
    /// when the roots are sparse.
    pub(super) fn is_dense_affordable(&self) -> bool {
        let order = (self.precision - 1) as f64;
        (1..self.given.len()).map(|variables| 1.0 + order / variables as f64).product::<f64>() <= 50_000.0
    }

    fn lift(
        &self,
        images: &mut CircuitAtPoint,
        classes: Vec<(Vec<F::Elem>, BigInt)>,
        random: &mut Random,
    ) -> Attempt<Roots> {
        let (field, precision) = (self.field, self.precision);
        let is_wanted = |minimal: &[F::Elem]| {
            minimal.len() - 1 <= self.max_degree
                && self.start().is_none_or(|start| minimal == [field.neg(start), field.one()])
        };
        let wanted: Vec<usize> = (0..classes.len()).filter(|&index| is_wanted(&classes[index].0)).collect();
        let alone = wanted.first().and_then(|&index| classes[index].1.to_usize());
        let alone = alone.filter(|&times| self.start().is_some() && times <= NEWTON_MULTIPLICITY);
        let computation = |image: &ReducedCircuit, random: &mut Random| {
            let class = |(minimal, multiplicity): &(Vec<F::Elem>, BigInt)| {
                let minimal =
                    field.to_polynomial(&Poly::from_dense(field, self.given.len(), self.variable, minimal));
                Ok(RootClass {
                    minimal: image.import(&minimal)?.to_dense(&image.field, self.variable),
                    multiplicity: image.field.integer(&multiplicity.clone().into()),
                })
            };
            let mut parts = vec![image.sparse(&[image.field.one()])];
            if let Some(times) = alone
                && let Some(product) = if_lucky(image.one_root(times, precision))?
            {
                parts.extend(product.concat());
            } else {
                let classes = classes.iter().map(class).collect::<Result<Vec<_>>>()?;
                let products = image.all_roots(&classes, precision, random)?;
                parts.extend(wanted.iter().flat_map(|&index| products[index].concat()));
            }
            Ok(parts)
        };
        let mut roots = Vec::new();
        if !wanted.is_empty() {
            let parts = images.exactly(&computation, false, random)?;
            let parts = parts[1..].iter().map(|part| field.import(part)).collect::<Result<Vec<_>>>()?;
            let mut coefficients = parts.chunks(precision).map(<[_]>::to_vec);
            for (minimal, multiplicity) in wanted.iter().map(|&index| &classes[index]) {
                let product = Equation::dense(coefficients.by_ref().take(minimal.len()).collect());
                roots.push(self.solve(&product, minimal, multiplicity.clone())?);
            }
        }
        let certainty = Certainty::Probable(f64::from(images.tests) * TEST_ERROR);
        Ok(Roots { point: images.point.clone(), roots, certainty, assumes: None })
    }
}

/// A circuit and a point over the problem's field.
struct CircuitAtPoint<'a> {
    spec: &'a FieldSpec,
    circuit: &'a Circuit,
    variable: usize,
    point: Vec<Polynomial>,
    test: ResidueField,
    /// How many results have been believed, or could have been, on the word of the test field.
    tests: u32,
}

impl CircuitAtPoint<'_> {
    fn image(&self, image: &ResidueField) -> Result<ReducedCircuit> {
        let field = GeneralField::new(&image.spec);
        let (generator, variables, variable) =
            (image.generator(&field), self.circuit.variables, self.variable);
        let evaluator = Evaluator::new(&field, self.circuit, generator.as_ref())?;
        let mut image =
            ReducedCircuit { field, generator, evaluator, variables, variable, point: Vec::new() };
        for coordinate in &self.point {
            let value = image.import(coordinate)?.coefficients().first().cloned();
            image.point.push(value.unwrap_or_else(|| image.field.zero()));
        }
        Ok(image)
    }

    /// What a computation gives over the problem's field. The test field must agree over Q, and if the computation `may_err`.
    fn exactly(
        &mut self,
        computation: Computation,
        may_err: bool,
        random: &mut Random,
    ) -> Attempt<Vec<Polynomial>> {
        let run = |field: &ResidueField, random: &mut Random| -> Attempt<Vec<Polynomial>> {
            let image = self.image(field)?;
            Ok(computation(&image, random)?.iter().map(|poly| image.field.to_polynomial(poly)).collect())
        };
        if let (FieldSpec::Finite(spec), false) = (self.spec, may_err) {
            return run(&ResidueField::of(spec), random);
        }
        let (test, mut tests) = (self.image(&self.test)?, 1);
        let expected = computation(&test, random)?;
        let mut agrees = |list: &[Polynomial]| -> Result<bool> {
            tests += 1;
            Ok(list.iter().map(|poly| test.import(poly)).collect::<Result<Vec<_>>>()? == expected)
        };
        let found = match self.spec {
            FieldSpec::Finite(spec) => {
                run(&ResidueField::of(spec), random).and_then(|list| require(agrees(&list)?).map(|()| list))
            }
            FieldSpec::Rationals | FieldSpec::Number(_) => {
                list_from_images(random, &mut { run }, &mut |guess, _| agrees(&first_monic(guess)))
                    .map(|list| first_monic(&list))
            }
        };
        self.tests += tests;
        found
    }
}

/// Polynomials over Z, divided by the very first coefficient, which is positive.
fn first_monic(list: &[Polynomial]) -> Vec<Polynomial> {
    let denominator: &Integer = &list[0].numerator.coefficients()[0];
    list.iter()
        .map(|poly| Polynomial { numerator: poly.numerator.clone(), denominator: denominator.clone() })
        .collect()
}

/// A circuit and a point over a finite field.
struct ReducedCircuit {
    field: GeneralField,
    generator: Option<Element>,
    evaluator: Evaluator<Element>,
    variables: usize,
    variable: usize,
    point: Vec<Element>,
}

impl ReducedCircuit {
    fn import(&self, poly: &Polynomial) -> Result<Poly<Element>> {
        poly.over(&self.field, self.generator.as_ref())
    }

    fn sparse(&self, dense: &[Element]) -> Poly<Element> {
        Poly::from_dense(&self.field, self.variables, self.variable, dense)
    }

    /// The numerator and the monic denominator of `f_y / f` at the point, from a series around a uniform `y`.
    fn fraction(&self, random: &mut Random) -> Option<[Vec<Element>; 2]> {
        let field = &self.field;
        let series_at = |centre: &Element, precision| {
            let series = Series { field, precision };
            let mut point: Vec<_> = self.point.iter().map(|coordinate| series.constant(coordinate)).collect();
            point[self.variable] = series.starting(&[centre.clone(), field.one()]);
            self.evaluator.run(&series, &point)?.pop().filter(|f| !field.is_zero(&f[0]))
        };
        let centre = (0..16).map(|_| field.random(random)).find(|centre| series_at(centre, 1).is_some())?;
        (5..=FRACTION_TERMS.ilog2()).map(|doublings| 1 << doublings).find_map(|terms| {
            univariate::logarithmic_derivative(field, series_at(&centre, terms + 1)?, &centre, SPARE_TERMS)
        })
    }

    /// The first `count` Taylor coefficients in the solved variable, at the series `y`.
    fn taylor(
        &self,
        graded: &Graded<Polynomials<GeneralField>>,
        y: Parts<GeneralField>,
        count: usize,
    ) -> Option<Vec<Parts<GeneralField>>> {
        let taylor = Graded { base: graded, precision: count };
        let around = graded.base.around(&self.point, graded.precision);
        let mut point: Vec<_> = around.into_iter().map(|series| taylor.starting(vec![series])).collect();
        point[self.variable] = taylor.starting(vec![y, graded.one()]);
        Some(taylor.padded(self.evaluator.run(&taylor, &point)?.pop()?))
    }

    fn all_roots(
        &self,
        classes: &[RootClass<Element>],
        precision: usize,
        random: &mut Random,
    ) -> Attempt<Vec<Vec<Parts<GeneralField>>>> {
        let base = &Polynomials::new(&self.field, self.variables, self.variable, &[]);
        let graded = &Graded { base, precision };
        let logarithmic = |node: &Element| {
            let taylor = self.taylor(graded, graded.constant(node), 2)?;
            Some(graded.padded(graded.mul(&taylor[1], &graded.inverse(&taylor[0])?)))
        };
        lift_together(base, classes, &logarithmic, random)
    }

    /// The coefficients of `y - root`, for the root of multiplicity `e` that starts at the point, unless a gate
    /// divides by zero there. Newton's step `e * f / f_y` is a quotient of two series that vanish; `e - 1`
    /// derivatives of both leave a unit below.
    fn one_root(&self, e: usize, precision: usize) -> Attempt<Vec<Parts<GeneralField>>> {
        let base = &Polynomials::new(&self.field, self.variables, self.variable, &[]);
        let root = newton_root(base, base.constant(&self.point[self.variable]), precision, &|graded, y| {
            let taylor = self.taylor(graded, y.clone(), e + 1)?;
            Some([taylor[e - 1].clone(), graded.scale(&taylor[e], &self.field.small(e as i64))])
        });
        let graded = Graded { base, precision };
        let root = base.checked(root)?.ok_or(Unlucky)?;
        Ok([graded.sub(&graded.zero(), &root), graded.one()].map(|c| graded.padded(c)).to_vec())
    }
}
