//! The pre-processor and the heuristic in lanes, round after round with other choices.
//!
//! A run that finishes shows a value of every gate, so it settles all the goals that it happens to
//! meet, and spares the pre-processor each gate that it shows to be no constant. Each round works
//! on only what the open goals still depend on. The rounds and their work are bounded.

use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::add_constant_to_proof;
use super::batch::{Batch, Chooser, Endings, LaneTables};
use super::lane_set::LaneSet;
use super::network::Network;
use crate::circuit::{Answer, Assignment, Goal};
use crate::engine::graph::{Lit, Var};
use crate::engine::outcome::Stage;
use crate::engine::threads::on_threads;
use crate::engine::vectors::Vectors;
use crate::engine::verdicts::Verdicts;
use crate::support::budget::{Budget, Limit};

/// The tables of all threads together have no more nets than this. Each takes 128 bytes.
const MOST_NETS: usize = 1 << 23;
/// A smaller network is not worth a second thread.
const FEWEST_NETS_FOR_THREADS: usize = 2000;
/// Making the network costs about this many steps for each node of the arena.
const STEPS_PER_NODE: usize = 1;
/// How often the pre-processor tries one gate, each time with other choices and more constants.
const MOST_TESTS_OF_A_GATE: u8 = 8;

/// What the rounds have found out so far.
pub(super) struct Restarts<'a> {
    verdicts: &'a Verdicts<'a>,
    /// The proved value of each node of the arena that has one.
    constants: &'a mut [Option<bool>],
    /// How many more times the pre-processor may try each node. It is 0 for one that is no constant.
    tests_left: Vec<u8>,
    /// How many runs each goal has had.
    goal_runs: Vec<u32>,
    tables: Vec<Mutex<LaneTables>>,
    rng: Rng,
    steps_left: u64,
}

/// One run to make.
#[derive(Clone, Copy)]
struct Task {
    goal: Goal,
    lit: Lit,
    /// Whether it is the first for its goal, and so always takes the easier input.
    is_first: bool,
}

impl<'a> Restarts<'a> {
    pub fn new(verdicts: &'a Verdicts<'a>, constants: &'a mut [Option<bool>], steps: u64) -> Self {
        Self {
            verdicts,
            constants,
            tests_left: vec![MOST_TESTS_OF_A_GATE; verdicts.arena.len()],
            goal_runs: vec![0; verdicts.goals.len()],
            tables: (0..verdicts.settings.threads.max(1))
                .map(|_| Mutex::default())
                .collect(),
            rng: Rng::with_seed(verdicts.settings.seed),
            steps_left: steps,
        }
    }

    /// Ends with [`Limit::Budget`] when the steps run out. What it has found by then stands.
    pub fn run(&mut self, rounds: usize) -> Result<(), Limit> {
        for _ in 0..rounds {
            for stage in [Stage::PreProcessor, Stage::Heuristic] {
                let _timer = self.verdicts.settings.progress.enter(stage);
                let network = self.network_of_open_goals()?;
                self.verdicts.settings.stop.check()?;

                let threads = self.threads_for(&network)?;
                let tasks = match stage {
                    Stage::PreProcessor => self.untested_gates(&network, threads * LaneSet::LANES),
                    _ => self.least_tried_goals(&network, threads * LaneSet::LANES),
                };
                self.make_runs(&network, &tasks)?;
            }
        }

        // The last constants may settle goals yet.
        self.network_of_open_goals().map(drop)
    }

