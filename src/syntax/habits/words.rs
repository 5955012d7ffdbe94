//! A text's tokens as they are written, before any directive, and with their layout.

use std::ops::Range;

use logos::Logos;

use crate::syntax::NetKind;
use crate::syntax::lex::TokenKind;
use crate::syntax::recover::length_of_statement;

const TAB_WIDTH: usize = 8;

/// No statement, bracket or line is followed for more words than this.
pub(super) const FURTHEST: usize = 2000;

/// The part of a file that a word is in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Region {
    Outside,
    Header,
    /// Among a module's items.
    Module,
    /// In an `always` or `initial` block, a function or a task.
    Process,
}

struct Word {
    kind: TokenKind,
    range: Range<usize>,
    line: usize,
    /// That of its line, in columns.
    indent: usize,
    region: Region,
}

/// A position past the last word is that of an empty word at the end of the text.
pub(super) struct Words<'t> {
    pub source: &'t str,
    words: Vec<Word>,
}

impl<'t> Words<'t> {
    pub fn new(source: &'t str) -> Self {
        let mut words = Vec::new();
        let mut line = 0;
        let mut indent = 0;
        let mut previous_end = 0;

        for (kind, range) in TokenKind::lexer(source).spanned() {
            let gap = &source[previous_end..range.start];
            let line_start = gap.rfind(['\n', '\r']).map(|ending| ending + 1);
            if line_start.is_some() || words.is_empty() {
                line += 1;
                indent = indentation(&gap[line_start.unwrap_or(0)..]);
            }

            previous_end = range.end;
            words.push(Word {
                kind: kind_of(
                    kind.unwrap_or_else(TokenKind::Fault),
                    &source[range.clone()],
                ),
                range,
                line,
                indent,
                region: Region::Outside,
            });
        }

        words.push(Word {
            kind: TokenKind::EndOfInput,
            range: source.len()..source.len(),
            line: line + 1,
            indent: 0,
            region: Region::Outside,
        });
        let mut words = Self { source, words };
        words.mark_regions();
        words
    }

    fn mark_regions(&mut self) {
        let mut region = Region::Outside;
        let mut header_end = 0;
        let mut process_end = 0;

        for at in 0..self.words.len() {
            let kind = self.kind(at);
            if kind.opens_module() {
                region = Region::Module;
                header_end = self.header_end(at);
                process_end = 0;
            } else if kind.closes_module() {
                region = Region::Outside;
                process_end = 0;
            } else if kind.starts_process() {
                process_end = process_end.max(self.statement_end(at + 1));
            } else if kind.starts_subroutine() {
                let is_end = |kind: TokenKind| kind.closes_region() || kind.is_boundary();
                process_end = self.find(at, is_end).unwrap_or(at);
            }

            self.words[at].region = if at < header_end {
                Region::Header
            } else if at < process_end {
                Region::Process
            } else {
                region
            };
        }
    }

    /// Just past the brackets of the parameters and the ports.
    fn header_end(&self, keyword: usize) -> usize {
        let mut at = keyword + 2;
        while matches!(self.kind(at), TokenKind::Hash | TokenKind::OpenParen) {
            at = self.closer(at).unwrap_or(at) + 1;
        }
        at
    }

    fn word(&self, at: usize) -> &Word {
        &self.words[at.min(self.words.len() - 1)]
    }

    pub fn kind(&self, at: usize) -> TokenKind {
        self.word(at).kind
    }

    /// The kind of the word before. The first word reads as if it followed a statement.
    pub fn kind_before(&self, at: usize) -> TokenKind {
        at.checked_sub(1)
            .map_or(TokenKind::Semicolon, |before| self.kind(before))
    }

    pub fn range(&self, at: usize) -> Range<usize> {
        self.word(at).range.clone()
    }

