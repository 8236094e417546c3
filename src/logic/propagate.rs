//! Running techniques to a fixed point: cheapest first, and from the top again after any change.

use std::ops::ControlFlow;

use super::finding::Removals;
use super::singles::{eliminate_solved, propagate_singles};
use super::technique::Technique;
use crate::grid::{Candidates, Contradiction, UnitSet};

/// What propagation tries when the singles run out.
const PROPAGATED: [Technique; 5] = [
    Technique::LockedCandidates,
    Technique::NakedPair,
    Technique::HiddenPair,
    Technique::NakedTriple,
    Technique::HiddenTriple,
];

/// Applies singles, locked candidates, pairs and triples until none removes anything more.
///
/// Every solution survives. If the result is `Ok` and every cell is solved, the board is one.
pub(crate) fn propagate(board: &mut Candidates) -> Result<(), Contradiction> {
    exhaust(board, &PROPAGATED, |_| {})
}

/// Applies singles and `techniques` to a fixed point, telling `on_use` of each technique used.
pub(super) fn exhaust(
    board: &mut Candidates,
    techniques: &[Technique],
    mut on_use: impl FnMut(Technique),
) -> Result<(), Contradiction> {
    eliminate_solved(board);
    propagate_singles(board, UnitSet::all(board.shape()))?;
    while board.iter().any(|(_, symbols)| symbols.has_several())
        && let Some((technique, changed)) =
            techniques.iter().find_map(|&technique| Some((technique, apply(technique, board)?)))
    {
        on_use(technique);
        propagate_singles(board, changed)?;
    }
    Ok(())
}

/// Makes every removal that `technique` finds, and returns the units changed, if any.
fn apply(technique: Technique, board: &mut Candidates) -> Option<UnitSet> {
    let mut removals = Removals::new();
    let _ = technique.find(board, &mut |finding| {
        removals.extend_from_slice(&finding.removals);
        ControlFlow::Continue(())
    });
    let units = board.shape().units();
    let mut changed = UnitSet::default();
    for &(cell, symbols) in &removals {
        board[cell] -= symbols;
        changed.insert(units.of(cell));
    }
    (!removals.is_empty()).then_some(changed)
}
