//! A memory that several blocks write at one clock edge, as a RAM with two ports is.

use rustc_hash::FxHashMap;

use super::writes::{Holder, Write};
use crate::circuit::Role;
use crate::elaborate::body::Register;
use crate::elaborate::cells::{Bit, Cell};
use crate::elaborate::lower::Lowerer;
use crate::source::Span;

/// What a block without asynchronous controls does to one bit.
#[derive(Clone, Copy)]
pub(super) struct Writer {
    pub bit: Bit,
    /// The clock's net, and whether it rises.
    pub edge: (Bit, bool),
    pub write: Write,
    pub span: Span,
}

/// What all the blocks so far do to one bit.
struct Written {
    register: usize,
    edge: (Bit, bool),
    happens: Bit,
}

#[derive(Default)]
pub(super) struct Memories {
    bits: FxHashMap<Bit, Written>,
    holder: Holder,
}

impl Memories {
    /// `register` is the position of the bit's flip-flop.
    pub fn add_first_writer(&mut self, writer: Writer, register: usize) {
        let written = Written {
            register,
            edge: writer.edge,
            happens: writer.write.happens,
        };
        self.bits.insert(writer.bit, written);
    }

    /// Adds the write to the bit's flip-flop, and returns whether there is one that can take it.
    /// Two blocks that write different values at once are in a race, which gives an `x`.
    pub fn add_writer(
        &mut self,
        lowerer: &mut Lowerer,
        registers: &mut [Register],
        writer: Writer,
    ) -> bool {
        let Some(written) = self.bits.get_mut(&writer.bit) else {
            return false;
        };
        let net = lowerer.scopes.net_of(writer.bit);
        let is_array = net.is_some_and(|net| !lowerer.scopes.net(net).dimensions.is_empty());
        let mut pins = registers[written.register].pins.iter_mut();
        let Some(next) = pins.find(|pin| pin.role == Role::Next) else {
            return false;
        };
        if !is_array || written.edge != writer.edge {
            return false;
        }

        let cells = &mut *lowerer.cells;
        cells.attribute_to(writer.span);
        let unknown = cells.push(Cell::Unknown);
        let raced = cells.choose_bit(unknown, next.bit, writer.write.value);
        let write = Write {
            value: cells.choose_bit(written.happens, raced, writer.write.value),
            ..writer.write
        };

        next.bit = self.holder.value(cells, write, next.bit);
        written.happens = cells.or(written.happens, write.happens);
        true
    }
}
