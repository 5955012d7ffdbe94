//! The line on a terminal that shows what the engines are doing.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::ProgressBar;

use super::console::Console;
use super::signals;
use crate::engine::{Progress, Stage};

/// Work that is quicker than this gets no progress line.
const FIRST_UPDATE: Duration = Duration::from_millis(500);
const BETWEEN_UPDATES: Duration = Duration::from_millis(100);

/// Shows the design's warnings, and then a progress line for as long as `work` takes.
pub(super) fn with_progress<T>(console: &mut Console, work: impl FnOnce() -> T) -> T {
    console.show_diagnostics();
    let work = || {
        let result = work();
        signals::end_work();
        result
    };
    if !io::stderr().is_terminal() {
        return work();
    }

    let progress = &console.progress;
    let started = console.started;
    thread::scope(|scope| {
        // Nothing is ever sent. The line ends when the sender is dropped, after the work.
        let (_working, done) = mpsc::channel();
        scope.spawn(move || show_until(&done, progress, started));
        work()
    })
}

fn show_until(done: &Receiver<()>, progress: &Progress, started: Instant) {
    let line = ProgressBar::new_spinner();
    let mut pause = FIRST_UPDATE;
    while done.recv_timeout(pause) == Err(RecvTimeoutError::Timeout) {
        line.set_message(message(progress, started.elapsed()));
        line.tick();
        pause = BETWEEN_UPDATES;
    }
    line.finish_and_clear();
}

/// As in `sweeping: 3 of 32 outputs settled, 1.5 s`.
fn message(progress: &Progress, elapsed: Duration) -> String {
    let (stage, settled, total) = progress.snapshot();
    let stage = stage.unwrap_or(Stage::Heuristic).name();
    let seconds = elapsed.as_secs_f32();

    if total > 0 {
        format!("{stage}: {settled} of {total} outputs settled, {seconds:.1} s")
    } else {
        format!("{stage}: {seconds:.1} s")
    }
}
