//! Builds one module in two passes: first every name is declared, then everything is wired.

use rustc_hash::FxHashSet;

use super::body::{Body, Entity};
use super::cells::builder::{Bit, Cell, Cells};
use super::design::{Elaborator, Overrides};
use crate::circuit::{Layout, LayoutId, Scope, ScopeId};
use crate::diagnostic::{Code, Diagnostic, Reported, SizeLimit};
use crate::source::Span;
use crate::support::names::Symbol;
use crate::syntax::{Construct, Direction, ExprId, Item, Module, Name, NetKind, Provenance};

/// What may be named in the expression in hand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Wiring,
    /// Only parameters. The text says what the value is for.
    Constant(&'static str),
    /// A user's question, which declares no nets.
    Probe,
}

pub(super) struct ScopeItems<'a> {
    pub items: &'a [Item],
    /// Whether its implicit nets have been declared.
    pub is_swept: bool,
    /// For each instance among the items, its children, unless it has an error.
    pub children: Vec<Option<std::ops::Range<usize>>>,
}

pub(super) struct ModuleBuilder<'e, 'a> {
    pub design: &'e mut Elaborator<'a>,
    pub module: &'a Module,
    pub cells: Cells,
    pub body: Body,
    pub layout: Layout,
    pub scope: ScopeId,
    pub scopes: Vec<ScopeItems<'a>>,
    pub mode: Mode,
    pub poisoned: FxHashSet<Symbol>,
    /// A select out of range, which is an error only if its value is used.
    pub fault: Option<Box<Diagnostic>>,
    /// The last generate block with a select out of range.
    overrun: Option<ScopeId>,
}

impl<'e, 'a> ModuleBuilder<'e, 'a> {
    pub fn new(design: &'e mut Elaborator<'a>, module: usize) -> Self {
        let module = &design.tree.modules[module];
        design.diagnostics.extend(
            module
                .diagnostics
                .iter()
                .filter(|found| found.is_error())
                .cloned(),
        );
        let layout = Layout {
            module: module.name.symbol,
            is_library: module.provenance == Provenance::Library,
            spans: Vec::new(),
            nets: Vec::new(),
            scopes: vec![Scope {
                parent: None,
                label: String::new(),
            }],
            children: Vec::new(),
        };
        Self {
            design,
            module,
            cells: Cells::new(),
            body: Body::default(),
            layout,
            scope: ScopeId::MODULE,
            scopes: vec![ScopeItems {
                items: &module.items,
                is_swept: false,
                children: Vec::new(),
            }],
            mode: Mode::Wiring,
            poisoned: module.poisoned.clone(),
            fault: None,
            overrun: None,
        }
    }

    pub fn report(&mut self, mut diagnostic: Diagnostic) -> Reported {
        // A loop that runs once too often takes all its selects out of range.
        if diagnostic.code == Code::SelectOutOfRange && self.scope != ScopeId::MODULE {
            if self.overrun.replace(self.scope) == Some(self.scope) {
                return Reported;
            }
            let block = &self.layout.scopes[self.scope.index()].label;
            diagnostic = diagnostic.note(format!(
                "this is in the generate block `{block}`; check the bounds of its loop"
            ));
        }
        // In a module that is partly unread, any later error may be a consequence.
        let is_idle = self.layout.is_library && !diagnostic.is_error() || self.body.is_partial;
        if is_idle {
            Reported
        } else {
            self.design.report(diagnostic)
        }
    }

