//! A box in one finite field: the problem's own, an extension of it, or a prime field that stands for Q.

use num_bigint::BigUint;

use super::images::BoxImages;
use super::line::values;
use super::product::{Powers, signed_power};
use super::round::Round;
use super::shape::Shape;
use crate::base::{Error, Random, Result};
use crate::circuit::{BlackBox, Oracle, polynomial_over};
use crate::factor::claim::{ClaimedLine, examine};
use crate::factor::image_field::ImageField;
use crate::factor::over_finite::conjugates;
use crate::factor::split::factor_image;
use crate::factor::{Bounds, Context};
use crate::field::{FieldSpec, FiniteField, FiniteVisitor, Integer, Ring};
use crate::sparse::{Poly, Portable};
use crate::univariate;

/// How many lines along a variable may be tried to confirm its degrees.
pub(super) const CONFIRMING_LINES: usize = 4;

pub(super) struct View<'a, F: FiniteField> {
    pub(super) oracle: Oracle<'a, F>,
    image_field: ImageField,
    generator: Option<F::Elem>,
}

/// The source of a round's images, and the univariate image that is left to factor.
type Start<'a, F> = (BoxImages<'a, F>, Vec<<F as Ring>::Elem>);

/// A box's value, divided by a product, at one point.
pub(super) enum Ratio {
    Undefined,
    /// It is not in the problem's field.
    Outside,
    Constant(Portable),
}

/// What the search needs of a [`View`], whatever the type of its field.
pub(super) trait AnyView {
    fn order(&self) -> BigUint;

    /// Fails if the box has several outputs, or gives two values at one point.
    fn check_answers(&self, random: &mut Random) -> Result<()>;

    fn shape(&self, logarithms: bool, random: &mut Random) -> Result<Option<Shape>>;

    /// Whether new lines show the same degrees. A program over a finite field is then examined on those.
    fn confirms(&self, shape: &Shape, field: &FieldSpec, random: &mut Random) -> Result<bool>;

    /// The box over the product of `powers`, at a random point.
    fn ratio(&self, powers: &Powers, random: &mut Random) -> Result<Ratio>;

    /// The multiplicities, as [`super::line::Line::order`] gives them, of irreducible polynomials that
    /// depend on `main`. `None` if the random line was unlucky.
    fn orders(
        &self,
        shape: &Shape,
        main: usize,
        factors: &[&Portable],
        random: &mut Random,
    ) -> Result<Option<Vec<Integer>>>;

    /// A round's candidates over the problem's finite field. `None` if it has to be repeated.
    fn candidates(
        &self,
        round: &Round,
        found: &Powers,
        context: &mut Context,
    ) -> Result<Option<Vec<Portable>>>;
}

/// The box in a field whose type is known only at run time.
pub(super) fn view<'a>(black_box: BlackBox<'a>, image_field: ImageField) -> Result<Box<dyn AnyView + 'a>> {
    struct Opening<'a>(BlackBox<'a>, ImageField);

    impl<'a> FiniteVisitor for Opening<'a> {
        type Output = Result<Box<dyn AnyView + 'a>>;

        fn visit<F: FiniteField>(self, field: F) -> Self::Output {
            Ok(Box::new(View::new(self.0, &field, self.1)?))
        }
    }
    image_field.spec.clone().visit(Opening(black_box, image_field))
}

impl<'a, F: FiniteField> View<'a, F> {
    /// `field` is the one that `image_field` describes.
    pub(super) fn new(black_box: BlackBox<'a>, field: &F, image_field: ImageField) -> Result<Self> {
        let generator = image_field.generator(field);
        Ok(Self { oracle: black_box.over(field, generator.as_ref())?, image_field, generator })
    }

    fn import(&self, poly: &Portable) -> Result<Poly<F::Elem>> {
        polynomial_over(self.oracle.field(), poly, self.oracle.variables(), self.generator.as_ref())
    }

    fn random_point(&self, random: &mut Random) -> Vec<F::Elem> {
        (0..self.oracle.variables()).map(|_| self.oracle.field().random_nonzero(random)).collect()
    }

    /// The images around `point`, and the univariate one divided by the factors found. The bivariate ones
    /// keep those factors in their cofactor, which costs less than evaluating them at every point.
    pub(super) fn images<'b>(
        &'b self,
        round: &Round<'b>,
        found: &Powers,
        point: &'b [F::Elem],
        random: &mut Random,
    ) -> Result<Option<Start<'b, F>>> {
        let field = self.oracle.field();
        if point.iter().any(|coordinate| field.is_zero(coordinate)) {
            return Ok(None);
        }
        let Some(images) = BoxImages::new(&self.oracle, round.shape, round.main, point, random.fork())?
        else {
            return Ok(None);
        };
        let mut left = images.univariate.clone();
        for (factor, _) in found.iter().filter(|(factor, _)| factor.numerator.degree(round.main) > 0) {
            let mut common = self.import(factor)?.univariate_image(field, round.main, point);
            loop {
                common = univariate::gcd(field, &left, &common);
                if common.len() < 2 || left.len() < 2 {
                    break;
                }
                left = univariate::quotient(field, &left, &common);
            }
        }
        Ok(Some((images, left)))
    }
}

