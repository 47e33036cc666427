//! Lifting the factors of an image to power series.

mod all_roots;
mod circuit_newton;
mod expansion;
mod furstenberg;
mod grid;
mod hensel;
mod images;
mod newton;
mod plane;
mod pseudo_resultant;
mod recombine;
mod relaxed;
mod series;
mod small;
mod survey;
mod term_block;
mod term_images;
mod vanishing;
mod windows;

pub(crate) use all_roots::{AllRoots, RootClass};
pub(crate) use circuit_newton::{Seed, SeriesPolynomial, hasse_derivative, lift_seed};
pub(crate) use furstenberg::{Extent, FromPowerSums, Furstenberg};
pub(crate) use hensel::Lifter;
pub(crate) use images::{Curve, Images};
pub(crate) use newton::newton_root;
pub(crate) use pseudo_resultant::pseudo_resultant;
pub(crate) use series::{Series, shifted_power, unshift};
pub(crate) use small::{Reach, SmallSurvey};
pub(crate) use survey::{Piece, Profile, Survey, Surveyed};
pub(crate) use term_images::{MainVariable, TermImages};
pub(crate) use vanishing::vanishing_order;
