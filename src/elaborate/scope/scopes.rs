//! The scopes of the module that is being built, and looking names up in them.
//!
//! The module is the outermost scope, and each generate block that is chosen or repeated is
//! another. A name stands for its declaration in the nearest scope that has one.

use std::ops::Range;
use std::{iter, mem};

use rustc_hash::{FxHashMap, FxHashSet};

use super::entities::{Entities, Entity, NetId};
use super::symbols::{NetFacts, ObjectKind, SymbolTable};
use crate::circuit::{Layout, Net, Scope, ScopeId};
use crate::diagnostic::Reported;
use crate::elaborate::body::PinProbe;
use crate::elaborate::cells::{Bit, Bits};
use crate::elaborate::instance::UndefinedInstance;
use crate::elaborate::lower::Execution;
use crate::elaborate::readings::Readings;
use crate::source::Span;
use crate::support::names::{Names, Symbol};
use crate::syntax::{ExprKind, Item, Module, Provenance};

/// What an expression may name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mode {
    /// Anything. A name that is not declared may be an implicit net.
    Wiring,
    /// As in wiring, but the value goes to a power pin, so that its nets need no driver.
    Power,

    /// Only parameters and genvars. `purpose` says what needs a constant, for messages.
    Constant { purpose: &'static str },
    /// Anything that exists: the expression is a user's question, which declares no nets.
    Probe,
}

impl Mode {
    pub fn is_constant(self) -> bool {
        matches!(self, Self::Constant { .. })
    }
}

/// Everything that has a name in the module that is being built.
pub(crate) struct Scopes<'m> {
    pub module: &'m Module,
    /// The nets, the instances and the tree of scopes. It gets its spans when the module is done.
    pub layout: Layout,
    pub symbols: SymbolTable,
    /// The values that procedural code has given to the variables, while it is being run.
    pub execution: Execution,
    /// The instances whose modules no file defines. They have no children in the layout.
    pub undefined: Vec<UndefinedInstance<'m>>,
    pub pin_probes: Vec<PinProbe>,
    pub readings: Readings,
    /// One for each of the layout's scopes.
    contents: Vec<Contents<'m>>,
    /// For each implicit net of a module with generate blocks, the position of the item that made
    /// it among those of its scope.
    implicit_positions: FxHashMap<NetId, usize>,
}

/// What one scope holds for the second pass.
#[derive(Default)]
struct Contents<'m> {
    items: &'m [Item],
    /// The position of its generate construct among the items of the scope around it.
    position: usize,
    /// The children of each instance among the items.
    instances: Vec<Result<Range<usize>, Reported>>,
    are_implicit_nets_declared: bool,
}

/// Where an item stands.
#[derive(Clone, Copy)]
pub(super) struct ItemSite {
    pub scope: ScopeId,
    /// Among the items of that scope.
    pub position: usize,
}

/// A net of one bit.
#[derive(Clone, Copy)]
pub(crate) struct Scalar {
    pub net: NetId,
    pub bit: Bit,
}

impl<'m> Scopes<'m> {
    /// Starts with the module's own scope, in which nothing is declared yet.
    pub fn new(module: &'m Module, all_names: &Names) -> Self {
        let names_in = |item: &Item| match item {
            Item::Declaration(declaration) => declaration.nets.len(),
            _ => 1,
        };
        let own_names = module.items.iter().map(names_in).sum();

        let layout = Layout {
            module: module.name.symbol,
            is_library: module.provenance == Provenance::Library,
            is_written_by_tool: false,
            spans: Vec::new(),
            nets: Vec::new(),
            scopes: vec![Scope {
                parent: None,
                label: String::new(),
            }],
            children: Vec::new(),
        };
        Self {
            module,
            layout,
            symbols: SymbolTable::new(Entities::new(own_names, all_names.len())),
            execution: Execution::default(),
            undefined: Vec::new(),
            pin_probes: Vec::new(),
            readings: Readings::default(),
            contents: vec![Contents {
                items: &module.items,
                ..Contents::default()
            }],
            implicit_positions: FxHashMap::default(),
        }
    }

    pub(super) fn add_scope(
        &mut self,
        parent: ItemSite,
        label: String,
        items: &'m [Item],
    ) -> ScopeId {
        self.layout.scopes.push(Scope {
            parent: Some(parent.scope),
            label,
        });
        self.contents.push(Contents {
            items,
            position: parent.position,
            ..Contents::default()
        });
        ScopeId::new(self.contents.len() - 1)
    }

