//! Reads the flip-flop or latch of a cell.
//!
//! ```text
//! ff (IQ, IQN) { next_state : "D"; clocked_on : "CLK"; clear : "!RESET"; }
//! latch (IQ, IQN) { data_in : "D"; enable : "G"; preset : "SET"; }
//! ```
//!
//! The two arguments name the state and its inverse, for the functions of the pins to use. An
//! `ff_bank` or `latch_bank` has a third, and is that many of them side by side.

use super::function::{Lane, LanePosition, Vectors};
use super::group::Group;
use super::pin::WIDEST_BUS;
use super::unsupported::{CellResult, Unsupported};
use crate::diagnostic::{Code, Diagnostic};
use crate::formats::reading::{AsyncControl, NetlistBuilder, Storage, Timing};

/// Adds the bits of a bank's two variables to the vectors.
pub(super) fn declare_bank<'t>(bank: &Group<'t>, vectors: &mut Vectors<'t>) -> CellResult<'t, ()> {
    let width = bank_width(bank)?;
    for &variable in &bank.arguments[..2] {
        vectors.insert(
            variable,
            (0..width)
                .map(|lane| format!("{variable}[{lane}]"))
                .collect(),
        );
    }
    Ok(())
}

fn bank_width<'t>(bank: &Group<'t>) -> CellResult<'t, usize> {
    let [_, _, width] = bank.arguments[..] else {
        return Err(Unsupported(bank.kind));
    };
    width
        .parse()
        .ok()
        .filter(|width| (1..=WIDEST_BUS).contains(width))
        .ok_or(Unsupported(width))
}

/// Reads an `ff_bank` or `latch_bank`.
pub(super) fn read_bank<'t>(
    bank: &Group<'t>,
    vectors: &Vectors,
    netlist: &mut NetlistBuilder,
) -> CellResult<'t, ()> {
    let width = bank_width(bank)?;
    for index in 0..width {
        let position = Some(LanePosition { index, width });
        read_storage(bank, Lane { vectors, position }, netlist)?;
    }
    Ok(())
}

/// Reads an `ff` or `latch`, or one lane of a bank.
pub(super) fn read_storage<'t>(
    group: &Group<'t>,
    lane: Lane,
    netlist: &mut NetlistBuilder,
) -> CellResult<'t, ()> {
    let unsupported = Unsupported(group.kind);
    let is_master_slave =
        group.has_attribute("clocked_on_also") || group.has_attribute("enable_also");
    let (false, &[state, inverse, ..]) = (is_master_slave, &group.arguments[..]) else {
        return Err(unsupported);
    };

    let state = lane.net(state, netlist).ok_or(unsupported)?;
    let inverse = lane.net(inverse, netlist).ok_or(unsupported)?;
    let controls = read_controls(group, lane, netlist)?;

    let (next, timing) = if group.kind.starts_with("ff") {
        let next = lane.read(group.attribute("next_state"), netlist)?;
        let clock = lane.read(group.attribute("clocked_on"), netlist)?;
        (
            next.ok_or(unsupported)?,
            Timing::Rising(clock.ok_or(unsupported)?),
        )
    } else {
        let data = lane.read(group.attribute("data_in"), netlist)?;
        let enable = lane.read(group.attribute("enable"), netlist)?;
        if data.is_some() != enable.is_some() {
            return Err(unsupported);
        }

        // A set-reset latch has neither. It is a latch that is never enabled.
        let zero = netlist.constant(false, state.span);
        (data.unwrap_or(zero), Timing::While(enable.unwrap_or(zero)))
    };
    Storage {
        state,
        next,
        timing,
        controls: &controls,
    }
    .add_to(netlist);

    let inverted = netlist.is_at(state, false);
    netlist.add_assignment(inverse, inverted);
    Ok(())
}

/// The clear and the preset, as far as there are any, with the stronger one first.
fn read_controls<'t>(
    group: &Group<'t>,
    lane: Lane,
    netlist: &mut NetlistBuilder,
) -> CellResult<'t, Vec<AsyncControl>> {
    let mut controls = Vec::new();
    for (attribute, value) in [("clear", false), ("preset", true)] {
        if let Some(condition) = lane.read(group.attribute(attribute), netlist)? {
            controls.push(AsyncControl { condition, value });
        }
    }

    // This attribute gives the state while both are active. Unless that is high, the clear wins.
    if group.attribute("clear_preset_var1") == Some("H") {
        controls.reverse();
    }
    if controls.len() == 2
        && let Some(value) = unmodelled_priority(group)
    {
        let warning = Diagnostic::new(
            Code::LeftOut,
            "what this cell does under both clear and preset is left out",
        )
        .label(
            netlist.text.span(value),
            "gatesat lets one of the two win, and keeps the outputs opposite",
        )
        .help("`--require` can rule out that both are asserted");
        netlist.remark(warning);
    }
    Ok(controls)
}

/// The value of a `clear_preset_var` attribute that no priority between clear and preset gives.
fn unmodelled_priority<'t>(group: &Group<'t>) -> Option<&'t str> {
    let state = group.attribute("clear_preset_var1");
    let opposite = match state {
        Some("H") => "L",
        Some("L") | None => "H",
        other => return other,
    };

    group
        .attribute("clear_preset_var2")
        .filter(|&inverse| inverse != opposite)
}
