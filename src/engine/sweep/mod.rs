//! The paper's pre-processor, extended from "is this gate constant" to "are these two equal".
//!
//! The graph is rebuilt in topological order. Each new vertex that simulation cannot tell from an
//! earlier one is proved equal and merged, so that hashing merges what follows from it for free.

mod classes;
mod patterns;
mod window;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use self::classes::{Classes, Lanes};
pub(super) use self::patterns::Patterns;
use self::window::Window;
use super::Settings;
use super::graph::{Graph, Lit, Var};
use super::search::Search;
use crate::circuit::Assignment;
use crate::support::budget::Limit;

#[derive(Clone, Copy, Debug)]
pub(super) struct Budgets {
    /// Batches of random patterns before the first proof.
    pub batches: u32,
    /// For one pair, before the larger truth tables and after them.
    pub conflicts: [u64; 2],
    /// Operations on a block for one pair's truth tables, before a search and after one that fails.
    pub windows: [u64; 2],
    /// Propagations that may be spent on pairs that stay undecided. The rest is then only copied.
    pub waste: u64,
    /// Questions between two recyclings of the search.
    pub recycling: usize,
    /// How many gates the short-sighted search sees.
    pub nearby_gates: usize,
}

/// Propagations that one short-sighted search takes, roughly.
const NEARBY_COST: u64 = 2_000;

enum Comparison {
    Equal,
    Different,
    Undecided,
}

struct Sweeper<'a> {
    /// Those without a witness, with their indices.
    targets: Vec<(usize, Lit)>,
    budgets: Budgets,
    settings: &'a Settings,
    classes: Classes<'a>,
    patterns: &'a mut Patterns,
    new: Graph,
    /// For each old vertex so far, the new literal that equals it.
    copies: Vec<Lit>,
    /// For each new vertex, what it was merged into, and whether it depends on an undecided pair.
    merged: Vec<(Lit, bool)>,
    /// By leader, the vertices that pending patterns have split from it, signed like it.
    outcasts: FxHashMap<Var, SmallVec<[Lit; 2]>>,
    search: Search<'a>,
    nearby: Search<'a>,
    /// Propagations that `nearby` may spend.
    nearby_credit: u64,
    /// Of recent questions to `search`, on average.
    last_cost: u64,
    window: Window,
    questions: usize,
    wasted: u64,
    /// Told of a pattern that makes the target with this index true.
    found: &'a dyn Fn(usize, Assignment),
}

/// Returns the new graph, and the targets in it. Every vertex of `old` should be in a target's cone.
pub(super) fn sweep(
    old: &Graph,
    targets: &[Lit],
    patterns: &mut Patterns,
    budgets: Budgets,
    settings: &Settings,
    found: &dyn Fn(usize, Assignment),
) -> Result<(Graph, Vec<Lit>), Limit> {
    let mut sweeper = Sweeper {
        targets: targets.iter().copied().enumerate().collect(),
        budgets,
        settings,
        classes: Classes::new(old),
        patterns,
        new: Graph::new(old.input_count(), old.len(), settings.proof.as_ref()),
        copies: vec![Lit::FALSE],
        merged: vec![(Lit::FALSE, false)],
        outcasts: FxHashMap::default(),
        search: Search::new(settings.proof.as_ref(), &settings.stop),
        nearby: Search::new(settings.proof.as_ref(), &settings.stop)
            .short_sighted(budgets.nearby_gates),
        nearby_credit: NEARBY_COST * 4,
        last_cost: NEARBY_COST,
        window: Window::default(),
        questions: 0,
        wasted: 0,
        found,
    };
    sweeper.simulate()?;
    for var in (1..old.len()).map(Var::new) {
        if var.index() % 4096 == 0 {
            settings.stop.check()?;
        }
        let copy = sweeper.copy(old, var)?;
        sweeper.copies.push(copy);
    }
    sweeper.flush();
    sweeper.search.recycle(&sweeper.new);
    let targets = targets
        .iter()
        .map(|target| target.through(&sweeper.copies))
        .collect();
    Ok((sweeper.new, targets))
}

