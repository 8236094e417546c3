//! Direct techniques: locked candidates or a hidden subset leave a hidden single. People see the
//! two together without pencil marks, so the step places the single and removes nothing else.

use std::ops::ControlFlow;

use super::locked_candidates::{Lock, locks};
use super::{fish, hidden_subset};
use crate::grid::{Cell, Symbol, Symbols, Unit};
use crate::logic::bits::{has_at_most, has_exactly, mask_where, pick};
use crate::logic::finding::{Finding, Visitor};
use crate::logic::scan::Scan;
use crate::logic::sentence::houses;
use crate::logic::worksheet::Worksheet;
use crate::logic::{Step, Technique};

pub fn find_locked(sheet: &Worksheet, scan: &Scan, visit: &mut Visitor) -> ControlFlow<()> {
    let units = sheet.units();
    for lock @ Lock { base, cover, symbol } in locks(sheet, scan.order) {
        let in_cover = pick(units.cells(cover), sheet.places(cover, symbol));
        let crossing = in_cover.map(|cell| units.of(cell)[base.kind as usize]);
        let single = crossing.filter(|&unit| unit != base).find_map(|unit| {
            let covered = mask_where(units.cells(unit), |cell| units.of(cell).contains(&cover));
            Some((unit, last_place(sheet, unit, symbol, covered)?))
        });
        if let Some((unit, cell)) = single {
            let mut finding = Finding { placement: Some((cell, symbol)), ..lock.pattern(sheet) };
            finding.units.push(unit);
            visit(finding)?;
        }
    }
    ControlFlow::Continue(())
}

pub fn find_hidden<const SIZE: usize>(
    sheet: &Worksheet,
    scan: &Scan,
    visit: &mut Visitor,
) -> ControlFlow<()> {
    hidden_subset::for_each_set::<SIZE>(sheet, scan.order, SIZE, |unit, set| {
        let mut others = (sheet.missing_from(unit) - Symbols(set.items)).iter();
        match others.find_map(|it| Some((last_place(sheet, unit, it, set.options)?, it))) {
            None => ControlFlow::Continue(()),
            placement => visit(Finding { placement, ..hidden_subset::pattern(sheet, unit, set) }),
        }
    })
}

/// The one place that a symbol has left in a unit, of several, when the `barred` seats are out.
fn last_place(sheet: &Worksheet, unit: Unit, symbol: Symbol, barred: u64) -> Option<Cell> {
    let places = sheet.places(unit, symbol);
    let is_left_with_one = !has_at_most(places, 1) && has_exactly(places & !barred, 1);
    is_left_with_one.then(|| pick(sheet.units().cells(unit), places & !barred).next())?
}

pub fn describe(step: &Step) -> String {
    let (pattern, house) = match step.technique() {
        Technique::DirectLockedCandidates => {
            (fish::confinement(step, &step.houses()[..2]), &step.houses()[2..])
        }
        _ => (hidden_subset::describe(step), step.houses()),
    };
    let number = step.placement().map_or(0, |(_, number)| number);
    format!("{pattern}; that leaves {number} one place in {}", houses(house))
}
