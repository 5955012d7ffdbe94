//! Writes a self-checking Verilog test bench, so that another simulator can confirm a result.
//!
//! The bench has an instance of each design, and an `initial` block for each that applies input
//! patterns and compares the outputs with the values that gatesat computes. One more block waits
//! for those to end, and prints the verdict.
//!
//! A run needs a design that has done nothing yet, so each has an instance of its own.

use std::io::{self, Write};

use super::names::{ModuleNames, variable_path};
use crate::circuit::{Assignment, Circuit, ConeBatch, NodeId, Port, PortBit, Role, Waveform};
use crate::syntax::verilog_identifier;

/// The time that each step allows for a design's delays to pass.
const SETTLING_TIME: usize = 1000;

/// A cycle has a step for its inputs, one for the edge of the clock, and one for the way back.
const STEPS_PER_CYCLE: usize = 3;

/// One design, and what it should do.
pub(crate) struct Replay<'a> {
    pub circuit: &'a Circuit,
    /// The top module's parameters, each as `NAME=VALUE`. Both parts have been read as Verilog.
    pub parameters: &'a [String],
    pub steps: Vec<ReplayStep>,
    /// In these, a register that has neither an initial value nor a [`variable_path`] starts as `x`.
    pub runs: Vec<Waveform>,
}

impl<'a> Replay<'a> {
    /// It has nothing to do yet.
    pub fn new(circuit: &'a Circuit, parameters: &'a [String]) -> Self {
        Self {
            circuit,
            parameters,
            steps: Vec::new(),
            runs: Vec::new(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.steps.is_empty() && self.runs.is_empty()
    }

    fn step_count(&self) -> usize {
        let of_runs = self
            .runs
            .iter()
            .map(|run| run.rows.len() * STEPS_PER_CYCLE + 1);
        of_runs.max().unwrap_or(self.steps.len())
    }

    /// `number` is its position among the designs of the bench.
    fn write(&self, number: usize, out: &mut dyn Write) -> io::Result<()> {
        if self.runs.is_empty() {
            let tested = DesignUnderTest::declare(self, format!("d{number}"), out)?;
            return tested.write_steps(out);
        }

        for (index, run) in self.runs.iter().enumerate() {
            let tested = DesignUnderTest::declare(self, format!("d{number}_run{index}"), out)?;
            tested.write_run(run, out)?;
        }
        Ok(())
    }
}

/// A pattern to apply to the inputs, and the output bits to check under it.
pub(crate) struct ReplayStep {
    pub inputs: Assignment,
    pub checked: Vec<PortBit>,
}

/// Writes one bench for all the replays.
///
/// Two designs of one name cannot be simulated together. The bench then tests one at a time, and
/// the macro `RIGHT` chooses the second.
pub(crate) fn write_testbench(replays: &[Replay], out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "// Simulate this with the design. It prints PASS, or a FAIL line for each wrong output."
    )?;

    match replays {
        [left, right] if left.circuit.name == right.circuit.name => {
            writeln!(
                out,
                "// It tests the left design, or with RIGHT defined, the right one."
            )?;
            write_module_start(out)?;
            writeln!(out, "`ifndef RIGHT")?;
            left.write(0, out)?;
            writeln!(out, "`else")?;
            right.write(1, out)?;
            writeln!(out, "`endif")?;
        }
        _ => {
            write_module_start(out)?;
            for (number, replay) in replays.iter().enumerate() {
                replay.write(number, out)?;
            }
        }
    }

    write_verdict(replays, out)?;
    writeln!(out, "endmodule")
}

fn write_module_start(out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "module gatesat_testbench;")?;
    writeln!(out, "  integer failures = 0;")
}

/// Writes the block that ends the simulation, one step after the longest replay.
fn write_verdict(replays: &[Replay], out: &mut dyn Write) -> io::Result<()> {
    let step_counts = replays.iter().map(Replay::step_count);
    let most_steps = step_counts.max().unwrap_or(0);

    writeln!(out, "  initial begin")?;
    writeln!(out, "    #{};", (most_steps + 1) * SETTLING_TIME)?;
    writeln!(out, "    if (failures == 0) $display(\"PASS\");")?;
    writeln!(out, "    $finish;")?;
    writeln!(out, "  end")
}

/// The part of the bench that tests one design.
///
/// The bench does not use the ports' names for its own signals, since two designs may share them.
/// The instance is called `d0` or `d1`, and its signals `d0_p0`, `d0_p1` and so on, inputs first.
struct DesignUnderTest<'a> {
    replay: &'a Replay<'a>,
    circuit: &'a Circuit,
    instance: String,
}

