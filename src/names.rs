//! Each distinct name is stored once, and known by a number.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::index::index_type;

index_type! {
    /// A name in a [`Names`] table.
    Symbol
}

impl Symbol {
    /// The empty name.
    pub const NONE: Self = Self(0);
}

#[derive(Clone, Debug)]
pub(crate) struct Names {
    text: String,
    /// Where each name starts in `text`, and where the last one ends.
    bounds: Vec<u32>,
    /// The hash is kept beside the symbol, so that growing the table reads no text.
    table: HashTable<(u32, Symbol)>,
}

impl Default for Names {
    fn default() -> Self {
        Self { text: String::new(), bounds: vec![0, 0], table: HashTable::new() }
    }
}

fn hash(name: &str) -> u32 {
    FxBuildHasher.hash_one(name.as_bytes()) as u32
}

/// The table takes its bucket from the low bits and its tag from the high ones.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Names {
    pub fn text(&self, symbol: Symbol) -> &str {
        &self.text[self.bounds[symbol.index()] as usize..self.bounds[symbol.index() + 1] as usize]
    }

    pub fn find(&self, name: &str) -> Option<Symbol> {
        let hash = hash(name);
        self.table.find(widen(hash), |&(other, symbol)| other == hash && self.text(symbol) == name).map(|entry| entry.1)
    }

    pub fn intern(&mut self, name: &str) -> Symbol {
        self.find(name).unwrap_or_else(|| {
            let (hash, symbol) = (hash(name), self.fresh(name));
            self.table.insert_unique(widen(hash), (hash, symbol), |entry| widen(entry.0));
            symbol
        })
    }

    /// A copy that can give a symbol's text, but not find one.
    pub fn texts_only(&self) -> Self {
        Self { text: self.text.clone(), bounds: self.bounds.clone(), table: HashTable::new() }
    }

    /// A symbol that reads as `name` but equals no other, for a net that a reader makes up.
    pub fn fresh(&mut self, name: &str) -> Symbol {
        self.text.push_str(name);
        self.bounds.push(self.text.len() as u32);
        Symbol::new(self.bounds.len() - 2)
    }
}
