//! The shape of one net in the channel between two columns.
//!
//! A net comes in level from the left, runs up or down a vertical track, and leaves level to the
//! right for each pin that reads it:
//!
//! ```text
//!              +------  exit
//! entry  ------+
//!              +------  exit
//!            track
//! ```

use crate::picture::part::PartId;

/// One net's way across a channel, or one half of its dogleg.
pub(in crate::picture) struct Trunk {
    pub net: PartId,
    /// The height at which it comes in.
    pub entry: i32,
    /// The heights at which it leaves.
    pub exits: Vec<i32>,
    /// Tracks count from 1 at the left. A straight wire needs none, and has 0.
    pub track: usize,
    /// If it is the second half of a dogleg, the track of the first half, where it starts.
    pub from_track: Option<usize>,
    /// Whether it is the first half of a dogleg. It then ends on its track, at its one exit.
    pub is_continued: bool,
}

/// The heights from `top` to `bottom`, both included.
#[derive(Clone, Copy)]
pub(in crate::picture) struct Interval {
    pub top: i32,
    pub bottom: i32,
}

impl Interval {
    fn contains(self, y: i32) -> bool {
        self.top <= y && y <= self.bottom
    }

    /// Whether the two overlap, or come within one step of each other.
    pub(super) fn is_near(self, other: Self) -> bool {
        other.top <= self.bottom + 1 && self.top - 1 <= other.bottom
    }
}

impl Trunk {
    /// A trunk that has no track yet.
    pub(super) fn new(net: PartId, entry: i32, exits: Vec<i32>) -> Self {
        Self {
            net,
            entry,
            exits,
            track: 0,
            from_track: None,
            is_continued: false,
        }
    }

    /// Whether it leaves only at the height at which it comes in.
    pub(super) fn is_straight(&self) -> bool {
        self.exits.iter().all(|&exit| exit == self.entry)
    }

    pub fn has_track(&self) -> bool {
        self.track != 0
    }

    /// The heights that it covers on its track.
    pub fn interval(&self) -> Interval {
        let exits = self.exits.iter().copied();
        Interval {
            top: exits.clone().fold(self.entry, i32::min),
            bottom: exits.fold(self.entry, i32::max),
        }
    }

    /// The heights at which three or more wires meet on its track. That is at each branch between
    /// its ends, and at an end where it both comes in and leaves.
    pub fn junctions(&self) -> impl Iterator<Item = i32> {
        let Interval { top, bottom } = self.interval();
        let exits = self.exits.iter().copied();

        let branches = exits.clone().chain([self.entry]);
        let between_ends = branches.filter(move |&y| top < y && y < bottom);
        let at_one_end = exits.filter(move |&y| y == self.entry && (y == top) != (y == bottom));

        between_ends.chain(at_one_end)
    }

    /// How many more crossings there are with this left of `other` than with it on the right.
    pub(super) fn cost_of_going_before(&self, other: &Self) -> i64 {
        crossings(self, other) - crossings(other, self)
    }
}

/// The entry of the right trunk has to pass the left track, and the exits of the left trunk have to
/// pass the right track.
fn crossings(left: &Trunk, right: &Trunk) -> i64 {
    let entry_crosses = left.interval().contains(right.entry);

    let right_interval = right.interval();
    let crossing_exits = left.exits.iter().filter(|&&y| right_interval.contains(y));

    i64::from(entry_crosses) + crossing_exits.count() as i64
}
