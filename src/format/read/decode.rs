//! Undoes gzip and UTF-16, which the first bytes of an input give away.

use std::io::{self, Chain, Cursor, ErrorKind, Read};
use std::{borrow::Cow, mem};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use encoding_rs_io::{DecodeReaderBytes, DecodeReaderBytesBuilder};
use flate2::read::MultiGzDecoder;

use super::record::ReadFailure;

/// How much of the start is examined, if it has arrived.
const SAMPLE_BYTES: usize = 4096;

/// The bytes already read from a layer, and then its rest.
type Rewound<R> = Chain<Cursor<Vec<u8>>, Decoded<R>>;

/// A source, seen through the layers that have been found around its text.
pub(super) enum Decoded<R> {
    Raw(Option<R>),
    Gzip(Box<MultiGzDecoder<Rewound<R>>>),
    Utf16(Box<DecodeReaderBytes<Rewound<R>, Vec<u8>>>),
}

impl<R: Read> Decoded<R> {
    /// Takes off the layer that `head`, the bytes read so far, begins, and says if there was one.
    pub fn peel(&mut self, head: &[u8]) -> bool {
        const DECODER_BYTES: usize = 1 << 18;
        let utf16 = match Encoding::for_bom(head) {
            _ if head.starts_with(b"\x1f\x8b") => None,
            Some((encoding, _)) if encoding != encoding_rs::UTF_8 => Some(encoding),
            None if let Some(encoding) = utf16_without_bom(sample(head)) => Some(encoding),
            _ => return false,
        };
        let source = Cursor::new(head.to_vec()).chain(mem::replace(self, Self::Raw(None)));
        *self = match utf16 {
            None => Self::Gzip(Box::new(MultiGzDecoder::new(source))),
            Some(_) => Self::Utf16(Box::new(
                DecodeReaderBytesBuilder::new()
                    .encoding(utf16)
                    .build_with_buffer(source, vec![0; DECODER_BYTES])
                    .expect("the buffer is over the least size"),
            )),
        };
        true
    }
}

impl<R: Read> Read for Decoded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        use ErrorKind::{InvalidData, InvalidInput, UnexpectedEof};
        match self {
            Self::Raw(source) => source.as_mut().map_or(Ok(0), |source| source.read(buffer)),
            Self::Utf16(source) => source.read(buffer),
            // Damage to this layer is told from a failure of the device under it.
            Self::Gzip(source) => source.read(buffer).map_err(|error| match error.kind() {
                InvalidData | InvalidInput | UnexpectedEof => {
                    io::Error::other(ReadFailure::CorruptGzip(error))
                }
                _ => error,
            }),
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

/// UTF-8 if the bytes are that, and otherwise the commonest legacy code page.
pub(super) fn text_of(bytes: &[u8]) -> Cow<'_, str> {
    let legacy = |_| encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0;
    str::from_utf8(bytes).map_or_else(legacy, Cow::Borrowed)
}
