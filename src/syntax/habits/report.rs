//! Makes diagnostics of the cures that worked, and puts them in place of the plain errors.

use std::ops::Range;

use super::faults::{Fault, FileStart};
use super::finding::{Confidence, Finding};
use super::words::Words;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::SourceFile;
use crate::support::names::Names;
use crate::syntax::lex::MendedText;
use crate::syntax::{Module, ParseContext};

/// Of a longer line, the help shows only the words around the cure.
const LONGEST_LINE: usize = 100;
const WORDS_AROUND: usize = 3;

/// A finding whose edits removed an error. Its places are bytes of the file.
#[derive(Clone)]
pub(super) struct Cure {
    pub code: Code,
    pub finding: Finding,
}

impl Cure {
    /// The bytes from its first edit to its last.
    fn extent(&self) -> Range<usize> {
        let ranges = || self.finding.edits.iter().map(|edit| &edit.range);
        let start = ranges().map(|range| range.start).min().unwrap_or(0);
        start..ranges().map(|range| range.end).max().unwrap_or(0)
    }

    pub fn is_on_one_line(&self, original: &str) -> bool {
        let adds_line = self
            .finding
            .edits
            .iter()
            .any(|edit| edit.text.contains('\n'));
        !adds_line && !original[self.extent()].contains(['\n', '\r'])
    }
}

/// What the trials of a file have found.
pub(super) struct Outcome {
    pub cures: Vec<Cure>,
    pub mended: MendedText,
    /// Those of the file as it is written, and those of the mended text.
    pub faults_before: Vec<Fault>,
    pub faults_after: Vec<Fault>,
}

/// Puts the cures, and the errors that they uncover, in place of the errors that they remove.
///
/// Whether an error is shown depends on its module. So a module or a file that had an error still
/// has one afterwards, and one that had none gets none.
pub(super) fn reword_errors(outcome: Outcome, start: FileStart, context: &mut ParseContext) {
    let ParseContext {
        sources,
        tree,
        diagnostics,
        ..
    } = context;
    let file = &sources[start.file];
    let is_cured = |fault: &Fault| !outcome.faults_after.contains(fault);
    let is_gone = |error: &Diagnostic| {
        Fault::of(error, start.file, sources)
            .as_ref()
            .is_some_and(is_cured)
    };

    let mut file_errors = diagnostics.split_off(start.diagnostics);
    let file_has_lost = take_away(&mut file_errors, is_gone);
    let mut losers = Vec::new();
    for module in &mut tree.modules[start.modules..] {
        let had_refused_block = Fault::refused_blocks(module, start.file, sources)
            .iter()
            .any(is_cured);
        module.misreading.is_whole |= had_refused_block;
        if take_away(&mut module.diagnostics, is_gone) || had_refused_block {
            losers.push(module);
        }
    }

    let new_errors = outcome.new_errors(file);
    let is_in = |module: &Module, error: &Diagnostic| sources.contains(module.span, error.span());
    let has_home = |error: &&Diagnostic| losers.iter().any(|module| is_in(module, error));
    let homeless: Vec<_> = new_errors
        .iter()
        .filter(|error| !has_home(error))
        .cloned()
        .collect();
    // Where nothing else would be left, any of the cures may be the cause. Repeats are shown once.
    let or_all = |errors: Vec<Diagnostic>| {
        if errors.is_empty() {
            new_errors.clone()
        } else {
            errors
        }
    };

    for module in losers {
        let own = new_errors.iter().filter(|error| is_in(module, error));
        let errors = or_all(own.chain(&homeless).cloned().collect());
        module.diagnostics.extend(errors);
        for cure in &outcome.cures {
            note_misreading(cure, file, &tree.names, module);
        }
    }
    if file_has_lost {
        file_errors.extend(or_all(homeless));
    }
    diagnostics.append(&mut file_errors);
}

/// Returns whether there were any.
fn take_away(errors: &mut Vec<Diagnostic>, is_gone: impl Fn(&Diagnostic) -> bool) -> bool {
    let count = errors.len();
    errors.retain(|error| !is_gone(error));
    errors.len() < count
}

