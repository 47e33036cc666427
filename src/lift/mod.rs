//! Lifting the factors of an image to power series.

mod all_roots;
mod circuit_newton;
mod classes;
mod expansion;
mod furstenberg;
mod grid;
mod hensel;
mod images;
mod newton;
mod plane;
mod recombine;
mod relaxed;
mod series;
mod subsets;
mod term_block;
mod term_images;
mod vanishing;
mod windows;

pub(crate) use all_roots::{AllRoots, RootClass};
pub(crate) use circuit_newton::{Seed, SeriesPolynomial, hasse_derivative, lift_seed};
pub(crate) use classes::{Class, Piece, Profile, Recombination};
pub(crate) use furstenberg::{Extent, FromPowerSums, Furstenberg};
pub(crate) use hensel::Lifter;
pub(crate) use images::{Curve, Images};
pub(crate) use newton::newton_root;
pub(crate) use series::{Series, shifted_power, unshift};
pub(crate) use subsets::SubsetSearch;
pub(crate) use term_images::{MainVariable, TermImages};
pub(crate) use vanishing::vanishing_order;
