//! Finds the puzzles in named values: parsed JSON, a row of a table, the attributes of a tag.

use std::mem;

use serde_json::Value;

use super::names::{self, is_among};
use super::notation::{foreign_record, status_of};
use super::options::{Content, InputFormat};
use super::pairs::{Pairing, is_full, prefer};
use super::record::{Cause, Record};
use super::remarks::{Remarks, Topic};
use super::token::{Token, Tokens, side_of};
use super::words::{has_blanks, is_grid};
use super::{block, clean::clean, group::Grouper, interpret::Context};
use super::{division::MAX_ROW_WIDTH, strip::Look, strip::Strip};
use crate::{format::alphabet::Alphabet, grid::Shape};

/// The elements of an array: cells, rows or whole puzzles.
#[derive(Default)]
pub(super) struct ListReader {
    context: Context,
    rows: Vec<Strip>,
    /// The last row is made of loose cells, and may grow.
    pub has_cells: bool,
    /// Some cell was a string, so the symbols may be of any alphabet.
    has_text: bool,
    /// Some element was a whole puzzle, so a short one is a damaged puzzle and not a cell or a row.
    holds_puzzles: bool,
    pairing: Pairing,
    /// The comment above, which serves as the title of a grid but not of a list.
    pub comment: String,
}

impl ListReader {
    pub fn new(context: &Context) -> Self {
        Self { context: context.clone(), ..Self::default() }
    }

    pub fn push(&mut self, element: &Value, line: u64, out: &mut Vec<Record>) {
        let row = |cells| Strip::of(vec![Tokens::apart(cells)], line);
        match element {
            Value::Array(cells) if self.context.remarks.candidates || is_row(cells) => {
                self.has_text |= cells.iter().any(Value::is_string);
                self.context.remarks.candidates |= cells.iter().any(Value::is_array);
                return self.push_row(row(cells.iter().map(token).collect()), out);
            }
            _ if is_cell(element) => {
                self.has_text |= element.is_string();
                let has_cells = mem::replace(&mut self.has_cells, true);
                match self.rows.last_mut().filter(|_| has_cells) {
                    Some(row) => row.readings[0].list.push(token(element)),
                    None => self.rows.push(row(vec![token(element)])),
                }
            }
            Value::String(text) if text.len() <= Alphabet::MAX_SIDE && !text.contains('\n') => {
                self.push_text(text, line, out)
            }
            _ => {
                self.holds_puzzles = true;
                self.end_grid(out);
                let found = grids(element, &self.context, line);
                self.pairing.extend(found, element.is_object(), self.context.options.content, out);
            }
        }
        if self.holds_puzzles {
            self.end_grid(out);
        }
    }

    /// Takes a row that is text, or a row or a grid as Python or NumPy prints one.
    pub fn push_text(&mut self, text: &str, line: u64, out: &mut Vec<Record>) {
        self.has_text = true;
        if text.matches('[').count() <= 1 {
            let row = Strip::new(&text.replace(['\r', '\n'], " "), line);
            return self.push_row(Strip { look: Look::Cells, ..row }, out);
        }
        self.finish(out);
        let found = records_in(text, |index| line + index, &self.context);
        out.extend(found.is_empty().then(|| Record::defective(line, Cause::Missing("puzzle"))));
        out.extend(found);
    }

    fn push_row(&mut self, row: Strip, out: &mut Vec<Record>) {
        let is_long = row.width() > Shape::MAX_SIDE && row.is_crowded;
        let is_puzzle = is_long || row.width() > MAX_ROW_WIDTH;
        if is_puzzle || self.has_cells || self.rows.len() > MAX_ROW_WIDTH {
            self.end_grid(out);
        }
        self.rows.push(row);
        if is_puzzle {
            self.end_grid(out);
        }
    }

    /// Hands over all that is gathered, and says whether a grid was still open.
    pub fn finish(&mut self, out: &mut Vec<Record>) -> bool {
        let was_open = !self.rows.is_empty();
        self.end_grid(out);
        self.pairing.finish(out);
        was_open
    }

    fn end_grid(&mut self, out: &mut Vec<Record>) {
        let (rows, mut context) = (mem::take(&mut self.rows), self.context.clone());
        self.has_cells = false;
        let fit = block::measures(&rows).into_iter().min_by_key(|fit| fit.0 != rows.len());
        let Some(measure @ (width, _)) = fit else { return };
        // Numbers count from 1 even if an alphabet is named, which then only says how to show them.
        let shown = context.remarks.alphabet.take_if(|_| !self.has_text);
        if !self.has_text {
            context.options.alphabet = shown.and(Some(Alphabet::Digits));
        }
        let crowded = rows.iter().filter(|row| row.is_crowded).count();
        let is_said = context.stated_shape().is_some_and(|shape| shape.cell_count() == width);
        let are_small = is_said || 2 * crowded > rows.len() || 2 * rows.len() <= width;
        let records = if rows[0].readings[0].count(|token| *token == CELL_OBJECT) >= 3 {
            let cause = context.remarks.objection.map(|cause| *cause);
            let cause = cause.unwrap_or(Cause::OtherLayout("an object for each cell"));
            vec![Record::defective(rows[0].line, cause)]
        } else if rows.len() == 1 || side_of(width).is_some() && are_small {
            rows.iter().map(|row| context.line(&row.readings, row.line)).collect()
        } else {
            vec![block::grid(&rows, measure, None, &context).titled(&mem::take(&mut self.comment))]
        };
        for record in records {
            let record = Record { alphabet: shown.unwrap_or(record.alphabet), ..record };
            self.pairing.extend(vec![record], false, context.options.content, out);
        }
    }
}

