//! Values in declarations that are not continuous assignments: those of variables and of inputs.
//!
//! `reg [3:0] mask = 4'h6;` gives a first value, which a bit keeps for ever if nothing assigns it.
//! `input enable = 1'b1` gives a default, for the instances that do not mention the port.

use super::expression::Lowerer;
use crate::circuit::ScopeId;
use crate::elaborate::body::Ports;
use crate::elaborate::cells::{Bit, Bits, Drive};
use crate::syntax::{Declarator, Direction, ExprId, Item};

/// Drives the bits of variables that nothing else drives. The module must be wired.
pub(crate) fn drive_constant_variables(lowerer: &mut Lowerer) {
    for scope in (0..lowerer.scopes.layout.scopes.len()).map(ScopeId::new) {
        lowerer.scope = scope;

        for item in lowerer.scopes.items(scope) {
            if let Item::Declaration(declaration) = item
                && declaration.is_variable()
            {
                for declarator in &declaration.nets {
                    drive_variable(lowerer, declarator);
                }
            }
        }
    }
}

/// A variable whose first value is in doubt stays undriven, and the check on nets reports that.
fn drive_variable(lowerer: &mut Lowerer, declarator: &Declarator) {
    let name = declarator.name;
    let Some(value) = declarator.value else {
        return;
    };
    let Some(net) = lowerer.scopes.find_net(lowerer.scope, name.symbol) else {
        return;
    };

    let bits = lowerer.scopes.net_bits(net);
    let is_assigned = |&bit: &Bit| !lowerer.cells.is_open(bit);
    if bits.iter().all(is_assigned)
        || lowerer
            .scopes
            .module
            .named_in_initial
            .contains(&name.symbol)
    {
        return;
    }

    let purpose = "a variable's first value";
    let Some(constant) = lowerer.silently(|lowerer| lowerer.constant(value, bits.len(), purpose))
    else {
        lowerer.scopes.symbols.facts_mut(net).has_ignored_value = true;
        return;
    };
    for (bit, value) in bits.into_iter().zip(constant.bits) {
        if lowerer.cells.is_open(bit) {
            lowerer
                .drivers()
                .drive(&[bit], &[value], Drive::GATE, name.span);
        }
    }
}

/// Gives the input ports the defaults that they are declared with.
pub(crate) fn set_port_defaults(lowerer: &mut Lowerer, ports: &mut Ports) {
    for item in lowerer.scopes.items(ScopeId::MODULE) {
        let Item::Declaration(declaration) = item else {
            continue;
        };
        if declaration.direction != Some(Direction::Input) {
            continue;
        }

        for declarator in &declaration.nets {
            if let Some(value) = declarator.value
                && let Some(&position) = ports.positions.get(&declarator.name.symbol)
                && let Some(port) = ports.list.get_mut(position)
            {
                port.default = default_bits(lowerer, value, port.bits.len());
            }
        }
    }
}

/// A default such as `1'bx` is as good as none.
fn default_bits(lowerer: &mut Lowerer, value: ExprId, width: usize) -> Option<Bits> {
    let mut bits = lowerer
        .known_constant(value, width, "an input's default")
        .ok()??
        .bits;
    bits.truncate(width);
    Some(bits)
}
