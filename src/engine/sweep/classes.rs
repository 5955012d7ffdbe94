//! The classes of all the vertices of a graph. A batch of patterns costs one pass over the graph.

use crate::circuit::Assignment;
use crate::engine::graph::{Graph, Lit, Var};
use crate::engine::lanes::{Lane, LaneValues, Lanes};
use crate::engine::partition::Partition;

pub(super) struct Classes<'a> {
    graph: &'a Graph,
    /// Each vertex's values under the last batch.
    values: LaneValues,
    partition: Partition,
}

impl<'a> Classes<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        Self {
            graph,
            values: LaneValues::new(graph),
            partition: Partition::of_all(graph),
        }
    }

    /// The literal that the vertex looks equal to, unless it leads its class itself.
    pub fn leader(&self, var: Var) -> Option<Lit> {
        self.partition.leader(var)
    }

    pub fn follower_count(&self) -> usize {
        self.partition.followers().len()
    }

    /// Splits the classes by a batch of patterns.
    pub fn refine(&mut self, batch: &[Lanes]) {
        self.values.simulate(self.graph, batch);
        self.partition.refine(&self.values);
    }

    /// A pattern of `batch`, which must be the last one, that makes the literal true.
    pub fn witness(&self, lit: Lit, batch: &[Lanes]) -> Option<Assignment> {
        let lane = Lane::first_one(self.values.get(lit))?;
        let is_one = |position: usize| lane.get(&batch[position]);
        Some(Assignment::from_fn(batch.len(), is_one))
    }
}
