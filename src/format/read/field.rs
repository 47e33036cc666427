//! The field of a problem: its spellings, its generator and its modulus.

use super::builder::Builder;
use super::document::{Text, quoted};
use super::field_text::FieldText;
use super::names::Names;
use super::number_field::{adjoined, number_field, read_modulus};
use super::numbers::lone_natural;
use super::opaque::lone_name;
use super::parser::parse;
use crate::arith::field::{FieldSpec, FiniteSpec, Integers, is_prime, is_word_prime};
use crate::arith::{BigUint, ToPrimitive};
use crate::base::{Cache, Error, Result, Setting, deadline, limits};
use crate::model::{Elements, NamedField};
use crate::poly::sparse::Poly;

impl FieldText {
    pub(super) fn as_text(&self) -> FieldText<Text<'_>> {
        let [field, generator, modulus] =
            [&self.field, &self.generator, &self.modulus].map(|part| part.as_deref().map(Text::bare));
        FieldText { field, generator, modulus, elements: self.elements }
    }

    pub(super) fn read(&self) -> Result<NamedField> {
        NamedField::read(&self.as_text(), &Names::new())
    }
}

fn is_conway(modulus: &Text<'_>) -> bool {
    modulus.value.trim().eq_ignore_ascii_case("conway")
}

impl FieldText<Text<'_>> {
    /// Whether the user has said what the generator is called.
    pub(super) fn names_generator(&self) -> bool {
        let has_name =
            |modulus: &Text<'_>| !is_conway(modulus) && lone_natural(modulus.value.trim()).is_none();
        self.generator.is_some() || self.modulus.as_ref().is_some_and(has_name)
    }
}

impl<'a> FieldText<Text<'a>> {
    fn or(&self, other: &Self) -> Self {
        Self {
            field: self.field.clone().or_else(|| other.field.clone()),
            generator: self.generator.clone().or_else(|| other.generator.clone()),
            modulus: self.modulus.clone().or_else(|| other.modulus.clone()),
            elements: self.elements.or(other.elements),
        }
    }

    /// What the input states, completed by the `given` settings. Where both speak, they must agree, except
    /// on the form of elements: the input is read in its own, and written in the given one.
    pub(super) fn agreed_with(&self, given: &Self) -> Result<Self> {
        let agreed = self.or(given);
        let parts = [
            (Setting::Field, &self.field, &given.field),
            (Setting::Generator, &self.generator, &given.generator),
            (Setting::Modulus, &self.modulus, &given.modulus),
        ];
        for (setting, own, other) in parts {
            let (Some(own), Some(other)) = (own, other) else { continue };
            if own.value == other.value {
                continue;
            }
            let mut changed = agreed.clone();
            *match setting {
                Setting::Field => &mut changed.field,
                Setting::Generator => &mut changed.generator,
                _ => &mut changed.modulus,
            } = Some(other.clone());
            let stated = NamedField::read(&agreed, &Names::new())?;
            match NamedField::read(&changed, &Names::new()) {
                Ok(field) if field.is_same(&stated) && field.integers => return Ok(changed),
                Ok(field) if field.is_same(&stated) => {}
                _ => {
                    let (name, stated, other) = (setting.name(), quoted(&own.value), quoted(&other.value));
                    let error = Error::ambiguous(format!(
                        "the input states the {name} {stated}, but {other} is asked for"
                    ));
                    return Err(
                        own.blame(0, error.advise_value("to keep that of the input", setting, &own.value))
                    );
                }
            }
        }
        Ok(agreed)
    }
}

