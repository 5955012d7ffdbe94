//! The language in which the table describes a habit and its cure.
//!
//! A pattern is a list of elements between spaces:
//!
//! | Element | Matches |
//! |---|---|
//! | `:=`, `then` | That text, in either case |
//! | `elif\|elsif` | One of these words, which the cure and the message call `$word` |
//! | `$name`, `$other` | A name |
//! | `$number` | A decimal number |
//! | `$x`, `$y`, `$z` | A simple operand, such as `~a[3]` or `(a & b)` |
//! | `$a`, `$b`, `$c` | As few words of one statement as will do, with their brackets closed |
//! | `$rest` | The rest of the line |
//! | `<statement>` and the like | Nothing, where the condition holds; see [`holds`] |
//!
//! The cure replaces what stands between `[[` and `]]`, or without them all of the match. In a
//! message, `$found` is that text and `$cure` is the new one.

use std::ops::Range;

use super::finding::{Confidence, Finding, should_be};
use super::words::{FURTHEST, Region, Words, nesting};
use crate::support::text::shortened;
use crate::syntax::lex::{TextEdit, TokenKind};

/// The most words that `$a` matches.
const LONGEST_RUN: usize = 80;
/// A message quotes no more of the text than this many bytes at a time.
const LONGEST_QUOTE: usize = 50;

/// One row of the table.
pub(super) struct Habit {
    pub pattern: &'static str,
    pub cure: &'static str,
    pub message: &'static str,
    /// Without one, the help shows the mended line.
    pub help: Option<&'static str>,
    pub confidence: Confidence,
}

/// The words that a placeholder has matched.
#[derive(Clone)]
struct Capture {
    placeholder: &'static str,
    words: Range<usize>,
}

/// A match of a pattern, or of its first elements.
#[derive(Clone)]
struct Match {
    captures: Vec<Capture>,
    /// The words that the cure replaces.
    start: usize,
    end: Option<usize>,
}

impl Habit {
    /// The finding, if the pattern matches from this word on.
    pub fn find(&self, words: &Words, at: usize) -> Option<Finding> {
        let empty = Match {
            captures: Vec::new(),
            start: at,
            end: None,
        };
        let found = match_elements(words, self.pattern, at, empty)?;
        let replaced = words.bytes(found.start..found.end?);

        let source_of = |capture: &Capture| &words.source[words.bytes(capture.words.clone())];
        let cure = fill(self.cure, &found.captures, |capture| {
            source_of(capture).into()
        });
        let in_words = |template: &str| {
            fill(template, &found.captures, |capture| {
                quote(source_of(capture))
            })
            .replace("$found", &quote(&words.source[replaced.clone()]))
            .replace("$cure", &quote(&cure))
        };

        let remark = match self.confidence {
            Confidence::None => "Verilog has no such form".into(),
            _ => should_be(&quote(&cure)),
        };
        let mut finding =
            Finding::new(self.confidence, in_words(self.message)).remark(replaced.clone(), remark);
        finding.help = self.help.map(in_words);
        finding.edits = self.edits(words, &found.captures, replaced)?;
        Some(finding)
    }

    /// What the cure keeps in its order stays where it is, so that a second mistake in there can be
    /// cured too. `None` if an edit would take away the end of a line, and perhaps a comment.
    fn edits(
        &self,
        words: &Words,
        captures: &[Capture],
        replaced: Range<usize>,
    ) -> Option<Vec<TextEdit>> {
        let mut edits = Vec::new();
        let mut kept_up_to = replaced.start;
        let mut text = String::new();

        for piece in pieces(self.cure) {
            let Some(capture) = captures.iter().find(|capture| capture.placeholder == piece) else {
                text.push_str(piece);
                continue;
            };

            let bytes = words.bytes(capture.words.clone());
            if bytes.start < kept_up_to || bytes.end > replaced.end {
                text.push_str(&words.source[bytes]);
                continue;
            }
            edits.push(TextEdit {
                range: kept_up_to..bytes.start,
                text: std::mem::take(&mut text),
            });
            kept_up_to = bytes.end;
        }
        edits.push(TextEdit {
            range: kept_up_to..replaced.end,
            text,
        });

        let old_text = |edit: &TextEdit| &words.source[edit.range.clone()];
        edits.retain(|edit| old_text(edit).trim() != edit.text.trim());
        let loses_line = edits
            .iter()
            .any(|edit| old_text(edit).contains(['\n', '\r']));
        (!loses_line).then_some(edits)
    }
}

