//! A machine as hashed graphs, cut down to what its open goals depend on.

use std::rc::Rc;

use crate::circuit::{Answer, Assignment, Goal, Machine, NodeId};
use crate::engine::graph::{Cones, Graph, GraphBuilder, Lit, Var};
use crate::engine::partition::Partition;
use crate::engine::problem::Target;
use crate::engine::schedule::decide;
use crate::engine::settings::Settings;
use crate::support::budget::Limit;

/// The logic of one frame. Its inputs have the positions of the machine's, however it is reduced.
pub(super) struct System {
    pub graph: Graph,
    pub flops: Vec<Flop>,
    pub targets: Vec<Target>,
    pub start: Rc<Start>,
}

/// One bit of the state.
#[derive(Clone, Copy)]
pub(super) struct Flop {
    /// The position of the input that holds it.
    pub position: usize,
    pub held: Var,
    pub next: Lit,
    /// A literal of the prologue's graph.
    pub start: Lit,
}

/// The logic of the prologue.
pub(super) struct Start {
    pub graph: Graph,
    pub allowed: Lit,
    /// A prologue that is allowed.
    pub example: Assignment,
}

impl System {
    /// Also returns the literals of the `extra` nodes. Fails if the machine has no start.
    pub fn derive(
        machine: &Machine,
        goals: &[NodeId],
        extra: &[NodeId],
        settings: &Settings,
    ) -> Result<(Self, Vec<Lit>), Limit> {
        let cones_of = |nodes: Vec<NodeId>| Cones::of_ands(&machine.arena, &nodes);
        let bits = &machine.bits;

        let starts = bits.iter().map(|bit| bit.start);
        let prologue = cones_of(starts.chain([machine.may_start]).collect());

        let pins = bits.iter().flat_map(|bit| [bit.held, bit.next]);
        let frame = cones_of(pins.chain([goals, extra].concat()).collect());
        let (pin_lits, other_lits) = frame.roots.split_at(2 * bits.len());
        let (goal_lits, extra_lits) = other_lits.split_at(goals.len());

        let flops = bits.iter().enumerate().map(|(index, bit)| Flop {
            position: machine.arena.position(bit.held),
            held: pin_lits[2 * index].var(),
            next: pin_lits[2 * index + 1],
            start: prologue.roots[index],
        });
        let targets = goal_lits.iter().enumerate();

        let system = Self {
            flops: flops.collect(),
            targets: targets.map(|(goal, &lit)| Target { goal, lit }).collect(),
            graph: frame.graph,
            start: Rc::new(Start {
                allowed: prologue.roots[bits.len()],
                graph: prologue.graph,
                example: allowed_prologue(machine, settings)?,
            }),
        };
        Ok((system, extra_lits.to_vec()))
    }

    /// For each vertex, the flop that it holds, if any.
    pub fn flops_by_vertex(&self) -> Vec<Option<Flop>> {
        let mut by_vertex = vec![None; self.graph.len()];
        for &flop in &self.flops {
            by_vertex[flop.held.index()] = Some(flop);
        }
        by_vertex
    }

    /// Marks the vertices that the roots depend on, through any number of frames.
    pub fn cone_of_influence(&self, roots: impl IntoIterator<Item = Lit>) -> Vec<bool> {
        let flops = self.flops_by_vertex();
        let mut is_needed = vec![false; self.graph.len()];
        let mut waiting: Vec<Lit> = roots.into_iter().collect();

        while let Some(lit) = waiting.pop() {
            let var = lit.var();
            if !std::mem::replace(&mut is_needed[var.index()], true) {
                waiting.extend(self.graph.vertex(var).each_operand());
                waiting.extend(flops[var.index()].map(|flop| flop.next));
            }
        }
        is_needed
    }

    /// A system with only what these targets depend on. Its flops come before its gates.
    pub fn narrowed_to(&self, targets: &[Target]) -> Self {
        let is_needed = self.cone_of_influence(targets.iter().map(|target| target.lit));
        let held = self.flops.iter().map(|flop| Lit::of(flop.held));
        let first: Vec<Lit> = held.filter(|lit| is_needed[lit.var().index()]).collect();

        self.reordered(&first, targets).0
    }

    /// A system with only what the targets and `first` depend on, in which the cones of `first`
    /// come before all else, in their order. Also returns the copies of `first`.
    pub fn reordered(&self, first: &[Lit], targets: &[Target]) -> (Self, Vec<Lit>) {
        let mut roots = first.to_vec();
        roots.extend(targets.iter().map(|target| target.lit));

        let is_needed = self.cone_of_influence(roots.iter().copied());
        let flops = self.flops.iter().copied();
        let flops: Vec<Flop> = flops.filter(|flop| is_needed[flop.held.index()]).collect();
        roots.extend(flops.iter().map(|flop| flop.next));

        let order = self.graph.post_order(&roots);
        let mut builder = GraphBuilder::of_ands(self.graph.input_count(), order.len());
        let mut copies = vec![Lit::FALSE; self.graph.len()];
        for var in order {
            copies[var.index()] = builder.copy(&self.graph, var, &copies);
        }

        let first = first.iter().map(|lit| lit.through(&copies)).collect();
        (self.moved_to(builder, &copies, &flops, targets), first)
    }

    /// A system in which each follower is replaced by its leader. It has the same runs, if the
    /// classes hold in every frame of them.
    pub fn merged(&self, partition: &Partition) -> Self {
        let mut builder = GraphBuilder::of_ands(self.graph.input_count(), self.graph.len());
        let mut copies = vec![Lit::FALSE; self.graph.len()];
        for var in (1..self.graph.len()).map(Var::new) {
            copies[var.index()] = match partition.leader(var) {
                Some(leader) => leader.through(&copies),
                None => builder.copy(&self.graph, var, &copies),
            };
        }

        let mut flops = self.flops.clone();
        flops.retain(|flop| partition.leader(flop.held).is_none());
        self.moved_to(builder, &copies, &flops, &self.targets)
    }

    fn moved_to(
        &self,
        builder: GraphBuilder,
        copies: &[Lit],
        flops: &[Flop],
        targets: &[Target],
    ) -> Self {
        let moved_flop = |flop: &Flop| Flop {
            held: copies[flop.held.index()].var(),
            next: flop.next.through(copies),
            ..*flop
        };

        Self {
            graph: builder.finish(),
            flops: flops.iter().map(moved_flop).collect(),
            targets: targets
                .iter()
                .map(|target| target.through(copies))
                .collect(),
            start: Rc::clone(&self.start),
        }
    }
}

fn allowed_prologue(machine: &Machine, settings: &Settings) -> Result<Assignment, Limit> {
    if machine.may_start == NodeId::TRUE {
        return Ok(Assignment::with_ones(machine.arena.input_count(), []));
    }

    let goal = Goal::one(machine.may_start);
    match decide(&machine.arena, &[goal], &settings.aside())
        .remove(0)
        .answer
    {
        Answer::Satisfiable(example) => Ok(example),
        Answer::Unknown(limit) => Err(limit),
        // Whoever builds a machine makes sure that it can start.
        Answer::Unsatisfiable => Err(Limit::FailedCheck),
    }
}

/// Asks the combinational engines whether each of some literals can be true.
pub(super) fn decide_literals(graph: &Graph, lits: &[Lit], settings: &Settings) -> Vec<Answer> {
    let (arena, goals) = Cones::extract(graph, lits).to_arena();
    let outcomes = decide(&arena, &goals, settings).into_iter();
    outcomes.map(|outcome| outcome.answer).collect()
}
