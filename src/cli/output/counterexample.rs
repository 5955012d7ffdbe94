//! The values that explain why a claim fails: the inputs, what the claim reads, and the outputs.

use std::io::{self, Write};

use super::values::{BusValue, bus_lines, write_inputs};
use crate::circuit::{Assignment, Bus, NodeId, Port, Reading, Role};
use crate::query::{NodeValues, Problem, Values, bits_of};
use crate::support::text::{columns, printable, shortened};

/// With more output buses than this, a counterexample does not show them.
const MOST_OUTPUT_LINES: usize = 40;

/// A longer part of a claim is quoted without its middle.
const MOST_QUOTED_BYTES: usize = 60;

/// A design and its claims under one pattern.
pub(crate) struct Counterexample<'a> {
    problem: &'a Problem,
    values: NodeValues,
}

impl<'a> Counterexample<'a> {
    pub fn new(problem: &'a Problem, pattern: &Assignment) -> Self {
        let values = NodeValues::evaluate(&problem.circuit.arena, pattern);
        Self { problem, values }
    }

    /// The value of each part of the claims that fail.
    pub fn readings_by_name(&self) -> Values {
        let entries = self.readings().into_iter();
        Values::from_entries(entries.map(|reading| (reading.text.clone(), self.bits(reading))))
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let circuit = &self.problem.circuit;
        write_inputs(circuit, &self.values, out)?;

        let inputs = Bus::group(&circuit.inputs);
        let mut readings = self.readings();
        readings.retain(|reading| inputs.iter().all(|bus| bus.name != reading.text));
        self.write_readings("the claim has", &readings, out)?;

        // An output that an `x` reaches has no value to show.
        let is_shown =
            |port: &&Port| port.role != Role::Clock && circuit.unknowns.are_known(&port.nodes);
        let outputs: Vec<Port> = circuit.outputs.iter().filter(is_shown).cloned().collect();
        let mut lines = bus_lines(&outputs, &self.values);

        let all = lines.len();
        lines.retain(|line| readings.iter().all(|reading| reading.text != line[0]));
        if (1..=MOST_OUTPUT_LINES).contains(&lines.len()) {
            let other = if lines.len() < all { "other " } else { "" };
            write!(out, "the {other}outputs are\n{}", columns("  ", &lines))?;
        }
        Ok(())
    }

    /// For a pattern that is the last cycle of a run.
    pub fn write_last_cycle(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write_readings("In that cycle the claim has", &self.readings(), out)
    }

    fn write_readings(
        &self,
        heading: &str,
        readings: &[&Reading],
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let line = |reading: &&Reading| {
            let value = BusValue::of_digits(self.bits(reading), reading.is_signed);
            let text = shortened(&reading.text, MOST_QUOTED_BYTES);
            vec![printable(&text).into(), value.with_decimal()]
        };
        let lines: Vec<_> = readings.iter().map(line).collect();

        if !lines.is_empty() {
            write!(out, "{heading}\n{}", columns("  ", &lines))?;
        }
        Ok(())
    }

    /// Each text once, without the numbers and the claims themselves.
    fn readings(&self) -> Vec<&'a Reading> {
        let probes = self.problem.claim_probes().iter();
        let is_number = |reading: &Reading| {
            let starts_as_one = reading
                .text
                .starts_with(|c: char| c.is_ascii_digit() || c == '\'');
            starts_as_one && reading.nodes.iter().all(|&node| node <= NodeId::TRUE)
        };

        let mut readings: Vec<&Reading> = Vec::new();
        for probe in probes.filter(|probe| !self.values.get(probe.node)) {
            for reading in &probe.readings {
                let is_new = readings.iter().all(|other| other.text != reading.text);
                if is_new && reading.span != probe.span && !is_number(reading) {
                    readings.push(reading);
                }
            }
        }
        readings
    }

    fn bits(&self, reading: &Reading) -> String {
        bits_of(reading.nodes.iter().copied(), |node| self.values.get(node))
    }
}
