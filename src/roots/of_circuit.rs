//! The roots of a circuit that is never multiplied out or factored.
//!
//! At the point, `f_y / f` is a fraction in `y` whose denominator is the radical and whose residues are the
//! multiplicities. If the radical there is as long as at a uniform point, no roots have met, and they can
//! be lifted. Over Q all of this runs modulo primes, where a power such as `10^18` costs nothing.

use super::equation::Equation;
use super::polynomials::{Parts, Polynomials};
use super::{Expansion, lift_together};
use crate::arith::{BigInt, BigUint, Integer, ToPrimitive};
use crate::base::{Random, Result};
use crate::circuit::{Algebra, Evaluator, Graded, Series, polynomial_over, weight};
use crate::field::{Field, FieldSpec, FiniteField, GeneralField, Ring};
use crate::lift::{RootClass, newton_root};
use crate::model::{Certainty, Circuit, Polynomial, Roots};
use crate::modular::{Ground, ResidueField, TEST_ERROR, list_from_images};
use crate::sparse::Poly;
use crate::univariate;

/// How many points are tried before the circuit is left to be factored.
const POINT_ATTEMPTS: u64 = 24;

/// The fraction is sought from at most this many terms of its series, of which some are to spare.
const FRACTION_TERMS: usize = 1024;
const SPARE_TERMS: usize = 12;

/// The highest multiplicity for which a single root is lifted alone.
const NEWTON_MULTIPLICITY: usize = 8;

type Element = <GeneralField as Ring>::Elem;

/// Polynomials over an image's field. The first is monic.
type Job<'a> = &'a dyn Fn(&Image, &mut Random) -> Result<Option<Vec<Poly<Element>>>>;

