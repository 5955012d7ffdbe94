//! Adds names to a scope, and refuses those that are there already.

use super::entities::{Entity, NetId, ObjectId};
use super::scopes::Scopes;
use super::symbols::{NetFacts, Object, ObjectKind};
use crate::circuit::{Bounds, Net, ScopeId};
use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::cells::Cells;
use crate::elaborate::context::Context;
use crate::elaborate::report::{Cost, Reporter};
use crate::source::Span;
use crate::support::names::Symbol;
use crate::syntax::{ExprId, ExprKind, Item, Name, NetKind};

/// Declares names in one scope. It evaluates nothing: ranges and values come worked out.
pub(crate) struct Declarer<'a, 'm> {
    pub context: Context<'m>,
    pub scopes: &'a mut Scopes<'m>,
    /// Each bit of a new net gets a cell.
    pub cells: &'a mut Cells,
    pub reporter: &'a mut Reporter<'m>,
    pub scope: ScopeId,
}

/// The ranges of a net. The default is a scalar.
#[derive(Default)]
pub(super) struct NetShape {
    /// The range of a vector, which is written before the name.
    pub bounds: Option<Bounds>,
    /// The ranges of an array, which are written after the name, outermost first.
    pub dimensions: Box<[Bounds]>,
}

impl NetShape {
    fn bit_count(&self) -> usize {
        let ranges = self.dimensions.iter().chain(&self.bounds);
        ranges.fold(1, |count, range| count.saturating_mul(range.width()))
    }
}

impl Declarer<'_, '_> {
    /// What the name stands for in this very scope.
    pub(super) fn existing(&self, name: Name) -> Option<Entity> {
        self.scopes.symbols.entities.get(self.scope, name.symbol)
    }

    /// Declares anything but a net. Does nothing for a gate or instance without a name.
    pub(super) fn declare(&mut self, name: Name, kind: ObjectKind) {
        if name.symbol == Symbol::NONE || self.spend(Cost::NAME, name.span).is_err() {
            return;
        }
        if let Some(earlier) = self.existing(name) {
            self.report_duplicate(name, earlier);
            return;
        }

        let symbols = &mut self.scopes.symbols;
        let entity = Entity::Object(ObjectId::new(symbols.objects.len()));
        symbols.entities.insert(self.scope, name.symbol, entity);
        symbols.objects.push(Object {
            kind,
            span: name.span,
        });
    }

    #[inline]
    pub(super) fn declare_net(
        &mut self,
        name: Name,
        shape: NetShape,
        facts: NetFacts,
    ) -> Result<(), Reported> {
        match self.existing(name) {
            None => self.add_net(name, shape, facts),
            Some(Entity::Net(earlier)) if shape.dimensions.is_empty() => {
                self.redeclare_net(name, earlier, shape.bounds, facts)
            }
            Some(earlier) => Err(self.report_duplicate(name, earlier)),
        }
    }

    fn add_net(&mut self, name: Name, shape: NetShape, facts: NetFacts) -> Result<(), Reported> {
        let bit_count = shape.bit_count();
        let cost = Cost {
            cells: bit_count,
            ..Cost::NAME
        };
        self.spend(cost, name.span)?;
        let first = self.cells.push_net(bit_count);

        let Scopes {
            layout, symbols, ..
        } = self.scopes;
        let entity = Entity::Net(NetId::new(layout.nets.len()));
        symbols.entities.insert(self.scope, name.symbol, entity);
        symbols.net_facts.push(facts);
        layout.nets.push(Net {
            name: name.symbol,
            scope: self.scope,
            first: first.index() as u32,
            bounds: shape.bounds,
            dimensions: shape.dimensions,
            span: name.span,
        });
        Ok(())
    }

    /// A port may be declared once for its direction and once as a net.
    fn redeclare_net(
        &mut self,
        name: Name,
        id: NetId,
        bounds: Option<Bounds>,
        new: NetFacts,
    ) -> Result<(), Reported> {
        let old = self.scopes.symbols.facts(id);
        let repeats_net = old.is_declared_as_net && new.is_declared_as_net;
        let repeats_direction = old.direction.is_some() && new.direction.is_some();
        if repeats_net || repeats_direction || !self.scopes.net(id).dimensions.is_empty() {
            return Err(self.report_duplicate(name, Entity::Net(id)));
        }

        *self.scopes.symbols.facts_mut(id) = NetFacts {
            direction: old.direction.or(new.direction),
            kind: old.kind.or(new.kind),
            signed: old.signed || new.signed,
            is_declared_as_net: true,
            ..old
        };

        let earlier = self.scopes.net(id);
        if earlier.bounds != bounds {
            let error = different_ranges(self.context, name, bounds, earlier);
            return Err(self.reporter.report(error));
        }

        // Only for a variable, since netlists often repeat a port as a `wire`.
        let mut ports = self.scopes.module.ports.iter();
        if new.kind.is_some_and(NetKind::is_variable)
            && ports.any(|port| port.name.span == earlier.span)
        {
            self.reporter
                .report(port_declared_again(self.context, name, earlier));
        }
        Ok(())
    }

