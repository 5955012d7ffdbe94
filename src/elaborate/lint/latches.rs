//! The warning for a latch, which points to the branch that leaves its variable unassigned.

use rustc_hash::FxHashSet;

use crate::diagnostic::{Code, Diagnostic};
use crate::elaborate::context::Context;
use crate::source::Span;
use crate::support::names::Symbol;
use crate::syntax::{Statement, StatementId, Tree};

/// A way through a choice on which a variable is not assigned. The surer causes come first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Gap {
    CaseItem,
    Branch,
    NoElse,
    NoDefault,
}

/// `assignment` is one of the variable's. With the `body` of its block, the cause is looked for.
pub(crate) fn latch_warning(
    context: Context,
    symbol: Symbol,
    assignment: Span,
    body: Option<StatementId>,
) -> Diagnostic {
    const KEEPS: &str = "it keeps its value when no assignment runs";

    let name = context.text(symbol);
    let default = format!(
        "give `{name}` a value at the start of the block; if a latch is meant, write `always_latch`"
    );
    let Some((gap, place)) = body.and_then(|body| find_gap(context.tree, body, symbol)) else {
        let message = format!("`{name}` is not always assigned, so it is a latch");
        return Diagnostic::new(Code::InferredLatch, message)
            .label(assignment, KEEPS)
            .help(default);
    };

    let (cause, label, cure) = match gap {
        Gap::CaseItem => (
            "an item of this `case` does not assign",
            "here",
            "assign it in every item",
        ),
        Gap::Branch => (
            "one branch of this `if` does not assign",
            "here",
            "assign it in both branches",
        ),
        Gap::NoElse => (
            "this `if` has no `else` that assigns",
            "when this is false",
            "add the `else`",
        ),
        Gap::NoDefault => (
            "this `case` has no `default` that assigns",
            "when no item matches this",
            "add a `default:`",
        ),
    };
    Diagnostic::new(
        Code::InferredLatch,
        format!("{cause} `{name}`, so `{name}` is a latch"),
    )
    .label(place, format!("{label}, it keeps its old value"))
    .label(assignment, "assigned here")
    .help(format!("{cure}, or {default}"))
}

fn find_gap(tree: &Tree, body: StatementId, symbol: Symbol) -> Option<(Gap, Span)> {
    let statements: Vec<_> = tree.statement_ids_in(body).collect();
    let mut assigning = FxHashSet::default();
    let mut gaps = Vec::new();

    // Backwards, each statement comes after those inside it.
    for &id in statements.iter().rev() {
        let assigns = |inner: &StatementId| assigning.contains(inner);
        let is_assigning = match tree[id] {
            Statement::Assign { target, .. } => tree
                .parts(target)
                .any(|part| tree.base_name(part) == Some(symbol)),
            Statement::Block(ref inner) => inner.iter().any(assigns),
            Statement::Scoped { body, .. } | Statement::Loop { body, .. } => assigns(&body),
            Statement::If {
                condition,
                then,
                otherwise,
            } => {
                let sides = (assigns(&then), otherwise.as_ref().map(assigns));
                match sides {
                    (true, None) => gaps.push((Gap::NoElse, tree[condition].span)),
                    (true, Some(false)) | (false, Some(true)) => {
                        gaps.push((Gap::Branch, tree[condition].span));
                    }
                    _ => {}
                }
                sides.0 || sides.1 == Some(true)
            }
            Statement::Case(ref case) => {
                let is_assigning = case.arms.iter().any(|arm| assigns(&arm.body));
                let subject = tree[case.subject].span;
                match case.arms.iter().find(|arm| !assigns(&arm.body)) {
                    _ if !is_assigning => {}
                    Some(arm) => match tree[arm.labels].first() {
                        Some(&label) => gaps.push((Gap::CaseItem, tree[label].span)),
                        None => gaps.push((Gap::NoDefault, subject)),
                    },
                    None if case.arms.iter().any(|arm| tree[arm.labels].is_empty()) => {}
                    None => gaps.push((Gap::NoDefault, subject)),
                }
                is_assigning
            }
            Statement::Call { .. } | Statement::ReadMemory { .. } | Statement::Jump(..) => false,
        };
        if is_assigning {
            assigning.insert(id);
        }
    }
    gaps.into_iter().min()
}
