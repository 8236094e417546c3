//! The command with a simulated GPU, for the benchmarks. It is no part of the public API.

use std::ffi::OsString;
use std::process::ExitCode;
use std::time::Duration;

use crate::gpu::DeviceError;
use crate::gpu::simulation::simulated_gpu;
use crate::search::Goal;
use crate::{Backend, Error, Puzzle, Settings, Solver, cli};

/// Records whether the puzzles are unique. Returns a function that runs a command line on them, in
/// which `auto` has a GPU of this speed.
pub fn prepare(
    puzzles: &[Puzzle],
    puzzles_a_second: f64,
    round_trip: Duration,
) -> Result<impl FnOnce(Vec<OsString>) -> ExitCode, Error> {
    let (settings, puzzles) = (Settings::default(), puzzles.iter().collect::<Vec<_>>());
    let outcomes =
        Solver::new(settings.clone().backend(Backend::Cpu))?.search(&puzzles, Goal::UNIQUENESS)?;
    let recorded = puzzles.iter().copied().zip(&outcomes);
    let gpu = simulated_gpu(recorded, puzzles_a_second, round_trip, settings.tuning());
    let gpu = gpu.map_err(DeviceError)?;
    Ok(move |arguments| cli::run_on(gpu, arguments))
}
