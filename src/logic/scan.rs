//! What a finder is told besides the worksheet: where to look first, and how long it may take.

use crate::grid::{HouseId, HouseKind, Houses};

/// The order in which patterns are met. It decides between those of one technique.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Order {
    /// Rows first, as people read.
    Reading,
    /// Sudoku Explainer's, on which its ratings depend.
    Explainer,
}

impl Order {
    pub fn houses(self, houses: &Houses) -> impl Iterator<Item = HouseId> + use<> {
        houses.of_kinds(match self {
            Self::Reading => HouseKind::ALL,
            Self::Explainer => [HouseKind::Box, HouseKind::Column, HouseKind::Row],
        })
    }

    /// A key that sorts subsets of one size: as a dictionary would, or by their masks.
    pub fn rank_of_subset(self, mask: u64) -> u64 {
        match self {
            Self::Reading => !mask.reverse_bits(),
            Self::Explainer => mask,
        }
    }
}

/// Runs a task for each index below a count, on as many threads as there are.
pub(crate) type ForEach<'a> = dyn Fn(usize, &(dyn Fn(usize) + Sync)) + Sync + 'a;

/// The time and the threads that the work on a puzzle may use.
#[derive(Clone, Copy)]
pub(crate) struct Allowance<'a> {
    /// Once true it stays true, and what a finder reports from then on is to be ignored.
    pub is_spent: &'a (dyn Fn() -> bool + Sync),
    pub threads: Option<&'a ForEach<'a>>,
}

impl Allowance<'_> {
    /// The calling thread, for as long as it takes.
    pub const ENDLESS: Allowance<'static> = Allowance { is_spent: &|| false, threads: None };
}

#[derive(Clone, Copy)]
pub(super) struct Scan<'a> {
    pub order: Order,
    /// Otherwise only the first finding counts, and a finder need not work out the others.
    pub wants_all: bool,
    pub allowance: Allowance<'a>,
}

impl Scan<'_> {
    pub const EVERYTHING: Scan<'static> =
        Scan { order: Order::Reading, wants_all: true, allowance: Allowance::ENDLESS };

    pub fn is_out_of_time(&self) -> bool {
        (self.allowance.is_spent)()
    }
}
