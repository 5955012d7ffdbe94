//! Makes a flip-flop of each bit that an `always` block with edges writes.

use std::mem;

use super::controls::{Control, find_controls, loaded_in_reset};
use super::execution::{Activity, Effect, Effects, run_process};
use super::memories::Writer;
use super::settle::{Candidate, Kind, REGISTER_COST, Storage};
use super::writes::{Holder, Write};
use crate::circuit::{Role, ScopeId};
use crate::diagnostic::Reported;
use crate::elaborate::body::{Pin, Register};
use crate::elaborate::cells::{Bit, Cell, Cells, Drive};
use crate::elaborate::lower::Lowerer;
use crate::syntax::{Edge, ExprId, Process, Statement, StatementId};

/// An asynchronous reset or set.
struct AsyncControl {
    /// Whether it is asserted, and none before it is.
    in_force: Bit,
    effects: Effects,
}

pub(super) fn lower(
    lowerer: &mut Lowerer,
    storage: &mut Storage,
    process: &Process,
    edges: &[Edge],
) -> Result<(), Reported> {
    let controls = find_controls(lowerer, process, edges)?;
    let asynchronous = run_asserted(lowerer, process, &controls.asynchronous)?;

    // All the controls are now assumed to be released.
    let mut effects = run_process(lowerer, process.body, Activity::Clocked)?;
    for (&bit, &effect) in asynchronous.iter().flat_map(|control| &control.effects) {
        let own = effects.entry(bit).or_insert(Effect {
            write: Write::NONE,
            ..effect
        });
        own.is_blocking &= effect.is_blocking;
    }

    lowerer.cells.attribute_to(process.span);
    let clock = controls
        .clock
        .map(|clock| Pin::new(Role::Clock, clock.asserted(lowerer.cells)));
    let mut record = mem::take(&mut lowerer.scopes.execution.record);
    let mut holder = Holder::default();
    let shared_clock = controls.clock.filter(|_| asynchronous.is_empty());

    for (&bit, effect) in &effects {
        lowerer.spend(REGISTER_COST, process.span)?;

        let next = holder.value(lowerer.cells, effect.write, bit);
        let mut pins = data_pins(lowerer.cells, bit, next, &asynchronous);
        pins.extend(clock);

        let span = record.targets[&bit];
        let early_read = record.early_reads.remove(&bit);
        if effect.is_blocking {
            storage.add_candidate(
                lowerer,
                Candidate::new(bit, Kind::FlipFlop(pins), span, early_read),
            );
            continue;
        }

        let writer = shared_clock
            .filter(|_| early_read.is_none())
            .map(|clock| Writer {
                bit,
                edge: clock.key(),
                write: effect.write,
                span,
            });
        let is_merged = writer.is_some_and(|writer| {
            storage
                .memories
                .add_writer(lowerer, &mut storage.registers, writer)
        });
        if is_merged {
            continue;
        }
        if !lowerer.cells.is_open(bit) {
            lowerer.drivers().report_second_block(bit, span);
        } else {
            lowerer.cells.set(bit, Cell::State, span);
            if let Some(writer) = writer {
                storage
                    .memories
                    .add_first_writer(writer, storage.registers.len());
            }
            if let Some(read) = early_read {
                lowerer
                    .cells
                    .set(read.held, Cell::Wire(bit, Drive::GATE), span);
            }
            storage.registers.push(Register::new(bit, pins));
        }
    }

    add_dead_code(lowerer, storage, record.dead_code, clock, &effects);
    Ok(())
}

/// What only dead code assigns, as under `if (ENABLED)`, is a flip-flop that never changes.
fn add_dead_code(
    lowerer: &mut Lowerer,
    storage: &mut Storage,
    dead_code: Vec<(StatementId, ScopeId)>,
    clock: Option<Pin>,
    effects: &Effects,
) {
    let own_scope = lowerer.scope;
    for (dead, scope) in dead_code {
        lowerer.scope = scope;
        for statement in lowerer.context.tree.statements_in(dead) {
            if let &Statement::Assign {
                target,
                is_blocking: false,
                ..
            } = statement
            {
                add_idle(lowerer, storage, target, clock, effects);
            }
        }
    }
    lowerer.scope = own_scope;
}

fn add_idle(
    lowerer: &mut Lowerer,
    storage: &mut Storage,
    target: ExprId,
    clock: Option<Pin>,
    effects: &Effects,
) {
    let span = lowerer.context.span(target);
    let Some(bits) = lowerer.silently(|lowerer| lowerer.target(target)) else {
        return;
    };

    for bit in bits.into_iter().filter(|bit| !effects.contains_key(bit)) {
        let pins = [Pin::new(Role::Next, bit)]
            .into_iter()
            .chain(clock)
            .collect();
        storage.add_candidate(lowerer, Candidate::new(bit, Kind::Idle(pins), span, None));
    }
}

/// Runs the block with each control asserted in turn, and those before it released.
fn run_asserted(
    lowerer: &mut Lowerer,
    process: &Process,
    controls: &[Control],
) -> Result<Vec<AsyncControl>, Reported> {
    let mut asynchronous = Vec::new();
    let mut any_earlier = Bit::ZERO;

    for &control in controls {
        lowerer
            .scopes
            .execution
            .assumptions
            .push(control.assume(true));
        let effects = run_process(lowerer, process.body, Activity::Clocked)?;
        lowerer.scopes.execution.assumptions.pop();
        lowerer
            .scopes
            .execution
            .assumptions
            .push(control.assume(false));

        if !control.is_tested_first {
            check_reset_values(lowerer, control, &effects)?;
        }

        let cells = &mut *lowerer.cells;
        cells.attribute_to(process.span);
        let asserted = control.asserted(cells);
        let none_earlier = cells.not(any_earlier);
        asynchronous.push(AsyncControl {
            in_force: cells.and(asserted, none_earlier),
            effects,
        });
        any_earlier = cells.or(any_earlier, asserted);
    }
    Ok(asynchronous)
}

/// A block that loads a net's value at a control's edge must say so in its first `if`. Otherwise the
/// test is most likely the wrong way round, or an assignment stands outside it.
fn check_reset_values(
    lowerer: &mut Lowerer,
    control: Control,
    effects: &Effects,
) -> Result<(), Reported> {
    let is_loaded = |(_, effect): &(&Bit, &Effect)| {
        let Write { happens, value } = effect.write;
        happens != Bit::ZERO && lowerer.cells.digit(value).is_none()
    };
    let Some((bit, _)) = effects.iter().find(is_loaded) else {
        return Ok(());
    };

    let span = lowerer.scopes.execution.record.targets[bit];
    Err(lowerer.report(loaded_in_reset(lowerer.context, control, span)))
}

/// The register's next value, and its clear and preset if it has them.
fn data_pins(cells: &mut Cells, state: Bit, mut next: Bit, controls: &[AsyncControl]) -> Vec<Pin> {
    let mut clear = Bit::ZERO;
    let mut preset = Bit::ZERO;

    for control in controls {
        let write = control
            .effects
            .get(&state)
            .map_or(Write::NONE, |effect| effect.write);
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
