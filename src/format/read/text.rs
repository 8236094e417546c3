//! Sorts the lines of text into comments, titles, rules, table rows and cells.

use super::assemble::{Assembler, MAX_ROW_WIDTH, Previous};
use super::cells::Context;
use super::clean::{clean, without_markup};
use super::row::{Divide, Row};
use super::split::{compact, split};
use super::table::Table;
use super::token::{Token, is_number};
use super::{Cause, Content, InputFormat, ReadOptions, Record, line, plain};
use crate::format::{Alphabet, markers::Markers};
use crate::grid::{Shape, Status};

pub(super) struct Text {
    pub assembler: Assembler,
    table: Option<Table>,
}

impl Text {
    pub fn new(options: ReadOptions) -> Self {
        Self { assembler: Assembler::new(options), table: None }
    }

    /// Whether the next line, if it is a plain 9x9, means that and no more.
    pub fn takes_plain_lines(&self) -> bool {
        let ReadOptions { format, alphabet, .. } = self.assembler.options;
        !matches!(format, InputFormat::Json | InputFormat::Xml)
            && alphabet.is_none_or(|alphabet| alphabet == Alphabet::Digits)
            && self.assembler.is_idle()
            && self.table.as_ref().is_none_or(Table::is_plain)
    }

    /// Whether the last line was a puzzle of so many cells, and nothing bears on reading another.
    pub fn continues_a_list_of(&self, cells: usize) -> bool {
        self.assembler.previous == Previous::Line(cells)
            && self.assembler.options.shape.is_none()
            && self.table.is_none()
            && self.takes_plain_lines()
    }

    /// Whether a quoted field of a table goes on into the next line.
    pub fn is_inside_field(&self) -> bool {
        self.table.as_ref().is_some_and(Table::is_inside_field)
    }

    /// Ends whatever is unfinished.
    pub fn close(&mut self) {
        if let Some(table) = &mut self.table {
            table.close(&mut self.assembler);
        }
        self.assembler.close();
    }

    pub fn push(&mut self, text: &str, line: u64) {
        if self.table.is_none() && self.takes_plain_lines() && line::is_bare_large_grid(text) {
            return self.assembler.push_line(Row::new(compact(text), line));
        }
        let text = &*clean(text);
        if let Some(table) = &mut self.table
            && table.take_simple_row(text, line, &mut self.assembler)
        {
            return;
        }
        if !self.is_inside_field() {
            if let Some(comment) = comment_line(text)
                && !self.is_row_with_stray_hash(text)
            {
                self.assembler.divide(Divide::Gap);
                if comment.starts_with(' ') {
                    comment.clone_into(&mut self.assembler.heading.comment);
                }
                return;
            }
            if let Some(table) = Table::from_header(text, self.assembler.options.content) {
                self.close();
                self.table = Some(table);
                return self.assembler.heading.title.clear();
            }
        }
        if let Some(table) = &mut self.table {
            if table.take(text, line, &mut self.assembler) {
                return;
            }
            self.table.take_if(|table| !table.is_confirmed() && !text.trim().is_empty());
        }
        let (text, comment) = without_comment(without_markup(text));
        let (text, markers) = Markers::split_off(text);
        if !markers.is_empty() {
            self.assembler.close();
            self.assembler.heading.markers = markers.or(self.assembler.heading.markers);
        }
        self.push_content(text, comment, line);
        if !markers.is_empty() {
            // Cells on the same line as markers are a whole puzzle.
            self.assembler.close();
        }
    }

    /// Whether a line that starts with `#` has just the cells of a row, that sign included.
    fn is_row_with_stray_hash(&self, text: &str) -> bool {
        let row = Row::new(self.assembler.split(text), 0);
        let is_short = |token: &Token| token.characters().count() <= 2;
        row.width() == self.assembler.side().unwrap_or(Shape::CLASSIC.side())
            && row.tokens[0] == Token::Single('#')
            && row.tokens.iter().all(is_short)
            && text.contains(char::is_numeric)
            && (row.width() > 9 || !row.tokens.iter().any(Token::has_letter))
            && row.is_cells()
    }

