//! An estimate of the share of solutions in which each open candidate is placed.
//!
//! The shares minimise a Kikuchi free energy: belief propagation, corrected for the *segments* in
//! which a line and a box overlap and would otherwise count the same evidence twice. At the minimum
//! the shares in each group add up to 1, and each share `p` satisfies
//!
//! ```text
//! p * (1 - p) * (1 - row segment) * (1 - column segment) = cell * row * column * box
//! ```
//!
//! with one free factor on the right for each group, and a segment standing for the sum of the
//! symbol's shares in it. A sweep rescales each kind of group in turn, as Sinkhorn's method does,
//! and then refreshes the three brackets. The estimate only guides decisions: no answer rests on
//! it.

use std::ops::Range;

use rand::{Rng, RngExt};

use super::cover::{BOX, CELL, COLUMN, Cover, Group, ROW};
use super::literal::{Map, Variable};
use super::trail::Trail;

/// The weight of the terms subtracted in the brackets. At 1 the estimate is overconfident, and the
/// best value depends on the board, so each estimate draws its own.
const SHARPNESS: Range<f32> = 0.83..0.92;
/// Nearly even, but so that no two estimates lead the same way. The first sweep sets the scale.
const FIRST_SHARE: Range<f32> = 0.010..0.011;
/// How much more a solution counts for each placement that it has in common with the target.
const TARGET_WEIGHT: f32 = 1.5;
/// Keeps shares clear of zero, from which they could not recover, and of slow denormals.
const MIN_SHARE: f32 = 1e-9;

struct Belief {
    variable: Variable,
    groups: [Group; 4],
    /// In its row and in its column.
    segments: [u32; 2],
    share: f32,
    /// The product of the three brackets, as last worked into `share`.
    slack: f32,
}

pub(super) struct Beliefs {
    open: Vec<Belief>,
    sharpness: f32,
    group_sums: Map<Group, f32>,
    segment_sums: Vec<f32>,
}

impl Beliefs {
    /// Starts an estimate that leans towards the target.
    pub fn new(cover: &Cover, trail: &Trail, target: &[Variable], random: &mut impl Rng) -> Self {
        let (segments, segment_count) = number_segments(cover, trail);
        let belief = |variable| Belief {
            variable,
            groups: cover.seats(variable).map(|seat| seat.group),
            segments: segments[variable],
            share: random.random_range(FIRST_SHARE),
            slack: 1.0,
        };
        let mut open = Vec::with_capacity(cover.variable_count() - trail.literals().len());
        open.extend(cover.variables().filter(|&variable| trail.is_open(variable)).map(belief));
        for placement in target {
            if let Ok(index) = open.binary_search_by_key(placement, |belief| belief.variable) {
                open[index].share *= TARGET_WEIGHT;
            }
        }
        Self {
            open,
            sharpness: random.random_range(SHARPNESS),
            group_sums: Map::filled(0.0, cover.group_count()),
            segment_sums: vec![0.0; segment_count],
        }
    }

    pub fn len(&self) -> usize {
        self.open.len()
    }

    /// Forgets the candidates that have been placed or eliminated.
    pub fn narrow(&mut self, trail: &Trail) {
        self.open.retain(|belief| trail.is_open(belief.variable));
    }

    /// Brings the shares one step closer to the minimum. Each pass makes the sums for the next.
    pub fn sweep(&mut self) {
        let (open, sharpness) = (&mut self.open[..], self.sharpness);
        let (group_sums, segment_sums) = (&mut self.group_sums, &mut self.segment_sums[..]);
        let bracket = |share: f32| 1.0 - sharpness * share;
        group_sums.fill(0.0);
        for belief in open.iter_mut() {
            let [row, column] = belief.segments.map(|segment| segment_sums[segment as usize]);
            let slack = bracket(belief.share) * bracket(row) * bracket(column);
            belief.share = (belief.share * belief.slack / slack).max(MIN_SHARE);
            belief.slack = slack;
            group_sums[belief.groups[CELL]] += belief.share;
        }
        for (kind, next) in [(CELL, ROW), (ROW, COLUMN), (COLUMN, BOX)] {
            for belief in open.iter_mut() {
                belief.share /= group_sums[belief.groups[kind]];
                group_sums[belief.groups[next]] += belief.share;
            }
        }
        segment_sums.fill(0.0);
        for belief in open {
            belief.share /= group_sums[belief.groups[BOX]];
            for segment in belief.segments {
                segment_sums[segment as usize] += belief.share;
            }
        }
    }

    /// The `count` candidates with the largest shares, the likeliest last.
    pub fn likeliest(&self, count: usize) -> Vec<Variable> {
        // Positive floats order as their bits do.
        let rank = |belief: &Belief| (belief.share.to_bits(), belief.variable);
        let mut ranked: Vec<_> = self.open.iter().map(rank).collect();
        let cut = ranked.len().saturating_sub(count);
        ranked.select_nth_unstable(cut);
        ranked[cut..].sort_unstable();
        ranked[cut..].iter().map(|&(_, variable)| variable).collect()
    }
}

/// The segments of each live candidate, and how many there are. Along a line, each run of
/// candidates that share a box is one.
pub(super) fn number_segments(cover: &Cover, trail: &Trail) -> (Map<Variable, [u32; 2]>, usize) {
    let mut segments = Map::filled([0; 2], cover.variable_count());
    let mut count = 0;
    for (direction, kind) in [ROW, COLUMN].into_iter().enumerate() {
        for line in cover.groups_of(kind) {
            let mut last_box = None;
            for variable in trail.live_members(line) {
                let this_box = cover.seats(variable)[BOX].group;
                count += u32::from(last_box.replace(this_box) != Some(this_box));
                segments[variable][direction] = count - 1;
            }
        }
    }
    (segments, count as usize)
}
