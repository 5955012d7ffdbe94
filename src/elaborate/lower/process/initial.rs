//! `initial` blocks, which give registers their first values, and constants to the variables that
//! nothing else drives. That is how a ROM is filled.
//!
//! Most questions cover every state. So a block that only starts registers is run without any
//! message, and if that fails, the questions that need the first values say so.

use rustc_hash::FxHashSet;

use super::execution::{Activity, Effects, run_process};
use super::first_values::{FirstValues, assigns_dotted_name};
use super::writes::{Slot, Write};
use crate::circuit::ScopeId;
use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::body::Register;
use crate::elaborate::cells::{Bit, Bits, Cell, Drive};
use crate::elaborate::lower::Lowerer;
use crate::source::Span;
use crate::syntax::{ExprKind, Item, NetKind, Process, Statement, Trigger};

/// The module's other drivers must be known. Returns the place of a block that could not be run and
/// may start the registers of other modules, if there is one.
pub(crate) fn run_initial_blocks(
    lowerer: &mut Lowerer,
    registers: &mut [Register],
) -> Option<Span> {
    let mut first_values = FirstValues::declared(lowerer, registers);
    let mut driven = FxHashSet::default();
    let mut reaching_out = None;

    for scope in (0..lowerer.scopes.layout.scopes.len()).map(ScopeId::new) {
        for item in lowerer.scopes.items(scope) {
            let Item::Process(process) = item else {
                continue;
            };
            if !matches!(process.trigger, Trigger::Start) {
                continue;
            }

            lowerer.scope = scope;
            let named = first_values.named_in(lowerer, item);
            let is_dotted = assigns_dotted_name(lowerer.context.tree, process);
            if is_needed(lowerer, item, &driven) {
                match run_block(lowerer, process) {
                    Ok(effects) => {
                        first_values.assign(lowerer, &effects, process.span);
                        drive_constants(lowerer, effects, process.span, &mut driven);
                    }
                    Err(Reported) => lowerer.reporter.mark_partial(),
                }
            } else if is_dotted || !named.is_empty() {
                match lowerer.silently(|lowerer| run_block(lowerer, process)) {
                    Some(effects) => first_values.assign(lowerer, &effects, process.span),
                    None if is_dotted => reaching_out = Some(process.span),
                    None => first_values.doubt(&named, process.span),
                }
            }
            lowerer.scopes.execution.end_process();
        }
    }
    reaching_out
}

/// Whether the block names a variable that logic reads, and that has a bit without another driver.
fn is_needed(lowerer: &mut Lowerer, item: &Item, driven: &FxHashSet<Bit>) -> bool {
    let tree = lowerer.context.tree;
    let Item::Process(process) = item else {
        return false;
    };

    // A task may assign anything.
    let mut is_needed = tree.statements_in(process.body).any(|statement| {
        matches!(statement, Statement::Call { task, .. } if matches!(tree[*task].kind, ExprKind::Name { .. }))
    });

    for name in tree.names_in(tree.wiring(item)) {
        let Some(net) = lowerer.scopes.find_net(lowerer.scope, name.symbol) else {
            continue;
        };

        let facts = lowerer.scopes.symbols.facts_mut(net);
        facts.is_read_in_block = true;
        let is_seen = facts.is_read || facts.direction.is_some();

        let mut bits = lowerer.scopes.net(net).cells().map(Bit::new);
        is_needed = is_needed
            || is_seen && bits.any(|bit| lowerer.cells.is_open(bit) || driven.contains(&bit));
    }
    is_needed
}

fn run_block(lowerer: &mut Lowerer, process: &Process) -> Result<Effects, Reported> {
    assign_declared_values(lowerer);
    run_process(lowerer, process.body, Activity::Other)
}

/// `driven` has the bits that earlier `initial` blocks have given values.
fn drive_constants(
    lowerer: &mut Lowerer,
    effects: Effects,
    block: Span,
    driven: &mut FxHashSet<Bit>,
) {
    for (bit, effect) in effects {
        let Write { happens, value } = effect.write;
        let is_constant = happens == Bit::ONE && lowerer.cells.digit(value).is_some();
        let mut cell = if is_constant {
            Cell::Wire(value, Drive::GATE)
        } else {
            Cell::Unconnected
        };

        if driven.contains(&bit) {
            // Two blocks that disagree are in a race.
            if lowerer.cells.cells[bit.index()] != cell {
                cell = Cell::Unconnected;
            }
        } else if !lowerer.cells.is_open(bit) {
            continue;
        }

        driven.insert(bit);
        let span = lowerer.scopes.execution.record.targets[&bit];
        lowerer.cells.set(bit, cell, span);
        if !is_constant {
            lowerer
                .reporter
                .anticipate(Code::UnknownValue, span, &logic_in_initial(block, span));
        }
    }
}

#[cold]
fn logic_in_initial(block: Span, assignment: Span) -> Diagnostic {
    Diagnostic::new(
        Code::UnknownValue,
        "an `initial` block runs only once, at the start, so this does not follow its inputs",
    )
    .label(block, "this only gives first values")
    .label(assignment, "this depends on a net")
    .help("write `always @*` for plain logic, or `always @(posedge clock)` for flip-flops")
    .replace(block, "always @*", false)
}

/// Lets the block see what the registers and undriven variables of its scope have from their
/// declarations: the value that is written there, or 0 for a type with two states.
fn assign_declared_values(lowerer: &mut Lowerer) {
    for item in lowerer.scopes.items(lowerer.scope) {
        let Item::Declaration(declaration) = item else {
            continue;
        };
        if !declaration.is_variable() {
            continue;
        }

        for declarator in &declaration.nets {
            let Some(net) = lowerer
                .scopes
                .find_net(lowerer.scope, declarator.name.symbol)
            else {
                continue;
            };
            let bits = lowerer.scopes.net_bits(net);

            let holds_a_value = |&bit: &Bit| {
                lowerer.cells.is_open(bit) || lowerer.cells.cells[bit.index()] == Cell::State
            };
            let values = match declarator.value {
                _ if !bits.iter().all(holds_a_value) => None,
                Some(value) => lowerer.silently(|lowerer| {
                    lowerer.lower_to_fit(value, bits.len(), declarator.name.span)
                }),
                None if declaration.kind == Some(NetKind::TwoState) => {
                    Some(Bits::from_elem(Bit::ZERO, bits.len()))
                }
                None => None,
            };
            for (bit, value) in bits.into_iter().zip(values.into_iter().flatten()) {
                lowerer
                    .scopes
                    .execution
                    .writes
                    .set(Slot::blocking(bit), Write::of(value));
            }
        }
    }
}

/// Makes each bit that nothing assigns unknown, in an inner variable whose other bits have values,
/// since only a question can show that it is unread. The spare words of a memory are don't-cares,
/// and in a type with two states such a bit is 0.
pub(crate) fn spoil_unassigned_bits(lowerer: &mut Lowerer) {
    for (net, facts) in lowerer.scopes.nets() {
        let is_variable = facts.kind.is_some_and(NetKind::is_variable);
        let bits = || net.cells().map(Bit::new);
        if !is_variable || facts.direction.is_some() || bits().all(|bit| lowerer.cells.is_open(bit))
        {
            continue;
        }

        let spare = if facts.kind == Some(NetKind::TwoState) {
            Cell::Wire(Bit::ZERO, Drive::GATE)
        } else if net.dimensions.is_empty() {
            Cell::Unconnected
        } else {
            Cell::Unknown
        };
        for bit in bits() {
            if lowerer.cells.is_open(bit) {
                lowerer.cells.set(bit, spare, net.span);
            }
        }
    }
}
