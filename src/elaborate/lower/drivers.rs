//! Gives the bits of nets their drivers. Every driver passes here, and a bit may have only one.

use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::cells::{Bit, Cell, Cells};
use crate::elaborate::context::Context;
use crate::elaborate::report::Reporter;
use crate::elaborate::scope::Scopes;
use crate::source::Span;
use crate::syntax::Direction;

/// No more are kept for one module, which bounds their memory.
const MOST_MISWIRINGS: usize = 10_000;

/// Connects values to nets, and reports the conflicts.
pub(crate) struct Drivers<'a, 'm> {
    pub context: Context<'m>,
    pub scopes: &'a Scopes<'m>,
    pub cells: &'a mut Cells,
    pub reporter: &'a mut Reporter<'m>,
}

impl Drivers<'_, '_> {
    /// Drives each net bit with its value. Of those that have a driver, only the first is reported.
    #[inline]
    pub fn drive(&mut self, bits: &[Bit], values: &[Bit], span: Span) {
        let mut has_conflict = false;
        for (&bit, &value) in bits.iter().zip(values) {
            if self.cells.is_open(bit) {
                self.cells.set(bit, Cell::Wire(value), span);
            } else if !has_conflict {
                has_conflict = true;
                self.report_conflict(bit, span);
            }
        }
    }

    /// Makes a net bit a source of its own, such as an input or a register, unless it has a driver.
    pub fn claim(&mut self, bit: Bit, source: Cell, span: Span) -> Result<(), Reported> {
        if !self.cells.is_open(bit) {
            self.report_conflict(bit, span);
            return Err(Reported);
        }
        self.cells.set(bit, source, span);
        Ok(())
    }

    /// Reports the text at `span` as a second driver of the bit.
    #[cold]
    pub fn report_conflict(&mut self, bit: Bit, span: Span) {
        let Some(id) = self.scopes.net_of(bit) else {
            return;
        };
        if self.reporter.miswiring_count() >= MOST_MISWIRINGS {
            return;
        }

        let net = self.scopes.net(id);
        let names = &self.context.tree.names;
        let name = self.scopes.layout.bit_name(net, bit.index(), names);
        let is_input = self.scopes.symbols.facts(id).direction == Some(Direction::Input);

        let error = if is_input && span != net.span {
            // If it was meant as an output, each instance would have errors too.
            self.reporter.mark_opaque();
            driven_input(&name, span, net.span)
        } else {
            multiple_drivers(&name, span, self.cells.spans[bit.index()])
        };
        self.reporter.add_miswiring(error);
    }
}

fn driven_input(name: &str, driver: Span, declaration: Span) -> Diagnostic {
    let message = format!("`{name}` is an input, but is driven inside its module");
    Diagnostic::new(Code::DrivenInput, message)
        .label(driver, "driven here")
        .label(declaration, "declared as an input here")
        .help(
            "drive another net or make this one an `output`; a gate's output is its first terminal",
        )
}

fn multiple_drivers(name: &str, one: Span, other: Span) -> Diagnostic {
    let message = format!("`{name}` has more than one driver");
    let error = Diagnostic::new(Code::MultipleDrivers, message)
        .help("give each driver its own net, and combine them with a gate");

    if one == other {
        return error.label(one, "driven here more than once");
    }
    error
        .label(one.max(other), "driven again here")
        .label(one.min(other), "first driven here")
}
