//! Divides a run of lines into grids, titles and damaged puzzles.
//!
//! Every line goes to exactly one stretch, and a line of cells cannot go to a title: that is the
//! reader's invariant. A stretch's cost is the benefit of the doubt that it asks for, and the
//! cheapest division wins. So a grid that lacks a row is reported, not filled up from the next one,
//! whose givens would then clash. If two divisions tie, the grid in doubt is reported.

use super::block::{self, band_height, left_margin, measures, other_layout};
use super::record::{Cause, Record};
use super::strip::{Divide, Look, Strip};
use super::token::{EMPTY_FIELD, Measure, Token, Tokens, side_of};
use super::{interpret::Context, options::InputFormat};
use crate::grid::{Puzzle, Shape, Symbols};
use crate::logic::propagate;

/// A title made of digits, a margin, wrapped lines: each is ordinary, but a plainer reading wins.
const UNUSUAL: u32 = 1;
/// A title that is as wide as the rows beside it.
const SUSPECT: u32 = 5;
/// Among grids with nothing between them, one may turn out to have no solution or several: how many
/// boards it takes to show that, and the cost.
const SEARCHES: [(usize, u32); 2] = [(1, 3), (60, 1)];
const CLASH: u32 = 6;
const DAMAGE: u32 = 10;
/// A grid with a gap in an odd place is less likely than two that are each one row off.
const ODD_GAP: u32 = 2 * DAMAGE + 1;
/// Damage costs more if it is over one row's worth, spans a gap, or has an end where no gap is.
const WORSE_DAMAGE: [u32; 3] = [2, 5, 6];
/// Rows up to this width are gathered, so that an oversized grid is refused once, not by the row.
pub(super) const MAX_ROW_WIDTH: usize = 144;

/// Of stretches that are as good, the one with the later role is kept.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Role {
    Title,
    /// Too few or too many rows for a grid.
    Remnant(Measure),
    Wrapped,
    /// A puzzle on one line.
    Line,
    Grid,
    /// The start of a grid whose other rows may yet come.
    Unfinished,
}

#[derive(Clone)]
pub(super) struct Stretch {
    pub role: Role,
    pub length: usize,
    cost: u32,
    pub record: Option<Record>,
    /// Why its record cannot be trusted, if another division is as good.
    pub doubt: Option<Cause>,
}

