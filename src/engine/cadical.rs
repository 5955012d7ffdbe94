//! CaDiCaL, asked about one literal at a time. Cones are loaded when first needed, and what it
//! learns from one question helps with the next.

use std::cell::RefCell;
use std::rc::Rc;

use cadical_sys::{CaDiCal, Status, Terminator};

use super::Settings;
use super::cadical_proof::Tracer;
use super::graph::{Graph, Lit, Var, Vertex};
use crate::circuit::{Answer, Assignment};
use crate::support::budget::{Limit, Stop};

pub(crate) struct Cadical<'a> {
    solver: CaDiCal,
    graph: &'a Graph,
    /// CaDiCaL's variable for each vertex, or 0 while the vertex is not loaded.
    variables: Vec<i32>,
    /// The position and variable of each loaded input.
    inputs: Vec<(usize, i32)>,
    proof_variables: Option<Rc<RefCell<Vec<i32>>>>,
    stop: Stop,
}

struct Watcher(Stop);

impl Terminator for Watcher {
    fn terminated(&mut self) -> bool {
        self.0.check().is_err()
    }
}

pub(super) fn quiet_solver(stop: &Stop) -> CaDiCal {
    let mut solver = CaDiCal::new();
    solver.set("quiet", 1);
    solver.connect_terminator(Watcher(stop.clone()));
    solver
}

impl<'a> Cadical<'a> {
    pub fn new(graph: &'a Graph, Settings { stop, proof, .. }: &Settings) -> Self {
        let mut solver = quiet_solver(stop);
        let proof_variables = proof.as_ref().map(|proof| {
            let variables = Rc::default();
            // This would add variables that the proof does not define.
            solver.set("factor", 0);
            solver.connect_proof_tracer1(
                Tracer {
                    proof: proof.clone(),
                    variables: Rc::clone(&variables),
                    deletable: Default::default(),
                },
                false,
                false,
            );
            variables
        });
        Self {
            solver,
            graph,
            variables: vec![0; graph.len()],
            inputs: Vec::new(),
            proof_variables,
            stop: stop.clone(),
        }
    }

    pub fn solve(&mut self, target: Lit, conflicts: Option<u64>) -> Answer {
        self.load(target.var());
        let literal = self.literal(target);
        if let Some(conflicts) = conflicts {
            self.solver
                .limit("conflicts", conflicts.try_into().unwrap_or(i32::MAX));
        }
        self.solver.assume(literal);
        match self.solver.solve() {
            Status::SATISFIABLE => {
                let ones = self
                    .inputs
                    .iter()
                    .filter(|&&(_, variable)| self.solver.val(variable) > 0);
                Answer::Satisfiable(Assignment::with_ones(
                    self.graph.input_count(),
                    ones.map(|input| input.0),
                ))
            }
            Status::UNSATISFIABLE => {
                // With a proof, this is where the refuted assumption is written.
                self.solver.failed(literal);
                self.solver.clause6(&[-literal]);
                Answer::Unsatisfiable
            }
            Status::UNKNOWN => Answer::Unknown(self.stop.check().err().unwrap_or(Limit::Budget)),
        }
    }

    /// The inputs that the questions so far depend on.
    pub fn loaded_inputs(&self) -> impl Iterator<Item = usize> {
        self.inputs.iter().map(|input| input.0)
    }

    /// Rules out these values of the loaded inputs.
    pub fn exclude(&mut self, pattern: &Assignment) {
        let clause: Vec<_> = self
            .inputs
            .iter()
            .map(|&(at, variable)| if pattern.get(at) { -variable } else { variable })
            .collect();
        clause
            .into_iter()
            .chain([0])
            .for_each(|literal| self.solver.add(literal));
    }

    fn literal(&self, lit: Lit) -> i32 {
        lit.signed(self.variables[lit.var().index()])
    }

    fn load(&mut self, root: Var) {
        const PENDING: i32 = -1;
        let mut cone = Vec::new();
        self.graph.collect(root, &mut cone, |var| {
            let variable = &mut self.variables[var.index()];
            let is_new = *variable == 0;
            if is_new {
                *variable = PENDING;
            }
            is_new
        });
        if cone.is_empty() {
            return;
        }
        cone.sort_unstable();
        let last = self.solver.declare_more_variables(cone.len() as i32);
        if let Some(variables) = &self.proof_variables {
            variables.borrow_mut().extend(
                cone.iter()
                    .map(|&var| self.graph.proof_literal(Lit::of(var))),
            );
        }
        for (&var, y) in cone.iter().zip(last + 1 - cone.len() as i32..) {
            self.variables[var.index()] = y;
            if let Vertex::Input(position) = self.graph.vertex(var) {
                self.inputs.push((position as usize, y));
            }
            self.graph.vertex(var).define(
                y,
                |lit| lit.signed(self.variables[lit.var().index()]),
                |clause| self.solver.clause6(clause),
            );
        }
    }
}
