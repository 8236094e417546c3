//! The second stage: says what one line is, without regard to the lines around it.

use super::clean::{pattern, without_markup, without_row_label};
use super::notation::{foreign_record, status_of};
use super::options::{Content, InputFormat};
use super::record::{Cause, Record};
use super::strip::{Divide, Look, Strip};
use super::token::{is_number, pair_side, side_of};
use super::words::{grids_in, has_blanks, is_grid, is_separator};
use super::{interpret::Context, pairs::choose, pairs::is_full, remarks::Remarks, split::is_bar};
use crate::{format::alphabet::Alphabet, grid::Status};

pub(super) enum LineKind {
    Divide(Divide),
    /// It may serve as a title, and say something about the puzzles below.
    Comment(Option<String>, Remarks),
    /// Words that say something about the next puzzle, and the rest of them.
    Heading(String, Remarks),
    Strip(Strip),
    /// Whole puzzles. With none, it is a status that closes the grid above.
    Records(Vec<Record>),
    /// A puzzle that had its solution beside it.
    Pair(Record),
    /// A full grid after one other field, which is an id or else what is left of a puzzle.
    SecondField(Record),
}

pub(super) fn classify(text: &str, line: u64, context: &Context) -> LineKind {
    if let Some(comment) = comment_in(text) {
        let title = comment.starts_with(' ').then(|| comment.into());
        return LineKind::Comment(title, Remarks::split_off(comment).1);
    } else if let Some(status) = status_of(text) {
        let follows_grid = matches!(status, Status::Solved | Status::Unique | Status::Multiple);
        let record = (!follows_grid).then(|| Record::defective(line, Cause::Status(status)));
        return LineKind::Records(Vec::from_iter(record));
    }
    let bare = without_markup(text);
    let (unremarked, remarks) = Remarks::split_off(&bare);
    let ((text, comment), context) = (without_comment(&unremarked), &context.with(&remarks));
    let wants_document = matches!(context.options.format, InputFormat::Json | InputFormat::Xml);
    let is_rest_of_json = text.trim_end().ends_with('}') && text.contains("\":");
    let strip = match grids_in(text) {
        _ if text.len() < 4 && text.trim().is_empty() && remarks.is_empty() && text != "\t\t\t" => {
            return LineKind::Divide(Divide::Gap);
        }
        _ if is_rule(text) => return LineKind::Divide(Divide::Rule),
        grids if wants_document || grids.is_none() && is_rest_of_json => {
            return LineKind::Records(vec![Record::defective(line, Cause::OutsideDocument)]);
        }
        _ if let Some(record) = foreign_record(text, line, context) => {
            return LineKind::Records(vec![record]);
        }
        Some((before, grids, after)) => {
            let labels = [before, after, comment].map(|text| text.trim_matches(is_separator));
            let label = labels.into_iter().find(|label| !label.is_empty()).unwrap_or("");
            let is_long = grids[0].len() > Alphabet::MAX_SIDE
                && grids[0].contains(|c: char| c.is_alphanumeric() || c == '.');
            // Alone on its line, a word that is no puzzle may be a piece of a wrapped one.
            let is_alone = grids[0].len() == text.trim().len() && comment.is_empty();
            let is_solved_4x4 = before.ends_with([',', ';', '\t'])
                && grids[0].trim_matches(['1', '2', '3', '4']).is_empty();
            if grids.len() > 1 || is_solved_4x4 || is_long && !is_alone {
                return whole_grids(before, &grids, label, line, context);
            }
            let strip = Strip::new(grids[0], line);
            let look = if is_long { Look::Cells } else { strip.look };
            Strip { label: label.into(), text: text.into(), look, ..strip }
        }
        None => Strip { label: comment.into(), ..cells_in(text, line) },
    };
    if let Some(record) = puzzle_and_solution(&strip, context) {
        return LineKind::Pair(record);
    } else if !remarks.is_empty()
        && (strip.look != Look::Cells && strip.width() < 16 || strip.look == Look::Words)
    {
        return LineKind::Heading(text.into(), remarks);
    }
    LineKind::Strip(Strip { remarks, ..strip })
}

/// The line without its label. Among other words, a 9x9's row is doubtful but not lost.
fn cells_in(text: &str, line: u64) -> Strip {
    let strip = Strip::new(without_row_label(text), line);
    let among_words =
        pattern!(r"^(?:.*[A-Za-z]\S*\s+)??([^A-Za-z]{9,}?)(?:\s+[(<-]* ?[A-Za-z].*)?$");
    let is_wordy =
        strip.look == Look::Words && (11..100).contains(&text.len()) && text.contains(['.', '0']);
    let row = is_wordy
        .then(|| among_words.captures(text))
        .flatten()
        .map(|found| Strip::new(&found[1], line));
    match row.filter(|row| row.width() == 9 && row.is_data() && row.readings[0].repeats() == 0) {
        Some(row) => Strip { look: Look::Doubtful, text: text.into(), ..row },
        None if strip.look == Look::Words => Strip { text: text.into(), ..strip },
        None => strip,
    }
}

