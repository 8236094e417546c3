//! A record of the input, and where it came from.

use std::fmt::Display;

use crate::format::{Label, Record};
use crate::grid::Puzzle;
use crate::judge::{Unrated, is_ratable};
use crate::search::Outcome;
use crate::solver::{Batch, HasPuzzle};

pub(in crate::cli) struct Entry {
    /// Its place in the whole input, from 1, whatever the shard.
    pub index: u64,
    pub source: &'static str,
    pub record: Record,
    /// It was read, but its shape has no SE rating, and so it counts as having no puzzle.
    is_unratable: bool,
}

/// Records are large and many, so the reader builds them in place and they are numbered afterwards.
impl From<Record> for Entry {
    #[inline(always)]
    fn from(record: Record) -> Self {
        Self { index: 0, source: "", record, is_unratable: false }
    }
}

impl HasPuzzle for Entry {
    #[inline]
    fn puzzle(&self) -> Option<&Puzzle> {
        self.record.puzzle.as_ref().ok().filter(|_| !self.is_unratable)
    }
}

/// A puzzle with its outcome, or a message that says where and why it is invalid.
pub(in crate::cli) type Searched<'a> = Result<(&'a Puzzle, &'a Outcome), String>;

impl HasPuzzle for (&Entry, Searched<'_>) {
    fn puzzle(&self) -> Option<&Puzzle> {
        self.0.puzzle()
    }
}

impl Entry {
    pub(super) fn refuse_if_unratable(&mut self) {
        self.is_unratable = self.puzzle().is_some_and(|puzzle| !is_ratable(puzzle));
    }

    /// The puzzle, or a message that says where and why it is invalid.
    pub fn valid_puzzle(&self) -> Result<&Puzzle, String> {
        let puzzle = self.record.puzzle.as_ref().map_err(|defect| self.locate(defect))?;
        puzzle.givens().clash().map_or(Ok(puzzle), |clash| Err(self.locate(clash)))
    }

    /// Takes the next of `outcomes` if this entry has a puzzle.
    #[inline(always)]
    pub fn searched<'a>(
        &'a self,
        outcomes: &mut impl Iterator<Item = &'a Outcome>,
    ) -> Searched<'a> {
        let puzzle = self.record.puzzle.as_ref().map_err(|defect| self.locate(defect))?;
        if self.is_unratable {
            return Err(self.locate(Unrated::OtherShape(puzzle.shape())));
        }
        let outcome = outcomes.next().expect("an outcome for each puzzle");
        match outcome.clash(puzzle) {
            None => Ok((puzzle, outcome)),
            Some(clash) => Err(self.locate(clash)),
        }
    }

    #[inline]
    pub fn label(&self) -> Label<'_> {
        Label {
            index: self.index,
            title: self.record.title.as_deref(),
            alphabet: self.record.alphabet,
        }
    }

    /// Puts the file and line in front of a message.
    #[cold]
    pub fn locate(&self, message: impl Display) -> String {
        format!("{}, line {}: {message}", self.source, self.record.line)
    }
}

impl Batch<Entry> {
    #[inline]
    pub(in crate::cli) fn searched(&self) -> impl Iterator<Item = (&Entry, Searched<'_>)> {
        let mut outcomes = self.outcomes.iter();
        self.items.iter().map(
            #[inline(always)]
            move |entry| (entry, entry.searched(&mut outcomes)),
        )
    }
}
