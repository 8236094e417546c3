//! The CPU back end: the kernels across SIMD lanes and rayon threads, and clause learning.

mod any_size;
mod claim;
mod escalate;
mod lanes;
mod learning;
#[cfg(test)]
mod tests;

use std::num::NonZeroUsize;
use std::sync::OnceLock;
use std::time::Duration;

use fearless_simd::Level;
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::search::clock::Instant;
use crate::search::{Job, Worker};
use any_size::AnySize;
pub(crate) use learning::searches_that_fit;

/// The calling thread works alone for this long: most jobs are over before others could wake.
const SOLO_TIME: Duration = Duration::from_micros(100);

/// A backtracker that can be paused. Between slices it reports, and shares work if asked.
trait Engine {
    fn run_slice(&mut self, worker: &mut Worker) -> Slice;
}

enum Slice {
    Busy,
    Idle,
}

pub(crate) struct Cpu {
    threads: NonZeroUsize,
    level: Level,
    pool: OnceLock<Option<ThreadPool>>,
}

impl Cpu {
    pub fn new(threads: NonZeroUsize) -> Self {
        Self { threads, level: simd_level(), pool: OnceLock::new() }
    }

    /// The same CPU, for one of its threads to use by itself.
    pub fn one_thread(&self) -> Self {
        Self { threads: NonZeroUsize::MIN, level: self.level, pool: OnceLock::new() }
    }

    pub fn threads(&self) -> NonZeroUsize {
        self.threads
    }

    /// The instruction set in use.
    pub fn instructions(&self) -> String {
        let level = format!("{:?}", self.level);
        level.split('(').next().unwrap_or_default().to_uppercase().replace('_', ".")
    }

    /// Works on the job until it is over. The calling thread runs `between_slices` now and then.
    pub fn run(&self, job: &Job, mut between_slices: impl FnMut()) {
        let (mut worker, mut engine) = (job.join(), self.engine(job));
        let start = Instant::now();
        while start.elapsed() < SOLO_TIME {
            if !work_a_slice(&mut *engine, &mut worker) {
                return;
            }
        }
        let mut work_to_the_end = move || {
            while work_a_slice(&mut *engine, &mut worker) {
                between_slices();
            }
        };
        let Some(pool) = self.pool() else { return work_to_the_end() };
        pool.in_place_scope(move |scope| {
            for _ in 1..self.threads.get() {
                scope.spawn(|_| {
                    let (mut worker, mut engine) = (job.join(), self.engine(job));
                    while work_a_slice(&mut *engine, &mut worker) {}
                });
            }
            // Its worker leaves on returning. The others wait for that, and the scope for them.
            work_to_the_end();
        });
    }

    /// Maps the items in order, on all threads.
    pub fn map<T: Send, U: Send>(
        &self,
        items: Vec<T>,
        map: impl Fn(T) -> U + Send + Sync,
    ) -> Vec<U> {
        match self.pool() {
            Some(pool) => pool.install(|| items.into_par_iter().map(map).collect()),
            None => items.into_iter().map(map).collect(),
        }
    }

    fn engine(&self, job: &Job) -> Box<dyn Engine> {
        lanes::engine(self.level, job.shape, job.approach.classic_kernel)
            .unwrap_or_else(|| Box::new(AnySize::default()))
    }

    /// The threads, started on first use. `None` for one thread, or if the system refuses more.
    fn pool(&self) -> Option<&ThreadPool> {
        let build = || ThreadPoolBuilder::new().num_threads(self.threads.get()).build().ok();
        self.pool.get_or_init(|| (self.threads.get() > 1).then(build).flatten()).as_ref()
    }
}

/// Whether there is more to do.
fn work_a_slice(engine: &mut dyn Engine, worker: &mut Worker) -> bool {
    let nodes_before = worker.stats.cpu_nodes;
    let slice = engine.run_slice(worker);
    worker.job.ledger.add_to_odometer(worker.stats.cpu_nodes - nodes_before);
    match slice {
        Slice::Busy => !worker.must_leave(),
        Slice::Idle => worker.wait_for_work(),
    }
}

/// The best that this CPU has, unless `WARPDOKU_SIMD` asks for less.
fn simd_level() -> Level {
    let best = Level::new();
    match std::env::var("WARPDOKU_SIMD").as_deref() {
        Ok("baseline") => Level::baseline(),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Ok("avx2") => best.as_avx2().map_or(best, Level::Avx2),
        _ => best,
    }
}
