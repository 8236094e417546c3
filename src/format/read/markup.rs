//! OpenSudoku XML and HTML, a tag at a time. Each `<game data="..."/>` is a puzzle; the rows of
//! tables and all other text are read as lines.

use quick_xml::events::{BytesStart, Event, attributes::Attribute};

use super::input::{Advance, Input};
use super::record::{Cause, MAX_NESTING, ReadFailure, Record};
use super::value::{Member, Value, remarks_of};
use super::{clean::pattern, decode::text_of, search, text::TextReader};

/// One document that is being read.
#[derive(Default)]
pub(super) struct Markup {
    root: String,
    depth: usize,
}

/// Whether a line that starts so is XML or HTML.
pub(super) fn starts_document(line: &[u8]) -> bool {
    let opening =
        pattern!(r"(?i)^<(\?xml|!|(opensudoku|folder|game|html|table|/?tr)\b|\w.*<table)");
    opening.is_match(&text_of(&line[..line.len().min(256)]))
}

impl Markup {
    pub fn step(
        &mut self,
        input: &mut Input,
        out: &mut TextReader,
    ) -> Result<Advance, ReadFailure> {
        let bytes = input.unread();
        let start = memchr::memchr(b'<', bytes).unwrap_or(bytes.len());
        let length = tag_length(&bytes[start..]);
        if length.is_none() && !input.is_complete() {
            return Ok(Advance::Starved);
        }
        // In OpenSudoku, text that is too short for a 9x9 is a name or a date.
        let is_opensudoku = matches!(&*self.root, "opensudoku" | "folder" | "game");
        let text = text_of(&bytes[..start]);
        let lines = text
            .trim_end()
            .lines()
            .zip(input.line()..)
            .skip_while(|(text, _)| text.trim().is_empty());
        lines
            .filter(|(text, _)| !is_opensudoku || text.len() > 80)
            .for_each(|(text, line)| out.push(text, line));
        input.skip(start);
        let line = input.line();
        let Some(length) = length else {
            if self.depth != 0 && is_opensudoku || !input.unread().is_empty() {
                out.grouper.push_values(vec![Record::malformed(
                    line,
                    "XML",
                    "the document is cut short",
                )]);
            }
            input.consume(input.unread().len());
            return Ok(Advance::Finished);
        };
        let tag = text_of(&input.unread()[..length]).into_owned();
        input.consume(length);
        let mut name = tag.trim_start_matches(['<', '/']).split(|c: char| !c.is_alphanumeric());
        let (name, is_end) = (name.next().unwrap_or("").to_lowercase(), tag.starts_with("</"));
        let event = quick_xml::Reader::from_str(&tag).read_event();
        match (&*name, &event) {
            ("game", Ok(Event::Empty(game) | Event::Start(game))) => read_game(game, line, out),
            ("game", Err(error)) if !is_end => {
                out.grouper.push_values(vec![Record::malformed(line, "XML", &error.to_string())])
            }
            ("tr", _) if !is_end => out.push_fields(cells_of(&tag), line),
            ("table", _) => {
                out.end_table();
                out.push("", line);
            }
            (_, Ok(Event::CData(text))) => {
                text.lines().zip(line..).for_each(|(text, line)| out.push(text, line))
            }
            _ => {}
        }
        if self.root.is_empty() {
            self.root.clone_from(&name);
        }
        // HTML may leave tags open, so only those like the first are counted.
        let is_counted = !name.is_empty() && (name == self.root || is_opensudoku);
        let is_start = is_counted && matches!(event, Ok(Event::Start(_))) && name != "tr";
        self.depth =
            (self.depth + usize::from(is_start)).saturating_sub(usize::from(is_counted && is_end));
        match self.depth {
            0 if is_counted => Ok(Advance::Finished),
            0..=MAX_NESTING => Ok(Advance::Made),
            _ => Err(ReadFailure::TooDeep { line }),
        }
    }
}

/// The length of the tag that `bytes` start with, or of a whole comment, script or row of a table.
/// A broken tag ends where the next begins.
fn tag_length(bytes: &[u8]) -> Option<usize> {
    let is_at = |at: usize, text: &str| {
        bytes[at..]
            .get(..text.len())
            .is_some_and(|start| start.eq_ignore_ascii_case(text.as_bytes()))
    };
    let find = |sign, texts: &[&str]| {
        memchr::memchr_iter(sign, bytes)
            .find(|&at| at > 0 && texts.iter().any(|text| is_at(at, text)))
    };
    if is_at(0, "<tr>") || is_at(0, "<tr ") {
        return find(b'<', &["<tr", "</tr", "</table"]);
    } else if is_at(0, "<script") || is_at(0, "<style") {
        return find(b'<', &["</script", "</style"]);
    } else if is_at(0, "<!--") || is_at(0, "<![CDATA[") {
        return find(if bytes[2] == b'-' { b'-' } else { b']' }, &["-->", "]]>"]).map(|at| at + 3);
    }
    let mut is_quoted = false;
    memchr::memchr3_iter(b'<', b'>', b'"', bytes).skip(1).find_map(|at| {
        is_quoted ^= bytes[at] == b'"';
        (bytes[at] == b'<' || bytes[at] == b'>' && !is_quoted)
            .then(|| at + usize::from(bytes[at] == b'>'))
    })
}

/// The text of each cell in a row of an HTML table, or the value of the input in it.
fn cells_of(row: &str) -> impl Iterator<Item = String> {
    let tags =
        pattern!(r#"(?i)<input[^>]*\svalue=["']?([^\s"'>/]*)[^>]*>|<[^>]*>|&(nbsp|#160|#xa0);"#);
    let cells = pattern!(r"(?i)<t[dh]\b[^>]*>").split(row).skip(1);
    cells.map(|cell| tags.replace_all(cell, "$1").trim().into())
}

/// Its attributes are read like the members of a JSON object.
fn read_game(game: &BytesStart, line: u64, out: &mut TextReader) {
    let member = |it: Attribute| {
        Member::new(it.key.as_ref().into(), Value::Text(it.value.into_owned().into()))
    };
    let members = Vec::from_iter(game.attributes().flatten().map(member));
    let context = out.grouper.context(line).with(&remarks_of(&members));
    let record = match members.iter().find(|it| it.name == "data").map(|it| it.value.text()) {
        Some(data) => {
            search::field(&givens_of_saved_game(&data).map_or(data, Into::into), &context)
        }
        None => Record::defective(line, Cause::Missing("data attribute")),
    };
    out.grouper.push_values(vec![record]);
}

/// A saved game has a version line, then `value|notes|editable|` for each cell.
fn givens_of_saved_game(data: &str) -> Option<String> {
    let cells = data.strip_prefix("version:")?.trim_start().get(1..)?;
    let parts: Vec<&str> = cells.trim_start_matches("&#10;").trim().split_terminator('|').collect();
    Some(parts.chunks(3).map(|cell| if let [given, _, "0"] = cell { given } else { "." }).collect())
}
