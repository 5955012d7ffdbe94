//! Tries each cure by reading the file again with it, and keeps those that remove an error.

use std::sync::Arc;

use super::finding::Confidence;
use super::report::{Cure, report_cures};
use super::search::findings_near;
use super::words::{Region, Words};
use crate::diagnostic::Code;
use crate::source::{FileId, Sources, Span};
use crate::syntax::lex::MendedText;
use crate::syntax::tree::{Checkpoint, CompilationUnit};
use crate::syntax::{Construct, Directives, Item, ParseContext, Provenance};

/// A longer file was not written by hand.
const LONGEST_FILE: usize = 1 << 20;
/// How many bytes the trials of one file may read together. Each counts as at least `LEAST_COST`.
const MOST_BYTES_READ: usize = 1 << 23;
const LEAST_COST: usize = 1 << 14;
/// After this many errors that no habit explains, the rest are left as they are.
const MOST_UNEXPLAINED: usize = 10;
/// How many cures may be made before the number of errors must fall.
const MOST_CURES_TOGETHER: usize = 12;

/// What the reader of a file gave in the end.
pub(in crate::syntax) struct Reading<T> {
    pub result: T,
    /// Whether it read a mended text, for which there is then an error.
    pub is_mended: bool,
}

/// Has `read` read the file. If that has errors which habits explain, what was read is taken back,
/// and `read` is given the mended text.
pub(in crate::syntax) fn read_with_habits<T>(
    file: FileId,
    provenance: Provenance,
    directives: &mut Directives,
    context: &mut ParseContext,
    read: impl Fn(Option<&MendedText>, &mut Directives, &mut ParseContext) -> T,
) -> Reading<T> {
    let is_by_hand =
        provenance == Provenance::Design && context.sources[file].text.len() <= LONGEST_FILE;
    let start = is_by_hand.then(|| Start::now(directives, context));

    let mut result = read(None, directives, context);
    let mut is_mended = false;

    if let Some(start) = start {
        let faults = start.faults_since(file, context);
        let mut trials = Trials {
            file,
            original: Arc::clone(&context.sources[file].text),
            start: &start,
            context,
            read: &|mended, directives, context| drop(read(Some(mended), directives, context)),
            bytes_read: 0,
        };
        let attempt = trials.cure_all(faults);

        if trials.bytes_read > 0 {
            *directives = start.return_to(context);
            result = read(Some(&attempt.mended), directives, context);
            is_mended = !attempt.cures.is_empty();
            report_cures(attempt.cures, &attempt.mended, file, start.modules, context);
        }
    }
    Reading { result, is_mended }
}

/// All that reading a file changes, as it was before.
struct Start {
    directives: Directives,
    unit: CompilationUnit,
    tree: Checkpoint,
    modules: usize,
    diagnostics: usize,
}

/// An error, or a block that is refused if its module is used.
#[derive(Clone, PartialEq)]
struct Fault {
    code: Code,
    /// It is empty for a refused block.
    message: String,
    /// Not if the text was understood and refused, since any cure would then change its meaning.
    is_curable: bool,
    /// The bytes of the file that it points to, the primary one first. There is at least one.
    places: Vec<usize>,
}

impl Fault {
    fn is_refused_block(&self) -> bool {
        self.message.is_empty()
    }

    /// A refused block is blamed as a whole, so a cure inside it may only change what is said of it.
    fn is_progress_from(&self, earlier: &Self) -> bool {
        self.places[0] > earlier.places[0] || earlier.is_refused_block() && !self.is_refused_block()
    }
}

impl Start {
    fn now(directives: &Directives, context: &ParseContext) -> Self {
        Self {
            directives: directives.clone(),
            unit: context.tree.unit.clone(),
            tree: context.tree.checkpoint(),
            modules: context.tree.modules.len(),
            diagnostics: context.diagnostics.len(),
        }
    }

    fn return_to(&self, context: &mut ParseContext) -> Directives {
        context.tree.roll_back(self.tree);
        context.tree.unit.clone_from(&self.unit);
        context.tree.modules.truncate(self.modules);
        context.diagnostics.truncate(self.diagnostics);
        self.directives.clone()
    }

