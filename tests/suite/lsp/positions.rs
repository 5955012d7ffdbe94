//! The protocol's positions. A line counts from 0, and a character in UTF-16 units from 0.

use serde_json::{Value, json};

/// Finds the pattern in the source, and returns the position that its `|` marks.
pub fn position(source: &str, pattern: &str) -> Value {
    let start = source.find(&pattern.replace('|', "")).expect(pattern);
    let before = &source[..start + pattern.find('|').unwrap()];
    let last_line = before.rsplit('\n').next().unwrap();
    json!({
        "line": before.matches('\n').count(),
        "character": last_line.encode_utf16().count(),
    })
}

/// The text of a range. It panics if the range is backwards or splits a character.
pub fn covered<'a>(source: &'a str, range: &Value) -> &'a str {
    &source[byte_offset(source, &range["start"])..byte_offset(source, &range["end"])]
}

fn byte_offset(source: &str, position: &Value) -> usize {
    let line = position["line"].as_u64().unwrap() as usize;
    let character = position["character"].as_u64().unwrap() as usize;

    let line_start: usize = source.split_inclusive('\n').take(line).map(str::len).sum();
    let units: Vec<_> = source[line_start..]
        .encode_utf16()
        .take(character)
        .collect();
    line_start + String::from_utf16(&units).unwrap().len()
}
