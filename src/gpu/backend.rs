//! An open GPU, with the kernels compiled and the memory allocated for it so far.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::time::Instant;

use super::buffers::{self, Buffers};
use super::device::Device;
use super::dispatch::Dispatcher;
use super::kernel::Kernel;
use super::pace::Pace;
use super::program::Program;
use super::{AdapterSummary, Fault, Tuning, Wanted, adapter};
use crate::grid::Shape;
use crate::search::{Job, Stats, timed};

pub(crate) struct Gpu {
    device: Device,
    programs: HashMap<(Shape, u32), Program>,
    /// Those of the last kernel only, as each may take all the memory allowed.
    buffers: Option<Buffers>,
    /// Set-up time that has yet to be counted in a job's statistics.
    set_up: Stats,
}

impl Gpu {
    pub fn open(wanted: &Wanted) -> Result<Self, Fault> {
        let start = Instant::now();
        let device = Device::open(&adapter::choose(wanted)?)?;
        Ok(Self {
            device,
            programs: HashMap::new(),
            buffers: None,
            set_up: Stats { device_start: start.elapsed(), ..Stats::default() },
        })
    }

    pub fn adapter(&self) -> &AdapterSummary {
        &self.device.summary
    }

    /// How many tasks it takes to fill the device.
    pub fn lanes(&self) -> usize {
        buffers::most_lanes(&self.device)
    }

    /// Works on the job until it is over. After a fault, none of the job's results can be trusted.
    pub fn run(&mut self, job: &Job, tuning: Tuning) -> Result<(), Fault> {
        self.device.check()?;
        let puzzles = job.roster.iter().map(|&id| job.ledger.puzzle(id));
        let kernel = Kernel::for_puzzles(job.shape, puzzles);
        let (size, limit) = (tuning.workgroup_size.get(), self.device.summary.largest_workgroup);
        if size > limit {
            return Err(Fault::WorkgroupTooLarge { size, limit });
        }
        let buffers = match self.buffers.take().filter(|buffers| buffers.kernel == kernel) {
            Some(buffers) => self.buffers.insert(buffers),
            None => self.buffers.insert(Buffers::new(&self.device, kernel)?),
        };
        let program = match self.programs.entry((kernel.shape(), size)) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => entry.insert(timed(&mut self.set_up.shader_compile, || {
                let program = Program::compile(&self.device, kernel, size);
                buffers.warm_up(&self.device, &program).map(|()| program)
            })?),
        };

        let mut worker = job.join();
        worker.stats += std::mem::take(&mut self.set_up);
        let pace = Pace::new(tuning.step_budget, kernel.most_steps());
        Dispatcher::new(&self.device, buffers, program, worker, pace).run()
    }
}
