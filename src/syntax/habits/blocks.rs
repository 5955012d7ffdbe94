//! The mistakes in how statements are grouped. The indentation shows what the writer meant.

use super::finding::{Confidence, Finding};
use super::search::Finder;
use super::words::{FURTHEST, Region, Words, nesting};
use crate::syntax::lex::TokenKind;

pub(super) const FINDERS: [Finder; 6] = [
    |words, at| Vec::from_iter(needless_closer(words, at)),
    |words, at| Vec::from_iter(split_closer(words, at)),
    |words, at| Vec::from_iter(block_around_items(words, at)),
    |words, at| Vec::from_iter(braces(words, at)),
    missing_begin,
    missing_end,
];

/// `end function`. The error is at the start of the function, which may be far away.
fn split_closer(words: &Words, at: usize) -> Option<Finding> {
    if words.kind(at) != TokenKind::End
        || !words.kind(at + 1).starts_subroutine()
        || words.starts_line(at + 1)
    {
        return None;
    }

    let keyword = format!("end{}", words.text(at + 1));
    Some(
        Finding::new(Confidence::Certain, format!("`{keyword}` is one word"))
            .correct(words.bytes(at..at + 2), &keyword),
    )
}

/// VHDL's `end loop;`, which reads as the `end` of an outer block, and is noticed only later.
fn needless_closer(words: &Words, at: usize) -> Option<Finding> {
    let word = words.text(at + 1);
    if words.kind(at) != TokenKind::End
        || !matches!(word, "loop" | "process")
        || words.kind(at + 2) != TokenKind::Semicolon
    {
        return None;
    }

    let message =
        format!("Verilog has no `end {word};` as VHDL has: only a `begin` needs closing, by `end`");
    Some(Finding::new(Confidence::Likely, message).correct(words.bytes(at..at + 3), ""))
}

/// `case (s) begin ... end`, with or without an `endcase` after it.
fn block_around_items(words: &Words, case: usize) -> Option<Finding> {
    if !matches!(
        words.kind(case),
        TokenKind::Case | TokenKind::WildcardCase(_)
    ) {
        return None;
    }
    let begin = words.closer(case + 1)? + 1;
    let end = words.statement_end(begin).checked_sub(1)?;
    if words.kind(begin) != TokenKind::Begin || words.kind(end) != TokenKind::End {
        return None;
    }

    let closer = if words.kind(end + 1) == TokenKind::EndCase {
        ""
    } else {
        "endcase"
    };
    let finding = Finding::new(
        Confidence::Certain,
        "the items of a `case` are not put in `begin` and `end`",
    )
    .correct(words.range(begin), "")
    .correct(words.range(end), closer)
    .help("list the items straight after the subject, and close them with `endcase`");
    Some(finding)
}

/// What a pair of C's braces is the body of.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Body {
    Module,
    Case,
    Function,
    Block,
}

/// C's braces around statements. All the pairs inside these are cured with them.
fn braces(words: &Words, open: usize) -> Option<Finding> {
    let body = body_in_braces(words, open)?;
    let (message, help) = match body {
        Body::Module => (
            "a module's body has no braces in Verilog",
            "end the header with `;`, and the module with `endmodule`",
        ),
        Body::Case => (
            "a `case` has no braces in Verilog",
            "drop the `{`, and end it with `endcase`",
        ),
        Body::Function => (
            "a function's body has no braces in Verilog",
            "end its header with `;`, and the function with `endfunction`",
        ),
        Body::Block => (
            "statements are grouped by `begin` and `end`, not by braces",
            "write `begin` for `{` and `end` for `}`",
        ),
    };

    let close = words.closer(open)?;
    let mut finding = Finding::new(Confidence::Certain, message)
        .remark(words.range(open), "in Verilog, braces join bits")
        .remark(words.range(close), "")
        .help(help);

    for inner in open..close {
        if let Some(body) = body_in_braces(words, inner) {
            finding = without_braces(finding, words, inner, body)?;
        }
    }
    Some(finding)
}

