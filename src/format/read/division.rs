//! Divides a run of lines into grids, titles and damaged puzzles.
//!
//! Every line goes to exactly one stretch, and a line of cells cannot go to a title: that is the
//! reader's invariant. A stretch's cost is the benefit of the doubt that it asks for, and the
//! cheapest division wins. So a grid that lacks a row is reported, not filled up from the next one,
//! whose givens would then clash. If two divisions tie, the grid in doubt is reported.

use std::ops::Range;

use super::block::{self, MAX_WIDTH, band_height, left_margin, measures, other_layout};
use super::interpret::Context;
use super::record::{Cause, Record};
use super::strip::{Divide, Look, Strip};
use super::token::{EMPTY_FIELD, MIN_SIDE, Measure, Tokens, side_of};
use crate::grid::{Shape, Symbols};
use crate::logic::propagate;

/// A title made of digits, a margin, wrapped lines: each is ordinary, but a plainer reading wins.
const UNUSUAL: u32 = 1;
const NO_SOLUTION: u32 = 3;
/// A title much like the line beside it. Three of these cost more than reporting them.
const SUSPECT: u32 = 4;
const CLASH: u32 = 6;
const DAMAGE: u32 = 10;
/// What damage costs besides if it is over one row's worth, spans a gap, or ends where no gap is.
const SEVERAL_ROWS: u32 = 2;
const ACROSS_GAP: u32 = 5;
const WITHOUT_GAP: u32 = 6;
/// A grid with a gap in an odd place is less likely than two that are each one row off.
const ODD_GAP: u32 = 2 * DAMAGE + 1;

/// Of stretches that are as good, the one with the later role is kept.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Role {
    Title,
    /// Rows that make no grid, and the measure that most of them have.
    Damaged(Measure),
    /// A puzzle on one line, which may be wrapped.
    Line,
    Grid,
    /// The start of a grid whose other rows may yet come.
    Unfinished,
}

#[derive(Clone)]
pub(super) struct Stretch {
    pub role: Role,
    pub lines: Range<usize>,
    cost: u32,
    pub record: Option<Record>,
    /// Why its record cannot be trusted, if another division is as good.
    pub doubt: Option<Cause>,
}

fn stretch(role: Role, lines: Range<usize>, cost: u32, record: Option<Record>) -> Stretch {
    let unsound = record.as_ref().filter(|record| !record.is_sound());
    let fault = unsound.map_or(0, |record| if record.puzzle.is_ok() { CLASH } else { DAMAGE });
    Stretch { role, lines, cost: cost + fault, record, doubt: None }
}

/// What comes after a run of lines.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Below {
    Unknown,
    Puzzle,
    Nothing,
}

#[derive(Clone, Copy)]
pub(super) struct Division<'a> {
    pub rows: &'a [Strip],
    pub context: &'a Context,
    pub below: Below,
    /// Whether a puzzle on one line is just above.
    pub is_in_list: bool,
    /// Whether to look past clashes and count solutions, which is slow.
    pub is_wary: bool,
}

