//! What a name, or a dotted path of names, stands for.

use smallvec::SmallVec;

use crate::circuit::{Bounds, Layout, LayoutId, ScopeId, split_index};
use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::body::{Body, Entity, Other};
use crate::elaborate::cells::builder::{Bit, Bits, Cell};
use crate::elaborate::lower::select::Selection;
use crate::elaborate::module::{Mode, ModuleBuilder};
use crate::source::Span;
use crate::support::names::Symbol;
use crate::support::typo::nearest;
use crate::syntax::{ExprId, ExprKind, Name, verilog_identifier};

/// A scope of this module, or of an instance somewhere below it.
#[derive(Clone, Copy)]
struct Within {
    /// This module's child, the instance's layout, and where its cells start among the child's.
    instance: Option<(u32, LayoutId, usize)>,
    scope: ScopeId,
}

impl ModuleBuilder<'_, '_> {
    /// The bits of a name with its selects, and whether they are signed.
    pub fn read(&mut self, expr: ExprId) -> Result<(Bits, bool), Reported> {
        let span = self.design.tree[expr].span;
        let (selection, selects) = self.resolve(expr)?;
        let selection = self.apply_selects(selection, &selects, span, false)?;
        let signed = selection.signed;
        Ok((self.take_bits(selection, span), signed))
    }

    /// The net bits that an assignment or an output drives.
    pub fn target(&mut self, expr: ExprId) -> Result<Bits, Reported> {
        if let Some((_, bit)) = self.scalar(expr) {
            return Ok(Bits::from_elem(bit, 1));
        }
        let (tree, mut bits) = (self.design.tree, Bits::new());
        for part in tree.parts(expr) {
            let span = tree[part].span;
            let run = match tree[part].kind {
                ExprKind::Name { .. }
                | ExprKind::Index(..)
                | ExprKind::Slice { .. }
                | ExprKind::Member(..) => {
                    let (selection, selects) = self.resolve(part)?;
                    self.apply_selects(selection, &selects, span, true)?
                        .own_cells()
                }
                ExprKind::Invalid => return Err(Reported),
                _ => None,
            };
            if let Some(fault) = self.fault.take() {
                return Err(self.report(*fault));
            }
            let Some(run) = run else {
                let diagnostic = Diagnostic::new(
                    Code::NotAssignable,
                    format!("`{}` cannot be driven", self.quote(span)),
                )
                .label(span, "not a net of this module")
                .help(
                    "drive a net, a select of one, or a concatenation of those; a gate's output is its first terminal",
                );
                return Err(self.report(diagnostic));
            };
            self.check_width(bits.len() + run.len(), span)?;
            bits.extend(run.map(Bit::new));
        }
        self.spend(bits.len(), 0, tree[expr].span).map(|()| bits)
    }

    pub fn mark_read(&mut self, net: usize, bits: &[Bit], span: Span) {
        self.body.facts[net].is_read = true;
        for bit in bits {
            if self.cells.cells[bit.index()] == Cell::Open
                && self.cells.spans[bit.index()] == Span::NONE
            {
                self.cells.spans[bit.index()] = span;
            }
        }
    }

    fn owner(&self, within: Within) -> (&Body, &Layout) {
        within
            .instance
            .map_or((&self.body, &self.layout), |(_, id, _)| {
                (
                    &self.design.bodies[id.index()],
                    &self.design.layouts[id.index()],
                )
            })
    }

    /// Follows the path to a net or parameter, and returns it with the selects that remain.
    fn resolve(&mut self, expr: ExprId) -> Result<(Selection, SmallVec<[ExprId; 2]>), Reported> {
        let tree = self.design.tree;
        // Outermost first, so that the next to apply is last.
        let (mut steps, mut base) = (SmallVec::<[ExprId; 2]>::new(), expr);
        while let ExprKind::Index(inner, _)
        | ExprKind::Slice { base: inner, .. }
        | ExprKind::Member(inner, _) = tree[base].kind
        {
            steps.push(base);
            base = inner;
        }
        let ExprKind::Name { symbol, .. } = tree[base].kind else {
            return Err(Reported);
        };
        let mut name = Name {
            symbol,
            span: tree[base].span,
        };
        let mut within = Within {
            instance: None,
            scope: self.scope,
        };
        if self.find(symbol).is_none() && self.mode == Mode::Wiring {
            self.sweep();
        }
        let mut entity = self.find(symbol);
        loop {
            let other = match entity {
                Some(Entity::Net(net)) => {
                    return Ok((self.whole_net(within, net as usize, name)?, steps));
                }
                Some(Entity::Other(other)) => other as usize,
                None => match self.scalars_as_bus(within, name) {
                    Some(bus) => return Ok((bus, steps)),
                    None => return Err(self.unknown_name(within, name, steps.last().copied())),
                },
            };
            if let (Other::Constant(value, bounds), _) = &self.owner(within).0.others[other] {
                return Ok((
                    Selection::of_bits(value.bits.clone(), *bounds, value.signed, name),
                    steps,
                ));
            }
            within = self.descend(within, other, name, &mut steps)?;
            let Some((ExprKind::Member(_, member), span)) =
                steps.pop().map(|step| (tree[step].kind, tree[step].span))
            else {
                return Err(self.not_a_value(
                    name,
                    "an instance or block",
                    "name a net in it, as in `u1.carry`",
                ));
            };
            name = Name {
                symbol: member,
                span,
            };
            entity = self.owner(within).0.entities.get(within.scope, member);
        }
    }

