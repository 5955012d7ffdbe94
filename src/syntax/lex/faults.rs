//! The errors in a file's characters: what is left open, and what was pasted from elsewhere.

use super::{Fault, Token, TokenKind};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::ParseContext;

/// The error for a fault, and how to go on after it.
struct Recovery {
    diagnostic: Diagnostic,
    /// The kind of token to take it for. `None` passes over it like a space.
    substitute: Option<TokenKind>,
}

/// Reports the fault, and returns the token to go on with, if any.
pub(in crate::syntax) fn report_fault(
    fault: Fault,
    span: Span,
    context: &mut ParseContext,
) -> Option<Token> {
    let Recovery {
        diagnostic,
        substitute,
    } = match fault {
        Fault::OpenComment => left_open("comment", "/*", "*/", span),
        Fault::OpenAttribute => left_open("attribute", "(*", "*)", span),
        Fault::OpenRegion => left_open(
            "`translate_off` region",
            "//",
            "// synthesis translate_on",
            span,
        ),
        Fault::OpenString => left_open("string", "\"", "\"", span),
        Fault::Character => {
            let found = context.sources.text(span).chars().next().unwrap_or('?');
            strange_character(found, span)
        }
    };

    // A run of strange characters is one mistake, though each has its own replacement.
    match context.diagnostics.last_mut() {
        Some(last) if last.code == diagnostic.code && last.span().end == span.start => {
            last.labels[0].span.end = span.end;
            last.replacements.extend(diagnostic.replacements);
        }
        _ => context.diagnostics.push(diagnostic),
    }

    substitute.map(|kind| Token::new(kind, span))
}

fn left_open(what: &str, opener: &str, closer: &str, span: Span) -> Recovery {
    let opener = Span {
        start: span.start,
        end: span.start + opener.len() as u32,
    };
    let diagnostic = Diagnostic::new(
        Code::UnclosedComment,
        format!("this {what} is never closed"),
    )
    .label(opener, "it starts here")
    .help(format!("end it with `{closer}`"));

    Recovery {
        diagnostic,
        substitute: Some(TokenKind::Lost),
    }
}

fn strange_character(found: char, span: Span) -> Recovery {
    let code_point = format!("U+{:04X}", found as u32);
    let error = |message: String| Diagnostic::new(Code::UnexpectedCharacter, message);
    let typographic = || {
        error(format!(
            "`{found}` ({code_point}) is a typographic character"
        ))
    };

    if is_space(found) {
        let what = if found == '\u{a0}' {
            "a no-break space"
        } else {
            "an invisible character"
        };
        let diagnostic = error(format!(
            "{what} ({code_point}) is not white space in Verilog"
        ))
        .label(span, "this looks like a space")
        .help("type an ordinary space; text pasted from a slide or a web page often has these")
        .replace(span, " ", true);
        return Recovery {
            diagnostic,
            substitute: None,
        };
    }

    if let Some(plain) = lookalike(found) {
        let diagnostic = typographic()
            .label(span, format!("this looks like `{plain}`"))
            .help(format!("type a plain `{plain}`"))
            .replace(span, plain, true);

        // A letter or digit may be only part of a word, so it cannot stand as a token.
        let kind = match TokenKind::of(&plain.to_string()) {
            Some(kind) if !plain.is_alphanumeric() => kind,
            _ => TokenKind::Lost,
        };
        return Recovery {
            diagnostic,
            substitute: Some(kind),
        };
    }

    if let Some(operator) = comparison_operator(found) {
        let diagnostic = typographic()
            .label(span, "not an operator")
            .help(format!("type `{operator}`"))
            .replace(span, operator, true);
        return Recovery {
            diagnostic,
            substitute: TokenKind::of(operator),
        };
    }

    let diagnostic = error(format!("`{found}` ({code_point}) has no meaning here"))
        .label(span, "not part of any name, number or operator")
        .help(
            "remove it; a plain name has ASCII letters, digits, `_` and `$`, and any other is \
             written `\\name `",
        );
    Recovery {
        diagnostic,
        substitute: Some(TokenKind::Lost),
    }
}

/// Unicode's spaces, those of no width included.
fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}'..='\u{200d}' | '\u{2060}')
}

/// The ASCII character in place of which a word processor or an input method puts this one.
fn lookalike(c: char) -> Option<char> {
    /// From the full-width forms down to ASCII.
    const FULL_WIDTH_OFFSET: u32 = 0xfee0;

    match c {
        '\u{2010}'..='\u{2015}' | '\u{2212}' => Some('-'),
        '“' | '”' | '„' => Some('"'),
        '˜' | '∼' | '¬' => Some('~'),
        'ˆ' => Some('^'),
        '\u{37e}' => Some(';'),
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(c as u32 - FULL_WIDTH_OFFSET),
        _ => None,
    }
}

fn comparison_operator(symbol: char) -> Option<&'static str> {
    match symbol {
        '≤' => Some("<="),
        '≥' => Some(">="),
        '≠' => Some("!="),
        _ => None,
    }
}
