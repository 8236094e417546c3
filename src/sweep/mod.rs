//! Times a set of puzzles under every combination of BFS level, workgroup size and threads.

mod measure;
mod plot;
mod report;

use std::num::{NonZeroU32, NonZeroUsize};

use crate::solver::{Backend, Settings};
pub(crate) use measure::{Bench, Measurement, Timing, Trouble};
pub(crate) use plot::plot;
pub(crate) use report::{Report, show_time};

/// The values to sweep. A level of `None` is `auto`.
#[derive(Clone, Debug)]
pub(crate) struct Axes {
    pub backends: Vec<Backend>,
    pub bfs_levels: Vec<Option<u32>>,
    pub workgroup_sizes: Vec<NonZeroU32>,
    pub threads: Vec<NonZeroUsize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Combination {
    pub backend: Backend,
    pub bfs_level: Option<u32>,
    /// On the GPU only.
    pub workgroup_size: Option<NonZeroU32>,
    /// The GPU is fed by one.
    pub threads: NonZeroUsize,
}

impl Combination {
    /// What every speed-up is measured against: one CPU thread with the default level.
    pub const BASELINE: Self = Self {
        backend: Backend::Cpu,
        bfs_level: None,
        workgroup_size: None,
        threads: NonZeroUsize::MIN,
    };

    fn settings(self, common: &Settings) -> Settings {
        let Self { backend, bfs_level, workgroup_size, threads } = self;
        Settings { backend, bfs_level, workgroup_size, threads: Some(threads), ..common.clone() }
    }

    /// The flags that select it.
    pub fn flags(self) -> String {
        let (backend, level) = (self.backend, self.level_name());
        match (backend, self.workgroup_size) {
            (Backend::Reference, _) => format!("--backend {backend}"),
            (_, Some(size)) => {
                format!("--backend {backend} --bfs-level {level} --workgroup-size {size}")
            }
            (_, None) => {
                format!("--backend {backend} --bfs-level {level} --threads {}", self.threads)
            }
        }
    }

    fn level_name(self) -> String {
        self.bfs_level.map_or("auto".into(), |level| level.to_string())
    }
}

impl Axes {
    /// Every combination once, in the order in which they run: the two baselines first.
    pub fn combinations(&self) -> Vec<Combination> {
        let baseline = Combination::BASELINE;
        let mut all = vec![baseline, Combination { backend: Backend::Reference, ..baseline }];
        for &backend in &self.backends {
            for &bfs_level in &self.bfs_levels {
                let common = Combination { backend, bfs_level, ..baseline };
                let on_gpu = self
                    .workgroup_sizes
                    .iter()
                    .map(|&size| Combination { workgroup_size: Some(size), ..common });
                let on_cpu = self.threads.iter().map(|&threads| Combination { threads, ..common });
                let new: Vec<_> =
                    if backend == Backend::Gpu { on_gpu.collect() } else { on_cpu.collect() };
                for combination in new {
                    if !all.contains(&combination) {
                        all.push(combination);
                    }
                }
            }
        }
        all
    }
}