    fn whole_net(
        &mut self,
        within: Within,
        index: usize,
        name: Name,
    ) -> Result<Selection, Reported> {
        let (body, layout) = self.owner(within);
        let net = &layout.nets[index];
        if let Mode::Constant(purpose) = self.mode {
            let diagnostic = Diagnostic::new(
                Code::NotConstant,
                format!("{purpose} must be constant, but `{}` is a net", self.text(name.symbol)),
            )
            .label(name.span, "its value is not known until the circuit runs")
            .help("use numbers, parameters and genvars; to select by a net, write `a[base +: WIDTH]` or `?:`");
            return Err(self.report(diagnostic));
        }
        Ok(Selection::of_net(
            net,
            index,
            body.facts[index].signed,
            within.instance.map(|(child, _, start)| (child, start)),
        ))
    }

    /// The scope that a block or instance opens, after the index that it may need.
    fn descend(
        &mut self,
        within: Within,
        other: usize,
        name: Name,
        steps: &mut SmallVec<[ExprId; 2]>,
    ) -> Result<Within, Reported> {
        let index = match steps.last().map(|&step| self.design.tree[step].kind) {
            Some(ExprKind::Index(_, index)) => steps
                .pop()
                .map(|_| self.integer(index, "the index of an instance"))
                .transpose()?,
            _ => None,
        };
        let (body, layout) = self.owner(within);
        let child = |position: usize| {
            let child = &layout.children[position];
            let (outer, start) = within
                .instance
                .map_or((position as u32, 0), |(outer, _, start)| {
                    (outer, start + child.offset as usize)
                });
            Within {
                instance: Some((outer, child.layout, start)),
                scope: ScopeId::MODULE,
            }
        };
        let found = match (&body.others[other].0, index) {
            (&Other::Block(scope), None) => Some(Within { scope, ..within }),
            (Other::Loop(turns), Some(index)) => {
                turns.get(&index).map(|&scope| Within { scope, ..within })
            }
            (&Other::Instance(first, None), None) => Some(child(first)),
            (&Other::Instance(first, Some(bounds)), Some(index)) => bounds
                .position(index)
                .map(|position| child(first + position)),
            (Other::Faulty, _) => return Err(Reported),
            (Other::Genvar, _) => {
                return Err(self.not_a_value(
                    name,
                    "a genvar outside its loop",
                    "use it only inside the `for` that sets it",
                ));
            }
            (Other::Gate, _) => {
                return Err(self.not_a_value(name, "a gate", "name the net on its output"));
            }
            (Other::Unusable, _) => {
                return Err(self.not_a_value(
                    name,
                    "a parameter with a real or unknown value",
                    "give it a whole number",
                ));
            }
            _ => None,
        };
        found.ok_or_else(|| {
            let diagnostic = Diagnostic::new(
                Code::SelectOutOfRange,
                format!("`{}` has no such member", self.text(name.symbol)),
            );
            self.report(
                diagnostic
                    .label(name.span, "its index is missing, needless or out of range")
                    .help("a loop or an array takes one index, as in `stage[2].carry`"),
            )
        })
    }

    fn not_a_value(&mut self, name: Name, what: &str, help: &str) -> Reported {
        if self.poisoned.contains(&name.symbol) {
            return Reported;
        }
        let diagnostic = Diagnostic::new(
            Code::UnknownNet,
            format!("`{}` is {what}, not a net", self.text(name.symbol)),
        );
        self.report(
            diagnostic
                .label(name.span, "a net or a constant belongs here")
                .help(help),
        )
    }

    /// In a question, `a` may stand for the scalars `a[0]`, `a[1]`, ... of a flat netlist.
    fn scalars_as_bus(&mut self, within: Within, name: Name) -> Option<Selection> {
        if self.mode != Mode::Probe || within.instance.is_some() {
            return None;
        }
        let mut members = std::collections::BTreeMap::new();
        for net in self
            .layout
            .nets
            .iter()
            .filter(|net| net.scope == within.scope && net.cells().len() == 1)
        {
            if let Some((_, index)) =
                split_index(self.text(net.name)).filter(|&(base, _)| base == self.text(name.symbol))
            {
                members
                    .entry(index as i32)
                    .or_insert(Bit::new(net.first as usize));
            }
        }
        let bounds = Bounds {
            msb: *members.last_key_value()?.0,
            lsb: *members.first_key_value()?.0,
        };
        (bounds.width() == members.len())
            .then(|| Selection::of_bits(members.into_values().collect(), bounds, false, name))
    }