impl Division<'_> {
    pub fn stretches(&self) -> Vec<Stretch> {
        let (mut best, mut start) = (vec![None; self.rows.len()], 0);
        let cost = self.cost_from(0, &mut best);
        let next = || best.get_mut(start)?.take().inspect(|stretch| start = stretch.lines.end);
        let stretches: Vec<_> = std::iter::from_fn(next).collect();
        // After a missing row every grid is shifted, so the last one is enough to raise the alarm.
        let last = stretches.iter().filter(|it| it.role == Role::Grid).skip(1).last();
        let is_shifted = || last.iter().flat_map(|it| &it.record).any(|it| doubt_of(it) > UNUSUAL);
        if !self.is_wary && (cost >= DAMAGE || is_shifted()) {
            return Self { is_wary: true, ..*self }.stretches();
        }
        stretches
    }

    /// The least cost of the rows from `start`, which `best` keeps on the first of their stretches.
    /// Dearer choices are not followed up, so sound input is looked at once.
    fn cost_from(&self, start: usize, best: &mut [Option<Stretch>]) -> u32 {
        if best.get(start).is_some_and(Option::is_none) {
            let whole = self.whole(start);
            let is_clear = |it: &Stretch| it.cost == 0 && !self.is_touching(&it.lines);
            let stands_alone = whole.iter().any(|it| it.role == Role::Grid && is_clear(it));
            self.follow(start, whole, best);
            if !stands_alone && best[start].as_ref().is_none_or(|it| it.cost >= DAMAGE) {
                self.follow(start, self.damaged(start), best);
            }
        }
        best.get(start).and_then(Option::as_ref).map_or(0, |stretch| stretch.cost)
    }

    fn follow(&self, start: usize, mut choices: Vec<Stretch>, best: &mut [Option<Stretch>]) {
        choices.sort_by_key(|choice| choice.cost);
        for mut choice in choices {
            if best[start].as_ref().is_none_or(|known| choice.cost <= known.cost) {
                choice.cost += self.cost_from(choice.lines.end, best);
                best[start] = Some(match best[start].take() {
                    Some(known) if known.cost < choice.cost => known,
                    Some(known) if known.cost > choice.cost => choice,
                    Some(known) if known.role < choice.role => self.in_doubt(choice, known),
                    Some(known) => self.in_doubt(known, choice),
                    None => choice,
                });
            }
        }
    }

    fn in_doubt(&self, kept: Stretch, rival: Stretch) -> Stretch {
        let is_puzzle = kept.record.as_ref().is_some_and(|record| record.puzzle.is_ok());
        let cause = match [kept.lines.len(), kept.lines.len().isqrt()].map(Shape::for_side) {
            _ if !is_puzzle || kept.record == rival.record => return kept,
            [Ok(large), Ok(small)] if rival.role == Role::Line => {
                Cause::GridOrLines { large, small }
            }
            _ if matches!(self.rows[kept.lines.start].look, Look::Filler(_)) => {
                Cause::EmptyEdgeRows
            }
            _ => Cause::UnclearEnd,
        };
        Stretch { doubt: Some(cause), ..kept }
    }

    /// Whether nothing parts these lines from cells above or below them.
    pub fn is_touching(&self, lines: &Range<usize>) -> bool {
        let is_cells = |row: &Strip| !row.is_text() && row.look != Look::Filler(EMPTY_FIELD);
        let is_joined = |it: &[Strip]| it[1].above == Divide::Nothing && it.iter().all(is_cells);
        let pairs = [lines.start, lines.end].map(|at| self.rows.get(at.wrapping_sub(1)..=at));
        pairs.into_iter().flatten().any(is_joined)
    }

    fn neighbours(&self, at: usize) -> impl Iterator<Item = &Strip> {
        [at.wrapping_sub(1), at + 1].into_iter().filter_map(|at| self.rows.get(at))
    }

    /// The ways to begin at `start` with something that has all of its lines.
    fn whole(&self, start: usize) -> Vec<Stretch> {
        let rest = &self.rows[start..];
        let title =
            self.title_cost(start).map(|cost| stretch(Role::Title, start..start + 1, cost, None));
        let mut found = Vec::from_iter(title.into_iter().chain(self.line(start)));
        for (rank, fit) in measures(&rest[..rest.len().min(MIN_SIDE)]).into_iter().enumerate() {
            let fitting =
                rest.iter().take(fit.width).take_while(|row| row.at(fit).is_some()).count();
            found.extend(
                (MIN_SIDE..=fitting).filter_map(|side| self.grid(start..start + side, fit)),
            );
            let is_short =
                rest.len() < fit.width && fit.width <= Shape::MAX_SIDE || fit.width < MIN_SIDE;
            let is_open = self.below == Below::Unknown
                && is_short
                && (rank == 0 || found.iter().all(|it| it.role != Role::Grid));
            if is_open && rest[1..].iter().all(|row| row.measures().next().is_some()) {
                found.push(stretch(Role::Unfinished, start..self.rows.len(), 0, None));
            }
        }
        found
    }

    /// What it costs to pass over this line, if that may be done.
    fn title_cost(&self, at: usize) -> Option<u32> {
        let row = &self.rows[at];
        // In a list or at the very end, a number that heads no grid is a puzzle that was cut short.
        let is_number = row.width() > 2 && !row.text.contains(char::is_alphabetic);
        let heads_no_grid = self.is_in_list && self.rows.len() < MIN_SIDE
            || self.below == Below::Nothing && at + 1 == self.rows.len();
        match row.look {
            Look::Cells => None,
            Look::Doubtful | Look::Labels if is_number && heads_no_grid => None,
            Look::Words | Look::Filler(EMPTY_FIELD) => Some(0),
            Look::Labels | Look::Filler('-' | ' ') => Some(UNUSUAL),
            Look::Filler(_) => Some(2 * SUSPECT),
            _ if !self.neighbours(at).any(|other| row.is_like(other)) => Some(UNUSUAL),
            Look::Doubtful if row.readings[0].is_sound_row() => None,
            Look::Doubtful | Look::Figures => Some(SUSPECT),
        }
    }

    /// The puzzle that this line is, or that it makes with the next ones if it was wrapped.
    fn line(&self, start: usize) -> Option<Stretch> {
        let (first, rest) = self.rows[start..].split_first().filter(|(it, _)| it.is_data())?;
        let (width, mut total) = (first.width(), first.width());
        if first.readings.iter().any(|it| side_of(it.width()).is_some())
            && !self.context.are_rows(width)
            && let record = block::read_line(first, self.context)
            && record.puzzle.is_ok()
        {
            // Under a rule, or beside a row as wide that is no puzzle, it is more likely a row.
            let is_row = |it: &Strip| {
                first.is_like(it)
                    && it.readings[0].is_sound_row()
                    && block::read_line(it, self.context).puzzle.is_err()
            };
            let is_among_rows = first.above == Divide::Rule || self.neighbours(start).any(is_row);
            let cost = u32::from(is_among_rows && !first.is_crowded) * CLASH;
            return Some(stretch(Role::Line, start..start + 1, cost, Some(record)));
        }
        // In a list, a short number is the id of the next puzzle.
        let is_piece =
            |row: &Strip| if row.width() < 3 { !self.is_in_list } else { !row.is_text() };
        let goes_on =
            |row: &&Strip| row.above == Divide::Nothing && (row.width() == width || is_piece(row));
        for (last, count) in rest.iter().take(width).take_while(goes_on).zip(2..) {
            total += last.width();
            // From 9x9 up, and in pieces that are longer than its rows.
            if side_of(total).is_some_and(|side| (9..width).contains(&side)) {
                let (lines, cells) = (start..start + count, Tokens::default());
                let pieces =
                    self.rows[lines.clone()].iter().flat_map(|it| it.readings[0].list.clone());
                let cells = Tokens {
                    list: pieces.collect(),
                    is_compact: first.readings[0].is_compact,
                    ..cells
                };
                let context = Context { line: first.line, ..self.context.with(&last.remarks) };
                let record = context.one_line(&[cells]);
                // Small puzzles in a row do not show the high symbols of a large one.
                if record.is_sound() && 2 * record.highest() > total.isqrt() {
                    return Some(stretch(Role::Line, lines, 2 * UNUSUAL, Some(record)));
                }
            }
        }
        None
    }

    /// These rows as one grid, if they have its width or a margin makes up the difference.
    fn grid(&self, lines: Range<usize>, fit: Measure) -> Option<Stretch> {
        let (rows, side) = (&self.rows[lines.clone()], lines.len());
        let margin = if side == fit.width { None } else { Some(left_margin(rows, fit)?) };
        let are_puzzles = 2 * rows.iter().filter(|row| row.is_crowded).count() > side;
        let is_empty = rows.iter().all(|row| row.look == Look::Filler(EMPTY_FIELD));
        if is_empty || are_puzzles && !self.context.are_rows(side) {
            return None;
        }
        let record = block::read(rows, fit, margin, self.context);
        // Markdown has a rule under its first row, which is a header if it can be spared.
        let has_header = rows[1].above == Divide::Rule && rows[2].above == Divide::Nothing;
        let has_odd_gap = band_height(rows, Divide::Gap).is_none() && !has_header;
        let has_date =
            rows.iter().any(Strip::is_text) && record.puzzle.is_ok() && !record.is_sound();
        // A rare side has to show its last symbol, or else a margin may make up some of it.
        let is_unproven = side.isqrt().pow(2) != side && record.highest() < side;
        let is_compact = |row: &Strip| row.at(fit).is_some_and(|cells| cells.is_compact);
        let is_mixed = rows.iter().any(is_compact) && !rows.iter().all(is_compact);
        let is_searched = self.is_wary && self.is_touching(&lines) && record.is_sound();
        let cost = u32::from(margin.is_some()) * UNUSUAL
            + u32::from(has_header || is_unproven) * 3 * UNUSUAL
            + u32::from(is_mixed) * SUSPECT
            + u32::from(has_odd_gap || has_date) * ODD_GAP
            + if is_searched { doubt_of(&record) } else { 0 };
        Some(stretch(Role::Grid, lines, cost, Some(record)))
    }

    /// The ways to report the lines from `start` as one damaged puzzle.
    fn damaged(&self, start: usize) -> Vec<Stretch> {
        let rest = &self.rows[start..];
        let damage = |length: usize| {
            let (rows, lines) = (&rest[..length], start..start + length);
            let fit =
                measures(&rows[..length.min(MIN_SIDE + 1)]).first().copied().unwrap_or_default();
            let is_known = other_layout(rows, fit.width).is_some();
            let is_square = length == fit.width && band_height(rows, Divide::Gap).is_some();
            let words = rows.iter().filter(|row| row.look == Look::Words).count() as u32;
            let is_whole = is_square && words == 0 || length == 1 && rows[0].is_crowded;
            let spans_gap = rows[1..].iter().any(|row| row.above != Divide::Nothing);
            let cost = DAMAGE
                + u32::from(length.abs_diff(fit.width) > 1 && !is_known && !is_whole)
                    * SEVERAL_ROWS
                + (u32::from(spans_gap && !is_square) + words) * ACROSS_GAP
                + u32::from(self.is_touching(&lines) && !is_whole) * WITHOUT_GAP;
            let is_one = length == 1 || is_known || self.may_be_one_grid(rows, fit, is_square);
            is_one.then(|| stretch(Role::Damaged(fit), lines, cost, None))
        };
        // A layout that we do not read goes on as long as its lines are alike.
        let alike = 1 + rest.windows(2).take_while(|pair| pair[0].is_like(&pair[1])).count();
        let widths =
            measures(&rest[..rest.len().min(MIN_SIDE + 1)]).into_iter().map(|fit| fit.width);
        let most = widths.filter(|&width| width <= MAX_WIDTH).max().map_or(1, |width| width + 2);
        let lengths = (1..=most.min(rest.len())).chain([alike]);
        lengths.filter(|_| rest[0].look != Look::Words).filter_map(damage).collect()
    }

    /// Whether the rows may be what is left of one grid, and not of several or of a list.
    fn may_be_one_grid(&self, rows: &[Strip], fit: Measure, is_square: bool) -> bool {
        let (count, side) = (rows.len(), fit.width);
        let misfits = || rows.iter().enumerate().filter(|(_, row)| row.at(fit).is_none());
        // Words, and a misfit beside a gap, belong to a grid only if they complete it.
        let is_apart =
            |at: usize| rows[1..].get(at).is_some_and(|row| row.above != Divide::Nothing);
        let is_stranger =
            |(at, row): (usize, &Strip)| row.is_text() || is_apart(at.saturating_sub(1));
        let spans_gap = (0..count).any(is_apart);
        count <= side + 2
            && (!spans_gap || (side / 2 + 1..=side + 1).contains(&count))
            && !(self.is_in_list && count < MIN_SIDE && side >= 9)
            && if misfits().count() == 0 { count != side } else { count <= side }
            && rows[count - 1].look != Look::Words
            && 2 * rows.iter().filter(|row| row.is_crowded).count() <= count
            && misfits()
                .all(|(_, row)| row.width() <= 2 * side + 1 && (side > 9 || !row.is_crowded))
            && (is_square || !misfits().any(is_stranger))
    }
}

/// What a short search says against a grid. With a row of its neighbour, a 9x9 hardly ever has
/// exactly one solution; a smaller grid often has, and a larger takes too long to search.
fn doubt_of(record: &Record) -> u32 {
    const MOST_BOARDS: usize = 60;
    let Some(puzzle) = record.puzzle.iter().find(|it| it.shape().side() <= 9) else { return 0 };
    let (mut open, mut solutions) = (vec![puzzle.candidates()], 0);
    for _ in 0..MOST_BOARDS {
        let Some(mut board) = open.pop_if(|_| solutions < 2) else { break };
        match propagate(&mut board).map(|()| board.narrowest_open_cell()) {
            Ok(Some(cell)) => open.extend(board[cell].iter().map(|symbol| {
                let mut branch = board.clone();
                branch[cell] = Symbols::only(symbol);
                branch
            })),
            Ok(None) => solutions += 1,
            Err(_) => {}
        }
    }
    match (solutions, open.is_empty()) {
        (0, true) => NO_SOLUTION,
        (1, true) => 0,
        _ => u32::from(puzzle.shape().side() == 9) * UNUSUAL,
    }
}
