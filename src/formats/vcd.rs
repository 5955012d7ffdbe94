//! Writes runs as a value change dump, the waveform format of IEEE 1364.
//!
//! Each cycle takes ten units of time, and ends with the edge of the clock. So the inputs change
//! together with the registers, as if they came from registers too.

use std::io::{self, Write};

use crate::circuit::{Bus, Circuit, NodeId, Port, Role, Waveform};

const CYCLE_TIME: usize = 10;

/// One design in a dump.
pub(crate) struct VcdScope<'a> {
    pub name: &'a str,
    pub circuit: &'a Circuit,
    pub waveform: &'a Waveform,
}

struct Variable<'a> {
    code: String,
    nodes: Vec<NodeId>,
    waveform: &'a Waveform,
    /// The value that was written last.
    digits: String,
}

/// The scopes must all have the same number of cycles.
pub(crate) fn write_vcd(scopes: &[VcdScope], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "$version gatesat $end\n$timescale 1ns $end")?;
    let mut variables = Vec::new();
    for scope in scopes {
        declare(scope, &mut variables, out)?;
    }
    writeln!(out, "$enddefinitions $end")?;

    let cycles = scopes.first().map_or(0, |scope| scope.waveform.rows.len());
    for cycle in 0..cycles {
        for (offset, is_after_edge) in [(0, cycle > 0), (CYCLE_TIME / 2, false)] {
            writeln!(out, "#{}", cycle * CYCLE_TIME + offset)?;
            for variable in &mut variables {
                variable.write_change(cycle, is_after_edge, out)?;
            }
        }
    }
    writeln!(out, "#{}", cycles * CYCLE_TIME)
}

/// Declares the design's ports, and each register that is not an output too.
fn declare<'a>(
    scope: &VcdScope<'a>,
    variables: &mut Vec<Variable<'a>>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let Circuit {
        inputs, outputs, ..
    } = scope.circuit;
    let role = |bus: &Bus, ports: &[Port]| ports[bus.bits[0].port].role;

    let mut output_buses = Bus::group(outputs);
    output_buses.retain(|bus| !role(bus, outputs).is_of_register());
    let mut input_buses = Bus::group(inputs);
    input_buses.retain(|bus| output_buses.iter().all(|output| output.name != bus.name));

    writeln!(out, "$scope module {} $end", as_word(scope.name))?;
    for (buses, ports) in [(input_buses, inputs), (output_buses, outputs)] {
        for bus in buses {
            let kind = if role(&bus, ports) == Role::State {
                "reg"
            } else {
                "wire"
            };
            let code = identifier_code(variables.len());
            let range = bus.bounds.map(|it| format!(" [{}:{}]", it.msb, it.lsb));
            let (width, name) = (bus.bits.len(), as_word(&bus.name));
            writeln!(
                out,
                "$var {kind} {width} {code} {name}{} $end",
                range.unwrap_or_default()
            )?;

            variables.push(Variable {
                code,
                nodes: bus.bits.iter().map(|bit| bit.node(ports)).collect(),
                waveform: scope.waveform,
                digits: String::new(),
            });
        }
    }
    writeln!(out, "$upscope $end")
}

impl Variable<'_> {
    fn write_change(
        &mut self,
        cycle: usize,
        is_after_edge: bool,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let mut digits = self.waveform.digits(cycle, self.nodes.iter().copied());
        if let Some(clock) = self.waveform.clock
            && let Some(place) = self
                .nodes
                .iter()
                .rev()
                .position(|&node| node == clock.input)
        {
            let level = if clock.is_rising == is_after_edge {
                "1"
            } else {
                "0"
            };
            digits.replace_range(place..=place, level);
        }
        if digits == self.digits {
            return Ok(());
        }

        self.digits = digits;
        match self.nodes.len() {
            1 => writeln!(out, "{}{}", self.digits, self.code),
            _ => writeln!(out, "b{} {}", self.digits, self.code),
        }
    }
}

/// A short code of letters, which differs for each number.
fn identifier_code(mut number: usize) -> String {
    let mut code = String::new();
    loop {
        code.push((b'a' + (number % 26) as u8).into());
        number /= 26;
        if number == 0 {
            return code;
        }
    }
}

/// A name must be one word, and must not look like a keyword such as `$end`.
fn as_word(name: &str) -> String {
    let word = name.replace(|letter: char| !letter.is_ascii_graphic(), "_");
    if word.starts_with('$') {
        format!("\\{word}")
    } else {
        word
    }
}
