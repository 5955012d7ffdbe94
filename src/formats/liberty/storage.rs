//! Reads the flip-flop or latch of a cell.
//!
//! ```text
//! ff (IQ, IQN) { next_state : "D"; clocked_on : "CLK"; clear : "!RESET"; }
//! latch (IQ, IQN) { data_in : "D"; enable : "G"; preset : "SET"; }
//! ```
//!
//! The two arguments name the state and its inverse, for the functions of the pins to use. An
//! `ff_bank` or `latch_bank` has a third, and is that many of them side by side.
//!
//! While clear and preset are both active, `clear_preset_var1` gives the state and
//! `clear_preset_var2` its inverse: `L` or `H`, `N` for no change, and `X` or `T` for no definite
//! value. The two need not be opposites then.

use super::function::{Lane, LanePosition, Vectors};
use super::group::Group;
use super::pin::WIDEST_BUS;
use super::unsupported::{CellResult, Unsupported};
use crate::formats::reading::{AsyncControl, NetlistBuilder, Storage, Timing};
use crate::source::Span;
use crate::syntax::{ExprId, GateKind, Logic};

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
    let mut controls = read_controls(group, lane, netlist)?;

    let (mut next, timing) = if group.kind.starts_with("ff") {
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

    let mut inverted = netlist.is_at(state, false);
    if let [clear, preset] = &mut controls[..] {
        let conflict = Conflict::new(
            group,
            clear.condition,
            preset.condition,
            state.span,
            netlist,
        );
        conflict.arbitrate(clear, preset, netlist);
        inverted = conflict.inverse(inverted, netlist);

        if conflict.state == UnderBoth::Unchanged {
            let held = netlist.value(state);
            next = netlist.mux(conflict.is_on, held, next, state.span);
        }
    }

    let storage = Storage {
        state,
        next,
        timing,
        controls: &controls,
        initial: None,
    };
    storage.add_to(netlist);
    netlist.add_assignment(inverse, inverted);
    Ok(())
}

/// The clear and then the preset, as far as there are any.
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
    Ok(controls)
}

/// The value of a `clear_preset_var` attribute.
#[derive(Clone, Copy, PartialEq, Eq)]
enum UnderBoth {
    Forced(bool),
    Unchanged,
    Undefined,
}

impl UnderBoth {
    fn read(group: &Group, attribute: &str) -> Option<Self> {
        Some(match group.attribute(attribute)? {
            "L" => Self::Forced(false),
            "H" => Self::Forced(true),
            "N" => Self::Unchanged,
            _ => Self::Undefined,
        })
    }
}

/// What a cell does while its clear and its preset are both active.
struct Conflict {
    /// Whether they are.
    is_on: ExprId,
    state: UnderBoth,
    /// `None` if the inverse stays the opposite of the state.
    inverse: Option<UnderBoth>,
    span: Span,
}

impl Conflict {
    fn new(
        group: &Group,
        clear: ExprId,
        preset: ExprId,
        span: Span,
        netlist: &mut NetlistBuilder,
    ) -> Self {
        let state = UnderBoth::read(group, "clear_preset_var1").unwrap_or(UnderBoth::Forced(false));
        let opposite = match state {
            UnderBoth::Forced(value) => UnderBoth::Forced(!value),
            other => other,
        };

        Self {
            is_on: netlist.combine(GateKind::And, &[clear, preset], span),
            state,
            inverse: UnderBoth::read(group, "clear_preset_var2").filter(|&own| own != opposite),
            span,
        }
    }

    /// Of two controls that are active, the first wins. This makes that give the right state.
    fn arbitrate(
        &self,
        first: &mut AsyncControl,
        second: &mut AsyncControl,
        netlist: &mut NetlistBuilder,
    ) {
        let mut replace_under_both = |control: &mut AsyncControl, value| {
            let value = netlist.literal(value, self.span);
            control.condition = netlist.mux(self.is_on, value, control.condition, self.span);
        };

        match self.state {
            UnderBoth::Forced(value) if value == first.value => {}
            UnderBoth::Forced(_) => std::mem::swap(first, second),
            UnderBoth::Unchanged => {
                replace_under_both(first, Logic::Zero);
                replace_under_both(second, Logic::Zero);
            }
            UnderBoth::Undefined => replace_under_both(first, Logic::Unknown),
        }
    }

    /// The value of the second variable, which is `opposite` outside the conflict. One that keeps
    /// its value while the state changes would need a register of its own, and is left undefined.
    fn inverse(&self, opposite: ExprId, netlist: &mut NetlistBuilder) -> ExprId {
        let under_both = match self.inverse {
            None => return opposite,
            Some(UnderBoth::Forced(value)) => value.into(),
            Some(UnderBoth::Unchanged | UnderBoth::Undefined) => Logic::Unknown,
        };

        let under_both = netlist.literal(under_both, self.span);
        netlist.mux(self.is_on, under_both, opposite, self.span)
    }
}
