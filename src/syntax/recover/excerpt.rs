//! The tokens of a malformed item, and the questions that repairs and messages ask about them.

use crate::source::{Sources, Span};
use crate::support::text::shortened;
use crate::syntax::lex::{Token, TokenKind};
use crate::syntax::{Construct, Wildcards};

/// A message quotes no more of a token than this many bytes.
const LONGEST_QUOTED: usize = 60;

/// Two tokens that open and close something.
#[derive(Clone, Copy)]
pub(super) struct Delimiters {
    open_kind: TokenKind,
    close_kind: TokenKind,
    pub opener: &'static str,
    pub closer: &'static str,
}

impl Delimiters {
    const ALL: [Self; 7] = [
        Self::new(TokenKind::OpenParen, "(", TokenKind::CloseParen, ")"),
        Self::new(TokenKind::OpenBracket, "[", TokenKind::CloseBracket, "]"),
        Self::new(TokenKind::OpenBrace, "{", TokenKind::CloseBrace, "}"),
        Self::new(TokenKind::Begin, "begin", TokenKind::End, "end"),
        Self::new(TokenKind::Case, "case", TokenKind::EndCase, "endcase"),
        Self::new(
            TokenKind::WildcardCase(Wildcards::Z),
            "casez",
            TokenKind::EndCase,
            "endcase",
        ),
        Self::new(
            TokenKind::WildcardCase(Wildcards::XAndZ),
            "casex",
            TokenKind::EndCase,
            "endcase",
        ),
    ];

    const fn new(
        open_kind: TokenKind,
        opener: &'static str,
        close_kind: TokenKind,
        closer: &'static str,
    ) -> Self {
        Self {
            open_kind,
            close_kind,
            opener,
            closer,
        }
    }

    fn opened_by(kind: TokenKind) -> Option<Self> {
        Self::ALL.into_iter().find(|pair| pair.open_kind == kind)
    }

    pub fn closed_by(kind: TokenKind) -> Option<Self> {
        Self::ALL.into_iter().find(|pair| pair.close_kind == kind)
    }

    /// Whether they are brackets, and not keywords.
    pub fn are_brackets(self) -> bool {
        self.opener.len() == 1
    }
}

/// An opener whose closer has not come.
#[derive(Clone, Copy)]
pub(super) struct Unclosed {
    pub span: Span,
    pub delimiters: Delimiters,
}

/// The tokens of the window, with their text.
#[derive(Clone, Copy)]
pub(super) struct Excerpt<'e> {
    pub tokens: &'e [Token],
    pub sources: &'e Sources,
}

impl<'e> Excerpt<'e> {
    pub fn kind(self, at: usize) -> TokenKind {
        self.tokens[at].kind
    }

    pub fn kind_before(self, at: usize) -> Option<TokenKind> {
        Some(self.kind(at.checked_sub(1)?))
    }

    pub fn span(self, at: usize) -> Span {
        self.tokens[at].span
    }

