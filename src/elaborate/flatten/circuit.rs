//! Makes the circuit of a top module, with its ports and with its registers cut open.

use std::mem;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::copy::{Flat, flatten};
use super::sort::{Sorted, sort};
use super::trace::first_dependent_root;
use crate::circuit::{
    Circuit, Hierarchy, LayoutId, Origins, Port, Probe, Role, UnknownSource, Unknowns,
};
use crate::elaborate::body::{Body, Register};
use crate::elaborate::cells::{Bit, Bits, Cell};
use crate::elaborate::context::Context;
use crate::source::Span;
use crate::support::names::Symbol;
use crate::syntax::{Direction, Name};

/// A module of the user's is taken for a flip-flop if it has one register and fewer cells.
const FLIP_FLOP_CELLS: usize = 32;

/// A module that has been built as the top of a design.
pub(crate) struct TopModule {
    pub name: Name,
    pub layout: LayoutId,
    pub probes: Vec<ProbeBit>,
}

/// An expression that the user asks about, as a cell of the top module.
pub(crate) struct ProbeBit {
    /// Whether any bit of the expression is 1.
    pub truth: Bit,
    pub span: Span,
    pub width: usize,
}

/// A cell of a module, in whichever of its instances.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct ModuleCell {
    pub module: LayoutId,
    pub cell: usize,
}

/// The undriven cells that matter in some instance, each with what it reaches, in words.
pub(crate) type OpenCellReach = FxHashMap<ModuleCell, String>;

/// A circuit, and the faults that show only once it is flat.
pub(crate) struct Assembled {
    pub circuit: Circuit,
    /// In each loop, a cell reads the next.
    pub loops: Vec<Vec<Bit>>,
    pub reach: OpenCellReach,
}

/// Assembles the circuit of one top module.
pub(crate) struct Assembler<'a> {
    context: Context<'a>,
    bodies: &'a [Body],
    hierarchy: &'a Arc<Hierarchy>,
    top: &'a TopModule,
}

/// A port of the circuit, whose bits are cells and have no nodes yet.
struct FlatPort {
    port: Port,
    bits: Bits,
}

/// The ports of the circuit: those of the top module, and after them those of the registers.
#[derive(Default)]
struct Interface {
    inputs: Vec<FlatPort>,
    outputs: Vec<FlatPort>,
}

/// The cells without a value that some output or probe depends on.
#[derive(Default)]
struct Undefined {
    reach: OpenCellReach,
    /// Each `x` or `z`, unless the user chose a value for them.
    unknowns: Vec<Bit>,
}

