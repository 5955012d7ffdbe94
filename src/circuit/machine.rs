//! A circuit with a memory, which is all that the engines for questions over time may see.

use super::{Arena, Assignment, NodeId};

/// An arena that is evaluated once in each frame. Some of its inputs hold the state, and the others
/// are free in every frame.
///
/// Before the first frame comes a prologue: one more evaluation, which chooses the state to start
/// in. That is how a start can be a constant, free, equal to another, or the result of a reset.
pub(crate) struct Machine {
    pub arena: Arena,
    pub bits: Vec<StateBit>,
    /// Only a prologue that makes this node 1 counts.
    pub may_start: NodeId,
}

/// One bit of a machine's state.
#[derive(Clone, Copy, Debug)]
pub(crate) struct StateBit {
    /// The input that has its value.
    pub held: NodeId,
    /// The node whose value it has in the following frame.
    pub next: NodeId,
    /// The node whose value in the prologue it has in the first frame.
    pub start: NodeId,
}

/// The free choices of one run. What its frames say of the state's inputs means nothing.
#[derive(Clone, Debug)]
pub(crate) struct Trace {
    pub prologue: Assignment,
    pub frames: Vec<Assignment>,
}

impl Machine {
    /// Calls `visit` for each frame of the trace, with every node's value in the lowest bit of a
    /// word. Returns those values for the prologue.
    pub fn replay(&self, trace: &Trace, mut visit: impl FnMut(&[u64])) -> Vec<u64> {
        let evaluate = |pattern: &Assignment, state: &[Option<u64>]| {
            self.arena.evaluate_words(|position| {
                state[position].unwrap_or_else(|| pattern.get(position).into())
            })
        };

        let mut state = vec![None; self.arena.input_count()];
        let prologue = evaluate(&trace.prologue, &state);
        for bit in &self.bits {
            state[self.arena.position(bit.held)] = Some(prologue[bit.start.index()]);
        }

        for frame in &trace.frames {
            let values = evaluate(frame, &state);
            for bit in &self.bits {
                state[self.arena.position(bit.held)] = Some(values[bit.next.index()]);
            }
            visit(&values);
        }
        prologue
    }

    /// For each bit, whether any of the goals depends on it, through any number of frames.
    pub fn relevant_bits(&self, goals: &[NodeId]) -> Vec<bool> {
        let mut next_of = vec![None; self.arena.len()];
        for bit in &self.bits {
            next_of[bit.held.index()] = Some(bit.next);
        }

        let mut is_needed = vec![false; self.arena.len()];
        let mut waiting = goals.to_vec();
        while let Some(node) = waiting.pop() {
            if !std::mem::replace(&mut is_needed[node.index()], true) {
                waiting.extend(
                    self.arena
                        .node(node)
                        .operands()
                        .chain(next_of[node.index()]),
                );
            }
        }
        self.bits
            .iter()
            .map(|bit| is_needed[bit.held.index()])
            .collect()
    }

    /// Whether the trace starts as it may, and makes `goal` 1 in its last frame.
    pub fn is_witness(&self, trace: &Trace, goal: NodeId) -> bool {
        let mut is_met = false;
        let prologue = self.replay(trace, |values| is_met = values[goal.index()] & 1 == 1);
        is_met && prologue[self.may_start.index()] & 1 == 1
    }
}