/// `None` unless this is a `{` around statements.
fn body_in_braces(words: &Words, open: usize) -> Option<Body> {
    if words.kind(open) != TokenKind::OpenBrace {
        return None;
    }
    let close = words.closer(open)?;
    if !(open..close).any(|at| words.kind(at) == TokenKind::Semicolon) {
        return None;
    }

    let last =
        open.checked_sub(1 + usize::from(words.kind_before(open) == TokenKind::Semicolon))?;
    if words.region(last) == Region::Header {
        return Some(Body::Module);
    }
    let Some(head) = words
        .opener(last)
        .and_then(|bracket| bracket.checked_sub(1))
    else {
        return Some(Body::Block);
    };

    Some(match words.text(head) {
        "case" | "casez" | "casex" | "switch" => Body::Case,
        _ if words.kind(words.line(head).start) == TokenKind::Function => Body::Function,
        _ => Body::Block,
    })
}

fn without_braces(finding: Finding, words: &Words, open: usize, body: Body) -> Option<Finding> {
    let close = words.closer(open)?;
    let semicolon = if words.kind_before(open) == TokenKind::Semicolon {
        ""
    } else {
        ";"
    };
    let (opener, closer) = match body {
        Body::Module => (semicolon, "endmodule"),
        Body::Case => ("", "endcase"),
        Body::Function => (semicolon, "endfunction"),
        Body::Block => ("begin", "end"),
    };

    // Some people write the keyword as well.
    let closer = if body != Body::Block && words.text(close + 1) == closer {
        ""
    } else {
        closer
    };
    let finding = finding.replace(words.range(close), spaced(words, close, closer));

    Some(if body == Body::Block || words.starts_line(open) {
        finding.replace(words.range(open), spaced(words, open, opener))
    } else {
        finding.replace(words.range(open - 1).end..words.range(open).end, opener)
    })
}

/// The keyword that is to replace a brace, with the spaces that it needs.
fn spaced(words: &Words, brace: usize, keyword: &str) -> String {
    let space = |at| {
        if words.is_attached(at) && !words.text(at).is_empty() {
            " "
        } else {
            ""
        }
    };
    format!("{}{keyword}{}", space(brace), space(brace + 1))
}

/// Several statements under an `if`, `else`, `always`, `for` or case item, or one with an `end`.
fn missing_begin(words: &Words, head: usize) -> Vec<Finding> {
    let Some(body) = body_of(words, head).filter(|&body| is_statement(words, body)) else {
        return Vec::new();
    };

    // The statements that are laid out as its body, or those up to its `else`.
    let is_indented = |at: usize| !words.starts_line(at) || words.indent(at) > words.indent(head);
    let by_layout = statement_starts(words, body, is_indented);
    let up_to_else = statement_starts(words, body, |_| true);
    let has_else = |starts: &[usize]| {
        words.kind(head) == TokenKind::If && words.kind(starts[starts.len() - 1]) == TokenKind::Else
    };
    let starts = if has_else(&up_to_else) {
        up_to_else
    } else {
        by_layout
    };

    let after = starts[starts.len() - 1];
    let governor = match words.kind(head) {
        TokenKind::Colon => "this case item".into(),
        _ => format!("this `{}`", words.text(head)),
    };
    let gap = words.range(body - 1).end;
    let mut findings = Vec::new();

    let is_from_vhdl =
        matches!(words.text(after + 1), "if" | "loop" | "process") && !words.starts_line(after + 1);
    if words.kind(after) == TokenKind::End
        && !is_from_vhdl
        && (!words.starts_line(after) || words.indent(after) == words.indent(head))
    {
        let finding = Finding::new(
            Confidence::Likely,
            format!("{governor} has an `end`, but no `begin`"),
        )
        .remark(words.range(body - 1), "`begin` is missing after this")
        .remark(words.range(after), "this closes nothing")
        .insert(gap, " begin");
        findings.push(finding);
    }

    if let [_, second, _, ..] = starts[..] {
        // With another `if` on its line or under it, the `else` may be that one's.
        let ifs = (words.line(head).start..after).filter(|&at| words.kind(at) == TokenKind::If);
        let confidence = if has_else(&starts) && ifs.count() == 1 {
            Confidence::Certain
        } else {
            Confidence::Likely
        };
        let message =
            format!("{governor} takes only one statement, because it has no `begin` and `end`");
        let finding = Finding::new(confidence, message)
            .remark(words.range(second), "this statement is outside it")
            .remark(words.range(body - 1), "`begin` is missing after this")
            .help(format!(
                "put `begin` before `{}`, and `end` after the last of its statements",
                first_words(words, body)
            ))
            .insert(gap, " begin");
        findings.push(with_closer(finding, words, head, after, "end"));
    }
    findings
}

