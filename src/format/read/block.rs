//! A run of rows that belong together, and the puzzle or puzzles that it comes to.

use super::cells::Context;
use super::row::{Divide, Row, are_labels};
use super::token::{EMPTY_FIELD, Token};
use super::{Cause, InputFormat, Record};
use crate::grid::{Shape, ShapeError};

#[derive(Default)]
pub(super) struct Block {
    pub rows: Vec<Row>,
}

/// Whether the lines of a block are the rows of one grid, or a puzzle each.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reading {
    Grid,
    Lines,
    Either { large: Shape, small: Shape },
}

impl Block {
    /// The commonest width, so that one bad row does not condemn the others.
    pub fn side(&self) -> Option<usize> {
        let widths = self.rows.iter().filter(|row| row.filler().is_none()).map(Row::width);
        let rank = |&width: &usize| {
            (widths.clone().filter(|&other| other == width).count(), Shape::for_side(width).is_ok())
        };
        let first = widths.clone().next()?;
        if widths.clone().all(|width| width == first) {
            Some(first)
        } else {
            widths.clone().max_by_key(rank)
        }
    }

    /// Whether a row with symbols shows how this block writes a blank.
    pub fn shows_its_blank(&self) -> bool {
        self.rows
            .iter()
            .any(|row| row.filler().is_none() && row.tokens.iter().any(Token::may_be_blank))
    }

    /// Whether, of the first `count` rows, only the top one has another width than the rest.
    pub fn has_misfit_top(&self, count: usize) -> bool {
        let side = self.side();
        let fits = |row: &Row| Some(row.width()) == side;
        !fits(&self.rows[0]) && self.rows[1..count].iter().all(fits)
    }

    /// Turns lines such as `---------` into rules or gaps, unless the block's blanks look the same.
    /// Returns the divide that is left below the last row.
    pub fn settle_fillers(&mut self, side: usize) -> Divide {
        let is_row = |row: &Row| {
            row.filler().is_none_or(|blank| {
                let mut others = self.rows.iter().filter(|other| other.filler().is_none());
                row.width() == side
                    && others.any(|other| other.tokens.contains(&Token::Blank(blank)))
            })
        };
        let mut verdicts = self.rows.iter().map(is_row).collect::<Vec<_>>().into_iter();
        let mut divide = Divide::Nothing;
        self.rows.retain_mut(|row| {
            let is_row = verdicts.next() == Some(true);
            divide = divide.max(row.above);
            match row.filler() {
                _ if is_row => row.above = std::mem::take(&mut divide),
                Some(EMPTY_FIELD) => divide = divide.max(Divide::Gap),
                _ => divide = Divide::Rule,
            }
            is_row
        });
        divide
    }

    /// The rows from one divide of at least this kind to the next, if that is always the same.
    pub fn band_height(&self, least: Divide) -> Option<usize> {
        let is_divided = |index: usize| self.rows[index].above >= least;
        let count = self.rows.len();
        let height = (1..count).find(|&index| is_divided(index)).unwrap_or(count);
        let is_regular = (1..count).all(|index| is_divided(index) == index.is_multiple_of(height));
        (is_regular && count.is_multiple_of(height)).then_some(height)
    }

    fn drawn_shape(&self, side: usize) -> Option<Shape> {
        let from_rows =
            |least| self.band_height(least).and_then(|rows| Shape::new(rows, side / rows).ok());
        let columns = self.rows.iter().find_map(|row| row.box_columns);
        let from_columns = columns.and_then(|columns| Shape::new(side / columns, columns).ok());
        let mut shapes =
            [from_columns, from_rows(Divide::Rule), from_rows(Divide::Gap)].into_iter().flatten();
        let first = shapes.find(|shape| shape.side() == side)?;
        // Bars and rules that disagree say nothing.
        shapes.all(|shape| shape == first).then_some(first)
    }

