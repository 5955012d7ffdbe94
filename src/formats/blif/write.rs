//! Writes a circuit as one BLIF model, with a `.names` for each gate.

use std::io::{self, Write};

use crate::circuit::Circuit;
use crate::formats::writing::{Function, NameRules, NamedNets, legal_name};

const NAME_RULES: NameRules = NameRules {
    is_allowed: |c| !c.is_whitespace() && !"#\\".contains(c),
    // Yosys takes these for its constants.
    is_reserved: |name| matches!(name, "$true" | "$false" | "$undef"),
};

const PORTS_PER_LINE: usize = 8;

pub(crate) fn write_blif(circuit: &Circuit, out: &mut dyn Write) -> io::Result<()> {
    let nets = NamedNets::new(circuit, &NAME_RULES);
    let model_name = legal_name(&circuit.name, NAME_RULES.is_allowed);

    writeln!(out, ".model {model_name}")?;
    for names in nets.inputs.chunks(PORTS_PER_LINE) {
        writeln!(out, ".inputs {}", names.join(" "))?;
    }
    for names in nets.outputs.chunks(PORTS_PER_LINE) {
        writeln!(out, ".outputs {}", names.join(" "))?;
    }

    for definition in nets.definitions() {
        let mut names = definition.operands;
        names.push(definition.net);
        let rows = cover(definition.function);
        write!(out, ".names {}\n{rows}", names.join(" "))?;
    }

    writeln!(out, ".end")
}

/// The rows that list the patterns for which the function is 1.
fn cover(function: Function) -> &'static str {
    match function {
        Function::Constant(false) => "",
        Function::Constant(true) => "1\n",
        Function::Buffer => "1 1\n",
        Function::Not => "0 1\n",
        Function::And => "11 1\n",
        Function::Or => "1- 1\n-1 1\n",
    }
}
