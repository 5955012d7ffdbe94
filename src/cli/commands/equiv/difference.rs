//! The text of a counterexample to equivalence: the inputs, and then for each bus that differs, its
//! value in both designs and the statements that drive it.

use std::io::{self, Write};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::circuit::{Assignment, Bus, Circuit, NodeId, PortBit};
use crate::cli::console::TextOutput;
use crate::cli::output::cycles::{Column, START_MATTERS, ShownRun, write_cycles};
use crate::cli::output::values::{BusValue, write_inputs};
use crate::diagnostic::TextRange;
use crate::query::{ComparedPair, Comparison, Coverage, Difference, NodeValues, Side, Sides};
use crate::source::Sources;
use crate::support::text::{columns, counted, printable, shortened};

const MOST_BUSES: usize = 12;
/// A line of the source that is longer than this is quoted without its middle.
const MOST_QUOTED_BYTES: usize = 80;

pub(super) fn write_difference(
    designs: Sides<&Circuit>,
    comparison: &Comparison,
    difference: &Difference,
    runs: &[ShownRun],
    out: &mut TextOutput,
) -> io::Result<()> {
    let evaluated =
        Sides::from_fn(|side| EvaluatedDesign::new(designs[side], &difference.patterns[side]));
    let pairs = first_pair_of_each_bus(comparison, &evaluated);
    if let [left, right] = runs {
        write_runs(Sides { left, right }, &pairs, comparison.coverage, out)?;
    } else {
        write_inputs(designs.left, &evaluated.left.values, out)?;
    }

    for pair in pairs.iter().take(MOST_BUSES) {
        let lines = Side::BOTH.map(|side| evaluated[side].line(side, pair, out.sources));
        writeln!(out, "`{}` differs", printable(&pair.name))?;
        write!(out, "{}", columns("  ", &lines))?;
    }

    if pairs.len() > MOST_BUSES {
        let rest = counted(pairs.len() - MOST_BUSES, "more output");
        writeln!(out, "and so do {rest}")?;
    }
    Ok(())
}

/// The table has the inputs, and both designs' values of the buses that differ.
fn write_runs(
    runs: Sides<&ShownRun>,
    pairs: &[&ComparedPair],
    coverage: Coverage,
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "\nThey differ in the last cycle of this run.")?;
    let start_matters = Side::BOTH.into_iter().any(|side| {
        let bits = pairs.iter().filter_map(|pair| pair.bits[side]);
        runs[side].depends_on_start(bits.map(|bit| bit.node(&runs[side].circuit.outputs)))
    });
    if coverage == Coverage::Reachable && start_matters {
        writeln!(out, "{START_MATTERS}")?;
        runs.left.write_start("The left design", out)?;
        runs.right.write_start("The right design", out)?;
    }

    let mut shown = Vec::new();
    for pair in pairs.iter().take(MOST_BUSES) {
        for side in Side::BOTH {
            let has_the_bit =
                |bus: &Bus| pair.bits[side].is_some_and(|bit| bus.bits.contains(&bit));
            let ShownRun {
                circuit, waveform, ..
            } = runs[side];
            let buses = Column::of_buses(&circuit.outputs, waveform, has_the_bit);
            shown.extend(buses.into_iter().map(|bus| bus.with_prefix(side.name())));
        }
    }
    write_cycles(runs.left.circuit, &runs.left.waveform, &shown, out)
}

/// A bus's value is shown whole, so one of its differing bits stands for all of them.
fn first_pair_of_each_bus<'a>(
    comparison: &'a Comparison,
    evaluated: &Sides<EvaluatedDesign>,
) -> Vec<&'a ComparedPair> {
    let mut seen = FxHashSet::default();
    let mut firsts = Vec::new();
    for pair in comparison.differing_pairs() {
        let buses = Sides::from_fn(|side| pair.bits[side].map(|bit| evaluated[side].bus_of[&bit]));
        if seen.insert(buses) || pair.is_of_initial_values() {
            firsts.push(pair);
        }
    }
    firsts
}

/// One of the two designs under the counterexample.
struct EvaluatedDesign<'a> {
    circuit: &'a Circuit,
    values: NodeValues,
    output_buses: Vec<Bus>,
    /// The index of each output bit's bus.
    bus_of: FxHashMap<PortBit, usize>,
}

impl<'a> EvaluatedDesign<'a> {
    fn new(circuit: &'a Circuit, pattern: &Assignment) -> Self {
        let output_buses = Bus::group(&circuit.outputs);
        let mut bus_of = FxHashMap::default();
        for (index, bus) in output_buses.iter().enumerate() {
            bus_of.extend(bus.bits.iter().map(|&bit| (bit, index)));
        }

        Self {
            circuit,
            values: NodeValues::evaluate(&circuit.arena, pattern),
            output_buses,
            bus_of,
        }
    }

    /// The cells of a line: the side, the bit's bus, the value of that bus, and the bit's driver.
    fn line(&self, side: Side, pair: &ComparedPair, sources: &Sources) -> Vec<String> {
        if pair.is_of_initial_values() {
            let value = u8::from(pair.nodes[side] == NodeId::TRUE);
            return vec![side.name().into(), format!("starts as {value}")];
        }

        // A reset or set that this design does not have is never asserted.
        let Some(bit) = pair.bits[side] else {
            return vec![side.name().into(), "(none)".into(), "0".into()];
        };

        let bus = &self.output_buses[self.bus_of[&bit]];
        let value = BusValue::new(bus, &self.circuit.outputs, |node| self.values.get(node));
        vec![
            side.name().into(),
            printable(&bus.name).into(),
            value.with_decimal(),
            self.driver(bit, sources),
        ]
    }

    /// Where the bit is driven, and the text of that line.
    fn driver(&self, bit: PortBit, sources: &Sources) -> String {
        let span = self.circuit.outputs[bit.port].drivers[bit.position];
        let Some(place) = sources.place(span) else {
            return String::new();
        };

        let file = &sources[place.file];
        let line = &file.text[file.line_range(file.line_of(place.range.start))];
        let line = line.trim().replace('\t', " ");

        let location = TextRange::new(&place, sources);
        let text = format!("{location}   {}", shortened(&line, MOST_QUOTED_BYTES));
        printable(&text).into()
    }
}