impl Outcome {
    fn new_errors(&self, file: &SourceFile) -> Vec<Diagnostic> {
        let words = Words::new(&self.mended.text);
        let cures = merged(self.cures.clone(), &file.text);
        let mut errors: Vec<_> = cures
            .iter()
            .map(|cure| diagnostic(cure, file, &self.mended, &words))
            .collect();

        let is_new =
            |fault: &&Fault| !fault.is_refused_block && !self.faults_before.contains(fault);
        for fault in self.faults_after.iter().filter(is_new) {
            let mut error = fault.diagnostic.clone();
            // It was found in a text that may not be the one meant.
            for replacement in &mut error.replacements {
                replacement.certain = false;
            }
            errors.push(error);
        }
        errors
    }
}

/// What recovery made of the text under a cure is not what was meant.
fn note_misreading(cure: &Cure, file: &SourceFile, names: &Names, module: &mut Module) {
    let lines = whole_lines(file, cure.extent());
    let span = file.span(lines.clone());
    if span.end < module.span.start || module.span.end < span.start {
        return;
    }

    let written = Words::new(&file.text[lines]);
    let symbols = (0..written.at_offset(usize::MAX)).filter_map(|at| names.find(written.text(at)));
    module.misreading.names.extend(symbols);
    module.misreading.is_whole |= !cure.is_on_one_line(&file.text)
        || cure
            .finding
            .edits
            .iter()
            .any(|edit| edit.text.contains("begin"));
}

fn whole_lines(file: &SourceFile, bytes: Range<usize>) -> Range<usize> {
    let first = file.line_range(file.line_of(bytes.start));
    first.start..file.line_range(file.line_of(bytes.end)).end
}

/// One habit is one error, however often it follows itself in a module. A cure that comes after a
/// guess rests on that guess, and is not certain either.
fn merged(cures: Vec<Cure>, text: &str) -> Vec<Cure> {
    let mut merged: Vec<Cure> = Vec::new();

    for mut cure in cures {
        let is_near = |earlier: &Cure| {
            let between = text.get(earlier.extent().end..cure.extent().start);
            between.is_none_or(|between| !between.contains("endmodule"))
        };
        let follows = merged.last().filter(|earlier| is_near(earlier));
        let is_same = follows.is_some_and(|earlier| {
            earlier.finding.message == cure.finding.message
                && earlier.finding.confidence == cure.finding.confidence
        });
        if follows.is_some_and(|earlier| earlier.finding.confidence != Confidence::Certain) {
            cure.finding.confidence = cure.finding.confidence.min(Confidence::Likely);
        }

        match merged.last_mut().filter(|_| is_same) {
            Some(earlier) => {
                earlier.finding.remarks.extend(cure.finding.remarks);
                earlier.finding.edits.extend(cure.finding.edits);
            }
            None => merged.push(cure),
        }
    }
    merged
}

fn diagnostic(cure: &Cure, file: &SourceFile, mended: &MendedText, words: &Words) -> Diagnostic {
    let finding = &cure.finding;
    let help = finding
        .help
        .clone()
        .unwrap_or_else(|| mended_line(finding, mended, words));
    let mut diagnostic = Diagnostic::new(cure.code, &finding.message).help(help);

    for remark in &finding.remarks {
        diagnostic = diagnostic.label(file.span(remark.range.clone()), &remark.text);
    }
    if finding.confidence != Confidence::None {
        let is_certain = finding.confidence == Confidence::Certain;
        for edit in &finding.edits {
            diagnostic = diagnostic.replace(file.span(edit.range.clone()), &edit.text, is_certain);
        }
    }
    diagnostic
}

/// The help that shows the line of the mistake, with all its cures.
fn mended_line(finding: &Finding, mended: &MendedText, words: &Words) -> String {
    let offset = mended.to_mended(finding.remarks[0].range.start);
    let mut at = words.at_offset(offset);

    // If the cure took away the end of the line, what is left of it comes before.
    let is_on_line =
        |gap: Range<usize>| !words.source.get(gap).unwrap_or("").contains(['\n', '\r']);
    if !is_on_line(offset..words.range(at).start) || words.text(at).is_empty() {
        if at == 0 || !is_on_line(words.range(at - 1).end..offset) {
            return "remove it".into();
        }
        at -= 1;
    }

    let mut shown = words.line(at);
    if words.bytes(shown.clone()).len() > LONGEST_LINE {
        shown =
            shown.start.max(at.saturating_sub(WORDS_AROUND))..shown.end.min(at + 2 * WORDS_AROUND);
    }
    match &words.source[words.bytes(shown)] {
        line if line.contains('`') => format!("write `` {line} ``"),
        line => format!("write `{line}`"),
    }
}
