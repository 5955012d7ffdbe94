//! The part of a binary AIGER file that is not text: its gates.
//!
//! A gate is stored as two differences between literals. Each takes seven bits a byte, with the low
//! ones first, and with the high bit set in every byte but the last.

use std::io::{self, Write};
use std::slice;

use super::graph::Literal;
use super::header::Header;

/// The line that stands for the gates in the text of a binary file.
pub(super) const GATES_PLACEHOLDER: &str = "(binary gates)";

const BITS_PER_BYTE: usize = 7;
const VALUE_BITS: u8 = 0x7f;
const CONTINUATION_BIT: u8 = 0x80;

/// A binary file, taken apart so that diagnostics can show its text like that of any other file.
pub(crate) struct BinaryAiger {
    /// The file, with one line of text in place of its gates.
    pub text: String,
    /// The gates, as far as they can be read.
    pub gates: Vec<BinaryGate>,
}

impl BinaryAiger {
    /// Whether the bytes start as a binary AIGER file does.
    pub fn has_magic(bytes: &[u8]) -> bool {
        bytes.starts_with(b"aig ")
    }

    /// This never fails. Whatever is wrong with the file, the parser finds in what is returned.
    pub fn split(bytes: &[u8]) -> Self {
        let mut lines = bytes.split_inclusive(|&byte| byte == b'\n');
        let first_line = lines.next().unwrap_or_default();
        let header_text = String::from_utf8_lossy(first_line);

        // If the parser will refuse the header, it needs no more of the file than that.
        let Some(header) = Header::parse(&header_text).filter(|header| !header.has_liveness) else {
            return Self {
                text: header_text.into(),
                gates: Vec::new(),
            };
        };

        let listed_bytes: usize = lines.take(listed_lines(&header)).map(<[u8]>::len).sum();
        let (before_gates, rest) = bytes.split_at(first_line.len() + listed_bytes);

        let mut rest = rest.iter();
        let gates: Vec<_> = (0..header.gates)
            .map_while(|_| BinaryGate::read(&mut rest))
            .collect();

        // If a gate cannot be read, there is no telling where the text starts again.
        let has_all_gates = gates.len() == header.gates as usize;
        let after_gates = if has_all_gates { rest.as_slice() } else { &[] };

        let text = format!(
            "{}{GATES_PLACEHOLDER}\n{}",
            String::from_utf8_lossy(before_gates),
            String::from_utf8_lossy(after_gates)
        );
        Self { text, gates }
    }
}

/// The number of lines between the header and the gates.
fn listed_lines(header: &Header) -> usize {
    let counts = [
        header.latches,
        header.outputs,
        header.bad_states,
        header.constraints,
    ];
    counts.into_iter().map(|count| count as usize).sum()
}

/// An AND gate as it is stored. Its own literal follows from its position in the file.
#[derive(Clone, Copy)]
pub(crate) struct BinaryGate {
    /// The gate's own literal, less its left operand.
    left_delta: u32,
    /// The left operand, less the right one.
    right_delta: u32,
}

impl BinaryGate {
    fn read(bytes: &mut slice::Iter<u8>) -> Option<Self> {
        Some(Self {
            left_delta: read_number(bytes)?,
            right_delta: read_number(bytes)?,
        })
    }

    /// The left and right operands of the gate whose own literal this is. `None` if one of them
    /// would be negative, or the gate itself.
    pub(super) fn operands(self, own: Literal) -> Option<(Literal, Literal)> {
        if self.left_delta == 0 {
            return None;
        }

        let left = own.checked_sub(self.left_delta)?;
        let right = left.checked_sub(self.right_delta)?;
        Some((left, right))
    }
}

/// `None` if the bytes end too soon, or if the number does not fit in 32 bits.
fn read_number(bytes: &mut slice::Iter<u8>) -> Option<u32> {
    const MOST_BYTES: usize = 5;

    let mut value = 0_u64;
    for position in 0..MOST_BYTES {
        let byte = bytes.next()?;
        value |= u64::from(byte & VALUE_BITS) << (position * BITS_PER_BYTE);
        if byte & CONTINUATION_BIT == 0 {
            return value.try_into().ok();
        }
    }
    None
}

pub(super) fn write_number(mut value: usize, out: &mut dyn Write) -> io::Result<()> {
    while value > usize::from(VALUE_BITS) {
        out.write_all(&[value as u8 | CONTINUATION_BIT])?;
        value >>= BITS_PER_BYTE;
    }
    out.write_all(&[value as u8])
}
