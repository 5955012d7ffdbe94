//! Reads the flip-flop or latch of a cell.
//!
//! ```text
//! ff (IQ, IQN) { next_state : "D"; clocked_on : "CLK"; clear : "!RESET"; }
//! latch (IQ, IQN) { data_in : "D"; enable : "G"; preset : "SET"; }
//! ```
//!
//! The two arguments name the state and its inverse, for the functions of the pins to use.

use super::function::read_function;
use super::group::Group;
use super::unsupported::{CellResult, Unsupported};
use crate::formats::reading::{AsyncControl, NetlistBuilder, Storage, Timing};
use crate::syntax::{ExprId, Name};

/// Reads an `ff` group.
pub(super) fn read_flip_flop<'t>(
    group: &Group<'t>,
    netlist: &mut NetlistBuilder,
) -> CellResult<'t, ()> {
    let element = StateElement::read(group, netlist)?;

    let incomplete = Unsupported::function(group.kind);
    let next = read_function(group, "next_state", netlist)?.ok_or(incomplete)?;
    let clock = read_function(group, "clocked_on", netlist)?.ok_or(incomplete)?;

    element.add_to(netlist, next, Timing::Rising(clock));
    Ok(())
}

/// Reads a `latch` group.
pub(super) fn read_latch<'t>(
    group: &Group<'t>,
    netlist: &mut NetlistBuilder,
) -> CellResult<'t, ()> {
    let element = StateElement::read(group, netlist)?;

    // A set-reset latch has neither data nor an enable. It is a latch that is never enabled.
    let zero = netlist.constant(false, element.state.span);
    let data = read_function(group, "data_in", netlist)?.unwrap_or(zero);
    let enable = read_function(group, "enable", netlist)?.unwrap_or(zero);

    element.add_to(netlist, data, Timing::While(enable));
    Ok(())
}

/// What `ff` and `latch` have in common.
struct StateElement {
    state: Name,
    inverse: Name,
    /// The clear and the preset, as far as there are any, with the stronger one first.
    controls: Vec<AsyncControl>,
}

impl StateElement {
    fn read<'t>(group: &Group<'t>, netlist: &mut NetlistBuilder) -> CellResult<'t, Self> {
        let is_master_slave =
            group.has_attribute("clocked_on_also") || group.has_attribute("enable_also");
        if is_master_slave {
            return Err(Unsupported::function(group.kind));
        }
        let [state, inverse] = group.arguments[..] else {
            return Err(Unsupported::function(group.kind));
        };

        Ok(Self {
            state: netlist.net(state),
            inverse: netlist.net(inverse),
            controls: read_controls(group, netlist)?,
        })
    }

    fn add_to(&self, netlist: &mut NetlistBuilder, next: ExprId, timing: Timing) {
        let storage = Storage {
            state: self.state,
            next,
            timing,
            controls: &self.controls,
        };
        storage.add_to(netlist);

        let state = netlist.value(self.state);
        let inverted = netlist.not(state);
        netlist.add_assignment(self.inverse, inverted);
    }
}

fn read_controls<'t>(
    group: &Group<'t>,
    netlist: &mut NetlistBuilder,
) -> CellResult<'t, Vec<AsyncControl>> {
    let mut controls = Vec::new();
    for (attribute, value) in [("clear", false), ("preset", true)] {
        if let Some(condition) = read_function(group, attribute, netlist)? {
            controls.push(AsyncControl { condition, value });
        }
    }

    // This attribute gives the state while both are active. Unless that is high, the clear wins.
    if group.attribute("clear_preset_var1") == Some("H") {
        controls.reverse();
    }
    Ok(controls)
}
