//! Tries each cure by reading the file again with it, and keeps those that remove an error.
//!
//! The trials read into a copy of the tree, which is then thrown away. All that comes of them is
//! other words for the errors, so no answer can ever rest on a mended text.

use std::sync::Arc;

use super::faults::{Fault, FileStart};
use super::finding::Confidence;
use super::report::{Cure, Outcome, reword_errors};
use super::search::findings_near;
use super::words::{Region, Words};
use crate::source::FileId;
use crate::syntax::lex::MendedText;
use crate::syntax::tree::{Checkpoint, CompilationUnit};
use crate::syntax::{Directives, ParseContext, Provenance, Tree};

/// A longer file was not written by hand.
const LONGEST_FILE: usize = 1 << 20;
/// How many bytes the trials of one file may read together.
const MOST_BYTES_READ: usize = 1 << 23;
/// What a trial counts for at least, and what each error in it adds, since recovery reads it often.
const LEAST_COST: usize = 1 << 14;
const COST_OF_A_FAULT: usize = 2000;
/// After this many errors that no habit explains, the rest are left as they are.
const MOST_UNEXPLAINED: usize = 10;
/// How many cures may be made before the number of errors must fall.
const MOST_CURES_TOGETHER: usize = 12;

/// Has `read` read the file, and then names the causes of the errors that habits explain. For a
/// trial, `read` is given a mended text.
pub(in crate::syntax) fn read_with_habits<T>(
    file: FileId,
    provenance: Provenance,
    directives: &mut Directives,
    context: &mut ParseContext,
    read: impl Fn(Option<&MendedText>, &mut Directives, &mut ParseContext) -> T,
) -> T {
    if provenance == Provenance::Library || context.sources[file].text.len() > LONGEST_FILE {
        return read(None, directives, context);
    }

    let before = Before::now(file, directives, context);
    let result = read(None, directives, context);
    let faults = before.start.faults(context);
    if faults.is_empty() {
        return result;
    }

    let mut trials = Trials {
        original: Arc::clone(&context.sources[file].text),
        before: &before,
        context,
        scratch: None,
        read: &|mended, directives, context| drop(read(Some(mended), directives, context)),
        bytes_read: 0,
    };
    let best = trials.cure_all(faults.clone());

    if !best.cures.is_empty() {
        let outcome = Outcome {
            cures: best.cures,
            mended: best.mended,
            faults_before: faults,
            faults_after: best.faults,
        };
        reword_errors(outcome, before.start, context);
    }
    result
}

/// All that reading a file changes, as it was before.
struct Before {
    start: FileStart,
    directives: Directives,
    unit: CompilationUnit,
    tree: Checkpoint,
}

impl Before {
    fn now(file: FileId, directives: &Directives, context: &ParseContext) -> Self {
        Self {
            start: FileStart {
                file,
                modules: context.tree.modules.len(),
                diagnostics: context.diagnostics.len(),
            },
            directives: directives.clone(),
            unit: context.tree.unit.clone(),
            tree: context.tree.checkpoint(),
        }
    }

    fn restore(&self, tree: &mut Tree) {
        tree.roll_back(self.tree);
        tree.unit.clone_from(&self.unit);
        tree.modules.truncate(self.start.modules);
    }
}

/// The file with some cures applied, and what is then still wrong with it.
struct Attempt {
    cures: Vec<Cure>,
    mended: MendedText,
    faults: Vec<Fault>,
}

struct Trials<'t, 'c> {
    original: Arc<String>,
    before: &'t Before,
    context: &'t ParseContext<'c>,
    /// The copy of the tree, once a trial has needed it.
    scratch: Option<Tree>,
    read: &'t dyn Fn(&MendedText, &mut Directives, &mut ParseContext),
    bytes_read: usize,
}

impl Trials<'_, '_> {
    /// Goes through the faults in order, and passes over those that no habit explains.
    fn cure_all(&mut self, faults: Vec<Fault>) -> Attempt {
        let mut attempt = Attempt {
            cures: Vec::new(),
            mended: MendedText::unchanged(&self.original),
            faults,
        };

        let mut unexplained = 0;
        while unexplained < attempt.faults.len().min(MOST_UNEXPLAINED)
            && self.bytes_read <= MOST_BYTES_READ
        {
            match self.cure(&attempt, unexplained, MOST_CURES_TOGETHER) {
                Some(better) => attempt = better,
                None => unexplained += 1,
            }
        }
        attempt
    }

