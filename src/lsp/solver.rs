//! The solver's thread, which finds further warnings in a text, and its constant bits.
//!
//! That may take long, so the server answers without waiting for it, and the next edit stops it.

use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

use super::event::Event;
use crate::diagnostic::Diagnostics;
use crate::elaborate::ElaboratedModules;
use crate::engine::Settings;
use crate::query::{ConstantBits, constant_bits, lint};
use crate::support::budget::Stop;

/// How long a hover waits for the constants. Most designs take less time than an eye notices.
const LONGEST_WAIT: Duration = Duration::from_millis(200);
const POLL_INTERVAL: Duration = Duration::from_millis(2);

/// The handle of the thread. It works on one text at a time, and so leaves a core to the next edit.
pub(super) struct SolverThread {
    tasks: Sender<Task>,
}

impl SolverThread {
    /// The thread ends when this is dropped.
    pub fn spawn(events: Sender<Event>) -> Self {
        let (tasks, queue) = mpsc::channel::<Task>();
        thread::spawn(move || {
            for task in queue {
                task.run(&events);
            }
        });
        Self { tasks }
    }

    /// Queues the work on one text. Returns `None` if the thread has died.
    pub fn start(&self, modules: &Arc<ElaboratedModules>) -> Option<Job> {
        let findings = Arc::<Findings>::default();
        let task = Task {
            modules: Arc::clone(modules),
            findings: Arc::clone(&findings),
        };

        self.tasks.send(task).ok()?;
        Some(Job { findings })
    }
}

/// What the two threads share about one text. Each result is set once, when it is complete.
#[derive(Default)]
struct Findings {
    stop: Stop,
    warnings: OnceLock<Diagnostics>,
    constants: OnceLock<ConstantBits>,
}

/// The solver's side of the work on one text.
struct Task {
    modules: Arc<ElaboratedModules>,
    findings: Arc<Findings>,
}

impl Task {
    fn run(&self, events: &Sender<Event>) {
        let Self { modules, findings } = self;

        // The text may have been edited while the task was in the queue.
        if findings.stop.check().is_err() {
            return;
        }
        let settings = Settings {
            threads: 1,
            stop: findings.stop.clone(),
            ..Settings::default()
        };

        let mut warnings = Diagnostics::default();
        lint(modules, &settings, &mut warnings);
        let _ = findings.warnings.set(warnings);
        let _ = events.send(Event::Solved);

        let _ = findings.constants.set(constant_bits(modules, &settings));
    }
}

/// The server's side of the work on one text. Dropping it stops the work.
pub(super) struct Job {
    findings: Arc<Findings>,
}

impl Job {
    /// The solver's warnings, if they are ready.
    pub fn warnings(&self) -> Option<&Diagnostics> {
        self.findings.warnings.get()
    }

    /// The bits that are proved constant, if they are ready after a short wait.
    pub fn wait_for_constants(&self) -> Option<&ConstantBits> {
        let asked = Instant::now();
        while self.findings.constants.get().is_none() && asked.elapsed() < LONGEST_WAIT {
            thread::sleep(POLL_INTERVAL);
        }
        self.findings.constants.get()
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.findings.stop.cancel();
    }
}
