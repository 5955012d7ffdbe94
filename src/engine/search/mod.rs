//! The paper's heuristic with learning and backjumping: CDCL on the gates of the graph.
//!
//! A gate takes part only once it has been given a value, and only gates that still need a reason
//! are branched on. So a question about two nearby gates costs little however large their cones
//! are, which suits the many small questions of sweeping.

mod clauses;
mod frontier;
mod learn;
mod propagate;

use self::clauses::Clauses;
use self::frontier::Frontier;
use self::propagate::{Reader, Reason};
use super::graph::{Graph, Lit, Var, Vertex};
use super::proof::Proof;
use crate::limit::{Limit, Stop};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
enum Truth {
    Open,
    True,
    False,
}

#[derive(Clone, Copy)]
struct State {
    level: u32,
    reason: Reason,
    /// The start of its list in `readers`.
    first_reader: u32,
    /// Whether it is in its operands' lists of readers.
    is_active: bool,
    /// Whether to put it back in the frontier when it loses its value.
    is_due: bool,
    is_seen: bool,
    last_value: bool,
}

const NONE: u32 = u32::MAX;
const FRESH: State = State { level: 0, reason: Reason::DECISION, first_reader: NONE, is_active: false, is_due: false, is_seen: false, last_value: false };

/// Values for the inputs that matter, by position. The others may be anything.
pub(super) type Model = Vec<(u32, bool)>;

pub(super) struct Search<'a> {
    /// By literal.
    truths: Vec<Truth>,
    states: Vec<State>,
    readers: Vec<Reader>,
    clauses: Clauses,
    frontier: Frontier,
    /// Variables taken from the frontier when no gate needed them, with the level at the time.
    parked: Vec<(u32, Var)>,
    trail: Vec<Lit>,
    /// Where each level starts in `trail`.
    levels: Vec<usize>,
    propagated: usize,
    learnt: Vec<Lit>,
    marked: Vec<Var>,
    proof: Option<&'a Proof>,
    stop: &'a Stop,
    /// Literals propagated so far, which is what time goes with.
    pub work: u64,
}

impl<'a> Search<'a> {
    pub fn new(proof: Option<&'a Proof>, stop: &'a Stop) -> Self {
        let (truths, states, readers, clauses, frontier, parked, trail, levels, learnt, marked) = Default::default();
        Self { truths, states, readers, clauses, frontier, parked, trail, levels, propagated: 0, learnt, marked, proof, stop, work: 0 }
    }

    fn truth(&self, lit: Lit) -> Truth {
        self.truths[lit.index()]
    }

    fn level(&self) -> u32 {
        self.levels.len() as u32
    }

    /// How many gates take part, each of which slows every later question a little.
    pub fn active_gates(&self) -> usize {
        self.readers.len() / 2
    }

    /// Forgets the active gates and all that was learnt.
    pub fn recycle(&mut self, graph: &Graph) {
        for lit in self.trail.drain(..) {
            (self.truths[lit.index()], self.truths[(!lit).index()]) = (Truth::Open, Truth::Open);
        }
        for reader in self.readers.drain(..) {
            for var in [reader.gate.output, reader.gate.a.var(), reader.gate.b.var()] {
                self.states[var.index()] = FRESH;
                self.frontier.forget(var);
            }
        }
        self.clauses.retain(|_| false, |clause| self.proof.iter().for_each(|proof| proof.delete(graph, clause)));
        self.propagated = 0;
    }

    /// `Ok(None)` if the literals cannot all be true. None of them may be a constant.
    pub fn solve(&mut self, graph: &Graph, assumptions: &[Lit], conflicts: u64) -> Result<Option<Model>, Limit> {
        self.truths.resize(2 * graph.len(), Truth::Open);
        self.states.resize(graph.len(), FRESH);
        self.clauses.grow(graph.len());
        self.frontier.grow(graph.len());
        let outcome = self.run(graph, assumptions, conflicts);
        self.backjump(0);
        self.frontier.clear();
        if let (Ok(None), Some(proof)) = (&outcome, self.proof) {
            proof.add(graph, &assumptions.iter().map(|&lit| !lit).collect::<Vec<_>>());
        }
        outcome
    }

    fn run(&mut self, graph: &Graph, assumptions: &[Lit], most_conflicts: u64) -> Result<Option<Model>, Limit> {
        let (mut conflicts, mut restarts, mut restart_at) = (0, 1_u64, 100);
        loop {
            if let Some(conflict) = self.propagate(graph) {
                if self.level() as usize <= assumptions.len() {
                    // The circuit alone has no conflict, so this one is the assumptions'.
                    return Ok(None);
                }
                self.learn(graph, conflict);
                conflicts += 1;
                if conflicts % 256 == 0 {
                    self.stop.check()?;
                }
            } else if conflicts > most_conflicts {
                return Err(Limit::Budget);
            } else if conflicts >= restart_at {
                restarts += 1;
                restart_at = conflicts + 100 * (1 << restarts.trailing_zeros());
                self.backjump(0);
                self.clauses.reduce(|clause| self.proof.iter().for_each(|proof| proof.delete(graph, clause)));
            } else if let Some(&assumed) = assumptions.get(self.levels.len()) {
                if self.truth(assumed) == Truth::False {
                    return Ok(None);
                }
                self.decide(assumed);
            } else if let Some(choice) = self.choose() {
                self.decide(choice);
            } else {
                let input = |lit: &Lit| if let Vertex::Input(position) = graph.vertex(lit.var()) { Some((position, !lit.is_negated())) } else { None };
                return Ok(Some(self.trail.iter().filter_map(input).collect()));
            }
        }
    }

    fn decide(&mut self, lit: Lit) {
        self.levels.push(self.trail.len());
        if self.truth(lit) == Truth::Open {
            self.assign(lit, Reason::DECISION);
        }
    }

    /// The most active operand of a gate that needs a reason, with a value that helps to give one.
    fn choose(&mut self) -> Option<Lit> {
        while let Some(var) = self.frontier.pop() {
            let state = &mut self.states[var.index()];
            let (is_open, mut next) = (self.truths[Lit::of(var).index()] == Truth::Open, state.first_reader);
            while let Some(&Reader { gate, next: after }) = self.readers.get(next as usize).filter(|_| is_open) {
                let truth = |lit: Lit| self.truths[lit.index()];
                let (own, other) = if gate.a.var() == var { (gate.a, gate.b) } else { (gate.b, gate.a) };
                if truth(Lit::of(gate.output)) != Truth::Open && truth(other) == Truth::Open {
                    state.is_due = true;
                    return Some(if gate.is_xor { Lit::of(var).negated_if(!state.last_value) } else { !own });
                }
                next = after;
            }
            if is_open {
                self.parked.push((self.levels.len() as u32, var));
            } else {
                state.is_due = true;
            }
        }
        None
    }

    fn backjump(&mut self, level: u32) {
        let Some(&start) = self.levels.get(level as usize) else { return };
        for lit in self.trail.drain(start..) {
            (self.truths[lit.index()], self.truths[(!lit).index()]) = (Truth::Open, Truth::Open);
            let state = &mut self.states[lit.var().index()];
            state.last_value = !lit.is_negated();
            if std::mem::take(&mut state.is_due) && level > 0 {
                self.frontier.push(lit.var());
            }
        }
        while let Some((_, var)) = self.parked.pop_if(|parked| parked.0 > level) {
            if level > 0 {
                self.frontier.push(var);
            }
        }
        self.levels.truncate(level as usize);
        self.propagated = start;
    }
}
