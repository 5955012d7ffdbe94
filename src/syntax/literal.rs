//! The value of a number or string, by section 3.5 of IEEE 1364-2005.

use num_bigint::BigUint;

use crate::diagnostic::{Code, Diagnostic, SizeLimit, SizeLimits};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Logic {
    Zero,
    One,
    /// `x` or `z`.
    Unknown,
}

impl From<bool> for Logic {
    fn from(value: bool) -> Self {
        if value { Self::One } else { Self::Zero }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Literal {
    pub width: usize,
    pub is_sized: bool,
    pub signed: bool,
    /// Least significant first. There may be fewer than `width`.
    pub digits: Vec<Logic>,
    /// Stands for the missing digits and, in an unsized literal, for any wider context.
    pub fill: Logic,
}

impl Literal {
    pub fn bit(value: Logic) -> Self {
        Self {
            width: 1,
            is_sized: true,
            signed: false,
            digits: vec![value],
            fill: Logic::Zero,
        }
    }

    /// Eight bits a character.
    pub(super) fn string(quoted: &str) -> Self {
        let (mut bytes, mut rest) = (Vec::new(), &quoted.as_bytes()[1..quoted.len() - 1]);
        while let [byte, tail @ ..] = rest {
            let octal = tail
                .iter()
                .take(3)
                .take_while(|digit| matches!(digit, b'0'..=b'7'))
                .count();
            let (value, length) = match (byte, tail) {
                (b'\\', [b'n', ..]) => (b'\n', 1),
                (b'\\', [b't', ..]) => (b'\t', 1),
                (b'\\', _) if octal > 0 => (
                    tail[..octal]
                        .iter()
                        .fold(0, |sum, digit| sum << 3 | (digit - b'0')),
                    octal,
                ),
                (b'\\', [other, ..]) => (*other, 1),
                _ => (*byte, 0),
            };
            bytes.push(value);
            rest = &tail[length..];
        }
        let digits: Vec<_> = bytes
            .iter()
            .rev()
            .flat_map(|byte| (0..8).map(move |k| (byte >> k & 1 == 1).into()))
            .collect();
        Self {
            width: digits.len().max(8),
            is_sized: true,
            signed: false,
            digits,
            fill: Logic::Zero,
        }
    }
}

/// Reads one number, and adds what is wrong with it to `diagnostics`.
pub(super) struct NumberReader<'a> {
    pub span: Span,
    pub limits: &'a SizeLimits,
    pub diagnostics: &'a mut Vec<Diagnostic>,
}

const FORM: &str = "a number is a width, `'`, a base and digits: `4'b1010`, `8'hff`, `6'd42`";

impl NumberReader<'_> {
    fn fail<T>(&mut self, message: String, help: impl Into<String>) -> Option<T> {
        self.diagnostics.push(
            Diagnostic::new(Code::BadLiteral, message)
                .label(self.span, "not a number")
                .help(help),
        );
        None
    }

    pub fn decimal(&mut self, text: &str) -> Option<Literal> {
        let Some(digits) = self.decimal_digits(text) else {
            let base = text.find(|c: char| c.is_ascii_alphabetic()).unwrap_or(0);
            let help = match text.to_ascii_lowercase().split_at(base) {
                ("0", hex) if hex.starts_with('x') => format!("did you mean `'h{}`?", &hex[1..]),
                ("0", binary) if binary.starts_with('b') => format!("did you mean `'{binary}`?"),
                (size, rest) if rest.len() > 1 && rest.starts_with(['b', 'o', 'd', 'h']) => {
                    format!("did you mean `{size}'{rest}`?")
                }
                _ => format!("a name cannot start with a digit, and {FORM}"),
            };
            return self.fail(format!("`{text}` is neither a number nor a name"), help);
        };
        let digits = digits?;
        Some(Literal {
            width: (digits.len() + 1).max(32),
            is_sized: false,
            signed: true,
            digits,
            fill: Logic::Zero,
        })
    }

    /// `None` if the text is not decimal; `Some(None)` if it is too long.
    fn decimal_digits(&mut self, text: &str) -> Option<Option<Vec<Logic>>> {
        let plain = text.replace('_', "");
        if !plain.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        if plain.len() > self.limits.get(SizeLimit::Width) / 3 + 1 {
            return Some(self.too_wide());
        }
        let value = BigUint::parse_bytes(plain.as_bytes(), 10)?;
        Some(Some(
            (0..value.bits()).map(|k| value.bit(k).into()).collect(),
        ))
    }