/// Matches the elements from this word on. It recurses only on the elements of one pattern.
fn match_elements(
    words: &Words,
    elements: &'static str,
    at: usize,
    mut so_far: Match,
) -> Option<Match> {
    let (element, later) = elements.split_once(' ').unwrap_or((elements, ""));

    let end = match element {
        "" => {
            so_far.end.get_or_insert(at);
            return Some(so_far);
        }
        "[[" => {
            so_far.start = at;
            at
        }
        "]]" => {
            so_far.end = Some(at);
            at
        }
        "$a" | "$b" | "$c" => {
            return run_ends(words, at).into_iter().find_map(|end| {
                let longer = so_far.clone().with(element, at..end);
                match_elements(words, later, end, longer)
            });
        }
        _ if element.starts_with('$') => {
            let end = placeholder_end(words, element, at)?;
            so_far = so_far.with(element, at..end);
            end
        }
        _ if element.starts_with(char::is_alphabetic) => {
            let mut spellings = element.split('|');
            spellings.find(|word| word.eq_ignore_ascii_case(words.text(at)))?;
            if element.contains('|') {
                so_far = so_far.with("$word", at..at + 1);
            }
            at + 1
        }
        _ => match holds(words, element, at) {
            Some(is_met) => is_met.then_some(at)?,
            None => text_end(words, element, at)?,
        },
    };
    match_elements(words, later, end, so_far)
}

impl Match {
    fn with(mut self, placeholder: &'static str, words: Range<usize>) -> Self {
        self.captures.push(Capture { placeholder, words });
        self
    }
}

/// Whether a condition holds at this word. `None` if the element is no condition.
fn holds(words: &Words, element: &str, at: usize) -> Option<bool> {
    Some(match element {
        "<statement>" => words.starts_statement(at),
        "<new-line>" => words.starts_line(at),
        "<same-line>" => !words.starts_line(at),
        "<prose>" => is_prose(words, at),
        "<remark>" => is_prose(words, at) && is_surely_no_code(words, at),
        "<single>" => is_single_statement(words, at),
        "<instance>" => is_in_instance(words, at),
        "<attached>" => words.is_attached(at),
        "<after-operand>" => words.follows_operand(at),
        "<before-operand>" => !words.follows_operand(at),
        "<value>" => starts_value(words, at),
        "<test>" => is_in_test(words, at),
        "<header>" => words.region(at) == Region::Header,
        "<outside>" => at == 0 || words.region(at - 1) == Region::Outside,
        "<module>" => words.region(at) == Region::Module,
        "<process>" => words.region(at) == Region::Process,
        "<clocked>" => is_clocked(words, at),
        "<variable>" => is_variable(words, at),
        "<array>" => is_array(words, at),
        _ => return None,
    })
}

/// Whether the rest of the line, from this word on, reads like a remark and not like code.
fn is_prose(words: &Words, at: usize) -> bool {
    let last = words.kind(words.line(at).end - 1);
    !words.starts_line(at)
        && !matches!(words.kind(at), TokenKind::OpenParen | TokenKind::Dot)
        && !matches!(
            last,
            TokenKind::Semicolon | TokenKind::Comma | TokenKind::Begin
        )
}

/// A delay or a decrement that lacks its `;` may pass for prose, and must not become a comment.
fn is_surely_no_code(words: &Words, at: usize) -> bool {
    let assigns = |at| matches!(words.kind(at), TokenKind::Equals | TokenKind::LessEquals);
    !words.is_attached(at) && !(at..words.line(at).end).any(assigns)
}

/// Whether one statement starts here, and the layout puts no second one with it. Other languages
/// group by layout or by a closing word, and Verilog would not.
fn is_single_statement(words: &Words, at: usize) -> bool {
    let next = words.statement_end(at);
    let is_closed = matches!(words.kind(next), TokenKind::Else | TokenKind::End)
        || words.starts_line(next) && words.indent(next) <= words.indent(at - 1);
    words.kind(at) == TokenKind::Begin || words.kind(at) != TokenKind::If && is_closed
}

fn is_in_instance(words: &Words, at: usize) -> bool {
    let previous = words.find_before(at, |kind| {
        kind == TokenKind::Semicolon || kind.starts_item() && !kind.declares_net()
    });
    words.region(at) == Region::Module
        && previous.is_some_and(|previous| words.kind(previous + 1).is_name())
}

/// Whether a whole expression starts here.
fn starts_value(words: &Words, at: usize) -> bool {
    at == 0
        || matches!(
            words.kind_before(at),
            TokenKind::Equals | TokenKind::LessEquals | TokenKind::OpenParen | TokenKind::Colon
        )
}

