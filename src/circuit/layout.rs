//! The names and places of one module.

use std::fmt::Write;

use super::Bounds;
use crate::source::Span;
use crate::support::index::index_type;
use crate::support::names::{Names, Symbol};

index_type! {
    /// A module with one set of parameter values.
    LayoutId
}

index_type! {
    /// A module's own scope, or a generate block in it.
    ScopeId
}

impl ScopeId {
    pub const MODULE: Self = Self(0);
}

#[derive(Clone, Debug)]
pub(crate) struct Scope {
    pub parent: Option<ScopeId>,
    pub label: String,
}

#[derive(Clone, Debug)]
pub(crate) struct Net {
    pub name: Symbol,
    pub scope: ScopeId,
    /// The cell of its least significant bit. The others follow.
    pub first: u32,
    pub bounds: Option<Bounds>,
    /// Of an array, outermost first.
    pub dimensions: Box<[Bounds]>,
    pub span: Span,
}

impl Net {
    #[inline]
    pub fn cells(&self) -> std::ops::Range<usize> {
        let count = self
            .dimensions
            .iter()
            .fold(self.bounds.map_or(1, Bounds::width), |count, bounds| {
                count * bounds.width()
            });
        self.first as usize..self.first as usize + count
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Child {
    pub name: Symbol,
    pub scope: ScopeId,
    /// In an array of instances.
    pub index: Option<i32>,
    pub layout: LayoutId,
    /// Where its cells start among its parent's.
    pub offset: u32,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Layout {
    pub module: Symbol,
    pub is_library: bool,
    /// For each cell, what drives it; for an undriven one, what first reads it.
    pub spans: Vec<Span>,
    /// In the order of their cells.
    pub nets: Vec<Net>,
    pub scopes: Vec<Scope>,
    pub children: Vec<Child>,
}

impl Layout {
    /// The index of the net that has this cell.
    pub fn net_at(&self, cell: usize) -> Option<usize> {
        let index = self
            .nets
            .partition_point(|net| net.first as usize <= cell)
            .checked_sub(1)?;
        self.nets[index].cells().contains(&cell).then_some(index)
    }

    fn scoped(&self, scope: ScopeId, name: &str) -> String {
        let chain = std::iter::successors(Some(&self.scopes[scope.index()]), |scope| {
            Some(&self.scopes[scope.parent?.index()])
        });
        let mut labels: Vec<_> = chain
            .filter(|scope| scope.parent.is_some())
            .map(|scope| scope.label.as_str())
            .collect();
        labels.reverse();
        labels.push(name);
        labels.join(".")
    }

    pub fn net_name(&self, net: &Net, names: &Names) -> String {
        self.scoped(net.scope, names.text(net.name))
    }

    pub fn bit_name(&self, net: &Net, cell: usize, names: &Names) -> String {
        let (mut name, mut stride) = (self.net_name(net, names), net.cells().len());
        for bounds in net.dimensions.iter().chain(&net.bounds) {
            stride /= bounds.width();
            let _ = write!(
                name,
                "[{}]",
                bounds.index((cell - net.first as usize) / stride % bounds.width())
            );
        }
        name
    }

    pub fn child_name(&self, child: &Child, names: &Names) -> String {
        let name = self.scoped(
            child.scope,
            names.text(if child.name == Symbol::NONE {
                self.module
            } else {
                child.name
            }),
        );
        child
            .index
            .map_or_else(|| name.clone(), |index| format!("{name}[{index}]"))
    }
}