    /// Cures the fault that has this position in the list, and any others of its line, with up to
    /// `most_cures` findings.
    fn cure(&mut self, attempt: &Attempt, position: usize, most_cures: usize) -> Option<Attempt> {
        let fault = &attempt.faults[position];
        if !fault.is_curable() {
            return None;
        }
        let words = Words::new(&attempt.mended.text);
        let places: Vec<_> = fault
            .places
            .iter()
            .map(|&place| attempt.mended.to_mended(place))
            .collect();

        let mut outcomes = Vec::new();
        for finding in findings_near(&words, &places) {
            let mut remarked = finding
                .remarks
                .iter()
                .map(|remark| words.at_offset(remark.range.start));
            let is_procedural = remarked.any(|at| words.region(at) == Region::Process);
            let cure = Cure {
                code: fault.code_for_cure(is_procedural),
                finding,
            };
            let Some(outcome) = self.attempt(attempt, cure) else {
                continue;
            };

            if outcome.faults.get(..position) != Some(&attempt.faults[..position]) {
                continue;
            }
            match outcome.faults.get(position) {
                None => return Some(outcome),
                Some(next) if next.is_progress_from(fault) => outcomes.push(outcome),
                Some(_) => {}
            }
        }

        // Where the next fault is on a later line, and there are no more than before, this is cured.
        let last_place = fault.places.iter().copied().max()?;
        let line_end = self.line_end(last_place);
        let next_place = |outcome: &Attempt| outcome.faults[position].places[0];
        outcomes.sort_by_key(|outcome| std::cmp::Reverse(next_place(outcome)));

        let is_cured = |outcome: &Attempt| {
            next_place(outcome) > line_end && outcome.faults.len() < attempt.faults.len()
        };
        if let Some(best) = outcomes.iter().position(is_cured) {
            return Some(outcomes.swap_remove(best));
        }

        // Otherwise the next fault is a second mistake, or shows that the cure was wrong.
        if most_cures > 1 {
            let mut deeper = outcomes.iter();
            if let Some(cured) =
                deeper.find_map(|outcome| self.cure(outcome, position, most_cures - 1))
            {
                return Some(cured);
            }
        }

        // Recovery gives up on a block at its first error, so a cure may only uncover the next.
        let has_moved_on = |outcome: &Attempt| {
            next_place(outcome) > line_end
                && outcome.cures.last().is_some_and(|cure| {
                    cure.finding.confidence == Confidence::Certain
                        && cure.is_on_one_line(&self.original)
                })
        };
        outcomes.into_iter().find(has_moved_on)
    }

    fn line_end(&self, offset: usize) -> usize {
        let rest = &self.original[offset..];
        offset + rest.find(['\n', '\r']).unwrap_or(rest.len())
    }

    /// Reads the file with one more cure. `None` if that clashes with another, or the work is spent.
    fn attempt(&mut self, earlier: &Attempt, mut cure: Cure) -> Option<Attempt> {
        if self.bytes_read > MOST_BYTES_READ {
            return None;
        }

        cure.finding = cure.finding.in_original(&earlier.mended)?;
        let mut cures = earlier.cures.clone();
        cures.push(cure);
        let edits = cures.iter().flat_map(|cure| &cure.finding.edits);
        let mended = MendedText::new(&self.original, edits)?;

        let tree = self
            .scratch
            .get_or_insert_with(|| self.context.tree.clone());
        self.before.restore(tree);
        let mut directives = self.before.directives.clone();
        let mut trial = ParseContext {
            sources: &mut self.context.sources.clone(),
            tree,
            limits: self.context.limits,
            diagnostics: Vec::new(),
        };
        (self.read)(&mended, &mut directives, &mut trial);

        let start = FileStart {
            diagnostics: 0,
            ..self.before.start
        };
        let faults = start.faults(&trial);
        self.bytes_read += LEAST_COST.max(mended.text.len())
            + directives.expanded_since(&self.before.directives)
            + faults.len() * COST_OF_A_FAULT;
        Some(Attempt {
            cures,
            mended,
            faults,
        })
    }
}
