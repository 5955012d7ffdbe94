//! Writes a self-checking Verilog test bench, so that another simulator can confirm a result.

use std::io::{self, Write};

use crate::circuit::{Assignment, Circuit, PortBit};
use crate::syntax::verilog_identifier;

/// One design, and what it should do.
pub(crate) struct Replay<'a> {
    pub circuit: &'a Circuit,
    /// Each `NAME=VALUE`, both already read as Verilog.
    pub parameters: &'a [String],
    /// Inputs, and the output bits to check under them.
    pub steps: Vec<(Assignment, Vec<PortBit>)>,
}

/// As the text of a `$display`.
fn quoted(name: &str) -> String {
    let escape = |byte: u8| match byte {
        b'%' => "%%".into(),
        b' '..=b'~' if !b"\"\\`".contains(&byte) => char::from(byte).into(),
        _ => format!("\\{byte:03o}"),
    };
    name.bytes().map(escape).collect::<Vec<String>>().concat()
}

/// Two designs of one name cannot be simulated together, so `RIGHT` then chooses the second.
pub(crate) fn write_testbench(replays: &[Replay], out: &mut dyn Write) -> io::Result<()> {
    let share_a_name = matches!(replays, [left, right] if left.circuit.name == right.circuit.name);
    writeln!(
        out,
        "// Simulate this with the design. It prints PASS, or a FAIL line for each wrong output."
    )?;
    if share_a_name {
        writeln!(
            out,
            "// It tests the left design, or with RIGHT defined, the right one."
        )?;
    }
    writeln!(out, "module gatesat_testbench;\n  integer failures = 0;")?;
    for (number, replay) in replays.iter().enumerate() {
        if share_a_name {
            writeln!(out, "{}", ["`ifndef RIGHT", "`else"][number])?;
        }
        instance(replay, number, out)?;
    }
    if share_a_name {
        writeln!(out, "`endif")?;
    }
    let steps = replays
        .iter()
        .map(|replay| replay.steps.len())
        .max()
        .unwrap_or(0);
    writeln!(out, "  initial begin\n    #{};", (steps + 1) * SETTLING)?;
    writeln!(
        out,
        "    if (failures == 0) $display(\"PASS\");\n    $finish;\n  end\nendmodule"
    )
}

/// Time for a design's delays to pass.
const SETTLING: usize = 1000;

fn instance(
    Replay {
        circuit,
        parameters,
        steps,
    }: &Replay,
    number: usize,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (module, names) = super::netlist::names(circuit);
    let ports: Vec<_> = circuit.inputs.iter().chain(&circuit.outputs).collect();
    let net = |port: usize| format!("d{number}_p{port}");
    for (at, port) in ports.iter().enumerate() {
        writeln!(
            out,
            "  {} [{}:0] {};",
            if at < circuit.inputs.len() {
                "reg"
            } else {
                "wire"
            },
            port.nodes.len() - 1,
            net(at)
        )?;
    }
    // An `inout` cannot be connected to a `reg` itself.
    (0..circuit.inputs.len()).try_for_each(|at| {
        writeln!(
            out,
            "  wire [{}:0] {1}_net = {1};",
            ports[at].nodes.len() - 1,
            net(at)
        )
    })?;
    let wire = |at: usize| {
        if at < circuit.inputs.len() {
            format!("{}_net", net(at))
        } else {
            net(at)
        }
    };
    let connections: Vec<_> = if ports.iter().all(|port| port.is_named) {
        (0..ports.len())
            .map(|at| format!(".{}({})", verilog_identifier(&names[at]), wire(at)))
            .collect()
    } else {
        let mut places =
            vec![String::new(); ports.iter().map(|port| port.order + 1).max().unwrap_or(0)];
        ports
            .iter()
            .enumerate()
            .for_each(|(at, port)| places[port.order] = wire(at));
        places
    };
    let settings = parameters
        .iter()
        .filter_map(|setting| setting.split_once('='));
    let settings: Vec<_> = settings
        .map(|(name, value)| format!(".{}({value}\n  )", verilog_identifier(name.trim())))
        .collect();
    let overrides = if settings.is_empty() {
        String::new()
    } else {
        format!("#({}) ", settings.join(", "))
    };
    writeln!(
        out,
        "  {module} {overrides}d{number}(\n    {}\n  );\n  initial begin",
        connections.join(",\n    ")
    )?;
    for batch in steps.chunks(64) {
        let values = circuit
            .arena
            .evaluate(&batch.iter().map(|step| step.0.clone()).collect::<Vec<_>>());
        for (nth, (_, checked)) in batch.iter().enumerate() {
            let value =
                |node: &crate::circuit::NodeId| (values[node.index()] >> nth & 1).to_string();
            for (at, port) in circuit.inputs.iter().enumerate() {
                writeln!(
                    out,
                    "    {} = {}'b{};",
                    net(at),
                    port.nodes.len(),
                    port.nodes.iter().rev().map(value).collect::<String>()
                )?;
            }
            writeln!(out, "    #{SETTLING};")?;
            for bit in checked {
                let (found, expected) = (
                    format!("{}[{}]", net(circuit.inputs.len() + bit.port), bit.position),
                    value(&bit.node(&circuit.outputs)),
                );
                let name = quoted(&format!("{}.{}", circuit.name, bit.name(&circuit.outputs)));
                writeln!(out, "    if ({found} !== 1'b{expected}) begin")?;
                writeln!(
                    out,
                    "      $display(\"FAIL: {name} is %b, not {expected}\", {found});\n      failures = failures + 1;\n    end"
                )?;
            }
        }
    }
    writeln!(out, "  end")
}
