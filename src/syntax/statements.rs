//! A window on the tokens that holds one statement, which can be parsed, edited and parsed again.

use lalrpop_util::ParseError;

use super::builder::{Builder, Parsed};
use super::filter::Filter;
use super::grammar::StatementParser;
use super::lex::{Token, TokenKind};
use super::{Declaration, ExprId, Item, NetKind, ParseContext};
use crate::source::Span;

pub(super) struct Statements<'a, 'c> {
    pub context: &'a mut ParseContext<'c>,
    pub filter: Filter<'a>,
    /// The current statement comes first.
    pub tokens: Vec<Token>,
    /// The last token that has left the window.
    pub previous: Span,
    /// Those of the module being read.
    pub items: Vec<Item>,
    stacked: Vec<ExprId>,
    grammar: StatementParser,
}

/// How much had been built, so that what a failed or trial parse adds can be taken back.
pub(super) struct Checkpoint {
    tree: super::tree::Checkpoint,
    items: usize,
    diagnostics: usize,
}

impl<'a, 'c> Statements<'a, 'c> {
    pub fn new(filter: Filter<'a>, context: &'a mut ParseContext<'c>) -> Self {
        let (tokens, items, stacked) = Default::default();
        Self {
            context,
            filter,
            tokens,
            previous: Span::NONE,
            items,
            stacked,
            grammar: StatementParser::new(),
        }
    }

    #[inline]
    pub fn token(&mut self, at: usize) -> Token {
        if self.tokens.len() <= at {
            self.read_up_to(at);
        }
        self.tokens[at]
    }

    #[inline(never)]
    fn read_up_to(&mut self, at: usize) {
        while self.tokens.len() <= at {
            self.tokens.push(self.filter.next(self.context));
        }
    }

    pub fn text(&self, at: usize) -> &str {
        self.context.sources.text(self.tokens[at].span)
    }

    pub fn consume(&mut self, count: usize) {
        self.previous = self
            .tokens
            .drain(..count)
            .next_back()
            .map_or(self.previous, |last| last.span);
    }

    /// Where the statement that begins at `start` ends, judged by `;`, `begin` and `end` alone.
    pub fn end_of(&mut self, start: usize) -> usize {
        let (mut blocks, mut in_loop_header) = (0_usize, 0_usize);
        let mut at = start;
        loop {
            let kind = self.token(at).kind;
            if kind.is_boundary() && (at > start || kind == TokenKind::EndOfInput) {
                return at;
            }
            at += 1;
            match kind {
                TokenKind::For => in_loop_header = 2,
                TokenKind::Begin | TokenKind::Case => (blocks, in_loop_header) = (blocks + 1, 0),
                TokenKind::Semicolon if in_loop_header > 0 => in_loop_header -= 1,
                TokenKind::Semicolon
                | TokenKind::End
                | TokenKind::EndCase
                | TokenKind::SkippedTable
                | TokenKind::Skipped(_) => {
                    blocks = blocks
                        .saturating_sub(matches!(kind, TokenKind::End | TokenKind::EndCase).into());
                    if kind == TokenKind::End
                        && self.token(at).kind == TokenKind::Colon
                        && self.token(at + 1).kind == TokenKind::Name
                    {
                        at += 2;
                    }
                    if blocks == 0 && self.token(at).kind != TokenKind::Else {
                        return at;
                    }
                }
                _ => {}
            }
        }
    }

    /// Reads `gate name (net, ...);` if that comes next. Large netlists are nearly all this, and
    /// the grammar, which reads it too, takes several times longer.
    pub fn plain_gate(&mut self) -> Option<()> {
        let TokenKind::Gate(kind) = self.token(0).kind else {
            return None;
        };
        let is_named = matches!(self.token(1).kind, TokenKind::Name);
        let open = 1 + usize::from(is_named);
        matches!(self.token(open).kind, TokenKind::OpenParen).then_some(())?;
        let mut close = open + 2;
        loop {
            match (self.token(close - 1).kind, self.token(close).kind) {
                (TokenKind::Name, TokenKind::Comma) => close += 2,
                (TokenKind::Name, TokenKind::CloseParen)
                    if matches!(self.token(close + 1).kind, TokenKind::Semicolon) =>
                {
                    break;
                }
                _ => return None,
            }
        }
        let tokens = &self.tokens[..];
        let mut builder = Builder {
            context: self.context,
            items: &mut self.items,
            stacked: &mut self.stacked,
            tokens,
        };
        for &net in tokens[open + 1..close].iter().step_by(2) {
            let terminal = builder.name(net);
            builder.stack(terminal);
        }
        let (name, terminals) = (
            if is_named {
                tokens[1].name()
            } else {
                Builder::NO_NAME
            },
            builder.list(0),
        );
        builder.gate(
            kind,
            (name, None),
            terminals,
            tokens[0].span.start,
            tokens[close].span.end,
        );
        self.consume(close + 2);
        Some(())
    }

    /// Reads `wire a, b, ...;` if that comes next, for the same reason.
    pub fn plain_nets(&mut self, kind: NetKind) -> Option<()> {
        let mut end = 2;
        loop {
            match (self.token(end - 1).kind, self.token(end).kind) {
                (TokenKind::Name, TokenKind::Comma) => end += 2,
                (TokenKind::Name, TokenKind::Semicolon) => break,
                _ => return None,
            }
        }
        let nets = self.tokens[1..end]
            .iter()
            .step_by(2)
            .map(|net| net.name().into())
            .collect();
        self.items.push(Item::Declaration(Box::new(Declaration {
            kind: Some(kind),
            nets,
            ..Declaration::default()
        })));
        self.consume(end + 1);
        Some(())
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            tree: self.context.tree.checkpoint(),
            items: self.items.len(),
            diagnostics: self.context.diagnostics.len(),
        }
    }

    pub fn rewind(&mut self, checkpoint: Checkpoint) {
        self.context.tree.roll_back(checkpoint.tree);
        self.items.truncate(checkpoint.items);
        self.context.diagnostics.truncate(checkpoint.diagnostics);
    }

    /// On failure nothing is built, and the error is the first token that does not fit.
    pub fn parse(&mut self, start: usize, end: usize) -> Result<Parsed, usize> {
        let checkpoint = self.checkpoint();
        let (tokens, mut read) = (&self.tokens[start..end], 0);
        let mut builder = Builder {
            context: self.context,
            items: &mut self.items,
            stacked: &mut self.stacked,
            tokens,
        };
        let input = tokens
            .iter()
            .inspect(|_| read += 1)
            .map(|&token| (token.span.start, token, token.span.end));
        self.grammar.parse(&mut builder, input).map_err(|error| {
            self.stacked.clear();
            self.rewind(checkpoint);
            if matches!(error, ParseError::UnrecognizedEof { .. }) {
                end
            } else {
                start + read - 1
            }
        })
    }
}
