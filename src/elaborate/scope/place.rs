//! Where a dotted path such as `stage[2].u1.carry` has got to, after some of its names.

use super::scopes::Scopes;
use super::symbols::{ObjectKind, SymbolTable};
use crate::circuit::{Layout, LayoutId, ScopeId};
use crate::elaborate::body::FinishedModules;

/// A scope of the module that is being built, or of an instance somewhere below it.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    /// `None` in the module that is being built.
    pub instance: Option<Descendant>,
    pub scope: ScopeId,
}

/// An instance at any depth below the module that is being built.
#[derive(Clone, Copy)]
pub(crate) struct Descendant {
    /// The module's own child, which is this instance or contains it.
    pub child: u32,
    pub layout: LayoutId,
    /// Where the instance's cells start among the child's.
    pub first_cell: usize,
}

/// The tables of the module that a place is in.
#[derive(Clone, Copy)]
pub(crate) struct Namespace<'a> {
    pub symbols: &'a SymbolTable,
    pub layout: &'a Layout,
}

impl Place {
    pub fn own(scope: ScopeId) -> Self {
        Self {
            instance: None,
            scope,
        }
    }

    pub fn namespace<'a>(self, own: &'a Scopes, finished: &'a FinishedModules) -> Namespace<'a> {
        match self.instance {
            None => Namespace {
                symbols: &own.symbols,
                layout: &own.layout,
            },
            Some(instance) => Namespace {
                symbols: &finished.body(instance.layout).symbols,
                layout: finished.layout(instance.layout),
            },
        }
    }

    /// The place inside a block or instance that is declared here, in `layout`. A loop or an array
    /// needs an index that is in its range, and anything else must have none.
    pub fn enter(self, object: &ObjectKind, index: Option<i64>, layout: &Layout) -> Option<Self> {
        match *object {
            ObjectKind::Block(scope) if index.is_none() => Some(Self { scope, ..self }),
            ObjectKind::Loop(ref turns) => {
                let scope = *turns.get(&index?)?;
                Some(Self { scope, ..self })
            }
            ObjectKind::Instance {
                first_child,
                bounds,
            } => {
                let position = match (bounds, index) {
                    (None, None) => 0,
                    (Some(bounds), Some(index)) => bounds.position(index)?,
                    _ => return None,
                };
                Some(self.enter_child(first_child + position, layout))
            }
            _ => None,
        }
    }

    fn enter_child(self, position: usize, layout: &Layout) -> Self {
        let child = &layout.children[position];
        let instance = match self.instance {
            None => Descendant {
                child: position as u32,
                layout: child.layout,
                first_cell: 0,
            },
            Some(outer) => Descendant {
                child: outer.child,
                layout: child.layout,
                first_cell: outer.first_cell + child.offset as usize,
            },
        };
        Self {
            instance: Some(instance),
            scope: ScopeId::MODULE,
        }
    }
}
