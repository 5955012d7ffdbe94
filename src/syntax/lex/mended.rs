//! A file's text with some edits made, and the way between its offsets and those of the file.

use std::ops::Range;

/// Puts `text` in place of some bytes.
#[derive(Clone, Debug)]
pub(in crate::syntax) struct TextEdit {
    pub range: Range<usize>,
    pub text: String,
}

/// An edit that has been made.
#[derive(Clone)]
struct Change {
    original: Range<usize>,
    mended: Range<usize>,
}

#[derive(Clone)]
pub(in crate::syntax) struct MendedText {
    pub text: String,
    /// In order, and without overlaps.
    changes: Vec<Change>,
}

impl MendedText {
    pub fn unchanged(text: &str) -> Self {
        Self {
            text: text.into(),
            changes: Vec::new(),
        }
    }

    /// The edits count bytes of `original`. `None` if two of them overlap.
    pub fn new<'e>(original: &str, edits: impl Iterator<Item = &'e TextEdit>) -> Option<Self> {
        let mut edits: Vec<_> = edits.collect();
        edits.sort_by_key(|edit| (edit.range.start, edit.range.end));

        let mut text = String::new();
        let mut changes = Vec::new();
        let mut copied_up_to = 0;
        for edit in edits {
            text.push_str(original.get(copied_up_to..edit.range.start)?);
            changes.push(Change {
                original: edit.range.clone(),
                mended: text.len()..text.len() + edit.text.len(),
            });
            text.push_str(&edit.text);
            copied_up_to = edit.range.end;
        }
        text.push_str(original.get(copied_up_to..)?);

        Some(Self { text, changes })
    }

    /// The bytes of the file that these stand for. New text stands for all that it replaced.
    pub fn to_original(&self, mended: Range<usize>) -> Range<usize> {
        let before_start = self
            .changes
            .iter()
            .rfind(|change| change.mended.start <= mended.start);
        let start = match before_start {
            Some(change) if mended.start < change.mended.end => change.original.start,
            Some(change) => change.original.end + (mended.start - change.mended.end),
            None => mended.start,
        };

        let before_end = self
            .changes
            .iter()
            .rfind(|change| change.mended.start < mended.end);
        let end = match before_end {
            Some(change) => change.original.end + mended.end.saturating_sub(change.mended.end),
            None => mended.end,
        };
        start..end.max(start)
    }

    /// Where a byte of the file has gone. One that was replaced is at the start of the new text.
    pub fn to_mended(&self, offset: usize) -> usize {
        match self
            .changes
            .iter()
            .rfind(|change| change.original.start <= offset)
        {
            Some(change) if offset < change.original.end => change.mended.start,
            Some(change) => change.mended.end + (offset - change.original.end),
            None => offset,
        }
    }

    /// Whether any of these bytes is new, or the gap is in the middle of new text.
    pub fn is_changed(&self, mended: &Range<usize>) -> bool {
        let overlaps =
            |change: &Change| change.mended.start < mended.end && mended.start < change.mended.end;
        self.changes.iter().any(overlaps)
    }
}
