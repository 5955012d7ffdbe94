//! A flip-flop or a latch of one bit.

use super::NodeId;
use crate::source::Span;

/// One bit of storage. While `clear` is 1 it holds 0, and while `preset` is 1 it holds 1; the two
/// are never 1 together. Otherwise it takes the value of `next` when its `timing` says so, and keeps
/// its value in between.
///
/// The arena is combinational, so `state` is one of its inputs, and the other nodes are outputs.
#[derive(Clone, Debug)]
pub(crate) struct Register {
    /// The index of the input port for what it holds, which has its name.
    pub port: usize,
    pub state: NodeId,
    pub next: NodeId,
    pub timing: Timing,
    /// The constant 0 if it has no asynchronous reset.
    pub clear: NodeId,
    /// The constant 0 if it has no asynchronous set.
    pub preset: NodeId,
    pub initial: Initial,
    pub naming: Naming,
    /// Whether it is a variable in the user's Verilog, which a test bench can assign.
    pub is_variable: bool,
    pub span: Span,
}

/// When a register takes its next value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Timing {
    /// When this node rises.
    Edge(NodeId),
    /// At each step of a clock that the file does not name, as in AIGER and BENCH.
    Unclocked,
    /// While this node is 1. The next value of such a latch is its own wherever the node is 0.
    Level(NodeId),
    /// It is a latch whose control the file does not name, as BLIF allows.
    Uncontrolled,
}

/// What a register holds before anything has happened.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Initial {
    #[default]
    Any,
    Value(bool),
    /// The text at this place may give it a value, but gatesat cannot tell which.
    Unread(Span),
}

/// Where a register's name comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Naming {
    /// It goes by the net that it drives.
    Net,
    /// It goes by an instance that is nothing but this register.
    Instance,
    /// It goes by an instance that its file gives no name, so that gatesat made one up.
    Invented,
}

impl Register {
    pub fn is_latch(&self) -> bool {
        matches!(self.timing, Timing::Level(_) | Timing::Uncontrolled)
    }

    /// Whether it has an asynchronous reset or set.
    pub fn has_controls(&self) -> bool {
        self.clear != NodeId::FALSE || self.preset != NodeId::FALSE
    }
}

impl Initial {
    pub fn value(self) -> Option<bool> {
        match self {
            Self::Value(value) => Some(value),
            Self::Any | Self::Unread(_) => None,
        }
    }
}
