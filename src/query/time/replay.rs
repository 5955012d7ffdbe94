//! Simulates a design over the cycles of a run, in three values.

use rustc_hash::FxHashMap;

use super::builder::{MachineBuilder, Stepping};
use super::clocks::single_clock;
use crate::circuit::{Assignment, Circuit, NodeId, Run, Trace, Waveform};
use crate::query::error::QueryError;

/// The registers for whose indices `starts_unknown` is true start as `x`, whatever the run says.
pub(crate) fn waveform(
    design: &Circuit,
    run: &Run,
    starts_unknown: impl Fn(usize) -> bool,
) -> Result<Waveform, QueryError> {
    let clock = single_clock(design)?;
    let mut builder = MachineBuilder::new(&[design], Stepping::Cycles);

    let undefined = builder.fresh_input();
    let first_value = |(index, &value): (usize, &bool)| {
        if starts_unknown(index) {
            undefined
        } else {
            NodeId::constant(value)
        }
    };
    let first_values = run.start.iter().enumerate().map(first_value).collect();
    let placed = builder.place(design, &design.arena.inputs(), first_values)?;
    let rail = builder.add_rail(&[undefined], &[]);

    let machine = builder.machine;
    let widened = |pattern: &Assignment| {
        let ones = (0..design.arena.input_count()).filter(|&position| pattern.get(position));
        Assignment::with_ones(machine.arena.input_count(), ones)
    };
    let trace = Trace {
        prologue: Assignment::with_ones(machine.arena.input_count(), []),
        frames: run.cycles.iter().map(widened).collect(),
    };

    let mut watched = design.arena.inputs();
    watched.extend(design.output_nodes());
    watched.extend(design.probes.iter().map(|probe| probe.node));

    let mut rows = Vec::new();
    machine.replay(&trace, |values| {
        let is_one = |node: NodeId| values[node.index()] & 1 == 1;
        let value = |&node: &NodeId| {
            let copy = placed.node(node);
            (!is_one(rail.is_unknown(copy))).then(|| is_one(copy))
        };
        rows.push(watched.iter().map(value).collect());
    });

    let columns: FxHashMap<NodeId, usize> = watched.into_iter().zip(0..).collect();
    Ok(Waveform {
        clock,
        has_reset: run.has_reset,
        columns,
        rows,
    })
}
