//! Covers a graph with the blocks that rewriting substitutes in one step each.
//!
//! A block is some vertices that are functions of the same few leaves. The sum and the carry of an
//! adder make one, so that their products cancel before they enter the polynomial. Which blocks
//! are chosen bears only on the time.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::cuts::{Cut, SmallCuts, cuts_at_operands, union};

use super::table::{Leaves, Table};
use super::word::WordCones;
use crate::engine::graph::{Lit, Var};
use crate::support::budget::{Budget, Limit};

const MOST_LEAVES_OF_LONE_GATES: usize = 4;

/// Some vertices that are functions of the same leaves.
pub(super) struct Block {
    pub leaves: Leaves,
    pub outputs: SmallVec<[Output; 2]>,
}

/// A vertex, and its truth table over the leaves of its block.
#[derive(Clone, Copy)]
pub(super) struct Output {
    pub var: Var,
    pub table: Table,
}

/// The blocks for the cones of the roots. Each comes after those that its leaves are outputs of.
pub(super) fn cover(cones: &WordCones, budget: &mut Budget) -> Result<Vec<Block>, Limit> {
    let (graph, roots) = (&cones.graph, &cones.word.roots());
    let cuts = SmallCuts::of(graph, budget)?;
    let mut chosen = choose_cuts(cones, &cuts);
    drop(cuts);

    absorb_lone_gates(&mut chosen, roots);
    Ok(group_by_leaves(chosen))
}

/// A cut for each gate that a root or another chosen cut needs.
fn choose_cuts(cones: &WordCones, cuts: &SmallCuts) -> Vec<Option<Cut>> {
    let (graph, roots) = (&cones.graph, &cones.word.roots());
    let mut with_sum = FxHashSet::default();
    let mut with_carry = FxHashSet::default();
    for cut in (0..graph.len()).flat_map(|index| cuts.of_vertex(Var::new(index))) {
        if cut.table.is_sum_of_three() {
            with_sum.insert(&cut.leaves);
        } else if cut.table.is_majority() {
            with_carry.insert(&cut.leaves);
        }
    }
    let is_in_full_adder = |cut: &&Cut| {
        cut.table.is_sum_of_three() && with_carry.contains(&cut.leaves)
            || cut.table.is_majority() && with_sum.contains(&cut.leaves)
    };
    let is_sum_of_two = |cut: &&Cut| {
        let sum = Table::variable(0) ^ Table::variable(1);
        cut.leaves.len() == 2 && (cut.table == sum || cut.table == !sum)
    };

    let at_operands = cuts_at_operands(graph, &cones.operands());
    let mut chosen = vec![None; graph.len()];
    let mut is_needed = vec![false; graph.len()];
    for root in roots {
        is_needed[root.var().index()] = true;
    }

    for var in (0..graph.len()).rev().map(Var::new) {
        if !is_needed[var.index()] || graph.vertex(var).operands().is_none() {
            continue;
        }

        let own = &cuts.of_vertex(var)[1..];
        let cut = (own.iter().find(is_in_full_adder))
            .or(at_operands[var.index()]
                .as_ref()
                .filter(|cut| cut.leaves[..] != [var]))
            .or_else(|| own.iter().find(is_sum_of_two))
            .or_else(|| own.iter().find(|cut| cut.table.is_majority()))
            .unwrap_or(&own[0]);
        for leaf in &cut.leaves {
            is_needed[leaf.index()] = true;
        }
        chosen[var.index()] = Some(cut.clone());
    }
    chosen
}

/// Merges a cut into its only reader, where each of the two would be a block by itself.
fn absorb_lone_gates(chosen: &mut [Option<Cut>], roots: &[Lit]) {
    let mut readers = vec![0_u32; chosen.len()];
    let mut sharers: FxHashMap<Leaves, u32> = FxHashMap::default();
    for root in roots {
        readers[root.var().index()] += 2;
    }
    for cut in chosen.iter().flatten() {
        *sharers.entry(cut.leaves.clone()).or_default() += 1;
        for leaf in &cut.leaves {
            readers[leaf.index()] += 1;
        }
    }
    let is_lone: Vec<bool> = chosen
        .iter()
        .map(|cut| cut.as_ref().is_some_and(|cut| sharers[&cut.leaves] == 1))
        .collect();

    for index in (0..chosen.len()).filter(|&index| is_lone[index]) {
        let Some(mut cut) = chosen[index].take() else {
            continue;
        };
        for leaf in cut.leaves.clone() {
            if is_lone[leaf.index()]
                && readers[leaf.index()] == 1
                && let Some(inner) = &chosen[leaf.index()]
                && let Some(merged) = with_leaf_replaced(&cut, leaf, inner)
            {
                cut = merged;
                chosen[leaf.index()] = None;
            }
        }
        chosen[index] = Some(cut);
    }
}

fn with_leaf_replaced(cut: &Cut, leaf: Var, inner: &Cut) -> Option<Cut> {
    let others: Leaves = cut
        .leaves
        .iter()
        .copied()
        .filter(|&it| it != leaf)
        .collect();
    let leaves = union(&others, &inner.leaves, MOST_LEAVES_OF_LONE_GATES)?;

    let operands = cut.leaves.iter().map(|&operand| {
        if operand == leaf {
            inner.table.widen(&inner.leaves, &leaves)
        } else {
            Table::variable(0).widen(&[operand], &leaves)
        }
    });
    let operands: SmallVec<[Table; 6]> = operands.collect();
    let table = cut.table.compose(&operands);
    Some(Cut { leaves, table })
}

fn group_by_leaves(chosen: Vec<Option<Cut>>) -> Vec<Block> {
    let mut blocks: Vec<Block> = Vec::new();
    let mut places: FxHashMap<Leaves, usize> = FxHashMap::default();

    for (index, cut) in chosen.into_iter().enumerate() {
        let Some(Cut { leaves, table }) = cut else {
            continue;
        };
        let place = *places.entry(leaves.clone()).or_insert(blocks.len());
        if place == blocks.len() {
            let outputs = SmallVec::new();
            blocks.push(Block { leaves, outputs });
        }
        let var = Var::new(index);
        blocks[place].outputs.push(Output { var, table });
    }
    blocks
}
