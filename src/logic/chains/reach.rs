//! Breadth-first searches from many candidates at once, a bit for each.
//!
//! They keep no paths, and so only tell which candidates have a chain and how long the shortest is.
//! That spares nearly all of the searches that do.

use std::ops::{BitAnd, BitOrAssign, Range};

use super::proof::Weave;
use super::web::{Id, Web};

const WORDS: usize = 4;
pub(super) const STARTS_AT_ONCE: usize = 64 * WORDS;

/// Some of the candidates that the searches started from, counted from the first.
#[derive(Clone, Copy, Default, PartialEq)]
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

impl BitAnd for Starts {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] & other.0[word]))
    }
}

/// The links of one weave, as flat lists of (from, to), which a round runs through without a branch.
pub(super) struct Steps {
    /// Only from candidates that can be turned on.
    to_rivals: Vec<(Id, Id)>,
    to_partners: Vec<(Id, Id)>,
}

impl Steps {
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
    steps: &'a Steps,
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
    pub fn new(web: &Web, weave: Weave, steps: &'a Steps, starts: Range<Id>) -> Self {
        let [mut on, mut off] = [(); 2].map(|()| vec![Starts::default(); web.len()]);
        for start in starts.clone() {
            on[start as usize].insert(start - starts.start);
            for &rival in web.rivals(start, weave.rivals()) {
                off[rival as usize].insert(start - starts.start);
            }
        }
        Self { steps, starts, on, off, refuted: Starts::default(), size: 2 }
    }

    /// Adds an on and an off to every path. Returns whether that reached anything new.
    pub fn grow(&mut self) -> bool {
        let mut news = [0; WORDS];
        for &(from, to) in &self.steps.to_partners {
            let (arriving, known) = (self.off[from as usize], self.on[to as usize]);
            news = std::array::from_fn(|word| news[word] | arriving.0[word] & !known.0[word]);
            self.on[to as usize] |= arriving;
        }
        if news == [0; WORDS] {
            return false;
        }
        for &(from, to) in &self.steps.to_rivals {
            self.off[to as usize] |= self.on[from as usize];
        }
        self.size += 2;
        true
    }

    /// Visits the starts that have turned themselves off since this was last asked.
    pub fn for_each_newly_refuted(&mut self, mut visit: impl FnMut(Id)) {
        for (bit, start) in (0..).zip(self.starts.clone()) {
            if self.off[start as usize].contains(bit) & !self.refuted.contains(bit) {
                self.refuted.insert(bit);
                visit(start);
            }
        }
    }

    /// Whether `start` is one of the starts, and turns `candidate` off.
    pub fn turns_off(&self, start: Id, candidate: Id) -> bool {
        self.starts.contains(&start)
            && self.off[candidate as usize].contains(start - self.starts.start)
    }

    pub fn turns_on(&self, start: Id, candidate: Id) -> bool {
        self.on[candidate as usize].contains(start - self.starts.start)
    }

    /// Whether a start that turns itself off turns this candidate both on and off.
    pub fn is_reached_both_ways(&self, candidate: Id) -> bool {
        self.on[candidate as usize] & self.off[candidate as usize] & self.refuted
            != Starts::default()
    }
}
