//! The second stage: says what one line is, without regard to the lines around it.

use super::clean::{pattern, without_markup, without_row_label};
use super::notation::{foreign_record, status_of};
use super::pairs::{choose, is_full};
use super::record::{Cause, Record};
use super::strip::{Divide, Look, Strip};
use super::token::{MIN_CELLS, MIN_SIDE, is_number, side_of};
use super::words::{grids_in, has_blanks, is_grid, is_separator, stump_in};
use super::{interpret::Context, options::Content, remarks::Remarks, split::is_bar};
use crate::{format::alphabet::Alphabet, grid::Status};

pub(super) enum LineKind<'a> {
    Divide(Divide),
    /// It may serve as a title, and say something about the puzzles below.
    Comment(&'a str, Remarks),
    /// Words that say something about the next puzzle, and the rest of them.
    Heading(String, Remarks),
    Strip(Strip),
    /// Whole puzzles. With none, it is a status that closes the grid above.
    Records(Vec<Record>, Origin),
}

/// What a record was made from.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Origin {
    Line,
    /// One line, with the solution beside the puzzle.
    Pair,
    Other,
}

/// `follows_pair` says whether the line above had a puzzle and its solution.
pub(super) fn classify<'a>(text: &'a str, context: &Context, follows_pair: bool) -> LineKind<'a> {
    let whole = |record| LineKind::Records(vec![record], Origin::Line);
    let wants_document = context.options.format.is_document();
    if text.len() > Alphabet::MAX_SIDE
        && !wants_document
        && let Some(record) = context.plain(text)
    {
        return whole(record);
    } else if let Some(comment) = comment_in(text) {
        return LineKind::Comment(comment, Remarks::split_off(comment).1);
    } else if let Some(status) = status_of(text) {
        let follows_grid = matches!(status, Status::Solved | Status::Unique | Status::Multiple);
        let record = (!follows_grid).then(|| context.defect(Cause::Status(status)));
        return LineKind::Records(Vec::from_iter(record), Origin::Line);
    }
    let bare = without_markup(text);
    let (unremarked, remarks) = Remarks::split_off(&bare);
    let ((text, comment), context) = (without_comment(&unremarked), &context.with(&remarks));
    // Enough spaces or tabs may be a row of blanks.
    let is_empty = text.trim().is_empty() && text.len() < MIN_SIDE && text != "\t\t\t";
    let is_rest_of_json = text.trim_end().ends_with('}') && text.contains("\":");
    let strip = match grids_in(text) {
        _ if is_empty && remarks.is_empty() => return LineKind::Divide(Divide::Gap),
        _ if is_rule(text) => return LineKind::Divide(Divide::Rule),
        grids if wants_document || grids.is_none() && is_rest_of_json => {
            return whole(context.defect(Cause::OutsideDocument));
        }
        _ if let Some(record) = foreign_record(text, context) => return whole(record),
        Some((before, grids, after)) => {
            let labels = [before, after, comment].map(|text| text.trim_matches(is_separator));
            let label = labels.into_iter().find(|label| !label.is_empty()).unwrap_or("");
            let is_long = grids[0].len() > Alphabet::MAX_SIDE
                && grids[0].contains(|c: char| c.is_alphanumeric() || c == '.');
            // Alone on its line, a word that is no puzzle may be a piece of a wrapped one.
            let is_alone = grids[0].len() == text.trim().len() && comment.is_empty();
            let field = before.trim_end_matches([' ', '"']).strip_suffix([',', ';', '\t', '|']);
            let is_solved_4x4 =
                field.is_some() && grids[0].trim_matches(['1', '2', '3', '4']).is_empty();
            if grids.len() > 1 || is_solved_4x4 || is_long && !is_alone {
                let is_puzzle_lost = field.is_some_and(|field| follows_pair || !is_id(field));
                return whole_grids(&grids, label, is_puzzle_lost, context);
            }
            let strip = Strip::new(grids[0], context.line);
            let look = if is_long { Look::Cells } else { strip.look };
            Strip { label: label.into(), text: text.into(), look, ..strip }
        }
        None => match Strip::labelled(text, without_row_label(text), context.line) {
            strip
                if strip.is_text()
                    && let Some(stump) = stump_in(text) =>
            {
                Strip { look: Look::Cells, ..Strip::new(stump, context.line) }
            }
            strip => Strip { label: comment.into(), ..strip },
        },
    };
    if !remarks.is_empty()
        && (strip.is_text() || strip.look != Look::Cells && strip.width() < MIN_CELLS)
    {
        return LineKind::Heading(text.into(), remarks);
    }
    LineKind::Strip(Strip { remarks, ..strip })
}

