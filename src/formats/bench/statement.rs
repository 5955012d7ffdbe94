//! Cuts a BENCH file into statements, and each statement into its parts.

use std::iter;

use crate::formats::reading::{FileText, ReadResult, malformed, without_hash_comment};

/// The help for a statement of the wrong shape.
pub(super) const FORMS: &str = "a line is `INPUT(a)`, `OUTPUT(y)` or `y = AND(a, b)`";

/// The text of each statement. That is one line, unless a long list of inputs goes on to the next
/// after a comma or after its opening bracket.
pub(super) fn statements(text: &FileText) -> impl Iterator<Item = &str> {
    let mut lines = text
        .lines()
        .map(|line| without_hash_comment(line).trim())
        .filter(|line| !line.is_empty());

    iter::from_fn(move || {
        let mut statement = lines.next()?;
        while statement.ends_with([',', '('])
            && let Some(next_line) = lines.next()
        {
            statement = text.through(statement, next_line);
        }
        Some(statement)
    })
}

/// The parts of `target = keyword table (arguments)`. The examples are for `y = LUT 0x8 (a, b)`.
pub(super) struct Statement<'t> {
    /// What is before the `=`: `y`. The declaration of a port has no target.
    pub target: Option<&'t str>,
    /// What is after the `=`: `LUT 0x8 (a, b)`.
    pub call: &'t str,
    /// What is before the bracket: `LUT 0x8`.
    pub head: &'t str,
    /// The first word of the head: `LUT`.
    pub keyword: &'t str,
    /// The rest of the head: `0x8`. It should be empty for any other keyword.
    pub table: &'t str,
    /// What is in the brackets: `a, b`.
    pub arguments: &'t str,
}

impl<'t> Statement<'t> {
    pub fn parse(line: &'t str, text: &FileText) -> ReadResult<Self> {
        let (target, call) = match line.split_once('=') {
            Some((target, call)) => (Some(target), call.trim()),
            None => (None, line),
        };

        let Some((mut head, mut arguments)) = split_call(call) else {
            let end = text.span(line).after();
            return Err(malformed(end, "the line should end with `)`", FORMS));
        };

        // ABC writes a plain flip-flop with four more pins, all tied to a `gnd` that it never
        // defines.
        if head == "DFFRSE"
            && let Some((data, controls)) = arguments.split_once(',')
            && controls.split(',').all(|pin| pin.trim() == "gnd")
        {
            head = &head[.."DFF".len()];
            arguments = data;
        }

        let (keyword, table) = head.split_once(char::is_whitespace).unwrap_or((head, ""));
        Ok(Self {
            target,
            call,
            head,
            keyword,
            table: table.trim(),
            arguments,
        })
    }
}

/// What is before the brackets, and what is in them. `None` if the call opens a bracket, but does
/// not end by closing it.
fn split_call(call: &str) -> Option<(&str, &str)> {
    match call.split_once('(') {
        Some((head, rest)) => Some((head.trim(), rest.strip_suffix(')')?)),
        None => Some((call, "")),
    }
}
