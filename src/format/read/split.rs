//! Splits a line into cells. Where a line can be split in several ways, it gives them all, and the
//! lines around it decide.

use std::{borrow::Cow, cell::RefCell};

use super::token::{EMPTY_FIELD, MIN_CELLS, MIN_SIDE, Token, Tokens};
use super::token::{commonest, is_number, lists_candidates, side_of};
use crate::grid::Shape;

/// More than any puzzle has cells; it bounds the memory that a line of delimiters takes.
const MAX_FIELDS: usize = 1 << 16;

/// The ways to split `line`, the likeliest first. There is at least one.
pub(super) fn readings(line: &str) -> Vec<Tokens> {
    if line.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'.') {
        return vec![Tokens::compact(line)];
    } else if let Some(rows) = slashed_rows(line) {
        return vec![rows];
    }
    let line = without_brackets(line);
    let is_repeated = |&delimiter: &char| line.matches(delimiter).nth(1).is_some();
    if is_repeated(&':') || line.contains(|character| is_bar(character) && character != ':') {
        drawn(&line)
    } else if let Some(delimiter) = ['\t', ';', ','].into_iter().find(is_repeated) {
        delimited(&line, delimiter)
    } else {
        let apart = words(&line.split_whitespace().map(unquoted).collect::<Vec<_>>());
        let mut all = Vec::from_iter([apart].into_iter().chain(by_column(&line)));
        // A line that is 81 wide and has spaces side by side is no list of 16 or 25 cells.
        all.sort_by_key(|cells| !(cells.width() == 81 && line.contains("  ")));
        all
    }
}

/// The fields of a line of CSV, without their quotes.
pub(super) fn fields(text: &str, delimiter: char) -> Vec<Cow<'_, str>> {
    // A parser takes longer to build than to run.
    thread_local!(static PARSER: RefCell<Option<(char, csv_core::Reader)>> = RefCell::default());
    if !text.contains('"') {
        return text.splitn(MAX_FIELDS, delimiter).map(Cow::from).collect();
    }
    let text = text.replace(&format!("{delimiter} \""), &format!("{delimiter}\""));
    let (mut bytes, mut ends) = (vec![0; text.len() + 1], vec![0; text.len().min(MAX_FIELDS) + 1]);
    let (_, _, length, count) = PARSER.with_borrow_mut(|parser| {
        parser.take_if(|(built_for, _)| *built_for != delimiter);
        let build = || csv_core::ReaderBuilder::new().delimiter(delimiter as u8).build();
        let (_, parser) = parser.get_or_insert_with(|| (delimiter, build()));
        parser.reset();
        parser.read_record(text.as_bytes(), &mut bytes, &mut ends)
    });
    let starts = [0].into_iter().chain(ends[..count].iter().copied());
    let bounds = starts.zip(ends[..count].iter().copied().chain([length]));
    bounds
        .map(|(start, end)| String::from_utf8_lossy(&bytes[start..end]).to_string().into())
        .collect()
}

/// A whole grid with `/` between its rows.
fn slashed_rows(line: &str) -> Option<Tokens> {
    let line = line.trim_matches('/');
    if !(2..=Shape::MAX_SIDE).contains(&line.matches('/').count()) {
        return None;
    }
    let side = line.split('/').count();
    let fitting = |mut row: Vec<Tokens>| {
        row.swap_remove(row.iter().position(|it| it.width() == side).unwrap_or(0))
    };
    let rows: Vec<_> = line.split('/').map(readings).map(fitting).collect();
    let (width, count) = commonest(rows.iter().map(|row| row.width()))?;
    let mut list: Vec<_> = rows.iter().flat_map(|row| row.list.clone()).collect();
    if count < rows.len() && side_of(list.len()).is_some() {
        // A short row and a long one must not make up for each other.
        list.push(Token::Single('/'));
    }
    let is_grid =
        width.abs_diff(rows.len()) <= 1 && 2 * count > rows.len() && list.len() >= MIN_CELLS;
    is_grid.then(|| Tokens::apart(list))
}

/// Clears away the array syntax of programming languages, as in `board = [[5, 3, 0],`.
fn without_brackets(line: &str) -> Cow<'_, str> {
    const OPENING: [char; 3] = ['[', '{', '('];
    const CLOSING: [char; 3] = [']', '}', ')'];
    let is_tuple = line.ends_with(')') && line.trim_start().starts_with('(')
        || line.contains(['(', ')']) && line.matches(',').count() >= 3;
    if !is_tuple && !line.contains(['[', ']', '{', '}']) {
        // MATLAB ends each row with a semicolon.
        let is_spaced = |row: &&str| row.contains(' ') && !row.contains(';');
        return line.strip_suffix(';').filter(is_spaced).unwrap_or(line).into();
    }
    // Cells are in the innermost brackets: neither before one that opens nor after one that closes.
    let value = line.split_once("] =").map_or(line, |(_, value)| value);
    let pieces = value.split_inclusive(CLOSING).enumerate().filter_map(|(index, piece)| {
        let inner =
            piece.rsplit_once(OPENING).map(|(_, inner)| inner).or((index == 0).then_some(piece))?;
        Some(inner.trim_end_matches(CLOSING).trim_matches([',', ';', ' ']))
    });
    let pieces = Vec::from_iter(pieces);
    // Between rows on one line, brackets and MATLAB's semicolons part cells like any others.
    let between = if pieces.iter().any(|piece| piece.contains(',')) { "," } else { " " };
    pieces.join(between).replace(';', between).into()
}

