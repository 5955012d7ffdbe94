//! The names and places of a design, kept once for each module however often it is used.
//!
//! Every net bit and gate of a module is a numbered cell. An instance's cells follow those of its
//! parent, so one number stands for a cell anywhere in the flattened design.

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

#[derive(Clone, Debug)]
pub(crate) struct Hierarchy {
    pub names: Names,
    pub layouts: Vec<Layout>,
}

/// A cell of the flattened design, as a cell of one instance.
pub(crate) struct Site<'a> {
    hierarchy: &'a Hierarchy,
    /// The instances that lead to it, each with the layout that holds it.
    pub path: Vec<(&'a Layout, &'a Child)>,
    pub layout: LayoutId,
    pub cell: usize,
}

impl Hierarchy {
    pub fn locate(&self, root: LayoutId, cell: usize) -> Site<'_> {
        let mut site = Site {
            hierarchy: self,
            path: Vec::new(),
            layout: root,
            cell,
        };
        loop {
            let layout = &self.layouts[site.layout.index()];
            let before = layout
                .children
                .partition_point(|child| child.offset as usize <= site.cell);
            let Some(child) = layout.children[..before].last() else {
                return site;
            };
            site.path.push((layout, child));
            (site.layout, site.cell) = (child.layout, site.cell - child.offset as usize);
        }
    }
}

impl Site<'_> {
    fn owner(&self) -> &Layout {
        &self.hierarchy.layouts[self.layout.index()]
    }

    /// Inside a library cell, the place to show is the instance of it.
    pub fn span(&self) -> Span {
        let outside = self
            .path
            .iter()
            .rev()
            .find(|(parent, _)| !parent.is_library)
            .filter(|_| self.owner().is_library);
        outside.map_or(self.owner().spans[self.cell], |(_, child)| child.span)
    }

    pub fn is_in_library(&self) -> bool {
        self.owner().is_library && !self.path.is_empty()
    }

    /// Empty in the top module.
    pub fn instance_path(&self) -> String {
        let names: Vec<_> = self
            .path
            .iter()
            .map(|(parent, child)| parent.child_name(child, &self.hierarchy.names))
            .collect();
        names.join(".")
    }

    pub fn is_net(&self) -> bool {
        self.owner().net_at(self.cell).is_some()
    }

    /// The name within its module, if the cell is a net's bit.
    pub fn local_name(&self) -> Option<String> {
        let layout = self.owner();
        Some(layout.bit_name(
            &layout.nets[layout.net_at(self.cell)?],
            self.cell,
            &self.hierarchy.names,
        ))
    }

    pub fn full_name(&self) -> Option<String> {
        let local = self.local_name()?;
        Some(if self.path.is_empty() {
            local
        } else {
            format!("{}.{local}", self.instance_path())
        })
    }
}