    /// The faults in the file itself, in the order of the text.
    fn faults_since(&self, file: FileId, context: &ParseContext) -> Vec<Fault> {
        let modules = &context.tree.modules[self.modules..];
        let in_modules = modules.iter().flat_map(|module| &module.diagnostics);
        let mut faults = Vec::new();

        for diagnostic in in_modules.chain(&context.diagnostics[self.diagnostics..]) {
            if diagnostic.is_error() {
                let spans = diagnostic.labels.iter().map(|label| label.span);
                faults.push(Fault {
                    code: diagnostic.code,
                    message: diagnostic.message.clone(),
                    is_curable: !matches!(
                        diagnostic.code,
                        Code::Unsupported | Code::LimitExceeded | Code::MissingInclude
                    ),
                    places: offsets(spans, file, context.sources),
                });
            }
        }

        // A module without ports is a test bench, and may do as it likes. What stands in a generate
        // block may be turned off, and is then no fault.
        let with_ports = modules.iter().filter(|module| !module.ports.is_empty());
        for item in with_ports.flat_map(|module| &module.items) {
            if let Item::Unsupported(Construct::Behaviour | Construct::SystemVerilog, word) = item {
                faults.push(Fault {
                    code: Code::Unsupported,
                    message: String::new(),
                    is_curable: true,
                    places: offsets([word.span].into_iter(), file, context.sources),
                });
            }
        }

        faults.retain(|fault| !fault.places.is_empty());
        faults.sort_by_key(|fault| fault.places[0]);
        faults
    }
}

fn offsets(spans: impl Iterator<Item = Span>, file: FileId, sources: &Sources) -> Vec<usize> {
    let places = spans.filter_map(|span| sources.place(span));
    places
        .filter(|place| place.file == file)
        .map(|place| place.range.start)
        .collect()
}

/// The file with some cures applied, and what is then still wrong with it.
struct Attempt {
    cures: Vec<Cure>,
    mended: MendedText,
    faults: Vec<Fault>,
}

struct Trials<'t, 'c> {
    file: FileId,
    original: Arc<String>,
    start: &'t Start,
    context: &'t mut ParseContext<'c>,
    read: &'t dyn Fn(&MendedText, &mut Directives, &mut ParseContext),
    bytes_read: usize,
}

impl Trials<'_, '_> {
    /// Goes through the faults in order, and passes over those that no habit explains.
    fn cure_all(&mut self, faults: Vec<Fault>) -> Attempt {
        let text = if faults.is_empty() {
            ""
        } else {
            self.original.as_str()
        };
        let mut attempt = Attempt {
            cures: Vec::new(),
            mended: MendedText::unchanged(text),
            faults,
        };

        let mut unexplained = 0;
        while unexplained < attempt.faults.len().min(MOST_UNEXPLAINED) {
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
        if !fault.is_curable {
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
                code: code_for(fault, is_procedural),
                is_of_refused_block: fault.is_refused_block(),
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

        // The files that it includes, and the macros that it expands, are added to a copy.
        let mut directives = self.start.return_to(self.context);
        let mut trial = ParseContext {
            sources: &mut self.context.sources.clone(),
            tree: self.context.tree,
            limits: self.context.limits,
            diagnostics: self.context.diagnostics.clone(),
        };
        (self.read)(&mended, &mut directives, &mut trial);
        self.bytes_read +=
            LEAST_COST.max(mended.text.len()) + directives.expanded_since(&self.start.directives);

        let faults = self.start.faults_since(self.file, &trial);
        Some(Attempt {
            cures,
            mended,
            faults,
        })
    }
}

/// Scripts match codes, so a mistake keeps the code of its plain error. But in procedural code a
/// habit mostly looks like a call or a name, and a code that blames a separator or a keyword is wrong.
fn code_for(fault: &Fault, is_procedural: bool) -> Code {
    match fault.code {
        Code::MissingSemicolon
        | Code::MissingComma
        | Code::MisspelledKeyword
        | Code::KeywordAsName
            if is_procedural =>
        {
            Code::SyntaxError
        }
        code => code,
    }
}
