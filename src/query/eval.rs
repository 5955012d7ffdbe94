//! Inputs from the user's text, and truth tables.

use num_bigint::BigUint;

use super::{QueryError, Values};
use crate::circuit::{Assignment, Bus, Circuit};
use crate::diagnostic::{Code, Diagnostic};
use crate::support::text::{counted, quoted_list};
use crate::support::typo::nearest_name;

const MOST_TABLE_BITS: usize = 20;

/// For each input bit, its value if it has been given one.
pub(crate) struct PartialAssignment(pub Vec<Option<bool>>);

impl PartialAssignment {
    /// The other inputs are 0.
    pub fn pattern(&self) -> Assignment {
        Assignment::from_fn(self.0.len(), |position| self.0[position] == Some(true))
    }
}

fn refuse(message: String, help: impl Into<String>) -> QueryError {
    Diagnostic::new(Code::BadArgument, message)
        .help(help)
        .into()
}

/// Each setting is a port, bus or bit, and its value. A later one overrides an earlier.
pub(crate) fn parse_settings<'a>(
    circuit: &Circuit,
    settings: impl IntoIterator<Item = (&'a str, &'a str)>,
) -> Result<PartialAssignment, QueryError> {
    let (buses, mut values) = (
        Bus::group(&circuit.inputs),
        vec![None; circuit.arena.input_count()],
    );
    let ports: rustc_hash::FxHashMap<_, _> = circuit
        .inputs
        .iter()
        .map(|port| (port.name.as_str(), &port.nodes))
        .collect();
    for (name, text) in settings {
        let of_bus = || {
            Some(
                Bus::find(&buses, name.trim())?
                    .iter()
                    .map(|bit| bit.node(&circuit.inputs))
                    .collect::<Vec<_>>(),
            )
        };
        let Some(nodes) = ports.get(name).map(|&nodes| nodes.clone()).or_else(of_bus) else {
            let inputs = || buses.iter().map(|bus| bus.name.as_str());
            let help = nearest_name(name, inputs()).map_or_else(
                || format!("its inputs are {}", quoted_list(inputs())),
                |near| format!("did you mean `{near}`?"),
            );
            return Err(refuse(
                format!("`{}` has no input `{name}`", circuit.name),
                help,
            ));
        };
        let forms = "write a decimal number, `0x` or `0b` digits, a literal such as `4'b1010`, or exactly one 0 or 1 for each bit";
        let value = number(text, nodes.len()).ok_or_else(|| {
            refuse(
                format!(
                    "`{text}` is not a value for `{name}`, which has {}",
                    counted(nodes.len(), "bit")
                ),
                forms,
            )
        })?;
        nodes.iter().enumerate().for_each(|(place, &node)| {
            values[circuit.position(node)] = Some(value.bit(place as u64))
        });
    }
    Ok(PartialAssignment(values))
}

/// The value as `width` bits, if it is well formed and fits. A negative one is in two's complement.
fn number(text: &str, width: usize) -> Option<BigUint> {
    let text = text.trim().replace('_', "").to_ascii_lowercase();
    let (is_negative, text) = text
        .strip_prefix('-')
        .map_or((false, &*text), |rest| (true, rest));
    let (size, radix, digits) = match text.split_once('\'') {
        Some((size, rest)) => {
            let (base, digits) = rest.strip_prefix('s').unwrap_or(rest).split_at_checked(1)?;
            let radix = [("b", 2), ("o", 8), ("d", 10), ("h", 16)]
                .into_iter()
                .find(|known| known.0 == base)?
                .1;
            (
                if size.is_empty() {
                    None
                } else {
                    Some(size.parse::<u64>().ok()?)
                },
                radix,
                digits,
            )
        }
        // As JSON results have it. Read as decimal, such digits would not fit or would start with 0.
        None if !is_negative && text.len() == width && text.chars().all(|c| "01".contains(c)) => {
            (None, 2, text)
        }
        None if text.starts_with("0x") => (None, 16, &text[2..]),
        None if text.starts_with("0b") => (None, 2, &text[2..]),
        // `011` might be meant as either three or eleven.
        None if text.len() > 1 && text.starts_with('0') => return None,
        None => (None, 10, text),
    };
    let value = BigUint::parse_bytes(digits.as_bytes(), radix)
        .filter(|value| size.is_none_or(|size| value.bits() <= size))?;
    let modulus = BigUint::from(1_u8) << width;
    if is_negative {
        (&value * 2_u8 <= modulus).then(|| (&modulus - value) % modulus)
    } else {
        (value < modulus).then_some(value)
    }
}

/// The inputs and outputs for each value of the bits that are not set, the first port's slowest.
pub(crate) fn table<'a>(
    circuit: &'a Circuit,
    setting: &'a PartialAssignment,
) -> Result<impl Iterator<Item = [Values; 2]> + Clone, QueryError> {
    let bits = circuit
        .inputs
        .iter()
        .rev()
        .flat_map(|port| &port.nodes)
        .map(|&node| circuit.position(node));
    let (mut places, mut free) = (vec![0; setting.0.len()], 0);
    for position in bits.filter(|&position| setting.0[position].is_none()) {
        places[position] = free;
        free += 1;
    }
    if free > MOST_TABLE_BITS {
        return Err(refuse(
            format!("a table of {free} input bits would have 2^{free} rows"),
            format!("fix some with `--set`, until at most {MOST_TABLE_BITS} are left"),
        ));
    }
    let rows = 1_usize << free;
    Ok((0..rows).step_by(64).flat_map(move |first| {
        let column = |position: usize| {
            (0..64).fold(0, |word, row| {
                word | u64::from(
                    setting.0[position].unwrap_or((first + row) >> places[position] & 1 == 1),
                ) << row
            })
        };
        let values = circuit.arena.evaluate_words(column);
        (0..rows.min(64)).map(move |row| {
            [&circuit.inputs, &circuit.outputs]
                .map(|ports| Values::of(ports, |node| values[node.index()] >> row & 1 == 1))
        })
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_read_in_each_form_or_refused() {
        let read = |text| number(text, 4).map(|value| value.to_string());
        for (text, value) in [
            ("10", 10),
            ("1010", 10),
            ("0011", 3),
            ("0xF", 15),
            ("0b1_1", 3),
            ("4'hA", 10),
            ("'d7", 7),
            ("-1", 15),
            ("-8", 8),
            ("0", 0),
        ] {
            assert_eq!(read(text), Some(value.to_string()), "{text}");
        }
        for text in ["16", "-9", "011", "2'd7", "4'bx", "", "a", "4'", "0x"] {
            assert_eq!(read(text), None, "{text}");
        }
    }
}
