//! The bytes that have arrived and are not yet parsed. Only [`Input::fill`] can block.

use std::io::{self, ErrorKind};
use std::{borrow::Cow, mem};

use super::decode::{Layer, Source, UTF8_BOM, is_binary};
use super::{MAX_RECORD_BYTES, ReadFailure};

/// More than a pipe holds, so that only a file fills a whole read.
const READ_BYTES: usize = 1 << 17;
/// Enough for UTF-16 in gzip that was compressed once more on its way.
const MAX_LAYERS: usize = 3;

pub(super) struct Input {
    source: Source,
    layers: Vec<Layer>,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    /// How many unread bytes are known to hold no line ending.
    searched: usize,
    /// How many bytes have been skipped since any were parsed.
    skipped: usize,
    /// The line that the first unread byte is on.
    line: u64,
    /// The last byte consumed was a CR, so an LF next ends no further line.
    after_cr: bool,
    last_read: LastRead,
}

#[derive(Clone, Copy, PartialEq)]
enum LastRead {
    None,
    Full,
    Short,
    End,
}

impl Input {
    pub fn new(source: Source) -> Self {
        Self {
            source,
            layers: Vec::new(),
            buffer: Vec::new(),
            start: 0,
            end: 0,
            searched: 0,
            skipped: 0,
            line: 1,
            after_cr: false,
            last_read: LastRead::None,
        }
    }

    pub fn unread(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    pub fn line(&self) -> u64 {
        self.line
    }

    /// Whether all there is has arrived.
    pub fn is_complete(&self) -> bool {
        self.last_read == LastRead::End
    }

    pub fn may_block(&self) -> bool {
        self.last_read == LastRead::Short
    }

    pub fn consume(&mut self, length: usize) {
        for &byte in &self.buffer[self.start..][..length] {
            self.line += u64::from(byte == b'\r' || byte == b'\n' && !self.after_cr);
            self.after_cr = byte == b'\r';
        }
        self.start += length;
        (self.searched, self.skipped) = (0, 0);
        self.finish_crlf();
    }

    /// As [`Input::consume`], for bytes between records, which count towards the limit of the next.
    pub fn skip(&mut self, length: usize) {
        let skipped = self.skipped + length;
        self.consume(length);
        self.skipped = skipped;
    }

    /// As [`Input::consume`], for a known number of lines, the last of which ends in LF.
    pub fn consume_lines(&mut self, length: usize, lines: usize) {
        if length != 0 {
            (self.searched, self.after_cr) = (0, false);
            self.start += length;
            self.line += lines as u64;
        }
    }

    fn finish_crlf(&mut self) {
        if self.after_cr && self.unread().starts_with(b"\n") {
            self.start += 1;
            self.after_cr = false;
        }
    }

    /// Hands the next line and its number to `parse`, if all of the line has arrived.
    pub fn take_line(&mut self, parse: impl FnOnce(&str, u64)) -> Option<()> {
        let unread = self.unread();
        let (length, ending) = match memchr::memchr2(b'\n', b'\r', &unread[self.searched..]) {
            Some(offset) => (self.searched + offset, 1),
            None if self.is_complete() && !unread.is_empty() => (unread.len(), 0),
            None => {
                self.searched = unread.len();
                return None;
            }
        };
        parse(&text_of(&unread[..length]), self.line);
        self.consume_lines(length, 0);
        self.consume(ending);
        Some(())
    }

    /// Waits for more bytes.
    pub fn fill(&mut self) -> Result<(), ReadFailure> {
        if self.skipped + self.unread().len() > MAX_RECORD_BYTES {
            return Err(ReadFailure::TooLong { line: self.line });
        }
        if self.last_read == LastRead::None {
            return self.open();
        }
        self.read()?;
        self.finish_crlf();
        Ok(())
    }

    /// Makes the first read, and peels off layers until it finds text.
    fn open(&mut self) -> Result<(), ReadFailure> {
        loop {
            while self.unread().len() < UTF8_BOM.len() && !self.is_complete() {
                self.read()?;
            }
            match Layer::of(self.unread()) {
                Some(layer) if self.layers.len() < MAX_LAYERS => {
                    let rest = mem::replace(&mut self.source, Box::new(io::empty()));
                    self.source = layer.peel(self.unread().to_vec(), rest);
                    self.layers.push(layer);
                    (self.end, self.last_read) = (0, LastRead::None);
                }
                _ => break,
            }
        }
        if self.unread().starts_with(UTF8_BOM) {
            self.start += UTF8_BOM.len();
        }
        match self.unread() {
            [] if self.is_complete() => Err(ReadFailure::Empty),
            head if is_binary(head) => Err(ReadFailure::Binary),
            _ => Ok(()),
        }
    }

    fn read(&mut self) -> Result<(), ReadFailure> {
        if self.start != 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        if self.buffer.is_empty() {
            // Zeroed pages cost nothing until used, and most inputs are small.
            self.buffer = vec![0; 2 * READ_BYTES];
        } else if self.buffer.len() < self.end + READ_BYTES {
            self.buffer.resize(self.end + READ_BYTES, 0);
        }
        let length = loop {
            match self.source.read(&mut self.buffer[self.end..][..READ_BYTES]) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => break result.map_err(|error| Layer::failure(&self.layers, error))?,
            }
        };
        self.end += length;
        self.last_read = match length {
            0 => LastRead::End,
            READ_BYTES => LastRead::Full,
            _ => LastRead::Short,
        };
        Ok(())
    }
}

/// UTF-8 if the bytes are that, and otherwise the commonest legacy code page.
pub(super) fn text_of(bytes: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(bytes) {
        Ok(text) => Cow::Borrowed(text),
        Err(_) => encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0,
    }
}
