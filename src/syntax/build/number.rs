//! The value of a number or string, by sections 3.5 and 3.6 of IEEE 1364-2005.

use num_bigint::BigUint;

use crate::diagnostic::{Code, Diagnostic, SizeLimit, SizeLimits};
use crate::source::Span;
use crate::syntax::{Literal, Logic};

/// The least width of a number that has none written.
const UNSIZED_WIDTH: usize = 32;

const FORM: &str = "a number is a width, `'`, a base and digits: `4'b1010`, `8'hff`, `6'd42`";

type Outcome<T> = Result<T, Box<Diagnostic>>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Base {
    Binary,
    Octal,
    Decimal,
    Hexadecimal,
}

impl Base {
    fn of_letter(letter: char) -> Option<Self> {
        match letter {
            'b' => Some(Self::Binary),
            'o' => Some(Self::Octal),
            'd' => Some(Self::Decimal),
            'h' => Some(Self::Hexadecimal),
            _ => None,
        }
    }

    fn radix(self) -> u32 {
        match self {
            Self::Binary => 2,
            Self::Octal => 8,
            Self::Decimal => 10,
            Self::Hexadecimal => 16,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Binary => "binary",
            Self::Octal => "octal",
            Self::Decimal => "decimal",
            Self::Hexadecimal => "hexadecimal",
        }
    }

    fn digits_in_words(self) -> &'static str {
        match self {
            Self::Binary => "0 and 1",
            Self::Octal => "0 to 7",
            Self::Decimal => "0 to 9",
            Self::Hexadecimal => "0 to 9 and a to f",
        }
    }
}

/// Reads the one number at `span`.
pub(super) struct NumberReader<'a> {
    pub span: Span,
    pub limits: &'a SizeLimits,
}

