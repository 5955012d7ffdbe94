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
//! overflow it. After an error inside a cell, it goes on with the next cell.

use std::iter::Peekable;
use std::mem;

use super::group::{Attribute, Group};
use super::lexer::{Token, TokenKind, tokens};
use crate::diagnostic::Diagnostic;
use crate::formats::reading::{FileText, ReadResult, malformed};
use crate::support::text::shortened;

/// How many levels of groups are kept: a library, a cell, and a pin or a flip-flop. The pins of a
/// bus are kept too.
const KEPT_DEPTH: usize = 3;

/// The groups of a cell that bear on what it computes. One in a library is there by a stray `}`.
const PARTS_OF_A_CELL: [&str; 9] = [
    "pin",
    "pg_pin",
    "bus",
    "bundle",
    "ff",
    "latch",
    "ff_bank",
    "latch_bank",
    "statetable",
];

/// A value without quotes grows no more at this length, since each word has all of it scanned
/// again.
const LONGEST_UNQUOTED_VALUE: usize = 10_000;

/// The most of an unexpected token that a message shows.
const LONGEST_SHOWN_TOKEN: usize = 40;

/// Returns a group without a kind, which stands for the whole file. An error inside a cell is kept
/// with that cell, and any other ends the parse.
pub(super) fn parse(text: &FileText) -> ReadResult<Group<'_>> {
    let mut parser = Parser {
        text,
        tokens: tokens(text.as_str()).peekable(),
        current: Group::default(),
        enclosing: Vec::new(),
        skipped_depth: 0,
    };

    while let Err(error) = parser.statements() {
        let cell = parser.give_up_cell(error)?;

        // A stray quote turns all later text inside out, so the next cell is found in the text.
        let rest = next_cell(text.after(cell));
        if rest.is_empty() {
            parser.close_all();
        }
        parser.tokens = tokens(rest).peekable();
    }
    Ok(parser.current)
}

/// The text from the next `cell (` on, or nothing.
fn next_cell(text: &str) -> &str {
    let starts_cell = |&at: &usize| {
        let before = text[..at].trim_end_matches([' ', '\t']);
        let after = text[at + "cell".len()..].trim_start();
        before.ends_with(['\n', '\r', '{', '}', ';'])
            && after.starts_with('(')
            && !is_in_comment(&text[..at])
    };

    let mut candidates = text.match_indices("cell").map(|(at, _)| at);
    &text[candidates.find(starts_cell).unwrap_or(text.len())..]
}

