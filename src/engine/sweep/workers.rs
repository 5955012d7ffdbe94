//! The threads of a sweep. Each takes a pair from the sweeper, decides it with a prover of its
//! own, and hands back the result.
//!
//! Where each pair waits for the last, as along a carry chain, there is only one to take. A thread
//! that has had nothing to do for a while then searches the same pair, and the first to decide it
//! hands back the result.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::budget::SweepBudget;
use super::prospect::Prospect;
use super::prover::{Comparison, Prover};
use super::sweeper::{Job, Sweeper};
use crate::engine::graph::Graph;
use crate::engine::search::Exchange;
use crate::engine::settings::Settings;
use crate::engine::threads::on_threads;
use crate::support::budget::Limit;

/// The sweeper is mostly free again within microseconds, which is sooner than a thread could go to
/// sleep and wake. So a thread asks for it this often before it sleeps.
const ATTEMPTS_BEFORE_SLEEP: usize = 2_000;

/// A thread without a job sleeps this long before it helps another.
const PATIENCE: Duration = Duration::from_micros(500);

struct Workers<'a> {
    shared: Mutex<Shared<'a>>,
    has_changed: Condvar,
    exchange: Exchange,
    /// For each thread, whether another has ended the job that it works on.
    are_overtaken: Vec<AtomicBool>,
    budget: SweepBudget,
    settings: &'a Settings,
}

struct Shared<'a> {
    sweeper: Sweeper<'a>,
    /// What each thread is working on, unless it has been overtaken.
    tasks: Vec<Option<Task>>,
    /// How many threads wait for a job.
    sleepers: usize,
}

#[derive(Clone, Copy)]
struct Task {
    job: Job,
    /// Whether the job is another thread's.
    is_help: bool,
}

/// Returns the sweeper when it has finished.
pub(super) fn sweep_on_threads<'a>(
    sweeper: Sweeper<'a>,
    threads: usize,
    budget: SweepBudget,
    settings: &'a Settings,
) -> Result<Sweeper<'a>, Limit> {
    let workers = Workers {
        shared: Mutex::new(Shared {
            sweeper,
            tasks: vec![None; threads],
            sleepers: 0,
        }),
        has_changed: Condvar::new(),
        exchange: Exchange::new(threads),
        are_overtaken: (0..threads).map(|_| AtomicBool::new(false)).collect(),
        budget,
        settings,
    };
    let results = on_threads(threads, |thread| workers.work(thread));
    results.into_iter().collect::<Result<(), Limit>>()?;

    let shared = workers.shared.into_inner();
    Ok(shared.unwrap_or_else(PoisonError::into_inner).sweeper)
}

impl<'a> Workers<'a> {
    fn work(&self, thread: usize) -> Result<(), Limit> {
        let mut prover = Prover::new(self.settings, self.budget);
        if self.are_overtaken.len() > 1 {
            prover.join(&self.exchange, thread, &self.are_overtaken[thread]);
        }

        let mut shared = self.lock();
        // The sweeper's graph grows while a pair is decided, so each thread reads a copy.
        let mut graph = Graph::empty(shared.sweeper.graph().input_count());

        while let Some(Task { job, is_help }) = self.next_task(shared, thread, &mut graph)? {
            let comparison = if is_help {
                prover.help(&graph, job.pair)?
            } else {
                prover.compare(&graph, job.pair, job.rivals, job.prospect)?
            };
            shared = self.lock();
            self.hand_back(&mut shared, thread, comparison);
        }

        prover.finish(&graph);
        Ok(())
    }

    /// Waits for a task, and brings `graph` up to date for it. Returns `None` at the sweep's end.
    fn next_task(
        &self,
        mut shared: MutexGuard<Shared<'a>>,
        thread: usize,
        graph: &mut Graph,
    ) -> Result<Option<Task>, Limit> {
        let mut has_waited_in_vain = false;
        loop {
            let job = shared.sweeper.next_job(thread)?;
            let mut task = job.map(|job| Task {
                job,
                is_help: false,
            });
            if task.is_none() && has_waited_in_vain {
                task = shared.task_to_help_with();
            }

            if task.is_some() || shared.sweeper.is_finished() {
                shared.tasks[thread] = task;
                self.are_overtaken[thread].store(false, Ordering::Relaxed);
                graph.catch_up_with(shared.sweeper.graph());
                if shared.sleepers > 0 && shared.sweeper.has_more_to_hand_out() {
                    self.has_changed.notify_all();
                }
                return Ok(task);
            }

            shared.sleepers += 1;
            let woken = self.has_changed.wait_timeout(shared, PATIENCE);
            let wait;
            (shared, wait) = woken.unwrap_or_else(PoisonError::into_inner);
            shared.sleepers -= 1;
            has_waited_in_vain = wait.timed_out();
            self.settings.stop.check()?;
        }
    }

    /// Ends the thread's job for all that work on it, unless it only helped and found nothing.
    fn hand_back(&self, shared: &mut Shared, thread: usize, comparison: Comparison) {
        let Some(Task { job, is_help }) = shared.tasks[thread].take() else {
            return;
        };
        if is_help && matches!(comparison, Comparison::Undecided { .. }) {
            return;
        }

        for (task, is_overtaken) in std::iter::zip(&mut shared.tasks, &self.are_overtaken) {
            if task
                .take_if(|task| task.job.pair.new == job.pair.new)
                .is_some()
            {
                is_overtaken.store(true, Ordering::Relaxed);
            }
        }
        shared.sweeper.record(job, comparison, thread);
    }

    fn lock(&self) -> MutexGuard<'_, Shared<'a>> {
        for _ in 0..ATTEMPTS_BEFORE_SLEEP {
            if let Ok(shared) = self.shared.try_lock() {
                return shared;
            }
            std::hint::spin_loop();
        }
        self.shared.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Shared<'_> {
    /// A job that has no helper yet.
    fn task_to_help_with(&self) -> Option<Task> {
        let tasks = || self.tasks.iter().flatten();
        let is_alone =
            |job: &Job| tasks().filter(|it| it.job.pair.new == job.pair.new).count() == 1;

        let mut jobs = tasks().map(|task| task.job);
        let job = jobs.find(|job| job.prospect == Prospect::Good && is_alone(job))?;
        Some(Task { job, is_help: true })
    }
}
