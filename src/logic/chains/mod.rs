//! The techniques that suppose a candidate true (*on*) or false (*off*), and follow what that forces.
//!
//! Each candidate could meet four *needs*: its cell's for a symbol, and its box's, row's and
//! column's for its symbol. Exactly one candidate meets each need, which gives the two inferences:
//!
//! ```text
//! one is on           ->  its rivals, the others of its needs, are off
//! all but one are off ->  the last one of that need is on
//! ```
//!
//! A candidate's *partners* are the rivals that are the only other one of a need. A proof rates by
//! its size. Sudoku Explainer's scale is defined by the proofs that it comes upon first, so the
//! searches here keep its order, and look for no shorter ones.

pub(super) mod forcing;
mod nested;
pub(super) mod plain;
mod proof;
mod reach;
mod spread;
mod walk;
mod web;

pub(super) use proof::{Ground, Proof, describe};
pub(super) use web::Need;
