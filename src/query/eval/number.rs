//! Reads the value of an input, in any of the forms `12`, `-4`, `0xC`, `0b1100`, `4'hC` and `1100`.

use num_bigint::BigUint;

/// Returns the value as `width` bits, if it is well formed and fits. A negative value is in two's
/// complement.
pub(super) fn parse_number(text: &str, width: usize) -> Option<BigUint> {
    let text = text.trim().replace('_', "").to_ascii_lowercase();
    let modulus = BigUint::from(1_u8) << width;

    if let Some(magnitude) = text.strip_prefix('-') {
        let magnitude = parse_unsigned(magnitude)?;
        let fits = &magnitude * 2_u8 <= modulus;
        return fits.then(|| (&modulus - magnitude) % modulus);
    }

    // JSON results give one digit for each bit. That cannot be mistaken for a decimal number,
    // which would either not fit or start with 0.
    let is_bit_string = text.len() == width && text.chars().all(|c| c == '0' || c == '1');
    let value = if is_bit_string {
        parse_digits(&text, 2)?
    } else {
        parse_unsigned(&text)?
    };
    (value < modulus).then_some(value)
}

fn parse_unsigned(text: &str) -> Option<BigUint> {
    if let Some((size, rest)) = text.split_once('\'') {
        return parse_verilog_literal(size, rest);
    }
    if let Some(digits) = text.strip_prefix("0x") {
        return parse_digits(digits, 16);
    }
    if let Some(digits) = text.strip_prefix("0b") {
        return parse_digits(digits, 2);
    }

    // `011` might be meant as either three or eleven.
    if text.len() > 1 && text.starts_with('0') {
        return None;
    }
    parse_digits(text, 10)
}

/// `size` is the text before the apostrophe, and `rest` the text after it.
fn parse_verilog_literal(size: &str, rest: &str) -> Option<BigUint> {
    let (base, digits) = rest.strip_prefix('s').unwrap_or(rest).split_at_checked(1)?;
    let radix = match base {
        "b" => 2,
        "o" => 8,
        "d" => 10,
        "h" => 16,
        _ => return None,
    };
    let value = parse_digits(digits, radix)?;

    let fits = size.is_empty() || value.bits() <= size.parse::<u64>().ok()?;
    fits.then_some(value)
}

fn parse_digits(digits: &str, radix: u32) -> Option<BigUint> {
    BigUint::parse_bytes(digits.as_bytes(), radix)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_read_in_each_form_or_refused() {
        let read = |text| parse_number(text, 4).map(|value| value.to_string());

        for (text, value) in [
            ("10", 10),
            ("1010", 10),
            ("0011", 3),
            ("0xF", 15),
            ("0b1_1", 3),
            ("4'hA", 10),
            ("'d7", 7),
            ("-1", 15),
            ("-8", 8),
            ("0", 0),
        ] {
            assert_eq!(read(text), Some(value.to_string()), "{text}");
        }

        for text in ["16", "-9", "011", "2'd7", "4'bx", "", "a", "4'", "0x"] {
            assert_eq!(read(text), None, "{text}");
        }
    }
}
