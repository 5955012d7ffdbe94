//! The pins of a flip-flop in a question, as in `q$next < 10`.
//!
//! The flip-flop behind a net may be deep in an instance, so each bit gets a cell that stays open
//! until the design is flat.

use super::lowerer::Lowerer;
use super::reference::Path;
use super::select::Access;
use super::selection::{Selection, Source};
use crate::circuit::{Bounds, Role};
use crate::diagnostic::Reported;
use crate::elaborate::body::PinProbe;
use crate::elaborate::cells::{Bit, Bits, Cell};
use crate::elaborate::scope::{Descendant, Entity, Mode};
use crate::support::names::Symbol;

impl Lowerer<'_, '_> {
    /// The pins that the path's name stands for, if it is another name with a pin's suffix.
    pub(super) fn register_pins(&mut self, path: &Path) -> Option<Result<Selection, Reported>> {
        if self.mode != Mode::Probe {
            return None;
        }
        let (base, role) = Role::split_pin(self.context.text(path.name.symbol))?;

        let symbol = self.context.tree.names.find(base);
        let selection = symbol
            .and_then(|symbol| self.register_nets(path, symbol))
            .or_else(|| self.scalars_as_bus(path, base).map(Ok))?;

        Some(selection.map(|mut selection| {
            let states = self.read_source(selection.source, path.name.span);
            selection.source = Source::Bits(self.open_pins(states, role, path));
            selection
        }))
    }

    /// What the net or the one-bit instance of this name holds.
    fn register_nets(&mut self, path: &Path, base: Symbol) -> Option<Result<Selection, Reported>> {
        let namespace = path.place.namespace(self.scopes, self.finished);
        let entity = match path.place.instance {
            None => self.scopes.find(path.place.scope, base),
            Some(_) => namespace.symbols.entities.get(path.place.scope, base),
        };

        match entity? {
            Entity::Net(net) => Some(self.whole_net(path, net, Access::Read)),
            Entity::Object(object) => {
                let kind = &namespace.symbols.object(object).kind;
                let instance = path.place.enter(kind, None, namespace.layout)?.instance?;
                let held = Cell::Inner {
                    child: instance.child,
                    bit: self.only_register(instance)?,
                };

                let bits = Bits::from_elem(self.cells.push(held), 1);
                let bounds = Bounds { msb: 0, lsb: 0 };
                let signed = false;
                Some(Ok(Selection::of_bits(bits, bounds, signed, path.name)))
            }
        }
    }

    /// The cell of the instance's register, if it has exactly one.
    fn only_register(&self, instance: Descendant) -> Option<Bit> {
        let has_one = |module| self.finished.body(module).flat_size.registers == 1;
        let mut module = Some(instance.layout).filter(|&module| has_one(module))?;
        let mut first_cell = instance.first_cell;

        loop {
            if let Some(register) = self.finished.body(module).registers.first() {
                return Some(Bit::new(first_cell + register.state.index()));
            }

            let children = &self.finished.layout(module).children;
            let child = children.iter().find(|child| has_one(child.layout))?;
            module = child.layout;
            first_cell += child.offset as usize;
        }
    }

    fn open_pins(&mut self, states: Bits, role: Role, path: &Path) -> Bits {
        let span = path.name.span;
        self.cells.attribute_to(span);

        let mut pins = Bits::new();
        for state in states {
            let cell = self.cells.push(Cell::Unconnected);
            self.scopes.pin_probes.push(PinProbe {
                cell,
                state,
                role,
                span,
            });
            pins.push(cell);
        }
        pins
    }
}