impl<'a> DesignUnderTest<'a> {
    /// Writes the instance and its signals.
    fn declare(replay: &'a Replay, instance: String, out: &mut dyn Write) -> io::Result<Self> {
        let tested = Self {
            replay,
            circuit: replay.circuit,
            instance,
        };
        tested.write_signals(out)?;
        tested.write_instance(out)?;
        Ok(tested)
    }

    /// The `reg` that holds the value of an input port.
    fn input_reg(&self, port: usize) -> String {
        format!("{}_p{port}", self.instance)
    }

    /// The wire from that `reg` to the port, which may be an `inout` and so cannot take a `reg`.
    fn input_wire(&self, port: usize) -> String {
        format!("{}_net", self.input_reg(port))
    }

    fn output_wire(&self, port: usize) -> String {
        format!("{}_p{}", self.instance, self.circuit.inputs.len() + port)
    }

    fn write_signals(&self, out: &mut dyn Write) -> io::Result<()> {
        for (index, port) in own_ports(&self.circuit.inputs) {
            let msb = port.nodes.len() - 1;
            writeln!(out, "  reg [{msb}:0] {};", self.input_reg(index))?;
        }

        for (index, port) in own_ports(&self.circuit.outputs) {
            let msb = port.nodes.len() - 1;
            writeln!(out, "  wire [{msb}:0] {};", self.output_wire(index))?;
        }

        for (index, port) in own_ports(&self.circuit.inputs) {
            let msb = port.nodes.len() - 1;
            let wire = self.input_wire(index);
            writeln!(out, "  wire [{msb}:0] {wire} = {};", self.input_reg(index))?;
        }
        Ok(())
    }

    fn write_instance(&self, out: &mut dyn Write) -> io::Result<()> {
        let names = ModuleNames::of(self.circuit);
        let overrides = parameter_overrides(self.replay.parameters);

        writeln!(out, "  {} {overrides}{}(", names.module, self.instance)?;
        writeln!(out, "    {}", self.connections(&names).join(",\n    "))?;
        writeln!(out, "  );")
    }

    /// The ports are connected by name, or by position if one of them has no name.
    fn connections(&self, names: &ModuleNames) -> Vec<String> {
        let Circuit {
            inputs, outputs, ..
        } = self.circuit;
        let input_wires = (0..inputs.len()).map(|port| self.input_wire(port));
        let output_wires = (0..outputs.len()).map(|port| self.output_wire(port));
        let port_names = names.inputs.iter().chain(&names.outputs);

        let ports = inputs
            .iter()
            .chain(outputs)
            .zip(port_names)
            .zip(input_wires.chain(output_wires));
        let own: Vec<_> = ports
            .filter(|((port, _), _)| port.role == Role::Pin)
            .collect();

        if own.iter().all(|((port, _), _)| port.is_named) {
            return own
                .into_iter()
                .map(|((_, name), wire)| format!(".{name}({wire})"))
                .collect();
        }

        // A place in the header that has no port in the circuit stays empty.
        let mut by_position = Vec::new();
        for ((port, _), wire) in own {
            by_position.resize(by_position.len().max(port.order + 1), String::new());
            by_position[port.order] = wire;
        }
        by_position
    }

    /// The first step sets every input, and each later one changes only those that its checks read.
    fn write_steps(&self, out: &mut dyn Write) -> io::Result<()> {
        let circuit = self.circuit;
        let input_bits = circuit.input_bits_by_position();
        let mut cones = ConeBatch::new(&circuit.arena);
        let first = self.replay.steps.first();
        let is_one_at_first = |position| first.is_some_and(|step| step.inputs.get(position));
        let mut applied: Vec<bool> = (0..input_bits.len()).map(is_one_at_first).collect();

        writeln!(out, "  initial begin")?;
        self.write_inputs(|node| applied[circuit.position(node)], out)?;

        for batch in self.replay.steps.chunks(ConeBatch::LANES) {
            let mut roots = Vec::new();
            for (lane, step) in batch.iter().enumerate() {
                roots.extend(
                    step.checked
                        .iter()
                        .map(|bit| (lane, bit.node(&circuit.outputs))),
                );
            }
            cones.select(roots);
            let patterns: Vec<_> = batch.iter().map(|step| step.inputs.clone()).collect();
            cones.evaluate(&patterns);

            for (lane, step) in batch.iter().enumerate() {
                for position in cones.inputs(lane) {
                    let value = step.inputs.get(position);
                    if std::mem::replace(&mut applied[position], value) != value {
                        let PortBit { port, position } = input_bits[position];
                        writeln!(
                            out,
                            "    {}[{position}] = 1'b{};",
                            self.input_reg(port),
                            u8::from(value)
                        )?;
                    }
                }

                writeln!(out, "    #{SETTLING_TIME};")?;
                for &bit in &step.checked {
                    self.write_check(bit, cones.value(bit.node(&circuit.outputs), lane), "", out)?;
                }
            }
        }

        writeln!(out, "  end")
    }

