//! Builds the diagrams of a graph's vertices, and decides when to collect garbage and to reorder.

use super::count::share_of_paths;
use super::edge::Edge;
use super::manager::{Halt, Manager};
use super::sift::sift;
use crate::circuit::{Answer, Assignment};
use crate::engine::count::Share;
use crate::engine::graph::{Graph, Lit, Var, Vertex};
use crate::support::budget::{Budget, Limit};

const MOST_NODES: usize = 1 << 24;

/// The number of living nodes that first calls for sifting. Tests sift tiny diagrams, so that
/// small circuits exercise it.
const FIRST_SIFTING: usize = if cfg!(test) { 8 } else { 1 << 12 };

/// By how much the diagrams may grow until the next sifting.
const GROWTH_AFTER_GOOD_SIFTING: usize = 3;
/// Where sifting has saved less than a third of the nodes, it is put off for longer.
const GROWTH_AFTER_POOR_SIFTING: usize = 6;

/// A collection leaves room for at least this many times the nodes that survive it.
const ROOM_PER_LIVING_NODE: usize = 3;

// A collection is charged one step for this many nodes, and one for this many vertices.
const COLLECTED_NODES_PER_STEP: usize = 4;
const COLLECTED_VERTICES_PER_STEP: usize = 16;

/// What a builder may do, besides its budget of steps.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub inputs: usize,
    /// Whether it may change the order in which the inputs were built.
    pub sifts: bool,
}

/// The diagrams of the vertices that have been built and are still needed.
pub(super) struct Builder<'a> {
    graph: &'a Graph,
    manager: Manager<'a>,
    /// The diagram of each vertex. It is false for those that are not built or no longer needed.
    functions: Vec<Edge>,
    /// For each vertex, how many roots and unbuilt gates read it.
    readers_left: Vec<u32>,
    /// For each variable so far, the position of its input in an assignment.
    input_positions: Vec<usize>,
    /// More living nodes than this call for sifting.
    sift_above: usize,
}

impl<'a> Builder<'a> {
    /// `cones` has the vertices that the roots depend on.
    pub fn new(
        graph: &'a Graph,
        cones: &[Var],
        roots: &[Lit],
        limits: Limits,
        budget: Budget<'a>,
    ) -> Self {
        let vertices = || cones.iter().map(|&var| graph.vertex(var));

        let mut readers_left = vec![0; graph.len()];
        let operands = vertices().flat_map(Vertex::each_operand);
        for lit in operands.chain(roots.iter().copied()) {
            readers_left[lit.var().index()] += 1;
        }

        let input_count = vertices().filter_map(Vertex::input_position).count();
        let first_room = FIRST_SIFTING * 2;

        Self {
            graph,
            manager: Manager::new(input_count.min(limits.inputs), first_room, budget),
            functions: vec![Edge::FALSE; graph.len()],
            readers_left,
            input_positions: Vec::new(),
            sift_above: if limits.sifts {
                FIRST_SIFTING
            } else {
                usize::MAX
            },
        }
    }

    /// Builds the diagram of a vertex whose operands have theirs, and lets go of each operand that
    /// nothing else reads.
    pub fn build(&mut self, var: Var) -> Result<(), Limit> {
        let vertex = self.graph.vertex(var);
        self.functions[var.index()] = match vertex {
            Vertex::False => Edge::FALSE,
            Vertex::Input(position) => self.new_variable(position as usize)?,
            Vertex::And(a, b) => self.gate(Manager::and, a, b)?,
            Vertex::Xor(a, b) => self.gate(Manager::xor, a, b)?,
        };

        for operand in vertex.each_operand() {
            let index = operand.var().index();
            self.readers_left[index] -= 1;
            if self.readers_left[index] == 0 {
                self.functions[index] = Edge::FALSE;
            }
        }
        Ok(())
    }

    /// Whether a root that has been built can be true. A witness sets an input to 1 only where its
    /// path through the diagram must.
    pub fn answer(&self, root: Lit) -> Answer {
        let nodes = &self.manager.nodes;
        let mut edge = self.function(root);
        let mut ones = Vec::new();

        while !edge.is_constant() {
            let variable = nodes.get(edge.node()).variable;
            let cofactors = nodes.cofactors(edge, variable);
            if cofactors.low == Edge::FALSE {
                ones.push(self.input_positions[variable as usize]);
                edge = cofactors.high;
            } else {
                edge = cofactors.low;
            }
        }

        if edge == Edge::TRUE {
            Answer::Satisfiable(Assignment::with_ones(self.graph.input_count(), ones))
        } else {
            Answer::Unsatisfiable
        }
    }

    /// The share of all patterns that make a root true. It must have been built.
    pub fn share(&mut self, root: Lit) -> Result<Share, Limit> {
        let function = self.function(root);
        share_of_paths(&mut self.manager, function)
    }

    pub fn steps_left(&self) -> u64 {
        self.manager.budget.steps_left()
    }

    fn function(&self, lit: Lit) -> Edge {
        self.functions[lit.var().index()].negated_if(lit.is_negated())
    }

    /// Gives the next variable to the input at this position.
    fn new_variable(&mut self, position: usize) -> Result<Edge, Limit> {
        let variable = self.input_positions.len();
        if variable == self.manager.nodes.variable_count() {
            return Err(Limit::Budget);
        }
        self.input_positions.push(position);

        let nodes = &mut self.manager.nodes;
        let found = nodes.find_or_add(variable as u32, Edge::FALSE, Edge::TRUE);
        Ok(found.edge)
    }

    /// Applies the operation, and tries again with more room for as long as it runs out of that.
    fn gate(
        &mut self,
        operation: impl Fn(&mut Manager<'a>, Edge, Edge) -> Result<Edge, Halt>,
        a: Lit,
        b: Lit,
    ) -> Result<Edge, Limit> {
        let a = self.function(a);
        let b = self.function(b);

        // Collecting may be enough the first time. After that, the room must grow.
        let mut room_growth = 1;
        loop {
            match operation(&mut self.manager, a, b) {
                Ok(result) => return Ok(result),
                Err(Halt::Limit(limit)) => return Err(limit),
                Err(Halt::OutOfRoom) => self.make_room(room_growth)?,
            }
            room_growth = 2;
        }
    }

    /// Collects garbage, sifts if much is left, and multiplies the room by at least `growth`.
    fn make_room(&mut self, growth: usize) -> Result<(), Limit> {
        let manager = &mut self.manager;
        let steps = manager.nodes.capacity() / COLLECTED_NODES_PER_STEP
            + self.functions.len() / COLLECTED_VERTICES_PER_STEP;
        manager.budget.spend(steps)?;
        let references = manager.collect_garbage(&self.functions);

        let size_before = manager.nodes.len();
        if size_before > self.sift_above {
            sift(manager, references)?;
            self.sift_above = next_sifting(size_before, manager.nodes.len());
        }

        manager.room = (manager.room * growth).max(manager.nodes.len() * ROOM_PER_LIVING_NODE);
        if manager.room > MOST_NODES {
            return Err(Limit::Budget);
        }
        Ok(())
    }
}

/// The size at which to sift again, given the sizes before and after the last sifting.
fn next_sifting(before: usize, after: usize) -> usize {
    let has_saved_a_third = after * 3 <= before * 2;
    if has_saved_a_third {
        after * GROWTH_AFTER_GOOD_SIFTING
    } else {
        after * GROWTH_AFTER_POOR_SIFTING
    }
}
