//! Drivers that can be off, and the nets that have several drivers.
//!
//! A module only notes these. What a bus carries is worked out once the design is flat, since its
//! drivers may be in many instances.

use super::bits::{Bit, Bits};
use super::builder::Cells;
use super::cell::{Cell, Drive};
use crate::source::Span;
use crate::syntax::{Strength, Strengths};

/// What the cell of a net's bit has no room for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Buses {
    /// Each driver of a bit after the first.
    pub drivers: Vec<ExtraDriver>,
    pub wired: Vec<WiredBit>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct ExtraDriver {
    pub net: Bit,
    pub source: Bit,
    pub drive: Drive,
    /// The text that names the net.
    pub span: Span,
    /// Whether the net is an input of its module. It is known once the module is wired.
    pub is_on_input: bool,
}

impl ExtraDriver {
    pub fn new(net: Bit, source: Bit, drive: Drive, span: Span) -> Self {
        Self {
            net,
            source,
            drive,
            span,
            is_on_input: false,
        }
    }

    /// Whether it is a pull or a supply, which may share a net with anything, even an input.
    pub fn is_passive(drive: Drive) -> bool {
        let Strengths { zero, one } = drive.strengths;
        zero.max(one) < Strength::Strong || zero.min(one) == Strength::Supply
    }
}

/// A bit of a `wand` or `wor`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WiredBit {
    pub net: Bit,
    /// The value that wins between drivers of one strength.
    pub dominant: bool,
}

impl Cells {
    /// A `z`.
    pub fn high_impedance(&mut self) -> Bit {
        let value = self.push(Cell::HighZ);
        self.push(Cell::Switched {
            value,
            enable: Bit::ZERO,
        })
    }

    /// A driver that gives `data` where `enable` is 1, and is off elsewhere.
    pub fn tri_state(&mut self, data: Bit, enable: Bit) -> Bit {
        let off = self.push(Cell::Off);
        let value = self.choose_bit(enable, data, off);
        self.push(Cell::Switched { value, enable })
    }

    /// The driver, off for any value that it has no strength for, as an open drain is for 1.
    pub fn with_open_ends(&mut self, source: Bit, strengths: Strengths) -> Bit {
        let is_driven = |strength| Bit::from(strength != Strength::HighZ);
        let has_strength =
            self.choose_bit(source, is_driven(strengths.one), is_driven(strengths.zero));

        let enable = self.and(self.enable_of(source), has_strength);
        self.tri_state(source, enable)
    }

    /// Where the bit is no `z`, as far as the module can tell by itself.
    pub fn enable_of(&self, bit: Bit) -> Bit {
        match self.cells[bit.index()] {
            Cell::Switched { enable, .. } => enable,
            _ => Bit::ONE,
        }
    }

    /// The bit as a gate or an operator sees it, for which a `z` is an `x`.
    #[inline]
    pub fn unswitched(&self, bit: Bit) -> Bit {
        match self.cells[bit.index()] {
            Cell::Switched { value, .. } => value,
            _ => bit,
        }
    }

    /// As `choose`, for Verilog's `?:`, which passes a `z` on.
    pub fn choose_switched(&mut self, select: Bit, then: &[Bit], otherwise: &[Bit]) -> Bits {
        let mut values = self.choose(select, then, otherwise);

        for (value, (&then, &otherwise)) in values.iter_mut().zip(then.iter().zip(otherwise)) {
            let enable = self.choose_bit(select, self.enable_of(then), self.enable_of(otherwise));
            if enable != Bit::ONE {
                *value = self.push(Cell::Switched {
                    value: *value,
                    enable,
                });
            }
        }
        values
    }

    /// Notes the nets that an operator has in its `result` because it folded to an operand. A `z`
    /// on such a net must not get through, though no gate is left to stop it.
    pub fn note_folded(&mut self, result: &[Bit], is_operand: impl Fn(Bit) -> bool) {
        for &bit in result {
            if bit.constant().is_none() && !self.cells[bit.index()].is_gate() && is_operand(bit) {
                self.folded_through.push(bit);
            }
        }
    }

    /// Forgets what `note_folded` was told, before an expression whose value is to drive nets.
    pub fn start_driver(&mut self) {
        self.folded_through.clear();
    }

    /// Puts a buffer on each bit of that value which an operator has folded to.
    pub fn buffer_folded(&mut self, value: &mut [Bit]) {
        if self.folded_through.is_empty() {
            return;
        }
        self.folded_through.sort_unstable();

        for bit in value {
            if self.folded_through.binary_search(bit).is_ok() {
                let source = self.unswitched(*bit);
                *bit = self.push(Cell::Wire(source, Drive::GATE));
            }
        }
    }

    /// Where a passive driver is the only kind that a bit has, the first becomes its cell. Until
    /// then they keep out of the way, so that an `inout` with a pull-up is still an input.
    pub fn promote_passive_drivers(&mut self) {
        let mut drivers = std::mem::take(&mut self.buses.drivers);

        drivers.retain_mut(|driver| {
            driver.is_on_input = self.cells[driver.net.index()] == Cell::Port;

            let is_first = self.is_open(driver.net);
            if is_first {
                self.set(
                    driver.net,
                    Cell::Wire(driver.source, driver.drive),
                    driver.span,
                );
            }
            !is_first
        });
        self.buses.drivers = drivers;
    }
}
