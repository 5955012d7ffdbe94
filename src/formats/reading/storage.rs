//! Flip-flops and latches, which go into the tree as the `always` blocks that describe them.
//!
//! A flip-flop with a clear, for example, becomes:
//!
//! ```text
//! always @(posedge clear or posedge clock)
//!   if (clear) state <= 0; else state <= next;
//! ```

use super::builder::NetlistBuilder;
use crate::syntax::{
    DeclaredState, Edge, ExprId, Item, Name, Process, Statement, StatementId, Tree, Trigger,
};

/// A flip-flop or a latch of one bit.
pub(crate) struct Storage<'a> {
    /// The net that carries the value which it holds.
    pub state: Name,
    /// The value that it takes when `timing` says so.
    pub next: ExprId,
    pub timing: Timing,
    /// These override `timing`. Where several are active, the first one wins.
    pub controls: &'a [AsyncControl],
    pub initial: Option<bool>,
}

/// When storage takes its next value.
#[derive(Clone, Copy)]
pub(crate) enum Timing {
    /// At each step of a clock that the file does not name.
    Unclocked,
    /// It is a latch, and the file does not name its control.
    Uncontrolled,
    /// When the expression rises, as in a flip-flop.
    Rising(ExprId),
    /// For as long as the expression is 1, as in a latch.
    While(ExprId),
}

/// An asynchronous clear or preset.
#[derive(Clone, Copy)]
pub(crate) struct AsyncControl {
    /// The control is active while this is 1.
    pub condition: ExprId,
    /// The value that it forces.
    pub value: bool,
}

impl Storage<'_> {
    /// A flip-flop of a format that has neither clocks nor asynchronous controls.
    pub fn unclocked(state: Name, next: ExprId) -> Self {
        Self {
            state,
            next,
            timing: Timing::Unclocked,
            controls: &[],
            initial: None,
        }
    }

    pub fn add_to(&self, netlist: &mut NetlistBuilder) {
        let process = Process {
            trigger: match self.timing {
                Timing::While(_) => Trigger::Latch,
                _ => Trigger::Edges(self.edges()),
            },
            body: self.body(netlist),
            span: self.state.span,
        };
        netlist.module.items.push(Item::Process(Box::new(process)));

        netlist.module.declared_states.push(DeclaredState {
            net: self.state.symbol,
            initial: self.initial,
            is_uncontrolled_latch: matches!(self.timing, Timing::Uncontrolled),
        });
    }

    /// The sensitivity list, which only a flip-flop with a clock has.
    fn edges(&self) -> Vec<Edge> {
        let Timing::Rising(clock) = self.timing else {
            return Vec::new();
        };

        let conditions = self.controls.iter().map(|control| control.condition);
        let rising_edge = |signal| Edge {
            rising: true,
            signal,
        };
        conditions.chain([clock]).map(rising_edge).collect()
    }

    /// The chain of `if` and `else`, built from its last branch to its first.
    fn body(&self, netlist: &mut NetlistBuilder) -> StatementId {
        let target = netlist.tree.reference(self.state);
        let mut body = nonblocking_assignment(target, self.next, netlist.tree);

        if let Timing::While(condition) = self.timing {
            body = netlist.tree.add_statement(Statement::If {
                condition,
                then: body,
                otherwise: None,
            });
        }

        for control in self.controls.iter().rev() {
            let value = netlist.constant(control.value, self.state.span);
            let then = nonblocking_assignment(target, value, netlist.tree);
            body = netlist.tree.add_statement(Statement::If {
                condition: control.condition,
                then,
                otherwise: Some(body),
            });
        }
        body
    }
}

fn nonblocking_assignment(target: ExprId, value: ExprId, tree: &mut Tree) -> StatementId {
    tree.add_statement(Statement::Assign {
        target,
        value,
        is_blocking: false,
    })
}
