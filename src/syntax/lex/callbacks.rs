//! The tokens whose end a regular expression cannot find well: comments, attributes and strings.

use logos::{FilterResult, Lexer};

use super::TokenKind;
use super::pragma::{self, Pragma};

/// Why some text is no token.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Fault {
    /// No token starts with this character.
    #[default]
    Character,
    OpenComment,
    OpenAttribute,
    /// A `translate_off` without its `translate_on`.
    OpenRegion,
    OpenString,
}

/// Takes the rest of a `/* comment */`. One that is left open takes the rest of the file.
pub(super) fn comment(lexer: &mut Lexer<TokenKind>) -> FilterResult<TokenKind, Fault> {
    let rest = lexer.remainder();
    let Some(end) = rest.find("*/") else {
        lexer.bump(rest.len());
        return FilterResult::Error(Fault::OpenComment);
    };

    lexer.bump(end + 2);
    obey(Pragma::in_comment(&rest[..end]), lexer)
}

/// Takes the rest of a `// comment`.
pub(super) fn line_comment(lexer: &mut Lexer<TokenKind>) -> FilterResult<TokenKind, Fault> {
    let rest = lexer.remainder();
    let end = rest.find(['\r', '\n']).unwrap_or(rest.len());

    lexer.bump(end);
    obey(Pragma::in_comment(&rest[..end]), lexer)
}

fn obey(pragma: Option<Pragma>, lexer: &mut Lexer<TokenKind>) -> FilterResult<TokenKind, Fault> {
    match pragma {
        None | Some(Pragma::TranslateOn) => FilterResult::Skip,
        Some(Pragma::BlackBox) => FilterResult::Emit(TokenKind::BlackBoxAttribute),
        Some(Pragma::Case(promises)) => FilterResult::Emit(TokenKind::Pragma(promises)),
        Some(Pragma::TranslateOff) => {
            let rest = lexer.remainder();
            let length = pragma::hidden_length(rest);

            lexer.bump(length.unwrap_or(rest.len()));
            if length.is_some() {
                FilterResult::Skip
            } else {
                FilterResult::Error(Fault::OpenRegion)
            }
        }
    }
}

/// Skips the rest of an `(* attribute *)`, unless it is a pragma or the `(*)` of `@(*)`.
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
                return obey(Pragma::in_attribute(&rest[..at - 1]), lexer);
            }
            // An attribute holds no `;`. Stopping here keeps an open one from swallowing items.
            b';' => break,
            _ => {}
        }
    }
    FilterResult::Error(Fault::OpenAttribute)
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
