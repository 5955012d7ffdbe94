//! The few lines that one diagnostic shows, cut to a readable length and made safe to print.
//!
//! Codespan prints whole lines as they are, but a netlist may have megabytes on one line, or
//! characters that a terminal would act on. So codespan is never given the real files. For each
//! file it gets an excerpt with only the lines to show, which keeps their true line numbers and the
//! true columns of the labels.

use std::collections::BTreeMap;
use std::ops::Range;

use codespan_reporting::files::{Error, Files};

use super::labels::PlacedLabel;
use crate::source::{FileId, SourceFile, Sources};
use crate::support::text::{char_start, is_unprintable, next_char_start, printable};

/// Lines of up to this many bytes are shown whole.
const LONGEST_LINE: usize = 140;

/// In a longer line, this many bytes are kept on each side of each end of a label.
const MARGIN: usize = 36;

/// Stands in for the real files when codespan renders a diagnostic.
pub(super) struct Excerpts {
    files: BTreeMap<FileId, Excerpt>,
    /// Where each label is in the text of its file's excerpt.
    label_ranges: Vec<Range<usize>>,
}

/// What is shown of one file.
struct Excerpt {
    name: String,
    text: String,
    lines: Vec<Line>,
    /// The true column at which each label starts, by its offset in `text`.
    columns: BTreeMap<usize, usize>,
}

/// One line of an excerpt.
struct Line {
    /// Its number in the real file, counted from 1.
    number: usize,
    /// Where it is in the excerpt's text, with its line ending.
    range: Range<usize>,
}

impl Excerpts {
    pub fn new(sources: &Sources, labels: &[PlacedLabel]) -> Self {
        let mut files = BTreeMap::new();
        let mut label_ranges = vec![0..0; labels.len()];

        for ((id, line), indices) in labels_by_line(sources, labels) {
            let file = &sources[id];
            let ranges: Vec<_> = indices
                .iter()
                .map(|&index| labels[index].place.range.clone())
                .collect();

            let excerpt = files.entry(id).or_insert_with(|| Excerpt::new(file));
            excerpt.bridge_to(file, line);
            let moved = excerpt.push_labelled_line(file, line, &ranges);

            for (index, range) in indices.into_iter().zip(moved) {
                label_ranges[index] = range;
            }
        }

        Self {
            files,
            label_ranges,
        }
    }

    /// Where the label with this index is in its file's excerpt.
    pub fn label_range(&self, index: usize) -> Range<usize> {
        self.label_ranges[index].clone()
    }

    fn excerpt(&self, id: FileId) -> Result<&Excerpt, Error> {
        self.files.get(&id).ok_or(Error::FileMissing)
    }

    fn line(&self, id: FileId, index: usize) -> Result<&Line, Error> {
        let lines = &self.excerpt(id)?.lines;
        lines.get(index).ok_or(Error::LineTooLarge {
            given: index,
            max: lines.len(),
        })
    }
}

/// The indices of the labels, by the file and the line in which they start.
fn labels_by_line(
    sources: &Sources,
    labels: &[PlacedLabel],
) -> BTreeMap<(FileId, usize), Vec<usize>> {
    let mut by_line: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (index, PlacedLabel { place, .. }) in labels.iter().enumerate() {
        let line = sources[place.file].line_of(place.range.start);
        by_line.entry((place.file, line)).or_default().push(index);
    }
    by_line
}

// A `line` here is a line of the real file, counted from 0.
impl Excerpt {
    fn new(file: &SourceFile) -> Self {
        Self {
            name: printable(&file.name).into(),
            text: String::new(),
            lines: Vec::new(),
            columns: BTreeMap::new(),
        }
    }

    /// Adds what stands between the last line of the excerpt and `line`.
    ///
    /// Codespan prints a gap of one line, and only a mark for a longer one. So two lines are enough
    /// to stand for any longer gap.
    fn bridge_to(&mut self, file: &SourceFile, line: usize) {
        const LINES_FOR_LONG_GAP: usize = 2;

        let Some(last) = self.lines.last() else {
            return;
        };

        // The last line's number counts from 1, which makes it the index of the line after it.
        let gap = last.number..line.min(file.line_count());
        for between in gap.take(LINES_FOR_LONG_GAP) {
            self.push_line(file, between, &[]);
        }
    }

