mod faults;
mod kernels;
