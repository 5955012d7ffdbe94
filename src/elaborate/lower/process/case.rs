//! `case`, `casez` and `casex`, and what they assign where their promises are broken.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::branches::Choice;
use super::case_items::ItemCheck;
use super::controls::under_assumptions;
use super::execution::Activity;
use super::flow::Branch;
use super::writes::{Selector, Slot, Write};
use crate::diagnostic::Reported;
use crate::elaborate::cells::{Bit, Bits, Cell, Cells};
use crate::elaborate::lower::Lowerer;
use crate::elaborate::report::Cost;
use crate::source::Span;
use crate::syntax::{Case, Logic, Promises, Wildcards};

pub(super) fn run_case(lowerer: &mut Lowerer, case: &Case) -> Result<(), Reported> {
    let tree = lowerer.context.tree;
    let span = lowerer.context.span(case.subject);
    let conditions = arm_conditions(lowerer, case)?;
    let default = case.arms.iter().find(|arm| tree[arm.labels].is_empty());

    let mut assigned = BTreeSet::new();
    Choice::run(lowerer, span, |lowerer, choice| {
        for (arm, &condition) in case.arms.iter().zip(&conditions) {
            if !tree[arm.labels].is_empty() {
                choice.arm(lowerer, condition, arm.body)?;
            }
        }
        if let Some(default) = default {
            choice.arm(lowerer, Bit::ONE, default.body)?;
        }

        if case.promises != Promises::None {
            let changes = choice.branches.iter().flat_map(|branch| &branch.changes);
            assigned.extend(changes.map(|&(slot, _)| slot));
        }
        if case.promises.is_full() && !choice.is_settled {
            choice.branches.push(unmatched(lowerer, &assigned, span));
            choice.is_settled = true;
        }
        Ok(())
    })?;

    if case.promises.is_parallel() && lowerer.context.has_dont_cares {
        spoil_overlaps(lowerer, &conditions, &assigned, span);
    }
    Ok(())
}

/// For each arm, whether one of its labels matches. All are compared at the width of the widest,
/// and as signed only if all are.
fn arm_conditions(lowerer: &mut Lowerer, case: &Case) -> Result<Vec<Bit>, Reported> {
    let tree = lowerer.context.tree;
    let first_cell = lowerer.cells.len();

    let mut exprs = vec![case.subject];
    exprs.extend(case.arms.iter().flat_map(|arm| &tree[arm.labels]));
    let mut values = lowerer.lower_together(&exprs)?.into_iter();

    let subject = values.next().ok_or(Reported)?;
    let mut matcher = Matcher::new(&subject, case.wildcards);
    let mut check = ItemCheck::new(lowerer, case, &subject);

    let mut conditions = Vec::new();
    for arm in &case.arms {
        let mut matches = Bits::new();
        for (&label, value) in tree[arm.labels].iter().zip(&mut values) {
            let span = lowerer.context.span(label);
            lowerer.spend(
                Cost {
                    steps: value.len() * 4,
                    cells: value.len() * 5,
                },
                span,
            )?;

            lowerer.cells.attribute_to(span);
            matches.push(matcher.matches(lowerer.cells, &value));
            check.add(lowerer, label, &value);
        }
        conditions.push(lowerer.cells.any(&matches));
    }

    Ok(under_assumptions(lowerer, first_cell, conditions))
}

pub(super) fn is_wildcard(digit: Option<Logic>, wildcards: Wildcards) -> bool {
    match digit {
        Some(Logic::HighZ) => wildcards != Wildcards::None,
        Some(Logic::Unknown) => wildcards == Wildcards::XAndZ,
        _ => false,
    }
}

/// Compares labels with one subject. Constant labels that start alike share their gates, so that
/// they make a decoder.
struct Matcher<'s> {
    subject: &'s [Bit],
    wildcards: Wildcards,
    /// For whether the higher bits match, a place and the label's bit there, whether that does too.
    prefixes: FxHashMap<(Bit, usize, Bit), Bit>,
    inverted: FxHashMap<Bit, Bit>,
}

impl<'s> Matcher<'s> {
    fn new(subject: &'s [Bit], wildcards: Wildcards) -> Self {
        Self {
            subject,
            wildcards,
            prefixes: FxHashMap::default(),
            inverted: FxHashMap::default(),
        }
    }

    fn matches(&mut self, cells: &mut Cells, label: &[Bit]) -> Bit {
        let mut matches = Bit::ONE;

        for (place, (&own, &wanted)) in self.subject.iter().zip(label).enumerate().rev() {
            let is_skipped = |bit| is_wildcard(cells.digit(bit), self.wildcards);
            if own == wanted || is_skipped(own) || is_skipped(wanted) {
                continue;
            }

            let key = (matches, place, wanted);
            matches = match self.prefixes.get(&key) {
                Some(&known) => known,
                None => {
                    let is_equal = self.is_equal(cells, own, wanted);
                    cells.and(matches, is_equal)
                }
            };
            self.prefixes.insert(key, matches);
        }
        matches
    }

    fn is_equal(&mut self, cells: &mut Cells, a: Bit, b: Bit) -> Bit {
        let (constant, other) = (a.min(b), a.max(b));
        let is_x_or_z = cells.is_x_or_z(other);

        match constant.constant() {
            Some(true) if !is_x_or_z => other,
            Some(false) if !is_x_or_z => *self
                .inverted
                .entry(other)
                .or_insert_with(|| cells.not(other)),
            _ => {
                let differs = cells.differ_exactly(&[a], &[b]);
                cells.not(differs)
            }
        }
    }
}

/// What a `case` that is promised to be full assigns where no arm matches. Synthesis may make it
/// anything. A simulator leaves the variables alone, and so does this unless that would make a latch.
fn unmatched(lowerer: &mut Lowerer, assigned: &BTreeSet<Slot>, span: Span) -> Branch {
    lowerer.cells.attribute_to(span);
    let unknown = Write::of(lowerer.cells.push(Cell::Unknown));

    let execution = &lowerer.scopes.execution;
    let is_spoiled = |&&slot: &&Slot| {
        let would_latch = execution.activity == Some(Activity::Level)
            && execution.writes.get(slot).happens != Bit::ONE;
        would_latch || lowerer.context.has_dont_cares
    };

    let changes = assigned
        .iter()
        .filter(is_spoiled)
        .map(|&slot| (slot, unknown));
    Branch {
        condition: Bit::ONE,
        changes: changes.collect(),
    }
}

/// Makes all that a `case` assigns unknown where two of its arms match.
fn spoil_overlaps(
    lowerer: &mut Lowerer,
    conditions: &[Bit],
    assigned: &BTreeSet<Slot>,
    span: Span,
) {
    let cells = &mut *lowerer.cells;
    cells.attribute_to(span);

    let overlap = cells.tally(conditions).several;
    if overlap == Bit::ZERO {
        return;
    }
    let unknown = cells.push(Cell::Unknown);
    let mut selector = Selector::new(overlap);

    // Whether a variable of a block without edges is assigned must stay as it is, for its latch.
    let execution = &mut lowerer.scopes.execution;
    for &slot in assigned {
        let write = execution.writes.get(slot);
        let spoiled = match execution.activity {
            Some(Activity::Clocked) => Write::of(unknown),
            _ => Write {
                value: unknown,
                ..write
            },
        };
        execution
            .writes
            .set(slot, selector.choose_write(cells, spoiled, write));
    }
}