/// Where the one statement that this word governs starts.
fn body_of(words: &Words, head: usize) -> Option<usize> {
    match words.kind(head) {
        TokenKind::If | TokenKind::For | TokenKind::While => Some(words.closer(head + 1)? + 1),
        TokenKind::Else if words.kind(head + 1) != TokenKind::If => Some(head + 1),
        TokenKind::AlwaysComb | TokenKind::AlwaysLatch | TokenKind::Initial => Some(head + 1),
        TokenKind::Always | TokenKind::AlwaysFf => {
            Some(words.closer(head + 2).unwrap_or(head + 2) + 1)
        }
        TokenKind::Colon if words.region(head) == Region::Process => {
            let start = words.find_before(head, |kind| {
                kind == TokenKind::Semicolon || kind == TokenKind::End || kind.opens_block()
            })?;
            let first = if words.kind(start).opens_block() {
                words.closer(start + 1)?
            } else {
                start
            } + 1;
            (case_label_end(words, first) == Some(head)).then_some(head + 1)
        }
        _ => None,
    }
}

/// The `:` of the case item that starts here, if one does.
fn case_label_end(words: &Words, start: usize) -> Option<usize> {
    let mut depth = 0;
    for at in start..start + FURTHEST {
        let kind = words.kind(at);
        depth += nesting(kind);
        match kind {
            TokenKind::Colon if depth == 0 => return Some(at),
            TokenKind::Semicolon | TokenKind::Equals | TokenKind::LessEquals => return None,
            _ if kind.starts_item() => return None,
            _ => {}
        }
    }
    None
}

/// Whether a statement without `begin` starts here.
fn is_statement(words: &Words, at: usize) -> bool {
    match words.kind(at) {
        TokenKind::If
        | TokenKind::For
        | TokenKind::Case
        | TokenKind::WildcardCase(_)
        | TokenKind::SystemName => true,
        TokenKind::Name | TokenKind::OpenBrace => {
            let next = words.operand_end(at).map(|end| words.kind(end));
            matches!(
                next,
                Some(
                    TokenKind::Equals
                        | TokenKind::LessEquals
                        | TokenKind::CompoundAssign(_)
                        | TokenKind::Increment(_)
                )
            )
        }
        _ => false,
    }
}

/// Where each statement from `first` on starts while they pass the test, and then what follows them.
fn statement_starts(words: &Words, first: usize, belongs: impl Fn(usize) -> bool) -> Vec<usize> {
    let mut starts = vec![first];
    let mut next = words.statement_end(first);
    while next < first + FURTHEST && is_statement(words, next) && belongs(next) {
        starts.push(next);
        next = words.statement_end(next);
    }
    starts.push(next);
    starts
}

/// The start of a statement, to call it by.
fn first_words<'t>(words: &Words<'t>, start: usize) -> &'t str {
    const MOST_WORDS: usize = 12;

    let end = words
        .statement_end(start)
        .min(words.line(start).end)
        .min(start + MOST_WORDS);
    &words.source[words.bytes(start..end)]
}

