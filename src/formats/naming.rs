//! Names for a written file: the design's own where the format can hold them, and never one twice.

use rustc_hash::FxHashSet;

use crate::circuit::{Circuit, Port, PortBit, Role};
use crate::support::text::is_unprintable;

/// The name with each character that the format cannot hold made an underscore.
pub(super) fn legal(name: &str, is_allowed: impl Fn(char) -> bool) -> String {
    let mapped: String = name
        .chars()
        .map(|c| {
            if is_allowed(c) && !is_unprintable(c) {
                c
            } else {
                '_'
            }
        })
        .collect();
    if mapped.is_empty() {
        "_".into()
    } else {
        mapped
    }
}

/// One distinct name for each wish. Those that the format can hold are served first, and of
/// those, the top module's own ports before flip-flops.
pub(super) fn distinct(
    wishes: &[(String, Role)],
    is_allowed: impl Fn(char) -> bool + Copy,
) -> Vec<String> {
    let mut names: Vec<_> = wishes
        .iter()
        .map(|(wish, _)| legal(wish, is_allowed))
        .collect();
    let mut order: Vec<_> = (0..names.len()).collect();
    order.sort_by_key(|&at| (names[at] != wishes[at].0, wishes[at].1 != Role::Pin));
    let mut taken = FxHashSet::default();
    order.retain(|&at| !taken.insert(names[at].clone()));
    let mut numbers = 1..;
    for at in order {
        let unused = numbers
            .by_ref()
            .map(|number| format!("{}_{number}", names[at]))
            .find(|name| taken.insert(name.clone()));
        names[at] = unused.unwrap_or_default();
    }
    names
}

/// The name to wish for each input. A flip-flop that is also an output, as in `output reg q`, gives way.
pub(super) fn input_wishes(circuit: &Circuit) -> impl Iterator<Item = String> {
    let outputs: FxHashSet<_> = PortBit::all(&circuit.outputs)
        .map(|bit| bit.name(&circuit.outputs))
        .collect();
    let gives_way = move |port: &Port| port.role == Role::State && outputs.contains(&port.name);
    circuit.inputs.iter().map(move |port| {
        if gives_way(port) {
            Role::State.qualify(&port.name)
        } else {
            port.name.clone()
        }
    })
}

/// The name and role of each input bit, and of each output bit.
pub(super) fn bit_wishes(circuit: &Circuit) -> [Vec<(String, Role)>; 2] {
    let inputs: Vec<_> = circuit
        .inputs
        .iter()
        .zip(input_wishes(circuit))
        .map(|(port, name)| Port {
            name,
            ..port.clone()
        })
        .collect();
    [&inputs, &circuit.outputs].map(|ports| {
        PortBit::all(ports)
            .map(|bit| (bit.name(ports), ports[bit.port].role))
            .collect()
    })
}

/// A start for the names of inner nets that, followed by a number, is no port's name.
pub(super) fn inner_prefix(ports: &[String]) -> String {
    let mut prefix = "n".to_owned();
    while ports.iter().any(|port| {
        port.strip_prefix(&prefix)
            .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
    }) {
        prefix.push('_');
    }
    prefix
}
