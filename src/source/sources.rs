//! One range of offsets for all files and macro expansions, so that a span is two numbers.

use std::ops::{Index, Range};
use std::path::Path;

use super::encoding::MOST_BYTES;
use super::{FileError, SourceFile, Unsaved};
use crate::support::index::index_type;
use crate::support::text::char_start;

index_type! {
    /// A file in [`Sources`].
    FileId
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// No file starts at 0.
    pub const NONE: Self = Self { start: 0, end: 0 };

    pub fn to(self, last: Self) -> Self {
        Self {
            start: self.start,
            end: last.end,
        }
    }

    /// The gap just before the span.
    pub fn before(self) -> Self {
        Self {
            start: self.start,
            end: self.start,
        }
    }

    /// The gap just after the span.
    pub fn after(self) -> Self {
        Self {
            start: self.end,
            end: self.end,
        }
    }

    pub fn is_from_macro(self) -> bool {
        self.start.max(self.end) >= FIRST_EXPANSION
    }
}

/// A span as bytes of one file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    pub file: FileId,
    pub range: Range<usize>,
}

const FIRST_EXPANSION: u32 = MOST_BYTES as u32 + 1;

/// One use of a macro: a fresh range of offsets that mirrors the macro's body.
#[derive(Clone, Debug)]
struct Expansion {
    start: u32,
    body: Span,
    call: Span,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Sources {
    files: Vec<SourceFile>,
    expansions: Vec<Expansion>,
    pub unsaved: Unsaved,
}

impl Index<FileId> for Sources {
    type Output = SourceFile;

    fn index(&self, id: FileId) -> &SourceFile {
        &self.files[id.index()]
    }
}

impl Sources {
    pub fn add(&mut self, mut file: SourceFile) -> Result<FileId, FileError> {
        // The gap of one keeps the end of a file apart from the start of the next.
        file.start = self
            .files
            .last()
            .map_or(1, |last| last.start + last.text.len() as u32 + 1);
        if file.start as usize + file.text.len() >= MOST_BYTES {
            return Err(FileError::SourcesTooLarge { name: file.name });
        }
        self.files.push(file);
        Ok(FileId::new(self.files.len() - 1))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.files.iter().map(|file| file.name.as_str())
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.files.iter().filter_map(|file| file.path.as_deref())
    }

    /// Whether the user sees `inner` within `outer`.
    pub fn holds(&self, outer: Span, inner: Span) -> bool {
        self.place(outer)
            .zip(self.place(inner))
            .is_some_and(|(outer, inner)| {
                outer.file == inner.file
                    && outer.range.start <= inner.range.start
                    && inner.range.end <= outer.range.end
            })
    }

    /// The offset that stands for the start of `body` in this call. `None` when offsets run out.
    pub fn expand(&mut self, body: Span, call: Span) -> Option<u32> {
        let start = self.expansions.last().map_or(FIRST_EXPANSION, |last| {
            last.start + (last.body.end - last.body.start) + 1
        });
        start.checked_add(body.end - body.start + 1)?;
        self.expansions.push(Expansion { start, body, call });
        Some(start)
    }

    fn expansion_at(&self, offset: u32) -> Option<&Expansion> {
        self.expansions[..self
            .expansions
            .partition_point(|expansion| expansion.start <= offset)]
            .last()
    }

    /// Where the user sees the span: text from a macro is at the macro's outermost call.
    pub fn place(&self, Span { mut start, mut end }: Span) -> Option<Place> {
        while let Some(expansion) = self.expansion_at(start) {
            start = expansion.call.start;
        }
        while let Some(expansion) = self.expansion_at(end) {
            end = expansion.call.end;
        }
        let index = self
            .files
            .partition_point(|file| file.start <= start)
            .checked_sub(1)?;
        let file = &self.files[index];
        let offset =
            |offset: u32| char_start(&file.text, offset.saturating_sub(file.start) as usize);
        Some(Place {
            file: FileId::new(index),
            range: offset(start)..offset(end.max(start)),
        })
    }

    /// The text in a macro's definition that the span starts in.
    pub fn macro_text(&self, span: Span) -> Option<Span> {
        let Expansion { start, body, .. } = *self.expansion_at(span.start)?;
        let length = body.end - body.start;
        let mirror = |offset: u32| {
            body.start
                + offset
                    .checked_sub(start)
                    .map_or(length, |at| at.min(length))
        };
        Some(Span {
            start: mirror(span.start),
            end: mirror(span.end),
        })
    }

    /// The text as it is written, in the macro's definition if that is where it comes from.
    pub fn text(&self, span: Span) -> &str {
        let place = self.place(self.macro_text(span).unwrap_or(span));
        place.map_or("", |place| &self[place.file].text[place.range])
    }

    pub fn on_one_line(&self, first: Span, second: Span) -> bool {
        let gap = self.place(first.after().to(second.before()));
        gap.is_some_and(|gap| !self[gap.file].text[gap.range].contains(['\n', '\r']))
    }
}
