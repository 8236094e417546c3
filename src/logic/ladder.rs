//! The techniques to try for each step, in order, until one applies.

use std::sync::LazyLock;

use super::Technique;
use super::finding::Finding;
use super::scan::{Allowance, Order, Scan};
use super::worksheet::Worksheet;

pub(super) struct Ladder {
    techniques: Vec<Technique>,
    order: Order,
}

/// Why there is no next step.
pub(super) enum Standstill {
    Stuck,
    /// The allowance was spent while this technique was tried. No easier one applies.
    OutOfTime(Technique),
}

impl Ladder {
    /// The techniques that grades are made of.
    pub fn basic() -> &'static Self {
        static BASIC: LazyLock<Ladder> = LazyLock::new(|| Ladder {
            techniques: Technique::basic().collect(),
            order: Order::Reading,
        });
        &BASIC
    }

    /// Those of Sudoku Explainer's techniques that are `allowed`, in its order.
    pub fn explainer(allowed: impl Fn(Technique) -> bool) -> Self {
        let mut techniques: Vec<_> =
            Technique::ALL.iter().copied().filter(|&it| allowed(it)).collect();
        techniques.sort_by_key(|technique| technique.least_hardness());
        Self { techniques, order: Order::Explainer }
    }

    pub fn next_step(
        &self,
        sheet: &Worksheet,
        allowance: Allowance,
    ) -> Result<(Technique, Finding), Standstill> {
        let scan = Scan { order: self.order, wants_all: false, allowance };
        for &technique in &self.techniques {
            match technique.first_finding(sheet, &scan) {
                _ if scan.is_out_of_time() => return Err(Standstill::OutOfTime(technique)),
                Some(finding) => return Ok((technique, finding)),
                None => {}
            }
        }
        Err(Standstill::Stuck)
    }
}
