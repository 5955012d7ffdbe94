//! `gatesat check`

use std::io::{self, Write};

use serde::Serialize;

use crate::cli::arguments::Files;
use crate::cli::console::{Console, Failure, Report, Status};
use crate::cli::loading::Phase;
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Severity, apply_fixes};
use crate::query::{check, lint};
use crate::source::Sources;
use crate::support::text::{counted, printable};

#[derive(clap::Args)]
pub(crate) struct Check {
    #[command(flatten)]
    files: Files,
    /// Apply the replacements that are certain, and check again
    #[arg(long)]
    fix: bool,
}

#[derive(Serialize)]
struct Checked {
    #[serde(skip_serializing_if = "Option::is_none")]
    top: Option<String>,
    errors: usize,
    warnings: usize,
    fixed: Vec<Fixed>,
}

#[derive(Serialize)]
struct Fixed {
    file: String,
    edits: usize,
}

impl Report for Checked {
    fn write_text(&self, out: &mut dyn Write, _: &Console) -> io::Result<()> {
        self.fixed.iter().try_for_each(|fixed| {
            writeln!(
                out,
                "{}: {} made",
                printable(&fixed.file),
                counted(fixed.edits, "edit")
            )
        })
    }
}

pub(crate) fn run(Check { files, fix }: &Check, console: &mut Console) -> Result<Status, Failure> {
    // One fix can uncover another.
    const MOST_ROUNDS: usize = 10;
    let (mut fixed, mut rounds) = (Vec::<Fixed>::new(), 0);
    let is_rereadable = files.files.iter().all(|file| file.is_file());
    let survey = loop {
        let mut parsed = console.read(&files.files, &files.shared)?;
        parsed.is_single_use = true;
        let survey = console.timed(Phase::Elaborating, &files.shared, |console| {
            check(&mut parsed, &mut console.sources, &mut console.diagnostics)
        })?;
        let is_wanted =
            |found: &&Diagnostic| found.is_error() || !console.policy.allowed.contains(&found.code);
        let changed = if *fix && is_rereadable && rounds < MOST_ROUNDS {
            apply_fixes(
                console.diagnostics.iter().filter(is_wanted),
                &console.sources,
            )?
        } else {
            Vec::new()
        };
        if changed.is_empty() {
            break survey;
        }
        for (path, edits) in changed {
            let file = path.display().to_string();
            match fixed.iter_mut().find(|fixed| fixed.file == file) {
                Some(fixed) => fixed.edits += edits,
                None => fixed.push(Fixed { file, edits }),
            }
        }
        (console.sources, console.diagnostics, rounds) =
            (Sources::default(), Diagnostics::default(), rounds + 1);
    };
    let wants_lint =
        !console.diagnostics.has_errors() && !console.policy.allowed.contains(&Code::ConstantNet);
    if let Some(survey) = survey.as_ref().filter(|_| wants_lint) {
        lint(
            &survey.modules,
            &crate::cli::running::settings(&files.shared, console),
            &mut console.diagnostics,
        );
    }
    let top = survey.and_then(|survey| survey.top);
    let (errors, warnings) = (
        console.error_count(),
        console
            .diagnostics
            .count(Severity::Warning, &console.policy),
    );
    let is_misused = console
        .diagnostics
        .iter()
        .any(|found| found.code == Code::BadArgument);
    let status = if is_misused {
        Status::NotAsked
    } else if errors > 0 {
        Status::No
    } else {
        Status::Yes
    };
    console.print(
        &Checked {
            top,
            errors,
            warnings,
            fixed,
        },
        status,
    )
}
