//! The message for each kind of syntax error.

use super::lex::TokenKind;
use super::repair::{Repair, Slip};
use super::statements::Statements;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::support::text::shortened;

/// Each opener's kind and text, with those of its closer.
const PAIRS: [(TokenKind, &str, TokenKind, &str); 5] = [
    (TokenKind::OpenParen, "(", TokenKind::CloseParen, ")"),
    (TokenKind::OpenBracket, "[", TokenKind::CloseBracket, "]"),
    (TokenKind::OpenBrace, "{", TokenKind::CloseBrace, "}"),
    (TokenKind::Begin, "begin", TokenKind::End, "end"),
    (TokenKind::Case, "case", TokenKind::EndCase, "endcase"),
];

pub(super) fn misspelled(written: &str, keyword: &str, span: Span, certain: bool) -> Diagnostic {
    Diagnostic::new(
        Code::MisspelledKeyword,
        format!("`{written}` is not a keyword"),
    )
    .label(span, "a keyword belongs here")
    .help(format!("did you mean `{keyword}`?"))
    .replace(span, keyword, certain)
}

impl Statements<'_, '_> {
    fn described(&self, at: usize) -> String {
        match self.tokens[at].kind {
            TokenKind::EndOfInput => "the end of the text".into(),
            _ => format!("`{}`", shortened(self.text(at), 60)),
        }
    }

    fn gap_before(&self, at: usize) -> Span {
        at.checked_sub(1)
            .map_or(self.tokens[at].span.before(), |before| {
                self.tokens[before].span.after()
            })
    }

    /// The innermost opener that is not closed before `at`, with its text and its closer's.
    fn open_before(&self, at: usize) -> Option<(Span, &'static str, &'static str)> {
        let mut open = Vec::new();
        for token in &self.tokens[..at] {
            if let Some(&(_, opener, _, closer)) = PAIRS.iter().find(|pair| pair.0 == token.kind) {
                open.push((token.span, opener, closer));
            } else if PAIRS.iter().any(|pair| pair.2 == token.kind) {
                open.pop();
            }
        }
        open.pop()
    }

