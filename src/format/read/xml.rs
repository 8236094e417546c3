//! OpenSudoku XML: each `<game data="..."/>` is a puzzle. It is read a tag at a time.

use quick_xml::events::{BytesStart, Event};

use super::assemble::Assembler;
use super::cells::Context;
use super::input::{Input, text_of};
use super::text::field_record;
use super::{Cause, MAX_NESTING, Progress, ReadFailure, Record};
use crate::format::printable;

/// One document that is being read.
#[derive(Default)]
pub(super) struct Xml {
    depth: usize,
}

/// Whether a line that starts so is XML.
pub(super) fn starts_document(line: &[u8]) -> bool {
    const OPENINGS: [&[u8]; 5] = [b"<?xml", b"<!", b"<opensudoku", b"<folder", b"<game"];
    OPENINGS.iter().any(|opening| line.starts_with(opening))
}

impl Xml {
    pub fn step(
        &mut self,
        input: &mut Input,
        assembler: &mut Assembler,
    ) -> Result<Progress, ReadFailure> {
        let text = memchr::memchr(b'<', input.unread()).unwrap_or(input.unread().len());
        input.skip(text);
        let line = input.line();
        let Some(length) = tag_length(input.unread()) else {
            if !input.is_complete() {
                return Ok(Progress::Starved);
            }
            if self.depth != 0 || !input.unread().is_empty() {
                assembler.emit(malformed(line, "the document is cut short"));
            }
            input.consume(input.unread().len());
            return Ok(Progress::Finished);
        };
        let progress = self.take_tag(&text_of(&input.unread()[..length]), line, assembler);
        input.consume(length);
        if self.depth > MAX_NESTING { Err(ReadFailure::TooDeep { line }) } else { Ok(progress) }
    }

    fn take_tag(&mut self, tag: &str, line: u64, assembler: &mut Assembler) -> Progress {
        match quick_xml::Reader::from_str(tag).read_event() {
            _ if tag.starts_with("</") => self.depth = self.depth.saturating_sub(1),
            Ok(Event::Empty(element)) => game(&element, line, assembler),
            Ok(Event::Start(element)) => {
                game(&element, line, assembler);
                self.depth += 1;
            }
            Err(error) if tag.starts_with("<game") => {
                assembler.emit(malformed(line, &error.to_string()))
            }
            _ => return Progress::Made,
        }
        if self.depth == 0 { Progress::Finished } else { Progress::Made }
    }
}

/// The length of the tag that `bytes` start with. A broken one ends where the next begins.
fn tag_length(bytes: &[u8]) -> Option<usize> {
    for (opening, closing) in [(&b"<!--"[..], b"-->"), (b"<![CDATA[", b"]]>")] {
        if bytes.starts_with(opening) {
            return memchr::memmem::find(bytes, closing).map(|index| index + closing.len());
        }
    }
    let mut is_quoted = false;
    memchr::memchr3_iter(b'<', b'>', b'"', bytes).skip(1).find_map(|index| {
        is_quoted ^= bytes[index] == b'"';
        match bytes[index] {
            b'<' => Some(index),
            b'>' if !is_quoted => Some(index + 1),
            _ => None,
        }
    })
}

fn game(element: &BytesStart, line: u64, assembler: &mut Assembler) {
    if element.name().as_ref() != "game" {
        return;
    }
    let context = Context { options: assembler.options, markers: Default::default() };
    assembler.emit(match element.try_get_attribute("data") {
        Ok(Some(data)) => field_record(
            &givens_of_saved_game(&data.value).unwrap_or(data.value.into()),
            line,
            context,
        ),
        Ok(None) => Record::defective(line, Cause::Missing("data attribute")),
        Err(error) => malformed(line, &error.to_string()),
    });
}

/// A saved game has a version line, then `value|notes|editable|` for each cell.
fn givens_of_saved_game(data: &str) -> Option<String> {
    let cells = data.strip_prefix("version:")?.trim_start().get(1..)?;
    let parts: Vec<&str> = cells.trim_start_matches("&#10;").trim().split_terminator('|').collect();
    Some(
        parts.chunks(3).map(|cell| if cell.get(2) == Some(&"0") { cell[0] } else { "." }).collect(),
    )
}

fn malformed(line: u64, detail: &str) -> Record {
    Record::defective(line, Cause::Syntax { format: "XML", detail: printable(detail).into_owned() })
}
