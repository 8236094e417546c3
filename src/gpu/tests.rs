//! x
use super::device::Device;
use super::layout::{Counters, Harvest};
#[derive(Clone, Copy)]
pub(crate) enum Sabotage {}
pub(super) fn sabotage(_: Option<Sabotage>, _: &Device, c: Counters, _: &mut Harvest) -> Counters {
    c
}
