//! The third stage: holds lines until it is clear which belong together, and gives each puzzle its
//! title and remarks.

use std::{collections::VecDeque, mem, ops::Range};

use super::classify::{LineKind, classify};
use super::division::{Below, Division, Role, Stretch, are_rows};
use super::options::{InputFormat, ReadOptions};
use super::record::{Cause, ReadFailure, Record};
use super::strip::{Divide, Look, Strip};
use super::token::{Tokens, is_number, side_of};
use super::{block, interpret::Context, remarks::Remarks};
use crate::grid::Shape;

/// Lines are held until there are this many, and then most are handed over. The last quarter
/// shows whether a row was missing from those.
const HELD_LINES: usize = 400;
const MAX_CELLS: usize = Shape::MAX_SIDE.pow(2);

/// What the lines above a puzzle say about it.
#[derive(Default)]
pub(super) struct Heading {
    pub title: String,
    pub comment: String,
    remarks: Remarks,
    /// A number on its own, which may be the side or the order of the boxes.
    size: usize,
}

/// What the last record was made from.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Previous {
    #[default]
    Other,
    /// One line, for a puzzle of this shape.
    Line(Shape),
    /// One line, with the solution beside the puzzle.
    Pair,
    Wrapped,
}

#[derive(Default)]
pub(super) struct Grouper {
    pub options: ReadOptions,
    /// What the last block of comments said about all the puzzles below it.
    standing: Remarks,
    pub is_in_comments: bool,
    pub heading: Heading,
    held: Vec<Strip>,
    /// What has come since the last held line.
    divide: Divide,
    /// The line of a remark that would have changed the puzzle above, until one comes below.
    late_line: Option<u64>,
    last_shape: Option<Shape>,
    /// The lines of the latest run of titles that look alike, and the length of the last.
    look_alikes: Range<u64>,
    look_alike_length: usize,
    pub previous: Previous,
    pub ready: VecDeque<Record>,
}

impl Grouper {
    pub fn new(Context { options, remarks }: Context) -> Self {
        Self { options, heading: Heading { remarks, ..Heading::default() }, ..Self::default() }
    }

    /// What is known about the next puzzle. A comment's box is only for grids of its side.
    pub fn context(&self) -> Context {
        let shape = self.standing.shape().or(self.options.shape);
        let mut standing = self.standing.clone();
        standing.box_sides =
            if standing.shape().is_some() { [None; 2] } else { standing.box_sides };
        let options = ReadOptions { shape, ..self.options };
        Context { options, remarks: self.heading.remarks.or(&standing) }
    }

    /// Whether the next line, if it is a plain 9x9, means that and no more.
    pub fn takes_plain_lines(&self) -> bool {
        let is_text = !matches!(self.options.format, InputFormat::Json | InputFormat::Xml);
        is_text && self.held.is_empty() && self.context().is_plain()
    }

