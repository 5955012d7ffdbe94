//! Quotes a parameter's declaration as the user wrote it.
//!
//! The syntax tree keeps neither the words of a type nor the brackets around a value, so the text is
//! taken from the tokens around the name. Of `parameter [3:0] A = 1, B = 2`, the declaration of `B`
//! is `parameter [3:0] B = 2`.

use std::ops::Range;

use crate::lsp::analysis::Analysis;
use crate::support::text::shortened;
use crate::syntax::{Parameter, token_ranges};

/// A declaration of more bytes than this loses its middle.
const LONGEST_DECLARATION: usize = 160;

/// A token of the file that holds the declaration.
struct Word<'a> {
    text: &'a str,
    bytes: Range<usize>,
}

impl Word<'_> {
    /// How many more brackets are open after it than before.
    fn nesting(&self) -> i32 {
        match self.text {
            "(" | "[" | "{" => 1,
            ")" | "]" | "}" => -1,
            _ => 0,
        }
    }
}

/// The declaration on one line, without comments. `None` if it is not written as a parameter.
pub(super) fn written_declaration(analysis: &Analysis, parameter: &Parameter) -> Option<String> {
    let sources = &analysis.sources;
    let name = sources.place(parameter.name.span)?;
    let value = sources.place(analysis.parsed.tree()[parameter.value].span)?;
    if value.file != name.file {
        return None;
    }

    let text = &sources[name.file].text;
    let words: Vec<_> = token_ranges(text)
        .map(|bytes| Word {
            text: &text[bytes.clone()],
            bytes,
        })
        .take_while(|word| word.bytes.start < value.range.end || word.text != ";")
        .collect();
    let position = words.iter().position(|word| word.bytes == name.range)?;
    let (before, from_name) = words.split_at(position);

    let kind = one_line(keyword_and_type(before)?);
    let assignment = one_line(through_value(from_name, value.range.end)?);
    let declaration = format!("{kind} {assignment}");
    Some(shortened(declaration.trim_start(), LONGEST_DECLARATION).into())
}

/// Goes back through the list that these words end in, to the nearest entry that has a type.
fn keyword_and_type<'a>(before: &'a [Word<'a>]) -> Option<&'a [Word<'a>]> {
    // This is the position of the name in the entry that is being passed.
    let mut name = before.len();
    let mut depth = 0;

    for (position, word) in before.iter().enumerate().rev() {
        depth -= word.nesting();
        match word.text {
            // A module's `#(W = 8)` needs no keyword.
            "(" if depth < 0 && position > 0 && before[position - 1].text == "#" => {
                return before.get(position + 1..name);
            }
            _ if depth < 0 => return None,
            _ if depth > 0 => {}
            ";" => return None,
            "=" => name = position.checked_sub(1)?,
            "," if position + 1 < name => return before.get(position + 1..name),
            "parameter" | "localparam" => return before.get(position..name),
            _ => {}
        }
    }
    None
}

/// The words up to the end of the value, and on until its brackets are closed.
fn through_value<'a>(words: &'a [Word<'a>], value_end: usize) -> Option<&'a [Word<'a>]> {
    let mut depth = 0;
    for (position, word) in words.iter().enumerate() {
        depth += word.nesting();
        if depth <= 0 && word.bytes.end >= value_end {
            return Some(&words[..=position]);
        }
    }
    None
}

/// Joins the words, with one space wherever anything stood between two.
fn one_line(words: &[Word]) -> String {
    let mut line = String::new();
    let mut previous_end = None;

    for word in words {
        if previous_end.is_some_and(|end| end < word.bytes.start) {
            line.push(' ');
        }
        line.push_str(word.text);
        previous_end = Some(word.bytes.end);
    }
    line
}
