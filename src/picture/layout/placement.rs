//! Puts the parts in columns, and gives each its height on the page.
//!
//! A wire that passes a column has a slot of its own there, which is why none runs through a
//! gate. Heights are in steps of the grid, and grow downwards.

use crate::picture::part::{Part, PartId, Shape};
use crate::support::index::index_type;

index_type! { SlotId }

pub(in crate::picture) struct Slot {
    /// The net that leaves on its right.
    pub net: PartId,
    /// If not, the net's own part stands here.
    pub is_passing: bool,
    /// Slots of the column before, from the top pin down.
    pub sources: Vec<SlotId>,
    /// Of its middle.
    pub y: i32,
    /// The room that it needs above and below that.
    pub reach: i32,
    /// Slots of the column after, each with its pin.
    pub readers: Vec<(SlotId, usize)>,
}

impl Slot {
    /// How far below its middle the pin is.
    pub fn pin_offset(&self, pin: usize) -> i32 {
        2 * pin as i32 + 1 - self.sources.len() as i32
    }
}

pub(in crate::picture) struct Placement {
    slots: Vec<Slot>,
    /// Each from the top down.
    pub columns: Vec<Vec<SlotId>>,
}

impl std::ops::Index<SlotId> for Placement {
    type Output = Slot;

    fn index(&self, id: SlotId) -> &Slot {
        &self.slots[id.index()]
    }
}

impl Placement {
    pub fn new(parts: &[Part]) -> Self {
        let mut placement = Self::in_columns(parts, &columns(parts));
        placement.reduce_crossings();
        placement.straighten();
        placement
    }

    fn in_columns(parts: &[Part], column_of: &[usize]) -> Self {
        let count = column_of.iter().max().map_or(0, |last| last + 1);
        let mut placement = Self {
            slots: Vec::new(),
            columns: vec![Vec::new(); count],
        };
        // For each net, its slots from left to right.
        let mut runs: Vec<Vec<SlotId>> = Vec::new();
        for (at, (part, &column)) in parts.iter().zip(column_of).enumerate() {
            let mut source = |&net: &PartId| {
                let (run, first) = (&mut runs[net.index()], column_of[net.index()]);
                while first + run.len() < column {
                    run.push(placement.add(
                        first + run.len(),
                        net,
                        true,
                        run[run.len() - 1..].to_vec(),
                        1,
                    ));
                }
                run[column - 1 - first]
            };
            let sources = part.reads.iter().map(&mut source).collect();
            let reach = if matches!(part.shape, Shape::Gate(_)) {
                part.reads.len() as i32 + 1
            } else {
                1
            };
            runs.push(vec![placement.add(
                column,
                PartId::new(at),
                false,
                sources,
                reach,
            )]);
        }
        placement.link_readers();
        placement
    }

    fn add(
        &mut self,
        column: usize,
        net: PartId,
        is_passing: bool,
        sources: Vec<SlotId>,
        reach: i32,
    ) -> SlotId {
        let (id, y) = (
            SlotId::new(self.slots.len()),
            self.columns[column].len() as i32,
        );
        self.slots.push(Slot {
            net,
            is_passing,
            sources,
            y,
            reach,
            readers: Vec::new(),
        });
        self.columns[column].push(id);
        id
    }

    /// Gives each slot's pins the order of their sources, since a gate does not mind which is which.
    fn link_readers(&mut self) {
        self.slots.iter_mut().for_each(|slot| slot.readers.clear());
        for at in 0..self.slots.len() {
            let mut sources = std::mem::take(&mut self.slots[at].sources);
            sources.sort_by_key(|&source| self[source].y);
            for (pin, source) in sources.iter().enumerate() {
                self.slots[source.index()]
                    .readers
                    .push((SlotId::new(at), pin));
            }
            self.slots[at].sources = sources;
        }
    }

    /// Sorts each column by where its neighbours are, to and fro, and keeps the best order.
    /// Meanwhile a slot's `y` is its rank.
    fn reduce_crossings(&mut self) {
        let mut best = (usize::MAX, Vec::new());
        for pass in 0..16 {
            let (is_rightward, count) = (pass % 2 == 1, self.columns.len());
            for column in (0..count).map(|step| if is_rightward { step } else { count - 1 - step })
            {
                let mut order = std::mem::take(&mut self.columns[column]);
                order.sort_by_cached_key(|&id| {
                    let (slot, readers) =
                        (&self[id], self[id].readers.iter().map(|reader| reader.0));
                    let near = if is_rightward {
                        slot.sources.clone()
                    } else {
                        readers.collect()
                    };
                    let sum: i32 = near.iter().map(|&other| self[other].y * 64).sum();
                    sum.checked_div(near.len() as i32).unwrap_or(slot.y * 64)
                });
                self.set_order(column, order);
            }
            let crossings = self.crossings();
            if crossings < best.0 {
                best = (crossings, self.columns.clone());
            }
        }
        best.1
            .into_iter()
            .enumerate()
            .for_each(|(column, order)| self.set_order(column, order));
        self.link_readers();
    }

    fn set_order(&mut self, column: usize, order: Vec<SlotId>) {
        order
            .iter()
            .zip(0..)
            .for_each(|(id, rank)| self.slots[id.index()].y = rank);
        self.columns[column] = order;
    }

