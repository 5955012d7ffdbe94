//! All the files and macro expansions of a run, and the way from a span back to their text.
//!
//! Both are kept in the order of their offsets, so a span is looked up by binary search.

use std::collections::BTreeMap;
use std::ops::{Index, Range};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::error::FileError;
use super::file::SourceFile;
use super::paths::real_path;
use super::span::{FIRST_EXPANSION, Span};
use crate::support::index::index_type;
use crate::support::text::char_start;

index_type! {
    /// A file in [`Sources`].
    FileId
}

/// Text in an editor, which stands in for its file on the disk. The key is the file's
/// [`real_path`].
pub(crate) type Unsaved = BTreeMap<PathBuf, Arc<String>>;

/// A span, resolved to the bytes of one file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    pub file: FileId,
    pub range: Range<usize>,
}

/// The text on either side of a span.
#[derive(Default)]
pub(crate) struct Surroundings<'s> {
    pub before: &'s str,
    pub after: &'s str,
}

/// Everything that a [`Span`] can point into.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sources {
    files: Vec<SourceFile>,
    expansions: Vec<Expansion>,
    pub unsaved: Unsaved,
    /// How many offsets of files, and of expansions, are left free before the first.
    skipped: u32,
}

impl Index<FileId> for Sources {
    type Output = SourceFile;

    fn index(&self, id: FileId) -> &SourceFile {
        &self.files[id.index()]
    }
}

impl Sources {
    /// For files that another thread reads, and that are to follow those of a run.
    pub fn to_follow() -> Self {
        Self {
            skipped: FIRST_EXPANSION / 2,
            ..Self::default()
        }
    }

    /// Whether all the offsets here come before those of sources that were made to follow.
    pub fn leaves_room_for(&self, later: &Self) -> bool {
        self.next_file_offset() <= 1 + later.skipped
            && self.next_expansion_offset() <= FIRST_EXPANSION + later.skipped
    }

    /// Adds sources for which there is room. Their spans stay valid, but not their file ids.
    pub fn append(&mut self, later: Self) {
        self.files.extend(later.files);
        self.expansions.extend(later.expansions);
    }

    /// The gap of one keeps the end of a file apart from the start of the next.
    fn next_file_offset(&self) -> u32 {
        match self.files.last() {
            Some(last) => last.start + last.text.len() as u32 + 1,
            None => 1 + self.skipped,
        }
    }

    fn next_expansion_offset(&self) -> u32 {
        match self.expansions.last() {
            Some(last) => last.start + last.length() + 1,
            None => FIRST_EXPANSION + self.skipped,
        }
    }

    /// Gives the file the next free offsets.
    pub fn add(&mut self, mut file: SourceFile) -> Result<FileId, FileError> {
        const LAST_FILE_OFFSET: usize = FIRST_EXPANSION as usize - 1;

        file.start = self.next_file_offset();
        if file.start as usize + file.text.len() >= LAST_FILE_OFFSET {
            return Err(FileError::SourcesTooLarge { name: file.name });
        }

        self.files.push(file);
        Ok(FileId::new(self.files.len() - 1))
    }

    /// Records a call of a macro, and returns the offset that stands for the start of `body` in
    /// this call. `None` when the offsets run out.
    pub fn add_expansion(&mut self, body: Span, call: Span) -> Option<u32> {
        let start = self.next_expansion_offset();
        let expansion = Expansion { start, body, call };

        // The start of the next expansion must be an offset too.
        start.checked_add(expansion.length() + 1)?;

        self.expansions.push(expansion);
        Some(start)
    }

    /// The file as an editor has it, if one does.
    pub fn unsaved_file(&self, path: &Path) -> Option<SourceFile> {
        // Outside an editor, this saves asking the file system for the real path.
        if self.unsaved.is_empty() {
            return None;
        }

        let text = self.unsaved.get(&real_path(path))?;
        Some(SourceFile::from_editor(path, text))
    }

    pub fn files(&self) -> &[SourceFile] {
        &self.files
    }

