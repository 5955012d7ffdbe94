//! Writes a circuit as BENCH.

use std::io::{self, Write};

use crate::circuit::Circuit;
use crate::formats::writing::{Function, NameRules, NamedNets};

const NAME_RULES: NameRules = NameRules {
    is_allowed: |c| c.is_ascii_graphic() && !"#(),=".contains(c),
    // ABC takes any line that starts with one of these words for a port.
    is_reserved: |name| name.starts_with("INPUT") || name.starts_with("OUTPUT"),
};

pub(crate) fn write_bench(circuit: &Circuit, out: &mut dyn Write) -> io::Result<()> {
    let nets = NamedNets::new(circuit, &NAME_RULES);

    for name in &nets.inputs {
        writeln!(out, "INPUT({name})")?;
    }
    for name in &nets.outputs {
        writeln!(out, "OUTPUT({name})")?;
    }

    for definition in nets.definitions() {
        let net = definition.net;
        let operands = definition.operands.join(", ");
        match definition.function {
            Function::Constant(false) => writeln!(out, "{net} = gnd")?,
            Function::Constant(true) => writeln!(out, "{net} = vdd")?,
            Function::Buffer => writeln!(out, "{net} = BUFF({operands})")?,
            Function::Not => writeln!(out, "{net} = NOT({operands})")?,
            Function::And => writeln!(out, "{net} = AND({operands})")?,
            Function::Or => writeln!(out, "{net} = OR({operands})")?,
        }
    }
    Ok(())
}
