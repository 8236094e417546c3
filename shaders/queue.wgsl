// What both kernels share: the task queue, the solved flags, and the log that the host reads.
// The host puts this file in front of classic.wgsl or any_size.wgsl; so must any other tool.
//
// Boards travel in slots of the kernel's memory: first a ring of queued tasks, then the solutions
// of this dispatch. Nothing here waits for another invocation, and nothing is implied by silence:
// a task is finished only when a FINISHED event says so.

override WORKGROUP_SIZE: u32 = 64;

// `Params` in src/gpu/layout.rs.
struct Params {
    lanes: u32,
    step_budget: u32,
    queue_slots: u32,
    // The queue's tail may not pass this.
    queue_limit: u32,
    // A puzzle's flag counts its solutions up to the first of these, and stops it at the second.
    count_until: u32,
    stop_at: u32,
    keeps_every_solution: u32,
    trail_capacity: u32,
}

// `Event` in src/gpu/layout.rs. The counts are since the task's last event, and leave out the
// solutions that were written to a slot.
struct Event {
    puzzle: u32,
    kind: u32,
    solutions: u32,
    nodes: u32,
}

const PROGRESS = 0u;
const FINISHED = 1u;
const SPLIT = 2u;
// The task was given up, as its puzzle's flag says to stop.
const DROPPED = 3u;

// `Counters` in src/gpu/layout.rs, then the events of this dispatch.
struct Log {
    queue_head: atomic<u32>,
    queue_tail: atomic<u32>,
    event_count: atomic<u32>,
    solution_count: atomic<u32>,
    busy_lanes: atomic<u32>,
    busy_steps: atomic<u32>,
    signed_off: atomic<u32>,
    canary_laps: atomic<u32>,
    events: array<Event>,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> log: Log;
@group(0) @binding(2) var<storage, read_write> solved_flags: array<atomic<u32>>;

const NO_SLOT = 0xffffffffu;

// A ticket is less than twice round the ring, so this needs no division.
fn ring_slot(ticket: u32) -> u32 {
    return select(ticket, ticket - params.queue_slots, ticket >= params.queue_slots);
}

// The slot of the next task.
fn take_task() -> u32 {
    let ticket = atomicAdd(&log.queue_head, 1u);
    let end = min(atomicLoad(&log.queue_tail), params.queue_limit);
    return select(NO_SLOT, ring_slot(ticket), ticket < end);
}

// A slot for a branch that is given away, which becomes a task of its own.
fn open_task(puzzle: u32) -> u32 {
    let ticket = atomicAdd(&log.queue_tail, 1u);
    if ticket >= params.queue_limit {
        return NO_SLOT;
    }
    report(Event(puzzle, SPLIT, 0u, 0u));
    return ring_slot(ticket);
}

fn report(event: Event) {
    log.events[atomicAdd(&log.event_count, 1u)] = event;
}

fn is_stopped(puzzle: u32) -> bool {
    return atomicLoad(&solved_flags[puzzle]) >= params.stop_at;
}

// Counts a solution on the puzzle's flag. The one invocation that raises the flag gets a slot to
// write the solution to; when the host lists solutions, all do.
fn claim_solution(puzzle: u32) -> u32 {
    var is_kept = params.keeps_every_solution != 0u;
    if atomicLoad(&solved_flags[puzzle]) < params.count_until {
        let earlier = atomicAdd(&solved_flags[puzzle], 1u);
        is_kept |= earlier == 0u;
    }
    if !is_kept {
        return NO_SLOT;
    }
    return params.queue_slots + atomicAdd(&log.solution_count, 1u);
}

// The host trusts a dispatch only if every lane has signed off. That catches one that the driver
// killed, and the canary catches llvmpipe, which cuts loops short once they have run too long.
fn sign_off(is_busy: bool, busy_steps: u32) {
    let wanted = atomicLoad(&log.canary_laps);
    var laps = 0u;
    while laps < wanted {
        laps++;
    }
    atomicAdd(&log.busy_lanes, u32(is_busy));
    atomicAdd(&log.busy_steps, busy_steps);
    atomicAdd(&log.signed_off, u32(laps == wanted));
}
