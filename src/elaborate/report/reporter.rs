//! Takes the diagnostics of one module, and sees to it that one mistake gives one error.
//!
//! An error leaves something unknown: a name (which is then *poisoned*), part of the module's
//! logic (it is *partial*), or its ports (it is *opaque*). Later checks keep quiet about those.

use rustc_hash::FxHashSet;

use super::budget::{Budget, Cost};
use crate::circuit::ScopeId;
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Reported, SizeLimit};
use crate::source::Span;
use crate::support::names::Symbol;
use crate::syntax::{ExprId, Module, Provenance, Tree};

/// Where the steps that build a module report errors, and ask leave to do work.
pub(crate) struct Reporter<'m> {
    tree: &'m Tree,
    diagnostics: &'m mut Diagnostics,
    pub budget: &'m mut Budget,
    /// A library's modules get only the warnings that bear on a value.
    is_library: bool,
    /// Nobody meant anything by what a program wrote.
    pub is_written_by_tool: bool,
    /// Nothing is reported or poisoned, since the work in hand may fail without harm.
    is_muted: bool,
    is_partial: bool,
    is_opaque: bool,
    /// Names whose declarations, drivers or readers are not all known.
    poisoned: FxHashSet<Symbol>,
    /// Faults that may be why some net has no driver, which wait for the check on nets.
    miswirings: Vec<Diagnostic>,
    /// An error such as a select out of range, which counts only if its value is used.
    deferred: Option<Box<Diagnostic>>,
    /// The last generate block that had a select out of range.
    overrun_block: Option<ScopeId>,
}

impl<'m> Reporter<'m> {
    pub fn new(
        tree: &'m Tree,
        module: &Module,
        diagnostics: &'m mut Diagnostics,
        budget: &'m mut Budget,
    ) -> Self {
        Self {
            tree,
            diagnostics,
            budget,
            is_library: module.provenance == Provenance::Library,
            is_written_by_tool: false,
            is_muted: false,
            is_partial: false,
            is_opaque: false,
            poisoned: module.poisoned.clone(),
            miswirings: Vec::new(),
            deferred: None,
            overrun_block: None,
        }
    }

    /// Reports what was found in reading the module, now that it is being used.
    pub fn report_reading_faults(&mut self, module: &Module) {
        let found = module.diagnostics.iter();
        self.diagnostics
            .extend(found.filter(|found| matters_in_library(found)).cloned());
    }

    /// The reporter for a module that this one instantiates.
    pub fn for_module(&mut self, module: &Module) -> Reporter<'_> {
        Reporter::new(self.tree, module, self.diagnostics, self.budget)
    }

    pub fn report(&mut self, diagnostic: Diagnostic) -> Reported {
        let is_unwanted = self.is_muted || self.is_library && !matters_in_library(&diagnostic);
        // In a module that is partly unread, any later error may be a consequence.
        if is_unwanted || self.is_partial {
            return Reported;
        }

        let is_pedantic =
            diagnostic.is_pedantic || self.is_written_by_tool && diagnostic.code.is_about_intent();
        self.report_even_if_partial(diagnostic.pedantic_if(is_pedantic))
    }

    /// See [`Diagnostics::anticipate`].
    pub fn anticipate(&mut self, symptom: Code, place: Span, cause: &Diagnostic) {
        if !self.is_muted {
            self.diagnostics.anticipate(symptom, place, cause.clone());
        }
    }

    /// For an error that no unread part of this module can have caused.
    pub fn report_even_if_partial(&mut self, error: Diagnostic) -> Reported {
        if self.budget.is_exhausted() {
            return Reported;
        }
        self.diagnostics.report(error)
    }

    /// Reports a select out of range in a generate block, unless the last one was there too: a
    /// loop that runs once too often takes all its selects out of range.
    pub fn report_overrun(&mut self, error: Diagnostic, block: ScopeId, label: &str) -> Reported {
        if self.is_muted || self.overrun_block.replace(block) == Some(block) {
            return Reported;
        }
        self.report(error.note(format!(
            "this is in the generate block `{label}`; check the bounds of its loop"
        )))
    }

    pub fn set_muted(&mut self, is_muted: bool) {
        self.is_muted = is_muted;
    }

    pub fn is_muted(&self) -> bool {
        self.is_muted
    }

    /// Whether anything in the whole design has an error.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.has_errors()
    }

    /// Keeps an error for the value that is being made, whose user takes it with `take_deferred`.
    pub fn defer(&mut self, error: impl Into<Box<Diagnostic>>) {
        self.deferred = Some(error.into());
    }

    pub fn take_deferred(&mut self) -> Option<Box<Diagnostic>> {
        self.deferred.take()
    }

    pub fn add_miswiring(&mut self, diagnostic: Diagnostic) {
        self.miswirings.push(diagnostic);
    }

    pub fn miswiring_count(&self) -> usize {
        self.miswirings.len()
    }

    pub fn into_miswirings(self) -> Vec<Diagnostic> {
        self.miswirings
    }
}

