//! What the two designs' clocks allow a comparison to do.

use super::pairing::Pairing;
use super::{EquivError, on_side};
use crate::circuit::{Circuit, ClockEdge, PortBit, Register, Timing};
use crate::query::sides::{Side, Sides};
use crate::query::time::{single_clock, unsupported};

/// A clock that is not compared, because the other design's format names none.
#[derive(Clone, Copy)]
pub(super) struct LeftOutClock {
    pub side: Side,
    pub edge: ClockEdge,
}

/// Fails if only one design names its clocks, and those are not all one edge of one input.
pub(super) fn left_out_clock(designs: Sides<&Circuit>) -> Result<Option<LeftOutClock>, EquivError> {
    let is_unclocked = |register: &Register| register.timing == Timing::Unclocked;
    let names_no_clock = designs.map(|design| design.registers.iter().all(is_unclocked));

    for side in Side::BOTH {
        let other = designs[side.other()];
        if names_no_clock[side] || !names_no_clock[side.other()] {
            continue;
        }

        let clock = single_clock(designs[side]);
        if other.registers.is_empty() {
            let edge = clock.ok().flatten();
            return Ok(edge.map(|edge| LeftOutClock { side, edge }));
        }

        let clock = clock.map_err(|error| {
            let note = format!(
                "`{}` names no clock, so its flip-flops all share one",
                other.name
            );
            let help = "compare it with a design in a format that names clocks, such as Verilog";
            on_side(side)(error.note(note).help(help).into())
        })?;
        return Ok(clock.map(|edge| LeftOutClock { side, edge }));
    }
    Ok(None)
}

/// Each design's clock. Fails unless the two have the same cycles.
pub(super) fn shared_clock(
    designs: Sides<&Circuit>,
    pairing: &Pairing,
) -> Result<Sides<Option<ClockEdge>>, EquivError> {
    let clocks = Sides {
        left: single_clock(designs.left).map_err(on_side(Side::Left))?,
        right: single_clock(designs.right).map_err(on_side(Side::Right))?,
    };
    let (Some(left), Some(right)) = (clocks.left, clocks.right) else {
        return Ok(clocks);
    };

    let partner = pairing.inputs[designs.right.position(right.input)];
    let partner = partner.map(|bit: PortBit| bit.node(&designs.left.inputs));
    if partner == Some(left.input) && left.is_rising == right.is_rising {
        return Ok(clocks);
    }

    let mut error = unsupported("the two designs do not share one clock edge");
    for (side, clock) in Side::BOTH.into_iter().zip([left, right]) {
        let (edge, input) = (clock.name(), clock.input_name(designs[side]));
        error = error.note(format!(
            "the {} one changes at the {edge} edge of `{input}`",
            side.name()
        ));
    }
    Err(on_side(Side::Left)(error.into()))
}
