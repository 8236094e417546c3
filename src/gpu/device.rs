//! An open device whose failures are values. Left to itself, wgpu panics on them.

use std::sync::{Arc, OnceLock, mpsc};
use std::time::Duration;

use super::{AdapterSummary, Fault, adapter};

/// The most memory that the lanes take, however much the adapter offers.
const MEMORY_CAP: u64 = 384 << 20;
/// A dispatch takes a fraction of a second, so one that takes this long has hung.
const LONGEST_WAIT: Duration = Duration::from_secs(60);

pub(super) struct Device {
    pub summary: AdapterSummary,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    /// The first failure. Those that follow are mostly its consequences.
    pub fault: Arc<OnceLock<Fault>>,
    #[cfg(test)]
    pub sabotage: Option<super::tests::Sabotage>,
}

impl Device {
    pub fn open(adapter: &wgpu::Adapter) -> Result<Self, Fault> {
        let summary = adapter::summarise(adapter);
        let offered = adapter.limits();
        // The kernels fit wgpu's default limits. A GPU's larger ones only allow more lanes.
        let mut limits = wgpu::Limits::default().or_worse_values_from(&offered);
        limits.max_compute_invocations_per_workgroup = summary.largest_workgroup;
        limits.max_compute_workgroup_size_x = summary.largest_workgroup;
        if !summary.is_software {
            limits.max_storage_buffer_binding_size = summary.largest_binding.min(MEMORY_CAP);
            limits.max_buffer_size = limits.max_storage_buffer_binding_size;
        }
        let descriptor = wgpu::DeviceDescriptor { required_limits: limits, ..Default::default() };
        let (device, queue) =
            pollster::block_on(adapter.request_device(&descriptor)).map_err(|error| {
                Fault::Open { adapter: summary.name.clone(), cause: error.to_string() }
            })?;

        let fault = Arc::new(OnceLock::new());
        let (on_error, on_loss) = (Arc::clone(&fault), Arc::clone(&fault));
        device.on_uncaptured_error(Arc::new(move |error| {
            on_error.get_or_init(|| Fault::from(error));
        }));
        device.set_device_lost_callback(move |reason, message| {
            let cause =
                if message.is_empty() { format!("{reason:?}").to_lowercase() } else { message };
            on_loss.get_or_init(|| Fault::Lost(cause));
        });
        Ok(Self {
            summary,
            device,
            queue,
            fault,
            #[cfg(test)]
            sabotage: super::tests::NEXT_DEVICE.take(),
        })
    }

    /// The bytes that one storage buffer may have.
    pub fn memory_budget(&self) -> usize {
        let limits = self.device.limits();
        limits.max_storage_buffer_binding_size.min(limits.max_buffer_size) as usize
    }

    pub fn check(&self) -> Result<(), Fault> {
        self.fault.get().cloned().map_or(Ok(()), Err)
    }

    /// Waits for all submitted work, then reads the start of a mappable buffer.
    pub fn read<T>(
        &self,
        buffer: &wgpu::Buffer,
        bytes: u64,
        read: impl FnOnce(&[u8]) -> T,
    ) -> Result<T, Fault> {
        let (sender, mapping) = mpsc::channel();
        buffer.map_async(wgpu::MapMode::Read, ..bytes, move |result| drop(sender.send(result)));
        self.wait()?;
        mapping
            .try_recv()
            .map_err(|error| self.give_up(&error))?
            .map_err(|error| self.give_up(&error))?;
        let value = read(&buffer.get_mapped_range(..bytes).map_err(|error| self.give_up(&error))?);
        buffer.unmap();
        Ok(value)
    }

    fn wait(&self) -> Result<(), Fault> {
        let wait =
            wgpu::wgt::PollType::Wait { submission_index: None, timeout: Some(LONGEST_WAIT) };
        // `wgpu::Device::poll` panics on a lost device; the layer under it returns the error.
        let polled = self.device.as_core().ok_or(Fault::NoAdapter)?.poll(wait);
        polled.map_err(|error| self.give_up(&error))?;
        self.check()
    }

    /// A read that fails leaves its buffer unusable, so the device counts as lost from then on.
    fn give_up(&self, cause: &dyn std::error::Error) -> Fault {
        self.fault.get_or_init(|| Fault::Lost(cause.to_string())).clone()
    }
}

impl Drop for Device {
    /// On dropping a queue wgpu waits for it with no timeout, and aborts the process on most
    /// errors. A device that has failed is therefore leaked.
    fn drop(&mut self) {
        if self.check().is_err() {
            std::mem::forget((self.device.clone(), self.queue.clone()));
        }
    }
}

impl From<wgpu::Error> for Fault {
    fn from(error: wgpu::Error) -> Self {
        match error {
            wgpu::Error::OutOfMemory { .. } => Self::OutOfMemory,
            // wgpu spreads its causes over several indented lines.
            _ => Self::Refused(error.to_string().split_whitespace().collect::<Vec<_>>().join(" ")),
        }
    }
}