    /// `\k[2] `, if that is a net and `k[2]` is what `select` says.
    pub fn escaped_twin(&self, select: Option<ExprId>) -> Option<(Span, String)> {
        let span = self.design.tree[select?].span;
        let text = self
            .design
            .sources
            .text(span)
            .replace(char::is_whitespace, "");
        self.find(self.design.tree.names.find(&text)?)
            .map(|_| (span, verilog_identifier(&text).into()))
    }

    /// A declaration that nothing uses may be the typo itself, and is, if the uses agree.
    fn with_declaration(
        &mut self,
        diagnostic: Diagnostic,
        used: Name,
        declared: Symbol,
    ) -> Diagnostic {
        let (span, is_port) = match self.find(declared) {
            Some(Entity::Net(net)) => (
                self.layout.nets[net as usize].span,
                self.body.facts[net as usize].is_in_header,
            ),
            Some(Entity::Other(other)) => (self.body.others[other as usize].1, false),
            None => return diagnostic,
        };
        let [right, wrong] =
            [used.symbol, declared].map(|symbol| self.design.tree.uses(&self.module.items, symbol));
        if wrong > 0 {
            return diagnostic;
        }
        self.body.is_opaque |= is_port;
        let mut diagnostic = diagnostic.label(
            span,
            format!("`{}` is declared here, and never used", self.text(declared)),
        );
        if right > 1 {
            diagnostic.labels.reverse();
            diagnostic.replacements.clear();
            let name = verilog_identifier(self.text(used.symbol));
            let help = format!("if the typo is in the declaration, write `{name}` there");
            diagnostic = diagnostic.help(help).replace(span, &*name, false);
        }
        diagnostic
    }

    #[cold]
    fn unknown_name(&mut self, within: Within, name: Name, select: Option<ExprId>) -> Reported {
        if self.poisoned.contains(&name.symbol) || self.owner(within).0.is_partial {
            return Reported;
        }
        let (text, may_suggest) = (self.text(name.symbol), self.design.may_suggest());
        let scopes: Vec<_> = if within.instance.is_some() || within.scope != self.scope {
            vec![within.scope]
        } else {
            self.enclosing().collect()
        };
        let body = self.owner(within).0;
        let entities = body
            .entities
            .iter()
            .take(if may_suggest { usize::MAX } else { 0 });
        let is_value = |entity: &Entity| match *entity {
            Entity::Net(_) => !matches!(self.mode, Mode::Constant(_)),
            Entity::Other(other) => !matches!(body.others[other as usize].0, Other::Gate),
        };
        let mut visible: Vec<Symbol> = entities
            .filter(|(key, entity)| scopes.contains(&key.0) && is_value(entity))
            .map(|(key, _)| key.1)
            .collect();
        visible.sort_unstable();
        let near = nearest(
            text,
            visible
                .into_iter()
                .map(|symbol| (self.text(symbol), symbol)),
        );
        let last_word = Span {
            start: name
                .span
                .end
                .saturating_sub(text.len() as u32)
                .max(name.span.start),
            ..name.span
        };
        let written = if self.design.sources.text(name.span).starts_with('\\') {
            name.span
        } else {
            last_word
        };
        let (kind, help) = match self.mode {
            Mode::Constant(_) => (
                "parameter",
                format!("declare it before this, as in `parameter {text} = 8;`"),
            ),
            Mode::Probe => (
                "net",
                "name a port or net of the top module, or one in an instance, as in `u1.carry`"
                    .into(),
            ),
            Mode::Wiring => (
                "net",
                format!("declare it, as in `wire {};`", verilog_identifier(text)),
            ),
        };
        let mut diagnostic =
            Diagnostic::new(Code::UnknownNet, format!("there is no {kind} `{text}`"))
                .label(name.span, "not declared")
                .help(help);
        diagnostic = match self.escaped_twin(select) {
            Some((span, twin)) => diagnostic
                .suggest(span, Some(twin))
                .note("the backslash makes the brackets part of one name, which a space ends"),
            None => diagnostic.suggest(
                written,
                near.map(|near| verilog_identifier(self.text(near))),
            ),
        };
        if let Some(near) = near.filter(|_| within.instance.is_none() && self.mode != Mode::Probe) {
            diagnostic = self.with_declaration(diagnostic, name, near);
        }
        // One missing declaration is one mistake, and the net that was meant may lack a driver for it.
        self.poisoned
            .extend(std::iter::once(name.symbol).chain(near));
        self.report(diagnostic)
    }
}
