//! Says which bits of a net the solver has proved constant.
//!
//! A bit counts as constant only if it has the same value in every copy of the net.

use crate::elaborate::ElaboratedModules;
use crate::lsp::analysis::NetCopy;
use crate::lsp::solver::Job;
use crate::query::ConstantBits;
use crate::support::text::{counted, shortened};

/// The most bits to name, in a net that is constant only in part.
const MOST_NAMED: usize = 8;
/// A constant of more digits than this loses its middle.
const MOST_DIGITS: usize = 128;

/// A bit of a net that is proved constant.
struct ConstantBit {
    /// The least significant bit has position 0.
    position: usize,
    /// Either 0 or 1.
    value: u8,
}

/// The line on constants, for a net that has at least one copy.
pub(super) fn describe_constants(
    modules: &ElaboratedModules,
    copies: &[NetCopy],
    job: Option<&Job>,
) -> String {
    let Some(job) = job else {
        return "The solver looks for constants once there are no errors.".into();
    };
    let Some(constants) = job.wait_for_constants() else {
        return "The solver is still looking for constants.".into();
    };

    let first = &copies[0];
    let width = first.net.cells().len();
    let bits = constant_in_every_copy(constants, copies);

    match &bits[..] {
        [] => "Not proved constant.".into(),
        [bit] if width == 1 => format!("Proved constant: always {}.", bit.value),
        _ if bits.len() == width && first.net.dimensions.is_empty() => {
            let digits: String = bits.iter().map(|bit| bit.value.to_string()).collect();
            let digits = shortened(&digits, MOST_DIGITS);
            format!("Proved constant: always {width}'b{digits}.")
        }
        _ => format!("Proved constant in part: {}.", list(&bits, first, modules)),
    }
}

/// The constant bits, with the most significant first. Copies of different shapes have no bits that
/// correspond, and so have none.
fn constant_in_every_copy(constants: &ConstantBits, copies: &[NetCopy]) -> Vec<ConstantBit> {
    if !NetCopy::have_one_shape(copies) {
        return Vec::new();
    }

    let first = &copies[0];
    let mut bits = Vec::new();
    for position in (0..first.net.cells().len()).rev() {
        let value_in = |copy: &NetCopy| {
            let cell = copy.net.cells().start + position;
            constants.get(&(copy.layout, cell)).copied()
        };

        if let Some(value) = value_in(first)
            && copies.iter().all(|copy| value_in(copy) == Some(value))
        {
            let value = u8::from(value);
            bits.push(ConstantBit { position, value });
        }
    }
    bits
}

/// Lists the first few bits by name, as in `sum[3] = 0, sum[0] = 1`, and counts the rest.
fn list(bits: &[ConstantBit], copy: &NetCopy, modules: &ElaboratedModules) -> String {
    let mut entries = Vec::new();

    for bit in bits.iter().take(MOST_NAMED) {
        let cell = copy.net.cells().start + bit.position;
        let name = modules.bit_name(copy.layout, copy.net, cell);
        entries.push(format!("{name} = {}", bit.value));
    }
    if bits.len() > MOST_NAMED {
        entries.push(counted(bits.len() - MOST_NAMED, "more bit"));
    }

    entries.join(", ")
}
