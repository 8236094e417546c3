//! Gathers rows into puzzles.
//!
//! A grid is finished by its last row, so a live stream never waits for a further line. Only when
//! the rows so far look wrong does the next line get a say; that is what keeps a grid with a row
//! missing from borrowing one from its neighbour.

use std::{collections::VecDeque, mem};

use super::block::{Block, Reading};
use super::cells::Context;
use super::row::{Divide, Row, are_labels};
use super::split::{Split, split};
use super::token::EMPTY_FIELD;
use super::{Cause, InputFormat, ReadOptions, Record};
use crate::format::{Alphabet, markers::Markers};
use crate::grid::Shape;

/// Rows up to this width are gathered, so that an oversized grid is refused once and not by the
/// row.
pub(super) const MAX_ROW_WIDTH: usize = 144;

/// What the lines above a puzzle say about it.
#[derive(Default)]
pub(super) struct Heading {
    pub title: String,
    /// A comment serves as the title of a grid, but above a list it is about the whole list.
    pub comment: String,
    pub markers: Markers,
    /// A number on its own, which may be the side or the order of the boxes.
    pub size: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Previous {
    Other,
    /// A puzzle on one line, of this many cells.
    Line(usize),
    /// A whole grid of this side, with no title.
    Untitled(usize),
    /// A grid of this side that broke off after so many rows.
    Part {
        side: usize,
        rows: usize,
    },
}

pub(super) struct Assembler {
    pub options: ReadOptions,
    pub heading: Heading,
    pub previous: Previous,
    pub ready: VecDeque<Record>,
    block: Block,
    /// What has come since the last row.
    divide: Divide,
}

impl Assembler {
    pub fn new(options: ReadOptions) -> Self {
        Self {
            options,
            heading: Heading::default(),
            previous: Previous::Other,
            ready: VecDeque::new(),
            block: Block::default(),
            divide: Divide::Nothing,
        }
    }

    /// The width of the rows gathered so far, if there are any.
    pub fn side(&self) -> Option<usize> {
        self.block.side()
    }

    /// Whether nothing read so far bears on the next puzzle.
    pub fn is_idle(&self) -> bool {
        self.block.rows.is_empty()
            && self.heading.title.is_empty()
            && self.heading.markers.is_empty()
    }

    /// Splits a line to suit the rows above it, unless they are too few to be trusted.
    pub fn split(&self, text: &str) -> Split {
        let cells = split(text, self.side());
        let is_disputed =
            matches!(self.block.rows.len(), 1 | 2) && Some(cells.tokens.len()) != self.side();
        if is_disputed { split(text, None) } else { cells }
    }

    /// Whether a line that does not look like cells is still a spoilt row, and not a title.
    pub fn expects(&self, row: &Row) -> bool {
        let is_untitled = self.heading.title.is_empty() && self.heading.size.is_none();
        let is_due = match (&self.block.rows[..], self.side()) {
            ([], _) => {
                matches!(self.previous, Previous::Untitled(_))
                    && self.divide == Divide::Nothing
                    && row.is_scrap()
            }
            ([lone], _) => {
                self.previous == Previous::Untitled(lone.width())
                    || lone.width() == Shape::CLASSIC.side() && self.block.shows_its_blank()
            }
            (rows, side) => {
                side.is_some_and(|side| rows.len() < side)
                    && self.block.reading(self.context(), false) == Reading::Grid
            }
        };
        (is_untitled || row.is_scrap() && self.side().is_some())
            && self.divide != Divide::Gap
            && is_due
    }

    fn context(&self) -> Context {
        Context { options: self.options, markers: self.heading.markers }
    }

    /// Queues a record, under the heading's title if it has none of its own.
    pub fn emit(&mut self, record: Record) {
        let heading = mem::take(&mut self.heading);
        self.ready.push_back(if record.title.is_some() {
            record
        } else {
            record.titled(&heading.title)
        });
        self.previous = Previous::Other;
    }

