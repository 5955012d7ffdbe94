//! Runs one statement.

use super::branches::{Choice, jump, with_exit};
use super::calls::{call_task, enter_scope, renew_variables, run_declared_values, write_result};
use super::case::run_case;
use super::conditions::{Test, note_conditions};
use super::controls::condition_of;
use super::execution::Activity;
use super::flow::ExitKind;
use super::loops::run_loop;
use super::memory_file::read_memory;
use super::writes::{Selector, Slot, Write};
use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::cells::Bit;
use crate::elaborate::context::Context;
use crate::elaborate::lower::Lowerer;
use crate::elaborate::lower::expression::{INTEGER_WIDTH, Store};
use crate::elaborate::report::Cost;
use crate::source::Span;
use crate::support::names::Symbol;
use crate::syntax::{BlockId, ExprId, Jump, NetKind, Statement, StatementId};

const STEPS_PER_WRITTEN_BIT: usize = 8;

/// The memory that a bit's register and gates will take, in cells. Asking for it before the write
/// refuses a huge memory at once.
const CELLS_PER_WRITTEN_BIT: usize = 40;

pub(super) fn run(lowerer: &mut Lowerer, statement: StatementId) -> Result<(), Reported> {
    match lowerer.context.tree[statement] {
        Statement::Assign {
            target,
            value,
            is_blocking,
        } => assign(lowerer, target, value, is_blocking),
        Statement::If { condition, .. } => {
            run_if(lowerer, statement, lowerer.context.span(condition))
        }
        Statement::Case(ref case) => run_case(lowerer, case),
        Statement::Block(ref statements) => run_block(lowerer, statements),
        Statement::Scoped { scope, body } => run_scoped(lowerer, scope, body),
        Statement::Loop {
            repetition,
            body,
            step,
        } => run_loop(lowerer, repetition, body, step),
        Statement::Call { task, arguments } => call_task(lowerer, task, arguments),
        Statement::ReadMemory {
            bits_per_digit,
            arguments,
            span,
        } => read_memory(lowerer, bits_per_digit, arguments, span),
        Statement::Jump(kind, span) => run_jump(lowerer, kind, span),
    }
}

fn assign(
    lowerer: &mut Lowerer,
    target: ExprId,
    value: ExprId,
    is_blocking: bool,
) -> Result<(), Reported> {
    let span = lowerer.context.span(target);
    let Ok(store) = lowerer.store(target) else {
        // The value may have errors of its own.
        lowerer.lower(value, 0)?;
        return Err(Reported);
    };

    // A variable that cannot hold an `x` takes no don't-care either.
    let has_dont_cares = lowerer.context.has_dont_cares;
    lowerer.context.has_dont_cares &= !is_two_state(lowerer, &store);
    let values = lowerer.lower_to_fit(value, store.width, span);
    lowerer.context.has_dont_cares = has_dont_cares;

    write(lowerer, &store, &values?, is_blocking, span)
}

fn is_two_state(lowerer: &Lowerer, store: &Store) -> bool {
    let kind_of = |&net| lowerer.scopes.symbols.facts(net).kind;
    store
        .nets
        .iter()
        .all(|net| kind_of(net) == Some(NetKind::TwoState))
}

/// Assigns the values to the bits that the text at `span` names.
pub(super) fn write(
    lowerer: &mut Lowerer,
    store: &Store,
    values: &[Bit],
    is_blocking: bool,
    span: Span,
) -> Result<(), Reported> {
    check_writable(lowerer, store, is_blocking, span)?;
    let bit_count: usize = store.pieces.iter().map(|piece| piece.cells.len()).sum();
    let cost = Cost {
        steps: bit_count * STEPS_PER_WRITTEN_BIT,
        cells: bit_count * CELLS_PER_WRITTEN_BIT,
    };
    lowerer.spend(cost, span)?;

    lowerer.cells.attribute_to(span);
    let is_two_state = is_two_state(lowerer, store);
    let execution = &mut lowerer.scopes.execution;
    for piece in &store.pieces {
        let mut selector = Selector::new(piece.condition);

        for (bit, &value) in piece
            .cells
            .clone()
            .map(Bit::new)
            .zip(&values[piece.offset..])
        {
            let is_x_or_z = lowerer.cells.is_x_or_z(value);
            let value = if is_two_state && is_x_or_z {
                Bit::ZERO
            } else {
                value
            };

            // `q = q` is how some people write that a latch holds.
            let holds = value == bit && execution.activity == Some(Activity::Level);
            let mut new = if holds { Write::NONE } else { Write::of(value) };

            let slot = Slot { is_blocking, bit };
            if piece.condition != Bit::ONE {
                new = selector.choose_write(lowerer.cells, new, execution.writes.get(slot));
            }
            execution.writes.set(slot, new);
            execution.record.targets.insert(bit, span);
        }
    }
    Ok(())
}

