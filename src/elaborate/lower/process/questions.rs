//! Asks the solver whether bits of the module in hand can be 1.
//!
//! The module's inputs, its registers and the outputs of its instances may have any values. So what
//! is impossible here is impossible in every instance of the module.

use std::slice;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::circuit::{Answer, Goal, Node, NodeId};
use crate::elaborate::cells::{Bit, Cell};
use crate::elaborate::flatten::{Sorted, sort};
use crate::elaborate::lower::Lowerer;
use crate::support::text::setting;

/// The answers to some questions.
#[derive(Default)]
pub(super) struct Possibilities {
    sorted: Option<Sorted>,
    answers: FxHashMap<Bit, Answer>,
}

impl Possibilities {
    /// `None` if the module has a loop, which leaves its gates without a meaning.
    pub fn find(lowerer: &Lowerer, mut questions: Vec<Bit>) -> Option<Self> {
        questions.retain(|bit| bit.constant().is_none());
        questions.sort_unstable();
        questions.dedup();
        if questions.is_empty() {
            return Some(Self::default());
        }

        let cells = &lowerer.cells.cells;
        let is_free = |bit: &Bit| {
            let cell = cells[bit.index()];
            cell.is_undefined() || matches!(cell, Cell::Port | Cell::State | Cell::Inner { .. })
        };
        let inputs: Vec<_> = (0..cells.len()).map(Bit::new).filter(is_free).collect();

        let sorted = sort(cells, &inputs, &[], Bit::ZERO);
        if !sorted.loops.is_empty() {
            return None;
        }

        let goal_of = |bit: &Bit| Goal {
            node: sorted.nodes[bit.index()],
            value: true,
        };
        let goals: Vec<_> = questions.iter().map(goal_of).collect();
        let answers = (lowerer.context.solver)(&sorted.arena, &goals);

        Some(Self {
            sorted: Some(sorted),
            answers: questions.into_iter().zip(answers).collect(),
        })
    }

    /// Whether it was not proved to be always 0.
    pub fn may_be_one(&self, bit: Bit) -> bool {
        bit != Bit::ZERO && self.answers.get(&bit) != Some(&Answer::Unsatisfiable)
    }

    /// Values of nets that make the bit 1, each as in `s = 2'b11`, if any were found.
    pub fn example(&self, lowerer: &Lowerer, bit: Bit) -> Option<Vec<String>> {
        let witness = self.answers.get(&bit)?.witness()?;
        let Sorted { arena, nodes, .. } = self.sorted.as_ref()?;

        let values = arena.evaluate(slice::from_ref(witness));
        let in_cone = arena.cone([nodes[bit.index()]]);
        let mut shown: FxHashSet<NodeId> = FxHashSet::default();
        let mut settings = Vec::new();

        for (net, facts) in lowerer.scopes.nets() {
            let own_nodes = &nodes[net.cells()];
            let mut inputs = own_nodes.iter().filter(|node| {
                in_cone[node.index()] && matches!(arena.node(**node), Node::Input(_))
            });
            if facts.is_local
                || !net.dimensions.is_empty()
                || !inputs.any(|node| !shown.contains(node))
            {
                continue;
            }
            shown.extend(own_nodes);

            let name = lowerer
                .scopes
                .layout
                .net_name(net, &lowerer.context.tree.names);
            let digits = own_nodes
                .iter()
                .rev()
                .map(|node| values[node.index()] & 1 == 1);
            settings.push(setting(&name, digits));
        }
        Some(settings)
    }
}
