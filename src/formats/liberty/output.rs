//! Drives a pin with what the library says that it puts out.
//!
//! ```text
//! pin (Z) { direction : output; function : "A"; three_state : "!ENABLE"; driver_type : pull_up; }
//! ```

use super::function::Lane;
use super::pin::Pin;
use super::unsupported::{CellResult, Unsupported};
use crate::formats::reading::NetlistBuilder;
use crate::syntax::{ExprId, ExprKind, GateKind, Logic, Strength, Strengths};

pub(super) fn drive_pin<'t>(
    pin: &Pin<'_, 't>,
    lane: Lane,
    netlist: &mut NetlistBuilder,
) -> CellResult<'t, ()> {
    let driver = Driver::of(pin)?;
    let span = pin.net.span;
    if let Some(pull) = driver.pull {
        netlist.add_gate(pull, pin.net, &[], span);
    }

    if pin.attribute("direction") == Some("input") {
        return Ok(());
    }
    let Some(value) = pin_value(pin, lane, netlist)? else {
        return Ok(());
    };

    if let Some(is_off) = lane.read(pin.attribute("three_state"), netlist)? {
        netlist.add_gate_with(
            GateKind::BufIf0,
            driver.strengths,
            pin.net,
            &[value, is_off],
            span,
        );
        return Ok(());
    }

    match netlist.tree[value].kind {
        // The constant function of a pull cell only restates its pull.
        ExprKind::Literal(_) if driver.pull.is_some() => {}
        // An assignment would pass a `z` on, and a cell does not.
        ExprKind::Name { .. } => {
            netlist.add_gate_with(GateKind::Buf, driver.strengths, pin.net, &[value], span);
        }
        _ if driver.strengths != Strengths::STRONG => {
            netlist.add_gate_with(GateKind::Buf, driver.strengths, pin.net, &[value], span);
        }
        _ => netlist.add_assignment(pin.net, value),
    }
    Ok(())
}

fn pin_value<'t>(
    pin: &Pin<'_, 't>,
    lane: Lane,
    netlist: &mut NetlistBuilder,
) -> CellResult<'t, Option<ExprId>> {
    let span = pin.net.span;

    // A pin that has the name of its node is that node.
    let node = pin
        .attribute("internal_node")
        .filter(|&node| node != netlist.tree.text(pin.net));
    let source = pin
        .attribute("function")
        .or(pin.attribute("state_function"))
        .or(node);
    let Some(value) = lane.read(source, netlist)? else {
        return Ok(None);
    };

    let Some(is_unknown) = lane.read(pin.attribute("x_function"), netlist)? else {
        return Ok(Some(value));
    };
    let unknown = netlist.literal(Logic::Unknown, span);
    Ok(Some(netlist.mux(is_unknown, unknown, value, span)))
}

/// What a pin's `driver_type` says.
struct Driver {
    pull: Option<GateKind>,
    strengths: Strengths,
}

impl Driver {
    fn of<'t>(pin: &Pin<'_, 't>) -> CellResult<'t, Self> {
        let mut driver = Self {
            pull: None,
            strengths: Strengths::STRONG,
        };

        for word in pin
            .attribute("driver_type")
            .unwrap_or("")
            .split_whitespace()
        {
            match word {
                "pull_up" => driver.pull = Some(GateKind::PullUp),
                "pull_down" => driver.pull = Some(GateKind::PullDown),
                "open_drain" => driver.strengths.one = Strength::HighZ,
                "open_source" => driver.strengths.zero = Strength::HighZ,
                "resistive" => driver.strengths = Strengths::both(Strength::Pull),
                "resistive_0" => driver.strengths.zero = Strength::Pull,
                "resistive_1" => driver.strengths.one = Strength::Pull,
                // A keeper only holds the value of a net that would float, and floating is reported.
                "bus_hold" => {}
                _ => return Err(Unsupported(word)),
            }
        }

        // The pull may be switched by another pin.
        let conditions = ["pull_up_function", "pull_down_function"];
        match conditions.iter().find_map(|name| pin.attribute(name)) {
            Some(condition) => Err(Unsupported(condition)),
            None => Ok(driver),
        }
    }
}
