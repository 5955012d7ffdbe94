//! What each kind of gate computes. A new gate primitive gets its logic here.

use crate::elaborate::cells::{Bit, Cells};
use crate::syntax::GateKind;

/// The output of a gate with any number of inputs.
///
/// Verilog's bitwise, logical and reduction operators are these same gates.
#[inline]
pub(super) fn gate_output(cells: &mut Cells, kind: GateKind, inputs: &[Bit]) -> Bit {
    let combined = match kind {
        GateKind::And | GateKind::Nand => cells.all(inputs),
        GateKind::Or | GateKind::Nor => cells.any(inputs),
        GateKind::Xor | GateKind::Xnor => cells.parity(inputs),
        // These have one input, and the OR of one bit is that bit.
        GateKind::Buf | GateKind::Not => cells.any(inputs),

        GateKind::PullDown => Bit::ZERO,
        GateKind::PullUp => Bit::ONE,
        GateKind::BufIf0 | GateKind::BufIf1 | GateKind::NotIf0 | GateKind::NotIf1 => {
            return tri_state_output(cells, kind, inputs[0], inputs[1]);
        }
    };

    if kind.inverts() {
        cells.not(combined)
    } else {
        combined
    }
}

fn tri_state_output(cells: &mut Cells, kind: GateKind, data: Bit, control: Bit) -> Bit {
    let data = if kind.inverts() {
        cells.not(data)
    } else {
        data
    };
    let enable = if kind.enabling_value() == Some(true) {
        control
    } else {
        cells.not(control)
    };

    cells.tri_state(data, enable)
}
