//! The device memory of one kernel, and the transfers to and from it.

use std::mem::offset_of;

use bytemuck::{bytes_of, cast_slice};
use wgpu::{Buffer, BufferUsages as Usage, CommandEncoder, Queue};

use super::program::bind_group_layout;
use crate::gpu::MOST_PUZZLES;
use crate::gpu::device::MOST_IN_FLIGHT;
use crate::gpu::layout::{FLAG_WORDS, LogHead, Params, Room, WORD};

/// A lane ends with a short loop, the canary, which shows whether the driver is cutting loops short.
/// It needs more than one lap, as a loop that is cut short still runs once.
const CANARY_LAPS: u32 = 2;

pub(super) struct Buffers {
    params: Buffer,
    log: Buffer,
    solved_flags: Buffer,
    slots: Buffer,
    lane_states: Buffer,
    pub bind_group: wgpu::BindGroup,
    /// Those that no dispatch is using.
    pub read_backs: Vec<Buffer>,
}

fn bytes(words: usize) -> u64 {
    (words * WORD) as u64
}

fn create(device: &wgpu::Device, label: &str, words: usize, usage: Usage) -> Buffer {
    device.create_buffer(&wgpu::BufferDescriptor {
        label: Some(label),
        size: bytes(words),
        usage: usage | Usage::COPY_DST,
        mapped_at_creation: false,
    })
}

fn read_back(device: &wgpu::Device, log_words: usize) -> Buffer {
    create(device, "read-back", log_words + 1, Usage::MAP_READ)
}

impl Buffers {
    pub fn new(device: &wgpu::Device, room: Room) -> Self {
        let buffer = |label, words, usage| create(device, label, words, usage);
        let log_words = room.log_words(room.longest_log(), room.most_hand_backs());
        let bound = [
            buffer("params", size_of::<Params>() / WORD, Usage::UNIFORM),
            buffer("log", log_words, Usage::STORAGE | Usage::COPY_SRC),
            buffer("solved flags", FLAG_WORDS + room.weight_words(), Usage::STORAGE),
            buffer("slots", room.memory_words(), Usage::STORAGE),
            buffer("lane states", room.lanes * room.shader.lane_state_words(), Usage::STORAGE),
        ];
        let entries: Vec<_> = (bound.iter().zip(0..))
            .map(|(buffer, binding)| wgpu::BindGroupEntry {
                binding,
                resource: buffer.as_entire_binding(),
            })
            .collect();
        let bind_group = device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &bind_group_layout(device),
            entries: &entries,
        });
        let read_backs = (0..MOST_IN_FLIGHT).map(|_| read_back(device, log_words)).collect();
        let [params, log, solved_flags, slots, lane_states] = bound;
        Self { params, log, solved_flags, slots, lane_states, bind_group, read_backs }
    }

    pub fn destroy(self) {
        let bound = [self.params, self.log, self.solved_flags, self.slots, self.lane_states];
        bound.iter().chain(&self.read_backs).for_each(Buffer::destroy);
    }

    pub fn take_read_back(&mut self, device: &wgpu::Device) -> Buffer {
        self.read_backs.pop().unwrap_or_else(|| read_back(device, self.log.size() as usize / WORD))
    }

    pub fn clear(&self, encoder: &mut CommandEncoder) {
        encoder.clear_buffer(&self.log, 0, Some(bytes(LogHead::WORDS)));
        encoder.clear_buffer(&self.solved_flags, 0, None);
        encoder.clear_buffer(&self.lane_states, 0, None);
    }

    pub fn write_tasks(&self, queue: &Queue, start: usize, words: &[u32]) {
        queue.write_buffer(&self.slots, bytes(start), cast_slice(words));
    }

    pub fn write_stops(&self, queue: &Queue, bits: &[u32]) {
        queue.write_buffer(&self.solved_flags, bytes(MOST_PUZZLES), cast_slice(bits));
    }

    /// Also empties the log, but leaves the places in the queues.
    pub fn write_params(&self, queue: &Queue, params: Params) {
        let head = LogHead { canary_laps: CANARY_LAPS, ..LogHead::default() };
        let kept = offset_of!(LogHead, canary_laps);
        queue.write_buffer(&self.log, kept as u64, &bytes_of(&head)[kept..]);
        queue.write_buffer(&self.params, 0, bytes_of(&params));
    }

    /// Copies so many words of the log, and then its number again.
    pub fn copy_log(&self, encoder: &mut CommandEncoder, words: usize, read_back: &Buffer) {
        let number = offset_of!(LogHead, number) as u64;
        encoder.copy_buffer_to_buffer(&self.log, 0, read_back, 0, bytes(words));
        encoder.copy_buffer_to_buffer(&self.log, number, read_back, bytes(words), bytes(1));
    }
}
