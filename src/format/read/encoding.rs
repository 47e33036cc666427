//! From the bytes of a file to UTF-8.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{Decoder, Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub(super) type Stream = Box<dyn Read + Send>;

/// Converts UTF-16, which shows in a byte-order mark or in the zero bytes of ASCII characters.
/// Any other stream passes unchanged.
pub(super) fn without_utf16(mut stream: Stream) -> io::Result<Stream> {
    let mut head = vec![0; 2];
    let count = stream.read(&mut head)?;
    head.truncate(count);
    // One ASCII byte may be the start of a problem that stalls, so no second one is awaited.
    if let [0 | 0xfe | 0xff] = head[..] {
        stream.by_ref().take(1).read_to_end(&mut head)?;
    }
    let encoding: Option<&Encoding> = match head[..] {
        [0xff, 0xfe] | [1..=0x7f, 0] => Some(UTF_16LE),
        [0xfe, 0xff] | [0, 1..=0x7f] => Some(UTF_16BE),
        _ => None,
    };
    let whole = Box::new(Cursor::new(head).chain(stream));
    Ok(match encoding {
        Some(encoding) => {
            Box::new(Transcoder { source: BufReader::new(whole), decoder: Some(encoding.new_decoder()) })
        }
        None => whole,
    })
}

/// Reads need a buffer with room for at least one character.
struct Transcoder {
    source: BufReader<Stream>,
    /// Dropped at the end of the source.
    decoder: Option<Decoder>,
}

impl Read for Transcoder {
    fn read(&mut self, target: &mut [u8]) -> io::Result<usize> {
        while let Some(decoder) = &mut self.decoder {
            let bytes = self.source.fill_buf()?;
            let last = bytes.is_empty();
            let (_, read, written, _) = decoder.decode_to_utf8(bytes, target, last);
            self.source.consume(read);
            if last {
                self.decoder = None;
            }
            if written > 0 {
                return Ok(written);
            }
        }
        Ok(0)
    }
}

/// The text, and whether it had bytes that are not UTF-8, which are read as Windows-1252.
pub(super) fn decode(bytes: Vec<u8>) -> (String, bool) {
    let mixed = match String::from_utf8(bytes) {
        Ok(text) => return (text, false),
        Err(error) => error.into_bytes(),
    };
    let legacy = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    (mixed.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), legacy(chunk.invalid())]).collect(), true)
}
