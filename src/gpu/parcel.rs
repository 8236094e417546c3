//! A batch of whole puzzles, packed for a GPU, and then with its results.
//!
//! Any thread can pack one and any can unpack it, so the thread that drives the device only copies.

use fearless_simd::{Level, Simd, dispatch};

use super::Fault;
use super::layout::Event;
use super::shader::Shader;
use crate::grid::{Grid, INLINE_CELLS, Puzzle};
use crate::search::{Conclusion, Goal, Outcome, bands};

/// What a puzzle's last record said. The flags are zero until it has come.
#[derive(Clone, Copy, Debug, Default)]
struct Receipt {
    flags: u32,
    solutions: u32,
    nodes: u32,
}

impl Receipt {
    #[inline(always)]
    fn outcome(self, goal: Goal, solution: impl FnOnce() -> Grid) -> Outcome {
        let (solutions, nodes) = (u64::from(self.solutions), self.nodes.into());
        let conclusion = match self.flags & Event::FINISHED {
            _ if solutions >= goal.limit => Conclusion::LimitReached,
            0 => Conclusion::Undecided,
            _ => Conclusion::Exhausted,
        };
        match solutions {
            0 => Outcome { conclusion, solutions, solution: None, nodes },
            _ => Outcome { conclusion, solutions, solution: Some(solution()), nodes },
        }
    }
}

#[derive(Debug)]
pub(crate) struct Parcel {
    /// For the sender to know it by.
    pub id: u64,
    shader: Shader,
    /// Each puzzle's givens, until its solution takes their place.
    grids: Vec<u32>,
    receipts: Vec<Receipt>,
    unanswered: usize,
}

impl Parcel {
    /// `None` unless the puzzles are plain givens of one shape.
    pub fn pack(id: u64, puzzles: &[&Puzzle]) -> Option<Self> {
        let shape = puzzles.first()?.shape();
        let shader = Shader::for_puzzles(shape, puzzles.iter().copied());
        let mut grids = vec![0; puzzles.len() * shader.packed_words()];
        dispatch!(Level::new(), simd => pack_all(simd, shader, puzzles, &mut grids))?;
        let (receipts, unanswered) = (vec![Receipt::default(); puzzles.len()], puzzles.len());
        Some(Self { id, shader, grids, receipts, unanswered })
    }

    pub fn len(&self) -> usize {
        self.receipts.len()
    }

    /// The packed givens of `count` puzzles, from the `first` on.
    pub(super) fn givens(&self, first: usize, count: usize) -> &[u32] {
        let each = self.shader.packed_words();
        &self.grids[first * each..][..count * each]
    }

    pub(super) fn is_answered(&self) -> bool {
        self.unanswered == 0
    }

    /// Takes in a record about the puzzle at `index`, and returns the nodes that it accounts for.
    #[inline]
    pub(super) fn record(&mut self, index: usize, event: Event) -> Option<u32> {
        let receipt = self.receipts.get_mut(index).filter(|receipt| receipt.flags == 0)?;
        if event.has(Event::WITH_SOLUTION) {
            let each = self.shader.packed_words();
            let grid = &mut self.grids[index * each..][..each];
            // A copy of a known size needs no call.
            match (grid.as_mut_array::<12>(), event.extra.as_array()) {
                (Some(grid), Some(solution)) => *grid = *solution,
                _ => grid.copy_from_slice(event.extra.get(..each)?),
            }
        }
        if !event.has(Event::FINISHED | Event::DROPPED) {
            return Some(0);
        }
        *receipt = Receipt { flags: event.flags, solutions: event.solutions, nodes: event.nodes };
        self.unanswered -= 1;
        Some(event.nodes)
    }

    /// The outcomes, with every solution checked. Puzzles that the kernel gave up are undecided.
    pub fn unpack(&self, puzzles: &[&Puzzle], goal: Goal) -> Result<Vec<Outcome>, Fault> {
        dispatch!(Level::new(), simd => self.unpack_all(simd, puzzles, goal))
    }

    #[inline(always)]
    fn unpack_all<S: Simd>(
        &self,
        simd: S,
        puzzles: &[&Puzzle],
        goal: Goal,
    ) -> Result<Vec<Outcome>, Fault> {
        // A few at a time and one step after another, so that no load has to wait for a store.
        const AT_ONCE: usize = 32;
        let (each, mut numbers) = (self.shader.packed_words(), [[0; INLINE_CELLS]; AT_ONCE]);
        let mut outcomes = Vec::with_capacity(puzzles.len());
        let grids = self.grids.chunks(AT_ONCE * each);
        for ((puzzles, receipts), grids) in
            puzzles.chunks(AT_ONCE).zip(self.receipts.chunks(AT_ONCE)).zip(grids)
        {
            let first = outcomes.len();
            if self.shader == Shader::Classic {
                for (packed, numbers) in bytemuck::cast_slice(grids).iter().zip(&mut numbers) {
                    bands::unpack(simd, packed, numbers);
                }
                let grids = receipts.iter().zip(&numbers);
                outcomes.extend(grids.map(|(it, grid)| it.outcome(goal, || Grid::classic(grid))));
            } else {
                let grids = receipts.iter().zip(grids.chunks(each));
                outcomes
                    .extend(grids.map(|(it, grid)| it.outcome(goal, || self.shader.unpack(grid))));
            }
            for (puzzle, outcome) in puzzles.iter().zip(&outcomes[first..]) {
                if let Some(claim) = &outcome.solution {
                    check(puzzle, claim)?;
                }
            }
        }
        Ok(outcomes)
    }
}

#[inline(always)]
fn pack_all<S: Simd>(
    simd: S,
    shader: Shader,
    puzzles: &[&Puzzle],
    grids: &mut [u32],
) -> Option<()> {
    for (puzzle, words) in puzzles.iter().zip(grids.chunks_exact_mut(shader.packed_words())) {
        if puzzle.shape() != shader.shape() || !puzzle.pencil_marks().is_empty() {
            return None;
        }
        shader.pack(simd, puzzle.givens(), words);
    }
    Some(())
}

/// Every solution from a GPU passes through here.
#[inline(always)]
pub(super) fn check(puzzle: &Puzzle, claim: &Grid) -> Result<(), Fault> {
    if puzzle.is_solved_by(claim) { Ok(()) } else { Err(objection(puzzle, claim)) }
}

#[cold]
fn objection(puzzle: &Puzzle, claim: &Grid) -> Fault {
    let flaw = match Grid::new(claim.shape(), claim.numbers()) {
        Ok(grid) => puzzle.check(&grid).err().map(|flaw| flaw.to_string()),
        Err(error) => Some(error.to_string()),
    };
    Fault::WrongResult(format!("in a solution, {}", flaw.unwrap_or_default()))
}
