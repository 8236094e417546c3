//! Routes each line of text: to the table whose header is above it, or else to the grouper.

use super::group::{Grouper, Previous};
use super::table::{Header, TableLine};
use super::{classify::comment_in, clean::clean, record::Record};

pub(super) struct TextReader {
    pub grouper: Grouper,
    pub header: Option<Header>,
}

impl TextReader {
    /// Whether the next line, if it is a plain 9x9, means that and no more.
    pub fn takes_plain_lines(&self) -> bool {
        self.header.as_ref().is_none_or(Header::is_plain) && self.grouper.takes_plain_lines()
    }

    /// Whether a quoted field of a table goes on into the next line.
    pub fn is_inside_field(&self) -> bool {
        self.header.as_ref().is_some_and(|header| header.unfinished.is_some())
    }

    pub fn push(&mut self, text: &str, line: u64) {
        if self.header.is_none() && self.grouper.take_bare_puzzle(text, line) {
            return;
        }
        let (text, context) = (&*clean(text), self.grouper.context());
        let is_free = !self.is_inside_field();
        let is_comment = is_free && self.header.is_some() && comment_in(text).is_some();
        if is_free && let Some(header) = Header::of(text, context.options.content) {
            self.grouper.close();
            // A title above a list of puzzles is not that of the first.
            if header.cells.is_none() {
                self.grouper.heading.title.clear();
            }
            return self.header = Some(header);
        }
        let header = self.header.as_mut().filter(|_| !is_comment);
        match header.and_then(|header| header.take(text, line, &context)) {
            Some(TableLine::Records(records)) => self.emit(records),
            Some(TableLine::Cells(strip)) => self.grouper.push_strip(strip),
            None => {
                let is_aside = is_comment || text.trim().is_empty();
                self.header.take_if(|header| !header.is_confirmed && !is_aside);
                self.grouper.push_line(text, line);
            }
        }
    }

    /// Takes a row of a sheet or of an HTML table, as a line of CSV.
    pub fn push_fields(&mut self, fields: impl Iterator<Item = String>, line: u64) {
        let quoted = |field: String| match field.contains([',', '"', '\n']) {
            true => format!("\"{}\"", field.replace('"', "\"\"")),
            false => field,
        };
        let text = fields.map(quoted).collect::<Vec<_>>().join(",");
        text.split('\n').for_each(|text| self.push(text, line));
    }

    /// Queues records that were not read from loose lines.
    pub fn emit(&mut self, records: Vec<Record>) {
        self.grouper.push_records(records, Some(Previous::Other));
    }

    /// Ends the table, even inside a field.
    pub fn end_table(&mut self) {
        if let Some(mut header) = self.header.take().filter(|header| header.unfinished.is_some()) {
            self.emit(header.close(&self.grouper.context()));
        }
    }
}
