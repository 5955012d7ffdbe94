//! What happens after the grammar refuses a token.
//!
//! The rest of that module is read one item at a time, through a `window` on the tokens. `skip`
//! passes over constructs that are outside the language. For a mistake, `candidates` lists the edits
//! that would undo the usual ones, `repair` tries each with the grammar, and `explain` puts the best
//! into words; `unmended` has the messages for the rest. An `item` that stays in doubt is dropped and
//! its names are poisoned, which is how one mistake gives one error.

mod candidates;
mod edit;
mod errors;
mod excerpt;
mod explain;
mod extent;
mod item;
mod module;
mod repair;
mod skip;
mod unmended;
mod window;

use self::explain::explain_repair;
pub(super) use self::extent::length_of_statement;
pub(super) use self::item::FileHistory;
pub(super) use self::module::read_to_next_module;
use self::repair::{expected_at, find_repair};
use self::unmended::unexplained;
use self::window::Window;
use super::ExprId;
use super::build::{Builder, Parsed};
use super::lex::{Token, TokenKind};
use super::stream::TokenStream;
use crate::source::Span;

/// Reads all the tokens as one expression of a question. It is short, so it goes into the window
/// at once, and it is never mended: a question must be the one that the user asked.
pub(super) fn read_expression<'a>(
    stream: &mut TokenStream<'a>,
    builder: &mut Builder<'a>,
) -> Option<ExprId> {
    let mut window = Window::new(
        stream,
        builder,
        Token::new(TokenKind::Semicolon, Span::NONE),
    );
    let start = window.token(0).span.before();
    window
        .tokens
        .insert(0, Token::new(TokenKind::ExpressionGoal, start));
    let end = (0..).find(|&at| window.kind(at) == TokenKind::EndOfInput)?;

    let error = match window.parse(0, end) {
        Ok(Parsed::Expression(expr)) => {
            window.builder.commit();
            return Some(expr);
        }
        Err(error) if window.kind(error) != TokenKind::Lost => error,
        _ => return None,
    };

    let diagnostic = match find_repair(&mut window, error, &mut 0) {
        Some(repair) if repair.is_complete => explain_repair(window.excerpt(), repair).diagnostic,
        _ => {
            let expected = expected_at(&mut window, error, &mut 0);
            unexplained(window.excerpt(), error, &expected)
        }
    };
    builder.context.diagnostics.push(diagnostic);
    None
}
