//! Applying the certain replacements to the files that they are in.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::{Code, Diagnostic};
use crate::diagnostic::Error;
use crate::source::{SourceFile, Sources, write_atomically};

type Edit<'a> = (Range<usize>, &'a str);

/// Returns each changed file with its number of edits.
pub(crate) fn apply_fixes<'a>(
    diagnostics: impl Iterator<Item = &'a Diagnostic>,
    sources: &Sources,
) -> Result<Vec<(PathBuf, usize)>, Error> {
    // Keyed by path, since a file that is included twice is two sources.
    let mut files: BTreeMap<&Path, (&SourceFile, Vec<Edit>)> = BTreeMap::new();
    for replacement in diagnostics
        .flat_map(|diagnostic| &diagnostic.replacements)
        .filter(|edit| edit.certain)
    {
        let Some(place) = sources.place(replacement.span) else {
            continue;
        };
        let file = &sources[place.file];
        if let Some(path) = &file.path {
            files
                .entry(path)
                .or_insert((file, Vec::new()))
                .1
                .push((place.range, &replacement.text));
        }
    }
    files
        .into_iter()
        .map(|(path, (file, edits))| Ok((path.into(), mend(path, file, edits)?)))
        .collect()
}

fn mend(path: &Path, file: &SourceFile, mut edits: Vec<Edit>) -> Result<usize, Error> {
    edits.sort_by_key(|(range, _)| (range.start, range.end));
    edits.dedup_by(|later, earlier| later == earlier || later.0.start < earlier.0.end);
    let line_end = file.line_ending();
    let (mut text, mut copied) = (String::new(), 0);
    for (range, new) in &edits {
        text.extend([
            &file.text[copied..range.start],
            &new.replace('\n', line_end),
        ]);
        copied = range.end;
    }
    text.push_str(&file.text[copied..]);

    // This fails for a packed file, for bytes lost in decoding, and after a change on the disk.
    let on_disk = std::fs::read(path).map_err(|cause| Error::reading(path, &cause))?;
    let Some(bytes) = file
        .encode(&text)
        .filter(|_| file.encode(&file.text) == Some(on_disk))
    else {
        let message = format!(
            "`{}` cannot be mended without changing other bytes of it",
            path.display()
        );
        return Err(Error::new(Code::UnwritableFile, message)
            .with_help("save it as plain UTF-8, or mend it by hand"));
    };
    write_atomically(path, |out| out.write_all(&bytes))?;
    Ok(edits.len())
}
