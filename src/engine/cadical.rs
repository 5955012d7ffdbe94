//! CaDiCaL, asked about one literal at a time. Cones are loaded when first needed, and what it
//! learns from one question helps with the next.

use cadical_sys::{CaDiCal, Status, Terminator};

use super::graph::{Graph, Lit, Var, Vertex};
use crate::circuit::{Answer, Assignment};
use crate::limit::{Limit, Stop};

pub(crate) struct Cadical<'a> {
    solver: CaDiCal,
    graph: &'a Graph,
    /// CaDiCaL's variable for each vertex, or 0 while the vertex is not loaded.
    variables: Vec<i32>,
    /// The position and variable of each loaded input.
    inputs: Vec<(usize, i32)>,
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
    pub fn new(graph: &'a Graph, stop: &Stop) -> Self {
        Self {
            solver: quiet_solver(stop),
            graph,
            variables: vec![0; graph.len()],
            inputs: Vec::new(),
            stop: stop.clone(),
        }
    }

    pub fn solve(&mut self, target: Lit, conflicts: Option<i32>) -> Answer {
        self.load(target.var());
        let literal = self.literal(target);
        if let Some(conflicts) = conflicts {
            self.solver.limit("conflicts", conflicts);
        }
        self.solver.assume(literal);
        match self.solver.solve() {
            Status::SATISFIABLE => {
                let ones = self.inputs.iter().filter(|&&(_, variable)| self.solver.val(variable) > 0);
                Answer::Satisfiable(Assignment::with_ones(self.graph.input_count(), ones.map(|input| input.0)))
            }
            Status::UNSATISFIABLE => {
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
        let clause: Vec<_> =
            self.inputs.iter().map(|&(at, variable)| if pattern.get(at) { -variable } else { variable }).collect();
        self.add(&[&clause]);
    }

    fn literal(&self, lit: Lit) -> i32 {
        let variable = self.variables[lit.var().index()];
        if lit.is_negated() { -variable } else { variable }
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
        for (&var, y) in cone.iter().zip(last + 1 - cone.len() as i32..) {
            self.variables[var.index()] = y;
            match self.graph.vertex(var) {
                Vertex::False => self.add(&[&[-y]]),
                Vertex::Input(position) => self.inputs.push((position as usize, y)),
                Vertex::And(a, b) => {
                    let (a, b) = (self.literal(a), self.literal(b));
                    self.add(&[&[-y, a], &[-y, b], &[y, -a, -b]]);
                }
                Vertex::Xor(a, b) => {
                    let (a, b) = (self.literal(a), self.literal(b));
                    self.add(&[&[-y, a, b], &[-y, -a, -b], &[y, -a, b], &[y, a, -b]]);
                }
            }
        }
    }

    fn add(&mut self, clauses: &[&[i32]]) {
        for clause in clauses {
            clause.iter().chain(&[0]).for_each(|&literal| self.solver.add(literal));
        }
    }
}
