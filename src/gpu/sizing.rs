//! How many lanes suit a device.
//!
//! Too few leave it idle. Too many take memory, and make every task slower to come back. No API
//! says how many a device runs at once, so this is found by trying.

use std::num::NonZeroU32;
use std::time::Duration;

use super::backend::Rig;
use super::dispatch::Cargo;
use super::exam::pattern;
use super::layout::{Room, WORD};
use super::pace::SHORTEST;
use super::{Fault, Setup};
use crate::grid::{Candidates, Grid, Shape, Symbol, Symbols};
use crate::search::Goal;
use crate::search::clock::Instant;

/// A software adapter runs a few dozen at once, and stays with these.
pub(super) const FIRST_LANES: usize = 512;
/// A tile of the any-size kernel.
const FEWEST_LANES: usize = 32;
/// Enough to fill a large GPU, and few enough for one dispatch in workgroups of one.
const MOST_LANES: usize = 1 << 15;
/// Four times the lanes are kept if they do this many times the work.
const GAIN_WORTH_HAVING: f64 = 1.6;
/// A step of the 9x9 kernel is the lighter.
const TRIAL_STEPS: [u32; 2] = [64, 8];

/// Loads the kernel with these lanes, or as many of them as there is memory for.
pub(super) async fn load_up_to(rig: &mut Rig, setup: Setup, mut lanes: usize) -> Result<(), Fault> {
    while lanes >= FEWEST_LANES {
        let room = Room::new(setup.shader, lanes);
        if room.memory_words() * WORD <= rig.device.memory_budget() {
            match rig.device.load(setup, room).await {
                Err(Fault::OutOfMemory) => {}
                loaded => return loaded.map(|()| rig.room = room),
            }
        }
        lanes /= 2;
    }
    Err(Fault::OutOfMemory)
}

/// Adds lanes for as long as that gets more done.
pub(super) async fn grow(rig: &mut Rig, setup: Setup) -> Result<(), Fault> {
    let mut best = (rig.room.lanes, steps_a_second(rig).await?);
    while best.0 < MOST_LANES {
        load_up_to(rig, setup, (4 * best.0).min(MOST_LANES)).await?;
        let growth = (rig.room.lanes / best.0) as f64;
        let rate = if growth > 1.0 { steps_a_second(rig).await? } else { 0.0 };
        if rate < best.1 * GAIN_WORTH_HAVING.powf(growth.log(4.0).max(0.5)) {
            return load_up_to(rig, setup, best.0).await;
        }
        best = (rig.room.lanes, rate);
    }
    Ok(())
}

/// Times two dispatches in which every lane is busy. The first also touches new memory.
async fn steps_a_second(rig: &mut Rig) -> Result<f64, Fault> {
    let (room, mut task) = (rig.room, vec![0]);
    room.shader.encode(&endless_board(room.shader.shape()), &mut task);
    let cargo = Cargo::Parts { keeps_every_solution: false, counts_triads: false };
    let mut dispatcher = rig.dispatcher(Goal::count(None), cargo);
    dispatcher.fixed_budget =
        NonZeroU32::new(TRIAL_STEPS[usize::from(room.shader.shape() != Shape::CLASSIC)]);
    dispatcher.offer(&task.repeat(room.lanes));
    let mut fastest = Duration::MAX;
    for done in 1..=2 {
        let start = Instant::now();
        dispatcher.submit(0);
        while dispatcher.stats.dispatches < done {
            dispatcher.collect(Duration::from_millis(100), |_| Ok(())).await?;
        }
        fastest = fastest.min(start.elapsed());
    }
    Ok(room.lanes as f64 / fastest.max(SHORTEST).as_secs_f64())
}

/// A board with very many solutions. A large one is mostly full, so that it fits the shortest trail.
fn endless_board(shape: Shape) -> Candidates {
    if shape.side() <= 16 {
        return Candidates::from(&Grid::empty(shape));
    }
    let (width, freed) = (shape.box_columns(), shape.box_rows().min(shape.box_columns()));
    let free: Symbols = (0..freed).map(|index| Symbol::from_index(index * width)).collect();
    let full = Candidates::from(&Grid::from_checked(shape, &pattern(shape)));
    Candidates::from_fn(
        shape,
        |cell| if (full[cell] & free).is_empty() { full[cell] } else { free },
    )
}
