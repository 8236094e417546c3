//! Finds the puzzles in parsed JSON.

use std::mem;

use serde_json::Value;

use crate::format::read::assemble::{Assembler, MAX_ROW_WIDTH};
use crate::format::read::block::Block;
use crate::format::read::cells::Context;
use crate::format::read::row::Row;
use crate::format::read::split::{Split, split};
use crate::format::read::text::{field_record, status_of};
use crate::format::read::token::Token;
use crate::format::read::{Cause, Content, Record, line, names};
use crate::format::{Alphabet, markers::Markers};
use crate::grid::Shape;

/// The elements of an array: cells, rows or whole puzzles.
pub(super) struct List {
    markers: Markers,
    cells: Vec<Token>,
    cells_line: u64,
    block: Block,
    /// Some cell was a string, so the symbols may be of any alphabet.
    has_text: bool,
    /// Some element was a whole puzzle, so a short one is a damaged puzzle and not a cell or a row.
    holds_puzzles: bool,
}

impl List {
    pub fn new(markers: Markers) -> Self {
        Self {
            markers,
            cells: Vec::new(),
            cells_line: 0,
            block: Block::default(),
            has_text: false,
            holds_puzzles: false,
        }
    }

    pub fn push(&mut self, element: &Value, line: u64, assembler: &mut Assembler) {
        match element {
            Value::Array(cells) if self.markers.candidates || is_row(cells) => {
                self.has_text |= cells.iter().any(Value::is_string);
                self.markers.candidates |= cells.iter().any(Value::is_array);
                let tokens = cells.iter().map(token).collect();
                self.push_row(Row::new(Split { tokens, ..Split::default() }, line), assembler);
            }
            Value::String(text)
                if !is_cell(element)
                    && text.len() <= Alphabet::MAX_SIDE
                    && !text.contains('\n') =>
            {
                self.has_text = true;
                self.push_row(Row::new(split(text, None), line), assembler);
            }
            _ if !is_cell(element) => {
                self.holds_puzzles = true;
                self.finish(assembler);
                grids(element, self.markers, line, assembler);
            }
            _ => {
                self.has_text |= element.is_string();
                if self.cells.is_empty() {
                    self.cells_line = line;
                }
                self.cells.push(token(element));
            }
        }
        if self.holds_puzzles && !element.is_array() {
            self.finish(assembler);
        }
    }

    pub fn has_cells(&self) -> bool {
        !self.cells.is_empty()
    }

    /// Takes a row that is not JSON but is as Python or NumPy prints one.
    pub fn push_foreign_row(&mut self, text: &str, line: u64, assembler: &mut Assembler) -> bool {
        let is_flat =
            text.starts_with('[') && text.ends_with(']') && text.matches('[').count() == 1;
        if is_flat {
            self.has_text = true;
            self.push_row(Row::new(split(text, None), line), assembler);
        }
        is_flat
    }

    fn push_row(&mut self, row: Row, assembler: &mut Assembler) {
        let is_puzzle = row.width() > Shape::MAX_SIDE
            && self.block.rows.is_empty()
            && assembler.is_whole_puzzle(&row)
            || row.width() > MAX_ROW_WIDTH
            || row.width() > Shape::MAX_SIDE && row.is_crowded();
        if is_puzzle || !self.cells.is_empty() || self.block.rows.len() > MAX_ROW_WIDTH {
            self.finish(assembler);
        }
        self.block.rows.push(row);
        if is_puzzle {
            self.finish(assembler);
        }
    }

    /// Queues the cells or rows gathered so far, and says whether there were any.
    pub fn finish(&mut self, assembler: &mut Assembler) -> bool {
        let cells = Split { tokens: mem::take(&mut self.cells), ..Split::default() };
        let mut block = mem::take(&mut self.block);
        if !cells.tokens.is_empty() {
            block.rows.push(Row::new(cells, self.cells_line));
        }
        if block.rows.is_empty() {
            return false;
        }
        // Numbers always count from 1; an alphabet then only says how to show them.
        let shown = self.markers.alphabet.filter(|_| !self.has_text);
        let alphabet = if self.has_text { self.markers.alphabet } else { Some(Alphabet::Digits) };
        assembler.heading.markers = Markers { alphabet, ..self.markers };
        assembler.heading.size = Some(block.rows.len());
        assembler.finish(block);
        if let (Some(shown), Some(record)) = (shown, assembler.ready.back_mut()) {
            record.alphabet = shown;
        }
        true
    }
}

/// Whether these are cells, a few of which may be lists of candidates, rather than rows.
fn is_row(elements: &[Value]) -> bool {
    2 * elements.iter().filter(|element| is_cell(element)).count() >= elements.len()
}

fn is_cell(element: &Value) -> bool {
    match element {
        Value::String(text) => text.len() <= 3,
        _ => !element.is_array() && !element.is_object(),
    }
}

