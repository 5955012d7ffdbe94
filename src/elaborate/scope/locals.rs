//! The names that a function, a task or a block of statements declares.

use std::mem;

use super::entities::NetId;
use super::first_pass::declare_values;
use super::scopes::ItemSite;
use super::symbols::ObjectKind;
use crate::circuit::ScopeId;
use crate::diagnostic::Reported;
use crate::elaborate::lower::Lowerer;
use crate::elaborate::report::Cost;
use crate::syntax::{Block, Direction};

const SCOPE_COST: Cost = Cost::steps(200);

/// How long a block's variables keep their values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Lifetime {
    /// For ever, so that they may be registers.
    Static,
    Call,
}

/// An argument of a subroutine.
#[derive(Clone, Copy)]
pub(crate) struct Formal {
    pub net: NetId,
    pub direction: Direction,
}

/// Makes a scope of the block, and returns it with the arguments that it declares.
pub(crate) fn declare_block<'m>(
    lowerer: &mut Lowerer<'_, 'm>,
    block: &'m Block,
    outer: ScopeId,
    lifetime: Lifetime,
) -> Result<(ScopeId, Vec<Formal>), Reported> {
    lowerer.spend(SCOPE_COST, block.span)?;

    let label = block
        .label
        .map_or("unnamed", |label| lowerer.context.text(label.symbol));
    let site = ItemSite {
        scope: outer,
        position: usize::MAX,
    };
    // Later passes look for first values among a scope's items, which only static variables have.
    let items = if lifetime == Lifetime::Static {
        &block.items[..]
    } else {
        &[]
    };
    let scope = lowerer.scopes.add_scope(site, label.into(), items);

    let first_net = lowerer.scopes.layout.nets.len();
    let own_scope = mem::replace(&mut lowerer.scope, scope);
    let declared = lowerer.nested(block.span, |lowerer| {
        declare_values(lowerer, &block.items, &[]);
        Ok(())
    });

    // The name of a block leads to its variables, as in `adder.carry`.
    lowerer.scope = outer;
    if lifetime == Lifetime::Static
        && let Some(label) = block.label
        && lowerer.declarer().existing(label).is_none()
    {
        lowerer.declarer().declare(label, ObjectKind::Block(scope));
    }
    lowerer.scope = own_scope;
    declared?;

    let mut formals = Vec::new();
    for net in (first_net..lowerer.scopes.layout.nets.len()).map(NetId::new) {
        // A constant function in one of its ranges may have declared nets of its own.
        if lifetime == Lifetime::Static || lowerer.scopes.net(net).scope != scope {
            continue;
        }

        let facts = lowerer.scopes.symbols.facts_mut(net);
        formals.extend(
            facts
                .direction
                .take()
                .map(|direction| Formal { net, direction }),
        );
        facts.is_local = true;
        facts.is_read_in_block = true;
    }
    Ok((scope, formals))
}
