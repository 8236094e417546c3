//! The device memory of one kernel, sized to the adapter's limits, and the transfers to and from
//! it.

use wgpu::BufferUsages as Usage;

use super::device::Device;
use super::kernel::Kernel;
use super::layout::{Counters, Event, Harvest, Params, STOPPED};
use super::program::{Program, bind_group_layout};
use super::{Fault, MOST_PUZZLES};
use crate::search::PuzzleId;

const WORD: usize = size_of::<u32>();
const COUNTER_BYTES: u64 = size_of::<Counters>() as u64;

/// Enough to fill a large GPU, and few enough for one dispatch in workgroups of one.
const HARDWARE_LANES: usize = 1 << 15;
/// A software adapter runs a few dozen at once. More only lengthen the tail of a job.
const SOFTWARE_LANES: usize = 512;

/// Whether busy lanes give work to the queue before a search.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rebalance {
    Yes,
    No,
}

pub(super) struct Buffers {
    pub kernel: Kernel,
    pub lanes: usize,
    pub queue_slots: usize,
    solution_slots: usize,
    event_capacity: usize,
    params: wgpu::Buffer,
    log: wgpu::Buffer,
    solved_flags: wgpu::Buffer,
    slots: wgpu::Buffer,
    lane_states: wgpu::Buffer,
    read_back: wgpu::Buffer,
    bind_group: wgpu::BindGroup,
}

/// How many lanes the device runs at most; large boards may allow fewer.
pub(super) fn most_lanes(device: &Device) -> usize {
    if device.summary.is_software { SOFTWARE_LANES } else { HARDWARE_LANES }
}

