//! A line whose part depends on its neighbours: a row, a small puzzle, a piece of one, or a title.

use super::token::{Measure, Token, Tokens, are_labels, commonest, lists_candidates, side_of};
use super::{clean::pattern, remarks::Remarks, split::readings};

#[derive(Default)]
pub(super) struct Strip {
    pub readings: Vec<Tokens>,
    pub look: Look,
    /// It repeats too many symbols to be a row, even one with a slip in it.
    pub is_crowded: bool,
    pub line: u64,
    pub above: Divide,
    /// The whole line, which is the title if it turns out to be one.
    pub text: String,
    /// An id or rating beside the cells.
    pub label: String,
    /// The comment above it.
    pub comment: String,
    pub remarks: Remarks,
}

/// What a line looks like on its own.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Look {
    /// Puzzle data. It has to end up in a record.
    #[default]
    Cells,
    /// Cells that could as well be a title, such as `100` or `v1.2.3`.
    Doubtful,
    /// Cells that count up, as the labels of columns do.
    Labels,
    /// One mark throughout, such as `---------`: a rule, or a row of blanks.
    Filler(char),
    Words,
}

/// What stands between two lines of cells.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Divide {
    #[default]
    Nothing,
    Gap,
    Rule,
}

impl Strip {
    pub fn new(text: &str, line: u64) -> Self {
        let readings = readings(text);
        Self { look: look_of(text, &readings), text: text.into(), ..Self::of(readings, line) }
    }

    /// A line that is known to be cells.
    pub fn of(readings: Vec<Tokens>, line: u64) -> Self {
        let cells = &readings[0];
        let has_list = || cells.list.iter().any(|token| token.characters().nth(2).is_some());
        let is_crowded = cells.width() >= 14 && cells.repeats() >= 2 && !has_list();
        Self { readings, line, is_crowded, ..Self::default() }
    }

    pub fn width(&self) -> usize {
        self.readings[0].width()
    }

    pub fn is_data(&self) -> bool {
        !matches!(self.look, Look::Words | Look::Filler(_))
    }

    /// The measures that it speaks for. Only a blank shows that spaces are blanks.
    pub fn measures(&self) -> impl Iterator<Item = Measure> {
        let is_telling = |&(width, pitch): &Measure| match pitch {
            Some(_) => self.text.contains(' '),
            None => {
                self.look != Look::Words
                    && (width > 3 || self.readings.len() == 1 || !self.text.contains("  "))
            }
        };
        self.readings.iter().map(Tokens::measure).filter(is_telling)
    }

    pub fn at(&self, measure: Measure) -> Option<&Tokens> {
        self.readings.iter().find(|cells| cells.measure() == measure)
    }
}

fn look_of(text: &str, readings: &[Tokens]) -> Look {
    let (cells, width) = (&readings[0], readings[0].width());
    let is_mark = |token: &&Token| token.value().is_none_or(|n| n as usize > (width + 2).max(9));
    let marks = commonest(cells.list.iter().filter(is_mark)).map_or(0, |(_, count)| count);
    let has_blanks = marks > 2 || text.contains("..") || marks > 0 && !cells.is_compact;
    let has_letter = cells.count(Token::has_letter) > 0;
    let is_banner = || {
        cells.box_columns.is_none() && pattern!(r"^\s*[^\w\s.]{2,} +\w+ +\W{2,}$").is_match(text)
    };
    let has_spaces_as_blanks = readings.len() > 1 && text.contains("  ") && !has_letter;
    let filled = cells.list.iter().filter(|token| !token.is_empty());
    match width {
        _ if let Some(mark) = filler(readings) => Look::Filler(mark),
        ..14 if cells.is_compact && text.contains(' ') && is_banner() => Look::Words,
        ..14 if is_date_or_size(text) || text.trim_end().ends_with(['[', '{']) => Look::Words,
        ..3 if has_spaces_as_blanks || width == 2 && marks == 1 && !has_letter => Look::Doubtful,
        _ if readings[1..].iter().any(|cells| side_of(cells.width()) > Some(9)) => Look::Cells,
        _ if !are_cells(cells) => Look::Words,
        _ if are_labels(filled) => Look::Labels,
        3 => Look::Doubtful,
        _ if has_letter
            && width <= 35
            && !text.contains(char::is_numeric)
            && !text.contains("..") =>
        {
            Look::Doubtful
        }
        _ if has_blanks => Look::Cells,
        ..=8 => Look::Doubtful,
        ..14 if has_letter || cells.repeats() > 0 => Look::Doubtful,
        _ => Look::Cells,
    }
}

fn filler(readings: &[Tokens]) -> Option<char> {
    let cells = readings.iter().find(|cells| cells.width() >= 3)?;
    let (Token::Blank(mark) | Token::Single(mark)) = cells.list[0] else { return None };
    let is_mark = !matches!(mark, '.' | '0'..='9' | 'x') && !mark.is_uppercase();
    (is_mark && cells.list.iter().all(|token| *token == cells.list[0])).then_some(mark)
}

/// Whether these are cells, perhaps damaged, rather than words.
fn are_cells(cells: &Tokens) -> bool {
    let width = cells.width();
    let has_digit = cells.symbols().flat_map(Token::characters).any(char::is_numeric);
    // A row may have lost a cell or two, and letters alone start at a value of 10.
    let highest = (width + if has_digit { 2 } else { 11 }).max(9) as u32;
    let is_odd = |token: &&Token| match token {
        Token::Word(word) => !lists_candidates(word) && token.value().is_none(),
        Token::Single('!') if !cells.is_compact => false,
        _ => token.value().is_none_or(|value| value > highest),
    };
    // A mark that comes again and again is a blank that we have not met before.
    let blank = commonest(cells.symbols().filter(is_odd)).filter(|&(_, count)| count >= 2);
    let symbols = || cells.symbols().filter(|token| blank.is_none_or(|blank| blank.0 != *token));
    let letters = || symbols().filter(|token| token.has_letter());
    let words = letters().filter(is_odd).filter(|token| matches!(token, Token::Word(_))).count();
    let has = |case: fn(char) -> bool| letters().flat_map(Token::characters).any(case);
    let has_letter_as_blank = has_digit && commonest(letters()).is_some_and(|it| 4 * it.1 > width);
    let is_prose = cells.is_compact
        && !has_letter_as_blank
        && 2 * letters().count() > width
        && 5 * symbols().count() > 4 * width
        && (has(char::is_lowercase) && has(char::is_uppercase) || cells.repeats() > width / 8);
    let is_legible = 4 * (symbols().filter(is_odd).count() + words) <= width;
    width >= 3 && !is_prose && is_legible && (words < 2 || 2 * words < symbols().count())
}

/// `2024-01-15` and `9x9` are made of digits and blanks, but hardly a row looks like them.
fn is_date_or_size(text: &str) -> bool {
    let date_or_size = pattern!(
        r"^\s*((19|20)\d\d([-./][0-3]?\d){2}|([0-3]?\d[-./]){2}(19|20)\d\d|\d\dx\d\d|[469]x[469])"
        r"([ ,;\tT]|$)|^202\d\s*$"
    );
    ["19", "20", "x"].iter().any(|hint| text.contains(hint)) && date_or_size.is_match(text)
}
