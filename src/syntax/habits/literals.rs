//! The habits in numbers and macros, whose cures look inside a token or far from the error.

use super::finding::{Confidence, Finding};
use super::search::Finder;
use super::words::{FURTHEST, Words};
use crate::syntax::lex::TokenKind;

pub(super) const FINDERS: [Finder; 9] = [
    |words, at| Vec::from_iter(quoted_character(words, at)),
    |words, at| Vec::from_iter(parameter_as_macro(words, at)),
    |words, at| Vec::from_iter(size_for_range(words, at)),
    |words, at| Vec::from_iter(swallowed_question_mark(words, at)),
    |words, at| Vec::from_iter(misquoted_number(words, at)),
    |words, at| Vec::from_iter(base_before_quote(words, at)),
    |words, at| Vec::from_iter(named_width(words, at)),
    |words, at| Vec::from_iter(textbook_formula(words, at)),
    |words, at| Vec::from_iter(faulty_definition(words, at)),
];

/// `c == 1'b1?a:b`
fn swallowed_question_mark(words: &Words, at: usize) -> Option<Finding> {
    if words.kind(at) != TokenKind::Based {
        return None;
    }
    let mark = words.range(at).start + words.text(at).find('?')?;

    let first = at - usize::from(words.kind_before(at) == TokenKind::Decimal);
    let number = &words.source[words.range(first).start..mark];
    let message = format!("the `?` straight after `{number}` is read as one of its digits");
    let finding = Finding::new(Confidence::Certain, message)
        .remark(
            words.bytes(first..at + 1),
            "all this is one number, so the `:` has no `?`",
        )
        .replace(mark..mark + 1, " ? ");
    Some(finding)
}

/// How many bits a digit has in the base that this letter stands for.
fn bits_per_digit(base: char) -> Option<u32> {
    match base.to_ascii_lowercase() {
        'b' => Some(1),
        'o' => Some(3),
        'h' | 'x' => Some(4),
        _ => None,
    }
}

/// Whether it reads like the `b0101` of `4'b0101`.
fn is_base_and_digits(text: &str) -> bool {
    let mut letters = text.chars();
    let radix = match letters.next() {
        Some('d' | 'D') => 10,
        Some(base) => bits_per_digit(base).map_or(0, |bits| 1 << bits),
        None => 0,
    };

    let is_digit = |c: char| c.is_digit(radix) || matches!(c, '_' | 'x' | 'z');
    radix > 0 && text.len() > 1 && letters.all(is_digit)
}

/// ``4`b0101``, `4"b0101` and `4,b0101`
fn misquoted_number(words: &Words, at: usize) -> Option<Finding> {
    if words.kind_before(at) != TokenKind::Decimal || !words.is_attached(at) {
        return None;
    }

    let start = words.range(at).start;
    let rest = &words.source[start..];
    let mark = match rest.chars().next()? {
        '`' => "a backtick",
        '"' => "a double quote",
        _ => return None,
    };
    let mut after = rest[1..].split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    if !is_base_and_digits(after.next()?) {
        return None;
    }

    let message = format!("a number has an apostrophe after its width, not {mark}");
    Some(Finding::new(Confidence::Certain, message).correct(start..start + 1, "'"))
}

/// VHDL's `x"FF"`, and `b'1010` or `4b'1010`.
fn base_before_quote(words: &Words, at: usize) -> Option<Finding> {
    if !words.is_attached(at + 1)
        || !matches!(words.kind(at + 1), TokenKind::String | TokenKind::Based)
    {
        return None;
    }

    let prefix = words.text(at);
    let width = prefix.trim_end_matches(char::is_alphabetic);
    let mut letters = prefix[width.len()..].chars();
    let base = letters.next().filter(|_| letters.next().is_none())?;
    let base = if base.eq_ignore_ascii_case(&'x') {
        'h'
    } else {
        base.to_ascii_lowercase()
    };

    let digits = words.text(at + 1).trim_matches(['"', '\'']);
    if !is_base_and_digits(&format!("{base}{digits}"))
        || !width.bytes().all(|byte| byte.is_ascii_digit())
    {
        return None;
    }

    let count = digits.replace('_', "").len();
    let width = match bits_per_digit(base) {
        Some(bits) if width.is_empty() => (bits as usize * count).to_string(),
        _ => width.into(),
    };
    let end = at + 2 + usize::from(words.text(at + 2) == "'");
    let written = words.bytes(at..end);

    let message = format!(
        "`{}` is not a Verilog number: the base comes after an apostrophe",
        &words.source[written.clone()]
    );
    Some(
        Finding::new(Confidence::Certain, message)
            .correct(written, &format!("{width}'{base}{digits}")),
    )
}

