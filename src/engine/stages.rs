//! Each engine applied to the goals that are still open.

use std::collections::BTreeMap;

use smallvec::SmallVec;

use super::board::Board;
use super::cadical::Cadical;
use super::external::External;
use super::graph::{Graph, Lit, Vertex};
use super::search::Search;
use super::simulate::{self, Patterns, Program};
use super::{Stage, bdd, sweep};
use crate::circuit::{Answer, Assignment};
use crate::diagnostic::Error;
use crate::support::budget::{Budget, Limit};

/// Some of the board's goals, as literals of a graph that holds only their cones.
pub(super) struct Reduced<'a> {
    pub graph: Graph,
    /// Each goal's number, with the literal that is true where it is met.
    targets: Vec<(usize, Lit)>,
    board: &'a Board<'a>,
}

fn lits(targets: &[(usize, Lit)]) -> Vec<Lit> {
    targets.iter().map(|target| target.1).collect()
}

fn exhaustive_work(inputs: usize, vertices: usize) -> u64 {
    Patterns::All.blocks(inputs).saturating_mul(vertices as u64)
}

impl<'a> Reduced<'a> {
    pub fn new((graph, lits): (Graph, Vec<Lit>), goals: Vec<usize>, board: &'a Board<'a>) -> Self {
        Self {
            graph,
            targets: goals.into_iter().zip(lits).collect(),
            board,
        }
    }

    fn open(&self) -> Vec<(usize, Lit)> {
        self.targets
            .iter()
            .copied()
            .filter(|&(goal, _)| self.board.is_open(goal))
            .collect()
    }

    /// Without the goals that have been settled.
    pub fn trimmed(&self) -> Self {
        let open = self.open();
        Self::new(
            self.graph.trimmed(&lits(&open)),
            open.iter().map(|target| target.0).collect(),
            self.board,
        )
    }

    pub fn settle_constants(&self, stage: Stage) {
        let zeros = Assignment::with_ones(self.graph.input_count(), []);
        for &(goal, lit) in &self.targets {
            match lit {
                Lit::FALSE => self.board.settle(goal, Answer::Unsatisfiable, stage),
                Lit::TRUE => self
                    .board
                    .settle(goal, Answer::Satisfiable(zeros.clone()), stage),
                _ => {}
            }
        }
    }

    /// Goes on, with more patterns each time, for as long as that finds witnesses.
    pub fn simulate_random(&self) -> Result<(), Limit> {
        const MOST_WORK_A_ROUND: u64 = 1 << 23;
        let _timer = self.board.settings.progress.enter(Stage::Simulation);
        for round in 0..6_u64 {
            self.board.settings.stop.check()?;
            let open = self.open();
            let program = self.compile(&open);
            let blocks = (4 << (2 * round))
                .min(MOST_WORK_A_ROUND / program.cost().max(1))
                .max(1);
            let seed = self.board.settings.seed.wrapping_mul(8).wrapping_add(round);
            self.simulate(
                &program,
                &open,
                Patterns::Random { seed, blocks },
                Stage::Simulation,
            )?;
            if self.open().len() == open.len() {
                break;
            }
        }
        Ok(())
    }

    /// The open goals that depend on at most `most` inputs, by those inputs.
    fn by_support(&self, most: usize) -> BTreeMap<SmallVec<[u32; 4]>, Vec<(usize, Lit)>> {
        // Most vertices have the support of one of their operands, so supports are shared.
        let (mut sets, mut of_vertex) = (
            vec![SmallVec::new()],
            Vec::<Option<usize>>::with_capacity(self.graph.len()),
        );
        for vertex in self.graph.vertices() {
            let (set, operands): (SmallVec<[u32; 4]>, _) = match *vertex {
                Vertex::False => (SmallVec::new(), [0; 2]),
                Vertex::Input(position) => ([position][..].into(), [0; 2]),
                Vertex::And(a, b) | Vertex::Xor(a, b) => {
                    match [a, b].map(|operand| of_vertex[operand.var().index()]) {
                        [Some(a), Some(b)] if a != b => {
                            let mut union: SmallVec<_> =
                                sets[a].iter().chain(&sets[b]).copied().collect();
                            union.sort_unstable();
                            union.dedup();
                            (union, [a, b])
                        }
                        [a, b] => {
                            of_vertex.push(a.and(b));
                            continue;
                        }
                    }
                }
            };
            let same = operands
                .into_iter()
                .find(|&operand| sets[operand].len() == set.len());
            of_vertex.push(same.or((set.len() <= most).then_some(sets.len())));
            sets.extend((same.is_none() && set.len() <= most).then_some(set));
        }
        let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for target in self.open() {
            of_vertex[target.1.var().index()]
                .into_iter()
                .for_each(|set| groups.entry(sets[set].clone()).or_default().push(target));
        }
        groups
    }

