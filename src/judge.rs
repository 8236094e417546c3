//! Rates puzzles and explains them in full. The solver first finds out which are unique, as some
//! techniques rest on that, and then lends its threads and its timeout.

use std::ops::ControlFlow;

use crate::grid::{Puzzle, Shape, Status};
use crate::logic::{Allowance, Explanation, Grade, Hardness, Rating, grade};
use crate::search::clock::Instant;
use crate::solver::{Error, HasPuzzle, Question, Solver};

/// Why a puzzle has no [`Rating`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unrated {
    /// It has this shape, and the scale is for 9x9 grids.
    #[error("the SE scale is for 9x9 puzzles, and this one is {side}x{side}", side = .0.side())]
    OtherShape(Shape),
    /// It has this status, and only a unique puzzle has a rating.
    #[error("its status is {0}, not unique")]
    NotUnique(Status),
}

/// Rates each puzzle on Sudoku Explainer's scale, on all the solver's threads. At the solver's
/// timeout a rating is a [lower bound](Rating::is_lower_bound).
///
/// ```
/// use warpdoku::{Puzzle, Solver, rate};
///
/// let puzzle: Puzzle =
///     "......24...83.....4.7....9..4..5.....5...973..7....1..1.9.23..6.....1.....6.....9".parse()?;
/// let rating = rate(&mut Solver::default(), [&puzzle])?.remove(0)?;
/// assert_eq!(rating.to_string(), "6.6/1.2/1.2");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn rate<'a>(
    solver: &mut Solver,
    puzzles: impl IntoIterator<Item = &'a Puzzle>,
) -> Result<Vec<Result<Rating, Unrated>>, Error> {
    let puzzles: Vec<_> = puzzles.into_iter().collect();
    let mut ratings =
        judge_all(solver, puzzles.iter().copied().filter(|it| is_ratable(it)), rating)?.into_iter();
    let rating_of = |puzzle: &Puzzle| {
        let rated = is_ratable(puzzle).then(|| ratings.next()).flatten();
        rated.unwrap_or(Err(Unrated::OtherShape(puzzle.shape())))
    };
    Ok(puzzles.into_iter().map(rating_of).collect())
}

/// The [`grade`] of each puzzle, found on all the solver's threads. A puzzle that is not unique
/// gives its status instead.
pub fn grade_all<'a>(
    solver: &mut Solver,
    puzzles: impl IntoIterator<Item = &'a Puzzle>,
) -> Result<Vec<Result<Grade, Status>>, Error> {
    judge_all(solver, puzzles, |_, puzzle, status| match status {
        Status::Unique => Ok(grade(puzzle)),
        _ => Err(status),
    })
}

/// Explains each puzzle with every [`Technique`](crate::Technique), in the order that ratings go
/// by, on all the solver's threads and within its timeout.
///
/// Techniques that assume a single solution are used only on a puzzle that has one, and nested
/// chains are not tried on a puzzle that has several.
pub fn explain_fully<'a>(
    solver: &mut Solver,
    puzzles: impl IntoIterator<Item = &'a Puzzle>,
) -> Result<Vec<Explanation>, Error> {
    judge_all(solver, puzzles, explanation)
}

pub(crate) fn is_ratable(puzzle: &Puzzle) -> bool {
    puzzle.shape() == Shape::CLASSIC
}

/// Of a 9x9 whose status is known.
pub(crate) fn rating(solver: &Solver, puzzle: &Puzzle, status: Status) -> Result<Rating, Unrated> {
    match status {
        Status::Unique => Ok(rating_up_to(Hardness::UNCRACKED, solver, puzzle)),
        _ => Err(Unrated::NotUnique(status)),
    }
}

/// Of a unique 9x9. Once ER is past the ceiling it stops, with a lower bound.
pub(crate) fn rating_up_to(ceiling: Hardness, solver: &Solver, puzzle: &Puzzle) -> Rating {
    with_allowance(solver, |allowance| Rating::of_unique(puzzle, ceiling, allowance))
}

pub(crate) fn explanation(solver: &Solver, puzzle: &Puzzle, status: Status) -> Explanation {
    with_allowance(solver, |allowance| Explanation::in_full(puzzle, status, allowance))
}

/// The work ends early if the solver is cancelled, which the caller has to check for.
fn with_allowance<T>(solver: &Solver, work: impl FnOnce(Allowance) -> T) -> T {
    let settings = solver.settings();
    let deadline = settings.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
    let cancel = deadline.map_or_else(|| settings.cancel.clone(), |it| settings.cancel.or_at(it));
    let is_spent = || cancel.is_cancelled();
    let for_each = |count, task: &(dyn Fn(usize) + Sync)| {
        solver.cpu().map((0..count).collect(), task);
    };
    work(Allowance { is_spent: &is_spent, threads: Some(&for_each) })
}

impl HasPuzzle for (&Puzzle, Status) {
    fn puzzle(&self) -> Option<&Puzzle> {
        Some(self.0)
    }
}

fn judge_all<'a, T: Send>(
    solver: &mut Solver,
    puzzles: impl IntoIterator<Item = &'a Puzzle>,
    judge: fn(&Solver, &Puzzle, Status) -> T,
) -> Result<Vec<T>, Error> {
    let puzzles: Vec<_> = puzzles.into_iter().collect();
    let answers = solver.solve_all(puzzles.iter().copied(), Question::Uniqueness)?;
    let (solver, mut judged) = (&*solver, Vec::with_capacity(puzzles.len()));
    solver.share_out(
        puzzles.into_iter().zip(answers.iter().map(|answer| answer.status)),
        |run| run.iter().map(|&(puzzle, status)| judge(solver, puzzle, status)).collect(),
        |mut run: Vec<T>| {
            judged.append(&mut run);
            ControlFlow::Continue(())
        },
    )?;
    Ok(judged)
}
