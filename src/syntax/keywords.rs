//! The words that are keywords only in some places.
//!
//! SystemVerilog reserves `logic`, `bit`, `enum`, `always_ff` and many more, but in Verilog they are
//! plain names, and netlists use them so. Telling which is meant takes more lookahead than the
//! grammar has. So does telling a declaration of a named type from an instance. A token is only
//! given its kind here: none is dropped, added or merged.

use super::lex::{Token, TokenKind};
use super::stream::TokenStream;
use super::{ParseContext, Promises};

/// The ranges of a type are followed no further than this.
const MOST_TOKENS_IN_RANGES: usize = 500;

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
        TokenKind::Name if may_be_keyword(previous, stream, context) => Word {
            token,
            previous,
            stream,
            context,
        }
        .kind(),

        kind @ (TokenKind::Function
        | TokenKind::Task
        | TokenKind::EndSubroutine
        | TokenKind::Module) => {
            stream.is_in_subroutine = kind.starts_subroutine();
            kind
        }
        kind => kind,
    }
}

#[inline]
fn may_be_keyword(
    previous: TokenKind,
    stream: &mut TokenStream,
    context: &mut ParseContext,
) -> bool {
    match previous {
        // Most names of a netlist stand here, and are followed by a bracket or a comma.
        TokenKind::OpenParen | TokenKind::Comma => {
            matches!(
                stream.peek(0, context),
                TokenKind::Name
                    | TokenKind::EscapedName
                    | TokenKind::OpenBracket
                    | TokenKind::Signed
            )
        }
        TokenKind::Typedef | TokenKind::Enum | TokenKind::Automatic | TokenKind::Integer(_) => true,
        // `always @* unique case`
        TokenKind::Product(_) | TokenKind::AnyChange => matches!(
            stream.peek(0, context),
            TokenKind::Case | TokenKind::WildcardCase(_) | TokenKind::If
        ),
        _ => {
            previous.may_precede_item()
                || previous.declares_net()
                || previous.declares_parameter()
                || previous.starts_subroutine()
                || previous.starts_process()
        }
    }
}

/// The width of one of SystemVerilog's signed integer types.
pub(super) fn integer_width(word: &str) -> Option<u8> {
    match word {
        "byte" => Some(8),
        "shortint" => Some(16),
        "int" => Some(32),
        "longint" => Some(64),
        _ => None,
    }
}

/// A name, and the tokens around it.
struct Word<'w, 's, 'c> {
    token: Token,
    previous: TokenKind,
    stream: &'w mut TokenStream<'s>,
    context: &'w mut ParseContext<'c>,
}

impl Word<'_, '_, '_> {
    fn kind(&mut self) -> TokenKind {
        let starts_item = self.previous.may_precede_item();
        let names_subroutine =
            self.previous.starts_subroutine() || self.previous == TokenKind::Automatic;

        let keyword = match self.context.tree.text(self.token.name()) {
            "always_ff" if starts_item => return TokenKind::AlwaysFf,
            "always_latch" if starts_item => return TokenKind::AlwaysLatch,
            "always_comb" if starts_item => return TokenKind::AlwaysComb,
            "return" if starts_item && self.stream.is_in_subroutine => return TokenKind::Return,

            "unique" => TokenKind::Qualifier(Promises::Unique),
            "unique0" => TokenKind::Qualifier(Promises::Parallel),
            "priority" => TokenKind::Qualifier(Promises::Full),
            "typedef" if starts_item => TokenKind::Typedef,
            "automatic" if names_subroutine => TokenKind::Automatic,
            "void" if names_subroutine => TokenKind::Void,
            "enum" => TokenKind::Enum,
            "unsigned" if !starts_item => TokenKind::Unsigned,
            "logic" | "bit" => TokenKind::Logic,

            word => match integer_width(word) {
                Some(width) => TokenKind::Integer(width),
                None if self
                    .context
                    .tree
                    .unit
                    .types
                    .contains_key(&self.token.symbol) =>
                {
                    TokenKind::TypeName
                }
                None => return TokenKind::Name,
            },
        };

        if self.fits(keyword, names_subroutine) {
            keyword
        } else {
            TokenKind::Name
        }
    }

    /// Whether the tokens that follow are those that the keyword needs.
    fn fits(&mut self, keyword: TokenKind, names_subroutine: bool) -> bool {
        let next = self.stream.peek(0, self.context);
        let starts_type = matches!(next, TokenKind::Net(_) | TokenKind::Integer(_));

        match keyword {
            TokenKind::Qualifier(_) => matches!(
                next,
                TokenKind::Case | TokenKind::WildcardCase(_) | TokenKind::If
            ),
            _ if names_subroutine => !matches!(next, TokenKind::Semicolon | TokenKind::OpenParen),
            TokenKind::Typedef | TokenKind::Enum if starts_type => true,
            _ if keyword == TokenKind::Enum || self.previous == TokenKind::Enum => {
                after_ranges(self.stream, self.context) == TokenKind::OpenBrace
                    || declaration_follows(self.stream, self.context)
            }
            _ => declaration_follows(self.stream, self.context),
        }
    }
}

/// Whether the ranges and name of a declaration come next, and not a select or an instance's name.
pub(super) fn declaration_follows(stream: &mut TokenStream, context: &mut ParseContext) -> bool {
    match stream.peek(0, context) {
        TokenKind::Signed => true,
        TokenKind::OpenBracket => after_ranges(stream, context).is_name(),
        next if next.is_name() => stream.peek(1, context) != TokenKind::OpenParen,
        _ => false,
    }
}

/// The kind of the first token ahead that is outside square brackets.
fn after_ranges(stream: &mut TokenStream, context: &mut ParseContext) -> TokenKind {
    let mut depth = 0_usize;

    for distance in 0..MOST_TOKENS_IN_RANGES {
        match stream.peek(distance, context) {
            TokenKind::OpenBracket => depth += 1,
            TokenKind::CloseBracket if depth > 0 => depth -= 1,
            kind if depth == 0 => return kind,

            // A bracket that is left open is most likely a declaration's.
            kind if kind == TokenKind::Semicolon || kind.is_boundary() => break,
            _ => {}
        }
    }
    TokenKind::Name
}
