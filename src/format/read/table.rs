//! CSV and TSV with a header that names a puzzle column, or a column for each cell.
//!
//! Rows are taken a line at a time, so that an unclosed quote costs one record and not the rest of
//! the file, and so that other formats may follow in the same input.

use std::{borrow::Cow, ops::Range};

use super::record::{Cause, MAX_RECORD_BYTES, Record};
use super::remarks::{Remarks, Topic};
use super::token::{Token, are_labels, is_number, pair_side, side_of};
use super::{interpret::Context, names, notation::status_of, options::Content, pairs::is_full};
use super::{split::fields, strip::Look, strip::Strip, value, words::is_grid};
use crate::format::escape::is_formula;

/// What a row of a table comes to.
pub(super) enum TableLine {
    Records(Vec<Record>),
    /// It has a column for each cell, which could also make it one row of a larger grid.
    Cells(Strip),
}

#[derive(Default)]
pub(super) struct Header {
    delimiter: char,
    names: Vec<String>,
    /// The column to read: the puzzle's or the solution's.
    grid: Option<usize>,
    title: Option<usize>,
    pub cells: Option<Range<usize>>,
    /// The columns that give a box, symbols or a rule.
    topics: Vec<(usize, Topic)>,
    has_givens: bool,
    /// A row has borne the header out; until then it may be a title such as `Sudoku, easy`.
    pub is_confirmed: bool,
    /// The start of a row whose quoted field runs over several lines, and its first line.
    pub unfinished: Option<(String, u64)>,
}

impl Header {
    pub fn of(text: &str, content: Content) -> Option<Self> {
        let mut words = text.split(['\t', ';', ',', '|', '"']);
        // Names have letters, or else count from 0 or 1 to 15 at least.
        let may_name = text.len() < 1 << 16
            && !words.any(is_grid)
            && (text.contains(char::is_alphabetic) || text.contains("14"));
        let delimiters = ['\t', ';', ',', '|'].into_iter().filter(|_| may_name);
        let delimiter = delimiters.max_by_key(|&delimiter| text.matches(delimiter).count())?;
        let names = text.contains(delimiter).then(|| fields(text, delimiter))?;
        let cells = cell_columns(&names);
        let is_data = |name: &Cow<str>| is_number(name.trim()) || name.contains("# ");
        if cells.is_none() && names.iter().any(is_data) {
            return None;
        }
        let mut names: Vec<String> = names.iter().map(|name| name.trim().into()).collect();
        let column = |wanted| names::position(names.iter(), wanted);
        let puzzle = column(names::of(Content::Puzzles));
        let (grid, title) = (column(names::of(content)).or(puzzle), column(names::TITLE));
        let topic = |(name, at): (&String, _)| {
            Some((at, Topic::of(name).filter(|_| !name.contains([':', '=']))?))
        };
        let topics: Vec<_> = names.iter().zip(0..).filter_map(topic).collect();
        let has_givens = column(names::GIVENS).is_some();
        grid.into_iter().for_each(|at| names[at] = names::noun(content).into());
        (grid.is_some() || cells.is_some() || !topics.is_empty()).then_some(())?;
        Some(Self { delimiter, names, grid, title, cells, topics, has_givens, ..Self::default() })
    }

    /// Whether its rows are just a puzzle and one more field, which says nothing about it.
    pub fn is_plain(&self) -> bool {
        let is_pair = self.grid == Some(0) && self.names.len() == 2 && self.unfinished.is_none();
        self.is_confirmed && is_pair && self.topics.is_empty() && !self.has_givens
    }

    /// `None` if the line is not a row of this table.
    pub fn take(&mut self, text: &str, line: u64, context: &Context) -> Option<TableLine> {
        let (row, has_odd_quotes) =
            (fields(text, self.delimiter), text.matches('"').count() % 2 == 1);
        let grid = self.grid.and_then(|column| row.get(column)).map_or("", |field| field.trim());
        let (is_whole, mut records) = (row.len() == self.names.len(), Vec::new());
        let is_telling =
            || row.iter().any(|field| is_grid(field.trim()) || status_of(field).is_some());
        if is_whole && is_grid(grid) {
            records = self.close(context);
        }
        if let Some((start, _)) = &mut self.unfinished {
            start.extend(["\n", text]);
            if has_odd_quotes || start.len() > MAX_RECORD_BYTES {
                records = self.close(context);
            }
        } else if has_odd_quotes && text.split(self.delimiter).any(|field| field.starts_with('"')) {
            self.unfinished = Some((text.into(), line));
        } else if row.iter().all(|field| field.trim_matches([':', '-', ' ']).is_empty()) {
            // An empty row, or the rule under a header in Markdown.
            (is_whole && (self.is_confirmed || text.contains('-'))).then_some(())?;
        } else if grid.len() < 14
            && let Some(strip) = self.cells_of(&row, line, context)
        {
            self.is_confirmed = true;
            return Some(TableLine::Cells(strip));
        } else {
            let is_cut_short =
                row.len() > 1 && is_number(&row[0]) && self.is_confirmed && !is_telling();
            let is_spreadsheet_row = row.len() >= 4 && row.iter().all(|field| field.len() <= 4);
            let is_row =
                is_whole && (self.is_confirmed || is_telling() || grid.len() > 35) || is_cut_short;
            (row.len() > 1 && is_grid(grid) || is_row && !is_spreadsheet_row).then_some(())?;
            records.extend(self.records(&row, line, context));
        }
        Some(TableLine::Records(records))
    }