impl<F: Ground> Expansion<'_, F> {
    /// `None` leaves the circuit to be factored, which also finds the cause of any failure.
    pub(super) fn of_circuit(
        &self,
        spec: &FieldSpec,
        circuit: &Circuit,
        random: &mut Random,
    ) -> Result<Option<Roots>> {
        let bound = circuit.degree_bounds(&|variable| variable == self.variable).swap_remove(0);
        let (field, p) = (self.field, self.field.characteristic());
        // A residue must determine its multiplicity.
        if (p != BigUint::ZERO && p <= &bound.numerator + &bound.denominator) || !self.is_dense_affordable() {
            return Ok(None);
        }
        // This covers the Hankel determinants of the series, the bits of the point and of the answer, and the order.
        let Ok(test) = ResidueField::for_test(spec, &(weight(spec, circuit) << 96), random) else {
            return Ok(None);
        };
        let mut images = Images { spec, circuit, variable: self.variable, point: Vec::new(), test, tests: 1 };
        let mut generic = images.image(&images.test)?;
        generic.point = (0..circuit.variables).map(|_| generic.field.random(random)).collect();
        let Some([generic, _]) = generic.fraction(random) else { return Ok(None) };
        for attempt in 0..if self.is_pinned() { 1 } else { POINT_ATTEMPTS } {
            images.point = self.constants(&self.point(attempt, random));
            let fraction = |image: &Image, random: &mut Random| {
                let fraction = image.fraction(random).filter(|[radical, _]| radical.len() == generic.len());
                Ok(fraction.map(|fraction| fraction.iter().map(|poly| image.sparse(poly)).collect()))
            };
            let Some(fraction) = images.exactly(&fraction, true, random)? else { continue };
            let dense = |poly| {
                field.import(poly).map(|poly| poly.collect_dense(field, self.variable, poly.coefficients()))
            };
            let (radical, numerator) = (dense(&fraction[0])?, dense(&fraction[1])?);
            let class = |minimal| {
                let class = RootClass::from_residue(field, &numerator, &radical, minimal)?;
                let residue = field.portable(&Poly::constant(field, 1, class.multiplicity));
                let residue = residue.numerator.coefficients()[0].big().into_owned();
                let negative = p != BigUint::ZERO && *residue.magnitude() > bound.numerator;
                Some((class.minimal, if negative { residue - BigInt::from(p.clone()) } else { residue }))
            };
            let Some(classes) = field.classes(&radical, random)?.into_iter().map(class).collect() else {
                continue;
            };
            return self.lift(&mut images, classes, random);
        }
        Ok(None)
    }

    /// Whether series with every term are of a practical size. The logarithmic derivative has them all, even
    /// when the roots are sparse.
    pub(super) fn is_dense_affordable(&self) -> bool {
        let order = (self.precision - 1) as f64;
        (1..self.given.len()).map(|variables| 1.0 + order / variables as f64).product::<f64>() <= 50_000.0
    }

    fn lift(
        &self,
        images: &mut Images,
        classes: Vec<(Vec<F::Elem>, BigInt)>,
        random: &mut Random,
    ) -> Result<Option<Roots>> {
        let (field, precision) = (self.field, self.precision);
        let is_wanted =
            |minimal: &[F::Elem]| self.start().is_none_or(|start| minimal == [field.neg(start), field.one()]);
        let wanted: Vec<usize> = (0..classes.len()).filter(|&index| is_wanted(&classes[index].0)).collect();
        let alone = wanted.first().and_then(|&index| classes[index].1.to_usize());
        let alone = alone.filter(|&times| self.start().is_some() && times <= NEWTON_MULTIPLICITY);
        let job = |image: &Image, random: &mut Random| {
            let class = |(minimal, multiplicity): &(Vec<F::Elem>, BigInt)| {
                let minimal =
                    field.portable(&Poly::from_dense(field, self.given.len(), self.variable, minimal));
                let minimal = image.import(&minimal)?;
                Ok(RootClass {
                    minimal: minimal.collect_dense(&image.field, self.variable, minimal.coefficients()),
                    multiplicity: image.field.integer(&multiplicity.clone().into()),
                })
            };
            let products = match alone.map(|times| image.one_root(times, precision)).transpose()?.flatten() {
                Some(product) => Some(vec![product]),
                None => image
                    .all_roots(&classes.iter().map(class).collect::<Result<Vec<_>>>()?, precision, random)?
                    .map(|products| wanted.iter().map(|&index| products[index].clone()).collect()),
            };
            let scale = image.sparse(&[image.field.one()]);
            Ok(products.map(|products| {
                [scale].into_iter().chain(products.into_iter().flatten().flatten()).collect()
            }))
        };
        let mut roots = Vec::new();
        if !wanted.is_empty() {
            let Some(parts) = images.exactly(&job, false, random)? else { return Ok(None) };
            let parts = parts[1..].iter().map(|part| field.import(part)).collect::<Result<Vec<_>>>()?;
            let mut coefficients = parts.chunks(precision).map(<[_]>::to_vec);
            for (minimal, multiplicity) in wanted.iter().map(|&index| &classes[index]) {
                let product = Equation::dense(coefficients.by_ref().take(minimal.len()).collect());
                roots.push(self.solve(&product, minimal, multiplicity.clone())?);
            }
        }
        let certainty = Certainty::Probable(f64::from(images.tests) * TEST_ERROR);
        Ok(Some(Roots { point: images.point.clone(), roots, certainty }))
    }
}

/// A circuit and a point over the problem's field.
struct Images<'a> {
    spec: &'a FieldSpec,
    circuit: &'a Circuit,
    variable: usize,
    point: Vec<Polynomial>,
    test: ResidueField,
    /// How many results have been believed, or could have been, on the word of the test field.
    tests: u32,
}

