//! What the modules that are no part of the design do to it.
//!
//! A module without ports is passed over as a test bench, but a simulator would run it. It can
//! reach into the top module by that module's name.

use super::defparams::{Defparam, instance_names};
use crate::diagnostic::{Code, Diagnostic};
use crate::elaborate::lower::Lowerer;
use crate::source::Span;
use crate::syntax::{ExprId, ExprKind, Item, Module, Provenance};

/// The defparams that other modules aim at the top module, which `lowerer` is about to build.
/// Whatever else they do that would change it is reported.
pub(crate) fn outside_defparams(lowerer: &mut Lowerer) -> Vec<Defparam> {
    let tree = lowerer.context.tree;
    let top = lowerer.scopes.module.name.symbol;
    let mut defparams = Vec::new();

    for module in &tree.modules {
        if module.provenance != Provenance::Design || module.name.symbol == top {
            continue;
        }

        for item in &module.items {
            if let &Item::Defparam { target, value } = item
                && leads_into_top(lowerer, module, target)
                && tree.names_in(vec![target, value]).len() == 1
            {
                defparams.extend(Defparam::new(lowerer, target, value).map(Defparam::entered));
            } else if module.ports.is_empty() {
                tree.each_item(std::slice::from_ref(item), |item| {
                    check_item(lowerer, module, item);
                });
            }
        }
    }
    defparams
}

fn check_item(lowerer: &mut Lowerer, module: &Module, item: &Item) {
    let tree = lowerer.context.tree;
    let targets = match *item {
        Item::Defparam { target, .. } | Item::Assign { target, .. } => vec![target],
        Item::Gate(gate) => {
            let terminals = &tree[gate.terminals];
            terminals[..gate.kind.output_count(terminals.len())].to_vec()
        }
        _ => return,
    };

    for target in targets.into_iter().flat_map(|target| tree.parts(target)) {
        let span = tree[target].span;
        if leads_into_top(lowerer, module, target) {
            lowerer.report(changes_top(lowerer, span));
        } else if let Item::Defparam { .. } = item {
            lowerer.report(in_test_bench(lowerer, module, span));
        }
    }
}

/// Whether the expression is a path that starts with the name of the top module.
fn leads_into_top(lowerer: &Lowerer, module: &Module, mut expr: ExprId) -> bool {
    let top = lowerer.scopes.module.name.symbol;
    let mut is_path = false;

    loop {
        match lowerer.context.tree[expr].kind {
            ExprKind::Member(base, _) => {
                is_path = true;
                expr = base;
            }
            ExprKind::Index(base, _) | ExprKind::Slice { base, .. } => expr = base,
            ExprKind::Name { symbol, .. } if is_path && symbol == top => {
                return !instance_names(&module.items).any(|instance| instance == top);
            }
            _ => return false,
        }
    }
}

#[cold]
fn changes_top(lowerer: &Lowerer, span: Span) -> Diagnostic {
    let top = lowerer.context.text(lowerer.scopes.module.name.symbol);

    Diagnostic::new(
        Code::Unsupported,
        format!("this changes `{top}` from outside"),
    )
    .label(
        span,
        "gatesat reads only a `defparam` with plain numbers here",
    )
    .help(format!(
        "move it into `{top}`, and drop the `{top}.` from its path"
    ))
}

#[cold]
fn in_test_bench(lowerer: &Lowerer, bench: &Module, span: Span) -> Diagnostic {
    let bench = lowerer.context.text(bench.name.symbol);
    let top = lowerer.context.text(lowerer.scopes.module.name.symbol);

    Diagnostic::new(
        Code::LeftOut,
        format!("this `defparam` is left out, with the rest of `{bench}`"),
    )
    .label(span, "a module without ports is taken for a test bench")
    .help(format!(
        "set a parameter of `{top}` with `--param NAME=VALUE`, or move the `defparam` into `{top}`"
    ))
}
