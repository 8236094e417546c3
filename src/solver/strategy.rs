//! Which passes a group of puzzles goes through. Each pass gets those that stalled in the last.

use std::ops::RangeInclusive;

use crate::gpu::MOST_PUZZLES;
use crate::grid::Shape;
use crate::search::{Depth, Goal, Patience, Plan, Start};

/// Nodes without a solution after which stronger reasoning is likely to be quicker. The hardest
/// classic puzzles stay below the first; what outlasts it is mostly a counting argument.
const CLASSIC_PATIENCE: u64 = 4096;
const SMALL_PATIENCE: u64 = 256;
const LARGE_PATIENCE: u64 = 128;
/// Once every rule has been applied to a 9x9, its kernel gets about as long as learning might take.
const SECOND_CLASSIC_PATIENCE: u64 = 4_000_000;
/// Whoever sets a BFS level wants to see the kernel work, so it gets this many cells' worth of
/// nodes.
const CELLS_AT_A_SET_LEVEL: u64 = 16_000_000;

/// With this many puzzles a thread, they fill its lanes without being split.
pub(super) const PUZZLES_TO_FILL_A_THREAD: usize = 32;
/// With this many, a GPU fills its lanes sooner by sharing than the host could by expanding.
const PUZZLES_TO_FILL_A_GPU: usize = 512;
/// Enough boards that sharing is rare, and that the share done says how far a count has come.
const BOARDS_A_THREAD: usize = 64;

/// Enough that a batch's last puzzles, which leave lanes idle, hardly count, and few enough for the
/// cache. Several threads need more each, as they also wait for one another.
const PUZZLES_FOR_ONE_THREAD: usize = 2048;
const PUZZLES_A_THREAD: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Pass {
    Backtrack(Plan),
    Learn,
}

pub(super) struct Work {
    pub shape: Shape,
    pub puzzles: usize,
    pub goal: Goal,
    pub bfs_level: Option<u32>,
}

fn backtrack(start: Start, patience: u64) -> Pass {
    Pass::Backtrack(Plan { start, patience: Patience::NodesPerSolution(patience) })
}

fn to_the_end(depth: Depth) -> Pass {
    Pass::Backtrack(Plan { start: Start::Frontier(depth), patience: Patience::Endless })
}

impl Work {
    /// A node budget is for the tree under the propagated puzzle, whatever the settings.
    fn budgeted(&self) -> Option<Vec<Pass>> {
        self.goal.node_budget.map(|_| vec![to_the_end(Depth::Level(0))])
    }

    pub fn on_cpu(&self, threads: usize) -> Vec<Pass> {
        let (first, second) = match self.shape.side() {
            9 => (CLASSIC_PATIENCE, Some(SECOND_CLASSIC_PATIENCE)),
            ..=16 => (SMALL_PATIENCE, None),
            _ => (LARGE_PATIENCE, None),
        };
        let are_few = self.puzzles < PUZZLES_TO_FILL_A_THREAD * threads;
        let mut passes = Vec::new();
        if let Some(level) = self.bfs_level {
            let patience = CELLS_AT_A_SET_LEVEL / self.shape.cell_count() as u64;
            passes.push(backtrack(Start::Frontier(Depth::Level(level)), patience));
        } else if self.goal.is_count() && are_few {
            let depth = Depth::Fill(BOARDS_A_THREAD * threads / self.puzzles);
            // Every lane has to reach its first solution before the ratio means anything.
            let patience = second.unwrap_or(first * PUZZLES_TO_FILL_A_THREAD as u64);
            passes.push(backtrack(Start::Frontier(depth), patience));
        } else {
            passes.push(backtrack(Start::AsGiven, first));
            passes.extend(second.map(|nodes| backtrack(Start::Frontier(Depth::Level(0)), nodes)));
        }
        passes.push(Pass::Learn);
        self.budgeted().unwrap_or(passes)
    }

    /// The GPU never hands over to clause learning: whoever asks for it wants the kernel's answer.
    pub fn on_gpu(&self, lanes: usize) -> Vec<Pass> {
        self.budgeted().unwrap_or_else(|| match self.bfs_level {
            Some(level) => vec![to_the_end(Depth::Level(level))],
            None if self.shape == Shape::CLASSIC && self.puzzles >= PUZZLES_TO_FILL_A_GPU => {
                vec![backtrack(Start::AsGiven, CLASSIC_PATIENCE), to_the_end(Depth::Level(0))]
            }
            None => vec![to_the_end(Depth::Fill(lanes / self.puzzles))],
        })
    }
}

/// The fewest puzzles worth a batch, and the most that gain from being in one.
pub(super) fn batch_sizes(
    shape: Shape,
    threads: usize,
    gpu_lanes: Option<usize>,
) -> RangeInclusive<usize> {
    let (fewest, most) = match (shape.side(), gpu_lanes) {
        (..=9, Some(lanes)) => (32 * lanes, 64 * lanes),
        (..=9, None) if threads == 1 => (PUZZLES_TO_FILL_A_THREAD, PUZZLES_FOR_ONE_THREAD),
        (..=9, None) => (PUZZLES_TO_FILL_A_THREAD * threads, PUZZLES_A_THREAD * threads),
        (..=16, lanes) => (lanes.unwrap_or(PUZZLES_TO_FILL_A_THREAD * threads), MOST_PUZZLES),
        _ => (2 * threads, MOST_PUZZLES),
    };
    let most = most.min(MOST_PUZZLES * 81 / shape.cell_count().max(81));
    fewest.min(most)..=most
}
