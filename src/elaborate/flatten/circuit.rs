//! Makes the circuit of a top module.

use std::mem;
use std::sync::Arc;

use super::black_boxes::cut_black_box;
use super::bus::{Resolution, resolve_buses};
use super::copy::flatten;
use super::interface::{FlatDesign, FlatPort, Interface};
use super::pin_probes::wire_pin_probes;
use super::register_names::RegisterNames;
use super::sort::{Sorted, sort};
use super::undefined::{NetFindings, SourceNamer, trace_undefined};
use crate::circuit::{
    Circuit, Hierarchy, Initial, LayoutId, Net, Origins, Port, Probe, Reading, UnknownSource,
    Unknowns,
};
use crate::diagnostic::{Code, Diagnostic};
use crate::elaborate::body::{Body, PinProbe};
use crate::elaborate::cells::{Bit, Cell};
use crate::elaborate::context::Context;
use crate::elaborate::readings::ReadingBits;
use crate::source::Span;
use crate::syntax::{Direction, Name};

/// A module that has been built as the top of a design.
pub(crate) struct TopModule {
    pub name: Name,
    pub layout: LayoutId,
    pub probes: Vec<ProbeBit>,
    pub pin_probes: Vec<PinProbe>,
    /// The inputs that it has only for the probes to name.
    pub borrowed_inputs: Vec<Net>,
}

/// An expression that the user asks about, as a cell of the top module.
pub(crate) struct ProbeBit {
    /// Whether any bit of the expression is 1.
    pub truth: Bit,
    pub span: Span,
    pub width: usize,
    pub readings: Vec<ReadingBits>,
}

/// A circuit, and the faults that show only once it is flat.
pub(crate) struct Assembled {
    pub circuit: Circuit,
    /// In each loop, a cell reads the next.
    pub loops: Vec<Vec<Bit>>,
    pub diagnostics: Vec<Diagnostic>,
}

/// Assembles the circuit of one top module.
pub(crate) struct Assembler<'a> {
    design: FlatDesign<'a>,
    hierarchy: &'a Arc<Hierarchy>,
    top: &'a TopModule,
}

impl<'a> Assembler<'a> {
    pub fn new(
        context: Context<'a>,
        bodies: &'a [Body],
        hierarchy: &'a Arc<Hierarchy>,
        top: &'a TopModule,
    ) -> Self {
        let design = FlatDesign {
            context,
            bodies,
            hierarchy,
            top: top.layout,
        };
        Self {
            design,
            hierarchy,
            top,
        }
    }

    pub fn assemble(&self, findings: &mut NetFindings) -> Assembled {
        let design = self.design;
        let mut flat = flatten(design.bodies, design.hierarchy, design.top);
        let truths = self.top.probes.iter().map(|probe| probe.truth);
        let mut diagnostics = wire_pin_probes(&mut flat, &self.top.pin_probes, truths);

        let resolution = resolve_buses(&mut flat);
        findings.add_buses(design, &resolution);
        diagnostics.extend(self.pulled_inouts(&resolution));

        if let Some(block) = design.bodies.iter().find_map(|body| body.unread_start) {
            for register in &mut flat.registers {
                register.initial = Initial::Unread(block);
            }
        }

        let mut interface = Interface::new(design);
        let names = RegisterNames::new(design, &flat.cells);
        for register in &flat.registers {
            interface.cut_register(design, register, names.name(register.state));
        }

        for black_box in &flat.black_boxes {
            let cut = cut_black_box(design, &flat.cells, black_box, &mut interface);
            interface.black_boxes.extend(cut);
        }

        for net in &self.top.borrowed_inputs {
            interface.add_borrowed(design, net);
        }

        let mut input_bits = Vec::new();
        for bit in interface
            .inputs
            .iter_mut()
            .flat_map(|input| &mut input.bits)
        {
            *bit = resolution.input(*bit);
            input_bits.push(*bit);
        }

        let cells = &flat.cells;
        let mut unknowns = trace_undefined(
            design,
            cells,
            &interface.outputs,
            &self.top.probes,
            findings,
        );
        if design.context.x_as.is_some() {
            unknowns.clear();
        }

        let undriven = Bit::from(design.context.x_as.unwrap_or(false));
        let mut sorted = sort(cells, &input_bits, &unknowns, undriven);
        sorted.attribute_to_owners(&resolution);

        let namer = SourceNamer {
            design,
            cells,
            nodes: &sorted.nodes,
            resolution: &resolution,
        };
        let sources = unknowns.iter().map(|&bit| namer.source(bit)).collect();

        Assembled {
            loops: mem::take(&mut sorted.loops),
            circuit: self.circuit(interface, cells, sorted, sources, &resolution),
            diagnostics,
        }
    }

    fn circuit(
        &self,
        interface: Interface,
        cells: &[Cell],
        sorted: Sorted,
        sources: Vec<UnknownSource>,
        resolution: &Resolution,
    ) -> Circuit {
        let node_of = |bit: &Bit| sorted.nodes[bit.index()];
        let span_of = |&bit: &Bit| self.design.locate(resolution.owner(bit)).span();

        let finish_port = |FlatPort { port, bits }| Port {
            nodes: bits.iter().map(node_of).collect(),
            drivers: bits.iter().map(span_of).collect(),
            ..port
        };
        let finish_reading = |reading: &ReadingBits| {
            let has_value = self.design.context.x_as.is_some() || reading.is_defined(cells);
            has_value.then(|| Reading {
                text: reading.text.clone(),
                span: reading.span,
                nodes: reading.bits.iter().map(node_of).collect(),
                is_signed: reading.is_signed,
            })
        };
        let finish_probe = |probe: &ProbeBit| Probe {
            readings: probe.readings.iter().filter_map(finish_reading).collect(),
            node: node_of(&probe.truth),
            span: probe.span,
            width: probe.width,
        };

        let inputs: Vec<_> = interface.inputs.into_iter().map(finish_port).collect();
        let registers = interface.registers.iter();
        let registers = registers.map(|register| register.finish(&inputs, &sorted.nodes));

        let outputs: Vec<_> = interface.outputs.into_iter().map(finish_port).collect();
        let probes: Vec<_> = self.top.probes.iter().map(finish_probe).collect();
        let output_nodes = outputs.iter().flat_map(|port| &port.nodes).copied();
        let observed = output_nodes.chain(probes.iter().map(|probe| probe.node));

        Circuit {
            name: self.hierarchy.names.text(self.top.name.symbol).into(),
            unknowns: Unknowns::new(&sorted.arena, sources, observed),
            registers: registers.collect(),
            inputs,
            outputs,
            black_boxes: interface.black_boxes,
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

    /// A pull gives a pad a value while the design lets go of it, but so could the world outside.
    fn pulled_inouts(&self, resolution: &Resolution) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();

        for port in &self.design.body(self.design.top).ports.list {
            if port.is_inout
                && port.direction == Direction::Output
                && port.bits.iter().any(|bit| resolution.pulled.contains(bit))
            {
                let name = self.design.context.port_name(port.name);
                let message = format!("whatever drives `{name}` from outside is left out");
                let warning = Diagnostic::new(Code::LeftOut, message)
                    .label(
                        port.name.span,
                        "the design drives this `inout`, so it counts as an output",
                    )
                    .help(
                        "to drive it, put the design in a module that has a tri-state gate on it",
                    );
                warnings.push(warning);
            }
        }
        warnings
    }
}
