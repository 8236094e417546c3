//! Solving as a person would: one step at a time, always by the easiest technique that applies.

use std::{fmt, ops::ControlFlow};

use super::finding::Finding;
use super::pencil_marks::PencilMarks;
use super::{Conflict, Ending, Grade, Step, Technique};
use crate::grid::{Candidates, Cell, Grid, Puzzle, Symbols};

/// The steps that a person would take on a puzzle, and where they lead.
///
/// It is displayed as the numbered steps and the ending, then the pencil marks unless it is solved.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation {
    steps: Vec<Step>,
    ending: Ending,
    remaining: Puzzle,
}

/// Works through a puzzle without guessing, until it is solved, impossible or beyond every
/// [`Technique`].
///
/// ```
/// use warpdoku::explanation::Ending;
/// use warpdoku::{Grade, Grid, Shape, explain};
///
/// let givens = [0, 2, 3, 4, 3, 0, 0, 2, 2, 0, 0, 3, 4, 3, 2, 0];
/// let explanation = explain(&Grid::new(Shape::for_side(4)?, &givens)?.into());
/// assert_eq!(explanation.steps()[0].to_string(), "Naked single: r1c1 is 1, its only candidate.");
/// assert_eq!((explanation.ending(), explanation.grade()), (Ending::Solved, Grade::Easy));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn explain(puzzle: &Puzzle) -> Explanation {
    if let Some(clash) = puzzle.givens().clash() {
        let ending = Ending::Contradiction(Conflict::Clash(clash));
        return Explanation { steps: Vec::new(), ending, remaining: puzzle.clone() };
    }
    let mut sheet = Worksheet::new(puzzle);
    let mut steps = Vec::new();
    let ending = loop {
        if let Some(conflict) = Conflict::find(&sheet.board) {
            break Ending::Contradiction(conflict);
        }
        if sheet.written.filled_count() == puzzle.shape().cell_count() {
            break Ending::Solved;
        }
        match sheet.take_step() {
            Some(step) => steps.push(step),
            None => break Ending::Stuck,
        }
    };
    Explanation { steps, ending, remaining: Puzzle::from_candidates(&sheet.board) }
}

impl Explanation {
    /// The steps, in order. Crossing off the candidates that the givens rule out is not one.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// Why there are no more steps.
    pub fn ending(&self) -> Ending {
        self.ending
    }

    /// The grade of the hardest step, or extreme if stuck.
    pub fn grade(&self) -> Grade {
        let grades = self.steps.iter().map(|step| step.technique().grade());
        match self.ending {
            Ending::Stuck => Grade::Extreme,
            _ => grades.max().unwrap_or(Grade::Easy),
        }
    }

    /// The candidate grid after the last step, which has the same solutions as the puzzle.
    /// If solved, its givens are the solution.
    pub fn remaining(&self) -> &Puzzle {
        &self.remaining
    }

    /// The candidates after the last step, drawn as an aligned grid of text.
    pub fn pencil_marks(&self) -> impl fmt::Display + use<> {
        PencilMarks(self.remaining.candidates())
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = self.steps.len().to_string().len();
        for (number, step) in (1..).zip(&self.steps) {
            writeln!(f, "{number:width$}. {step}")?;
        }
        match self.ending {
            Ending::Solved => write!(f, "{}", self.ending),
            _ => write!(f, "{}\n{}", self.ending, self.pencil_marks()),
        }
    }
}

/// A board being solved on paper. A symbol that is written in has left all its cell's peers.
struct Worksheet {
    board: Candidates,
    written: Grid,
}

impl Worksheet {
    fn new(puzzle: &Puzzle) -> Self {
        let mut sheet = Self { board: puzzle.candidates(), written: Grid::empty(puzzle.shape()) };
        for cell in puzzle.shape().cells() {
            if let Some(given) = puzzle.givens().get(cell) {
                sheet.write_in(cell, Symbols::only(given));
            }
        }
        sheet
    }

    fn take_step(&mut self) -> Option<Step> {
        let mut techniques = Technique::SINGLES.into_iter().chain(Technique::ELIMINATING);
        let (technique, finding) =
            techniques.find_map(|technique| Some((technique, self.first_finding(technique)?)))?;
        if Technique::SINGLES.contains(&technique) {
            self.write_in(finding.cells[0], finding.symbols);
        }
        for &(cell, symbols) in &finding.removals {
            self.board[cell] -= symbols;
        }
        Some(Step::new(technique, &finding, self.board.shape()))
    }

    fn first_finding(&self, technique: Technique) -> Option<Finding> {
        let mut first = None;
        let _ = technique.find(&self.board, &mut |finding| {
            if self.written.get(finding.cells[0]).is_some() {
                return ControlFlow::Continue(());
            }
            first = Some(finding);
            ControlFlow::Break(())
        });
        first
    }

    fn write_in(&mut self, cell: Cell, symbol: Symbols) {
        let units = self.board.shape().units();
        for unit in units.of(cell) {
            units.cells(unit).iter().for_each(|&peer| self.board[peer] -= symbol);
        }
        self.board[cell] = symbol;
        self.written.set(cell, symbol.single());
    }
}
