//! The console, which collects a run's diagnostics and writes to standard output and standard
//! error.

use std::io::{self, BufWriter, Write};
use std::mem;
use std::time::{Duration, Instant};

use super::appearance::Appearance;
use super::json::write_document;
use super::report::{NoResult, Report, TextOutput};
use super::timings::{Phase, Timings};
use crate::cli::options::{MessageOptions, OutputFormat};
use crate::cli::status::{Failure, Status};
use crate::diagnostic::{Diagnostic, Diagnostics, Located, Policy, Severity};
use crate::engine::Progress;
use crate::source::Sources;
use crate::support::text::counted;

const OUTPUT_BUFFER_BYTES: usize = 1 << 16;

/// All that one run of the program has to show, and the way to show it.
pub(crate) struct Console {
    /// The files that have been read, which diagnostics point into.
    pub sources: Sources,
    /// The diagnostics that have not been shown yet.
    pub diagnostics: Diagnostics,
    /// Which warnings are hidden, and which are errors.
    pub policy: Policy,
    pub appearance: Appearance,
    /// The start of the run, from which `--timeout` counts.
    pub started: Instant,
    /// What the engines are doing, and have done.
    pub progress: Progress,
    /// These are kept only with `--stats`.
    timings: Option<Timings>,
    has_shown_diagnostics: bool,
}

impl Console {
    pub fn new(appearance: Appearance) -> Self {
        Self {
            sources: Sources::default(),
            diagnostics: Diagnostics::default(),
            policy: Policy::default(),
            appearance,
            started: Instant::now(),
            progress: Progress::default(),
            timings: None,
            has_shown_diagnostics: false,
        }
    }

    /// Takes the options beyond the appearance. They can be wrong, and it takes a console to say
    /// so.
    pub fn configure(&mut self, options: &MessageOptions) -> Result<(), Failure> {
        self.timings = options.stats.then(Timings::default);
        self.policy = options.policy()?;
        Ok(())
    }

    /// A console for another thread to load a design with.
    pub fn beside(&self) -> Self {
        Self {
            sources: Sources::to_follow(),
            policy: self.policy.clone(),
            started: self.started,
            timings: self.timings.as_ref().map(|_| Timings::default()),
            ..Self::new(self.appearance)
        }
    }

    /// Takes over what was read and reported beside it. Its sources must leave room for those.
    pub fn absorb(&mut self, other: Self) {
        self.sources.append(other.sources);
        self.diagnostics.absorb(other.diagnostics);
        if let Some((own, others)) = self.timings.as_mut().zip(other.timings) {
            own.absorb(&others);
        }
    }

    pub fn record_time(&mut self, phase: Phase, time: Duration) {
        if let Some(timings) = &mut self.timings {
            timings.add(phase, time);
        }
    }

    /// How many of the diagnostics have this severity under the policy.
    pub fn count(&self, severity: Severity) -> usize {
        self.diagnostics.count(severity, &self.policy)
    }

    /// Prints the diagnostics so far, ahead of work that may be long. JSON keeps them for the end.
    pub fn show_diagnostics(&mut self) {
        if self.appearance.format == OutputFormat::Json {
            return;
        }

        let diagnostics = mem::take(&mut self.diagnostics);
        let shown = diagnostics.present(&self.sources, &self.policy);
        let Some(first) = shown.first() else {
            return;
        };

        let colored = self.appearance.colors(&io::stderr());
        let mut text: String = shown
            .iter()
            .map(|diagnostic| self.appearance.render(diagnostic, &self.sources, colored))
            .collect();
        if self.appearance.format == OutputFormat::Human
            && !self.has_shown_diagnostics
            && !first.labels.is_empty()
            && let Some(line) = self.closing_line(&diagnostics, first)
        {
            text += &line;
        }

        self.has_shown_diagnostics = true;
        write_to_stderr(&text);
    }

    /// Counts the errors and warnings, if there are any, and points to `gatesat explain`.
    fn closing_line(&self, diagnostics: &Diagnostics, first: &Diagnostic) -> Option<String> {
        let mut counts = Vec::new();
        for severity in [Severity::Error, Severity::Warning] {
            let count = diagnostics.count(severity, &self.policy);
            if count > 0 {
                counts.push(counted(count, severity.name()));
            }
        }
        if counts.is_empty() {
            return None;
        }

        let counts = counts.join(" and ");
        let code = first.code.name();
        Some(format!("{counts}; `gatesat explain {code}` says more\n"))
    }

    /// Prints the diagnostics and the result. Returns `status`, unless the result cannot be
    /// written.
    pub fn print(&mut self, report: &impl Report, status: Status) -> Status {
        self.show_diagnostics();

        match self.write_result(report) {
            // A broken pipe only means that the reader has seen enough, as `head` does.
            Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
                write_to_stderr(&format!(
                    "error[unwritable-file]: cannot write the result: {cause}\n"
                ));
                Status::NotAsked
            }
            _ => status,
        }
    }

    fn write_result(&self, report: &impl Report) -> io::Result<()> {
        let mut out = BufWriter::with_capacity(OUTPUT_BUFFER_BYTES, io::stdout().lock());

        if self.appearance.format == OutputFormat::Json {
            let shown = self.diagnostics.present(&self.sources, &self.policy);
            let located = shown
                .iter()
                .map(|diagnostic| Located::new(diagnostic, &self.sources))
                .collect();
            write_document(report.json(&self.sources), located, &mut out)?;
        } else {
            report.write_text(&mut TextOutput {
                stream: &mut out,
                appearance: self.appearance,
                sources: &self.sources,
            })?;
        }
        out.flush()
    }

    /// Ends the run: shows the timings, and the reason if the command failed.
    pub fn finish(mut self, outcome: Result<Status, Failure>) -> Status {
        if let Some(timings) = &self.timings {
            write_to_stderr(&timings.table(&self.progress, self.started.elapsed()));
        }

        match outcome {
            Ok(status) => return status,
            Err(Failure::Error(error)) => {
                self.diagnostics.report(*error);
            }
            Err(Failure::Reported) => {}
        }
        self.print(&NoResult {}, Status::NotAsked)
    }
}

fn write_to_stderr(text: &str) {
    // If this fails, there is nowhere left to report it.
    let _ = io::stderr().write_all(text.as_bytes());
}
