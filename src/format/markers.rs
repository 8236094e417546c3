//! Words such as `box=3x2`, beside or above a grid, that say what its cells cannot.

use std::fmt;

use super::alphabet::Alphabet;
use crate::grid::Shape;

/// What the output has to say outright about a puzzle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Markers {
    pub shape: Option<Shape>,
    pub alphabet: Option<Alphabet>,
    pub candidates: bool,
}

impl Markers {
    pub fn is_empty(self) -> bool {
        self == Self::default()
    }
}

/// Each marker with a space before it.
impl fmt::Display for Markers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(shape) = self.shape {
            write!(f, " box={shape}")?;
        }
        if let Some(alphabet) = self.alphabet {
            write!(f, " symbols={alphabet}")?;
        }
        if self.candidates {
            f.write_str(" cells=candidates")?;
        }
        Ok(())
    }
}
