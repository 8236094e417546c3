//! Reads puzzles in any format, telling which from the content.
//!
//! **Whatever looks like puzzle data ends up in exactly one record, or is reported with its line
//! and the cause.** Words may be passed over, as may a solution beside its puzzle; cells may not.
//!
//! | Stage | Files | Yields |
//! |---|---|---|
//! | 1. Decode | `decode`, `input`, `workbook`, `text` | lines |
//! | | `json`, `frame`, `markup`, `table` | a `value::Value` for each record |
//! | 2. Classify | `classify`, `clean`, `words`, `notation`, `split`, `strip` | a `LineKind` |
//! | | `names`, `remarks` | the `Remarks` on a puzzle |
//! | 3. Group | `group`, `division`, `block`; `search` in values | a grid's `token::Token`s |
//! | 4. Interpret | `interpret`, `symbols`, `pairs`; `plain` straight from bytes | a [`Record`] |
//!
//! No file imports one that imports it. Each stage sees only bytes that have arrived, and keeps its
//! state when those run out. Only the [`Reader`] asks for more, and not while it holds a record.

mod block;
mod classify;
mod clean;
mod decode;
mod division;
mod frame;
mod group;
mod input;
mod interpret;
mod json;
mod markup;
mod names;
mod notation;
mod options;
mod pairs;
mod plain;
mod record;
mod remarks;
mod search;
mod split;
mod strip;
mod symbols;
mod table;
mod text;
mod token;
mod value;
mod words;
mod workbook;

pub(crate) use options::Content;
pub use options::{InputFormat, ReadOptions};
pub(crate) use record::{Cause, Defect, ReadFailure, Record};

use std::io::Read;

use crate::grid::{Puzzle, Shape};
use input::{Advance, Input};
use {classify::Origin, decode::Decoded, group::Grouper, interpret::Context};
use {json::Json, markup::Markup, table::Header, text::TextReader};

/// A batch ends once it holds this many cells.
const BATCH_CELLS: usize = 1 << 20;

/// Whether an input may hold more records.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flow {
    More,
    End,
}

/// The 9x9 that `text` is, if it is nothing but its cells. A [`Reader`] would find the same.
pub(super) fn plain_classic(text: &str, options: ReadOptions) -> Option<Puzzle> {
    let is_sized = text.len() == Shape::CLASSIC.cell_count() && !options.format.is_document();
    let context = is_sized.then(|| Context { options, ..Context::default() })?;
    context.plain(text)?.puzzle.ok()
}

/// A document, which lasts from the line that opens it to its closing bracket or tag.
enum Document {
    Json(Json),
    Markup(Markup),
}

/// Turns a stream of bytes into records.
pub(crate) struct Reader<R = Box<dyn Read + Send>> {
    source: Decoded<R>,
    input: Input,
    text: TextReader,
    document: Option<Document>,
    /// How the input ended, which waits until the records before the end are handed over.
    end: Option<Result<(), ReadFailure>>,
    has_found_any: bool,
}

impl<R: Read> Reader<R> {
    pub fn new(source: R, options: ReadOptions) -> Self {
        let (input, document, end, has_found_any) = Default::default();
        let grouper = Grouper::new(Context { options, ..Context::default() });
        let text = TextReader { grouper, header: None };
        Self { source: Decoded::Raw(Some(source)), input, text, document, end, has_found_any }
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
            if let Some(record) = self.text.grouper.ready.pop_front() {
                cells += record.shape().cell_count();
                records.push(record.into());
                self.has_found_any = true;
                continue;
            } else if let Some(end) = self.end.take() {
                return end
                    .and(self.has_found_any.then_some(Flow::End).ok_or(ReadFailure::NoPuzzle));
            }
            let room = (BATCH_CELLS - cells).div_ceil(Shape::CLASSIC.cell_count());
            let count = self.read_plain_lines(records, room.min(most - (records.len() - first)));
            cells += count * Shape::CLASSIC.cell_count();
            if count != 0 {
                continue;
            }
            let outcome = match self.step() {
                Ok(Advance::Made) => continue,
                Ok(Advance::Starved) if self.input.may_block() && self.pause() => continue,
                Ok(Advance::Starved) if self.input.may_block() && records.len() > first => break,
                Ok(Advance::Starved) if let Err(failure) = self.fill() => Err(failure),
                Ok(Advance::Starved) => continue,
                ended => ended.map(drop),
            };
            self.text.end_table();
            self.end = Some(outcome.and(self.text.grouper.finish()));
        }
        Ok(Flow::More)
    }

    /// Says whether that has brought a record.
    fn pause(&mut self) -> bool {
        self.text.grouper.pause(!self.input.unread().is_empty());
        !self.text.grouper.ready.is_empty()
    }

    fn fill(&mut self) -> Result<(), ReadFailure> {
        let archive = self.input.fill(&mut self.source)?;
        archive.map_or(Ok(()), |archive| workbook::read(archive, &mut self.text))
    }

    fn read_plain_lines(&mut self, records: &mut Vec<impl From<Record>>, most: usize) -> usize {
        let TextReader { grouper, header } = &mut self.text;
        let is_plain = plain::may_start_lines(self.input.unread())
            && self.document.is_none()
            && header.as_ref().is_none_or(Header::is_plain)
            && grouper.takes_plain_lines();
        let read =
            || plain::read_lines(&mut self.input, grouper.outer.options.content, records, most);
        let (count, are_pairs) = is_plain.then(read).unwrap_or_default();
        if count != 0 {
            grouper.pass_plain_lines(if are_pairs { Origin::Pair } else { Origin::Line });
            self.has_found_any = true;
        }
        count
    }

    fn step(&mut self) -> Result<Advance, ReadFailure> {
        if self.document.is_none() {
            self.document = self.opening_document();
        }
        let advance = match &mut self.document {
            Some(Document::Json(json)) => json.step(&mut self.input, &mut self.text.grouper)?,
            Some(Document::Markup(markup)) => markup.step(&mut self.input, &mut self.text)?,
            None => return Ok(self.input.take_line(|text, line| self.text.push(text, line))),
        };
        self.document.take_if(|_| advance == Advance::Finished);
        Ok(if advance == Advance::Starved { advance } else { Advance::Made })
    }

    /// The document that the next line opens, going by as much of the line as has arrived.
    fn opening_document(&self) -> Option<Document> {
        const MAX_INDENT: usize = 256;
        let (unread, grouper) = (self.input.unread(), &self.text.grouper);
        let indent = unread.iter().take(MAX_INDENT).position(|byte| !b" \t".contains(byte))?;
        let start = Some(&unread[indent..]).filter(|_| !self.text.is_inside_field())?;
        let said = grouper.outer.options.format;
        let is_in = |format, starts: fn(&[u8]) -> bool| {
            said == format || said == InputFormat::Auto && starts(start)
        };
        match start[0] {
            b'<' if is_in(InputFormat::Xml, markup::starts_document) => {
                Some(Document::Markup(Markup::default()))
            }
            b'{' | b'[' if is_in(InputFormat::Json, json::starts_document) => {
                Some(Document::Json(Json::new(grouper, self.input.line())))
            }
            _ => None,
        }
    }
}
