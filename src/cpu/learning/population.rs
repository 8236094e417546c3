//! Sixteen estimates of the [beliefs](super::belief) at once, one in each SIMD lane.
//!
//! Shares, segments and brackets are as defined there. Each estimate has noise of its own, and where
//! a dive would place a candidate these only grow sharper, so no step is final. The estimates that
//! leave room for the most solutions replace those that leave the least. The lanes are the same in
//! every instruction set, and so is every result.

use std::array;
use std::collections::HashMap;
use std::ops::Range;

use fearless_simd::{f32x16, prelude::*};
use rand::{Rng, RngExt};

use super::belief::number_segments;
use super::cover::{BOX, CELL, COLUMN, Cover, Group, ROW};
use super::literal::{Key, Map, Variable};
use super::trail::Trail;
use crate::grid::set_bits;

const LANES: usize = 16;
/// A candidate's two numbers in each lane, its places, and its share of the groups' sums.
pub(super) const BYTES_PER_MEMBER: usize = 4 * size_of::<Lanes>();
/// The sharpness of a candidate's own bracket. That of its segments' is the caller's to set.
const OWN_SHARPNESS: f32 = 0.95;
/// A bracket that came near zero would make the shares swing.
const MIN_BRACKET: f32 = 0.05;
/// Any higher, and holding a share up would bias the estimate for good.
const MIN_SHARE: f32 = 1e-25;
/// The logarithms of the noise's factors.
const NOISE: Range<f32> = -0.75..0.75;
const NOISE_VALUES: usize = 1024;
const LANES_REPLACED: usize = 4;

/// A number for each estimate.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Lanes([f32; LANES]);

impl Lanes {
    const ZERO: Self = Self([0.0; LANES]);

    #[inline(always)]
    fn get<S: Simd>(&self, simd: S) -> f32x16<S> {
        f32x16::load_array_ref(simd, &self.0)
    }

    #[inline(always)]
    fn set<S: Simd>(&mut self, value: f32x16<S>) {
        value.store_array(&mut self.0);
    }

    #[inline(always)]
    fn add<S: Simd>(&mut self, value: f32x16<S>) {
        self.set(self.get(value.token()) + value);
    }

    /// Multiplies it, and returns the product.
    #[inline(always)]
    fn scale<S: Simd>(&mut self, factor: f32x16<S>) -> f32x16<S> {
        let product = self.get(factor.token()) * factor;
        self.set(product);
        product
    }
}

/// An open candidate. Its cell, its group in the box and its segments are numbered within its box,
/// so that their sums stay in the first-level cache.
struct Member {
    variable: Variable,
    row: Group,
    column: Group,
    cell: usize,
    in_box: usize,
    segments: [usize; 2],
}

#[derive(Clone, Copy)]
struct Estimate {
    share: Lanes,
    /// The product of the three brackets and the noise, as last worked into `share`.
    slack: Lanes,
}

/// A box's members, and how many cells and segments they have.
struct Block {
    members: Range<usize>,
    cells: usize,
    segments: usize,
}

pub(super) struct Population {
    members: Vec<Member>,
    estimates: Vec<Estimate>,
    blocks: Vec<Block>,
    /// For the groups of rows and columns. Between sweeps, a column's is its shares' next factor.
    line_sums: Vec<Lanes>,
    block_sums: [Vec<Lanes>; 3],
    /// Each member takes a run of these factors, from a place that `noise_walk` gives.
    noise: Vec<f32>,
    noise_walk: (usize, usize),
}

impl Population {
    pub fn new(cover: &Cover, trail: &Trail, random: &mut impl Rng) -> Self {
        let (members, blocks) = group_by_box(cover, trail);
        let most = blocks.iter().map(|block| block.cells.max(block.segments)).max().unwrap_or(0);
        let one = Lanes([1.0; LANES]);
        Self {
            estimates: vec![Estimate { share: Lanes([0.1; LANES]), slack: one }; members.len()],
            members,
            blocks,
            line_sums: vec![one; cover.group_count()],
            block_sums: array::from_fn(|_| vec![one; most]),
            noise: (0..NOISE_VALUES + LANES).map(|_| exp(random.random_range(NOISE))).collect(),
            noise_walk: (0, 1),
        }
    }

    pub fn draw_noise(&mut self, random: &mut impl Rng) {
        self.noise_walk = (random.random::<u16>().into(), (random.random::<u16>() | 1).into());
    }

