//! What each name of a module stands for, in each of its scopes.

use rustc_hash::FxHashMap;

use crate::circuit::ScopeId;
use crate::elaborate::body::Entity;
use crate::support::names::Symbol;

#[derive(Debug, Default)]
pub(in crate::elaborate) struct Entities {
    /// The module's own scope by symbol, if it has a good share of all names, as a flat netlist
    /// does. Nets that are used together then lie together.
    listed: Vec<Option<Entity>>,
    hashed: FxHashMap<(ScopeId, Symbol), Entity>,
}

impl Entities {
    /// For a module with about `own` of the design's `all` names.
    pub fn sized(own: usize, all: usize) -> Self {
        Self {
            listed: if own * 16 > all {
                vec![None; all]
            } else {
                Vec::new()
            },
            hashed: FxHashMap::default(),
        }
    }

    #[inline]
    pub fn get(&self, scope: ScopeId, symbol: Symbol) -> Option<Entity> {
        match self.listed.get(symbol.index()) {
            Some(&entity) if scope == ScopeId::MODULE => entity,
            _ => self.hashed.get(&(scope, symbol)).copied(),
        }
    }

    pub fn insert(&mut self, scope: ScopeId, symbol: Symbol, entity: Entity) {
        match self.listed.get_mut(symbol.index()) {
            Some(place) if scope == ScopeId::MODULE => *place = Some(entity),
            _ => _ = self.hashed.insert((scope, symbol), entity),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = ((ScopeId, Symbol), Entity)> {
        let listed = self
            .listed
            .iter()
            .enumerate()
            .filter_map(|(symbol, &entity)| {
                Some(((ScopeId::MODULE, Symbol::new(symbol)), entity?))
            });
        listed.chain(self.hashed.iter().map(|(&key, &entity)| (key, entity)))
    }
}
