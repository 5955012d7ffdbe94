//! Decides what the variables of a module's `always` blocks are, once all its items are wired.
//!
//! A variable needs a register only if its old value can be seen. One that a block without edges
//! assigns for every input is plain logic, and one that is read only after `=` has assigned it, such
//! as a loop's counter, is a temporary. Where the gates do not show which, the solver is asked.

use rustc_hash::{FxHashMap, FxHashSet};

use super::execution::EarlyRead;
use super::memories::Memories;
use super::questions::Possibilities;
use super::writes::{Holder, Write};
use crate::circuit::Role;
use crate::diagnostic::{Code, Diagnostic};
use crate::elaborate::body::{Pin, Register};
use crate::elaborate::cells::{Bit, Cell, Drive};
use crate::elaborate::lint::latch_warning;
use crate::elaborate::lower::Lowerer;
use crate::elaborate::report::Cost;
use crate::elaborate::scope::NetId;
use crate::source::Span;
use crate::support::text::quoted_list;
use crate::syntax::StatementId;

pub(super) const REGISTER_COST: Cost = Cost {
    steps: 60,
    cells: 10,
};

/// The inputs for a latch's warning take a pass over the module, so only the first few get them.
const MOST_EXAMPLES: usize = 50;

/// The registers of a module, and the bits that may become registers.
#[derive(Default)]
pub(crate) struct Storage {
    pub registers: Vec<Register>,
    pub(super) memories: Memories,
    candidates: Vec<Candidate>,
}

/// A bit that an `always` block assigns, and that may need no register.
pub(super) struct Candidate {
    bit: Bit,
    kind: Kind,
    /// Its assignment.
    span: Span,
    early_read: Option<EarlyRead>,
    /// How many registers come before it.
    position: usize,
    /// Whether it had no other driver. Several blocks may share a temporary.
    is_first_driver: bool,
    /// For a block without edges, whether the bit is left unassigned.
    is_unassigned: Bit,
}

pub(super) enum Kind {
    /// It is assigned with `=` at a clock.
    FlipFlop(Vec<Pin>),
    /// Only dead code assigns it at a clock, which counts if nothing else drives it.
    Idle(Vec<Pin>),
    /// It is assigned in a block without edges.
    Level {
        write: Write,
        is_blocking: bool,
        body: StatementId,
        /// Whether the block is an `always_latch`.
        is_meant_as_latch: bool,
        /// Where the block reads it before any `=` can have assigned it.
        first_read: Option<Span>,
    },
}

impl Candidate {
    pub fn new(bit: Bit, kind: Kind, span: Span, early_read: Option<EarlyRead>) -> Self {
        Self {
            bit,
            kind,
            span,
            early_read,
            position: 0,
            is_first_driver: false,
            is_unassigned: Bit::ZERO,
        }
    }
}

impl Storage {
    /// Until it is settled, the bit counts as a register.
    pub(super) fn add_candidate(&mut self, lowerer: &mut Lowerer, mut candidate: Candidate) {
        candidate.position = self.registers.len();
        candidate.is_first_driver = lowerer.cells.is_open(candidate.bit);

        if candidate.is_first_driver && !matches!(candidate.kind, Kind::Idle(_)) {
            lowerer
                .cells
                .set(candidate.bit, Cell::State, candidate.span);
        }
        self.candidates.push(candidate);
    }
}

/// Returns all the module's registers, in the order of their blocks.
pub(crate) fn settle_variables(lowerer: &mut Lowerer, storage: Storage) -> Vec<Register> {
    let Storage {
        registers,
        mut candidates,
        ..
    } = storage;
    if candidates.is_empty() {
        return registers;
    }

    let mut settler = Settler {
        possibilities: ask_solver(lowerer, &mut candidates),
        holder: Holder::default(),
        warned: FxHashSet::default(),
    };

    let mut ordered = Vec::new();
    for candidate in candidates {
        let position = candidate.position;
        ordered.extend(
            settler
                .settle(lowerer, candidate)
                .map(|register| (position, register)),
        );
    }

    ordered.extend(registers.into_iter().enumerate());
    ordered.sort_by_key(|&(position, _)| position);
    ordered.into_iter().map(|(_, register)| register).collect()
}

/// Finds whether each bit can be left unassigned, and whether it can be read before it is assigned.
fn ask_solver(lowerer: &mut Lowerer, candidates: &mut [Candidate]) -> Possibilities {
    let mut questions = Vec::new();
    let mut inverses = FxHashMap::default();

    for candidate in &mut *candidates {
        if let Kind::Level { write, .. } = candidate.kind {
            lowerer.cells.attribute_to(candidate.span);
            candidate.is_unassigned = *inverses
                .entry(write.happens)
                .or_insert_with(|| lowerer.cells.not(write.happens));
            questions.push(candidate.is_unassigned);
        }
        questions.extend(candidate.early_read.iter().flat_map(|read| &read.occasions));
    }

    // The latches of other formats are declared as such.
    if !lowerer.scopes.module.is_verilog {
        return Possibilities::default();
    }

    // One block's conditions may come from another's, so what is surely logic is wired first. If
    // that closes a loop, the design has an error anyway.
    for candidate in candidates
        .iter()
        .filter(|candidate| candidate.is_first_driver)
    {
        if let Kind::Level {
            write: Write {
                happens: Bit::ONE,
                value,
            },
            ..
        } = candidate.kind
        {
            lowerer.cells.set(
                candidate.bit,
                Cell::Wire(value, Drive::GATE),
                candidate.span,
            );
        }
    }
    Possibilities::find(lowerer, questions).unwrap_or_default()
}

