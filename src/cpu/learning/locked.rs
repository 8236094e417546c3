//! Locked candidates, where a symbol has two places left in a house and they share another house.
//!
//! Pairs are cheap to spot on the masks, and save most of the conflicts that the full rule would.

use super::cover::{Group, ROW};
use super::searcher::Searcher;
use super::trail::{Reason, without_lowest};

impl Searcher<'_> {
    /// Stops at the first elimination, since singles are cheaper, and says whether there was one.
    pub(super) fn eliminate_locked(&mut self) -> bool {
        let assigned = self.trail.literals().len();
        while let Some(literal) = self.trail.next_for_locked() {
            for seat in &self.cover.seats(literal.variable())[ROW..] {
                if has_two_bits(self.trail.live(seat.group)) {
                    self.eliminate_common_rivals(seat.group);
                }
            }
            if self.trail.literals().len() > assigned {
                return true;
            }
        }
        false
    }

    fn eliminate_common_rivals(&mut self, pair: Group) {
        let (live, members) = (self.trail.live(pair), self.cover.members(pair));
        let positions = [live.trailing_zeros() as u8, live.ilog2() as u8];
        let [first, second] = positions.map(|at| self.cover.seats(members[at as usize].variable()));
        for (a, b) in first[ROW..].iter().zip(&second[ROW..]) {
            let rivals = self.trail.live(a.group) & !a.bit() & !b.bit();
            if (a.group == b.group) & (rivals != 0) {
                self.trail.eliminate_members(a.group, rivals, Reason::Locked(pair, positions));
            }
        }
    }
}

fn has_two_bits(bits: u64) -> bool {
    let rest = without_lowest(bits);
    (rest != 0) & (without_lowest(rest) == 0)
}
