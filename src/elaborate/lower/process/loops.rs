//! Unrolls `for`, `while` and `repeat`.
//!
//! A loop ends when its condition is the constant 0. A condition that depends on nets is a jump out
//! of the loop, so `for (i = 0; i < 8 && !found; i++)` is read.

use super::branches::{jump, with_exit};
use super::flow::ExitKind;
use super::statements::run;
use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::cells::Bit;
use crate::elaborate::lower::Lowerer;
use crate::source::Span;
use crate::syntax::{Repetition, StatementId};

/// After this many turns whose condition is not constant, the loop is taken to have no bound.
const MOST_UNCERTAIN_TURNS: usize = 1024;

pub(super) fn run_loop(
    lowerer: &mut Lowerer,
    repetition: Repetition,
    body: StatementId,
    step: Option<StatementId>,
) -> Result<(), Reported> {
    let (Repetition::While(expr) | Repetition::Times(expr)) = repetition;
    let span = lowerer.context.span(expr);

    let count = match repetition {
        Repetition::Times(count) => lowerer.integer(count, "the count of a `repeat`")?,
        Repetition::While(_) => i64::MAX,
    };

    with_exit(lowerer, ExitKind::Loop, span, |lowerer| {
        let exit = lowerer.scopes.execution.flow.exits.len() - 1;
        let mut uncertain_turns = 0;

        for _ in 0..count {
            let goes_on = match repetition {
                Repetition::While(condition) => lowerer.truth(condition)?,
                Repetition::Times(_) => Bit::ONE,
            };
            if goes_on == Bit::ZERO {
                break;
            }

            if goes_on != Bit::ONE {
                uncertain_turns += 1;
                if uncertain_turns > MOST_UNCERTAIN_TURNS {
                    return Err(lowerer.report(no_bound(span)));
                }
                let ends = lowerer.cells.not(goes_on);
                jump(lowerer, exit, ends, span)?;
            }

            lowerer.reporter.iterate(span)?;
            with_exit(lowerer, ExitKind::Turn, span, |lowerer| run(lowerer, body))?;
            if lowerer.scopes.execution.flow.is_unreachable {
                break;
            }
            if let Some(step) = step {
                run(lowerer, step)?;
            }
        }
        Ok(())
    })
}

#[cold]
fn no_bound(condition: Span) -> Diagnostic {
    Diagnostic::new(
        Code::NotConstant,
        "this loop has no bound that is known before the circuit runs",
    )
    .label(condition, "this depends on a net")
    .help("count the turns too, as in `for (i = 0; i < 8 && more; i = i + 1)`")
}
