//! A run of a stream's items, with what has been found out about them.

use std::time::Duration;

use crate::grid::{Puzzle, Shape};
use crate::search::Outcome;

/// An item of a stream.
pub(crate) trait HasPuzzle: Send {
    /// `None` for one that only holds a place, such as a puzzle that could not be read.
    fn puzzle(&self) -> Option<&Puzzle>;

    /// The room that it takes, in cells.
    #[inline]
    fn weight(&self) -> usize {
        let of = |it: &Puzzle| it.shape().cell_count() + size_of_val(it.pencil_marks());
        self.puzzle().map_or(0, of).max(Shape::CLASSIC.cell_count())
    }
}

pub(crate) struct Batch<T> {
    pub items: Vec<T>,
    /// For the items that have a puzzle. Any that are missing at the end are undecided.
    pub outcomes: Vec<Outcome>,
    /// The time that the search took, if it was of this batch's one puzzle and no other.
    pub lone_time: Option<Duration>,
}

impl<T: HasPuzzle> Batch<T> {
    pub(super) fn new(items: Vec<T>) -> Self {
        Self { items, outcomes: Vec::new(), lone_time: None }
    }

    /// The puzzles that are undecided.
    pub(super) fn open_puzzles(&self) -> Vec<&Puzzle> {
        let mut puzzles = Vec::with_capacity(self.items.len() - self.outcomes.len());
        let mut all = self.items.iter().filter_map(T::puzzle);
        let searched = self.outcomes.iter().zip(&mut all);
        puzzles.extend(searched.filter(|(it, _)| !it.is_decided()).map(|(_, puzzle)| puzzle));
        puzzles.extend(all);
        puzzles
    }

    /// Takes in the outcomes of all the open puzzles.
    pub(super) fn decide_all(&mut self, outcomes: Vec<Outcome>) {
        match self.outcomes.is_empty() {
            true => self.outcomes = outcomes,
            false => self.decide(&mut outcomes.into_iter()),
        }
    }

    /// Takes outcomes for the open puzzles, for as long as there are any of both.
    pub(super) fn decide(&mut self, outcomes: &mut impl Iterator<Item = Outcome>) {
        let missing = self.items.iter().filter_map(T::puzzle).count() - self.outcomes.len();
        let open = self.outcomes.iter_mut().filter(|outcome| !outcome.is_decided());
        open.zip(&mut *outcomes).for_each(|(open, outcome)| *open = outcome);
        self.outcomes.extend(outcomes.take(missing));
    }

    /// Cuts the batch before its first open puzzle, and returns the rest.
    pub(super) fn split_off_open(&mut self) -> Option<Self> {
        let decided = self.outcomes.iter().take_while(|outcome| outcome.is_decided()).count();
        if decided == self.items.len() {
            return None;
        }
        let with_puzzles = self.items.iter().enumerate().filter(|(_, it)| it.puzzle().is_some());
        let cut = with_puzzles.map(|(index, _)| index).nth(decided)?;
        let (items, outcomes) = (self.items.split_off(cut), self.outcomes.split_off(decided));
        Some(Self { items, outcomes, lone_time: None })
    }
}