    pub fn divide(&mut self, divide: Divide) {
        let is_second_rule = divide == Divide::Rule && self.divide == Divide::Rule;
        let is_full = self.side().is_some_and(|side| self.block.rows.len() >= side);
        if is_second_rule || is_full && self.block.shows_its_blank() {
            self.close();
        }
        self.divide = self.divide.max(divide);
    }

    /// Takes a line of cells, which may be a row or a whole puzzle.
    pub fn push(&mut self, mut row: Row) {
        if let [lone] = &self.block.rows[..]
            && lone.filler().is_none()
            && row.filler().is_none()
            && lone.is_title_of(&row)
            && !(self.previous == Previous::Untitled(row.width())
                && lone.above == Divide::Nothing
                && lone.is_scrap())
            && !matches!(self.previous, Previous::Line(_) if row.width() > Alphabet::MAX_SIDE)
        {
            self.heading.title = lone.text();
            self.block.rows.clear();
        }
        if row.filler().is_none() && self.is_whole_puzzle(&row) {
            self.close();
            return self.push_line(row);
        }
        if row.width() > MAX_ROW_WIDTH {
            return self.divide(Divide::Rule);
        }
        row.above = mem::take(&mut self.divide);
        self.block.rows.push(row);
        self.settle();
    }

    /// Takes a line that is a whole puzzle.
    pub fn push_line(&mut self, row: Row) {
        self.emit(self.context().one_line(&row).titled(&row.label));
        self.previous = Previous::Line(row.width());
    }

    pub fn is_whole_puzzle(&self, row: &Row) -> bool {
        let width = row.width();
        let stated = self.heading.markers.shape.or(self.options.shape);
        if width > MAX_ROW_WIDTH || row.is_compact && width > Alphabet::MAX_SIDE {
            return true;
        }
        if width < 16
            || self.options.format == InputFormat::Grid
            || self.heading.markers.candidates
            || stated.is_some_and(|shape| shape.side() == width)
        {
            return false;
        }
        if stated.is_some_and(|shape| shape.cell_count() == width) {
            return true;
        }
        if self.side() == Some(width) && self.block.reading(self.context(), false) == Reading::Grid
            || self.is_announced(width) && !row.is_crowded()
        {
            return false;
        }
        let is_in_list = self.previous == Previous::Line(width)
            && self.block.rows.is_empty()
            && self.divide == Divide::Nothing;
        if width > Shape::MAX_SIDE || is_in_list {
            row.is_crowded() || row.as_small_grid().is_some()
        } else {
            row.is_crowded() && row.is_sound_small_grid()
        }
    }

    fn is_announced(&self, side: usize) -> bool {
        self.heading
            .size
            .is_some_and(|size| size == side || size * size == side && side <= Shape::MAX_SIDE)
    }

