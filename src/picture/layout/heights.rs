//! Gives each slot its height, so that wires are short and many of them are straight.
//!
//! The order within each column is fixed by now. One column is settled at a time: each of its
//! slots has a target, which depends on where its neighbours are, and goes as near to that as the
//! slots above and below allow. At first the target is the mean of the neighbours, which draws the
//! picture together. In a last sweep it is a height at which one wire is exactly level.
//!
//! Settling a column is isotonic regression, by pooling adjacent violators, and takes linear time.

use std::iter;

use super::placement::{Placement, Slot};

/// How many times the columns are settled from left to right and back, towards the means.
const ROUNDS: usize = 12;

/// In the last sweep a passing wire counts as much as this many parts, so that long wires stay
/// straight and the parts make way.
const PASSING_WEIGHT: i64 = 50;

/// The height that a slot is drawn towards.
struct Target {
    y: i32,
    /// How much it counts against the targets of slots that are in its way.
    weight: i64,
}

pub(super) fn straighten(placement: &mut Placement) {
    // The ranks are the first guess.
    for slot in &mut placement.slots {
        slot.y = slot.rank;
    }

    let column_count = placement.columns.len();
    for _ in 0..ROUNDS {
        for column in (0..column_count).chain((0..column_count).rev()) {
            settle(placement, column, mean_of_neighbours);
        }
    }
    for column in 1..column_count {
        settle(placement, column, nearest_level_wire);
    }

    move_top_to_zero(placement);
}

/// Aims at the mean of the heights that would make each of the slot's wires level.
fn mean_of_neighbours(placement: &Placement, slot: &Slot) -> Target {
    let heights = level_with_sources(placement, slot).chain(level_with_readers(placement, slot));
    let sum: i32 = heights.sum();
    let count = slot.sources.len() + slot.readers.len();

    Target {
        y: sum.checked_div(count as i32).unwrap_or(slot.y),
        weight: 1,
    }
}

/// Aims at the nearest height at which a wire comes in level. For a slot without sources, it is
/// one at which a wire leaves level.
fn nearest_level_wire(placement: &Placement, slot: &Slot) -> Target {
    let distance = |y: &i32| (y - slot.y).abs();
    let nearest = if slot.sources.is_empty() {
        level_with_readers(placement, slot).min_by_key(distance)
    } else {
        level_with_sources(placement, slot).min_by_key(distance)
    };

    Target {
        y: nearest.unwrap_or(slot.y),
        weight: if slot.is_passing { PASSING_WEIGHT } else { 1 },
    }
}

/// For each source, the height of the slot at which the wire from that source would be level.
fn level_with_sources(placement: &Placement, slot: &Slot) -> impl Iterator<Item = i32> {
    let sources = slot.sources.iter().enumerate();
    sources.map(|(pin, &source)| placement[source].y - slot.pin_offset(pin))
}

/// For each reader, the height of the slot at which the wire to that reader would be level.
fn level_with_readers(placement: &Placement, slot: &Slot) -> impl Iterator<Item = i32> {
    let readers = slot.readers.iter();
    readers.map(|pin| placement[pin.slot].pin_y(pin.index))
}

/// Puts the slots of a column as near to their targets as their order and size allow.
///
/// The slots are first packed tightly from height 0, and each is then shifted down. They keep clear
/// of each other just if no slot is shifted further than the one below it. Slots whose targets
/// would break that rule are merged into a block, which is shifted as one.
fn settle(placement: &mut Placement, column: usize, target_of: fn(&Placement, &Slot) -> Target) {
    let mut packed_heights = Vec::new();
    let mut blocks: Vec<Block> = Vec::new();
    let mut bottom = 0;

    for &id in &placement.columns[column] {
        let slot = &placement[id];
        let packed_y = bottom + slot.reach;
        bottom = packed_y + slot.reach;
        packed_heights.push(packed_y);

        let mut block = Block::of_one_slot(packed_y, &target_of(placement, slot));
        while let Some(above) = blocks.pop_if(|above| above.shift() > block.shift()) {
            block.absorb(&above);
        }
        blocks.push(block);
    }

    let shifts = blocks.iter().flat_map(Block::shift_of_each_slot);
    for (rank, shift) in shifts.enumerate() {
        let id = placement.columns[column][rank];
        placement[id].y = packed_heights[rank] + shift;
    }
}

/// Consecutive slots of a column that touch, and move together.
struct Block {
    slot_count: usize,
    /// The sum of the shifts that would bring each slot to its target, each times its weight.
    weighted_shifts: i64,
    /// The sum of the weights.
    weight: i64,
}

impl Block {
    fn of_one_slot(packed_y: i32, target: &Target) -> Self {
        Self {
            slot_count: 1,
            weighted_shifts: i64::from(target.y - packed_y) * target.weight,
            weight: target.weight,
        }
    }

    fn absorb(&mut self, other: &Self) {
        self.slot_count += other.slot_count;
        self.weighted_shifts += other.weighted_shifts;
        self.weight += other.weight;
    }

    /// The weighted mean of its slots' shifts, rounded to the nearest step.
    fn shift(&self) -> i32 {
        (2 * self.weighted_shifts + self.weight).div_euclid(2 * self.weight) as i32
    }

    fn shift_of_each_slot(&self) -> impl Iterator<Item = i32> {
        iter::repeat_n(self.shift(), self.slot_count)
    }
}

/// Moves the whole picture so that its highest slot starts at height 0.
fn move_top_to_zero(placement: &mut Placement) {
    let tops = placement.slots.iter().map(|slot| slot.y - slot.reach);
    let top = tops.min().unwrap_or(0);

    for slot in &mut placement.slots {
        slot.y -= top;
    }
}
