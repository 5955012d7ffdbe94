//! The files that back an answer: a test bench, a picture and a proof.

use super::options::SolverOptions;
use crate::diagnostic::Error;
use crate::engine::Proof;
use crate::formats::{Replay, write_testbench};
use crate::picture::Scene;
use crate::source::write_atomically;

/// Writes the picture and the test bench, if asked for. Returns what to say of them and of the proof.
pub(crate) fn save<'a>(
    engines: &SolverOptions,
    replays: &[Replay],
    scene: impl FnOnce() -> Scene<'a>,
) -> Result<Option<String>, Error> {
    let mut lines = super::drawing::save_if_wanted(engines, scene)?;
    match &engines.testbench {
        Some(_) if replays.iter().all(|replay| replay.steps.is_empty()) => {
            lines.push("There is no pattern to replay, so no test bench was written.".into())
        }
        Some(path) => {
            write_atomically(path, |out| write_testbench(replays, out))?;
            lines.push(format!("The test bench is in {}.", path.display()));
        }
        None => {}
    }
    lines.extend(engines.proof.as_ref().map(|folder| match Proof::is_in(folder) {
        true => format!("The proof is in {}.", folder.display()),
        false => "No proof was written: that needs every question settled, and some answer to be \"never\".".into(),
    }));
    Ok(Some(
        lines
            .iter()
            .map(|line| crate::support::text::printable(line))
            .collect::<Vec<_>>()
            .join("\n"),
    )
    .filter(|text| !text.is_empty()))
}
