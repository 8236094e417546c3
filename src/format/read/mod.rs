//! Reads puzzles in any format, telling which from the content.

mod decode;
mod input;
mod options;
mod plain;
mod record;

pub(crate) use options::{Content, InputFormat, ReadOptions};
pub(crate) use record::{Cause, Defect, ReadFailure, Record};

use input::Input;

const MAX_RECORD_BYTES: usize = 4 << 20;
const MAX_NESTING: usize = 32;

/// Whether an input may hold more records.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flow {
    More,
    End,
}

/// Turns a stream of bytes into records.
pub(crate) struct Reader {
    input: Input,
    options: ReadOptions,
}

impl Reader {
    pub fn new(source: decode::Source, options: ReadOptions) -> Self {
        Self { input: Input::new(source), options }
    }

    /// Appends up to `most` records. It never waits for the source while it holds one.
    pub fn read_into(
        &mut self,
        records: &mut Vec<Record>,
        most: usize,
    ) -> Result<Flow, ReadFailure> {
        let first = records.len();
        while records.len() - first < most {
            let room = most - (records.len() - first);
            if plain::read_lines(&mut self.input, records, room) != 0 {
                continue;
            }
            let taken = self.input.take_line(|text, line| {
                if !text.is_empty() && !text.starts_with(['#', 'q']) {
                    let cause = Cause::CellCount { found: text.len(), side: 9 };
                    records.push(Record::defective(line, cause));
                }
            });
            match taken {
                Some(()) => {}
                None if self.input.is_complete() => return Ok(Flow::End),
                None if self.input.may_block() && records.len() > first => break,
                None => self.input.fill()?,
            }
        }
        Ok(Flow::More)
    }
}