impl NamedField {
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        self.spec == other.spec
            && self.generator == other.generator
            && self.given_radicals() == other.given_radicals()
    }

    /// The `p` and `k` of GF(p^k), if `k` is above 1.
    pub(super) fn finite_extension(&self) -> Option<(BigUint, usize)> {
        let FieldSpec::Finite(spec) = &self.spec else { return None };
        Some((self.spec.characteristic()?.big().to_biguint()?, spec.degree()))
            .filter(|&(_, degree)| degree > 1)
    }

    /// Whether the generator is known to be that of FLINT, Sage, GAP and Magma. In a large field the search for
    /// Conway's polynomial is long, and it is hardly ever the default.
    pub(super) fn has_conway_modulus(&self) -> bool {
        self.finite_extension().is_some_and(|(p, degree)| {
            p.bits() * degree as u64 <= 64
                && FieldSpec::conway(&p, degree).is_ok_and(|conway| conway == self.spec)
        })
    }

    /// The default generator is the first letter that is not one of the declared `variables`.
    pub(super) fn read(text: &FieldText<Text<'_>>, variables: &Names) -> Result<Self> {
        // The problems of a batch and the elements of a ring share a field, whose order and modulus are costly to test.
        static FIELDS: Cache<([Option<String>; 3], String), Option<NamedField>, 16> = Cache::new();
        let mut spare = ('a'..='z').map(String::from).chain((0..).map(|index| format!("a{index}")));
        let spare = spare.find(|name| variables.find(name).is_none()).expect("the names have no end");
        if text.field.as_ref().is_none_or(|field| field.value == "Q") {
            return Self::build(text, &spare);
        }
        let parts =
            [&text.field, &text.generator, &text.modulus].map(|part| Some(part.as_ref()?.value.to_string()));
        let key = (parts, spare);
        // An error has a place in its own problem, and so is not kept.
        FIELDS.get(&key, || Self::build(text, &key.1).ok()).map_or_else(|| Self::build(text, &key.1), Ok)
    }

    fn build(text: &FieldText<Text<'_>>, default_generator: &str) -> Result<Self> {
        if let Some((field, adjoined)) =
            text.field.as_ref().and_then(|field| Some((field, adjoined(&field.value)?)))
        {
            let generator = text.generator.as_ref().map(lone_name).transpose()?;
            return number_field(adjoined, generator, text.modulus.as_ref())
                .map_err(|error| field.blame(0, error));
        }
        let order = match &text.field {
            Some(field) => {
                // Every problem of a batch may state its field.
                static ORDERS: Cache<String, Result<Option<(BigUint, usize)>>, 16> = Cache::new();
                let order = ORDERS.get(&field.value.to_string(), || order_of(&field.value));
                order.map_err(|error| field.blame(0, error))?
            }
            None => None,
        };
        let Some((p, degree)) = order.clone().filter(|&(_, degree)| degree > 1) else {
            if let Some(part) = text.modulus.as_ref().or(text.generator.as_ref()) {
                let message = "a modulus or a generator belongs to an extension field such as GF(2^8) or Q(a); \
                               for a prime field give only the field, such as GF(7)";
                return Err(part.fault(0, message));
            }
            let spec = order.map_or(FieldSpec::Rationals, |(p, _)| FieldSpec::Finite(FiniteSpec::prime(p)));
            let is_ring = |field: &Text<'_>| {
                ["Z", "ZZ", "ℤ", "INTEGERS"].contains(&&*field.value.trim().to_uppercase())
            };
            return Ok(Self { integers: text.field.as_ref().is_some_and(is_ring), ..Self::new(spec, None) });
        };
        let mut generator = text.generator.as_ref().map(lone_name).transpose()?;
        let spec = match &text.modulus {
            Some(modulus) if is_conway(modulus) => {
                FieldSpec::conway(&p, degree).map_err(|e| modulus.blame(0, e))?
            }
            Some(modulus) => {
                finite_modulus(modulus, &p, degree, &mut generator).map_err(|e| modulus.blame(0, e))?
            }
            None => FieldSpec::finite(&p, degree),
        };
        Ok(Self::new(spec, generator.or_else(|| Some(default_generator.to_owned()))))
    }
}