/// A cell whose value the user gets to see.
enum Observed<'a> {
    Output { port: &'a FlatPort, position: usize },
    Probe(&'a ProbeBit),
}

impl<'a> Assembler<'a> {
    pub fn new(
        context: Context<'a>,
        bodies: &'a [Body],
        hierarchy: &'a Arc<Hierarchy>,
        top: &'a TopModule,
    ) -> Self {
        Self {
            context,
            bodies,
            hierarchy,
            top,
        }
    }

    pub fn assemble(&self) -> Assembled {
        let Flat { cells, registers } = flatten(self.bodies, self.hierarchy, self.top.layout);
        let mut interface = self.module_ports();
        for register in &registers {
            self.cut_register(register, &mut interface);
        }

        let input_bits: Vec<_> = interface
            .inputs
            .iter()
            .flat_map(|input| &input.bits)
            .copied()
            .collect();
        let Undefined { reach, unknowns } = self.undefined_cells(&cells, &interface.outputs);

        let undriven = Bit::from(self.context.x_as.unwrap_or(false));
        let mut sorted = sort(&cells, &input_bits, &unknowns, undriven);
        let loops = mem::take(&mut sorted.loops);

        let sources = unknowns.iter().map(|&bit| UnknownSource {
            node: sorted.nodes[bit.index()],
            span: self.span_of(bit),
        });
        let sources = sources.collect();

        Assembled {
            circuit: self.circuit(interface, sorted, sources),
            loops,
            reach,
        }
    }

    fn module_ports(&self) -> Interface {
        let mut interface = Interface::default();
        let header = &self.bodies[self.top.layout.index()].ports.list;

        for (order, declared) in header.iter().enumerate() {
            if declared.bits.is_empty() {
                continue;
            }

            let name = self.context.port_name(declared.name);
            let port = Port {
                bounds: declared.bounds,
                order,
                is_named: declared.name.symbol != Symbol::NONE,
                ..blank_port(name, Role::Pin, declared.name.span)
            };
            let bits = declared.bits.clone();
            if declared.direction == Direction::Input {
                interface.inputs.push(FlatPort { port, bits });
            } else {
                interface.outputs.push(FlatPort { port, bits });
            }
        }
        interface
    }

    /// What the register holds becomes an input, and each of its pins an output.
    fn cut_register(&self, register: &Register, interface: &mut Interface) {
        let site = self
            .hierarchy
            .locate(self.top.layout, register.state.index());
        let span = site.span();

        // An instance that is nothing but one flip-flop gives it its name.
        let owner = &self.bodies[site.layout.index()];
        let is_flip_flop_instance = !site.path.is_empty()
            && owner.flat_size.registers == 1
            && (site.is_in_library() || owner.cells.len() < FLIP_FLOP_CELLS);
        let name = if is_flip_flop_instance {
            site.instance_path()
        } else {
            site.full_name().unwrap_or_default()
        };

        for pin in &register.pins {
            let port = Port {
                state: Some(interface.inputs.len()),
                ..blank_port(pin.role.qualify(&name), pin.role, span)
            };
            let bits = Bits::from_elem(pin.bit, 1);
            interface.outputs.push(FlatPort { port, bits });
        }
        interface.inputs.push(FlatPort {
            port: blank_port(name, Role::State, span),
            bits: Bits::from_elem(register.state, 1),
        });
    }

    fn undefined_cells(&self, cells: &[Cell], outputs: &[FlatPort]) -> Undefined {
        let mut undefined = Undefined::default();
        if !cells.iter().any(|cell| cell.is_undefined()) {
            return undefined;
        }

        let output_bits = outputs.iter().flat_map(|port| {
            (0..port.bits.len()).map(move |position| Observed::Output { port, position })
        });
        let probes = self.top.probes.iter().map(Observed::Probe);
        let observed: Vec<_> = output_bits.chain(probes).collect();
        let first_roots = first_dependent_root(cells, observed.iter().map(Observed::bit));

        for (cell, root) in first_roots.into_iter().enumerate() {
            let Some(root) = root else { continue };

            if cells[cell] == Cell::Open {
                let site = self.hierarchy.locate(self.top.layout, cell);
                let key = ModuleCell {
                    module: site.layout,
                    cell: site.cell,
                };
                let describe = || observed[root as usize].describe();
                undefined.reach.entry(key).or_insert_with(describe);
            } else if cells[cell].is_undefined() && self.context.x_as.is_none() {
                undefined.unknowns.push(Bit::new(cell));
            }
        }
        undefined
    }

    fn circuit(
        &self,
        interface: Interface,
        sorted: Sorted,
        sources: Vec<UnknownSource>,
    ) -> Circuit {
        let node_of = |bit: &Bit| sorted.nodes[bit.index()];
        let finish_port = |FlatPort { port, bits }| Port {
            nodes: bits.iter().map(node_of).collect(),
            drivers: bits.iter().map(|&bit| self.span_of(bit)).collect(),
            ..port
        };
        let finish_probe = |probe: &ProbeBit| Probe {
            node: node_of(&probe.truth),
            span: probe.span,
            width: probe.width,
        };

        let outputs: Vec<_> = interface.outputs.into_iter().map(finish_port).collect();
        let probes: Vec<_> = self.top.probes.iter().map(finish_probe).collect();
        let output_nodes = outputs.iter().flat_map(|port| &port.nodes).copied();
        let observed = output_nodes.chain(probes.iter().map(|probe| probe.node));

        Circuit {
            name: self.hierarchy.names.text(self.top.name.symbol).into(),
            unknowns: Unknowns::new(&sorted.arena, sources, observed),
            inputs: interface.inputs.into_iter().map(finish_port).collect(),
            outputs,
            probes,
            arena: sorted.arena,
            origins: Origins {
                hierarchy: Arc::clone(self.hierarchy),
                root: self.top.layout,
                cells: sorted.cells,
                nodes: sorted.nodes,
            },
        }
    }

    fn span_of(&self, bit: Bit) -> Span {
        self.hierarchy.locate(self.top.layout, bit.index()).span()
    }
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

/// A scalar port that is not in the header, and has no bits yet.
fn blank_port(name: String, role: Role, span: Span) -> Port {
    Port {
        name,
        bounds: None,
        nodes: Vec::new(),
        role,
        state: None,
        order: usize::MAX,
        is_named: true,
        span,
        drivers: Vec::new(),
    }
}
