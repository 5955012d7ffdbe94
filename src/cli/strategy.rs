//! Turns a command's options into the engines' settings, with the time limit and Ctrl-C.

use super::console::Console;
use super::options::{CommonOptions, EngineName, SolverOptions};
use super::signals;
use crate::diagnostic::{Code, Error};
use crate::engine::{External, Proof, Settings};
use crate::query::{EngineChoice, Strategy};
use crate::support::budget::Stop;

/// After this call, Ctrl-C ends the work and not the program. A second one ends that too.
pub(super) fn settings(options: &CommonOptions, console: &Console) -> Settings {
    let stop = time_limit(options, console);
    signals::begin_work(&stop);

    Settings {
        threads: options.thread_count(),
        seed: options.seed,
        stop,
        progress: console.progress.clone(),
        ..Settings::default()
    }
}

/// A stop that comes with `--timeout`, which counts from the start of the program.
pub(super) fn time_limit(options: &CommonOptions, console: &Console) -> Stop {
    let time_left = options
        .timeout
        .map(|timeout| timeout.saturating_sub(console.started.elapsed()));
    Stop::after(time_left)
}

/// The [`settings`], and the engine and evidence that a solving command's options ask for.
pub(super) fn strategy(
    solver: &SolverOptions,
    common: &CommonOptions,
    console: &Console,
) -> Result<Strategy, Error> {
    Ok(Strategy {
        engine: prepare_engine(solver)?,
        traces: solver.trace,
        explains: solver.why,
        draws: solver.draw.is_some(),
        settings: settings(common, console),
    })
}

fn prepare_engine(options: &SolverOptions) -> Result<EngineChoice, Error> {
    if options.engine == EngineName::Paper {
        if options.external_solver.is_some() || options.proof.is_some() {
            let message = "`--engine paper` runs alone, without a proof or an external solver";
            return Err(Error::new(Code::BadArgument, message)
                .with_help("`--engine auto` starts with the paper's procedure too"));
        }
        return Ok(EngineChoice::Paper);
    }

    if let Some(command) = &options.external_solver {
        return Ok(EngineChoice::External {
            solver: External::new(command)?,
            alone: options.engine == EngineName::External,
        });
    }

    if let Some(folder) = &options.proof {
        // An earlier run's proof must not pass for this one's.
        Proof::clear(folder)?;
        return Ok(EngineChoice::WithProof(folder.clone()));
    }

    Ok(EngineChoice::Auto)
}
