//! Running the engines from a terminal: the time limit, Ctrl-C and the progress line.

use std::io::IsTerminal;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use super::arguments::{EngineName, Engines, Shared};
use super::console::{Console, Failure};
use crate::diagnostic::{Code, Error};
use crate::engine::{External, Proof, Settings, Stage};
use crate::query::{Engine, Strategy};
use crate::source::real_path;
use crate::support::budget::Stop;

/// From here on, Ctrl-C ends the work and not the program. A second one ends that too.
pub(crate) fn settings(shared: &Shared, console: &Console) -> Settings {
    let stop = Stop::after(
        shared
            .timeout
            .map(|timeout| timeout.saturating_sub(console.started.elapsed())),
    );
    let on_signal = stop.clone();
    // Without the handler, Ctrl-C keeps its usual meaning.
    let _ = ctrlc::set_handler(move || {
        if on_signal.interrupt() {
            std::process::exit(130);
        }
    });
    Settings {
        threads: shared.threads.map_or_else(Settings::all_cores, usize::from),
        seed: shared.seed,
        stop,
        progress: console.progress.clone(),
        ..Settings::default()
    }
}

pub(crate) fn method(
    shared: &Shared,
    engines: &Engines,
    console: &Console,
) -> Result<Strategy, Failure> {
    engines
        .testbench
        .iter()
        .chain(&engines.draw)
        .try_for_each(|path| console.protect_sources(path))?;
    if let Some(path) = engines
        .draw
        .as_ref()
        .filter(|&path| Some(real_path(path)) == engines.testbench.as_deref().map(real_path))
    {
        let message = format!(
            "`{}` cannot hold both the picture and the test bench",
            path.display()
        );
        return Err(Error::new(Code::BadArgument, message)
            .with_help("give each a file of its own")
            .into());
    }
    let engine = match (engines.engine, &engines.external_solver, &engines.proof) {
        (EngineName::Paper, None, None) => Engine::Paper,
        (EngineName::Paper, ..) => {
            let error = Error::new(
                Code::BadArgument,
                "`--engine paper` runs alone, without a proof or an external solver",
            );
            return Err(error
                .with_help("`--engine auto` starts with the paper's procedure too")
                .into());
        }
        (name, Some(command), _) => Engine::External {
            solver: External::new(command)?,
            alone: matches!(name, EngineName::External),
        },
        (_, None, Some(folder)) => {
            Proof::clear(folder).map(|()| Engine::WithProof(folder.clone()))?
        }
        (_, None, None) => Engine::Auto,
    };
    Ok(Strategy {
        engine,
        traces: engines.trace,
        explains: engines.why,
        settings: settings(shared, console),
    })
}

/// Shows the design's warnings, and then a progress line if the work takes long.
pub(crate) fn with_progress<T>(
    settings: &Settings,
    console: &mut Console,
    work: impl FnOnce() -> T,
) -> T {
    console.show_diagnostics();
    if !std::io::stderr().is_terminal() {
        return work();
    }
    let (done, waiting) = mpsc::channel::<()>();
    let started = console.started;
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let line = indicatif::ProgressBar::new_spinner();
            let mut pause = Duration::from_millis(500);
            while waiting.recv_timeout(pause) == Err(RecvTimeoutError::Timeout) {
                let (stage, settled, total) = settings.progress.snapshot();
                let outputs = if total > 0 {
                    format!("{settled} of {total} outputs settled, ")
                } else {
                    String::new()
                };
                line.set_message(format!(
                    "{}: {outputs}{:.1} s",
                    stage.map_or("heuristic", Stage::name),
                    started.elapsed().as_secs_f32()
                ));
                line.tick();
                pause = Duration::from_millis(100);
            }
            line.finish_and_clear();
        });
        let result = work();
        drop(done);
        result
    })
}
