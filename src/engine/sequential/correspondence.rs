//! Finds which of some functions of the state stay equal, and which goals that rules out.

use rustc_hash::FxHashMap;

use super::frames::Frames;
use super::induction::Candidates;
use super::registers::RegisterProver;
use super::system::{System, decide_literals};
use crate::circuit::{Answer, Machine, NodeId};
use crate::engine::graph::{Lit, Var};
use crate::engine::outcome::Stage;
use crate::engine::partition::Partition;
use crate::engine::settings::Settings;
use crate::support::budget::Limit;

/// Equalities that hold at the start, and go on holding from any state in which they all do.
pub(crate) struct Correspondence {
    pub equalities: Vec<Equality>,
    /// For each member, whether any goal depends on it. The others are in no equality.
    pub is_relevant: Vec<bool>,
    /// For each goal, whether it is impossible in every state in which the equalities hold.
    pub is_refuted: Vec<bool>,
}

/// A member that always has the value of an earlier one, or a constant value.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Equality {
    /// The index of the member.
    pub follower: usize,
    /// The first member of its class. `None` stands for the constant 0.
    pub leader: Option<usize>,
    pub is_inverted: bool,
}

/// The `members` are bits of the state, or gates that read nothing but earlier members.
pub(crate) fn find_correspondence(
    machine: &Machine,
    members: &[NodeId],
    goals: &[NodeId],
    settings: &Settings,
) -> Result<Correspondence, Limit> {
    let _timer = settings.progress.enter(Stage::Induction);
    let settings = &settings.aside();
    let (whole, lits) = System::derive(machine, goals, members, settings)?;

    let is_relevant = relevant_members(&whole, &lits);
    let kept: Vec<usize> = (0..members.len()).filter(|&at| is_relevant[at]).collect();
    let kept_lits: Vec<Lit> = kept.iter().map(|&member| lits[member]).collect();
    let (system, kept_lits) = whole.reordered(&kept_lits, &whole.targets);

    let partition = prove_registers(&system, &kept_lits, settings)?;
    Ok(Correspondence {
        equalities: equalities(&partition, kept.into_iter().zip(kept_lits)),
        is_relevant,
        is_refuted: refute_targets(&system, &partition, settings)?,
    })
}

/// A gate counts if some flop that it reads does.
fn relevant_members(system: &System, members: &[Lit]) -> Vec<bool> {
    let mut is_relevant = system.cone_of_influence(system.targets.iter().map(|target| target.lit));
    let gates = system.graph.post_order(members);

    for var in gates {
        let mut operands = system.graph.vertex(var).each_operand();
        is_relevant[var.index()] |= operands.any(|operand| is_relevant[operand.var().index()]);
    }
    let of_member = |lit: &Lit| !lit.is_constant() && is_relevant[lit.var().index()];
    members.iter().map(of_member).collect()
}

/// The classes of the members that induction over one frame proves.
pub(super) fn prove_registers(
    system: &System,
    members: &[Lit],
    settings: &Settings,
) -> Result<Partition, Limit> {
    let mut vars: Vec<Var> = members.iter().map(|lit| lit.var()).collect();
    vars.sort_unstable();
    vars.dedup();

    let partition = Partition::of_members(&system.graph, vars);
    let candidates = Candidates::new(system, partition, settings.seed, &settings.stop)?;
    candidates.prove(1, &mut RegisterProver { settings })
}

/// For each target, whether it is false in every state in which the classes hold.
pub(super) fn refute_targets(
    system: &System,
    partition: &Partition,
    settings: &Settings,
) -> Result<Vec<bool>, Limit> {
    let mut frames = Frames::from_any_state(system);
    let frame = frames.add_frame(Some(partition));

    let builder = &mut frames.builder;
    let mut classes_hold = Lit::TRUE;
    for mismatch in &frame.mismatches {
        classes_hold = builder.add_and(classes_hold, !mismatch.lit);
    }
    let targets = system.targets.iter();
    let lits: Vec<Lit> = targets
        .map(|target| builder.add_and(classes_hold, target.lit.through(&frame.copies)))
        .collect();

    let answers = decide_literals(frames.graph(), &lits, settings);
    settings.stop.check()?;
    let is_refuted = |answer: Answer| answer == Answer::Unsatisfiable;
    Ok(answers.into_iter().map(is_refuted).collect())
}

/// `members` has the index and the literal of each, in order.
fn equalities(partition: &Partition, members: impl Iterator<Item = (usize, Lit)>) -> Vec<Equality> {
    let mut first_of_class: FxHashMap<Var, (usize, Lit)> = FxHashMap::default();
    let mut equalities = Vec::new();

    for (follower, lit) in members {
        let leader = partition.leader(lit.var());
        let value = leader.map_or(lit, |leader| leader.negated_if(lit.is_negated()));
        if value.is_constant() {
            equalities.push(Equality {
                follower,
                leader: None,
                is_inverted: value == Lit::TRUE,
            });
            continue;
        }

        let (first, first_value) = *first_of_class
            .entry(value.var())
            .or_insert((follower, value));
        if first != follower {
            equalities.push(Equality {
                follower,
                leader: Some(first),
                is_inverted: value != first_value,
            });
        }
    }
    equalities
}
