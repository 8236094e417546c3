//! Cycles and chains in which each link follows from the one before alone.
//!
//! A chain leads from a supposition to its opposite. A cycle comes back to it, so that every second
//! of its candidates is on, one half or the other; whatever sees a symbol in both halves loses it.

use std::cell::LazyCell;
use std::ops::ControlFlow;

use smallvec::{SmallVec, smallvec};

use super::proof::{Argument, Ground, Inference, Proof, Removed, Weave, tenths_for_size};
use super::reach::{Edges, Reach, STARTS_AT_ONCE};
use super::walk::{Path, Walk};
use super::web::{Assertion, Id, Via, Web};
use crate::grid::Symbols;
use crate::logic::finding::{Finding, Visitor};
use crate::logic::scan::Scan;
use crate::logic::worksheet::Worksheet;

const WEAVES: [Weave; 3] = [Weave::X, Weave::Y, Weave::Mixed];
const SMALLEST_CYCLE: u32 = 4;

pub fn find(sheet: &Worksheet, scan: &Scan, visit: &mut Visitor) -> ControlFlow<()> {
    let web = &Web::new(sheet);
    let mut hunt = Hunt::new(web, scan);
    let mut on_cycles = Vec::new();
    // The mixed weave has all the others' links, so if it has no chain there is nothing. But where
    // only the best step counts, one from the others may save looking at it.
    let weaves = if scan.wants_all { [Weave::Mixed, Weave::X, Weave::Y] } else { WEAVES };
    for weave in weaves {
        on_cycles.push((weave, hunt.find_chains(weave)));
        if weave == Weave::Mixed && hunt.leads.is_empty() {
            return ControlFlow::Continue(());
        }
    }
    on_cycles.into_iter().for_each(|(weave, starts)| hunt.find_cycles(weave, starts));
    let mut leads = hunt.leads;
    leads.sort_by_key(|lead| (lead.rank, lead.start, lead.kind.turn()));

    let mut removed = Removed::none(web);
    let mut walks = WEAVES.map(|weave| LazyCell::new(move || Walk::new(web, weave)));
    for Lead { rank: Rank { weave, .. }, kind, .. } in leads {
        match kind {
            LeadKind::Cycle(path, victims) if removed.add(&victims) => {
                visit(cycle(web, weave, *path, &victims))?;
            }
            LeadKind::Chain(conclusion) if removed.add_conclusion(web, conclusion) => {
                let (path, argument) =
                    (walks[weave as usize].chain(!conclusion), Argument::Chain(weave));
                let proof = prove(web, argument, &path, path.len());
                visit(proof.concluding(web, conclusion, surcharge(argument)))?;
            }
            _ => {}
        }
    }
    ControlFlow::Continue(())
}

/// The lowest is taken first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    /// The bits of a positive float, which sort as it does.
    rating: u64,
    size: u32,
    weave: Weave,
}

impl Rank {
    const LAST: Self = Self { rating: u64::MAX, size: u32::MAX, weave: Weave::Mixed };

    /// The rating is added up in floating point as the Explainer does, whose rounding breaks ties.
    fn of(argument: Argument, weave: Weave, size: u32) -> Self {
        let base = f64::from(65 + surcharge(argument)) / 10.0;
        let for_size = (0..tenths_for_size(size)).fold(0.0, |sum, _| sum + 0.1);
        Self { rating: (base + for_size).to_bits(), size, weave }
    }

    fn of_chain(weave: Weave, size: u32) -> Self {
        Self::of(Argument::Chain(weave), weave, size)
    }

    fn of_cycle(weave: Weave, size: u32) -> Self {
        Self::of(Argument::Cycle(weave), weave, size)
    }
}

fn surcharge(argument: Argument) -> u8 {
    match argument {
        Argument::Cycle(Weave::X | Weave::Y) => 0,
        Argument::Chain(Weave::X) => 1,
        _ => 5,
    }
}

/// A step that is known to exist.
struct Lead {
    rank: Rank,
    start: Id,
    kind: LeadKind,
}

type Victims = SmallVec<[Id; 4]>;

enum LeadKind {
    Cycle(Box<Path>, Victims),
    /// With its conclusion. Its path is found only if it is wanted.
    Chain(Assertion),
}

