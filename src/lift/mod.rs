//! Lifting the factors of an image to power series.

mod all_roots;
mod hensel;
mod images;
mod recombine;
mod series;
mod small;
mod survey;
mod term_images;

pub(crate) use all_roots::{AllRoots, RootClass};
pub(crate) use hensel::{Lifted, Lifter};
pub(crate) use images::{Curve, Images};
pub(crate) use series::{Series, shifted_power, unshift};
pub(crate) use small::{Reach, SmallSurvey};
pub(crate) use survey::{Piece, Profile, Survey, Surveyed};
pub(crate) use term_images::{MainVariable, TermImages};
