//! The `always` blocks that describe flip-flops and latches.

use super::{ExprId, StatementId};
use crate::source::Span;

/// An `always` block.
#[derive(Clone, Debug)]
pub(crate) struct Process {
    pub is_latch: bool,
    /// The clock and the asynchronous controls. A latch has none, nor has a flip-flop from a
    /// format without clocks.
    pub edges: Vec<Edge>,
    pub body: StatementId,
    /// The keyword and the edges.
    pub span: Span,
}

/// `posedge signal` or `negedge signal`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub rising: bool,
    pub signal: ExprId,
}

/// A procedural statement.
#[derive(Clone, Debug)]
pub(crate) enum Statement {
    /// `target = value`, which is blocking, or `target <= value`.
    Assign {
        target: ExprId,
        value: ExprId,
        is_blocking: bool,
    },
    If {
        condition: ExprId,
        then: StatementId,
        otherwise: Option<StatementId>,
    },
    /// `begin ... end`, or a lone `;`.
    Block(Vec<StatementId>),
}
