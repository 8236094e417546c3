//! The bytes that have arrived and are not yet parsed. Only a call that takes the source can block.

use std::io::{ErrorKind, Read};

use super::decode::{Decoded, is_binary, text_of};
use super::record::{MAX_RECORD_BYTES, MAX_WORKBOOK_BYTES, ReadFailure};

/// More than a pipe holds, so that only a file fills a whole read.
const READ_BYTES: usize = 1 << 17;
/// Enough for UTF-16 in gzip that was compressed once more on its way.
const MAX_LAYERS: usize = 3;
const UTF8_BOM: &[u8] = b"\xef\xbb\xbf";
const ZIP_MAGIC: &[u8] = b"PK\x03";

/// What one step of a parser came to.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Advance {
    Made,
    /// It needs bytes that have not arrived.
    Starved,
    /// Its document or input has ended.
    Finished,
}

#[derive(Default)]
pub(super) struct Input {
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    /// How many bytes have been skipped since any were parsed.
    skipped: usize,
    lines_passed: u64,
    /// The last byte consumed was a CR, so an LF next ends no further line.
    after_cr: bool,
    /// How many bytes the last read brought, if there has been one.
    last_read: Option<usize>,
}

impl Input {
    pub fn unread(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// The line that the first unread byte is on.
    pub fn line(&self) -> u64 {
        self.lines_passed + 1
    }

    /// Whether all there is has arrived.
    pub fn is_complete(&self) -> bool {
        self.last_read == Some(0)
    }

    pub fn may_block(&self) -> bool {
        matches!(self.last_read, Some(1..READ_BYTES))
    }

    pub fn consume(&mut self, length: usize) {
        for &byte in &self.buffer[self.start..][..length] {
            self.lines_passed += u64::from(byte == b'\r' || byte == b'\n' && !self.after_cr);
            self.after_cr = byte == b'\r';
        }
        self.start += length;
        self.skipped = 0;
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
            self.after_cr = false;
            self.start += length;
            self.lines_passed += lines as u64;
        }
    }

    fn finish_crlf(&mut self) {
        if self.after_cr && self.unread().starts_with(b"\n") {
            self.start += 1;
            self.after_cr = false;
        }
    }

    /// Hands the next line and its number to `parse`, if all of the line has arrived.
    pub fn take_line(&mut self, parse: impl FnOnce(&str, u64)) -> Advance {
        let unread = self.unread();
        let (length, ending) = match memchr::memchr2(b'\n', b'\r', unread) {
            Some(length) => (length, 1),
            None if !self.is_complete() => return Advance::Starved,
            None if unread.is_empty() => return Advance::Finished,
            None => (unread.len(), 0),
        };
        parse(&text_of(&unread[..length]), self.line());
        self.consume_lines(length, 0);
        self.consume(ending);
        Advance::Made
    }

    /// Waits for more bytes. If the input turns out to be a zip archive, it returns all of that.
    pub fn fill(&mut self, source: &mut Decoded<impl Read>) -> Result<Option<&[u8]>, ReadFailure> {
        if self.skipped + self.unread().len() > MAX_RECORD_BYTES {
            return Err(ReadFailure::TooLong { line: self.line() });
        } else if self.last_read.is_some() {
            self.read(source)?;
            self.finish_crlf();
            return Ok(None);
        }
        for layers in 0.. {
            while self.end < UTF8_BOM.len() && !self.is_complete() {
                self.read(source)?;
            }
            if layers == MAX_LAYERS || !source.peel(self.unread()) {
                break;
            }
            (self.end, self.last_read) = (0, None);
        }
        while self.unread().starts_with(ZIP_MAGIC) {
            match self.last_read {
                _ if self.end > MAX_WORKBOOK_BYTES => return Err(ReadFailure::LargeWorkbook),
                Some(0) => return Ok(Some(&self.buffer[..std::mem::take(&mut self.end)])),
                _ => self.read(source)?,
            }
        }
        if self.unread().starts_with(UTF8_BOM) {
            self.start += UTF8_BOM.len();
        }
        match self.unread() {
            [] if self.is_complete() => Err(ReadFailure::Empty),
            head if is_binary(head) => Err(ReadFailure::Binary),
            _ => Ok(None),
        }
    }

    fn read(&mut self, source: &mut impl Read) -> Result<(), ReadFailure> {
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
            match source.read(&mut self.buffer[self.end..][..READ_BYTES]) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error.downcast().unwrap_or_else(ReadFailure::Io)),
                Ok(length) => break length,
            }
        };
        self.end += length;
        self.last_read = Some(length);
        Ok(())
    }
}
