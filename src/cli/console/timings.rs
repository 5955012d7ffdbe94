//! Where the time went, for `--stats`.

use std::time::Duration;

use crate::engine::Progress;

/// A part of loading a design.
#[derive(Clone, Copy)]
pub(crate) enum Phase {
    Reading,
    Elaborating,
}

/// The time spent on loading. The engines keep their own times.
#[derive(Default)]
pub(super) struct Timings {
    reading: Duration,
    elaborating: Duration,
}

impl Timings {
    pub fn add(&mut self, phase: Phase, time: Duration) {
        match phase {
            Phase::Reading => self.reading += time,
            Phase::Elaborating => self.elaborating += time,
        }
    }

    pub fn absorb(&mut self, other: &Self) {
        self.reading += other.reading;
        self.elaborating += other.elaborating;
    }

    /// A line for each phase and each stage. Stages on two threads overlap, so their times may add
    /// up to more than the `total`.
    pub fn table(&self, engines: &Progress, total: Duration) -> String {
        let line = |name: &str, time: Duration| format!("{name:16}{:9.3} s\n", time.as_secs_f64());
        let (stages, counts) = engines.totals();

        let mut text = line("reading", self.reading);
        text += &line("elaborating", self.elaborating);
        for (stage, time) in stages {
            text += &line(stage.name(), time);
        }
        text += &line("in all", total);

        if counts.gate_evaluations > 0 {
            text += &format!("gate evaluations {}\n", counts.gate_evaluations);
        }
        for (name, runs) in [
            ("single runs", counts.single_runs),
            ("runs in lanes", counts.lane_runs),
        ] {
            if runs.count > 0 && !runs.time.is_zero() {
                let rate = runs.count as f64 / runs.time.as_secs_f64();
                text += &format!("{name:16} {}, at {rate:.0} a second\n", runs.count);
            }
        }
        text
    }
}
