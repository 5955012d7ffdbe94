//! A way round the grammar for the two items of which large netlists are nearly all made:
//! `and g1(y, a, b);` and `wire a, b;`.
//!
//! The grammar reads these too, several times more slowly. A test in `parse` holds the two equal.

use super::build::{Builder, GateType, InstanceName};
use super::lex::{Token, TokenKind};
use super::{Declaration, Item};

/// How many tokens the plain item ahead has, if there is one. `kind_at` gives the kind of the token
/// at a distance, and is asked about none past the first that does not fit.
#[inline]
pub(super) fn plain_item_length(mut kind_at: impl FnMut(usize) -> TokenKind) -> Option<usize> {
    let semicolon = match kind_at(0) {
        TokenKind::Net(_) => end_of_names(1, &mut kind_at)?,
        TokenKind::Gate(_) => {
            let open = if kind_at(1).is_name() { 2 } else { 1 };
            if !matches!(kind_at(open), TokenKind::OpenParen) {
                return None;
            }

            let close = end_of_names(open + 1, &mut kind_at)?;
            if !matches!(kind_at(close), TokenKind::CloseParen) {
                return None;
            }
            close + 1
        }
        _ => return None,
    };

    matches!(kind_at(semicolon), TokenKind::Semicolon).then_some(semicolon + 1)
}

/// The position just past a list of names between commas that starts at `at`.
#[inline]
fn end_of_names(mut at: usize, kind_at: &mut impl FnMut(usize) -> TokenKind) -> Option<usize> {
    while kind_at(at).is_name() {
        if !matches!(kind_at(at + 1), TokenKind::Comma) {
            return Some(at + 1);
        }
        at += 2;
    }
    None
}

/// Adds the item of these tokens, which [`plain_item_length`] has measured.
#[inline]
pub(super) fn add_plain_item(tokens: &[Token], builder: &mut Builder) {
    let semicolon = tokens.len() - 1;

    match tokens[0].kind {
        TokenKind::Net(kind) => {
            let nets = names(&tokens[1..semicolon])
                .map(|net| net.name().into())
                .collect();
            let declaration = Declaration {
                kind: Some(kind),
                nets,
                ..Declaration::default()
            };
            builder.add_item(Item::Declaration(Box::new(declaration)));
        }
        TokenKind::Gate(kind) => {
            let mut name = InstanceName::NONE;
            let mut open = 1;
            if tokens[1].kind.is_name() {
                name.name = tokens[1].name();
                open = 2;
            }
            let close = semicolon - 1;

            for &net in names(&tokens[open + 1..close]) {
                let terminal = builder.name(net);
                builder.push_member(terminal);
            }
            // No other list is open between items.
            let terminals = builder.close_list(0);

            let span = tokens[0].span.to(tokens[close].span);
            builder.add_gate(GateType::new(kind, None), name, terminals, span);
        }
        _ => {}
    }
}

/// The names of a list, without its commas.
fn names(list: &[Token]) -> impl Iterator<Item = &Token> {
    list.iter().step_by(2)
}