    fn push_content(&mut self, text: &str, comment: &str, line: u64) {
        let assembler = &mut self.assembler;
        let ReadOptions { format, content, .. } = assembler.options;
        if text.trim_matches([' ', '\x0c']).is_empty() || text.trim().is_empty() && text.len() < 3 {
            return assembler.divide(Divide::Gap);
        }
        if let Some(status) = status_of(text) {
            assembler.close();
            if !matches!(status, Status::Solved | Status::Unique | Status::Multiple) {
                assembler.emit(Record::defective(line, Cause::Status(status)));
            }
            return;
        }
        if is_rule(text) {
            return assembler.divide(Divide::Rule);
        }
        let labelled = line::labelled(text, content);
        let may_list = content == Content::Puzzles
            && labelled.is_some_and(|(grid, _)| text.len() > 2 * grid.len());
        if may_list && let Some(puzzles) = line::several(text) {
            assembler.close();
            let rows = puzzles.into_iter().map(|cells| Row::new(compact(cells), line));
            return rows.for_each(|row| assembler.push_line(row));
        }
        let is_long = labelled.is_some_and(|(grid, _)| grid.len() > Alphabet::MAX_SIDE);
        let cells = labelled.map_or_else(|| assembler.split(text), |(grid, _)| compact(grid));
        let mut row = Row::new(cells, line);
        row.label = labelled
            .map(|(_, label)| label)
            .filter(|label| !label.is_empty())
            .unwrap_or(comment)
            .into();
        let foreign = match format {
            InputFormat::Xml => Some("XML"),
            InputFormat::Json => Some("JSON"),
            _ => (text.contains("\":") && text.trim_end().ends_with('}') && !is_long)
                .then_some("JSON"),
        };
        if let Some(format) = foreign {
            assembler.close();
            let detail = "this line does not start a document".into();
            assembler.emit(Record::defective(line, Cause::Syntax { format, detail }));
        } else if format == InputFormat::Line {
            assembler.push_line(row);
        } else if is_long || row.is_cells() && !is_date_or_size(text) || is_long_list(&row) {
            assembler.push(row);
        } else if row.width() > 0 {
            if assembler.expects(&row) { assembler.push(row) } else { self.push_title(text) }
        }
    }

    fn push_title(&mut self, text: &str) {
        self.assembler.close();
        let title = text.trim_matches([' ', '\t', ',', ';', '"']);
        let heading = &mut self.assembler.heading;
        let size = title.split([' ', 'x']).next().and_then(|word| word.parse::<u8>().ok());
        heading.size = heading.size.or(size.map(usize::from));
        if title.contains(char::is_alphanumeric) && !title.split(' ').all(is_number) {
            title.clone_into(&mut heading.title);
        }
    }
}

/// The one puzzle that a field of a table, a JSON string or an XML attribute holds.
pub(super) fn field_record(text: &str, line: u64, mut context: Context) -> Record {
    let Markers { shape, alphabet, candidates } = context.markers;
    let is_unmarked = shape.is_none_or(|shape| shape == Shape::CLASSIC)
        && alphabet.or(context.options.alphabet).is_none()
        && !candidates;
    if is_unmarked && let Some(record) = plain::field(text, line) {
        return record;
    }
    if text.trim().contains('\n') {
        let mut nested = Text::new(ReadOptions { format: InputFormat::Auto, ..context.options });
        nested.assembler.heading.markers = context.markers;
        text.lines().for_each(|row| nested.push(row, line));
        nested.close();
        let mut records = Vec::from(nested.assembler.ready);
        if records.len() == 1 {
            return records.remove(0);
        }
    }
    let text = clean(text);
    let (text, markers) = Markers::split_off(text.trim());
    context.markers = markers.or(context.markers);
    match status_of(text) {
        Some(status) => Record::defective(line, Cause::Status(status)),
        None => context.one_line(&Row::new(split(text, None), line)),
    }
}

/// Hundreds of numbers are a puzzle, however damaged.
fn is_long_list(row: &Row) -> bool {
    let numbers = row.tokens.iter().filter(|token| !token.has_letter()).count();
    row.width() > MAX_ROW_WIDTH && 2 * numbers > row.width()
}

