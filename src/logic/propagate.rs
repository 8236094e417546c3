//! Running techniques to a fixed point: cheapest first, and from the top again after any change.

use std::ops::ControlFlow;

use super::Grade;
use super::scan::Scan;
use super::singles::{eliminate_solved, propagate_singles};
use super::technique::Technique;
use super::worksheet::Worksheet;
use crate::grid::{Candidates, Contradiction, HouseSet};

/// Applies singles, locked candidates, pairs and triples until none removes anything more.
///
/// Every solution survives. If the result is `Ok` and every cell is solved, the board is one.
pub(crate) fn propagate(board: &mut Candidates) -> Result<(), Contradiction> {
    exhaust(board, Grade::Hard, |_| {})
}

/// Applies the techniques up to a grade to a fixed point, telling `on_use` of each but the singles.
pub(super) fn exhaust(
    board: &mut Candidates,
    hardest: Grade,
    mut on_use: impl FnMut(Technique),
) -> Result<(), Contradiction> {
    eliminate_solved(board);
    propagate_singles(board, HouseSet::all(board.shape()))?;
    if !board.iter().any(|(_, symbols)| symbols.has_several()) {
        return Ok(());
    }
    let mut sheet = Worksheet::of_settled(board);
    let techniques =
        Technique::basic().filter(|it| (Grade::Medium..=hardest).contains(&it.grade()));
    while !sheet.is_full()
        && let Some((technique, changed)) =
            techniques.clone().find_map(|it| Some((it, apply(it, &sheet, board)?)))
    {
        on_use(technique);
        propagate_singles(board, changed)?;
        sheet.follow(board);
    }
    Ok(())
}

/// Makes on `board` every removal that `technique` finds, and returns the houses changed, if any.
fn apply(technique: Technique, sheet: &Worksheet, board: &mut Candidates) -> Option<HouseSet> {
    let mut changed = HouseSet::default();
    let _ = technique.find(sheet, &Scan::EVERYTHING, &mut |finding| {
        for &(cell, symbols) in &finding.removals {
            board[cell] -= symbols;
            changed.insert(sheet.houses().of(cell));
        }
        ControlFlow::Continue(())
    });
    (changed != HouseSet::default()).then_some(changed)
}
