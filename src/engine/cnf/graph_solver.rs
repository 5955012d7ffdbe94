//! CaDiCaL, asked about one literal of a graph at a time.
//!
//! A cone is loaded when it is first needed, and what the solver learns from one question helps
//! with the next.

use cadical_sys::{CaDiCal, Status};

use super::setup::quiet_solver;
use super::tracer::{ProofNames, trace_into};
use crate::circuit::{Answer, Assignment};
use crate::engine::graph::{Graph, Lit, Var};
use crate::engine::settings::Settings;
use crate::support::budget::{Limit, Stop};

/// In place of a variable: the solver has not been told of the vertex.
const NOT_LOADED: i32 = 0;
/// In place of a variable: the vertex is in the cone that is being loaded.
const PENDING: i32 = -1;

/// An incremental solver over the part of a graph that it has been asked about.
pub(in crate::engine) struct GraphSolver<'a> {
    solver: CaDiCal,
    graph: &'a Graph,
    /// CaDiCaL's variable for each vertex.
    variables: Vec<i32>,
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

impl<'a> GraphSolver<'a> {
    pub fn new(graph: &'a Graph, settings: &'a Settings) -> Self {
        let mut solver = quiet_solver(&settings.stop);
        let proof = settings.proof.as_ref();
        let proof_names = proof.map(|proof| trace_into(proof, &mut solver));

        Self {
            solver,
            graph,
            variables: vec![NOT_LOADED; graph.len()],
            inputs: Vec::new(),
            proof_names,
            stop: &settings.stop,
        }
    }

    /// Decides whether the literal can be true, within that many conflicts if a number is given.
    pub fn solve(&mut self, target: Lit, conflicts: Option<u64>) -> Answer {
        self.load_cone(target.var());
        let literal = target.signed(self.variables[target.var().index()]);

        if let Some(conflicts) = conflicts {
            let conflicts = conflicts.try_into().unwrap_or(i32::MAX);
            self.solver.limit("conflicts", conflicts);
        }
        self.solver.assume(literal);

        match self.solver.solve() {
            Status::SATISFIABLE => Answer::Satisfiable(self.model()),
            Status::UNSATISFIABLE => {
                // With a proof, this call is what writes the refuted assumption to it.
                self.solver.failed(literal);
                self.solver.clause6(&[-literal]);
                Answer::Unsatisfiable
            }
            Status::UNKNOWN => Answer::Unknown(self.stop.check().err().unwrap_or(Limit::Budget)),
        }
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

    /// The pattern that the solver has just found. The inputs that are not loaded are 0.
    fn model(&mut self) -> Assignment {
        let ones = self
            .inputs
            .iter()
            .filter(|input| self.solver.val(input.variable) > 0)
            .map(|input| input.position);
        Assignment::with_ones(self.graph.input_count(), ones)
    }

    /// Gives the solver the clauses of each vertex in the cone that it does not have yet.
    fn load_cone(&mut self, root: Var) {
        let mut cone = Vec::new();
        self.graph.collect_cone(root, &mut cone, |var| {
            let variable = &mut self.variables[var.index()];
            let is_new = *variable == NOT_LOADED;
            if is_new {
                *variable = PENDING;
            }
            is_new
        });
        if cone.is_empty() {
            return;
        }
        cone.sort_unstable();

        let count = cone.len() as i32;
        let first_variable = self.solver.declare_more_variables(count) + 1 - count;
        if let Some(proof_names) = &self.proof_names {
            let name = |&var| self.graph.proof_literal(Lit::of(var));
            proof_names.borrow_mut().extend(cone.iter().map(name));
        }

        for (var, variable) in cone.into_iter().zip(first_variable..) {
            self.load_vertex(var, variable);
        }
    }

    fn load_vertex(&mut self, var: Var, variable: i32) {
        let vertex = self.graph.vertex(var);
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
