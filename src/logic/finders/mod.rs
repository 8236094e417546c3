//! The techniques that are patterns, a file each: how to find it, and how to put it in words.

pub(super) mod aligned_exclusion;
pub(super) mod bivalue_grave;
pub(super) mod deadly_pattern;
pub(super) mod direct;
pub(super) mod fish;
pub(super) mod hidden_subset;
pub(super) mod locked_candidates;
pub(super) mod naked_subset;
pub(super) mod single;
pub(super) mod unique_loop;
pub(super) mod wings;
