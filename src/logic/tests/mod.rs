mod boards;
mod propagation;