/// Adds the edit that closes the block of `opener` before the word `next`.
fn with_closer(
    finding: Finding,
    words: &Words,
    opener: usize,
    next: usize,
    keyword: &str,
) -> Finding {
    let end_of_last = words.range(next - 1).end;
    if !words.starts_line(next) || words.line(opener).end == next {
        return finding.insert(end_of_last, format!(" {keyword}"));
    }

    // It gets a line of its own, after any comment.
    let rest = &words.source[end_of_last..words.range(next).start];
    let line_end = rest
        .find(['\n', '\r'])
        .filter(|_| !rest.contains("/*"))
        .unwrap_or(0);
    let before_opener = &words.source[..words.range(words.line(opener).start).start];
    let indent = &before_opener[before_opener.trim_end_matches([' ', '\t']).len()..];
    finding.insert(end_of_last + line_end, format!("\n{indent}{keyword}"))
}

/// A `begin` without its `end`, or a `case` without its `endcase`.
fn missing_end(words: &Words, opener: usize) -> Vec<Finding> {
    if !words.kind(opener).opens_block() {
        return Vec::new();
    }
    let is_case = words.kind(opener) != TokenKind::Begin;
    let keyword = if is_case { "endcase" } else { "end" };
    let Some(next) = end_by_layout(words, opener).filter(|&next| next > opener + 1) else {
        return Vec::new();
    };

    let name = words.text(opener);
    let mut findings = Vec::new();
    let is_aligned = !words.starts_line(next) || words.indent(next) == words.indent(opener);
    if is_case && words.kind(next) == TokenKind::End && is_aligned {
        let message = format!("a `{name}` is closed by `endcase`, not by `end`");
        let finding = Finding::new(Confidence::Certain, message)
            .correct(words.range(next), keyword)
            .remark(words.range(opener), "it starts here");
        findings.push(finding);
    }

    // A `case` cannot have ended earlier, nor a block that runs into the `else` of its own `if`.
    let is_certain =
        is_case && words.kind(next) == TokenKind::End || words.kind(next) == TokenKind::Else;
    let confidence = if is_certain {
        Confidence::Certain
    } else {
        Confidence::Likely
    };
    let place = match words.kind(next) {
        TokenKind::EndOfInput | TokenKind::End => "after its last statement".into(),
        _ => format!("before `{}`", words.text(next)),
    };

    let finding = Finding::new(confidence, format!("this `{name}` has no `{keyword}`"))
        .remark(words.range(opener), "it is never closed")
        .remark(
            words.range(next - 1),
            format!("`{keyword}` is missing after this"),
        )
        .help(format!("add `{keyword}` {place}"));
    findings.push(with_closer(finding, words, opener, next, keyword));
    findings
}

/// The word before which the block should have been closed, if it was not.
fn end_by_layout(words: &Words, opener: usize) -> Option<usize> {
    let closer = if words.kind(opener) == TokenKind::Begin {
        TokenKind::End
    } else {
        TokenKind::EndCase
    };
    let indent = words.indent(opener);
    let is_body_indented = words.indent(words.line(opener).end) > indent;

    let mut open_blocks = 0_usize;
    let mut open_ifs = 0_usize;
    for at in opener + 1..opener + FURTHEST {
        let kind = words.kind(at);
        let closes_block = matches!(kind, TokenKind::End | TokenKind::EndCase);

        if is_body_indented
            && words.starts_line(at)
            && words.indent(at) <= indent
            && kind != TokenKind::Directive
        {
            let is_own_closer = kind == closer && words.indent(at) == indent;
            return (!is_own_closer && open_blocks == 0).then_some(at);
        }
        match kind {
            _ if kind.is_boundary() => return (open_blocks == 0).then_some(at),
            _ if kind.opens_block() => open_blocks += 1,
            _ if closes_block && open_blocks == 0 => return (kind != closer).then_some(at),
            _ if closes_block => open_blocks -= 1,
            TokenKind::If if open_blocks == 0 => open_ifs += 1,
            TokenKind::Else if open_blocks == 0 && open_ifs == 0 => return Some(at),
            TokenKind::Else if open_blocks == 0 => open_ifs -= 1,
            _ => {}
        }
    }
    None
}
