//! One file's tokens, and the errors in its characters.

use std::collections::VecDeque;
use std::sync::{Arc, mpsc};

use logos::Logos;

use super::ParseContext;
use super::token::{Fault, Kind, Token};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{SourceFile, Span};
use crate::support::names::{Names, Streamed, Symbol};

pub(super) struct Lexer {
    text: Arc<String>,
    start: u32,
    batches: Box<dyn Iterator<Item = Vec<Token>>>,
    ready: VecDeque<Token>,
    /// If another thread lexes, it numbers names by itself. These are our symbols for its own.
    symbols: Option<Vec<Symbol>>,
}

impl Lexer {
    pub fn new(file: &SourceFile) -> Self {
        const WORTH_A_THREAD: usize = 1 << 18;
        let (text, start) = (Arc::clone(&file.text), file.span(0..0).start);
        let is_long = text.len() > WORTH_A_THREAD && file.included_from.is_none();
        let (batches, symbols): (Box<dyn Iterator<Item = _>>, _) =
            match is_long.then(|| ahead(Arc::clone(&text), start)).flatten() {
                Some(ahead) => (Box::new(ahead), Some(vec![Symbol::NONE])),
                None => (Box::new(batches(Arc::clone(&text), start)), None),
            };
        Self {
            text,
            start,
            batches,
            ready: VecDeque::new(),
            symbols,
        }
    }

    #[inline]
    pub fn peek(&mut self, names: &mut Names) -> Option<Token> {
        if self.ready.is_empty() {
            self.refill(names);
        }
        self.ready.front().copied()
    }

    #[inline]
    pub fn next(&mut self, names: &mut Names) -> Option<Token> {
        self.peek(names)?;
        self.ready.pop_front()
    }

    /// The tokens that are lexed already.
    pub fn ready(&mut self) -> &mut VecDeque<Token> {
        &mut self.ready
    }

    /// The next token, if no line ends between it and `previous` without a backslash.
    pub fn next_on_line(&mut self, previous: Span, names: &mut Names) -> Option<Token> {
        let next = self.peek(names)?;
        let gap = self.text.get(
            previous.end.checked_sub(self.start)? as usize..(next.span.start - self.start) as usize,
        )?;
        let joined = gap
            .replace("\\\r\n", "")
            .replace("\\\n", "")
            .replace("\\\r", "");
        if joined.contains(['\r', '\n']) {
            None
        } else {
            self.next(names)
        }
    }

    fn refill(&mut self, names: &mut Names) {
        let Some(mut batch) = self.batches.next() else {
            return;
        };
        let mut symbol = |token| {
            name(token, &self.text, self.start).map_or(Symbol::NONE, |name| names.intern(name))
        };
        match &mut self.symbols {
            None => batch
                .iter_mut()
                .for_each(|token| token.symbol = symbol(*token)),
            Some(symbols) => {
                for token in &mut batch {
                    if token.symbol.index() == symbols.len() {
                        symbols.push(symbol(*token));
                    }
                    token.symbol = symbols[token.symbol.index()];
                }
            }
        }
        self.ready = batch.into();
    }
}

/// `text` is that of the token's file, whose spans begin at `start`.
#[inline]
fn name(token: Token, text: &str, start: u32) -> Option<&str> {
    let text = || &text[(token.span.start - start) as usize..(token.span.end - start) as usize];
    match token.kind {
        Kind::EscapedName | Kind::Directive => Some(&text()[1..]),
        Kind::Name | Kind::SystemName | Kind::Decimal | Kind::Based | Kind::Text => Some(text()),
        _ => None,
    }
}

/// The text's tokens, without their symbols. A logos lexer borrows its text, so there is a new
/// one for each batch.
fn batches(text: Arc<String>, start: u32) -> impl Iterator<Item = Vec<Token>> {
    const BATCH: usize = 2048;
    let mut position = 0;
    std::iter::from_fn(move || {
        let offset = |at: usize| start + (position + at) as u32;
        let tokens = Kind::lexer(&text[position..]).spanned().take(BATCH);
        let mut batch = Vec::with_capacity(BATCH.min(text.len() - position));
        batch.extend(tokens.map(|(kind, at)| {
            // Left to itself, the compiler fetches both ends in one wide load. That must wait for
            // the two stores just made, and takes as long as the lexing.
            let start = offset(std::hint::black_box(at.start));
            Token::new(
                kind.unwrap_or_else(Kind::Fault),
                Span {
                    start,
                    end: offset(at.end),
                },
            )
        }));
        position = (batch.last()?.span.end - start) as usize;
        Some(batch)
    })
}

