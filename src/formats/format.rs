//! The list of formats, and how to tell which one a file is in.

use std::path::Path;

/// A format that gatesat reads, writes, or both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Verilog,
    AsciiAiger,
    BinaryAiger,
    Blif,
    Bench,
    Liberty,
    Cnf,
}

impl Format {
    /// The format that the extension names, in either case and with or without `.gz` after it.
    pub fn of_path(path: &Path) -> Option<Self> {
        let name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
        let unpacked_name = name.strip_suffix(".gz").unwrap_or(&name);
        let (_, extension) = unpacked_name.rsplit_once('.')?;

        match extension {
            "v" | "sv" | "vh" | "svh" | "vg" | "gv" | "verilog" => Some(Self::Verilog),
            "aag" => Some(Self::AsciiAiger),
            "aig" => Some(Self::BinaryAiger),
            "blif" => Some(Self::Blif),
            "bench" => Some(Self::Bench),
            "lib" | "liberty" => Some(Self::Liberty),
            "cnf" | "dimacs" => Some(Self::Cnf),
            _ => None,
        }
    }

    /// Guesses the format from the first line that is not a comment. This serves for standard
    /// input, and for an extension that says nothing.
    pub fn of_text(text: &str) -> Self {
        let first_line = text
            .split(['\n', '\r'])
            .map(str::trim)
            .find(|line| !line.is_empty() && !looks_like_comment(line))
            .unwrap_or("");

        if first_line.starts_with("aag ") {
            return Self::AsciiAiger;
        }
        if first_line.starts_with('.') {
            return Self::Blif;
        }

        let Some((keyword, _)) = first_line.split_once('(') else {
            return Self::Verilog;
        };
        match keyword.trim().to_ascii_lowercase().as_str() {
            "input" | "output" => Self::Bench,
            "library" => Self::Liberty,
            _ => Self::Verilog,
        }
    }
}

/// Whether the line is a comment in any of the formats. The inner lines of a block comment often
/// start with `*`.
fn looks_like_comment(line: &str) -> bool {
    line.starts_with(['#', '*']) || line.starts_with("/*") || line.starts_with("//")
}
