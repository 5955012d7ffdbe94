//! The state of the procedural code that is being run, and what an expression reads there.

use std::collections::BTreeMap;
use std::mem;

use rustc_hash::{FxHashMap, FxHashSet};

use super::calls::{ActiveCall, Frame};
use super::conditions::Conditions;
use super::controls::Assumption;
use super::flow::Flow;
use super::statements::run;
use super::writes::{Holder, Selector, Slot, Write, Writes};
use crate::circuit::ScopeId;
use crate::diagnostic::Reported;
use crate::elaborate::cells::{Bit, Bits, Cell};
use crate::elaborate::lower::Lowerer;
use crate::elaborate::scope::NetId;
use crate::source::Span;
use crate::syntax::{BlockId, NetKind, StatementId};

/// The kind of code that started a run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Activity {
    Clocked,
    /// An `always` block without edges.
    Level,
    /// An `initial` block, or a function that is called from outside any block.
    Other,
}

#[derive(Default)]
pub(crate) struct Execution {
    /// `None` while nothing is being run.
    pub(super) activity: Option<Activity>,
    pub(super) writes: Writes,
    pub(super) flow: Flow,
    /// The levels that the asynchronous controls are taken to have.
    pub(super) assumptions: Vec<Assumption>,
    pub(super) record: Record,

    /// The subroutines that are being run, outermost first.
    pub(super) calls: Vec<ActiveCall>,
    /// While this is not 0, calls are on a side of `?:` that is not taken, and give zeros.
    pub dead_operands: usize,
    /// Whether only the width of the expression in hand is wanted, so that it reads nothing.
    pub is_measuring: bool,
    /// The scope of each subroutine and block that has been run, by the scope around it.
    pub(super) frames: FxHashMap<(BlockId, ScopeId), Frame>,
    /// Those of the whole module so far.
    pub(super) conditions: Conditions,
}

/// What the process in hand has done, apart from its writes.
#[derive(Default)]
pub(super) struct Record {
    /// Where each bit was last assigned.
    pub targets: FxHashMap<Bit, Span>,
    /// In a block without edges, the bits that it read from their nets, with the first such read.
    pub net_reads: FxHashMap<Bit, Span>,
    pub early_reads: FxHashMap<Bit, EarlyRead>,
    /// The statements that a constant condition kept from running.
    pub dead_code: Vec<(StatementId, ScopeId)>,
    pub is_known_dead: FxHashSet<StatementId>,
}

/// The reads of a bit at places where it may not have been assigned yet.
pub(super) struct EarlyRead {
    /// A cell that is kept for the value which they then see.
    pub held: Bit,
    /// For each, whether it runs and the bit is not assigned.
    pub occasions: Vec<Bit>,
    pub span: Span,
}

/// All that one run of a process does to a bit.
#[derive(Clone, Copy)]
pub(super) struct Effect {
    pub write: Write,
    /// Whether only `=` assigns it, so that it may be a temporary.
    pub is_blocking: bool,
}

/// The map is ordered because gates and registers are made in its order.
pub(super) type Effects = BTreeMap<Bit, Effect>;

impl Execution {
    #[inline]
    pub fn is_running(&self) -> bool {
        self.activity.is_some()
    }

    pub fn is_in_call(&self) -> bool {
        !self.calls.is_empty()
    }

    pub(super) fn is_in_automatic_call(&self) -> bool {
        self.calls.last().is_some_and(|call| call.is_automatic)
    }

    pub(super) fn is_in_function(&self) -> bool {
        self.calls.iter().any(|call| call.is_function)
    }

    /// Whether the bit has a value from `=` here.
    pub fn is_assigned(&self, bit: Bit) -> bool {
        self.writes.get(Slot::blocking(bit)).happens == Bit::ONE
    }

    pub(super) fn end_process(&mut self) {
        *self = Self {
            frames: mem::take(&mut self.frames),
            conditions: mem::take(&mut self.conditions),
            ..Self::default()
        };
    }
}

