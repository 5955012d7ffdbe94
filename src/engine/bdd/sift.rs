//! Rudell's sifting: each variable is moved through the order, and left where the diagrams are
//! smallest.
//!
//! A move is a series of swaps of adjacent levels. A swap touches only the nodes of those two
//! levels, and every node keeps its index and its function, so edges held elsewhere stay valid.

use std::cmp::Reverse;

use super::edge::{Edge, NodeIndex};
use super::manager::Manager;
use crate::support::budget::Limit;

// The work of a swap is one unit for each node that it looks at, and these on top.
const WORK_PER_REWRITTEN_NODE: usize = 4;
const WORK_PER_SWAP: usize = 4;
/// This much of that work is one step of the budget.
const WORK_PER_STEP: usize = 2;

/// Sifts the variables, those with the most nodes first. `references` comes from a collection of
/// garbage just before.
pub(super) fn sift(manager: &mut Manager, references: Vec<u32>) -> Result<(), Limit> {
    let variables = 0..manager.nodes.variable_count() as u32;

    let mut order: Vec<u32> = variables.clone().collect();
    order.sort_by_key(|&variable| manager.levels[variable as usize]);

    let mut largest_first: Vec<u32> = variables
        .filter(|&variable| manager.nodes.count_of(variable) > 1)
        .collect();
    largest_first.sort_by_key(|&variable| Reverse(manager.nodes.count_of(variable)));

    let mut sifter = Sifter {
        manager,
        references,
        order,
    };
    for variable in largest_first {
        sifter.sift_variable(variable)?;
    }
    Ok(())
}

struct Sifter<'m, 'a> {
    manager: &'m mut Manager<'a>,
    /// How many edges lead to each node. A node is freed as soon as none does, so the number of
    /// nodes is always the true size of the diagrams.
    references: Vec<u32>,
    /// The variable at each level.
    order: Vec<u32>,
}

/// A level that a variable has been at, and the size of the diagrams then. The least is the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Placement {
    size: usize,
    level: usize,
}

impl Sifter<'_, '_> {
    /// Moves the variable towards the nearer end of the order, then towards the other, and then to
    /// the best level that it has passed.
    fn sift_variable(&mut self, variable: u32) -> Result<(), Limit> {
        let start = self.manager.levels[variable as usize] as usize;
        let last = self.order.len() - 1;
        let ends = if start * 2 > last {
            [last, 0]
        } else {
            [0, last]
        };

        let mut level = start;
        let mut best = self.placement(level);
        for end in ends {
            while level != end {
                let is_returning = level.abs_diff(end) > start.abs_diff(end);
                // Growth by a tenth seldom leads on to anything better.
                let has_grown = self.manager.nodes.len() * 10 > best.size * 11;
                if has_grown && !is_returning {
                    break;
                }

                level = self.step(level, end)?;
                best = best.min(self.placement(level));
            }
        }

        while level != best.level {
            level = self.step(level, best.level)?;
        }
        Ok(())
    }

    fn placement(&self, level: usize) -> Placement {
        let size = self.manager.nodes.len();
        Placement { size, level }
    }

    /// Moves the variable at `level` by one level, and returns its new one.
    fn step(&mut self, level: usize, toward: usize) -> Result<usize, Limit> {
        let next = if toward > level { level + 1 } else { level - 1 };
        let work = self.swap(level.min(next));
        self.manager.budget.spend(work / WORK_PER_STEP)?;
        Ok(next)
    }

    /// Exchanges this level with the one below it, and returns the work that it took.
    fn swap(&mut self, level: usize) -> usize {
        let upper = self.order[level];
        let lower = self.order[level + 1];
        self.order.swap(level, level + 1);
        self.manager.levels.swap(upper as usize, lower as usize);

        // The other nodes of `upper` do not depend on `lower`, and go down a level as they are.
        let parents = self.manager.nodes.unlink_parents(upper, lower);
        for &parent in &parents {
            self.rewrite(parent, upper, lower);
        }

        self.manager.nodes.count_of(upper) + parents.len() * WORK_PER_REWRITTEN_NODE + WORK_PER_SWAP
    }

    /// Makes a node that tests `upper` and then `lower` test them the other way round.
    #[inline]
    fn rewrite(&mut self, index: NodeIndex, upper: u32, lower: u32) {
        let old = self.manager.nodes.get(index);
        let of_low = self.manager.nodes.cofactors(old.low, lower);
        let of_high = self.manager.nodes.cofactors(old.high, lower);

        let low = self.acquire(upper, of_low.low, of_high.low);
        let high = self.acquire(upper, of_low.high, of_high.high);
        self.manager.nodes.write(index, lower, low, high);

        self.release(old.low);
        self.release(old.high);
    }

    /// Finds or adds a node, and counts one more reference to it.
    #[inline]
    fn acquire(&mut self, variable: u32, low: Edge, high: Edge) -> Edge {
        let found = self.manager.nodes.find_or_add(variable, low, high);
        if found.is_new {
            self.references.resize(self.manager.nodes.capacity(), 0);
            *self.references_to(low) += 1;
            *self.references_to(high) += 1;
        }

        *self.references_to(found.edge) += 1;
        found.edge
    }

    /// Counts one reference fewer to a node, and frees it if that was the last. Its children live
    /// on, under the nodes that have just been made.
    #[inline]
    fn release(&mut self, edge: Edge) {
        *self.references_to(edge) -= 1;
        if *self.references_to(edge) > 0 {
            return;
        }

        let node = self.manager.nodes.get(edge.node());
        self.manager.nodes.remove(edge.node());
        *self.references_to(node.low) -= 1;
        *self.references_to(node.high) -= 1;
    }

    #[inline]
    fn references_to(&mut self, edge: Edge) -> &mut u32 {
        &mut self.references[edge.node() as usize]
    }
}
