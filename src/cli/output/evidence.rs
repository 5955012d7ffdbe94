//! The files that back an answer: a picture, a test bench, a waveform and a proof.

use std::io::{self, Write};
use std::path::Path;

use super::files::{protect_sources, save_picture};
use crate::circuit::{Circuit, Role, Run, Timing, Waveform};
use crate::cli::options::SolverOptions;
use crate::diagnostic::{Code, Error};
use crate::engine::Proof;
use crate::formats::{Replay, VcdScope, variable_path, write_testbench, write_vcd};
use crate::picture::Scene;
use crate::query::{QueryError, waveform};
use crate::source::{Sources, real_path, write_atomically};
use crate::support::text::printable;

const UNCHECKED_OUTPUTS: &str = "It does not check the outputs that are `x` there. It cannot set the \
    flip-flops in a library's cells, so those start as `x`.";

/// Fails if the files that are asked for could not be written for these designs. It is called
/// before any solving, so that no work is lost.
pub(crate) fn check_evidence_options(
    options: &SolverOptions,
    designs: &[&Circuit],
    sources: &Sources,
) -> Result<(), Error> {
    if options.testbench.is_some() {
        for design in designs {
            check_testbench(design, options.time().is_some())?;
        }
    }

    let files = [
        ("picture", &options.draw),
        ("test bench", &options.testbench),
        ("waveform", &options.vcd),
    ];
    let files: Vec<_> = files
        .iter()
        .filter_map(|(kind, path)| Some((kind, path.as_ref()?)))
        .collect();

    for (index, (kind, path)) in files.iter().enumerate() {
        protect_sources(path, sources)?;

        let mut earlier = files[..index].iter();
        if let Some((other, _)) = earlier.find(|(_, other)| real_path(other) == real_path(path)) {
            let message = format!(
                "`{}` cannot hold both the {other} and the {kind}",
                path.display()
            );
            let error = Error::new(Code::BadArgument, message);
            return Err(error.with_help("give each a file of its own"));
        }
    }
    Ok(())
}

fn check_testbench(design: &Circuit, is_over_time: bool) -> Result<(), Error> {
    let is_unclocked = design
        .registers
        .iter()
        .any(|it| it.timing == Timing::Unclocked);

    let (message, help) = if !design.registers.is_empty() && !is_over_time {
        (
            "a test bench cannot set the flip-flops of this design",
            "ask for a run with `--reset` or `--reachable`; or `gatesat convert -o cut.v` makes them ports",
        )
    } else if is_unclocked {
        (
            "a test bench cannot step a design that names no clock",
            "`--vcd FILE` writes the run as a waveform",
        )
    } else if !design.black_boxes.is_empty() {
        (
            "a test bench cannot set the outputs of this design's black boxes",
            "`gatesat convert -o cut.v` makes them ports; ask about that file",
        )
    } else {
        return Ok(());
    };
    Err(Error::new(Code::BadArgument, message).with_help(help))
}

/// What a test bench can expect of a run, given that it cannot set every register.
pub(crate) fn testbench_run(circuit: &Circuit, run: &Run) -> Result<Waveform, QueryError> {
    waveform(circuit, run, |index| {
        let register = &circuit.registers[index];
        register.initial.value().is_none() && variable_path(circuit, register).is_none()
    })
}

/// What became of each file that was asked for. The text of a result ends with this.
pub(crate) struct SavedEvidence {
    sentences: Vec<String>,
}

impl SavedEvidence {
    /// Writes the files that were asked for. The engines write the proof.
    pub fn save<'a>(
        options: &SolverOptions,
        replays: &[Replay],
        waves: &[VcdScope],
        scene: impl FnOnce() -> Scene<'a>,
    ) -> Result<Self, Error> {
        let mut sentences = Vec::new();

        if let Some(path) = &options.draw {
            let omissions = save_picture(&scene(), path, options.depth)?;
            sentences.push(format!("The picture is in {}.", path.display()));
            sentences.extend(omissions);
        }
        if let Some(path) = &options.testbench {
            sentences.push(save_testbench(replays, path)?);
            if replays.iter().any(has_unchecked_outputs) {
                sentences.push(UNCHECKED_OUTPUTS.into());
            }
        }
        if let Some(path) = &options.vcd {
            sentences.push(save_waveform(waves, path)?);
        }
        if let Some(folder) = &options.proof {
            sentences.push(describe_proof(folder));
        }

        Ok(Self { sentences })
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        if !self.sentences.is_empty() {
            writeln!(out)?;
        }
        for sentence in &self.sentences {
            writeln!(out, "{}", printable(sentence))?;
        }
        Ok(())
    }
}

/// Returns the sentence that says what was done.
fn save_testbench(replays: &[Replay], path: &Path) -> Result<String, Error> {
    if replays.iter().all(Replay::is_empty) {
        return Ok("There is no pattern to replay, so no test bench was written.".into());
    }

    write_atomically(path, |out| write_testbench(replays, out))?;
    Ok(format!("The test bench is in {}.", path.display()))
}

/// Whether a test bench cannot check some output at the end of a run.
fn has_unchecked_outputs(replay: &Replay) -> bool {
    let pins = replay
        .circuit
        .outputs
        .iter()
        .filter(|port| port.role == Role::Pin);
    pins.flat_map(|port| &port.nodes).any(|&node| {
        let mut runs = replay.runs.iter();
        runs.any(|run| run.value(run.rows.len() - 1, node).is_none())
    })
}

fn save_waveform(waves: &[VcdScope], path: &Path) -> Result<String, Error> {
    if waves.is_empty() {
        return Ok(
            "There is no run to show, so no waveform was written. `--reset` and \
            `--reachable` ask for runs."
                .into(),
        );
    }

    write_atomically(path, |out| write_vcd(waves, out))?;
    Ok(format!("The waveform is in {}.", path.display()))
}

fn describe_proof(folder: &Path) -> String {
    if Proof::is_in(folder) {
        format!("The proof is in {}.", folder.display())
    } else {
        "No proof was written: that needs every question settled, and some answer to be \"never\"."
            .into()
    }
}
