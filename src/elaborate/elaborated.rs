//! The elaborated modules of a design, each looked at by itself.

use std::sync::Arc;

use super::body::Body;
use super::cells::builder::{Bit, Cell};
use super::flatten::copy::flatten;
use super::flatten::sort::sort;
use crate::circuit::{Circuit, Hierarchy, LayoutId, Net, Origins};
use crate::source::Span;
use crate::support::names::Symbol;

/// Every module of a design, elaborated.
pub(crate) struct ElaboratedModules {
    pub(super) bodies: Vec<Body>,
    pub(super) hierarchy: Arc<Hierarchy>,
}

/// What gives a net's bit its value.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Driver {
    Outside,
    At(Span),
    Nothing,
}

/// What becomes of a constant that comes through a net or a port.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum TieOffs {
    Kept,
    /// It is a free input. What is constant even so is constant by the module's own logic.
    Cut,
}

impl ElaboratedModules {
    /// One for each set of the module's parameters, and for each scope that has the name.
    pub fn nets_named(
        &self,
        module: Symbol,
        net: Symbol,
    ) -> impl Iterator<Item = (LayoutId, &Net)> {
        let layouts = self
            .hierarchy
            .layouts
            .iter()
            .enumerate()
            .filter(move |(_, layout)| layout.module == module);
        layouts.flat_map(move |(index, layout)| {
            layout
                .nets
                .iter()
                .filter(move |found| found.name == net)
                .map(move |found| (LayoutId::new(index), found))
        })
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
    pub fn isolated(
        &self,
        tie_offs: TieOffs,
        mut most_cells: usize,
    ) -> impl Iterator<Item = Circuit> {
        let layouts = self
            .hierarchy
            .layouts
            .iter()
            .enumerate()
            .filter(|(_, layout)| !layout.is_library);
        layouts.filter_map(move |(index, layout)| {
            let root = LayoutId::new(index);
            most_cells = most_cells.checked_sub(self.bodies[index].size)?;
            let cells = flatten(&self.bodies, &self.hierarchy, root).cells;
            let is_free = |bit: &Bit| match cells[bit.index()] {
                Cell::Wire(source) => tie_offs == TieOffs::Cut && source.constant().is_some(),
                cell => matches!(cell, Cell::Open | Cell::Port | Cell::State | Cell::Unknown),
            };
            let sorted = sort(
                &cells,
                &(0..cells.len())
                    .map(Bit::new)
                    .filter(is_free)
                    .collect::<Vec<_>>(),
                false,
            );
            Some(Circuit {
                name: self.hierarchy.names.text(layout.module).into(),
                arena: sorted.arena,
                inputs: Vec::new(),
                outputs: Vec::new(),
                probes: Vec::new(),
                origins: Origins {
                    hierarchy: Arc::clone(&self.hierarchy),
                    root,
                    cells: sorted.cells,
                    nodes: sorted.nodes,
                },
            })
        })
    }
}
