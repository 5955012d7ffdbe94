//! The preprocessed tokens of a file, with as much lookahead as is asked for.

use super::ParseContext;
use super::lex::{Token, TokenKind};
use super::preprocess::Preprocessor;
use crate::diagnostic::SizeLimits;
use crate::source::Span;

/// After the file's last token it gives [`TokenKind::EndOfInput`] for ever.
pub(super) struct TokenStream<'a> {
    preprocessor: Preprocessor<'a>,
    buffer: Vec<Token>,
    /// Where the next token is in the buffer.
    position: usize,
    /// How many tokens have been read from the file since its last `;`.
    since_semicolon: usize,
    /// Whether a statement was too long, so that the rest of the file is left unread.
    pub has_given_up: bool,
    /// Whether a function or task is open, in which `return` is a keyword.
    pub is_in_subroutine: bool,
}

impl<'a> TokenStream<'a> {
    pub fn new(preprocessor: Preprocessor<'a>) -> Self {
        Self {
            preprocessor,
            buffer: Vec::new(),
            position: 0,
            since_semicolon: 0,
            has_given_up: false,
            is_in_subroutine: false,
        }
    }

    /// The kind of the token that comes `distance` after the next.
    #[inline]
    pub fn peek(&mut self, distance: usize, context: &mut ParseContext) -> TokenKind {
        if self.position + distance >= self.buffer.len() {
            self.refill(distance, context);
        }
        self.buffer[self.position + distance].kind
    }

    #[inline(never)]
    fn refill(&mut self, distance: usize, context: &mut ParseContext) {
        self.buffer.drain(..self.position);
        self.position = 0;

        while self.buffer.len() <= distance {
            let length_before = self.buffer.len();
            self.preprocessor.read_into(&mut self.buffer, context);

            let read = &self.buffer[length_before..];
            let is_semicolon = |token: &Token| matches!(token.kind, TokenKind::Semicolon);
            self.since_semicolon = match read.iter().rev().position(is_semicolon) {
                Some(tokens_after) => tokens_after,
                None => self.since_semicolon + read.len(),
            };
            if !self.has_given_up && !context.limits.allows_statement_of(self.since_semicolon) {
                self.give_up(read[0].span, context);
            }
        }
    }

    /// Reports a statement that is too long, and ends the file there.
    #[cold]
    pub fn give_up(&mut self, span: Span, context: &mut ParseContext) {
        if !std::mem::replace(&mut self.has_given_up, true) {
            context
                .diagnostics
                .push(SizeLimits::statement_too_long(span));
        }
        self.stop();
    }

    #[inline]
    pub fn next(&mut self, context: &mut ParseContext) -> Token {
        self.peek(0, context);
        self.position += 1;
        self.buffer[self.position - 1]
    }

    /// The next `count` tokens, which must have been peeked at.
    #[inline]
    pub fn ahead(&self, count: usize) -> &[Token] {
        &self.buffer[self.position..self.position + count]
    }

    /// Passes over `count` tokens, which must have been peeked at.
    #[inline]
    pub fn skip(&mut self, count: usize) {
        self.position += count;
    }

    /// Makes these the next tokens again.
    pub fn put_back(&mut self, tokens: &[Token]) {
        // Where they fit, nothing is moved, so that many small items take linear time.
        if let Some(start) = self.position.checked_sub(tokens.len()) {
            self.buffer[start..self.position].copy_from_slice(tokens);
            self.position = start;
        } else {
            self.buffer.splice(..self.position, tokens.iter().copied());
            self.position = 0;
        }
    }

    /// Whether an error kept some of the file from being read.
    pub fn is_cut_short(&self) -> bool {
        self.preprocessor.is_cut_short()
    }

    /// Leaves the rest of the file unread.
    pub fn stop(&mut self) {
        self.preprocessor.stop();
        self.buffer.truncate(self.position);
    }
}
