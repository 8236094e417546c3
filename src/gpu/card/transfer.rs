//! A log on its way to the host.

use std::sync::{Arc, Mutex, OnceLock};
use std::task::{Context, Poll, Waker};

use crate::search::lock;

pub(super) struct Transfer {
    pub buffer: wgpu::Buffer,
    pub bytes: u64,
    arrival: Arc<Arrival>,
}

#[derive(Default)]
struct Arrival {
    mapping: OnceLock<Result<(), wgpu::BufferAsyncError>>,
    awaited_by: Mutex<Option<Waker>>,
}

impl Transfer {
    /// Asks for the buffer's first bytes, as they are once the work submitted so far is done.
    pub fn begin(buffer: wgpu::Buffer, bytes: u64) -> Self {
        let arrival = Arc::new(Arrival::default());
        let announced = Arc::clone(&arrival);
        buffer.map_async(wgpu::MapMode::Read, ..bytes, move |mapping| {
            announced.mapping.get_or_init(|| mapping);
            lock(&announced.awaited_by).take().into_iter().for_each(Waker::wake);
        });
        Self { buffer, bytes, arrival }
    }

    /// `None` while it is under way.
    pub fn mapping(&self) -> Option<&Result<(), wgpu::BufferAsyncError>> {
        self.arrival.mapping.get()
    }

    pub fn poll(&self, context: &Context) -> Poll<()> {
        *lock(&self.arrival.awaited_by) = Some(context.waker().clone());
        self.mapping().map_or(Poll::Pending, |_| Poll::Ready(()))
    }
}