    /// Takes the line if it is a sound puzzle and nothing else, which needs no classifying.
    pub fn take_bare_puzzle(&mut self, text: &str, line: u64) -> bool {
        let is_cell = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'_' | b'-');
        let is_bare = side_of(text.len()).is_some()
            && text.bytes().all(is_cell)
            && text.contains(char::is_numeric);
        let record = (is_bare && self.takes_plain_lines()).then(|| match text.len() {
            ..36 => self.whole_puzzle(&Strip::of(vec![Tokens::compact(text)], line)),
            _ => Some(self.context().text(text, line)).filter(Record::is_sound),
        });
        record.flatten().map(|record| self.push_records([record], None)).is_some()
    }

    pub fn push_line(&mut self, text: &str, line: u64) {
        let kind = classify(text, line, &self.context());
        let follows_comment = self.is_in_comments;
        self.is_in_comments &= matches!(kind, LineKind::Divide(_));
        match kind {
            LineKind::Divide(Divide::Rule) if self.divide == Divide::Rule => self.close(),
            LineKind::Divide(divide) => self.divide = self.divide.max(divide),
            LineKind::Comment(title, remarks) => {
                let standing = if follows_comment { remarks.or(&self.standing) } else { remarks };
                if standing != self.standing {
                    self.close();
                }
                (self.standing, self.is_in_comments) = (standing, true);
                self.divide = self.divide.max(Divide::Gap);
                self.heading.comment = title.unwrap_or(mem::take(&mut self.heading.comment));
            }
            LineKind::Heading(title, remarks) => {
                self.close();
                self.take_title(&title);
                self.late_line =
                    self.last_shape.filter(|&s| remarks.would_change(s)).and(Some(line));
                self.heading.remarks = remarks.or(&self.heading.remarks);
            }
            LineKind::Strip(strip) => self.push_strip(strip),
            LineKind::SecondField(_) if self.previous == Previous::Pair && self.held.is_empty() => {
                self.emit(Record::defective(line, Cause::SolutionAlone), Previous::Pair)
            }
            LineKind::SecondField(record) => self.push_records([record], None),
            LineKind::Records(records) => self.push_records(records, None),
            LineKind::Pair(record) => self.push_records([record], Some(Previous::Pair)),
        }
    }

    /// Queues records that are whole, and were made from a line each unless `made_from` says else.
    pub fn push_records(
        &mut self,
        records: impl IntoIterator<Item = Record>,
        made_from: Option<Previous>,
    ) {
        self.close();
        self.is_in_comments = false;
        for record in records {
            let previous = made_from.unwrap_or(Previous::Line(record.shape()));
            self.emit(record, previous);
        }
    }

    pub fn push_strip(&mut self, mut strip: Strip) {
        if let Some(record) = self.whole_puzzle(&strip) {
            return self.push_records([record.titled(&strip.label)], None);
        }
        (strip.above, strip.comment) = (mem::take(&mut self.divide), self.heading.comment.clone());
        if matches!(strip.look, Look::Cells | Look::Doubtful) {
            self.heading.comment.clear();
        }
        // No part of a puzzle is this long, and it would take much room to hold.
        let is_huge = strip.text.len() > 1 << 14 || strip.width() > MAX_CELLS;
        self.held.push(strip);
        let is_full = self.held.len() >= HELD_LINES;
        if is_huge || is_full && self.hand_over(Below::Unknown, |_, _| HELD_LINES / 4 * 3) == 0 {
            self.close();
        } else if !self.heading.remarks.is_empty() {
            // Remarks are for one puzzle, so it does not wait for the next.
            self.pause(true);
        }
    }

    /// The record of a line that is a puzzle whatever its neighbours are.
    fn whole_puzzle(&self, strip: &Strip) -> Option<Record> {
        let (context, width) = (self.context().with(&strip.remarks), strip.width());
        let is_forced = self.options.format == InputFormat::Line && strip.look != Look::Filler(' ')
            || width > MAX_CELLS && strip.is_data()
            || context.stated_shape().is_some_and(|shape| shape.cell_count() == width)
                && strip.is_data();
        let is_in_list = matches!(self.previous, Previous::Line(shape) if shape.cell_count() == width)
            && self.held.is_empty()
            && self.divide == Divide::Nothing;
        let is_no_row =
            is_in_list || !strip.remarks.is_empty() || width > Shape::MAX_SIDE && strip.is_data();
        let is_likely = side_of(width).is_some()
            && !are_rows(&context, width)
            && (is_no_row || strip.is_crowded);
        let record = (is_forced || is_likely).then(|| context.line(&strip.readings, strip.line))?;
        (is_forced || record.is_sound()).then_some(record)
    }

    /// Queues a record, under the heading's title if it has none of its own.
    fn emit(&mut self, record: Record, previous: Previous) {
        let title = mem::take(&mut self.heading.title);
        self.pass(record.shape(), previous);
        self.ready.push_back(record.titled(&title));
    }

    /// Takes note that a puzzle has been read, which uses up the heading.
    pub fn pass(&mut self, shape: Shape, previous: Previous) {
        self.heading = Heading::default();
        (self.previous, self.last_shape, self.late_line) = (previous, Some(shape), None);
    }

    /// Hands over all that is held, whole or not.
    pub fn close(&mut self) {
        self.hand_over(Below::Puzzle, |_, _| usize::MAX);
        self.divide = Divide::Nothing;
    }

    /// As [`Grouper::close`], at the end of the input.
    pub fn finish(&mut self) -> Result<(), ReadFailure> {
        self.hand_over(Below::Nothing, |_, _| usize::MAX);
        self.late_line.map_or(Ok(()), |line| Err(ReadFailure::LateRemark { line }))
    }

    /// Before a wait for input: hands over the puzzles that are the same whether or not more comes.
    pub fn pause(&mut self, is_mid_line: bool) {
        let was_wrapping = self.previous == Previous::Wrapped;
        self.hand_over(Below::Unknown, |division, open| {
            let may_wrap =
                is_mid_line || was_wrapping || open.iter().any(|it| it.role == Role::Wrapped);
            let is_final = |record: &Record| record.is_sound() || !may_wrap;
            let has_record = open.iter().any(|stretch| stretch.record.is_some());
            let closed =
                has_record.then(|| Division { below: Below::Puzzle, ..division }.stretches());
            let key = |stretch: &Stretch| (stretch.role, stretch.length, stretch.doubt.is_some());
            let agreed =
                open.iter().zip(closed.iter().flatten()).take_while(|(a, b)| key(a) == key(b));
            let (mut end, mut limit) = (0, 0);
            for (stretch, _) in agreed {
                let is_joined = division.is_joined(end) || division.is_joined(end + stretch.length);
                end += stretch.length;
                if stretch.record.iter().any(is_final) && !(is_mid_line && is_joined) {
                    limit = end;
                }
            }
            limit
        });
    }

    /// Divides the held lines, and hands over the stretches that start before the line that `limit`
    /// chooses. Returns how many lines those had.
    fn hand_over(&mut self, below: Below, limit: impl Fn(Division, &[Stretch]) -> usize) -> usize {
        if self.held.is_empty() {
            return 0;
        }
        self.divide = self.divide.max(block::settle_fillers(&mut self.held));
        let (mut rows, context) = (mem::take(&mut self.held), &self.context());
        let is_in_list = matches!(self.previous, Previous::Line(_) | Previous::Pair);
        let division = Division { rows: &rows, context, below, is_in_list, is_wary: false };
        let stretches = division.stretches();
        let (limit, mut start) = (limit(division, &stretches), 0);
        let comment = mem::take(&mut self.heading.comment);
        for stretch in stretches.into_iter().take_while(|stretch| stretch.role != Role::Unfinished)
        {
            if start < limit {
                start += stretch.length;
                self.take(&rows[start - stretch.length..start], stretch, context);
            }
        }
        rows.drain(..start);
        (self.held, self.heading.comment) = (rows, comment);
        start
    }

    fn take(&mut self, rows: &[Strip], stretch: Stretch, context: &Context) {
        let (first, size) = (&rows[0], self.heading.size);
        let record = match (stretch.role, stretch.doubt, stretch.record) {
            (Role::Title, ..) if first.look == Look::Labels && first.text.len() > 4 => return,
            (Role::Title, ..) if !self.is_unknown_layout(first) => {
                return self.take_title(&first.text);
            }
            (Role::Title, ..) => {
                let cause =
                    Cause::OtherLayout("lines that look like cells, in a layout that is not known");
                return self
                    .emit(Record::defective(self.look_alikes.start, cause), Previous::Other);
            }
            (_, Some(doubt), _)
                if ![size, size * size].contains(&rows.len()) || rows.len() < 16 =>
            {
                Record::defective(first.line, doubt)
            }
            (_, _, Some(record)) => record,
            (Role::Remnant(measure), ..) if rows.len() > 1 => {
                block::grid(rows, measure, None, context)
            }
            _ => context.line(&first.readings, first.line),
        };
        // A comment serves as the title of a grid, but above a list it is about the whole list.
        let (title, previous) = match stretch.role {
            _ if rows.len() == 1 => (&*first.label, Previous::Line(record.shape())),
            Role::Wrapped => (&*first.label, Previous::Wrapped),
            _ => {
                (if self.heading.title.is_empty() { &*first.comment } else { "" }, Previous::Other)
            }
        };
        self.emit(record.titled(title), previous);
    }

    /// The last net for puzzle data: whether this title makes too many in a row that are much of a
    /// length and have more figures than words. It holds once for each such run.
    fn is_unknown_layout(&mut self, title: &Strip) -> bool {
        const TOO_MANY: u64 = 6;
        let (text, line) = (&title.text, title.line);
        let letters = text.matches(char::is_alphabetic).count();
        let marks = text.matches(|c: char| !c.is_alphabetic() && c != ' ').count();
        let is_figures = text.contains(char::is_numeric) && (marks > letters || marks >= 9);
        let goes_on =
            self.look_alikes.end == line && self.look_alike_length.abs_diff(text.len()) <= 2;
        if is_figures || goes_on && letters == 0 {
            self.look_alikes = if goes_on { self.look_alikes.start } else { line }..line + 1;
            self.look_alike_length = text.len();
        }
        self.look_alikes == (line.saturating_sub(TOO_MANY - 1)..line + 1) && line >= TOO_MANY
    }

    pub fn take_title(&mut self, text: &str) {
        let title = text.trim_matches([' ', '\t', ',', ';', '"']);
        let size = title.split([' ', 'x']).next().and_then(|word| word.parse::<u8>().ok());
        self.heading.size = self.heading.size.max(size.map_or(0, usize::from));
        let is_size = (title.len() < 3 || title.contains(' ')) && title.split(' ').all(is_number);
        if title.contains(char::is_alphanumeric) && !is_size {
            title.clone_into(&mut self.heading.title);
        }
    }
}
