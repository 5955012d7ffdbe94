//! Proposes, for each new vertex, an earlier one that no pattern so far tells from it.
//!
//! Refining the classes simulates the whole old graph, so counterexamples wait until there is a
//! word of them. Until then they are tried on just the cones of each pair, in the new graph.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::classes::Classes;
use super::patterns::PatternPool;
use super::pending_values::PendingValues;
use crate::circuit::Answer;
use crate::engine::graph::{Graph, Lit, Var};
use crate::engine::lanes::Lanes;
use crate::engine::outcome::Stage;
use crate::engine::problem::{Problem, Target};
use crate::engine::search::Model;
use crate::engine::settings::Settings;
use crate::support::budget::Limit;

/// After this many batches, random simulation ends at the first that makes few new classes.
const WARM_UP_BATCHES: u32 = 4;
const FEW_NEW_CLASSES: usize = 4;

/// All that simulation knows during a sweep. Any pattern that meets a target settles it.
pub(super) struct Candidates<'a> {
    graph: &'a Graph,
    settings: &'a Settings,
    /// The problem whose graph it is, if any.
    problem: Option<&'a Problem<'a>>,
    /// The targets that no pattern of this sweep has met.
    unmet_targets: Vec<Target>,
    /// The classes of the old graph's vertices.
    classes: Classes<'a>,
    patterns: &'a mut PatternPool,
    pending_values: PendingValues,
    /// For the leader of a class, the new literals that the pending counterexamples have split off
    /// from it and from each other. They are signed like the leader's vertex.
    split_off: FxHashMap<Var, SmallVec<[Lit; 2]>>,
}

impl<'a> Candidates<'a> {
    pub fn of_problem(problem: &'a Problem<'a>, patterns: &'a mut PatternPool) -> Self {
        Self {
            problem: Some(problem),
            unmet_targets: problem.targets().to_vec(),
            ..Self::new(problem.graph(), patterns, problem.settings())
        }
    }

    pub fn new(graph: &'a Graph, patterns: &'a mut PatternPool, settings: &'a Settings) -> Self {
        Self {
            graph,
            settings,
            problem: None,
            unmet_targets: Vec::new(),
            classes: Classes::new(graph),
            patterns,
            pending_values: PendingValues::default(),
            split_off: FxHashMap::default(),
        }
    }

    /// Forms the first classes: from random patterns for as long as they split much, and then from
    /// the counterexamples of earlier sweeps.
    pub fn simulate(&mut self, random_batches: u32) -> Result<(), Limit> {
        let stop = &self.settings.stop;

        // This gives each vertex its sign, and splits little else.
        let zeros = vec![Lanes::default(); self.graph.input_count()];
        self.refine(&zeros);

        for number in 0..random_batches {
            stop.check()?;
            let followers_before = self.classes.follower_count();
            let batch = self.patterns.random_batch(number);
            self.refine(&batch);

            let new_classes = followers_before - self.classes.follower_count();
            if number >= WARM_UP_BATCHES && new_classes < FEW_NEW_CLASSES {
                break;
            }
        }

        for number in 0..self.patterns.saved_count() {
            stop.check()?;
            let batch = self.patterns.saved_batch(number);
            self.refine(&batch);
        }
        stop.check()
    }

    /// The old literal that an old vertex looks equal to, unless it leads its class itself.
    pub fn leader(&self, old_var: Var) -> Option<Lit> {
        self.classes.leader(old_var)
    }

    /// An earlier literal of the new graph that may equal `new`, which is the copy of a follower of
    /// `leader`. `copies` has the copy of the leader.
    pub fn propose(&mut self, leader: Lit, new: Lit, graph: &Graph, copies: &[Lit]) -> Option<Lit> {
        let leaders_copy = leader.through(copies);
        if self.patterns.pending_count() == 0 {
            return Some(leaders_copy);
        }

        let mut value = |lit| self.pending_values.get(lit, graph, self.patterns);
        let own_value = value(new);
        if value(leaders_copy) == own_value {
            return Some(leaders_copy);
        }

        let split_off = self.split_off.entry(leader.var()).or_default();
        for other in split_off.iter() {
            let other = other.negated_if(leader.is_negated());
            if value(other) == own_value {
                return Some(other);
            }
        }

        split_off.push(new.negated_if(leader.is_negated()));
        None
    }

    /// Takes a pattern that tells the copy of `old_var` from the literal that was proposed for it.
    pub fn add_counterexample(&mut self, old_var: Var, model: &Model) {
        self.patterns.add(model);

        // A witness is reported at once, since it may be all that is wanted.
        let may_end_the_run = self.settings.wants_one_witness && self.is_target(old_var);
        if self.patterns.is_full() || may_end_the_run {
            self.flush();
        }
    }

    /// Refines the classes by the pending counterexamples.
    pub fn flush(&mut self) {
        if self.patterns.pending_count() > 0 {
            let batch = self.patterns.take_pending();
            self.refine(&batch);
            self.split_off.clear();
        }
    }

    fn is_target(&self, old_var: Var) -> bool {
        let mut targets = self.unmet_targets.iter();
        targets.any(|target| target.lit.var() == old_var)
    }

    /// Splits the classes by a batch of patterns, and settles the targets that it meets.
    fn refine(&mut self, batch: &[Lanes]) {
        self.classes.refine(batch);
        let Some(problem) = self.problem else {
            return;
        };

        self.unmet_targets.retain(|&target| {
            let Some(witness) = self.classes.witness(target.lit, batch) else {
                return true;
            };
            let answer = Answer::Satisfiable(witness);
            problem.settle(target, answer, Stage::Sweeping);
            false
        });
    }
}
