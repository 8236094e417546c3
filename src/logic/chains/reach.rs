//! Breadth-first searches from many candidates at once, a bit for each.
//!
//! They keep no paths, and so only tell which candidates have a chain and how long the shortest is.
//! That spares nearly all of the searches that do.

use std::ops::{BitOrAssign, Range};

use super::proof::Weave;
use super::web::{Assertion, Id, Web};

const WORDS: usize = 4;
pub(super) const STARTS_AT_ONCE: usize = 64 * WORDS;

/// Some of the candidates that the searches started from, counted from the first.
#[derive(Clone, Copy, Default)]
struct Starts([u64; WORDS]);

impl Starts {
    fn insert(&mut self, start: Id) {
        self.0[start as usize / 64] |= 1 << (start % 64);
    }

    fn contains(&self, start: Id) -> bool {
        self.0[start as usize / 64] >> (start % 64) & 1 != 0
    }
}

impl BitOrAssign for Starts {
    fn bitor_assign(&mut self, other: Self) {
        self.0 = std::array::from_fn(|word| self.0[word] | other.0[word]);
    }
}

/// The links of one weave, as flat lists of (from, to), which a round runs through without a branch.
pub(super) struct Edges {
    /// Only from candidates that can be turned on.
    to_rivals: Vec<(Id, Id)>,
    to_partners: Vec<(Id, Id)>,
}

impl Edges {
    pub fn new(web: &Web, weave: Weave) -> Self {
        let mut to_rivals = Vec::with_capacity(8 * web.len());
        let mut to_partners = Vec::with_capacity(2 * web.len());
        for from in web.all() {
            let partners = web.partners(from, weave.partners());
            if !partners.is_empty() {
                to_partners.extend(partners.iter().map(|&to| (from, to)));
                to_rivals.extend(web.rivals(from, weave.rivals()).iter().map(|&to| (from, to)));
            }
        }
        Self { to_rivals, to_partners }
    }
}

/// What supposing each of some candidates on has led to so far.
pub(super) struct Reach<'a> {
    edges: &'a Edges,
    starts: Range<Id>,
    /// For each candidate, the starts that turn it on, and those that turn it off.
    on: Vec<Starts>,
    off: Vec<Starts>,
    /// Those that have turned themselves off.
    refuted: Starts,
    /// The most links that a path has, counting its start.
    pub size: u32,
}

impl<'a> Reach<'a> {
    pub fn new(web: &Web, weave: Weave, edges: &'a Edges, starts: Range<Id>) -> Self {
        let [mut on, mut off] = [(); 2].map(|()| vec![Starts::default(); web.len()]);
        for start in starts.clone() {
            on[start as usize].insert(start - starts.start);
            for &rival in web.rivals(start, weave.rivals()) {
                off[rival as usize].insert(start - starts.start);
            }
        }
        Self { edges, starts, on, off, refuted: Starts::default(), size: 2 }
    }

    /// Adds an on and an off to every path. Returns whether that reached anything new.
    pub fn grow(&mut self) -> bool {
        let mut news = [0; WORDS];
        for &(from, to) in &self.edges.to_partners {
            let (arriving, known) = (self.off[from as usize], self.on[to as usize]);
            news = std::array::from_fn(|word| news[word] | arriving.0[word] & !known.0[word]);
            self.on[to as usize] |= arriving;
        }
        if news == [0; WORDS] {
            return false;
        }
        for &(from, to) in &self.edges.to_rivals {
            self.off[to as usize] |= self.on[from as usize];
        }
        self.size += 2;
        true
    }

    /// Appends the starts that have turned themselves off since this was last asked.
    pub fn add_newly_refuted(&mut self, refuted: &mut Vec<Id>) {
        for (bit, start) in (0..).zip(self.starts.clone()) {
            if self.off[start as usize].contains(bit) & !self.refuted.contains(bit) {
                self.refuted.insert(bit);
                refuted.push(start);
            }
        }
    }

    /// Whether supposing `start` on leads to an assertion. If it is not one of the starts, it may.
    pub fn may_lead(&self, start: Id, to: Assertion) -> bool {
        let reached = if to.is_on() { &self.on } else { &self.off };
        !self.starts.contains(&start)
            || reached[to.candidate() as usize].contains(start - self.starts.start)
    }
}