const CELL_OBJECT: Token = Token::Single('{');

/// Whether these are cells, a few of which may be lists of candidates, rather than rows.
fn is_row(elements: &[Value]) -> bool {
    let has_grid = elements.iter().any(|element| element.as_str().is_some_and(is_grid));
    2 * elements.iter().filter(|element| is_cell(element)).count() >= elements.len() && !has_grid
}

fn is_cell(element: &Value) -> bool {
    const CELL_KEYS: &str = "value val v digit number num given row col column r c x y region";
    match element {
        Value::Object(members) => {
            let is_small =
                |inner: &Value| !looks_like_grids(inner) && (!inner.is_object() || is_cell(inner));
            let is_anonymous = member(element, "title name id status").is_none()
                && members.values().all(|inner| inner.is_object() || is_cell(inner));
            (is_anonymous || member(element, CELL_KEYS).is_some())
                && member(element, names::of(Content::Puzzles)).is_none()
                && members.values().all(is_small)
        }
        _ => !element.is_array() && element.as_str().is_none_or(|text| text.len() <= 3),
    }
}

fn token(cell: &Value) -> Token {
    match cell {
        Value::Number(number) if let Some(digit @ 0..=9) = number.as_u64() => {
            Token::Single(char::from(b'0' + digit as u8))
        }
        Value::Object(_) => CELL_OBJECT,
        Value::Array(list) if list.is_empty() => Token::Single('!'),
        Value::Array(list) => Token::Word(list.iter().map(|number| format!("{number}/")).collect()),
        _ => Token::from_word(text_in(cell).trim()),
    }
}

/// The one puzzle that a string holds.
pub(super) fn field(text: &str, line: u64, context: &Context) -> Record {
    let rows = text.trim().contains('\n').then(|| records_in(text, |_| line, context));
    if let Some(Ok([record])) = rows.map(<[_; 1]>::try_from) {
        return record;
    }
    let cleaned = clean(text);
    let (text, remarks) = Remarks::split_off(&cleaned);
    let context = &context.with(&remarks);
    let has_spaces_as_blanks = side_of(text.len()).is_some() && text.trim().contains(' ');
    match status_of(&text) {
        Some(status) => Record::defective(line, Cause::Status(status)),
        None if let Some(record) = foreign_record(&text, line, context) => record,
        None => context.text(if has_spaces_as_blanks { &text } else { text.trim() }, line),
    }
}

/// The puzzles in several lines of text, whose numbers in the input `line_of` gives.
fn records_in(text: &str, line_of: impl Fn(u64) -> u64, context: &Context) -> Vec<Record> {
    let mut grouper = Grouper::new(context.clone());
    grouper.options.format = InputFormat::Auto;
    text.lines().zip(0..).for_each(|(row, index)| grouper.push_line(&clean(row), line_of(index)));
    grouper.close();
    grouper.ready.into()
}

/// The puzzle or puzzles that `value` is meant to hold.
fn grids(value: &Value, context: &Context, line: u64) -> Vec<Record> {
    let mut found = Vec::new();
    match value {
        Value::String(text) => found.push(field(text, line, context)),
        Value::Array(elements) if !elements.is_empty() => {
            let long = || elements.iter().filter_map(Value::as_str).filter(|text| text.len() > 64);
            let mut list =
                ListReader { holds_puzzles: long().count() > 0, ..ListReader::new(context) };
            // A puzzle and its solution may have an id or a rating with them.
            let is_record =
                long().count() == 2 && long().filter(|text| has_blanks(text)).count() == 1;
            let wanted = elements.iter().filter(|element| !is_record || looks_like_grids(element));
            wanted.for_each(|element| list.push(element, line, &mut found));
            list.finish(&mut found);
        }
        _ => found = object(value, context, line),
    }
    found
}

/// The puzzles of an object, or a defect in their place.
pub(super) fn object(value: &Value, outer: &Context, line: u64) -> Vec<Record> {
    let mut found = search(value, outer, line);
    if found.is_empty() {
        let status = member(value, "status").and_then(Value::as_str).and_then(status_of);
        let cause = status.map(Cause::Status).or(remarks_of(value).objection.map(|cause| *cause));
        let missing = Cause::Missing(names::noun(outer.options.content));
        found.push(Record::defective(line, cause.unwrap_or(missing)).titled(&title_of(value)));
    }
    found
}

