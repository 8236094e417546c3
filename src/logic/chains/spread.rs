//! A *spread*: all that follows from one supposition, up to the first contradiction.

use std::ops::ControlFlow;

use smallvec::SmallVec;

use super::nested::{InnerStep, Nesting};
use super::proof::{Ground, Inference};
use super::web::{Assertion, Id, Need, Via, Web};
use crate::logic::scan::Scan;

/// How a supposition is followed up.
#[derive(Clone, Copy)]
pub(super) struct Spreading {
    pub via: Via,
    /// Whether a candidate that is off stays out, so that a need can lose several in turn.
    pub is_dynamic: bool,
    /// Of the steps that are taken inside, from 0 for none.
    pub level: u8,
}

/// What it takes to spread in one web, worked out once.
pub(super) struct Spreader<'a> {
    pub web: &'a Web<'a>,
    rules: Spreading,
    scan: &'a Scan<'a>,
    /// Each candidate's needs, as indices of `tallies`.
    needs: Vec<[u32; 4]>,
    tallies: Vec<Remaining>,
}

/// A need's candidates that are not yet out: how many, and the exclusive or of their numbers.
#[derive(Clone, Copy, Default)]
struct Remaining {
    count: u32,
    ids: Id,
}

#[derive(Clone, Copy)]
struct Consequence {
    assertion: Assertion,
    origin: Origin,
    /// The length of one line of premises back to the supposition, so at most its proof's size.
    depth: u32,
}

#[derive(Clone, Copy)]
enum Origin {
    Supposed,
    /// The index of the rival that is on.
    Rival(u32),
    /// Which of its needs has no other candidate left.
    Last(u8),
    /// The index of the step that removes it.
    Inner(u32),
}

const UNDECIDED: u32 = u32::MAX;

pub(super) struct Spread {
    /// In the order found. After a contradiction, the last is the one that contradicts another.
    trail: Vec<Consequence>,
    has_clashed: bool,
    /// For each candidate, where on the trail it is decided.
    decided_at: Vec<u32>,
    /// A bit for each assertion that holds.
    pub holding: SmallVec<[u64; 8]>,
    inner_steps: Vec<InnerStep>,
}

impl<'a> Spreader<'a> {
    pub fn new(web: &'a Web, rules: Spreading, scan: &'a Scan) -> Self {
        let (side, cells) = (web.sheet.shape().side(), web.sheet.shape().cell_count());
        let index = |need| match need {
            Need::Cell(cell) => cell.index(),
            Need::Place(house, symbol) => {
                (1 + house.kind as usize) * cells + house.index() * side + symbol.index()
            }
        };
        let needs_of = |id| std::array::from_fn(|which| index(web.need(id, which)) as u32);
        let needs: Vec<[u32; 4]> = web.all().map(needs_of).collect();
        let mut tallies = vec![Remaining::default(); 4 * cells];
        for (id, needs) in web.all().zip(&needs) {
            for &need in needs {
                let tally = &mut tallies[need as usize];
                *tally = Remaining { count: tally.count + 1, ids: tally.ids ^ id };
            }
        }
        Self { web, rules, scan, needs, tallies }
    }

    pub fn spread(&self, supposition: Assertion) -> Spread {
        let mut spread = Spread {
            trail: Vec::with_capacity(64),
            has_clashed: false,
            decided_at: vec![UNDECIDED; self.web.len()],
            holding: SmallVec::from_elem(0, self.web.len().div_ceil(32)),
            inner_steps: Vec::new(),
        };
        spread.has_clashed = self.follow(supposition, &mut spread).is_break();
        spread
    }

    /// An on is followed up as soon as it is found, and the offs in turn. Breaks at a contradiction.
    fn follow(&self, supposition: Assertion, spread: &mut Spread) -> ControlFlow<()> {
        let mut remaining = self.tallies.clone();
        let mut nesting = (self.rules.level > 0).then(|| Nesting::new(self.web, self.rules.level));
        spread.record(supposition, Origin::Supposed, 1)?;
        if supposition.is_on() {
            self.turn_rivals_off(0, spread)?;
        }
        let mut next = 0;
        loop {
            let batch = next;
            while let Some(&off) = spread.trail.get(next) {
                next += 1;
                if !off.assertion.is_on() {
                    let first_on = spread.trail.len();
                    self.turn_last_ones_on(off, &mut remaining, spread)?;
                    (first_on..spread.trail.len())
                        .try_for_each(|on| self.turn_rivals_off(on, spread))?;
                }
            }
            let Some(nesting) = nesting.as_mut().filter(|_| next > batch) else {
                return ControlFlow::Continue(());
            };
            let offs = spread.trail[batch..].iter().map(|it| it.assertion).filter(|it| !it.is_on());
            nesting.take_out(offs.map(Assertion::candidate));
            nesting.for_each_step(self.scan, |step| spread.take_in(self.web, step));
        }
    }

    #[inline]
    fn turn_rivals_off(&self, on: usize, spread: &mut Spread) -> ControlFlow<()> {
        let Consequence { assertion, depth, .. } = spread.trail[on];
        for &rival in self.web.rivals(assertion.candidate(), self.rules.via) {
            spread.record(Assertion::off(rival), Origin::Rival(on as u32), depth + 1)?;
        }
        ControlFlow::Continue(())
    }

