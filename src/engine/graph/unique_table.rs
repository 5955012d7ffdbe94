//! Finds a vertex by its kind and operands, so that equal gates become one.
//!
//! A large hash table misses the cache at nearly every gate. The later operand of a gate is most
//! often recent, so the first few gates that read a vertex are listed beside it, and only the rest
//! go into a hash table.

use std::hash::BuildHasher;
use std::num::NonZeroU32;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::literal::Var;
use super::vertex::Vertex;

const LISTED_READERS: usize = 4;

/// An index of the vertices of a graph that is being built.
pub(super) struct UniqueTable {
    /// For each vertex, the first gates of which it is the later operand. Vertex 0 is the
    /// constant, so no gate has that index, and an empty slot takes no more room.
    readers: Vec<[Option<NonZeroU32>; LISTED_READERS]>,
    /// The vertices that are in no such list.
    others: HashTable<Var>,
}

impl UniqueTable {
    pub fn with_capacity(capacity: usize) -> Self {
        Self {
            readers: Vec::with_capacity(capacity),
            others: HashTable::new(),
        }
    }

    /// The vertex's place in `vertices`. If it is new, this is the place after them, and the
    /// caller must put it there.
    #[inline]
    pub fn find_or_add(&mut self, vertex: Vertex, vertices: &[Vertex]) -> Var {
        let next = Var::new(vertices.len());

        if let Some([a, b]) = vertex.operands() {
            self.readers.resize(vertices.len(), [None; LISTED_READERS]);
            for slot in &mut self.readers[a.max(b).var().index()] {
                let Some(reader) = *slot else {
                    *slot = NonZeroU32::new(next.index() as u32);
                    return next;
                };
                let reader = Var::new(reader.get() as usize);
                if vertices[reader.index()] == vertex {
                    return reader;
                }
            }
        }

        let entry = self.others.entry(
            FxBuildHasher.hash_one(vertex),
            |var| vertices[var.index()] == vertex,
            |var| FxBuildHasher.hash_one(vertices[var.index()]),
        );
        *entry.or_insert(next).get()
    }
}
