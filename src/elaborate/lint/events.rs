//! Checks the sensitivity list of an `always` block, and what the lack of an edge leads to.

use rustc_hash::FxHashMap;

use crate::diagnostic::{Code, Diagnostic};
use crate::elaborate::context::Context;
use crate::elaborate::report::Reporter;
use crate::support::names::Symbol;
use crate::syntax::{
    Assignment, BinaryOp, ExprId, ExprKind, GateKind, Process, Statement, Trigger,
};

pub(crate) fn check_events(context: Context, process: &Process, reporter: &mut Reporter) {
    let signals = match &process.trigger {
        Trigger::Edges(edges) => edges.iter().map(|edge| edge.signal).collect(),
        Trigger::Changes(signals) => signals.clone(),
        Trigger::AnyChange | Trigger::Latch | Trigger::Start => Vec::new(),
    };
    for signal in signals {
        if let Some(warning) = operator_as_separator(context, process, signal) {
            reporter.report(warning);
        }
    }

    if matches!(process.trigger, Trigger::Edges(_)) {
        return;
    }
    let missing_edge = missing_edge(context, process);
    if let Some(warning) = &missing_edge {
        reporter.report(warning.clone());
    }

    let subject_of = |statement: &Statement| match statement {
        Statement::Case(case) => Some((context.symbol(case.subject)?, case.subject)),
        _ => None,
    };
    let subjects = context
        .tree
        .statements_in(process.body)
        .filter_map(subject_of)
        .collect();

    // Whether such a block has a loop or a latch is known only later.
    for assignment in context.tree.assignments_in(process.body) {
        if let Some(cause) = missing_edge
            .clone()
            .or_else(|| feedback(context, process, assignment))
            .or_else(|| own_subject(context, &subjects, assignment))
        {
            for symptom in [Code::CombinationalLoop, Code::InferredLatch] {
                reporter.anticipate(symptom, context.span(assignment.target), &cause);
            }
        }
    }
}

/// `@(a || b)`, and `@(posedge clock && enable)`
fn operator_as_separator(
    context: Context,
    process: &Process,
    signal: ExprId,
) -> Option<Diagnostic> {
    let ExprKind::Binary(op @ (BinaryOp::Logical(gate) | BinaryOp::Bitwise(gate)), ..) =
        context.tree[signal].kind
    else {
        return None;
    };

    // In brackets of its own, an edge of an expression is meant.
    let span = context.span(signal);
    let has_edges = matches!(process.trigger, Trigger::Edges(_));
    if has_edges
        && context
            .sources
            .around(span)
            .before
            .trim_end()
            .ends_with('(')
    {
        return None;
    }

    let help = match gate {
        _ if !has_edges => "join the signals with `or`, or write `always @*`",
        GateKind::And => {
            "wait for the clock alone, and test the rest with an `if` inside the block"
        }
        _ => "give each signal its own edge, as in `@(posedge clock or posedge reset)`",
    };
    let message = format!(
        "`{}` does not join events: the block waits only for the value of `{}` to change",
        op.symbol(),
        context.quote(span)
    );
    Some(
        Diagnostic::new(Code::SensitivityList, message)
            .label(span, "this is one expression")
            .help(help),
    )
}

/// Whether the block's list names a clock without an edge, which explains all that it lacks.
pub(crate) fn is_clock_without_edge(context: Context, process: &Process) -> bool {
    missing_edge(context, process).is_some()
}

/// `@(clock)`, where the block never reads `clock`, and VHDL's `@(rising_edge(clock))`.
fn missing_edge(context: Context, process: &Process) -> Option<Diagnostic> {
    let tree = context.tree;
    let Trigger::Changes(signals) = &process.trigger else {
        return None;
    };
    let &signal = signals.first()?;
    let span = context.span(signal);

    if let ExprKind::UserCall(function, arguments) = tree[signal].kind {
        let edge = match context.source(function) {
            "rising_edge" => "posedge",
            "falling_edge" => "negedge",
            _ => return None,
        };
        let cure = format!("{edge} {}", context.source(*tree[arguments].first()?));
        let message = format!(
            "Verilog has no `{}` as VHDL has: an edge is written `{cure}`",
            context.source(function)
        );
        return Some(
            Diagnostic::new(Code::SensitivityList, message)
                .label(span, "this is no edge")
                .rewrite(span, &cure, true),
        );
    }

    let symbol = context.symbol(signal)?;
    let name = context.text(symbol);
    let lower = name.to_ascii_lowercase();
    let is_named_as_clock = lower.contains("clk") || lower.contains("clock");
    let is_read = tree
        .statement_wiring(process.body)
        .into_iter()
        .any(|expr| tree.mentions(expr, symbol));
    if is_read || !is_named_as_clock {
        return None;
    }

    let message = format!(
        "`{name}` has no `posedge` before it, so this block is plain logic and makes no flip-flops"
    );
    let warning = Diagnostic::new(Code::SensitivityList, message)
        .label(span, "any change of this starts the block");
    Some(warning.rewrite(span, &format!("posedge {name}"), false))
}

/// `count = count + 1` in a block without a clock.
fn feedback(context: Context, process: &Process, assignment: Assignment) -> Option<Diagnostic> {
    let symbol = context.symbol(assignment.target)?;
    if !context.tree.mentions(assignment.value, symbol)
        || context.symbol(assignment.value).is_some()
    {
        return None;
    }

    let name = context.text(symbol);
    let message = format!(
        "`{name}` is computed from its own old value in a block without a clock, so it feeds back on itself"
    );
    let cause = Diagnostic::new(Code::CombinationalLoop, message)
        .label(context.span(assignment.target), "this needs a value from before")
        .label(process.span, "this block has no edge")
        .help(format!(
            "to keep `{name}` from one cycle to the next, write `always @(posedge clock)`; to sum up within the block, start it with `{name} = 0;`"
        ));
    Some(cause)
}

/// `case (next) ... next = ...`. `subjects` has those of the block's `case` statements, by name.
fn own_subject(
    context: Context,
    subjects: &FxHashMap<Symbol, ExprId>,
    assignment: Assignment,
) -> Option<Diagnostic> {
    let subject = context.span(*subjects.get(&context.symbol(assignment.target)?)?);
    let name = context.quote(subject);

    let message = format!(
        "this `case` tests `{name}`, which its own block assigns without a clock, so it feeds back on itself"
    );
    let cause = Diagnostic::new(Code::CombinationalLoop, message)
        .label(subject, "this is a result of the block")
        .label(context.span(assignment.target), "assigned here")
        .help("test the present state, which a clocked block holds, and assign only the next state here");
    Some(cause)
}
