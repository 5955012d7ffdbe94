//! The messages for syntax errors that no edit of one token mends.

use super::excerpt::{Delimiters, Excerpt, Unclosed};
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::SynthesisAdvice;
use crate::syntax::lex::TokenKind;

const CANNOT_GO_ON: &str = "the statement cannot go on like this";

/// The message for a known mistake that an edit would mend into nonsense, if this is one.
pub(super) fn known_mistake(excerpt: Excerpt, at: usize) -> Option<Diagnostic> {
    let diagnostic = match excerpt.kind(at) {
        TokenKind::Gate(_) => gate_as_function(excerpt, at),
        TokenKind::OpenBracket => second_range(excerpt, at),
        TokenKind::Decimal => name_with_leading_digit(excerpt, at),
        TokenKind::Semicolon => question_without_colon(excerpt, at),
        _ => None,
    };
    Some(diagnostic?.label(excerpt.span(at), CANNOT_GO_ON))
}

/// `assign y = and(a, b);`
fn gate_as_function(excerpt: Excerpt, at: usize) -> Option<Diagnostic> {
    let is_call = is_in_assignment(excerpt, at)
        && !follows_operand(excerpt, at)
        && excerpt.kind_before(at) != Some(TokenKind::Comma)
        && excerpt.kind(at + 1) == TokenKind::OpenParen;
    if !is_call {
        return None;
    }

    let gate = excerpt.text(at);
    let help = format!(
        "in an expression use the operators `& | ^ ~`; the gate is a statement, `{gate} (y, ...);`"
    );
    Some(
        Diagnostic::new(
            Code::SyntaxError,
            format!("`{gate}` is a gate, not a function"),
        )
        .help(help),
    )
}

/// `wire [1:0][3:0] t;`
fn second_range(excerpt: Excerpt, at: usize) -> Option<Diagnostic> {
    let first = excerpt.kind(excerpt.statement_start(at));
    let is_second_range = (first.declares_net() || first == TokenKind::Module)
        && excerpt.kind_before(at) == Some(TokenKind::CloseBracket)
        && count_in_statement(excerpt, at, TokenKind::Equals) == 0
        && excerpt.kind(at + 1) != TokenKind::OpenBracket;
    if !is_second_range {
        return None;
    }

    let help = "for an array of vectors, put the second after the name: `wire [3:0] t [0:1];`";
    Some(Diagnostic::new(Code::Unsupported, "a vector has one range").help(help))
}

/// `module 4bit_adder`
fn name_with_leading_digit(excerpt: Excerpt, at: usize) -> Option<Diagnostic> {
    let word = excerpt.text(at);
    let name_is_due = at == 1 || excerpt.kind_before(at).is_some_and(TokenKind::declares_net);
    if !name_is_due || !word.contains(char::is_alphabetic) {
        return None;
    }

    let message = format!("`{word}` cannot be a name, because it starts with a digit");
    let letters = word.trim_start_matches(|c: char| !c.is_alphabetic());
    let digits = &word[..word.len() - letters.len()];
    let help = format!(
        "start it with a letter or `_`, as in `{letters}_{}`",
        digits.trim_end_matches('_')
    );
    Some(Diagnostic::new(Code::SyntaxError, message).help(help))
}

/// `assign y = s ? a;`
fn question_without_colon(excerpt: Excerpt, at: usize) -> Option<Diagnostic> {
    let count = |kind| count_in_statement(excerpt, at, kind);
    let lacks_colon = is_in_assignment(excerpt, at)
        && follows_operand(excerpt, at)
        && count(TokenKind::Question) > count(TokenKind::Colon);
    if !lacks_colon {
        return None;
    }

    Some(
        Diagnostic::new(Code::SyntaxError, "a `?` has no `:`")
            .help("give both values, as in `select ? a : b`"),
    )
}

fn is_in_assignment(excerpt: Excerpt, at: usize) -> bool {
    excerpt.kind(excerpt.statement_start(at)) == TokenKind::Assign
}

fn follows_operand(excerpt: Excerpt, at: usize) -> bool {
    excerpt.kind_before(at).is_some_and(|before| {
        matches!(
            before,
            TokenKind::Name | TokenKind::Based | TokenKind::Decimal
        ) || matches!(
            before,
            TokenKind::CloseParen | TokenKind::CloseBracket | TokenKind::CloseBrace
        )
    })
}

/// How many tokens of this kind the statement has before `at`.
fn count_in_statement(excerpt: Excerpt, at: usize, kind: TokenKind) -> usize {
    let so_far = &excerpt.tokens[excerpt.statement_start(at)..at];
    so_far.iter().filter(|token| token.kind == kind).count()
}

/// The message of last resort. `expected` says what could stand at `at`, if that is known.
pub(super) fn unexplained(excerpt: Excerpt, at: usize, expected: &[&str]) -> Diagnostic {
    let token = excerpt.tokens[at];
    if let TokenKind::Reserved(construct) = token.kind {
        let synthesis = SynthesisAdvice::for_file_at(token.span, excerpt.sources);
        return construct.refuse(excerpt.text(at), token.name(), "", &synthesis.command(None));
    }

    // A bracket cannot stay open past the end of a statement, nor a block past that of a module.
    let ends_statement = token.kind == TokenKind::Semicolon || token.kind.starts_item();
    let is_overdue = |unclosed: &Unclosed| {
        token.kind.is_boundary() || ends_statement && unclosed.delimiters.are_brackets()
    };

    let diagnostic = if let Some(unclosed) = excerpt.unclosed_before(at).filter(is_overdue) {
        never_closed(excerpt, at, unclosed)
    } else if token.kind.is_boundary() && at > 0 {
        Diagnostic::new(Code::SyntaxError, "this statement is not finished")
            .label(excerpt.span(at - 1), "it breaks off here")
    } else {
        let found = excerpt.quoted(at);
        let message = match expected {
            [] => format!("{found} does not fit here"),
            [only] => format!("found {found} where {only} belongs"),
            [others @ .., last] => format!(
                "found {found} where {} or {last} belongs",
                others.join(", ")
            ),
        };
        Diagnostic::new(Code::SyntaxError, message).label(token.span, CANNOT_GO_ON)
    };
    diagnostic.help(excerpt.example(at))
}

fn never_closed(excerpt: Excerpt, at: usize, unclosed: Unclosed) -> Diagnostic {
    let Delimiters { opener, closer, .. } = unclosed.delimiters;
    let code = if unclosed.delimiters.are_brackets() {
        Code::UnbalancedBracket
    } else {
        Code::MissingEnd
    };

    Diagnostic::new(code, format!("this `{opener}` is never closed"))
        .label(
            excerpt.gap_before(at),
            format!("`{closer}` is needed by here"),
        )
        .label(unclosed.span, format!("the `{opener}` that is left open"))
}
