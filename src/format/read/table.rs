//! CSV and TSV with a header that names a puzzle column.
//!
//! Rows are split here, a line at a time, so that an unclosed quote costs one record and not the
//! rest of the file, and so that other formats may follow in the same input.

use std::borrow::Cow;

use super::assemble::Assembler;
use super::cells::Context;
use super::text::{field_record, status_of};
use super::{Cause, Content, MAX_RECORD_BYTES, Record, line, names};
use crate::format::{escape::is_formula, markers::Markers};
use crate::grid::Shape;

/// More than any puzzle has cells; it bounds the memory that a line of delimiters takes.
const MAX_FIELDS: usize = 1 << 16;

pub(super) struct Table {
    delimiter: char,
    width: usize,
    content: Content,
    /// The column to read: the puzzle's or the solution's.
    grid: usize,
    puzzle: Option<usize>,
    shape: Option<usize>,
    title: Option<usize>,
    status: Option<usize>,
    /// A row has borne the header out; until then it may be a title such as `Sudoku, easy`.
    is_confirmed: bool,
    /// The start of a row whose quoted field runs over several lines, and its first line.
    unfinished: Option<(String, u64)>,
}

impl Table {
    pub fn from_header(text: &str, content: Content) -> Option<Self> {
        const MAX_HEADER_BYTES: usize = 4096;
        if text.len() > MAX_HEADER_BYTES || !text.contains(char::is_alphabetic) {
            return None;
        }
        let delimiter =
            ['\t', ';', ',', '|'].into_iter().max_by_key(|&d| text.matches(d).count())?;
        let header = text.contains(delimiter).then(|| fields(text, delimiter))?;
        let column = |wanted| names::position(header.iter().map(|name| &**name), wanted);
        let puzzle = column(names::of(Content::Puzzles));
        let grid = column(names::of(content)).or(puzzle)?;
        let has_grid = header.iter().any(|name| line::is_grid(name) && name.contains(['.', '0']));
        (header.len() > 1 && !has_grid).then(|| Self {
            delimiter,
            width: header.len(),
            content,
            grid,
            puzzle,
            shape: column(&["box"]),
            title: column(names::TITLE),
            status: column(&["status"]),
            is_confirmed: false,
            unfinished: None,
        })
    }

    pub fn is_confirmed(&self) -> bool {
        self.is_confirmed
    }

    pub fn is_inside_field(&self) -> bool {
        self.unfinished.is_some()
    }

    /// Whether its rows are just a puzzle and one more field.
    pub fn is_plain(&self) -> bool {
        self.is_confirmed && self.grid == 0 && self.width == 2 && !self.is_inside_field()
    }

    /// Takes the commonest kind of row, which has no quotes and can be no comment or header.
    pub fn take_simple_row(&mut self, text: &str, line: u64, assembler: &mut Assembler) -> bool {
        let is_simple = self.is_confirmed
            && !self.is_inside_field()
            && text.starts_with(|first: char| first.is_ascii_alphanumeric() || first == '.')
            && !text.contains('"');
        if !is_simple {
            return false;
        }
        let row: Vec<_> = text.splitn(self.width + 1, self.delimiter).map(Cow::from).collect();
        let is_row = row.len() == self.width && row[self.grid].len() == Shape::CLASSIC.cell_count();
        if is_row {
            self.emit(&row, line, assembler);
        }
        is_row
    }

    /// Takes the line if it is a row of this table.
    pub fn take(&mut self, text: &str, line: u64, assembler: &mut Assembler) -> bool {
        if self.is_inside_field() && self.is_whole_row(&fields(text, self.delimiter)) {
            self.close(assembler);
        }
        if let Some((start, _)) = &mut self.unfinished {
            start.extend(["\n", text]);
            if has_odd_quotes(text) || start.len() > MAX_RECORD_BYTES {
                self.close(assembler);
            }
            return true;
        }
        let row = fields(text, self.delimiter);
        let has_open_field =
            text.starts_with('"') || text.contains(&format!("{}\"", self.delimiter));
        if has_open_field && has_odd_quotes(text) {
            self.unfinished = Some((text.into(), line));
            return true;
        }
        if row.iter().all(|field| field.trim().is_empty()) {
            return self.is_confirmed && row.len() == self.width;
        }
        let has_grid = row.len() > 1 && row.get(self.grid).is_some_and(|field| field.len() >= 14);
        let is_spreadsheet_row = row.len() >= 4 && row.iter().all(|field| field.len() <= 4);
        let is_telling = row.iter().any(|field| line::is_grid(field) || status_of(field).is_some());
        let is_row = has_grid && (row.len() == self.width || line::is_grid(&row[self.grid]))
            || row.len() == self.width && !is_spreadsheet_row && (self.is_confirmed || is_telling);
        if is_row {
            self.emit(&row, line, assembler);
        }
        is_row
    }

    /// Ends a row that is still inside a quoted field.
    pub fn close(&mut self, assembler: &mut Assembler) {
        if let Some((text, line)) = self.unfinished.take() {
            self.emit(&fields(&text, self.delimiter), line, assembler);
        }
    }

    fn is_whole_row(&self, row: &[Cow<str>]) -> bool {
        row.len() == self.width && line::is_grid(&row[self.grid])
    }

    fn emit(&mut self, row: &[Cow<str>], line: u64, assembler: &mut Assembler) {
        self.is_confirmed = true;
        let field = |column: Option<usize>| {
            column.and_then(|index| row.get(index)).map_or("", |field| field.trim())
        };
        let (_, of_puzzle) = Markers::split_off(field(self.puzzle));
        let shape = field(self.shape).parse().ok().or(of_puzzle.shape);
        let markers = Markers { shape, candidates: false, ..of_puzzle };
        let record = match (field(Some(self.grid)), status_of(field(self.status))) {
            ("", Some(status)) => Record::defective(line, Cause::Status(status)),
            ("", None) => Record::defective(line, Cause::Missing(names::of(self.content)[0])),
            (grid, _) => field_record(grid, line, Context { options: assembler.options, markers }),
        };
        let title = field(self.title);
        assembler.close();
        assembler.emit(
            record
                .titled(title.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(title)),
        );
    }
}

fn has_odd_quotes(text: &str) -> bool {
    text.matches('"').count() % 2 == 1
}

/// The fields of a row, without their quotes.
pub(super) fn fields(text: &str, delimiter: char) -> Vec<Cow<'_, str>> {
    let mut is_quoted = false;
    let has_quotes = text.contains('"');
    let mut is_at_start = true;
    let ends_field = |character| {
        if has_quotes && character == '"' && (is_at_start || is_quoted) {
            // A doubled quote closes the field and opens it again.
            (is_quoted, is_at_start) = (!is_quoted, true);
            return false;
        }
        let is_end = character == delimiter && !is_quoted;
        is_at_start = is_end || is_at_start && character == ' ';
        is_end
    };
    text.splitn(MAX_FIELDS, ends_field).map(unquoted).collect()
}

fn unquoted(field: &str) -> Cow<'_, str> {
    match field.trim().strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(inner) if inner.contains('"') => inner.replace("\"\"", "\"").into(),
        Some(inner) => inner.into(),
        None => field.into(),
    }
}
