//! The values of buses, as people read them.

use std::io::{self, Write};

use crate::circuit::{Assignment, Bus, Circuit, NodeId, Port, PortBit};
use crate::query::{NodeValues, bits_of};
use crate::support::text::{columns, counted, printable};

/// A list of values that is longer than this loses its end.
const MOST_LINES: usize = 200;

/// Of a wider bus, a witness names the bits that it depends on, if those are few.
const WIDEST_WHOLE_BUS: usize = 256;

/// With more input buses than this, those that are 0 are left out of the list.
const MOST_INPUT_LINES: usize = 40;

/// The value of a bus: a string of bits, most significant first.
pub(crate) struct BusValue {
    bits: String,
    is_signed: bool,
}

impl BusValue {
    /// `bus` is one of those that `ports` group into.
    pub fn new(bus: &Bus, ports: &[Port], value: impl Fn(NodeId) -> bool) -> Self {
        let nodes = bus.bits.iter().map(|bit| bit.node(ports));
        Self {
            bits: bits_of(nodes, value),
            is_signed: bus.is_signed(ports),
        }
    }

    /// The digits may include `x`.
    pub fn of_digits(bits: String, is_signed: bool) -> Self {
        Self { bits, is_signed }
    }

    fn is_zero(&self) -> bool {
        !self.bits.contains('1')
    }

    /// As Verilog writes it: `1`, `8'h2f` or `-8'sd3`.
    pub fn literal(&self) -> String {
        match self.signed_value() {
            Some(value) => {
                let sign = if value < 0 { "-" } else { "" };
                format!("{sign}{}'sd{}", self.bits.len(), value.unsigned_abs())
            }
            None => self.bit_pattern(),
        }
    }

    /// Its value, if it is signed, has no `x`, and has from 2 to 64 bits.
    fn signed_value(&self) -> Option<i64> {
        if !self.is_signed || !(2..=64).contains(&self.bits.len()) {
            return None;
        }
        let spare_bits = 64 - self.bits.len();
        let pattern = u64::from_str_radix(&self.bits, 2).ok()?;
        Some((pattern << spare_bits).cast_signed() >> spare_bits)
    }

    fn bit_pattern(&self) -> String {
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
        let sign = if self.is_signed { "s" } else { "" };
        format!("{}'{sign}h{digits}", self.bits.len())
    }

    /// The bits as a literal, and beside it the decimal value if that looks different and fits in 64 bits.
    pub fn with_decimal(&self) -> String {
        let pattern = self.bit_pattern();
        match (self.signed_value(), u64::from_str_radix(&self.bits, 2)) {
            (Some(value), _) if !(0..=9).contains(&value) => format!("{pattern} ({value})"),
            (None, Ok(value)) if value > 9 => format!("{pattern} ({value})"),
            _ => pattern,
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

/// Writes the lines as a table, and only counts those past the first screens. The `last` ones
/// follow in any case.
pub(crate) fn write_folded(
    indent: &str,
    lines: &[Vec<String>],
    last: &[Vec<String>],
    out: &mut dyn Write,
) -> io::Result<()> {
    let (shown, folded) = lines.split_at(lines.len().min(MOST_LINES));
    write!(out, "{}", columns(indent, &[shown, last].concat()))?;
    if !folded.is_empty() {
        writeln!(
            out,
            "{indent}and {} more, which `--format json` has",
            folded.len()
        )?;
    }
    Ok(())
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

    writeln!(out, "\nWith the inputs")?;
    write_folded("  ", &lines, &[], out)?;

    let left_out = buses.len() - lines.len();
    if left_out > 0 {
        writeln!(out, "  and 0 for the other {}", counted(left_out, "input"))?;
    }
    Ok(())
}

/// Finds the input buses that a witness depends on.
pub(crate) struct InputBuses<'a> {
    circuit: &'a Circuit,
    buses: Vec<Bus>,
    /// For each position of a pattern, the index of its bus and its place there.
    places: Vec<(usize, usize)>,
}

impl<'a> InputBuses<'a> {
    pub fn of(circuit: &'a Circuit) -> Self {
        let buses = Bus::group(&circuit.inputs);
        let mut places = vec![(0, 0); circuit.arena.input_count()];
        for (index, bus) in buses.iter().enumerate() {
            for (place, bit) in bus.bits.iter().enumerate() {
                places[circuit.position(bit.node(&circuit.inputs))] = (index, place);
            }
        }
        Self {
            circuit,
            buses,
            places,
        }
    }

    /// The buses that have a bit at one of these positions. A lone bit of a wide bus is one itself.
    pub fn in_support(&self, support: &[usize]) -> Vec<Bus> {
        let mut places: Vec<_> = support
            .iter()
            .map(|&position| self.places[position])
            .collect();
        places.sort_unstable();

        let mut found = Vec::new();
        for places in places.chunk_by(|a, b| a.0 == b.0) {
            let bus = &self.buses[places[0].0];
            if bus.bits.len() <= WIDEST_WHOLE_BUS.max(2 * places.len()) {
                found.push(bus.clone());
            } else {
                found.extend(
                    places
                        .iter()
                        .map(|&(_, place)| self.lone_bit(bus.bits[place])),
                );
            }
        }
        found
    }

    fn lone_bit(&self, bit: PortBit) -> Bus {
        Bus {
            name: bit.name(&self.circuit.inputs),
            bounds: None,
            bits: vec![bit],
        }
    }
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
