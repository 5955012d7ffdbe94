//! The map from a name in a scope to the thing that it stands for.

use rustc_hash::FxHashMap;

use crate::circuit::ScopeId;
use crate::support::index::index_type;
use crate::support::names::Symbol;

/// A module that has more than one in this many of the design's names gets a dense table.
const DENSE_SHARE: usize = 16;

index_type! {
    /// A net of a module, by its place among the nets of the layout.
    NetId
}

index_type! {
    /// A named thing that is not a net, by its place in the module's symbol table.
    ObjectId
}

/// What a name stands for. Nets are the most by far, so all other things are kept apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Entity {
    Net(NetId),
    Object(ObjectId),
}

/// One name of the map.
pub(super) struct Entry {
    pub scope: ScopeId,
    pub symbol: Symbol,
    pub entity: Entity,
}

/// The names of all the scopes of one module.
#[derive(Debug, Default)]
pub(crate) struct Entities {
    /// The module's own scope, indexed by symbol, if it has a good share of all names, as a flat
    /// netlist does. Nets that are used together then lie together in memory.
    dense: Vec<Option<Entity>>,
    hashed: FxHashMap<(ScopeId, Symbol), Entity>,
}

impl Entities {
    pub(super) fn new(names_in_module: usize, names_in_design: usize) -> Self {
        let mut entities = Self::default();
        if names_in_module * DENSE_SHARE > names_in_design {
            entities.dense = vec![None; names_in_design];
        }
        entities
    }

    /// Looks in this scope only, and not in those that enclose it.
    #[inline]
    pub fn get(&self, scope: ScopeId, symbol: Symbol) -> Option<Entity> {
        match self.dense.get(symbol.index()) {
            Some(&entity) if scope == ScopeId::MODULE => entity,
            _ => self.hashed.get(&(scope, symbol)).copied(),
        }
    }

    pub(super) fn insert(&mut self, scope: ScopeId, symbol: Symbol, entity: Entity) {
        match self.dense.get_mut(symbol.index()) {
            Some(slot) if scope == ScopeId::MODULE => *slot = Some(entity),
            _ => {
                self.hashed.insert((scope, symbol), entity);
            }
        }
    }

    /// Every name, in no particular order.
    pub(super) fn iter(&self) -> impl Iterator<Item = Entry> {
        let dense = self.dense.iter().enumerate().filter_map(|(index, &slot)| {
            Some(Entry {
                scope: ScopeId::MODULE,
                symbol: Symbol::new(index),
                entity: slot?,
            })
        });
        let hashed = self.hashed.iter().map(|(&(scope, symbol), &entity)| Entry {
            scope,
            symbol,
            entity,
        });
        dense.chain(hashed)
    }
}
