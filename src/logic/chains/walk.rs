//! A breadth-first search from one assertion that keeps its paths, for plain chains and cycles.

use std::iter::successors;
use std::ops::ControlFlow;

use smallvec::SmallVec;

use super::proof::Weave;
use super::web::{Assertion, Web};

/// From the start to the end.
pub(super) type Path = SmallVec<[Assertion; 24]>;

#[derive(Clone, Copy)]
struct Visit {
    assertion: Assertion,
    /// The index of the one it came from.
    from: u32,
    /// Of its path.
    size: u32,
}

/// Holds the memory for any number of searches in one weave.
pub(super) struct Walk<'a> {
    web: &'a Web<'a>,
    weave: Weave,
    queue: Vec<Visit>,
    is_entered: Vec<bool>,
    /// The offs that lead nowhere. A search treats them as entered already.
    is_dead_end: Vec<bool>,
}

impl<'a> Walk<'a> {
    pub fn new(web: &'a Web, weave: Weave) -> Self {
        let unused = Visit { assertion: Assertion::on(0), from: 0, size: 0 };
        let mut is_dead_end = vec![false; 2 * web.len()];
        for id in web.all() {
            is_dead_end[Assertion::off(id).index()] = web.partners(id, weave.partners()).is_empty();
        }
        let queue = vec![unused; 2 * web.len() + 1];
        Self { web, weave, queue, is_entered: is_dead_end.clone(), is_dead_end }
    }

    /// The first path from `start` to its opposite, which must exist.
    pub fn chain(&mut self, start: Assertion) -> Path {
        self.is_entered.copy_from_slice(&self.is_dead_end);
        self.is_entered[(!start).index()] = false;
        let arrive = |walk: &Self, index| match walk.is_entered[(!start).index()] {
            true => ControlFlow::Break(walk.path_to(index, !start)),
            false => ControlFlow::Continue(()),
        };
        self.search(start, arrive).break_value().expect("the chain has been seen")
    }

    /// Visits the cycles through `start`, an on, of sizes up to `largest`; the shortest first.
    pub fn for_each_cycle(&mut self, start: Assertion, largest: u32, mut visit: impl FnMut(Path)) {
        let (web, weave) = (self.web, self.weave);
        let closers = web.partners(start.candidate(), weave.partners());
        let mut may_close = SmallVec::<[bool; 512]>::from_elem(false, 2 * web.len());
        for &rival in closers.iter().flat_map(|&closer| web.rivals(closer, weave.rivals())) {
            may_close[Assertion::on(rival).index()] = rival != start.candidate();
        }
        self.is_entered.copy_from_slice(&self.is_dead_end);
        let _ = self.search(start, |walk, index| {
            let Visit { assertion, size, .. } = walk.queue[index];
            if size >= largest {
                return ControlFlow::Break(());
            }
            if may_close[assertion.index()] {
                let rivals = web.rivals(assertion.candidate(), weave.rivals());
                for closer in rivals.iter().filter(|it| closers.contains(it)) {
                    let closer = Assertion::off(*closer);
                    if walk.back_from(index).all(|earlier| earlier != closer) {
                        visit(walk.path_to(index, closer));
                    }
                }
            }
            ControlFlow::Continue(())
        });
    }

    /// Enters each assertion once. Calls `after` with the index of each that has been expanded.
    #[inline]
    fn search<B>(
        &mut self,
        start: Assertion,
        mut after: impl FnMut(&Self, usize) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        self.is_entered[start.index()] = true;
        self.queue[0] = Visit { assertion: start, from: 0, size: 1 };
        let (mut next, mut end) = (0, 1);
        while next < end {
            let Visit { assertion: from, size, .. } = self.queue[next];
            let others = match from.is_on() {
                true => self.web.rivals(from.candidate(), self.weave.rivals()),
                false => self.web.partners(from.candidate(), self.weave.partners()),
            };
            let (queue, is_entered) = (&mut self.queue[..], &mut self.is_entered[..]);
            for assertion in others.iter().map(|&other| from.forcing(other)) {
                // To write first and keep only what is new saves a branch that is hard to predict.
                queue[end] = Visit { assertion, from: next as u32, size: size + 1 };
                end += usize::from(!std::mem::replace(&mut is_entered[assertion.index()], true));
            }
            after(self, next)?;
            next += 1;
        }
        ControlFlow::Continue(())
    }

    fn back_from(&self, index: usize) -> impl Iterator<Item = Assertion> {
        let earlier = |&index: &usize| (index > 0).then(|| self.queue[index].from as usize);
        successors(Some(index), earlier).map(|index| self.queue[index].assertion)
    }

    fn path_to(&self, index: usize, end: Assertion) -> Path {
        let mut path: Path = [end].into_iter().chain(self.back_from(index)).collect();
        path.reverse();
        path
    }
}
