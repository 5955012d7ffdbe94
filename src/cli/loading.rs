//! Reading and elaborating the design of a command, within its time limit.

use std::path::PathBuf;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use super::arguments::{Display, Files, Shared};
use super::console::{Console, Failure, Report, Status};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::load::{Input, ParsedDesign};
use crate::query::{Problem, QuestionText};

/// A design that is loaded this soon after the limit still gets a result with all its fields.
const GRACE: Duration = Duration::from_millis(200);

#[derive(Clone, Copy)]
pub(crate) enum Phase {
    Reading,
    Elaborating,
}

#[derive(serde::Serialize)]
struct Unread {
    verdict: &'static str,
}

impl Report for Unread {
    fn write_text(&self, _: &mut dyn std::io::Write, _: &Console) -> std::io::Result<()> {
        Ok(())
    }
}

impl Console {
    /// The front end does not look at the clock. It writes nothing either, so when the time runs
    /// out in `work`, the program can simply end.
    pub fn timed<T>(
        &mut self,
        phase: Phase,
        shared: &Shared,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let (started, (done, waiting)) = (Instant::now(), mpsc::channel::<()>());
        let display = Display {
            format: self.style,
            color: self.color,
            ..Display::default()
        };
        let left = shared.timeout.map(|timeout| {
            timeout
                .saturating_add(GRACE)
                .saturating_sub(self.started.elapsed())
        });
        let result = std::thread::scope(|scope| {
            if let Some(left) = left {
                scope.spawn(move || {
                    if waiting.recv_timeout(left) == Err(RecvTimeoutError::Timeout) {
                        give_up(&display);
                    }
                });
            }
            let _done = done;
            work(self)
        });
        self.loading
            .iter_mut()
            .for_each(|times| times[phase as usize] += started.elapsed());
        result
    }

    pub fn read(&mut self, files: &[PathBuf], shared: &Shared) -> Result<ParsedDesign, Failure> {
        let inputs: Vec<_> = files.iter().cloned().map(Input::File).collect();
        Ok(self.timed(Phase::Reading, shared, |console| {
            ParsedDesign::read(&inputs, shared.options(), &mut console.sources)
        })?)
    }

    /// Fails if the design has errors, denied warnings among them.
    pub fn elaborate(
        &mut self,
        parsed: &mut ParsedDesign,
        wording: &QuestionText,
        shared: &Shared,
    ) -> Result<Problem, Failure> {
        let mut found = Diagnostics::default();
        let problem = self.timed(Phase::Elaborating, shared, |console| {
            Problem::elaborate(parsed, wording, &mut console.sources, &mut found)
        });
        self.diagnostics.absorb(found);
        problem?
            .filter(|_| self.error_count() == 0)
            .ok_or(Failure(None))
    }

    pub fn load(
        &mut self,
        Files { files, shared }: &Files,
        wording: &QuestionText,
    ) -> Result<Problem, Failure> {
        let mut parsed = self.read(files, shared)?;
        parsed.is_single_use = wording.outputs.is_empty();
        self.elaborate(&mut parsed, wording, shared)
    }
}

fn give_up(display: &Display) -> ! {
    let mut console = Console::new(display);
    let diagnostic = Diagnostic::new(
        Code::OutOfTime,
        "the time ran out before the design was read",
    );
    console
        .diagnostics
        .report(diagnostic.help("give a longer `--timeout`"));
    let _ = console.print(&Unread { verdict: "unknown" }, Status::Undecided);
    std::process::exit(Status::Undecided as i32)
}