/// Whether a comment is still open at the end of the text.
fn is_in_comment(text: &str) -> bool {
    text.rfind("/*")
        .is_some_and(|open| !text[open..].contains("*/"))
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
    /// Parses up to the end of the file, or to the first error.
    fn statements(&mut self) -> ReadResult<()> {
        while let Some(first) = self.tokens.next() {
            match first.kind {
                TokenKind::Word | TokenKind::Quoted => self.statement(first)?,
                TokenKind::CloseBrace => self.close_group(first)?,
                TokenKind::Semicolon => {}
                _ => return Err(self.unexpected(first)),
            }
        }

        if !self.enclosing.is_empty() {
            return Err(self.unexpected_end());
        }
        Ok(())
    }

    /// Keeps the error with the cell that is open, or else with the one that has just been closed,
    /// and returns that cell's keyword. The library is then the open group.
    fn give_up_cell(&mut self, error: Box<Diagnostic>) -> ReadResult<&'t str> {
        // A file that was cut off has lost cells of which nothing is known.
        let is_cut_off =
            self.tokens.peek().is_none() && !self.text.as_str().trim_end().ends_with('}');

        self.skipped_depth = 0;
        while self.enclosing.len() > 1 {
            self.close_current();
        }
        if self.enclosing.is_empty()
            && let Some(library) = self.current.groups.pop()
        {
            self.enclosing
                .push(mem::replace(&mut self.current, library));
        }

        match self.current.groups.last_mut() {
            Some(cell) if cell.kind == "cell" && !is_cut_off && cell.error.is_none() => {
                cell.error = Some(error);
                Ok(cell.kind)
            }
            _ => Err(error),
        }
    }

    /// Parses what follows the name of a statement, up to the `{` if it is a group.
    fn statement(&mut self, name: Token<'t>) -> ReadResult<()> {
        // The rest of a function, such as `| (C & D);` on a line of its own, would pass for one.
        if name.text.starts_with(['|', '&', '+', '*', '^', '!', '\'']) {
            return Err(self.unexpected(name));
        }

        let token = self.next()?;

        match token.kind {
            TokenKind::Colon => {
                let value = self.value()?;
                if !self.is_skipping() {
                    self.current.attributes.push(Attribute {
                        name: name.text,
                        value,
                    });
                }
            }
            TokenKind::OpenParen => {
                let arguments = self.arguments()?;
                if self.eat(TokenKind::OpenBrace) {
                    self.check_nesting(name)?;
                    self.open_group(name.text, arguments);
                } else if name.text == "members" && !self.is_skipping() {
                    self.current.groups.push(Group {
                        kind: name.text,
                        arguments,
                        ..Group::default()
                    });
                }
            }
            _ => return Err(self.unexpected(token)),
        }
        Ok(())
    }

    /// A brace too few or too many shows as a group at the wrong depth.
    fn check_nesting(&self, kind: Token) -> ReadResult<()> {
        let depth = self.enclosing.len() + self.skipped_depth;
        let is_in_cell = self
            .enclosing
            .iter()
            .chain([&self.current])
            .any(|group| group.kind == "cell");

        let problem = match kind.text {
            "cell" if is_in_cell => "a `}` is missing before this cell",
            "cell" if depth == 0 && !self.current.groups.is_empty() => {
                "a `}` too many has ended the library"
            }
            part if depth <= 1 && PARTS_OF_A_CELL.contains(&part) => {
                "a `}` too many has ended the cell"
            }
            _ => return Ok(()),
        };
        Err(malformed(
            self.text.span(kind.text),
            problem,
            "each `{` needs one `}`",
        ))
    }

    /// Parses the value of a simple attribute.
    fn value(&mut self) -> ReadResult<&'t str> {
        let first = self.next()?;
        let value = match first.kind {
            TokenKind::Quoted => first.text,
            TokenKind::Word | TokenKind::OpenParen => self.unquoted_value(first.text),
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
        let mut arguments: Vec<&'t str> = Vec::new();
        loop {
            let token = self.next()?;
            match token.kind {
                TokenKind::CloseParen => return Ok(arguments),
                TokenKind::Word | TokenKind::Quoted if self.is_skipping() => {}
                TokenKind::Word | TokenKind::Quoted => arguments.push(without_quotes(token.text)),
                // The range in `pin (A[3:0])` is part of its name.
                TokenKind::Colon => {
                    if let Some(last) = arguments.last_mut()
                        && last.contains('[')
                        && !last.ends_with(']')
                    {
                        *last = self.text.through(last, self.next()?.text);
                    }
                }
                TokenKind::Comma => {}
                _ => return Err(self.unexpected(token)),
            }
        }
    }

    fn open_group(&mut self, kind: &'t str, arguments: Vec<&'t str>) {
        let is_pin_of_bus = kind == "pin" && matches!(self.current.kind, "bus" | "bundle");
        if self.is_skipping() || self.enclosing.len() >= KEPT_DEPTH && !is_pin_of_bus {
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
        } else if self.enclosing.is_empty() {
            return Err(self.unexpected(brace));
        } else {
            self.close_current();
        }
        Ok(())
    }

    fn close_current(&mut self) {
        if let Some(outer) = self.enclosing.pop() {
            let closed = mem::replace(&mut self.current, outer);
            self.current.groups.push(closed);
        }
    }

    fn close_all(&mut self) {
        while !self.enclosing.is_empty() {
            self.close_current();
        }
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
