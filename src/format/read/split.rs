//! Splits a line into cells: one character each, or set apart by spaces, delimiters or drawn bars.

use std::borrow::Cow;

use super::table::fields;
use super::token::{EMPTY_FIELD, Token, is_number, lists_candidates, whole_number};
use crate::grid::Shape;

/// The cells of a line.
#[derive(Default)]
pub(super) struct Split {
    pub tokens: Vec<Token>,
    /// The width of a box, where bars or grouping show it.
    pub box_columns: Option<usize>,
    /// Cells are not set apart, so each is one character.
    pub is_compact: bool,
}

/// Splits `line`; `expected` is the width of the rows above it, if there are any.
pub(super) fn split(line: &str, expected: Option<usize>) -> Split {
    let line = without_brackets(line);
    let count = |delimiter: fn(char) -> bool| line.matches(delimiter).count();
    if count(is_bar) >= 2 || count(|character| is_bar(character) && character != ':') == 1 {
        return drawn(&line, expected);
    }
    match ['\t', ';', ','].into_iter().find(|&delimiter| line.matches(delimiter).nth(1).is_some()) {
        Some(delimiter) => delimited(&line, delimiter, expected),
        None => words(&line.split_whitespace().map(unquoted).collect::<Vec<_>>()),
    }
}

pub(super) fn compact(text: &str) -> Split {
    Split {
        tokens: text.chars().map(Token::from_char).collect(),
        box_columns: None,
        is_compact: true,
    }
}

/// Clears away the array syntax of programming languages, as in `board = [[5, 3, 0],`.
fn without_brackets(line: &str) -> Cow<'_, str> {
    const BRACKETS: [char; 4] = ['[', ']', '{', '}'];
    let line = line.split_once(", dtype=").map_or(line, |(array, _)| array);
    let value = line.rsplit('=').next().unwrap_or(line).trim_start();
    let is_tuple = value.starts_with('(') && value.matches(',').count() >= 3;
    if is_tuple && !line.contains(BRACKETS) {
        return value.trim_end_matches([',', ' ']).replace(['(', ')'], " ").into();
    }
    let Some(first) = line.find(BRACKETS) else {
        // MATLAB ends each row with a semicolon.
        let is_spaced = |row: &&str| row.contains(' ') && !row.contains(';');
        return line.strip_suffix(';').filter(is_spaced).unwrap_or(line).into();
    };
    let is_assignment = line[..first].trim_end().ends_with(['=', '(', '[']);
    let cells = line.rsplit_once('=').map_or(&line[first..], |(_, value)| value);
    let cells = if is_assignment || cells.len() < line.len() - first { cells } else { line };
    let cells = &cells[cells.find(BRACKETS).filter(|_| is_assignment).unwrap_or(0)..];
    cells.trim_end_matches([',', ';', ')', ' ']).replace(BRACKETS, " ").into()
}

fn unquoted(word: &str) -> &str {
    let word = word.strip_suffix("\",").or(word.strip_suffix("',")).unwrap_or(word);
    word.trim_matches(['"', '\''])
}

/// Words are cells, unless they are groups of cells, as in `003 020 600`.
fn words(words: &[&str]) -> Split {
    if let Some(cells) = float_cells(words) {
        return Split { tokens: cells, ..Split::default() };
    }
    if !are_groups(words) {
        let tokens = words.iter().flat_map(|word| unfused(word)).map(Token::from_word).collect();
        return Split { tokens, ..Split::default() };
    }
    let is_even = words.len() > 1 && words.iter().all(|word| word.len() == words[0].len());
    Split { box_columns: is_even.then(|| words[0].len()), ..compact(&words.concat()) }
}

/// NumPy prints `5.` for 5.0, and saves it as `5.000000000000000000e+00`.
fn float_cells(words: &[&str]) -> Option<Vec<Token>> {
    let cell = |word: &&str| {
        let number = word.parse::<f64>().ok().filter(|number| number.fract() == 0.0)?;
        let is_float = word.len() <= 3 && word.ends_with('.') || word.contains("e+0");
        is_float.then(|| Token::from_word(&number.to_string()))
    };
    words.iter().map(cell).collect::<Option<Vec<_>>>().filter(|cells| cells.len() >= 4)
}

/// In narrow columns a two-digit number touches the blank before it: `.10`.
fn unfused(word: &str) -> impl Iterator<Item = &str> {
    let is_fused = matches!(word.as_bytes(), [b'.', b'1'..=b'9', b'0'..=b'9']);
    let (blank, number) = word.split_at(usize::from(is_fused));
    is_fused.then_some(blank).into_iter().chain([number])
}