    /// Also returns whether the mended statement surely means what the writer meant.
    pub fn explain_repair(
        &self,
        Repair {
            slip,
            at,
            is_clean,
            is_sole,
        }: Repair,
    ) -> (Diagnostic, bool) {
        let (span, gap, found) = (
            self.tokens[at].span,
            self.gap_before(at),
            self.described(at),
        );
        let after = at.checked_sub(1).map_or(String::new(), |before| {
            format!(" after {}", self.described(before))
        });
        let error = |code, message: String| Diagnostic::new(code, message);
        match slip {
            Slip::Misspelled(keyword) => {
                (misspelled(self.text(at), keyword, span, is_sole), is_clean)
            }
            Slip::KeywordAsName => {
                let word = self.text(at);
                let diagnostic = error(
                    Code::KeywordAsName,
                    format!("`{word}` is a keyword, and cannot be a name"),
                )
                .label(span, "a name belongs here")
                .help(format!(
                    "choose another name, such as `{word}_`, or write it `\\{word} ` with the space"
                ));
                (diagnostic.replace(span, format!("\\{word} "), false), true)
            }
            Slip::Missing(text @ (";" | ",")) => {
                let (code, is_sure) = match text {
                    ";" => (
                        Code::MissingSemicolon,
                        is_clean && (is_sole || self.tokens[at].kind.starts_item()),
                    ),
                    _ => (Code::MissingComma, is_sole),
                };
                // Written straight after an escaped name, it would become part of the name.
                let is_escaped = at > 0 && self.text(at - 1).starts_with('\\');
                if is_escaped && self.text(at - 1).ends_with(text) {
                    let mark = Span {
                        start: gap.start - 1,
                        ..gap
                    };
                    let diagnostic = error(code, format!("a `{text}` is missing{after}"))
                        .label(mark, format!("this `{text}` is part of the name"))
                        .help("only a space ends a name that starts with a backslash");
                    return (diagnostic.replace(mark.before(), " ", false), false);
                }
                let diagnostic = error(code, format!("a `{text}` is missing{after}"))
                    .label(gap, format!("add `{text}` here"))
                    .help(if text == ";" {
                        "end the statement with `;`"
                    } else {
                        "put a `,` between the members of a list"
                    });
                (
                    diagnostic.replace(
                        gap,
                        format!("{}{text}", if is_escaped { " " } else { "" }),
                        is_sure,
                    ),
                    is_clean,
                )
            }
            Slip::Missing(closer @ (")" | "]" | "}" | "end" | "endcase")) => {
                let (opened, opener, _) = self.open_before(at).unwrap_or((Span::NONE, "", ""));
                let is_word = closer.len() > 1;
                let code = if is_word {
                    Code::MissingEnd
                } else {
                    Code::UnbalancedBracket
                };
                let diagnostic = error(code, format!("this `{opener}` is never closed"));
                let (wanted, start) = (
                    format!("`{closer}` is needed by here"),
                    format!("the `{opener}` that is left open"),
                );
                let diagnostic = if is_word {
                    diagnostic.label(opened, start).label(gap, wanted)
                } else {
                    diagnostic.label(gap, wanted).label(opened, start)
                };
                let text = if is_word {
                    format!(" {closer}")
                } else {
                    closer.into()
                };
                (
                    diagnostic
                        .help(format!("add the `{closer}` where it belongs"))
                        .replace(gap, text, false),
                    false,
                )
            }
            Slip::Missing("(") => {
                let diagnostic = error(Code::UnbalancedBracket, format!("a `(` is missing{after}"))
                    .label(gap, "add `(` here");
                (
                    diagnostic
                        .help("every `)` needs a `(` before it")
                        .replace(gap, "(", false),
                    false,
                )
            }
            Slip::Missing("assign") => {
                let diagnostic = error(
                    Code::SyntaxError,
                    "this assignment lacks its keyword".into(),
                )
                .label(span, "`assign` goes before this");
                (
                    diagnostic
                        .help("write `assign` first, or `wire` to declare the net too")
                        .replace(span.before(), "assign ", false),
                    false,
                )
            }
            Slip::Missing(text) => {
                let diagnostic = error(Code::SyntaxError, format!("a `{text}` is missing{after}"))
                    .label(gap, format!("add `{text}` here"));
                (
                    diagnostic.help(self.form(at)).replace(gap, text, false),
                    false,
                )
            }
            Slip::MissingOperator => {
                let diagnostic = error(
                    Code::SyntaxError,
                    format!("an operator is missing before {found}"),
                );
                (
                    diagnostic
                        .label(gap, "nothing joins the two operands")
                        .help("put an operator such as `&`, `|` or `^` between them"),
                    false,
                )
            }
            Slip::MissingOperand => {
                let diagnostic = error(
                    Code::SyntaxError,
                    format!("a name or value is missing{after}"),
                );
                (
                    diagnostic
                        .label(span, format!("it belongs before {found}"))
                        .help(self.form(at)),
                    false,
                )
            }
            Slip::InsteadOf(text) => {
                let opener = self.open_before(at).filter(|open| open.2 == text);
                let code = match text {
                    ";" => Code::MissingSemicolon,
                    "," => Code::MissingComma,
                    _ if opener.is_some() => Code::UnbalancedBracket,
                    _ => Code::SyntaxError,
                };
                let diagnostic = error(code, format!("{found} stands where `{text}` belongs"))
                    .label(span, format!("this should be `{text}`"))
                    .help(format!("replace it with `{text}`"))
                    .replace(span, text, is_sole && code != Code::SyntaxError);
                (
                    opener.into_iter().fold(diagnostic, |d, open| {
                        d.label(open.0, format!("to close this `{}`", open.1))
                    }),
                    is_sole,
                )
            }
            Slip::Extra => {
                let diagnostic = match PAIRS.iter().find(|pair| pair.2 == self.tokens[at].kind) {
                    Some(&(_, opener, _, closer)) => error(
                        Code::UnbalancedBracket,
                        format!("this `{closer}` closes nothing"),
                    )
                    .label(span, format!("no `{opener}` is open here"))
                    .help(format!(
                        "remove it, or add the `{opener}` that it is meant to close"
                    )),
                    None => error(Code::SyntaxError, format!("{found} does not belong here"))
                        .label(span, "the statement reads well without this")
                        .help(format!("remove it; {}", self.form(at))),
                };
                (diagnostic.replace(span, "", false), false)
            }
        }
    }