    /// Brings every estimate one step closer to the minimum. If asked, it returns the logarithm of
    /// the solutions that each leaves room for, up to a constant.
    #[inline(always)]
    pub fn sweep<S: Simd>(&mut self, simd: S, sharpness: f32, is_judged: bool) -> [f32; LANES] {
        let lines = self.line_sums.len() / 4;
        let (rows, columns) =
            (ROW * lines..(ROW + 1) * lines, COLUMN * lines..(COLUMN + 1) * lines);
        let mut entropy = f32x16::splat(simd, 0.0);
        self.line_sums[rows.clone()].fill(Lanes::ZERO);
        for block in 0..self.blocks.len() {
            self.balance_box(simd, block);
            if is_judged {
                entropy += self.entropy_of_box(simd, block);
            }
            self.refresh_brackets(simd, block, sharpness);
        }
        invert(simd, &mut self.line_sums[rows]);
        self.line_sums[columns.clone()].fill(Lanes::ZERO);
        for (member, estimate) in self.members.iter().zip(&mut self.estimates) {
            let share = estimate.share.scale(self.line_sums[member.row.index()].get(simd));
            self.line_sums[member.column.index()].add(share);
        }
        invert(simd, &mut self.line_sums[columns]);
        entropy.to_array()
    }

    /// Rescales a box's shares for their columns and then for the box, and adds up its segments.
    #[inline(always)]
    fn balance_box<S: Simd>(&mut self, simd: S, block: usize) {
        let Block { members: span, cells, segments } = &self.blocks[block];
        let (members, estimates) = (&self.members[span.clone()], &mut self.estimates[span.clone()]);
        let [_, box_sums, segment_sums] = &mut self.block_sums;
        box_sums[..*cells].fill(Lanes::ZERO);
        segment_sums[..*segments].fill(Lanes::ZERO);
        for (member, estimate) in members.iter().zip(&mut *estimates) {
            let share = estimate.share.scale(self.line_sums[member.column.index()].get(simd));
            box_sums[member.in_box].add(share);
        }
        invert(simd, &mut box_sums[..*cells]);
        for (member, estimate) in members.iter().zip(estimates) {
            let share = estimate.share.scale(box_sums[member.in_box].get(simd));
            for segment in member.segments {
                segment_sums[segment].add(share);
            }
        }
    }

    /// Works a box's new brackets into its shares, rescales those for their cells, and adds them to
    /// their rows.
    #[inline(always)]
    fn refresh_brackets<S: Simd>(&mut self, simd: S, block: usize, sharpness: f32) {
        let Block { members: span, cells, .. } = &self.blocks[block];
        let (members, estimates) = (&self.members[span.clone()], &mut self.estimates[span.clone()]);
        let [cell_sums, _, segment_sums] = &mut self.block_sums;
        let (start, stride) = self.noise_walk;
        cell_sums[..*cells].fill(Lanes::ZERO);
        for (index, (member, estimate)) in span.clone().zip(members.iter().zip(&mut *estimates)) {
            let noise = &self.noise[(start + index * stride) % NOISE_VALUES..][..LANES];
            let share = estimate.share.get(simd);
            let mut slack = f32x16::from_slice(simd, noise) * bracket(share, OWN_SHARPNESS);
            for segment in member.segments {
                slack *= bracket(segment_sums[segment].get(simd), sharpness);
            }
            let share = (share * estimate.slack.get(simd) / slack).max(MIN_SHARE);
            estimate.share.set(share);
            estimate.slack.set(slack);
            cell_sums[member.cell].add(share);
        }
        invert(simd, &mut cell_sums[..*cells]);
        for (member, estimate) in members.iter().zip(estimates) {
            let share = estimate.share.scale(cell_sums[member.cell].get(simd));
            self.line_sums[member.row.index()].add(share);
        }
    }

    #[inline(always)]
    fn entropy_of_box<S: Simd>(&self, simd: S, block: usize) -> f32x16<S> {
        let (block, one) = (&self.blocks[block], f32x16::splat(simd, 1.0));
        let mut entropy = f32x16::splat(simd, 0.0);
        for estimate in &self.estimates[block.members.clone()] {
            let share = estimate.share.get(simd);
            entropy += times_its_log(one - share) - times_its_log(share);
        }
        for sum in &self.block_sums[2][..block.segments] {
            entropy += times_its_log(one - sum.get(simd));
        }
        entropy
    }

