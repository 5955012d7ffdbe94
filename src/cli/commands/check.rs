//! `gatesat check` says what is wrong with a design, and with `--fix` mends what it is sure of.

use std::io::{self, Write};
use std::path::Path;

use clap::Args;
use serde::Serialize;

use crate::cli::console::{Console, Phase, Report, TextOutput};
use crate::cli::loading;
use crate::cli::options::DesignOptions;
use crate::cli::signals;
use crate::cli::status::{Failure, Status};
use crate::cli::strategy::settings;
use crate::diagnostic::{Code, Diagnostics, Severity, apply_fixes};
use crate::query::{CheckResult, check, lint};
use crate::source::Sources;
use crate::support::text::{counted, printable};

/// One fix can uncover another, so `--fix` checks and edits up to this many times.
const MOST_FIX_ROUNDS: usize = 10;

#[derive(Args)]
pub(crate) struct Check {
    #[command(flatten)]
    design: DesignOptions,
    /// Apply the replacements that are certain, and check again
    #[arg(long)]
    fix: bool,
}

impl Check {
    pub fn run(&self, console: &mut Console) -> Result<Status, Failure> {
        let mut fixed = Vec::new();
        let result = self.check_and_fix(&mut fixed, console)?;

        if let Some(result) = &result
            && !console.diagnostics.has_errors()
            && !console.policy.allowed.contains(&Code::ConstantNet)
        {
            let settings = settings(&self.design.common, console);
            lint(&result.modules, &settings, &mut console.diagnostics);
            signals::end_work();
        }

        let report = CheckReport {
            top: result.and_then(|result| result.top),
            errors: console.count(Severity::Error),
            warnings: console.count(Severity::Warning),
            fixed,
        };
        Ok(console.print(&report, status(console)))
    }

    /// Returns the result for the files as they are in the end, and notes the edits in `fixed`.
    fn check_and_fix(
        &self,
        fixed: &mut Vec<FixedFile>,
        console: &mut Console,
    ) -> Result<Option<CheckResult>, Failure> {
        // Standard input and pipes cannot be read a second time.
        let can_fix = self.fix && self.design.files.iter().all(|file| file.is_file());
        let fix_rounds = if can_fix { MOST_FIX_ROUNDS } else { 0 };

        for _ in 0..fix_rounds {
            let result = self.check_once(console)?;

            let shown = console.diagnostics.iter().filter(|diagnostic| {
                diagnostic.is_error() || !console.policy.allowed.contains(&diagnostic.code)
            });
            signals::catch();
            let changed = apply_fixes(shown, &console.sources)?;
            if changed.is_empty() {
                return Ok(result);
            }

            for (path, edits) in changed {
                note_edits(fixed, &path, edits);
            }
            console.sources = Sources::default();
            console.diagnostics = Diagnostics::default();
        }
        self.check_once(console)
    }

    fn check_once(&self, console: &mut Console) -> Result<Option<CheckResult>, Failure> {
        let DesignOptions { files, common } = &self.design;
        let mut parsed = loading::read(files, common, console)?;
        parsed.is_single_use = true;

        let result = loading::timed(Phase::Elaborating, common, console, |console| {
            check(&mut parsed, &mut console.sources, &mut console.diagnostics)
        })?;
        Ok(result)
    }
}

fn note_edits(fixed: &mut Vec<FixedFile>, path: &Path, edits: usize) {
    let file = path.display().to_string();
    match fixed.iter_mut().find(|earlier| earlier.file == file) {
        Some(earlier) => earlier.edits += edits,
        None => fixed.push(FixedFile { file, edits }),
    }
}

/// An error in the design is this command's answer "no". An error in the arguments is no answer.
fn status(console: &Console) -> Status {
    let mut codes = console.diagnostics.iter().map(|diagnostic| diagnostic.code);
    if codes.any(|code| code == Code::BadArgument) {
        Status::NotAsked
    } else if console.count(Severity::Error) > 0 {
        Status::No
    } else {
        Status::Yes
    }
}

/// What `check` says beside its diagnostics.
#[derive(Serialize)]
struct CheckReport {
    #[serde(skip_serializing_if = "Option::is_none")]
    top: Option<String>,
    errors: usize,
    warnings: usize,
    fixed: Vec<FixedFile>,
}

/// A file that `--fix` changed.
#[derive(Serialize)]
struct FixedFile {
    file: String,
    edits: usize,
}

impl Report for CheckReport {
    fn json(&self, _: &Sources) -> impl Serialize {
        self
    }

    fn write_text(&self, out: &mut TextOutput) -> io::Result<()> {
        for FixedFile { file, edits } in &self.fixed {
            writeln!(out, "{}: {} made", printable(file), counted(*edits, "edit"))?;
        }
        Ok(())
    }
}