impl LeadKind {
    /// Among those of one start.
    fn turn(&self) -> u8 {
        match self {
            Self::Cycle(..) => 0,
            Self::Chain(conclusion) => 1 + u8::from(conclusion.is_on()),
        }
    }
}

/// Gathers the leads that no better one makes needless.
struct Hunt<'a> {
    web: &'a Web<'a>,
    scan: &'a Scan<'a>,
    leads: Vec<Lead>,
    /// The rank of the best lead, and for each candidate that of the best that removes it.
    best: Rank,
    best_against: Vec<Rank>,
}

impl<'a> Hunt<'a> {
    fn new(web: &'a Web, scan: &'a Scan) -> Self {
        let best_against = vec![Rank::LAST; web.len()];
        Self { web, scan, leads: Vec::new(), best: Rank::LAST, best_against }
    }

    fn add(&mut self, lead: Lead) {
        let victims = match &lead.kind {
            LeadKind::Cycle(_, victims) => victims,
            LeadKind::Chain(it) if it.is_on() => self.web.rivals(it.candidate(), Via::Cells),
            LeadKind::Chain(it) => &[it.candidate()][..],
        };
        let mut is_of_use = false;
        for &victim in victims {
            let best = &mut self.best_against[victim as usize];
            is_of_use |= lead.rank <= *best;
            *best = lead.rank.min(*best);
        }
        if is_of_use && (self.scan.wants_all || lead.rank <= self.best) {
            self.best = self.best.min(lead.rank);
            self.leads.push(lead);
        }
    }

    /// Adds the chains, and returns the candidates that may be on a cycle that removes something.
    fn find_chains(&mut self, weave: Weave) -> Vec<Id> {
        let (web, scan) = (self.web, self.scan);
        if !self.has_use_for_cycle(weave, SMALLEST_CYCLE) {
            return Vec::new();
        }
        let (edges, mut on_cycles) = (Edges::new(web, weave), Vec::new());
        for first in web.all().step_by(STARTS_AT_ONCE).take_while(|_| !scan.is_out_of_time()) {
            let starts = first..web.all().end.min(first + STARTS_AT_ONCE as Id);
            let (mut reach, mut refuted) = (Reach::new(web, weave, &edges, starts), Vec::new());
            // What a cycle removes has a chain, of at most two more links than the cycle.
            while self.has_use_for_cycle(weave, reach.size.max(SMALLEST_CYCLE)) && reach.grow() {
                reach.add_newly_refuted(&mut refuted);
                if weave != Weave::Y {
                    self.add_chains(weave, &reach, &refuted);
                }
            }
            on_cycles.extend(on_cycles_against(web, weave, &reach, &refuted));
        }
        on_cycles.sort_unstable();
        on_cycles.dedup();
        on_cycles
    }

    fn has_use_for_cycle(&self, weave: Weave, size: u32) -> bool {
        self.scan.wants_all || Rank::of_cycle(weave, size) <= self.best
    }

    /// Those that were added at a smaller size lose to themselves.
    fn add_chains(&mut self, weave: Weave, reach: &Reach, refuted: &[Id]) {
        let (web, rank) = (self.web, Rank::of_chain(weave, reach.size));
        let mut add = |it: Assertion| {
            self.add(Lead { rank, start: it.candidate(), kind: LeadKind::Chain(it) })
        };
        for &candidate in refuted {
            add(Assertion::off(candidate));
            // A partner that is off turns it on. If that turns the partner on, the partner is placed.
            let partners =
                web.partners(candidate, weave.partners()).iter().map(|&it| Assertion::on(it));
            partners.filter(|&partner| reach.may_lead(candidate, partner)).for_each(&mut add);
        }
    }

    fn find_cycles(&mut self, weave: Weave, starts: Vec<Id>) {
        if starts.is_empty() {
            return;
        }
        let mut walk = Walk::new(self.web, weave);
        let (mut cycles, mut largest) = (Vec::new(), self.largest_cycle_of_use(weave));
        for start in starts {
            if largest < SMALLEST_CYCLE || self.scan.is_out_of_time() {
                return;
            }
            walk.for_each_cycle(Assertion::on(start), largest, |path| cycles.push(path));
            for path in cycles.drain(..) {
                let (rank, victims) =
                    (Rank::of_cycle(weave, path.len() as u32), victims(self.web, &path));
                if !victims.is_empty() {
                    self.add(Lead { rank, start, kind: LeadKind::Cycle(Box::new(path), victims) });
                    if self.best == rank {
                        largest = self.largest_cycle_of_use(weave);
                    }
                }
            }
        }
    }

