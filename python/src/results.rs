//! Works through a batch, and leaves its results as the numbers of arrays.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use warpdoku::{Error, Grid, Puzzle, Question, Shape, Solver, Status, Unrated};

use crate::batch::Batch;
use crate::words::{GRADES, code_among, status_code};

/// Why each invalid puzzle of a batch is so, by its place.
pub type Reasons = BTreeMap<usize, String>;

/// A grid whose givens clash, to hold the place of one that cannot be read.
fn stand_in(shape: Shape) -> Puzzle {
    Grid::new(shape, &vec![1; shape.cell_count()]).expect("every grid may hold a 1").into()
}

/// Fails with a message if the puzzles differ in size.
pub fn solve_into(
    solver: &mut Solver,
    batch: &Batch,
    question: Question,
    statuses: &mut [u8],
    solutions: &mut [u8],
) -> Result<Result<Reasons, String>, Error> {
    let (mut unread, side) = (Reasons::new(), batch.shape.side());
    let puzzles = (0..batch.length).map(|index| {
        batch.get(index).unwrap_or_else(|reason| {
            unread.insert(index, reason);
            stand_in(batch.shape)
        })
    });
    let (mut reasons, mut index, mut other_side) = (Reasons::new(), 0, None);
    solver.solve_each(puzzles, question, |puzzle, answer| {
        if puzzle.shape().side() != side {
            other_side = Some(puzzle.shape().side());
            return ControlFlow::Break(());
        } else if let Some(solution) = &answer.solution {
            solutions[index * side * side..][..side * side].copy_from_slice(solution.numbers());
        } else if let Some(clash) = answer.clash {
            reasons.insert(index, clash.to_string());
        }
        statuses[index] = status_code(answer.status);
        index += 1;
        ControlFlow::Continue(())
    })?;
    reasons.append(&mut unread);
    Ok(other_side.map_or(Ok(reasons), |other| {
        Err(format!(
            "puzzle {index} is {other}x{other} and those before it are {side}x{side}, \
             but one array holds one size"
        ))
    }))
}

/// A puzzle's status, its grade, and ER, EP and ED in tenths.
type RatingRow = [u8; RATING_COLUMNS];
pub const RATING_COLUMNS: usize = 5;
/// In place of tenths; `_arrays.py` has the same.
const UNRATED: u8 = u8::MAX;

pub fn rate(
    solver: &mut Solver,
    batch: &Batch,
    on_the_scale: bool,
) -> Result<(Vec<RatingRow>, Reasons), Error> {
    /// Reading heeds no cancel, so it is done in short spells.
    const CELLS_AT_ONCE: usize = 1 << 20;
    let (mut rows, mut reasons) = (Vec::with_capacity(batch.length), Reasons::new());
    let ratable = |puzzle: Puzzle| match (puzzle.shape(), puzzle.givens().clash()) {
        (shape, _) if on_the_scale && shape != Shape::CLASSIC => {
            Err(Unrated::OtherShape(shape).to_string())
        }
        (_, clash) => clash.map_or(Ok(puzzle), |clash| Err(clash.to_string())),
    };
    while rows.len() < batch.length {
        let places = (rows.len()..batch.length).take(CELLS_AT_ONCE / batch.shape.cell_count());
        let puzzles = places.map(|index| {
            batch.get(index).and_then(ratable).unwrap_or_else(|reason| {
                reasons.insert(index, reason);
                stand_in(Shape::CLASSIC)
            })
        });
        rows.extend(rating_rows(solver, &Vec::from_iter(puzzles), on_the_scale)?);
    }
    Ok((rows, reasons))
}

fn rating_rows(
    solver: &mut Solver,
    puzzles: &[Puzzle],
    on_the_scale: bool,
) -> Result<Vec<RatingRow>, Error> {
    let row = |graded: Result<_, _>| {
        let status = graded.err().unwrap_or(Status::Unique);
        let grade = code_among(&GRADES.map(Some), &graded.ok());
        [status_code(status), grade, UNRATED, UNRATED, UNRATED]
    };
    let mut rows: Vec<_> = warpdoku::grade_all(solver, puzzles)?.into_iter().map(row).collect();
    let ratings = if on_the_scale { warpdoku::rate(solver, puzzles)? } else { Vec::new() };
    for (row, rated) in rows.iter_mut().zip(ratings) {
        if let Ok(rating) = rated {
            row[2..].copy_from_slice(&[rating.er, rating.ep, rating.ed].map(|it| it.tenths()));
        }
        row[0] = status_code(match rated {
            Ok(rating) if rating.is_lower_bound() => Status::Timeout,
            Ok(_) => Status::Unique,
            Err(Unrated::NotUnique(status)) => status,
            Err(_) => Status::Invalid,
        });
    }
    Ok(rows)
}
