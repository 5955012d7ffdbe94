//! Explains a second driver, or a driven input, by a statement whose output is on the wrong side.

use crate::circuit::ScopeId;
use crate::diagnostic::{Code, Diagnostic};
use crate::elaborate::cells::{Bit, Cells};
use crate::elaborate::context::Context;
use crate::elaborate::report::Reporter;
use crate::elaborate::scope::Scopes;
use crate::syntax::{ExprId, Gate, Item};

/// The module must be wired. The sign of such a statement is that nothing drives its last net.
pub(crate) fn anticipate_swapped_sides(
    context: Context,
    scopes: &Scopes,
    cells: &Cells,
    reporter: &mut Reporter,
) {
    if reporter.miswiring_count() == 0 && cells.buses.drivers.is_empty() {
        return;
    }

    let is_undriven = |expr: ExprId| {
        let symbol = context.tree.base_name(expr);
        let net = symbol.and_then(|symbol| scopes.find_net(ScopeId::MODULE, symbol));
        net.is_some_and(|net| {
            scopes
                .net(net)
                .cells()
                .all(|cell| cells.is_open(Bit::new(cell)))
        })
    };

    for item in scopes.items(ScopeId::MODULE) {
        let (first, cause) = match *item {
            Item::Gate(ref gate) => match context.tree[gate.terminals] {
                [first, .., last] if is_undriven(last) => (first, output_last(context, gate)),
                _ => continue,
            },
            Item::Assign { target, value, .. } if is_undriven(value) => {
                (target, backwards(context, target, value))
            }
            _ => continue,
        };

        for symptom in [Code::MultipleDrivers, Code::DrivenInput] {
            reporter.anticipate(symptom, context.span(first), &cause);
        }
    }
}

fn output_last(context: Context, gate: &Gate) -> Diagnostic {
    let terminals = &context.tree[gate.terminals];
    let (first, last) = (terminals[0], terminals[terminals.len() - 1]);
    let mut texts: Vec<_> = terminals
        .iter()
        .map(|&terminal| context.source(terminal))
        .collect();
    texts.rotate_right(1);
    let cure = texts.join(", ");

    let (driven, meant) = (context.quoted(first), context.quoted(last));
    let message = format!(
        "a gate's output comes first, so this `{}` drives `{driven}`, and not `{meant}`",
        gate.kind.name()
    );
    Diagnostic::new(Code::MultipleDrivers, message)
        .label(context.span(first), "this has a driver already")
        .label(context.span(last), "and nothing drives this")
        .help(format!("list the terminals as `({cure})`"))
        .replace(context.span(first).to(context.span(last)), cure, false)
}

fn backwards(context: Context, target: ExprId, value: ExprId) -> Diagnostic {
    let (driven, meant) = (context.quoted(target), context.quoted(value));
    let cure = format!("{} = {}", context.source(value), context.source(target));

    let message = format!("this assignment is backwards: it drives `{driven}`, and not `{meant}`");
    Diagnostic::new(Code::DrivenInput, message)
        .label(
            context.span(target),
            "the left side is driven, and this has a driver already",
        )
        .label(context.span(value), "nothing drives this")
        .rewrite(context.span(target).to(context.span(value)), &cure, false)
}
