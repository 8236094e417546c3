//! Which variables took part in recent conflicts.
//!
//! Invariant: every open variable is in the heap. Assigned ones leave it lazily, and backtracking
//! puts them back.

use super::literal::{Table, Variable};

const ABSENT: u32 = u32::MAX;
const RESCALE_AT: f32 = 1e30;

pub(super) struct Activity {
    scores: Table<Variable, f32>,
    increment: f32,
    heap: Vec<Variable>,
    positions: Table<Variable, u32>,
}

impl Activity {
    pub fn new(variable_count: usize) -> Self {
        Self {
            scores: Table::filled(0.0, variable_count),
            increment: 1.0,
            heap: (0..variable_count as u32).map(Variable).collect(),
            positions: (0..variable_count as u32).collect(),
        }
    }

    pub fn score(&self, variable: Variable) -> f32 {
        self.scores[variable]
    }

    /// Credits the variables of a conflict, and fades all earlier credit by `decay`.
    pub fn bump(&mut self, variables: &[Variable], decay: f32) {
        for &variable in variables {
            self.scores[variable] += self.increment;
            if self.positions[variable] != ABSENT {
                self.sift_up(variable, self.positions[variable] as usize);
            }
        }
        self.increment /= decay;
        if self.increment > RESCALE_AT {
            self.scores.iter_mut().for_each(|score| *score /= RESCALE_AT);
            self.increment /= RESCALE_AT;
        }
    }

    #[inline]
    pub fn insert(&mut self, variable: Variable) {
        if self.positions[variable] == ABSENT {
            self.heap.push(variable);
            self.sift_up(variable, self.heap.len() - 1);
        }
    }

    pub fn most_active(&mut self, is_open: impl Fn(Variable) -> bool) -> Option<Variable> {
        while !is_open(*self.heap.first()?) {
            self.positions[self.heap.swap_remove(0)] = ABSENT;
            self.sift_down(*self.heap.first()?);
        }
        Some(self.heap[0])
    }

    fn sift_up(&mut self, variable: Variable, mut hole: usize) {
        while hole > 0 && self.scores[self.heap[(hole - 1) / 2]] < self.scores[variable] {
            self.put(self.heap[(hole - 1) / 2], hole);
            hole = (hole - 1) / 2;
        }
        self.put(variable, hole);
    }

    fn sift_down(&mut self, variable: Variable) {
        let mut hole = 0;
        while let Some(&left) = self.heap.get(2 * hole + 1) {
            let right = self.heap.get(2 * hole + 2).copied().unwrap_or(left);
            let child = 2 * hole + 1 + usize::from(self.scores[right] > self.scores[left]);
            if self.scores[self.heap[child]] <= self.scores[variable] {
                break;
            }
            self.put(self.heap[child], hole);
            hole = child;
        }
        self.put(variable, hole);
    }

    fn put(&mut self, variable: Variable, position: usize) {
        self.heap[position] = variable;
        self.positions[variable] = position as u32;
    }
}