impl NumberReader<'_> {
    /// A number without an apostrophe. The lexer lets letters into it.
    pub fn decimal(&self, text: &str) -> Outcome<Literal> {
        let plain = text.replace('_', "");
        if !is_decimal(&plain) {
            return Err(self.neither_number_nor_name(text));
        }

        let digits = self.decimal_bits(&plain)?;
        let width = (digits.len() + 1).max(UNSIZED_WIDTH);
        Ok(Literal {
            width,
            is_sized: false,
            signed: true,
            digits,
            fill: Logic::Zero,
        })
    }

    /// A number with an apostrophe, after which comes `rest`.
    pub fn based(
        &self,
        size: Option<&str>,
        rest: &str,
        warnings: &mut Vec<Diagnostic>,
    ) -> Outcome<Literal> {
        let lower = rest.to_ascii_lowercase();
        if size.is_none()
            && let Some(literal) = fill_literal(&lower)
        {
            return Ok(literal);
        }

        let written = format!("{}'{rest}", size.unwrap_or(""));
        let size = size.map(|size| self.width(size, &written)).transpose()?;

        let signed = lower.starts_with('s');
        let mut letters = lower[usize::from(signed)..].chars();
        let Some(base) = letters.next().and_then(Base::of_letter) else {
            return Err(self.without_base(&written, size, rest));
        };

        let text = letters.as_str().trim_start().replace('_', "");
        if text.is_empty() {
            return Err(self.error(format!("`{written}` has no digits"), FORM));
        }
        let mut digits = self
            .bits(&text, base)
            .map_err(|error| self.in_another_base(error, size, &text))?;
        let width = size.unwrap_or(digits.len().max(UNSIZED_WIDTH));

        let needed = digits
            .iter()
            .rposition(|&digit| digit == Logic::One)
            .map_or(0, |top| top + 1);
        if needed > width {
            let looks_binary = base != Base::Binary
                && text.len() == width
                && text.chars().all(|c| "01".contains(c));
            let meant = if looks_binary {
                format!("{width}'b{text}")
            } else {
                format!("{needed}'{rest}")
            };
            warnings.push(self.truncated(&written, needed, &meant));
        }
        digits.truncate(width);

        let fill = text
            .chars()
            .next()
            .and_then(unknown_digit)
            .unwrap_or(Logic::Zero);
        Ok(Literal {
            width,
            is_sized: size.is_some(),
            signed,
            digits,
            fill,
        })
    }

    /// `4'1010`, or `8'xFF` and `8'0xFF`.
    fn without_base(&self, written: &str, size: Option<usize>, rest: &str) -> Box<Diagnostic> {
        let error = self.error(
            format!("`{written}` has no base (`b`, `o`, `d` or `h`)"),
            FORM,
        );
        let size = size.map_or(String::new(), |size| size.to_string());

        let after_zero = rest.strip_prefix('0').unwrap_or(rest);
        let meant = match after_zero.split_at_checked(1) {
            Some(("x" | "X", digits)) if !digits.is_empty() => format!("h{digits}"),
            Some(("b" | "B", _)) => after_zero.into(),
            _ if rest.is_empty() => return error,
            _ if rest
                .bytes()
                .all(|digit| matches!(digit, b'0' | b'1' | b'_')) =>
            {
                format!("b{rest}")
            }
            _ if is_decimal(rest) => format!("d{rest}"),
            _ if rest.bytes().all(|digit| digit.is_ascii_hexdigit()) => format!("h{rest}"),
            _ => return error,
        };
        error
            .rewrite(self.span, &format!("{size}'{meant}"), false)
            .into()
    }

    fn width(&self, size: &str, written: &str) -> Outcome<usize> {
        let size = size.replace('_', "");
        if !is_decimal(&size) {
            return Err(self.error(
                format!("the width of `{written}` is not a decimal number"),
                FORM,
            ));
        }

        match size.parse() {
            Ok(0) => Err(self.error(
                format!("`{written}` has no bits"),
                "a number is at least 1 bit wide",
            )),
            Ok(width) if width <= self.limits.get(SizeLimit::Width) => Ok(width),
            _ => Err(self.too_wide()),
        }
    }

    /// Adds to the error for a wrong digit a base in which the digits fit the width, if there is one.
    fn in_another_base(
        &self,
        error: Box<Diagnostic>,
        size: Option<usize>,
        digits: &str,
    ) -> Box<Diagnostic> {
        let letter = match digits {
            _ if error.code != Code::BadLiteral || digits.len() > UNSIZED_WIDTH => return error,
            _ if is_decimal(digits) => 'd',
            _ if digits.bytes().all(|digit| digit.is_ascii_hexdigit()) => 'h',
            _ => return error,
        };

        let value = BigUint::parse_bytes(digits.as_bytes(), if letter == 'd' { 10 } else { 16 });
        if value
            .zip(size)
            .is_some_and(|(value, size)| value.bits() > size as u64)
        {
            return error;
        }

        let meant = format!(
            "{}'{letter}{digits}",
            size.map_or(String::new(), |size| size.to_string())
        );
        let help = format!(
            "{}; did you mean `{meant}`?",
            error.help.as_deref().unwrap_or("")
        );
        error.help(help).replace(self.span, meant, false).into()
    }

    /// The bits that the digits stand for, least significant first.
    fn bits(&self, text: &str, base: Base) -> Outcome<Vec<Logic>> {
        // A decimal number is unknown as a whole or not at all.
        let may_be_unknown = base != Base::Decimal || text.len() == 1;
        let is_digit = |c: char| c.is_digit(base.radix()) || may_be_unknown && is_unknown(c);
        if let Some(wrong) = text.chars().find(|&c| !is_digit(c)) {
            let message = format!("`{wrong}` is not a {} digit", base.name());
            let help = format!("the {} digits are {}", base.name(), base.digits_in_words());
            return Err(self.error(message, help));
        }

        if base == Base::Decimal {
            return if text.starts_with(is_unknown) {
                Ok(Vec::new())
            } else {
                self.decimal_bits(text)
            };
        }

        let mut bits = Vec::new();
        for digit in text.chars().rev() {
            for place in 0..base.radix().ilog2() {
                bits.push(match digit.to_digit(base.radix()) {
                    Some(value) => Logic::from(value >> place & 1 == 1),
                    None => unknown_digit(digit).unwrap_or(Logic::Unknown),
                });
            }
        }
        Ok(bits)
    }

    /// `text` has only decimal digits.
    fn decimal_bits(&self, text: &str) -> Outcome<Vec<Logic>> {
        // A digit gives more than three bits, so this is known before the slow conversion.
        if text.len() > self.limits.get(SizeLimit::Width) / 3 + 1 {
            return Err(self.too_wide());
        }

        let value = BigUint::parse_bytes(text.as_bytes(), 10).unwrap_or_default();
        Ok((0..value.bits())
            .map(|place| value.bit(place).into())
            .collect())
    }

    fn error(&self, message: String, help: impl Into<String>) -> Box<Diagnostic> {
        Diagnostic::new(Code::BadLiteral, message)
            .label(self.span, "not a number")
            .help(help)
            .into()
    }

    fn neither_number_nor_name(&self, word: &str) -> Box<Diagnostic> {
        let Some(meant) = likely_meant(word) else {
            let message = format!("`{word}` is neither a number nor a name");
            return self.error(
                message,
                format!("a name cannot start with a digit, and {FORM}"),
            );
        };

        let is_from_c = word.starts_with('0') && !meant.starts_with('\'');
        let cause = if is_from_c {
            "is a number as C writes it"
        } else {
            "lacks the apostrophe and base of a number"
        };
        let message = format!("`{word}` {cause}: Verilog writes `{meant}`");
        self.error(message, "")
            .rewrite(self.span, &meant, !meant.starts_with('\''))
            .into()
    }

    fn too_wide(&self) -> Box<Diagnostic> {
        self.limits.exceeded(SizeLimit::Width, self.span).into()
    }

    fn truncated(&self, written: &str, needed: usize, meant: &str) -> Diagnostic {
        Diagnostic::new(
            Code::TruncatedLiteral,
            format!("`{written}` does not fit in its width"),
        )
        .label(
            self.span,
            format!("the value needs {needed} bits, and the high ones are lost"),
        )
        .suggest(self.span, Some(meant))
    }
}

