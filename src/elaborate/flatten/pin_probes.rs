//! Wires the pins that a question names, such as `q$next`, to their registers.

use rustc_hash::FxHashMap;

use super::copy::Flat;
use crate::circuit::Role;
use crate::diagnostic::{Code, Diagnostic};
use crate::elaborate::body::{PinProbe, Register};
use crate::elaborate::cells::{Bit, Cell, Drive};
use crate::source::Span;

/// Returns the errors for the names that have no such pin, given the cells that are `observed`.
/// Only the bits that the question selects need one.
pub(super) fn wire_pin_probes(
    flat: &mut Flat,
    probes: &[PinProbe],
    observed: impl Iterator<Item = Bit>,
) -> Vec<Diagnostic> {
    if probes.is_empty() {
        return Vec::new();
    }

    let is_read = reads_of_question(&flat.cells, probes[0].cell, observed);
    let by_state = flat
        .registers
        .iter()
        .map(|register| (register.state, register));
    let registers: FxHashMap<Bit, &Register> = by_state.collect();

    let mut errors = Vec::new();
    let mut last_fault = None;
    for probe in probes {
        let register = registers.get(&driver_of(probe.state, &flat.cells));
        let pin = register.and_then(|register| pin_of(register, probe.role));

        if pin.is_none() && is_read[probe.cell.index()] && last_fault != Some(probe.span) {
            errors.push(no_such_pin(probe.span, register.is_some()));
            last_fault = Some(probe.span);
        }
        let source = pin.unwrap_or(Bit::ZERO);
        flat.cells.to_mut()[probe.cell.index()] = Cell::Wire(source, Drive::GATE);
    }
    errors
}

/// Marks the cells from `first` on that the observed ones depend on.
fn reads_of_question(cells: &[Cell], first: Bit, observed: impl Iterator<Item = Bit>) -> Vec<bool> {
    let mut is_read = vec![false; cells.len()];
    let mut waiting: Vec<Bit> = observed.collect();

    while let Some(bit) = waiting.pop() {
        if bit.index() >= first.index() && !is_read[bit.index()] {
            is_read[bit.index()] = true;
            waiting.extend(cells[bit.index()].operands());
        }
    }
    is_read
}

/// Follows wires and ports back. The count of steps ends a loop of them.
fn driver_of(mut bit: Bit, cells: &[Cell]) -> Bit {
    for _ in 0..cells.len() {
        let Cell::Wire(source, _) = cells[bit.index()] else {
            break;
        };
        bit = source;
    }
    bit
}

/// A reset or set that the register does not have is never asserted.
fn pin_of(register: &Register, role: Role) -> Option<Bit> {
    match role {
        Role::State => Some(register.state),
        Role::Clear | Role::Preset => Some(register.pin(role).unwrap_or(Bit::ZERO)),
        _ => register.pin(role),
    }
}

fn no_such_pin(span: Span, is_register: bool) -> Diagnostic {
    let label = if is_register {
        "only a flip-flop with a clock has `$clock`, and only a latch has `$enable`"
    } else {
        "no flip-flop or latch drives this net directly"
    };
    Diagnostic::new(Code::UnknownNet, "there is no such pin")
        .label(span, label)
        .help("`gatesat stats` lists the pins among the outputs")
}