    /// The row's cells, if the table has a column for each and the row has most of those.
    fn cells_of(&self, row: &[Cow<str>], line: u64, context: &Context) -> Option<Strip> {
        let columns = self.cells.as_ref().filter(|columns| 2 * row.len() > columns.len())?;
        let end = (row.len() + columns.end).saturating_sub(self.names.len());
        let mut cells = row.get(columns.start..end).unwrap_or(row);
        if pair_side(cells.len()).is_some() {
            let (puzzle, solution) = cells.split_at(cells.len() / 2);
            cells = if context.options.content == Content::Puzzles { puzzle } else { solution };
        }
        let (label, remarks) = (self.title(row).into(), self.remarks(row));
        Some(Strip { look: Look::Cells, label, remarks, ..Strip::new(&cells.join(","), line) })
    }

    /// Ends a row that is still inside a quoted field.
    pub fn close(&mut self, context: &Context) -> Vec<Record> {
        let Some((text, line)) = self.unfinished.take() else { return Vec::new() };
        self.records(&fields(&text, self.delimiter), line, context)
    }

    fn title<'a>(&self, row: &'a [Cow<str>]) -> &'a str {
        self.title.and_then(|at| row.get(at)).map_or("", |title| unguarded(title))
    }

    fn remarks(&self, row: &[Cow<str>]) -> Remarks {
        let mut remarks = Remarks::default();
        let topics = self.topics.iter().filter(|&&(at, _)| at < row.len());
        topics.for_each(|&(at, topic)| remarks.learn(topic, &self.names[at], &row[at]));
        remarks
    }

    /// A row is read as a JSON object, unless it has a plain 9x9 and no other likely puzzle.
    fn records(&mut self, row: &[Cow<str>], line: u64, context: &Context) -> Vec<Record> {
        self.is_confirmed = true;
        let is_open_grid = |field: &&Cow<str>| field.len() > 80 && field.contains(['.', '0']);
        let has_rival = self.has_givens && row.iter().filter(is_open_grid).count() > 1;
        let grid = self.grid.and_then(|at| row.get(at)).filter(|_| !has_rival);
        let plain = grid.and_then(|grid| context.with(&self.remarks(row)).plain(grid, line));
        let members = self.names.iter().zip(row).map(|(name, field)| (&**name, unguarded(field)));
        let mut records = match plain.filter(|record| !is_full(record)) {
            Some(record) => vec![record],
            None => value::object(&members.collect(), context, line),
        };
        // With a field missing, the solution slides into the puzzle's column.
        if row.len() < self.names.len()
            && context.options.content == Content::Puzzles
            && is_full(&records[0])
        {
            records[0] = Record::defective(line, Cause::SolutionAlone);
        }
        records[0].entitle(self.title(row));
        records
    }
}

/// The field without the quote that we put before what a spreadsheet would run.
fn unguarded(field: &str) -> &str {
    field.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(field)
}

/// The run of names such as `r1c1` or `0`, if it has one for each cell of a grid or of two.
fn cell_columns(names: &[Cow<str>]) -> Option<Range<usize>> {
    let is_cell = |name: &Cow<str>| name.len() <= 16 && name.trim().ends_with(char::is_numeric);
    let start = names.iter().position(is_cell)?;
    let count = names[start..].iter().take_while(|name| is_cell(name)).count();
    side_of(count).or(pair_side(count))?;
    let run: Vec<_> =
        names[start..][..count].iter().map(|name| Token::from_word(name.trim())).collect();
    // A row of a grid may count up as well.
    let are_numbers = (start > 0 || count > 64) && are_labels(run.iter());
    (are_numbers || run.iter().all(Token::has_letter)).then_some(start..start + count)
}
