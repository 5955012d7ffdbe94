//! The files that back an answer: a picture, a test bench and a proof.

use std::io::{self, Write};
use std::path::Path;

use super::files::{protect_sources, save_picture};
use crate::circuit::Circuit;
use crate::cli::options::SolverOptions;
use crate::diagnostic::{Code, Error};
use crate::engine::Proof;
use crate::formats::{Replay, write_testbench};
use crate::picture::Scene;
use crate::source::{Sources, real_path, write_atomically};
use crate::support::text::printable;

/// Fails if the picture or the test bench could not be written for these designs. It is called
/// before any solving, so that no work is lost.
pub(crate) fn check_evidence_options(
    options: &SolverOptions,
    designs: &[&Circuit],
    sources: &Sources,
) -> Result<(), Error> {
    if options.testbench.is_some() && designs.iter().any(|design| !design.registers.is_empty()) {
        let message = "a test bench cannot set the flip-flops of this design";
        return Err(Error::new(Code::BadArgument, message)
            .with_help("`gatesat convert -o cut.v` makes them ports; ask about that file"));
    }

    if options.testbench.is_some() && designs.iter().any(|design| !design.black_boxes.is_empty()) {
        let message = "a test bench cannot set the outputs of this design's black boxes";
        return Err(Error::new(Code::BadArgument, message)
            .with_help("`gatesat convert -o cut.v` makes them ports; ask about that file"));
    }

    for path in options.testbench.iter().chain(&options.draw) {
        protect_sources(path, sources)?;
    }

    if let Some(picture) = &options.draw
        && let Some(testbench) = &options.testbench
        && real_path(picture) == real_path(testbench)
    {
        let name = picture.display();
        let message = format!("`{name}` cannot hold both the picture and the test bench");
        let error = Error::new(Code::BadArgument, message);
        return Err(error.with_help("give each a file of its own"));
    }
    Ok(())
}

/// What became of each file that was asked for. The text of a result ends with this.
pub(crate) struct SavedEvidence {
    sentences: Vec<String>,
}

impl SavedEvidence {
    /// Writes the picture and the test bench, if they were asked for. The engines write the proof.
    pub fn save<'a>(
        options: &SolverOptions,
        replays: &[Replay],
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
    if replays.iter().all(|replay| replay.steps.is_empty()) {
        return Ok("There is no pattern to replay, so no test bench was written.".into());
    }

    write_atomically(path, |out| write_testbench(replays, out))?;
    Ok(format!("The test bench is in {}.", path.display()))
}

fn describe_proof(folder: &Path) -> String {
    if Proof::is_in(folder) {
        format!("The proof is in {}.", folder.display())
    } else {
        "No proof was written: that needs every question settled, and some answer to be \"never\"."
            .into()
    }
}
