//! The tokens whose end a regular expression cannot find well: comments, attributes and strings.

use logos::{FilterResult, Lexer};

use super::TokenKind;

/// Why some text is no token.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Fault {
    /// No token starts with this character.
    #[default]
    Character,
    OpenComment,
    OpenAttribute,
    OpenString,
}

/// Skips the rest of a `/* comment */`. One that is left open takes the rest of the file.
pub(super) fn comment(lexer: &mut Lexer<TokenKind>) -> FilterResult<(), Fault> {
    let rest = lexer.remainder();
    match rest.find("*/") {
        Some(end) => {
            lexer.bump(end + 2);
            FilterResult::Skip
        }
        None => {
            lexer.bump(rest.len());
            FilterResult::Error(Fault::OpenComment)
        }
    }
}

/// Skips the rest of an `(* attribute *)`, unless it marks a black box or is the `(*)` of `@(*)`.
pub(super) fn attribute(lexer: &mut Lexer<TokenKind>) -> FilterResult<TokenKind, Fault> {
    let rest = lexer.remainder();
    if let Some(after) = rest.trim_start().strip_prefix(')') {
        lexer.bump(rest.len() - after.len());
        return FilterResult::Emit(TokenKind::AnyChange);
    }

    let mut at = 0;
    while let Some(found) = rest[at..].find(['"', '*', ';']) {
        at += found + 1;
        match rest.as_bytes()[at - 1] {
            b'"' => at += string_length(&rest[at..]).unwrap_or(0),
            b'*' if rest[at..].starts_with(')') => {
                lexer.bump(at + 1);
                return if marks_black_box(&rest[..at - 1]) {
                    FilterResult::Emit(TokenKind::BlackBoxAttribute)
                } else {
                    FilterResult::Skip
                };
            }
            // An attribute holds no `;`. Stopping here keeps an open one from swallowing items.
            b';' => break,
            _ => {}
        }
    }
    FilterResult::Error(Fault::OpenAttribute)
}

/// Whether the inside of an attribute has `blackbox`, as Yosys or another tool spells it.
fn marks_black_box(attribute: &str) -> bool {
    attribute.contains("black")
        && attribute.split(',').any(|entry| {
            let (name, value) = entry.split_once('=').unwrap_or((entry, "1"));
            let value = value.trim().trim_matches('"');

            matches!(name.trim(), "blackbox" | "black_box" | "syn_black_box")
                && !value.ends_with('0')
                && !value.eq_ignore_ascii_case("false")
                && !value.eq_ignore_ascii_case("no")
        })
}

/// Takes the rest of a string.
pub(super) fn string(lexer: &mut Lexer<TokenKind>) -> Result<(), Fault> {
    let length = string_length(lexer.remainder()).ok_or(Fault::OpenString)?;
    lexer.bump(length);
    Ok(())
}

/// The bytes up to and including the closing quote, if that comes before the end of the line.
fn string_length(rest: &str) -> Option<usize> {
    let mut is_escaped = false;
    for (at, byte) in rest.bytes().enumerate() {
        match byte {
            b'"' if !is_escaped => return Some(at + 1),
            b'\r' | b'\n' => return None,
            _ => is_escaped = byte == b'\\' && !is_escaped,
        }
    }
    None
}
