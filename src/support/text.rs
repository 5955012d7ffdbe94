//! Small helpers for text that people read.

use std::borrow::Cow;

/// Whether a terminal would act on the character, or reorder the line, instead of showing it.
pub(crate) fn is_unprintable(c: char) -> bool {
    // These are the separators of lines and paragraphs, and the controls of the text's direction.
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The text with every unprintable character written as an escape, such as `\u{1b}`.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return text.into();
    }

    let mut escaped = String::new();
    for c in text.chars() {
        if is_unprintable(c) {
            escaped.extend(c.escape_unicode());
        } else {
            escaped.push(c);
        }
    }
    escaped.into()
}

/// The text as one word of a shell command, for advice that the user may paste.
pub(crate) fn shell_word(text: &str) -> Cow<'_, str> {
    shlex::try_quote(text).unwrap_or("NAME".into())
}

/// A net with its value, as in `a = 1` or `s = 2'b10`. The most significant digit comes first.
pub(crate) fn setting(name: &str, digits: impl Iterator<Item = bool>) -> String {
    const LONGEST_VALUE: usize = 70;

    let digits: String = digits.map(|digit| if digit { '1' } else { '0' }).collect();
    match digits.len() {
        1 => format!("{name} = {digits}"),
        width => format!("{name} = {width}'b{}", shortened(&digits, LONGEST_VALUE)),
    }
}

/// A number with its noun, as in `1 input` or `2 inputs`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    let plural = if count == 1 { "" } else { "s" };
    format!("{count} {noun}{plural}")
}

/// A list for a sentence, as in `` `a`, `b` and `c` ``. The end of a long one is only counted.
pub(crate) fn quoted_list<T: AsRef<str>>(names: impl IntoIterator<Item = T>) -> String {
    const MOST_SHOWN: usize = 12;

    let mut names = names.into_iter();
    let mut items: Vec<_> = names
        .by_ref()
        .take(MOST_SHOWN)
        .map(|name| format!("`{}`", name.as_ref()))
        .collect();

    let hidden = names.count();
    if hidden > 0 {
        items.push(format!("{hidden} more"));
    }

    match items.as_slice() {
        [] => "none".into(),
        [only] => only.clone(),
        [others @ .., last] => format!("{} and {last}", others.join(", ")),
    }
}

/// Lays out lines of cells as a table, padding the cells so that the columns align.
pub(crate) fn columns(indent: &str, lines: &[Vec<String>]) -> String {
    const GAP: &str = "   ";

    let widths = column_widths(lines);
    let mut text = String::new();
    for line in lines {
        let padded: String = line
            .iter()
            .zip(&widths)
            .map(|(cell, &width)| format!("{cell:width$}{GAP}"))
            .collect();

        text.push_str(indent);
        text.push_str(padded.trim_end());
        text.push('\n');
    }
    text
}

fn column_widths(lines: &[Vec<String>]) -> Vec<usize> {
    // One very long name should not push every other line aside.
    const WIDEST_PADDING: usize = 60;

    let column_count = lines.iter().map(Vec::len).max().unwrap_or(0);
    let mut widths = vec![0; column_count];
    for line in lines {
        for (width, cell) in widths.iter_mut().zip(line) {
            let wanted = cell.chars().count().min(WIDEST_PADDING);
            *width = wanted.max(*width);
        }
    }
    widths
}

/// The start of the character that holds the byte at `offset`, or else the end of the text.
pub(crate) fn char_start(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len()))
        .rfind(|&at| text.is_char_boundary(at))
        .unwrap_or(0)
}

/// The start of the first character at or after `offset`, or else the end of the text.
pub(crate) fn next_char_start(text: &str, offset: usize) -> usize {
    (offset..text.len())
        .find(|&at| text.is_char_boundary(at))
        .unwrap_or(text.len())
}

/// The text, with `…` in place of its middle if it has more than `most_bytes`.
pub(crate) fn shortened(text: &str, most_bytes: usize) -> Cow<'_, str> {
    if text.len() <= most_bytes {
        return text.into();
    }

    let half = most_bytes / 2;
    let head = &text[..char_start(text, half)];
    let tail = &text[next_char_start(text, text.len() - half)..];
    format!("{head}…{tail}").into()
}
