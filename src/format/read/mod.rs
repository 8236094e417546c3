//! Reads puzzles in any format, telling which from the content.
//!
//! ```text
//! decode -> input -+-> plain ---------------------------------------------> Record
//!                  +-> text -> table, line, split -> assemble, block -+
//!                  +-> json, xml -------------------------------------+-> cells -> Record
//! ```
//!
//! The parsers see only bytes that have arrived, and keep their state when those run out. Only the
//! [`Reader`] asks for more, and it does not wait for them while it holds a record.

mod assemble;
mod block;
mod cells;
mod clean;
mod decode;
mod input;
mod json;
mod line;
mod names;
mod options;
mod plain;
mod record;
mod row;
mod split;
mod table;
mod text;
mod token;
mod xml;

pub(crate) use options::{Content, InputFormat, ReadOptions};
pub(crate) use record::{Cause, Defect, ReadFailure, Record};

use crate::grid::Shape;
use assemble::Previous;
use input::Input;
use json::Json;
use text::Text;
use xml::Xml;

/// The longest line, JSON value or XML tag: five times a full 64x64 candidate grid.
const MAX_RECORD_BYTES: usize = 4 << 20;
const MAX_NESTING: usize = 32;
/// Arrays and objects in one JSON record; each takes far more memory parsed than written.
const MAX_CONTAINERS: usize = 100_000;
/// A batch ends once it holds this many cells.
const BATCH_CELLS: usize = 1 << 20;

/// Whether an input may hold more records.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flow {
    More,
    End,
}

/// What one step of a parser came to.
#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Made,
    /// It needs bytes that have not arrived.
    Starved,
    /// Its document or input has ended.
    Finished,
}

/// A document, which lasts from the line that opens it to its closing bracket or tag.
enum Document {
    Json(Json),
    Xml(Xml),
}

/// Turns a stream of bytes into records.
pub(crate) struct Reader {
    input: Input,
    text: Text,
    document: Option<Document>,
    has_found_any: bool,
}

impl Reader {
    pub fn new(source: decode::Source, options: ReadOptions) -> Self {
        Self {
            input: Input::new(source),
            text: Text::new(options),
            document: None,
            has_found_any: false,
        }
    }

    /// Appends up to `most` records, fewer if they are large or the next may be long in coming.
    /// Those appended before a failure are sound.
    pub fn read_into(
        &mut self,
        records: &mut Vec<impl From<Record>>,
        most: usize,
    ) -> Result<Flow, ReadFailure> {
        let (first, mut cells) = (records.len(), 0);
        while records.len() - first < most && cells < BATCH_CELLS {
            if let Some(record) = self.text.assembler.ready.pop_front() {
                cells += record.weight();
                records.push(record.into());
                self.has_found_any = true;
                continue;
            }
            let room = (BATCH_CELLS - cells).div_ceil(Shape::CLASSIC.cell_count());
            let count = self.read_plain_lines(records, room.min(most - (records.len() - first)));
            cells += count * Shape::CLASSIC.cell_count();
            if count != 0 {
                continue;
            }
            match self.step()? {
                _ if !self.text.assembler.ready.is_empty() => {}
                Progress::Made => {}
                Progress::Starved if self.input.may_block() && records.len() > first => break,
                Progress::Starved => self.input.fill()?,
                Progress::Finished if self.has_found_any => return Ok(Flow::End),
                Progress::Finished => return Err(ReadFailure::NoPuzzle),
            }
        }
        Ok(Flow::More)
    }

    fn read_plain_lines(&mut self, records: &mut Vec<impl From<Record>>, most: usize) -> usize {
        if self.document.is_some() || !self.text.takes_plain_lines() {
            return 0;
        }
        let assembler = &mut self.text.assembler;
        let count = plain::read_lines(&mut self.input, assembler.options.content, records, most);
        if count != 0 {
            assembler.heading = Default::default();
            assembler.previous = Previous::Line(Shape::CLASSIC.cell_count());
            self.has_found_any = true;
        }
        count
    }

    fn step(&mut self) -> Result<Progress, ReadFailure> {
        let progress = match &mut self.document {
            Some(Document::Json(json)) => json.step(&mut self.input, &mut self.text.assembler)?,
            Some(Document::Xml(xml)) => xml.step(&mut self.input, &mut self.text.assembler)?,
            None => return Ok(self.step_in_text()),
        };
        if progress == Progress::Finished {
            self.document = None;
            return Ok(Progress::Made);
        }
        Ok(progress)
    }

    fn step_in_text(&mut self) -> Progress {
        if self.text.continues_a_list_of(256)
            && let Some(record) = plain::read_16x16_line(&mut self.input)
        {
            self.text.assembler.ready.push_back(record);
            return Progress::Made;
        }
        self.document = self.opening_document();
        if self.document.is_some() {
            self.text.close();
        } else if self.input.take_line(|text, line| self.text.push(text, line)).is_none() {
            if !self.input.is_complete() {
                return Progress::Starved;
            }
            self.text.close();
            return Progress::Finished;
        }
        Progress::Made
    }

    /// The document that the next line opens, going by as much of the line as has arrived.
    fn opening_document(&self) -> Option<Document> {
        const MAX_INDENT: usize = 256;
        let unread = self.input.unread();
        let indent =
            unread.iter().take(MAX_INDENT).position(|byte| !matches!(byte, b' ' | b'\t'))?;
        let start = &unread[indent..];
        let (is_json, is_xml) = match self.text.assembler.options.format {
            _ if self.text.is_inside_field() => (false, false),
            InputFormat::Auto => (json::starts_document(start), xml::starts_document(start)),
            InputFormat::Json => (matches!(start[0], b'{' | b'['), false),
            InputFormat::Xml => (false, start[0] == b'<'),
            InputFormat::Line | InputFormat::Grid | InputFormat::Csv => (false, false),
        };
        is_json
            .then(|| Document::Json(Json::new()))
            .or(is_xml.then(|| Document::Xml(Xml::default())))
    }
}
