//! Lays the wires of the channel between two columns, with right angles.
//!
//! A net comes in level, runs up or down a track, and leaves level for each pin that reads it.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::placement::Placement;
use crate::picture::part::PartId;

/// One net's way across the channel, or half of its detour.
pub(in crate::picture) struct Trunk {
    pub net: PartId,
    pub from: i32,
    pub to: Vec<i32>,
    pub track: usize,
    /// The track that it comes from, if it is the second half of a detour.
    pub from_track: Option<usize>,
    /// It is the first half of a detour, and ends on its track.
    pub is_continued: bool,
}

impl Trunk {
    pub fn extent(&self) -> (i32, i32) {
        self.to
            .iter()
            .fold((self.from, self.from), |(top, bottom), &y| {
                (top.min(y), bottom.max(y))
            })
    }

    /// How many crossings there are if this is left of `other`.
    fn crossings(&self, other: &Self) -> i64 {
        let passes = |trunk: &Self, y: i32| (trunk.extent().0..=trunk.extent().1).contains(&y);
        i64::from(passes(self, other.from))
            + self.to.iter().filter(|&&y| passes(other, y)).count() as i64
    }
}

/// The trunks of the channel left of this column.
pub(in crate::picture) fn route(placement: &Placement, column: usize) -> Vec<Trunk> {
    let mut pins = BTreeMap::<_, Vec<_>>::new();
    for slot in placement.columns[column].iter().map(|&id| &placement[id]) {
        for (pin, &source) in slot.sources.iter().enumerate() {
            pins.entry(source)
                .or_default()
                .push(slot.y + slot.pin_offset(pin));
        }
    }
    let trunks = pins.into_iter().map(|(source, to)| {
        let (net, from) = (placement[source].net, placement[source].y);
        Trunk {
            net,
            from,
            to,
            track: 0,
            from_track: None,
            is_continued: false,
        }
    });
    let (mut laid, mut waiting): (Vec<_>, Vec<_>) =
        trunks.partition(|trunk| trunk.to.iter().all(|&y| y == trunk.from));
    let mut taken: FxHashSet<_> = laid
        .iter()
        .chain(&waiting)
        .flat_map(|trunk| trunk.to.iter().chain([&trunk.from]))
        .copied()
        .collect();
    // For each, how many more crossings it makes left of all the others than right of them.
    let preference = |one: &Trunk, other: &Trunk| one.crossings(other) - other.crossings(one);
    let mut costs: Vec<i64> = waiting
        .iter()
        .map(|one| waiting.iter().map(|other| preference(one, other)).sum())
        .collect();
    while !waiting.is_empty() {
        // One that leaves at the height where another comes in must wait for that, or they would join.
        let comers: FxHashSet<_> = waiting.iter().map(|trunk| trunk.from).collect();
        let is_blocked = |trunk: &Trunk| {
            trunk
                .to
                .iter()
                .any(|y| *y != trunk.from && comers.contains(y))
        };
        let is_in_the_way = |trunk: &Trunk| {
            waiting
                .iter()
                .any(|other| other.net != trunk.net && other.to.contains(&trunk.from))
        };
        let free = (0..waiting.len())
            .filter(|&at| !is_blocked(&waiting[at]))
            .min_by_key(|&at| costs[at]);
        let trunk = match free {
            Some(at) => {
                costs.remove(at);
                let trunk = waiting.remove(at);
                costs
                    .iter_mut()
                    .zip(&waiting)
                    .for_each(|(cost, other)| *cost -= preference(other, &trunk));
                trunk
            }
            // They wait for each other in a ring, so one steps aside, to a height that no other wire has.
            None => {
                let at = waiting.iter().position(is_in_the_way).unwrap_or(0);
                let Trunk { net, from, .. } = waiting[at];
                let mut nearest = (1..).flat_map(|distance| [from + distance, from - distance]);
                let aside = nearest.find(|&y| y >= 0 && taken.insert(y)).unwrap_or(from);
                waiting[at].from = aside;
                Trunk {
                    net,
                    from,
                    to: vec![aside],
                    track: 0,
                    from_track: None,
                    is_continued: true,
                }
            }
        };
        let (top, bottom) = trunk.extent();
        let near = laid
            .iter()
            .filter(|other| other.extent().0 <= bottom + 1 && top - 1 <= other.extent().1);
        let track = near.map(|other| other.track + 1).max().unwrap_or(0).max(1);
        let from_track = laid
            .iter()
            .find(|other| other.is_continued && other.net == trunk.net)
            .map(|first| first.track);
        laid.push(Trunk {
            track,
            from_track,
            ..trunk
        });
    }
    laid
}
