//! The variables that might be branched on, in a heap by their part in recent conflicts.

use crate::engine::graph::Var;

const NONE: u32 = u32::MAX;

pub(super) struct Frontier {
    /// The activity in the high half and the variable in the low one. Among equals the later
    /// variable wins, which keeps the search near the question.
    heap: Vec<u64>,
    places: Vec<u32>,
    activities: Vec<f32>,
    increment: f32,
    /// Those with any activity.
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
        self.places.resize(variables, NONE);
        self.activities.resize(variables, 0.0);
    }

    /// Floats that are not negative are ordered as their bits are.
    fn key(&self, var: usize) -> u64 {
        u64::from(self.activities[var].to_bits()) << 32 | var as u64
    }

    fn put(&mut self, place: usize, key: u64) {
        self.heap[place] = key;
        self.places[key as u32 as usize] = place as u32;
    }

    fn rise(&mut self, mut place: usize, key: u64) {
        while place > 0 && self.heap[(place - 1) / 2] < key {
            self.put(place, self.heap[(place - 1) / 2]);
            place = (place - 1) / 2;
        }
        self.put(place, key);
    }

    #[inline]
    pub fn push(&mut self, var: Var) {
        if self.places[var.index()] == NONE {
            self.heap.push(0);
            self.rise(self.heap.len() - 1, self.key(var.index()));
        }
    }

    pub fn pop(&mut self) -> Option<Var> {
        let (top, last) = (*self.heap.first()?, self.heap.pop()?);
        let mut place = 0;
        while 2 * place + 1 < self.heap.len() {
            let left = 2 * place + 1;
            let child = left
                + usize::from(
                    self.heap
                        .get(left + 1)
                        .is_some_and(|&right| right > self.heap[left]),
                );
            self.put(place, self.heap[child]);
            place = child;
        }
        if !self.heap.is_empty() {
            self.rise(place, last);
        }
        self.places[top as u32 as usize] = NONE;
        Some(Var::new(top as u32 as usize))
    }

    pub fn clear(&mut self) {
        self.heap
            .drain(..)
            .for_each(|key| self.places[key as u32 as usize] = NONE);
    }

    /// Only while the heap is empty.
    pub fn forget(&mut self) {
        self.bumped
            .drain(..)
            .for_each(|var| self.activities[var.index()] = 0.0);
        self.increment = 1.0;
    }

    #[inline]
    pub fn bump(&mut self, var: Var) {
        self.bumped
            .extend((self.activities[var.index()] == 0.0).then_some(var));
        self.activities[var.index()] += self.increment;
        if self.places[var.index()] != NONE {
            self.rise(self.places[var.index()] as usize, self.key(var.index()));
        }
    }

    pub fn decay(&mut self) {
        self.increment *= 1.06;
        if self.increment > 1e30 {
            self.increment *= 1e-30;
            // Very small floats are slow, and mean nothing here.
            self.activities.iter_mut().for_each(|activity| {
                *activity = if *activity < 1.0 {
                    0.0
                } else {
                    *activity * 1e-30
                }
            });
            let members: Vec<_> = self
                .heap
                .iter()
                .map(|&key| Var::new(key as u32 as usize))
                .collect();
            self.clear();
            members.into_iter().for_each(|var| self.push(var));
        }
    }
}