/// Looks under the usual keys and, failing those, at anything that has the look of a grid.
fn search(value: &Value, outer: &Context, line: u64) -> Vec<Record> {
    let (mut context, content) = (outer.with(&remarks_of(value)), outer.options.content);
    let is_puzzle = content == Content::Puzzles;
    let candidates = member(value, "candidates").filter(|value| value.is_array() && is_puzzle);
    context.remarks.candidates = candidates.is_some();
    let named = candidates.or(member(value, names::of(content)));
    let mut found = match named.filter(|named| !named.is_number() && !named.is_boolean()) {
        Some(Value::Null) => Vec::new(),
        Some(Value::String(text)) if text.trim().is_empty() => Vec::new(),
        Some(named) => grids(named, &context, line),
        None => unnamed(value, &context, line),
    };
    if let Some(named) = named.filter(|_| is_puzzle && candidates.is_none()) {
        let is_solved = found.iter().any(is_full);
        let others =
            members(value).filter(|(key, other)| !std::ptr::eq(*other, named) && *key != "title");
        for (key, other) in others {
            let is_givens = is_among(key, names::GIVENS) && text_in(other).parse::<u32>().is_err();
            if is_givens || is_solved && looks_like_grids(other) {
                let rivals = found.iter_mut().zip(grids(other, &context, line));
                rivals.for_each(|(best, rival)| prefer(best, rival, is_givens));
            }
        }
    }
    found.first_mut().into_iter().for_each(|record| record.entitle(&title_of(value)));
    found
}

/// The grids under all of an object's keys: numbers in their order, then the others in theirs.
pub(super) fn unnamed(value: &Value, context: &Context, line: u64) -> Vec<Record> {
    let content = context.options.content;
    let is_puzzle = content == Content::Puzzles;
    let unwanted = if is_puzzle { Content::Solutions } else { Content::Puzzles };
    let (mut pairing, mut out, mut members) =
        (Pairing::default(), Vec::new(), Vec::from_iter(members(value)));
    members.sort_by_key(|(key, _)| key.parse().unwrap_or(u128::MAX));
    for (key, inner) in members {
        let found = match inner {
            _ if is_among(key, names::of(unwanted)) || is_among(key, "index columns") => continue,
            _ if Topic::of(key).is_some_and(|topic| topic != Topic::Candidates) => continue,
            _ if is_puzzle && key.len() > 64 && has_blanks(key) => vec![field(key, line, context)],
            _ if looks_like_grids(inner) => grids(inner, context, line),
            Value::Array(list) => {
                list.iter().flat_map(|inner| search(inner, context, line)).collect()
            }
            _ => search(inner, context, line),
        };
        pairing.extend(found, inner.is_object(), content, &mut out);
    }
    pairing.finish(&mut out);
    out
}

fn looks_like_grids(value: &Value) -> bool {
    match value {
        Value::String(text) => {
            let letters = text.matches(char::is_alphabetic).count();
            is_grid(text)
                && (text.len() > 64
                    || text.contains("..")
                    || letters == 0 && side_of(text.len()).is_some())
                || text.len() > 64 && 2 * letters < text.len()
        }
        Value::Array(elements) => match elements.first() {
            _ if elements.iter().any(looks_like_grids) => true,
            Some(Value::Array(row)) => row.len() >= 4,
            Some(Value::String(row)) if row.len() > 3 => row.len() == elements.len(),
            first => {
                elements.len() >= 16
                    && first.is_some_and(|cell| is_cell(cell) && !cell.is_boolean())
            }
        },
        _ => false,
    }
}

fn members(object: &Value) -> impl Iterator<Item = (&String, &Value)> {
    object.as_object().into_iter().flatten()
}

fn member<'a>(object: &'a Value, wanted: &str) -> Option<&'a Value> {
    Some(members(object).nth(names::position(members(object).map(|(key, _)| key), wanted)?)?.1)
}

fn title_of(object: &Value) -> String {
    let title = member(object, names::TITLE).filter(|title| title.is_string() || title.is_number());
    title.map(text_in).unwrap_or_default()
}

fn text_in(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), String::from)
}

/// What the members of an object, and those of its settings, say about its puzzles.
pub(super) fn remarks_of(object: &Value) -> Remarks {
    const SETTINGS: &str = "constraints rules meta metadata options settings config info extra";
    let mut remarks = Remarks::default();
    for (key, inner) in members(object) {
        if inner.is_object() && is_among(key, SETTINGS) {
            remarks = remarks.or(&remarks_of(inner));
        } else if let Some(topic) = Topic::of(key).filter(|&topic| topic != Topic::Candidates) {
            remarks.learn(topic, key, &text_in(inner));
        }
    }
    remarks
}
