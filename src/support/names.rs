//! Interned names: each distinct name is stored once, and known by a number.
//!
//! Every name in a netlist passes through here, and the hash table of a million-gate design is far
//! larger than the cache. So the hash puts similar names in neighbouring buckets, and [`StreamingInterner`]
//! answers most questions without visiting the table at all.

use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::support::index::index_type;

index_type! {
    /// A name in a [`Names`] table. Symbols are numbered in the order in which they were made.
    Symbol
}

impl Symbol {
    /// The absence of a name. Its text is empty, and interning never returns it.
    pub const NONE: Self = Self(0);
}

/// The hash of a name, in 32 bits so that an [`Entry`] fits in eight bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct NameHash(u32);

impl NameHash {
    /// Netlists number their nets, and use neighbours together. Names that differ only in the last
    /// character get neighbouring buckets, which saves most of the cache misses.
    #[inline]
    fn of(name: &str) -> Self {
        let (&last, rest) = name.as_bytes().split_last().unwrap_or((&0, &[]));
        let hash_of_rest = FxBuildHasher.hash_one(rest) as u32;
        Self(hash_of_rest.wrapping_add(last.into()))
    }

    /// The 64 bits that the hash table wants. It takes the bucket from the low bits, which stay
    /// as they are, and a tag from the high bits, which are scrambled so that neighbours differ.
    #[inline]
    fn widened(self) -> u64 {
        const GOLDEN_RATIO: u32 = 0x9e37_79b9;

        u64::from(self.0.wrapping_mul(GOLDEN_RATIO)) << 32 | u64::from(self.0)
    }
}

/// A symbol with the hash of its text, which is kept so that growing the table reads no text.
#[derive(Clone, Copy, Debug)]
struct Entry {
    hash: NameHash,
    symbol: Symbol,
}

/// The interner: it gives the symbol for a name, and the name for a symbol.
#[derive(Clone, Debug)]
pub(crate) struct Names {
    /// All the names, end to end.
    text: String,
    /// Where each name starts in `text`, followed by where the last one ends.
    offsets: Vec<u32>,
    table: HashTable<Entry>,
}

impl Default for Names {
    /// A table that holds only [`Symbol::NONE`].
    fn default() -> Self {
        Self {
            text: String::new(),
            offsets: vec![0, 0],
            table: HashTable::new(),
        }
    }
}

impl Names {
    /// Makes room for the names that a netlist of this length is likely to have.
    pub fn reserve_for(&mut self, netlist: &str) {
        const BYTES_PER_NEW_NAME: usize = 40;

        let expected = netlist.len() / BYTES_PER_NEW_NAME;
        self.table.reserve(expected, |entry| entry.hash.widened());
    }

    /// The number of symbols, counting [`Symbol::NONE`].
    pub fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    pub fn text(&self, symbol: Symbol) -> &str {
        &self.text[self.range(symbol)]
    }

    /// The symbol for `name`, if it has been interned.
    #[inline]
    pub fn find(&self, name: &str) -> Option<Symbol> {
        let hash = NameHash::of(name);
        let entry = self.table.find(hash.widened(), |entry| {
            entry.hash == hash && self.has_text(entry.symbol, name)
        })?;
        Some(entry.symbol)
    }

    /// The symbol for `name`, which is made if there is none yet.
    pub fn intern(&mut self, name: &str) -> Symbol {
        if let Some(symbol) = self.find(name) {
            return symbol;
        }

        let hash = NameHash::of(name);
        let symbol = self.fresh(name);
        self.table
            .insert_unique(hash.widened(), Entry { hash, symbol }, |entry| {
                entry.hash.widened()
            });
        symbol
    }

    /// A symbol that reads as `name` but equals no other, for a net that a reader makes up.
    pub fn fresh(&mut self, name: &str) -> Symbol {
        let symbol = Symbol::new(self.len());
        self.text.push_str(name);
        self.offsets.push(self.text.len() as u32);
        symbol
    }

