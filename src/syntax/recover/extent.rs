//! How far a construct that is not parsed reaches, judged by its brackets and keywords alone.

use crate::syntax::ParseContext;
use crate::syntax::lex::TokenKind;
use crate::syntax::stream::TokenStream;

/// How many tokens the procedural statement ahead has.
pub(super) fn statement_length(stream: &mut TokenStream, context: &mut ParseContext) -> usize {
    length_of_statement(|distance| stream.peek(distance, context))
}

/// How many tokens a statement has, where `peek` gives the kind of each by its place in it.
pub(in crate::syntax) fn length_of_statement(mut peek: impl FnMut(usize) -> TokenKind) -> usize {
    let mut open_blocks = 0_usize;
    let mut open_brackets = 0_usize;
    // Those outside any block, each of which may still have an `else`.
    let mut open_ifs = 0_usize;

    let mut length = 0;
    loop {
        let kind = peek(length);
        let closes_block = matches!(kind, TokenKind::End | TokenKind::EndCase | TokenKind::Join);
        if kind.is_boundary() || closes_block && open_blocks == 0 {
            return length;
        }
        length += 1;

        match kind {
            _ if closes_block => {
                open_blocks -= 1;
                open_brackets = 0;
            }
            _ if kind.opens_block() || kind == TokenKind::Fork => open_blocks += 1,
            TokenKind::OpenParen | TokenKind::OpenBrace => open_brackets += 1,
            TokenKind::CloseParen | TokenKind::CloseBrace => {
                open_brackets = open_brackets.saturating_sub(1);
            }
            TokenKind::If if open_blocks == 0 => open_ifs += 1,
            _ => {}
        }

        let may_end = closes_block || kind == TokenKind::Semicolon;
        if may_end && open_blocks == 0 && open_brackets == 0 {
            match peek(length) {
                TokenKind::Else if open_ifs > 0 => open_ifs -= 1,
                TokenKind::Colon
                    if kind == TokenKind::End && peek(length + 1) == TokenKind::Name =>
                {
                    return length + 2;
                }
                _ => return length,
            }
        }
    }
}

/// How many tokens come before the word that closes a function, task, `specify` or `table`, or
/// before the end of the module if that word is missing.
pub(super) fn region_length(stream: &mut TokenStream, context: &mut ParseContext) -> usize {
    let mut length = 0;
    loop {
        let kind = stream.peek(length, context);
        if kind.is_boundary() || kind.closes_region() {
            return length;
        }
        length += 1;
    }
}
