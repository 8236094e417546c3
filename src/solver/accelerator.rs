//! The GPU under [`Backend::Auto`](super::Backend::Auto): opened in the background once the work
//! has lasted long enough to repay it, and given up for good when it fails.

use std::path::Path;
use std::thread::{self, JoinHandle};
use std::time::Duration;

use crate::gpu::{Fault, Gpu, Wanted};

/// A device takes up to a few tenths of a second to open and to compile for.
const WORTH_OPENING_AFTER: Duration = Duration::from_millis(500);

#[derive(Default)]
enum State {
    Closed,
    Opening(JoinHandle<Result<Gpu, Fault>>),
    Open(Box<Gpu>),
    /// There is none, it has failed, or it is out on loan.
    #[default]
    Absent,
}

#[derive(Default)]
pub(super) struct Accelerator {
    state: State,
    /// Why the GPU was given up, until someone has been told.
    pub fault: Option<Fault>,
}

impl Accelerator {
    pub fn closed() -> Self {
        Self { state: State::Closed, fault: None }
    }

    /// An adapter that is asked for by name is opened at once, so that a wrong name is an error.
    pub fn named(name: &str) -> Result<Self, Fault> {
        let mut accelerator = Self::default();
        match Gpu::open(&Wanted::Named(name.to_owned())) {
            Err(fault @ Fault::UnknownAdapter { .. }) => return Err(fault),
            Err(fault) => accelerator.fault = Some(fault),
            Ok(gpu) => accelerator.state = State::Open(Box::new(gpu)),
        }
        Ok(accelerator)
    }

    /// Takes in a GPU that has been opened or has done a job, or the reason why not.
    pub fn accept(&mut self, gpu: Result<Box<Gpu>, Fault>) {
        match gpu {
            Ok(gpu) => self.state = State::Open(gpu),
            // Having no GPU is not a failure.
            Err(Fault::NoAdapter) => {}
            Err(fault) => self.fault = Some(fault),
        }
    }

    pub fn gpu(&self) -> Option<&Gpu> {
        match &self.state {
            State::Open(gpu) => Some(gpu),
            _ => None,
        }
    }

    /// Lends out the GPU if it is open, and starts opening it if the CPU has `worked` long enough.
    pub fn lend(&mut self, worked: impl FnOnce() -> Duration) -> Option<Box<Gpu>> {
        match std::mem::take(&mut self.state) {
            State::Open(gpu) => return Some(gpu),
            State::Closed if worked() < WORTH_OPENING_AFTER => self.state = State::Closed,
            State::Closed if !may_have_a_gpu() => {}
            State::Closed => {
                let open = || Gpu::open(&Wanted::Hardware.unless_named(None));
                let opening = thread::Builder::new().spawn(open);
                self.state = opening.map_or(State::Absent, State::Opening);
            }
            State::Opening(opening) if opening.is_finished() => self.join(opening),
            unchanged => self.state = unchanged,
        }
        None
    }

    /// Waits for a GPU that is being opened.
    pub fn finish_opening(&mut self) {
        match std::mem::take(&mut self.state) {
            State::Opening(opening) => self.join(opening),
            unchanged => self.state = unchanged,
        }
    }

    fn join(&mut self, opening: JoinHandle<Result<Gpu, Fault>>) {
        self.accept(opening.join().unwrap_or(Err(Fault::Unfinished)).map(Box::new));
    }
}

/// Asking the drivers loads them all, which takes a core for a while and tens of megabytes. On Linux
/// that can be spared when there is neither a device node nor a setting that points to an adapter.
fn may_have_a_gpu() -> bool {
    const NODES: [&str; 5] = ["dri", "nvidiactl", "dxg", "mali0", "kgsl-3d0"];
    const SETTINGS: [&str; 4] =
        ["WGPU_ADAPTER_NAME", "VK_DRIVER_FILES", "VK_ICD_FILENAMES", "RADV_FORCE_FAMILY"];
    !cfg!(target_os = "linux")
        || NODES.iter().any(|node| Path::new("/dev").join(node).exists())
        || SETTINGS.iter().any(|name| std::env::var_os(name).is_some())
}

impl Drop for Accelerator {
    /// A driver that is still loading when the process exits can crash it.
    fn drop(&mut self) {
        self.finish_opening();
    }
}
