//! Runs procedural statements symbolically, to find the value that they write to each bit.
//!
//! Both branches of an `if` are run, and their writes are merged by multiplexers.

use std::collections::BTreeMap;

use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::cells::{Bit, Cells};
use crate::elaborate::lower::Lowerer;
use crate::elaborate::report::Cost;
use crate::source::Span;
use crate::syntax::{ExprId, Statement, StatementId};

/// An `if` copies and merges every write that came before it.
const STEPS_PER_MERGED_WRITE: usize = 16;

/// What some statements do to one stored bit.
#[derive(Clone, Copy)]
pub(super) struct Write {
    /// The value that the bit has after them.
    pub value: Bit,
    /// Whether it is written at all.
    pub happens: Bit,
    /// The target of the assignment.
    pub span: Span,
}

impl Write {
    /// The write of a bit that keeps its value.
    pub fn hold(state: Bit, span: Span) -> Self {
        Self {
            value: state,
            happens: Bit::ZERO,
            span,
        }
    }
}

/// The writes by their bits. The map is ordered because gates and registers are made in its order.
pub(super) type Writes = BTreeMap<Bit, Write>;

/// Makes `writes` cover every bit that `others` write, by holding those that it lacks.
pub(super) fn hold_missing(writes: &mut Writes, others: &Writes) {
    for (&state, other) in others {
        writes
            .entry(state)
            .or_insert(Write::hold(state, other.span));
    }
}

/// Whether other statements run together with the one in hand.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sequence {
    Alone,
    AmongOthers,
}

pub(super) fn writes_of(lowerer: &mut Lowerer, statement: StatementId) -> Result<Writes, Reported> {
    let mut writes = Writes::new();
    run(lowerer, statement, &mut writes, Sequence::Alone)?;
    Ok(writes)
}

/// Adds what the statement does to `writes`.
fn run(
    lowerer: &mut Lowerer,
    statement: StatementId,
    writes: &mut Writes,
    sequence: Sequence,
) -> Result<(), Reported> {
    let context = lowerer.context;
    match context.tree[statement] {
        Statement::Assign {
            target,
            value,
            is_blocking,
        } => {
            if is_blocking && sequence == Sequence::AmongOthers {
                let why = "with `=`, later statements would see the new value; use `<=`";
                return Err(lowerer.report(not_a_register(context.span(target), why)));
            }
            assign(lowerer, target, value, writes)
        }
        Statement::Block(ref statements) => run_block(lowerer, statements, writes, sequence),
        Statement::If {
            condition,
            then,
            otherwise,
        } => lowerer.nested(context.span(condition), |lowerer| {
            run_if(lowerer, condition, then, otherwise, writes, sequence)
        }),
    }
}

fn assign(
    lowerer: &mut Lowerer,
    target: ExprId,
    value: ExprId,
    writes: &mut Writes,
) -> Result<(), Reported> {
    let span = lowerer.context.span(target);
    let bits = lowerer.target(target)?;
    let values = lowerer.lower_to_fit(value, bits.len(), span)?;

    for (bit, value) in bits.into_iter().zip(values) {
        let write = Write {
            value,
            happens: Bit::ONE,
            span,
        };
        writes.insert(bit, write);
    }
    Ok(())
}

fn run_block(
    lowerer: &mut Lowerer,
    statements: &[StatementId],
    writes: &mut Writes,
    mut sequence: Sequence,
) -> Result<(), Reported> {
    if statements.len() > 1 {
        sequence = Sequence::AmongOthers;
    }

    // A block has no span of its own.
    let span = lowerer.scopes.module.name.span;
    lowerer.nested(span, |lowerer| {
        for &statement in statements {
            run(lowerer, statement, writes, sequence)?;
        }
        Ok(())
    })
}

fn run_if(
    lowerer: &mut Lowerer,
    condition: ExprId,
    then: StatementId,
    otherwise: Option<StatementId>,
    writes: &mut Writes,
    sequence: Sequence,
) -> Result<(), Reported> {
    let span = lowerer.context.span(condition);
    let select = lowerer.truth(condition)?;
    lowerer.spend(Cost::steps(writes.len() * STEPS_PER_MERGED_WRITE), span)?;

    let mut if_true = writes.clone();
    run(lowerer, then, &mut if_true, sequence)?;
    if let Some(otherwise) = otherwise {
        run(lowerer, otherwise, writes, sequence)?;
    }

    lowerer.cells.attribute_to(span);
    merge(lowerer.cells, select, &if_true, writes);
    Ok(())
}

/// Replaces `writes` with `if_true` wherever `select` is 1.
fn merge(cells: &mut Cells, select: Bit, if_true: &Writes, writes: &mut Writes) {
    hold_missing(writes, if_true);

    for (&state, write) in writes {
        let hold = Write::hold(state, write.span);
        let taken = if_true.get(&state).unwrap_or(&hold);

        // One multiplexer for both, so that they share the inverter of `select`.
        let merged = cells.choose(
            select,
            &[taken.value, taken.happens],
            &[write.value, write.happens],
        );
        write.value = merged[0];
        write.happens = merged[1];
    }
}

pub(super) fn not_a_register(span: Span, why: &str) -> Diagnostic {
    let message = "this block is not a flip-flop that gatesat reads";
    Diagnostic::new(Code::Unsupported, message)
        .label(span, why)
        .help(
            "write it as `always @(posedge clock or negedge reset) if (!reset) q <= 0; \
             else q <= d;`",
        )
}