    pub fn text(self, at: usize) -> &'e str {
        self.sources.text(self.span(at))
    }

    /// The token as a message names it.
    pub fn quoted(self, at: usize) -> String {
        match self.kind(at) {
            TokenKind::EndOfInput => "the end of the text".into(),
            _ => format!("`{}`", shortened(self.text(at), LONGEST_QUOTED)),
        }
    }

    /// Where a missing token belongs: straight after the one before, which may be a line earlier.
    pub fn gap_before(self, at: usize) -> Span {
        match at.checked_sub(1) {
            Some(before) => self.span(before).after(),
            None => self.span(at).before(),
        }
    }

    pub fn starts_line(self, at: usize) -> bool {
        at > 0 && !self.sources.on_one_line(self.span(at - 1), self.span(at))
    }

    pub fn is_keyword(self, at: usize) -> bool {
        let is_word = self.text(at).starts_with(|c: char| c.is_ascii_lowercase());
        is_word
            && !matches!(
                self.kind(at),
                TokenKind::Name | TokenKind::Lost | TokenKind::Skipped(Construct::Timing)
            )
    }

    /// The first token of the innermost simple item or statement around `at`.
    pub fn statement_start(self, at: usize) -> usize {
        let comes_before_one = |token: &Token| {
            matches!(
                token.kind,
                TokenKind::Semicolon | TokenKind::Begin | TokenKind::End | TokenKind::Else
            )
        };
        let start = self.tokens[..at]
            .iter()
            .rposition(comes_before_one)
            .map_or(0, |before| before + 1);

        let has_label = self.kind(start) == TokenKind::Colon;
        if has_label {
            (start + 2).min(at)
        } else {
            start
        }
    }

    /// The innermost opener that is not closed before `at`.
    pub fn unclosed_before(self, at: usize) -> Option<Unclosed> {
        let mut open = Vec::new();
        for token in &self.tokens[..at] {
            if let Some(delimiters) = Delimiters::opened_by(token.kind) {
                open.push(Unclosed {
                    span: token.span,
                    delimiters,
                });
            } else if Delimiters::closed_by(token.kind).is_some() {
                open.pop();
            }
        }
        open.pop()
    }

    /// Whether this is the `*` or `(*)` of `always @*`.
    fn is_any_change(self, at: usize) -> bool {
        let kind = self.tokens.get(at).map(|token| token.kind);
        matches!(kind, Some(TokenKind::AnyChange | TokenKind::Product(_)))
    }

    /// The help that shows what an item of the kind around `at` looks like.
    pub fn example(self, at: usize) -> &'static str {
        /// A `;` this early in a header or a `for` is taken to be inside it.
        const TOKENS_IN_A_HEADER: usize = 20;

        let is_in_header =
            matches!(self.kind(0), TokenKind::Module | TokenKind::For) && at < TOKENS_IN_A_HEADER;
        let first = if is_in_header {
            0
        } else {
            self.statement_start(at)
        };

        match self.kind(first) {
            TokenKind::ExpressionGoal => "an expression reads like `sum == a + b && !carry`",
            TokenKind::Module | TokenKind::Primitive => {
                "a header reads like `module name(input a, input [3:0] b, output y);`"
            }
            TokenKind::Direction(_) => "a port is declared like `input [3:0] a, b;`",
            TokenKind::Net(_) | TokenKind::Logic => "a net is declared like `wire [3:0] a, b;`",
            TokenKind::Gate(_) => {
                "a gate's terminals go by position, output first, like `and g1(y, a, b);`"
            }
            TokenKind::Assign => "an assignment reads like `assign y = a & b;`",
            TokenKind::Parameter | TokenKind::Localparam => {
                "a parameter is declared like `parameter WIDTH = 8;`"
            }
            TokenKind::For => "a loop reads like `for (i = 0; i < 4; i = i + 1) begin ... end`",
            TokenKind::If | TokenKind::Else => {
                "a choice reads like `if (WIDTH > 1) begin ... end else begin ... end`"
            }
            TokenKind::Always if self.is_any_change(first + 2) => {
                "a block of logic reads like `always @* if (s) y = a; else y = b;`"
            }
            TokenKind::Always | TokenKind::AlwaysFf => {
                "a flip-flop reads like `always @(posedge clock) q <= d;`"
            }
            TokenKind::Function | TokenKind::Task => {
                "a function reads like `function [3:0] low(input [7:0] a); low = a; endfunction`"
            }
            TokenKind::Typedef | TokenKind::Enum => {
                "a type is declared like `typedef enum logic [1:0] {IDLE, BUSY} state_t;`"
            }
            _ if self.kind(0).starts_process() || self.kind(0).starts_subroutine() => {
                "a statement reads like `y = a & b;`, `q <= d;` or `case (s) 0: y = a; endcase`"
            }
            TokenKind::Name => "an instance reads like `adder u1(.a(x), .b(y));`",
            _ => "a module holds declarations, gates, `assign` statements and instances",
        }
    }
}