fn are_groups(words: &[&str]) -> bool {
    let lengths = words.iter().map(|word| word.len());
    let (Some(shortest), Some(longest)) = (lengths.clone().min(), lengths.clone().max()) else {
        return false;
    };
    if words.len() < 4 {
        let is_letter = |character: char| character.is_alphabetic() && !"xX".contains(character);
        return longest - shortest <= 1 || !words.iter().any(|word| word.contains(is_letter));
    }
    let usual = words[words.len() / 2].len().max(words[0].len().min(words[1].len()));
    let is_cell = |word: &&str| match Token::from_word(word) {
        Token::Word(word) => lists_candidates(&word),
        _ => true,
    };
    let has_no_repeat = || {
        let symbols = words.concat().into_bytes();
        symbols.len() <= Shape::MAX_SIDE
            && (1..symbols.len()).all(|i| !symbols[..i].contains(&symbols[i]))
    };
    // A header such as `c10,c11,c12`.
    let initial = words[0].chars().next().filter(|c| c.is_alphabetic() && !"xX".contains(*c));
    let are_names = initial.is_some_and(|first| words.iter().all(|word| word.starts_with(first)));
    usual >= 3
        && !are_names
        && 4 * lengths.filter(|&length| length == usual).count() >= 3 * words.len()
        && longest - shortest <= 1
        && (!words.iter().all(is_cell) || has_no_repeat())
}

fn delimited(line: &str, delimiter: char, expected: Option<usize>) -> Split {
    let fields = fields(line, delimiter);
    let cells: Vec<&str> = fields.iter().map(|field| unquoted(field.trim()).trim()).collect();
    let filled: Vec<&str> = cells.iter().flat_map(|cell| cell.split_whitespace()).collect();
    let mut used = cells.iter().filter(|cell| !cell.is_empty());
    let is_padded_text =
        used.next().is_some_and(|only| whole_number(only).len() > 3) && used.next().is_none();
    let is_spaced = delimiter == '\t' && cells.iter().any(|cell| cell.contains(' '));
    if is_padded_text || is_spaced || !cells.contains(&"") {
        return words(&filled);
    }
    let mut tokens: Vec<Token> = cells.iter().map(|cell| Token::from_word(cell)).collect();
    if expected != Some(tokens.len()) && are_empty_ends_padding(&tokens, expected) {
        tokens.retain(|token| *token != Token::Blank(EMPTY_FIELD));
        return if are_groups(&filled) {
            words(&filled)
        } else {
            Split { tokens, ..Split::default() }
        };
    }
    Split { tokens, ..Split::default() }
}

/// Empty fields at the ends are not cells if the row between them stands on its own.
fn are_empty_ends_padding(tokens: &[Token], expected: Option<usize>) -> bool {
    let is_filled = |token: &Token| *token != Token::Blank(EMPTY_FIELD);
    let (Some(first), Some(last)) =
        (tokens.iter().position(is_filled), tokens.iter().rposition(is_filled))
    else {
        return false;
    };
    let inner = &tokens[first..=last];
    let width = inner.len();
    let is_whole = || inner.iter().all(|token| token.value().is_some_and(|v| v as usize <= width));
    let is_likelier =
        Shape::for_side(tokens.len()).is_err() || width >= 9 && width.isqrt().pow(2) == width;
    width >= 4
        && inner.iter().all(is_filled)
        && (expected == Some(width)
            || inner.iter().any(Token::may_be_blank)
            || expected.is_none() && is_likelier && (is_whole() || width > Shape::MAX_SIDE))
}

fn is_bar(character: char) -> bool {
    matches!(character, '|' | ':' | '¦' | '‖' | '│' | '┃' | '║' | '┆' | '┇' | '┊' | '┋' | '╎' | '╏')
}

/// A row with bars between its boxes, or between all its cells.
fn drawn(line: &str, expected: Option<usize>) -> Split {
    let (mut segments, mut bars) = (Vec::new(), Vec::new());
    let mut rest = line;
    while let Some(start) = rest.find(is_bar) {
        let after = rest[start..].trim_start_matches(is_bar);
        segments.push(&rest[..start]);
        bars.push(&rest[start..rest.len() - after.len()]);
        rest = after;
    }
    segments.push(rest);
    let is_empty = |segment: &str| segment.trim().is_empty();
    let has_frame = is_empty(segments[0])
        && is_empty(rest)
        && bars.len() >= 2
        && (segments[0].is_empty()
            || expected.map_or(rest.len() < 2, |width| width != segments.len()));
    let (segments, bars) = match has_frame {
        true => (&segments[1..segments.len() - 1], &bars[1..bars.len() - 1]),
        false => (&segments[..], &bars[..]),
    };
    let is_one_cell = |segment: &&str| {
        let cell = segment.trim();
        cell.len() <= 2
            && !cell.contains(' ')
            && (cell.len() < 2 || is_number(cell) || cell == "-1")
            || lists_candidates(cell)
                && segments.iter().any(|other| other.trim().len() != cell.len())
    };
    if segments.len() >= 4 && segments.iter().all(is_one_cell) {
        return barred_cells(segments, bars);
    }
    spaced_blanks(segments, expected).unwrap_or_else(|| barred_boxes(segments))
}

