//! Black boxes: instances whose insides are left out, so that their outputs may have any value.
//!
//! `declared` makes one of a module's header. For a module that no file defines, `inferred` tells
//! the outputs from the inputs by the nets that an instance connects.

mod declared;
mod inferred;

pub(crate) use declared::{declare_header, empty_inside};
pub(crate) use inferred::infer_black_boxes;

const POWER_NAMES: [&str; 11] = [
    "vdd", "vss", "vcc", "gnd", "vpwr", "vgnd", "vpb", "vnb", "vpw", "vnw", "kapwr",
];

/// What may follow one of those, before any digits, as in `vccd1` and `VDDIO`.
const POWER_DOMAINS: [&str; 7] = ["", "a", "d", "e", "io", "pe", "ce"];

/// Verilog does not say which pins are for power, so for a black box their names must. They are not
/// compared, since only one of two netlists may have them.
fn is_power_name(pin: &str) -> bool {
    let pin = pin.to_ascii_lowercase();
    let stem = pin.trim_end_matches(|c: char| c.is_ascii_digit());

    POWER_NAMES.iter().any(|name| {
        stem.strip_prefix(name)
            .is_some_and(|domain| POWER_DOMAINS.contains(&domain))
    })
}
