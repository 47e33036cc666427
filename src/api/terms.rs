//! Polynomials and rational functions from text and from terms, and the terms of a polynomial.

use std::str::FromStr;

use super::expand::expand;
use super::polynomial::Polynomial;
use super::problem::Problem;
use super::rational_function::RationalFunction;
use super::ring::Ring;
use crate::base::Error;
use crate::model::typed::{Gate, Term};
use crate::model::{Elements, Options};

impl Ring {
    /// Reads an expression and multiplies it out. Fails if it has other variables, constants outside the field, or
    /// a denominator that does not cancel.
    ///
    /// ```
    /// # use sparsefactor::{Field, Ring};
    /// let ring = Ring::new(Field::rationals(), ["x", "y"])?;
    /// assert_eq!(ring.parse("(x^2 - y^2)/(x + y)")?.to_string(), "x - y");
    /// assert!(ring.parse("z").is_err() && ring.parse("sqrt(2)").is_err() && ring.parse("1/x").is_err());
    /// # Ok::<(), sparsefactor::Error>(())
    /// ```
    pub fn parse(&self, text: &str) -> Result<Polynomial, Error> {
        self.parse_fraction(text)?.try_into()
    }

    /// The same for an expression that may have a denominator.
    ///
    /// ```
    /// # use sparsefactor::{Field, Ring};
    /// let ring = Ring::new(Field::rationals(), ["x", "y"])?;
    /// assert_eq!(ring.parse_fraction("1/x + 1/y")?.to_string(), "(x + y)/(x*y)");
    /// # Ok::<(), sparsefactor::Error>(())
    /// ```
    pub fn parse_fraction(&self, text: &str) -> Result<RationalFunction, Error> {
        only_function(Problem::read(text, &self.notation())?.in_ring(self)?)
    }

    /// The sum of terms in the ring's [`symbols`](Self::symbols). They may come in any order, and repeat.
    ///
    /// ```
    /// use sparsefactor::{Field, Ring, Term};
    ///
    /// let ring = Ring::new(Field::rationals(), ["x", "y"])?;
    /// let f = ring.polynomial([Term::new(4, &[0, 4]), Term::new(1, &[4, 0])])?;
    /// assert_eq!(f.to_string(), "x^4 + 4*y^4");
    /// # Ok::<(), sparsefactor::Error>(())
    /// ```
    pub fn polynomial(&self, terms: impl IntoIterator<Item = Term>) -> Result<Polynomial, Error> {
        self.sum_of_terms(&self.symbols(), terms.into_iter().collect())
    }

    /// A polynomial of another ring, with its variables and constants matched by name. Fails if one that occurs is
    /// missing here. A finite field and a field with a generator must stay the same.
    ///
    /// ```
    /// # use sparsefactor::{Field, Polynomial, Ring};
    /// let f: Polynomial = "y + 1/2".parse()?;
    /// assert_eq!(Ring::new(Field::finite(7, 1)?, ["x", "y"])?.convert(&f)?.to_string(), "y + 4");
    /// # Ok::<(), sparsefactor::Error>(())
    /// ```
    pub fn convert(&self, polynomial: &Polynomial) -> Result<Polynomial, Error> {
        let (ring, field) = (polynomial.ring(), polynomial.ring().field());
        if (ring.spec().is_finite() || field.generator().is_some()) && field != self.field() {
            return Err(Error::input(format!("a polynomial in {ring:?} has no one image in {self:?}")));
        }
        // Residues below p have one meaning in every form of elements.
        let plain = Self::of(field.with_elements(Elements::Powers)?.header(ring.variables().to_vec()));
        let terms = Vec::from_iter(plain.element(polynomial.value().clone()).terms());
        let mut symbols = vec!["1".to_owned(); ring.symbols().len()];
        let names = ring.symbols();
        for &(symbol, _) in terms.iter().flat_map(|term| &term.powers) {
            symbols[symbol].clone_from(&names[symbol]);
        }
        self.sum_of_terms(&symbols, terms)
    }

    pub(super) fn sum_of_terms(&self, symbols: &[String], terms: Vec<Term>) -> Result<Polynomial, Error> {
        let problem = Problem::from_gates(symbols, &[Gate::Terms(terms)], &[0], &self.notation())?;
        only_function(problem.in_ring(self)?)?.try_into()
    }
}

impl Polynomial {
    /// The terms in descending lexicographic order, in the ring's [`symbols`](Ring::symbols). Each is in lowest
    /// terms, with a positive denominator. A coefficient such as `1 + sqrt(2)` has a term for each part. Over a
    /// finite field, coefficients have the form of its [`Elements`](crate::Elements).
    ///
    /// ```
    /// let f: sparsefactor::Polynomial = "y^2/3 + x".parse()?;
    /// let last = f.terms().last().unwrap();
    /// assert_eq!((last.denominator, last.powers), (3.into(), vec![(1, 2)]));
    /// assert_eq!(f.ring().polynomial(f.terms())?, f);
    /// # Ok::<(), sparsefactor::Error>(())
    /// ```
    pub fn terms(&self) -> impl ExactSizeIterator<Item = Term> + DoubleEndedIterator {
        let (radicals, variables) = (&self.ring().header().domain.radicals, self.ring().variables().len());
        // Over a field of radicals, the last exponent becomes the place of a radical in the basis.
        let poly = self.ring().header().domain.written(self.value()).expect("the polynomial is reduced");
        (0..poly.numerator.len()).map(move |term| {
            let (coefficient, mut powers) = (&poly.numerator.coefficients()[term], Vec::new());
            poly.numerator.layout().for_each_power(poly.numerator.monomial(term), |variable, exponent| {
                let is_radical = variable == variables && radicals.is_some();
                powers.push(if is_radical {
                    (variables + exponent as usize - 1, 1)
                } else {
                    (variable, exponent)
                });
            });
            let common = coefficient.gcd(&poly.denominator);
            let [numerator, denominator] = [coefficient, &poly.denominator].map(|n| n.over(&common).big());
            Term { numerator, denominator, powers }
        })
    }
}

pub(super) fn only_function(problem: Problem) -> Result<RationalFunction, Error> {
    match <[_; 1]>::try_from(expand(problem, &Options::default())?.functions) {
        Ok([function]) => Ok(function),
        Err(all) => Err(Error::input(format!("expected one function, but found {}", all.len()))),
    }
}

/// Reads it as a [`Problem`], whose text decides the ring.
impl FromStr for RationalFunction {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        only_function(text.parse()?)
    }
}

/// Reads it as a [`Problem`], whose text decides the ring.
impl FromStr for Polynomial {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        text.parse::<RationalFunction>()?.try_into()
    }
}