    /// What messages call each file.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.files.iter().map(|file| file.name.as_str())
    }

    /// The path of each file that has one.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.files.iter().filter_map(|file| file.path.as_deref())
    }

    /// Where the user sees the span: text from a macro is at the macro's outermost call.
    pub fn place(&self, span: Span) -> Option<Place> {
        let Span { start, end } = self.outside_macros(span);

        let files_begun = self.files.partition_point(|file| file.start <= start);
        let index = files_begun.checked_sub(1)?;
        let file = &self.files[index];

        let in_file = |offset: u32| {
            let byte = offset.saturating_sub(file.start) as usize;
            char_start(&file.text, byte)
        };
        Some(Place {
            file: FileId::new(index),
            range: in_file(start)..in_file(end.max(start)),
        })
    }

    /// If the span starts in the expansion of a macro, the same text in that macro's definition.
    pub fn in_macro_definition(&self, span: Span) -> Option<Span> {
        let expansion = self.expansion_at(span.start)?;
        Some(Span {
            start: expansion.in_definition(span.start),
            end: expansion.in_definition(span.end),
        })
    }

    /// The text as it is written, in the macro's definition if that is where it comes from.
    pub fn text(&self, span: Span) -> &str {
        let written = self.in_macro_definition(span).unwrap_or(span);
        match self.place(written) {
            Some(place) => &self[place.file].text[place.range],
            None => "",
        }
    }

    /// Whether the user sees `inner` within `outer`.
    pub fn contains(&self, outer: Span, inner: Span) -> bool {
        let (Some(outer), Some(inner)) = (self.place(outer), self.place(inner)) else {
            return false;
        };

        outer.file == inner.file
            && outer.range.start <= inner.range.start
            && inner.range.end <= outer.range.end
    }

    /// The text of its file before the span, and that after it. Both are empty for text from a macro.
    pub fn around(&self, span: Span) -> Surroundings<'_> {
        match self.place(span).filter(|_| !span.is_from_macro()) {
            Some(Place { file, range }) => Surroundings {
                before: &self[file].text[..range.start],
                after: &self[file].text[range.end..],
            },
            None => Surroundings::default(),
        }
    }

    /// Whether the span is in a file that is named as SystemVerilog.
    pub fn is_system_verilog(&self, span: Span) -> bool {
        self.place(span).is_some_and(|place| {
            let name = self[place.file].name.trim_end_matches(".gz");
            name.ends_with(".sv") || name.ends_with(".svh")
        })
    }

    /// Whether no line ends between the end of `first` and the start of `second`.
    pub fn on_one_line(&self, first: Span, second: Span) -> bool {
        let Some(gap) = self.place(first.after().to(second.before())) else {
            return false;
        };
        !self[gap.file].text[gap.range].contains(['\n', '\r'])
    }

    /// Moves each end of the span that lies in an expansion out to the outermost call.
    fn outside_macros(&self, mut span: Span) -> Span {
        while let Some(expansion) = self.expansion_at(span.start) {
            span.start = expansion.call.start;
        }
        while let Some(expansion) = self.expansion_at(span.end) {
            span.end = expansion.call.end;
        }
        span
    }

    /// `None` if the offset is in a file.
    fn expansion_at(&self, offset: u32) -> Option<&Expansion> {
        let begun = self
            .expansions
            .partition_point(|expansion| expansion.start <= offset);
        self.expansions[..begun].last()
    }
}

/// One call of a macro. It has a fresh range of offsets that mirrors the macro's body, so a span in
/// that range tells both which call it came from and which text of the definition.
#[derive(Clone, Debug)]
struct Expansion {
    /// The offset that stands for the start of the body.
    start: u32,
    /// The macro's text in its definition.
    body: Span,
    /// Where the macro is called, which may be in another expansion.
    call: Span,
}

impl Expansion {
    fn length(&self) -> u32 {
        self.body.end - self.body.start
    }

    /// The offset in the definition that `offset` mirrors. One from outside this expansion gives
    /// the end of the body.
    fn in_definition(&self, offset: u32) -> u32 {
        match offset.checked_sub(self.start) {
            Some(distance) => self.body.start + distance.min(self.length()),
            None => self.body.end,
        }
    }
}
