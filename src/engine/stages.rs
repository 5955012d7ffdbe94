//! Each engine applied to the goals that are still open.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::cadical::Cadical;
use super::graph::{Graph, Lit, Var, Vertex};
use super::simulate::{self, Patterns, Program};
use super::{Effort, Outcome, Settings, Stage};
use crate::circuit::{Answer, Assignment, Goal};
use crate::limit::{Budget, Limit};
use crate::table::{Basis, Halt, Tables};

/// The goals, and what is known of each.
pub(super) struct Board<'a> {
    goals: &'a [Goal],
    settled: Vec<Option<(Answer, Stage)>>,
    settings: &'a Settings,
    is_finished: bool,
}

impl<'a> Board<'a> {
    pub fn new(goals: &'a [Goal], settings: &'a Settings) -> Self {
        Self { goals, settled: vec![None; goals.len()], settings, is_finished: false }
    }

    pub fn goals(&self) -> &'a [Goal] {
        self.goals
    }

    pub fn open(&self) -> Vec<usize> {
        (0..self.goals.len()).filter(|&goal| self.is_open(goal)).collect()
    }

    pub fn is_open(&self, goal: usize) -> bool {
        self.settled[goal].is_none() && !self.is_finished
    }

    fn settle(&mut self, goal: usize, answer: Answer, stage: Stage) {
        if self.settled[goal].is_none() {
            self.is_finished |= self.settings.wants_one_witness && matches!(answer, Answer::Satisfiable(_));
            self.settings.progress.settle(goal);
            self.settled[goal] = Some((answer, stage));
        }
    }

    pub fn finish(self, limit: Limit) -> Vec<Outcome> {
        let outcome = |settled| match settled {
            Some((answer, stage)) => Outcome { answer, stage: Some(stage) },
            None => Outcome { answer: Answer::Unknown(limit), stage: None },
        };
        self.settled.into_iter().map(outcome).collect()
    }

    pub fn run_heuristic(&mut self, tables: &mut Tables, stage: Stage, budget: &mut Budget) -> Result<(), Limit> {
        for goal in self.open() {
            match tables.solve(self.goals[goal], budget) {
                Ok(pattern) => self.settle(goal, Answer::Satisfiable(pattern), stage),
                Err(Halt::Conflict(Basis::Proof)) => self.settle(goal, Answer::Unsatisfiable, stage),
                Err(Halt::Conflict(_)) => {}
                Err(Halt::Limit(limit)) => return Err(limit),
            }
        }
        Ok(())
    }
}

/// The board's goals as literals of the hashed graph.
pub(super) struct Reduced<'a, 'g> {
    graph: &'a Graph,
    targets: Vec<Lit>,
    board: &'a mut Board<'g>,
    settings: &'a Settings,
    cadical: Option<Cadical<'a>>,
}

impl<'a, 'g> Reduced<'a, 'g> {
    pub fn new(graph: &'a Graph, targets: Vec<Lit>, board: &'a mut Board<'g>, settings: &'a Settings) -> Self {
        Self { graph, targets, board, settings, cadical: None }
    }

    pub fn settle_constants(&mut self) {
        let zeros = Assignment::with_ones(self.graph.input_count(), []);
        for goal in self.board.open() {
            match self.targets[goal] {
                Lit::FALSE => self.board.settle(goal, Answer::Unsatisfiable, Stage::Hashing),
                Lit::TRUE => self.board.settle(goal, Answer::Satisfiable(zeros.clone()), Stage::Hashing),
                _ => {}
            }
        }
    }

    /// Goes on, with more patterns each time, for as long as that finds witnesses.
    pub fn simulate_random(&mut self) -> Result<(), Limit> {
        const MOST_WORK_A_ROUND: u64 = 1 << 24;
        for round in 0..6_u64 {
            let open = self.board.open();
            let program = self.compile(&open);
            let blocks = (1 << (2 * round)).min(MOST_WORK_A_ROUND / program.cost().max(1)).max(1);
            let seed = self.settings.seed.wrapping_mul(8).wrapping_add(round);
            self.simulate(&program, &open, Patterns::Random { seed, blocks }, Stage::Simulation)?;
            if self.board.open().len() == open.len() {
                break;
            }
        }
        Ok(())
    }

