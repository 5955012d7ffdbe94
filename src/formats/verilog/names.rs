//! What a circuit and its ports are called in Verilog. The netlist and the test bench must agree on
//! this, so that one can be simulated with the other.

use crate::circuit::{Circuit, Register};
use crate::formats::writing::{WantedName, distinct_names, inner_net_prefix, legal_name};
use crate::syntax::verilog_identifier;

/// Identifiers for a circuit. Each is ready to be written, and is escaped if it needs to be.
pub(super) struct ModuleNames {
    pub module: String,
    /// One for each input port.
    pub inputs: Vec<String>,
    /// One for each output port.
    pub outputs: Vec<String>,
    /// An inner net is called this, followed by a number.
    pub inner_prefix: String,
}

impl ModuleNames {
    pub fn of(circuit: &Circuit) -> Self {
        let ports = distinct_names(&WantedName::of_ports(circuit), is_allowed);
        let (inputs, outputs) = ports.split_at(circuit.inputs.len());

        Self {
            module: verilog_identifier(&legal_name(&circuit.name, is_allowed)).into(),
            inputs: identifiers(inputs),
            outputs: identifiers(outputs),
            inner_prefix: inner_net_prefix(&ports),
        }
    }
}

/// The dotted name by which a test bench can assign a register. Simulators differ in what they call
/// a block without a label, and in the insides of a library's cells, so those have none.
pub(crate) fn variable_path(circuit: &Circuit, register: &Register) -> Option<String> {
    let site = circuit.origins.site(register.state);
    let parts = site.name_parts().filter(|_| register.is_variable)?;

    let mut written = Vec::new();
    for part in parts {
        let is_unlabelled = part.name == "unnamed" || part.name.starts_with("genblk");
        if is_unlabelled || !part.name.chars().all(is_allowed) {
            return None;
        }
        written.push(format!("{}{}", verilog_identifier(part.name), part.indices));
    }
    Some(written.join("."))
}

fn identifiers(names: &[String]) -> Vec<String> {
    names
        .iter()
        .map(|name| verilog_identifier(name).into())
        .collect()
}

fn is_allowed(c: char) -> bool {
    // Icarus takes a backtick for a macro, even in an escaped name. It takes letters beyond ASCII
    // as they are, and a test bench must use the design's own names.
    !c.is_whitespace() && !c.is_control() && c != '`'
}
