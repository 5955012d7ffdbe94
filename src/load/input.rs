//! Fetches the text of an input, and decides which format it is in.

use std::path::{Path, PathBuf};

use crate::diagnostic::Error;
use crate::formats::{BinaryAiger, BinaryGate, Format};
use crate::source::{SourceFile, Sources, read_bytes};

/// Where a part of a design comes from.
#[derive(Clone, Debug)]
pub(crate) enum Input {
    File(PathBuf),
    Text {
        /// The name that the text would have as a file.
        name: String,
        text: String,
    },
}

impl Input {
    /// Fetches the text. What an editor has for a file counts over what is on the disk.
    pub(super) fn open(&self, sources: &Sources) -> Result<OpenedInput, Error> {
        match self {
            Self::Text { name, text } => {
                let file = SourceFile::from_text(name, text);
                Ok(OpenedInput::of_text(file, Path::new(name)))
            }
            Self::File(path) => match sources.unsaved_file(path) {
                Some(file) => Ok(OpenedInput::of_text(file, path)),
                None => OpenedInput::from_disk(path),
            },
        }
    }
}

/// An input that is ready for its reader.
pub(super) struct OpenedInput {
    pub file: SourceFile,
    pub format: Format,
    /// The part of a binary AIGER file that is not text. It is empty for any other format.
    pub binary_gates: Vec<BinaryGate>,
}

impl OpenedInput {
    fn from_disk(path: &Path) -> Result<Self, Error> {
        let bytes = read_bytes(path)?;

        // A Verilog file may well start with the word `aig`.
        let is_named_as_verilog = Format::of_path(path) == Some(Format::Verilog);
        if BinaryAiger::has_magic(&bytes) && !is_named_as_verilog {
            let BinaryAiger { text, gates } = BinaryAiger::split(&bytes);
            return Ok(Self {
                file: SourceFile::from_text(path.display().to_string(), text),
                format: Format::BinaryAiger,
                binary_gates: gates,
            });
        }

        Ok(Self::of_text(SourceFile::from_bytes(path, bytes)?, path))
    }

    /// The extension decides the format. Where it says nothing, the text does.
    fn of_text(file: SourceFile, path: &Path) -> Self {
        let format = Format::of_path(path).unwrap_or_else(|| Format::of_text(&file.text));
        Self {
            file,
            format,
            binary_gates: Vec::new(),
        }
    }
}