    /// Tries every pattern on each cone where that takes no more than `most_work`.
    pub fn simulate_exhaustively(&mut self, most_work: u64) -> Result<(), Limit> {
        let steps = if self.settings.effort == Effort::Bounded { 1 << 21 } else { most_work.min(1 << 24) * 4 };
        let mut budget = Budget::new(steps, &self.settings.stop);
        // Goals over the same inputs share most of their gates, so they are simulated together.
        let mut groups: BTreeMap<Vec<Var>, (Vec<usize>, FxHashSet<Var>)> = BTreeMap::new();
        for goal in self.board.open() {
            let (cone, complete) = self.narrow_cone(self.targets[goal], most_work);
            if budget.spend(cone.len()).is_err() {
                break;
            }
            if complete {
                let is_input = |var: &Var| matches!(self.graph.vertex(*var), Vertex::Input(_));
                let mut inputs: Vec<_> = cone.iter().copied().filter(is_input).collect();
                inputs.sort_unstable();
                let (goals, vertices) = groups.entry(inputs).or_default();
                goals.push(goal);
                vertices.extend(cone);
            }
        }
        for (goals, vertices) in groups.into_values() {
            let mut cone: Vec<_> = vertices.into_iter().collect();
            cone.sort_unstable();
            let program = Program::compile(self.graph, &cone, &self.targets_of(&goals));
            self.simulate(&program, &goals, Patterns::All, Stage::Simulation)?;
            goals.iter().for_each(|&goal| self.board.settle(goal, Answer::Unsatisfiable, Stage::Simulation));
        }
        Ok(())
    }

    /// The target's cone, and whether it is whole: the walk ends once it is too dear to simulate.
    fn narrow_cone(&self, target: Lit, most_work: u64) -> (Vec<Var>, bool) {
        let (mut cone, mut seen) = (Vec::new(), FxHashSet::default());
        let (mut inputs, mut affordable) = (0, true);
        self.graph.collect(target.var(), &mut cone, |var| {
            if !affordable || !seen.insert(var) {
                return false;
            }
            inputs += usize::from(matches!(self.graph.vertex(var), Vertex::Input(_)));
            affordable = Patterns::All.blocks(inputs).saturating_mul(seen.len() as u64) <= most_work;
            affordable
        });
        (cone, affordable)
    }

    pub fn run_cadical(&mut self, conflicts: Option<i32>) -> Result<(), Limit> {
        // A call takes time in proportion to the graph, even when it meets no conflict.
        let steps = if self.settings.effort == Effort::Bounded { 1 << 22 } else { u64::MAX };
        let mut budget = Budget::new(steps, &self.settings.stop);
        self.settings.progress.enter(Stage::Cadical);
        let mut models = Vec::new();
        let mut batch = 1;
        for goal in self.board.open() {
            if !self.board.is_open(goal) {
                continue;
            }
            self.settings.stop.check()?;
            budget.spend(self.graph.len())?;
            let cadical = self.cadical.get_or_insert_with(|| Cadical::new(self.graph, &self.settings.stop));
            match cadical.solve(self.targets[goal], conflicts) {
                Answer::Unknown(Limit::Budget) => budget.spend(1 << 19)?,
                Answer::Unknown(limit) => return Err(limit),
                Answer::Unsatisfiable => self.board.settle(goal, Answer::Unsatisfiable, Stage::Cadical),
                Answer::Satisfiable(pattern) => {
                    models.push(pattern.clone());
                    self.board.settle(goal, Answer::Satisfiable(pattern), Stage::Cadical);
                }
            }
            if models.len() >= batch {
                let open = self.board.open();
                self.simulate(&self.compile(&open), &open, Patterns::Given(&models), Stage::Cadical)?;
                // Sharing models is worth its cost only while it settles something.
                batch = if self.board.open().len() < open.len() { 1 } else { batch * 2 };
                models.clear();
            }
        }
        Ok(())
    }

    fn targets_of(&self, goals: &[usize]) -> Vec<Lit> {
        goals.iter().map(|&goal| self.targets[goal]).collect()
    }

    fn compile(&self, goals: &[usize]) -> Program {
        let roots = self.targets_of(goals);
        Program::compile(self.graph, &self.graph.cone(&roots), &roots)
    }

    /// Fails if it was stopped before it had tried all the patterns.
    fn simulate(&mut self, program: &Program, goals: &[usize], patterns: Patterns, stage: Stage) -> Result<(), Limit> {
        self.settings.progress.enter(stage);
        let hits = simulate::search(program, patterns, self.graph.input_count(), self.settings);
        for (&goal, witness) in goals.iter().zip(hits.witnesses) {
            if let Some(pattern) = witness {
                self.board.settle(goal, Answer::Satisfiable(pattern), stage);
            }
        }
        hits.cut_short.map_or(Ok(()), Err)
    }
}
