//! Reads the bytes of a file or of standard input, up to a limit on their number.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use flate2::read::MultiGzDecoder;

use super::error::FileError;
use super::paths::is_standard_input;

/// A file must be smaller than this, both as it is stored and once it is unpacked.
const SIZE_LIMIT: usize = 1 << 30;

/// The bytes that every gzipped file starts with.
const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];

/// The contents of a file, unpacked if it is gzipped. `-` is standard input.
pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>, FileError> {
    if path.is_dir() {
        return Err(FileError::Folder { path: path.into() });
    }

    read_stored(path)
        .and_then(unpack)
        .map_err(|cause| FileError::Unreadable {
            path: path.into(),
            cause,
        })
}

fn read_stored(path: &Path) -> io::Result<Vec<u8>> {
    if is_standard_input(path) {
        return read_limited(io::stdin().lock(), 0);
    }

    let file = File::open(path)?;
    let size = file.metadata()?.len() as usize;
    read_limited(file, size)
}

fn unpack(bytes: Vec<u8>) -> io::Result<Vec<u8>> {
    if bytes.starts_with(&GZIP_MAGIC) {
        read_limited(MultiGzDecoder::new(bytes.as_slice()), 0)
    } else {
        Ok(bytes)
    }
}

/// Reads to the end. `expected_size` is 0 where the size cannot be known beforehand.
fn read_limited(reader: impl Read, expected_size: usize) -> io::Result<Vec<u8>> {
    if expected_size >= SIZE_LIMIT {
        return Err(too_large());
    }

    let mut bytes = Vec::with_capacity(expected_size);
    reader.take(SIZE_LIMIT as u64).read_to_end(&mut bytes)?;
    if bytes.len() == SIZE_LIMIT {
        return Err(too_large());
    }
    Ok(bytes)
}

fn too_large() -> io::Error {
    io::Error::new(io::ErrorKind::FileTooLarge, "it holds 1 GiB or more")
}