fn unquoted(word: &str) -> &str {
    let word = word.strip_suffix("\",").or(word.strip_suffix("',")).unwrap_or(word);
    word.trim_matches(['"', '\''])
}

/// Words are cells, unless they are groups of cells, as in `003 020 600`.
fn words(words: &[&str]) -> Tokens {
    if !are_groups(words) {
        let cells = words.iter().flat_map(|word| unfused(word));
        return Tokens::apart(cells.map(Token::from_word).collect());
    }
    let is_even = words.len() > 1 && words.iter().all(|word| word.len() == words[0].len());
    Tokens { box_columns: is_even.then(|| words[0].len()), ..Tokens::compact(&words.concat()) }
}

/// In narrow columns a two-digit number touches the blank before it: `.10`.
fn unfused(word: &str) -> impl Iterator<Item = &str> {
    let is_fused = matches!(word.as_bytes(), [b'.', b'1'..=b'9', b'0'..=b'9']);
    let (blank, number) = word.split_at(usize::from(is_fused));
    is_fused.then_some(blank).into_iter().chain([number])
}

/// Groups are too few to be a row's cells, or are about equally long and no cells themselves.
fn are_groups(words: &[&str]) -> bool {
    let is_even = |word: &&str| word.len() >= 3 && word.len().abs_diff(words[0].len()) <= 1;
    let is_cell = |word: &&str| Token::from_word(word).word().is_none_or(lists_candidates);
    let is_list = |word: &&str| lists_candidates(word);
    // Lists of candidates repeat their symbols.
    let is_full_row =
        || words.iter().all(is_list) && Tokens::compact(&words.concat()).is_sound_row();
    let has_letter =
        || words.iter().any(|word| Token::from_word(word).has_letter() && word.len() > 1);
    match words.len() {
        ..MIN_SIDE => words.len() == 1 || !has_letter() || words.iter().all(is_even),
        _ => words.iter().all(is_even) && (!words.iter().all(is_cell) || is_full_row()),
    }
}

/// The cells in every `pitch`-th column, with spaces for blanks, if nothing stands between them.
fn in_columns(text: &str, pitch: usize, offset: usize) -> Option<Vec<Token>> {
    let is_symbol = |byte: u8| byte.is_ascii_alphanumeric() && !b"0xX".contains(&byte);
    let is_placed = |(at, byte)| byte == b' ' || at % pitch == offset && is_symbol(byte);
    let token = |cell| if cell == ' ' { Token::Blank(' ') } else { Token::Single(cell) };
    let cells = || text.chars().skip(offset).step_by(pitch).map(token).collect();
    text.bytes().enumerate().all(is_placed).then(cells)
}

/// The readings in which spaces are blanks. An editor may have cut those at the end of a 9x9's row.
fn by_column(line: &str) -> impl Iterator<Item = Tokens> {
    let is_text = !(1..=2048).contains(&line.len()) || line.contains(char::is_lowercase);
    let cut = |(pitch, offset)| Some((pitch, in_columns(line, pitch, offset)?));
    let whole = [(1, 0), (2, 0)].into_iter().filter(move |_| !is_text).filter_map(cut);
    whole.flat_map(|(pitch, list)| {
        let missing = if line.ends_with(' ') { 0 } else { 9usize.saturating_sub(list.len()) };
        let padded =
            (missing != 0).then(|| [list.clone(), vec![Token::Blank(' '); missing]].concat());
        let reading = move |list| Tokens { pitch: Some(pitch), ..Tokens::apart(list) };
        [list].into_iter().chain(padded).map(reading)
    })
}

fn delimited(line: &str, delimiter: char) -> Vec<Tokens> {
    let fields = fields(line, delimiter);
    let cells: Vec<&str> = fields.iter().map(|field| unquoted(field.trim()).trim()).collect();
    let filled: Vec<&str> = cells.iter().flat_map(|cell| cell.split_whitespace()).collect();
    let mut used = cells.iter().filter(|cell| !cell.is_empty());
    let is_padded_text = used
        .next()
        .is_some_and(|only| Token::from_word(only).word().is_some_and(|word| word.len() > 3))
        && used.next().is_none();
    let is_spaced = delimiter == '\t' && cells.iter().any(|cell| cell.contains(' '));
    if is_padded_text || is_spaced || !cells.contains(&"") {
        return vec![words(&filled)];
    }
    let all = Tokens::apart(cells.iter().map(|cell| Token::from_word(cell)).collect());
    // Empty fields at the ends are not cells if the row between them stands on its own.
    let inner = all.list.iter().skip_while(|token| **token == Token::Blank(EMPTY_FIELD));
    if inner.take_while(|token| **token != Token::Blank(EMPTY_FIELD)).count() < filled.len().max(4)
    {
        return vec![all];
    }
    let inner = words(&filled);
    let is_whole = Shape::for_side(all.width()).is_err() || inner.width() > Shape::MAX_SIDE;
    if is_whole || inner.list.iter().any(Token::may_be_blank) {
        vec![inner, all]
    } else {
        vec![all, inner]
    }
}

