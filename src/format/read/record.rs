//! What reading yields: records, the defects of single puzzles, and the failures of whole inputs.

use std::io;

use super::{MAX_CONTAINERS, MAX_NESTING, MAX_RECORD_BYTES};
use crate::format::Alphabet;
use crate::grid::{Clash, Position, Puzzle, Shape, ShapeError, Status};

/// One puzzle of the input, or the place of one that cannot be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Record {
    pub puzzle: Result<Puzzle, Box<Defect>>,
    /// Where the puzzle starts or, for a defect, where that is. Counts from 1.
    pub line: u64,
    pub alphabet: Alphabet,
    pub title: Option<Box<str>>,
}

impl Record {
    pub(super) fn defective(line: u64, cause: Cause) -> Self {
        let puzzle = Err(Box::new(Defect { line, cause }));
        Self { puzzle, line, alphabet: Alphabet::Digits, title: None }
    }

    /// The room that it takes, in cells.
    pub(super) fn weight(&self) -> usize {
        self.puzzle.as_ref().map_or(Shape::CLASSIC, Puzzle::shape).cell_count()
    }

    /// Gives it this title, cut to a sensible length, unless that is empty.
    pub(super) fn titled(mut self, title: &str) -> Self {
        const MAX_TITLE_BYTES: usize = 200;
        let title = title.trim();
        if !title.is_empty() {
            self.title = Some(title[..title.floor_char_boundary(MAX_TITLE_BYTES)].into());
        }
        self
    }
}

/// Why one puzzle cannot be read. It displays the cause alone.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
pub(crate) struct Defect {
    pub line: u64,
    pub cause: Cause,
}

/// What is wrong with a puzzle. Any text in it is already safe to print.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Cause {
    #[error("found {found} cells, expected {} ({side}x{side})", side * side)]
    CellCount { found: usize, side: usize },
    #[error("row {row} has {found} cells, expected {side}")]
    RowLength { row: usize, found: usize, side: usize },
    #[error("found {found} {}, expected {side} rows of {side} cells", if *found == 1 { "row" } else { "rows" })]
    RowCount { found: usize, side: usize },
    #[error("{position} holds '{text}', which is neither a symbol nor a blank")]
    Stray { position: Position, text: String },
    #[error("{position} holds '{text}', which is past the side, {side}")]
    PastTheSide { position: Position, text: String, side: usize },
    #[error("{position} has '{text}' in the place of another candidate")]
    MisplacedCandidate { position: Position, text: String },
    #[error("0 could be a symbol or a blank here; choose with --symbols hex or --symbols digits")]
    ZeroOrBlank,
    #[error(transparent)]
    Shape(#[from] ShapeError),
    #[error("{shape} boxes do not fit a side of {side}")]
    OtherSide { shape: Shape, side: usize },
    #[error("{clash} with {assumed} boxes; the givens fit --box {fitting}")]
    OtherBoxes { clash: Clash, assumed: Shape, fitting: Shape },
    #[error(
        "these {count} lines could be one {count}x{count} grid or {count} small ones; \
         choose with --box {large} or --box {small}",
        count = large.side()
    )]
    GridOrLines { large: Shape, small: Shape },
    #[error(
        "the empty row above or the one below could belong to this grid; put a dot in that one"
    )]
    EmptyEdgeRows,
    #[error("the {0} is missing")]
    Missing(&'static str),
    #[error("malformed {format}: {detail}")]
    Syntax { format: &'static str, detail: String },
    /// Earlier output has this status in the place of a grid.
    #[error("there is no grid here, only the status '{0}'")]
    Status(Status),
}

/// Why an input cannot be read any further.
#[derive(Debug, thiserror::Error)]
pub(crate) enum ReadFailure {
    /// The only failure that is not the fault of the content.
    #[error(transparent)]
    Io(io::Error),
    #[error("the input is empty")]
    Empty,
    #[error("the input is binary data, not text")]
    Binary,
    #[error("no puzzle found in the input")]
    NoPuzzle,
    #[error("line {line}: a record is longer than the limit of {} MiB", MAX_RECORD_BYTES >> 20)]
    TooLong { line: u64 },
    #[error("line {line}: nesting is deeper than the limit of {MAX_NESTING} levels")]
    TooDeep { line: u64 },
    #[error("line {line}: a record has more than the limit of {MAX_CONTAINERS} arrays and objects")]
    TooManyContainers { line: u64 },
    #[error("the gzip data is corrupt or cut short: {0}")]
    CorruptGzip(io::Error),
}
