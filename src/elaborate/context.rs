//! What every step of elaboration may read, and none may change.

use crate::circuit::{Answer, Arena, Goal};
use crate::source::{Sources, Span};
use crate::support::names::Symbol;
use crate::support::text::shortened;
use crate::syntax::{ExprId, Name, SynthesisAdvice, Tree};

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
