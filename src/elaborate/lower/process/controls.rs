//! Tells an `always` block's clock from its asynchronous resets and sets.
//!
//! Every edge but the clock is a reset or set, which the block must test. The block is then run once
//! with each of them asserted, and once with none, under *assumptions* that decide those tests.

use rustc_hash::FxHashMap;

use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::cells::{Bit, Cell, Cells};
use crate::elaborate::context::Context;
use crate::elaborate::lower::Lowerer;
use crate::source::Span;
use crate::syntax::{Edge, ExprId, Process, Statement};

/// An edge of the block, with the bit that it is on.
#[derive(Clone, Copy)]
pub(super) struct Control {
    edge: Edge,
    /// The lowest bit of the signal, which alone counts.
    signal: Bit,
    is_one_bit: bool,
    /// Whether the block's first statement tests it, in its first `if` or in an `else if` of that.
    pub is_tested_first: bool,
    /// Such a first test, if it fails once the edge has happened.
    reversed_test: Option<ExprId>,
}

impl Control {
    /// A bit that is 1 once the edge has happened.
    pub fn asserted(self, cells: &mut Cells) -> Bit {
        if self.edge.rising {
            self.signal
        } else {
            cells.not(self.signal)
        }
    }

    /// It is the same for the same edge of the same net, in any block.
    pub fn key(self) -> (Bit, bool) {
        (self.signal, self.edge.rising)
    }

    pub fn assume(self, is_asserted: bool) -> Assumption {
        Assumption {
            control: self,
            level: self.edge.rising == is_asserted,
        }
    }
}

/// The level that a control's signal is taken to have.
#[derive(Clone, Copy)]
pub(super) struct Assumption {
    control: Control,
    level: bool,
}

/// The edges of a block, taken apart.
pub(super) struct Controls {
    /// In the order in which they are tested.
    pub asynchronous: Vec<Control>,
    /// `None` for a format that has no clocks.
    pub clock: Option<Control>,
}

pub(super) fn find_controls(
    lowerer: &mut Lowerer,
    process: &Process,
    edges: &[Edge],
) -> Result<Controls, Reported> {
    let mut untested = Vec::new();
    for &edge in edges {
        let bits = lowerer.lower(edge.signal, 0)?.bits;
        untested.push(Control {
            edge,
            signal: bits[0],
            is_one_bit: bits.len() == 1,
            is_tested_first: false,
            reversed_test: None,
        });
    }

    let mut asynchronous = Vec::new();
    if untested.len() > 1 {
        let leading = leading_conditions(lowerer, process);

        for statement in lowerer.context.tree.statements_in(process.body) {
            let condition = match statement {
                Statement::If { condition, .. } => *condition,
                Statement::Case(case) => case.subject,
                _ => continue,
            };
            take_tested(
                lowerer,
                condition,
                leading.contains(&condition),
                &mut untested,
                &mut asynchronous,
            );
            if untested.len() == 1 {
                break;
            }
        }
    }

    if untested.len() > 1 {
        return Err(lowerer.report(two_clocks(
            lowerer.context,
            untested[0].edge,
            untested[1].edge,
        )));
    }
    Ok(Controls {
        asynchronous,
        clock: untested.pop(),
    })
}

/// Moves each control that decides the condition by being asserted to the `tested` ones, but for the
/// last, which is the clock.
fn take_tested(
    lowerer: &mut Lowerer,
    condition: ExprId,
    is_leading: bool,
    untested: &mut Vec<Control>,
    tested: &mut Vec<Control>,
) {
    // A condition in an inner scope may fail here, and is then no test of a control.
    let first_cell = lowerer.cells.len();
    let truth = lowerer.as_power(|lowerer| lowerer.truth(condition));
    let Some(truth) = truth.filter(|truth| truth.constant().is_none()) else {
        return;
    };

    let mut position = 0;
    while position < untested.len() && untested.len() > 1 {
        match decide(
            lowerer,
            &[untested[position].assume(true)],
            condition,
            first_cell,
            truth,
        ) {
            Some(outcome) => tested.push(Control {
                is_tested_first: is_leading && outcome,
                reversed_test: (is_leading && !outcome).then_some(condition),
                ..untested.remove(position)
            }),
            None => position += 1,
        }
    }
}

/// The conditions of the `if` that is all of the block, and of each `else if` after it.
fn leading_conditions(lowerer: &Lowerer, process: &Process) -> Vec<ExprId> {
    let mut conditions = Vec::new();
    let mut rest = Some(process.body);

    while let Some(statement) = rest {
        rest = match lowerer.context.tree[statement] {
            Statement::Block(ref statements) if statements.len() == 1 => Some(statements[0]),
            Statement::Scoped { body, .. } => Some(body),
            Statement::If {
                condition,
                otherwise,
                ..
            } => {
                conditions.push(condition);
                otherwise
            }
            _ => None,
        };
    }
    conditions
}

/// Whether the condition is not zero. It is a constant if the assumptions decide it.
pub(super) fn condition_of(lowerer: &mut Lowerer, condition: ExprId) -> Result<Bit, Reported> {
    let first_cell = lowerer.cells.len();
    let truth = lowerer.truth(condition)?;

    let assumptions = &lowerer.scopes.execution.assumptions;
    Ok(decide(lowerer, assumptions, condition, first_cell, truth).map_or(truth, Bit::from))
}

