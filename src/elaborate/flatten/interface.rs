//! The ports of a circuit: those of its top module, and those at which it is cut open.

use super::register_names::RegisterName;
use crate::circuit::{
    self, BlackBox, Hierarchy, LayoutId, Naming, Net, NodeId, Port, Role, Site, Timing,
};
use crate::elaborate::body::{Body, Register};
use crate::elaborate::cells::{Bit, Bits};
use crate::elaborate::context::Context;
use crate::source::Span;
use crate::support::names::Symbol;
use crate::syntax::Direction;

/// A top module with all the modules under it.
#[derive(Clone, Copy)]
pub(super) struct FlatDesign<'a> {
    pub context: Context<'a>,
    pub bodies: &'a [Body],
    pub hierarchy: &'a Hierarchy,
    pub top: LayoutId,
}

impl<'a> FlatDesign<'a> {
    pub fn locate(self, cell: Bit) -> Site<'a> {
        self.hierarchy.locate(self.top, cell.index())
    }

    pub fn body(self, module: LayoutId) -> &'a Body {
        &self.bodies[module.index()]
    }
}

/// A port of the circuit, whose bits are cells and have no nodes yet.
pub(super) struct FlatPort {
    pub port: Port,
    pub bits: Bits,
}

/// A register of the circuit, whose pins are cells and have no nodes yet.
pub(super) struct FlatRegister {
    register: Register,
    /// The index of its input port.
    port: usize,
    naming: Naming,
    is_variable: bool,
}

impl FlatRegister {
    /// `inputs` are the circuit's finished ports, and `nodes` has the node of each cell.
    pub fn finish(&self, inputs: &[Port], nodes: &[NodeId]) -> circuit::Register {
        let port = &inputs[self.port];
        let pin = |role| self.register.pin(role).map(|bit| nodes[bit.index()]);

        let timing = match (pin(Role::Clock), pin(Role::Enable)) {
            (Some(clock), _) => Timing::Edge(clock),
            (None, Some(enable)) => Timing::Level(enable),
            (None, None) if self.register.is_uncontrolled_latch => Timing::Uncontrolled,
            (None, None) => Timing::Unclocked,
        };
        circuit::Register {
            port: self.port,
            state: port.nodes[0],
            next: pin(Role::Next).unwrap_or(port.nodes[0]),
            timing,
            clear: pin(Role::Clear).unwrap_or(NodeId::FALSE),
            preset: pin(Role::Preset).unwrap_or(NodeId::FALSE),
            initial: self.register.initial,
            naming: self.naming,
            is_variable: self.is_variable,
            span: port.span,
        }
    }
}

#[derive(Default)]
pub(super) struct Interface {
    pub inputs: Vec<FlatPort>,
    pub outputs: Vec<FlatPort>,
    pub registers: Vec<FlatRegister>,
    pub black_boxes: Vec<BlackBox>,
}

impl Interface {
    /// Starts with the ports of the top module.
    pub fn new(design: FlatDesign) -> Self {
        let mut interface = Self::default();

        for (order, declared) in design.body(design.top).ports.list.iter().enumerate() {
            if declared.bits.is_empty() {
                continue;
            }

            let name = design.context.port_name(declared.name);
            let port = Port {
                bounds: declared.bounds,
                order,
                is_named: declared.name.symbol != Symbol::NONE,
                is_power: declared.is_power,
                signed: declared.signed,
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

    pub fn add_borrowed(&mut self, design: FlatDesign, net: &Net) {
        let name = design.context.text(net.name).into();
        self.inputs.push(FlatPort {
            port: Port {
                bounds: net.bounds,
                ..blank_port(name, Role::Borrowed, Span::NONE)
            },
            bits: net.cells().map(Bit::new).collect(),
        });
    }

    /// What the register holds becomes an input, and each of its pins an output.
    pub fn cut_register(&mut self, design: FlatDesign, register: &Register, name: RegisterName) {
        let RegisterName { text: name, naming } = name;
        let site = design.locate(register.state);
        let span = site.span();
        let owner = design.body(site.layout);

        for pin in &register.pins {
            let port = Port {
                state: Some(self.inputs.len()),
                ..blank_port(pin.role.qualify(&name), pin.role, span)
            };
            let bits = Bits::from_elem(pin.bit, 1);
            self.outputs.push(FlatPort { port, bits });
        }

        self.registers.push(FlatRegister {
            register: register.clone(),
            port: self.inputs.len(),
            naming,
            is_variable: owner.names_instances && !owner.is_primitive && !site.is_in_library(),
        });
        self.inputs.push(FlatPort {
            port: blank_port(name, Role::State, span),
            bits: Bits::from_elem(register.state, 1),
        });
    }
}

/// A scalar port that is not in the header, and has no bits yet.
pub(super) fn blank_port(name: String, role: Role, span: Span) -> Port {
    Port {
        name,
        bounds: None,
        nodes: Vec::new(),
        role,
        state: None,
        order: usize::MAX,
        is_named: true,
        signed: false,
        is_power: false,
        span,
        drivers: Vec::new(),
    }
}
