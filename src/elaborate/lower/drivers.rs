//! Gives the bits of nets their drivers. Every driver passes here.

use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::cells::{Bit, Cell, Cells, Drive, ExtraDriver};
use crate::elaborate::context::Context;
use crate::elaborate::report::Reporter;
use crate::elaborate::scope::Scopes;
use crate::source::Span;
use crate::syntax::{Direction, NetKind, Strength};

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
    /// Drives each net bit with its value.
    #[inline]
    pub fn drive(&mut self, bits: &[Bit], values: &[Bit], drive: Drive, span: Span) {
        let is_ordinary = drive.strengths == Drive::GATE.strengths;

        for (&net, &source) in bits.iter().zip(values) {
            if is_ordinary && self.cells.is_open(net) {
                self.cells.set(net, Cell::Wire(source, drive), span);
            } else if self
                .add(ExtraDriver::new(net, source, drive, span))
                .is_err()
            {
                return;
            }
        }
    }

    /// Joins the net bits to those of an instance's `inout`, which may be on an input too.
    pub fn join(&mut self, bits: &[Bit], inner: &[Bit], span: Span) {
        for (&net, &source) in bits.iter().zip(inner) {
            let drive = Drive::PORT;
            if self.cells.cells[net.index()] == Cell::Port {
                self.cells
                    .buses
                    .drivers
                    .push(ExtraDriver::new(net, source, drive, span));
            } else {
                self.drive(&[net], &[source], drive, span);
            }
        }
    }

    /// Adds a driver that has a strength of its own, or is not its net's first. Whether two on one
    /// net are a mistake is known only when the design is flat.
    #[cold]
    fn add(&mut self, mut driver: ExtraDriver) -> Result<(), Reported> {
        let ExtraDriver {
            net, drive, span, ..
        } = driver;
        let is_passive = ExtraDriver::is_passive(drive);

        if drive.strengths.weaker() == Strength::HighZ {
            self.cells.attribute_to(span);
            driver.source = self.cells.with_open_ends(driver.source, drive.strengths);
        }

        match self.cells.cells[net.index()] {
            Cell::Open if !is_passive => {
                self.cells.set(net, Cell::Wire(driver.source, drive), span);
            }
            Cell::Open | Cell::Wire(..) => self.cells.buses.drivers.push(driver),
            Cell::Port if is_passive => self.cells.buses.drivers.push(driver),
            _ => {
                self.report_conflict(net, span);
                return Err(Reported);
            }
        }
        Ok(())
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

    /// As `report_conflict`, for an assignment in an `always` block.
    #[cold]
    pub fn report_second_block(&mut self, bit: Bit, span: Span) {
        if let Some(net) = self.scopes.net_of(bit)
            && self.scopes.symbols.facts(net).direction != Some(Direction::Input)
        {
            let name = self.context.text(self.scopes.net(net).name);
            let is_of_block = match self.cells.cells[bit.index()] {
                Cell::Wire(_, drive) => {
                    drive == Drive::GATE
                        && self
                            .scopes
                            .symbols
                            .facts(net)
                            .kind
                            .is_some_and(NetKind::is_variable)
                }
                cell => cell == Cell::State,
            };
            let cause = second_block(name, span, self.cells.spans[bit.index()], is_of_block);
            self.reporter
                .anticipate(Code::MultipleDrivers, span, &cause);
        }
        self.report_conflict(bit, span);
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

pub(crate) fn driven_input(name: &str, driver: Span, declaration: Span) -> Diagnostic {
    let message = format!("`{name}` is an input, but is driven inside its module");
    Diagnostic::new(Code::DrivenInput, message)
        .label(driver, "driven here")
        .label(declaration, "declared as an input here")
        .help(
            "drive another net or make this one an `output`; a gate's output is its first terminal",
        )
}

/// `other` is the place of the first driver, which is another block if `is_of_block`.
fn second_block(name: &str, assignment: Span, other: Span, is_of_block: bool) -> Diagnostic {
    let drivers = if is_of_block {
        "in two `always` blocks"
    } else {
        "in an `always` block, and driven outside it too"
    };
    let error = multiple_drivers(name, assignment, other);

    Diagnostic {
        message: format!("`{name}` is assigned {drivers}"),
        ..error.help(
            "assign it in one block only, and choose between the values there with `if` and `else`",
        )
    }
}

pub(crate) fn multiple_drivers(name: &str, one: Span, other: Span) -> Diagnostic {
    let message = format!("`{name}` has more than one driver");
    let error = Diagnostic::new(Code::MultipleDrivers, message)
        .help("each driver acts all the time: give each its own net, and combine them with a gate or with `?:`");

    if one == other {
        return error.label(one, "driven here more than once");
    }
    error
        .label(one.max(other), "driven again here")
        .label(one.min(other), "first driven here")
}
