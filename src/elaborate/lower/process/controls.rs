//! Tells an `always` block's clock from its asynchronous resets and sets.
//!
//! Every edge but the clock is a reset or set, and the block must begin by testing those, as in
//! `if (!reset) ... else if (set) ... else ...`. The edge that is left over is the clock.

use super::statements::{Writes, not_a_register, writes_of};
use crate::diagnostic::Reported;
use crate::elaborate::cells::Bit;
use crate::elaborate::context::Context;
use crate::elaborate::lower::Lowerer;
use crate::syntax::{
    BinaryOp, Edge, ExprId, ExprKind, GateKind, Logic, Process, Statement, StatementId, Tree,
    UnaryOp,
};

/// An `always` block, taken apart.
pub(super) struct Controls {
    /// In the order of their priority.
    pub asynchronous: Vec<AsyncControl>,
    /// `None` for a latch, and for a format that has no clocks.
    pub clock: Option<Edge>,
    /// What runs when no reset or set is asserted.
    pub otherwise: Option<StatementId>,
}

/// An asynchronous reset or set.
pub(super) struct AsyncControl {
    /// Whether it is asserted, and none before it is.
    pub in_force: Bit,
    pub writes: Writes,
}

/// An `if` that tests one of the block's edges.
struct EdgeTest {
    /// Its position among the edges.
    edge: usize,
    condition: ExprId,
    then: StatementId,
    otherwise: Option<StatementId>,
}

pub(super) fn find_controls(
    lowerer: &mut Lowerer,
    process: &Process,
) -> Result<Controls, Reported> {
    let mut edges = process.edges.clone();
    let mut rest = Some(process.body);
    let mut asynchronous = Vec::new();
    let mut any_earlier = Bit::ZERO;

    while edges.len() > 1 {
        let Some(test) = rest.and_then(|rest| edge_test(lowerer.context, rest, &edges)) else {
            let why = "every edge but the clock must be tested by an `if`, before anything else";
            return Err(lowerer.report(not_a_register(process.span, why)));
        };
        edges.remove(test.edge);
        rest = test.otherwise;

        let asserted = lowerer.truth(test.condition)?;
        let writes = writes_of(lowerer, test.then)?;

        let none_earlier = lowerer.cells.not(any_earlier);
        let in_force = lowerer.cells.and(asserted, none_earlier);
        any_earlier = lowerer.cells.or(any_earlier, asserted);
        asynchronous.push(AsyncControl { in_force, writes });
    }

    Ok(Controls {
        asynchronous,
        clock: edges.first().copied(),
        otherwise: rest,
    })
}

fn edge_test(context: Context, statement: StatementId, edges: &[Edge]) -> Option<EdgeTest> {
    let &Statement::If {
        condition,
        then,
        otherwise,
    } = without_blocks(context.tree, statement)
    else {
        return None;
    };

    let is_tested = |&edge: &Edge| tests_edge(context, condition, edge);
    Some(EdgeTest {
        edge: edges.iter().position(is_tested)?,
        condition,
        then,
        otherwise,
    })
}

/// The statement, without any `begin` and `end` that hold nothing else.
fn without_blocks(tree: &Tree, mut statement: StatementId) -> &Statement {
    while let Statement::Block(statements) = &tree[statement]
        && let [only] = statements[..]
    {
        statement = only;
    }
    &tree[statement]
}

/// Whether the condition is true at the level that the edge goes to.
fn tests_edge(context: Context, condition: ExprId, edge: Edge) -> bool {
    if condition == edge.signal {
        return edge.rising;
    }

    let text = |expr| context.sources.text(context.span(expr));
    let is_signal = |expr| text(expr) == text(edge.signal);
    match context.tree[condition].kind {
        ExprKind::Unary(UnaryOp::Invert | UnaryOp::Reduce(GateKind::Nor), signal) => {
            !edge.rising && is_signal(signal)
        }
        ExprKind::Binary(BinaryOp::Equal, signal, value) => {
            level(context.tree, value) == Some(edge.rising) && is_signal(signal)
        }
        ExprKind::Binary(BinaryOp::NotEqual, signal, value) => {
            level(context.tree, value) == Some(!edge.rising) && is_signal(signal)
        }
        _ => edge.rising && is_signal(condition),
    }
}

/// The value of a number that is written as 0 or 1.
fn level(tree: &Tree, expr: ExprId) -> Option<bool> {
    match tree[expr].kind {
        ExprKind::Integer(0) => Some(false),
        ExprKind::Integer(1) => Some(true),
        ExprKind::Literal(literal) => match tree[literal].digits[..] {
            [Logic::Zero] => Some(false),
            [Logic::One] => Some(true),
            _ => None,
        },
        _ => None,
    }
}
