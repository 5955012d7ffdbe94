//! Decides whether an `x` or `z` can get through to what a question asks about.
//!
//! One that is in an output's cone is often harmless: it is on the side of a multiplexer that is
//! never chosen, or on a bus that always has a driver. `rail` adds gates that say when each node is
//! unknown, the engines look for inputs that make them 1, and `message` tells of those inputs.

mod message;
mod rail;

use self::message::{Evidence, unknown_value_error};
use self::rail::UnknownRail;
use super::error::QueryError;
use super::strategy::decide_with_limited_effort;
use super::target::Target;
use crate::circuit::{Answer, Arena, Circuit, Goal, NodeId};

/// A design among the nodes of a question's arena, with the constraints that count there.
pub(super) struct Embedding<'a> {
    pub design: &'a Circuit,
    pub arena: &'a Arena,
    /// For each node of the design, its copy in the arena. `None` if the arena starts with the
    /// design's own nodes.
    pub copies: Option<&'a [NodeId]>,
    /// Only inputs that make all of these nodes of the arena 1 count.
    pub constraints: Vec<NodeId>,
}

impl<'a> Embedding<'a> {
    pub fn alone(design: &'a Circuit, constraints: &[Target]) -> Self {
        Self {
            design,
            arena: &design.arena,
            copies: None,
            constraints: constraints.iter().map(|target| target.node).collect(),
        }
    }

    fn copy_of(&self, node: NodeId) -> NodeId {
        self.copies.map_or(node, |copies| copies[node.index()])
    }

    /// For each of these nodes of the design, the answer to whether it can be unknown.
    fn search(&self, nodes: &[NodeId]) -> (UnknownRail, Vec<Answer>) {
        let sources = self.design.unknowns.sources.iter();
        let mut rail =
            UnknownRail::new(self.arena, sources.map(|source| self.copy_of(source.node)));

        let allowed = rail.arena.all(self.constraints.iter().copied());
        let mut goals = Vec::new();
        for &node in nodes {
            let is_unknown = rail.is_unknown(self.copy_of(node));
            goals.push(Goal {
                node: rail.arena.all([allowed, is_unknown]),
                value: true,
            });
        }

        let answers = decide_with_limited_effort(&rail.arena, &goals);
        (rail, answers)
    }

    /// Those of the design's nodes that are proved to be 0 or 1 for every input that counts.
    fn proved_known(&self, nodes: Vec<NodeId>) -> Vec<NodeId> {
        if nodes.is_empty() {
            return nodes;
        }

        let (_, answers) = self.search(&nodes);
        let answered = nodes.into_iter().zip(answers);
        answered
            .filter(|(_, answer)| *answer == Answer::Unsatisfiable)
            .map(|(node, _)| node)
            .collect()
    }

    /// Fails at the first of the design's targets that may be unknown, since its node then means
    /// nothing.
    pub fn check_known(&self, targets: &[Target]) -> Result<(), QueryError> {
        let unknowns = &self.design.unknowns;
        let suspects: Vec<_> = targets
            .iter()
            .filter(|target| !unknowns.is_known(target.node))
            .collect();
        if suspects.is_empty() {
            return Ok(());
        }

        let nodes: Vec<_> = suspects.iter().map(|target| target.node).collect();
        let (rail, answers) = self.search(&nodes);
        let mut answered = suspects.into_iter().zip(answers);

        match answered.find(|(_, answer)| *answer != Answer::Unsatisfiable) {
            None => Ok(()),
            Some((target, answer)) => {
                let witness = answer.witness();
                let evidence = witness.map(|inputs| Evidence::new(self, &rail, target, inputs));
                Err(unknown_value_error(self.design, target, evidence).into())
            }
        }
    }
}

/// Clears the circuit's outputs and probes of suspicion, where no input that meets the constraints
/// makes them unknown. The constraints must be known themselves.
pub(super) fn clear_suspects(circuit: &mut Circuit, constraints: &[Target]) {
    let mut suspects: Vec<_> = circuit.unknowns.suspects.keys().copied().collect();
    suspects.sort_unstable();

    for node in Embedding::alone(circuit, constraints).proved_known(suspects) {
        circuit.unknowns.suspects.remove(&node);
    }
}

/// Fails if some input makes an output of the circuit unknown.
pub(crate) fn check_outputs_known(circuit: &Circuit) -> Result<(), QueryError> {
    if circuit.unknowns.suspects.is_empty() {
        return Ok(());
    }
    Embedding::alone(circuit, &[]).check_known(&Target::all(circuit))
}