/// The boxes show where a bar differs from the first.
fn barred_cells(cells: &[&str], bars: &[&str]) -> Split {
    let token = |cell: &&str| match cell.trim() {
        "" => Token::Blank(' '),
        cell => Token::from_word(cell),
    };
    let box_columns = bars.iter().position(|bar| *bar != bars[0]).map(|index| index + 1);
    Split { tokens: cells.iter().map(token).collect(), box_columns, is_compact: false }
}

fn barred_boxes(boxes: &[&str]) -> Split {
    let words_of = |segment| str::split(segment, [' ', '\t', ',']).filter(|word| !word.is_empty());
    let all: Vec<&str> = boxes.iter().copied().flat_map(words_of).collect();
    let filled = boxes.iter().filter(|segment| !segment.trim().is_empty()).count();
    let mut split = if all.len() == filled { compact(&all.concat()) } else { words(&all) };
    let width_of = |segment| match split.is_compact {
        true => words_of(segment).map(str::len).sum(),
        false => words_of(segment).count(),
    };
    let mut widths = boxes.iter().copied().map(width_of).filter(|&width| width != 0);
    split.box_columns =
        widths.next().filter(|&first| filled > 1 && widths.all(|width| width == first));
    split
}

/// Boxes of equal width in which a blank is a space, so that a cell is known by its column.
fn spaced_blanks(boxes: &[&str], expected: Option<usize>) -> Option<Split> {
    // A bar in the first column is a frame, even if the row has lost its other end.
    let boxes = boxes.strip_prefix(&[""]).unwrap_or(boxes);
    let length = boxes.iter().map(|segment| segment.len()).max()?;
    let is_plain =
        |byte: u8| byte == b' ' || byte.is_ascii_alphanumeric() && !b"0xX".contains(&byte);
    let inner = &boxes[1..boxes.len().max(2) - 1];
    if boxes.len() < 2
        || !boxes.iter().all(|segment| segment.bytes().all(is_plain))
        || inner.iter().any(|segment| segment.len() != length)
    {
        return None;
    }
    // Without a frame, the outer boxes may lack their outer spaces.
    let mut padded: Vec<String> =
        boxes.iter().map(|segment| format!("{segment:length$}")).collect();
    padded[0] = format!("{:>length$}", boxes[0]);
    let symbols = padded.concat().bytes().filter(|&byte| byte != b' ').count();
    let is_full = |width: usize| {
        let mut counts = boxes.iter().map(|segment| segment.split_whitespace().count());
        width != expected.unwrap_or(0)
            && counts.all(|count| count * boxes.len() == symbols)
            && symbols == expected.unwrap_or(symbols)
            && symbols >= 2 * boxes.len()
            && width != boxes.len().pow(2)
    };
    // Each pitch is the columns that a cell takes, and those left over at the end of a box.
    let readings = [(2, 1), (3, 0), (1, 0)].into_iter().filter_map(|(pitch, margin)| {
        let box_columns = Some(length / pitch).filter(|&n| n >= 2 && length % pitch == margin)?;
        let offset = usize::from(pitch > 1);
        let cells = padded.iter().flat_map(|segment| segment.chars().skip(offset).step_by(pitch));
        let tokens: Vec<_> = cells
            .map(|cell| if cell == ' ' { Token::Blank(' ') } else { Token::Single(cell) })
            .collect();
        let found = tokens.iter().filter(|token| !token.may_be_blank()).count();
        let is_sound = found == symbols && !is_full(tokens.len()) && (pitch > 1 || length <= 4);
        is_sound.then_some(Split { tokens, box_columns: Some(box_columns), is_compact: false })
    });
    let aim = expected.unwrap_or(boxes.len().pow(2));
    let has_room = |split: &Split| expected.is_none_or(|width| width == split.tokens.len());
    readings.filter(has_room).min_by_key(|split| split.tokens.len().abs_diff(aim))
}