    /// A copy without the hash table. It can give a symbol's text, but cannot find a symbol.
    pub fn texts_only(&self) -> Self {
        Self {
            text: self.text.clone(),
            offsets: self.offsets.clone(),
            table: HashTable::new(),
        }
    }

    /// Slices the text as bytes, which saves the checks for the boundaries of characters.
    #[inline]
    fn has_text(&self, symbol: Symbol, name: &str) -> bool {
        &self.text.as_bytes()[self.range(symbol)] == name.as_bytes()
    }

    #[inline]
    fn range(&self, symbol: Symbol) -> Range<usize> {
        self.offsets[symbol.index()] as usize..self.offsets[symbol.index() + 1] as usize
    }
}

/// An interner for one pass over a large netlist.
///
/// Nearly every name there was used a moment ago, or was declared just after one that was. The
/// first kind is found in a small cache, and the second by guessing the next symbol. Neither needs
/// a visit to the hash table.
pub(crate) struct StreamingInterner {
    names: Names,
    /// The cache, in which each hash has one slot that holds the latest name to fall in it.
    recent: Vec<Entry>,
    /// The index of the symbol after the last one that was guessed rightly.
    after_guessed: usize,
    /// The index of the symbol after the last one that came from the hash table.
    after_looked_up: usize,
}

impl StreamingInterner {
    const RECENT_SLOTS: usize = 1 << 15;

    pub fn for_text(netlist: &str) -> Self {
        let mut names = Names::default();
        names.reserve_for(netlist);

        let vacant = Entry {
            hash: NameHash(0),
            symbol: Symbol::NONE,
        };
        let first_name = Symbol::NONE.index() + 1;
        Self {
            names,
            recent: vec![vacant; Self::RECENT_SLOTS],
            after_guessed: first_name,
            after_looked_up: first_name,
        }
    }

    /// Gives the symbol that [`Names::intern`] would.
    #[inline]
    pub fn intern(&mut self, name: &str) -> Symbol {
        let hash = NameHash::of(name);
        let slot = hash.0 as usize % Self::RECENT_SLOTS;

        let recent = self.recent[slot];
        if recent.hash == hash && self.stands_for(recent.symbol, name) {
            return recent.symbol;
        }

        let symbol = self.guess_or_look_up(name);
        self.recent[slot] = Entry { hash, symbol };
        symbol
    }

    #[inline]
    fn guess_or_look_up(&mut self, name: &str) -> Symbol {
        for guess in [self.after_guessed, self.after_looked_up] {
            if guess < self.names.len() && self.stands_for(Symbol::new(guess), name) {
                self.after_guessed = guess + 1;
                return Symbol::new(guess);
            }
        }

        let symbol = self.names.intern(name);
        self.after_looked_up = symbol.index() + 1;
        symbol
    }

    /// A vacant slot holds [`Symbol::NONE`], which must not be taken for the empty name.
    #[inline]
    fn stands_for(&self, symbol: Symbol, name: &str) -> bool {
        symbol != Symbol::NONE && self.names.has_text(symbol, name)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// One number has the empty name, which must not be confused with [`Symbol::NONE`].
    fn name_of(number: usize) -> String {
        if number == 7 {
            String::new()
        } else {
            format!("n{number}")
        }
    }

    #[test]
    fn a_streamed_table_numbers_names_as_a_plain_one_does() {
        let mut plain = Names::default();
        let mut streamed = StreamingInterner::for_text("");
        let mut random = fastrand::Rng::with_seed(1);

        for step in 0..400_000_usize {
            let next = step % 100_000;
            let recent = next.saturating_sub(random.usize(..50));
            let anywhere = random.usize(..120_000);

            for name in [next, recent, anywhere].map(name_of) {
                assert_eq!(streamed.intern(&name), plain.intern(&name), "{name}");
            }
        }
    }
}