    /// Also settles the goals that the constants decide.
    fn network_of_open_goals(&mut self) -> Result<Network, Limit> {
        let verdicts = self.verdicts;
        let cost = (verdicts.arena.len() * STEPS_PER_NODE) as u64;
        self.steps_left = self.steps_left.checked_sub(cost).ok_or(Limit::Budget)?;

        let open = verdicts.open_goals();
        let network = Network::new(
            verdicts.arena,
            open.iter().map(|&goal| verdicts.goals[goal]),
            self.constants,
        );

        let zeros = Assignment::with_ones(verdicts.arena.input_count(), []);
        for goal in open {
            match network.literal(verdicts.goals[goal]) {
                Lit::FALSE => verdicts.settle(goal, Answer::Unsatisfiable, Stage::PreProcessor),
                Lit::TRUE => verdicts.settle(
                    goal,
                    Answer::Satisfiable(zeros.clone()),
                    Stage::PreProcessor,
                ),
                _ => {}
            }
        }
        Ok(network)
    }

    fn threads_for(&self, network: &Network) -> Result<usize, Limit> {
        match network.len() {
            0..FEWEST_NETS_FOR_THREADS => Ok(1),
            nets if nets > MOST_NETS => Err(Limit::Budget),
            nets => Ok(self.tables.len().min(MOST_NETS / nets)),
        }
    }

    /// The pre-processor's next runs. It goes from the inputs up, and then starts again.
    fn untested_gates(&mut self, network: &Network, most: usize) -> Vec<Task> {
        let tests_left = |net: Var| self.tests_left[network.gate(net).origin.node.index()];
        let mut nets: Vec<_> = network
            .gate_nets()
            .filter(|&net| tests_left(net) > 0)
            .collect();
        if nets.len() > most {
            nets.select_nth_unstable_by_key(most, |&net| (std::cmp::Reverse(tests_left(net)), net));
            nets.truncate(most);
            nets.sort_unstable();
        }

        let mut tasks = Vec::new();
        for net in nets {
            let goal = network.gate(net).origin;
            let tests_left = &mut self.tests_left[goal.node.index()];
            tasks.push(Task {
                goal,
                lit: Lit::of(net),
                is_first: *tests_left == MOST_TESTS_OF_A_GATE,
            });
            *tests_left -= 1;
        }
        with_repeats(tasks)
    }

    fn least_tried_goals(&mut self, network: &Network, most: usize) -> Vec<Task> {
        let mut open = self.verdicts.open_goals();
        open.sort_by_key(|&goal| self.goal_runs[goal]);

        let mut tasks = Vec::new();
        for &index in open.iter().take(most) {
            let goal = self.verdicts.goals[index];
            tasks.push(Task {
                goal,
                lit: network.literal(goal),
                is_first: self.goal_runs[index] == 0,
            });
            self.goal_runs[index] += 1;
        }

        let restarts = tasks.clone().into_iter().cycle().map(|task| Task {
            is_first: false,
            ..task
        });
        tasks.extend(restarts.take(most - tasks.len()));
        tasks
    }

    /// Gives a batch to each thread, and then takes their results in order.
    fn make_runs(&mut self, network: &Network, tasks: &[Task]) -> Result<(), Limit> {
        let settings = &self.verdicts.settings;
        let batches: Vec<_> = tasks.chunks(LaneSet::LANES).collect();
        if batches.is_empty() {
            return Ok(());
        }

        let share = self.steps_left / batches.len() as u64;
        let seeds: Vec<_> = batches.iter().map(|_| self.rng.u64(..)).collect();
        let started = Instant::now();
        let outcomes = on_threads(batches.len(), |thread| {
            let mut budget = Budget::new(share, &settings.stop);
            let mut tables = self.tables[thread]
                .lock()
                .unwrap_or_else(PoisonError::into_inner);
            let endings = run_batch(
                network,
                batches[thread],
                seeds[thread],
                &mut tables,
                &mut budget,
            );
            (endings, share - budget.steps_left())
        });

        let complete =
            std::iter::zip(&batches, &outcomes).filter(|(_, (endings, _))| endings.is_ok());
        let runs = complete.map(|(batch, _)| batch.len()).sum();
        settings.progress.count_lane_runs(runs, started);

        let mut outcome = Ok(());
        for (thread, (endings, steps)) in outcomes.into_iter().enumerate() {
            self.steps_left -= steps;
            match endings {
                Ok(endings) => self.take_results(network, batches[thread], endings, thread),
                Err(limit) => outcome = Err(limit),
            }
        }
        outcome
    }