fn is_decimal(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_unknown(digit: char) -> bool {
    unknown_digit(digit).is_some()
}

fn unknown_digit(digit: char) -> Option<Logic> {
    match digit {
        'x' => Some(Logic::Unknown),
        'z' | '?' => Some(Logic::HighZ),
        _ => None,
    }
}

/// SystemVerilog's `'0`, `'1`, `'x` and `'z`, which fill whatever width they are given.
fn fill_literal(digit: &str) -> Option<Literal> {
    let fill = match digit {
        "0" => Logic::Zero,
        "1" => Logic::One,
        "x" => Logic::Unknown,
        "z" => Logic::HighZ,
        _ => return None,
    };
    Some(Literal {
        width: 1,
        is_sized: false,
        signed: false,
        digits: Vec::new(),
        fill,
    })
}

/// The number that a word such as C's `0xff`, or `4b1010`, stands for.
fn likely_meant(word: &str) -> Option<String> {
    let (size, rest) = word.split_at(word.find(|c: char| c.is_ascii_alphabetic())?);
    let (letter, digits) = rest.split_at(1);
    let is_in = |base: Base, digits: &str| {
        !digits.is_empty() && digits.chars().all(|c| c == '_' || c.is_digit(base.radix()))
    };

    let letter = letter.to_ascii_lowercase().replace('x', "h");
    if let Some(base) = letter
        .chars()
        .next()
        .and_then(Base::of_letter)
        .filter(|&base| is_in(base, digits))
    {
        let width = match size {
            "0" => (digits.replace('_', "").len()
                * base.radix().next_power_of_two().ilog2() as usize)
                .to_string(),
            _ => size.into(),
        };
        return Some(format!("{width}'{letter}{digits}"));
    }

    // An assembler's `0FFh`, or hexadecimal digits alone.
    let digits = word.strip_suffix(['h', 'H']).unwrap_or(word);
    is_in(Base::Hexadecimal, digits).then(|| format!("'h{digits}"))
}

/// A string has eight bits for each character, and its last character is least significant.
pub(crate) fn string_value(quoted: &str) -> Literal {
    let mut digits = Vec::new();
    for byte in unescape(&quoted.as_bytes()[1..quoted.len() - 1])
        .into_iter()
        .rev()
    {
        digits.extend((0..8).map(|place| Logic::from(byte >> place & 1 == 1)));
    }

    Literal {
        width: digits.len().max(8),
        is_sized: true,
        signed: false,
        digits,
        fill: Logic::Zero,
    }
}

fn unescape(mut text: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    loop {
        let (byte, rest) = match text {
            [] => return bytes,
            [b'\\', b'n', rest @ ..] => (b'\n', rest),
            [b'\\', b't', rest @ ..] => (b'\t', rest),
            [b'\\', b'0'..=b'7', ..] => {
                let is_octal = |digit: &&u8| matches!(digit, b'0'..=b'7');
                let length = text[1..].iter().take(3).take_while(is_octal).count();
                let (digits, rest) = text[1..].split_at(length);
                (
                    digits
                        .iter()
                        .fold(0, |value, digit| value << 3 | (digit - b'0')),
                    rest,
                )
            }
            [b'\\', byte, rest @ ..] | [byte, rest @ ..] => (*byte, rest),
        };

        bytes.push(byte);
        text = rest;
    }
}
