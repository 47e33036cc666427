//! Flags that several commands share.

use clap::{Args, ValueEnum};

use crate::model::{PointSource, Settings};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum Format {
    /// One object on each line
    Json,
    /// One expression on each line
    Text,
    /// One formula of LaTeX on each line
    Latex,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Points {
    /// A seeded generator, with the hitting set as its fallback
    Seeded,
    /// The Klivans-Spielman hitting set
    Ks,
}

// The flags that choose evaluation points.
#[derive(Args, Clone, Copy, Debug)]
pub(super) struct PointArguments {
    /// Where evaluation points come from
    #[arg(long, value_enum, default_value = "seeded")]
    points: Points,
    /// The seed of all random choices
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

impl PointArguments {
    pub(super) fn settings(self) -> Settings {
        let points = match self.points {
            Points::Seeded => PointSource::Seeded,
            Points::Ks => PointSource::KlivansSpielman,
        };
        Settings { seed: self.seed, points, ..Settings::default() }
    }
}