impl<F: FiniteField> AnyView for View<'_, F> {
    fn order(&self) -> BigUint {
        self.oracle.field().order()
    }

    fn check_answers(&self, random: &mut Random) -> Result<()> {
        let (a, b) = (self.random_point(random), self.random_point(random));
        let coordinates: Vec<_> =
            a.into_iter().zip(b).map(|(a, b)| vec![a.clone(), b.clone(), a, b]).collect();
        let outputs = self.oracle.values(4, &coordinates)?.outputs;
        match &outputs[..] {
            [values] if values[..2] != values[2..] => {
                Err(Error::input("the black box gave two different answers at one point"))
            }
            [] | [_] => Ok(()),
            _ => Err(Error::input(format!(
                "the black box answers with {} values; `factor` takes one",
                outputs.len()
            ))),
        }
    }

    fn shape(&self, logarithms: bool, random: &mut Random) -> Result<Option<Shape>> {
        Shape::probe(&self.oracle, logarithms, random)
    }

    fn confirms(&self, shape: &Shape, field: &FieldSpec, random: &mut Random) -> Result<bool> {
        let mut lines = Vec::new();
        for variable in 0..shape.degrees.len() {
            let claimed = |_| {
                let point = self.random_point(random);
                let line = shape.line(&self.oracle, &point, variable, random).transpose()?;
                Some(line.map(|line| ClaimedLine {
                    point,
                    variable,
                    parts: vec![line.denominator, line.numerator],
                }))
            };
            let Some(line) = (0..CONFIRMING_LINES).find_map(claimed) else { return Ok(false) };
            lines.push(line?);
        }
        if self.oracle.evaluator().is_none() && *field != FieldSpec::Rationals {
            examine(&self.oracle, &lines, random)?;
        }
        Ok(true)
    }

    fn ratio(&self, powers: &Powers, random: &mut Random) -> Result<Ratio> {
        let (field, point) = (self.oracle.field(), self.random_point(random));
        let coordinates: Vec<_> = point.chunks(1).map(<[_]>::to_vec).collect();
        let Some(mut ratio) = values(&self.oracle, 1, &coordinates)?.swap_remove(0) else {
            return Ok(Ratio::Undefined);
        };
        for (factor, times) in powers {
            // Only a prime that divides the unit's denominator fails.
            let value = self.import(factor).ok().map(|factor| factor.evaluate(field, &point));
            let Some(value) = value.filter(|value| !field.is_zero(value)) else {
                return Ok(Ratio::Undefined);
            };
            ratio = field.mul(&ratio, &signed_power(field, &value, &-times));
        }
        Ok(self
            .image_field
            .export(field, &Poly::constant(field, point.len(), ratio))
            .map_or(Ratio::Outside, Ratio::Constant))
    }

    fn orders(
        &self,
        shape: &Shape,
        main: usize,
        factors: &[&Portable],
        random: &mut Random,
    ) -> Result<Option<Vec<Integer>>> {
        let (field, point) = (self.oracle.field(), self.random_point(random));
        let Some(line) = shape.line(&self.oracle, &point, main, random)? else { return Ok(None) };
        let mut orders = Vec::new();
        for factor in factors {
            let image = self.import(factor)?.univariate_image(field, main, &point);
            if image.len() as u64 != factor.numerator.degree(main) + 1 {
                return Ok(None);
            }
            orders.push(if image.len() > 1 { line.order(field, &image) } else { Integer::ZERO });
        }
        Ok(Some(orders))
    }

    fn candidates(
        &self,
        round: &Round,
        found: &Powers,
        context: &mut Context,
    ) -> Result<Option<Vec<Portable>>> {
        let field = self.oracle.field();
        // The error bound of a bounded search needs a random point.
        let point = match round.bounds == Bounds::default() {
            true => context.points.next(field, self.oracle.variables(), round.attempt),
            false => self.random_point(context.points.random()),
        };
        let Some((mut images, left)) = self.images(round, found, &point, context.points.random())? else {
            return Ok(None);
        };
        let factors = factor_image(field, &left, round.highest(), context.points.random());
        let Some(candidates) = round.candidates(&mut images, factors, context)? else { return Ok(None) };
        // A factor can have fewer terms than its conjugate parts. Their number is the extension's prime degree.
        let (ground, degree) = (&self.image_field.ground, self.image_field.relative_degree());
        if degree > 1 && candidates.abandoned >= degree {
            return Ok(None);
        }
        let (order, mut joined) = (ground.characteristic.pow(ground.degree() as u32), Vec::new());
        for (poly, _) in candidates.lifted {
            let conjugates = conjugates(field, poly.monic(field), &order);
            // The norm of a false candidate can be enormous.
            if conjugates.len() as u64 * conjugates[0].degree(round.main) >= left.len() as u64 {
                return Ok(None);
            }
            let norm = Poly::product(field, point.len(), conjugates.iter().map(|conjugate| (conjugate, 1)))?;
            joined.push(self.image_field.export(field, &norm));
        }
        Ok(joined.into_iter().collect())
    }
}
