//! The names that power and ground pins usually have.

const POWER_NAMES: [&str; 11] = [
    "vdd", "vss", "vcc", "gnd", "vpwr", "vgnd", "vpb", "vnb", "vpw", "vnw", "kapwr",
];

/// What may follow one of those, before any digits, as in `vccd1` and `VDDIO`.
const POWER_DOMAINS: [&str; 7] = ["", "a", "d", "e", "io", "pe", "ce"];

/// Verilog does not say which pins are for power, so where nothing else tells, their names must.
pub(crate) fn is_power_name(pin: &str) -> bool {
    let pin = pin.to_ascii_lowercase();
    let stem = pin.trim_end_matches(|c: char| c.is_ascii_digit());

    POWER_NAMES.iter().any(|name| {
        stem.strip_prefix(name)
            .is_some_and(|domain| POWER_DOMAINS.contains(&domain))
    })
}
