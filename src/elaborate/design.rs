//! The modules of a design, each elaborated when first instantiated, within the limits.

use rustc_hash::{FxHashMap, FxHashSet};

use super::body::{Body, Constant};
use super::module::ModuleBuilder;
use crate::circuit::{Layout, LayoutId};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Reported, SizeLimit, SizeLimits};
use crate::source::{Sources, Span};
use crate::support::names::Symbol;
use crate::syntax::{Name, Tree};

/// Values for a module's parameters. `None` is a real or unknown one.
pub(super) type Overrides = Vec<(Symbol, Option<Constant>)>;

pub(super) struct Elaborator<'a> {
    pub tree: &'a Tree,
    pub sources: &'a Sources,
    pub limits: SizeLimits,
    pub x_as: Option<bool>,
    pub diagnostics: &'a mut Diagnostics,
    /// The index of the module that each name stands for.
    pub modules: &'a FxHashMap<Symbol, usize>,
    pub bodies: Vec<Body>,
    pub layouts: Vec<Layout>,
    /// `None` while the body is being built.
    built: FxHashMap<(usize, Overrides), Option<LayoutId>>,
    /// The instances being elaborated, outermost first, by their module's name.
    open: Vec<Name>,
    depth: usize,
    steps: usize,
    iterations: usize,
    /// The cells of the finished bodies.
    stored: usize,
    /// A limit was passed, and all work is being abandoned.
    pub is_exhausted: bool,
    /// ElaboratedModules that have been reported as unknown.
    pub missing: FxHashSet<Symbol>,
    /// Each search for a similar name reads all names, so only the first few errors get one.
    suggestions: usize,
}

impl<'a> Elaborator<'a> {
    pub fn new(
        request: &super::Request<'a>,
        modules: &'a FxHashMap<Symbol, usize>,
        diagnostics: &'a mut Diagnostics,
    ) -> Self {
        Self {
            tree: request.tree,
            sources: request.sources,
            limits: request.limits,
            x_as: request.x_as,
            diagnostics,
            modules,
            bodies: Vec::new(),
            layouts: Vec::new(),
            built: FxHashMap::default(),
            open: Vec::new(),
            depth: 0,
            steps: 0,
            iterations: 0,
            stored: 0,
            is_exhausted: false,
            missing: FxHashSet::default(),
            suggestions: 0,
        }
    }

    pub fn report(&mut self, diagnostic: Diagnostic) -> Reported {
        if self.is_exhausted {
            Reported
        } else {
            self.diagnostics.report(diagnostic)
        }
    }

    pub fn may_suggest(&mut self) -> bool {
        self.suggestions += 1;
        self.suggestions <= 60
    }

    pub fn exceed(&mut self, limit: SizeLimit, span: Span) -> Reported {
        let mut diagnostic = self.limits.exceeded(limit, span);
        if let (SizeLimit::Depth, [.., outer, inner]) = (limit, &self.open[..])
            && outer.symbol == inner.symbol
        {
            diagnostic = self.recursion(*inner, 0);
        }
        let reported = self.report(diagnostic);
        self.is_exhausted |= limit != SizeLimit::Width;
        reported
    }

    /// Accounts for work on bits, which may be much even where it makes few cells, and for the
    /// `cells` that the module in hand will then have.
    pub fn spend(&mut self, steps: usize, cells: usize, span: Span) -> Result<(), Reported> {
        const STEPS_A_CELL: usize = 12;
        let size = self.limits.get(SizeLimit::Size);
        self.steps = self.steps.saturating_add(steps);
        if self.steps > size.saturating_mul(STEPS_A_CELL)
            || self.stored.saturating_add(cells) > size
        {
            return Err(self.exceed(SizeLimit::Size, span));
        }
        if self.is_exhausted {
            Err(Reported)
        } else {
            Ok(())
        }
    }

    pub fn iterate(&mut self, span: Span) -> Result<(), Reported> {
        self.iterations += 1;
        if self.iterations > self.limits.get(SizeLimit::Iterations) {
            return Err(self.exceed(SizeLimit::Iterations, span));
        }
        Ok(())
    }

    /// Every recursion of the elaborator passes here, and `leave` ends it.
    pub fn enter(&mut self, span: Span) -> Result<(), Reported> {
        if self.depth >= self.limits.get(SizeLimit::Depth) {
            return Err(self.exceed(SizeLimit::Depth, span));
        }
        self.depth += 1;
        Ok(())
    }

    pub fn leave(&mut self) {
        self.depth -= 1;
    }

    /// `used` is the module's name where it is instantiated.
    pub fn specialise(
        &mut self,
        module: usize,
        overrides: Overrides,
        used: Name,
    ) -> Result<LayoutId, Reported> {
        let key = (module, overrides);
        match self.built.get(&key) {
            Some(&Some(layout)) => return Ok(layout),
            Some(None) => {
                let cycle = self
                    .open
                    .iter()
                    .rev()
                    .take_while(|open| open.symbol != used.symbol)
                    .count();
                return Err(self.report(self.recursion(used, cycle)));
            }
            None => {}
        }
        self.spend(400, 0, used.span)?;
        self.enter(used.span)?;
        self.built.insert(key.clone(), None);
        self.open.push(used);
        let mut builder = ModuleBuilder::new(self, module);
        builder.build(&key.1);
        let layout = builder.finish();
        self.open.pop();
        self.leave();
        self.built.insert(key, Some(layout));
        Ok(layout)
    }

    /// Marks the top module as being built, so that an instance of it inside itself is noticed.
    pub fn open_top(&mut self, module: usize, overrides: Overrides) {
        self.built.insert((module, overrides), None);
        self.open = vec![self.tree.modules[module].name];
    }

    pub fn store(&mut self, body: Body, layout: Layout) -> LayoutId {
        self.stored += body.cells.len();
        self.bodies.push(body);
        self.layouts.push(layout);
        LayoutId::new(self.bodies.len() - 1)
    }

    /// The last `between` open instances lie between the module and this instance of itself.
    fn recursion(&self, used: Name, between: usize) -> Diagnostic {
        let name = self.tree.text(used);
        let diagnostic = Diagnostic::new(Code::RecursiveModule, format!("module `{name}` contains itself"))
            .label(used.span, format!("an instance of `{name}`, inside `{name}`"))
            .help("instantiate another module here, or end the recursion with a generate `if` on a parameter");
        let steps = self.open[self.open.len() - between..].iter().take(8);
        steps.fold(diagnostic, |diagnostic, step| {
            diagnostic.label(step.span, format!("by way of `{}`", self.tree.text(*step)))
        })
    }
}