    /// Puts copies of the estimates with the most entropy in the place of those with the least.
    pub fn select(&mut self, entropies: [f32; LANES]) {
        let mut ranked: [usize; LANES] = array::from_fn(|lane| lane);
        ranked.sort_by(|&a, &b| entropies[b].total_cmp(&entropies[a]));
        let numbers = self.estimates.iter_mut().flat_map(|it| [&mut it.share, &mut it.slack]);
        for Lanes(lanes) in numbers.chain(&mut self.line_sums) {
            for rank in 0..LANES_REPLACED {
                lanes[ranked[LANES - 1 - rank]] = lanes[ranked[rank]];
            }
        }
    }

    /// The placements of an estimate whose likely candidates cover every open group once.
    #[inline(always)]
    pub fn solution<S: Simd>(&self, simd: S, cover: &Cover) -> Option<Vec<Variable>> {
        let mut covered = Map::filled(0u16, cover.group_count());
        let mut sound = u16::MAX;
        for (member, estimate) in self.members.iter().zip(&self.estimates) {
            let likely = estimate.share.get(simd).simd_gt(0.5).to_bitmask() as u16;
            for seat in cover.seats(member.variable) {
                sound &= !(covered[seat.group] & likely);
                covered[seat.group] |= likely;
            }
        }
        for member in &self.members {
            sound &= covered[cover.seats(member.variable)[CELL].group];
        }
        let lane = set_bits(sound.into()).next()?;
        let all = self.members.iter().zip(&self.estimates);
        Some(all.filter(|(_, it)| it.share.0[lane] > 0.5).map(|(it, _)| it.variable).collect())
    }
}

#[inline(always)]
fn bracket<S: Simd>(share: f32x16<S>, sharpness: f32) -> f32x16<S> {
    (f32x16::splat(share.token(), 1.0) - share * sharpness).max(MIN_BRACKET)
}

#[inline(always)]
fn invert<S: Simd>(simd: S, sums: &mut [Lanes]) {
    for sum in sums {
        sum.set(f32x16::splat(simd, 1.0) / sum.get(simd).max(MIN_SHARE));
    }
}

/// `x * log2(x)`, from a float's exponent and a cubic in its fraction. It is exact at 0 and 1.
#[inline(always)]
fn times_its_log<S: Simd>(x: f32x16<S>) -> f32x16<S> {
    const FRACTION: u32 = (1 << 23) - 1;
    let bits = x.max(MIN_SHARE).to_bits();
    let exponent = (bits >> 23).cast_signed().to_float::<f32x16<S>>() - 127.0;
    let fraction = f32x16::from_bits(bits & FRACTION | 1f32.to_bits()) - 1.0;
    x * (exponent + fraction * ((fraction * 0.1564 - 0.5773) * fraction + 1.4209))
}

/// Near enough for noise, and unlike `f32::exp` the same on every platform.
fn exp(x: f32) -> f32 {
    (2.0 + x) / (2.0 - x)
}

fn group_by_box(cover: &Cover, trail: &Trail) -> (Vec<Member>, Vec<Block>) {
    let shape = cover.solved().shape();
    let box_of = |&variable: &Variable| shape.houses().of(cover.candidate(variable).0)[2].index();
    let mut open: Vec<_> = cover.variables().filter(|&variable| trail.is_open(variable)).collect();
    open.sort_by_key(box_of);
    let (segments, _) = number_segments(cover, trail);
    let (mut members, mut blocks) = (Vec::new(), Vec::new());
    for variables in open.chunk_by(|a, b| box_of(a) == box_of(b)) {
        let [mut cells, mut in_box, mut in_segment] = array::from_fn(|_| HashMap::new());
        let start = members.len();
        members.extend(variables.iter().map(|&variable| {
            let groups = cover.seats(variable).map(|seat| seat.group);
            Member {
                variable,
                row: groups[ROW],
                column: groups[COLUMN],
                cell: renumber(&mut cells, groups[CELL].index()),
                in_box: renumber(&mut in_box, groups[BOX].index()),
                segments: segments[variable].map(|it| renumber(&mut in_segment, it as usize)),
            }
        }));
        let cells = cells.len().max(in_box.len());
        blocks.push(Block { members: start..members.len(), cells, segments: in_segment.len() });
    }
    (members, blocks)
}

/// Numbers things from 0, in the order in which they turn up.
fn renumber(known: &mut HashMap<usize, usize>, thing: usize) -> usize {
    let next = known.len();
    *known.entry(thing).or_insert(next)
}
