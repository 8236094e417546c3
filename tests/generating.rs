//! Generated and minimized puzzles are what they claim to be, by the reference backtracker.

mod common;

use std::collections::HashSet;

use common::*;
use warpdoku::{
    Backend, Error, Generated, Generator, Grade, Grid, Puzzle, Question, Settings, Shape, Solver,
    Status, Symmetry, grade, minimize,
};

fn status(puzzle: &Puzzle) -> Status {
    solver(Backend::Reference).solve(puzzle, Question::Uniqueness).unwrap().status
}

fn assert_unique_and_minimal(made: &Generated) {
    assert_eq!(
        (status(&made.puzzle), made.puzzle.check(&made.solution), made.is_minimal),
        (Status::Unique, Ok(()), true)
    );
    let givens = made.puzzle.givens();
    for cell in (0..givens.numbers().len()).filter(|&cell| givens.numbers()[cell] != 0) {
        let mut numbers = givens.numbers().to_vec();
        numbers[cell] = 0;
        assert_eq!(status(&Grid::new(givens.shape(), &numbers).unwrap().into()), Status::Multiple);
    }
}

#[test]
fn puzzles_are_distinct_unique_and_minimal() {
    for (shape, count) in [("3x3", 40), ("2x3", 40), ("4x2", 10), ("2x5", 2)] {
        let made = minimal(shape, count);
        made.iter().for_each(assert_unique_and_minimal);
        assert_eq!(made.iter().map(|made| &made.puzzle).collect::<HashSet<_>>().len(), count);
    }
}

#[test]
fn a_seed_gives_the_same_puzzles_on_every_back_end_and_in_any_batches() {
    for (shape, count) in [("3x3", 12), ("2x3", 200), ("3x6", 1)] {
        let expected = minimal(shape, count);
        let threads = [1, 3].map(|threads| {
            Solver::new(Settings::default().threads(threads.try_into().unwrap())).unwrap()
        });
        for mut solver in BACKENDS
            .iter()
            .chain([&Backend::Reference])
            .map(|&backend| solver(backend))
            .chain(threads)
        {
            let mut generator = Generator::new(shape.parse().unwrap(), 1);
            let made = [1, count - 1]
                .map(|count| generator.generate(&mut solver, count).unwrap())
                .concat();
            assert_eq!(made, expected, "{shape} with {solver:?}");
        }
    }
}

#[test]
fn a_large_puzzle_is_unique_and_does_not_claim_to_be_minimal() {
    let made = &minimal("4x5", 1)[0];
    let answer = solver(Backend::Cpu).solve(&made.puzzle, Question::Uniqueness).unwrap();
    assert_eq!(
        (answer.status, answer.solution.as_ref(), made.is_minimal),
        (Status::Unique, Some(&made.solution), false)
    );
    assert!(made.puzzle.givens().filled_count() < 200);
}

#[test]
fn givens_have_the_symmetry_asked_for() {
    type Image = fn(usize, usize) -> (usize, usize);
    let images: [(Symmetry, Image); 4] = [
        (Symmetry::HalfTurn, |row, column| (8 - row, 8 - column)),
        (Symmetry::QuarterTurn, |row, column| (8 - column, row)),
        (Symmetry::Mirror, |row, column| (row, 8 - column)),
        (Symmetry::Diagonal, |row, column| (column, row)),
    ];
    for (symmetry, image) in images {
        for made in Generator::new(Shape::CLASSIC, 3)
            .symmetry(symmetry)
            .generate(&mut Solver::default(), 5)
            .unwrap()
        {
            let is_given = |(row, column): (usize, usize)| {
                made.puzzle.givens().numbers()[9 * row + column] != 0
            };
            assert!(
                (0..81)
                    .all(|cell| is_given((cell / 9, cell % 9))
                        == is_given(image(cell / 9, cell % 9)))
            );
            assert_eq!(status(&made.puzzle), Status::Unique);
        }
    }
}

#[test]
fn puzzles_have_the_grade_asked_for() {
    let grades = [Grade::Easy, Grade::Medium, Grade::Hard, Grade::Expert, Grade::Extreme];
    for (shape, wanted) in grades
        .map(|wanted| ("3x3", wanted))
        .into_iter()
        .chain([("4x4", Grade::Easy), ("3x4", Grade::Hard)])
    {
        let made = Generator::new(shape.parse().unwrap(), 4)
            .grade(wanted)
            .generate(&mut Solver::default(), 3)
            .unwrap();
        assert!(made.iter().all(|made| grade(&made.puzzle) == wanted));
    }
}

#[test]
fn a_grade_that_cannot_be_had_is_an_error() {
    let result = Generator::new("2x2".parse().unwrap(), 1)
        .grade(Grade::Extreme)
        .generate(&mut Solver::default(), 1);
    assert!(matches!(result, Err(Error::OutOfReach { .. })));
}

#[test]
fn a_mask_blanks_its_share_of_the_cells() {
    for (rate, givens) in [(0.0, 256), (0.25, 192), (1.0, 0)] {
        let made = Generator::new("4x4".parse().unwrap(), 1)
            .mask_rate(rate)
            .generate(&mut Solver::default(), 1)
            .unwrap();
        assert_eq!(
            (made[0].puzzle.givens().filled_count(), made[0].puzzle.check(&made[0].solution)),
            (givens, Ok(()))
        );
    }
}

#[test]
fn minimizing_keeps_the_solution_and_reports_puzzles_that_are_not_unique() {
    let full = minimal("3x3", 1).remove(0).solution;
    let puzzles = [MANY.parse().unwrap(), full.clone().into(), NORVIG.parse().unwrap()];
    let results = minimize(&mut Solver::default(), &puzzles).unwrap();
    let [Err(Status::Multiple), Ok(minimized), Err(Status::Unsolvable)] = &results[..] else {
        panic!("{results:?}")
    };
    assert_eq!(minimized.solution, full);
    assert_unique_and_minimal(minimized);
}
