//! The field of coefficients.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::notation::Notation;
use crate::arith::BigInt;
use crate::arith::field::FieldSpec;
use crate::base::{Error, deadline};
use crate::format::Printer;
use crate::model::{Elements, Header, NamedField};

/// Q, a number field or a finite field, with the names in which its elements are written.
///
/// It is parsed from its name:
///
/// ```
/// use sparsefactor::Field;
///
/// assert_eq!("GF(7)".parse::<Field>()?, Field::finite(7, 1)?);
/// assert_eq!("QQ[sqrt(2), I]".parse::<Field>()?.to_string(), "Q(i, sqrt(2))");
/// # Ok::<(), sparsefactor::Error>(())
/// ```
#[derive(Clone, Serialize, Deserialize)]
#[serde(into = "Spelling", try_from = "Spelling")]
pub struct Field(pub(super) NamedField);

/// What a field is serialized as.
#[derive(Default, Serialize, Deserialize)]
struct Spelling {
    name: String,
    generator: Option<String>,
    modulus: Option<String>,
    #[serde(default)]
    elements: Option<Elements>,
}

impl Field {
    /// Q.
    ///
    /// ```
    /// assert_eq!(sparsefactor::Field::rationals().to_string(), "Q");
    /// ```
    pub fn rationals() -> Self {
        Self(NamedField::new(FieldSpec::Rationals, None))
    }

    /// GF(p^k). If `k` is above 1, it has the default modulus and the generator `a`.
    ///
    /// ```
    /// assert_eq!(sparsefactor::Field::finite(2, 8)?.to_string(), "GF(2^8)");
    /// assert!(sparsefactor::Field::finite(6, 1).is_err());
    /// # Ok::<(), sparsefactor::Error>(())
    /// ```
    pub fn finite(p: impl Into<BigInt>, k: usize) -> Result<Self, Error> {
        format!("GF(({})^{k})", p.into()).parse()
    }

    /// `GF(p^k)` or `Q(a)`, with the minimal polynomial of its generator. A finite field also takes `conway`.
    ///
    /// ```
    /// let field = sparsefactor::Field::with_modulus("Q(t)", "t^3 - 2")?;
    /// assert_eq!((field.degree(), field.generator()), (3, Some("t")));
    /// # Ok::<(), sparsefactor::Error>(())
    /// ```
    pub fn with_modulus(name: &str, modulus: &str) -> Result<Self, Error> {
        Spelling { name: name.to_owned(), modulus: Some(modulus.to_owned()), ..Spelling::default() }
            .try_into()
    }

    /// The same finite field, with its elements in another form: in text, and in the coefficients of terms.
    ///
    /// ```
    /// use sparsefactor::{Elements, Field, Ring};
    ///
    /// let ring = Ring::new(Field::finite(101, 1)?.with_elements(Elements::Signed)?, ["x", "y"])?;
    /// assert_eq!(ring.parse("x + 100*y")?.to_string(), "x - y");
    /// # Ok::<(), sparsefactor::Error>(())
    /// ```
    pub fn with_elements(self, elements: Elements) -> Result<Self, Error> {
        self.0.with_elements(elements).map(Self)
    }

    /// Zero, or the prime of a finite field.
    ///
    /// ```
    /// assert_eq!(sparsefactor::Field::finite(3, 2)?.characteristic(), 3.into());
    /// # Ok::<(), sparsefactor::Error>(())
    /// ```
    pub fn characteristic(&self) -> BigInt {
        self.0.spec.characteristic().map_or(BigInt::ZERO, |p| p.big())
    }

    /// Its dimension over Q or GF(p).
    ///
    /// ```
    /// assert_eq!("Q(i, sqrt(2))".parse::<sparsefactor::Field>()?.degree(), 4);
    /// # Ok::<(), sparsefactor::Error>(())
    /// ```
    pub fn degree(&self) -> usize {
        self.0.spec.modulus().map_or(1, |modulus| modulus.len() - 1)
    }

    /// The name of its generator, if it is given by a modulus.
    ///
    /// ```
    /// assert_eq!(sparsefactor::Field::finite(2, 2)?.generator(), Some("a"));
    /// # Ok::<(), sparsefactor::Error>(())
    /// ```
    pub fn generator(&self) -> Option<&str> {
        self.0.generator.as_deref()
    }

    /// The minimal polynomial of that generator, as [`Field::with_modulus`] takes it.
    ///
    /// ```
    /// assert_eq!(sparsefactor::Field::finite(2, 2)?.modulus().unwrap(), "a^2 + a + 1");
    /// # Ok::<(), sparsefactor::Error>(())
    /// ```
    pub fn modulus(&self) -> Option<String> {
        Printer::new(&self.header(Vec::new())).modulus()
    }

    pub(super) fn header(&self, variables: Vec<String>) -> Header {
        Header { id: None, domain: self.0.clone(), variables }
    }

    /// The notation that states this field, and nothing else.
    pub(super) fn notation(&self) -> Notation {
        Spelling::from(self.clone()).notation()
    }
}

impl Spelling {
    fn notation(self) -> Notation {
        Notation {
            field: Some(self.name),
            generator: self.generator,
            modulus: self.modulus,
            elements: self.elements,
            ..Notation::default()
        }
    }
}

impl From<Field> for Spelling {
    fn from(field: Field) -> Self {
        Self {
            name: field.to_string(),
            modulus: field.modulus(),
            generator: field.0.generator,
            elements: field.0.elements.stated(),
        }
    }
}

impl TryFrom<Spelling> for Field {
    type Error = Error;

    fn try_from(spelling: Spelling) -> Result<Self, Error> {
        deadline::within(None, || Ok(Self(spelling.notation().reading()?.header()?.domain)))
    }
}

impl FromStr for Field {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Spelling { name: name.to_owned(), ..Spelling::default() }.try_into()
    }
}

impl fmt::Display for Field {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.0.name())
    }
}

impl fmt::Debug for Field {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{self}")?;
        self.modulus().map_or(Ok(()), |modulus| write!(formatter, " with {modulus} = 0"))
    }
}

/// Equal fields have the same modulus, and the same names for their constants. The form of their elements may differ.
impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        self.0.is_same(&other.0)
    }
}

impl Eq for Field {}

impl Hash for Field {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.0.spec.characteristic(), self.0.spec.modulus()).hash(state);
    }
}
