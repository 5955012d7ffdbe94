//! A window on the tokens that holds one item, which can be parsed, edited and parsed again.

use super::edit::Edit;
use super::excerpt::Excerpt;
use super::skip::Skipper;
use crate::source::Span;
use crate::syntax::build::{Builder, Parsed};
use crate::syntax::grammar::parse_fragment;
use crate::syntax::lex::{Token, TokenKind};
use crate::syntax::shortcut::{add_plain_item, plain_item_length};
use crate::syntax::stream::TokenStream;

/// Positions count from the first token of the item being read.
pub(super) struct Window<'w, 'a> {
    pub builder: &'w mut Builder<'a>,
    pub stream: &'w mut TokenStream<'a>,
    skipper: Skipper,
    /// The item being read, and whatever has been looked at beyond it.
    pub tokens: Vec<Token>,
    /// The last token that has left the window.
    pub previous: Span,
}

/// What takes an edit back.
pub(super) struct Undo {
    at: usize,
    added: Option<Token>,
    removed: Option<Token>,
}

impl Undo {
    pub fn added_count(&self) -> usize {
        usize::from(self.added.is_some())
    }

    pub fn removed_count(&self) -> usize {
        usize::from(self.removed.is_some())
    }
}

impl<'w, 'a> Window<'w, 'a> {
    pub fn new(
        stream: &'w mut TokenStream<'a>,
        builder: &'w mut Builder<'a>,
        previous: Token,
    ) -> Self {
        Self {
            builder,
            stream,
            skipper: Skipper::new(previous.kind),
            tokens: Vec::new(),
            previous: previous.span,
        }
    }

    /// The token at this position, which is read if it has not been.
    #[inline]
    pub fn token(&mut self, at: usize) -> Token {
        while self.tokens.len() <= at {
            self.tokens
                .push(self.skipper.next(self.stream, self.builder));
        }
        self.tokens[at]
    }

    pub fn kind(&mut self, at: usize) -> TokenKind {
        self.token(at).kind
    }

    /// The tokens that have been read, with their text.
    pub fn excerpt(&self) -> Excerpt<'_> {
        Excerpt {
            tokens: &self.tokens,
            sources: self.builder.context.sources,
        }
    }

    pub fn consume(&mut self, count: usize) {
        if let Some(last) = self.tokens.drain(..count).next_back() {
            self.previous = last.span;
        }
    }

    /// Whether the `: name` that may follow `end` or `endmodule` starts here.
    pub fn has_label_at(&mut self, at: usize) -> bool {
        self.kind(at) == TokenKind::Colon && self.kind(at + 1) == TokenKind::Name
    }

    /// The position just past the item that begins at `start`. The item may be malformed, so this
    /// goes by `;`, `begin` and `end` alone.
    pub fn end_of_item(&mut self, start: usize) -> usize {
        let mut open_blocks = 0_usize;
        let mut semicolons_in_loop_header = 0_usize;

        let mut has_process = false;
        let mut at = start;

        loop {
            let kind = self.kind(at);
            // A block that lacks its `end` stops at the next process.
            let is_next_process = kind.starts_process() && has_process;
            has_process |= kind.starts_process() && at == start;
            if is_next_process
                || kind.is_boundary() && (at > start || kind == TokenKind::EndOfInput)
            {
                return at;
            }
            at += 1;

            let may_end_item = match kind {
                TokenKind::For => {
                    semicolons_in_loop_header = 2;
                    false
                }
                _ if kind.opens_block() || kind.starts_subroutine() => {
                    open_blocks += 1;
                    semicolons_in_loop_header = 0;
                    false
                }
                TokenKind::Semicolon if semicolons_in_loop_header > 0 => {
                    semicolons_in_loop_header -= 1;
                    false
                }
                TokenKind::End | TokenKind::EndCase | TokenKind::EndSubroutine => {
                    open_blocks = if kind == TokenKind::EndSubroutine {
                        0
                    } else {
                        open_blocks.saturating_sub(1)
                    };
                    if kind != TokenKind::EndCase && self.has_label_at(at) {
                        at += 2;
                    }
                    true
                }
                TokenKind::Semicolon | TokenKind::SkippedTable | TokenKind::Skipped(_) => true,
                _ => false,
            };
            if may_end_item && open_blocks == 0 && self.kind(at) != TokenKind::Else {
                return at;
            }
        }
    }

    /// The caller commits or rolls back what is built. The error is the position of the first
    /// token that does not fit.
    pub fn parse(&mut self, start: usize, end: usize) -> Result<Parsed, usize> {
        parse_fragment(self.builder, &self.tokens[start..end]).map_err(|misfit| start + misfit)
    }

    /// Reads the item by the shortcut if it is a plain one, so that one error does not make the
    /// rest of a large netlist slow. Returns whether it was.
    pub fn read_plain_item(&mut self) -> bool {
        let Some(length) = plain_item_length(|at| self.kind(at)) else {
            return false;
        };

        add_plain_item(&self.tokens[..length], self.builder);
        self.builder.commit();
        self.consume(length);
        true
    }

    pub fn apply(&mut self, edit: Edit, at: usize) -> Undo {
        let old = self.token(at);
        let gap = self.excerpt().gap_before(at);
        let token_of = |text, span| TokenKind::of(text).map(|kind| Token::new(kind, span));

        let added = match edit {
            Edit::Respell(text) | Edit::Replace(text) => token_of(text, old.span),
            Edit::TakeAsName => {
                let context = &mut self.builder.context;
                let symbol = context.tree.names.intern(context.sources.text(old.span));
                Some(Token {
                    kind: TokenKind::Name,
                    symbol,
                    ..old
                })
            }
            Edit::Insert(text) => token_of(text, gap),
            Edit::InsertOperator => token_of("||", gap),
            Edit::InsertOperand => token_of("a", gap),
            Edit::Delete => None,
        };
        let removed = (!edit.is_insertion()).then_some(old);

        let undo = Undo { at, added, removed };
        self.tokens.splice(at..at + undo.removed_count(), added);
        undo
    }

    pub fn undo(&mut self, undo: &Undo) {
        self.tokens
            .splice(undo.at..undo.at + undo.added_count(), undo.removed);
    }
}
