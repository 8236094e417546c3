//! The 9x9 kernel: a board in each SIMD lane, in branch-free arithmetic with no tables.
//!
//! `shaders/classic.wgsl` is its twin, name for name. A board is 27 words, one for each digit and
//! band, laid out as [`bands`] shows; here each of those words is a vector with a board a lane.
//! [`band_words`](super::band_words) names the bit tricks.
//!
//! A round takes the digits in turn, each seeing the cells that those before it took. Afterwards a
//! board is dead, solved, still gaining singles, or stuck; a stuck board branches.

use fearless_simd::prelude::*;

use super::band_words::*;
use super::{Kernel, LaneSet, Verdicts};
use crate::grid::{Candidates, Grid, Puzzle, Shape};
use crate::search::bands::{self, ALL_CELLS, Bands};

/// After the nine digits comes the set of open cells: all that may have several candidates.
const OPEN: usize = 9;
const BOARD_WORDS: usize = 3 * (OPEN + 1);

type Board<W> = [[W; 3]; OPEN + 1];

pub(super) struct Classic<S: Simd> {
    simd: S,
    board: Board<S::u32s>,
    /// For the lanes that just branched, the branch not taken.
    other_branch: Board<S::u32s>,
}

/// The cells that have at least one, two and three candidates.
struct Tally<W> {
    once: [W; 3],
    twice: [W; 3],
    thrice: [W; 3],
}

impl<S: Simd> Classic<S> {
    pub fn new(simd: S) -> Self {
        let board = [[S::u32s::splat(simd, 0); 3]; OPEN + 1];
        Self { simd, board, other_branch: board }
    }

    /// Removes from one digit what the rules forbid, and adds the cells it must hold to `taken`.
    /// Returns the stacks in which it still has room.
    #[inline(always)]
    fn propagate_digit(
        digit: &mut [S::u32s; 3],
        open: [S::u32s; 3],
        taken: &mut [S::u32s; 3],
    ) -> S::u32s {
        let mut words = *digit;
        for band in 0..3 {
            words[band] = keep_naked_singles::<S>(words[band] & !taken[band], open[band]);
        }
        let (words, live_stacks) = stack_rule::<S>(band_rule::<S>(words));
        for band in 0..3 {
            taken[band] |= alone_in_row::<S>(words[band]);
        }
        *digit = words;
        live_stacks
    }

    /// Clears the taken cells from the digits that came before their taker, and counts candidates.
    #[inline(always)]
    fn settle_and_tally(&mut self, taken: [S::u32s; 3]) -> Tally<S::u32s> {
        let none = [S::u32s::splat(self.simd, 0); 3];
        let Tally { mut once, mut twice, mut thrice } =
            Tally { once: none, twice: none, thrice: none };
        for digit in self.board[..OPEN].iter_mut().rev() {
            for band in 0..3 {
                digit[band] &= !(once[band] & taken[band]);
                thrice[band] |= twice[band] & digit[band];
                twice[band] |= once[band] & digit[band];
                once[band] |= digit[band];
            }
        }
        Tally { once, twice, thrice }
    }

    /// The two-candidate cell with the most open peers, or failing that any open cell with the most.
    #[inline(always)]
    fn choose_cell(tally: &Tally<S::u32s>) -> [S::u32s; 3] {
        let Tally { twice: open, thrice, .. } = *tally;
        let mut best = prefer::<S>(open, [!thrice[0], !thrice[1], !thrice[2]]);
        for place in open_peer_counts::<S>(open).into_iter().rev() {
            best = prefer::<S>(best, place);
        }
        first_cell::<S>(best)
    }