fn stretch(role: Role, length: usize, cost: u32, record: Option<Record>) -> Stretch {
    let unsound = record.as_ref().filter(|record| !record.is_sound());
    let fault = unsound.map_or(0, |record| if record.puzzle.is_ok() { CLASH } else { DAMAGE });
    Stretch { role, length, cost: cost + fault, record, doubt: None }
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
        self.cost_from(0, &mut best);
        let next = || best.get_mut(start)?.take().inspect(|stretch| start += stretch.length);
        let stretches: Vec<_> = std::iter::from_fn(next).collect();
        // After a missing row every grid is shifted, so the last one is enough to raise the alarm.
        let mut grids = stretches.iter().rev().filter(|stretch| stretch.role == Role::Grid);
        let is_suspect = stretches[0].cost >= DAMAGE
            || grids.next().is_some_and(|last| {
                grids.next().is_some() && last.record.iter().any(|grid| is_improper(grid, 1))
            });
        if is_suspect && !self.is_wary {
            Self { is_wary: true, ..*self }.stretches()
        } else {
            stretches
        }
    }

    /// The least cost of the rows from `start`, which `best` keeps on the first of their stretches.
    /// Dearer choices are not followed up, so sound input is looked at once.
    fn cost_from(&self, start: usize, best: &mut [Option<Stretch>]) -> u32 {
        let least = |best: &[Option<Stretch>]| best[start].as_ref().map_or(u32::MAX, |it| it.cost);
        if start == best.len() || best[start].is_some() {
            return if start == best.len() { 0 } else { least(best) };
        }
        for (floor, choices) in [(0, Self::whole as fn(&_, _) -> _), (DAMAGE, Self::remnants)] {
            let mut choices = if floor <= least(best) { choices(self, start) } else { break };
            choices.sort_by_key(|choice| choice.cost);
            for mut choice in choices {
                if choice.cost <= least(best) {
                    choice.cost += self.cost_from(start + choice.length, best);
                    best[start] = Some(self.better(start, best[start].take(), choice));
                }
            }
        }
        least(best)
    }

    fn better(&self, start: usize, known: Option<Stretch>, new: Stretch) -> Stretch {
        let (mut kept, rival) = match known {
            Some(known) if known.cost < new.cost => return known,
            Some(known) if known.cost == new.cost && known.role >= new.role => (known, new),
            Some(known) if known.cost == new.cost => (new, known),
            _ => return new,
        };
        let is_puzzle = kept.record.as_ref().is_some_and(|record| record.puzzle.is_ok());
        kept.doubt = match [kept.length, kept.length.isqrt()].map(Shape::for_side) {
            _ if !is_puzzle || kept.record == rival.record => kept.doubt,
            [Ok(large), Ok(small)] if rival.role == Role::Line => {
                Some(Cause::GridOrLines { large, small })
            }
            _ if matches!(self.rows[start].look, Look::Filler(_)) => Some(Cause::EmptyEdgeRows),
            _ => Some(Cause::UnclearEnd),
        };
        kept
    }

    /// The ways to begin at `start` with something that has all of its lines.
    fn whole(&self, start: usize) -> Vec<Stretch> {
        let rest = &self.rows[start..];
        let title = self.title_cost(start).map(|cost| stretch(Role::Title, 1, cost, None));
        let mut stretches =
            Vec::from_iter([title, self.line(&rest[0]), self.wrapped(rest)].into_iter().flatten());
        for (rank, measure @ (width, _)) in
            measures(&rest[..rest.len().min(4)]).into_iter().enumerate()
        {
            // Only rows that have an empty or a labelled edge can be wider than their grid.
            let least = if block::has_margin(&rest[..rest.len().min(4)], measure) {
                4
            } else {
                width.max(4)
            };
            let sides = (least..=width.min(rest.len())).filter(|_| width <= MAX_ROW_WIDTH);
            stretches.extend(sides.filter_map(|side| self.grid(start, side, measure)));
            let is_short = rest.len() < width && width <= Shape::MAX_SIDE || width < 4;
            let is_open = self.below == Below::Unknown
                && is_short
                && (rank == 0 || stretches.iter().all(|it| it.role != Role::Grid));
            if is_open && rest[1..].iter().all(|row| row.measures().next().is_some()) {
                stretches.push(stretch(Role::Unfinished, rest.len(), 0, None));
            }
        }
        stretches
    }

    /// Whether nothing parts this line from the cells above it.
    pub fn is_joined(&self, at: usize) -> bool {
        let pair = self.rows.get(at.wrapping_sub(1)..=at);
        pair.is_some_and(|pair| pair[1].above == Divide::Nothing && pair.iter().all(Strip::is_data))
    }

    /// What it costs to pass over this line, if that may be done.
    fn title_cost(&self, at: usize) -> Option<u32> {
        let (row, cells) = (&self.rows[at], &self.rows[at].readings[0]);
        let others = || [at.wrapping_sub(1), at + 1].into_iter().filter_map(|at| self.rows.get(at));
        let is_alike = |other: &Strip| {
            row.measures().any(|fit| {
                other.measures().any(|its| its == fit)
                    && (fit.1.is_some() || fit.0 == other.width())
            })
        };
        let is_odd = |token: &Token| token.value() > Some(row.width() as u32);
        let is_last = at + 1 == self.rows.len() && self.below == Below::Nothing;
        // In a list, figures that head no grid are more likely a puzzle that was cut short.
        let are_figures = row.width() > 2 && !row.text.contains(char::is_alphabetic);
        let heads_no_grid = self.rows.len() < 4 || at == 0 && row.text.starts_with("00");
        match row.look {
            Look::Doubtful | Look::Labels if self.is_in_list && are_figures && heads_no_grid => {
                None
            }
            Look::Words | Look::Filler(EMPTY_FIELD) => Some(0),
            Look::Labels | Look::Filler('-' | ' ') => Some(UNUSUAL),
            Look::Filler(_) => Some(SUSPECT),
            Look::Cells => None,
            _ if is_last && are_figures => None,
            _ if !others().any(is_alike) => Some(UNUSUAL),
            _ => (row.width() < 4 || cells.repeats() > 0 || cells.symbols().any(is_odd))
                .then_some(SUSPECT),
        }
    }

    fn line(&self, row: &Strip) -> Option<Stretch> {
        let (width, _) = row.measures().max().filter(|_| row.is_data())?;
        (width >= 14 && !are_rows(self.context, width)).then_some(())?;
        let record = self.context.with(&row.remarks).line(&row.readings, row.line);
        let is_no_row = record.puzzle.is_ok() || row.is_crowded;
        is_no_row.then(|| {
            stretch(Role::Line, 1, u32::from(row.above == Divide::Rule) * UNUSUAL, Some(record))
        })
    }

    /// The lines that add up to a sound puzzle of 9x9 or more, if they are not just its rows.
    fn wrapped(&self, rest: &[Strip]) -> Option<Stretch> {
        let first = Some(&rest[0]).filter(|first| first.is_data() && first.width() > 9)?;
        let goes_on = |row: &&Strip| match row.width() {
            _ if row.above != Divide::Nothing => false,
            ..3 => !self.is_in_list,
            width => width == first.width() || row.look != Look::Words,
        };
        let (mut total, mut top) = (first.width(), 9);
        for (last, count) in rest[1..].iter().take(first.width()).take_while(goes_on).zip(2..) {
            let values = rest[count - 2].readings[0].symbols().filter_map(Token::value);
            (total, top) = (total + last.width(), values.fold(top, u32::max));
            // A puzzle shows most of its symbols, which bounds its side.
            (total.isqrt() <= Shape::MAX_SIDE.min(top as usize / 2 * 3)).then_some(())?;
            if side_of(total)
                .is_some_and(|side| side >= 9 && (count != side || rest[1].width() > side))
            {
                let list =
                    rest[..count].iter().flat_map(|row| row.readings[0].list.clone()).collect();
                let cells =
                    Tokens { is_compact: first.readings[0].is_compact, ..Tokens::apart(list) };
                let record = self.context.with(&last.remarks).line(&[cells], first.line);
                if record.is_sound() && 2 * highest(&record) > total.isqrt() {
                    return Some(stretch(Role::Wrapped, count, 2 * UNUSUAL, Some(record)));
                }
            }
        }
        None
    }

    /// These rows as one grid, if they have its width or a margin makes up the difference.
    fn grid(&self, start: usize, side: usize, measure: Measure) -> Option<Stretch> {
        let (rows, width) = (&self.rows[start..][..side], measure.0);
        let count = |test: &dyn Fn(&Strip) -> bool| rows.iter().filter(|row| test(row)).count();
        let may_have_margin = side < width && Shape::for_side(side).is_ok();
        let margin = may_have_margin.then(|| left_margin(rows, measure)).flatten();
        let is_word = |row: &Strip| {
            row.look == Look::Words && row.at(measure).is_none_or(|c| c.pitch.is_none())
        };
        let edges = [&rows[0], &rows[side - 1]];
        if side < width && margin.is_none()
            || edges.iter().any(|row| is_word(row) && row.at(measure).is_none())
            || 2 * count(&|row| row.at(measure).is_none() || is_word(row)) > side
            || 2 * count(&|row| row.is_crowded) > side && !are_rows(self.context, side)
            || count(&|row| row.look == Look::Filler(EMPTY_FIELD)) == side
            || count(&|row| row.at(measure).is_none() && row.width() > 2 * width + 1) > 0
        {
            return None;
        }
        let record = block::grid(rows, measure, margin, self.context);
        // Markdown has a rule under its first row, which is a header if it can be spared.
        let has_header = rows[1].above == Divide::Rule && rows[2].above == Divide::Nothing;
        let is_odd = band_height(rows, Divide::Gap).is_none() && !has_header
            || count(&is_word) > 0 && record.puzzle.is_ok();
        let has_spare_edge = has_header && rows[0].look != Look::Cells
            || edges.iter().any(|row| row.look == Look::Filler('-'));
        // A rare side has to show its last symbol, or else empty columns may make up some of it.
        let is_unproven = ![4, 9, 16, 25].contains(&side)
            && highest(&record) < side
            && (margin.is_some() || left_margin(&rows[1..], measure).is_some());
        let oddities = u32::from(margin.is_some()) + 2 * u32::from(has_spare_edge || is_unproven);
        let is_joined = self.is_joined(start) || self.is_joined(start + side);
        let is_tried = self.is_wary && is_joined && record.is_sound();
        let improper =
            SEARCHES.iter().find(|&&(boards, _)| is_tried && is_improper(&record, boards));
        let cost = oddities * UNUSUAL + u32::from(is_odd) * ODD_GAP + improper.map_or(0, |it| it.1);
        Some(stretch(Role::Grid, side, cost, Some(record)))
    }

    /// The ways to report the lines from `start` as one damaged puzzle.
    fn remnants(&self, start: usize) -> Vec<Stretch> {
        let (rest, mut stretches) = (&self.rows[start..], Vec::new());
        let (mut measure, mut spans_gap, mut crowded, mut widest) = ((0, None), false, 0, 0);
        for (row, length) in rest.iter().zip(1..).take_while(|_| rest[0].is_data()) {
            if length <= 5 {
                measure = measures(&rest[..length]).first().copied().unwrap_or(measure);
            }
            let (side, fits) = (measure.0, row.at(measure).is_some());
            let most = match side {
                ..4 => usize::MAX,
                4..=MAX_ROW_WIDTH => side + 2,
                _ => 1,
            };
            if length > most
                || !fits && (row.look == Look::Words || length > 1 && row.above != Divide::Nothing)
            {
                break;
            }
            spans_gap |= length > 1 && row.above != Divide::Nothing;
            crowded += usize::from(row.is_crowded);
            widest = widest.max(row.width());
            let is_loose = spans_gap && rest[0].at(measure).is_none();
            let are_lines = 2 * crowded > length
                || crowded > 0 && side < 14
                || widest > 2 * side + 1
                || is_loose
                || self.is_in_list && length < 4 && side >= 9;
            let is_known = other_layout(length, measure).is_some();
            let cuts_run = self.is_joined(start) || self.is_joined(start + length);
            let faults = [length.abs_diff(side) > 1 && !is_known, spans_gap, cuts_run];
            let extra: u32 =
                faults.iter().zip(WORSE_DAMAGE).map(|(&is, cost)| cost * u32::from(is)).sum();
            if length == 1 || is_known || !are_lines && (row.is_data() || fits) {
                stretches.push(stretch(Role::Remnant(measure), length, DAMAGE + extra, None));
            }
        }
        stretches
    }
}

/// Whether the options or the remarks say that lines of this width are rows.
pub(super) fn are_rows(context: &Context, width: usize) -> bool {
    let is_side = context.stated_shape().is_some_and(|shape| shape.side() == width);
    let is_said = context.options.format == InputFormat::Grid || context.remarks.candidates;
    is_side || is_said && width <= Shape::MAX_SIDE
}

/// Whether a search of so many boards shows that it has no solution, or several.
fn is_improper(record: &Record, mut budget: usize) -> bool {
    let small = record.puzzle.iter().filter(|puzzle| puzzle.shape().side() <= 9);
    let (mut open, mut solutions) = (Vec::from_iter(small.map(Puzzle::candidates)), 0);
    let is_searched = !open.is_empty();
    while budget > 0
        && solutions < 2
        && let Some(mut board) = open.pop()
    {
        budget -= 1;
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
    solutions > 1 || is_searched && solutions == 0 && open.is_empty()
}

fn highest(record: &Record) -> usize {
    record.numbers().iter().max().map_or(0, |&number| number.into())
}
