//! Deductions, a file a technique.