fn whole_grids(
    before: &str,
    words: &[&str],
    label: &str,
    line: u64,
    context: &Context,
) -> LineKind {
    let is_puzzle = context.options.content == Content::Puzzles;
    // Beside a puzzle, a word that is no grid and has no blanks is a hash or a damaged solution.
    let has_puzzle = words.len() > 1 && is_puzzle && words.iter().any(|word| has_blanks(word));
    let read = |word: &&str| {
        Some(context.text(word, line))
            .filter(|record| !has_puzzle || record.puzzle.is_ok() || has_blanks(word))
    };
    let mut records = choose(words.iter().filter_map(read).collect(), context.options.content);
    if records.len() > 1 && context.remarks.objection.is_none() {
        return LineKind::Records(records);
    }
    let record = records.swap_remove(0).titled(label);
    let field = before.trim_end_matches([' ', '"']).strip_suffix([',', ';', '\t', '|']);
    let no_id =
        pattern!(r#"(?i)(^|[,;\t])["\s]*(null|none|nan|n/?a|[^\w\s]*)["\s]*$|\W\W|^\S{41,}$"#);
    match field.filter(|_| is_puzzle && is_full(&record)) {
        _ if words.len() > 1 => LineKind::Pair(record),
        Some(field) if no_id.is_match(field) => {
            LineKind::Pair(Record::defective(line, Cause::SolutionAlone))
        }
        Some(_) => LineKind::SecondField(record),
        None => LineKind::Records(vec![record]),
    }
}

/// The wanted half of a line that has the cells of a puzzle and then those of its solution.
fn puzzle_and_solution(strip: &Strip, context: &Context) -> Option<Record> {
    let side = pair_side(strip.width())?;
    let read = |half| context.rows(half, side, |_| strip.line);
    let halves: Vec<_> = strip.readings[0].list.chunks(side * side).map(read).collect();
    is_full(&halves[1]).then(|| choose(halves, context.options.content).swap_remove(0))
}

/// The comment that the line is, unless its sign is one of a row's or a puzzle's cells.
pub(super) fn comment_in(text: &str) -> Option<&str> {
    let text = text.trim_start().trim_start_matches('"');
    let Some(comment) = text.strip_prefix(['#', '%']) else { return text.strip_prefix("//") };
    let (strip, sign) = (Strip::new(text, 0), &text[..1]);
    let (first, rest) = comment.split_once(is_separator).unwrap_or((comment, ""));
    let is_blank = !comment.contains(['.', '0']) && (comment.contains(sign) || strip.width() <= 6);
    let is_sized =
        strip.width() == 9 || side_of(strip.width()).is_some() || is_blank && strip.width() >= 4;
    let is_text =
        comment.split(is_separator).any(|word| word.len() > 2 && word.contains(char::is_lowercase));
    let is_row = is_sized && !is_text && strip.look != Look::Words;
    // The sign may be the blank of a puzzle, a slip in its first cell, or part of its id.
    let is_puzzle = is_grid(first)
        && first.contains(char::is_numeric)
        && (first.contains(sign) || first.len() == 80);
    let is_id = is_number(first)
        && comment[first.len()..].starts_with(' ')
        && rest.split(' ').any(|word| word.len() == 81 && is_grid(word));
    let is_spreadsheet_error = pattern!(r"^#(N/A|[A-Z/0]+[!?])[,;\t]").is_match(text);
    (!is_row && !is_puzzle && !is_id && !is_spreadsheet_error).then_some(comment)
}

fn without_comment(text: &str) -> (&str, &str) {
    let has_sign = text.contains(['#', '%']) || text.contains("//");
    let found = has_sign.then(|| pattern!(r"\S\s+(#|%|//)").captures(text)?.get(1)).flatten();
    let Some(sign) = found else { return (text, "") };
    let (before, rest) = (&text[..sign.start()], &text[sign.end()..]);
    // In `5 # 3 . 7` the sign is a cell, and in `Puzzle #7 ...` the cells are yet to come.
    let are_short = rest.split(is_separator).all(|word| word.len() <= 2)
        && text.split(is_separator).count() > 3;
    let is_cell = !rest.contains(char::is_lowercase)
        && (are_short || rest.contains(sign.as_str()) || before.contains(sign.as_str()));
    let is_early = grids_in(before).is_none() && (is_cell || grids_in(rest).is_some());
    if is_early { (text, "") } else { (before, rest.trim_start_matches(['#', '/'])) }
}

/// A drawn line that cannot be a row of blanks.
fn is_rule(text: &str) -> bool {
    let marks = || text.chars().filter(|character| !character.is_whitespace());
    let mut drawn =
        marks().filter(|&mark| mark == ':' || !is_bar(mark) && !",;\"[]".contains(mark));
    !text.contains(char::is_alphanumeric)
        && 3 * marks().filter(|&mark| "-=~─━═┄┈╌".contains(mark)).count() >= marks().count().max(4)
        && drawn.next().is_some_and(|first| drawn.any(|mark| mark != first))
}
