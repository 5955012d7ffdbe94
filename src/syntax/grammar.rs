//! The parser that lalrpop generates from the files in `grammar/`, and the two ways to call it.

use std::cell::{RefCell, RefMut};

use lalrpop_util::ParseError;

use super::build::{Builder, Parsed};
use super::lex::{Token, TokenKind};
use crate::source::Span;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, clippy::pedantic, unused)]
    generated,
    "/verilog.rs"
);

/// A builder that the grammar and the source of its tokens use in turn. Both need the tree: one to
/// add to it, and the other to intern names.
pub(super) type SharedBuilder<'b, 'a> = RefCell<&'b mut Builder<'a>>;

/// How the grammar refused its input.
pub(super) enum Mismatch {
    /// The last token that it took does not fit.
    Token,
    /// It needed more tokens.
    End,
}

/// Parses all of `tokens`, taking each only when it needs it. On failure, what was built since the
/// last commit is taken back.
pub(super) fn parse_stream(
    builder: &SharedBuilder,
    tokens: impl Iterator<Item = Token>,
) -> Result<Parsed, Mismatch> {
    let build = || RefMut::map(builder.borrow_mut(), |builder| &mut **builder);
    let located = tokens.map(|token| (token.span.start, token, token.span.end));

    generated::GoalParser::new()
        .parse(&build, located)
        .map_err(|error| {
            build().roll_back();
            match error {
                ParseError::UnrecognizedEof { .. } => Mismatch::End,
                _ => Mismatch::Token,
            }
        })
}

/// Parses one header or item, or an expression if the first token asks for that. The caller commits
/// or rolls back what is built. The error is the position of the first token that does not fit.
pub(super) fn parse_fragment(builder: &mut Builder, tokens: &[Token]) -> Result<Parsed, usize> {
    let goal = match tokens.first() {
        Some(first) if first.kind == TokenKind::ExpressionGoal => None,
        _ => Some(Token::new(TokenKind::FragmentGoal, Span::NONE)),
    };

    let mut rest = tokens.iter().copied();
    let parsed = parse_stream(&RefCell::new(builder), goal.into_iter().chain(&mut rest));
    parsed.map_err(|mismatch| match mismatch {
        Mismatch::Token => tokens.len() - rest.len() - 1,
        Mismatch::End => tokens.len(),
    })
}
