//! Which declaration a name in the text refers to. This needs no elaboration, so it also serves
//! an editor while the text has errors.

mod declared;

pub(crate) use self::declared::{Declared, Meaning};
use super::{Block, ExprId, ExprKind, Generate, Instance, Item, Module, Name, Selector, Tree};
use crate::source::{Sources, Span};
use crate::support::names::Symbol;

/// A declared name, with the scope that it is declared in.
#[derive(Clone, Copy)]
pub(crate) struct Definition<'a> {
    pub name: Name,
    pub meaning: Meaning<'a>,
    pub module: &'a Module,
    /// The generate block, unless it is declared in the module itself.
    pub block: Option<&'a Block>,
}

/// A module, or a generate block in it.
#[derive(Clone, Copy)]
struct Scope<'a> {
    module: &'a Module,
    block: Option<&'a Block>,
}

impl<'a> Scope<'a> {
    fn of_module(module: &'a Module) -> Self {
        Self {
            module,
            block: None,
        }
    }

    fn items(self) -> &'a [Item] {
        match self.block {
            Some(block) => &block.items,
            None => &self.module.items,
        }
    }

    fn define(self, name: Name, meaning: Meaning<'a>) -> Definition<'a> {
        Definition {
            name,
            meaning,
            module: self.module,
            block: self.block,
        }
    }
}

/// A name as it is written, and what it refers to.
struct Occurrence<'a> {
    span: Span,
    definition: Definition<'a>,
}

/// A name as it is written, and all that it may refer to. A dotted name has several definitions if
/// the branches of a generate construct share a label.
pub(crate) struct Reference<'a> {
    pub span: Span,
    pub definitions: Vec<Definition<'a>>,
}

pub(crate) struct Resolver<'a> {
    tree: &'a Tree,
    sources: &'a Sources,
}

impl<'a> Resolver<'a> {
    pub fn new(tree: &'a Tree, sources: &'a Sources) -> Self {
        Self { tree, sources }
    }

    /// The name that touches this gap in the text.
    pub fn reference_at(&self, gap: Span) -> Option<Reference<'a>> {
        let mut modules = self.tree.modules.iter();
        let module = modules.find(|module| self.sources.contains(module.span, gap))?;

        let outside_expressions = self
            .in_instance(module, gap)
            .or_else(|| self.in_declaration(module, gap))
            .or_else(|| self.module_name_at(module.name, gap));
        if let Some(Occurrence { span, definition }) = outside_expressions {
            let definitions = vec![definition];
            return Some(Reference { span, definitions });
        }

