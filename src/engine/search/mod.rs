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
use self::propagate::Reason;
use super::graph::{Graph, Lit, Var, Vertex};
use super::proof::Proof;
use crate::support::budget::{Limit, Stop};

/// Numbered so that one comparison of a sum tells whether two literals force a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
enum Truth {
    True = 0,
    Open = 2,
    False = 3,
}

#[derive(Clone, Copy)]
struct State {
    level: u32,
    reason: Reason,
    /// Whether its clauses are in the lists.
    is_active: bool,
    /// Whether to put it back in the frontier when it loses its value.
    is_due: bool,
    is_seen: bool,
    last_value: bool,
}

const FRESH: State = State {
    level: 0,
    reason: Reason::DECISION,
    is_active: false,
    is_due: false,
    is_seen: false,
    last_value: false,
};

/// Values for the inputs that matter, by position. The others may be anything.
pub(super) type Model = Vec<(u32, bool)>;

pub(super) struct Search<'a> {
    /// By literal.
    truths: Vec<Truth>,
    states: Vec<State>,
    active: Vec<Var>,
    /// Variables outside the cone of the question. Both their literals are true for the time.
    masked: Vec<Var>,
    /// The size of the last cone that was walked for masking.
    last_cone: usize,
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
    /// Past this many active gates, the rest count as inputs.
    most_active: usize,
    proof: Option<&'a Proof>,
    stop: &'a Stop,
    /// Literals propagated so far, which is what time goes with.
    pub work: u64,
}

impl<'a> Search<'a> {
    pub fn new(proof: Option<&'a Proof>, stop: &'a Stop) -> Self {
        Self {
            truths: vec![Truth::False, Truth::True],
            states: Vec::new(),
            active: Vec::new(),
            masked: Vec::new(),
            last_cone: 0,
            clauses: Clauses::default(),
            frontier: Frontier::default(),
            parked: Vec::new(),
            trail: Vec::new(),
            levels: Vec::new(),
            propagated: 0,
            learnt: Vec::new(),
            marked: Vec::new(),
            most_active: usize::MAX,
            proof,
            stop,
            work: 0,
        }
    }

    /// One that sees only the first `gates` gates that it meets. What it refutes is refuted, but
    /// its models mean nothing.
    pub fn short_sighted(self, gates: usize) -> Self {
        Self {
            most_active: gates,
            ..self
        }
    }

    fn truth(&self, lit: Lit) -> Truth {
        self.truths[lit.index()]
    }

    fn level(&self) -> u32 {
        self.levels.len() as u32
    }

    /// How many gates take part, each of which slows every later question a little.
    pub fn active_gates(&self) -> usize {
        self.active.len()
    }

    pub fn learnt_count(&self) -> usize {
        self.clauses.len()
    }

    /// Forgets the active gates and all that was learnt.
    pub fn recycle(&mut self, graph: &Graph) {
        for lit in self.trail.drain(..) {
            (self.truths[lit.index()], self.truths[(!lit).index()]) = (Truth::Open, Truth::Open);
        }
        for gate in self.active.drain(..) {
            for var in graph
                .vertex(gate)
                .operands()
                .into_iter()
                .flatten()
                .map(Lit::var)
                .chain([gate])
            {
                self.states[var.index()] = FRESH;
                [Lit::of(var), !Lit::of(var)]
                    .iter()
                    .for_each(|lit| self.clauses.lists[lit.index()].pairs.clear());
            }
        }
        self.clauses.retain(
            |_| false,
            |clause| {
                self.proof
                    .iter()
                    .for_each(|proof| proof.delete(graph, clause))
            },
        );
        self.frontier.forget();
        self.propagated = 0;
    }

