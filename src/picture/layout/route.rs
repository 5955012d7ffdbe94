//! Lays the wires of the channel between two columns, by giving the trunk of each net a track.
//!
//! This is greedy channel routing. Trunks are laid from left to right, and the next is always the
//! one that causes the fewest crossings by going before all the rest. It takes the first track that
//! is right of every trunk near its heights, so trunks that are far apart share a track.
//!
//! One constraint comes before crossings. If a trunk leaves at the height at which another comes
//! in, it must be right of that other, or their level wires would overlap and join the two nets.
//! When such constraints form a cycle, one trunk gets a dogleg: it steps aside to an unused height
//! on one track, and goes on from there on a later one.
//!
//! The time is about the square of the number of nets in the channel.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::placement::{Placement, SlotId};
use super::trunk::Trunk;

/// The trunks of the channel left of this column, with their tracks.
pub(in crate::picture) fn route(placement: &Placement, column: usize) -> Vec<Trunk> {
    let mut router = Router::new(trunks_into(placement, column));

    while !router.waiting.is_empty() {
        let trunk = match router.cheapest_unblocked() {
            Some(index) => router.take(index),
            None => router.start_dogleg(),
        };
        router.lay(trunk);
    }

    router.laid
}

/// A trunk without a track for each slot that feeds this column.
fn trunks_into(placement: &Placement, column: usize) -> Vec<Trunk> {
    let mut exits_by_source: BTreeMap<SlotId, Vec<i32>> = BTreeMap::new();
    for &id in &placement.columns[column] {
        let slot = &placement[id];
        for (pin, &source) in slot.sources.iter().enumerate() {
            let exits = exits_by_source.entry(source).or_default();
            exits.push(slot.pin_y(pin));
        }
    }

    exits_by_source
        .into_iter()
        .map(|(source, exits)| Trunk::new(placement[source].net, placement[source].y, exits))
        .collect()
}

/// The state of one channel while it is routed.
struct Router {
    laid: Vec<Trunk>,
    /// The trunks that still need a track.
    waiting: Vec<Trunk>,
    /// For each waiting trunk, how many more crossings it makes left of all the other waiting ones
    /// than right of them.
    costs: Vec<i64>,
    /// The heights at which some wire runs level, and which a dogleg must therefore avoid.
    used_heights: FxHashSet<i32>,
}

impl Router {
    fn new(trunks: Vec<Trunk>) -> Self {
        let mut used_heights = FxHashSet::default();
        for trunk in &trunks {
            used_heights.insert(trunk.entry);
            used_heights.extend(&trunk.exits);
        }

        let (straight, waiting): (Vec<_>, Vec<_>) =
            trunks.into_iter().partition(Trunk::is_straight);
        let cost = |trunk: &Trunk| -> i64 {
            let others = waiting.iter();
            others.map(|other| trunk.cost_of_going_before(other)).sum()
        };
        let costs = waiting.iter().map(cost).collect();

        Self {
            laid: straight,
            waiting,
            costs,
            used_heights,
        }
    }

    /// The index of the waiting trunk that is best laid next. A trunk is blocked while it leaves at
    /// the height at which another waiting one comes in.
    fn cheapest_unblocked(&self) -> Option<usize> {
        let entries: FxHashSet<i32> = self.waiting.iter().map(|trunk| trunk.entry).collect();
        let is_blocked = |trunk: &Trunk| {
            let mut exits = trunk.exits.iter();
            exits.any(|exit| *exit != trunk.entry && entries.contains(exit))
        };

        (0..self.waiting.len())
            .filter(|&index| !is_blocked(&self.waiting[index]))
            .min_by_key(|&index| self.costs[index])
    }

    /// Removes a trunk from those that wait, and its share from their costs.
    fn take(&mut self, index: usize) -> Trunk {
        let trunk = self.waiting.remove(index);
        self.costs.remove(index);

        for (cost, other) in self.costs.iter_mut().zip(&self.waiting) {
            *cost -= other.cost_of_going_before(&trunk);
        }
        trunk
    }

    /// Frees the height of a trunk that blocks another. Returns the first half of its dogleg, and
    /// leaves the second half waiting.
    fn start_dogleg(&mut self) -> Trunk {
        let blocker = self
            .waiting
            .iter()
            .position(|trunk| self.blocks_another(trunk));
        let index = blocker.unwrap_or(0);
        let Trunk { net, entry, .. } = self.waiting[index];

        let aside = self.claim_height_near(entry);
        self.waiting[index].entry = aside;

        Trunk {
            is_continued: true,
            ..Trunk::new(net, entry, vec![aside])
        }
    }

    fn blocks_another(&self, trunk: &Trunk) -> bool {
        let mut others = self.waiting.iter().filter(|other| other.net != trunk.net);
        others.any(|other| other.exits.contains(&trunk.entry))
    }

    /// Finds the nearest height on the page that no wire has, and marks it as used.
    fn claim_height_near(&mut self, y: i32) -> i32 {
        let mut distance = 1;
        loop {
            for candidate in [y + distance, y - distance] {
                if candidate >= 0 && self.used_heights.insert(candidate) {
                    return candidate;
                }
            }
            distance += 1;
        }
    }

    /// Gives the trunk the first track that is right of all those laid near its heights.
    fn lay(&mut self, mut trunk: Trunk) {
        let interval = trunk.interval();
        let last_track_in_the_way = self
            .laid
            .iter()
            .filter(|other| interval.is_near(other.interval()))
            .map(|other| other.track)
            .max();
        trunk.track = last_track_in_the_way.unwrap_or(0) + 1;

        trunk.from_track = self
            .laid
            .iter()
            .find(|other| other.is_continued && other.net == trunk.net)
            .map(|first_half| first_half.track);

        self.laid.push(trunk);
    }
}
