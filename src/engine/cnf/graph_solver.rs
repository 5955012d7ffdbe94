//! CaDiCaL, asked about the literals of a graph.
//!
//! A cone is loaded when it is first needed, and what the solver learns from one question helps
//! with the next.

use cadical_sys::{CaDiCal, Status};

use super::setup::quiet_solver;
use super::tracer::{ProofNames, trace_into};
use crate::circuit::{Answer, Assignment};
use crate::engine::graph::{Graph, Lit, Var};
use crate::engine::search::{InputValue, Model};
use crate::engine::settings::Settings;
use crate::support::budget::{Limit, Stop};

/// In place of a variable: the solver has not been told of the vertex.
const NOT_LOADED: i32 = 0;
/// In place of a variable: the vertex is in the cone that is being loaded.
const PENDING: i32 = -1;

/// An incremental solver over the part of a graph that it has been asked about. Every call must give
/// it the same graph, which may grow between calls.
pub(in crate::engine) struct GraphSolver<'a> {
    solver: CaDiCal,
    /// CaDiCaL's variable for each vertex.
    variables: Vec<i32>,
    loaded_count: usize,
    inputs: Vec<LoadedInput>,
    /// Present if a proof is being written.
    proof_names: Option<ProofNames>,
    stop: &'a Stop,
}

struct LoadedInput {
    /// Its position in an assignment.
    position: usize,
    variable: i32,
}

/// What one call of the solver must satisfy, beside the gates and the clauses that were added.
#[derive(Clone, Copy, Default)]
pub(in crate::engine) struct Assumptions<'a> {
    pub all_of: &'a [Lit],
    pub any_of: Option<&'a [Lit]>,
}

pub(in crate::engine) struct Work {
    pub conflicts: u64,
    pub propagations: u64,
}

impl<'a> GraphSolver<'a> {
    pub fn new(settings: &'a Settings) -> Self {
        let mut solver = quiet_solver(&settings.stop);
        let proof = settings.proof.as_ref();
        let proof_names = proof.map(|proof| trace_into(proof, &mut solver));

        Self {
            solver,
            variables: Vec::new(),
            loaded_count: 0,
            inputs: Vec::new(),
            proof_names,
            stop: &settings.stop,
        }
    }

    /// A solver for many easy questions. It tries 0 first, which keeps runs plain, and makes no
    /// guesses at a whole solution before each search.
    pub fn for_many_questions(settings: &'a Settings) -> Self {
        let mut this = Self::new(settings);
        this.solver.set("lucky", 0);
        this.solver.set("phase", 0);
        this
    }

    /// Decides whether the literal can be true, within that many conflicts if a number is given.
    pub fn solve(&mut self, graph: &Graph, target: Lit, conflicts: Option<u64>) -> Answer {
        let assumptions = Assumptions {
            all_of: &[target],
            any_of: None,
        };

        match self.is_satisfiable(graph, assumptions, conflicts) {
            Ok(true) => {
                let ones = self.model().into_iter().filter(|input| input.value);
                let ones = ones.map(|input| input.position as usize);
                Answer::Satisfiable(Assignment::with_ones(graph.input_count(), ones))
            }
            Ok(false) => {
                // With a proof, this call is what writes the refuted assumption to it.
                self.is_in_core(target);
                self.add_clause(graph, &[!target]);
                Answer::Unsatisfiable
            }
            Err(limit) => Answer::Unknown(limit),
        }
    }

    pub fn is_satisfiable(
        &mut self,
        graph: &Graph,
        assumptions: Assumptions,
        conflicts: Option<u64>,
    ) -> Result<bool, Limit> {
        self.load_cones(graph, assumptions.all_of);
        if let Some(clause) = assumptions.any_of {
            self.load_cones(graph, clause);
            for &lit in clause {
                self.solver.constrain(self.literal(lit));
            }
            self.solver.constrain(0);
        }

        if let Some(conflicts) = conflicts {
            let conflicts = conflicts.try_into().unwrap_or(i32::MAX);
            self.solver.limit("conflicts", conflicts);
        }
        for &lit in assumptions.all_of {
            self.solver.assume(self.literal(lit));
        }

        match self.solver.solve() {
            Status::SATISFIABLE => Ok(true),
            Status::UNSATISFIABLE => Ok(false),
            Status::UNKNOWN => Err(self.stop.check().err().unwrap_or(Limit::Budget)),
        }
    }

