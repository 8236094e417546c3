//! Which variables took part in recent conflicts.
//!
//! Invariant: every open variable is in the heap. An assigned one that reaches the top is parked
//! until its level is undone.

use super::literal::{Map, Variable};
use super::trail::{Level, Trail};

const ABSENT: u32 = u32::MAX;
const RESCALE_AT: f32 = 1e30;
/// The score of a favourite, where the first conflict gives 1.
const HEAD_START: f32 = 0.01;

pub(super) struct Activity {
    scores: Map<Variable, f32>,
    increment: f32,
    heap: Vec<Variable>,
    positions: Map<Variable, u32>,
    /// Each with the level at which it was last seen assigned, lowest first.
    parked: Vec<(Level, Variable)>,
}

impl Activity {
    /// Until the first conflict, the favourites come first.
    pub fn new(variable_count: usize, favourites: &[Variable]) -> Self {
        let mut activity = Self {
            scores: Map::filled(0.0, variable_count),
            increment: HEAD_START,
            heap: (0..variable_count as u32).map(Variable).collect(),
            positions: (0..variable_count as u32).collect(),
            parked: Vec::new(),
        };
        activity.bump(favourites, HEAD_START);
        activity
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

    /// Puts back the variables that a backtrack has opened.
    pub fn unpark(&mut self, trail: &Trail) {
        let undone = self.parked.partition_point(|&(level, _)| level <= trail.level());
        let mut kept = undone;
        for index in undone..self.parked.len() {
            let (_, variable) = self.parked[index];
            if trail.is_open(variable) {
                self.heap.push(variable);
                self.sift_up(variable, self.heap.len() - 1);
            } else {
                self.parked[kept] = (trail.level(), variable);
                kept += 1;
            }
        }
        self.parked.truncate(kept);
    }

    /// The most active of the open variables.
    pub fn most_active(&mut self, trail: &Trail) -> Option<Variable> {
        while !trail.is_open(*self.heap.first()?) {
            let assigned = self.heap.swap_remove(0);
            self.positions[assigned] = ABSENT;
            self.parked.push((trail.level(), assigned));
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
