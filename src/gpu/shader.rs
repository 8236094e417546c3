//! What the host knows of each kernel: its source, its sizes, and how boards and grids lie in words.

use fearless_simd::{Level, Simd, dispatch};

use super::layout::WORD;
use crate::grid::{Candidates, Grid, INLINE_CELLS, Puzzle, Shape, Symbols, UnitSet};
use crate::logic::propagate_singles;
use crate::search::bands;

const CLASSIC_SOURCE: &str =
    concat!(include_str!("../../shaders/queue.wgsl"), include_str!("../../shaders/classic.wgsl"));
const ANY_SIZE_SOURCE: &str =
    concat!(include_str!("../../shaders/queue.wgsl"), include_str!("../../shaders/any_size.wgsl"));

/// llvmpipe lets all the loops of an invocation run 65,535 times, then ends them without a word.
const LOOP_ALLOWANCE: usize = 60_000;

/// Up to this side, a trail with room for every candidate of the empty grid is small enough.
const LARGEST_SIDE_WITH_FULL_TRAIL: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shader {
    Classic,
    AnySize { shape: Shape, trail_capacity: usize },
}

impl Shader {
    /// The kernel that can search any part of any of these puzzles.
    pub fn for_puzzles<'a>(shape: Shape, puzzles: impl Iterator<Item = &'a Puzzle>) -> Self {
        if shape == Shape::CLASSIC {
            return Self::Classic;
        }
        // Each removal on a trail takes a candidate that was there at the first guess.
        let mut trail_capacity = shape.cell_count() * shape.side();
        if shape.side() > LARGEST_SIDE_WITH_FULL_TRAIL {
            let most = puzzles.map(candidates_at_first_guess).max().unwrap_or(0);
            trail_capacity = trail_capacity.min(most.next_power_of_two().max(shape.cell_count()));
        }
        Self::AnySize { shape, trail_capacity }
    }

    pub fn shape(self) -> Shape {
        match self {
            Self::Classic => Shape::CLASSIC,
            Self::AnySize { shape, .. } => shape,
        }
    }

    pub fn source(self) -> &'static str {
        match self {
            Self::Classic => CLASSIC_SOURCE,
            Self::AnySize { .. } => ANY_SIZE_SOURCE,
        }
    }

    pub fn overrides(self, workgroup_size: u32) -> Vec<(&'static str, f64)> {
        let mut overrides = vec![("WORKGROUP_SIZE", workgroup_size.into())];
        if let Self::AnySize { shape, .. } = self {
            overrides.push(("BOX_ROWS", shape.box_rows() as f64));
            overrides.push(("BOX_COLUMNS", shape.box_columns() as f64));
        }
        overrides
    }

    /// A slot is the puzzle's number, then a board.
    pub fn slot_words(self) -> usize {
        match self {
            Self::Classic => 1 + 27,
            Self::AnySize { shape, .. } => 1 + shape.cell_count() * words_a_cell(shape),
        }
    }

    /// The size of a puzzle's givens, or of a solution.
    #[inline]
    pub fn packed_words(self) -> usize {
        match self {
            Self::Classic => size_of::<bands::Packed>() / WORD,
            Self::AnySize { shape, .. } => shape.cell_count().div_ceil(WORD),
        }
    }

    /// A lane's stack, or its board and trail.
    pub fn lane_words(self) -> usize {
        match self {
            Self::Classic => 82 * self.slot_words(),
            Self::AnySize { shape, trail_capacity } => {
                self.slot_words() - 1 + trail_capacity * (1 + words_a_cell(shape))
            }
        }
    }

    /// The size of the shader's `Lane`.
    pub fn lane_state_words(self) -> usize {
        match self {
            Self::Classic => 5,
            Self::AnySize { .. } => 14,
        }
    }

    /// Enough for two dispatches. In one, a 9x9 lane may take many tasks, and any other takes one.
    pub fn inbox_slots(self, lanes: usize) -> usize {
        match self {
            Self::Classic => (64 * lanes).min(1 << 17),
            Self::AnySize { .. } => 2 * lanes,
        }
    }

    pub fn trail_capacity(self) -> usize {
        match self {
            Self::Classic => 0,
            Self::AnySize { trail_capacity, .. } => trail_capacity,
        }
    }

    /// The most steps that keep a dispatch within the loop allowance.
    pub fn most_steps(self) -> u32 {
        let steps = match self {
            // It has no inner loops; this keeps a budget set by hand clear of any watchdog.
            Self::Classic => LOOP_ALLOWANCE / 8,
            // Three copies of a board, then four loops over a unit in each step.
            Self::AnySize { shape, .. } => {
                (LOOP_ALLOWANCE - 3 * self.slot_words()) / (4 * (shape.side() + 1) + 1)
            }
        };
        steps as u32
    }

    pub fn encode(self, board: &Candidates, words: &mut Vec<u32>) {
        match self {
            Self::Classic => words.extend(bands::from_candidates(board).as_flattened()),
            Self::AnySize { shape, .. } => {
                for (_, Symbols(bits)) in board.iter() {
                    words.extend(&[bits as u32, (bits >> 32) as u32][..words_a_cell(shape)]);
                }
            }
        }
    }

    pub fn decode(self, words: &[u32]) -> Candidates {
        match self {
            Self::Classic => {
                bands::to_candidates(bytemuck::from_bytes(bytemuck::cast_slice(words)))
            }
            Self::AnySize { shape, .. } => {
                let width = words_a_cell(shape);
                let join = |bits, &word| bits << 32 | u64::from(word);
                let bits = |cell: usize| words[cell * width..][..width].iter().rfold(0, join);
                Candidates::from_fn(shape, |cell| Symbols(bits(cell.index())) & Symbols::all(shape))
            }
        }
    }

    /// Appends the packed givens.
    #[inline(always)]
    pub fn pack<S: Simd>(self, simd: S, givens: &Grid, words: &mut Vec<u32>) {
        match self {
            Self::Classic => words.extend_from_slice(bands::pack(simd, givens).as_flattened()),
            Self::AnySize { shape, .. } => {
                let start = words.len();
                words.resize(start + self.packed_words(), 0);
                let bytes = bytemuck::cast_slice_mut(&mut words[start..]);
                bytes[..shape.cell_count()].copy_from_slice(givens.numbers());
            }
        }
    }

    /// The grid that the words claim to be. Its numbers may be past its side.
    pub fn unpack(self, words: &[u32]) -> Grid {
        let bytes = bytemuck::cast_slice(words);
        match self {
            Self::Classic => {
                let (packed, mut numbers) = (bytemuck::from_bytes(bytes), [0; INLINE_CELLS]);
                dispatch!(Level::new(), simd => bands::unpack(simd, packed, &mut numbers));
                Grid::classic(&numbers)
            }
            Self::AnySize { shape, .. } => Grid::from_checked(shape, &bytes[..shape.cell_count()]),
        }
    }
}

fn words_a_cell(shape: Shape) -> usize {
    shape.side().div_ceil(32)
}

fn candidates_at_first_guess(puzzle: &Puzzle) -> usize {
    let mut board = puzzle.candidates();
    match propagate_singles(&mut board, UnitSet::all(puzzle.shape())) {
        Ok(()) => board.iter().map(|(_, symbols)| symbols.len() - 1).sum(),
        Err(_) => 0,
    }
}
