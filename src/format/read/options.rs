//! What the user may say about an input.

use crate::format::Alphabet;
use crate::grid::Shape;

/// Settles what the input itself leaves open.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ReadOptions {
    /// `--box`: for grids of its side whose boxes the input does not give.
    pub shape: Option<Shape>,
    /// `--input-format`
    pub format: InputFormat,
    /// `--symbols`
    pub alphabet: Option<Alphabet>,
    pub content: Content,
}

/// How the input is laid out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum InputFormat {
    /// Tell from the content
    #[default]
    Auto,
    /// One puzzle a line; every line but a comment is a puzzle
    Line,
    /// One row a line
    Grid,
    /// A spreadsheet grid, or a table with a puzzle column
    Csv,
    /// JSON or JSON Lines
    #[value(alias = "jsonl")]
    Json,
    /// OpenSudoku XML
    Xml,
}

/// Which grid to take from a record that has both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Content {
    #[default]
    Puzzles,
    /// A solution on a line does not give its boxes, so take them from its puzzle.
    Solutions,
}
