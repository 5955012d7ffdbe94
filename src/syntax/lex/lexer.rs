//! One file's tokens, lexed in batches and given their symbols. A long file is lexed by another
//! thread, ahead of the parser.

use std::sync::{Arc, mpsc};

use logos::Logos;

use super::{MendedText, Token, TokenKind};
use crate::source::{SourceFile, Span};
use crate::support::names::{Names, StreamingInterner, Symbol};

const TOKENS_IN_A_BATCH: usize = 2048;
/// How many batches the other thread may be ahead.
const BATCHES_AHEAD: usize = 64;
const BYTES_WORTH_A_THREAD: usize = 1 << 18;

pub(in crate::syntax) struct Lexer {
    text: FileText,
    source: BatchSource,
    batch: Vec<Token>,
    /// How many tokens of the batch have been taken.
    taken: usize,
}

enum BatchSource {
    ThisThread(Batches),
    /// The other thread numbers names in a table of its own, since looking them up costs as much
    /// as lexing. Only the first use of each is then looked up here.
    OtherThread {
        batches: mpsc::Receiver<Vec<Token>>,
        /// Our symbol for each of that thread's.
        symbols: Vec<Symbol>,
    },
}

impl Lexer {
    pub fn new(file: &SourceFile) -> Self {
        let text = FileText::of(file);

        let is_long = file.text.len() > BYTES_WORTH_A_THREAD && file.included_from.is_none();
        let source = if is_long && let Some(batches) = lex_on_another_thread(text.clone()) {
            BatchSource::OtherThread {
                batches,
                symbols: vec![Symbol::NONE],
            }
        } else {
            BatchSource::ThisThread(Batches::new(text.clone()))
        };

        Self {
            text,
            source,
            batch: Vec::new(),
            taken: 0,
        }
    }

    /// Gives the tokens of the mended text, each with the span of what it stands for in the file.
    pub fn mended(file: &SourceFile, mended: &MendedText, names: &mut Names) -> Self {
        let new_text = FileText {
            text: Arc::new(mended.text.clone()),
            start: 0,
        };

        let mut batch: Vec<_> = Batches::new(new_text.clone()).flatten().collect();
        for token in &mut batch {
            if let Some(text) = new_text.symbol_text(*token) {
                token.symbol = names.intern(text);
            }
            let Span { start, end } = token.span;
            token.span = file.span(mended.to_original(start as usize..end as usize));
        }

        let text = FileText::of(file);
        let exhausted = Batches {
            position: file.text.len(),
            file: text.clone(),
        };
        Self {
            text,
            source: BatchSource::ThisThread(exhausted),
            batch,
            taken: 0,
        }
    }

    fn peek(&mut self, names: &mut Names) -> Option<Token> {
        if self.taken == self.batch.len() {
            self.batch = self.next_batch(names)?;
            self.taken = 0;
        }
        Some(self.batch[self.taken])
    }

    pub fn next(&mut self, names: &mut Names) -> Option<Token> {
        let token = self.peek(names)?;
        self.taken += 1;
        Some(token)
    }

    /// The next token, if no line ends between it and `previous` without a backslash.
    pub fn next_on_line(&mut self, previous: Span, names: &mut Names) -> Option<Token> {
        let next = self.peek(names)?;
        let gap = self.text.between(previous, next.span)?;

        if ends_line(gap) {
            return None;
        }
        self.next(names)
    }

    /// Takes the tokens that are lexed already, up to the first that the preprocessor must see.
    pub fn take_ordinary(&mut self) -> &[Token] {
        let rest = &self.batch[self.taken..];
        let is_special = |token: &Token| {
            matches!(
                token.kind,
                TokenKind::Directive
                    | TokenKind::Fault(_)
                    | TokenKind::BlackBoxAttribute
                    | TokenKind::Pragma(_)
            )
        };
        let count = rest.iter().position(is_special).unwrap_or(rest.len());

        self.taken += count;
        &rest[..count]
    }

