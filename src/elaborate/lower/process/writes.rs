//! What the statements that have run so far assign to each bit.
//!
//! The writes are in one table. A *layer* remembers what it has replaced there, so that one side of
//! a choice can be run and taken back at a cost that depends only on what that side assigns.

use rustc_hash::FxHashMap;

use crate::elaborate::cells::{Bit, Cells};

/// A bit of a variable, as one kind of assignment sees it. Later statements read what `=` writes,
/// while what `<=` writes waits for the end of the block.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Slot {
    pub is_blocking: bool,
    pub bit: Bit,
}

impl Slot {
    pub fn blocking(bit: Bit) -> Self {
        Self {
            is_blocking: true,
            bit,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Write {
    /// Whether the bit has been assigned.
    pub happens: Bit,
    /// What it was assigned. It means nothing where that did not happen.
    pub value: Bit,
}

impl Write {
    pub const NONE: Self = Self {
        happens: Bit::ZERO,
        value: Bit::ZERO,
    };

    pub fn of(value: Bit) -> Self {
        Self {
            happens: Bit::ONE,
            value,
        }
    }
}

/// Writes that differ from some earlier state, in the order of their slots.
pub(super) type Changes = Vec<(Slot, Write)>;

#[derive(Default)]
pub(super) struct Writes {
    current: FxHashMap<Slot, Write>,
    /// Outermost first, with what each slot had before the layer first wrote it.
    layers: Vec<FxHashMap<Slot, Write>>,
}

impl Writes {
    #[inline]
    pub fn get(&self, slot: Slot) -> Write {
        self.current.get(&slot).copied().unwrap_or(Write::NONE)
    }

    pub fn set(&mut self, slot: Slot, write: Write) {
        let replaced = self.current.insert(slot, write).unwrap_or(Write::NONE);
        if let Some(layer) = self.layers.last_mut() {
            layer.entry(slot).or_insert(replaced);
        }
    }

    pub fn apply(&mut self, changes: impl IntoIterator<Item = (Slot, Write)>) {
        for (slot, write) in changes {
            self.set(slot, write);
        }
    }

    pub fn depth(&self) -> usize {
        self.layers.len()
    }

    pub fn open_layer(&mut self) {
        self.layers.push(FxHashMap::default());
    }

    /// Takes back what the innermost layer has written, and returns it.
    pub fn close_layer(&mut self) -> Changes {
        let changes = self.changes_since(self.depth() - 1);

        for (slot, replaced) in self.layers.pop().into_iter().flatten() {
            if replaced == Write::NONE {
                self.current.remove(&slot);
            } else {
                self.current.insert(slot, replaced);
            }
        }
        changes
    }

    /// What the layers from this depth on have written.
    pub fn changes_since(&self, depth: usize) -> Changes {
        let mut slots: Vec<Slot> = self.layers[depth..]
            .iter()
            .flat_map(FxHashMap::keys)
            .copied()
            .collect();
        slots.sort_unstable();
        slots.dedup();

        slots
            .into_iter()
            .map(|slot| (slot, self.get(slot)))
            .collect()
    }
}

/// Multiplexers that share one select. The bits of a word are mostly assigned together, so they
/// also share the gates for whether they are.
pub(super) struct Selector {
    select: Bit,
    inverted: Option<Bit>,
    happens: FxHashMap<(Bit, Bit), Bit>,
}

impl Selector {
    pub fn new(select: Bit) -> Self {
        Self {
            select,
            inverted: None,
            happens: FxHashMap::default(),
        }
    }

    /// `then` where the select is 1, and `otherwise` where it is 0.
    pub fn choose_write(&mut self, cells: &mut Cells, then: Write, otherwise: Write) -> Write {
        let value = match (then.happens, otherwise.happens) {
            (Bit::ZERO, _) => otherwise.value,
            (_, Bit::ZERO) => then.value,
            _ => self.choose_switched(cells, then.value, otherwise.value),
        };

        let key = (then.happens, otherwise.happens);
        let happens = match self.happens.get(&key) {
            Some(&known) => known,
            None => self.choose(cells, then.happens, otherwise.happens),
        };
        self.happens.insert(key, happens);

        Write { happens, value }
    }

    fn choose_switched(&mut self, cells: &mut Cells, then: Bit, otherwise: Bit) -> Bit {
        if cells.enable_of(then) == Bit::ONE && cells.enable_of(otherwise) == Bit::ONE {
            return self.choose(cells, then, otherwise);
        }
        cells.choose_switched(self.select, &[then], &[otherwise])[0]
    }

    pub fn choose(&mut self, cells: &mut Cells, then: Bit, otherwise: Bit) -> Bit {
        match (then, otherwise) {
            _ if then == otherwise => return then,
            (_, Bit::ZERO) => return cells.and(self.select, then),
            (Bit::ONE, _) => return cells.or(self.select, otherwise),
            _ => {}
        }

        let inverted = *self.inverted.get_or_insert_with(|| cells.not(self.select));
        let if_set = cells.and(self.select, then);
        let if_clear = cells.and(inverted, otherwise);
        cells.or(if_set, if_clear)
    }
}

/// Gives the bits of variables their values after writes that may not have happened.
#[derive(Default)]
pub(super) struct Holder(FxHashMap<Bit, Selector>);

impl Holder {
    /// The value that was written, or else the one that was `held`.
    pub fn value(&mut self, cells: &mut Cells, write: Write, held: Bit) -> Bit {
        match write.happens {
            Bit::ONE => write.value,
            Bit::ZERO => held,
            happens => {
                let selector = self
                    .0
                    .entry(happens)
                    .or_insert_with(|| Selector::new(happens));
                selector.choose_switched(cells, write.value, held)
            }
        }
    }
}
