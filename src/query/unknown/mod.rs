//! Decides whether an `x` or `z` can get through to what a question asks about.
//!
//! One that is in an output's cone is often harmless: it is on the side of a multiplexer that is
//! never chosen, or on a bus that always has a driver. `rail` adds gates that say when each node is
//! unknown, the engines look for inputs that make them 1, and `message` tells of those inputs.

mod message;
mod rail;

pub(super) use self::message::unknown_in_run;
use self::message::{Evidence, unknown_value_error};
pub(super) use self::rail::UnknownRail;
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
    /// Whether an `x` is welcome, so that only the other kinds of unknown value are looked for.
    pub allows_x: bool,
}

/// A bit of the design whose value is looked at wherever a node of the arena is 1.
pub(super) struct Observation {
    pub target: Target,
    pub condition: NodeId,
}

impl<'a> Embedding<'a> {
    pub fn alone(design: &'a Circuit, constraints: &[Target]) -> Self {
        Self {
            design,
            arena: &design.arena,
            copies: None,
            constraints: constraints.iter().map(|target| target.node).collect(),
            allows_x: false,
        }
    }

    fn copy_of(&self, node: NodeId) -> NodeId {
        self.copies.map_or(node, |copies| copies[node.index()])
    }

    /// Takes nodes of the design, each with a condition. For each, the answer says whether it can be
    /// unknown while its condition is 1.
    fn search(&self, nodes: impl Iterator<Item = (NodeId, NodeId)>) -> (UnknownRail, Vec<Answer>) {
        let sources = self.design.unknowns.sources.iter();
        let unwelcome = sources.filter(|source| !(source.is_x && self.allows_x));
        let mut rail = UnknownRail::new(
            self.arena,
            unwelcome.map(|source| self.copy_of(source.node)),
        );

        let allowed = rail.arena.all(self.constraints.iter().copied());
        let mut goals = Vec::new();
        for (node, condition) in nodes {
            let is_unknown = rail.is_unknown(self.copy_of(node));
            goals.push(Goal {
                node: rail.arena.all([allowed, condition, is_unknown]),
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

        let (_, answers) = self.search(nodes.iter().map(|&node| (node, NodeId::TRUE)));
        let answered = nodes.into_iter().zip(answers);
        answered
            .filter(|(_, answer)| *answer == Answer::Unsatisfiable)
            .map(|(node, _)| node)
            .collect()
    }

    /// Fails at the first of the design's targets that may be unknown, since its node then means
    /// nothing.
    pub fn check_known(&self, targets: &[Target]) -> Result<(), QueryError> {
        let suspects = targets
            .iter()
            .filter(|target| !self.design.unknowns.is_known(target.node));
        let observations = suspects.map(|target| Observation {
            target: target.clone(),
            condition: NodeId::TRUE,
        });
        self.check_observed(observations.collect())
    }

    /// Fails at the first target that may be unknown while it is looked at.
    pub fn check_observed(&self, mut suspects: Vec<Observation>) -> Result<(), QueryError> {
        suspects.retain(|suspect| !self.design.unknowns.is_known(suspect.target.node));
        if suspects.is_empty() {
            return Ok(());
        }

        let nodes = suspects
            .iter()
            .map(|suspect| (suspect.target.node, suspect.condition));
        let (rail, answers) = self.search(nodes);
        let mut answered = suspects.iter().zip(answers);

        match answered.find(|(_, answer)| *answer != Answer::Unsatisfiable) {
            None => Ok(()),
            Some((Observation { target, .. }, answer)) => {
                let witness = answer.witness();
                let evidence = witness.map(|inputs| Evidence::new(self, &rail, target, inputs));
                Err(unknown_value_error(self, target, evidence).into())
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
