//! Small helpers for text that people read.

use std::borrow::Cow;

/// Whether a terminal would act on the character, or reorder the line, instead of showing it.
pub(crate) fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The text with every unprintable character spelled out, so that it stays text.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return text.into();
    }
    let spell = |c: char| {
        if is_unprintable(c) {
            c.escape_unicode().to_string()
        } else {
            c.into()
        }
    };
    text.chars().map(spell).collect::<String>().into()
}

/// `1 input`, `2 inputs`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `` `a`, `b` and `c` ``, cut short when there are many.
pub(crate) fn quoted_list<T: AsRef<str>>(names: impl IntoIterator<Item = T>) -> String {
    const MOST: usize = 12;
    let mut names = names.into_iter();
    let mut shown: Vec<_> = names
        .by_ref()
        .take(MOST)
        .map(|name| format!("`{}`", name.as_ref()))
        .collect();
    match names.count() {
        0 => {}
        rest => shown.push(format!("{rest} more")),
    }
    match shown.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, others)) => format!("{} and {last}", others.join(", ")),
        None => "none".into(),
    }
}

/// Lines of cells, padded so that the columns align.
pub(crate) fn columns(indent: &str, lines: &[Vec<String>]) -> String {
    // One very long name should not push every other line aside.
    const WIDEST_PADDING: usize = 60;
    let mut widths = vec![0; lines.iter().map(Vec::len).max().unwrap_or(0)];
    for line in lines {
        for (width, cell) in widths.iter_mut().zip(line) {
            *width = cell.chars().count().min(WIDEST_PADDING).max(*width);
        }
    }
    let mut text = String::new();
    for line in lines {
        let cells: String = line
            .iter()
            .zip(&widths)
            .map(|(cell, &width)| format!("{cell:width$}   "))
            .collect();
        text.extend([indent, cells.trim_end(), "\n"]);
    }
    text
}

/// The start of the character at `offset`, or the end of the text.
pub(crate) fn char_start(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len()))
        .rfind(|&at| text.is_char_boundary(at))
        .unwrap_or(0)
}

/// The first start of a character from `offset` on, or the end of the text.
pub(crate) fn next_char_start(text: &str, offset: usize) -> usize {
    (offset..text.len())
        .find(|&at| text.is_char_boundary(at))
        .unwrap_or(text.len())
}

/// The text, with its middle left out if it has more than `most` bytes.
pub(crate) fn shortened(text: &str, most: usize) -> Cow<'_, str> {
    if text.len() <= most {
        return text.into();
    }
    let (head, tail) = (
        char_start(text, most / 2),
        next_char_start(text, text.len() - most / 2),
    );
    format!("{}…{}", &text[..head], &text[tail..]).into()
}
