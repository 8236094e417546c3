mod boards;
mod explanations;
mod propagation;
mod techniques;
