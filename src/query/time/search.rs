//! Asks whether one design can meet some goals in a cycle that it can reach.

use super::builder::{MachineBuilder, Stepping};
use super::clocks::{check_clock_is_no_data, single_clock};
use super::start::{check_can_start, first_values, judged_inputs};
use crate::circuit::{Answer, Goal, NodeId, Run, Trace};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::{Outcome, Reach, TimedOutcome, decide_over_time};
use crate::query::constraints::Feasibility;
use crate::query::error::QueryError;
use crate::query::problem::{Problem, Time};
use crate::query::strategy::Strategy;
use crate::query::target::Target;

/// The answer to a goal over time. A witness is the last cycle of its run.
pub(in crate::query) struct TimedAnswer {
    pub outcome: Outcome,
    pub run: Option<Run>,
}

impl TimedAnswer {
    pub fn new(timed: TimedOutcome, run_of: impl FnOnce(&Trace) -> Run) -> Self {
        let mut run = None;
        let answer = match timed.answer {
            Reach::Reached(trace) => Answer::Satisfiable(run.insert(run_of(&trace)).last().clone()),
            Reach::Never => Answer::Unsatisfiable,
            Reach::Unknown(limit) => Answer::Unknown(limit),
        };

        let stage = timed.stage;
        Self {
            outcome: Outcome { answer, stage },
            run,
        }
    }
}

/// Each of the `conditions` is a list of goals of the design, and is met in a cycle that meets the
/// constraints and any one of these. Fails if one of the `targets` can be unknown.
pub(in crate::query) fn decide_design_over_time(
    problem: &Problem,
    time: &Time<Target>,
    targets: &[Target],
    conditions: &[Vec<Goal>],
    strategy: &Strategy,
) -> Result<Vec<TimedAnswer>, QueryError> {
    check_options(strategy, "a question over time")?;
    let design = &problem.circuit;
    let clock = single_clock(design)?;

    let mut builder = MachineBuilder::new(&[design], Stepping::Cycles);
    let start = first_values(design, &mut builder)?;
    let mut placed = builder.place(design, &judged_inputs(problem), start)?;
    if let Some(reset) = &time.reset {
        builder.add_reset(&mut placed, &design.arena.inputs())?;
        builder.machine.may_start = placed.node_in_reset(reset.node).unwrap_or(NodeId::TRUE);
    }

    let rail = builder.add_rail(&[], &[]);
    let arena = builder.arena();
    let mut met = Vec::new();
    for constraint in &problem.constraints {
        let node = placed.node(constraint.node);
        met.extend([node, arena.not(rail.is_unknown(node))]);
    }
    let allowed = arena.all(met);

    let mut goals = Vec::new();
    for condition in conditions {
        let mut met = Vec::new();
        for goal in condition {
            let node = placed.node(goal.node);
            let parts = [
                arena.not_if(node, !goal.value),
                arena.not(rail.is_unknown(node)),
            ];
            met.push(arena.all(parts));
        }
        let any_is_met = arena.any(met);
        goals.push(arena.all([allowed, any_is_met]));
    }

    // A constraint that is unknown cannot be trusted to rule its own cycle out.
    let mut suspects = Vec::new();
    for (watched, judged_if) in [(&problem.constraints[..], NodeId::TRUE), (targets, allowed)] {
        for target in watched {
            let is_unknown = rail.is_unknown(placed.node(target.node));
            if is_unknown != NodeId::FALSE {
                goals.push(arena.all([judged_if, is_unknown]));
                suspects.push(target);
            }
        }
    }

    builder.stall_unless(allowed);
    let machine = builder.machine;
    if let Some(clock) = clock {
        check_clock_is_no_data(problem, &machine, &goals, clock)?;
    }
    let mut feasibility = check_can_start(problem, &machine, allowed, &strategy.settings)?;

    let mut outcomes = decide_over_time(&machine, &goals, time.most_frames(), &strategy.settings);
    for (target, outcome) in suspects
        .into_iter()
        .zip(outcomes.split_off(conditions.len()))
    {
        match outcome.answer {
            Reach::Never => {}
            Reach::Unknown(limit) => feasibility = Feasibility::Unknown(limit),
            Reach::Reached(trace) => {
                let observed = (placed.node(target.node), target);
                return Err(rail.error(&machine, &trace, allowed, observed).into());
            }
        }
    }

    let answer = |outcome| {
        let run_of = |trace: &Trace| placed.run(&machine, trace, allowed, clock);
        TimedAnswer::new(qualified(outcome, feasibility), run_of)
    };
    Ok(outcomes.into_iter().map(answer).collect())
}

/// Turns "never" into "unknown" if that may be vacuous.
pub(in crate::query) fn qualified(outcome: TimedOutcome, feasibility: Feasibility) -> TimedOutcome {
    match (&outcome.answer, feasibility) {
        (Reach::Never, Feasibility::Unknown(limit)) => TimedOutcome::unknown(limit),
        _ => outcome,
    }
}

/// Fails if an option was given that cannot cover `work`.
pub(in crate::query) fn check_options(strategy: &Strategy, work: &str) -> Result<(), QueryError> {
    let Some(option) = strategy.combinational_option() else {
        return Ok(());
    };

    let message = format!("`{option}` cannot cover {work}");
    Err(Diagnostic::new(Code::BadArgument, message)
        .note("it works on one formula, and this takes many")
        .help(format!("leave out `{option}`"))
        .into())
}
