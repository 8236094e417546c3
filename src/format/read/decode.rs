//! Undoes gzip and UTF-16, which the first bytes of an input give away.

use std::io::{self, Cursor, ErrorKind, Read};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;

use super::ReadFailure;

pub(super) type Source = Box<dyn Read + Send>;

pub(super) const UTF8_BOM: &[u8] = b"\xef\xbb\xbf";
const GZIP_MAGIC: &[u8] = b"\x1f\x8b";
/// How much of the start is examined, if it has arrived.
const SAMPLE_BYTES: usize = 4096;

/// A wrapping around the text.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layer {
    Gzip,
    Utf16(&'static Encoding),
}

impl Layer {
    pub fn of(head: &[u8]) -> Option<Self> {
        if head.starts_with(GZIP_MAGIC) {
            return Some(Self::Gzip);
        }
        match Encoding::for_bom(head) {
            Some((encoding, _)) => [UTF_16LE, UTF_16BE].into_iter().find(|&e| e == encoding),
            None => utf16_without_bom(sample(head)),
        }
        .map(Self::Utf16)
    }

    /// What is inside, given the bytes already read and the rest.
    pub fn peel(self, head: Vec<u8>, rest: Source) -> Source {
        const DECODER_BYTES: usize = 1 << 18;
        let source = Cursor::new(head).chain(rest);
        match self {
            Self::Gzip => Box::new(MultiGzDecoder::new(source)),
            Self::Utf16(encoding) => Box::new(
                DecodeReaderBytesBuilder::new()
                    .encoding(Some(encoding))
                    .build_with_buffer(source, vec![0; DECODER_BYTES])
                    .expect("the buffer is over the least size"),
            ),
        }
    }

    /// Tells damage to this layer from a failure of the device under it.
    pub fn failure(layers: &[Self], error: io::Error) -> ReadFailure {
        use ErrorKind::{InvalidData, InvalidInput, UnexpectedEof};
        let is_damage = matches!(error.kind(), InvalidData | InvalidInput | UnexpectedEof);
        if is_damage && layers.contains(&Self::Gzip) {
            ReadFailure::CorruptGzip(error)
        } else {
            ReadFailure::Io(error)
        }
    }
}

fn sample(head: &[u8]) -> &[u8] {
    &head[..head.len().min(SAMPLE_BYTES)]
}

/// The byte order, if any, in which most of the sample is ASCII or box drawing.
fn utf16_without_bom(sample: &[u8]) -> Option<&'static Encoding> {
    let (pairs, _) = sample.as_chunks::<2>();
    let score = |unit: fn([u8; 2]) -> u16| {
        // A horizontal line with its bytes swapped is '%'.
        let is_usual = |unit| matches!(unit, 9..=13 | 0x20..=0x24 | 0x26..=0x7e | 0x2500..=0x257f);
        pairs.iter().filter(|&&pair| is_usual(unit(pair))).count()
    };
    let (little, big) = (score(u16::from_le_bytes), score(u16::from_be_bytes));
    let is_utf16 = sample.contains(&0) && 2 * little.max(big) > pairs.len();
    is_utf16.then_some(if little >= big { UTF_16LE } else { UTF_16BE })
}

/// Whether the input starts with more control bytes than a slip could explain.
pub(super) fn is_binary(head: &[u8]) -> bool {
    let sample = sample(head);
    let controls = sample.iter().filter(|byte| matches!(byte, 0..=8 | 14..=25 | 28..=31)).count();
    32 * controls > sample.len()
}
