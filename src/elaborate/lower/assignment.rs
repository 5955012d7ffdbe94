//! Continuous assignments: `assign`, a value in a net's declaration, and supply nets.

use super::expression::Lowerer;
use crate::diagnostic::Reported;
use crate::elaborate::cells::{Bit, Bits};
use crate::elaborate::scope::NetId;
use crate::source::Span;
use crate::syntax::{Declaration, Direction, ExprId, Name, NetKind};

pub(crate) fn lower_assignment(
    lowerer: &mut Lowerer,
    target: ExprId,
    value: ExprId,
) -> Result<(), Reported> {
    let Ok(bits) = lowerer.target(target) else {
        // The value may have errors of its own.
        lowerer.lower(value, 0)?;
        return Err(Reported);
    };
    assign(lowerer, &bits, lowerer.context.span(target), value)
}

/// Drives those nets of a declaration that it gives a value to.
pub(crate) fn lower_declaration(
    lowerer: &mut Lowerer,
    declaration: &Declaration,
) -> Result<(), Reported> {
    // The value of a variable or an input is no continuous assignment; see `declared_values`.
    if declaration.is_variable() || declaration.direction == Some(Direction::Input) {
        return Ok(());
    }

    let mut outcome = Ok(());
    for declarator in &declaration.nets {
        let Name { symbol, span } = declarator.name;

        if let Some(NetKind::Supply(level)) = declaration.kind
            && let Some(net) = lowerer.scopes.find_net(lowerer.scope, symbol)
        {
            drive_supply(lowerer, net, Bit::from(level), span);
        }

        if let Some(value) = declarator.value
            && let Some(net) = lowerer.scopes.find_net(lowerer.scope, symbol)
            && assign(lowerer, &lowerer.scopes.net_bits(net), span, value).is_err()
        {
            lowerer.reporter.poison(symbol);
            outcome = Err(Reported);
        }
    }
    outcome
}

/// `target` is the text that names the `bits`.
fn assign(
    lowerer: &mut Lowerer,
    bits: &[Bit],
    target: Span,
    value: ExprId,
) -> Result<(), Reported> {
    let values = lowerer.lower_to_fit(value, bits.len(), target)?;
    lowerer.drivers().drive(bits, &values, target);
    Ok(())
}

/// An input is left for the instance's parent to drive.
fn drive_supply(lowerer: &mut Lowerer, net: NetId, level: Bit, span: Span) {
    if lowerer.scopes.symbols.facts(net).direction == Some(Direction::Input) {
        return;
    }

    let bits = lowerer.scopes.net_bits(net);
    let levels = Bits::from_elem(level, bits.len());
    lowerer.drivers().drive(&bits, &levels, span);

    // A supply that nothing reads is no mistake.
    lowerer.scopes.symbols.facts_mut(net).is_read = true;
}
