//! An explanation as JSON Lines: an object for each step, then one for the ending.

use std::io::{self, Write};

use serde::Serialize;

use super::{Ending, Explanation, Step};
use crate::grid::{Position, Symbol};

#[derive(Serialize)]
struct StepRecord<'a> {
    index: usize,
    step: usize,
    technique: String,
    cells: Vec<String>,
    numbers: &'a [u8],
    houses: Vec<String>,
    placement: Option<CandidateRecord>,
    eliminations: Vec<CandidateRecord>,
    text: String,
}

#[derive(Serialize)]
struct CandidateRecord {
    cell: String,
    number: u8,
}

#[derive(Serialize)]
struct EndingRecord<'a> {
    index: usize,
    ending: &'static str,
    grade: &'static str,
    candidates: Vec<&'a [Vec<u8>]>,
    text: String,
}

impl Explanation {
    /// Writes a line for each step and one for the ending, all marked with the puzzle's `index`.
    pub(crate) fn write_json_lines(&self, index: usize, mut out: impl Write) -> io::Result<()> {
        for (number, step) in (1..).zip(self.steps()) {
            write_line(&mut out, &StepRecord::new(index, number, step))?;
        }
        let board = self.remaining().candidates();
        let cells: Vec<Vec<u8>> =
            board.iter().map(|(_, symbols)| symbols.iter().map(Symbol::number).collect()).collect();
        let record = EndingRecord {
            index,
            ending: match self.ending() {
                Ending::Solved => "solved",
                Ending::Stuck => "stuck",
                Ending::Contradiction(_) => "contradiction",
            },
            grade: self.grade().name(),
            candidates: cells.chunks(board.shape().side()).collect(),
            text: self.ending().to_string(),
        };
        write_line(&mut out, &record)
    }
}

impl<'a> StepRecord<'a> {
    fn new(index: usize, number: usize, step: &'a Step) -> Self {
        let candidate =
            |(cell, number): (Position, u8)| CandidateRecord { cell: cell.to_string(), number };
        Self {
            index,
            step: number,
            technique: step.technique().to_string(),
            cells: step.cells().iter().map(ToString::to_string).collect(),
            numbers: step.numbers(),
            houses: step.houses().iter().map(ToString::to_string).collect(),
            placement: step.placement().map(candidate),
            eliminations: step.eliminations().iter().copied().map(candidate).collect(),
            text: step.to_string(),
        }
    }
}

fn write_line(out: &mut impl Write, record: &impl Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *out, record)?;
    writeln!(out)
}
