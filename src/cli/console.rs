//! The two output streams: results on one, diagnostics on the other, or all as one JSON document.

use std::ffi::OsString;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use serde::Serialize;

use super::arguments::{Display, Style};
use crate::diagnostic::{
    Code, Diagnostic, Diagnostics, Error, Located, Policy, Severity, render_human, render_short,
    render_unlocated,
};
use crate::engine::Progress;
use crate::query::QueryError;
use crate::source::{FileError, Sources};
use crate::support::text::{counted, is_unprintable};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Status {
    Yes = 0,
    No = 1,
    NotAsked = 2,
    Undecided = 3,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        (status as u8).into()
    }
}

/// Why a command has no result. `None` if the console has the reason already.
pub(crate) struct Failure(pub Option<QueryError>);

impl From<QueryError> for Failure {
    fn from(refusal: QueryError) -> Self {
        Self(Some(refusal))
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self(Some(error.into()))
    }
}

impl From<FileError> for Failure {
    fn from(error: FileError) -> Self {
        Error::from(error).into()
    }
}

/// A command's result. Its fields are those of its JSON.
pub(crate) trait Report: Serialize {
    fn write_text(&self, out: &mut dyn Write, console: &Console) -> io::Result<()>;
}

#[derive(Serialize)]
pub(crate) struct Nothing {}

impl Report for Nothing {
    fn write_text(&self, _: &mut dyn Write, _: &Console) -> io::Result<()> {
        Ok(())
    }
}

#[derive(Serialize)]
struct Document<'a, R> {
    schema: u32,
    #[serde(flatten)]
    report: &'a R,
    diagnostics: Vec<Located>,
}

pub(crate) struct Console {
    pub sources: Sources,
    pub diagnostics: Diagnostics,
    pub policy: Policy,
    pub started: Instant,
    pub progress: Progress,
    /// With `--stats`, the time spent on reading files and on elaborating.
    pub loading: Option<[Duration; 2]>,
    pub style: Style,
    pub color: clap::ColorChoice,
    /// Whether the diagnostics so far are on the screen.
    has_shown: bool,
}

impl Console {
    pub fn new(display: &Display) -> Self {
        let (sources, diagnostics, policy) = Default::default();
        Self {
            sources,
            diagnostics,
            policy,
            started: Instant::now(),
            progress: Progress::default(),
            loading: display.stats.then(Default::default),
            style: display.format,
            color: display.color,
            has_shown: false,
        }
    }

    pub fn set_policy(&mut self, display: &Display) -> Result<(), Failure> {
        let codes = |names: &[String]| {
            names
                .iter()
                .map(|name| Code::from_name(name))
                .collect::<Result<Vec<_>, _>>()
        };
        self.policy = Policy {
            allowed: codes(&display.allow)?,
            denied: codes(&display.deny)?,
            deny_warnings: display.deny_warnings,
            unfolded: display.all_diagnostics,
        };
        Ok(())
    }

    pub fn is_json(&self) -> bool {
        self.style == Style::Json
    }

    fn colors(&self, stream: &impl IsTerminal) -> bool {
        let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
        match self.color {
            clap::ColorChoice::Auto => {
                stream.is_terminal()
                    && !is_set("NO_COLOR")
                    && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
            }
            choice => choice == clap::ColorChoice::Always,
        }
    }

    /// Refuses to write over a file that was read, whose text would be lost.
    pub fn protect_sources(&self, destination: &std::path::Path) -> Result<(), Error> {
        let Ok(target) = destination.canonicalize() else {
            return Ok(());
        };
        if self
            .sources
            .names()
            .any(|name| std::fs::canonicalize(name).is_ok_and(|read| read == target))
        {
            let error = Error::new(
                Code::UnwritableFile,
                format!(
                    "`{}` is one of the design's own files",
                    destination.display()
                ),
            );
            return Err(error.with_help("write to another name, so that it is not lost"));
        }
        Ok(())
    }

    pub fn error_count(&self) -> usize {
        self.diagnostics.count(Severity::Error, &self.policy)
    }

    fn render(&self, diagnostic: &Diagnostic, colored: bool) -> String {
        if self.style == Style::Short {
            return render_short(diagnostic, &self.sources);
        }
        if diagnostic.is_error() && diagnostic.labels.is_empty() && diagnostic.notes.is_empty() {
            return render_unlocated(diagnostic, colored);
        }
        render_human(diagnostic, &self.sources, colored)
    }

    /// A note that is part of a result.
    pub fn write_note(&self, note: &Diagnostic, out: &mut dyn Write) -> io::Result<()> {
        write!(
            out,
            "\n{}",
            self.render(note, self.colors(&io::stdout())).trim_end()
        )?;
        writeln!(out)
    }

