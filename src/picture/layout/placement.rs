//! The slots that columns are made of, and the wires between the slots of neighbouring columns.
//!
//! A slot holds a part, or a wire on its way to a later column. Such a wire takes up room as a
//! part does, which is why none runs through a gate.

use std::mem;
use std::ops::{Index, IndexMut};

use crate::picture::part::{Part, PartId, Shape};
use crate::support::index::index_type;

index_type! {
    /// The index of a slot in its placement.
    SlotId
}

/// The place of one part, or of one passing wire, in a column.
pub(in crate::picture) struct Slot {
    /// The net that leaves on its right.
    pub net: PartId,
    /// Whether the net only passes through. If not, the part that drives the net stands here.
    pub is_passing: bool,
    /// The slot of the column before that feeds each of its pins, from the top pin down.
    pub sources: Vec<SlotId>,
    /// The pins of the column after that it feeds.
    pub readers: Vec<Pin>,
    /// How many slots are above it in its column.
    pub rank: i32,
    /// The height of its middle, where its net leaves.
    pub y: i32,
    /// The room that it needs above its middle, and again below.
    pub reach: i32,
}

/// One input of a slot.
#[derive(Clone, Copy)]
pub(in crate::picture) struct Pin {
    pub slot: SlotId,
    /// The top pin has index 0.
    pub index: usize,
}

impl Slot {
    /// The slot of a part. A gate needs two steps for each pin, and one more above and below.
    fn of_part(net: PartId, part: &Part, sources: Vec<SlotId>) -> Self {
        let reach = match part.shape {
            Shape::Gate(_) => part.reads.len() as i32 + 1,
            Shape::Input | Shape::Constant(_) | Shape::Cut | Shape::Output => 1,
        };
        Self {
            net,
            is_passing: false,
            sources,
            readers: Vec::new(),
            rank: 0,
            y: 0,
            reach,
        }
    }

    /// The slot of a wire that comes from `source` and goes on to the next column.
    fn passing(net: PartId, source: SlotId) -> Self {
        Self {
            net,
            is_passing: true,
            sources: vec![source],
            readers: Vec::new(),
            rank: 0,
            y: 0,
            reach: 1,
        }
    }

    /// How far below its middle a pin is. Pins are two steps apart, and centred on the middle.
    pub fn pin_offset(&self, index: usize) -> i32 {
        2 * index as i32 + 1 - self.sources.len() as i32
    }

    /// The height of a pin.
    pub fn pin_y(&self, index: usize) -> i32 {
        self.y + self.pin_offset(index)
    }
}

/// All the slots of a picture.
pub(in crate::picture) struct Placement {
    pub(super) slots: Vec<Slot>,
    /// The columns from left to right, each with its slots from the top down.
    pub columns: Vec<Vec<SlotId>>,
}

impl Index<SlotId> for Placement {
    type Output = Slot;

    fn index(&self, id: SlotId) -> &Slot {
        &self.slots[id.index()]
    }
}

impl IndexMut<SlotId> for Placement {
    fn index_mut(&mut self, id: SlotId) -> &mut Slot {
        &mut self.slots[id.index()]
    }
}

/// The slots of one net, in consecutive columns: that of its part, and then those that it passes.
struct Run {
    net: PartId,
    first_column: usize,
    slots: Vec<SlotId>,
}

impl Placement {
    /// Makes the slots, in the order of the parts and without heights. `column_of` has the column
    /// of each part.
    pub(super) fn new(parts: &[Part], column_of: &[usize]) -> Self {
        let column_count = column_of.iter().max().map_or(0, |last| last + 1);
        let mut placement = Self {
            slots: Vec::new(),
            columns: vec![Vec::new(); column_count],
        };

        let mut runs: Vec<Run> = Vec::new();
        for (index, (part, &column)) in parts.iter().zip(column_of).enumerate() {
            let mut sources = Vec::new();
            for read in &part.reads {
                sources.push(placement.extend_run(&mut runs[read.index()], column - 1));
            }

            let net = PartId::new(index);
            let slot = placement.add(column, Slot::of_part(net, part, sources));
            runs.push(Run {
                net,
                first_column: column,
                slots: vec![slot],
            });
        }

        placement.assign_pins();
        placement
    }

    /// Makes the net reach this column, if it does not yet, and returns its slot there.
    fn extend_run(&mut self, run: &mut Run, column: usize) -> SlotId {
        for next_column in run.first_column + run.slots.len()..=column {
            let source = run.slots[run.slots.len() - 1];
            let passing = self.add(next_column, Slot::passing(run.net, source));
            run.slots.push(passing);
        }
        run.slots[column - run.first_column]
    }

    /// Adds a slot at the bottom of a column.
    fn add(&mut self, column: usize, mut slot: Slot) -> SlotId {
        let id = SlotId::new(self.slots.len());
        slot.rank = self.columns[column].len() as i32;
        self.slots.push(slot);
        self.columns[column].push(id);
        id
    }

    /// Puts the slots of a column in this order, from the top down.
    pub(super) fn set_order(&mut self, column: usize, order: Vec<SlotId>) {
        for (&id, rank) in order.iter().zip(0..) {
            self[id].rank = rank;
        }
        self.columns[column] = order;
    }

    /// Gives each slot's pins to its sources in the order of their ranks, and tells each source
    /// which pins it feeds. A gate does not mind which pin is which, and this way the wires to one
    /// gate do not cross.
    pub(super) fn assign_pins(&mut self) {
        for slot in &mut self.slots {
            slot.readers.clear();
        }

        for slot in (0..self.slots.len()).map(SlotId::new) {
            let mut sources = mem::take(&mut self[slot].sources);
            sources.sort_by_key(|&source| self[source].rank);

            for (index, &source) in sources.iter().enumerate() {
                self[source].readers.push(Pin { slot, index });
            }
            self[slot].sources = sources;
        }
    }
}