impl Images<'_> {
    fn image(&self, image: &ResidueField) -> Result<Image> {
        let field = GeneralField::new(&image.spec);
        let (generator, variables) = (image.generator(&field), self.circuit.variables);
        let evaluator = Evaluator::new(&field, self.circuit, generator.as_ref())?;
        let mut image =
            Image { field, generator, evaluator, variables, variable: self.variable, point: Vec::new() };
        for coordinate in &self.point {
            let value = image.import(coordinate)?.coefficients().first().cloned();
            image.point.push(value.unwrap_or_else(|| image.field.zero()));
        }
        Ok(image)
    }

    /// What a job gives over the problem's field. The test field must agree over Q, and if the job `may_err`.
    fn exactly(&mut self, job: Job, may_err: bool, random: &mut Random) -> Result<Option<Vec<Polynomial>>> {
        let run = |field: &ResidueField, random: &mut Random| {
            let image = self.image(field)?;
            Ok(job(&image, random)?
                .map(|polys| polys.iter().map(|poly| image.field.portable(poly)).collect::<Vec<_>>()))
        };
        if let (FieldSpec::Finite(spec), false) = (self.spec, may_err) {
            return run(&ResidueField::of(spec), random);
        }
        let (test, mut tests) = (self.image(&self.test)?, 1);
        let Some(expected) = job(&test, random)? else { return Ok(None) };
        let mut agrees = |list: &[Polynomial]| {
            tests += 1;
            Ok(list.iter().map(|poly| test.import(poly)).collect::<Result<Vec<_>>>()? == expected)
        };
        let found = match self.spec {
            FieldSpec::Finite(spec) => match run(&ResidueField::of(spec), random)? {
                Some(list) if agrees(&list)? => Some(list),
                _ => None,
            },
            FieldSpec::Rationals => {
                list_from_images(random, &mut { run }, &mut |guess, _| agrees(&first_monic(guess)))?
                    .map(|list| first_monic(&list))
            }
        };
        self.tests += tests;
        Ok(found)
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
struct Image {
    field: GeneralField,
    generator: Option<Element>,
    evaluator: Evaluator<Element>,
    variables: usize,
    variable: usize,
    point: Vec<Element>,
}

impl Image {
    fn import(&self, poly: &Polynomial) -> Result<Poly<Element>> {
        polynomial_over(&self.field, poly, self.variables, self.generator.as_ref())
    }

    fn sparse(&self, dense: &[Element]) -> Poly<Element> {
        Poly::from_dense(&self.field, self.variables, self.variable, dense)
    }

    /// The monic denominator and the numerator of `f_y / f` at the point, by Pade approximation of its series
    /// around a uniform value of `y`.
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
            let f = series_at(&centre, terms + 1)?;
            let inverse = univariate::series_inverse(field, &f, terms);
            let logarithmic =
                univariate::mul_truncated(field, &univariate::derivative(field, &f), &inverse, terms);
            let (numerator, radical) = univariate::pade(field, &logarithmic, terms, terms / 2 - 1)?;
            let scale = field.inv(radical.last()?);
            let restored = |poly| {
                univariate::taylor_shift(field, &univariate::scale(field, poly, &scale), &field.neg(&centre))
            };
            (numerator.len() < radical.len() && 2 * radical.len() + SPARE_TERMS <= terms)
                .then(|| [restored(&radical), restored(&numerator)])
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
        let mut point: Vec<_> = around.into_iter().map(|series| taylor.starting([series])).collect();
        point[self.variable] = taylor.starting([y, graded.one()]);
        Some(taylor.padded(self.evaluator.run(&taylor, &point)?.pop()?))
    }

    fn all_roots(
        &self,
        classes: &[RootClass<Element>],
        precision: usize,
        random: &mut Random,
    ) -> Result<Option<Vec<Vec<Parts<GeneralField>>>>> {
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
    fn one_root(&self, e: usize, precision: usize) -> Result<Option<Vec<Parts<GeneralField>>>> {
        let base = &Polynomials::new(&self.field, self.variables, self.variable, &[]);
        let root = newton_root(base, base.constant(&self.point[self.variable]), precision, &|graded, y| {
            let taylor = self.taylor(graded, y.clone(), e + 1)?;
            Some([taylor[e - 1].clone(), graded.scale(&taylor[e], &self.field.small(e as i64))])
        });
        let graded = Graded { base, precision };
        base.checked(
            root.map(|root| {
                [graded.sub(&graded.zero(), &root), graded.one()].map(|c| graded.padded(c)).to_vec()
            }),
        )
    }
}