/// What earlier errors have left unknown.
impl Reporter<'_> {
    pub fn mark_partial(&mut self) {
        self.is_partial = true;
    }

    pub fn is_partial(&self) -> bool {
        self.is_partial
    }

    pub fn mark_opaque(&mut self) {
        self.is_opaque = true;
    }

    pub fn is_opaque(&self) -> bool {
        self.is_opaque
    }

    pub fn poison(&mut self, symbol: Symbol) {
        if !self.is_muted {
            self.poisoned.insert(symbol);
        }
    }

    pub fn poison_names_in(&mut self, exprs: Vec<ExprId>) {
        for name in self.tree.names_in(exprs) {
            self.poison(name.symbol);
        }
    }

    pub fn is_poisoned(&self, symbol: Symbol) -> bool {
        self.poisoned.contains(&symbol)
    }

    pub fn poisoned(&self) -> &FxHashSet<Symbol> {
        &self.poisoned
    }
}

/// The size limits. Each check comes before the work, and `span` is the text that asks for it.
impl Reporter<'_> {
    /// Pays for work on a module that has `present_cells` so far.
    #[inline]
    pub fn spend(&mut self, cost: Cost, present_cells: usize, span: Span) -> Result<(), Reported> {
        if !self.budget.try_spend(cost, present_cells) {
            return Err(self.exceed(SizeLimit::Size, span));
        }
        if self.budget.is_exhausted() {
            return Err(Reported);
        }
        Ok(())
    }

    pub fn check_width(&mut self, width: usize, span: Span) -> Result<(), Reported> {
        if width > self.budget.limit(SizeLimit::Width) {
            return Err(self.exceed(SizeLimit::Width, span));
        }
        Ok(())
    }

    /// Pays for one turn of a loop.
    pub fn iterate(&mut self, span: Span) -> Result<(), Reported> {
        if !self.budget.try_iterate() {
            return Err(self.exceed(SizeLimit::Iterations, span));
        }
        Ok(())
    }

    /// Every recursion of the elaborator passes here, and `leave` ends it.
    pub fn enter(&mut self, span: Span) -> Result<(), Reported> {
        if !self.budget.try_enter() {
            return Err(self.exceed(SizeLimit::Depth, span));
        }
        Ok(())
    }

    pub fn leave(&mut self) {
        self.budget.leave();
    }

    /// Reports a limit as passed. That ends elaboration, unless only one value is too wide.
    #[cold]
    pub fn exceed(&mut self, limit: SizeLimit, span: Span) -> Reported {
        let recursion = match limit {
            SizeLimit::Depth => self.budget.instances.direct_recursion(self.tree),
            _ => None,
        };
        let error = recursion.unwrap_or_else(|| self.budget.limits().exceeded(limit, span));
        let reported = self.report_even_if_partial(error);

        if limit != SizeLimit::Width {
            self.budget.exhaust();
        }
        reported
    }
}

fn matters_in_library(diagnostic: &Diagnostic) -> bool {
    diagnostic.is_error() || diagnostic.code.bears_on_values()
}
