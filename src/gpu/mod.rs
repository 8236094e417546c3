//! The GPU back end: adapters, buffer layouts and the dispatch loop around the WGSL kernels.

#[cfg(not(feature = "gpu"))]
mod absent;
#[cfg(feature = "gpu")]
mod adapter;
#[cfg(feature = "gpu")]
mod backend;
#[cfg(feature = "gpu")]
mod buffers;
#[cfg(feature = "gpu")]
mod device;
#[cfg(feature = "gpu")]
mod dispatch;
mod error;
#[cfg(feature = "gpu")]
mod kernel;
#[cfg(feature = "gpu")]
mod layout;
#[cfg(feature = "gpu")]
mod pace;
#[cfg(feature = "gpu")]
mod program;
#[cfg(all(test, feature = "gpu"))]
mod tests;

use std::fmt;
use std::num::NonZeroU32;

#[cfg(not(feature = "gpu"))]
pub(crate) use absent::{Gpu, adapters};
pub use error::DeviceError;
pub(crate) use error::Fault;
#[cfg(feature = "gpu")]
pub(crate) use {adapter::adapters, backend::Gpu};

/// The most puzzles in a batch; the device has a solved flag for each.
pub(crate) const MOST_PUZZLES: usize = 1 << 17;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tuning {
    pub workgroup_size: NonZeroU32,
    /// `None` lets the dispatch loop adapt it.
    pub step_budget: Option<NonZeroU32>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct AdapterSummary {
    pub name: String,
    pub api: String,
    pub driver: String,
    /// It runs on the CPU, so its speed says nothing of a GPU's.
    pub is_software: bool,
    pub largest_workgroup: u32,
    pub largest_binding: u64,
}

impl fmt::Display for AdapterSummary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = if self.is_software { "software adapter" } else { "GPU" };
        write!(f, "{} [{kind}, {}]", self.name, self.api)
    }
}

/// Which adapter to open.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Wanted {
    Any,
    Hardware,
    /// The first whose name contains this, in either case.
    Named(String),
}

impl Wanted {
    /// The adapter called `name` or named in `WGPU_ADAPTER_NAME`, and `self` if neither is given.
    pub fn unless_named(self, name: Option<&str>) -> Self {
        let name = name.map(str::to_owned).or_else(|| std::env::var("WGPU_ADAPTER_NAME").ok());
        name.filter(|name| !name.is_empty()).map_or(self, Self::Named)
    }

    pub fn position_among(&self, adapters: &[AdapterSummary]) -> Option<usize> {
        adapters.iter().position(|adapter| match self {
            Self::Any => true,
            Self::Hardware => !adapter.is_software,
            Self::Named(name) => adapter.name.to_lowercase().contains(&name.to_lowercase()),
        })
    }
}
