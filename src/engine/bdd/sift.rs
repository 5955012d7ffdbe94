//! Rudell's sifting: each variable is moved through the order, and left where the diagrams are smallest.

use super::manager::{Edge, Manager, Node};
use crate::support::budget::Limit;

struct Sifter<'m, 'a> {
    manager: &'m mut Manager<'a>,
    references: Vec<u32>,
    /// By level.
    order: Vec<u32>,
}

/// `references` comes from a collection just before.
pub(super) fn sift(manager: &mut Manager, references: Vec<u32>) -> Result<(), Limit> {
    let mut order: Vec<u32> = (0..manager.tables.len() as u32).collect();
    let mut largest_first = order.clone();
    order.sort_by_key(|&variable| manager.levels[variable as usize]);
    largest_first.retain(|&variable| manager.tables[variable as usize].count > 1);
    largest_first
        .sort_by_key(|&variable| std::cmp::Reverse(manager.tables[variable as usize].count));
    let mut sifter = Sifter {
        manager,
        references,
        order,
    };
    largest_first
        .into_iter()
        .try_for_each(|variable| sifter.place(variable))
}

impl Sifter<'_, '_> {
    fn place(&mut self, variable: u32) -> Result<(), Limit> {
        let (start, last) = (
            self.manager.levels[variable as usize] as usize,
            self.order.len() - 1,
        );
        let (mut level, mut best) = (start, (self.manager.len(), start));
        for end in if start * 2 > last {
            [last, 0]
        } else {
            [0, last]
        } {
            while level != end {
                let is_returning = level.abs_diff(end) > start.abs_diff(end);
                // Growth by a tenth seldom leads on to anything better.
                if !is_returning && self.manager.len() * 10 > best.0 * 11 {
                    break;
                }
                level = self.step(level, end)?;
                best = best.min((self.manager.len(), level));
            }
        }
        while level != best.1 {
            level = self.step(level, best.1)?;
        }
        Ok(())
    }

    fn step(&mut self, level: usize, toward: usize) -> Result<usize, Limit> {
        let next = if toward > level { level + 1 } else { level - 1 };
        let work = self.swap(level.min(next));
        self.manager.budget.spend(work / 2).map(|()| next)
    }

    fn hold(&mut self, variable: u32, low: Edge, high: Edge) -> Edge {
        let (edge, is_new) = self.manager.make(variable, low, high);
        if is_new {
            self.references.resize(self.manager.nodes.len(), 0);
            self.references[low.node()] += 1;
            self.references[high.node()] += 1;
        }
        self.references[edge.node()] += 1;
        edge
    }

    /// Exchanges this level with the next. Each node keeps its index and its function.
    fn swap(&mut self, level: usize) -> usize {
        let (upper, lower) = (self.order[level], self.order[level + 1]);
        self.order.swap(level, level + 1);
        self.manager.levels.swap(upper as usize, lower as usize);
        let tangled = self.manager.unlink_if(upper, |nodes, node| {
            [node.low, node.high]
                .iter()
                .any(|child| nodes[child.node()].variable == lower)
        });
        for &index in &tangled {
            let Node { low, high, .. } = self.manager.nodes[index as usize];
            let (of_low, of_high) = (
                self.manager.cofactors(low, lower),
                self.manager.cofactors(high, lower),
            );
            let [new_low, new_high] =
                [0, 1].map(|side| self.hold(upper, of_low[side], of_high[side]));
            self.manager.nodes[index as usize] = Node {
                variable: lower,
                low: new_low,
                high: new_high,
                next: 0,
            };
            self.manager.link(index);
            for old in [low, high] {
                self.references[old.node()] -= 1;
                if self.references[old.node()] == 0 {
                    self.release(old);
                }
            }
        }
        self.manager.tables[upper as usize].count + tangled.len() * 4 + 4
    }

    /// Its children live on, under the nodes that have just been made.
    fn release(&mut self, edge: Edge) {
        let Node { low, high, .. } = self.manager.nodes[edge.node()];
        self.manager.remove(edge.node() as u32);
        self.references[low.node()] -= 1;
        self.references[high.node()] -= 1;
    }
}
