//! A cell as it is written, before the grid's side and alphabet give it a meaning.

use std::fmt;

/// The [`Token::Blank`] of a spreadsheet cell with nothing in it.
pub(super) const EMPTY_FIELD: char = ',';

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token {
    /// A blank in every alphabet, and the character that it was written with.
    Blank(char),
    /// One character. `0` and `x` are here, since some grids use them as symbols.
    Single(char),
    /// A longer number, a list of candidates, or something stray.
    Word(Box<str>),
}

impl Token {
    pub fn from_char(character: char) -> Self {
        match character {
            '.' | '_' | '-' | '*' => Self::Blank(character),
            _ => Self::Single(character),
        }
    }

    pub fn from_word(word: &str) -> Self {
        const NOTHING: [&str; 5] = ["-1", "null", "none", "nan", "na"];
        let word = whole_number(word);
        let mut characters = word.chars();
        match (characters.next(), characters.next()) {
            (None, _) => Self::Blank(EMPTY_FIELD),
            (Some(only), None) => Self::from_char(only),
            (Some(first), _) if matches!(word, ".." | "__" | "--" | "**") => Self::Blank(first),
            _ if NOTHING.iter().any(|name| word.eq_ignore_ascii_case(name)) => Self::Blank('.'),
            _ => Self::Word(word.into()),
        }
    }

    pub fn may_be_blank(&self) -> bool {
        matches!(self, Self::Blank(_) | Self::Single('0' | 'x' | 'X')) || self.value() == Some(0)
    }

    /// What it is worth as a decimal number, or as one of `0-9A-Z`.
    pub fn value(&self) -> Option<u32> {
        match self {
            Self::Blank(_) => None,
            Self::Single(character) => character.to_digit(36),
            Self::Word(word) => is_number(word).then(|| word.parse().unwrap_or(u32::MAX)),
        }
    }

    pub fn characters(&self) -> impl Iterator<Item = char> + Clone {
        let (single, word) = match self {
            Self::Blank(_) => (None, ""),
            Self::Single(character) => (Some(*character), ""),
            Self::Word(word) => (None, &**word),
        };
        single.into_iter().chain(word.chars())
    }

    pub fn has_letter(&self) -> bool {
        !self.may_be_blank() && self.characters().any(char::is_alphabetic)
    }
}

impl fmt::Display for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Blank(character) | Self::Single(character) => character.fmt(f),
            Self::Word(word) => word.fmt(f),
        }
    }
}

pub(super) fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether `word` lists candidates: `1358`, `4/17/30`, or SudoCue's `u5` for a placed symbol.
pub(super) fn lists_candidates(word: &str) -> bool {
    let symbols = without_placed_mark(word).chars().map(|character| character.to_digit(36));
    symbols.is_sorted_by(|a, b| a.is_some() && a < b) && word.is_ascii()
        || word.contains('/') && word.split_terminator('/').all(is_number)
}

pub(super) fn without_placed_mark(word: &str) -> &str {
    word.strip_prefix('u').filter(|rest| is_number(rest)).unwrap_or(word)
}

/// `5` for the `5.0`, `5,00` or `5E+00` of a spreadsheet; any other word as it is.
pub(super) fn whole_number(word: &str) -> &str {
    let word = word.strip_suffix("E+00").or(word.strip_suffix("e+00")).unwrap_or(word);
    let is_zeros =
        |fraction: &str| !fraction.is_empty() && fraction.bytes().all(|byte| byte == b'0');
    match word.split_once(['.', ',']) {
        Some((whole @ "-1", fraction)) if is_zeros(fraction) => whole,
        Some((whole, fraction)) if whole.len() <= 2 && is_number(whole) && is_zeros(fraction) => {
            whole
        }
        _ => word,
    }
}
