//! Decision diagrams, for cones that are too wide to simulate and too full of XOR to search.
//!
//! Sums of many independent bits are the usual case: their diagrams stay small. Those of a
//! multiplier never do, so this has a budget like any other stage.

mod manager;
mod sift;

use self::manager::{Edge, Halt, Manager};
use super::graph::{Graph, Lit, Var, Vertex};
use crate::circuit::{Answer, Assignment};
use crate::support::budget::{Budget, Limit};

/// More would make the recursion deep and sifting slow.
const MOST_INPUTS: usize = 256;
/// Tests sift tiny diagrams, so that small circuits exercise it.
const FIRST_SIFTING: usize = if cfg!(test) { 8 } else { 1 << 12 };
const MOST_NODES: usize = 1 << 24;

struct Builder<'a> {
    manager: Manager<'a>,
    /// For each vertex that is still needed.
    functions: Vec<Edge>,
    /// More living nodes than this call for sifting.
    sift_at: usize,
}

/// Calls `settle` with each target's answer, for as long as the budget lasts.
pub(super) fn decide(
    graph: &Graph,
    targets: &[Lit],
    budget: Budget,
    mut settle: impl FnMut(usize, Answer),
) -> Result<(), Limit> {
    let (order, ends) = depth_first(graph, targets);
    let inputs: Vec<_> = order
        .iter()
        .filter_map(|&var| {
            if let Vertex::Input(position) = graph.vertex(var) {
                Some(position as usize)
            } else {
                None
            }
        })
        .collect();
    let mut readers = vec![0_u32; graph.len()];
    order
        .iter()
        .flat_map(|&var| graph.vertex(var).operands())
        .flatten()
        .chain(targets.iter().copied())
        .for_each(|lit| readers[lit.var().index()] += 1);
    let manager = Manager::new(inputs.len().min(MOST_INPUTS), FIRST_SIFTING * 2, budget);
    let (mut builder, mut variables, mut start) = (
        Builder {
            manager,
            functions: vec![Edge::FALSE; graph.len()],
            sift_at: FIRST_SIFTING,
        },
        0,
        0,
    );
    for (nth, (&target, end)) in targets.iter().zip(ends).enumerate() {
        for &var in &order[std::mem::replace(&mut start, end)..end] {
            builder.functions[var.index()] = match graph.vertex(var) {
                Vertex::False => Edge::FALSE,
                Vertex::Input(_) if variables as usize == MOST_INPUTS => return Err(Limit::Budget),
                Vertex::Input(_) => {
                    variables += 1;
                    builder
                        .manager
                        .make(variables - 1, Edge::FALSE, Edge::TRUE)
                        .0
                }
                Vertex::And(a, b) => builder.gate::<false>(a, b)?,
                Vertex::Xor(a, b) => builder.gate::<true>(a, b)?,
            };
            for operand in graph.vertex(var).operands().into_iter().flatten() {
                readers[operand.var().index()] -= 1;
                if readers[operand.var().index()] == 0 {
                    builder.functions[operand.var().index()] = Edge::FALSE;
                }
            }
        }
        let ones = builder
            .satisfy(builder.function(target))
            .map(|ones| ones.into_iter().map(|variable| inputs[variable]));
        settle(
            nth,
            ones.map_or(Answer::Unsatisfiable, |ones| {
                Answer::Satisfiable(Assignment::with_ones(graph.input_count(), ones))
            }),
        );
    }
    Ok(())
}

/// The cones in post-order, deeper operand first, which keeps related inputs together. Also where
/// each target's part ends.
fn depth_first(graph: &Graph, targets: &[Lit]) -> (Vec<Var>, Vec<usize>) {
    let mut depths: Vec<u32> = Vec::with_capacity(graph.len());
    for var in (0..graph.len()).map(Var::new) {
        depths.push(graph.vertex(var).operands().map_or(0, |[a, b]| {
            depths[a.var().index()].max(depths[b.var().index()]) + 1
        }));
    }
    graph.depth_first_by(targets, |[a, b]| {
        if depths[a.index()] > depths[b.index()] {
            [a, b]
        } else {
            [b, a]
        }
    })
}

impl Builder<'_> {
    fn function(&self, lit: Lit) -> Edge {
        self.functions[lit.var().index()].negated_if(lit.is_negated())
    }

    fn gate<const XOR: bool>(&mut self, a: Lit, b: Lit) -> Result<Edge, Limit> {
        let mut has_failed = false;
        loop {
            match self
                .manager
                .apply::<XOR>(self.function(a), self.function(b))
            {
                Ok(result) => return Ok(result),
                Err(Halt::Limit(limit)) => return Err(limit),
                Err(Halt::Crowded) => self.make_room(std::mem::replace(&mut has_failed, true))?,
            }
        }
    }

    fn make_room(&mut self, must_grow: bool) -> Result<(), Limit> {
        self.manager
            .budget
            .spend(self.manager.nodes.len() / 4 + self.functions.len() / 16)?;
        let references = self.manager.collect(self.functions.iter().copied());
        if self.manager.len() > self.sift_at {
            let before = self.manager.len();
            sift::sift(&mut self.manager, references)?;
            // Where sifting gains little, it is put off for longer.
            self.sift_at = self.manager.len()
                * if self.manager.len() * 3 > before * 2 {
                    6
                } else {
                    3
                };
        }
        self.manager.room =
            (self.manager.room * if must_grow { 2 } else { 1 }).max(self.manager.len() * 3);
        if self.manager.room > MOST_NODES {
            Err(Limit::Budget)
        } else {
            Ok(())
        }
    }

    /// The variables that are 1 on some path to true.
    fn satisfy(&self, mut edge: Edge) -> Option<Vec<usize>> {
        let mut ones = Vec::new();
        while edge.node() != 0 {
            let variable = self.manager.nodes[edge.node()].variable;
            let [low, high] = self.manager.cofactors(edge, variable);
            ones.extend((low == Edge::FALSE).then_some(variable as usize));
            edge = if low == Edge::FALSE { high } else { low };
        }
        (edge == Edge::TRUE).then_some(ones)
    }
}
