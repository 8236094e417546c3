//! The GPU back end.
//!
//! ```text
//! courier (whole puzzles) -+
//!                          +-> dispatch -> Device: a card, through wgpu; or a simulation
//! feeder (a job's tasks) --+
//! ```
//!
//! A [`Gpu`] opens a device and readies a kernel on it: [`exam`] and [`sizing`].

#![cfg_attr(not(feature = "gpu"), allow(dead_code, reason = "no device opens in this build"))]

mod audit;
mod backend;
#[cfg(feature = "gpu")]
mod card;
mod choice;
mod courier;
mod device;
mod dispatch;
mod error;
mod exam;
mod feeder;
mod layout;
mod pace;
mod packed;
mod parcel;
mod shader;
#[cfg(any(test, feature = "simulation"))]
pub(crate) mod simulation;
mod sizing;
#[cfg(all(test, feature = "gpu"))]
mod tests;
mod waiting;

pub(crate) use backend::{Gpu, Setup, Tuning};
#[cfg(feature = "gpu")]
use card::adapters_on;
#[cfg(feature = "browser")]
pub(crate) use card::open_preferred;
pub(crate) use choice::{AdapterSummary, Candidate, Wanted, adapters};
pub(crate) use courier::Courier;
pub use error::DeviceError;
pub(crate) use error::Fault;
pub(crate) use feeder::{Cue, feed};
pub(crate) use layout::MOST_PUZZLES;
pub(crate) use parcel::Parcel;
pub(crate) use waiting::block_on;

#[cfg(not(feature = "gpu"))]
fn adapters_on(_: choice::Apis) -> Vec<Candidate> {
    Vec::new()
}