impl Sweeper<'_> {
    fn refine(&mut self, inputs: &[Lanes]) {
        self.classes.refine(inputs);
        self.targets.retain(|&(nth, target)| {
            self.classes
                .witness(target, inputs)
                .map(|witness| (self.found)(nth, witness))
                .is_none()
        });
    }

    /// Random patterns for as long as they split much, and then the saved counterexamples.
    fn simulate(&mut self) -> Result<(), Limit> {
        // This gives each vertex its sign, and splits little else.
        self.refine(&vec![Lanes::default(); self.new.input_count()]);
        for round in 0..self.budgets.batches {
            self.settings.stop.check()?;
            let (before, inputs) = (self.classes.follower_count(), self.patterns.random(round));
            self.refine(&inputs);
            if round >= 4 && before - self.classes.follower_count() < 4 {
                break;
            }
        }
        for nth in 0.. {
            self.settings.stop.check()?;
            let Some(inputs) = self.patterns.saved(nth) else {
                break;
            };
            self.refine(&inputs);
        }
        Ok(())
    }

    fn is_target(&self, var: Var) -> bool {
        self.targets.iter().any(|target| target.1.var() == var)
    }

    fn flush(&mut self) {
        if self.patterns.count() > 0 {
            let inputs = self.patterns.take();
            self.refine(&inputs);
            self.outcasts.clear();
        }
    }

    fn copy(&mut self, old: &Graph, var: Var) -> Result<Lit, Limit> {
        let lit = self.new.copy(old, var, &self.copies);
        if let Some(&(merged, _)) = self.merged.get(lit.var().index()) {
            return Ok(merged.negated_if(lit.is_negated()));
        }
        let is_doubtful = self
            .new
            .vertex(lit.var())
            .operands()
            .into_iter()
            .flatten()
            .any(|operand| self.merged[operand.var().index()].1);
        self.merged.push((Lit::of(lit.var()), is_doubtful));
        let equal = if self.wasted > self.budgets.waste {
            None
        } else {
            self.find_equal(var, lit)?
        };
        equal.into_iter().for_each(|equal| {
            self.merged[lit.var().index()].0 = equal.negated_if(lit.is_negated())
        });
        Ok(equal.unwrap_or(lit))
    }

    /// An earlier literal that is proved equal to `lit`, the copy of `var`.
    fn find_equal(&mut self, var: Var, lit: Lit) -> Result<Option<Lit>, Limit> {
        let mut tries = 0;
        while let Some(leader) = self.classes.leader(var).filter(|_| tries < 70) {
            let outcasts = self
                .outcasts
                .get(&leader.var())
                .into_iter()
                .flatten()
                .map(|outcast| outcast.negated_if(leader.is_negated()));
            let mut candidates = std::iter::once(leader.through(&self.copies)).chain(outcasts);
            let own = (self.patterns.count() > 0).then(|| self.patterns.value(&self.new, lit));
            let Some(other) = candidates
                .find(|&other| own.is_none_or(|own| own == self.patterns.value(&self.new, other)))
            else {
                self.outcasts
                    .entry(leader.var())
                    .or_default()
                    .push(lit.negated_if(leader.is_negated()));
                break;
            };
            match self.compare(lit, other)? {
                Comparison::Equal => return Ok(Some(other)),
                // A witness is reported at once, since it may be all that is wanted.
                Comparison::Different
                    if self.patterns.count() == 64
                        || self.settings.wants_one_witness && self.is_target(var) =>
                {
                    self.flush()
                }
                Comparison::Different => {}
                Comparison::Undecided => {
                    self.merged[lit.var().index()].1 = true;
                    break;
                }
            }
            tries += 1;
        }
        Ok(None)
    }

    fn compare(&mut self, lit: Lit, other: Lit) -> Result<Comparison, Limit> {
        let Budgets {
            conflicts: [few, many],
            windows: [small, large],
            ..
        } = self.budgets;
        let is_doubtful = self.merged[lit.var().index()].1;
        if self.has_equal_tables([lit, other], small) || self.is_equal_nearby([lit, other])? {
            return Ok(Comparison::Equal);
        }
        self.settings.stop.check()?;
        self.questions += 1;
        // Where little is learnt, little is lost by starting afresh sooner.
        let is_easy = self.search.learnt_count() < self.questions * 12;
        if self.questions > self.budgets.recycling / if is_easy { 20 } else { 1 }
            && self.search.active_gates() > self.budgets.recycling
        {
            self.search.recycle(&self.new);
            self.questions = 0;
        }
        let spent = |sweeper: &Self| sweeper.search.work + sweeper.window.work / 16;
        let (before, mut cases) = (spent(self), differences([lit, other]));
        let mut comparison = self.refute(&mut cases, if is_doubtful { few / 10 } else { few })?;
        if let Comparison::Undecided = comparison {
            if self.has_equal_tables([lit, other], large) {
                return Ok(Comparison::Equal);
            }
            comparison = if is_doubtful {
                comparison
            } else {
                self.refute(&mut cases, many)?
            };
        }
        match comparison {
            Comparison::Undecided => self.wasted += spent(self) - before,
            Comparison::Equal => {
                self.nearby_credit += (spent(self) - before).min(20 * NEARBY_COST) / 16
            }
            Comparison::Different => {}
        }
        self.last_cost = (self.last_cost * 15 + (spent(self) - before).min(20 * NEARBY_COST)) / 16;
        Ok(comparison)
    }

    /// Truth tables give no proof, so with one they step aside.
    fn has_equal_tables(&mut self, pair: [Lit; 2], work: u64) -> bool {
        work > 0
            && self.settings.proof.is_none()
            && self.window.proves(&self.new, pair, work, self.settings)
    }

    /// In a deep cone, a search spends its time far from the pair. One that sees only the nearest
    /// gates is tried first for as long as what it saves pays for its failures.
    fn is_equal_nearby(&mut self, pair: [Lit; 2]) -> Result<bool, Limit> {
        if self.nearby_credit < NEARBY_COST || self.last_cost < self.budgets.nearby_gates as u64 * 5
        {
            return Ok(false);
        }
        let (before, mut is_equal) = (self.nearby.work, true);
        for case in differences(pair) {
            is_equal = is_equal
                && matches!(
                    self.nearby
                        .solve(&self.new, &case, self.budgets.conflicts[0].min(40)),
                    Ok(None)
                );
            self.nearby.recycle(&self.new);
        }
        let saved = if is_equal { self.last_cost } else { 0 };
        self.nearby_credit = (self.nearby_credit + saved)
            .saturating_sub((self.nearby.work - before) * 3)
            .min(100 * NEARBY_COST);
        self.settings.stop.check().map(|()| is_equal)
    }

    /// Takes from `cases` those that it refutes.
    fn refute(&mut self, cases: &mut Cases, conflicts: u64) -> Result<Comparison, Limit> {
        while let Some(case) = cases.last() {
            match self.search.solve(&self.new, case, conflicts) {
                Ok(None) => drop(cases.pop()),
                Ok(Some(model)) => {
                    self.patterns.add(&model);
                    return Ok(Comparison::Different);
                }
                Err(Limit::Budget) => return Ok(Comparison::Undecided),
                Err(limit) => return Err(limit),
            }
        }
        Ok(Comparison::Equal)
    }
}

type Cases = SmallVec<[SmallVec<[Lit; 2]>; 2]>;

/// The ways in which a literal can differ from another, or from a constant.
fn differences([lit, other]: [Lit; 2]) -> Cases {
    let possible = [[!lit, other], [lit, !other]]
        .into_iter()
        .filter(|case| case[1] != Lit::FALSE);
    possible
        .map(|case| case.into_iter().filter(|&lit| lit != Lit::TRUE).collect())
        .collect()
}
