//! Liberty's syntax: groups and attributes. Only those that say what a cell computes are kept.

use logos::Logos;

use crate::diagnostic::Diagnostic;
use crate::formats::text::{Text, malformed};

#[rustfmt::skip]
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[\s\\\x1a]+|/\*([^*]|\*+[^*/])*\*+/")]
#[logos(skip(r"//[^\r\n]*", allow_greedy = true))]
enum Token {
    #[regex(r#"[^\s\\\x1a(){}:;,"/]+|/"#)] Word,
    #[regex(r#""([^"\\]|\\[\s\S])*""#)] Quoted,
    #[token("(")] Open,
    #[token(")")] Close,
    #[token("{")] Begin,
    #[token("}")] End,
    #[token(":")] Colon,
    #[token(";")] Semicolon,
    #[token(",")] Comma,
}

#[derive(Debug, Default)]
pub(super) struct Group<'t> {
    pub kind: &'t str,
    pub arguments: Vec<&'t str>,
    /// Values are without their quotes.
    attributes: Vec<(&'t str, &'t str)>,
    pub groups: Vec<Group<'t>>,
}

impl<'t> Group<'t> {
    pub fn attribute(&self, name: &str) -> Option<&'t str> {
        self.attributes
            .iter()
            .find(|attribute| attribute.0 == name)
            .map(|attribute| attribute.1)
    }
}

/// The file, a library, a cell, and a pin or flip-flop.
const KEPT_DEPTH: usize = 4;

/// A group that holds the file's libraries.
pub(super) fn parse(text: &Text) -> Result<Group<'_>, Box<Diagnostic>> {
    const HELP: &str = "Liberty has `name : value;`, `name (values);` and `name (values) { ... }`";
    let source = text.text.as_str();
    let mut tokens = Token::lexer(source)
        .spanned()
        .map(|(token, range)| (token.ok(), &source[range]))
        .peekable();
    let (mut open, mut skipped) = (vec![Group::default()], 0_usize);
    let unexpected = |found: Option<(_, &str)>| match found {
        Some((_, word)) => malformed(
            text.span(word),
            format!(
                "`{}` does not fit here",
                crate::support::text::shortened(word, 40)
            ),
            HELP,
        ),
        None => malformed(
            text.span(source.trim_end()).after(),
            "the file ends inside a group",
            "it may have been cut off; each `{` needs its `}`",
        ),
    };
    while let Some(first) = tokens.next() {
        match first.0 {
            Some(Token::Semicolon) => {}
            Some(Token::End) if skipped > 0 => skipped -= 1,
            Some(Token::End) if open.len() > 1 => {
                let group = open.pop();
                open.last_mut()
                    .into_iter()
                    .zip(group)
                    .for_each(|(outer, group)| outer.groups.push(group));
            }
            Some(Token::Word | Token::Quoted) => match tokens.next() {
                Some((Some(Token::Colon), _)) => {
                    let value = tokens.next();
                    let Some((Some(Token::Word | Token::Quoted), mut value)) = value else {
                        return Err(unexpected(value));
                    };
                    // A value without quotes runs to the `;` or the end of the line.
                    let start = value.as_ptr() as usize - source.as_ptr() as usize;
                    let through = |word: &str| {
                        &source
                            [start..word.as_ptr() as usize - source.as_ptr() as usize + word.len()]
                    };
                    let goes_on = |&(token, word): &(_, &str)| {
                        matches!(token, Some(Token::Word | Token::Open | Token::Close))
                            && !through(word)
                                .replace("\\\r\n", "")
                                .replace("\\\n", "")
                                .contains(['\n', '\r'])
                    };
                    while !value.starts_with('"')
                        && value.len() < 10_000
                        && let Some((_, word)) = tokens.next_if(goes_on)
                    {
                        value = through(word);
                    }
                    open.last_mut()
                        .filter(|_| skipped == 0)
                        .into_iter()
                        .for_each(|group| {
                            group.attributes.push((first.1, value.trim_matches('"')))
                        });
                }
                Some((Some(Token::Open), _)) => {
                    let mut arguments = Vec::new();
                    loop {
                        match tokens.next() {
                            Some((Some(Token::Close), _)) => break,
                            Some((Some(Token::Word | Token::Quoted), word)) if skipped == 0 => {
                                arguments.push(word.trim_matches('"'))
                            }
                            Some((
                                Some(Token::Word | Token::Quoted | Token::Comma | Token::Colon),
                                _,
                            )) => {}
                            other => return Err(unexpected(other)),
                        }
                    }
                    match tokens.next_if(|next| next.0 == Some(Token::Begin)) {
                        Some(_) if open.len() < KEPT_DEPTH => open.push(Group {
                            kind: first.1,
                            arguments,
                            ..Group::default()
                        }),
                        Some(_) => skipped += 1,
                        None => {}
                    }
                }
                other => return Err(unexpected(other)),
            },
            _ => return Err(unexpected(Some(first))),
        }
    }
    open.pop()
        .filter(|_| open.is_empty())
        .ok_or_else(|| unexpected(None))
}
