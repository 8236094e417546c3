//! Tells a puzzle from the solution or the mask that comes with it, by their cells.

use super::options::Content;
use super::record::{Cause, Record};
use crate::format::alphabet::Alphabet;

/// Its cells as they were written, so that grids compare even if only one shows that 0 is a symbol.
fn written(record: &Record) -> impl Iterator<Item = Option<u8>> + Clone {
    let first = u8::from(record.alphabet == Alphabet::Hex);
    record.numbers().iter().map(move |&number| (number != 0).then(|| number - first))
}

/// Whether it has no blanks, but for those that are the zeros of a solution in `0-8`.
pub(super) fn is_full(record: &Record) -> bool {
    let (side, numbers) = (record.shape().side(), record.numbers());
    let blanks = numbers.iter().filter(|&&number| number == 0).count();
    record.puzzle.is_ok() && (blanks == 0 || blanks == side && !numbers.contains(&(side as u8)))
}

/// Whether `puzzle` has givens and `fuller` has every one of them.
pub(super) fn fills_in(fuller: &Record, puzzle: &Record) -> bool {
    let agrees =
        |(cell, given): (Option<u8>, Option<u8>)| given.is_none_or(|n| cell.unwrap_or(0) == n);
    fuller.numbers().len() == puzzle.numbers().len()
        && written(fuller).zip(written(puzzle)).all(agrees)
        && written(puzzle).any(|given| given.is_some())
}

/// Whether it is all ones and blanks, with more ones than a puzzle can have.
fn is_mask(record: &Record) -> bool {
    let ones = record.numbers().iter().filter(|&&number| number == 1).count();
    ones > record.shape().side() && record.numbers().iter().all(|&number| number <= 1)
}

/// The puzzles among the grids of one line, or else its solution.
pub(super) fn choose(mut grids: Vec<Record>, content: Content) -> Vec<Record> {
    if content == Content::Solutions {
        let solution = grids.iter().position(is_full).unwrap_or(usize::from(grids.len() > 1));
        return vec![grids.swap_remove(solution)];
    }
    if grids.iter().any(|grid| !is_full(grid) && !is_mask(grid)) {
        grids.retain(|grid| !is_full(grid) && !is_mask(grid));
    } else if grids.iter().any(is_full) && grids.iter().any(is_mask) {
        return vec![Record::defective(grids[0].line, Cause::Masked)];
    }
    grids.dedup_by(|next, puzzle| fills_in(next, puzzle) || fills_in(puzzle, next));
    grids
}

/// Puts `other` in the place of the grid that has the puzzle's name, if that is its solution.
pub(super) fn prefer(named: &mut Record, other: Record, is_called_givens: bool) {
    let is_solved = is_full(named) && !is_full(&other);
    if (is_solved || is_called_givens) && fills_in(named, &other) {
        *named = other;
    } else if is_solved && (is_called_givens || is_mask(&other)) {
        *named = Record::defective(other.line, Cause::Masked);
    }
}

/// Drops from a list of grids each solution that stands next to its puzzle, or each such puzzle
/// if solutions are wanted. A grid of the wanted kind is never held back.
#[derive(Default)]
pub(super) struct Pairing {
    /// The last grid if it has no partner yet, and whether it has been handed on.
    last: Option<(Record, bool)>,
}

impl Pairing {
    /// Takes the grids of one element. Several, or those of an object, are no part of a pair.
    pub fn extend(
        &mut self,
        mut grids: Vec<Record>,
        is_object: bool,
        content: Content,
        out: &mut Vec<Record>,
    ) {
        if grids.len() > 1 || is_object && !grids.is_empty() {
            self.finish(out);
            out.append(&mut grids);
        }
        let Some(grid) = grids.pop() else { return };
        let is_wanted = is_full(&grid) == (content == Content::Solutions) || grid.puzzle.is_err();
        let solves = |full, puzzle| is_full(full) && !is_full(puzzle) && fills_in(full, puzzle);
        let is_partner = self.last.as_ref().is_some_and(|(last, _)| {
            solves(last, &grid)
                || solves(&grid, last)
                || last.puzzle.is_err() && !is_wanted && content == Content::Puzzles
        });
        if is_partner {
            self.last = None;
            return out.extend(is_wanted.then_some(grid));
        }
        self.finish(out);
        out.extend(is_wanted.then(|| grid.clone()));
        self.last = Some((grid, is_wanted));
    }

    pub fn finish(&mut self, out: &mut Vec<Record>) {
        out.extend(self.last.take().filter(|(_, is_handed_on)| !is_handed_on).map(|last| last.0));
    }
}