/// The `p` and `k` of GF(p^k), or `None` for Q.
fn order_of(field: &str) -> Result<Option<(BigUint, usize)>> {
    let written = field.split_whitespace().collect::<String>().to_uppercase().replace("**", "^");
    if ["Q", "QQ", "Z", "ZZ", "0", "ℚ", "ℤ", "RATIONALS", "INTEGERS"].contains(&written.as_str()) {
        return Ok(None);
    }
    let after = |prefixes: &[&str]| prefixes.iter().find_map(|prefix| written.strip_prefix(prefix));
    let residues = after(&["ZZ/", "Z/", "Z_"]).map(|order| order.trim_end_matches('Z'));
    let order = residues.or(after(&["GF_", "GF", "FF", "F_", "F", "𝔽_", "𝔽"])).unwrap_or(&written);
    let unknown = || {
        Error::input(format!(
            "unknown field {}; write Q, GF(p), GF(p^k), Q(a), Q(i) or Q(sqrt(2))",
            quoted(field)
        ))
    };
    if has_thousands_separator(field) {
        return Err(Error::input(format!(
            "the comma in {} could separate thousands; write the order without it, or as a power with `^`",
            quoted(field)
        )));
    }
    let mut builder = Builder::new(Names::new(), None);
    builder.constants_only = true;
    let order =
        match parse(&mut builder, &Text::bare(&order.replace(',', "^"))).and_then(|n| n.into_exponent()) {
            Err(error) if error.kind() == crate::ErrorKind::Limit => return Err(error),
            order => order.map_err(|_| unknown())?.big().to_biguint().ok_or_else(unknown)?,
        };
    match prime_power(order)? {
        Some((p, degree)) if degree == 1 || residues.is_none() => Ok(Some((p, degree))),
        _ if residues.is_some() => {
            Err(Error::input(format!("{} is not a field: its modulus is not prime", quoted(field))))
        }
        _ => Err(Error::input(format!(
            "{} is not a field: its order is not a prime or a power of one",
            quoted(field)
        ))),
    }
}

/// Magma's `GF(2,128)` is a power, but `GF(32,003)` and `GF(65,537)` are more likely primes.
fn has_thousands_separator(field: &str) -> bool {
    let digits = |text: &str| text.chars().filter(char::is_ascii_digit).collect::<String>();
    let Some((_, tail)) = field.split_once(',') else { return false };
    let is_group = tail.bytes().take_while(u8::is_ascii_digit).count() == 3;
    tail.contains(',')
        || tail.trim_start().starts_with('0')
        || is_group && digits(field).parse().is_ok_and(is_word_prime)
}

fn prime_power(mut base: BigUint) -> Result<Option<(BigUint, usize)>> {
    let too_large = || {
        let (bits, degree) = (limits::ORDER_BITS, limits::EXTENSION_DEGREE);
        Error::limit(format!(
            "the field passes the limit of {bits} bits for its order, or of {degree} for its degree"
        ))
    };
    if base.bits() > limits::ORDER_BITS {
        return Err(too_large());
    }
    if is_prime(&base) {
        return Ok(Some((base, 1)));
    }
    let mut degree = 1;
    for exponent in (2..base.bits() as u32).filter(|&exponent| is_word_prime(exponent.into())) {
        deadline::check();
        while u64::from(exponent) < base.bits()
            && let root = base.nth_root(exponent)
            && root.pow(exponent) == base
        {
            (base, degree) = (root, degree * exponent as usize);
        }
    }
    if degree > limits::EXTENSION_DEGREE {
        return Err(too_large());
    }
    Ok((degree > 1 && is_prime(&base)).then_some((base, degree)))
}

fn finite_modulus(
    text: &Text<'_>,
    p: &BigUint,
    degree: usize,
    generator: &mut Option<String>,
) -> Result<FieldSpec> {
    let numerator = match lone_natural(text.value.trim()) {
        Some(number) => {
            let digits = Elements::digits(&number, &p.clone().into()).take(limits::EXTENSION_DEGREE + 2);
            Poly::from_dense(&Integers, 1, 0, &Vec::from_iter(digits))
        }
        None => read_modulus(text, Some(p.clone().into()), generator)?,
    };
    let reduced = numerator.map(&Integers, |c| (c.big() % num_bigint::BigInt::from(p.clone())).into());
    if reduced.degree(0).to_usize() != Some(degree) {
        let found = reduced.degree(0);
        return Err(Error::input(format!(
            "the modulus has degree {found}, but the field has degree {degree}"
        )));
    }
    FieldSpec::with_modulus(p, &reduced.collect_dense(&Integers, 0, reduced.coefficients()))
}