    /// A batch is never empty.
    fn next_batch(&mut self, names: &mut Names) -> Option<Vec<Token>> {
        let mut intern = |token| match self.text.symbol_text(token) {
            Some(text) => names.intern(text),
            None => Symbol::NONE,
        };

        match &mut self.source {
            BatchSource::ThisThread(batches) => {
                let mut batch = batches.next()?;
                for token in &mut batch {
                    token.symbol = intern(*token);
                }
                Some(batch)
            }
            BatchSource::OtherThread { batches, symbols } => {
                let mut batch = batches.recv().ok()?;
                for token in &mut batch {
                    if token.symbol.index() == symbols.len() {
                        symbols.push(intern(*token));
                    }
                    token.symbol = symbols[token.symbol.index()];
                }
                Some(batch)
            }
        }
    }
}

/// Whether the white space and comments between two tokens end a directive's line. A backslash
/// continues the line, unless it is the end of a `//` comment.
fn ends_line(mut gap: &str) -> bool {
    let joined = gap
        .replace("\\\r\n", "")
        .replace("\\\n", "")
        .replace("\\\r", "");
    if joined.contains(['\r', '\n']) {
        return true;
    }

    while let Some((before, comment)) = gap.split_once("/*") {
        if before.contains('/') {
            return true;
        }
        gap = comment.split_once("*/").map_or("", |(_, after)| after);
    }
    gap.contains("//")
}

/// The thread ends when the receiver is dropped. `None` if no thread can be had.
fn lex_on_another_thread(file: FileText) -> Option<mpsc::Receiver<Vec<Token>>> {
    let (sender, receiver) = mpsc::sync_channel(BATCHES_AHEAD);

    let lex = move || {
        let mut names = StreamingInterner::for_text(&file.text);
        for mut batch in Batches::new(file.clone()) {
            for token in &mut batch {
                if let Some(text) = file.symbol_text(*token) {
                    token.symbol = names.intern(text);
                }
            }
            if sender.send(batch).is_err() {
                return;
            }
        }
    };

    std::thread::Builder::new().spawn(lex).ok()?;
    Some(receiver)
}

/// A file's text, which threads can share.
#[derive(Clone)]
struct FileText {
    text: Arc<String>,
    /// The offset that spans give its first byte.
    start: u32,
}

impl FileText {
    fn of(file: &SourceFile) -> Self {
        Self {
            text: Arc::clone(&file.text),
            start: file.span(0..0).start,
        }
    }

    /// The text that the token's symbol stands for, if its kind has one.
    #[inline]
    fn symbol_text(&self, token: Token) -> Option<&str> {
        let start = (token.span.start - self.start) as usize;
        let end = (token.span.end - self.start) as usize;

        match token.kind {
            // The backslash or backtick is no part of the name.
            TokenKind::EscapedName | TokenKind::Directive => Some(&self.text[start + 1..end]),
            TokenKind::Name
            | TokenKind::SystemName
            | TokenKind::Decimal
            | TokenKind::Based
            | TokenKind::String => Some(&self.text[start..end]),
            _ => None,
        }
    }

    /// `None` unless `earlier` is in this file too.
    fn between(&self, earlier: Span, later: Span) -> Option<&str> {
        let start = earlier.end.checked_sub(self.start)? as usize;
        self.text.get(start..(later.start - self.start) as usize)
    }
}

/// A file's tokens, without their symbols.
struct Batches {
    file: FileText,
    /// The bytes lexed so far. A logos lexer borrows its text, so each batch makes a new one.
    position: usize,
}

impl Batches {
    fn new(file: FileText) -> Self {
        Self { file, position: 0 }
    }
}

impl Iterator for Batches {
    type Item = Vec<Token>;

    fn next(&mut self) -> Option<Vec<Token>> {
        let rest = &self.file.text[self.position..];
        let origin = self.file.start + self.position as u32;

        let lexed = TokenKind::lexer(rest).spanned().take(TOKENS_IN_A_BATCH);
        let mut batch = Vec::with_capacity(TOKENS_IN_A_BATCH.min(rest.len()));
        batch.extend(lexed.map(|(kind, range)| {
            // Left to itself, the compiler fetches both ends in one wide load. That must wait for
            // the two stores just made, and takes as long as the lexing.
            let start = origin + std::hint::black_box(range.start) as u32;
            let span = Span {
                start,
                end: origin + range.end as u32,
            };
            Token::new(kind.unwrap_or_else(TokenKind::Fault), span)
        }));

        self.position = (batch.last()?.span.end - self.file.start) as usize;
        Some(batch)
    }
}