impl Buffers {
    pub fn new(device: &Device, kernel: Kernel) -> Result<Self, Fault> {
        let (slot_bytes, solutions) = (kernel.slot_words() * WORD, kernel.solutions_a_lane());
        let lane_bytes = kernel.lane_words() * WORD + 2 * solutions * slot_bytes;
        let lanes = most_lanes(device).min(device.memory_budget() / lane_bytes);
        if lanes == 0 {
            return Err(Fault::OutOfMemory);
        }
        let (queue_slots, solution_slots) = (lanes * solutions, lanes * solutions);
        // Each task ends or pauses once, and each lane may also split.
        let event_capacity = queue_slots + 2 * lanes;
        let log_bytes = size_of::<Counters>() + event_capacity * size_of::<Event>();

        let buffer = |label, bytes: usize, usage| {
            let (label, size, usage) = (Some(label), bytes as u64, usage | Usage::COPY_DST);
            device.device.create_buffer(&wgpu::BufferDescriptor {
                label,
                size,
                usage,
                mapped_at_creation: false,
            })
        };
        let bound = [
            buffer("params", size_of::<Params>(), Usage::UNIFORM),
            buffer("log", log_bytes, Usage::STORAGE | Usage::COPY_SRC),
            buffer("solved flags", MOST_PUZZLES * WORD, Usage::STORAGE),
            buffer("slots", lanes * lane_bytes, Usage::STORAGE | Usage::COPY_SRC),
            buffer("lane states", lanes * kernel.lane_state_words() * WORD, Usage::STORAGE),
        ];
        let read_back =
            buffer("read-back", log_bytes + solution_slots * slot_bytes, Usage::MAP_READ);
        let entries: Vec<_> = (bound.iter().zip(0..))
            .map(|(buffer, binding)| wgpu::BindGroupEntry {
                binding,
                resource: buffer.as_entire_binding(),
            })
            .collect();
        let bind_group = device.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &bind_group_layout(device),
            entries: &entries,
        });
        device.check()?;
        let [params, log, solved_flags, slots, lane_states] = bound;
        Ok(Self {
            kernel,
            lanes,
            queue_slots,
            solution_slots,
            event_capacity,
            params,
            log,
            solved_flags,
            slots,
            lane_states,
            read_back,
            bind_group,
        })
    }

    /// Runs a dispatch that does nothing. Some drivers compile a kernel only when it first runs,
    /// which should not count against a puzzle's timeout.
    pub fn warm_up(&self, device: &Device, program: &Program) -> Result<(), Fault> {
        device.check()?;
        self.reset(device);
        let params = Params { lanes: 1, queue_slots: 1, ..bytemuck::Zeroable::zeroed() };
        self.launch(device, program, params, Counters::default(), Rebalance::Yes);
        self.read_counters(device).map(drop)
    }

    /// Makes every lane idle and every flag unset.
    pub fn reset(&self, device: &Device) {
        submit(device, |encoder| {
            encoder.clear_buffer(&self.solved_flags, 0, None);
            encoder.clear_buffer(&self.lane_states, 0, None);
        });
    }

    pub fn stop(&self, device: &Device, puzzle: PuzzleId) {
        let offset = (puzzle.index() * WORD) as u64;
        device.queue.write_buffer(&self.solved_flags, offset, bytemuck::bytes_of(&STOPPED));
    }

    /// Writes encoded tasks to the ring, starting at position `tail`.
    pub fn upload(&self, device: &Device, tail: usize, words: &[u32]) {
        let slot_words = self.kernel.slot_words();
        let start = tail % self.queue_slots * slot_words;
        let (to_the_end, wrapped) =
            words.split_at(words.len().min(self.queue_slots * slot_words - start));
        for (start, words) in [(start, to_the_end), (0, wrapped)] {
            if !words.is_empty() {
                device.queue.write_buffer(
                    &self.slots,
                    (start * WORD) as u64,
                    bytemuck::cast_slice(words),
                );
            }
        }
    }

    /// Starts a dispatch and returns at once.
    pub fn launch(
        &self,
        device: &Device,
        program: &Program,
        params: Params,
        counters: Counters,
        rebalance: Rebalance,
    ) {
        device.queue.write_buffer(&self.params, 0, bytemuck::bytes_of(&params));
        device.queue.write_buffer(&self.log, 0, bytemuck::bytes_of(&counters));
        let share = (rebalance == Rebalance::Yes).then_some(&program.share);
        submit(device, |encoder| {
            for pipeline in share.into_iter().chain([&program.search]) {
                let mut pass = encoder.begin_compute_pass(&Default::default());
                pass.set_pipeline(pipeline);
                pass.set_bind_group(0, &self.bind_group, &[]);
                pass.dispatch_workgroups(params.lanes.div_ceil(program.workgroup_size), 1, 1);
            }
            encoder.copy_buffer_to_buffer(&self.log, 0, &self.read_back, 0, COUNTER_BYTES);
        });
    }

    /// Waits for the dispatch to end.
    pub fn read_counters(&self, device: &Device) -> Result<Counters, Fault> {
        device.read(&self.read_back, COUNTER_BYTES, bytemuck::pod_read_unaligned)
    }

    /// Reads only as much of the log and the solutions as the dispatch wrote.
    pub fn read_harvest(&self, device: &Device, counters: Counters) -> Result<Harvest, Fault> {
        let (events, solutions) = (counters.event_count as usize, counters.solution_count as usize);
        if events > self.event_capacity || solutions > self.solution_slots {
            return Err(Fault::WrongResult("its log overflowed".into()));
        }
        let slot_bytes = self.kernel.slot_words() * WORD;
        let event_bytes = (events * size_of::<Event>()) as u64;
        let solution_bytes = (solutions * slot_bytes) as u64;
        if event_bytes + solution_bytes == 0 {
            return Ok(Harvest::default());
        }
        submit(device, |encoder| {
            let first_solution = (self.queue_slots * slot_bytes) as u64;
            encoder.copy_buffer_to_buffer(
                &self.log,
                COUNTER_BYTES,
                &self.read_back,
                0,
                event_bytes,
            );
            encoder.copy_buffer_to_buffer(
                &self.slots,
                first_solution,
                &self.read_back,
                event_bytes,
                solution_bytes,
            );
        });
        device.read(&self.read_back, event_bytes + solution_bytes, |bytes| {
            let (events, solutions) = bytes.split_at(event_bytes as usize);
            Harvest {
                events: bytemuck::pod_collect_to_vec(events),
                solutions: bytemuck::pod_collect_to_vec(solutions),
            }
        })
    }
}

fn submit(device: &Device, record: impl FnOnce(&mut wgpu::CommandEncoder)) {
    let mut encoder = device.device.create_command_encoder(&Default::default());
    record(&mut encoder);
    device.queue.submit([encoder.finish()]);
}
