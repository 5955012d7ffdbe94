//! The ports that the user leaves out of a comparison, such as those of a scan chain.
//!
//! An ignored output is not compared, and an ignored input stays free. The miter's inputs are the
//! left design's, so that design borrows each ignored input that only the right one has.

use std::{mem, slice};

use rustc_hash::FxHashSet;

use super::unpaired::{Unpaired, take_pairs};
use crate::circuit::{Bus, Circuit, Port, PortBit, Role};
use crate::diagnostic::{Code, Diagnostic};
use crate::load::BorrowedInput;
use crate::query::error::QueryError;
use crate::query::sides::{Side, Sides};
use crate::support::typo::nearest_name;

/// The ignored inputs of the right design that the left one lacks.
pub(crate) fn inputs_to_borrow(designs: Sides<&Circuit>, ignored: &[String]) -> Vec<BorrowedInput> {
    if ignored.is_empty() {
        return Vec::new();
    }

    let left = &designs.left.inputs;
    let left_names: FxHashSet<_> = PortBit::all(left)
        .flat_map(|bit| names_of(bit, left))
        .collect();

    let right = &designs.right.inputs;
    let named = named_bits(right, ignored);
    let is_shared = |bit| {
        names_of(bit, right)
            .iter()
            .any(|name| left_names.contains(name))
    };

    let mut borrowed = Vec::new();
    for (index, port) in right.iter().enumerate() {
        let bits = || PortBit::of_port(right, index);
        let lacking: Vec<_> = bits()
            .filter(|&bit| named.contains(&bit) && !is_shared(bit))
            .collect();

        // A whole port can be named as it is written. Of any other, single bits are borrowed.
        if bits().any(is_shared) {
            let names = lacking.into_iter().map(|bit| bit.name(right));
            borrowed.extend(names.map(|name| BorrowedInput {
                name,
                bounds: None,
                signed: false,
            }));
        } else if !lacking.is_empty() {
            borrowed.push(BorrowedInput {
                name: port.name.clone(),
                bounds: port.bounds,
                signed: port.signed,
            });
        }
    }
    borrowed
}

/// The bit's name and, if it is its port's only bit, the port's.
fn names_of(bit: PortBit, ports: &[Port]) -> Vec<String> {
    let mut names = vec![bit.name(ports)];
    if ports[bit.port].nodes.len() == 1 {
        names.push(ports[bit.port].name.clone());
    }
    names
}

/// Takes the ignored ports out of `unpaired`, and returns the inputs among them that both have.
pub(super) fn take_ignored(
    designs: Sides<&Circuit>,
    ignored: &[String],
    unpaired: &mut Unpaired,
) -> Result<Vec<Sides<PortBit>>, QueryError> {
    if ignored.is_empty() {
        return Ok(Vec::new());
    }
    check_names(designs, ignored)?;

    let mut inputs: Sides<Vec<PortBit>> = Sides::default();
    for side in Side::BOTH {
        let design = designs[side];
        let outputs = named_bits(&design.outputs, ignored);
        unpaired.outputs[side].retain(|bit| !outputs.contains(bit));

        let named = named_bits(&design.inputs, ignored);
        let is_ignored = |bit: &mut PortBit| {
            named.contains(bit) || design.inputs[bit.port].role == Role::Borrowed
        };
        inputs[side].extend(unpaired.inputs[side].extract_if(.., is_ignored));
    }

    let names = |side: Side, bit| names_of(bit, &designs[side].inputs);
    let mut pairs = take_pairs(&mut inputs, names);

    // The name of an ignored `b[0]` does not stand for the other design's scalar `b`.
    for side in Side::BOTH {
        let mut rest: Sides<Vec<PortBit>> = Sides::default();
        rest[side] = mem::take(&mut inputs[side]);
        rest[side.other()] = mem::take(&mut unpaired.inputs[side.other()]);

        pairs.extend(take_pairs(&mut rest, names));
        unpaired.inputs[side.other()] = mem::take(&mut rest[side.other()]);
        inputs[side] = mem::take(&mut rest[side]);
    }

    unpaired.inputs.right.append(&mut inputs.right);
    Ok(pairs)
}

/// The bits of the top module's ports that any of the names stands for.
fn named_bits(ports: &[Port], names: &[String]) -> FxHashSet<PortBit> {
    let buses = Bus::group(ports);

    let bits = names
        .iter()
        .filter_map(|name| Bus::find(&buses, name))
        .flatten();
    bits.filter(|bit| matches!(ports[bit.port].role, Role::Pin | Role::Borrowed))
        .collect()
}

fn check_names(designs: Sides<&Circuit>, ignored: &[String]) -> Result<(), QueryError> {
    let lists = || {
        Side::BOTH
            .into_iter()
            .flat_map(|side| [&designs[side].inputs, &designs[side].outputs])
    };

    for name in ignored {
        if lists().any(|ports| !named_bits(ports, slice::from_ref(name)).is_empty()) {
            continue;
        }

        let ports = lists().flatten().filter(|port| port.role == Role::Pin);
        let help = match nearest_name(name, ports.map(|port| port.name.as_str())) {
            Some(nearest) => format!("did you mean `{nearest}`?"),
            None => "`gatesat stats` lists a design's ports".into(),
        };
        let message = format!("neither design has a port `{name}` to ignore");
        return Err(Diagnostic::new(Code::BadArgument, message)
            .help(help)
            .into());
    }
    Ok(())
}