    pub fn text(&self, symbol: Symbol) -> &'a str {
        self.design.tree.names.text(symbol)
    }

    /// The source of an expression, short enough to quote.
    pub fn quote(&self, span: Span) -> String {
        let words: Vec<_> = self
            .design
            .sources
            .text(span)
            .split_whitespace()
            .take(40)
            .collect();
        crate::support::text::shortened(&words.join(" "), 60).into()
    }

    /// Checks the limits before work on `bits` bits that makes up to `cells` cells.
    pub fn spend(&mut self, bits: usize, cells: usize, span: Span) -> Result<(), Reported> {
        self.design
            .spend(bits, self.cells.cells.len().saturating_add(cells), span)
    }

    pub fn check_width(&mut self, width: usize, span: Span) -> Result<usize, Reported> {
        if width > self.design.limits.get(SizeLimit::Width) {
            Err(self.design.exceed(SizeLimit::Width, span))
        } else {
            Ok(width)
        }
    }

    pub fn nested<T>(
        &mut self,
        span: Span,
        work: impl FnOnce(&mut Self) -> Result<T, Reported>,
    ) -> Result<T, Reported> {
        self.design.enter(span)?;
        let result = work(self);
        self.design.leave();
        result
    }

    pub fn build(&mut self, overrides: &Overrides) {
        if !self.module.is_damaged {
            self.refuse_unsupported(&self.module.items);
        }
        if self.module.is_damaged || self.body.is_partial {
            (self.body.is_opaque, self.body.is_partial) = (true, true);
            return;
        }
        self.declare_scope(overrides);
        self.declare_ports();
        for scope in 0..self.scopes.len() {
            self.scope = ScopeId::new(scope);
            self.wire_scope();
        }
        self.scope = ScopeId::MODULE;
        self.settle_ports();
        self.check_net_kinds();
    }

    fn check_net_kinds(&mut self) {
        for index in (0..self.layout.nets.len()).filter(|_| self.module.is_verilog) {
            let (net, kind) = (&self.layout.nets[index], self.body.facts[index].kind);
            let is_wrong = |&cell: &usize| match self.cells.cells[cell] {
                Cell::State => !matches!(kind, Some(NetKind::Reg | NetKind::Logic)),
                driven => kind == Some(NetKind::Reg) && matches!(driven, Cell::Wire(_)),
            };
            let Some(cell) = net.cells().find(is_wrong) else {
                continue;
            };
            let (is, needs) = if kind == Some(NetKind::Reg) {
                ("reg", "wire")
            } else {
                ("wire", "reg")
            };
            let warning = Diagnostic::new(
                Code::NotPortable,
                format!(
                    "`{}` is a `{is}`, but is driven like a `{needs}`",
                    self.text(net.name)
                ),
            )
            .label(self.cells.spans[cell], "driven here")
            .label(net.span, "declared here");
            self.report(warning.help(format!("declare it as a `{needs}`")));
        }
    }

    /// One error stands for all the behavioural code of a module.
    pub fn refuse_unsupported(&mut self, items: &[Item]) {
        let mut refused = Vec::new();
        for item in items {
            let &Item::Unsupported(construct, at) = item else {
                continue;
            };
            let stores = || items.iter().any(|item| matches!(item, Item::Process(_)));
            if construct != Construct::Initial || !stores() {
                refused.push((construct, at));
            }
        }
        // An `always` block says more than the `integer` that is declared for it.
        refused.sort_by_key(|&(construct, at)| {
            (
                construct.is_behavioural(),
                !self.text(at.symbol).starts_with("always"),
            )
        });
        refused.dedup_by(|later, first| later.0 == first.0 || first.0.is_behavioural());
        for &(construct, at) in refused.iter().filter(|(_, at)| at.symbol != Symbol::NONE) {
            self.report(construct.refuse(
                self.text(at.symbol),
                at,
                self.text(self.module.name.symbol),
                self.design.sources,
            ));
        }
        self.body.is_partial |= !refused.is_empty();
    }

    fn wire_scope(&mut self) {
        let scope = &mut self.scopes[self.scope.index()];
        let (items, mut children) = (scope.items, std::mem::take(&mut scope.children).into_iter());
        for item in items {
            let wired = match item {
                Item::Gate(gate) => self.wire_gate(gate),
                &Item::Assign { target, value } => self.assign(target, value),
                Item::Declaration(declaration) => self.wire_declaration(declaration),
                Item::Instance(instance) => match children.next().flatten() {
                    Some(children) => self.wire_instance(instance, children),
                    None => Err(Reported),
                },
                Item::Process(process) => self.wire_process(process),
                &Item::Table(rows) => self.wire_table(rows),
                Item::Parameter(_)
                | Item::Genvar(_)
                | Item::Generate(_)
                | Item::Unsupported(..) => Ok(()),
            };
            if self.design.is_exhausted {
                return;
            }
            if wired.is_err() {
                self.excuse(self.design.tree.wiring(item));
            }
        }
    }

    pub fn excuse(&mut self, exprs: Vec<ExprId>) {
        self.poisoned.extend(
            self.design
                .tree
                .names_in(exprs)
                .iter()
                .map(|name| name.symbol),
        );
    }

    pub fn assign(&mut self, target: ExprId, value: ExprId) -> Result<(), Reported> {
        let span = self.design.tree[target].span;
        let Ok(bits) = self.target(target) else {
            return self.lower(value, 0).and(Err(Reported));
        };
        self.assign_bits(&bits, span, value)
    }

    pub fn assign_bits(&mut self, bits: &[Bit], span: Span, value: ExprId) -> Result<(), Reported> {
        let values = self.lower_to_fit(value, bits.len(), span)?;
        self.drive(bits, &values, span);
        Ok(())
    }

    pub fn drive(&mut self, bits: &[Bit], values: &[Bit], span: Span) {
        let mut is_faulted = false;
        for (&bit, &value) in bits.iter().zip(values) {
            if self.cells.cells[bit.index()] == Cell::Open {
                self.cells.set(bit, Cell::Wire(value), span);
            } else if !std::mem::replace(&mut is_faulted, true) {
                self.second_driver(bit, span);
            }
        }
    }

    #[cold]
    pub fn second_driver(&mut self, bit: Bit, span: Span) {
        let Some(index) = self
            .layout
            .net_at(bit.index())
            .filter(|_| self.body.miswirings.len() < 10_000)
        else {
            return;
        };
        let (net, earlier) = (&self.layout.nets[index], self.cells.spans[bit.index()]);
        let name = self
            .layout
            .bit_name(net, bit.index(), &self.design.tree.names);
        let diagnostic = if self.body.facts[index].direction == Some(Direction::Input)
            && span != net.span
        {
            // If it was meant as an output, each instance would have errors too.
            self.body.is_opaque = true;
            Diagnostic::new(Code::DrivenInput, format!("`{name}` is an input, but is driven inside its module"))
                .label(span, "driven here")
                .label(net.span, "declared as an input here")
                .help("drive another net or make this one an `output`; a gate's output is its first terminal")
        } else {
            let diagnostic = Diagnostic::new(
                Code::MultipleDrivers,
                format!("`{name}` has more than one driver"),
            )
            .help("give each driver its own net, and combine them with a gate");
            if span == earlier {
                diagnostic.label(span, "driven here more than once")
            } else {
                diagnostic
                    .label(span.max(earlier), "driven again here")
                    .label(span.min(earlier), "first driven here")
            }
        };
        self.body.miswirings.push(diagnostic);
    }

    pub fn duplicate(&mut self, name: Name, earlier: Entity) -> Reported {
        let earlier = match earlier {
            Entity::Net(net) => self.layout.nets[net as usize].span,
            Entity::Other(other) => self.body.others[other as usize].1,
        };
        self.poisoned.insert(name.symbol);
        self.report(duplicate_name(self.text(name.symbol), name.span, earlier))
    }

    pub fn finish(mut self) -> LayoutId {
        (self.body.size, self.body.state_bits) =
            (self.cells.cells.len(), self.body.registers.len());
        for child in &mut self.layout.children {
            let inner = &self.design.bodies[child.layout.index()];
            child.offset = self.body.size as u32;
            self.body.size += inner.size;
            self.body.state_bits += inner.state_bits;
            if self.body.size > self.design.limits.get(SizeLimit::Size) {
                self.design.exceed(SizeLimit::Size, child.span);
                (self.body.size, self.body.state_bits) = (0, 0);
            }
        }
        if !self.poisoned.is_empty() {
            let nets = self.layout.nets.iter().zip(&mut self.body.facts);
            nets.for_each(|(net, facts)| facts.is_excused |= self.poisoned.contains(&net.name));
        }
        (self.body.cells, self.layout.spans) = (self.cells.cells, self.cells.spans);
        self.design.store(self.body, self.layout)
    }
}

pub(super) fn duplicate_name(name: &str, one: Span, other: Span) -> Diagnostic {
    Diagnostic::new(Code::DuplicateName, format!("`{name}` is declared twice"))
        .label(one.max(other), "declared again here")
        .label(one.min(other), "first declared here")
        .help("rename one of them, or remove it")
}
