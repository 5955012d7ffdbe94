//! Hundreds of runs of the paper's heuristic at once, one in each lane.
//!
//! `tabulate/heuristic.rs` is the same procedure for one run, and is the one to read first. As
//! there, a gate's live rows follow from the values of its nets, so only those are kept: for each
//! literal, the set of runs in which it is true. Step 3.1 is then a few operations on such sets.
//!
//! Step 3.2 takes the gates from the last to the first, which lets all the runs choose together. A
//! gate that has been passed is justified or has no value, and can force nothing any more. So
//! step 3.1 leaves those gates out.

use std::collections::VecDeque;

use fastrand::Rng;

use super::lane_set::LaneSet;
use super::network::Network;
use crate::engine::graph::{Lit, Var};
use crate::engine::vectors::InnerLoop;
use crate::support::budget::{Budget, Limit};

/// Decides step 3.2 for a gate of degree 3.
pub(super) trait Chooser {
    /// The runs that give the controlling value to the harder of the gate's inputs.
    fn takes_harder(&mut self, gate: Var) -> LaneSet;
}

/// The values of every net in all the runs of a batch. It can be used for one batch after another.
#[derive(Default)]
pub(super) struct LaneTables {
    /// For each literal, the runs in which it is true.
    truths: Vec<LaneSet>,
    /// The gates that step 3.1 has yet to look at.
    waiting: VecDeque<Var>,
    is_waiting: Vec<bool>,
}

impl LaneTables {
    /// The runs in which the literal is true. After a batch, it is so only for those that finished.
    #[inline(always)]
    pub fn truth(&self, lit: Lit) -> LaneSet {
        self.truths[lit.index()]
    }
}

/// How the runs of a batch ended. Any other run met a conflict after a free choice.
#[derive(Clone, Copy)]
pub(super) struct Endings {
    /// These met a conflict before any choice, which proves their goals impossible.
    pub refuted: LaneSet,
    /// These gave every net a value.
    pub finished: LaneSet,
}

/// The work of one batch.
pub(super) struct Batch<'a, 's, C> {
    pub network: &'a Network,
    /// What each run is to make true. There is at most one for each lane, and none is constant.
    pub goals: &'a [Lit],
    pub chooser: C,
    /// For the inputs that a run leaves open.
    pub rng: &'a mut Rng,
    pub tables: &'a mut LaneTables,
    /// A step is one look at a gate.
    pub budget: &'a mut Budget<'s>,
}

impl<C: Chooser> InnerLoop for Batch<'_, '_, C> {
    type Output = Result<Endings, Limit>;

    #[inline(always)]
    fn run(mut self) -> Self::Output {
        let network = self.network;
        self.budget.spend(network.len())?;

        let mut runs = Runs::start(network, self.tables, self.goals);
        runs.propagate(self.budget)?;
        let refuted = LaneSet::of(0..self.goals.len()) & !runs.alive;

        // Step 3.2, first phase: justify each gate that is 0 and has no input of 0.
        for net in (network.first_gate()..=runs.last_gate.index())
            .rev()
            .map(Var::new)
        {
            let gate = network.gate(net);
            let is_justified = runs.tables.truth(!gate.easier) | runs.tables.truth(!gate.harder);
            let of_degree_3 = runs.tables.truth(!Lit::of(net)) & !is_justified & runs.alive;
            if of_degree_3.is_empty() {
                continue;
            }

            let harder = self.chooser.takes_harder(net);
            runs.last_gate = net;
            runs.assign(!gate.easier, of_degree_3 & !harder);
            runs.assign(!gate.harder, of_degree_3 & harder);
            runs.propagate(self.budget)?;
        }

        let finished = runs.alive;
        if !finished.is_empty() {
            runs.finish(self.rng);
        }
        Ok(Endings { refuted, finished })
    }
}

/// The runs, while they are under way.
struct Runs<'a> {
    network: &'a Network,
    tables: &'a mut LaneTables,
    /// Those that have met no conflict.
    alive: LaneSet,
    /// No gate after this one matters any more.
    last_gate: Var,
    /// The work since the budget was last charged.
    steps: usize,
}

