//! Parses Liberty's syntax, which has three kinds of statement:
//!
//! ```text
//! name : value;            a simple attribute
//! name (values);           a complex attribute
//! name (values) { ... }    a group of further statements
//! ```
//!
//! Most of a library is tables of timing and power. Those are complex attributes in deep groups,
//! and both are checked and then dropped. The parser keeps its own stack, so no nesting can
//! overflow it.

use std::iter::Peekable;
use std::mem;

use super::group::{Attribute, Group};
use super::lexer::{Token, TokenKind, tokens};
use crate::diagnostic::Diagnostic;
use crate::formats::reading::{FileText, ReadResult, malformed};
use crate::support::text::shortened;

/// How many levels of groups are kept: a library, a cell, and a pin or a flip-flop.
const KEPT_DEPTH: usize = 3;

/// A value without quotes grows no more at this length, since each word has all of it scanned
/// again.
const LONGEST_UNQUOTED_VALUE: usize = 10_000;

/// The most of an unexpected token that a message shows.
const LONGEST_SHOWN_TOKEN: usize = 40;

/// Returns a group without a kind, which stands for the whole file. Stops at the first error.
pub(super) fn parse(text: &FileText) -> ReadResult<Group<'_>> {
    let mut parser = Parser {
        text,
        tokens: tokens(text.as_str()).peekable(),
        current: Group::default(),
        enclosing: Vec::new(),
        skipped_depth: 0,
    };

    while let Some(first) = parser.tokens.next() {
        match first.kind {
            TokenKind::Word | TokenKind::Quoted => parser.statement(first.text)?,
            TokenKind::CloseBrace => parser.close_group(first)?,
            TokenKind::Semicolon => {}
            _ => return Err(parser.unexpected(first)),
        }
    }

    if !parser.enclosing.is_empty() {
        return Err(parser.unexpected_end());
    }
    Ok(parser.current)
}

/// A position in the file, and the groups that are open there.
struct Parser<'t, Tokens: Iterator> {
    text: &'t FileText,
    tokens: Peekable<Tokens>,
    /// The innermost open group that is kept.
    current: Group<'t>,
    /// The groups around `current`, with the whole file first.
    enclosing: Vec<Group<'t>>,
    /// How many groups are open inside `current` that are too deep to keep.
    skipped_depth: usize,
}

impl<'t, Tokens: Iterator<Item = Token<'t>>> Parser<'t, Tokens> {
    /// Parses what follows the name of a statement, up to the `{` if it is a group.
    fn statement(&mut self, name: &'t str) -> ReadResult<()> {
        let token = self.next()?;
        match token.kind {
            TokenKind::Colon => {
                let value = self.value()?;
                if !self.is_skipping() {
                    self.current.attributes.push(Attribute { name, value });
                }
            }
            TokenKind::OpenParen => {
                let arguments = self.arguments()?;
                if self.eat(TokenKind::OpenBrace) {
                    self.open_group(name, arguments);
                }
            }
            _ => return Err(self.unexpected(token)),
        }
        Ok(())
    }

    /// Parses the value of a simple attribute.
    fn value(&mut self) -> ReadResult<&'t str> {
        let first = self.next()?;
        let value = match first.kind {
            TokenKind::Quoted => first.text,
            TokenKind::Word => self.unquoted_value(first.text),
            _ => return Err(self.unexpected(first)),
        };
        Ok(without_quotes(value))
    }

    /// A value without quotes, such as `(A + B) * C`, runs to the `;` or to the end of the line.
    fn unquoted_value(&mut self, first_word: &'t str) -> &'t str {
        let mut value = first_word;
        while value.len() < LONGEST_UNQUOTED_VALUE
            && let Some(&next) = self.tokens.peek()
        {
            let can_be_in_value = matches!(
                next.kind,
                TokenKind::Word | TokenKind::OpenParen | TokenKind::CloseParen
            );
            let longer = self.text.through(first_word, next.text);
            if !can_be_in_value || !is_one_line(longer) {
                break;
            }

            value = longer;
            self.tokens.next();
        }
        value
    }

    /// Parses what follows a `(`, up to and with the `)`.
    fn arguments(&mut self) -> ReadResult<Vec<&'t str>> {
        let mut arguments = Vec::new();
        loop {
            let token = self.next()?;
            match token.kind {
                TokenKind::CloseParen => return Ok(arguments),
                TokenKind::Word | TokenKind::Quoted if self.is_skipping() => {}
                TokenKind::Word | TokenKind::Quoted => arguments.push(without_quotes(token.text)),
                TokenKind::Comma | TokenKind::Colon => {}
                _ => return Err(self.unexpected(token)),
            }
        }
    }

    fn open_group(&mut self, kind: &'t str, arguments: Vec<&'t str>) {
        if self.enclosing.len() == KEPT_DEPTH {
            self.skipped_depth += 1;
            return;
        }

        let inner = Group {
            kind,
            arguments,
            ..Group::default()
        };
        self.enclosing.push(mem::replace(&mut self.current, inner));
    }

    fn close_group(&mut self, brace: Token) -> ReadResult<()> {
        if self.is_skipping() {
            self.skipped_depth -= 1;
            return Ok(());
        }

        let Some(outer) = self.enclosing.pop() else {
            return Err(self.unexpected(brace));
        };
        let closed = mem::replace(&mut self.current, outer);
        self.current.groups.push(closed);
        Ok(())
    }

    fn is_skipping(&self) -> bool {
        self.skipped_depth > 0
    }

    /// The next token, in a place where the file must not end.
    fn next(&mut self) -> ReadResult<Token<'t>> {
        self.tokens.next().ok_or_else(|| self.unexpected_end())
    }

    /// Takes the next token if it is of this kind.
    fn eat(&mut self, kind: TokenKind) -> bool {
        self.tokens.next_if(|token| token.kind == kind).is_some()
    }

    fn unexpected(&self, token: Token) -> Box<Diagnostic> {
        let shown = shortened(token.text, LONGEST_SHOWN_TOKEN);
        malformed(
            self.text.span(token.text),
            format!("`{shown}` does not fit here"),
            "Liberty has `name : value;`, `name (values);` and `name (values) { ... }`",
        )
    }

    fn unexpected_end(&self) -> Box<Diagnostic> {
        malformed(
            self.text.span(self.text.as_str().trim_end()).after(),
            "the file ends inside a group",
            "it may have been cut off; each `{` needs its `}`",
        )
    }
}

fn without_quotes(text: &str) -> &str {
    text.trim_matches('"')
}

/// Whether every line ending in the text has a `\` before it.
fn is_one_line(text: &str) -> bool {
    let joined = text.replace("\\\r\n", "").replace("\\\n", "");
    !joined.contains(['\n', '\r'])
}
