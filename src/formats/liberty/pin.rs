//! Reads the pins of a cell. One group may describe several pins that are alike.
//!
//! ```text
//! pin (A, B) { direction : input; }
//! pin (Y) { direction : output; function : "A & B"; }
//! pg_pin (VDD) { pg_type : primary_power; }
//! ```

use super::function::read_function;
use super::group::Group;
use super::unsupported::{CellResult, Unsupported};
use crate::formats::reading::NetlistBuilder;

/// Reads a `pin` group.
pub(super) fn read_signal_pins<'t>(
    group: &Group<'t>,
    netlist: &mut NetlistBuilder,
) -> CellResult<'t, ()> {
    for name in &group.arguments {
        read_signal_pin(name, group, netlist)?;
    }
    Ok(())
}

/// Reads a `pg_pin` group. Power and ground are inputs, whatever direction the library gives them.
pub(super) fn read_power_pins<'t>(
    group: &Group<'t>,
    netlist: &mut NetlistBuilder,
) -> CellResult<'t, ()> {
    for name in &group.arguments {
        refuse_tri_state(name, group)?;
        let net = netlist.net(name);
        netlist.add_input(net);
    }
    Ok(())
}

fn read_signal_pin<'t>(
    name: &'t str,
    group: &Group<'t>,
    netlist: &mut NetlistBuilder,
) -> CellResult<'t, ()> {
    refuse_tri_state(name, group)?;
    let net = netlist.net(name);
    let function = read_function(group, "function", netlist)?;

    match (group.attribute("direction"), function) {
        (Some("output"), None) => return Err(Unsupported::function(name)),

        // A pin that may go either way is an output if it has a function.
        (Some("output" | "inout") | None, Some(value)) => {
            netlist.add_output(net);
            netlist.add_assignment(net, value);
        }

        // An internal pin is a net of the cell, but no port.
        (Some("internal"), Some(value)) => netlist.add_assignment(net, value),
        (Some("internal"), None) => {}

        _ => netlist.add_input(net),
    }
    Ok(())
}

fn refuse_tri_state<'t>(name: &'t str, group: &Group) -> CellResult<'t, ()> {
    if group.has_attribute("three_state") {
        return Err(Unsupported::tri_state(name));
    }
    Ok(())
}