impl<'a> Runs<'a> {
    /// Steps 1 and 2.
    #[inline(always)]
    fn start(network: &'a Network, tables: &'a mut LaneTables, goals: &[Lit]) -> Self {
        tables.truths.clear();
        tables.truths.resize(2 * network.len(), LaneSet::EMPTY);
        tables.waiting.clear();
        tables.is_waiting.clear();
        tables.is_waiting.resize(network.len(), false);

        let mut runs = Self {
            network,
            tables,
            alive: LaneSet::of(0..goals.len()),
            last_gate: goals.iter().max().unwrap_or(&Lit::FALSE).var(),
            steps: 0,
        };
        for (lane, &goal) in goals.iter().enumerate() {
            runs.assign(goal, LaneSet::of([lane]));
        }
        runs
    }

    /// Makes the literal true in these runs, and ends those in which it is false.
    #[inline(always)]
    fn assign(&mut self, lit: Lit, lanes: LaneSet) {
        let new = lanes & self.alive & !self.tables.truth(lit);
        if new.is_empty() {
            return;
        }
        self.tables.truths[lit.index()] |= new;
        self.alive &= !(new & self.tables.truth(!lit));

        let net = lit.var();
        if net.index() >= self.network.first_gate() {
            self.enqueue(net);
        }
        for &reader in self.network.readers(net) {
            if reader > self.last_gate {
                break;
            }
            self.enqueue(reader);
        }
    }

    #[inline(always)]
    fn enqueue(&mut self, gate: Var) {
        self.steps += 1;
        if !std::mem::replace(&mut self.tables.is_waiting[gate.index()], true) {
            self.tables.waiting.push_back(gate);
        }
    }

    /// Step 3.1: gives the nets of each waiting gate of degree 1 the values in its one row.
    #[inline(always)]
    fn propagate(&mut self, budget: &mut Budget) -> Result<(), Limit> {
        while let Some(net) = self.tables.waiting.pop_front() {
            let gate = self.network.gate(net);
            let (a, b, output) = (gate.easier, gate.harder, Lit::of(net));

            // An input of 0 leaves two rows, so even then the output waits for the other input.
            let has_value = |lit: Lit| self.tables.truth(lit) | self.tables.truth(!lit);
            let has_inputs = has_value(a) & has_value(b);
            let are_ones = self.tables.truth(a) & self.tables.truth(b);
            self.assign(output, are_ones);
            self.assign(!output, has_inputs & !are_ones);

            let (is_one, is_zero) = (self.tables.truth(output), self.tables.truth(!output));
            self.assign(a, is_one);
            self.assign(b, is_one);
            self.assign(!a, is_zero & self.tables.truth(b));
            self.assign(!b, is_zero & self.tables.truth(a));

            // It counts as waiting until here, so that its own values do not bring it back.
            self.tables.is_waiting[net.index()] = false;
            budget.spend(std::mem::take(&mut self.steps))?;
        }
        Ok(())
    }

    /// Step 3.2, second phase: the open inputs take any values, and every further choice the value
    /// that those give. That cannot end in a conflict, since each gate with a value is justified.
    #[inline(always)]
    fn finish(&mut self, rng: &mut Rng) {
        let tables = &mut *self.tables;
        let finished = self.alive;
        let set = |tables: &mut LaneTables, net: Var, ones: LaneSet| {
            tables.truths[Lit::of(net).index()] = ones & finished;
            tables.truths[(!Lit::of(net)).index()] = !ones & finished;
        };

        for net in self.network.input_nets() {
            let input = Lit::of(net);
            let ones = tables.truth(input) | LaneSet::skewed(rng) & !tables.truth(!input);
            set(tables, net, ones);
        }
        for net in self.network.gate_nets() {
            let gate = self.network.gate(net);
            let ones = tables.truth(gate.easier) & tables.truth(gate.harder);
            set(tables, net, ones);
        }
    }
}
