//! Forcing chains: a supposition that contradicts itself is false, and what follows from each of
//! some suppositions, one of which must hold, is true.

use std::ops::ControlFlow;
use std::sync::OnceLock;

use smallvec::{SmallVec, smallvec};

use super::proof::{Argument, Proof, Removed};
use super::spread::{Spread, Spreader, Spreading};
use super::web::{Assertion, Id, Need, Via, Web};
use crate::grid::set_bits;
use crate::logic::finding::{Finding, Visitor};
use crate::logic::scan::Scan;
use crate::logic::worksheet::Worksheet;

/// With more candidates, which only large grids have, keeping every spread takes too much memory.
const MOST_TO_KEEP: usize = 1024;

pub fn find_nishio(sheet: &Worksheet, scan: &Scan, visit: &mut Visitor) -> ControlFlow<()> {
    find(sheet, Spreading { via: Via::Houses, is_dynamic: true, level: 0 }, scan, visit)
}

pub fn find_static(sheet: &Worksheet, scan: &Scan, visit: &mut Visitor) -> ControlFlow<()> {
    find(sheet, Spreading { via: Via::Both, is_dynamic: false, level: 0 }, scan, visit)
}

pub fn find_dynamic<const LEVEL: u8>(
    sheet: &Worksheet,
    scan: &Scan,
    visit: &mut Visitor,
) -> ControlFlow<()> {
    find(sheet, Spreading { via: Via::Both, is_dynamic: true, level: LEVEL }, scan, visit)
}

fn find(sheet: &Worksheet, rules: Spreading, scan: &Scan, visit: &mut Visitor) -> ControlFlow<()> {
    let web = &Web::new(sheet);
    let mut spreads = Spreads::new(Spreader::new(web, rules, scan));
    if let Some(for_each) =
        scan.allowance.threads.filter(|_| rules.level > 1 && spreads.keeps_all())
    {
        for_each(2 * web.len(), &|index| _ = spreads.of(Assertion::from_index(index)));
    }
    let cases = cases(web, rules);
    let mut contest = Contest::new(web, scan.wants_all);
    for (turn, case) in cases.iter().enumerate() {
        if scan.is_out_of_time() {
            return ControlFlow::Continue(());
        }
        contest.judge(turn, case, &spreads);
        spreads.make_room(case);
    }

    let mut removed = Removed::none(web);
    for (standing, conclusion) in contest.into_winners() {
        if removed.add_conclusion(web, conclusion) {
            visit(cases[standing.turn].prove(&spreads, conclusion, standing.size))?;
        }
    }
    ControlFlow::Continue(())
}

/// Suppositions to argue from.
struct Case {
    argument: Argument,
    suppositions: SmallVec<[Assertion; 6]>,
}

/// In the order that settles ties.
fn cases(web: &Web, rules: Spreading) -> Vec<Case> {
    let mut cases = Vec::with_capacity(4 * web.len());
    let every_way = |need| Case {
        argument: Argument::EveryWay(need),
        suppositions: web.meeting(need).map(Assertion::on).collect(),
    };
    for id in web.all() {
        let (on, off, in_cell) =
            (Assertion::on(id), Assertion::off(id), web.rivals(id, Via::Cells));
        let does_off_lead_on = rules.level > 0 || !web.partners(id, rules.via).is_empty();
        if rules.is_dynamic {
            let refuting =
                |it| Case { argument: Argument::Contradiction, suppositions: smallvec![it] };
            cases.push(refuting(on));
            cases.extend(does_off_lead_on.then(|| refuting(off)));
        }
        if rules.via == Via::Houses || !rules.is_dynamic && in_cell.len() < 2 {
            continue;
        }
        if rules.is_dynamic && in_cell.len() >= 2 && does_off_lead_on {
            cases.push(Case { argument: Argument::EitherWay, suppositions: smallvec![on, off] });
        }
        let in_houses = Via::Houses.needs().map(|which| web.need(id, which));
        cases.extend(in_houses.filter(|&need| is_first_of_several(web, id, need)).map(every_way));
        if in_cell.iter().all(|&other| other < id) {
            cases.push(every_way(web.need(id, 0)));
        }
    }
    cases
}

fn is_first_of_several(web: &Web, candidate: Id, need: Need) -> bool {
    let mut all = web.meeting(need);
    all.next() == Some(candidate) && all.next().is_some()
}

/// A spread, and the index of an assertion in it on which a conclusion rests.
type End<'a> = (&'a Spread, usize);

impl Case {
    fn prove(&self, spreads: &Spreads, conclusion: Assertion, size: u32) -> Finding {
        let (web, mut inferences) = (spreads.spreader.web, Vec::new());
        for spread in self.suppositions.iter().map(|&it| spreads.of(it)) {
            match spread.clash().filter(|_| self.argument == Argument::Contradiction) {
                Some(ends) => spread.retrace(web, &ends, &mut inferences),
                None => {
                    spread.retrace(web, &[spread.index_of(conclusion.candidate())], &mut inferences)
                }
            }
        }
        Proof { argument: self.argument, inferences, size }.concluding(web, conclusion, 0)
    }

