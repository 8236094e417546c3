mod boards;
pub(super) mod chains;
mod explanations;
mod patterns;
mod proofs;
mod propagation;
mod ratings;
pub(super) mod sketch;
mod techniques;
