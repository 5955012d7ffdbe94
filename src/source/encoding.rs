//! Turns the bytes of a file into text, and text back into bytes of the same encoding.
//!
//! A byte order mark decides the encoding if there is one. Without it, the bytes are tried as
//! UTF-16, as UTF-8 and as GBK, and what fits none of those is Windows-1252.

use encoding_rs::{GBK, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// A way to store characters as bytes, such as UTF-8.
type Scheme = &'static encoding_rs::Encoding;

const BYTE_ORDER_MARK: &str = "\u{feff}";

/// How a file was saved, so that a mended one can be saved the same way.
#[derive(Clone, Copy, Debug)]
pub(super) struct Encoding {
    scheme: Scheme,
    has_byte_order_mark: bool,
}

impl Encoding {
    /// UTF-8 without a byte order mark.
    pub const PLAIN: Self = Self {
        scheme: UTF_8,
        has_byte_order_mark: false,
    };

    /// The text, and the encoding that it was found to have. `None` if the bytes are not text.
    pub fn decode(mut bytes: Vec<u8>) -> Option<(String, Self)> {
        let marked_scheme = strip_byte_order_mark(&mut bytes);

        let (text, scheme) = match marked_scheme.or_else(|| detect_utf16(&bytes)) {
            Some(scheme) if scheme != UTF_8 => (decode_lossily(&bytes, scheme), scheme),
            _ => match String::from_utf8(bytes) {
                Ok(text) => (text, UTF_8),
                Err(error) => decode_legacy(error.as_bytes()),
            },
        };
        if !looks_like_text(&text) {
            return None;
        }

        let encoding = Self {
            scheme,
            has_byte_order_mark: marked_scheme.is_some(),
        };
        Some((text, encoding))
    }

    /// The bytes of the text. `None` if the encoding cannot hold one of its characters.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        let mark = if self.has_byte_order_mark {
            BYTE_ORDER_MARK
        } else {
            ""
        };

        // `encoding_rs` reads UTF-16, but does not write it.
        let utf16_units = mark.encode_utf16().chain(text.encode_utf16());
        if self.scheme == UTF_16LE {
            return Some(utf16_units.flat_map(u16::to_le_bytes).collect());
        }
        if self.scheme == UTF_16BE {
            return Some(utf16_units.flat_map(u16::to_be_bytes).collect());
        }

        let (bytes, _, is_lossy) = self.scheme.encode(text);
        if is_lossy {
            return None;
        }
        Some([mark.as_bytes(), &bytes].concat())
    }
}

/// Removes the byte order mark, if there is one, and returns the scheme that it names.
fn strip_byte_order_mark(bytes: &mut Vec<u8>) -> Option<Scheme> {
    let (scheme, length) = encoding_rs::Encoding::for_bom(bytes)?;
    bytes.drain(..length);
    Some(scheme)
}

/// Recognises UTF-16 without a mark: text that is mostly ASCII has a zero in every other byte.
fn detect_utf16(bytes: &[u8]) -> Option<Scheme> {
    const SAMPLED_UNITS: usize = 512;

    let units = || bytes.chunks_exact(2).take(SAMPLED_UNITS);
    let zero_last = units().filter(|unit| matches!(unit, [1..=255, 0])).count();
    let zero_first = units().filter(|unit| matches!(unit, [0, 1..=255])).count();

    let total = units().count();
    if zero_last * 2 > total {
        Some(UTF_16LE)
    } else if zero_first * 2 > total {
        Some(UTF_16BE)
    } else {
        None
    }
}

/// Decodes bytes that are not valid UTF-8, as GBK or else as Windows-1252.
///
/// GBK may use an ASCII byte as the second half of a character, so Western text that is read as GBK
/// can lose one: never the `*` of a `*/`, but perhaps a letter. So GBK is taken only where the high
/// bytes mostly come in pairs, as they do in Chinese and do not in Western text.
fn decode_legacy(bytes: &[u8]) -> (String, Scheme) {
    if high_bytes_are_mostly_paired(bytes)
        && let Some(text) = GBK.decode_without_bom_handling_and_without_replacement(bytes)
    {
        return (text.into_owned(), GBK);
    }
    (decode_lossily(bytes, WINDOWS_1252), WINDOWS_1252)
}

fn high_bytes_are_mostly_paired(bytes: &[u8]) -> bool {
    let runs = || bytes.split(u8::is_ascii).filter(|run| !run.is_empty());
    let long_runs = runs().filter(|run| run.len() > 1).count();
    long_runs * 2 > runs().count()
}

/// Bytes that mean nothing in the scheme become replacement characters.
fn decode_lossily(bytes: &[u8], scheme: Scheme) -> String {
    let (text, _) = scheme.decode_without_bom_handling(bytes);
    text.into_owned()
}

/// A stray control character is reported later, where it stands. Many of them mean a binary file.
fn looks_like_text(text: &str) -> bool {
    const SAMPLED_BYTES: usize = 4096;
    const TOLERATED_CONTROLS: usize = 2;
    /// A binary file has a control character at least once in this many bytes.
    const BYTES_PER_CONTROL: usize = 25;

    let sample = &text.as_bytes()[..text.len().min(SAMPLED_BYTES)];
    let controls = sample.iter().filter(|&&byte| is_odd_control(byte)).count();
    controls <= TOLERATED_CONTROLS || controls * BYTES_PER_CONTROL < sample.len()
}

/// Whether the byte is a control character that text files do not usually have.
fn is_odd_control(byte: u8) -> bool {
    const DOS_END_OF_FILE: u8 = 0x1a;
    const ESCAPE: u8 = 0x1b;

    byte < b' ' && !matches!(byte, b'\t'..=b'\r' | DOS_END_OF_FILE | ESCAPE)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_round_trips() {
        let cases = [
            (UTF_8, "größe 加法"),
            (UTF_16LE, "größe 加"),
            (UTF_16BE, "größe 加"),
            (WINDOWS_1252, "é à"),
            (GBK, "加法器"),
        ];

        for (scheme, comment) in cases {
            let text = format!("module m; // {comment}\r\nendmodule");
            let is_unicode = scheme != GBK && scheme != WINDOWS_1252;

            for has_byte_order_mark in [false, is_unicode] {
                let encoding = Encoding {
                    scheme,
                    has_byte_order_mark,
                };
                let bytes = encoding.encode(&text).unwrap();

                let (decoded, found) = Encoding::decode(bytes.clone()).unwrap();
                assert_eq!(decoded, text);
                assert_eq!(found.encode(&decoded), Some(bytes));
            }
        }
    }

    #[test]
    fn binary_data_is_not_text() {
        let executable = b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0>\0";
        assert!(Encoding::decode(executable.to_vec()).is_none());
    }
}