fn token(cell: &Value) -> Token {
    match cell {
        Value::Null => Token::Blank('.'),
        Value::String(text) if text.trim().is_empty() => Token::Blank('.'),
        Value::String(text) => Token::from_word(text.trim()),
        Value::Number(number) if let Some(digit @ 0..=9) = number.as_u64() => {
            Token::Single(char::from(b'0' + digit as u8))
        }
        Value::Array(candidates) if candidates.is_empty() => Token::Single('!'),
        Value::Array(candidates) => Token::Word(
            candidates.iter().map(|number| format!("{number}/")).collect::<String>().into(),
        ),
        _ => Token::from_word(&cell.to_string()),
    }
}

/// Queues the puzzle or puzzles that `value` is meant to hold.
fn grids(value: &Value, markers: Markers, line: u64, assembler: &mut Assembler) {
    match value {
        Value::String(text) => {
            assembler.emit(field_record(
                text,
                line,
                Context { options: assembler.options, markers },
            ));
        }
        Value::Array(elements) if !elements.is_empty() => {
            let mut list = List::new(markers);
            elements.iter().for_each(|element| list.push(element, line, assembler));
            list.finish(assembler);
        }
        _ => object(value, markers, line, assembler),
    }
}

/// Queues the puzzles of an object, or a defect in their place.
pub(super) fn object(value: &Value, outer: Markers, line: u64, assembler: &mut Assembler) {
    let before = assembler.ready.len();
    search(value, outer, line, assembler);
    if assembler.ready.len() == before {
        let missing = Cause::Missing(names::of(assembler.options.content)[0]);
        let status = member(value, &["status"]).and_then(Value::as_str).and_then(status_of);
        assembler.emit(Record::defective(line, status.map_or(missing, Cause::Status)));
    }
}

/// Looks under the usual keys and, failing those, at anything that has the look of a grid.
fn search(value: &Value, outer: Markers, line: u64, assembler: &mut Assembler) {
    let Value::Object(members) = value else { return };
    let markers = markers_of(value).or(outer);
    match member(value, names::TITLE) {
        Some(Value::String(title)) => title.clone_into(&mut assembler.heading.title),
        Some(Value::Number(id)) => assembler.heading.title = id.to_string(),
        _ => {}
    }
    let content = assembler.options.content;
    let candidates = member(value, &["candidates"])
        .filter(|value| value.is_array() && content == Content::Puzzles);
    let markers = Markers { candidates: candidates.is_some(), ..markers };
    let named = candidates.or(member(value, names::of(content)));
    match named {
        Some(Value::Null) => return,
        Some(grid) if !grid.is_number() && !grid.is_boolean() => {
            return grids(grid, markers, line, assembler);
        }
        _ => {}
    }
    let unwanted =
        names::of(if content == Content::Puzzles { Content::Solutions } else { Content::Puzzles });
    for (key, inner) in members {
        if names::position([&**key].into_iter(), unwanted).is_some() {
            continue;
        }
        match inner {
            _ if looks_like_grids(inner) => grids(inner, markers, line, assembler),
            Value::Array(elements) => {
                elements.iter().for_each(|element| search(element, markers, line, assembler))
            }
            _ => search(inner, markers, line, assembler),
        }
    }
}

fn looks_like_grids(value: &Value) -> bool {
    match value {
        Value::String(text) => {
            line::is_grid(text)
                && (text.len() > 64
                    || text.contains("..")
                    || text.bytes().all(|byte| byte.is_ascii_digit()))
                || text.len() > 64 && 2 * text.matches(char::is_alphabetic).count() < text.len()
        }
        Value::Array(elements) => match elements.first() {
            Some(Value::Array(row)) => row.len() >= 4,
            Some(Value::String(row)) => {
                row.len() == elements.len() && row.len() >= 4 || looks_like_grids(&elements[0])
            }
            Some(Value::Number(_) | Value::Null) => elements.len() >= 16,
            _ => false,
        },
        _ => false,
    }
}

fn member<'a>(object: &'a Value, wanted: &[&str]) -> Option<&'a Value> {
    let members = object.as_object()?;
    members.values().nth(names::position(members.keys().map(String::as_str), wanted)?)
}

/// The `box` and `symbols` members of an object.
pub(super) fn markers_of(object: &Value) -> Markers {
    let length = |value: &Value| usize::try_from(value.as_u64()?).ok();
    let shape = member(object, &["box"]).and_then(|shape| match shape {
        Value::String(text) => text.parse().ok(),
        _ => Shape::new(length(shape.get(0)?)?, length(shape.get(1)?)?).ok(),
    });
    let alphabet =
        member(object, &["symbols"]).and_then(Value::as_str).and_then(Alphabet::from_name);
    Markers { shape, alphabet, candidates: false }
}
