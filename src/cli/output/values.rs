//! The values of buses, as people read them.

use std::io::{self, Write};

use crate::circuit::{Assignment, Bus, Circuit, NodeId, Port};
use crate::query::{NodeValues, bits_of};
use crate::support::text::{columns, counted, printable};

/// With more input buses than this, those that are 0 are left out of the list.
const MOST_INPUT_LINES: usize = 40;

/// The value of a bus: a string of bits, most significant first.
pub(crate) struct BusValue {
    bits: String,
}

impl BusValue {
    /// `bus` is one of those that `ports` group into.
    pub fn new(bus: &Bus, ports: &[Port], value: impl Fn(NodeId) -> bool) -> Self {
        let nodes = bus.bits.iter().map(|bit| bit.node(ports));
        Self {
            bits: bits_of(nodes, value),
        }
    }

    /// The digits may include `x`.
    pub fn of_digits(bits: String) -> Self {
        Self { bits }
    }

    fn is_zero(&self) -> bool {
        !self.bits.contains('1')
    }

    /// As Verilog writes it: `1`, or `8'h2f`.
    pub fn literal(&self) -> String {
        if self.bits.len() == 1 {
            return self.bits.clone();
        }
        if self.bits.contains('x') {
            let is_all_x = self.bits.bytes().all(|digit| digit == b'x');
            return format!(
                "{}'b{}",
                self.bits.len(),
                if is_all_x { "x" } else { &self.bits }
            );
        }

        let nibbles = self.bits.as_bytes().rchunks(4).rev();
        let digits: String = nibbles.filter_map(hex_digit).collect();
        format!("{}'h{digits}", self.bits.len())
    }

    /// The literal, and beside it the decimal value if that looks different and fits in 64 bits.
    pub fn with_decimal(&self) -> String {
        match u64::from_str_radix(&self.bits, 2) {
            Ok(value) if value > 9 => format!("{} ({value})", self.literal()),
            _ => self.literal(),
        }
    }
}

fn hex_digit(bits: &[u8]) -> Option<char> {
    let value = bits
        .iter()
        .fold(0, |value, bit| value * 2 + u32::from(bit - b'0'));
    char::from_digit(value, 16)
}

/// A line for each bus of these ports, with its name and its value as two cells.
pub(crate) fn bus_lines(ports: &[Port], values: &NodeValues) -> Vec<Vec<String>> {
    Bus::group(ports)
        .iter()
        .map(|bus| bus_line(bus, &BusValue::new(bus, ports, |node| values.get(node))))
        .collect()
}

fn bus_line(bus: &Bus, value: &BusValue) -> Vec<String> {
    vec![printable(&bus.name).into(), value.with_decimal()]
}

/// Writes the inputs of a counterexample under a heading, a bus to a line.
pub(crate) fn write_inputs(
    circuit: &Circuit,
    values: &NodeValues,
    out: &mut dyn Write,
) -> io::Result<()> {
    let buses = Bus::group(&circuit.inputs);
    let mut lines = Vec::new();
    for bus in &buses {
        let value = BusValue::new(bus, &circuit.inputs, |node| values.get(node));
        if buses.len() <= MOST_INPUT_LINES || !value.is_zero() {
            lines.push(bus_line(bus, &value));
        }
    }

    write!(out, "\nWith the inputs\n{}", columns("  ", &lines))?;

    let left_out = buses.len() - lines.len();
    if left_out > 0 {
        writeln!(out, "  and 0 for the other {}", counted(left_out, "input"))?;
    }
    Ok(())
}

/// The values of some input buses on one line, as in `a=4'h3 en=1`. The line is cut short where it
/// would pass `most_bytes`.
pub(crate) fn inputs_on_one_line<'a>(
    circuit: &Circuit,
    buses: impl ExactSizeIterator<Item = &'a Bus>,
    pattern: &Assignment,
    most_bytes: usize,
) -> String {
    let total = buses.len();
    if total == 0 {
        return "any input".into();
    }

    let input_value = |node| pattern.get(circuit.position(node));
    let mut text = String::new();
    for (shown, bus) in buses.enumerate() {
        let value = BusValue::new(bus, &circuit.inputs, input_value);
        let setting = format!("{}={} ", printable(&bus.name), value.literal());

        if text.len() + setting.len() > most_bytes {
            let noun = if shown == 0 { "input" } else { "more input" };
            return format!("{text}... {}", counted(total - shown, noun));
        }
        text += &setting;
    }
    text.trim_end().into()
}
