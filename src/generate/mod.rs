//! Makes puzzles: a random full grid, thinned through the batch solver.
//!
//! Attempt number k draws only on stream k of the seed, and puzzles come out in the order of their
//! attempts. So a seed gives the same puzzles however many are made at once, and wherever.

mod full_grid;
mod minimize;
mod symmetry;
mod thinning;

use std::collections::VecDeque;

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use crate::grid::{Grid, Puzzle, Shape};
use crate::logic::{Grade, grade};
use crate::solver::{Error, Solver};
pub use minimize::minimize;
pub(crate) use minimize::thin_unique;
use symmetry::Orbit;
pub use symmetry::Symmetry;
use thinning::{Thinning, thin};

/// Up to this side minimal puzzles of every grade that exists are common enough to wait for. Above
/// it nearly all are extreme, so thinning has to stop at the grade that is wanted.
const LARGEST_SIDE_TO_SIFT: usize = 9;
/// Attempts in a row that may miss the grade: up to that side, and above it.
const MOST_MISSES_SIFTING: u64 = 20_000;
const MOST_MISSES_THINNING: u64 = 100;

/// A new or minimized puzzle.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Generated {
    /// The puzzle.
    pub puzzle: Puzzle,
    /// Its solution; or for a masked grid, one of them.
    pub solution: Grid,
    /// Every given is proved to be needed; under a symmetry, every group of matching givens.
    /// This is never claimed of grids above 16x16, where each removal gets a bounded search.
    pub is_minimal: bool,
}

impl Generated {
    fn new(thinning: Thinning, solution: Grid) -> Self {
        Self { puzzle: thinning.puzzle, solution, is_minimal: thinning.is_minimal }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Unique,
    Graded(Grade),
    Masked(f64),
}

/// An endless, repeatable sequence of puzzles, each with exactly one solution unless masked.
/// Changing a setting starts the sequence again.
///
/// ```
/// use warpdoku::{Generator, Grade, Shape, Solver, Symmetry, grade};
///
/// let mut generator =
///     Generator::new(Shape::CLASSIC, 7).symmetry(Symmetry::HalfTurn).grade(Grade::Hard);
/// let puzzles = generator.generate(&mut Solver::default(), 2)?;
/// assert_eq!(grade(&puzzles[1].puzzle), Grade::Hard);
/// # Ok::<(), warpdoku::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Generator {
    shape: Shape,
    seed: u64,
    symmetry: Symmetry,
    kind: Kind,
    attempts: u64,
    /// Attempts that have been made but not yet asked for; `None` for one that missed the grade.
    made: VecDeque<Option<Generated>>,
}

impl Generator {
    /// Minimal puzzles of this shape, with no symmetry and of any grade.
    pub fn new(shape: Shape, seed: u64) -> Self {
        Self {
            shape,
            seed,
            symmetry: Symmetry::None,
            kind: Kind::Unique,
            attempts: 0,
            made: VecDeque::new(),
        }
    }

    /// Places the givens symmetrically.
    pub fn symmetry(self, symmetry: Symmetry) -> Self {
        Self { symmetry, ..self }.restarted()
    }

    /// Makes only puzzles of this grade. It replaces any mask rate.
    pub fn grade(self, grade: Grade) -> Self {
        Self { kind: Kind::Graded(grade), ..self }.restarted()
    }

    /// Blanks this share of each full grid, clamped to between 0 and 1, with no promise of
    /// uniqueness. It replaces any grade.
    pub fn mask_rate(self, share: f64) -> Self {
        Self { kind: Kind::Masked(share), ..self }.restarted()
    }

    fn restarted(self) -> Self {
        Self { attempts: 0, made: VecDeque::new(), ..self }
    }

    /// The next `count` puzzles. Asking for many at once is faster.
    pub fn generate(&mut self, solver: &mut Solver, count: usize) -> Result<Vec<Generated>, Error> {
        let sifts = self.shape.side() <= LARGEST_SIDE_TO_SIFT;
        let most_misses = if sifts { MOST_MISSES_SIFTING } else { MOST_MISSES_THINNING };
        let (mut puzzles, mut misses) = (Vec::new(), 0);
        while puzzles.len() < count {
            match (self.made.pop_front(), self.kind) {
                (Some(Some(puzzle)), _) => {
                    puzzles.push(puzzle);
                    misses = 0;
                }
                (Some(None), Kind::Graded(grade)) if misses == most_misses => {
                    return Err(Error::OutOfReach { shape: self.shape, grade, attempts: misses });
                }
                (Some(None), _) => misses += 1,
                (None, _) => {
                    let wanted = count - puzzles.len() + if sifts { misses as usize } else { 0 };
                    let most = *solver.batch_sizes(self.shape).end();
                    self.attempt(solver, wanted.min(most) as u64)?;
                }
            }
        }
        Ok(puzzles)
    }

    fn attempt(&mut self, solver: &mut Solver, count: u64) -> Result<(), Error> {
        let (orbits, cancel) = (self.symmetry.orbits(self.shape), &solver.settings().cancel);
        let starts =
            solver.cpu().map((self.attempts..self.attempts + count).collect(), |attempt| {
                (!cancel.is_cancelled()).then(|| self.start(attempt, orbits.clone()))
            });
        let (mut thinnings, solutions): (Vec<_>, Vec<_>) =
            starts.into_iter().collect::<Option<_>>().ok_or(Error::Cancelled)?;
        thin(solver, &mut thinnings)?;
        let made = thinnings
            .into_iter()
            .zip(solutions)
            .map(|(thinning, solution)| Generated::new(thinning, solution));
        let sifted = solver.cpu().map(made.collect(), |generated| match self.kind {
            Kind::Graded(wanted) if grade(&generated.puzzle) != wanted => None,
            _ => Some(generated),
        });
        self.made.extend(sifted);
        self.attempts += count;
        Ok(())
    }

    fn start(&self, attempt: u64, mut orbits: Vec<Orbit>) -> (Thinning, Grid) {
        let mut rng = random_stream(self.seed, attempt);
        let solution = full_grid::random(self.shape, &mut rng);
        orbits.shuffle(&mut rng);
        let puzzle = Puzzle::from(solution.clone());
        let thinning = match self.kind {
            Kind::Masked(share) => Thinning::masked(puzzle, &orbits, share),
            Kind::Graded(grade)
                if grade < Grade::Extreme && self.shape.side() > LARGEST_SIDE_TO_SIFT =>
            {
                Thinning::new(puzzle, orbits, Some(grade))
            }
            _ => Thinning::new(puzzle, orbits, None),
        };
        (thinning, solution)
    }
}

fn random_stream(seed: u64, stream: u64) -> ChaCha8Rng {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    rng.set_stream(stream);
    rng
}
