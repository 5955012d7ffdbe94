//! Reads and elaborates the design of a command, within its time limit.

use std::io;
use std::path::PathBuf;
use std::sync::Mutex;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{process, thread};

use serde::Serialize;

use super::console::{Appearance, Console, Phase, Report, TextOutput};
use super::options::{CommonOptions, DesignOptions};
use super::status::{Failure, Status};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Severity};
use crate::load::{Input, ParsedDesign};
use crate::query::{Problem, QuestionText};
use crate::source::Sources;

/// A design that is loaded this soon after the limit still gets a result with all its fields.
const GRACE: Duration = Duration::from_millis(200);

/// Reads a command's one design, and elaborates it with the text of the question.
pub(super) fn load(
    design: &DesignOptions,
    text: &QuestionText,
    console: &mut Console,
) -> Result<Problem, Failure> {
    let mut parsed = read(&design.files, &design.common, console)?;
    // A named output may turn out to be an inner net, which takes elaborating again.
    parsed.is_single_use = text.outputs.is_empty();
    elaborate(&mut parsed, text, &design.common, console)
}

pub(super) fn read(
    files: &[PathBuf],
    options: &CommonOptions,
    console: &mut Console,
) -> Result<ParsedDesign, Failure> {
    let inputs: Vec<Input> = files.iter().cloned().map(Input::File).collect();
    let parsed = timed(Phase::Reading, options, console, |console| {
        ParsedDesign::read(&inputs, options.load_options(), &mut console.sources)
    })?;
    Ok(parsed)
}

/// Fails if the design has errors, denied warnings among them.
pub(super) fn elaborate(
    parsed: &mut ParsedDesign,
    text: &QuestionText,
    options: &CommonOptions,
    console: &mut Console,
) -> Result<Problem, Failure> {
    // These start empty, so that another design's errors do not cut this one's elaboration short.
    let mut diagnostics = Diagnostics::default();
    let problem = timed(Phase::Elaborating, options, console, |console| {
        Problem::elaborate(parsed, text, &mut console.sources, &mut diagnostics)
    });
    console.diagnostics.absorb(diagnostics);

    match problem? {
        Some(problem) if console.count(Severity::Error) == 0 => Ok(problem),
        _ => Err(Failure::Reported),
    }
}

/// Runs a phase of loading under `--timeout`, and records how long it took.
///
/// The front end does not look at the clock. It writes nothing either, so when the time runs out
/// during `work`, a watchdog thread can simply end the program.
pub(super) fn timed<T>(
    phase: Phase,
    options: &CommonOptions,
    console: &mut Console,
    work: impl FnOnce(&mut Console) -> T,
) -> T {
    let started = Instant::now();
    let appearance = console.appearance;
    let time_left = options.timeout.map(|timeout| {
        let allowed = timeout.saturating_add(GRACE);
        allowed.saturating_sub(console.started.elapsed())
    });

    let result = thread::scope(|scope| {
        // Nothing is ever sent. The watchdog wakes when the sender is dropped, after the work.
        let (_working, watchdog) = mpsc::channel::<()>();
        if let Some(time_left) = time_left {
            scope.spawn(move || {
                if watchdog.recv_timeout(time_left) == Err(RecvTimeoutError::Timeout) {
                    exit_out_of_time(appearance);
                }
            });
        }
        work(console)
    });

    console.record_time(phase, started.elapsed());
    result
}

/// The run's own console is in use by the work, so this prints through a new one.
fn exit_out_of_time(appearance: Appearance) -> ! {
    // Two designs may be loading at once, and only one of their watchdogs is to print.
    static EXITING: Mutex<()> = Mutex::new(());
    let _exiting = EXITING.lock();

    let message = "the time ran out before the design was read";
    let diagnostic = Diagnostic::new(Code::OutOfTime, message).help("give a longer `--timeout`");

    let mut console = Console::new(appearance);
    console.diagnostics.report(diagnostic);
    console.print(&OutOfTime { verdict: "unknown" }, Status::Undecided);
    process::exit(Status::Undecided as i32)
}

/// The result of any command whose design was not loaded in time.
#[derive(Serialize)]
struct OutOfTime {
    verdict: &'static str,
}

impl Report for OutOfTime {
    fn json(&self, _: &Sources) -> impl Serialize {
        self
    }

    fn write_text(&self, _: &mut TextOutput) -> io::Result<()> {
        Ok(())
    }
}
