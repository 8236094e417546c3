//! JSON and JSON Lines. An outer array is read element by element, in constant memory.

use serde_json::Value;

use super::frame::{Frame, Scanner};
use super::input::{Advance, Input};
use super::record::{MAX_RECORD_BYTES, ReadFailure, Record};
use super::value::{self, ListReader, remarks_of};
use super::{decode::text_of, interpret::Context, pairs::is_full};
use crate::grid::Shape;

/// One document that is being read.
pub(super) struct Json {
    scanner: Scanner,
    place: JsonPlace,
    context: Context,
    comment: String,
    pub records: Vec<Record>,
}

enum JsonPlace {
    Start,
    /// Among the elements of the outer array, or of a collection in the outer object.
    Elements {
        list: Box<ListReader>,
        is_wrapped: bool,
    },
    AfterCollection,
}

/// Whether a line that starts so is JSON, rather than a title such as `[Puzzle]` or a row such as
/// `[5, 3, 0]` or `["5", "3", "."]`.
pub(super) fn starts_document(line: &[u8]) -> bool {
    let mut marks = line.iter().take(256).filter(|byte| !matches!(byte, b' ' | b'\t'));
    match (marks.next(), marks.next()) {
        (Some(b'['), Some(b'"')) => marks.take(3).take_while(|&&byte| byte != b'"').count() == 3,
        (Some(b'['), Some(b']')) => marks.next().is_none_or(u8::is_ascii_whitespace),
        (Some(b'['), Some(b'[' | b'{' | b'\n' | b'\r')) => true,
        (Some(b'{'), Some(b'"' | b'}' | b'\n' | b'\r')) => true,
        _ => false,
    }
}

impl Json {
    pub fn new(context: Context, comment: String) -> Self {
        let (scanner, place) = (Scanner::for_document(), JsonPlace::Start);
        Self { scanner, place, context, comment, records: Vec::new() }
    }

    pub fn step(&mut self, input: &mut Input) -> Result<Advance, ReadFailure> {
        if !self.scanner.has_started()
            && let Some(advance) = self.step_between_values(input)
        {
            return Ok(advance);
        }
        let (bytes, line) = (input.unread(), input.line());
        let length = match self.scanner.scan(bytes, line)? {
            Some(Frame::Value(length)) => length,
            Some(Frame::Collection(length)) => return Ok(self.open_collection(length, input)),
            None if input.is_complete() => bytes.len(),
            None => return Ok(Advance::Starved),
        };
        self.scanner = Scanner::default();
        let advance = self.take_value(&text_of(&bytes[..length]), line)?;
        match &self.place {
            // Loose cells are all one record.
            JsonPlace::Elements { list, .. } if list.has_cells => input.skip(length),
            _ => input.consume(length),
        }
        Ok(advance)
    }

    /// The members on both sides of a collection bear on it, so it looks ahead as far as it can.
    fn open_collection(&mut self, length: usize, input: &mut Input) -> Advance {
        let (before, rest) = input.unread().split_at(length);
        let after = Scanner::after_collection(rest);
        let is_at_hand =
            !input.may_block() && !input.is_complete() && rest.len() < MAX_RECORD_BYTES / 4;
        if after.is_none() && is_at_hand {
            self.scanner = Scanner::for_document();
            return Advance::Starved;
        }
        let before = parse(&(text_of(before) + "]}")).unwrap_or_default();
        let after =
            parse(&text_of(&[b"{\"\":0", after.unwrap_or(b"}")].concat())).unwrap_or_default();
        self.context = self.context.with(&remarks_of(&before)).with(&remarks_of(&after));
        self.records.extend(other_puzzles(&before, &self.context, input.line()));
        self.open_list(length, true, input)
    }

    fn open_list(&mut self, length: usize, is_wrapped: bool, input: &mut Input) -> Advance {
        input.consume(length);
        self.scanner = Scanner::default();
        let mut list = Box::new(ListReader::new(&self.context));
        list.comment = std::mem::take(&mut self.comment);
        self.place = JsonPlace::Elements { list, is_wrapped };
        Advance::Made
    }

