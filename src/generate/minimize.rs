//! Minimizes puzzles that already exist.

use rand::seq::SliceRandom;

use super::symmetry::Symmetry;
use super::thinning::{Thinning, thin};
use super::{Generated, random_stream};
use crate::grid::{Puzzle, Status};
use crate::solver::{Error, Question, Solver};

/// Removes givens from each puzzle until every one left is needed for its single solution.
///
/// A puzzle that is not unique gives its status instead.
pub fn minimize<'a>(
    solver: &mut Solver,
    puzzles: impl IntoIterator<Item = &'a Puzzle>,
) -> Result<Vec<Result<Generated, Status>>, Error> {
    let puzzles: Vec<_> = puzzles.into_iter().collect();
    let answers = solver.solve_all(puzzles.iter().copied(), Question::Uniqueness)?;
    let unique = puzzles.iter().zip(&answers).filter(|(_, answer)| answer.status == Status::Unique);
    let mut thinned = thin_unique(solver, unique.map(|(&puzzle, _)| puzzle))?.into_iter();
    let results = answers.into_iter().map(|answer| {
        let solution = answer.solution.filter(|_| answer.status == Status::Unique);
        let generated = solution.and_then(|solution| {
            thinned.next().map(|(puzzle, is_minimal)| Generated { puzzle, solution, is_minimal })
        });
        generated.ok_or(answer.status)
    });
    Ok(results.collect())
}

/// Each puzzle, which must be unique, without its spare givens; and whether it is proved minimal.
pub(crate) fn thin_unique<'a>(
    solver: &Solver,
    puzzles: impl Iterator<Item = &'a Puzzle>,
) -> Result<Vec<(Puzzle, bool)>, Error> {
    let puzzles: Vec<_> = puzzles.collect();
    let side = puzzles.iter().map(|puzzle| puzzle.shape().side()).max().unwrap_or(0);
    solver.in_runs(&puzzles, side, |solver, run| {
        let mut thinnings: Vec<_> = run.iter().copied().map(start).collect();
        thin(solver, &mut thinnings)?;
        Ok(thinnings.into_iter().map(|thinning| (thinning.puzzle, thinning.is_minimal)).collect())
    })
}

/// The order is shuffled, as reading order would leave all the givens at one end, but by a fixed
/// seed, so that a puzzle always gives the same result.
fn start(puzzle: &Puzzle) -> Thinning {
    let mut givens = Symmetry::None.orbits(puzzle.shape());
    givens.retain(|orbit| puzzle.givens().get(orbit[0]).is_some());
    givens.shuffle(&mut random_stream(0, 0));
    Thinning::new(puzzle.clone(), givens, None)
}