pub(super) fn is_bar(character: char) -> bool {
    matches!(character, '|' | ':' | '¦' | '‖' | '│' | '┃' | '║' | '┆' | '┇' | '┊' | '┋' | '╎' | '╏')
}

/// A row with bars between its boxes, or between all its cells.
fn drawn(line: &str) -> Vec<Tokens> {
    let (mut segments, mut bars, mut rest) = (Vec::new(), Vec::new(), line);
    while let Some(start) = rest.find(is_bar) {
        let after = rest[start..].trim_start_matches(is_bar);
        segments.push(&rest[..start]);
        bars.push(&rest[start..rest.len() - after.len()]);
        rest = after;
    }
    segments.push(rest);
    if bars.len() < 2 || !segments[0].trim().is_empty() || !rest.trim().is_empty() {
        return between_bars(&segments, &bars);
    }
    // Spaces outside the outer bars are an indent, or else blanks of a drawing with no frame.
    let framed = between_bars(&segments[1..bars.len()], &bars[1..bars.len() - 1]);
    match (segments[0], rest.len()) {
        ("", _) => framed,
        (_, 0 | 1) => [framed, between_bars(&segments, &bars)].concat(),
        _ => [between_bars(&segments, &bars), framed].concat(),
    }
}

fn between_bars(segments: &[&str], bars: &[&str]) -> Vec<Tokens> {
    let cells: Vec<&str> = segments.iter().map(|segment| segment.trim()).collect();
    let are_uneven = cells.iter().any(|cell| cell.len() != cells[0].len());
    let is_one_cell = |cell: &&str| {
        cell.chars().count() < 2
            || cell.len() == 2 && (is_number(cell) || *cell == "-1")
            || are_uneven && (lists_candidates(cell) || Token::from_word(cell).may_be_blank())
    };
    if cells.len() >= 4 && cells.iter().all(is_one_cell) {
        let token =
            |cell: &&str| if cell.is_empty() { Token::Blank(' ') } else { Token::from_word(cell) };
        // The boxes show where a bar differs from the first.
        let box_columns = bars.iter().position(|bar| *bar != bars[0]).map(|index| index + 1);
        return vec![Tokens { box_columns, ..Tokens::apart(cells.iter().map(token).collect()) }];
    }
    let words_of = |segment| str::split(segment, [' ', '\t', ',']).filter(|word| !word.is_empty());
    let all: Vec<&str> = cells.iter().copied().flat_map(words_of).collect();
    let filled = cells.iter().filter(|cell| !cell.is_empty()).count();
    let mut apart = if all.len() == filled { Tokens::compact(&all.concat()) } else { words(&all) };
    let cells_in = |word: &str| if apart.is_compact { word.len() } else { 1 };
    let widths = cells.iter().map(|cell| words_of(cell).map(cells_in).sum::<usize>());
    let usual = commonest(widths.filter(|&width| width != 0));
    apart.box_columns = usual.filter(|&(_, count)| count == filled && filled > 1).map(|(n, _)| n);
    let mut readings = spaced_boxes(segments);
    if readings.is_empty() || apart.box_columns >= Some(2) && filled == cells.len() {
        readings.insert(0, apart);
    }
    readings.sort_by_key(|cells| cells.width().abs_diff(segments.len().pow(2)));
    readings
}

/// Boxes of equal width in which a blank is a space, so that a cell is known by its column.
fn spaced_boxes(boxes: &[&str]) -> Vec<Tokens> {
    // A bar in the first column is a frame, even if the row has lost its other end.
    let boxes = boxes.strip_prefix(&[""]).unwrap_or(boxes);
    let length = boxes.iter().map(|segment| segment.len()).max().unwrap_or(0);
    let [first, inner @ .., last] = boxes else { return Vec::new() };
    if length > Shape::MAX_SIDE * 2 || inner.iter().any(|segment| segment.len() != length) {
        return Vec::new();
    }
    // Without a frame, the outer boxes may lack their outer spaces.
    let (first, last) = (format!("{first:>length$}"), format!("{last:length$}"));
    let boxes = [&[&*first], inner, &[&*last]].concat();
    // Each pitch is the columns that a cell takes, and those left over at the end of a box.
    let reading = |(pitch, margin): (usize, usize)| {
        let fits = length / pitch >= 2 && length % pitch == margin && (pitch > 1 || length <= 4);
        let cells = boxes.iter().map(|text| in_columns(text, pitch, usize::from(pitch > 1)));
        let list = fits.then(|| cells.collect::<Option<Vec<_>>>())??.concat();
        Some(Tokens { box_columns: Some(length / pitch), ..Tokens::apart(list) })
    };
    [(2, 1), (3, 0), (1, 0)].into_iter().filter_map(reading).collect()
}
