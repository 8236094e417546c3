//! Steps taken inside a supposition, when its plain consequences have run out.

use std::ops::ControlFlow;

use smallvec::SmallVec;

use super::proof::{Argument, Ground};
use super::web::{Id, Need, Via, Web};
use crate::grid::Symbols;
use crate::logic::Technique::{self, *};
use crate::logic::finding::Finding;
use crate::logic::scan::{Allowance, Scan};
use crate::logic::worksheet::Worksheet;

/// Tried first, at every level.
const PATTERNS: [Technique; 4] = [LockedCandidates, HiddenPair, NakedPair, XWing];

fn chains_at(level: u8) -> &'static [Technique] {
    match level {
        0 | 1 => &[],
        2 => &[Chain],
        3 => &[Chain, ForcingChains],
        4 => &[DynamicChains],
        _ => &[DynamicChains, NestedChains2],
    }
}

pub(super) struct InnerStep {
    pub technique: Technique,
    pub finding: Finding,
    /// The candidates that have to be off for it to hold.
    pub premises: SmallVec<[Id; 12]>,
}

impl InnerStep {
    /// What it removes, in order. To place a candidate is here to remove the others of its cell.
    pub fn victims(&self, web: &Web) -> SmallVec<[Id; 8]> {
        let mut victims = SmallVec::<[Id; 8]>::new();
        if let Some((cell, symbol)) = self.finding.placement {
            victims.extend_from_slice(web.rivals(web.id(cell, symbol), Via::Cells));
        }
        for &(cell, symbols) in &self.finding.removals {
            victims.extend(symbols.iter().map(|symbol| web.id(cell, symbol)));
        }
        victims.sort_unstable();
        victims
    }
}

/// A worksheet without the candidates that a supposition has turned off.
pub(super) struct Nesting<'a> {
    web: &'a Web<'a>,
    level: u8,
    sheet: Worksheet,
}

impl<'a> Nesting<'a> {
    pub fn new(web: &'a Web, level: u8) -> Self {
        Self { web, level, sheet: web.sheet.clone() }
    }

    pub fn take_out(&mut self, candidates: impl Iterator<Item = Id>) {
        for (cell, symbol) in candidates.map(|id| self.web.candidate(id)) {
            self.sheet.remove(cell, Symbols::only(symbol));
        }
    }

    /// Visits all the steps of the first technique that has any which rest on the supposition.
    pub fn for_each_step(&self, outer: &Scan, mut visit: impl FnMut(InnerStep)) {
        let allowance = Allowance { threads: None, ..outer.allowance };
        let scan = Scan { wants_all: true, allowance, ..*outer };
        for &technique in PATTERNS.iter().chain(chains_at(self.level)) {
            let mut has_any = false;
            let _ = technique.find(&self.sheet, &scan, &mut |finding| {
                let premises = self.premises(technique, &finding);
                if !premises.is_empty() {
                    has_any = true;
                    visit(InnerStep { technique, finding, premises });
                }
                ControlFlow::Continue(())
            });
            if has_any {
                return;
            }
        }
    }

    fn premises(&self, technique: Technique, finding: &Finding) -> SmallVec<[Id; 12]> {
        let mut premises = SmallVec::<[Id; 12]>::new();
        let mut rely_on =
            |need| premises.extend(self.web.meeting(need).filter(|&it| self.is_out(it)));
        let (bases, covers) = finding.houses.split_at(finding.houses.len().div_ceil(2));
        if let Some(proof) = finding.proof() {
            if let Argument::EveryWay(need) = proof.argument {
                rely_on(need);
            }
            // Read in reverse, a cycle's offs are ons.
            let is_cycle = matches!(proof.argument, Argument::Cycle(_));
            for inference in proof.inferences.iter().filter(|it| it.is_on || is_cycle) {
                if let Ground::Need(need) = inference.ground {
                    rely_on(need);
                }
            }
        } else if technique == NakedPair {
            finding.cells.iter().for_each(|&cell| rely_on(Need::Cell(cell)));
        } else {
            for &base in bases {
                finding.symbols.iter().for_each(|symbol| rely_on(Need::Place(base, symbol)));
            }
            let houses_of = |id| self.sheet.houses().of(self.web.candidate(id).0);
            premises.retain(|id| !covers.iter().any(|cover| houses_of(*id).contains(cover)));
        }
        premises.sort_unstable();
        premises.dedup();
        premises
    }

    fn is_out(&self, candidate: Id) -> bool {
        let (cell, symbol) = self.web.candidate(candidate);
        !self.sheet[cell].contains(symbol)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logic::tests::chains::NEEDS_LEVEL_1;
    use crate::logic::tests::sketch::{FIRST_ONLY, Sketch};

    #[test]
    fn levels_3_and_5_go_on_where_the_level_below_stops() {
        let sheet = Worksheet::new(&Sketch::of_6x6(NEEDS_LEVEL_1).puzzle());
        let web = Web::new(&sheet);
        let techniques_inside = |level, off| {
            let (mut nesting, mut techniques) = (Nesting::new(&web, level), Vec::new());
            nesting.take_out([off].into_iter());
            nesting.for_each_step(&FIRST_ONLY, |step| techniques.push(step.technique));
            techniques.dedup();
            techniques
        };
        for (level, added) in [(3, ForcingChains), (5, NestedChains2)] {
            let stops_below = web
                .all()
                .filter(|&id| web.partners(id, Via::Both).is_empty())
                .filter(|&id| techniques_inside(level - 1, id).is_empty());
            let mut goes_on = stops_below.map(|id| techniques_inside(level, id));
            assert_eq!(goes_on.find(|inside| !inside.is_empty()), Some(vec![added]));
        }
    }
}
