//! The text of `--trace`: the gates, both tables as they start, and then every step.

mod legend;
mod steps;
mod tables;

use std::fmt;

use super::step::Step;
use crate::circuit::{Arena, NodeId};
use legend::Legend;

/// A recorded run of the procedure, ready to be printed.
pub(crate) struct Trace<'a> {
    legend: Legend<'a>,
    steps: Vec<Step>,
}

impl<'a> Trace<'a> {
    /// The steps must come from a run on these outputs. `name` says what to call a net.
    pub fn new(
        arena: &'a Arena,
        outputs: &[NodeId],
        steps: Vec<Step>,
        name: impl Fn(NodeId) -> String,
    ) -> Self {
        Self {
            legend: Legend::new(arena, outputs, name),
            steps,
        }
    }
}

impl fmt::Display for Trace<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        tables::write_tables(f, &self.legend)?;
        for step in &self.steps {
            steps::write_step(f, &self.legend, step)?;
        }
        Ok(())
    }
}