/// Both sides of an operator are always worked out, so a function must have no side effects. It
/// may count with an `integer` of its module, which has no value after the call.
fn check_writable(
    lowerer: &mut Lowerer,
    store: &Store,
    is_blocking: bool,
    span: Span,
) -> Result<(), Reported> {
    let is_in_function = lowerer.scopes.execution.is_in_function();

    for &net in &store.nets {
        let facts = lowerer.scopes.symbols.facts(net);
        let is_local = facts.is_local;
        let may_be_counter = is_blocking
            && facts.signed
            && facts.direction.is_none()
            && lowerer.scopes.net(net).cells().len() == INTEGER_WIDTH;

        if is_local && !is_blocking {
            let error = Diagnostic::new(
                Code::Unsupported,
                "a subroutine's variable is assigned with `<=`",
            )
            .label(span, "its value would come too late for this call")
            .help("assign it with `=`");
            return Err(lowerer.report(error));
        }
        if !is_local && is_in_function && !may_be_counter {
            let error = Diagnostic::new(
                Code::Unsupported,
                "a function assigns a variable of its module",
            )
            .label(span, "this is declared outside the function")
            .help("declare it inside, or make the function a task");
            return Err(lowerer.report(error));
        }
    }
    Ok(())
}

/// It goes on after an error in a `<=`, which no later statement depends on.
fn run_block(lowerer: &mut Lowerer, statements: &[StatementId]) -> Result<(), Reported> {
    // A block has no span of its own.
    let span = lowerer.scopes.module.name.span;

    lowerer.nested(span, |lowerer| {
        let mut outcome = Ok(());
        for &statement in statements {
            if lowerer.scopes.execution.flow.is_unreachable {
                break;
            }

            match lowerer.context.tree[statement] {
                Statement::Assign {
                    is_blocking: false, ..
                } => outcome = outcome.and(run(lowerer, statement)),
                _ => run(lowerer, statement)?,
            }
        }
        outcome
    })
}

fn run_scoped(lowerer: &mut Lowerer, scope: BlockId, body: StatementId) -> Result<(), Reported> {
    let block = &lowerer.context.tree[scope];
    let outer = lowerer.scope;
    lowerer.scope = enter_scope(lowerer, scope, outer)?.scope;

    let kind = ExitKind::Block(block.label.map_or(Symbol::NONE, |label| label.symbol));
    let outcome = with_exit(lowerer, kind, block.span, |lowerer| {
        renew_variables(lowerer, block);
        run_declared_values(lowerer, block)?;
        run(lowerer, body)
    });

    lowerer.scope = outer;
    outcome
}

/// A chain of `else if` is one choice, so that its length costs no stack.
fn run_if(lowerer: &mut Lowerer, first: StatementId, span: Span) -> Result<(), Reported> {
    let mut tests = Vec::new();
    Choice::run(lowerer, span, |lowerer, choice| {
        let mut rest = Some(first);

        while let Some(statement) = rest {
            match lowerer.context.tree[statement] {
                Statement::If {
                    condition,
                    then,
                    otherwise,
                } if !choice.is_settled => {
                    let truth = condition_of(lowerer, condition)?;
                    tests.push(Test {
                        expr: condition,
                        truth,
                    });
                    choice.arm(lowerer, truth, then)?;
                    rest = otherwise;
                }
                _ => return choice.arm(lowerer, Bit::ONE, statement),
            }
        }
        Ok(())
    })?;

    note_conditions(lowerer, tests);
    Ok(())
}

fn run_jump(lowerer: &mut Lowerer, kind: Jump, span: Span) -> Result<(), Reported> {
    let is_target = |exit: ExitKind| match (kind, exit) {
        (Jump::Disable(name), ExitKind::Block(label) | ExitKind::Subroutine(label)) => {
            name.symbol == label
        }
        (Jump::Break, ExitKind::Loop)
        | (Jump::Continue, ExitKind::Turn)
        | (Jump::Return(_), ExitKind::Subroutine(_)) => true,
        _ => false,
    };

    // No jump leads out of a subroutine into its caller.
    let exits = &lowerer.scopes.execution.flow.exits;
    let nearest = exits
        .iter()
        .rposition(|exit| is_target(exit.kind) || matches!(exit.kind, ExitKind::Subroutine(_)));
    let Some(exit) = nearest.filter(|&exit| is_target(exits[exit].kind)) else {
        return Err(lowerer.report(nothing_to_end(lowerer.context, kind, span)));
    };

    if let Jump::Return(Some(value)) = kind
        && let ExitKind::Subroutine(name) = exits[exit].kind
    {
        write_result(lowerer, name, value)?;
    }
    jump(lowerer, exit, Bit::ONE, span)
}

#[cold]
fn nothing_to_end(context: Context, kind: Jump, span: Span) -> Diagnostic {
    let error = |message| Diagnostic::new(Code::Unsupported, message);
    if !matches!(kind, Jump::Break) {
        return error("there is nothing here for this to end")
            .label(span, "not inside such a block")
            .help("`continue` needs a loop around it, and `disable` the block that it names");
    }

    let has_semicolon = context.sources.around(span).after.starts_with(';');
    error("`break` only ends a loop: a `case` item ends by itself, and needs no `break` as in C")
        .label(span, "this is in no loop")
        .help("remove `break;`")
        .replace(
            span.to(span.following(0, usize::from(has_semicolon))),
            "",
            false,
        )
}