    fn too_wide<T>(&mut self) -> Option<T> {
        self.diagnostics
            .push(self.limits.exceeded(SizeLimit::Width, self.span));
        None
    }

    /// `rest` is what follows the apostrophe.
    pub fn based(&mut self, size: Option<&str>, rest: &str) -> Option<Literal> {
        let lower = rest.to_ascii_lowercase();
        if let (None, "0" | "1" | "x" | "z") = (size, lower.as_str()) {
            let fill = lower
                .parse::<u8>()
                .map_or(Logic::Unknown, |digit| (digit == 1).into());
            return Some(Literal {
                width: 1,
                is_sized: false,
                signed: false,
                digits: Vec::new(),
                fill,
            });
        }
        let written = format!("{}'{rest}", size.unwrap_or(""));
        let width = match size.map(|size| size.replace('_', "")) {
            Some(size) if !size.bytes().all(|byte| byte.is_ascii_digit()) => {
                return self.fail(
                    format!("the width of `{written}` is not a decimal number"),
                    FORM,
                );
            }
            Some(size) => match size.parse() {
                Ok(0) => {
                    return self.fail(
                        format!("`{written}` has no bits"),
                        "a number is at least 1 bit wide",
                    );
                }
                Ok(width) if width <= self.limits.get(SizeLimit::Width) => Some(width),
                _ => return self.too_wide(),
            },
            None => None,
        };
        let signed = lower.starts_with('s');
        let mut letters = lower[usize::from(signed)..].chars();
        let (bits, base) = match letters.next() {
            Some('b') => (1, "binary"),
            Some('o') => (3, "octal"),
            Some('h') => (4, "hexadecimal"),
            Some('d') => (0, "decimal"),
            _ => {
                return self.fail(
                    format!("`{written}` has no base (`b`, `o`, `d` or `h`)"),
                    FORM,
                );
            }
        };
        let text = letters.as_str().trim_start().replace('_', "");
        let is_unknown = |c: char| matches!(c, 'x' | 'z' | '?');
        let radix = if bits == 0 { 10 } else { 1 << bits };
        let is_digit =
            |c: char| c.is_digit(radix) || is_unknown(c) && (bits > 0 || text.len() == 1);
        if text.is_empty() {
            return self.fail(format!("`{written}` has no digits"), FORM);
        }
        if let Some(wrong) = text.chars().find(|&c| !is_digit(c)) {
            let allowed = ["0 to 9", "0 and 1", "", "0 to 7", "0 to 9 and a to f"][bits];
            return self.fail(
                format!("`{wrong}` is not a {base} digit"),
                format!("the {base} digits are {allowed}"),
            );
        }
        let fill = if text.starts_with(is_unknown) {
            Logic::Unknown
        } else {
            Logic::Zero
        };
        let digit_bits = |c: char| {
            (0..bits).map(move |k| {
                c.to_digit(radix)
                    .map_or(Logic::Unknown, |d| (d >> k & 1 == 1).into())
            })
        };
        let mut digits: Vec<_> = match (bits, fill) {
            (0, Logic::Zero) => self.decimal_digits(&text)??,
            _ => text.chars().rev().flat_map(digit_bits).collect(),
        };
        let (is_sized, width) = (width.is_some(), width.unwrap_or(digits.len().max(32)));
        if let Some(top) = digits
            .iter()
            .rposition(|&digit| digit == Logic::One)
            .filter(|&top| top >= width)
        {
            let warning = Diagnostic::new(
                Code::TruncatedLiteral,
                format!("`{written}` does not fit in its width"),
            )
            .label(
                self.span,
                format!(
                    "the value needs {} bits, and the high ones are lost",
                    top + 1
                ),
            )
            .help(
                match bits != 1 && text.len() == width && text.chars().all(|c| "01".contains(c)) {
                    true => format!("did you mean `{width}'b{text}`?"),
                    false => format!("did you mean `{}'{rest}`?", top + 1),
                },
            );
            self.diagnostics.push(warning);
        }
        digits.truncate(width);
        Some(Literal {
            width,
            is_sized,
            signed,
            digits,
            fill,
        })
    }
}
