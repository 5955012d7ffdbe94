//! Runs a solver as a child process, and makes sure that it does not outlive the question.

use std::fs::File;
use std::io;
#[cfg(unix)]
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

#[cfg(unix)]
use rustix::process::{Pid, Signal, kill_process_group};

use crate::support::budget::{Limit, Stop};

/// In an argument of the solver, this stands for the path of the formula.
pub(super) const FORMULA_PLACEHOLDER: &str = "{}";

const POLL_INTERVAL: Duration = Duration::from_millis(2);

/// A launcher such as `mpirun` takes seconds to end its ranks, which are in no group of ours. Killed
/// before that, it would leave them running.
#[cfg(unix)]
const GRACE: Duration = Duration::from_secs(10);

/// The files through which gatesat and the solver talk.
pub(super) struct Files {
    pub formula: PathBuf,
    /// The solver's standard output.
    pub output: PathBuf,
    /// The solver's standard error.
    pub errors: PathBuf,
}

impl Files {
    pub fn in_folder(folder: &Path) -> Self {
        Self {
            formula: folder.join("query.cnf"),
            output: folder.join("output"),
            errors: folder.join("errors"),
        }
    }
}

/// How the wait for a solver ended.
pub(super) enum Ending {
    Exited(ExitStatus),
    Stopped(Limit),
    /// The system could not say what became of it.
    Lost(io::Error),
}

/// A running solver. Dropping this ends it, with all that it started, which may take seconds.
#[derive(Debug)]
pub(super) struct Process {
    child: Child,
    /// When it was asked to end.
    dismissed: Option<Instant>,
}

impl Process {
    pub fn start(program: &str, arguments: &[String], files: &Files) -> io::Result<Self> {
        let formula = files.formula.to_string_lossy();
        let mut command = Command::new(program);
        for argument in arguments {
            command.arg(argument.replace(FORMULA_PLACEHOLDER, &formula));
        }

        // In a group of its own, it can be ended together with its children.
        #[cfg(unix)]
        command.process_group(0);

        let child = command
            .stdin(Stdio::null())
            .stdout(File::create(&files.output)?)
            .stderr(File::create(&files.errors)?)
            .spawn()?;
        Ok(Self {
            child,
            dismissed: None,
        })
    }

    pub fn wait(&mut self, stop: &Stop) -> Ending {
        loop {
            let status = self.child.try_wait();
            if let Err(limit) = stop.check() {
                return Ending::Stopped(limit);
            }

            match status {
                Ok(Some(status)) => return Ending::Exited(status),
                Ok(None) => sleep(POLL_INTERVAL),
                Err(cause) => return Ending::Lost(cause),
            }
        }
    }

    /// Asks the solver's group to end, unless it has been asked. This does not wait.
    pub fn dismiss(&mut self) {
        if self.dismissed.is_none() {
            self.dismissed = Some(Instant::now());
            #[cfg(unix)]
            let _ = kill_process_group(Pid::from_child(&self.child), Signal::TERM);
        }
    }

    /// Kills what is left of the group once the solver has ended, or has had its time to.
    #[cfg(unix)]
    fn end_group(&mut self) {
        self.dismiss();
        while self.dismissed.is_some_and(|at| at.elapsed() < GRACE)
            && matches!(self.child.try_wait(), Ok(None))
        {
            sleep(POLL_INTERVAL);
        }
        let _ = kill_process_group(Pid::from_child(&self.child), Signal::KILL);
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        #[cfg(unix)]
        self.end_group();

        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