    fn largest_cycle_of_use(&self, weave: Weave) -> u32 {
        let to_beat = match self.scan.wants_all {
            true => self.best_against.iter().copied().filter(|&it| it != Rank::LAST).max(),
            false => Some(self.best),
        };
        let sizes = (SMALLEST_CYCLE..=2 * self.web.len() as u32).step_by(2);
        match to_beat.filter(|&rank| rank != Rank::LAST) {
            Some(rank) => {
                sizes.take_while(|&it| Rank::of_cycle(weave, it) <= rank).last().unwrap_or(0)
            }
            None => u32::MAX,
        }
    }
}

/// The candidates that may be on a cycle which removes one of the `refuted`. That one sees an on and
/// an off which lead to each other, and the cycle's ons all lead to the first and follow from it.
fn on_cycles_against(web: &Web, weave: Weave, reach: &Reach, refuted: &[Id]) -> Vec<Id> {
    let lead_to_each_other = |on: Id, off: Id| {
        let mut after_off = web.partners(off, weave.partners()).iter();
        reach.may_lead(on, Assertion::off(off))
            && after_off.any(|&it| reach.may_lead(it, Assertion::on(on)))
    };
    let mut seen_ons = Vec::new();
    for &victim in refuted {
        let seen = web.rivals(victim, Via::Houses);
        let can_be_on = seen.iter().filter(|&&on| !web.partners(on, weave.partners()).is_empty());
        seen_ons
            .extend(can_be_on.filter(|&&on| seen.iter().any(|&off| lead_to_each_other(on, off))));
    }
    seen_ons.sort_unstable();
    seen_ons.dedup();
    let go_together =
        |a, b| reach.may_lead(a, Assertion::on(b)) && reach.may_lead(b, Assertion::on(a));
    web.all().filter(|&id| seen_ons.iter().any(|&on| go_together(on, id))).collect()
}

/// The candidates outside a cycle's cells that see their symbol both on and off in it.
fn victims(web: &Web, cycle: &[Assertion]) -> Victims {
    let (houses, mut victims) = (web.sheet.houses(), Victims::new());
    let candidates = || cycle.iter().map(|it| web.candidate(it.candidate()));
    for on in cycle.iter().step_by(2) {
        for &rival in web.rivals(on.candidate(), Via::Houses) {
            let (cell, symbol) = web.candidate(rival);
            let mut offs = candidates().skip(1).step_by(2);
            if offs.any(|(other, its)| its == symbol && houses.are_peers(cell, other))
                && candidates().all(|(other, _)| other != cell)
            {
                victims.push(rival);
            }
        }
    }
    victims.sort_unstable();
    victims.dedup();
    victims
}

fn cycle(web: &Web, weave: Weave, mut path: Path, victims: &[Id]) -> Finding {
    let (argument, size) = (Argument::Cycle(weave), path.len());
    path.push(path[0]);
    let removal = |&victim: &Id| {
        let (cell, symbol) = web.candidate(victim);
        (cell, Symbols::only(symbol))
    };
    let finding = prove(web, argument, &path, size).into_finding(surcharge(argument));
    Finding { removals: victims.iter().map(removal).collect(), ..finding }
}

fn prove(web: &Web, argument: Argument, path: &[Assertion], size: usize) -> Proof {
    let mut inferences = Vec::with_capacity(path.len());
    inferences.push(Inference::new(web, path[0], Ground::Supposition));
    for (index, &[from, to]) in (0..).zip(path.array_windows()) {
        let ground = Ground::Need(web.shared_need(from.candidate(), to.candidate(), to.is_on()));
        inferences
            .push(Inference { premises: smallvec![index], ..Inference::new(web, to, ground) });
    }
    Proof { argument, inferences, size: size as u32 }
}
