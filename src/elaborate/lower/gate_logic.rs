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
    };

    if kind.inverts() {
        cells.not(combined)
    } else {
        combined
    }
}
