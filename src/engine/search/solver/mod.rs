//! The paper's heuristic with learning and backjumping: CDCL on the gates of the graph.
//!
//! A gate takes part only once it has been given a value, and only gates that still need a reason
//! are branched on. So a question about two nearby gates costs little however large their cones
//! are, which suits the many small questions of sweeping.
//!
//! This file has the solver's state. `solve.rs` has its main loop, whose steps are in
//! `propagate.rs`, `learn.rs` and `branch.rs`.

mod branch;
mod clauses;
mod cone;
mod exchange;
mod frontier;
mod learn;
mod propagate;
mod solve;
mod variable;

pub(in crate::engine) use exchange::Exchange;
pub(in crate::engine) use solve::{Allowance, InputValue, Model, Solution};

use std::sync::atomic::AtomicBool;

use crate::engine::graph::{Graph, Lit, Var};
use crate::engine::proof::Proof;
use crate::engine::settings::Settings;
use crate::support::budget::Stop;
use clauses::Clauses;
use exchange::Member;
use frontier::Frontier;
use variable::{Truth, VarState, unassign};

/// The value of `most_active` for a solver that sees the whole graph.
const UNLIMITED: usize = usize::MAX;

/// An incremental solver. Every call must give it the same graph, which may grow between calls.
pub(in crate::engine) struct Solver<'a> {
    /// The value of each literal.
    truths: Vec<Truth>,
    /// What else is known of each variable.
    states: Vec<VarState>,
    /// The true literals, in the order in which they became so.
    trail: Vec<Lit>,
    /// Where each decision level after level 0 starts in `trail`.
    level_starts: Vec<usize>,
    /// How much of `trail` has been propagated.
    propagated: usize,

    clauses: Clauses,
    /// The vertices whose clauses have been entered.
    active: Vec<Var>,
    /// Once this many are active, the other gates count as inputs.
    most_active: usize,

    frontier: Frontier,
    /// The variables that were taken from the frontier when no gate needed them.
    parked: Vec<Parked>,

    /// Variables outside the cone of the question. Both literals of each are true for the time
    /// being, which satisfies every clause that they are in.
    masked: Vec<Var>,
    /// The size of the last cone that was walked for masking.
    last_cone_size: usize,
    /// For each variable, the number of the last cone that it was in.
    cone_numbers: Vec<u32>,
    /// How many cones have been walked.
    cone_count: u32,

    /// The clause that is being learnt.
    learnt: Vec<Lit>,
    /// The variables that have `is_seen` set.
    seen: Vec<Var>,

    member: Option<Member<'a>>,
    /// Set by another thread when the answer to the question is no longer needed.
    pub is_overtaken: Option<&'a AtomicBool>,

    proof: Option<&'a Proof>,
    stop: &'a Stop,
    work: u64,
    /// The work at which the current search gives up.
    work_limit: u64,
}

/// A variable that goes back into the frontier when the search jumps back from `level`.
struct Parked {
    var: Var,
    level: u32,
}

impl<'a> Solver<'a> {
    pub fn new(settings: &'a Settings) -> Self {
        Self::with_most_gates(settings, UNLIMITED)
    }

    /// A solver that sees only the first `most_gates` gates that it meets. What it refutes is
    /// refuted, but its models mean nothing.
    pub fn with_most_gates(settings: &'a Settings, most_gates: usize) -> Self {
        Self {
            // These are the values of the two literals of the constant.
            truths: vec![Truth::False, Truth::True],
            states: Vec::new(),
            trail: Vec::new(),
            level_starts: Vec::new(),
            propagated: 0,
            clauses: Clauses::default(),
            active: Vec::new(),

            most_active: most_gates,
            frontier: Frontier::default(),
            parked: Vec::new(),
            masked: Vec::new(),
            last_cone_size: 0,
            cone_numbers: Vec::new(),
            cone_count: 0,
            member: None,
            is_overtaken: None,
            learnt: Vec::new(),
            seen: Vec::new(),
            proof: settings.proof.as_ref(),
            stop: &settings.stop,
            work: 0,
            work_limit: u64::MAX,
        }
    }

    /// How many literals it has propagated so far, which its time is proportional to.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// How many gates take part, each of which slows every later question a little.
    pub fn active_gates(&self) -> usize {
        self.active.len()
    }

    pub fn learnt_count(&self) -> usize {
        self.clauses.learnt_count()
    }

    /// Forgets the active gates and all that was learnt.
    pub fn recycle(&mut self, graph: &Graph) {
        for lit in self.trail.drain(..) {
            unassign(&mut self.truths, lit);
        }
        self.propagated = 0;

        for gate in self.active.drain(..) {
            let operands = graph.vertex(gate).each_operand().map(Lit::var);
            for var in operands.chain([gate]) {
                self.states[var.index()] = VarState::FRESH;
                self.clauses.remove_gate_clauses(var);
            }
        }

        self.clauses
            .remove_learnt(|clause| delete_from_proof(self.proof, graph, clause));
        self.frontier.forget_activity();
    }

    fn truth(&self, lit: Lit) -> Truth {
        self.truths[lit.index()]
    }

    /// The current decision level.
    fn level(&self) -> u32 {
        self.level_starts.len() as u32
    }
}

/// A learnt clause of two literals may also be one that justifies a merge, so it stays.
fn delete_from_proof(proof: Option<&Proof>, graph: &Graph, clause: &[Lit]) {
    if let Some(proof) = proof
        && clause.len() > 2
    {
        proof.delete(graph.proof_clause(clause));
    }
}
