//! The justification frontier: the variables that might be branched on.
//!
//! They are kept in a heap by their activity, which is their part in recent conflicts (VSIDS).

use crate::engine::graph::Var;

/// The place of a variable that is not in the heap.
const ABSENT: u32 = u32::MAX;

/// Each conflict counts this many times as much as the one before it.
const INCREMENT_GROWTH: f32 = 1.06;

/// Past this increment, all activities are scaled down so that they do not overflow.
const MOST_INCREMENT: f32 = 1e30;
const RESCALING: f32 = 1e-30;

/// A variable's activity in the high half of a word, and the variable in the low half. Floats that
/// are not negative are ordered as their bits are, so one comparison orders two keys. Among equals
/// the later variable wins, which keeps the search near the question.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Key(u64);

impl Key {
    fn new(activity: f32, var: Var) -> Self {
        Self(u64::from(activity.to_bits()) << 32 | var.index() as u64)
    }

    fn var(self) -> Var {
        Var::new(self.0 as u32 as usize)
    }
}

/// A priority queue of variables, and the activity of every variable.
pub(super) struct Frontier {
    /// A binary heap with the greatest key first.
    heap: Vec<Key>,
    /// Each variable's place in the heap.
    places: Vec<u32>,
    activities: Vec<f32>,
    /// What a part in the current conflict adds to an activity.
    increment: f32,
    /// The variables that have any activity.
    bumped: Vec<Var>,
}

impl Default for Frontier {
    fn default() -> Self {
        Self {
            heap: Vec::new(),
            places: Vec::new(),
            activities: Vec::new(),
            increment: 1.0,
            bumped: Vec::new(),
        }
    }
}

impl Frontier {
    pub fn grow(&mut self, variables: usize) {
        self.places.resize(variables, ABSENT);
        self.activities.resize(variables, 0.0);
    }

    /// Adds the variable, unless it is there already.
    #[inline]
    pub fn push(&mut self, var: Var) {
        if self.places[var.index()] == ABSENT {
            let key = self.key(var);
            self.heap.push(key);
            self.sift_up(self.heap.len() - 1, key);
        }
    }

    /// Takes out the most active variable.
    pub fn pop(&mut self) -> Option<Var> {
        let top = *self.heap.first()?;
        let last = self.heap.pop()?;

        // The last key mostly belongs near the bottom, so the hole goes all the way down first.
        let mut hole = 0;
        while let Some(child) = self.greater_child(hole) {
            self.put(hole, self.heap[child]);
            hole = child;
        }
        if !self.heap.is_empty() {
            self.sift_up(hole, last);
        }

        self.places[top.var().index()] = ABSENT;
        Some(top.var())
    }

    /// Empties the heap. The variables keep their activities.
    pub fn clear(&mut self) {
        for key in self.heap.drain(..) {
            self.places[key.var().index()] = ABSENT;
        }
    }

    /// Sets every activity to zero. The heap must be empty.
    pub fn forget_activity(&mut self) {
        for var in self.bumped.drain(..) {
            self.activities[var.index()] = 0.0;
        }
        self.increment = 1.0;
    }

    /// Credits the variable with a part in the current conflict.
    #[inline]
    pub fn bump(&mut self, var: Var) {
        if self.activities[var.index()] == 0.0 {
            self.bumped.push(var);
        }
        self.activities[var.index()] += self.increment;

        let place = self.places[var.index()];
        if place != ABSENT {
            self.sift_up(place as usize, self.key(var));
        }
    }

    /// Makes the conflicts so far count for less than those to come.
    pub fn decay(&mut self) {
        self.increment *= INCREMENT_GROWTH;
        if self.increment > MOST_INCREMENT {
            self.rescale();
        }
    }

    fn rescale(&mut self) {
        self.increment *= RESCALING;
        for activity in &mut self.activities {
            // Very small floats are slow, and mean nothing here.
            *activity = if *activity < 1.0 {
                0.0
            } else {
                *activity * RESCALING
            };
        }

        let members: Vec<_> = self.heap.iter().map(|key| key.var()).collect();
        self.clear();
        for var in members {
            self.push(var);
        }
    }

    fn key(&self, var: Var) -> Key {
        Key::new(self.activities[var.index()], var)
    }

    #[inline]
    fn greater_child(&self, place: usize) -> Option<usize> {
        let left = 2 * place + 1;
        let left_key = self.heap.get(left)?;
        let is_right_greater = self.heap.get(left + 1).is_some_and(|key| key > left_key);
        Some(left + usize::from(is_right_greater))
    }

    /// Puts the key at this place or above it, and moves the smaller keys on its way down.
    fn sift_up(&mut self, mut place: usize, key: Key) {
        while place > 0 {
            let parent = (place - 1) / 2;
            if self.heap[parent] >= key {
                break;
            }
            self.put(place, self.heap[parent]);
            place = parent;
        }
        self.put(place, key);
    }

    fn put(&mut self, place: usize, key: Key) {
        self.heap[place] = key;
        self.places[key.var().index()] = place as u32;
    }
}
