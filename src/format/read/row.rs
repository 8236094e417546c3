//! A line of cells, and the signs that tell a row from a title or from a whole small puzzle.

use super::split::Split;
use super::token::{EMPTY_FIELD, Token, lists_candidates};
use crate::grid::{Grid, Shape};

/// What stands between a row and the one above it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Divide {
    #[default]
    Nothing,
    Gap,
    Rule,
}

pub(super) struct Row {
    pub tokens: Vec<Token>,
    pub line: u64,
    pub box_columns: Option<usize>,
    pub is_compact: bool,
    pub above: Divide,
    /// An id, rating or comment beside the cells.
    pub label: String,
}

impl Row {
    pub fn new(split: Split, line: u64) -> Self {
        let Split { tokens, box_columns, is_compact } = split;
        Self { tokens, line, box_columns, is_compact, above: Divide::Nothing, label: String::new() }
    }

    pub fn width(&self) -> usize {
        self.tokens.len()
    }

    pub fn text(&self) -> String {
        self.tokens.iter().map(ToString::to_string).collect()
    }

    /// Whether it could be what is left of a row: more than a header's one number, and no words.
    pub fn is_scrap(&self) -> bool {
        let is_cell = |token: &Token| token.may_be_blank() || token.value().is_some();
        self.width() >= 2 && !self.has_letter() && self.tokens.iter().all(is_cell)
    }

    /// The one blank that it is made of, if it could as well be a rule or a gap: `---------`.
    pub fn filler(&self) -> Option<char> {
        let first = self.tokens.first()?;
        let &Token::Blank(blank @ ('-' | '_' | '*' | EMPTY_FIELD)) = first else { return None };
        self.tokens.iter().all(|token| token == first).then_some(blank)
    }

    fn symbols(&self) -> impl Iterator<Item = &Token> + Clone {
        self.tokens.iter().filter(|token| !token.may_be_blank())
    }

    fn has_letter(&self) -> bool {
        self.tokens.iter().any(Token::has_letter)
    }

    /// Whether it is cells, perhaps damaged, rather than words.
    pub fn is_cells(&self) -> bool {
        const SLACK: usize = 2;
        let (width, symbols) = (self.width(), self.symbols().count());
        let has_digit = self.symbols().flat_map(Token::characters).any(char::is_numeric);
        let highest = (width + SLACK + if has_digit { 0 } else { 9 }).max(9) as u32;
        let (mut strays, mut words) = (0, 0);
        for token in self.symbols() {
            match token {
                Token::Word(word) if lists_candidates(word) || token.value().is_some() => {}
                Token::Word(_) if token.has_letter() => words += 1,
                Token::Single('!') if !self.is_compact => {}
                _ => strays += usize::from(token.value().is_none_or(|value| value > highest)),
            }
        }
        let has = |case: fn(char) -> bool| self.symbols().flat_map(Token::characters).any(case);
        let is_prose = self.is_compact
            && 2 * self.symbols().filter(|token| token.has_letter()).count() > width
            && 5 * symbols > 4 * width
            && (has(char::is_lowercase) && has(char::is_uppercase) || self.repeats() > width / 8);
        let is_prose = is_prose && !self.is_sound_small_grid();
        width >= 3
            && !is_prose
            && 4 * (strays + 2 * words) <= width
            && (words < 2 || 2 * words < symbols)
    }

    /// Whether this lone line, though made of cells, is better read as the title of `next`.
    pub fn is_title_of(&self, next: &Self) -> bool {
        let has_blank = self.tokens.iter().any(|token| matches!(token, Token::Blank(_)));
        let is_far_shorter = 2 * self.width() <= next.width() && self.width() <= 8;
        let is_far_longer = 2 * self.width() >= 3 * next.width();
        let is_all_letters = self.tokens.iter().all(Token::has_letter);
        is_far_shorter && (self.width() <= 3 || !has_blank || self.has_letter())
            || is_far_longer && self.has_letter()
            || is_all_letters
                && !next.has_letter()
                && next.symbols().any(|token| token.value().is_some())
                && next.width() <= 9
    }

    /// How many of its symbols have come before in it. A row of a valid grid has none.
    pub fn repeats(&self) -> usize {
        let mut seen = 0u128;
        let values = self.symbols().filter_map(Token::value).filter(|&value| value < u128::BITS);
        let is_repeat = |&value: &u32| {
            let before = seen;
            seen |= 1 << value;
            seen == before
        };
        values.filter(is_repeat).count()
    }

    /// The shape of the grid that has as many cells as this row.
    pub fn small_shape(&self) -> Option<Shape> {
        let side = self.width().isqrt();
        Shape::for_side(side).ok().filter(|_| side * side == self.width())
    }

    /// The row as a whole grid, if its width and its symbols allow that.
    pub fn as_small_grid(&self) -> Option<Grid> {
        let shape = self.small_shape()?;
        let skipped = if self.symbols().all(Token::has_letter) { 9 } else { 0 };
        let number = |token: &Token| match token.may_be_blank() {
            true => Some(0),
            false => u8::try_from(token.value()?.checked_sub(skipped)?).ok(),
        };
        Grid::new(shape, &self.tokens.iter().map(number).collect::<Option<Vec<_>>>()?).ok()
    }

    /// Whether it is a valid small grid and cannot be a valid row.
    pub fn is_sound_small_grid(&self) -> bool {
        self.repeats() > 0 && self.as_small_grid().is_some_and(|grid| grid.clash().is_none())
    }

    /// Whether it repeats too many symbols to be a row, even one with a slip in it.
    pub fn is_crowded(&self) -> bool {
        let has_list = || self.tokens.iter().any(|token| token.characters().nth(2).is_some());
        self.width() >= 14 && self.repeats() >= 2 && !has_list()
    }
}

/// Whether these count up from 0, 1 or A, as the labels of rows or columns do.
pub(super) fn are_labels<'a>(tokens: impl Iterator<Item = &'a Token>) -> bool {
    let mut values = tokens.skip_while(|token| matches!(token, Token::Blank(_))).map(Token::value);
    let Some(Some(first @ (0 | 1 | 10))) = values.next() else { return false };
    let mut count = 1;
    values.all(|value| {
        count += 1;
        value == Some(first + count - 1)
    }) && count >= 4
}