    fn crossings(&self) -> usize {
        let mut crossings = 0;
        for column in &self.columns {
            let mut above: Vec<i32> = Vec::new();
            for &id in column {
                let ranks = || self[id].sources.iter().map(|&source| self[source].y);
                crossings += ranks()
                    .map(|rank| above.len() - above.partition_point(|&y| y <= rank))
                    .sum::<usize>();
                ranks().for_each(|rank| above.insert(above.partition_point(|&y| y <= rank), rank));
            }
        }
        crossings
    }

    /// The heights at which the wire from each source, and that to each reader, would be level.
    fn level_heights(&self, id: SlotId) -> [Vec<i32>; 2] {
        let slot = &self[id];
        let from = slot
            .sources
            .iter()
            .enumerate()
            .map(|(pin, &source)| self[source].y - slot.pin_offset(pin));
        [
            from.collect(),
            slot.readers
                .iter()
                .map(|&(reader, pin)| self[reader].y + self[reader].pin_offset(pin))
                .collect(),
        ]
    }

    /// Draws slots towards their neighbours, and then makes as many wires level as it can.
    fn straighten(&mut self) {
        let count = self.columns.len();
        for column in (0..12).flat_map(|_| (0..count).chain((0..count).rev())) {
            self.settle(column, |slot, [from, to]| {
                let sum: i32 = from.iter().chain(&to).sum();
                (
                    sum.checked_div((from.len() + to.len()) as i32)
                        .unwrap_or(slot.y),
                    1,
                )
            });
        }
        let nearest =
            |slot: &Slot, heights: Vec<i32>| heights.into_iter().min_by_key(|y| (y - slot.y).abs());
        for column in 1..count {
            self.settle(column, |slot, [from, to]| {
                (
                    nearest(slot, if from.is_empty() { to } else { from }).unwrap_or(slot.y),
                    if slot.is_passing { 50 } else { 1 },
                )
            });
        }
        let top = self
            .slots
            .iter()
            .map(|slot| slot.y - slot.reach)
            .min()
            .unwrap_or(0);
        self.slots.iter_mut().for_each(|slot| slot.y -= top);
    }

    /// Puts the column's slots as near their wishes as their order and size allow. A wish is a
    /// height and a weight. Slots that would overlap move as one block, to the block's mean.
    fn settle(&mut self, column: usize, wish: impl Fn(&Slot, [Vec<i32>; 2]) -> (i32, i64)) {
        struct Block {
            count: usize,
            sum: i64,
            weight: i64,
        }
        let shift =
            |block: &Block| (2 * block.sum + block.weight).div_euclid(2 * block.weight) as i32;
        let (mut blocks, mut packed, mut bottom) = (Vec::<Block>::new(), Vec::new(), 0);
        for &id in &self.columns[column] {
            let ((height, weight), middle) = (
                wish(&self[id], self.level_heights(id)),
                bottom + self[id].reach,
            );
            bottom = middle + self[id].reach;
            packed.push(middle);
            let mut block = Block {
                count: 1,
                sum: i64::from(height - middle) * weight,
                weight,
            };
            while let Some(above) = blocks.pop_if(|above| shift(above) > shift(&block)) {
                block = Block {
                    count: above.count + block.count,
                    sum: above.sum + block.sum,
                    weight: above.weight + block.weight,
                };
            }
            blocks.push(block);
        }
        let shifts = blocks
            .iter()
            .flat_map(|block| std::iter::repeat_n(shift(block), block.count));
        for ((id, middle), shift) in self.columns[column].iter().zip(packed).zip(shifts) {
            self.slots[id.index()].y = middle + shift;
        }
    }
}

/// How many slots the wires that pass columns would take.
pub(in crate::picture) fn passing_slot_count(parts: &[Part]) -> usize {
    let (columns, mut lengths) = (columns(parts), vec![0; parts.len()]);
    for (part, column) in parts.iter().zip(&columns) {
        for read in part.reads.iter().map(|read| read.index()) {
            lengths[read] = lengths[read].max(column - columns[read] - 1);
        }
    }
    lengths.into_iter().sum()
}

/// Each part's column. Inputs are first and outputs last. A gate stands as far left as it can,
/// unless it shortens the wires by moving up to its readers.
fn columns(parts: &[Part]) -> Vec<usize> {
    let mut columns: Vec<usize> = Vec::new();
    for part in parts {
        columns.push(
            part.reads
                .iter()
                .map(|read| columns[read.index()] + 1)
                .max()
                .unwrap_or(0),
        );
    }
    let (last, mut readers) = (
        columns.iter().copied().max().unwrap_or(0),
        vec![Vec::new(); parts.len()],
    );
    for (at, part) in parts.iter().enumerate() {
        part.reads
            .iter()
            .for_each(|read| readers[read.index()].push(at));
    }
    for (at, part) in parts.iter().enumerate().rev() {
        let latest = readers[at]
            .iter()
            .map(|&reader| columns[reader] - 1)
            .min()
            .unwrap_or(last);
        let grows = |read: &&PartId| {
            let is_constant = matches!(parts[read.index()].shape, Shape::Constant(_));
            !is_constant
                && readers[read.index()]
                    .iter()
                    .all(|&reader| columns[reader] < latest)
        };
        if !matches!(part.shape, Shape::Input | Shape::Cut)
            && part.reads.iter().filter(grows).count() <= 1
        {
            columns[at] = latest;
        }
    }
    columns
}
