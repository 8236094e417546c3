//! JSON and JSON Lines. An outer array is read element by element, in constant memory.

mod frame;
mod value;

use serde_json::Value;

use super::assemble::Assembler;
use super::input::{Input, text_of};
use super::{Cause, Progress, ReadFailure, Record};
use crate::format::printable;
use frame::{Frame, Scanner};
use value::{List, markers_of, object};

/// Indentation copied from a web page is made of these.
const NO_BREAK_SPACE: char = '\u{a0}';

/// One document that is being read.
pub(super) struct Json {
    scanner: Scanner,
    place: Place,
}

enum Place {
    Start,
    /// Among the elements of the outer array, or of a collection in the outer object.
    Elements {
        list: List,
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
        (Some(b'['), Some(b'[' | b'{' | b']' | b'\n' | b'\r')) => true,
        (Some(b'{'), Some(b'"' | b'}' | b'\n' | b'\r')) => true,
        _ => false,
    }
}

impl Json {
    pub fn new() -> Self {
        Self { scanner: Scanner::for_document(), place: Place::Start }
    }

    pub fn step(
        &mut self,
        input: &mut Input,
        assembler: &mut Assembler,
    ) -> Result<Progress, ReadFailure> {
        if !self.scanner.has_started()
            && let Some(progress) = self.step_between_values(input, assembler)
        {
            return Ok(progress);
        }
        let (bytes, line) = (input.unread(), input.line());
        let length = match self.scanner.scan(bytes, line)? {
            Some(Frame::Value(length)) => length,
            Some(Frame::Collection(length)) => {
                let members = serde_json::from_str(&(text_of(&bytes[..length]) + "]}"));
                let list = List::new(members.as_ref().map(markers_of).unwrap_or_default());
                *self = Self {
                    scanner: Scanner::default(),
                    place: Place::Elements { list, is_wrapped: true },
                };
                input.consume(length);
                return Ok(Progress::Made);
            }
            None if input.is_complete() => bytes.len(),
            None => return Ok(Progress::Starved),
        };
        self.scanner = Scanner::default();
        let progress = self.take_value(&text_of(&bytes[..length]), line, assembler);
        match &self.place {
            // Loose cells are all one record.
            Place::Elements { list, .. } if list.has_cells() => input.skip(length),
            _ => input.consume(length),
        }
        Ok(progress)
    }

    /// Passes over the brackets, commas and white space around the elements of the outer array.
    fn step_between_values(
        &mut self,
        input: &mut Input,
        assembler: &mut Assembler,
    ) -> Option<Progress> {
        let is_filling = |byte: &&u8| byte.is_ascii_whitespace() || **byte == b',';
        input.skip(input.unread().iter().take_while(is_filling).count());
        match (&mut self.place, input.unread().first()) {
            (_, None) if !input.is_complete() => Some(Progress::Starved),
            (Place::Start, Some(b'[')) => {
                input.consume(1);
                self.scanner = Scanner::default();
                self.place =
                    Place::Elements { list: List::new(Default::default()), is_wrapped: false };
                Some(Progress::Made)
            }
            // A list pasted from a program may have comments between its rows.
            (Place::Elements { .. }, Some(b'#' | b'/')) if is_comment(input.unread()) => {
                let is_taken = input.take_line(|_, _| ()).is_some();
                Some(if is_taken { Progress::Made } else { Progress::Starved })
            }
            (Place::Elements { list, .. }, None) => {
                if !list.finish(assembler) {
                    assembler.emit(malformed(input.line(), "the array is never closed"));
                }
                Some(Progress::Finished)
            }
            (Place::Elements { list, is_wrapped }, Some(b']')) => {
                input.consume(1);
                list.finish(assembler);
                if !*is_wrapped {
                    return Some(Progress::Finished);
                }
                *self = Self { scanner: Scanner::inside_object(), place: Place::AfterCollection };
                Some(Progress::Made)
            }
            _ => None,
        }
    }

    fn take_value(&mut self, text: &str, line: u64, assembler: &mut Assembler) -> Progress {
        let value = serde_json::from_str::<Value>(&text.replace(NO_BREAK_SPACE, " "));
        match (&mut self.place, value) {
            (Place::Elements { list, .. }, value) => {
                match value {
                    Ok(value) => list.push(&value, line, assembler),
                    Err(_) if list.push_foreign_row(text, line, assembler) => {}
                    Err(error) => {
                        list.finish(assembler);
                        assembler.emit(syntax_error(&error, line));
                    }
                }
                return Progress::Made;
            }
            (Place::Start, Ok(value)) => object(&value, Default::default(), line, assembler),
            (Place::Start, Err(error)) => assembler.emit(syntax_error(&error, line)),
            (Place::AfterCollection, _) => {}
        }
        Progress::Finished
    }
}

fn is_comment(bytes: &[u8]) -> bool {
    matches!(bytes, [b'#' | b'/'] | [b'#', b' ', ..] | [b'/', b'/', ..])
}

fn syntax_error(error: &serde_json::Error, first_line: u64) -> Record {
    if error.is_eof() {
        return malformed(first_line, "the value that starts here is never closed");
    }
    // The parser counts lines from the start of the value, so its own position is left out.
    let message = error.to_string();
    let detail = message.rsplit_once(" at line ").map_or(&*message, |(detail, _)| detail);
    malformed(first_line + error.line().saturating_sub(1) as u64, detail)
}

fn malformed(line: u64, detail: &str) -> Record {
    Record::defective(
        line,
        Cause::Syntax { format: "JSON", detail: printable(detail).into_owned() },
    )
}
