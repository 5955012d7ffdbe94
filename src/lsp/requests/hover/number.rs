//! Writes the value of a parameter for people to read.

use crate::elaborate::ParameterCopy;
use crate::support::text::shortened;
use crate::syntax::Logic;

/// A signed value of this width is an `integer`, which is written without its width.
const INTEGER_WIDTH: usize = 32;
/// A wider value is written only in hexadecimal.
const WIDEST_DECIMAL: usize = 64;
/// A value of more characters than this loses its middle.
const LONGEST_VALUE: usize = 128;

/// The value as in `8`, `200 (8'hc8)` or `4'b1x0z`.
pub(super) fn number_text(copy: &ParameterCopy) -> String {
    let width = copy.digits.len();
    if width == 0 {
        return "an unknown one".into();
    }

    let sign = if copy.signed { "s" } else { "" };
    if width == 1 || !copy.digits.iter().all(is_known) {
        let binary: String = copy.digits.iter().rev().map(binary_digit).collect();
        return format!("{width}'{sign}b{}", shortened(&binary, LONGEST_VALUE));
    }

    let nibbles = copy.digits.chunks(4).rev();
    let hex: String = nibbles
        .map(|nibble| format!("{:x}", unsigned(nibble)))
        .collect();
    let literal = format!("{width}'{sign}h{}", shortened(&hex, LONGEST_VALUE));
    if width > WIDEST_DECIMAL {
        return literal;
    }

    let mut decimal = i128::from(unsigned(&copy.digits));
    if copy.signed && copy.digits.last() == Some(&Logic::One) {
        decimal -= 1 << width;
    }

    if copy.signed && width == INTEGER_WIDTH {
        decimal.to_string()
    } else {
        format!("{decimal} ({literal})")
    }
}

/// The value in quotes, if all its bytes after any zeros in front are printable.
pub(super) fn string_text(digits: &[Logic]) -> Option<String> {
    if digits.is_empty() || !digits.iter().all(is_known) {
        return None;
    }

    let bytes = digits.chunks(8).rev().map(|byte| unsigned(byte) as u8);
    let text: String = bytes
        .skip_while(|&byte| byte == 0)
        .map(char::from)
        .collect();
    if !text.chars().all(|c| c == ' ' || c.is_ascii_graphic()) {
        return None;
    }
    Some(format!("{:?}", shortened(&text, LONGEST_VALUE)))
}

fn is_known(digit: &Logic) -> bool {
    matches!(digit, Logic::Zero | Logic::One)
}

fn binary_digit(digit: &Logic) -> char {
    match digit {
        Logic::Zero => '0',
        Logic::One => '1',
        Logic::Unknown => 'x',
        Logic::HighZ => 'z',
    }
}

/// The value of at most 64 known digits, with the least significant first.
fn unsigned(digits: &[Logic]) -> u64 {
    let mut value = 0;
    for &digit in digits.iter().rev() {
        value = value << 1 | u64::from(digit == Logic::One);
    }
    value
}
