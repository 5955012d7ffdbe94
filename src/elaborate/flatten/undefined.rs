//! Follows the cells that are neither 0 nor 1 to the outputs and probes that depend on them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::bus::{Fault, Resolution, Switch};
use super::circuit::ProbeBit;
use super::interface::{FlatDesign, FlatPort};
use crate::circuit::{BusDriver, BusFault, BusState, LayoutId, NodeId, UnknownSource};
use crate::elaborate::cells::{Bit, Cell};
use crate::source::Span;

/// A cell of a module, in whichever of its instances.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct ModuleCell {
    pub module: LayoutId,
    pub cell: usize,
}

/// What the check on nets needs to know, and only the flat design shows.
#[derive(Default)]
pub(crate) struct NetFindings {
    /// The undriven cells that matter in some instance, each with what it reaches, in words.
    pub reach: FxHashMap<ModuleCell, String>,
    /// The undriven cells that get a driver through a port, in some instance.
    pub driven_elsewhere: FxHashSet<ModuleCell>,
    /// The net and the span of each driver that is always on beside another, in some instance.
    pub conflicts: FxHashSet<(ModuleCell, Span)>,
}

impl NetFindings {
    pub(super) fn add_buses(&mut self, design: FlatDesign, resolution: &Resolution) {
        for &net in &resolution.driven_elsewhere {
            self.driven_elsewhere.insert(module_cell(design, net));
        }
        for driver in &resolution.conflicts {
            self.conflicts
                .insert((module_cell(design, driver.net), driver.span));
        }
    }
}

fn module_cell(design: FlatDesign, cell: Bit) -> ModuleCell {
    let site = design.locate(cell);
    ModuleCell {
        module: site.layout,
        cell: site.cell,
    }
}

/// A cell whose value the user gets to see.
enum Observed<'a> {
    Output { port: &'a FlatPort, position: usize },
    Probe(&'a ProbeBit),
}

impl Observed<'_> {
    fn bit(&self) -> Bit {
        match *self {
            Self::Output { port, position } => port.bits[position],
            Self::Probe(probe) => probe.truth,
        }
    }

    fn describe(&self) -> String {
        match *self {
            Self::Output { port, position } => format!("output `{}`", port.port.bit_name(position)),
            Self::Probe(_) => "the question".into(),
        }
    }
}

/// Notes each undriven cell that an output or probe depends on, and returns each such `x` or `z`.
pub(super) fn trace_undefined(
    design: FlatDesign,
    cells: &[Cell],
    outputs: &[FlatPort],
    probes: &[ProbeBit],
    findings: &mut NetFindings,
) -> Vec<Bit> {
    let mut unknowns = Vec::new();
    if !cells.iter().any(|cell| cell.is_undefined()) {
        return unknowns;
    }

    let output_bits = outputs.iter().flat_map(|port| {
        (0..port.bits.len()).map(move |position| Observed::Output { port, position })
    });
    let observed: Vec<_> = output_bits
        .chain(probes.iter().map(Observed::Probe))
        .collect();
    let first_roots = first_dependent_root(cells, observed.iter().map(Observed::bit));

    for (cell, root) in first_roots.into_iter().enumerate() {
        let Some(root) = root else { continue };

        if cells[cell] == Cell::Open {
            let key = module_cell(design, Bit::new(cell));
            let describe = || observed[root as usize].describe();
            findings.reach.entry(key).or_insert_with(describe);
        } else if cells[cell].is_undefined() {
            unknowns.push(Bit::new(cell));
        }
    }
    unknowns
}

/// For each cell, the position of the first of the `roots` that has it in its cone.
fn first_dependent_root(cells: &[Cell], roots: impl Iterator<Item = Bit>) -> Vec<Option<u32>> {
    let mut first_roots = vec![None; cells.len()];
    let mut pending = Vec::new();

    for (position, root) in roots.enumerate() {
        pending.push(root);
        while let Some(bit) = pending.pop() {
            if first_roots[bit.index()].is_none() {
                first_roots[bit.index()] = Some(position as u32);
                pending.extend(cells[bit.index()].operands());
            }
        }
    }
    first_roots
}

/// Says what each unknown cell stands for, once the cells have their nodes.
pub(super) struct SourceNamer<'a> {
    pub design: FlatDesign<'a>,
    pub cells: &'a [Cell],
    pub nodes: &'a [NodeId],
    pub resolution: &'a Resolution,
}

impl SourceNamer<'_> {
    pub fn source(&self, unknown: Bit) -> UnknownSource {
        let span = self.design.locate(self.resolution.owner(unknown)).span();

        let bus = match self.resolution.faults.get(&unknown) {
            Some(fault) => Some(self.bus_state(fault)),
            None if self.cells[unknown.index()] == Cell::Off => Some(BusState {
                fault: BusFault::Floats,
                net: None,
                drivers: Vec::new(),
            }),
            None => None,
        };
        UnknownSource {
            node: self.nodes[unknown.index()],
            span,
            is_x: bus.is_none() && self.cells[unknown.index()] == Cell::Unknown,
            bus,
        }
    }

    fn bus_state(&self, fault: &Fault) -> BusState {
        BusState {
            fault: fault.kind,
            net: self.design.locate(fault.net).full_name(),
            drivers: fault
                .drivers
                .iter()
                .map(|driver| self.driver(driver))
                .collect(),
        }
    }

    fn driver(&self, driver: &Switch) -> BusDriver {
        let site = self.design.locate(driver.net);
        let own_span = driver.span.filter(|_| !site.is_in_library());

        BusDriver {
            span: own_span.unwrap_or_else(|| site.span()),
            instance: site.instance_path(),
            is_weak: driver.is_weak(),
            enable: self.nodes[driver.enable.index()],
            value: self.nodes[driver.source.index()],
        }
    }
}
