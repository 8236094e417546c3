//! A number on Sudoku Explainer's scale.

use std::{fmt, str::FromStr};

/// A number on Sudoku Explainer's scale, which runs from 1.0 to about 12 in tenths.
/// It is written and parsed with one decimal, as in `7.2`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Hardness(u8);

/// Text that is no [`Hardness`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} is not a rating; expected a number up to 20 with at most one decimal, such as 7.2")]
pub struct ParseHardnessError(String);

impl Hardness {
    /// 20.0, for a puzzle that no technique cracks.
    pub const UNCRACKED: Self = Self(200);

    /// 72 gives 7.2.
    pub const fn from_tenths(tenths: u8) -> Self {
        Self(tenths)
    }

    /// 7.2 gives 72.
    pub const fn tenths(self) -> u8 {
        self.0
    }
}

impl From<Hardness> for f64 {
    fn from(hardness: Hardness) -> Self {
        Self::from(hardness.0) / 10.0
    }
}

impl fmt::Display for Hardness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{}.{}", self.0 / 10, self.0 % 10))
    }
}

impl FromStr for Hardness {
    type Err = ParseHardnessError;

    fn from_str(text: &str) -> Result<Self, ParseHardnessError> {
        let (whole, decimal) = text.split_once('.').unwrap_or((text, "0"));
        let tenths = format!("{whole}{decimal}").parse().ok();
        let is_well_formed = !whole.is_empty() && decimal.len() == 1;
        let hardness = tenths.map(Self).filter(|&it| is_well_formed && it <= Self::UNCRACKED);
        hardness.ok_or_else(|| ParseHardnessError(text.to_owned()))
    }
}
