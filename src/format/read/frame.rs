//! Finds where a JSON value ends, a piece at a time, without parsing it.

use super::record::{MAX_CONTAINERS, MAX_NESTING, ReadFailure};

/// Keys whose arrays are read element by element, so that they may be of any length.
const COLLECTIONS: [&str; 6] = ["puzzles", "quizzes", "sudokus", "games", "boards", "grids"];

/// How far a value reaches, in bytes.
pub(super) enum Frame {
    /// The whole value, or as much of a broken one as belongs to it.
    Value(usize),
    /// The start of an object, up to and with the `[` of its collection of puzzles.
    Collection(usize),
}

/// The state of a scan, kept so that no byte is looked at twice.
#[derive(Default)]
pub(super) struct Scanner {
    scanned: usize,
    depth: usize,
    containers: usize,
    in_string: bool,
    is_escaped: bool,
    /// The last two bytes outside strings that were not white space.
    recent: [u8; 2],
    finds_collections: bool,
    /// Where an inner object opened at the start of a line, until its first key has been seen.
    margin: Option<usize>,
}

impl Scanner {
    pub fn for_document() -> Self {
        Self { finds_collections: true, ..Self::default() }
    }

    /// For the rest of an array or object that is already open.
    pub fn inside() -> Self {
        Self { depth: 1, recent: *b":[", ..Self::default() }
    }

    /// The members of an object that follow its collection, if `bytes`, which start inside that,
    /// reach so far.
    pub fn after_collection(bytes: &[u8]) -> Option<&[u8]> {
        let length = |bytes| match Self::inside().scan(bytes, 0) {
            Ok(Some(Frame::Value(length))) => Some(length),
            _ => None,
        };
        let rest = &bytes[length(bytes)?..];
        Some(&rest[..length(rest)?])
    }

    pub fn has_started(&self) -> bool {
        self.scanned != 0
    }

    /// Scans on through `bytes`, which start at the value; `None` if it goes on past them.
    pub fn scan(&mut self, bytes: &[u8], line: u64) -> Result<Option<Frame>, ReadFailure> {
        while let Some(&byte) = bytes.get(self.scanned) {
            let index = self.scanned;
            self.scanned += 1;
            if self.in_string {
                if matches!(byte, b'\n' | b'\r') && self.depth <= 1 {
                    return Ok(Some(Frame::Value(index)));
                }
                self.in_string =
                    !matches!(byte, b'\n' | b'\r') && (self.is_escaped || byte != b'"');
                self.is_escaped = !self.is_escaped && byte == b'\\' && self.in_string;
                // An object at the margin with the same first key as this one is the next record.
                if !self.in_string
                    && let Some(start) = self.margin.take()
                    && bytes.starts_with(&bytes[start..=index])
                {
                    return Ok(Some(Frame::Value(start)));
                }
                continue;
            }
            match byte {
                b'"' => self.in_string = true,
                b'{' | b'[' if self.starts_next_record(bytes, index) => {
                    return Ok(Some(Frame::Value(index)));
                }
                b'[' if self.finds_collections
                    && self.depth == 1
                    && ends_with_collection_key(&bytes[..index]) =>
                {
                    return Ok(Some(Frame::Collection(index + 1)));
                }
                b'{' | b'[' => {
                    self.margin = (byte == b'{' && is_at_margin(bytes, index)).then_some(index);
                    self.open(line)?;
                }
                b'}' | b']' if self.depth == 1 => return Ok(Some(Frame::Value(index + 1))),
                b'}' | b']' | b',' | b'\n' | b'\r' if self.depth == 0 => {
                    return Ok(Some(Frame::Value(index.max(1))));
                }
                b'}' | b']' => self.depth -= 1,
                _ if byte.is_ascii_whitespace() => continue,
                _ => {}
            }
            self.recent = [self.recent[1], byte];
        }
        Ok(None)
    }

    fn open(&mut self, line: u64) -> Result<(), ReadFailure> {
        self.depth += 1;
        self.containers += 1;
        if self.depth > MAX_NESTING {
            Err(ReadFailure::TooDeep { line })
        } else if self.containers > MAX_CONTAINERS {
            Err(ReadFailure::TooManyContainers { line })
        } else {
            Ok(())
        }
    }

    /// In JSON Lines, a record that was cut short ends where the next opens at the margin.
    fn starts_next_record(&self, bytes: &[u8], index: usize) -> bool {
        let is_expected = match bytes[index] {
            b'{' => matches!(self.recent, [b'}', b','] | [b':', b'['] | [_, b':']),
            _ => matches!(self.recent, [_, b'[' | b']' | b':' | b',']),
        };
        is_at_margin(bytes, index) && self.depth > 0 && !is_expected
    }
}

fn is_at_margin(bytes: &[u8], index: usize) -> bool {
    matches!(bytes[..index].last(), Some(b'\n' | b'\r'))
}

fn ends_with_collection_key(bytes: &[u8]) -> bool {
    let Some(key) = bytes.trim_ascii_end().strip_suffix(b":") else { return false };
    let Some(key) = key.trim_ascii_end().strip_suffix(b"\"") else { return false };
    COLLECTIONS
        .iter()
        .any(|name| key.strip_suffix(name.as_bytes()).is_some_and(|rest| rest.ends_with(b"\"")))
}