    /// The bench starts after the design's own `initial` blocks, and checks each output that has a
    /// value in each cycle.
    fn write_run(&self, run: &Waveform, out: &mut dyn Write) -> io::Result<()> {
        let circuit = self.circuit;
        writeln!(out, "  initial begin\n    #{SETTLING_TIME};")?;
        for register in &circuit.registers {
            // A control that is asserted from the very start has no edge for a simulator to see.
            if (register.initial.value().is_none() || register.has_controls())
                && let Some(path) = variable_path(circuit, register)
            {
                let digit = run.digits(0, [register.state].into_iter());
                writeln!(out, "    {}.{path} = 1'b{digit};", self.instance)?;
            }
        }

        for cycle in 0..run.rows.len() {
            if cycle > 0 {
                self.write_edge(run, out)?;
            }
            self.write_inputs(|node| run.value(cycle, node) == Some(true), out)?;
            writeln!(out, "    #{SETTLING_TIME};")?;

            let when = format!(" in cycle {}", run.cycle_name(cycle));
            for (port, _) in own_ports(&circuit.outputs) {
                for bit in PortBit::of_port(&circuit.outputs, port) {
                    if let Some(expected) = run.value(cycle, bit.node(&circuit.outputs)) {
                        self.write_check(bit, expected, &when, out)?;
                    }
                }
            }
        }
        writeln!(out, "  end")
    }

    fn write_edge(&self, run: &Waveform, out: &mut dyn Write) -> io::Result<()> {
        let inputs = &self.circuit.inputs;
        let is_clock = |bit: &PortBit| run.clock.is_some_and(|it| it.input == bit.node(inputs));

        if let Some(bit) = PortBit::all(inputs).find(is_clock) {
            let clock = format!("{}[{}]", self.input_reg(bit.port), bit.position);
            for _ in 1..STEPS_PER_CYCLE {
                writeln!(out, "    {clock} = !{clock}; #{SETTLING_TIME};")?;
            }
        }
        Ok(())
    }

    fn write_inputs(&self, value: impl Fn(NodeId) -> bool, out: &mut dyn Write) -> io::Result<()> {
        for (index, port) in own_ports(&self.circuit.inputs) {
            let width = port.nodes.len();
            let from_msb = port.nodes.iter().rev();
            let digits: String = from_msb
                .map(|&node| if value(node) { '1' } else { '0' })
                .collect();
            writeln!(out, "    {} = {width}'b{digits};", self.input_reg(index))?;
        }
        Ok(())
    }

    fn write_check(
        &self,
        bit: PortBit,
        expected: bool,
        when: &str,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let outputs = &self.circuit.outputs;
        let found = format!("{}[{}]", self.output_wire(bit.port), bit.position);
        let expected = u8::from(expected);

        let name = format!("{}.{}", self.circuit.name, bit.name(outputs));
        let message = format!(
            "FAIL: {} is %b{when}, not {expected}",
            escape_for_display(&name)
        );

        writeln!(out, "    if ({found} !== 1'b{expected}) begin")?;
        writeln!(out, "      $display(\"{message}\", {found});")?;
        writeln!(out, "      failures = failures + 1;")?;
        writeln!(out, "    end")
    }
}

/// The ports of the top module itself, with their indices.
fn own_ports(ports: &[Port]) -> impl Iterator<Item = (usize, &Port)> {
    let ports = ports.iter().enumerate();
    ports.filter(|(_, port)| port.role == Role::Pin)
}

/// The `#(...)` of an instance and a space after it, or nothing if no parameter is set.
fn parameter_overrides(settings: &[String]) -> String {
    // Each bracket closes on a new line, since the value may end with a `//` comment.
    let overrides: Vec<_> = settings
        .iter()
        .filter_map(|setting| setting.split_once('='))
        .map(|(name, value)| format!(".{}({value}\n  )", verilog_identifier(name.trim())))
        .collect();

    if overrides.is_empty() {
        String::new()
    } else {
        format!("#({}) ", overrides.join(", "))
    }
}

/// The text as it must stand in the format string of a `$display`.
fn escape_for_display(text: &str) -> String {
    let mut escaped = String::new();
    for byte in text.bytes() {
        match byte {
            b'%' => escaped.push_str("%%"),
            b' '..=b'~' if !b"\"\\`".contains(&byte) => escaped.push(byte.into()),
            _ => escaped.push_str(&format!("\\{byte:03o}")),
        }
    }
    escaped
}
