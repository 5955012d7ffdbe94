//! Finds what is constant in each module, whatever its inputs are, with a bounded effort.

use rustc_hash::FxHashMap;

use crate::circuit::{Answer, Arena, Circuit, Goal, LayoutId, Node, NodeId};
use crate::elaborate::{ElaboratedModules, TieOffs};
use crate::engine::{Effort, Settings, decide};

/// Of all modules together, each flattened by itself.
const MOST_CELLS: usize = 60_000_000;
/// Gates of one module that are put to the engines.
const MOST_SUSPECTS: usize = 20_000;

/// The value of each net's bit that is proved constant, by its module and cell.
pub(crate) type ConstantBits = FxHashMap<(LayoutId, usize), bool>;

pub(crate) fn constant_bits(modules: &ElaboratedModules, settings: &Settings) -> ConstantBits {
    let mut bits = ConstantBits::default();
    for Circuit { arena, origins, .. } in each_alone(modules, TieOffs::Kept, settings) {
        let mut values = constant_gates(&arena, settings);
        values.extend([(NodeId::FALSE, false), (NodeId::TRUE, true)]);
        for (id, node) in arena.iter() {
            if let Node::Not(operand) = node
                && let Some(&value) = values.get(&operand)
            {
                values.insert(id, !value);
            }
        }
        let cells = origins.hierarchy.layouts[origins.root.index()]
            .nets
            .iter()
            .flat_map(|net| net.cells());
        bits.extend(
            cells.filter_map(|cell| {
                Some(((origins.root, cell), *values.get(&origins.nodes[cell])?))
            }),
        );
    }
    bits
}

pub(super) fn each_alone(
    modules: &ElaboratedModules,
    tie_offs: TieOffs,
    settings: &Settings,
) -> impl Iterator<Item = Circuit> {
    modules
        .isolated(tie_offs, MOST_CELLS)
        .take_while(|_| settings.stop.check().is_ok())
}

/// The ANDs and ORs that are proved constant, with their values.
pub(super) fn constant_gates(arena: &Arena, settings: &Settings) -> FxHashMap<NodeId, bool> {
    let settings = &Settings {
        effort: Effort::Bounded,
        ..settings.clone()
    };
    let mut rng = fastrand::Rng::with_seed(settings.seed);
    // Bit 0 is set once a node has been 0, and bit 1 once it has been 1.
    let mut seen = vec![0_u8; arena.len()];
    for round in 0..(20_000_000 / arena.len()).clamp(2, 16) {
        let mut word = || {
            [
                rng.u64(..),
                rng.u64(..) & rng.u64(..) & rng.u64(..),
                rng.u64(..) | rng.u64(..) | rng.u64(..),
            ][round % 4 % 3]
        };
        let values = arena.evaluate_words(|_| word());
        seen.iter_mut()
            .zip(values)
            .for_each(|(seen, word)| *seen |= u8::from(word != !0) | u8::from(word != 0) << 1);
    }
    let suspects = arena
        .iter()
        .filter(|(id, node)| matches!(node, Node::And(..) | Node::Or(..)) && seen[id.index()] != 3);
    let goals: Vec<_> = suspects
        .take(MOST_SUSPECTS)
        .map(|(node, _)| Goal {
            node,
            value: seen[node.index()] == 1,
        })
        .collect();
    let outcomes = if goals.is_empty() {
        Vec::new()
    } else {
        decide(arena, &goals, settings)
    };
    let proved = goals
        .iter()
        .zip(outcomes)
        .filter(|(_, outcome)| outcome.answer == Answer::Unsatisfiable);
    proved.map(|(goal, _)| (goal.node, !goal.value)).collect()
}
