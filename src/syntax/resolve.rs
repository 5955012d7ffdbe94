//! Which declaration a name in the text refers to. This needs no elaboration, so it also serves
//! where there are errors.

use super::{
    Block, Direction, ExprId, ExprKind, GateKind, Generate, Instance, Item, Module, Name,
    Provenance, Selector, Tree,
};
use crate::source::{Sources, Span};
use crate::support::names::Symbol;

#[derive(Clone, Copy)]
pub(crate) enum Meaning<'a> {
    Module(&'a Module),
    /// A port has a direction.
    Net(Option<Direction>),
    /// A port that the header makes of other nets, as in `.low(a[3:0])`.
    Joint(Option<ExprId>),
    Parameter,
    Genvar,
    Gate(GateKind),
    Instance(&'a Instance),
    Block(&'a Block),
}

#[derive(Clone, Copy)]
pub(crate) struct Declared<'a> {
    pub name: Name,
    pub meaning: Meaning<'a>,
}

#[derive(Clone, Copy)]
pub(crate) struct Definition<'a> {
    pub name: Name,
    pub meaning: Meaning<'a>,
    /// The one that it stands in.
    pub module: &'a Module,
    /// The generate block that it stands in.
    pub block: Option<&'a Block>,
}

impl Tree {
    /// The design's own modules hide a library's, and an earlier one hides a later.
    pub fn module_index(&self, symbol: Symbol) -> Option<usize> {
        let named = self
            .modules
            .iter()
            .enumerate()
            .filter(|(_, module)| module.name.symbol == symbol);
        named
            .min_by_key(|(_, module)| module.provenance == Provenance::Library)
            .map(|(index, _)| index)
    }

    /// The names that the item adds to the scope that it stands in.
    pub fn declared_by<'a>(&'a self, item: &'a Item) -> impl Iterator<Item = Declared<'a>> {
        let names = match item {
            Item::Declaration(all) => all
                .nets
                .iter()
                .map(|net| (net.name, Meaning::Net(all.direction)))
                .collect(),
            Item::Parameter(parameter) => vec![(parameter.name, Meaning::Parameter)],
            Item::Genvar(name) => vec![(*name, Meaning::Genvar)],
            Item::Gate(gate) => vec![(gate.name, Meaning::Gate(gate.kind))],
            Item::Instance(instance) => vec![(instance.name, Meaning::Instance(instance))],
            Item::Generate(generate) => {
                let variable = match **generate {
                    Generate::For(header, _) if header.declares => {
                        Some((header.variable, Meaning::Genvar))
                    }
                    _ => None,
                };
                let blocks = generate.blocks().into_iter().map(|block| &self[block]);
                blocks
                    .filter_map(|block| Some((block.label?, Meaning::Block(block))))
                    .chain(variable)
                    .collect()
            }
            _ => Vec::new(),
        };
        names
            .into_iter()
            .filter(|(name, _)| name.symbol != Symbol::NONE)
            .map(|(name, meaning)| Declared { name, meaning })
    }

    /// The generate blocks that hold the span, innermost first. A block's label is outside it.
    pub fn blocks_around(&self, span: Span, sources: &Sources) -> Vec<&Block> {
        let is_around = |block: &&Block| {
            sources.holds(block.span, span) && block.label.is_none_or(|label| label.span != span)
        };
        // A block is finished, and so added, before those around it.
        self.blocks.iter().filter(is_around).collect()
    }
}

pub(crate) struct Resolver<'a> {
    tree: &'a Tree,
    sources: &'a Sources,
}

impl<'a> Resolver<'a> {
    pub fn new(tree: &'a Tree, sources: &'a Sources) -> Self {
        Self { tree, sources }
    }

    /// The name that touches this gap in the text, and its definition. A dotted name has several
    /// if the branches of a generate statement share a label.
    pub fn at(&self, gap: Span) -> Option<(Span, Vec<Definition<'a>>)> {
        let touches =
            |span: Span| span.start <= gap.start && gap.end <= span.end && span.start < span.end;
        let module = self
            .tree
            .modules
            .iter()
            .find(|module| self.sources.holds(module.span, gap))?;
        let (mut found, mut plain) = (None, None);
        self.tree.each_item(&module.items, |item| {
            plain = self
                .tree
                .declared_by(item)
                .map(|declared| declared.name)
                .find(|name| touches(name.span))
                .or(plain);
            match item {
                Item::Instance(instance) if touches(instance.module.span) => {
                    found = self
                        .module(instance.module)
                        .map(|definition| (instance.module.span, definition));
                }
                Item::Instance(instance) => {
                    for connection in instance.connections.iter().chain(&instance.overrides) {
                        if let Selector::Name(pin) = connection.to
                            && touches(pin.span)
                        {
                            found = self
                                .pin(instance, pin.symbol)
                                .map(|definition| (pin.span, definition));
                        }
                    }
                }
                Item::Generate(generate) => {
                    if let Generate::For(header, _) = **generate {
                        plain = [header.variable, header.stepped]
                            .into_iter()
                            .find(|name| touches(name.span))
                            .or(plain);
                    }
                }
                _ => {}
            }
        });
        let declared = || {
            plain.and_then(|name| {
                Some((
                    name.span,
                    self.name(module, name)
                        .into_iter()
                        .min_by_key(|found| found.name.span != name.span)?,
                ))
            })
        };
        let used = || {
            let is_name = |&id: &ExprId| {
                matches!(
                    self.tree[id].kind,
                    ExprKind::Name { .. } | ExprKind::Member(..)
                )
            };
            let names = (0..self.tree.exprs.len()).map(ExprId::new).filter(is_name);
            let (id, span) = names
                .map(|id| (id, self.last_name(id)))
                .find(|&(_, span)| touches(span))?;
            Some((span, self.path(module, id)))
        };
        let own = || {
            Some((module.name.span, self.module(module.name)?))
                .filter(|_| touches(module.name.span))
        };
        found
            .or_else(declared)
            .or_else(own)
            .map(|(span, only)| (span, vec![only]))
            .or_else(used)
    }

