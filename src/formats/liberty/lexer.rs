//! Cuts a Liberty file into tokens.

use logos::Logos;

/// The kinds of token. White space, comments and the `\` that continues a line are skipped.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[\s\\\x1a]+|/\*([^*]|\*+[^*/])*\*+/")]
#[logos(skip(r"//[^\r\n]*", allow_greedy = true))]
pub(super) enum TokenKind {
    /// A name, a number or an operator. A `/` is a word by itself, so that none hides a comment.
    #[regex(r#"[^\s\\\x1a(){}:;,"/]+|/"#)]
    Word,
    /// Text in double quotes, which may run over several lines.
    #[regex(r#""([^"\\]|\\[\s\S])*""#)]
    Quoted,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token(":")]
    Colon,
    #[token(";")]
    Semicolon,
    #[token(",")]
    Comma,
    /// Text that is no token, such as a quote that is never closed.
    Invalid,
}

/// A token, with its slice of the file.
#[derive(Clone, Copy)]
pub(super) struct Token<'t> {
    pub kind: TokenKind,
    pub text: &'t str,
}

pub(super) fn tokens(source: &str) -> impl Iterator<Item = Token<'_>> {
    TokenKind::lexer(source)
        .spanned()
        .map(|(kind, range)| Token {
            kind: kind.unwrap_or(TokenKind::Invalid),
            text: &source[range],
        })
}
