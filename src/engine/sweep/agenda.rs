//! Says which vertex of the old graph is to be copied next.
//!
//! With one thread, that is simply each in turn. With more, a vertex may have to wait for one
//! whose pair another thread is deciding, and the vertices after it go ahead.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::engine::graph::Var;

/// The order of the vertices, as far as they are free to go.
pub(super) struct Agenda {
    /// The first vertex that has never had a turn.
    next_fresh: usize,
    entries: Vec<Entry>,
    /// For each thread, the vertices that have waited for its work and need wait no longer. They
    /// lie near that work, of which its solver knows most.
    woken: Vec<BinaryHeap<Reverse<Var>>>,
    done_count: usize,
}

/// The vertices that wait for one vertex form a linked list.
#[derive(Clone, Copy, Default)]
struct Entry {
    is_done: bool,
    first_waiter: Option<Var>,
    next_waiter: Option<Var>,
}

impl Agenda {
    /// Only the constant is done at first.
    pub fn new(vertices: usize, threads: usize) -> Self {
        let mut entries = vec![Entry::default(); vertices];
        entries[0].is_done = true;
        Self {
            next_fresh: 1,
            entries,
            woken: vec![BinaryHeap::new(); threads],
            done_count: 1,
        }
    }

    pub fn is_done(&self, var: Var) -> bool {
        self.entries[var.index()].is_done
    }

    pub fn is_finished(&self) -> bool {
        self.done_count == self.entries.len()
    }

    pub fn has_next(&self) -> bool {
        self.next_fresh < self.entries.len() || self.woken.iter().any(|woken| !woken.is_empty())
    }

    /// A vertex for this thread, which must then finish it or make it wait.
    pub fn next(&mut self, thread: usize) -> Option<Var> {
        if let Some(Reverse(var)) = self.woken[thread].pop() {
            return Some(var);
        }
        if self.next_fresh < self.entries.len() {
            self.next_fresh += 1;
            return Some(Var::new(self.next_fresh - 1));
        }
        let Reverse(var) = self.woken.iter_mut().find_map(BinaryHeap::pop)?;
        Some(var)
    }

    /// Gives the vertex another turn, before any later one.
    pub fn repeat(&mut self, var: Var, thread: usize) {
        self.woken[thread].push(Reverse(var));
    }

    /// Gives the vertex another turn once `awaited` is done.
    pub fn wait(&mut self, var: Var, awaited: Var) {
        let earlier = self.entries[awaited.index()].first_waiter.replace(var);
        self.entries[var.index()].next_waiter = earlier;
    }

    pub fn finish(&mut self, var: Var, thread: usize) {
        self.done_count += 1;
        self.entries[var.index()].is_done = true;
        self.wake_waiters(var, thread);
    }

    /// Gives those that wait for the vertex another turn, whether it is done or not.
    pub fn wake_waiters(&mut self, var: Var, thread: usize) {
        let mut next = self.entries[var.index()].first_waiter.take();
        while let Some(waiter) = next {
            self.repeat(waiter, thread);
            next = self.entries[waiter.index()].next_waiter;
        }
    }
}
