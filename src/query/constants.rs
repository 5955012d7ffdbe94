//! Finds what is constant in each module, whatever its inputs are.
//!
//! Random simulation shows most gates to take both values. The engines then try to prove the rest
//! constant. Both steps have a fixed budget, so a constant may be missed, but none is guessed.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use crate::circuit::{Answer, Arena, Circuit, Goal, LayoutId, Node, NodeId};
use crate::elaborate::{ElaboratedModules, TieOffs};
use crate::engine::{Effort, Settings, decide};

/// How many cells are looked at in all modules together, each flattened by itself.
const MOST_CELLS: usize = 60_000_000;
/// How many gates of one module are put to the engines.
const MOST_CANDIDATES: usize = 20_000;

/// How many nodes to evaluate in simulating one module, as far as the bounds on rounds allow.
const SIMULATION_BUDGET: usize = 20_000_000;
const FEWEST_ROUNDS: usize = 2;
const MOST_ROUNDS: usize = 16;

/// The value of each net's bit that is proved constant, by its module and cell.
pub(crate) type ConstantBits = FxHashMap<(LayoutId, usize), bool>;

/// Finds the constant bits of every module, those that are written as constants among them.
pub(crate) fn constant_bits(modules: &ElaboratedModules, settings: &Settings) -> ConstantBits {
    let mut bits = ConstantBits::default();
    for circuit in isolated_modules(modules, TieOffs::Kept, settings) {
        let values = constant_nodes(&circuit.arena, settings);
        let origins = &circuit.origins;

        for cell in top_level_cells(&circuit) {
            if let Some(&value) = values.get(&origins.nodes[cell]) {
                bits.insert((origins.root, cell), value);
            }
        }
    }
    bits
}

/// Each module as a circuit by itself, until the run is stopped.
pub(super) fn isolated_modules(
    modules: &ElaboratedModules,
    tie_offs: TieOffs,
    settings: &Settings,
) -> impl Iterator<Item = Circuit> {
    modules
        .isolated(tie_offs, MOST_CELLS)
        .take_while(|_| settings.stop.check().is_ok())
}

/// The cell of each net's bit in the circuit's top module, but not in the instances below it.
pub(super) fn top_level_cells(circuit: &Circuit) -> impl Iterator<Item = usize> {
    let origins = &circuit.origins;
    let top = &origins.hierarchy.layouts[origins.root.index()];
    top.nets.iter().flat_map(|net| net.cells())
}

/// The constant ANDs and ORs, the two constants themselves, and the NOTs of all these.
fn constant_nodes(arena: &Arena, settings: &Settings) -> FxHashMap<NodeId, bool> {
    let mut values = constant_gates(arena, settings);
    values.insert(NodeId::FALSE, false);
    values.insert(NodeId::TRUE, true);

    for (id, node) in arena.iter() {
        if let Node::Not(operand) = node
            && let Some(&value) = values.get(&operand)
        {
            values.insert(id, !value);
        }
    }
    values
}

/// The ANDs and ORs that are proved constant, with their values.
pub(super) fn constant_gates(arena: &Arena, settings: &Settings) -> FxHashMap<NodeId, bool> {
    let seen = simulate(arena, settings.seed);

    // Can each gate that has shown only one value take the other?
    let goals: Vec<Goal> = arena
        .iter()
        .filter(|(_, node)| matches!(node, Node::And(..) | Node::Or(..)))
        .filter_map(|(node, _)| {
            let value = seen[node.index()].missing_value()?;
            Some(Goal { node, value })
        })
        .take(MOST_CANDIDATES)
        .collect();
    if goals.is_empty() {
        return FxHashMap::default();
    }

    let bounded = Settings {
        effort: Effort::Bounded,
        ..settings.clone()
    };
    goals
        .iter()
        .zip(decide(arena, &goals, &bounded))
        .filter(|(_, outcome)| outcome.answer == Answer::Unsatisfiable)
        .map(|(goal, _)| (goal.node, !goal.value))
        .collect()
}

/// The values that a node has taken in simulation.
#[derive(Clone, Copy, Default)]
struct SeenValues {
    zero: bool,
    one: bool,
}

impl SeenValues {
    fn missing_value(self) -> Option<bool> {
        if !self.one {
            Some(true)
        } else if !self.zero {
            Some(false)
        } else {
            None
        }
    }
}

/// Simulates 64 random patterns a round, and returns what each node has shown.
fn simulate(arena: &Arena, seed: u64) -> Vec<SeenValues> {
    let mut rng = Rng::with_seed(seed);
    let mut seen = vec![SeenValues::default(); arena.len()];

    let rounds = (SIMULATION_BUDGET / arena.len()).clamp(FEWEST_ROUNDS, MOST_ROUNDS);
    for round in 0..rounds {
        let words = arena.evaluate_words(|_| random_word(&mut rng, round));
        for (seen, word) in seen.iter_mut().zip(words) {
            seen.zero |= word != u64::MAX;
            seen.one |= word != 0;
        }
    }
    seen
}

/// Half of the rounds are biased, since even odds seldom turn a wide AND on or a wide OR off.
fn random_word(rng: &mut Rng, round: usize) -> u64 {
    let even = rng.u64(..);
    let mostly_zeros = rng.u64(..) & rng.u64(..) & rng.u64(..);
    let mostly_ones = rng.u64(..) | rng.u64(..) | rng.u64(..);
    match round % 4 {
        1 => mostly_zeros,
        2 => mostly_ones,
        _ => even,
    }
}