    /// Prints the diagnostics so far, ahead of work that may be long. JSON keeps them for the end.
    pub fn show_diagnostics(&mut self) {
        if self.is_json() {
            return;
        }
        let (diagnostics, colored) = (
            std::mem::take(&mut self.diagnostics),
            self.colors(&io::stderr()),
        );
        let shown = diagnostics.present(&self.sources, &self.policy);
        let mut text: String = shown
            .iter()
            .map(|diagnostic| self.render(diagnostic, colored))
            .collect();
        if let Some(first) = shown.first().filter(|first| {
            self.style == Style::Human && !first.labels.is_empty() && !self.has_shown
        }) {
            let counts = [Severity::Error, Severity::Warning]
                .map(|severity| (diagnostics.count(severity, &self.policy), severity.name()));
            let counts: Vec<_> = counts
                .into_iter()
                .filter(|count| count.0 > 0)
                .map(|(count, noun)| counted(count, noun))
                .collect();
            if !counts.is_empty() {
                text += &format!(
                    "{}; `gatesat explain {}` says more\n",
                    counts.join(" and "),
                    first.code.name()
                );
            }
        }
        self.has_shown |= !shown.is_empty();
        // With nowhere to report to, there is nothing more to do.
        let _ = io::stderr().write_all(text.as_bytes());
    }

    pub fn print(&mut self, report: &impl Report, status: Status) -> Result<Status, Failure> {
        self.show_diagnostics();
        let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
        let written = if self.is_json() {
            self.write_json(report, &mut out)
        } else {
            report.write_text(&mut out, self)
        };
        match written.and_then(|()| out.flush()) {
            Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
                let _ = writeln!(io::stderr(), "gatesat: cannot write the result: {cause}");
                Ok(Status::NotAsked)
            }
            _ => Ok(status),
        }
    }

    fn write_json(&self, report: &impl Report, out: &mut impl Write) -> io::Result<()> {
        let diagnostics = self
            .diagnostics
            .present(&self.sources, &self.policy)
            .iter()
            .map(|found| Located::new(found, &self.sources))
            .collect();
        Document {
            schema: 1,
            report,
            diagnostics,
        }
        .serialize(&mut serde_json::Serializer::with_formatter(
            &mut *out, Printable,
        ))?;
        writeln!(out)
    }

    /// Stages on two threads overlap, so their times may add up to more than the whole.
    fn show_times(&self, [reading, elaborating]: [Duration; 2]) {
        let (stages, evaluations) = self.progress.totals();
        let stages = stages.into_iter().map(|(stage, time)| (stage.name(), time));
        let times = [("reading", reading), ("elaborating", elaborating)]
            .into_iter()
            .chain(stages)
            .chain([("in all", self.started.elapsed())]);
        let mut text: String = times
            .map(|(name, time)| format!("{name:16}{:9.3} s\n", time.as_secs_f64()))
            .collect();
        text.extend((evaluations > 0).then(|| format!("gate evaluations {evaluations}\n")));
        let _ = io::stderr().write_all(text.as_bytes());
    }

    pub fn finish(mut self, outcome: Result<Status, Failure>) -> Status {
        self.loading
            .into_iter()
            .for_each(|loading| self.show_times(loading));
        outcome.unwrap_or_else(|Failure(refusal)| {
            self.diagnostics.extend(refusal.map(|refusal| *refusal));
            self.print(&Nothing {}, Status::NotAsked)
                .unwrap_or(Status::NotAsked)
        })
    }
}

/// JSON itself escapes only the control characters below the space.
struct Printable;

impl serde_json::ser::Formatter for Printable {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        fragment: &str,
    ) -> io::Result<()> {
        if fragment.bytes().all(|byte| byte < 0x7f) {
            return out.write_all(fragment.as_bytes());
        }
        fragment.chars().try_for_each(|c| {
            if is_unprintable(c) {
                write!(out, "\\u{:04x}", c as u32)
            } else {
                write!(out, "{c}")
            }
        })
    }
}

/// Clap's help, version or error. An error is JSON too, if the arguments ask for that.
pub(crate) fn usage_error(error: &clap::Error, arguments: &[OsString]) -> Status {
    let wants_json = arguments
        .windows(2)
        .any(|pair| pair[0] == "--format" && pair[1] == "json" || pair[1] == "--format=json");
    if !error.use_stderr() || !wants_json {
        let _ = error.print();
        return if error.use_stderr() {
            Status::NotAsked
        } else {
            Status::Yes
        };
    }
    let text = error.to_string();
    let first: Vec<_> = text
        .trim_start_matches("error: ")
        .lines()
        .take_while(|line| !line.is_empty())
        .map(str::trim)
        .collect();
    let error =
        Error::new(Code::BadArgument, first.join(" ")).with_help("`--help` lists the options");
    Console::new(&Display {
        format: Style::Json,
        ..Display::default()
    })
    .finish(Err(error.into()))
}