/// Runs the body of a process once.
pub(super) fn run_process(
    lowerer: &mut Lowerer,
    body: StatementId,
    activity: Activity,
) -> Result<Effects, Reported> {
    let execution = &mut lowerer.scopes.execution;
    execution.activity = Some(activity);
    execution.writes.open_layer();

    let outcome = run(lowerer, body);
    let execution = &mut lowerer.scopes.execution;
    let changes = execution.writes.close_layer();
    execution.activity = None;
    outcome?;

    // The non-blocking writes come first, and take effect last.
    let mut effects = Effects::new();
    for (Slot { is_blocking, bit }, write) in changes {
        let effect = effects.entry(bit).or_insert(Effect { write, is_blocking });
        if is_blocking && !effect.is_blocking {
            let later = effect.write;
            effect.write = Selector::new(later.happens).choose_write(
                lowerer.cells,
                Write::of(later.value),
                write,
            );
        }
    }
    Ok(effects)
}

/// What an expression in procedural code sees in some bits of a net.
pub(in crate::elaborate::lower) fn read_variable(
    lowerer: &mut Lowerer,
    net: NetId,
    mut bits: Bits,
    span: Span,
) -> Bits {
    let is_local = lowerer.scopes.symbols.facts(net).is_local;
    let mut reader = PartialReader::default();
    let mut from_net = Bits::new();

    lowerer.cells.attribute_to(span);
    for bit in &mut bits {
        let write = lowerer.scopes.execution.writes.get(Slot::blocking(*bit));
        *bit = match write.happens {
            Bit::ONE => write.value,
            _ if lowerer.scopes.execution.is_measuring => *bit,
            _ if is_local => reader.read_local(lowerer, net, write),
            Bit::ZERO => {
                from_net.push(*bit);
                *bit
            }
            _ => reader.read_static(lowerer, *bit, write, span),
        };
    }

    if from_net.len() < bits.len() {
        lowerer.scopes.symbols.facts_mut(net).is_read_in_block = true;
    }
    if !from_net.is_empty() {
        lowerer.mark_read(net, &from_net, span);
    }

    let execution = &mut lowerer.scopes.execution;
    if execution.activity == Some(Activity::Level) {
        for bit in from_net {
            execution.record.net_reads.entry(bit).or_insert(span);
        }
    }
    bits
}

/// Reads the bits of one word that are assigned on only some of the ways here.
#[derive(Default)]
struct PartialReader {
    holder: Holder,
    /// What a bit of a subroutine's variable has until it is assigned.
    unassigned: Option<Bit>,
    /// By whether a bit is assigned, whether this read runs and it is not.
    occasions: FxHashMap<Bit, Bit>,
}

impl PartialReader {
    fn read_local(&mut self, lowerer: &mut Lowerer, net: NetId, write: Write) -> Bit {
        let unassigned = *self
            .unassigned
            .get_or_insert_with(|| unassigned_local(lowerer, net));
        self.holder.value(lowerer.cells, write, unassigned)
    }

    fn read_static(&mut self, lowerer: &mut Lowerer, bit: Bit, write: Write, span: Span) -> Bit {
        let cells = &mut *lowerer.cells;
        let Execution { flow, record, .. } = &mut lowerer.scopes.execution;

        let occasion = *self.occasions.entry(write.happens).or_insert_with(|| {
            let is_reached = flow.condition_since(cells, 0, 0);
            let is_unassigned = cells.not(write.happens);
            cells.and(is_reached, is_unassigned)
        });

        let read = record.early_reads.entry(bit).or_insert_with(|| EarlyRead {
            held: cells.push(Cell::State),
            occasions: Vec::new(),
            span,
        });
        read.occasions.push(occasion);
        self.holder.value(cells, write, read.held)
    }
}

/// An automatic variable starts anew in each call. A static one has what the last call left, which
/// is not followed, and is no don't-care. But synthesis takes a result that is left out for one.
fn unassigned_local(lowerer: &mut Lowerer, net: NetId) -> Bit {
    let execution = &lowerer.scopes.execution;
    let is_two_state = lowerer.scopes.symbols.facts(net).kind == Some(NetKind::TwoState);
    let has_returned = execution.calls.last().is_some_and(|call| call.has_returned);

    match (execution.is_in_automatic_call(), is_two_state) {
        (true, true) => Bit::ZERO,
        (true, false) => lowerer.cells.push(Cell::Unknown),
        (false, false) if has_returned => lowerer.cells.push(Cell::Unknown),
        (false, _) => lowerer.cells.push(Cell::Unconnected),
    }
}