    #[inline]
    fn turn_last_ones_on(
        &self,
        off: Consequence,
        remaining: &mut [Remaining],
        spread: &mut Spread,
    ) -> ControlFlow<()> {
        let candidate = off.assertion.candidate();
        for which in self.rules.via.needs() {
            let need = &mut remaining[self.needs[candidate as usize][which] as usize];
            let others = Remaining { count: need.count - 1, ids: need.ids ^ candidate };
            if self.rules.is_dynamic {
                *need = others;
            }
            if others.count == 1 {
                spread.record(
                    Assertion::on(others.ids),
                    Origin::Last(which as u8),
                    off.depth + 1,
                )?;
            }
        }
        ControlFlow::Continue(())
    }
}

impl Spread {
    #[inline]
    fn record(&mut self, assertion: Assertion, origin: Origin, depth: u32) -> ControlFlow<()> {
        let word = &mut self.holding[assertion.index() / 64];
        let [this, opposite] = [assertion, !assertion].map(|it| 1 << (it.index() % 64));
        if *word & this == 0 {
            self.trail.push(Consequence { assertion, origin, depth });
            if *word & opposite != 0 {
                return ControlFlow::Break(());
            }
            *word |= this;
            self.decided_at[assertion.candidate() as usize] = self.trail.len() as u32 - 1;
        }
        ControlFlow::Continue(())
    }

    fn take_in(&mut self, web: &Web, step: InnerStep) {
        let depths = step.premises.iter().map(|&it| self.trail[self.index_of(it)].depth);
        let (depth, before) = (depths.max().unwrap_or(0) + 1, self.trail.len());
        for victim in step.victims(web) {
            // An on has no rivals left, so it is in no pattern and no step removes it.
            let origin = Origin::Inner(self.inner_steps.len() as u32);
            let _ = self.record(Assertion::off(victim), origin, depth);
        }
        if self.trail.len() > before {
            self.inner_steps.push(step);
        }
    }

    /// Where on the trail a candidate is decided.
    pub fn index_of(&self, candidate: Id) -> usize {
        self.decided_at[candidate as usize] as usize
    }

    /// The indices of the two that contradict each other, if any do.
    pub fn clash(&self) -> Option<[usize; 2]> {
        let last = self.trail.last().filter(|_| self.has_clashed)?;
        Some([self.index_of(last.assertion.candidate()), self.trail.len() - 1])
    }

    pub fn least_size(&self, index: usize) -> u32 {
        self.trail[index].depth
    }

    pub fn len(&self) -> usize {
        self.trail.len()
    }

    pub fn inner_step(&self, index: usize) -> Option<&InnerStep> {
        match self.trail[index].origin {
            Origin::Inner(step) => Some(&self.inner_steps[step as usize]),
            _ => None,
        }
    }

    /// Visits the indices of those that one follows from.
    #[inline]
    pub fn for_each_premise(&self, web: &Web, index: usize, mut visit: impl FnMut(usize)) {
        let Consequence { assertion, origin, .. } = self.trail[index];
        match origin {
            Origin::Supposed => {}
            Origin::Rival(on) => visit(on as usize),
            Origin::Last(which) => {
                let all = web.meeting(web.need(assertion.candidate(), which.into()));
                all.filter(|&it| it != assertion.candidate())
                    .for_each(|it| visit(self.index_of(it)));
            }
            Origin::Inner(step) => {
                let premises = &self.inner_steps[step as usize].premises;
                premises.iter().for_each(|&it| visit(self.index_of(it)));
            }
        }
    }

    /// Appends those at `ends` and all that they rest on, in the order found.
    pub fn retrace(&self, web: &Web, ends: &[usize], inferences: &mut Vec<Inference>) {
        let mut is_needed = vec![false; self.trail.len()];
        ends.iter().for_each(|&end| is_needed[end] = true);
        for index in (0..self.trail.len()).rev() {
            if is_needed[index] {
                self.for_each_premise(web, index, |premise| is_needed[premise] = true);
            }
        }
        let mut new_index = vec![0; self.trail.len()];
        for index in (0..self.trail.len()).filter(|&index| is_needed[index]) {
            let mut inference =
                Inference::new(web, self.trail[index].assertion, self.ground(web, index));
            self.for_each_premise(web, index, |it| inference.premises.push(new_index[it]));
            inference.premises.sort_unstable();
            new_index[index] = inferences.len() as u32;
            inferences.push(inference);
        }
    }

    fn ground(&self, web: &Web, index: usize) -> Ground {
        let candidate = self.trail[index].assertion.candidate();
        match self.trail[index].origin {
            Origin::Supposed => Ground::Supposition,
            Origin::Rival(on) => {
                let rival = self.trail[on as usize].assertion.candidate();
                Ground::Need(web.shared_need(rival, candidate, false))
            }
            Origin::Last(which) => Ground::Need(web.need(candidate, which.into())),
            Origin::Inner(step) => {
                let InnerStep { technique, finding, .. } = &self.inner_steps[step as usize];
                Ground::Inner(*technique, Box::new(finding.clone()))
            }
        }
    }
}
