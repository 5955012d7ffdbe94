//! Each distinct name is stored once, and known by a number.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::support::index::index_type;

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
        Self {
            text: String::new(),
            bounds: vec![0, 0],
            table: HashTable::new(),
        }
    }
}

/// Netlists number their nets, and use neighbours together. Names that differ only in the last
/// character get neighbouring buckets, which saves most of the cache misses.
fn hash(name: &str) -> u32 {
    let (last, rest) = name.as_bytes().split_last().unwrap_or((&0, &[]));
    (FxBuildHasher.hash_one(rest) as u32).wrapping_add((*last).into())
}

/// The table takes its bucket from the low bits and its tag from the high ones.
fn widen(hash: u32) -> u64 {
    u64::from(hash.wrapping_mul(0x9e37_79b9)) << 32 | u64::from(hash)
}

impl Names {
    pub fn text(&self, symbol: Symbol) -> &str {
        &self.text[self.bounds[symbol.index()] as usize..self.bounds[symbol.index() + 1] as usize]
    }

    /// A netlist has a new name in about every 40 bytes.
    pub fn reserve_for(&mut self, netlist: &str) {
        self.table
            .reserve(netlist.len() / 40, |entry| widen(entry.0));
    }

    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    fn bytes(&self, symbol: Symbol) -> &[u8] {
        &self.text.as_bytes()
            [self.bounds[symbol.index()] as usize..self.bounds[symbol.index() + 1] as usize]
    }

    #[inline]
    pub fn find(&self, name: &str) -> Option<Symbol> {
        let hash = hash(name);
        self.table
            .find(widen(hash), |&(other, symbol)| {
                other == hash && self.bytes(symbol) == name.as_bytes()
            })
            .map(|entry| entry.1)
    }

    pub fn intern(&mut self, name: &str) -> Symbol {
        self.find(name).unwrap_or_else(|| {
            let (hash, symbol) = (hash(name), self.fresh(name));
            self.table
                .insert_unique(widen(hash), (hash, symbol), |entry| widen(entry.0));
            symbol
        })
    }

    /// A copy that can give a symbol's text, but not find one.
    pub fn texts_only(&self) -> Self {
        Self {
            text: self.text.clone(),
            bounds: self.bounds.clone(),
            table: HashTable::new(),
        }
    }

    /// A symbol that reads as `name` but equals no other, for a net that a reader makes up.
    pub fn fresh(&mut self, name: &str) -> Symbol {
        self.text.push_str(name);
        self.bounds.push(self.text.len() as u32);
        Symbol::new(self.bounds.len() - 2)
    }
}

/// A table for one pass over a large netlist. Nearly every name there was used a moment ago, or
/// was declared just after one that was. Both are found without a visit to the table, which is
/// too large for the cache.
pub(crate) struct Streamed {
    names: Names,
    /// By hash.
    recent: Vec<(u32, Symbol)>,
    /// The symbols after the last one that was guessed, and after the last one that was looked up.
    guesses: [usize; 2],
}

impl Streamed {
    const RECENT: usize = 1 << 15;

    pub fn for_text(netlist: &str) -> Self {
        let mut names = Names::default();
        names.reserve_for(netlist);
        Self {
            names,
            recent: vec![(0, Symbol::NONE); Self::RECENT],
            guesses: [1; 2],
        }
    }

    /// Gives what [`Names::intern`] would.
    #[inline]
    pub fn intern(&mut self, name: &str) -> Symbol {
        let (hash, names) = (hash(name), &mut self.names);
        let recent = &mut self.recent[hash as usize % Self::RECENT];
        let fits =
            |symbol: Symbol| symbol != Symbol::NONE && names.bytes(symbol) == name.as_bytes();
        if recent.0 != hash || !fits(recent.1) {
            let guessed = self
                .guesses
                .into_iter()
                .filter(|&guess| guess < names.len())
                .map(Symbol::new)
                .find(|&guess| fits(guess));
            *recent = (hash, guessed.unwrap_or_else(|| names.intern(name)));
            self.guesses[usize::from(guessed.is_none())] = recent.1.index() + 1;
        }
        recent.1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_streamed_table_numbers_names_as_a_plain_one_does() {
        let (mut plain, mut streamed, mut random) = (
            Names::default(),
            Streamed::for_text(""),
            fastrand::Rng::with_seed(1),
        );
        for step in 0..400_000_usize {
            let next = step % 100_000;
            for number in [
                next,
                next.saturating_sub(random.usize(..50)),
                random.usize(..120_000),
            ] {
                let name = if number == 7 {
                    String::new()
                } else {
                    format!("n{number}")
                };
                assert_eq!(streamed.intern(&name), plain.intern(&name), "{name}");
            }
        }
    }
}
