//! `check --fix`: applies the certain replacements to the files that they are in.
//!
//! No other byte of a file may change. It keeps its encoding and its kind of line ending, and is
//! refused if it would not.

use std::collections::BTreeMap;
use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::{Code, Diagnostic, Error};
use crate::source::{SourceFile, Sources, write_atomically};

/// A replacement, as bytes of a file's text.
#[derive(PartialEq)]
struct Edit<'a> {
    range: Range<usize>,
    text: &'a str,
}

/// A file with the edits to make in it.
struct Patch<'a> {
    file: &'a SourceFile,
    edits: Vec<Edit<'a>>,
}

/// Mends the files on the disk. Returns the path of each changed file, with its number of edits.
pub(crate) fn apply_fixes<'a>(
    diagnostics: impl Iterator<Item = &'a Diagnostic>,
    sources: &Sources,
) -> Result<Vec<(PathBuf, usize)>, Error> {
    let mut changed = Vec::new();
    for (path, mut patch) in patches(diagnostics, sources) {
        patch.sort_and_drop_overlaps();
        save(path, patch.file, &patch.mended_text())?;
        changed.push((path.into(), patch.edits.len()));
    }
    Ok(changed)
}

/// Gathers the certain replacements by path, since a file that is included twice is two sources.
/// Those in a source that has no path are left out.
fn patches<'a, 'd: 'a>(
    diagnostics: impl Iterator<Item = &'d Diagnostic>,
    sources: &'a Sources,
) -> BTreeMap<&'a Path, Patch<'a>> {
    let certain = diagnostics
        .flat_map(|diagnostic| &diagnostic.replacements)
        .filter(|replacement| replacement.certain);

    let mut patches = BTreeMap::new();
    for replacement in certain {
        let Some(place) = sources.place(replacement.span) else {
            continue;
        };
        let file = &sources[place.file];
        let Some(path) = file.path.as_deref() else {
            continue;
        };

        let patch = patches.entry(path).or_insert(Patch {
            file,
            edits: Vec::new(),
        });
        patch.edits.push(Edit {
            range: place.range,
            text: &replacement.text,
        });
    }
    patches
}

impl Patch<'_> {
    /// Of two edits that are the same or that overlap, only the earlier is kept.
    fn sort_and_drop_overlaps(&mut self) {
        self.edits
            .sort_by_key(|edit| (edit.range.start, edit.range.end));
        self.edits
            .dedup_by(|later, earlier| later == earlier || later.range.start < earlier.range.end);
    }

    /// The file's text with the edits made. They must be in order, and must not overlap.
    fn mended_text(&self) -> String {
        let original = &self.file.text;
        let line_ending = self.file.line_ending();

        let mut mended = String::new();
        let mut copied_up_to = 0;
        for edit in &self.edits {
            mended.push_str(&original[copied_up_to..edit.range.start]);
            mended.push_str(&edit.text.replace('\n', line_ending));
            copied_up_to = edit.range.end;
        }
        mended.push_str(&original[copied_up_to..]);
        mended
    }
}

/// Writes the mended text over the file, in the file's own encoding.
fn save(path: &Path, file: &SourceFile, mended: &str) -> Result<(), Error> {
    let on_disk = fs::read(path).map_err(|cause| Error::reading(path, &cause))?;

    // Encoding the original text must give what is on the disk. It does not for a compressed file,
    // for one that lost bytes in decoding, or for one that has changed since it was read.
    if file.encode(&file.text) != Some(on_disk) {
        return Err(cannot_mend(path));
    }
    let Some(bytes) = file.encode(mended) else {
        return Err(cannot_mend(path));
    };

    write_atomically(path, |out| out.write_all(&bytes))?;
    Ok(())
}

fn cannot_mend(path: &Path) -> Error {
    let path = path.display();
    let message = format!("`{path}` cannot be mended without changing other bytes of it");
    Error::new(Code::UnwritableFile, message)
        .with_help("save it as plain UTF-8, or mend it by hand")
}