    /// Adds a line in which these labels start, and returns where they are in the excerpt. A label
    /// that goes on past the line is cut at its end.
    fn push_labelled_line(
        &mut self,
        file: &SourceFile,
        line: usize,
        labels: &[Range<usize>],
    ) -> Vec<Range<usize>> {
        let line_end = file.line_range(line).end;
        let cut = |offset: usize| offset.min(line_end);

        let marks: Vec<_> = labels
            .iter()
            .flat_map(|label| [cut(label.start), cut(label.end)])
            .collect();
        let moved_marks = self.push_line(file, line, &marks);

        let mut moved_labels = Vec::new();
        for label in labels {
            let start = moved_marks[&cut(label.start)];
            let end = moved_marks[&cut(label.end)];
            moved_labels.push(start..end);

            let column = file.position(label.start).column;
            self.columns.insert(start, column);
        }
        moved_labels
    }

    /// Adds a line, with `…` for its parts that are far from all the `marks`. Those are offsets in
    /// the file, and the result maps each to its offset in the excerpt.
    fn push_line(
        &mut self,
        file: &SourceFile,
        line: usize,
        marks: &[usize],
    ) -> BTreeMap<usize, usize> {
        let whole = file.line_range(line);
        let start = self.text.len();
        let mut moved_marks = marks.iter().map(|&mark| (mark, start)).collect();

        let mut copied_up_to = whole.start;
        for window in windows(&file.text, &whole, marks) {
            if window.start > copied_up_to {
                self.text.push('…');
            }
            copied_up_to = window.end;
            self.push_window(&file.text, window, &mut moved_marks);
        }
        if copied_up_to < whole.end {
            self.text.push('…');
        }
        self.text.push('\n');

        self.lines.push(Line {
            number: line + 1,
            range: start..self.text.len(),
        });
        moved_marks
    }

    /// Copies a part of a line, and notes where each mark in it or at its end comes to lie.
    fn push_window(
        &mut self,
        source: &str,
        window: Range<usize>,
        moved_marks: &mut BTreeMap<usize, usize>,
    ) {
        for (at, c) in source[window.clone()].char_indices() {
            if let Some(moved) = moved_marks.get_mut(&(window.start + at)) {
                *moved = self.text.len();
            }
            self.text.push(visible(c));
        }

        if let Some(moved) = moved_marks.get_mut(&window.end) {
            *moved = self.text.len();
        }
    }
}

/// The character to show for one of the source. A tab is left for codespan to expand.
fn visible(c: char) -> char {
    if c != '\t' && is_unprintable(c) {
        char::REPLACEMENT_CHARACTER
    } else {
        c
    }
}

/// The parts of a line to keep, in order and apart from each other. They are the surroundings of
/// the marks, or the start of a line that has none.
fn windows(text: &str, line: &Range<usize>, marks: &[usize]) -> Vec<Range<usize>> {
    // A margin as long as the line keeps all of it.
    let margin = if line.len() <= LONGEST_LINE {
        LONGEST_LINE
    } else {
        MARGIN
    };

    let mut marks = marks.to_vec();
    marks.sort_unstable();
    if marks.is_empty() {
        marks.push(line.start);
    }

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

/// Codespan's offsets and line indices are those of an excerpt. Only the numbers that it prints
/// are those of the real file.
impl<'a> Files<'a> for Excerpts {
    type FileId = FileId;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, id: FileId) -> Result<&'a str, Error> {
        Ok(&self.excerpt(id)?.name)
    }

    fn source(&'a self, id: FileId) -> Result<&'a str, Error> {
        Ok(&self.excerpt(id)?.text)
    }

    fn line_index(&'a self, id: FileId, offset: usize) -> Result<usize, Error> {
        let lines = &self.excerpt(id)?.lines;
        let started = lines.partition_point(|line| line.range.start <= offset);
        Ok(started.saturating_sub(1))
    }

    fn line_range(&'a self, id: FileId, index: usize) -> Result<Range<usize>, Error> {
        Ok(self.line(id, index)?.range.clone())
    }

    fn line_number(&'a self, id: FileId, index: usize) -> Result<usize, Error> {
        Ok(self.line(id, index)?.number)
    }

    fn column_number(&'a self, id: FileId, _index: usize, offset: usize) -> Result<usize, Error> {
        let columns = &self.excerpt(id)?.columns;
        Ok(columns.get(&offset).copied().unwrap_or(1))
    }
}
