//! Finds the lines in which a solver that failed says why.

use std::collections::VecDeque;
use std::path::Path;

use super::dimacs::plain_lines;
use super::process::Files;
use crate::support::text::shortened;

const MOST_LINES: usize = 3;
const MOST_BYTES: usize = 400;

/// A line with one of these is likely to start the reason.
const SIGNS_OF_TROUBLE: [&str; 9] = [
    "error", "fail", "fatal", "cannot", "can't", "unable", "not ", "no such", "abort",
];

/// Some solvers complain on standard output, among their comments.
pub(super) fn complaint(files: &Files) -> Option<String> {
    let lines = first_trouble(&files.errors)
        .or_else(|| first_trouble(&files.output))
        .or_else(|| last_lines(&files.errors))?;
    Some(shortened(&lines.join(" "), MOST_BYTES).into())
}

fn first_trouble(path: &Path) -> Option<Vec<String>> {
    let is_trouble = |line: &String| {
        let line = line.to_lowercase();
        SIGNS_OF_TROUBLE.iter().any(|sign| line.contains(sign))
    };
    let from_trouble = worded_lines(path).skip_while(|line| !is_trouble(line));
    let lines: Vec<String> = from_trouble.take(MOST_LINES).collect();
    (!lines.is_empty()).then_some(lines)
}

fn last_lines(path: &Path) -> Option<Vec<String>> {
    let mut lines = VecDeque::new();
    for line in worded_lines(path) {
        if lines.len() == MOST_LINES {
            lines.pop_front();
        }
        lines.push_back(line);
    }
    (!lines.is_empty()).then(|| lines.into())
}

/// Open MPI frames its messages with rows of dashes.
fn worded_lines(path: &Path) -> impl Iterator<Item = String> {
    let lines = plain_lines(path).into_iter().flatten();
    lines
        .filter(|line| line.contains(char::is_alphabetic))
        .map(|line| line.trim().to_owned())
}
