//! Unrolls `for`, `while` and `repeat`.
//!
//! A loop ends when its condition is the constant 0. A condition that depends on nets is a jump out
//! of the loop, so `for (i = 0; i < 8 && !found; i++)` is read.

use super::branches::{jump, with_exit};
use super::flow::ExitKind;
use super::statements::run;
use super::writes::Slot;
use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::cells::{Bit, Bits};
use crate::elaborate::lower::{INTEGER_WIDTH, Lowerer};
use crate::elaborate::scope::NetId;
use crate::source::Span;
use crate::support::text::counted;
use crate::syntax::{ExprId, ExprKind, Name, Repetition, Statement, StatementId};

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
        let mut counter = Counter::of(lowerer, body, step, expr);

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
            if let Some(error) = counter
                .as_mut()
                .and_then(|counter| counter.repeats(lowerer, goes_on, span))
            {
                return Err(lowerer.report(error));
            }
        }
        Ok(())
    })
}

/// The variable of a `for` that alone decides whether it goes on.
struct Counter {
    net: NetId,
    /// Its value after the last turn whose number was a power of two. By Brent's method, any cycle
    /// comes back to such a value.
    remembered: Bits,
    turns: usize,
}

impl Counter {
    fn of(
        lowerer: &Lowerer,
        body: StatementId,
        step: Option<StatementId>,
        condition: ExprId,
    ) -> Option<Self> {
        let tree = lowerer.context.tree;
        let step = tree[step?].assignment()?;
        let symbol = lowerer.context.symbol(step.target)?;

        let is_other_net = |name: &Name| {
            name.symbol != symbol
                && lowerer
                    .scopes
                    .find_net(lowerer.scope, name.symbol)
                    .is_some()
        };
        let is_call = |term: ExprId| matches!(tree[term].kind, ExprKind::UserCall(..));
        let may_end_it = |statement: &Statement| match *statement {
            Statement::Assign { target, .. } => tree
                .parts(target)
                .any(|part| tree.base_name(part) == Some(symbol)),
            _ => matches!(statement, Statement::Jump(..) | Statement::Call { .. }),
        };
        if tree
            .names_in(vec![condition, step.value])
            .iter()
            .any(is_other_net)
            || tree.terms(vec![condition, step.value]).any(is_call)
            || tree.statements_in(body).any(may_end_it)
        {
            return None;
        }

        Some(Self {
            net: lowerer.scopes.find_net(lowerer.scope, symbol)?,
            remembered: Bits::new(),
            turns: 0,
        })
    }

    /// Counts a turn. Gives the error if the counter has had its present value before.
    fn repeats(&mut self, lowerer: &Lowerer, goes_on: Bit, condition: Span) -> Option<Diagnostic> {
        let writes = &lowerer.scopes.execution.writes;
        let bits = lowerer.scopes.net_bits(self.net).into_iter();
        let value: Bits = bits
            .map(|bit| writes.get(Slot::blocking(bit)).value)
            .collect();

        if value == self.remembered && goes_on == Bit::ONE {
            return Some(endless(lowerer, self.net, condition));
        }
        self.turns += 1;
        if self.turns.is_power_of_two() {
            self.remembered = value;
        }
        None
    }
}

#[cold]
fn endless(lowerer: &Lowerer, counter: NetId, condition: Span) -> Diagnostic {
    let net = lowerer.scopes.net(counter);
    let name = lowerer.context.text(net.name);
    let test = lowerer.context.quote(condition);
    let width = net.cells().len();

    let (cause, help) = if width < INTEGER_WIDTH {
        (
            format!(
                "has only {} and wraps around before `{test}` can fail",
                counted(width, "bit")
            ),
            format!("declare it as `integer {name};`"),
        )
    } else {
        (
            format!("never gets to a value for which `{test}` fails"),
            format!("check the step, as in `{name} = {name} + 1`"),
        )
    };
    Diagnostic::new(
        Code::LimitExceeded,
        format!("this loop never ends: `{name}` {cause}"),
    )
    .label(condition, "this is true in every turn")
    .label(net.span, "declared here")
    .help(help)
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