    /// `Ok(None)` if the literals cannot all be true. None of them may be a constant.
    pub fn solve(
        &mut self,
        graph: &Graph,
        assumptions: &[Lit],
        conflicts: u64,
    ) -> Result<Option<Model>, Limit> {
        self.truths.resize(2 * graph.len(), Truth::Open);
        self.states.resize(graph.len(), FRESH);
        self.clauses.grow(graph.len());
        self.frontier.grow(graph.len());
        let before = self.work;
        let outcome = self.run(graph, assumptions, conflicts);
        self.backjump(0);
        self.frontier.clear();
        // A long search leaves activity far and wide, which would draw the next away from its own gates.
        if self.work - before > 10_000 {
            self.frontier.forget();
        }
        for lit in self.masked.drain(..).map(Lit::of) {
            (self.truths[lit.index()], self.truths[(!lit).index()]) = (Truth::Open, Truth::Open);
        }
        if let (Ok(None), Some(proof)) = (&outcome, self.proof) {
            proof.add(
                graph,
                &assumptions.iter().map(|&lit| !lit).collect::<Vec<_>>(),
            );
        }
        outcome
    }

    fn run(
        &mut self,
        graph: &Graph,
        assumptions: &[Lit],
        most_conflicts: u64,
    ) -> Result<Option<Model>, Limit> {
        let (mut conflicts, mut restarts, mut restart_at) = (0, 1_u64, 100);
        // Masking waits until the question has cost a fair part of what masking will.
        let (mut is_masked, mask_at) = (
            false,
            self.work + (self.active.len() + self.last_cone) as u64 / 32,
        );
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
            } else if self.work > mask_at
                && self.most_active == usize::MAX
                && !std::mem::replace(&mut is_masked, true)
            {
                self.backjump(0);
                self.mask(graph, assumptions);
            } else if conflicts >= restart_at {
                restarts += 1;
                restart_at = conflicts + 100 * (1 << restarts.trailing_zeros());
                self.backjump(0);
                self.clauses.reduce(|clause| {
                    self.proof
                        .iter()
                        .for_each(|proof| proof.delete(graph, clause))
                });
            } else if let Some(&assumed) = assumptions.get(self.levels.len()) {
                if self.truth(assumed) == Truth::False {
                    return Ok(None);
                }
                self.decide(assumed);
            } else if let Some(choice) = self.choose() {
                self.decide(choice);
            } else {
                let input = |lit: &Lit| {
                    if let Vertex::Input(position) = graph.vertex(lit.var()) {
                        Some((position, !lit.is_negated()))
                    } else {
                        None
                    }
                };
                return Ok(Some(self.trail.iter().filter_map(input).collect()));
            }
        }
    }

    /// Keeps propagation out of the gates that the question does not depend on.
    fn mask(&mut self, graph: &Graph, assumptions: &[Lit]) {
        let states = &mut self.states;
        for assumed in assumptions {
            graph.collect(assumed.var(), &mut self.marked, |var| {
                !std::mem::replace(&mut states[var.index()].is_seen, true)
            });
        }
        for lit in self
            .active
            .iter()
            .filter(|var| !states[var.index()].is_seen)
            .map(|&var| Lit::of(var))
        {
            if self.truths[lit.index()] == Truth::Open {
                (self.truths[lit.index()], self.truths[(!lit).index()]) =
                    (Truth::True, Truth::True);
                self.masked.push(lit.var());
            }
        }
        self.last_cone = self.marked.len();
        self.work += self.last_cone as u64 / 8;
        self.marked
            .drain(..)
            .for_each(|var| states[var.index()].is_seen = false);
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
            let (state, truth) = (&mut self.states[var.index()], |lit: Lit| {
                self.truths[lit.index()]
            });
            let last = Lit::of(var).negated_if(!state.last_value);
            if truth(last) != Truth::Open {
                state.is_due = true;
                continue;
            }
            let is_needy = |&[output, other]: &[Lit; 2]| {
                truth(output) == Truth::False && truth(other) == Truth::Open && output.var() > var
            };
            let helps = |choice: &Lit| {
                self.clauses.lists[(!*choice).index()]
                    .pairs
                    .iter()
                    .any(is_needy)
            };
            let choice = [last, !last].into_iter().find(helps);
            if choice.is_some() {
                state.is_due = true;
                return choice;
            }
            self.parked.push((self.levels.len() as u32, var));
        }
        None
    }

    fn backjump(&mut self, level: u32) {
        let Some(&start) = self.levels.get(level as usize) else {
            return;
        };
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
