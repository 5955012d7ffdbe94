//! Makes a register of each bit that an `always` block writes.

use super::controls::{AsyncControl, find_controls};
use super::statements::{Write, Writes, hold_missing, writes_of};
use crate::circuit::Role;
use crate::diagnostic::Reported;
use crate::elaborate::body::{Pin, Register};
use crate::elaborate::cells::{Bit, Cell, Cells};
use crate::elaborate::lower::Lowerer;
use crate::elaborate::report::Cost;
use crate::source::Span;
use crate::syntax::{Edge, Process};

const REGISTER_COST: Cost = Cost {
    steps: 60,
    cells: 10,
};

pub(crate) fn lower_process(
    lowerer: &mut Lowerer,
    registers: &mut Vec<Register>,
    process: &Process,
) -> Result<(), Reported> {
    let controls = find_controls(lowerer, process)?;
    let mut writes = match controls.otherwise {
        Some(statement) => writes_of(lowerer, statement)?,
        None => Writes::new(),
    };
    for control in &controls.asynchronous {
        hold_missing(&mut writes, &control.writes);
    }

    let clock = match controls.clock {
        Some(edge) => Some(rising_clock(lowerer, edge, process.span)?),
        None => None,
    };

    lowerer.cells.attribute_to(process.span);
    for (state, write) in writes {
        lowerer.spend(REGISTER_COST, process.span)?;
        if lowerer
            .drivers()
            .claim(state, Cell::State, write.span)
            .is_err()
        {
            continue;
        }

        let mut pins = data_pins(lowerer.cells, state, write.value, &controls.asynchronous);
        if process.is_latch {
            pins.push(Pin::new(Role::Enable, write.happens));
        } else if let Some(clock) = clock {
            pins.push(Pin::new(Role::Clock, clock));
        }
        registers.push(Register { state, pins });
    }
    Ok(())
}

/// A signal that rises when the edge happens.
fn rising_clock(lowerer: &mut Lowerer, edge: Edge, process: Span) -> Result<Bit, Reported> {
    let signal = lowerer.lower(edge.signal, 0)?.bits[0];
    if edge.rising {
        return Ok(signal);
    }
    lowerer.cells.attribute_to(process);
    Ok(lowerer.cells.not(signal))
}

/// The register's next value, and its clear and preset if it has them.
fn data_pins(cells: &mut Cells, state: Bit, mut next: Bit, controls: &[AsyncControl]) -> Vec<Pin> {
    let hold = Write::hold(state, Span::NONE);
    let mut clear = Bit::ZERO;
    let mut preset = Bit::ZERO;

    for control in controls {
        let write = control.writes.get(&state).unwrap_or(&hold);
        if write.happens != Bit::ONE {
            // A bit that a reset leaves alone is not clocked while the reset lasts.
            next = cells.choose_bit(control.in_force, state, next);
        }

        let acts = cells.and(control.in_force, write.happens);
        let writes_zero = cells.not(write.value);
        let clears = cells.and(acts, writes_zero);
        let presets = cells.and(acts, write.value);
        clear = cells.or(clear, clears);
        preset = cells.or(preset, presets);
    }

    let mut pins = vec![Pin::new(Role::Next, next)];
    if clear != Bit::ZERO {
        pins.push(Pin::new(Role::Clear, clear));
    }
    if preset != Bit::ZERO {
        pins.push(Pin::new(Role::Preset, preset));
    }
    pins
}
