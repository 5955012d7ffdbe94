//! Procedural code: `always` and `initial` blocks, functions and tasks, and their statements.

use super::{BlockId, ExprId, List, Name, StatementId};
use crate::source::Span;

/// An `always` or `initial` block.
#[derive(Clone, Debug)]
pub(crate) struct Process {
    pub trigger: Trigger,
    pub body: StatementId,
    /// The keyword and the events.
    pub span: Span,
}

/// When a process runs.
#[derive(Clone, Debug)]
pub(crate) enum Trigger {
    /// At the edges of a clock and of any asynchronous controls. A flip-flop from a format without
    /// clocks has none.
    Edges(Vec<Edge>),
    /// `always @*` or `always_comb`.
    AnyChange,
    /// `always @(a or b)`
    Changes(Vec<ExprId>),
    /// `always_latch`
    Latch,
    /// `initial`
    Start,
}

/// `posedge signal` or `negedge signal`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub rising: bool,
    pub signal: ExprId,
}

/// A function or a task.
#[derive(Clone, Debug)]
pub(crate) struct Subroutine {
    pub name: Name,
    /// Whether it has a result, which is the variable of its own name.
    pub is_function: bool,
    /// Whether each call has new variables. Otherwise they keep their values from one to the next.
    pub is_automatic: bool,
    /// The declarations of its result, its arguments and its variables.
    pub scope: BlockId,
    pub body: StatementId,
}

impl Subroutine {
    pub fn keyword(&self) -> &'static str {
        if self.is_function { "function" } else { "task" }
    }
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
    Case(Box<Case>),
    /// `begin ... end`, a lone `;`, or something that changes no value, such as `$display`.
    Block(Vec<StatementId>),
    /// A block that has a name or declarations.
    Scoped {
        scope: BlockId,
        body: StatementId,
    },
    /// `while`, `repeat`, or all of a `for` but its start.
    Loop {
        repetition: Repetition,
        body: StatementId,
        step: Option<StatementId>,
    },
    /// The call of a task, whose name is an expression.
    Call {
        task: ExprId,
        arguments: List,
    },
    /// `$readmemh` or `$readmemb`.
    ReadMemory {
        bits_per_digit: u32,
        arguments: List,
        span: Span,
    },
    Jump(Jump, Span),
}

impl Statement {
    pub const NOTHING: Self = Self::Block(Vec::new());

    pub fn assignment(&self) -> Option<Assignment> {
        match *self {
            Self::Assign {
                target,
                value,
                is_blocking,
            } => Some(Assignment {
                target,
                value,
                is_blocking,
            }),
            _ => None,
        }
    }
}

/// The parts of a [`Statement::Assign`].
#[derive(Clone, Copy)]
pub(crate) struct Assignment {
    pub target: ExprId,
    pub value: ExprId,
    pub is_blocking: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Repetition {
    While(ExprId),
    Times(ExprId),
}

/// A statement that leaves a block early.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Jump {
    Disable(Name),
    Break,
    Continue,
    Return(Option<ExprId>),
}

/// A procedural `case`.
#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub wildcards: Wildcards,
    pub promises: Promises,
    pub subject: ExprId,
    pub arms: Vec<Arm>,
}

/// One arm of a procedural `case`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Arm {
    /// Empty for the default.
    pub labels: List,
    pub body: StatementId,
}

/// The digits that match anything.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wildcards {
    None,
    /// `casez`
    Z,
    /// `casex`
    XAndZ,
}

/// What the writer of a `case` promises, and synthesis relies on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Promises {
    #[default]
    None,
    /// Some arm always matches: `full_case` or `priority`.
    Full,
    /// No two arms match at once: `parallel_case` or `unique0`.
    Parallel,
    /// Both, as with `unique`.
    Unique,
}

impl Promises {
    pub fn is_full(self) -> bool {
        matches!(self, Self::Full | Self::Unique)
    }

    pub fn is_parallel(self) -> bool {
        matches!(self, Self::Parallel | Self::Unique)
    }

    pub fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::None, only) | (only, Self::None) => only,
            _ if self == other => self,
            _ => Self::Unique,
        }
    }
}