/// Reads the words of a line that are grids. `is_puzzle_lost` says what one full grid means: that
/// the field before it is what is left of its puzzle.
fn whole_grids(
    words: &[&str],
    label: &str,
    is_puzzle_lost: bool,
    context: &Context,
) -> LineKind<'static> {
    let content = context.options.content;
    // Beside a puzzle, a word that is no grid and has no blanks is a hash or a damaged solution.
    let has_puzzle =
        words.len() > 1 && content == Content::Puzzles && words.iter().any(|word| has_blanks(word));
    let read = |word: &&str| {
        Some(context.text(word)).filter(|it| !has_puzzle || it.puzzle.is_ok() || has_blanks(word))
    };
    let mut records = choose(words.iter().filter_map(read).collect(), content);
    if records.len() > 1 && context.remarks.objection.is_none() {
        return LineKind::Records(records, Origin::Line);
    }
    let record = records.swap_remove(0).titled(label);
    if words.len() == 1 && is_puzzle_lost && content == Content::Puzzles && is_full(&record) {
        return LineKind::Records(vec![context.defect(Cause::SolutionAlone)], Origin::Pair);
    }
    LineKind::Records(vec![record], if words.len() > 1 { Origin::Pair } else { Origin::Line })
}

/// Whether the last of these fields could name a grid: it is not empty, and no broken puzzle.
fn is_id(fields: &str) -> bool {
    let no_id =
        pattern!(r#"(?i)(^|[,;\t])["\s]*(null|none|nan|n/?a|[^\w\s]*)["\s]*$|\W\W|^\S{41,}$"#);
    stump_in(fields).is_none() && (is_number(fields) || !no_id.is_match(fields))
}

/// The comment that the line is, unless its sign is one of a row's or a puzzle's cells.
pub(super) fn comment_in(text: &str) -> Option<&str> {
    let text = text.trim_start().trim_start_matches('"');
    let comment = text.strip_prefix(['#', '%']).or(text.strip_prefix("//"))?;
    let (strip, sign) = (Strip::new(text, 0), &text[..1]);
    let (first, rest) = comment.split_once(is_separator).unwrap_or((comment, ""));
    // The sign is the blank of a row or a puzzle, or a slip in the first cell of a 9x9.
    let is_blank = !comment.contains(['.', '0']) && (comment.contains(sign) || strip.width() <= 6);
    let is_sized = sign != "/" && (strip.width() == 9 || side_of(strip.width()).is_some())
        || is_blank && strip.width() >= MIN_SIDE;
    let is_word = |word: &str| word.len() > 2 && word.contains(char::is_lowercase);
    let is_row = is_sized && !strip.is_text() && !comment.split(is_separator).any(is_word);
    let is_puzzle = is_grid(first)
        && first.contains(char::is_numeric)
        && (first.contains(sign) || first.len() == 80);
    // As in `#12 ...`, or a spreadsheet's `#N/A,...`.
    let is_id = is_number(first)
        && comment[first.len()..].starts_with(' ')
        && rest.split(' ').any(|word| word.len() == 81 && is_grid(word))
        || pattern!(r"^#(N/A|[A-Z/0]+[!?])[,;\t]").is_match(text);
    (!is_row && !is_puzzle && !is_id).then_some(comment)
}

/// The line before its comment, and the comment.
fn without_comment(text: &str) -> (&str, &str) {
    let signs = ["#", "%", "//"].into_iter().filter(|sign| text.contains(sign));
    let is_after_word = |&(at, _): &(usize, &str)| {
        text[..at].ends_with([' ', '\t']) && !text[..at].trim().is_empty()
    };
    let found = signs.filter_map(|sign| text.match_indices(sign).find(is_after_word)).min();
    let Some((at, sign)) = found else { return (text, "") };
    let (before, rest) = (&text[..at], &text[at + sign.len()..]);
    // In `5 # 3 . 7` the sign is a cell, and in `Puzzle #7 ...` the cells are yet to come.
    let are_short = rest.split(is_separator).all(|word| word.len() <= 2)
        && text.split(is_separator).count() >= MIN_SIDE;
    let is_cell = !rest.contains(char::is_lowercase)
        && (are_short || rest.contains(sign) || before.contains(sign));
    let is_early = grids_in(before).is_none() && (is_cell || grids_in(rest).is_some());
    if is_early { (text, "") } else { (before, rest.trim_start_matches(['#', '/'])) }
}

/// A drawn line that cannot be a row of blanks, since it has two kinds of marks.
fn is_rule(text: &str) -> bool {
    let marks = || text.chars().filter(|character| !character.is_whitespace());
    let mut drawn =
        marks().filter(|&mark| mark == ':' || !is_bar(mark) && !",;\"[]".contains(mark));
    !text.contains(char::is_alphanumeric)
        && 3 * marks().filter(|&mark| "-=~─━═┄┈╌".contains(mark)).count() >= marks().count().max(4)
        && drawn.next().is_some_and(|first| drawn.any(|mark| mark != first))
}
