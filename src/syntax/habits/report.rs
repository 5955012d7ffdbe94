//! Makes diagnostics of the cures that worked, and gives each to its module.

use std::ops::Range;

use super::finding::{Confidence, Finding};
use super::words::Words;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{FileId, SourceFile};
use crate::syntax::lex::MendedText;
use crate::syntax::{Construct, Item, Module, Name, ParseContext};

/// Of a longer line, the help shows only the words around the cure.
const LONGEST_LINE: usize = 100;
const WORDS_AROUND: usize = 3;

/// A finding whose edits removed an error. Its places are bytes of the file.
#[derive(Clone)]
pub(super) struct Cure {
    pub code: Code,
    /// Whether the text was taken for a simulator's code, and had no error of its own.
    pub is_of_refused_block: bool,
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

/// The modules of the mended text are those from `first_module` on.
pub(super) fn report_cures(
    cures: Vec<Cure>,
    mended: &MendedText,
    file: FileId,
    first_module: usize,
    context: &mut ParseContext,
) {
    let file = &context.sources[file];
    let words = Words::new(&mended.text);

    for cure in merged(cures) {
        let extent = cure.extent();
        let diagnostic = diagnostic(&cure, file, mended, &words);

        // Like any other error in a module, it matters only if the module is used.
        let span = file.span(extent.clone());
        let holds_it =
            |module: &&mut Module| module.span.start <= span.start && span.end <= module.span.end;
        let Some(module) = context.tree.modules[first_module..]
            .iter_mut()
            .find(holds_it)
        else {
            context.diagnostics.push(diagnostic);
            continue;
        };

        // Beside a netlist, the errors of a behavioural module are not shown. A cure must change
        // neither which modules those are, nor which errors.
        module.has_unread_behaviour |= cure.is_of_refused_block;
        let adds_block = cure
            .finding
            .edits
            .iter()
            .any(|edit| edit.text.contains("always"));
        if adds_block && !cure.is_of_refused_block {
            context.diagnostics.push(diagnostic.clone());
        }
        module.diagnostics.push(diagnostic);

        // What a stand-in or a guess has left undriven or unread is no further mistake.
        if cure.finding.confidence == Confidence::None {
            module.items.push(Item::Unsupported(
                Construct::Behaviour,
                Name::anonymous(span),
            ));
        }
        if cure.finding.confidence != Confidence::Certain {
            let written = Words::new(&file.text[whole_lines(file, extent)]);
            let names = (0..written.at_offset(usize::MAX))
                .filter_map(|at| context.tree.names.find(written.text(at)));
            module.poisoned.extend(names);
            module.is_damaged |=
                span.start <= module.ports.last().map_or(0, |port| port.name.span.end);
        }
    }
}

fn whole_lines(file: &SourceFile, bytes: Range<usize>) -> Range<usize> {
    let first = file.line_range(file.line_of(bytes.start));
    first.start..file.line_range(file.line_of(bytes.end)).end
}

/// One habit is one error, however often it follows itself.
fn merged(cures: Vec<Cure>) -> Vec<Cure> {
    let mut merged: Vec<Cure> = Vec::new();

    for cure in cures {
        let finding = &cure.finding;
        let is_same = |earlier: &&mut Cure| {
            earlier.finding.message == finding.message
                && earlier.finding.confidence == finding.confidence
        };
        match merged.last_mut().filter(is_same) {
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