    pub fn add_clause(&mut self, graph: &Graph, clause: &[Lit]) {
        self.load_cones(graph, clause);
        for &lit in clause {
            self.solver.add(self.literal(lit));
        }
        self.solver.add(0);
    }

    /// The literal's value in the solution just found. A vertex that is not loaded counts as 0.
    pub fn value(&mut self, lit: Lit) -> bool {
        let variable = *self.variables.get(lit.var().index()).unwrap_or(&NOT_LOADED);
        let is_one = variable != NOT_LOADED && self.solver.val(variable) > 0;
        is_one != lit.is_negated()
    }

    /// The values of the loaded inputs in the solution just found.
    pub fn model(&mut self) -> Model {
        let values = self.inputs.iter().map(|input| InputValue {
            position: input.position as u32,
            value: self.solver.val(input.variable) > 0,
        });
        values.collect()
    }

    /// Whether the refutation just found needs this one of its assumptions.
    pub fn is_in_core(&mut self, assumed: Lit) -> bool {
        self.solver.failed(self.literal(assumed))
    }

    /// The work of all the questions so far.
    pub fn work(&self) -> Work {
        let count = |name| self.solver.get_statistic_value(name).unsigned_abs();
        Work {
            conflicts: count("conflicts"),
            propagations: count("propagations"),
        }
    }

    /// How many vertices are loaded.
    pub fn size(&self) -> usize {
        self.loaded_count
    }

    /// The positions of the inputs that the questions so far depend on.
    pub fn loaded_inputs(&self) -> impl Iterator<Item = usize> {
        self.inputs.iter().map(|input| input.position)
    }

    /// Rules out these values of the loaded inputs.
    pub fn exclude(&mut self, pattern: &Assignment) {
        for &LoadedInput { position, variable } in &self.inputs {
            let is_one = pattern.get(position);
            self.solver.add(if is_one { -variable } else { variable });
        }
        self.solver.add(0);
    }

    fn literal(&self, lit: Lit) -> i32 {
        lit.signed(self.variables[lit.var().index()])
    }

    /// Gives the solver the clauses of each vertex in the cones that it does not have yet.
    fn load_cones(&mut self, graph: &Graph, roots: &[Lit]) {
        self.variables.resize(graph.len(), NOT_LOADED);

        let mut cone = Vec::new();
        for root in roots {
            graph.collect_cone(root.var(), &mut cone, |var| {
                let variable = &mut self.variables[var.index()];
                let is_new = *variable == NOT_LOADED;
                if is_new {
                    *variable = PENDING;
                }
                is_new
            });
        }
        if cone.is_empty() {
            return;
        }
        cone.sort_unstable();
        self.loaded_count += cone.len();

        let count = cone.len() as i32;
        let first_variable = self.solver.declare_more_variables(count) + 1 - count;
        if let Some(proof_names) = &self.proof_names {
            let name = |&var| graph.proof_literal(Lit::of(var));
            proof_names.borrow_mut().extend(cone.iter().map(name));
        }

        for (var, variable) in cone.into_iter().zip(first_variable..) {
            self.load_vertex(graph, var, variable);
        }
    }

    fn load_vertex(&mut self, graph: &Graph, var: Var, variable: i32) {
        let vertex = graph.vertex(var);
        self.variables[var.index()] = variable;
        if let Some(position) = vertex.input_position() {
            self.inputs.push(LoadedInput { position, variable });
        }

        vertex.define(
            variable,
            |operand| operand.signed(self.variables[operand.var().index()]),
            |clause| self.solver.clause6(clause),
        );
    }
}
