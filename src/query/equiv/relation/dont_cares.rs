//! Turns down a proof that rests on the left design being `x`.
//!
//! A state machine with `default: state <= 'bx` keeps an `x` once it has one, and from there it
//! equals anything. So a start may have an `x` only in a register that nothing computes.

use rustc_hash::FxHashSet;

use super::{Proved, Search};
use crate::circuit::{Answer, Arena, Goal, NodeId, StateBit};
use crate::engine::decide;
use crate::support::budget::Limit;

/// A register that is assumed to hold an `x` for ever.
#[derive(Clone, Copy)]
struct AlwaysUnknown {
    value: StateBit,
    companion: StateBit,
}

impl Search<'_, '_> {
    pub(super) fn has_fair_unknowns(&self, proved: &Proved) -> Result<bool, Limit> {
        if self.product.rail.companion_bits.is_empty() {
            return Ok(true);
        }

        let assumed = self.always_unknown(proved);
        Ok(self.are_never_computed(&assumed, proved)? && self.leaves_outputs_known(proved)?)
    }

    fn always_unknown(&self, proved: &Proved) -> Vec<AlwaysUnknown> {
        let bits = &self.product.machine.bits;
        let mut assumed = Vec::new();
        for equality in &proved.correspondence.equalities {
            if equality.leader.is_none()
                && equality.is_inverted
                && let Some((value, companion)) = proved
                    .members
                    .bit_that_is_unknown(equality.follower, &self.product)
            {
                assumed.push(AlwaysUnknown {
                    value: bits[value],
                    companion: bits[companion],
                });
            }
        }
        assumed
    }

    /// Adds a node that is 1 where only those registers hold an `x` that always do.
    pub(super) fn add_absence_of_x(&self, proved: &Proved, arena: &mut Arena) -> NodeId {
        let assumed = self.always_unknown(proved).into_iter();
        let always: FxHashSet<NodeId> = assumed.map(|it| it.companion.held).collect();

        let mut facts = Vec::new();
        for &(_, companion) in &self.product.rail.companion_bits {
            let held = self.product.machine.bits[companion].held;
            facts.push(arena.not_if(held, !always.contains(&held)));
        }
        arena.all(facts)
    }

    /// Whether each register only keeps its value or takes an `x`, and does so whatever the values
    /// of these registers are. One that is accepted may feed the others its `x`.
    fn are_never_computed(
        &self,
        assumed: &[AlwaysUnknown],
        proved: &Proved,
    ) -> Result<bool, Limit> {
        if assumed.is_empty() {
            return Ok(true);
        }

        let original = &self.product.machine.arena;
        let mut arena = original.clone();
        let mut with_zeros = original.inputs();
        for register in assumed {
            with_zeros[original.position(register.value.held)] = NodeId::FALSE;
        }
        let at_zero = arena.append(original, &with_zeros);

        let mut facts = other_constants(assumed, proved, &mut arena);
        let mut doubtful = assumed.to_vec();
        while !doubtful.is_empty() {
            let any_is_unknown = arena.any(doubtful.iter().map(|it| it.companion.held));
            let all_are_known = arena.not(any_is_unknown);
            let premise = arena.all(facts.iter().copied().chain([all_are_known]));

            let mut goals = Vec::new();
            for AlwaysUnknown { value, companion } in &doubtful {
                let parts = [arena.xor(value.held, value.next), arena.not(companion.next)];
                let is_computed = arena.all(parts);
                let values_matter = arena.xor(companion.next, at_zero[companion.next.index()]);
                let is_active = arena.any([is_computed, values_matter]);
                goals.push(arena.all([premise, is_active]));
            }

            let mut answers = self.answers(&arena, goals)?.into_iter();
            let is_idle = |_: &mut _| answers.next() == Some(Answer::Unsatisfiable);
            let count_before = facts.len();
            facts.extend(doubtful.extract_if(.., is_idle).map(|it| it.companion.held));
            if facts.len() == count_before {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the equalities allow a start with no other `x`, and leave each left output a value in
    /// some such start, if it has one in any.
    fn leaves_outputs_known(&self, proved: &Proved) -> Result<bool, Limit> {
        let product = &self.product;
        let mut arena = product.machine.arena.clone();
        let has_no_other_x = self.add_absence_of_x(proved, &mut arena);
        let all_hold = proved.add_conjunction(&mut arena);

        let outputs = product.outputs.iter();
        let unknown = outputs.map(|output| product.rail.is_unknown(output.nodes.left));
        let mut goals = Vec::new();
        for is_unknown in unknown
            .filter(|&node| node != NodeId::FALSE)
            .chain([NodeId::FALSE])
        {
            let is_known = arena.not(is_unknown);
            let in_any_start = arena.all([has_no_other_x, is_known]);
            goals.extend([in_any_start, arena.all([all_hold, in_any_start])]);
        }

        let answers = self.answers(&arena, goals)?;
        Ok(answers.as_chunks().0.iter().all(|[in_any, in_assumed]| {
            *in_any == Answer::Unsatisfiable || in_assumed.witness().is_some()
        }))
    }

    fn answers(&self, arena: &Arena, nodes: Vec<NodeId>) -> Result<Vec<Answer>, Limit> {
        let goals: Vec<Goal> = nodes.into_iter().map(Goal::one).collect();
        let outcomes = decide(arena, &goals, &self.settings.aside());

        self.settings.stop.check()?;
        Ok(outcomes.into_iter().map(|outcome| outcome.answer).collect())
    }
}

/// Adds a node for each bit that is proved constant, but those of these registers.
fn other_constants(registers: &[AlwaysUnknown], proved: &Proved, arena: &mut Arena) -> Vec<NodeId> {
    let own = registers
        .iter()
        .flat_map(|it| [it.value.held, it.companion.held]);
    let own: FxHashSet<NodeId> = own.collect();

    let mut facts = Vec::new();
    for equality in &proved.correspondence.equalities {
        let node = proved.members[equality.follower].node;
        if equality.leader.is_none()
            && proved.members.is_of_state(equality.follower)
            && !own.contains(&node)
        {
            facts.push(arena.not_if(node, !equality.is_inverted));
        }
    }
    facts
}
