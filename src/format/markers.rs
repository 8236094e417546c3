//! Words such as `box=3x2`, beside or above a grid, that say what its cells cannot.

use std::fmt;

use super::Alphabet;
use crate::grid::Shape;

const CANDIDATES: &str = "cells=candidates";

/// What the input says outright about a puzzle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Markers {
    pub shape: Option<Shape>,
    pub alphabet: Option<Alphabet>,
    pub candidates: bool,
}

impl Markers {
    /// Splits `line` into its text and the markers at its end.
    pub fn split_off(line: &str) -> (&str, Self) {
        let (mut text, mut markers) = (line, Self::default());
        if !line.contains('=') {
            return (text, markers);
        }
        loop {
            let (before, word) = text.trim_end().rsplit_once(' ').unwrap_or(("", text.trim_end()));
            match word.split_once('=') {
                Some(("box", shape)) if let Ok(shape) = shape.parse() => {
                    markers.shape = Some(shape);
                }
                Some(("symbols", name)) if let Some(alphabet) = Alphabet::from_name(name) => {
                    markers.alphabet = Some(alphabet);
                }
                _ if word == CANDIDATES => markers.candidates = true,
                _ => return (text, markers),
            }
            text = before;
        }
    }

    /// These markers, with `others` filling in what they leave open.
    pub fn or(self, others: Self) -> Self {
        Self {
            shape: self.shape.or(others.shape),
            alphabet: self.alphabet.or(others.alphabet),
            candidates: self.candidates || others.candidates,
        }
    }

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
            write!(f, " {CANDIDATES}")?;
        }
        Ok(())
    }
}