    fn used_inputs(&self) -> usize {
        self.graph
            .vertices()
            .iter()
            .filter(|vertex| matches!(vertex, Vertex::Input(_)))
            .count()
    }

    /// Whether `simulate_exhaustively` would settle every goal with this much work.
    pub fn is_exhaustible(&self, work: u64) -> bool {
        self.board.settings.proof.is_none()
            && exhaustive_work(self.used_inputs(), self.graph.len()) <= work
    }

    /// Tries every pattern on the narrowest cones, for up to `work` operations on a block in all.
    pub fn simulate_exhaustively(&self, mut work: u64) -> Result<(), Limit> {
        // It gives no proof.
        if self.board.settings.proof.is_some() {
            return Ok(());
        }
        let _timer = self.board.settings.progress.enter(Stage::Simulation);
        let mut groups = vec![(self.used_inputs(), self.open())];
        if !self.is_exhaustible(work) {
            // Some goals will be left in any case, and what settles those may settle these.
            work /= 16;
            let widest = (0..60)
                .take_while(|&inputs| exhaustive_work(inputs, 32) <= work)
                .last()
                .unwrap_or(0);
            groups = self
                .by_support(widest)
                .into_iter()
                .map(|(support, targets)| (support.len(), targets))
                .collect();
            groups.sort_by_key(|group| group.0);
        }
        for (inputs, targets) in groups {
            self.board.settings.stop.check()?;
            // Compiling reads the whole graph.
            let Some(left) = work.checked_sub(self.graph.len() as u64) else {
                break;
            };
            let program = self.compile(&targets);
            work = left.saturating_sub(program.cost() * 4);
            if let Some(left) = left.checked_sub(exhaustive_work(inputs, program.gate_count())) {
                work = work.min(left);
                self.simulate(&program, &targets, Patterns::All, Stage::Simulation)?;
                targets.iter().for_each(|&(goal, _)| {
                    self.board
                        .settle(goal, Answer::Unsatisfiable, Stage::Simulation)
                });
            }
        }
        Ok(())
    }

    /// Asks about each goal by itself, until `waste` propagations have gone on those left undecided.
    pub fn search(&self, conflicts: u64, mut waste: u64) -> Result<(), Limit> {
        let settings = &self.board.settings;
        let (mut search, _timer) = (
            Search::new(settings.proof.as_ref(), &settings.stop),
            settings.progress.enter(Stage::Search),
        );
        self.each_goal(Stage::Search, |target| {
            if search.active_gates() > 20_000 {
                search.recycle(&self.graph);
            }
            let before = search.work;
            let answer = match search.solve(&self.graph, &[target], conflicts) {
                Ok(None) => Answer::Unsatisfiable,
                Ok(Some(model)) => {
                    let ones = model
                        .into_iter()
                        .filter(|input| input.1)
                        .map(|input| input.0 as usize);
                    return Some(Answer::Satisfiable(Assignment::with_ones(
                        self.graph.input_count(),
                        ones,
                    )));
                }
                Err(limit) => Answer::Unknown(limit),
            };
            // Sweeping would share the work of many proofs, so those count as waste too.
            waste = waste.checked_sub(search.work - before)?;
            Some(answer)
        })
    }

    /// `conflicts` is for all the goals together, and a quarter of it for any one.
    pub fn run_cadical(&self, mut conflicts: Option<u64>) -> Result<(), Limit> {
        let settings = &self.board.settings;
        let (mut cadical, _timer) = (
            Cadical::new(&self.graph, settings),
            settings.progress.enter(Stage::Cadical),
        );
        let each = conflicts.map(|all| all / (self.open().len() as u64).clamp(1, 4));
        self.each_goal(Stage::Cadical, |target| {
            conflicts.is_none_or(|left| left > 0).then_some(())?;
            let answer = cadical.solve(target, each);
            // A call takes time in proportion to the graph, even when it meets no conflict.
            let spent = each
                .filter(|_| matches!(answer, Answer::Unknown(_)))
                .unwrap_or(self.graph.len() as u64 / 500 + 1);
            conflicts = conflicts.map(|left| left.saturating_sub(spent));
            Some(answer)
        })
    }

