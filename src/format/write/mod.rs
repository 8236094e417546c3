//! Writes results and puzzles into a byte buffer.
//!
//! A record is one line, except in `grid`, where it ends at its only empty line.

mod csv;
mod drawing;
mod jsonl;
mod line;

use std::{fmt, io::Write};

use super::Alphabet;
use crate::grid::{Count, Grid, Puzzle, Status};

/// How results are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum OutputFormat {
    /// Drawn with boxes
    Grid,
    /// One line a puzzle
    Line,
    /// A header, then one row a puzzle
    Csv,
    /// One JSON object a line
    Jsonl,
}

/// Whether drawings may use ANSI colours and Unicode lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    Plain,
    /// Plain, but for givens in bold.
    Bold,
    Colour,
}

/// What a [`Writer`] writes, which decides the columns of CSV.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RowKind {
    Answers,
    Counts,
    /// Puzzles that came from some input, and so may have a title or be invalid.
    Puzzles,
    /// New puzzles, each with its solution and nothing else.
    Generated,
}

/// Which puzzle a row is about, and the symbols to write it in.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Label<'a> {
    /// Counts from 1.
    pub index: u64,
    pub title: Option<&'a str>,
    pub alphabet: Alphabet,
}

/// What solving a puzzle came to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct AnswerRow<'a> {
    pub status: Status,
    pub puzzle: Option<&'a Puzzle>,
    pub solution: Option<&'a Grid>,
    pub error: Option<&'a str>,
    /// Shown after the status, in `grid` only.
    pub caption: Option<&'a str>,
}

/// Everything that a record may hold; each format takes what it has room for.
#[derive(Clone, Copy, Default)]
struct Fields<'a> {
    status: Option<Status>,
    count: Option<Count>,
    puzzle: Option<&'a Puzzle>,
    solution: Option<&'a Grid>,
    error: Option<&'a str>,
    caption: Option<&'a str>,
}

/// Writes rows of one kind in one format. It keeps no state, so threads may share it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Writer {
    format: OutputFormat,
    style: Style,
    kind: RowKind,
}

impl Writer {
    pub fn new(format: OutputFormat, style: Style, kind: RowKind) -> Self {
        Self { format, style, kind }
    }

    /// What comes before the first row: nothing, except in CSV.
    pub fn header(&self, out: &mut Vec<u8>) {
        if self.format == OutputFormat::Csv {
            csv::header(out, self.kind);
        }
    }

    #[inline]
    pub fn answer(&self, out: &mut Vec<u8>, label: Label, answer: AnswerRow) {
        let AnswerRow { status, puzzle, solution, error, caption } = answer;
        if self.format == OutputFormat::Line {
            return line::answer(out, status, solution, label.alphabet);
        }
        let status = Some(status);
        self.record(out, label, Fields { status, count: None, puzzle, solution, error, caption });
    }

    pub fn count(&self, out: &mut Vec<u8>, label: Label, puzzle: &Puzzle, count: Count) {
        let (status, count, puzzle) = (Some(count.status()), Some(count), Some(puzzle));
        self.record(out, label, Fields { status, count, puzzle, ..Fields::default() });
    }

    /// A bare puzzle. Only CSV and JSON Lines have a place for its solution.
    pub fn puzzle(
        &self,
        out: &mut Vec<u8>,
        label: Label,
        puzzle: &Puzzle,
        solution: Option<&Grid>,
    ) {
        self.record(out, label, Fields { puzzle: Some(puzzle), solution, ..Fields::default() });
    }

    /// Holds the place of a puzzle that has no result, among rows of any kind.
    pub fn placeholder(&self, out: &mut Vec<u8>, label: Label, status: Status, error: &str) {
        let (status, error) = (Some(status), Some(error));
        self.record(out, label, Fields { status, error, ..Fields::default() });
    }

    fn record(&self, out: &mut Vec<u8>, label: Label, fields: Fields) {
        match self.format {
            OutputFormat::Grid => drawing::record(out, self.style, label, fields),
            OutputFormat::Line => line::record(out, label.alphabet, fields),
            OutputFormat::Csv => csv::record(out, self.kind, label, fields),
            OutputFormat::Jsonl => jsonl::record(out, self.kind, label, fields),
        }
        out.push(b'\n');
    }
}

fn put(out: &mut Vec<u8>, text: impl fmt::Display) {
    write!(out, "{text}").expect("a Vec takes every byte");
}

fn put_count(out: &mut Vec<u8>, count: Count) {
    match count {
        Count::Exactly(found) => put(out, found),
        Count::AtLeast(found) => put(out, format_args!("{found}+")),
        _ => put(out, count.status()),
    }
}

/// Appends a number under 100.
fn put_number(out: &mut Vec<u8>, number: u8) {
    if number >= 10 {
        out.push(b'0' + number / 10);
    }
    out.push(b'0' + number % 10);
}

fn put_joined<T>(
    out: &mut Vec<u8>,
    separator: u8,
    items: impl IntoIterator<Item = T>,
    mut put_item: impl FnMut(&mut Vec<u8>, T),
) {
    for (index, item) in items.into_iter().enumerate() {
        if index != 0 {
            out.push(separator);
        }
        put_item(out, item);
    }
}

/// One line; or with `{:#}`, a drawing with boxes. Either parses back to the same puzzle.
impl fmt::Display for Puzzle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut out = Vec::new();
        if f.alternate() {
            drawing::puzzle(&mut out, Style::Plain, self, Alphabet::Digits);
        } else {
            line::puzzle(&mut out, self, Alphabet::Digits);
        }
        f.write_str(String::from_utf8_lossy(&out).trim_end())
    }
}

/// One line of cells; or with `{:#}`, a drawing with boxes.
impl fmt::Display for Grid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if f.alternate() {
            return Puzzle::from(self.clone()).fmt(f);
        }
        let mut out = Vec::new();
        line::grid(&mut out, self, Alphabet::Digits);
        f.write_str(&String::from_utf8_lossy(&out))
    }
}
