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
//! A proof rates by its size, and no shorter one is looked for than the first that these orders
//! give, because that is how Sudoku Explainer's scale is defined.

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