        let (expr, span) = self
            .tree
            .expr_ids()
            .filter_map(|expr| Some((expr, self.last_name(expr)?)))
            .find(|&(_, span)| touches(span, gap))?;
        let definitions = self.follow_path(module, expr);
        Some(Reference { span, definitions })
    }

    /// The module, port or parameter that an instance names at the gap.
    fn in_instance(&self, module: &'a Module, gap: Span) -> Option<Occurrence<'a>> {
        let mut found = None;
        self.tree.each_item(&module.items, |item| {
            let Item::Instance(instance) = item else {
                return;
            };
            if touches(instance.module.span, gap) {
                found = self.module_name_at(instance.module, gap);
                return;
            }

            for connection in instance.connections.iter().chain(&instance.overrides) {
                if let Selector::Name(pin) = connection.to
                    && touches(pin.span, gap)
                {
                    let definition = self.pin(instance, pin.symbol);
                    found = definition.map(|definition| Occurrence {
                        span: pin.span,
                        definition,
                    });
                }
            }
        });
        found
    }

    /// The name that is declared at the gap, or that a loop's header assigns there.
    fn in_declaration(&self, module: &'a Module, gap: Span) -> Option<Occurrence<'a>> {
        let is_at_gap = |name: &Name| touches(name.span, gap);

        let mut found = None;
        self.tree.each_item(&module.items, |item| {
            let mut declared = self.tree.declared_by(item).map(|declared| declared.name);
            found = declared.find(is_at_gap).or(found);

            if let Item::Generate(generate) = item
                && let Generate::For(header, _) = **generate
            {
                found = [header.variable, header.stepped]
                    .into_iter()
                    .find(is_at_gap)
                    .or(found);
            }
        });
        // The declarations of procedural code are not among the module's items.
        let blocks = self.tree.blocks_around(gap, self.sources);
        let mut locals = blocks
            .iter()
            .flat_map(|block| &block.items)
            .flat_map(|item| self.tree.declared_by(item));
        let name = found.or_else(|| {
            locals
                .find(|declared| is_at_gap(&declared.name))
                .map(|declared| declared.name)
        })?;

        // Of several blocks with one label, this very one is meant.
        let definitions = self.look_up(module, name).into_iter();
        let definition = definitions.min_by_key(|definition| definition.name.span != name.span)?;
        Some(Occurrence {
            span: name.span,
            definition,
        })
    }

    fn module_name_at(&self, name: Name, gap: Span) -> Option<Occurrence<'a>> {
        if !touches(name.span, gap) {
            return None;
        }

        let module = self.module(name)?;
        let definition = Scope::of_module(module).define(module.name, Meaning::Module(module));
        Some(Occurrence {
            span: name.span,
            definition,
        })
    }

    /// The span of a name, or of the `b` in `a.b`. Other expressions have none.
    fn last_name(&self, expr: ExprId) -> Option<Span> {
        let span = self.tree[expr].span;
        match self.tree[expr].kind {
            ExprKind::Name { .. } => Some(span),
            ExprKind::Member(_, member) => {
                let length = self.tree.names.text(member).len() as u32;
                Some(Span {
                    start: span.end.saturating_sub(length),
                    end: span.end,
                })
            }
            _ => None,
        }
    }

    fn module(&self, name: Name) -> Option<&'a Module> {
        Some(&self.tree.modules[self.tree.module_index(name.symbol)?])
    }

    /// A port or parameter of the instance's module.
    fn pin(&self, instance: &Instance, name: Symbol) -> Option<Definition<'a>> {
        let scope = Scope::of_module(self.module(instance.module)?);

        let is_namesake = |nets: ExprId| matches!(self.tree[nets].kind, ExprKind::Name { symbol, .. } if symbol == name);
        for port in &scope.module.ports {
            if port.name.symbol == name && !port.nets.is_some_and(is_namesake) {
                return Some(scope.define(port.name, Meaning::PortExpression(port.nets)));
            }
        }

        self.declared_in(scope, name).into_iter().next()
    }

    /// The one declaration of the name in this very scope, and any more blocks with that label.
    /// Of `wire y; output y;`, the one with the direction is taken.
    fn declared_in(&self, scope: Scope<'a>, name: Symbol) -> Vec<Definition<'a>> {
        let mut definitions: Vec<_> = scope
            .items()
            .iter()
            .flat_map(|item| self.tree.declared_by(item))
            .filter(|declared| declared.name.symbol == name)
            .map(|declared| scope.define(declared.name, declared.meaning))
            .collect();

        definitions.sort_by_key(|found| !matches!(found.meaning, Meaning::Net(Some(_))));
        definitions.dedup_by(|later, _| !matches!(later.meaning, Meaning::Block(_)));
        definitions
    }

    /// Looks for a name's declaration from the innermost scope outwards.
    fn look_up(&self, module: &'a Module, name: Name) -> Vec<Definition<'a>> {
        let blocks = self.tree.blocks_around(name.span, self.sources).into_iter();
        let mut scopes: Vec<_> = blocks
            .map(|block| Scope {
                module,
                block: Some(block),
            })
            .collect();
        scopes.push(Scope::of_module(module));

        for &scope in &scopes {
            let definitions = self.declared_in(scope, name.symbol);
            if !definitions.is_empty() {
                return definitions;
            }
        }

        // An implicit net is defined by its first use, in the outermost scope that has one.
        for &scope in scopes.iter().rev() {
            if let Some(first_use) = self.first_use(scope, name.symbol) {
                return vec![scope.define(first_use, Meaning::Net(None))];
            }
        }
        Vec::new()
    }

    fn first_use(&self, scope: Scope<'a>, name: Symbol) -> Option<Name> {
        scope
            .items()
            .iter()
            .flat_map(|item| self.tree.names_in(self.tree.wiring(item)))
            .filter(|used| used.symbol == name)
            .min_by_key(|used| used.span)
    }

    /// Follows `stage[i].carry` from its first name.
    fn follow_path(&self, module: &'a Module, mut expr: ExprId) -> Vec<Definition<'a>> {
        let mut members = Vec::new();
        let first = loop {
            expr = match self.tree[expr].kind {
                ExprKind::Name { symbol, .. } => {
                    break Name {
                        symbol,
                        span: self.tree[expr].span,
                    };
                }
                ExprKind::Index(base, _) => base,
                ExprKind::Member(base, member) => {
                    members.push(member);
                    base
                }
                _ => return Vec::new(),
            };
        };

        let mut definitions = self.look_up(module, first);
        for &member in members.iter().rev() {
            let scopes = definitions
                .iter()
                .filter_map(|&outer| self.scope_inside(outer));
            definitions = scopes
                .flat_map(|scope| self.declared_in(scope, member))
                .collect();
        }
        definitions
    }

    /// The scope that a dot after this name leads into.
    fn scope_inside(&self, outer: Definition<'a>) -> Option<Scope<'a>> {
        match outer.meaning {
            Meaning::Block(block) | Meaning::NamedBlock(block) => Some(Scope {
                module: outer.module,
                block: Some(block),
            }),
            Meaning::Instance(instance) => self.module(instance.module).map(Scope::of_module),
            _ => None,
        }
    }
}

/// Whether the gap is in the name's text or at either end of it.
fn touches(name: Span, gap: Span) -> bool {
    name.start <= gap.start && gap.end <= name.end && name.start < name.end
}