/// Runs ahead on another thread, which ends when the result is dropped. Looking names up costs
/// as much as lexing, so it does that too, in a table of its own.
fn ahead(text: Arc<String>, start: u32) -> Option<mpsc::IntoIter<Vec<Token>>> {
    let (sender, receiver) = mpsc::sync_channel(64);
    let work = move || {
        let mut names = Streamed::for_text(&text);
        batches(Arc::clone(&text), start).try_for_each(|mut batch| {
            for token in &mut batch {
                token.symbol =
                    name(*token, &text, start).map_or(Symbol::NONE, |name| names.intern(name));
            }
            sender.send(batch)
        })
    };
    std::thread::Builder::new().spawn(work).ok()?;
    Some(receiver.into_iter())
}

/// What a word processor or an input method puts in place of an ASCII character.
fn lookalike(c: char) -> Option<char> {
    match c {
        '\u{200b}'..='\u{200d}' | '\u{2060}' => Some(' '),
        _ if c.is_whitespace() => Some(' '),
        '\u{2010}'..='\u{2015}' | '\u{2212}' => Some('-'),
        '“' | '”' | '„' => Some('"'),
        '˜' | '∼' | '¬' => Some('~'),
        'ˆ' => Some('^'),
        '\u{37e}' => Some(';'),
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(c as u32 - 0xfee0),
        _ => None,
    }
}

/// Reports the fault, and returns the token to go on with, if any.
pub(super) fn recover(fault: Fault, span: Span, context: &mut ParseContext) -> Option<Token> {
    let opener = |length| Span {
        start: span.start,
        end: span.start + length,
    };
    let unclosed = |what: &str, length, closer: &str| {
        Diagnostic::new(
            Code::UnclosedComment,
            format!("this {what} is never closed"),
        )
        .label(opener(length), "it starts here")
        .help(format!("end it with `{closer}`"))
    };
    let mut kind = Some(Kind::Lost);
    let diagnostic = match fault {
        Fault::OpenComment => unclosed("comment", 2, "*/"),
        Fault::OpenAttribute => unclosed("attribute", 2, "*)"),
        Fault::OpenString => unclosed("string", 1, "\""),
        Fault::Character => {
            let found = context.sources.text(span).chars().next().unwrap_or('?');
            let code = format!("U+{:04X}", found as u32);
            let diagnostic = |message: String| Diagnostic::new(Code::UnexpectedCharacter, message);
            match lookalike(found) {
                Some(' ') => {
                    kind = None;
                    let what = if found == '\u{a0}' { "a no-break space" } else { "an invisible character" };
                    diagnostic(format!("{what} ({code}) is not white space in Verilog"))
                        .label(span, "this looks like a space")
                        .help("type an ordinary space; text pasted from a slide or a web page often has these")
                        .replace(span, " ", true)
                }
                Some(plain) => {
                    kind = Kind::of(&plain.to_string()).filter(|_| !plain.is_alphanumeric()).or(kind);
                    diagnostic(format!("`{found}` ({code}) is a typographic character"))
                        .label(span, format!("this looks like `{plain}`"))
                        .help(format!("type a plain `{plain}`"))
                        .replace(span, plain, true)
                }
                None if "≤≥≠".contains(found) => {
                    let plain = ["<=", ">=", "!="]["≤≥≠".chars().position(|c| c == found).unwrap_or(0)];
                    kind = Kind::of(plain);
                    let diagnostic = diagnostic(format!("`{found}` ({code}) is a typographic character"));
                    diagnostic.label(span, "not an operator").help(format!("type `{plain}`")).replace(span, plain, true)
                }
                None => diagnostic(format!("`{found}` ({code}) has no meaning here"))
                    .label(span, "not part of any name, number or operator")
                    .help("remove it; a plain name has ASCII letters, digits, `_` and `$`, and any other is written `\\name `"),
            }
        }
    };
    // A run of strange characters is one mistake, though each has its own replacement.
    match context.diagnostics.last_mut() {
        Some(last) if last.code == diagnostic.code && last.span().end == span.start => {
            last.labels[0].span.end = span.end;
            last.replacements.extend(diagnostic.replacements);
        }
        _ => context.diagnostics.push(diagnostic),
    }
    kind.map(|kind| Token::new(kind, span))
}
