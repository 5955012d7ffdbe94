//! Moves the flops of a system as far forward as they go.
//!
//! Retiming moves flops across gates, after which few gates of two designs are equal in the same
//! frame. Both designs end up alike when all their flops are pushed forward, and induction then
//! finds the equalities again.

use std::rc::Rc;

use super::system::{Flop, Start, System};
use crate::engine::graph::{GraphBuilder, Lit, Var};

/// Each move copies the system, and takes the flops one stage of a pipeline further.
const MOST_MOVES: usize = 32;

/// A system with the same runs. `None` if no flop can move.
pub(super) fn retimed(system: &System) -> Option<System> {
    let mut system = move_once(system)?;
    for _ in 1..MOST_MOVES {
        match move_once(&system) {
            Some(moved) => system = moved,
            None => break,
        }
    }
    Some(system)
}

/// Makes a flop of each gate that reads only the state. The gate itself goes before that flop, where
/// it reads the next values, and into the prologue, where it reads the starts.
fn move_once(system: &System) -> Option<System> {
    let graph = &system.graph;
    let movable = gates_of_state_alone(system);
    if movable.is_empty() {
        return None;
    }

    let mut frame = GraphBuilder::of_ands(graph.input_count(), graph.len());
    let mut copies = vec![Lit::FALSE; graph.len()];
    let mut positions = Vec::new();
    for &gate in &movable {
        positions.push(frame.graph().input_count());
        copies[gate.index()] = frame.add_input();
    }
    for var in (1..graph.len()).map(Var::new) {
        if movable.binary_search(&var).is_err() {
            copies[var.index()] = frame.copy(graph, var, &copies);
        }
    }

    let (mut prologue, in_prologue) = GraphBuilder::from_graph(&system.start.graph);
    let mut nexts = vec![Lit::FALSE; graph.len()];
    let mut starts = vec![Lit::FALSE; graph.len()];
    let mut held = Vec::new();
    for flop in &system.flops {
        nexts[flop.held.index()] = flop.next.through(&copies);
        starts[flop.held.index()] = flop.start.through(&in_prologue);
        held.push((flop.held, flop.position));
    }
    for (&gate, position) in movable.iter().zip(positions) {
        nexts[gate.index()] = frame.copy(graph, gate, &nexts);
        starts[gate.index()] = prologue.copy(graph, gate, &starts);
        held.push((gate, position));
    }

    let flops = held.into_iter().map(|(var, position)| Flop {
        position,
        held: copies[var.index()].var(),
        next: nexts[var.index()],
        start: starts[var.index()],
    });
    let moved = System {
        flops: flops.collect(),
        targets: system
            .targets
            .iter()
            .map(|target| target.through(&copies))
            .collect(),
        graph: frame.finish(),
        start: Rc::new(Start {
            allowed: system.start.allowed.through(&in_prologue),
            graph: prologue.finish(),
            example: system.start.example.clone(),
        }),
    };
    Some(moved.narrowed_to(&moved.targets))
}

/// The gates whose cones have no inputs but flops, in order. Those of a counter that runs by itself
/// are left out, since they could be moved for ever.
fn gates_of_state_alone(system: &System) -> Vec<Var> {
    let mut is_of_state = vec![false; system.graph.len()];
    let is_driven = driven_by_inputs(system);
    for flop in &system.flops {
        is_of_state[flop.held.index()] = true;
    }

    let mut gates = Vec::new();
    for var in (1..system.graph.len()).map(Var::new) {
        if let Some(operands) = system.graph.vertex(var).operands()
            && operands.iter().all(|lit| is_of_state[lit.var().index()])
            && is_driven[var.index()]
        {
            is_of_state[var.index()] = true;
            gates.push(var);
        }
    }
    gates
}

/// Marks the vertices that some free input leads to, through any number of frames.
fn driven_by_inputs(system: &System) -> Vec<bool> {
    let graph = &system.graph;
    let flops = system.flops_by_vertex();
    let mut readers = vec![Vec::new(); graph.len()];
    let mut waiting = Vec::new();

    for var in (1..graph.len()).map(Var::new) {
        let next = flops[var.index()].map(|flop| flop.next);
        let mut sources = graph.vertex(var).each_operand().chain(next).peekable();
        if sources.peek().is_none() {
            waiting.push(var);
        }
        for source in sources {
            readers[source.var().index()].push(var);
        }
    }

    let mut is_driven = vec![false; graph.len()];
    while let Some(var) = waiting.pop() {
        if !std::mem::replace(&mut is_driven[var.index()], true) {
            waiting.extend(&readers[var.index()]);
        }
    }
    is_driven
}
