//! Explains why something is impossible, with the gates and constraints of an unsat core.

use super::design_map::DesignMap;
use super::problem::Problem;
use super::target::Target;
use super::unsat_core::UnsatCore;
use crate::circuit::{Goal, NodeId};
use crate::diagnostic::{Code, Diagnostic};
use crate::support::budget::Stop;

/// The gates and constraints that force a value: the answer to `--why`.
#[derive(Clone, Debug)]
pub(crate) struct Explanation {
    /// The core, as a note with labels on the source.
    pub note: Diagnostic,
    /// The gates of the core, for a picture to mark.
    pub gates: Vec<NodeId>,
    /// Says why, if there is no core or the core is not minimal. The note says it too.
    pub caveat: Option<&'static str>,
}

impl Explanation {
    /// Why the constraints cannot hold together.
    pub(super) fn of_conflict(problem: &Problem, stop: &Stop) -> Self {
        let designs = DesignMap::alone(&problem.circuit);
        let headline = "the constraints cannot hold together";
        Self::of_goal(designs, &problem.constraints, None, headline, stop)
    }

    /// Why the target always has this value under the constraints.
    pub(super) fn of_constant(
        problem: &Problem,
        target: &Target,
        value: bool,
        stop: &Stop,
    ) -> Self {
        let designs = DesignMap::alone(&problem.circuit);
        let headline = format!("`{}` is always {}", target.name, u8::from(value));
        let goal = Goal {
            node: target.node,
            value: !value,
        };
        let mut why = Self::of_goal(designs, &problem.constraints, Some(goal), &headline, stop);

        let needs_no_gates = why.note.labels.is_empty() && why.caveat.is_none();
        if needs_no_gates {
            why.note = why.note.label(target.span, "constant as it is written");
        }
        why
    }

    /// Why the constraints cannot hold together with the `impossible` goal, or by themselves if
    /// there is none. `headline` states the fact that is explained.
    pub(super) fn of_goal(
        designs: DesignMap,
        constraints: &[Target],
        impossible: Option<Goal>,
        headline: &str,
        stop: &Stop,
    ) -> Self {
        let Some(core) = UnsatCore::find(designs, constraints, impossible, stop) else {
            let note = Diagnostic::new(Code::ForcedValue, headline);
            return Self::new(note, Vec::new())
                .with_caveat("no short reason was found within the budget");
        };

        let note = core.to_note(headline, &designs.node_names());
        let explanation = Self::new(note, core.gates());

        if core.is_minimal {
            explanation
        } else {
            explanation.with_caveat("the budget ran out, so this is not minimal")
        }
    }

    fn new(note: Diagnostic, gates: Vec<NodeId>) -> Self {
        Self {
            note,
            gates,
            caveat: None,
        }
    }

    fn with_caveat(self, caveat: &'static str) -> Self {
        Self {
            note: self.note.note(caveat),
            gates: self.gates,
            caveat: Some(caveat),
        }
    }
}
