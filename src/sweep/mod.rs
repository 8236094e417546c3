//! Times puzzles under every combination of BFS level, workgroup size, threads, propagation and mask
//! rate.

mod curves;
mod measure;
#[cfg(not(target_family = "wasm"))]
mod plot;
mod report;
mod text;

use std::num::{NonZeroU32, NonZeroUsize};

use crate::search::Propagation;
use crate::solver::{Backend, Settings};
pub(crate) use measure::{Bench, Measurement, Timing, Trouble};
#[cfg(not(target_family = "wasm"))]
pub(crate) use plot::plot;
pub(crate) use report::Report;
pub(crate) use text::show_time;

/// The values to sweep. A level of `None` is `auto`.
#[derive(Clone, Debug)]
pub(crate) struct Axes {
    pub backends: Vec<Backend>,
    pub bfs_levels: Vec<Option<u32>>,
    pub workgroup_sizes: Vec<NonZeroU32>,
    pub threads: Vec<NonZeroUsize>,
    pub propagations: Vec<Propagation>,
    /// One for each set of puzzles; `None` for those of the input.
    pub mask_rates: Vec<Option<f64>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Combination {
    pub backend: Backend,
    pub bfs_level: Option<u32>,
    /// On the GPU only.
    pub workgroup_size: Option<NonZeroU32>,
    /// The GPU is fed by one.
    pub threads: NonZeroUsize,
    pub propagation: Propagation,
    pub mask_rate: Option<f64>,
}

impl Combination {
    /// What the speed-ups on a set of puzzles are measured against: one CPU thread, with the default
    /// level and propagation.
    pub fn baseline(mask_rate: Option<f64>) -> Self {
        Self {
            backend: Backend::Cpu,
            bfs_level: None,
            workgroup_size: None,
            threads: NonZeroUsize::MIN,
            propagation: Propagation::default(),
            mask_rate,
        }
    }

    fn settings(self, common: &Settings) -> Settings {
        let Self { backend, bfs_level, workgroup_size, threads, propagation, .. } = self;
        let threads = Some(threads);
        Settings { backend, bfs_level, workgroup_size, threads, propagation, ..common.clone() }
    }

    /// The flags that select it.
    pub fn flags(self) -> String {
        let (backend, level) = (self.backend, self.level_name());
        let width = match (backend, self.workgroup_size) {
            (Backend::Reference, _) => return format!("--backend {backend}"),
            (_, Some(size)) => format!("--workgroup-size {size}"),
            (_, None) => format!("--threads {}", self.threads),
        };
        let propagation = match self.propagation == Propagation::default() {
            true => String::new(),
            false => format!(" --propagation {}", self.propagation),
        };
        format!("--backend {backend} --bfs-level {level} {width}{propagation}")
    }

    fn level_name(self) -> String {
        self.bfs_level.map_or("auto".into(), |level| level.to_string())
    }
}

impl Axes {
    /// Every combination for one set of puzzles, in the order in which they run: the baseline and
    /// the reference backtracker first.
    pub fn combinations(&self, mask_rate: Option<f64>) -> Vec<Combination> {
        let baseline = Combination::baseline(mask_rate);
        let mut all = vec![baseline, Combination { backend: Backend::Reference, ..baseline }];
        for combination in self.asked_for(mask_rate) {
            if !all.contains(&combination) {
                all.push(combination);
            }
        }
        all
    }

    fn asked_for(&self, mask_rate: Option<f64>) -> Vec<Combination> {
        let (baseline, mut all) = (Combination::baseline(mask_rate), Vec::new());
        for &backend in &self.backends {
            for &propagation in &self.propagations {
                for &bfs_level in &self.bfs_levels {
                    let common = Combination { backend, propagation, bfs_level, ..baseline };
                    let sized = |&size| Combination { workgroup_size: Some(size), ..common };
                    match backend {
                        Backend::Gpu => all.extend(self.workgroup_sizes.iter().map(sized)),
                        _ => all.extend(
                            self.threads.iter().map(|&threads| Combination { threads, ..common }),
                        ),
                    }
                }
            }
        }
        all
    }
}
