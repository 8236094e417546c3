//! Stands in for the back end in a build without the `gpu` feature: no GPU ever opens.

use super::{AdapterSummary, Fault, Tuning, Wanted};
use crate::search::Job;

pub(crate) enum Gpu {}

pub(crate) fn adapters() -> Vec<AdapterSummary> {
    Vec::new()
}

impl Gpu {
    pub fn open(_: &Wanted) -> Result<Self, Fault> {
        Err(Fault::NoAdapter)
    }

    pub fn adapter(&self) -> &AdapterSummary {
        match *self {}
    }

    pub fn lanes(&self) -> usize {
        match *self {}
    }

    pub fn run(&mut self, _: &Job, _: Tuning) -> Result<(), Fault> {
        match *self {}
    }
}
