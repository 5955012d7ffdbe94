//! The modules of a design, and the way from a cell of the flattened design to its instance.
//!
//! An instance's cells follow those of its parent, so one number stands for a cell anywhere under
//! the top module. Nothing is stored for each instance of the flattened design: finding the one
//! that holds a cell takes a binary search at each level of nesting.

use super::{Child, Layout, LayoutId, split_index};
use crate::source::Span;
use crate::support::names::{Names, Symbol};

/// The layouts of all the modules that were elaborated.
#[derive(Clone, Debug)]
pub(crate) struct Hierarchy {
    /// The texts of the symbols in the layouts.
    pub names: Names,
    pub layouts: Vec<Layout>,
}

impl Hierarchy {
    /// Finds the instance that owns a cell, when `root` is the top module.
    pub fn locate(&self, root: LayoutId, cell: usize) -> Site<'_> {
        let mut site = Site {
            hierarchy: self,
            path: Vec::new(),
            layout: root,
            cell,
        };

        loop {
            let parent = &self.layouts[site.layout.index()];
            let Some(child) = parent.child_at(site.cell) else {
                return site;
            };

            site.path.push(PathStep { parent, child });
            site.layout = child.layout;
            site.cell -= child.offset as usize;
        }
    }
}

/// A cell of the flattened design, seen as a cell of one instance.
pub(crate) struct Site<'a> {
    hierarchy: &'a Hierarchy,
    /// The instances that lead to it, outermost first.
    pub path: Vec<PathStep<'a>>,
    /// The module that owns the cell.
    pub layout: LayoutId,
    /// The cell's number in that module.
    pub cell: usize,
}

/// An instance on the way to a cell.
pub(crate) struct PathStep<'a> {
    /// The module that holds the instance.
    pub parent: &'a Layout,
    pub child: &'a Child,
}

/// A block, instance or net in a dotted name.
pub(crate) struct NamePart<'a> {
    pub name: &'a str,
    /// Such as `[2][0]`, or nothing.
    pub indices: String,
}

impl<'a> NamePart<'a> {
    fn of_label(label: &'a str) -> Self {
        let name = split_index(label).map_or(label, |(name, _)| name);
        let indices = label[name.len()..].into();
        Self { name, indices }
    }
}

impl Site<'_> {
    fn owner(&self) -> &Layout {
        &self.hierarchy.layouts[self.layout.index()]
    }

    /// The place to show for the cell. In a library's module, that is the user's instance of it.
    pub fn span(&self) -> Span {
        let owner = self.owner();
        if owner.is_library
            && let Some(step) = self.path.iter().rfind(|step| !step.parent.is_library)
        {
            return step.child.span;
        }
        owner.spans[self.cell]
    }

    /// The place of the innermost instance that the user wrote around the cell.
    pub fn instance_span(&self) -> Span {
        let step = self.path.iter().rfind(|step| !step.parent.is_library);
        step.map_or(Span::NONE, |step| step.child.span)
    }

    /// Whether the cell is in an instance of a library's module. The top module never counts.
    pub fn is_in_library(&self) -> bool {
        self.owner().is_library && !self.path.is_empty()
    }

    /// Whether the cell is a bit of a net, and not a gate.
    pub fn is_net(&self) -> bool {
        self.owner().net_at(self.cell).is_some()
    }

    /// The name of the instance, such as `alu.adder`. It is empty in the top module.
    pub fn instance_path(&self) -> String {
        let names: Vec<_> = self
            .path
            .iter()
            .map(|step| step.parent.child_name(step.child, &self.hierarchy.names))
            .collect();
        names.join(".")
    }

    /// The cell's name within its module, if it is a bit of a net.
    pub fn local_name(&self) -> Option<String> {
        let owner = self.owner();
        let net = &owner.nets[owner.net_at(self.cell)?];
        Some(owner.bit_name(net, self.cell, &self.hierarchy.names))
    }

    /// The steps of the cell's name from the top module, if it is a bit of a net and each instance on
    /// the way has a name.
    pub fn name_parts(&self) -> Option<Vec<NamePart<'_>>> {
        let names = &self.hierarchy.names;
        let mut parts = Vec::new();

        for PathStep { parent, child } in &self.path {
            if child.name == Symbol::NONE {
                return None;
            }
            parts.extend(
                parent
                    .labels(child.scope)
                    .into_iter()
                    .map(NamePart::of_label),
            );
            parts.push(NamePart {
                name: names.text(child.name),
                indices: child.index.map(|at| format!("[{at}]")).unwrap_or_default(),
            });
        }

        let owner = self.owner();
        let net = &owner.nets[owner.net_at(self.cell)?];
        let mut bit_name = owner.bit_name(net, self.cell, names);
        parts.extend(owner.labels(net.scope).into_iter().map(NamePart::of_label));
        parts.push(NamePart {
            name: names.text(net.name),
            indices: bit_name.split_off(owner.net_name(net, names).len()),
        });
        Some(parts)
    }

    /// The cell's name from the top module, such as `alu.adder.sum[3]`, if it is a bit of a net.
    pub fn full_name(&self) -> Option<String> {
        let local = self.local_name()?;
        if self.path.is_empty() {
            return Some(local);
        }
        Some(format!("{}.{local}", self.instance_path()))
    }
}