struct Settler {
    possibilities: Possibilities,
    holder: Holder,
    /// The variables that have had a warning.
    warned: FxHashSet<NetId>,
}

impl Settler {
    /// Gives the bit its driver, and returns its register if it needs one.
    fn settle(&mut self, lowerer: &mut Lowerer, mut candidate: Candidate) -> Option<Register> {
        let Candidate { bit, span, .. } = candidate;
        let net = lowerer.scopes.net_of(bit)?;

        let stale_read = candidate
            .early_read
            .take()
            .and_then(|read| self.settle_read(lowerer, bit, &read));

        let facts = lowerer.scopes.symbols.facts(net);
        let is_temporary = facts.is_read_in_block
            && !facts.is_read
            && facts.direction.is_none()
            && stale_read.is_none()
            && !matches!(
                candidate.kind,
                Kind::Level {
                    is_blocking: false,
                    ..
                }
            );

        let pins = match candidate.kind {
            Kind::Idle(pins) => {
                let is_unclaimed = lowerer.cells.is_open(bit) && !is_temporary;
                is_unclaimed.then_some(pins)?
            }
            _ if !candidate.is_first_driver && !is_temporary => {
                lowerer.drivers().report_second_block(bit, span);
                return None;
            }
            Kind::Level {
                write, first_read, ..
            } if candidate.is_first_driver
                && !self.possibilities.may_be_one(candidate.is_unassigned) =>
            {
                lowerer
                    .cells
                    .set(bit, Cell::Wire(write.value, Drive::GATE), span);
                if let Some(read) = first_read.or(stale_read)
                    && self.warned.insert(net)
                {
                    lowerer.report(read_before_assigned(lowerer, net, read, span));
                }
                return None;
            }

            // Only a path from another module can get at it, and then finds no value.
            _ if is_temporary => {
                lowerer.cells.set(bit, Cell::Unconnected, span);
                return None;
            }
            Kind::FlipFlop(pins) => pins,
            Kind::Level {
                write,
                body,
                is_meant_as_latch,
                ..
            } => {
                if !is_meant_as_latch && self.warned.insert(net) {
                    lowerer.report(self.inferred_latch(lowerer, net, &candidate, body));
                }

                lowerer.cells.attribute_to(span);
                let next = self.holder.value(lowerer.cells, write, bit);
                vec![
                    Pin::new(Role::Next, next),
                    Pin::new(Role::Enable, write.happens),
                ]
            }
        };

        lowerer.cells.set(bit, Cell::State, span);
        Some(Register::new(bit, pins))
    }

    /// Gives the reads their value, and returns their place if one can see what the bit held before.
    fn settle_read(&self, lowerer: &mut Lowerer, bit: Bit, read: &EarlyRead) -> Option<Span> {
        let is_stale = read
            .occasions
            .iter()
            .any(|&occasion| self.possibilities.may_be_one(occasion));

        let source = if is_stale { bit } else { Bit::ZERO };
        lowerer
            .cells
            .set(read.held, Cell::Wire(source, Drive::GATE), read.span);
        is_stale.then_some(read.span)
    }

    #[cold]
    fn inferred_latch(
        &self,
        lowerer: &Lowerer,
        net: NetId,
        candidate: &Candidate,
        body: StatementId,
    ) -> Diagnostic {
        let symbol = lowerer.scopes.net(net).name;
        let is_explained = self.warned.len() <= MOST_EXAMPLES;
        let warning = latch_warning(
            lowerer.context,
            symbol,
            candidate.span,
            is_explained.then_some(body),
        );

        if !is_explained {
            return warning;
        }
        match self.possibilities.example(lowerer, candidate.is_unassigned) {
            Some(settings) if !settings.is_empty() => {
                warning.note(format!("that happens for {}", quoted_list(settings)))
            }
            _ => warning,
        }
    }
}

#[cold]
fn read_before_assigned(lowerer: &Lowerer, net: NetId, read: Span, assignment: Span) -> Diagnostic {
    let name = lowerer.context.text(lowerer.scopes.net(net).name);

    Diagnostic::new(
        Code::ToolDependent,
        format!("`{name}` is read before its block assigns it"),
    )
    .label(
        read,
        "gatesat and synthesis take the new value, and a simulator the old one",
    )
    .label(assignment, "assigned here")
    .help("move the assignment above the read")
}
