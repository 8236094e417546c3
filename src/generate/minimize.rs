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
    let mut thinnings: Vec<_> = unique.map(|(puzzle, _)| start(puzzle)).collect();
    thin(solver, &mut thinnings)?;

    let mut thinned = thinnings.into_iter();
    let results = answers.into_iter().map(|answer| {
        let solution = answer.solution.filter(|_| answer.status == Status::Unique);
        let generated =
            solution.and_then(|solution| Some(Generated::new(thinned.next()?, solution)));
        generated.ok_or(answer.status)
    });
    Ok(results.collect())
}

/// The order is shuffled, as reading order would leave all the givens at one end, but by a fixed
/// seed, so that a puzzle always gives the same result.
fn start(puzzle: &Puzzle) -> Thinning {
    let mut givens = Symmetry::None.orbits(puzzle.shape());
    givens.retain(|orbit| puzzle.givens().get(orbit[0]).is_some());
    givens.shuffle(&mut random_stream(0, 0));
    Thinning::new(puzzle.clone(), givens, None)
}