/// Whether the expression around this word is true or false, and not a word of bits.
fn is_in_test(words: &Words, at: usize) -> bool {
    let is_border = |kind: TokenKind| matches!(kind, TokenKind::Semicolon | TokenKind::Begin);
    let start = words
        .find_before(at, is_border)
        .map_or(0, |border| border + 1);

    // In `(a and mask) == 0`, the brackets hold a word.
    let opener = (start..at).rfind(|&before| {
        words.kind(before) == TokenKind::OpenParen && words.closer(before) > Some(at)
    });
    let after = opener
        .and_then(|opener| words.closer(opener))
        .map(|closer| words.kind(closer + 1));
    if matches!(
        after,
        Some(
            TokenKind::Equality(_)
                | TokenKind::Order(_)
                | TokenKind::Equals
                | TokenKind::CompoundAssign(_)
        )
    ) {
        return false;
    }

    (start..at).any(|before| match words.kind(before) {
        TokenKind::If | TokenKind::While => {
            words.closer(before + 1).is_none_or(|closer| at < closer)
        }
        TokenKind::Equality(_) | TokenKind::Order(_) => true,
        _ => false,
    })
}

/// Whether this name is declared further up with a range after it.
fn is_array(words: &Words, at: usize) -> bool {
    let mut earlier = at.saturating_sub(FURTHEST)..at;
    let first = earlier.find(|&first| words.text(first) == words.text(at));
    first.is_some_and(|first| words.kind(first + 1) == TokenKind::OpenBracket)
}

/// Whether procedural code further on assigns this name.
fn is_variable(words: &Words, at: usize) -> bool {
    (at + 1..at + FURTHEST).any(|later| {
        words.text(later) == words.text(at)
            && words.region(later) == Region::Process
            && words.starts_statement(later)
    })
}

/// Whether the word is in an `always` block with an edge.
pub(super) fn is_clocked(words: &Words, at: usize) -> bool {
    let is_edge = |kind| matches!(kind, TokenKind::Posedge | TokenKind::Negedge);
    let starts_code = |kind: TokenKind| kind.starts_process() || kind.starts_subroutine();

    words.region(at) == Region::Process
        && words.find_before(at, starts_code) < words.find_before(at, is_edge)
}

/// Verilog may take the text for several tokens, as it does `:=`.
fn text_end(words: &Words, mut text: &str, start: usize) -> Option<usize> {
    let mut at = start;
    while !text.is_empty() {
        if words.kind(at) == TokenKind::EndOfInput || at > start && !words.is_attached(at) {
            return None;
        }
        text = text.strip_prefix(words.text(at))?;
        at += 1;
    }
    Some(at)
}

fn placeholder_end(words: &Words, placeholder: &str, at: usize) -> Option<usize> {
    match placeholder {
        "$name" | "$other" => words.kind(at).is_name().then_some(at + 1),
        "$number" => (words.kind(at) == TokenKind::Decimal).then_some(at + 1),
        "$rest" => (!words.starts_line(at)).then(|| words.line(at).end),
        _ => words.operand_end(at),
    }
}

/// Each place where a run of words from `start` can end.
fn run_ends(words: &Words, start: usize) -> Vec<usize> {
    let mut ends = Vec::new();
    let mut depth = 0;

    for at in start..start + LONGEST_RUN {
        let kind = words.kind(at);
        depth += nesting(kind);

        // A gate's name may be another language's operator.
        let is_next_statement = kind.starts_item() && !matches!(kind, TokenKind::Gate(_));
        if depth < 0 || kind == TokenKind::Semicolon || is_next_statement {
            break;
        }
        if depth == 0 {
            ends.push(at + 1);
        }
    }
    ends
}

/// A template, cut before and after each placeholder.
fn pieces(mut template: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    while let Some(dollar) = template.find('$') {
        let (text, rest) = template.split_at(dollar);
        let letters = rest[1..].bytes().take_while(u8::is_ascii_lowercase).count();
        let (placeholder, rest) = rest.split_at(letters + 1);

        pieces.extend([text, placeholder]);
        template = rest;
    }
    pieces.push(template);
    pieces
}

fn fill(template: &str, captures: &[Capture], text_of: impl Fn(&Capture) -> String) -> String {
    let filled = |piece: &str| match captures.iter().find(|capture| capture.placeholder == piece) {
        Some(capture) => text_of(capture),
        None => piece.into(),
    };
    pieces(template).into_iter().map(filled).collect()
}

fn quote(text: &str) -> String {
    let on_one_line: Vec<_> = text.split_whitespace().collect();
    shortened(&on_one_line.join(" "), LONGEST_QUOTE).into()
}