    /// For the slips that an edit of one token would mend into nonsense.
    pub fn explain_idiom(&self, at: usize) -> Option<Diagnostic> {
        let (span, text) = (self.tokens[at].span, self.text(at));
        let kind = |at: usize| self.tokens.get(at).map(|token| token.kind);
        let (before, first) = (
            at.checked_sub(1).and_then(kind),
            self.tokens[self.piece_start(at)].kind,
        );
        let count = |wanted| {
            self.tokens[self.piece_start(at)..at]
                .iter()
                .filter(|token| token.kind == wanted)
                .count()
        };
        let is_operand = before.is_some_and(|kind| {
            !matches!(
                kind,
                TokenKind::Name
                    | TokenKind::CloseParen
                    | TokenKind::CloseBracket
                    | TokenKind::CloseBrace
                    | TokenKind::Based
                    | TokenKind::Decimal
            )
        });
        let (code, message, help) = match self.tokens[at].kind {
            TokenKind::Gate(_)
                if first == TokenKind::Assign
                    && is_operand
                    && before != Some(TokenKind::Comma)
                    && kind(at + 1) == Some(TokenKind::OpenParen) =>
            {
                (
                    Code::SyntaxError,
                    format!("`{text}` is a gate, not a function"),
                    format!(
                        "in an expression use the operators `& | ^ ~`; the gate is a statement, `{text} (y, ...);`"
                    ),
                )
            }
            TokenKind::OpenBracket
                if before == Some(TokenKind::CloseBracket)
                    && matches!(
                        first,
                        TokenKind::Net(_) | TokenKind::Direction(_) | TokenKind::Module
                    )
                    && count(TokenKind::Equals) == 0
                    && kind(at + 1) != Some(TokenKind::OpenBracket) =>
            {
                (
                    Code::Unsupported,
                    "a vector has one range".into(),
                    "for an array of vectors, put the second after the name: `wire [3:0] t [0:1];`"
                        .into(),
                )
            }
            TokenKind::Decimal
                if text.contains(char::is_alphabetic)
                    && (at == 1
                        || matches!(before, Some(TokenKind::Net(_) | TokenKind::Direction(_)))) =>
            {
                (
                    Code::SyntaxError,
                    format!("`{text}` cannot be a name"),
                    "a name cannot start with a digit".into(),
                )
            }
            TokenKind::Semicolon
                if first == TokenKind::Assign
                    && !is_operand
                    && count(TokenKind::Question) > count(TokenKind::Colon) =>
            {
                (
                    Code::SyntaxError,
                    "a `?` has no `:`".into(),
                    "give both values, as in `select ? a : b`".into(),
                )
            }
            _ => return None,
        };
        Some(
            Diagnostic::new(code, message)
                .label(span, "the statement cannot go on like this")
                .help(help),
        )
    }

    /// For an error that no single edit mends.
    pub fn explain_failure(&self, at: usize) -> Diagnostic {
        let token = self.tokens[at];
        let closes_early = token.kind == TokenKind::Semicolon || token.kind.starts_item();
        if let TokenKind::Reserved(construct) = token.kind {
            return construct.refuse(self.text(at), token.name(), "", self.context.sources);
        }
        let diagnostic = match self
            .open_before(at)
            .filter(|open| closes_early && open.1.len() == 1 || token.kind.is_boundary())
        {
            Some((span, opener, closer)) => {
                let code = if opener.len() == 1 {
                    Code::UnbalancedBracket
                } else {
                    Code::MissingEnd
                };
                Diagnostic::new(code, format!("this `{opener}` is never closed"))
                    .label(self.gap_before(at), format!("`{closer}` is needed by here"))
                    .label(span, format!("the `{opener}` that is left open"))
            }
            None if token.kind.is_boundary() && at > 0 => {
                Diagnostic::new(Code::SyntaxError, "this statement is not finished")
                    .label(self.tokens[at - 1].span, "it breaks off here")
            }
            None => Diagnostic::new(
                Code::SyntaxError,
                format!("{} does not fit here", self.described(at)),
            )
            .label(token.span, "the statement cannot go on like this"),
        };
        diagnostic.help(self.form(at))
    }

    /// What a statement of this kind looks like.
    fn form(&self, at: usize) -> &'static str {
        let first = if matches!(self.tokens[0].kind, TokenKind::Module | TokenKind::For) && at < 20
        {
            0
        } else {
            self.piece_start(at)
        };
        match self.tokens[first].kind {
            TokenKind::ExpressionGoal => "an expression reads like `sum == a + b && !carry`",
            TokenKind::Module | TokenKind::Primitive => {
                "a header reads like `module name(input a, input [3:0] b, output y);`"
            }
            TokenKind::Direction(_) => "a port is declared like `input [3:0] a, b;`",
            TokenKind::Net(_) => "a net is declared like `wire [3:0] a, b;`",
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
            TokenKind::Always => "a flip-flop reads like `always @(posedge clock) q <= d;`",
            TokenKind::Name => "an instance reads like `adder u1(.a(x), .b(y));`",
            _ => "a module holds declarations, gates, `assign` statements and instances",
        }
    }
}