    /// Ends early if `solve` gives `None`. Each witness is tried on the other goals too.
    fn each_goal(
        &self,
        stage: Stage,
        mut solve: impl FnMut(Lit) -> Option<Answer>,
    ) -> Result<(), Limit> {
        let (mut models, mut batch) = (Vec::new(), 1);
        for &(goal, target) in self
            .targets
            .iter()
            .filter(|&&(goal, target)| self.board.is_open(goal) && target.var() != Lit::FALSE.var())
        {
            self.board.settings.stop.check()?;
            let Some(answer) = solve(target) else { break };
            models.extend(answer.clone().into_witness());
            self.board.settle(goal, answer, stage);
            if models.len() >= batch {
                self.board.settings.stop.check()?;
                let open = self.open();
                self.simulate(&self.compile(&open), &open, Patterns::Given(&models), stage)?;
                // Sharing witnesses is worth its cost only while it settles something.
                batch = if self.open().len() + 4 < open.len() {
                    batch
                } else {
                    batch * 2
                };
                models.clear();
            }
        }
        self.board.settings.stop.check()
    }

    pub fn swept(
        &self,
        patterns: &mut sweep::Patterns,
        budgets: sweep::Budgets,
    ) -> Result<Self, Limit> {
        let _timer = self.board.settings.progress.enter(Stage::Sweeping);
        let found = |nth: usize, witness| {
            self.board.settle(
                self.targets[nth].0,
                Answer::Satisfiable(witness),
                Stage::Sweeping,
            )
        };
        let swept = sweep::sweep(
            &self.graph,
            &lits(&self.targets),
            patterns,
            budgets,
            &self.board.settings,
            &found,
        )?;
        let swept = Self::new(
            swept,
            self.targets.iter().map(|target| target.0).collect(),
            self.board,
        );
        swept.settle_constants(Stage::Sweeping);
        Ok(swept.trimmed())
    }

    pub fn build_diagrams(&self, steps: u64) -> Result<(), Limit> {
        let (open, settings) = (self.open(), &self.board.settings);
        // They give no proof.
        if settings.proof.is_none() {
            let _timer = settings.progress.enter(Stage::Diagrams);
            let settle =
                |nth: usize, answer| self.board.settle(open[nth].0, answer, Stage::Diagrams);
            let _ = bdd::decide(
                &self.graph,
                &lits(&open),
                Budget::new(steps, &settings.stop),
                settle,
            );
        }
        settings.stop.check()
    }

    /// Asks whether any open goal can be met, again and again, until none can.
    pub fn run_external(&self, solver: &External) -> Result<(), Error> {
        let _timer = self.board.settings.progress.enter(Stage::External);
        while self.board.settings.stop.check().is_ok() && self.board.open_count() > 0 {
            let rest = self.trimmed();
            match solver.solve(&rest.graph, &lits(&rest.targets), &self.board.settings.stop)? {
                Answer::Unknown(_) => break,
                Answer::Unsatisfiable => rest.targets.iter().for_each(|&(goal, _)| {
                    self.board
                        .settle(goal, Answer::Unsatisfiable, Stage::External)
                }),
                Answer::Satisfiable(model) => {
                    let tried = rest.simulate(
                        &rest.compile(&rest.targets),
                        &rest.targets,
                        Patterns::Given(&[model]),
                        Stage::External,
                    );
                    if tried.is_ok() && self.board.open_count() == rest.targets.len() {
                        return Err(
                            solver.failure("gave a model that does not satisfy the formula")
                        );
                    }
                }
            }
        }
        Ok(())
    }

    fn compile(&self, targets: &[(usize, Lit)]) -> Program {
        Program::compile(&self.graph, &lits(targets))
    }

    /// Fails if it was stopped before it had tried all the patterns.
    fn simulate(
        &self,
        program: &Program,
        targets: &[(usize, Lit)],
        patterns: Patterns,
        stage: Stage,
    ) -> Result<(), Limit> {
        let hits = simulate::search(
            program,
            patterns,
            self.graph.input_count(),
            &self.board.settings,
        );
        for (&(goal, _), witness) in targets.iter().zip(hits.witnesses) {
            witness
                .into_iter()
                .for_each(|pattern| self.board.settle(goal, Answer::Satisfiable(pattern), stage));
        }
        hits.cut_short.map_or(Ok(()), Err)
    }
}
