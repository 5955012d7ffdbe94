//! The few lines that one diagnostic shows, cut to a readable length and made safe to print.

use std::collections::BTreeMap;
use std::ops::Range;

use codespan_reporting::files::{Error, Files};

use crate::source::{FileId, Place, SourceFile, Sources};
use crate::support::text::{char_start, is_unprintable, next_char_start, printable};

/// Lines up to this many bytes are shown whole.
const LONGEST_LINE: usize = 140;
/// Bytes kept on each side of a label's ends in a longer line.
const MARGIN: usize = 36;

struct Line {
    number: usize,
    range: Range<usize>,
}

#[derive(Default)]
struct Excerpt {
    name: String,
    text: String,
    lines: Vec<Line>,
    /// The true column of each label, by its offset in `text`.
    columns: BTreeMap<usize, usize>,
}

/// Stands in for the real files when codespan renders a diagnostic.
pub(super) struct Excerpts(BTreeMap<FileId, Excerpt>);

impl Excerpts {
    /// Also returns where each place is in its excerpt. A place is cut to its first line.
    pub fn new(sources: &Sources, places: &[Place]) -> (Self, Vec<Range<usize>>) {
        let mut lines: BTreeMap<(FileId, usize), Vec<usize>> = BTreeMap::new();
        for (index, place) in places.iter().enumerate() {
            lines
                .entry((place.file, sources[place.file].line_of(place.range.start)))
                .or_default()
                .push(index);
        }
        let mut excerpts: BTreeMap<FileId, Excerpt> = BTreeMap::new();
        let mut ranges = vec![0..0; places.len()];
        for ((id, line), labels) in lines {
            let (file, excerpt) = (&sources[id], excerpts.entry(id).or_default());
            excerpt.name = printable(&file.name).into();
            excerpt.bridge_to(file, line);
            let last = file.line_range(line).end;
            let ends = labels
                .iter()
                .flat_map(|&label| [places[label].range.start, places[label].range.end]);
            let moved = excerpt.push_line(
                file,
                line,
                &ends.map(|offset| offset.min(last)).collect::<Vec<_>>(),
            );
            for (&label, ends) in labels.iter().zip(moved.chunks(2)) {
                ranges[label] = ends[0]..ends[1];
                excerpt
                    .columns
                    .insert(ends[0], file.position(places[label].range.start).1);
            }
        }
        (Self(excerpts), ranges)
    }

    fn get(&self, id: FileId) -> Result<&Excerpt, Error> {
        self.0.get(&id).ok_or(Error::FileMissing)
    }

    fn line(&self, id: FileId, index: usize) -> Result<&Line, Error> {
        let lines = &self.get(id)?.lines;
        lines.get(index).ok_or(Error::LineTooLarge {
            given: index,
            max: lines.len(),
        })
    }
}

impl Excerpt {
    /// Codespan prints a gap of one line, and a mark for a longer one, which two lines stand for.
    fn bridge_to(&mut self, file: &SourceFile, line: usize) {
        if let Some(next) = self.lines.last().map(|last| last.number) {
            for between in (next..line.min(file.line_count())).take(2) {
                self.push_line(file, between, &[]);
            }
        }
    }

    /// Returns where each of the `marks` ends up.
    fn push_line(&mut self, file: &SourceFile, line: usize, marks: &[usize]) -> Vec<usize> {
        let whole = file.line_range(line);
        let mut moved = vec![self.text.len(); marks.len()];
        let start = self.text.len();
        let mut reached = whole.start;
        for window in windows(&file.text, &whole, marks) {
            if window.start > reached {
                self.text.push('…');
            }
            let characters = file.text[window.clone()]
                .char_indices()
                .map(|(at, c)| (window.start + at, Some(c)));
            for (offset, character) in characters.chain([(window.end, None)]) {
                marks
                    .iter()
                    .zip(&mut moved)
                    .filter(|(mark, _)| **mark == offset)
                    .for_each(|(_, to)| *to = self.text.len());
                self.text.extend(character.map(|c| {
                    if c != '\t' && is_unprintable(c) {
                        '\u{fffd}'
                    } else {
                        c
                    }
                }));
            }
            reached = window.end;
        }
        self.text
            .push_str(if reached < whole.end { "…\n" } else { "\n" });
        self.lines.push(Line {
            number: line + 1,
            range: start..self.text.len(),
        });
        moved
    }
}

/// The parts of a line to keep, in order.
fn windows(text: &str, line: &Range<usize>, marks: &[usize]) -> Vec<Range<usize>> {
    let margin = if line.len() <= LONGEST_LINE {
        LONGEST_LINE
    } else {
        MARGIN
    };
    let mut marks = if marks.is_empty() {
        vec![line.start]
    } else {
        marks.to_vec()
    };
    marks.sort_unstable();
    let mut windows: Vec<Range<usize>> = Vec::new();
    for mark in marks {
        let start = char_start(text, mark.saturating_sub(margin).max(line.start));
        let end = next_char_start(text, (mark + margin).min(line.end));
        match windows.last_mut() {
            Some(last) if start <= last.end => last.end = end,
            _ => windows.push(start..end),
        }
    }
    windows
}

impl<'a> Files<'a> for Excerpts {
    type FileId = FileId;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, id: FileId) -> Result<&'a str, Error> {
        Ok(&self.get(id)?.name)
    }

    fn source(&'a self, id: FileId) -> Result<&'a str, Error> {
        Ok(&self.get(id)?.text)
    }

    fn line_index(&'a self, id: FileId, offset: usize) -> Result<usize, Error> {
        Ok(self
            .get(id)?
            .lines
            .partition_point(|line| line.range.start <= offset)
            .saturating_sub(1))
    }

    fn line_number(&'a self, id: FileId, index: usize) -> Result<usize, Error> {
        Ok(self.line(id, index)?.number)
    }

    fn column_number(&'a self, id: FileId, _: usize, offset: usize) -> Result<usize, Error> {
        Ok(self.get(id)?.columns.get(&offset).copied().unwrap_or(1))
    }

    fn line_range(&'a self, id: FileId, index: usize) -> Result<Range<usize>, Error> {
        Ok(self.line(id, index)?.range.clone())
    }
}