    /// Gives `cell` its lowest digit on the board, and the others in the other branch.
    #[inline(always)]
    fn branch(&mut self, cell: [S::u32s; 3], tally: &Tally<S::u32s>) {
        for (band, cell) in cell.into_iter().enumerate() {
            let mut unassigned = cell;
            for digit in 0..OPEN {
                let word = self.board[digit][band];
                self.other_branch[digit][band] = word & !unassigned;
                self.board[digit][band] = word & !(cell ^ unassigned);
                unassigned &= !word;
            }
            let open = tally.twice[band];
            self.other_branch[OPEN][band] = open & (!cell | tally.thrice[band]);
            self.board[OPEN][band] = open & !cell;
        }
    }

    #[inline(always)]
    fn store(digits: Bands, open: [u32; 3], words: &mut [u32]) {
        words[..3 * OPEN].copy_from_slice(digits.as_flattened());
        words[3 * OPEN..BOARD_WORDS].copy_from_slice(&open);
    }
}

impl<S: Simd> Kernel for Classic<S> {
    const LANES: usize = S::u32s::LEN;

    #[inline(always)]
    fn board_words(&self) -> usize {
        BOARD_WORDS
    }

    #[inline(always)]
    fn encode_puzzle(&self, puzzle: &Puzzle, words: &mut [u32]) {
        if !puzzle.pencil_marks().is_empty() {
            return self.encode(&puzzle.candidates(), words);
        }
        let digits = bands::from_puzzle(self.simd, puzzle);
        // Only a blank has both of the first two digits.
        let blanks = [0, 1, 2].map(|band| digits[0][band] & digits[1][band]);
        Self::store(digits, blanks, words);
    }

    fn encode(&self, board: &Candidates, words: &mut [u32]) {
        debug_assert_eq!(board.shape(), Shape::CLASSIC);
        Self::store(bands::from_candidates(board), [ALL_CELLS; 3], words);
    }

    fn decode(&self, words: &[u32]) -> Candidates {
        bands::to_candidates(bytemuck::from_bytes(bytemuck::cast_slice(&words[..3 * OPEN])))
    }

    #[inline(always)]
    fn load(&mut self, lane: usize, words: &[u32]) {
        for (vector, &word) in self.board.as_flattened_mut().iter_mut().zip(&words[..BOARD_WORDS]) {
            vector[lane] = word;
        }
    }

    #[inline(always)]
    fn round(&mut self, busy: LaneSet) -> Verdicts {
        let was_open = self.board[OPEN];
        let mut taken = [S::u32s::splat(self.simd, 0); 3];
        let mut live_stacks = S::u32s::splat(self.simd, EACH_STACK);
        for digit in &mut self.board[..OPEN] {
            live_stacks &= Self::propagate_digit(digit, was_open, &mut taken);
        }
        let tally = self.settle_and_tally(taken);
        self.board[OPEN] = tally.twice;

        let alive = is_every_cell::<S>(tally.once) & live_stacks.simd_eq(EACH_STACK);
        let solved = alive & is_every_cell::<S>(taken);
        let has_open_cell = union::<S>(tally.twice).simd_ne(0);
        let stuck = alive & has_open_cell & are_equal::<S>(tally.twice, was_open);
        let verdicts = Verdicts {
            dead: busy.and(!alive),
            solved: busy.and(solved),
            branched: busy.and(stuck),
        };
        if !verdicts.branched.is_empty() {
            let [a, b, c] = Self::choose_cell(&tally);
            let none = S::u32s::splat(self.simd, 0);
            self.branch(
                [stuck.select(a, none), stuck.select(b, none), stuck.select(c, none)],
                &tally,
            );
        }
        verdicts
    }

    #[inline(always)]
    fn save_other_branch(&mut self, lane: usize, words: &mut [u32]) {
        for (word, vector) in words[..BOARD_WORDS].iter_mut().zip(self.other_branch.as_flattened())
        {
            *word = vector[lane];
        }
    }

    #[inline(always)]
    fn solution(&self, lane: usize) -> Grid {
        let mut digits = Bands::default();
        for (word, vector) in digits.as_flattened_mut().iter_mut().zip(self.board.as_flattened()) {
            *word = vector[lane];
        }
        bands::to_solution(self.simd, &digits)
    }
}
