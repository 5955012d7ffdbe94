//! The names and places of one module, kept once however often the module is used.
//!
//! Every net bit and gate of a module is a numbered *cell*. The module's own cells come first, and
//! those of each of its instances follow as one block.

use std::fmt::Write;
use std::ops::Range;

use super::Bounds;
use crate::source::Span;
use crate::support::index::index_type;
use crate::support::names::{Names, Symbol};

index_type! {
    /// The place of a [`Layout`] in the hierarchy.
    LayoutId
}

index_type! {
    /// The place of a [`Scope`] in its layout.
    ScopeId
}

impl ScopeId {
    /// The module's own scope, which holds all the others.
    pub const MODULE: Self = Self(0);
}

/// What the cells of a module are called and where they are written, for one set of values of its
/// parameters.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    /// The module's name.
    pub module: Symbol,
    /// Whether the module comes from a library, and not from the user's design.
    pub is_library: bool,
    /// Whether it is a netlist that a program wrote.
    pub is_written_by_tool: bool,
    /// For each of its own cells, what drives it. For an undriven one, what first reads it.
    pub spans: Vec<Span>,
    /// Its nets, in the order of their cells.
    pub nets: Vec<Net>,
    pub scopes: Vec<Scope>,
    /// Its instances, in the order of their cells.
    pub children: Vec<Child>,
}

/// A module's own scope, or a generate block in it.
#[derive(Clone, Debug)]
pub(crate) struct Scope {
    /// The scope around it. Only the module's own scope has none.
    pub parent: Option<ScopeId>,
    /// What it adds to the names of the things in it.
    pub label: String,
}

/// A scalar, a vector, or an array of either.
#[derive(Clone, Debug)]
pub(crate) struct Net {
    pub name: Symbol,
    pub scope: ScopeId,
    /// The cell of its least significant bit. The others follow.
    pub first: u32,
    /// The range of a vector, or of each element of an array of vectors.
    pub bounds: Option<Bounds>,
    /// The ranges of an array, outermost first.
    pub dimensions: Box<[Bounds]>,
    pub span: Span,
}

impl Net {
    /// The cells of all its bits.
    #[inline]
    pub fn cells(&self) -> Range<usize> {
        let mut count = self.bounds.map_or(1, Bounds::width);
        for dimension in &self.dimensions {
            count *= dimension.width();
        }

        let first = self.first as usize;
        first..first + count
    }
}

/// An instance of another module.
#[derive(Clone, Debug)]
pub(crate) struct Child {
    /// The instance's name, or [`Symbol::NONE`] if it has none.
    pub name: Symbol,
    pub scope: ScopeId,
    /// Its index, if it is one of an array of instances.
    pub index: Option<i32>,
    /// The module that it is an instance of.
    pub layout: LayoutId,
    /// Where its cells start among its parent's.
    pub offset: u32,
    pub span: Span,
}

impl Layout {
    /// The index in `nets` of the net that has this cell. The cell of a gate has none.
    pub fn net_at(&self, cell: usize) -> Option<usize> {
        let started = self.nets.partition_point(|net| net.first as usize <= cell);
        let index = started.checked_sub(1)?;
        self.nets[index].cells().contains(&cell).then_some(index)
    }

    /// The instance whose block holds this cell. One of the module's own cells has none.
    pub(super) fn child_at(&self, cell: usize) -> Option<&Child> {
        let started = self
            .children
            .partition_point(|child| child.offset as usize <= cell);
        self.children[..started].last()
    }

    /// A net's name within the module, such as `stage[2].carry`.
    pub fn net_name(&self, net: &Net, names: &Names) -> String {
        self.scoped_name(net.scope, names.text(net.name))
    }

    /// The name of one of a net's cells within the module, such as `memory[5][0]`.
    pub fn bit_name(&self, net: &Net, cell: usize, names: &Names) -> String {
        let offset = cell - net.first as usize;
        let mut name = self.net_name(net, names);

        // The offset is a number with one digit for each range, outermost first.
        let mut stride = net.cells().len();
        for bounds in net.dimensions.iter().chain(&net.bounds) {
            stride /= bounds.width();
            let position = offset / stride % bounds.width();
            let _ = write!(name, "[{}]", bounds.index(position));
        }
        name
    }

    /// An instance's name within this module. One that has no name is called after this module.
    pub fn child_name(&self, child: &Child, names: &Names) -> String {
        let symbol = if child.name == Symbol::NONE {
            self.module
        } else {
            child.name
        };

        let name = self.scoped_name(child.scope, names.text(symbol));
        match child.index {
            Some(index) => format!("{name}[{index}]"),
            None => name,
        }
    }

    /// Puts the labels of the generate blocks around a name before it, outermost first.
    pub fn scoped_name(&self, scope: ScopeId, name: &str) -> String {
        let mut parts = self.labels(scope);
        parts.push(name);
        parts.join(".")
    }

    /// The labels of a scope and of the blocks around it, outermost first.
    pub(super) fn labels(&self, scope: ScopeId) -> Vec<&str> {
        let mut labels = Vec::new();
        let mut scope = &self.scopes[scope.index()];
        while let Some(parent) = scope.parent {
            labels.push(scope.label.as_str());
            scope = &self.scopes[parent.index()];
        }

        labels.reverse();
        labels
    }
}
