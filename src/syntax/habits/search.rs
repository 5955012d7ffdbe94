//! Gathers the findings that could explain one error, likeliest first.

use std::ops::Range;

use super::finding::Finding;
use super::words::Words;
use super::{blocks, literals, placement, table};
use crate::syntax::lex::TokenKind;

/// A parser notices a mistake in a statement at most this many words after that starts.
const LONGEST_STATEMENT: usize = 60;
/// How many words from an error a mistake in the blocks around it is looked for.
const BLOCK_REACH: usize = 600;
/// No more findings than this are tried for one error.
const MOST_FINDINGS: usize = 12;

/// Recognises one kind of mistake that starts at a word.
pub(super) type Finder = fn(&Words, usize) -> Vec<Finding>;

/// `places` are the bytes that the error points to.
pub(super) fn findings_near(words: &Words, places: &[usize]) -> Vec<Finding> {
    let mut findings = Vec::new();
    let errors: Vec<_> = places
        .iter()
        .map(|&offset| words.at_offset(offset))
        .collect();

    if let Some(&error) = errors.first() {
        for finder in placement::FINDERS.into_iter().chain(blocks::FINDERS) {
            for at in surroundings(words, error) {
                findings.extend(finder(words, at));
            }
        }
    }

    for &error in &errors {
        let statement = statement_around(words, error);
        let mut near = Vec::new();
        for finder in literals::FINDERS {
            near.extend(statement.clone().flat_map(|at| finder(words, at)));
        }
        for habit in table::habits() {
            near.extend(statement.clone().filter_map(|at| habit.find(words, at)));
        }

        // What comes after an error is not its cause.
        let latest = words.range(error + 1).end;
        near.retain(|finding| finding.remarks[0].range.start <= latest);
        findings.extend(near);
    }

    // A mistake in the blocks is seldom far away, and there may be many suspects.
    if findings.len() > MOST_FINDINGS {
        let distance = |finding: &Finding| {
            let starts = finding.remarks.iter().map(|remark| remark.range.start);
            starts
                .flat_map(|start| places.iter().map(move |place| place.abs_diff(start)))
                .min()
        };
        findings.sort_by_key(distance);
        findings.truncate(MOST_FINDINGS);
    }
    findings
}

/// The words at which a habit that gives this error may start: those of its statement and line, and
/// of the line before if the error starts its own.
fn statement_around(words: &Words, error: usize) -> Range<usize> {
    let before = error.saturating_sub(1);
    let semicolon = words.find_before(before, |kind| kind == TokenKind::Semicolon);

    let start = words.line(before).start.min(semicolon.unwrap_or(0));
    start.max(error.saturating_sub(LONGEST_STATEMENT))..error + 2
}

/// The words of the module around the error, from there back to its start, and then on to its end.
fn surroundings(words: &Words, error: usize) -> impl Iterator<Item = usize> {
    let start = words
        .find_before(error + 1, TokenKind::opens_module)
        .unwrap_or(0);
    let is_end = |kind: TokenKind| kind.closes_module() || kind == TokenKind::EndOfInput;
    let end = words.find(error, is_end).unwrap_or(usize::MAX);

    let earlier = (start..=error).rev().take(BLOCK_REACH);
    earlier.chain((error + 1..end).take(BLOCK_REACH))
}
