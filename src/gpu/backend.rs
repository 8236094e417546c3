//! A GPU, and getting a kernel ready on it: compiled, examined, and with the lanes that suit it.

use std::collections::{HashMap, VecDeque};
use std::num::NonZeroU32;

use super::device::Device;
use super::dispatch::{Cargo, Dispatcher};
use super::layout::Room;
use super::pace::Pace;
use super::shader::Shader;
use super::{AdapterSummary, Candidate, Fault, exam, sizing};
use crate::grid::{Puzzle, Shape};
use crate::search::clock::Instant;
use crate::search::{Goal, Stats, timed};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tuning {
    pub workgroup_size: NonZeroU32,
    /// `None` lets the dispatch loop adapt it.
    pub step_budget: Option<NonZeroU32>,
}

/// A kernel, and how it is to run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Setup {
    pub(super) shader: Shader,
    pub(super) tuning: Tuning,
}

impl Setup {
    pub fn new<'a>(
        shape: Shape,
        puzzles: impl Iterator<Item = &'a Puzzle>,
        tuning: Tuning,
    ) -> Self {
        Self { shader: Shader::for_puzzles(shape, puzzles), tuning }
    }

    /// What tells one compiled program from another.
    pub(super) fn program(self) -> (Shape, u32) {
        (self.shader.shape(), self.tuning.workgroup_size.get())
    }
}

/// An open device with a kernel loaded.
pub(super) struct Rig {
    pub device: Box<dyn Device>,
    pub room: Room,
    pace: Pace,
}

impl Rig {
    pub fn dispatcher(&mut self, goal: Goal, cargo: Cargo) -> Dispatcher<'_> {
        Dispatcher::new(&mut *self.device, &mut self.pace, self.room, goal, cargo)
    }
}

pub(crate) struct Gpu {
    adapter: AdapterSummary,
    /// Those to go on to, if one fails to open or to get a kernel ready.
    unopened: VecDeque<Candidate>,
    rig: Option<Rig>,
    ready_for: Option<Setup>,
    /// The programs that have passed their exam on this device, with the lanes that suit them.
    trusted: HashMap<(Shape, u32), usize>,
    /// Set-up time that has yet to be counted in anyone's statistics.
    pub set_up: Stats,
}

impl Gpu {
    /// Opens nothing yet. There must be a candidate.
    pub fn new(candidates: Vec<Candidate>) -> Self {
        Self {
            adapter: candidates[0].summary.clone(),
            unopened: candidates.into(),
            rig: None,
            ready_for: None,
            trusted: HashMap::new(),
            set_up: Stats::default(),
        }
    }

    pub fn adapter(&self) -> &AdapterSummary {
        &self.adapter
    }

    /// Opens the first adapter that will, unless one is open.
    pub fn open(&mut self) -> Result<(), Fault> {
        let mut first_fault = None;
        while self.rig.is_none() {
            let Some(Candidate { summary, open }) = self.unopened.pop_front() else {
                return Err(first_fault.unwrap_or(Fault::NoAdapter));
            };
            match timed(&mut self.set_up.device_start, open) {
                Ok(device) => {
                    let (room, pace) = (Room::new(Shader::Classic, 1), Pace::default());
                    (self.adapter, self.rig) = (summary, Some(Rig { device, room, pace }));
                    self.trusted.clear();
                }
                Err(fault) => _ = first_fault.get_or_insert(fault),
            }
        }
        Ok(())
    }

    pub fn is_ready_for(&self, setup: Setup) -> bool {
        self.ready_for.is_some_and(|it| it.tuning == setup.tuning && it.shader.covers(setup.shader))
    }

    /// Gets the kernel ready, on the next adapter if need be. Returns its number of lanes.
    pub async fn prepare(&mut self, setup: Setup) -> Result<usize, Fault> {
        self.open()?;
        match self.prepare_here(setup).await {
            Err(fault @ Fault::WorkgroupTooLarge { .. }) => Err(fault),
            Err(fault) if !self.unopened.is_empty() => {
                self.rig = None;
                Box::pin(self.prepare(setup)).await.map_err(|_| fault)
            }
            result => result,
        }
    }

    async fn prepare_here(&mut self, setup: Setup) -> Result<usize, Fault> {
        let (size, limit) = (setup.tuning.workgroup_size.get(), self.adapter.largest_workgroup);
        if size > limit {
            return Err(Fault::WorkgroupTooLarge { size, limit });
        }
        let is_ready = self.is_ready_for(setup);
        let rig = self.rig.as_mut().ok_or(Fault::NoAdapter)?;
        if !is_ready {
            self.ready_for = None;
            let start = Instant::now();
            let trusted = self.trusted.get(&setup.program()).copied();
            sizing::load_up_to(rig, setup, trusted.unwrap_or(sizing::FIRST_LANES)).await?;
            if trusted.is_none() {
                exam::examine(rig).await?;
                if !self.adapter.is_software {
                    sizing::grow(rig, setup).await?;
                }
            }
            self.set_up.shader_compile += start.elapsed();
            self.trusted.entry(setup.program()).or_insert(rig.room.lanes);
            (rig.pace, self.ready_for) = (Pace::default(), Some(setup));
        }
        Ok(rig.room.lanes)
    }

    pub(super) fn dispatcher(&mut self, goal: Goal, cargo: Cargo) -> Result<Dispatcher<'_>, Fault> {
        let (rig, setup) = self.rig.as_mut().zip(self.ready_for).ok_or(Fault::NoAdapter)?;
        let mut dispatcher = rig.dispatcher(goal, cargo);
        dispatcher.fixed_budget = setup.tuning.step_budget;
        Ok(dispatcher)
    }

    /// One on which the kernel counts as examined, and gets this many lanes.
    #[cfg(any(test, feature = "simulation"))]
    pub(super) fn trusting(
        candidate: Candidate,
        setup: Setup,
        lanes: usize,
    ) -> Result<Self, Fault> {
        let mut gpu = Self::new(vec![candidate]);
        gpu.open()?;
        gpu.trusted.insert(setup.program(), lanes);
        Ok(gpu)
    }
}
