//! Runs the sides of a choice and the blocks that a jump may end, and merges what they write.

use std::mem;

use super::flow::{Branch, Exit, ExitKind, Guard};
use super::statements::run;
use super::writes::{Changes, Selector, Slot, Writes};
use crate::diagnostic::Reported;
use crate::elaborate::cells::{Bit, Bits, Cells};
use crate::elaborate::lower::Lowerer;
use crate::elaborate::report::Cost;
use crate::source::Span;
use crate::syntax::StatementId;

/// What it takes to merge one write with another.
const STEPS_PER_MERGE: usize = 16;

/// An `if` chain or a `case`, of which the first arm whose condition is 1 counts.
pub(super) struct Choice {
    /// The arms that have been run, without those that jumped away.
    pub branches: Vec<Branch>,
    /// Whether an arm's condition was the constant 1, so that no later arm can run.
    pub is_settled: bool,
}

impl Choice {
    /// `arms` runs each arm in turn. If none is taken, nothing happens.
    pub fn run(
        lowerer: &mut Lowerer,
        span: Span,
        arms: impl FnOnce(&mut Lowerer, &mut Self) -> Result<(), Reported>,
    ) -> Result<(), Reported> {
        let mut choice = Self {
            branches: Vec::new(),
            is_settled: false,
        };

        let guard = Guard {
            condition: Bit::ONE,
            earlier: Bits::new(),
        };
        lowerer.scopes.execution.flow.guards.push(guard);
        let outcome = lowerer.nested(span, |lowerer| arms(lowerer, &mut choice));
        lowerer.scopes.execution.flow.guards.pop();
        outcome?;

        if !choice.is_settled {
            choice.branches.push(Branch {
                condition: Bit::ONE,
                changes: Changes::new(),
            });
        }
        join(lowerer, choice.branches, span)
    }

    pub fn arm(
        &mut self,
        lowerer: &mut Lowerer,
        condition: Bit,
        body: StatementId,
    ) -> Result<(), Reported> {
        let execution = &mut lowerer.scopes.execution;
        if self.is_settled || condition == Bit::ZERO {
            if execution.record.is_known_dead.insert(body) {
                execution.record.dead_code.push((body, lowerer.scope));
            }
            return Ok(());
        }
        self.is_settled = condition == Bit::ONE;

        let guard = execution.flow.guards.len() - 1;
        execution.flow.guards[guard].condition = condition;
        execution.writes.open_layer();

        let outcome = run(lowerer, body);

        let execution = &mut lowerer.scopes.execution;
        let changes = execution.writes.close_layer();
        execution.flow.guards[guard].condition = Bit::ONE;
        execution.flow.guards[guard].earlier.push(condition);

        if !mem::take(&mut execution.flow.is_unreachable) {
            self.branches.push(Branch { condition, changes });
        }
        outcome
    }
}

/// Runs `body` as a block that jumps may end.
pub(super) fn with_exit(
    lowerer: &mut Lowerer,
    kind: ExitKind,
    span: Span,
    body: impl FnOnce(&mut Lowerer) -> Result<(), Reported>,
) -> Result<(), Reported> {
    let execution = &mut lowerer.scopes.execution;
    execution.flow.exits.push(Exit {
        kind,
        layer: execution.writes.depth(),
        guard: execution.flow.guards.len(),
        jumps: Vec::new(),
        is_taken: Bit::ZERO,
    });
    execution.writes.open_layer();

    let outcome = lowerer.nested(span, |lowerer| body(lowerer));

    let execution = &mut lowerer.scopes.execution;
    let changes = execution.writes.close_layer();
    let mut branches = execution
        .flow
        .exits
        .pop()
        .map(|exit| exit.jumps)
        .unwrap_or_default();
    if !mem::take(&mut execution.flow.is_unreachable) {
        branches.push(Branch {
            condition: Bit::ONE,
            changes,
        });
    }

    outcome?;
    join(lowerer, branches, span)
}

/// Goes to the exit at this position, where `condition` is 1.
pub(super) fn jump(
    lowerer: &mut Lowerer,
    exit: usize,
    condition: Bit,
    span: Span,
) -> Result<(), Reported> {
    let cells = &mut *lowerer.cells;
    cells.attribute_to(span);

    let execution = &mut lowerer.scopes.execution;
    let Exit { layer, guard, .. } = execution.flow.exits[exit];
    let is_reached = execution.flow.condition_since(cells, guard, exit + 1);
    execution.flow.is_unreachable = condition == Bit::ONE;

    let branch = Branch {
        condition: cells.and(is_reached, condition),
        changes: execution.writes.changes_since(layer),
    };
    let steps = branch.changes.len() * STEPS_PER_MERGE;

    let exit = &mut execution.flow.exits[exit];
    exit.is_taken = cells.or(exit.is_taken, branch.condition);
    exit.jumps.push(branch);
    lowerer.spend(Cost::steps(steps), span)
}

/// Goes on with the writes of the first branch whose condition is 1, or else with those of the last.
///
/// Neighbours are merged level by level. Merging from the last would carry each write through all
/// the arms before it, which is quadratic where each arm assigns other bits.
fn join(lowerer: &mut Lowerer, mut branches: Vec<Branch>, span: Span) -> Result<(), Reported> {
    if let Some(last) = branches.last_mut() {
        last.condition = Bit::ONE;
    }

    while branches.len() > 1 {
        let write_count: usize = branches.iter().map(|branch| branch.changes.len()).sum();
        lowerer.spend(Cost::steps(write_count * STEPS_PER_MERGE), span)?;
        lowerer.cells.attribute_to(span);

        let mut level = mem::take(&mut branches).into_iter();
        while let Some(first) = level.next() {
            branches.push(match level.next() {
                Some(second) => merge(
                    lowerer.cells,
                    &lowerer.scopes.execution.writes,
                    first,
                    second,
                ),
                None => first,
            });
        }
    }

    let execution = &mut lowerer.scopes.execution;
    match branches.pop() {
        Some(merged) => execution.writes.apply(merged.changes),
        None => execution.flow.is_unreachable = true,
    }
    Ok(())
}

/// A slot that only one of the two writes keeps, in the other, what it had `before`.
fn merge(cells: &mut Cells, before: &Writes, first: Branch, second: Branch) -> Branch {
    let mut selector = Selector::new(first.condition);
    let condition = cells.or(first.condition, second.condition);

    let mut sides = [first.changes, second.changes].map(|changes| changes.into_iter().peekable());
    let mut changes = Changes::new();
    while let Some(slot) = sides
        .iter_mut()
        .filter_map(|side| side.peek().map(|&(slot, _)| slot))
        .min()
    {
        let is_at_slot = |&(next, _): &(Slot, _)| next == slot;
        let [then, otherwise] = sides.each_mut().map(|side| {
            side.next_if(is_at_slot)
                .map_or_else(|| before.get(slot), |(_, write)| write)
        });
        changes.push((slot, selector.choose_write(cells, then, otherwise)));
    }

    Branch { condition, changes }
}