    pub fn items(&self, scope: ScopeId) -> &'m [Item] {
        self.contents[scope.index()].items
    }

    /// Records what became of the scope's next instance.
    pub(super) fn push_instance(
        &mut self,
        scope: ScopeId,
        children: Result<Range<usize>, Reported>,
    ) {
        self.contents[scope.index()].instances.push(children);
    }

    /// The children of each instance among the scope's items, in order.
    pub fn take_instances(&mut self, scope: ScopeId) -> Vec<Result<Range<usize>, Reported>> {
        mem::take(&mut self.contents[scope.index()].instances)
    }

    /// Returns true the first time only, when the scope's implicit nets are still to be declared.
    pub(super) fn start_implicit_nets(&mut self, scope: ScopeId) -> bool {
        !mem::replace(
            &mut self.contents[scope.index()].are_implicit_nets_declared,
            true,
        )
    }

    /// Records which item made an implicit net. That matters only to generate blocks.
    pub(super) fn note_implicit_net(&mut self, net: NetId, position: usize) {
        if self.contents.len() > 1 {
            self.implicit_positions.insert(net, position);
        }
    }

    /// Whether some implicit net could be mistaken for one of a generate block.
    pub fn has_implicit_nets_around_blocks(&self) -> bool {
        !self.implicit_positions.is_empty()
    }

    /// Whether a use in `scope` finds the name declared. An implicit net of a scope further out
    /// counts only if it is made above the block.
    pub(super) fn is_declared_for(&self, scope: ScopeId, symbol: Symbol) -> bool {
        let mut block_position = usize::MAX;
        for scope in self.enclosing(scope) {
            match self.symbols.entities.get(scope, symbol) {
                Some(Entity::Net(net))
                    if self.implicit_positions.get(&net) > Some(&block_position) => {}
                Some(_) => return true,
                None => {}
            }
            block_position = self.contents[scope.index()].position;
        }
        false
    }

    /// The scope and those around it, innermost first.
    pub fn enclosing(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        iter::successors(Some(scope), |scope| {
            self.layout.scopes[scope.index()].parent
        })
    }

    /// What the name stands for, as seen from `scope`.
    #[inline]
    pub fn find(&self, scope: ScopeId, symbol: Symbol) -> Option<Entity> {
        self.enclosing(scope)
            .find_map(|scope| self.symbols.entities.get(scope, symbol))
    }

    #[inline]
    pub fn find_net(&self, scope: ScopeId, symbol: Symbol) -> Option<NetId> {
        match self.find(scope, symbol)? {
            Entity::Net(net) => Some(net),
            Entity::Object(_) => None,
        }
    }

    pub fn find_object(&self, scope: ScopeId, symbol: Symbol) -> Option<&ObjectKind> {
        match self.find(scope, symbol)? {
            Entity::Object(object) => Some(&self.symbols.object(object).kind),
            Entity::Net(_) => None,
        }
    }

    /// The net, if the expression is only the name of a scalar, as nearly all in a netlist are.
    #[inline]
    pub fn find_scalar(&self, scope: ScopeId, expr: &ExprKind) -> Option<Scalar> {
        let &ExprKind::Name { symbol, .. } = expr else {
            return None;
        };
        let id = self.find_net(scope, symbol)?;

        let net = self.net(id);
        let is_scalar = net.bounds.is_none() && net.dimensions.is_empty();
        is_scalar.then_some(Scalar {
            net: id,
            bit: Bit::new(net.first as usize),
        })
    }

    pub fn net(&self, id: NetId) -> &Net {
        &self.layout.nets[id.index()]
    }

    pub fn net_bits(&self, id: NetId) -> Bits {
        self.net(id).cells().map(Bit::new).collect()
    }

    /// The net that the bit belongs to, unless it is a gate.
    pub fn net_of(&self, bit: Bit) -> Option<NetId> {
        self.layout.net_at(bit.index()).map(NetId::new)
    }

    /// Whether the bit is of a subroutine's variable.
    pub fn is_local(&self, bit: Bit) -> bool {
        self.net_of(bit)
            .is_some_and(|net| self.symbols.facts(net).is_local)
    }

    pub fn nets(&self) -> impl Iterator<Item = (&Net, &NetFacts)> {
        self.layout.nets.iter().zip(&self.symbols.net_facts)
    }

    /// Where the thing is declared.
    pub fn declaration_of(&self, entity: Entity) -> Span {
        match entity {
            Entity::Net(net) => self.net(net).span,
            Entity::Object(object) => self.symbols.object(object).span,
        }
    }

    /// Exempts the nets with these names from the checks for drivers and readers.
    pub fn mark_poisoned_nets(&mut self, poisoned: &FxHashSet<Symbol>) {
        if poisoned.is_empty() {
            return;
        }
        for (net, facts) in self.layout.nets.iter().zip(&mut self.symbols.net_facts) {
            facts.is_poisoned = poisoned.contains(&net.name);
        }
    }
}