/// C's `'A'`. With a digit or a `Z`, it is more likely VHDL's bit.
fn quoted_character(words: &Words, at: usize) -> Option<Finding> {
    let start = words.range(at).start;
    let &[b'\'', character, b'\'', ..] = &words.source.as_bytes()[start..] else {
        return None;
    };
    if words.follows_operand(at)
        || b"01zZ\"\\'".contains(&character)
        || !(b' '..=b'~').contains(&character)
    {
        return None;
    }

    let message = "a character goes in double quotes in Verilog, not in single ones as in C";
    Some(
        Finding::new(Confidence::Likely, message)
            .correct(start..start + 3, &format!("\"{}\"", char::from(character))),
    )
}

/// `WIDTH'b0`
fn named_width(words: &Words, at: usize) -> Option<Finding> {
    let value = words.text(at + 1).strip_prefix('\'')?;
    if words.kind(at) != TokenKind::Name || !is_base_and_digits(value) {
        return None;
    }

    let name = words.text(at);
    let cure = match &value[1..] {
        "0" => format!("{{{name}{{1'b0}}}}"),
        _ => format!("{name}'('{value})"),
    };
    let message =
        format!("the width of a number must be written in digits, and cannot be `{name}`");
    Some(Finding::new(Confidence::Likely, message).correct(words.bytes(at..at + 2), &cure))
}

/// `wire [8] data;`
fn size_for_range(words: &Words, at: usize) -> Option<Finding> {
    let is_size = words.kind_before(at).declares_net()
        && words.kind(at) == TokenKind::OpenBracket
        && words.kind(at + 2) == TokenKind::CloseBracket;
    let msb = words
        .text(at + 1)
        .parse::<u32>()
        .ok()?
        .checked_sub(1)
        .filter(|_| is_size)?;

    let message = "a width is declared as a range of bits, not as a size as in C";
    Some(
        Finding::new(Confidence::Likely, message)
            .correct(words.bytes(at..at + 3), &format!("[{msb}:0]")),
    )
}

/// `A'B + AB'`, in which the apostrophes start numbers.
fn textbook_formula(words: &Words, at: usize) -> Option<Finding> {
    let is_prime = words.text(at).starts_with('\'')
        && words.is_attached(at)
        && matches!(
            words.kind_before(at),
            TokenKind::Name | TokenKind::CloseParen
        );
    if !is_prime || words.text(at) == "'" && words.kind(at + 1) != TokenKind::OpenParen {
        return None;
    }

    let start = words.find_before(at, |kind| {
        matches!(kind, TokenKind::Equals | TokenKind::LessEquals)
    })?;
    let end = words.find(at, |kind| kind == TokenKind::Semicolon)?;
    let name = words.text(words.find_before(at, TokenKind::is_name)?);

    let message = "this is textbook notation, in which `'` is NOT and letters side by side are AND";
    let finding = Finding::new(Confidence::None, message)
        .remark(words.range(at), "in Verilog, `'` starts a number")
        .help(format!("write NOT as `~{name}`, AND as `&` and OR as `|`, with an operator between any two names"))
        .replace(words.bytes(start + 1..end), "0");
    Some(finding)
}

/// `` `WIDTH ``, where `WIDTH` is a parameter.
fn parameter_as_macro(words: &Words, used: usize) -> Option<Finding> {
    let name = words.text(used).strip_prefix('`')?;
    let is_parameter = |&at: &usize| {
        let statement = words.find_before(at, |kind| {
            kind == TokenKind::Semicolon || kind.declares_parameter()
        });
        words.kind(at + 1) == TokenKind::Equals
            && statement.is_some_and(|start| words.kind(start).declares_parameter())
    };
    let declared = (used.saturating_sub(FURTHEST)..used)
        .filter(|&at| words.text(at) == name)
        .find(is_parameter)?;

    let finding = Finding::new(
        Confidence::Certain,
        format!("`{name}` is a parameter, and only a macro takes a backtick"),
    )
    .correct(words.range(used), name)
    .remark(words.range(declared), "declared here");
    Some(finding)
}

/// The use of a macro that is defined like `` `define WIDTH 8; `` or `` `define WIDTH = 8 ``.
fn faulty_definition(words: &Words, used: usize) -> Option<Finding> {
    let name = words.text(used).strip_prefix('`')?;
    let define =
        (0..used).rfind(|&at| words.text(at) == "`define" && words.text(at + 1) == name)?;
    let last = words.line(define).end - 1;

    let has_equals = words.kind(define + 2) == TokenKind::Equals && define + 2 < last;
    let has_semicolon = words.kind(last) == TokenKind::Semicolon;
    let extra = match (has_equals, has_semicolon) {
        (true, true) => "`=` and the `;` in the definition of `{}` become",
        (true, false) => "`=` in the definition of `{}` becomes",
        (false, true) => "`;` after the definition of `{}` becomes",
        (false, false) => return None,
    };

    let message = format!("the {} part of the macro's text", extra.replace("{}", name));
    let mut finding = Finding::new(Confidence::Certain, message);
    if has_equals {
        finding = finding.correct(
            words.range(define + 2).start..words.range(define + 3).start,
            "",
        );
    }
    if has_semicolon {
        finding = finding.correct(words.range(last), "");
    }
    Some(finding.remark(words.range(used), "all the text is put in here"))
}