    fn precedence(&self) -> u8 {
        match self.argument {
            Argument::EitherWay => 0,
            Argument::EveryWay(Need::Cell(_)) => 1,
            Argument::EveryWay(Need::Place(..)) => 2,
            _ => 3,
        }
    }
}

/// The spread from each assertion, made when first asked for.
struct Spreads<'a> {
    spreader: Spreader<'a>,
    made: Vec<OnceLock<Spread>>,
}

impl<'a> Spreads<'a> {
    fn new(spreader: Spreader<'a>) -> Self {
        let made = std::iter::repeat_with(OnceLock::new).take(2 * spreader.web.len()).collect();
        Self { spreader, made }
    }

    fn of(&self, supposition: Assertion) -> &Spread {
        self.made[supposition.index()].get_or_init(|| self.spreader.spread(supposition))
    }

    fn keeps_all(&self) -> bool {
        self.spreader.web.len() <= MOST_TO_KEEP
    }

    fn make_room(&mut self, judged: &Case) {
        if !self.keeps_all() {
            judged.suppositions.iter().for_each(|it| drop(self.made[it.index()].take()));
        }
    }
}

/// The lowest is taken first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Standing {
    size: u32,
    precedence: u8,
    /// The index of its case.
    turn: usize,
    is_off: bool,
    /// Where the first spread came to the conclusion.
    index: usize,
}

/// The best proof so far: of each conclusion if all are wanted, and else of any.
struct Contest<'a> {
    web: &'a Web<'a>,
    best: Vec<Option<(Standing, Assertion)>>,
    is_counted: Vec<bool>,
    to_count: Vec<usize>,
}

impl<'a> Contest<'a> {
    fn new(web: &'a Web, wants_all: bool) -> Self {
        let best = vec![None; if wants_all { 2 * web.len() } else { 1 }];
        Self { web, best, is_counted: Vec::new(), to_count: Vec::new() }
    }

    fn judge(&mut self, turn: usize, case: &Case, spreads: &Spreads) {
        let spreads: SmallVec<[_; 9]> =
            case.suppositions.iter().map(|&it| spreads.of(it)).collect();
        if case.argument == Argument::Contradiction {
            if let Some(clash) = spreads[0].clash() {
                self.enter(turn, case, !case.suppositions[0], &clash.map(|end| (spreads[0], end)));
            }
            return;
        }
        for word in 0..spreads[0].holding.len() {
            let common = spreads.iter().fold(u64::MAX, |common, it| common & it.holding[word]);
            for conclusion in set_bits(common).map(|bit| Assertion::from_index(64 * word + bit)) {
                let end = |&spread| (spread, Spread::index_of(spread, conclusion.candidate()));
                self.enter(
                    turn,
                    case,
                    conclusion,
                    &spreads.iter().map(end).collect::<SmallVec<[_; 9]>>(),
                );
            }
        }
    }

    fn enter(&mut self, turn: usize, case: &Case, conclusion: Assertion, ends: &[End]) {
        let slot = conclusion.index().min(self.best.len() - 1);
        let largest = self.best[slot].map_or(u32::MAX, |(best, _)| best.size);
        if let Some(size) = self.size(ends, largest) {
            let (precedence, is_off) = (case.precedence(), !conclusion.is_on());
            let standing = Standing { size, precedence, turn, is_off, index: ends[0].1 };
            if self.best[slot].is_none_or(|(best, _)| standing < best) {
                self.best[slot] = Some((standing, conclusion));
            }
        }
    }

    /// For each end, it and all that it rests on; and once, each chain inside. `None` past `largest`.
    fn size(&mut self, ends: &[End], largest: u32) -> Option<u32> {
        let mut size: u32 = ends.iter().map(|(spread, end)| spread.least_size(*end)).sum();
        let mut inner_chains = SmallVec::<[&Proof; 16]>::new();
        for &(spread, end) in ends {
            (size <= largest).then_some(())?;
            size -= spread.least_size(end);
            self.is_counted.clear();
            self.is_counted.resize(spread.len(), false);
            self.to_count.clear();
            self.to_count.push(end);
            while size <= largest
                && let Some(index) = self.to_count.pop()
            {
                size += 1;
                if let Some(proof) = spread.inner_step(index).and_then(|it| it.finding.proof())
                    && !inner_chains.iter().any(|counted| counted.is_like(proof))
                {
                    size += proof.size;
                    inner_chains.push(proof);
                }
                spread.for_each_premise(self.web, index, |premise| {
                    if !std::mem::replace(&mut self.is_counted[premise], true) {
                        self.to_count.push(premise);
                    }
                });
            }
        }
        (size <= largest).then_some(size)
    }

    fn into_winners(self) -> Vec<(Standing, Assertion)> {
        let mut winners: Vec<_> = self.best.into_iter().flatten().collect();
        winners.sort_unstable_by_key(|&(standing, _)| standing);
        winners
    }
}
