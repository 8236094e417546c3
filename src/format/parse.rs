//! The library's ways to read puzzles.

use std::io::{Cursor, Read};
use std::{iter, str::FromStr};

use super::{Defect, Flow, ReadFailure, ReadOptions, Reader, Record};
use crate::grid::Puzzle;

/// Why some input is not a puzzle. Its message gives the line, where there is one, and the cause.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct ParseError(Trouble);

#[derive(Debug, thiserror::Error)]
enum Trouble {
    #[error("line {line}: {0}", line = .0.line)]
    Defect(Box<Defect>),
    #[error(transparent)]
    Failure(ReadFailure),
    #[error("expected one puzzle, found several")]
    Several,
}

/// Reads puzzles as they arrive, in any supported format and encoding, in constant memory.
///
/// A damaged puzzle yields one error in its place, and reading goes on. Trouble with the input as a
/// whole, such as an I/O failure or there being no puzzle in it, yields a last error.
///
/// ```
/// let text = "1..4..1..1..4..1\n1..4..1..1..4..?\n";
/// let puzzles: Vec<_> = warpdoku::read_puzzles(text.as_bytes()).collect();
/// assert!(puzzles[0].is_ok() && puzzles[1].is_err());
/// ```
pub fn read_puzzles(
    source: impl Read + Send + 'static,
) -> impl Iterator<Item = Result<Puzzle, ParseError>> {
    const BATCH: usize = 256;
    let mut reader = Some(Reader::new(Box::new(source), ReadOptions::default()));
    let batches = iter::from_fn(move || {
        let mut records: Vec<Record> = Vec::new();
        let flow = reader.as_mut()?.read_into(&mut records, BATCH);
        if !matches!(flow, Ok(Flow::More)) {
            reader = None;
        }
        let puzzles = records.into_iter().map(|record| record.puzzle.map_err(Trouble::Defect));
        Some(puzzles.chain(flow.err().map(|failure| Err(Trouble::Failure(failure)))))
    });
    batches.flatten().map(|puzzle| puzzle.map_err(ParseError))
}

/// Parses text that holds exactly one puzzle, in any supported format.
impl FromStr for Puzzle {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let mut puzzles = read_puzzles(Cursor::new(text.to_owned()));
        let none = ParseError(Trouble::Failure(ReadFailure::NoPuzzle));
        let puzzle = puzzles.next().ok_or(none)??;
        match puzzles.next().transpose()? {
            Some(_) => Err(ParseError(Trouble::Several)),
            None => Ok(puzzle),
        }
    }
}
