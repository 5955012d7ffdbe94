//! Explains an index that is one past the end by the loop that counts it with `<=`.

use crate::diagnostic::Diagnostic;
use crate::elaborate::context::Context;
use crate::syntax::{BinaryOp, ExprId, ExprKind, Generate, Item, Module, Repetition, Statement};

/// The condition `i <= n` of the innermost loop over `i` around the select `a[i]`, if it has that form.
pub(crate) fn inclusive_loop_bound(
    context: Context,
    module: &Module,
    select: ExprId,
) -> Option<ExprId> {
    let tree = context.tree;
    let ExprKind::Index(_, index) = tree[select].kind else {
        return None;
    };
    let counter = context.symbol(index)?;

    let mut conditions = Vec::new();
    tree.each_item(&module.items, |item| {
        let body = match item {
            Item::Process(process) => process.body,
            &Item::Subroutine(id) => tree[id].body,
            Item::Generate(generate) => {
                if let Generate::For(header, body) = **generate
                    && context
                        .sources
                        .contains(tree[body].span, context.span(select))
                {
                    conditions.push(header.condition);
                }
                return;
            }
            _ => return,
        };
        for statement in tree.statements_in(body) {
            if let Statement::Loop {
                repetition: Repetition::While(condition),
                body,
                ..
            } = *statement
                && tree.mentions(condition, counter)
                && tree
                    .terms(tree.statement_wiring(body))
                    .any(|term| term == select)
            {
                conditions.push(condition);
            }
        }
    });

    conditions.retain(|&condition| tree.mentions(condition, counter));
    let nearest = conditions
        .into_iter()
        .max_by_key(|&condition| context.span(condition))?;
    matches!(
        tree[nearest].kind,
        ExprKind::Binary(BinaryOp::LessEqual, ..)
    )
    .then_some(nearest)
}

/// Adds the loop to the diagnostic of the select.
pub(crate) fn one_turn_too_many(
    context: Context,
    mut select: Diagnostic,
    condition: ExprId,
) -> Diagnostic {
    let span = context.span(condition);
    select.message = format!("the loop runs one turn too many, so {}", select.message);

    let cure = context.source(condition).replacen("<=", "<", 1);
    select
        .label(span, "this includes the last value")
        .rewrite(span, &cure, false)
}
