//! What every step of elaboration may read, and none may change.

use crate::circuit::{Answer, Arena, Goal};
use crate::source::{Sources, Span};
use crate::support::names::Symbol;
use crate::support::text::shortened;
use crate::syntax::{ExprId, ExprKind, Name, SynthesisAdvice, Tree};

const MOST_WORDS_QUOTED: usize = 40;
const LONGEST_QUOTE: usize = 60;

/// Answers questions about gates within a fixed amount of work. Elaboration knows no engine itself.
pub(crate) type Solver = fn(&Arena, &[Goal]) -> Vec<Answer>;

/// The design as it was written, and the options that bear on its meaning.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub tree: &'a Tree,
    pub sources: &'a Sources,
    /// The value that the user chose for `x`, `z` and undriven nets.
    pub x_as: Option<bool>,
    pub synthesis: &'a SynthesisAdvice,
    /// Whether all that the design leaves undefined is to be an `x`, for `equiv` to take as a don't-care.
    pub has_dont_cares: bool,
    /// Whether the design is only being checked, so that no answer rests on it.
    pub is_only_checked: bool,
    pub solver: Solver,
}

impl<'a> Context<'a> {
    pub fn text(self, symbol: Symbol) -> &'a str {
        self.tree.names.text(symbol)
    }

    #[inline]
    pub fn span(self, expr: ExprId) -> Span {
        self.tree[expr].span
    }

    /// The source text at `span`, on one line and short enough to quote in a message.
    pub fn quote(self, span: Span) -> String {
        let words: Vec<_> = self
            .sources
            .text(span)
            .split_whitespace()
            .take(MOST_WORDS_QUOTED)
            .collect();
        shortened(&words.join(" "), LONGEST_QUOTE).into()
    }

    /// As [`quote`](Self::quote), for an expression.
    pub fn quoted(self, expr: ExprId) -> String {
        self.quote(self.span(expr))
    }

    /// The whole text of an expression, without any brackets around it.
    pub fn source(self, expr: ExprId) -> &'a str {
        self.sources.text(self.span(expr))
    }

    /// The symbol, if the expression is only a name.
    pub fn symbol(self, expr: ExprId) -> Option<Symbol> {
        match self.tree[expr].kind {
            ExprKind::Name { symbol, .. } => Some(symbol),
            _ => None,
        }
    }

    pub fn text_without_spaces(self, span: Span) -> String {
        self.sources.text(span).replace(char::is_whitespace, "")
    }

    /// A port that is only an expression in the header goes by its text.
    pub fn port_name(self, name: Name) -> String {
        if name.symbol == Symbol::NONE {
            self.text_without_spaces(name.span)
        } else {
            self.text(name.symbol).into()
        }
    }
}