    /// Passes over the brackets, commas and white space around the elements of the outer array.
    fn step_between_values(&mut self, input: &mut Input) -> Option<Advance> {
        let is_filling = |byte: &&u8| byte.is_ascii_whitespace() || **byte == b',';
        input.skip(input.unread().iter().take_while(is_filling).count());
        match (&mut self.place, input.unread()) {
            (_, []) if !input.is_complete() => Some(Advance::Starved),
            (JsonPlace::Start, [b'[', ..]) => Some(self.open_list(1, false, input)),
            // A list pasted from a program may have comments between its rows.
            (JsonPlace::Elements { .. }, [b'#' | b'/'] | [b'#', b' ', ..] | [b'/', b'/', ..]) => {
                Some(input.take_line(|_, _| ()).map_or(Advance::Starved, |()| Advance::Made))
            }
            (JsonPlace::Elements { list, .. }, []) => {
                if !list.finish(&mut self.records) {
                    self.records.push(Record::malformed(
                        input.line(),
                        "JSON",
                        "the array is never closed",
                    ));
                }
                Some(Advance::Finished)
            }
            (JsonPlace::Elements { list, is_wrapped }, [b']', ..]) => {
                input.consume(1);
                list.finish(&mut self.records);
                let advance = if *is_wrapped { Advance::Made } else { Advance::Finished };
                (self.scanner, self.place) = (Scanner::inside(), JsonPlace::AfterCollection);
                Some(advance)
            }
            _ => None,
        }
    }

    fn take_value(&mut self, text: &str, line: u64) -> Result<Advance, ReadFailure> {
        let out = &mut self.records;
        match &mut self.place {
            JsonPlace::Elements { list, .. } => {
                match parse(text) {
                    Ok(value) => list.push(&value, line, out),
                    Err(_)
                        if text.starts_with('[') && text.ends_with(']') && !text.contains('{') =>
                    {
                        list.push_text(text, line, out)
                    }
                    Err(error) => {
                        list.finish(out);
                        out.push(syntax_error(&error, line));
                    }
                }
                return Ok(Advance::Made);
            }
            JsonPlace::Start => match parse(text) {
                Ok(value) => out.extend(value::object(&value, &self.context, line)),
                Err(error) => out.push(syntax_error(&error, line)),
            },
            JsonPlace::AfterCollection => {
                let members = parse(&format!("{{{text}")).unwrap_or_default();
                let late = self.context.with(&remarks_of(&members)).remarks;
                let usual = late.shape().and_then(|shape| Shape::for_side(shape.side()).ok());
                if late != self.context.remarks
                    && usual.is_none_or(|shape| late.would_change(shape))
                {
                    return Err(ReadFailure::LateRemark { line });
                }
                out.extend(other_puzzles(&members, &self.context, line));
            }
        }
        Ok(Advance::Finished)
    }
}

/// The puzzles under the keys beside a collection, where numbers may as well be ids or ratings.
fn other_puzzles(members: &Value, context: &Context, line: u64) -> Vec<Record> {
    let found = value::unnamed(members, context, line);
    if found.iter().any(|record| record.is_sound() && !is_full(record)) {
        found
    } else {
        Vec::new()
    }
}

fn parse(text: &str) -> serde_json::Result<Value> {
    // Indentation copied from a web page is made of no-break spaces.
    serde_json::from_str(&text.replace('\u{a0}', " "))
}

fn syntax_error(error: &serde_json::Error, first_line: u64) -> Record {
    if error.is_eof() {
        return Record::malformed(first_line, "JSON", "the value that starts here is never closed");
    }
    // The parser counts lines from the start of the value, so its own position is left out.
    let message = error.to_string();
    let detail = message.rsplit_once(" at line ").map_or(&*message, |(detail, _)| detail);
    Record::malformed(first_line + error.line().saturating_sub(1) as u64, "JSON", detail)
}