fn comment_line(text: &str) -> Option<&str> {
    let text = text.trim_start().trim_start_matches('"');
    let comment = text.strip_prefix('#').or(text.strip_prefix("//"))?;
    let is_cells = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    let is_stray_in_first_cell =
        [8, 80].contains(&comment.len()) && is_cells(comment) && text.starts_with('#');
    let is_id = comment.split_once(' ').is_some_and(|(id, rest)| {
        is_number(id) && rest.split(' ').any(|word| word.len() == 81 && is_cells(word))
    });
    let is_spreadsheet_error = comment.starts_with(char::is_uppercase)
        && comment.split_once([',', ';', '\t']).is_some_and(|(error, rest)| {
            !error.contains(' ')
                && rest.contains(char::is_numeric)
                && !rest.contains(char::is_alphabetic)
                && rest.matches([',', ';', '\t']).count() >= 2
        });
    (!is_stray_in_first_cell && !is_id && !is_spreadsheet_error).then_some(comment)
}

fn without_comment(text: &str) -> (&str, &str) {
    let is_after_space =
        |&index: &usize| text[..index].ends_with([' ', '\t']) && !text[..index].trim().is_empty();
    let start = text
        .match_indices('#')
        .chain(text.match_indices("//"))
        .map(|(index, _)| index)
        .find(is_after_space);
    let Some((before, comment)) = start.map(|start| text.split_at(start)) else {
        return (text, "");
    };
    let comment = comment.trim_start_matches(['#', '/']);
    // In `5 # 3 . 7` the sign is a stray cell, and in `Puzzle #7 ...` the cells are yet to come.
    let is_stray =
        comment.split_whitespace().all(|word| word.len() == 1) && before.trim().contains(' ');
    let has_grid = |text| line::labelled(text, Content::Puzzles).is_some();
    if is_stray || has_grid(comment) && !has_grid(before) { (text, "") } else { (before, comment) }
}

/// The status that a line of earlier output gives, with or without an explanation.
pub(super) fn status_of(text: &str) -> Option<Status> {
    use Status::*;
    [Solved, Unique, Multiple, Unsolvable, Timeout, Invalid].into_iter().find(|status| {
        let Some(rest) = text.trim().strip_prefix(status.word()) else { return false };
        let is_explained = rest.starts_with(": ") || rest.starts_with(" (");
        rest.is_empty()
            || is_explained && !rest.split(' ').any(|word| word.len() >= 36 && line::is_grid(word))
    })
}

/// A drawn line that cannot be a row of blanks.
fn is_rule(text: &str) -> bool {
    let is_stroke =
        |character| matches!(character, '-' | '=' | '~' | '─' | '━' | '═' | '┄' | '┈' | '╌');
    let marks = text.chars().filter(|character| !character.is_whitespace());
    !text.contains(char::is_alphanumeric)
        && 3 * marks.clone().filter(|&mark| is_stroke(mark)).count() >= marks.clone().count().max(4)
        && marks.clone().any(|mark| !matches!(mark, '-' | '|' | ',' | ';' | '"' | '│' | '┃' | '║'))
}

/// `2024-01-15` and `9x9` are made of digits and blanks, but no valid row looks like them.
fn is_date_or_size(text: &str) -> bool {
    let word = text.trim_start().split([' ', ',', ';', '\t', 'T']).next().unwrap_or("");
    let is_day = |a: &str, b: &str| {
        let (Ok(x), Ok(y)) = (a.parse::<u8>(), b.parse::<u8>()) else { return false };
        a.len() == 2 && b.len() == 2 && (1..=12).contains(&x.min(y)) && x.max(y) <= 31
    };
    let is_year = |year: &str| {
        year.len() == 4 && year.parse().is_ok_and(|year: u32| (1900..2100).contains(&year))
    };
    match word.splitn(4, ['-', '.', '/', 'x']).collect::<Vec<_>>()[..] {
        [a, b, c] => is_year(a) && is_day(b, c) || is_day(a, b) && is_year(c),
        [a, b] => {
            word.contains('x') && a == b && is_number(a) && a.len() <= 2 && !a.starts_with('0')
        }
        [year] => is_year(year) && year.starts_with("202") && text.trim() == year,
        _ => false,
    }
}