    pub fn text(&self, at: usize) -> &'t str {
        &self.source[self.range(at)]
    }

    /// The bytes from the first of these words to the last. Without words, the gap before them.
    pub fn bytes(&self, words: Range<usize>) -> Range<usize> {
        let start = self.range(words.start).start;
        if words.is_empty() {
            return start..start;
        }
        start..self.range(words.end - 1).end
    }

    pub fn indent(&self, at: usize) -> usize {
        self.word(at).indent
    }

    pub fn region(&self, at: usize) -> Region {
        self.word(at).region
    }

    /// The first word that ends after this byte.
    pub fn at_offset(&self, offset: usize) -> usize {
        self.words.partition_point(|word| word.range.end <= offset)
    }

    pub fn starts_line(&self, at: usize) -> bool {
        at == 0 || self.word(at - 1).line != self.word(at).line
    }

    /// Whether it follows the word before without a space.
    pub fn is_attached(&self, at: usize) -> bool {
        at > 0 && self.range(at - 1).end == self.range(at).start
    }

    /// All the words of this one's line.
    pub fn line(&self, at: usize) -> Range<usize> {
        let line = self.word(at).line;
        let start = self.words.partition_point(|word| word.line < line);
        start..self.words.partition_point(|word| word.line <= line)
    }

    /// The first word from `start` on whose kind passes the test.
    pub fn find(&self, start: usize, test: impl Fn(TokenKind) -> bool) -> Option<usize> {
        let end = self.words.len().min(start + FURTHEST);
        (start..end).find(|&at| test(self.kind(at)))
    }

    /// The last word before `end` whose kind passes the test.
    pub fn find_before(&self, end: usize, test: impl Fn(TokenKind) -> bool) -> Option<usize> {
        (end.saturating_sub(FURTHEST)..end).rfind(|&at| test(self.kind(at)))
    }

    /// The bracket that closes this one, if it is one and is closed.
    pub fn closer(&self, opener: usize) -> Option<usize> {
        let mut depth = 0;
        for at in opener..self.words.len().min(opener + FURTHEST) {
            depth += nesting(self.kind(at));
            if depth <= 0 {
                return (at > opener).then_some(at);
            }
        }
        None
    }

    /// The bracket that this one closes.
    pub fn opener(&self, closer: usize) -> Option<usize> {
        let mut depth = 0;
        for at in (closer.saturating_sub(FURTHEST)..=closer).rev() {
            depth += nesting(self.kind(at));
            if depth >= 0 {
                return (at < closer).then_some(at);
            }
        }
        None
    }

    /// Just past the procedural statement that starts here, with all that it governs.
    pub fn statement_end(&self, start: usize) -> usize {
        start
            + length_of_statement(|distance| match distance {
                0..FURTHEST => self.kind(start + distance),
                _ => TokenKind::EndOfInput,
            })
    }

    /// Whether a statement or an item could start here.
    pub fn starts_statement(&self, at: usize) -> bool {
        match self.kind_before(at) {
            TokenKind::Name => {
                at >= 3
                    && self.kind(at - 3) == TokenKind::Begin
                    && self.kind(at - 2) == TokenKind::Colon
            }
            TokenKind::AnyChange => true,
            TokenKind::Product(_) => self.kind_before(at - 1) == TokenKind::At,
            before => before.may_precede_item() || before.starts_process(),
        }
    }

    pub fn follows_operand(&self, at: usize) -> bool {
        let before = self.kind_before(at);
        nesting(before) < 0 || is_value(before)
    }

    /// Just past the simple operand that starts here: a number, a name with its selects, or what is
    /// in brackets, after any `~` or `!`.
    pub fn operand_end(&self, start: usize) -> Option<usize> {
        let first = self.find(start, |kind| {
            !matches!(kind, TokenKind::Tilde | TokenKind::Bang)
        })?;

        match self.kind(first) {
            TokenKind::OpenParen | TokenKind::OpenBrace => Some(self.closer(first)? + 1),
            TokenKind::Decimal if self.kind(first + 1) == TokenKind::Based => Some(first + 2),
            TokenKind::Decimal | TokenKind::Based => Some(first + 1),
            kind if is_value(kind) => {
                let mut end = first + 1;
                while self.kind(end) == TokenKind::OpenBracket {
                    end = self.closer(end)? + 1;
                }
                Some(end)
            }
            _ => None,
        }
    }
}

/// 1 for an opening bracket, and -1 for a closing one.
pub(super) fn nesting(kind: TokenKind) -> isize {
    match kind {
        TokenKind::OpenParen | TokenKind::OpenBracket | TokenKind::OpenBrace => 1,
        TokenKind::CloseParen | TokenKind::CloseBracket | TokenKind::CloseBrace => -1,
        _ => 0,
    }
}

fn is_value(kind: TokenKind) -> bool {
    kind.is_name()
        || matches!(
            kind,
            TokenKind::Decimal | TokenKind::Based | TokenKind::String | TokenKind::Directive
        )
}

/// In text with mistakes, SystemVerilog's commonest words are best taken for keywords everywhere.
fn kind_of(lexed: TokenKind, text: &str) -> TokenKind {
    match text {
        "always_ff" => TokenKind::AlwaysFf,
        "always_comb" => TokenKind::AlwaysComb,
        "always_latch" => TokenKind::AlwaysLatch,
        "logic" => TokenKind::Net(NetKind::Logic),
        _ => lexed,
    }
}

fn indentation(line: &str) -> usize {
    let blanks = line.chars().take_while(|c| c.is_whitespace());
    blanks.map(|c| if c == '\t' { TAB_WIDTH } else { 1 }).sum()
}
