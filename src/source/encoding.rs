//! Bytes as people save them, turned into text and back.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{GBK, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::FileError;

/// Spans are 31-bit offsets into all the files together.
pub(super) const MOST_BYTES: usize = (1 << 31) - 1;

/// The contents of a file, unpacked if it is gzipped. `-` is standard input.
pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>, FileError> {
    let failed = |cause| FileError::Unreadable {
        path: path.into(),
        cause,
    };
    if path.is_dir() {
        return Err(FileError::Folder { path: path.into() });
    }
    let bytes = if path == Path::new("-") {
        read_limited(io::stdin().lock(), 0)
    } else {
        File::open(path).and_then(|file| read_limited(&file, file.metadata()?.len() as usize))
    };
    let bytes = bytes.map_err(failed)?;
    if bytes.starts_with(&[0x1f, 0x8b]) {
        return read_limited(flate2::read::MultiGzDecoder::new(&bytes[..]), 0).map_err(failed);
    }
    Ok(bytes)
}

fn read_limited(reader: impl Read, expected: usize) -> io::Result<Vec<u8>> {
    const LARGEST_FILE: usize = 1 << 30;
    let too_large = || io::Error::new(io::ErrorKind::FileTooLarge, "it holds 1 GiB or more");
    if expected >= LARGEST_FILE {
        return Err(too_large());
    }
    let mut bytes = Vec::with_capacity(expected);
    reader.take(LARGEST_FILE as u64).read_to_end(&mut bytes)?;
    if bytes.len() == LARGEST_FILE {
        Err(too_large())
    } else {
        Ok(bytes)
    }
}

/// How a file was saved, so that a mended one can be saved the same way.
#[derive(Clone, Copy, Debug)]
pub(super) struct Encoding {
    scheme: &'static encoding_rs::Encoding,
    has_mark: bool,
}

impl Encoding {
    pub const PLAIN: Self = Self {
        scheme: UTF_8,
        has_mark: false,
    };

    /// `None` if the bytes are not text.
    pub fn decode(mut bytes: Vec<u8>) -> Option<(String, Self)> {
        let mark = encoding_rs::Encoding::for_bom(&bytes);
        bytes.drain(..mark.map_or(0, |(_, length)| length));
        let (text, scheme) = match mark
            .map(|(scheme, _)| scheme)
            .or_else(|| unmarked_utf16(&bytes))
        {
            Some(scheme) if scheme != UTF_8 => (
                scheme.decode_without_bom_handling(&bytes).0.into_owned(),
                scheme,
            ),
            _ => match String::from_utf8(bytes) {
                Ok(text) => (text, UTF_8),
                Err(error) => decode_legacy(error.as_bytes()),
            },
        };
        is_text(&text).then_some((
            text,
            Self {
                scheme,
                has_mark: mark.is_some(),
            },
        ))
    }

    /// `None` if the encoding cannot hold the text.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        let units = || {
            self.has_mark
                .then_some(0xfeff)
                .into_iter()
                .chain(text.encode_utf16())
        };
        if self.scheme == UTF_16LE {
            return Some(units().flat_map(u16::to_le_bytes).collect());
        }
        if self.scheme == UTF_16BE {
            return Some(units().flat_map(u16::to_be_bytes).collect());
        }
        let (bytes, _, lossy) = self.scheme.encode(text);
        let mark = if self.has_mark {
            "\u{feff}".as_bytes()
        } else {
            &[]
        };
        (!lossy).then(|| [mark, &bytes].concat())
    }
}

/// Mostly ASCII text in UTF-16 has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let pairs = || bytes.chunks_exact(2).take(512);
    let zeros = |side: usize| {
        pairs()
            .filter(|pair| pair[side] == 0 && pair[1 - side] != 0)
            .count()
    };
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(side, _)| zeros(side) * 2 > pairs().count())
        .map(|found| found.1)
}

/// GBK may use an ASCII byte as the second half of a character, and Windows-1252 would then lose
/// it: the `*` of a `*/` never is one, but a letter may be. So GBK is taken only where the high
/// bytes mostly come in pairs, as they do in Chinese and do not in Western text.
fn decode_legacy(bytes: &[u8]) -> (String, &'static encoding_rs::Encoding) {
    let runs = || bytes.split(u8::is_ascii).filter(|run| !run.is_empty());
    let paired = runs().filter(|run| run.len() > 1).count() * 2 > runs().count();
    match paired
        .then(|| GBK.decode_without_bom_handling_and_without_replacement(bytes))
        .flatten()
    {
        Some(text) => (text.into_owned(), GBK),
        None => (
            WINDOWS_1252
                .decode_without_bom_handling(bytes)
                .0
                .into_owned(),
            WINDOWS_1252,
        ),
    }
}

/// A stray control character is reported where it stands; many of them mean a binary file.
fn is_text(text: &str) -> bool {
    let sample = &text.as_bytes()[..text.len().min(4096)];
    let controls = sample
        .iter()
        .filter(|&&byte| byte < 0x20 && !matches!(byte, b'\t'..=b'\r' | 0x1a | 0x1b))
        .count();
    controls < 3 || controls * 25 < sample.len()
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
            for has_mark in [false, scheme != GBK && scheme != WINDOWS_1252] {
                let text = format!("module m; // {comment}\r\nendmodule");
                let bytes = Encoding { scheme, has_mark }.encode(&text).unwrap();
                let (decoded, found) = Encoding::decode(bytes.clone()).unwrap();
                assert_eq!((&decoded, found.encode(&decoded)), (&text, Some(bytes)));
            }
        }
    }

    #[test]
    fn binary_data_is_not_text() {
        assert!(
            Encoding::decode(b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0>\0".to_vec()).is_none()
        );
    }
}
