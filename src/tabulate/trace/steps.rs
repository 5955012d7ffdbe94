//! The steps of a trace, one to a line, in the words of the paper's worked examples.

use std::fmt;

use super::legend::Legend;
use crate::circuit::NodeId;
use crate::tabulate::basis::Basis;
use crate::tabulate::step::{Cause, Deletion, GateRows, Purpose, Step};

pub(super) fn write_step(f: &mut fmt::Formatter, legend: &Legend, step: &Step) -> fmt::Result {
    match *step {
        Step::Begin { goal, purpose } => {
            let part = match purpose {
                Purpose::PreProcess => "Pre-processor",
                Purpose::Solve => "Heuristic",
            };
            let goal = equation(legend, goal.node, goal.value);
            writeln!(f, "\n{part}: try {goal}")
        }
        Step::Assign {
            net,
            value,
            cause,
            ref deletions,
        } => {
            let assignment = equation(legend, net, value);
            write!(f, "  {assignment}  ({})", describe_cause(legend, cause))?;
            write_deletions(f, legend, deletions)?;
            writeln!(f)
        }
        Step::Conflict { gate, basis } => {
            write!(
                f,
                "  conflict: {} has no row left; ",
                legend.gate_label(gate)
            )?;
            match basis.doubt() {
                Some(doubt) => writeln!(f, "{doubt}"),
                None => writeln!(f, "no choice was made, so this is a proof"),
            }
        }
        Step::AlreadyFixed { net, value } => {
            let constant = equation(legend, net, value);
            writeln!(f, "  {constant} is a constant already")
        }
        Step::Solution { ref rows } if rows.is_empty() => {
            writeln!(f, "  solution: there is no gate")
        }
        Step::Solution { ref rows } => {
            writeln!(f, "  solution: {}", row_list(legend, rows.iter().copied()))
        }
    }
}

/// Writes the end of an assignment's line, such as `: delete rows 7, 8, 9; degree(G3)=1`.
fn write_deletions(f: &mut fmt::Formatter, legend: &Legend, deletions: &[Deletion]) -> fmt::Result {
    if deletions.is_empty() {
        return Ok(());
    }

    let deleted = deletions.iter().map(|deletion| deletion.deleted);
    write!(f, ": delete {};", row_list(legend, deleted))?;

    for deletion in deletions {
        let label = legend.gate_label(deletion.deleted.gate);
        write!(f, " degree({label})={}", deletion.degree)?;
    }
    Ok(())
}

fn describe_cause(legend: &Legend, cause: Cause) -> String {
    match cause {
        Cause::Goal => "goal".into(),
        Cause::Forced { gate, row, .. } => {
            let row = legend.row_number(gate, row);
            format!("forced by {}, row {row}", legend.gate_label(gate))
        }
        Cause::Choice { gate, degree } => {
            format!("choice at {}, of degree {degree}", legend.gate_label(gate))
        }
        Cause::Constant(Basis::Proof) => "constant from here on".into(),
        Cause::Constant(_) => "constant from here on, not proved".into(),
    }
}

/// A net with a value, such as `y3 = 1`.
fn equation(legend: &Legend, net: NodeId, value: bool) -> String {
    format!("{} = {}", legend.net_name(net), u8::from(value))
}

/// Rows by their numbers, such as `row 5` or `rows 7, 8, 9`.
fn row_list(legend: &Legend, rows_of_gates: impl Iterator<Item = GateRows>) -> String {
    let mut numbers = Vec::new();
    for GateRows { gate, rows } in rows_of_gates {
        for row in rows.iter() {
            numbers.push(legend.row_number(gate, row).to_string());
        }
    }

    let noun = if numbers.len() == 1 { "row" } else { "rows" };
    format!("{noun} {}", numbers.join(", "))
}
