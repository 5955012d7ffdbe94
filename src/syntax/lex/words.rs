//! What the lexer alone can say about words, for those who do not parse.

use std::borrow::Cow;
use std::ops::Range;

use logos::Logos;

use super::TokenKind;

/// Verilog's keywords that mean nothing to gatesat. Other tools refuse them as names.
const OTHER_KEYWORDS: &str = "automatic cell config design edge endconfig ifnone incdir include \
    instance large liblist library medium noshowcancelled pulsestyle_ondetect pulsestyle_onevent \
    showcancelled small unsigned use";
/// Those of SystemVerilog and of Icarus that are likeliest to be names.
const LATER_KEYWORDS: &str = "logic bit byte int bool wreal";

/// Whether Verilog reserves a word that gatesat takes as a name.
pub(crate) fn is_reserved_elsewhere(name: &str) -> bool {
    OTHER_KEYWORDS.split(' ').any(|word| word == name)
}

/// A name as it must be written in Verilog: escaped, unless it is plain and no keyword.
pub(crate) fn verilog_identifier(name: &str) -> Cow<'_, str> {
    let is_plain = TokenKind::of(name) == Some(TokenKind::Name)
        && !is_reserved_elsewhere(name)
        && !LATER_KEYWORDS.split(' ').any(|word| word == name);

    if is_plain {
        name.into()
    } else {
        format!("\\{name} ").into()
    }
}

/// The modules that a text seems to define, found without parsing it.
pub(crate) fn module_names(text: &str) -> impl Iterator<Item = &str> {
    let mut names = Vec::new();

    let mut follows_keyword = false;
    for (kind, range) in TokenKind::lexer(text).spanned() {
        if follows_keyword && kind.is_ok_and(TokenKind::is_name) {
            let word = &text[range];
            names.push(word.strip_prefix('\\').unwrap_or(word));
        }
        follows_keyword = kind.is_ok_and(TokenKind::opens_module);
    }
    names.into_iter()
}

/// The bytes of each token as it is written, without comments and before any directive is obeyed.
pub(crate) fn token_ranges(text: &str) -> impl Iterator<Item = Range<usize>> {
    TokenKind::lexer(text).spanned().map(|(_, range)| range)
}