    /// Finishes the block if the row just added completes it.
    fn settle(&mut self) {
        let Some(side) = self.side() else {
            let excess = self.block.rows.len().saturating_sub(Shape::MAX_SIDE);
            return drop(self.block.rows.drain(..excess));
        };
        if self.block.rows.iter().any(|row| row.filler().is_some()) {
            let with_symbols = self.block.rows.iter().filter(|row| row.filler().is_none()).count();
            let is_overlong = self.block.rows.len() > 2 * MAX_ROW_WIDTH;
            if !self.block.shows_its_blank() && with_symbols < side && !is_overlong {
                return;
            }
            self.divide = self.block.settle_fillers(side);
        }
        let height = side.max(4);
        while self.block.rows.len() > height && self.has_doubtful_top() {
            let is_filler = |row: &Row| row.filler().is_some();
            let top = self.block.rows.remove(0);
            if is_filler(&top)
                && self.block.rows.last().is_some_and(is_filler)
                && !is_filler(&self.block.rows[0])
            {
                self.block.rows.clear();
                return self.emit(Record::defective(top.line, Cause::EmptyEdgeRows));
            }
        }
        let count = self.block.rows.len();
        // A misfit on top is a title such as `20240105` if a whole grid follows it, and no more.
        let may_be_titled = count >= height && self.block.has_misfit_top(height);
        let last = &self.block.rows[count - 1];
        let goes_on = last.width() == side && last.above == Divide::Nothing;
        if may_be_titled && (count == height || count == height + 1 && goes_on) {
            return;
        }
        if count > height {
            let cut = match may_be_titled && count == height + 2 {
                true => Some(height + usize::from(!goes_on)),
                false => (1..count).rfind(|&index| self.block.rows[index].above != Divide::Nothing),
            };
            let rest = self.block.rows.split_off(cut.unwrap_or(height));
            self.close();
            self.block.rows = rest;
            self.settle();
        } else if count == height
            && self.block.band_height(Divide::Gap).is_some()
            && !self.has_doubtful_top()
        {
            self.close();
        }
    }

    /// Whether the first row may be a rule, a gap or the labels of the columns.
    fn has_doubtful_top(&self) -> bool {
        let top = &self.block.rows[0];
        let is_sound = || {
            let record = self.block.record(self.context());
            record.puzzle.is_ok_and(|puzzle| puzzle.givens().clash().is_none())
        };
        top.filler().is_some_and(|blank| blank != '_' || self.block.rows.len() > top.width())
            || are_labels(top.tokens.iter()) && !is_sound()
    }

    /// Ends the block, whole or not.
    pub fn close(&mut self) {
        let mut block = mem::take(&mut self.block);
        self.divide = Divide::Nothing;
        let is_square = block.rows.iter().all(|row| row.width() == block.rows.len());
        match block.side() {
            Some(side) if !is_square => drop(block.settle_fillers(side)),
            None if !is_square || block.rows.len() < 4 => return,
            None if block.rows[0].filler() == Some(EMPTY_FIELD) => return,
            _ => {}
        }
        block.trim();
        if let Some(side) = block.side()
            && block.rows.len() == side + 1
            && block.has_misfit_top(side + 1)
        {
            self.heading.title = block.rows.remove(0).text();
        }
        let (side, count) = (block.side().unwrap_or(0), block.rows.len());
        let is_ragged = 2 * block.rows.iter().filter(|row| row.width() == side).count() <= count;
        match self.previous {
            // The rest of a grid that a bad line broke in two, which has had its record.
            Previous::Part { side: whole, rows }
                if whole == side && (side - 1..=side).contains(&(rows + count)) =>
            {
                self.previous = Previous::Other;
            }
            Previous::Line(_) if (is_ragged || count < 4) && side != 0 => {
                block.rows.into_iter().for_each(|row| self.push_line(row))
            }
            _ => self.finish(block),
        }
    }

    /// Queues the puzzle or puzzles of a block that has a row.
    pub fn finish(&mut self, block: Block) {
        let (side, rows) = (block.side().unwrap_or(0), block.rows.len());
        match block.reading(self.context(), self.is_announced(side)) {
            Reading::Lines => block.rows.into_iter().for_each(|row| self.push_line(row)),
            Reading::Either { large, small } => {
                self.emit(Record::defective(
                    block.rows[0].line,
                    Cause::GridOrLines { large, small },
                ));
            }
            Reading::Grid => {
                if self.heading.title.is_empty() {
                    self.heading.title = mem::take(&mut self.heading.comment);
                }
                let is_untitled = self.heading.title.is_empty() && self.heading.size.is_none();
                self.emit(block.record(self.context()));
                if is_untitled && rows == side {
                    self.previous = Previous::Untitled(side);
                }
            }
        }
        if rows < side && (self.previous == Previous::Other || side < 14) {
            self.previous = Previous::Part { side, rows };
        }
    }
}
