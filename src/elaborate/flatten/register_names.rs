//! The names of a design's flip-flops and latches.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::black_boxes::has_written_path;
use super::interface::FlatDesign;
use crate::circuit::{Naming, Site};
use crate::elaborate::cells::{Bit, Cell, Drive};
use crate::support::names::Symbol;

/// A module of the user's is taken for a flip-flop if it has one register and fewer cells.
const FLIP_FLOP_CELLS: usize = 32;

pub(super) struct RegisterName {
    pub text: String,
    pub naming: Naming,
}

pub(super) struct RegisterNames<'a> {
    design: FlatDesign<'a>,
    cells: &'a [Cell],
    /// For each cell that a port reads, the first cell that it is joined to. Few designs need it.
    joined: OnceCell<FxHashMap<Bit, Bit>>,
}

impl<'a> RegisterNames<'a> {
    pub fn new(design: FlatDesign<'a>, cells: &'a [Cell]) -> Self {
        Self {
            design,
            cells,
            joined: OnceCell::new(),
        }
    }

    /// An instance that is nothing but one flip-flop gives it its name, and any other register goes
    /// by its net. A primitive is a detail of the cell around it, if there is one.
    pub fn name(&self, state: Bit) -> RegisterName {
        let site = self.design.locate(state);
        let Some(instance) = site.path.last() else {
            return self.after_net(&site);
        };

        let is_primitive = self.design.body(site.layout).is_primitive;
        if is_primitive
            && let Some(outer) = self.net_outside(state).map(|net| self.design.locate(net))
        {
            if self.is_flip_flop_instance(&outer) {
                return self.after_instance(&outer);
            }
            if instance.child.name == Symbol::NONE && outer.is_net() {
                return self.after_net(&outer);
            }
        }

        if is_primitive || self.is_flip_flop_instance(&site) {
            self.after_instance(&site)
        } else {
            self.after_net(&site)
        }
    }

    fn after_net(&self, site: &Site) -> RegisterName {
        self.named(site.full_name().unwrap_or_default(), Naming::Net, site)
    }

    fn after_instance(&self, site: &Site) -> RegisterName {
        self.named(site.instance_path(), Naming::Instance, site)
    }

    fn named(&self, text: String, mut naming: Naming, site: &Site) -> RegisterName {
        let is_anonymous = site.path.iter().any(|step| step.child.name == Symbol::NONE);
        if is_anonymous || !has_written_path(self.design, site, false) {
            naming = Naming::Invented;
        }
        RegisterName { text, naming }
    }

    fn is_flip_flop_instance(&self, site: &Site) -> bool {
        let owner = self.design.body(site.layout);

        !site.path.is_empty()
            && owner.flat_size.registers == 1
            && (site.is_in_library() || owner.cells.len() < FLIP_FLOP_CELLS)
    }

    /// The net that an instance's output drives. A cell of the parent stands between the two.
    fn net_outside(&self, output: Bit) -> Option<Bit> {
        let joined = self.joined.get_or_init(|| {
            let mut joined = FxHashMap::default();
            for (reader, cell) in self.cells.iter().enumerate() {
                if let &Cell::Wire(source, Drive::PORT) = cell {
                    joined.entry(source).or_insert(Bit::new(reader));
                }
            }
            joined
        });

        joined.get(joined.get(&output)?).copied()
    }
}
