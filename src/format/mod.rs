//! Readers and writers, a file a format. Whatever is written here is read back unchanged.

mod alphabet;
mod escape;
mod markers;
mod parse;
mod read;
mod table;
#[cfg(test)]
mod tests;
mod write;

pub(crate) use alphabet::Alphabet;
pub(crate) use escape::printable;
pub use parse::{ParseError, read_puzzles};
pub(crate) use read::{
    Cause, Content, Defect, Flow, InputFormat, ReadFailure, ReadOptions, Reader, Record,
};
pub(crate) use table::Table;
pub(crate) use write::{AnswerRow, Label, OutputFormat, RowKind, Style, Writer};
