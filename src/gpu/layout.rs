//! The structs of `shaders/queue.wgsl`, as the host sees them. That file explains the fields.

use bytemuck::{Pod, Zeroable};

#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(super) struct Params {
    pub lanes: u32,
    pub step_budget: u32,
    pub queue_slots: u32,
    pub queue_limit: u32,
    pub count_until: u32,
    pub stop_at: u32,
    pub keeps_every_solution: u32,
    pub trail_capacity: u32,
}

/// The head of the kernel's `Log`.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
pub(super) struct Counters {
    pub queue_head: u32,
    pub queue_tail: u32,
    pub event_count: u32,
    pub solution_count: u32,
    pub busy_lanes: u32,
    pub busy_steps: u32,
    pub signed_off: u32,
    pub canary_laps: u32,
}

#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(super) struct Event {
    pub puzzle: u32,
    pub kind: u32,
    pub solutions: u32,
    pub nodes: u32,
}

impl Event {
    pub const PROGRESS: u32 = 0;
    pub const FINISHED: u32 = 1;
    pub const SPLIT: u32 = 2;
}

/// The value of a solved flag that stops its puzzle whatever the limit. The kernel adds at most
/// one for each lane past a limit, so a flag below this cannot wrap around.
pub(super) const STOPPED: u32 = 1 << 30;

/// What one dispatch wrote.
#[derive(Debug, Default)]
pub(super) struct Harvest {
    pub events: Vec<Event>,
    /// Slots, end to end.
    pub solutions: Vec<u32>,
}