    /// Declares the implicit nets of this scope and of those around it, outermost first. Most
    /// netlists have none, so this is not called until a name is missing.
    pub fn declare_implicit_nets(mut self) {
        let tree = self.context.tree;
        let enclosing: Vec<_> = self.scopes.enclosing(self.scope).collect();

        for scope in enclosing.into_iter().rev() {
            if !self.scopes.start_implicit_nets(scope) {
                continue;
            }

            self.scope = scope;
            for (position, item) in self.scopes.items(scope).iter().enumerate() {
                // These are the places where Verilog lets a use declare a net.
                let uses = match *item {
                    Item::Assign { target, .. } => vec![target],
                    Item::Gate(_) | Item::Instance(_) => tree.wiring(item),
                    _ => continue,
                };
                for part in uses.into_iter().flat_map(|expr| tree.parts(expr)) {
                    self.declare_if_missing(part, position);
                }
            }
        }
    }

    /// `position` is that of the item with the expression.
    fn declare_if_missing(&mut self, expr: ExprId, position: usize) {
        let expr = &self.context.tree[expr];
        let ExprKind::Name {
            symbol,
            may_declare: true,
        } = expr.kind
        else {
            return;
        };
        if self.scopes.is_declared_for(self.scope, symbol) || self.reporter.is_poisoned(symbol) {
            return;
        }

        let name = Name {
            symbol,
            span: expr.span,
        };
        let facts = NetFacts {
            is_implicit: true,
            is_declared_as_net: true,
            ..NetFacts::default()
        };
        // Only the size limit can fail here, and that ends elaboration by itself.
        let net = NetId::new(self.scopes.layout.nets.len());
        if self.add_net(name, NetShape::default(), facts).is_ok() {
            self.scopes.note_implicit_net(net, position);
        }
    }

    #[inline]
    fn spend(&mut self, cost: Cost, span: Span) -> Result<(), Reported> {
        self.reporter.spend(cost, self.cells.len(), span)
    }

    #[cold]
    fn report_duplicate(&mut self, name: Name, earlier: Entity) -> Reported {
        let earlier = self.scopes.declaration_of(earlier);
        let error = duplicate_name(self.context.text(name.symbol), name.span, earlier);
        self.reporter.poison(name.symbol);
        self.reporter.report(error)
    }
}

/// The error for two declarations of one name, which may be given in either order.
pub(crate) fn duplicate_name(name: &str, one: Span, other: Span) -> Diagnostic {
    Diagnostic::new(Code::DuplicateName, format!("`{name}` is declared twice"))
        .label(one.max(other), "declared again here")
        .label(one.min(other), "first declared here")
        .help("rename one of them, or remove it")
}

fn different_ranges(
    context: Context,
    name: Name,
    bounds: Option<Bounds>,
    earlier: &Net,
) -> Diagnostic {
    let describe = |bounds: Option<Bounds>| match bounds {
        Some(bounds) => format!("here it is `{bounds}`"),
        None => "here it is a single bit".into(),
    };

    let text = context.text(name.symbol);
    let message = format!("`{text}` is declared with two different ranges");
    Diagnostic::new(Code::DuplicateName, message)
        .label(name.span, describe(bounds))
        .label(earlier.span, describe(earlier.bounds))
        .help("write the same range in both places")
}

fn port_declared_again(context: Context, name: Name, port: &Net) -> Diagnostic {
    let text = context.text(name.symbol);
    let range = port
        .bounds
        .map_or(String::new(), |bounds| format!("{bounds} "));

    Diagnostic::new(
        Code::NotPortable,
        format!("`{text}` is declared in the header, and other tools refuse a second declaration"),
    )
    .label(name.span, "declared again here")
    .label(port.span, "this declares it in full")
    .help(format!(
        "remove the second, and write `output reg {range}{text}` in the header"
    ))
}
