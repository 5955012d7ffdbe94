//! The solver's thread, whose work on a text ends with the next edit.

use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use super::Event;
use crate::diagnostic::Diagnostics;
use crate::elaborate::ElaboratedModules;
use crate::engine::Settings;
use crate::query::{ConstantBits, constant_bits, lint};
use crate::support::budget::Stop;

#[derive(Default)]
struct Findings {
    stop: Stop,
    warnings: OnceLock<Diagnostics>,
    constants: OnceLock<ConstantBits>,
}

/// Dropping it stops the work.
pub(super) struct Job(Arc<Findings>);

impl Drop for Job {
    fn drop(&mut self) {
        self.0.stop.cancel();
    }
}

impl Job {
    pub fn warnings(&self) -> Option<&Diagnostics> {
        self.0.warnings.get()
    }

    /// Waits a little, since most designs take less time than an eye notices.
    pub fn constants(&self) -> Option<&ConstantBits> {
        const PATIENCE: Duration = Duration::from_millis(200);
        let asked = Instant::now();
        while self.0.constants.get().is_none() && asked.elapsed() < PATIENCE {
            std::thread::sleep(Duration::from_millis(2));
        }
        self.0.constants.get()
    }
}

/// It works on one text at a time, and so leaves a core to the next edit.
pub(super) struct Background(Sender<(Arc<ElaboratedModules>, Arc<Findings>)>);

impl Background {
    pub fn new(events: Sender<Event>) -> Self {
        let (jobs, waiting) = mpsc::channel::<(Arc<ElaboratedModules>, Arc<Findings>)>();
        std::thread::spawn(move || {
            for (modules, findings) in waiting.into_iter().filter(|job| job.1.stop.check().is_ok())
            {
                let settings = Settings {
                    threads: 1,
                    stop: findings.stop.clone(),
                    ..Settings::default()
                };
                let mut warnings = Diagnostics::default();
                lint(&modules, &settings, &mut warnings);
                let _ = findings.warnings.set(warnings);
                let _ = events.send(Event::Solved);
                let _ = findings.constants.set(constant_bits(&modules, &settings));
            }
        });
        Self(jobs)
    }

    pub fn start(&self, modules: &Arc<ElaboratedModules>) -> Option<Job> {
        let findings = Arc::<Findings>::default();
        self.0
            .send((Arc::clone(modules), Arc::clone(&findings)))
            .ok()
            .map(|()| Job(findings))
    }
}
