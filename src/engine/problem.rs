//! What one engine hands to the next: the open goals, in the simplest form found so far.

use std::sync::Arc;

use super::graph::{Cones, Graph, Lit};
use super::outcome::Stage;
use super::settings::Settings;
use super::verdicts::Verdicts;
use crate::circuit::{Answer, Assignment, Goal};

/// A goal as a literal of the graph.
#[derive(Clone, Copy)]
pub(super) struct Target {
    /// The goal's index in the [`Verdicts`].
    pub goal: usize,
    /// The literal that is true where the goal is met.
    pub lit: Lit,
}

impl Target {
    /// This target in another graph, given the copy there of each vertex.
    pub fn through(self, copies: &[Lit]) -> Self {
        let lit = self.lit.through(copies);
        Self { lit, ..self }
    }
}

pub(super) fn literals(targets: &[Target]) -> Vec<Lit> {
    targets.iter().map(|target| target.lit).collect()
}

/// The goals in two forms. An engine that needs the gates as they were written takes the arena
/// and the goals from `verdicts`. The others take the graph and its targets, of which there are
/// none until [`Problem::derive_graph`] is called.
///
/// A clone shares the verdicts and the graph, so it is a cheap way to set another thread to work.
#[derive(Clone)]
pub(super) struct Problem<'a> {
    pub verdicts: &'a Verdicts<'a>,
    /// The proved value of each node of the arena, or nothing at all if none has been looked for.
    /// Deriving the graph uses these up.
    pub constants: Vec<Option<bool>>,
    /// The cones of the targets.
    graph: Arc<Graph>,
    targets: Vec<Target>,
}

impl<'a> Problem<'a> {
    pub fn new(verdicts: &'a Verdicts<'a>) -> Self {
        Self {
            verdicts,
            constants: Vec::new(),
            graph: Arc::new(Graph::empty(verdicts.arena.input_count())),
            targets: Vec::new(),
        }
    }

    pub fn settings(&self) -> &'a Settings {
        &self.verdicts.settings
    }

    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// All the graph's targets, including those that were settled since it was last trimmed.
    pub fn targets(&self) -> &[Target] {
        &self.targets
    }

    pub fn open_targets(&self) -> Vec<Target> {
        self.targets
            .iter()
            .copied()
            .filter(|target| self.verdicts.is_open(target.goal))
            .collect()
    }

    pub fn settle(&self, target: Target, answer: Answer, stage: Stage) {
        self.verdicts.settle(target.goal, answer, stage);
    }

    /// Settles the targets that have become the constant true or false.
    pub fn settle_constant_targets(&self, stage: Stage) {
        let zeros = Assignment::with_ones(self.graph.input_count(), []);
        for &target in &self.targets {
            match target.lit {
                Lit::FALSE => self.settle(target, Answer::Unsatisfiable, stage),
                Lit::TRUE => self.settle(target, Answer::Satisfiable(zeros.clone()), stage),
                _ => {}
            }
        }
    }

    /// Builds the graph from the arena, with a target for each open goal.
    pub fn derive_graph(&mut self) {
        let verdicts = self.verdicts;
        let open = verdicts.open_goals();
        let goals: Vec<Goal> = open.iter().map(|&goal| verdicts.goals[goal]).collect();

        let constants = std::mem::take(&mut self.constants);
        let proof = verdicts.settings.proof.as_ref();
        let Cones { graph, roots } = Cones::derive(verdicts.arena, &goals, &constants, proof);

        self.graph = Arc::new(graph);
        self.targets = std::iter::zip(open, roots)
            .map(|(goal, lit)| Target { goal, lit })
            .collect();
    }

    /// Moves to another graph, which has an equal root for each target, in the same order.
    pub fn replace_graph(&mut self, cones: Cones) {
        self.graph = Arc::new(cones.graph);
        for (target, root) in self.targets.iter_mut().zip(cones.roots) {
            target.lit = root;
        }
    }

    /// Drops the targets that are settled, and the vertices that no other target needs.
    pub fn trim(&mut self) {
        self.targets = self.open_targets();
        self.replace_graph(Cones::extract(&self.graph, &literals(&self.targets)));
    }
}