    /// Of `a.b`, the span of `b`.
    fn last_name(&self, id: ExprId) -> Span {
        match (self.tree[id].kind, self.tree[id].span) {
            (ExprKind::Member(_, symbol), Span { end, .. }) => Span {
                start: end.saturating_sub(self.tree.names.text(symbol).len() as u32),
                end,
            },
            (_, span) => span,
        }
    }

    fn module(&self, name: Name) -> Option<Definition<'a>> {
        let module = &self.tree.modules[self.tree.module_index(name.symbol)?];
        Some(Definition {
            name: module.name,
            meaning: Meaning::Module(module),
            module,
            block: None,
        })
    }

    /// A port or parameter of the instance's module.
    fn pin(&self, instance: &Instance, symbol: Symbol) -> Option<Definition<'a>> {
        let module = self.module(instance.module)?.module;
        let is_itself = |nets: ExprId| matches!(self.tree[nets].kind, ExprKind::Name { symbol: own, .. } if own == symbol);
        match module
            .ports
            .iter()
            .find(|port| port.name.symbol == symbol && !port.nets.is_some_and(is_itself))
        {
            Some(port) => Some(Definition {
                name: port.name,
                meaning: Meaning::Joint(port.nets),
                module,
                block: None,
            }),
            None => self.declared_in(module, None, symbol).next(),
        }
    }

    /// Of `wire y; output y;`, the one with the direction comes first.
    fn declared_in(
        &self,
        module: &'a Module,
        block: Option<&'a Block>,
        symbol: Symbol,
    ) -> impl Iterator<Item = Definition<'a>> + use<'a> {
        let all = items_of(module, block)
            .iter()
            .flat_map(|item| self.tree.declared_by(item));
        let mut all: Vec<_> = all.filter(|found| found.name.symbol == symbol).collect();
        all.sort_by_key(|found| !matches!(found.meaning, Meaning::Net(Some(_))));
        all.dedup_by(|later, _| !matches!(later.meaning, Meaning::Block(_)));
        all.into_iter()
            .map(move |Declared { name, meaning }| Definition {
                name,
                meaning,
                module,
                block,
            })
    }

    /// A net that has no declaration is defined by its first use.
    fn name(&self, module: &'a Module, name: Name) -> Vec<Definition<'a>> {
        let blocks = self.tree.blocks_around(name.span, self.sources);
        let scopes = || blocks.iter().copied().map(Some).chain([None]);
        let first_use = |block| {
            let uses = items_of(module, block)
                .iter()
                .flat_map(|item| self.tree.names_in(self.tree.wiring(item)));
            let name = uses
                .filter(|used| used.symbol == name.symbol)
                .min_by_key(|used| used.span)?;
            Some(Definition {
                name,
                meaning: Meaning::Net(None),
                module,
                block,
            })
        };
        let mut declared = scopes().map(|block| {
            self.declared_in(module, block, name.symbol)
                .collect::<Vec<_>>()
        });
        declared
            .find(|found| !found.is_empty())
            .unwrap_or_else(|| Vec::from_iter(scopes().rev().find_map(first_use)))
    }

    /// Follows `stage[i].carry` from its first name.
    fn path(&self, module: &'a Module, mut id: ExprId) -> Vec<Definition<'a>> {
        let mut members = Vec::new();
        let first = loop {
            id = match self.tree[id].kind {
                ExprKind::Name { symbol, .. } => {
                    break self.name(
                        module,
                        Name {
                            symbol,
                            span: self.tree[id].span,
                        },
                    );
                }
                ExprKind::Index(base, _) => base,
                ExprKind::Member(base, symbol) => {
                    members.push(symbol);
                    base
                }
                _ => return Vec::new(),
            };
        };
        let inside = |outer: Definition<'a>| match outer.meaning {
            Meaning::Block(block) => Some((outer.module, Some(block))),
            Meaning::Instance(instance) => Some((self.module(instance.module)?.module, None)),
            _ => None,
        };
        members.into_iter().rev().fold(first, |outers, symbol| {
            let scopes = outers.into_iter().filter_map(inside);
            scopes
                .flat_map(|(module, block)| self.declared_in(module, block, symbol))
                .collect()
        })
    }
}

fn items_of<'a>(module: &'a Module, block: Option<&'a Block>) -> &'a [Item] {
    block.map_or(&module.items, |block| &block.items)
}
