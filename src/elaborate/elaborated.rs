//! The elaborated modules of a design, for checks and editors that look at each by itself.

use std::sync::Arc;

use super::body::Body;
use super::cells::{Bit, Cell};
use super::flatten::{flatten, resolve_buses, sort};
use super::scope::ObjectKind;
use crate::circuit::{Circuit, Hierarchy, LayoutId, Net, Origins, Unknowns};
use crate::source::Span;
use crate::support::names::Symbol;
use crate::syntax::Logic;

/// Every module of a design, once for each set of parameter values that it is used with.
pub(crate) struct ElaboratedModules {
    /// One for each layout of the hierarchy.
    pub(super) bodies: Vec<Body>,
    pub(super) hierarchy: Arc<Hierarchy>,
}

/// What gives a net's bit its value.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Driver {
    /// It is an input of its module.
    Outside,
    At(Span),
    Nothing,
}

/// The value that a parameter has in one elaborated module, or in one turn of a loop there.
pub(crate) struct ParameterCopy {
    pub layout: LayoutId,
    /// Least significant first. There are none for a real number, or after an error.
    pub digits: Vec<Logic>,
    pub signed: bool,
}

/// What becomes of a constant that comes through a net or a port.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum TieOffs {
    Kept,
    /// It is a free input. What is constant even so is constant by the module's own logic.
    Cut,
}

impl ElaboratedModules {
    pub(super) fn new(bodies: Vec<Body>, hierarchy: Arc<Hierarchy>) -> Self {
        Self { bodies, hierarchy }
    }

    /// There is one for each set of the module's parameters, and each scope that has the name.
    pub fn nets_named(
        &self,
        module: Symbol,
        name: Symbol,
    ) -> impl Iterator<Item = (LayoutId, &Net)> {
        let layouts = self.hierarchy.layouts.iter().enumerate();
        layouts
            .filter(move |(_, layout)| layout.module == module)
            .flat_map(move |(index, layout)| {
                let nets = layout.nets.iter().filter(move |net| net.name == name);
                nets.map(move |net| (LayoutId::new(index), net))
            })
    }

    /// The values of the parameter whose name is declared at this span.
    pub fn parameter_copies(&self, name: Span) -> Vec<ParameterCopy> {
        let mut copies = Vec::new();
        for (index, body) in self.bodies.iter().enumerate() {
            for object in body.symbols.objects_at(name) {
                let (digits, signed) = match &object.kind {
                    ObjectKind::Constant { value, .. } => {
                        let digits = value.bits.iter().map(|&bit| Logic::from(bit == Bit::ONE));
                        (digits.collect(), value.signed)
                    }
                    ObjectKind::PartlyKnown { digits, signed, .. } => (digits.clone(), *signed),
                    _ => (Vec::new(), false),
                };
                let layout = LayoutId::new(index);
                copies.push(ParameterCopy {
                    layout,
                    digits,
                    signed,
                });
            }
        }
        copies
    }

    /// The modules that were made for the instance whose name has this span.
    pub fn layouts_of_instance(&self, name: Span) -> impl Iterator<Item = LayoutId> {
        let children = self
            .hierarchy
            .layouts
            .iter()
            .flat_map(|parent| &parent.children);
        children
            .filter(move |child| child.span == name)
            .map(|child| child.layout)
    }

    pub fn is_instantiated(&self, layout: LayoutId) -> bool {
        self.hierarchy
            .layouts
            .iter()
            .flat_map(|parent| &parent.children)
            .any(|child| child.layout == layout)
    }

    pub fn bit_name(&self, layout: LayoutId, net: &Net, cell: usize) -> String {
        self.hierarchy.layouts[layout.index()].bit_name(net, cell, &self.hierarchy.names)
    }

    pub fn driver(&self, layout: LayoutId, cell: usize) -> Driver {
        match self.bodies[layout.index()].cells[cell] {
            Cell::Port => Driver::Outside,
            Cell::Open => Driver::Nothing,
            _ => Driver::At(self.hierarchy.layouts[layout.index()].spans[cell]),
        }
    }

    /// Each module of the user's by itself, inner ones first, as far as `most_cells` allows.
    /// Undriven nets are free inputs here, as are `x`, `z` and the states of flip-flops.
    pub fn isolated(&self, tie_offs: TieOffs, most_cells: usize) -> impl Iterator<Item = Circuit> {
        let mut cells_left = most_cells;
        let layouts = self.hierarchy.layouts.iter().enumerate();
        layouts
            .filter(|(_, layout)| !layout.is_library)
            .filter_map(move |(index, _)| {
                cells_left = cells_left.checked_sub(self.bodies[index].flat_size.cells)?;
                Some(self.isolate(LayoutId::new(index), tie_offs))
            })
    }

    /// A circuit without ports, which has the gates of one module and of the instances in it.
    fn isolate(&self, root: LayoutId, tie_offs: TieOffs) -> Circuit {
        let mut flat = flatten(&self.bodies, &self.hierarchy, root);
        let resolution = resolve_buses(&mut flat);
        let cells = flat.cells;

        let is_free = |bit: &Bit| match cells[bit.index()] {
            Cell::Wire(source, _) => tie_offs == TieOffs::Cut && source.constant().is_some(),
            cell => cell.is_undefined() || matches!(cell, Cell::Port | Cell::State),
        };
        let inputs: Vec<_> = (0..cells.len()).map(Bit::new).filter(is_free).collect();
        let mut sorted = sort(&cells, &inputs, &[], Bit::ZERO);
        sorted.attribute_to_owners(&resolution);

        let module = self.hierarchy.layouts[root.index()].module;
        Circuit {
            name: self.hierarchy.names.text(module).into(),
            arena: sorted.arena,
            inputs: Vec::new(),
            outputs: Vec::new(),
            registers: Vec::new(),
            black_boxes: Vec::new(),
            probes: Vec::new(),
            unknowns: Unknowns::default(),
            origins: Origins {
                hierarchy: Arc::clone(&self.hierarchy),
                root,
                cells: sorted.cells,
                nodes: sorted.nodes,
            },
        }
    }
}
