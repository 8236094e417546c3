//! Reads a few lines that are taken to belong together as one grid.

use super::record::{Cause, Record};
use super::strip::{Divide, Look, Strip};
use super::{interpret::Context, token::Measure, token::Token, token::are_labels};
use crate::grid::{Shape, ShapeError};

/// The measures that most of the rows have, so that one bad row does not condemn the others.
pub(super) fn measures(rows: &[Strip]) -> Vec<Measure> {
    let all: Vec<Measure> = rows.iter().flat_map(Strip::measures).collect();
    let votes = |measure: &Measure| all.iter().filter(|other| *other == measure).count();
    let (most, mut winners) = (all.iter().map(votes).max(), Vec::new());
    for measure in &all {
        if !winners.contains(measure) && Some(votes(measure)) == most {
            winners.push(*measure);
        }
    }
    winners
}

/// The rows from one divide of at least this kind to the next, if that is always the same.
pub(super) fn band_height(rows: &[Strip], least: Divide) -> Option<usize> {
    let (count, is_divided) = (rows.len(), |index: usize| rows[index].above >= least);
    let height = (1..count).find(|&index| is_divided(index)).unwrap_or(count);
    let is_regular = (1..count).all(|index| is_divided(index) == index.is_multiple_of(height));
    (is_regular && count.is_multiple_of(height)).then_some(height)
}

/// The boxes that bars, rules and gaps show, unless they disagree.
fn drawn_shape(rows: &[Strip], columns: Option<usize>) -> Option<Shape> {
    let side = rows.len();
    let bands = [Divide::Rule, Divide::Gap].map(|least| band_height(rows, least));
    let heights = [columns.map(|columns| side / columns)].into_iter().chain(bands).flatten();
    let mut shapes = heights.filter_map(|rows| Shape::new(rows, side.checked_div(rows)?).ok());
    let first = shapes.find(|shape| shape.side() == side)?;
    shapes.all(|shape| shape == first).then_some(first)
}

fn column(rows: &[Strip], measure: Measure, at: usize) -> impl Iterator<Item = &Token> + Clone {
    rows.iter().filter_map(move |row| row.at(measure)?.list.get(at))
}

fn is_margin(rows: &[Strip], measure: Measure, at: usize) -> bool {
    column(rows, measure, at).all(Token::is_empty) || are_labels(column(rows, measure, at))
}

/// Whether the first or last column is empty or holds labels. Nine columns are always a 9x9's.
pub(super) fn has_margin(rows: &[Strip], measure @ (width, _): Measure) -> bool {
    width != 9
        && rows.iter().any(Strip::is_data)
        && (is_margin(rows, measure, 0) || is_margin(rows, measure, width.saturating_sub(1)))
}

/// Where the grid starts in rows that are wider than it is, between empty columns and labels.
pub(super) fn left_margin(rows: &[Strip], measure: Measure) -> Option<usize> {
    let (width, surplus) = (measure.0, measure.0 - rows.len());
    let is_margin = |&at: &usize| is_margin(rows, measure, at);
    let left = (0..width).take_while(is_margin).count();
    let right = (0..width).rev().take_while(is_margin).count();
    // An empty column at the edge may be the grid's own, so the start has to be beyond doubt.
    let after_labels =
        (0..left).rfind(|&at| are_labels(column(rows, measure, at))).map(|at| at + 1);
    let start = after_labels.unwrap_or(left.min(surplus));
    let is_sure = after_labels.is_some() || left == 0 || right == 0 || left + right == surplus;
    (is_sure && start <= surplus && start + right >= surplus).then_some(start)
}

/// The rows as one grid, which starts `margin` cells into each if they are wider than it is.
pub(super) fn grid(rows: &[Strip], fit: Measure, margin: Option<usize>, outer: &Context) -> Record {
    let (found, first) = (rows.len(), rows[0].line);
    let side = if margin.is_some() { found } else { fit.0 };
    let (line, cause) = match rows.iter().position(|row| row.at(fit).is_none()) {
        _ if side > Shape::MAX_SIDE => (first, ShapeError::TooLarge(side).into()),
        _ if let Some(layout) = other_layout(found, (side, fit.1)) => {
            (first, Cause::OtherLayout(layout))
        }
        Some(at) => {
            (rows[at].line, Cause::RowLength { row: at + 1, found: rows[at].width(), side })
        }
        None if found != side => (first, Cause::RowCount { found, side }),
        None => {
            let cells = rows.iter().filter_map(|row| row.at(fit));
            let mut context = rows.iter().fold(outer.clone(), |all, row| all.with(&row.remarks));
            let columns = cells.clone().find_map(|row| row.box_columns.filter(|_| side == fit.0));
            context.options.shape = drawn_shape(rows, columns).or(context.options.shape);
            let cells: Vec<_> = cells.map(|row| &row.list[margin.unwrap_or(0)..][..side]).collect();
            return context.rows(&cells.concat(), side, |row| rows[row].line);
        }
    };
    Record::defective(line, cause)
}

/// The layout that so many rows of this width are in, if it is one that we know and do not read.
pub(super) fn other_layout(rows: usize, (width, pitch): Measure) -> Option<&'static str> {
    let is_multiple = width.is_multiple_of(rows) || (width + 1).is_multiple_of(rows + 1);
    match (rows, width) {
        (4.., 3) => Some("a list of rows, columns and values"),
        (6 | 9 | 16, _) if width > rows && is_multiple && pitch.is_none() => {
            Some("grids side by side")
        }
        _ => None,
    }
}

/// Turns each line such as `---------` into a rule or a gap, unless the nearest rows write their
/// blanks so. Returns the divide that is left below the last line.
pub(super) fn settle_fillers(lines: &mut Vec<Strip>) -> Divide {
    let divide_at = |at: usize| {
        let Look::Filler(mark) = lines[at].look else { return None };
        let above = lines[..at].iter().rev().take(64).filter(|row| row.is_data()).take(8);
        let below = lines[at..].iter().take(64).filter(|row| row.is_data()).take(8);
        let mut near = above.chain(below).flat_map(|row| &row.readings).peekable();
        let is_row = near.peek().is_none()
            || near.any(|cells| lines[at].at(cells.measure()).is_some() && cells.has(mark));
        (!is_row).then_some(if ", ".contains(mark) { Divide::Gap } else { Divide::Rule })
    };
    let mut divides = (0..lines.len()).map(divide_at).collect::<Vec<_>>().into_iter();
    let mut pending = Divide::Nothing;
    lines.retain_mut(|line| {
        let divide = divides.next().flatten();
        line.above = line.above.max(pending);
        pending = divide.map_or(Divide::Nothing, |divide| divide.max(line.above));
        divide.is_none()
    });
    pending
}