/// The conditions, with constants for those that the assumptions decide. Their gates must be the
/// cells from `first_cell` on.
pub(super) fn under_assumptions(
    lowerer: &Lowerer,
    first_cell: usize,
    mut conditions: Vec<Bit>,
) -> Vec<Bit> {
    let assumptions = &lowerer.scopes.execution.assumptions;
    if !assumptions.is_empty() {
        let known = propagate(lowerer.cells, assumptions, first_cell);
        for condition in &mut conditions {
            *condition = known
                .get(condition)
                .map_or(*condition, |&value| value.into());
        }
    }
    conditions
}

fn decide(
    lowerer: &Lowerer,
    assumptions: &[Assumption],
    condition: ExprId,
    first_cell: usize,
    truth: Bit,
) -> Option<bool> {
    if assumptions.is_empty() {
        return None;
    }

    // An edge on an expression has gates of its own, so only its text can show that it is the same.
    let context = lowerer.context;
    for Assumption { control, level } in assumptions {
        let signal = control.edge.signal;
        let is_expression =
            control.is_one_bit && lowerer.cells.cells[control.signal.index()].is_gate();
        if signal == condition && control.is_one_bit
            || is_expression && context.tree.are_alike(signal, condition)
        {
            return Some(*level);
        }
    }

    propagate(lowerer.cells, assumptions, first_cell)
        .get(&truth)
        .copied()
}

/// The values that the assumptions give to their signals, and to the gates from `first_cell` on.
fn propagate(cells: &Cells, assumptions: &[Assumption], first_cell: usize) -> FxHashMap<Bit, bool> {
    let mut known = FxHashMap::from_iter([(Bit::ZERO, false), (Bit::ONE, true)]);
    for &Assumption { control, level } in assumptions {
        known.entry(control.signal).or_insert(level);
        if let Cell::Not(inner) = cells.cells[control.signal.index()] {
            known.entry(inner).or_insert(!level);
        }
    }

    for (index, &cell) in cells.cells.iter().enumerate().skip(first_cell) {
        let value_of = |bit| known.get(&bit).copied();
        let decided_by = |deciding: bool, a, b| match (value_of(a), value_of(b)) {
            (a, b) if a == Some(deciding) || b == Some(deciding) => Some(deciding),
            (Some(_), Some(_)) => Some(!deciding),
            _ => None,
        };

        let value = match cell {
            Cell::Not(a) => value_of(a).map(|value| !value),
            Cell::And(a, b) => decided_by(false, a, b),
            Cell::Or(a, b) => decided_by(true, a, b),
            _ => None,
        };
        known.extend(value.map(|value| (Bit::new(index), value)));
    }
    known
}

fn edge_keyword(edge: Edge) -> &'static str {
    if edge.rising { "posedge" } else { "negedge" }
}

/// The condition that holds once the edge has happened.
fn asserted_test(context: Context, edge: Edge) -> String {
    let negation = if edge.rising { "" } else { "!" };
    format!("{negation}{}", context.quoted(edge.signal))
}

#[cold]
fn two_clocks(context: Context, first: Edge, second: Edge) -> Diagnostic {
    let (clock, other) = (context.quoted(first.signal), context.quoted(second.signal));
    let span = context.span(second.signal);

    if clock == other {
        let message =
            format!("this block waits for both edges of `{clock}`, and a flip-flop has only one");
        return Diagnostic::new(Code::Unsupported, message)
            .label(span, "the second edge")
            .help(format!(
                "keep one, as in `always @({} {clock})`",
                edge_keyword(first)
            ));
    }

    let message = format!(
        "no `if` tests `{other}` as a reset, so this block would have two clocks, `{clock}` and `{other}`"
    );
    Diagnostic::new(Code::Unsupported, message).label(span, "every edge but the clock must be a reset").help(format!(
        "if it is a reset, start the block with `if ({})`; otherwise remove it from the list, and read it at the clock",
        asserted_test(context, second)
    ))
}

/// The error for an `assignment` of something other than a constant, which runs at a reset's edge.
#[cold]
pub(super) fn loaded_in_reset(context: Context, control: Control, assignment: Span) -> Diagnostic {
    let edge = control.edge;
    let reset = context.quoted(edge.signal);
    let test = asserted_test(context, edge);

    let Some(condition) = control.reversed_test else {
        let message = format!(
            "this assignment is not under the `else` of the reset `{reset}`, so it also runs at that edge"
        );
        return Diagnostic::new(Code::Unsupported, message)
            .label(assignment, "no flip-flop loads a value at both edges")
            .help(format!("make the block one `if ({test}) ... else ...`, with the reset first and all else after it"));
    };

    let (active, tested) = if edge.rising {
        ("high", "low")
    } else {
        ("low", "high")
    };
    let message = format!(
        "`{} {reset}` makes the reset active {active}, but it is tested as active {tested}",
        edge_keyword(edge)
    );
    let opposite = edge_keyword(Edge {
        rising: !edge.rising,
        ..edge
    });
    let span = context.span(condition);
    Diagnostic::new(Code::Unsupported, message)
        .label(span, "this is false during the reset")
        .label(context.span(edge.signal), "the reset starts at this edge")
        .help(format!(
            "write `if ({test})`, or wait for `{opposite} {reset}`"
        ))
        .replace(span, test, false)
}
