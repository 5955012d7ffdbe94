//! Names for a written file: the design's own where the format can hold them, and never one twice.

use rustc_hash::FxHashSet;

use crate::circuit::{Circuit, Port, PortBit, Role};
use crate::support::text::is_unprintable;

/// The name that a port, or one bit of it, should get if the format allows.
#[derive(Clone)]
pub(crate) struct WantedName {
    pub name: String,
    /// The role of the port, which decides who gets a name that two of them want.
    role: Role,
}

impl WantedName {
    /// One for each input port, and then one for each output port.
    pub fn of_ports(circuit: &Circuit) -> Vec<Self> {
        let inputs = renamed_inputs(circuit);
        let ports = inputs.iter().chain(&circuit.outputs);
        ports
            .map(|port| Self {
                name: port.name.clone(),
                role: port.role,
            })
            .collect()
    }

    pub fn of_input_bits(circuit: &Circuit) -> Vec<Self> {
        Self::of_bits(&renamed_inputs(circuit))
    }

    pub fn of_output_bits(circuit: &Circuit) -> Vec<Self> {
        Self::of_bits(&circuit.outputs)
    }

    fn of_bits(ports: &[Port]) -> Vec<Self> {
        PortBit::all(ports)
            .map(|bit| Self {
                name: bit.name(ports),
                role: ports[bit.port].role,
            })
            .collect()
    }
}

/// The circuit's inputs. The state of a flip-flop that is also an output, as in `output reg q`,
/// leaves the name to the output and becomes `q$state`.
fn renamed_inputs(circuit: &Circuit) -> Vec<Port> {
    let output_names: FxHashSet<_> = PortBit::all(&circuit.outputs)
        .map(|bit| bit.name(&circuit.outputs))
        .collect();

    let mut inputs = circuit.inputs.clone();
    for port in &mut inputs {
        if port.role == Role::State && output_names.contains(&port.name) {
            port.name = Role::State.qualify(&port.name);
        }
    }
    inputs
}

/// The name, with an underscore for each character that the format cannot hold.
pub(crate) fn legal_name(name: &str, is_allowed: impl Fn(char) -> bool) -> String {
    if name.is_empty() {
        return "_".into();
    }

    let is_legal = |c| is_allowed(c) && !is_unprintable(c);
    name.chars()
        .map(|c| if is_legal(c) { c } else { '_' })
        .collect()
}

/// A legal name for each wanted one, in the same order, with no two alike.
///
/// Where several would get the same name, one keeps it and the others have a number added. A name
/// that was legal as it stood comes first, and then the top module's own ports before flip-flops.
pub(crate) fn distinct_names(
    wanted: &[WantedName],
    is_allowed: impl Fn(char) -> bool,
) -> Vec<String> {
    let mut names: Vec<_> = wanted
        .iter()
        .map(|wanted| legal_name(&wanted.name, &is_allowed))
        .collect();

    let mut by_priority: Vec<_> = (0..names.len()).collect();
    by_priority.sort_by_key(|&index| {
        let was_changed = names[index] != wanted[index].name;
        let is_of_flip_flop = wanted[index].role != Role::Pin;
        (was_changed, is_of_flip_flop)
    });

    let mut taken = FxHashSet::default();
    let mut clashing = Vec::new();
    for index in by_priority {
        if !taken.insert(names[index].clone()) {
            clashing.push(index);
        }
    }

    // One counter serves all the names, so that many clashes do not try the same numbers again.
    let mut number = 0;
    for index in clashing {
        names[index] = loop {
            number += 1;
            let candidate = format!("{}_{number}", names[index]);
            if taken.insert(candidate.clone()) {
                break candidate;
            }
        };
    }
    names
}

/// A prefix for the names of inner nets: with a number after it, it is no port's name.
pub(crate) fn inner_net_prefix(port_names: &[String]) -> String {
    let mut prefix = String::from("n");
    while port_names.iter().any(|name| is_numbered(name, &prefix)) {
        prefix.push('_');
    }
    prefix
}

/// Whether the name starts with the prefix and then a digit.
fn is_numbered(name: &str, prefix: &str) -> bool {
    name.strip_prefix(prefix)
        .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
}