    /// Lets the symbols decide: a repeat speaks for small puzzles, a high symbol for one grid.
    pub fn reading(&self, context: Context, is_announced: bool) -> Reading {
        let Some(side) = self.side() else { return Reading::Grid };
        let stated = context.markers.shape.or(context.options.shape);
        if context.options.format == InputFormat::Grid
            || context.markers.candidates
            || stated.is_some_and(|shape| shape.side() == side)
        {
            return Reading::Grid;
        }
        let is_puzzle = |row: &&Row| row.is_crowded() || row.is_sound_small_grid();
        let is_only_a_row = |row: &&Row| row.width() == side && row.as_small_grid().is_none();
        let puzzles = self.rows.iter().filter(is_puzzle).count();
        let rows = self.rows.iter().filter(|row| !is_puzzle(row)).filter(is_only_a_row).count();
        let is_drawn = self.rows.iter().skip(1).any(|row| row.above == Divide::Rule);
        if self.rows.len() == 1 || puzzles > rows && !is_drawn {
            return Reading::Lines;
        }
        match (Shape::for_side(side), Shape::for_side(side.isqrt())) {
            _ if rows > 0 || is_drawn => Reading::Grid,
            _ if self.rows.len() != side => Reading::Lines,
            (Ok(large), Ok(small)) if !is_announced => Reading::Either { large, small },
            _ => Reading::Grid,
        }
    }

    /// Removes the labels of rows and columns, and the empty columns around a spreadsheet grid.
    pub fn trim(&mut self) {
        let Some(width) = self.side() else { return };
        if self.rows.len() == width
            && are_labels(self.rows[0].tokens.iter())
            && self.has_row_labels(1)
        {
            self.rows.remove(0);
        }
        let side = self.rows.len();
        let is_likelier = side.isqrt().pow(2) == side || Shape::for_side(width).is_err();
        if side >= width || self.rows.iter().any(|row| row.width() != width) || width == 9 {
            return;
        }
        let is_empty = |&column: &usize| {
            self.rows.iter().all(|row| row.tokens[column] == Token::Blank(EMPTY_FIELD))
        };
        let left = (0..width).take_while(is_empty).count();
        let right = (0..width).rev().take_while(is_empty).count();
        let surplus = width - side;
        let start = match (left, right) {
            _ if surplus == 1 && self.has_row_labels(0) => 1,
            _ if !is_likelier || side < 4 => return,
            (0, _) if right >= surplus => 0,
            (_, 0) if left >= surplus => surplus,
            _ if left + right == surplus => left,
            _ => return,
        };
        for row in &mut self.rows {
            row.tokens = row.tokens[start..][..side].to_vec();
            row.box_columns = None;
        }
    }

    fn has_row_labels(&self, first_row: usize) -> bool {
        let rows = &self.rows[first_row..];
        let labels = rows.iter().filter_map(|row| row.tokens.first());
        let is_impossible_otherwise = first_row == 0
            || self.rows[0].width() < self.rows.len()
            || matches!(self.rows[0].tokens[0], Token::Blank(_))
                && Shape::for_side(rows.len()).is_ok();
        is_impossible_otherwise
            && labels.clone().all(|label| label.value().is_some())
            && are_labels(labels)
    }

    /// The block as one grid. It must have a row.
    pub fn record(&self, mut context: Context) -> Record {
        let (found, first) = (self.rows.len(), &self.rows[0]);
        let side = self.side().unwrap_or(first.width());
        let misfit = self.rows.iter().position(|row| row.width() != side);
        let (line, cause) = match misfit {
            _ if side > Shape::MAX_SIDE => (first.line, ShapeError::TooLarge(side).into()),
            Some(index) => {
                let row = &self.rows[index];
                (row.line, Cause::RowLength { row: index + 1, found: row.width(), side })
            }
            None if found != side => (first.line, Cause::RowCount { found, side }),
            None => {
                context.markers.shape = context.markers.shape.or(self.drawn_shape(side));
                let tokens: Vec<_> =
                    self.rows.iter().flat_map(|row| &row.tokens).cloned().collect();
                return context.rows(&tokens, side, |row| self.rows[row].line);
            }
        };
        Record::defective(line, cause)
    }
}
