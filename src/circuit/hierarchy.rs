//! The names and places of a design, kept once for each module however often it is used.
//!
//! Every net bit and gate of a module is a numbered cell. An instance's cells follow those of its
//! parent, so one number stands for a cell anywhere in the flattened design.

use super::{Child, Layout, LayoutId};
use crate::source::Span;
use crate::support::names::Names;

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
