//! The words that are keywords only in some places.
//!
//! SystemVerilog reserves `logic`, `bit`, `int` and `always_ff`, but in Verilog they are plain
//! names, and netlists use them so. Telling which is meant takes more lookahead than the grammar
//! has. A token is only given its kind here: none is dropped, added or merged.

use super::ParseContext;
use super::lex::{Token, TokenKind};
use super::stream::TokenStream;

/// The kind of the token that was just taken from the stream, after one of kind `previous`.
#[inline]
pub(super) fn kind_in_context(
    token: Token,
    previous: TokenKind,
    stream: &mut TokenStream,
    context: &mut ParseContext,
) -> TokenKind {
    match token.kind {
        TokenKind::EscapedName => TokenKind::Name,
        TokenKind::Based if context.tree.text(token.name()) == "'" => TokenKind::Apostrophe,
        TokenKind::Name if previous.may_precede_item() || may_precede_type(previous) => {
            kind_of_word(token, previous, stream, context)
        }
        kind => kind,
    }
}

fn may_precede_type(kind: TokenKind) -> bool {
    kind.declares_net() || kind.declares_parameter()
}

fn kind_of_word(
    word: Token,
    previous: TokenKind,
    stream: &mut TokenStream,
    context: &mut ParseContext,
) -> TokenKind {
    let starts_item = previous.may_precede_item();

    let data_type = match context.tree.text(word.name()) {
        "always_ff" if starts_item => return TokenKind::AlwaysFf,
        "always_latch" if starts_item => return TokenKind::AlwaysLatch,
        "always_comb" if starts_item => return TokenKind::AlwaysComb,
        "logic" | "bit" => TokenKind::Logic,
        "int" if previous.declares_parameter() => TokenKind::Integer,
        _ => return TokenKind::Name,
    };

    if declaration_follows(stream, context) {
        data_type
    } else {
        TokenKind::Name
    }
}

/// Whether the range or name of a declaration comes next, and not the name of an instance.
pub(super) fn declaration_follows(stream: &mut TokenStream, context: &mut ParseContext) -> bool {
    match stream.peek(0, context) {
        TokenKind::OpenBracket | TokenKind::Signed => true,
        next if next.is_name() => stream.peek(1, context) != TokenKind::OpenParen,
        _ => false,
    }
}
