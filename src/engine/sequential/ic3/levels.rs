//! The levels of IC3, each with a solver that has its clauses.

use std::ops::RangeInclusive;

use super::transition::{Cube, Step, Transition, covers, negation};
use crate::circuit::Assignment;
use crate::engine::cnf::{Assumptions, GraphSolver};
use crate::engine::graph::Lit;
use crate::engine::problem::Target;
use crate::engine::sequential::is_satisfiable;
use crate::engine::settings::Settings;
use crate::support::budget::{Budget, Limit};

pub(super) struct Levels<'a, 'b> {
    transition: &'a Transition<'a>,
    settings: &'a Settings,
    budget: &'a mut Budget<'b>,
    /// Level 0 is the start itself.
    levels: Vec<Level<'a>>,
    /// A solver with the start and none of the frame's logic.
    start: GraphSolver<'a>,
}

struct Level<'a> {
    solver: GraphSolver<'a>,
    /// The cubes that are ruled out of this level and the earlier ones, but not of the next.
    cubes: Vec<Cube>,
}

/// Whether a state of one level, outside a cube, leads into that cube.
pub(super) enum Predecessor {
    Exists,
    /// Nor does one lead into `core`, which covers the cube and has no start in it.
    None {
        core: Cube,
    },
}

impl<'a, 'b> Levels<'a, 'b> {
    pub fn new(
        transition: &'a Transition<'a>,
        settings: &'a Settings,
        budget: &'a mut Budget<'b>,
    ) -> Self {
        let at_start = || {
            let mut solver = GraphSolver::for_many_questions(settings);
            solver.add_clause(transition.graph(), &[transition.is_start]);
            solver
        };
        let first = Level {
            solver: at_start(),
            cubes: Vec::new(),
        };

        Self {
            transition,
            settings,
            budget,
            levels: vec![first],
            start: at_start(),
        }
    }

    pub fn last(&self) -> usize {
        self.levels.len() - 1
    }

    fn ask(&mut self, level: usize, assumptions: Assumptions) -> Result<bool, Limit> {
        let solver = &mut self.levels[level].solver;
        is_satisfiable(solver, self.transition.graph(), assumptions, self.budget)
    }

    /// A target that some state of the last level meets, and the states that meet it alike.
    pub fn find_target(&mut self) -> Result<Option<(Target, Step)>, Limit> {
        let targets = &self.transition.targets;
        let lits: Vec<Lit> = targets.iter().map(|target| target.lit).collect();
        let any_is_met = Assumptions {
            any_of: Some(&lits),
            ..Assumptions::default()
        };

        let last = self.last();
        if !self.ask(last, any_is_met)? {
            return Ok(None);
        }

        let solver = &mut self.levels[last].solver;
        let met = targets.iter().find(|target| solver.value(target.lit));
        let target = *met.ok_or(Limit::FailedCheck)?;
        Ok(Some((
            target,
            self.transition.justify(solver, &[target.lit]),
        )))
    }

    /// A prologue that starts the system in the cube, if there is one.
    pub fn start_in(&mut self, cube: &Cube) -> Result<Option<Assignment>, Limit> {
        if cube.iter().any(|&lit| self.transition.never_starts(lit)) {
            return Ok(None);
        }

        let in_cube = Assumptions {
            all_of: cube,
            any_of: None,
        };
        let graph = self.transition.graph();
        let has_start = is_satisfiable(&mut self.start, graph, in_cube, self.budget)?;
        Ok(has_start.then(|| self.transition.solution(&mut self.start).prologue))
    }

    /// Looks in the level before `level`. The cube must have no start in it.
    pub fn predecessor(&mut self, cube: &Cube, level: usize) -> Result<Predecessor, Limit> {
        let transition = self.transition;
        let entering = Assumptions {
            all_of: &self.next_values(cube),
            any_of: Some(&negation(cube)),
        };
        if self.ask(level - 1, entering)? {
            return Ok(Predecessor::Exists);
        }

        let solver = &mut self.levels[level - 1].solver;
        let mut core = cube.clone();
        core.retain(|&lit| solver.is_in_core(transition.next(lit)));

        // The core may have lost what kept the start out.
        if self.start_in(&core)?.is_some() {
            let Some(&lit) = cube.iter().find(|&&lit| transition.never_starts(lit)) else {
                return Ok(Predecessor::None { core: cube.clone() });
            };
            core.push(lit);
            core.sort_unstable();
        }
        Ok(Predecessor::None { core })
    }

    /// The predecessor that [`Self::predecessor`] has just found, and those like it.
    pub fn step_into(&mut self, cube: &Cube, level: usize) -> Result<Step, Limit> {
        let effects = self.next_values(cube);
        let solver = &mut self.levels[level - 1].solver;

        self.budget.spend(solver.size())?;
        Ok(self.transition.justify(solver, &effects))
    }

    fn next_values(&self, cube: &Cube) -> Vec<Lit> {
        cube.iter().map(|&lit| self.transition.next(lit)).collect()
    }

    /// Whether one of the level's clauses already rules the cube out.
    pub fn rules_out(&self, cube: &Cube, level: usize) -> bool {
        let mut known = self.levels[level..].iter().flat_map(|level| &level.cubes);
        known.any(|known| covers(known, cube))
    }

    /// The cube must be ruled out of the levels before these already.
    pub fn rule_out(&mut self, cube: Cube, levels: RangeInclusive<usize>) {
        let last = *levels.end();
        for level in &mut self.levels[levels] {
            level.cubes.retain(|known| !covers(&cube, known));
            level
                .solver
                .add_clause(self.transition.graph(), &negation(&cube));
        }
        self.levels[last].cubes.push(cube);
    }

    /// Adds a level, and moves each cube on as far as it stays ruled out. If that empties a level,
    /// the cubes after it are an invariant, which is returned.
    pub fn advance(&mut self) -> Result<Option<Vec<Cube>>, Limit> {
        self.levels.push(Level {
            solver: GraphSolver::for_many_questions(self.settings),
            cubes: Vec::new(),
        });

        for level in 1..self.last() {
            for cube in std::mem::take(&mut self.levels[level].cubes) {
                let entering = Assumptions {
                    all_of: &self.next_values(&cube),
                    any_of: None,
                };
                if self.ask(level, entering)? {
                    self.levels[level].cubes.push(cube);
                } else {
                    self.rule_out(cube, level + 1..=level + 1);
                }
            }

            if self.levels[level].cubes.is_empty() {
                let later = self.levels[level..].iter();
                return Ok(Some(later.flat_map(|level| level.cubes.clone()).collect()));
            }
        }
        Ok(None)
    }

    /// Checks with a new solver that the states outside the cubes include the start, lead only to
    /// one another, and meet no target.
    pub fn check(&mut self, cubes: &[Cube]) -> Result<(), Limit> {
        let transition = self.transition;
        let graph = transition.graph();
        let mut solver = GraphSolver::for_many_questions(self.settings);
        let must_be_impossible = |solver: &mut GraphSolver, all_of: &[Lit]| {
            let any_of = None;
            let is_possible = solver.is_satisfiable(graph, Assumptions { all_of, any_of }, None)?;
            (!is_possible).then_some(()).ok_or(Limit::FailedCheck)
        };

        for cube in cubes {
            must_be_impossible(&mut self.start, cube)?;
            solver.add_clause(graph, &negation(cube));
        }
        for cube in cubes {
            must_be_impossible(&mut solver, &self.next_values(cube))?;
        }
        for target in &transition.targets {
            must_be_impossible(&mut solver, &[target.lit])?;
        }
        Ok(())
    }
}