    fn take_results(&mut self, network: &Network, tasks: &[Task], endings: Endings, thread: usize) {
        let verdicts = self.verdicts;

        for (lane, task) in tasks.iter().enumerate() {
            let Goal { node, value } = task.goal;
            if endings.refuted.contains(lane)
                && self.constants[node.index()].replace(!value).is_none()
                && let Some(proof) = &verdicts.settings.proof
            {
                add_constant_to_proof(proof, node, !value);
            }
        }
        if endings.finished.is_empty() {
            return;
        }

        let tables = self.tables[thread]
            .get_mut()
            .unwrap_or_else(PoisonError::into_inner);
        for net in network
            .gate_nets()
            .filter(|&net| !tables.truth(Lit::of(net)).is_empty())
        {
            self.tests_left[network.gate(net).origin.node.index()] = 0;
        }
        settle_met_goals(verdicts, network, tables);
    }
}

/// Fills the last batch with further runs for the same goals.
fn with_repeats(mut tasks: Vec<Task>) -> Vec<Task> {
    let spare_lanes = tasks.len().next_multiple_of(LaneSet::LANES) - tasks.len();
    let restarts = tasks.clone().into_iter().cycle().map(|task| Task {
        is_first: false,
        ..task
    });
    tasks.extend(restarts.take(spare_lanes));
    tasks
}

fn run_batch(
    network: &Network,
    tasks: &[Task],
    seed: u64,
    tables: &mut LaneTables,
    budget: &mut Budget,
) -> Result<Endings, Limit> {
    let goals: Vec<_> = tasks.iter().map(|task| task.lit).collect();
    let mut rng = Rng::with_seed(seed);
    let chooser = MostlyEasier {
        restarted: LaneSet::of((0..tasks.len()).filter(|&lane| !tasks[lane].is_first)),
        careless: LaneSet::random(&mut rng),
        rng: rng.fork(),
    };

    Vectors::widest().run(Batch {
        network,
        goals: &goals,
        chooser,
        rng: &mut rng,
        tables,
        budget,
    })
}

/// A first run always takes the easier input. A later one takes the harder at one gate in eight, or
/// if it is careless, at one in two.
struct MostlyEasier {
    restarted: LaneSet,
    careless: LaneSet,
    rng: Rng,
}

impl Chooser for MostlyEasier {
    #[inline(always)]
    fn takes_harder(&mut self, _: Var) -> LaneSet {
        let one_in_four = LaneSet::random(&mut self.rng) & LaneSet::random(&mut self.rng);
        self.restarted & LaneSet::random(&mut self.rng) & (self.careless | one_in_four)
    }
}

/// Goals that one run meets share its inputs as their witness.
fn settle_met_goals(verdicts: &Verdicts, network: &Network, tables: &LaneTables) {
    let witness_of = |lane| {
        let inputs = network.input_nets().zip(&network.input_positions);
        let ones = inputs.filter(|&(net, _)| tables.truth(Lit::of(net)).contains(lane));
        Assignment::with_ones(
            verdicts.arena.input_count(),
            ones.map(|(_, &position)| position),
        )
    };

    let mut witnesses = FxHashMap::default();
    let mut used = LaneSet::EMPTY;
    for goal in verdicts.open_goals() {
        let meeting = tables.truth(network.literal(verdicts.goals[goal]));
        let Some(lane) = (meeting & used).first().or(meeting.first()) else {
            continue;
        };

        used |= LaneSet::of([lane]);
        let witness: &Assignment = witnesses.entry(lane).or_insert_with(|| witness_of(lane));
        verdicts.settle(goal, Answer::Satisfiable(witness.clone()), Stage::Heuristic);
    }
}
