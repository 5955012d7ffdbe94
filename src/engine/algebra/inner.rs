//! Mends what stopped a rewriting below the last adder.
//!
//! Rewriting goes easily through full adders, down to the summands. Those may be the sums of another
//! fast adder, and their weights then give the order of its bits. Or they may be operands that the
//! two words compute in different ways, which cancel once sweeping has merged them.

use super::last_adder::{is_ripple_adder, replace_last_adder};
use super::rewrite::Summand;
use super::word::{FEWEST_BITS, WordCones};
use crate::engine::graph::{Graph, GraphBuilder, Lit};
use crate::engine::search::Allowance;
use crate::engine::settings::Settings;
use crate::engine::sweep::{SweepBudget, sweep_cones};
use crate::support::budget::{Budget, Limit};

/// Enough for the control logic and the multiplexers in front of a multiplier.
const LIGHT_SWEEP: SweepBudget = SweepBudget {
    random_batches: 16,
    small_table_work: 1 << 11,
    nearby_gates: 400,
    conflicts_before_large_tables: 300,
    large_table_work: 1 << 16,
    last_search: Allowance::of_conflicts(1_000),
    sampling_work: 0,
    tolerated_doubts: 0,
    wasted_propagations: 100_000,
    recycling_interval: 500,
};

/// Shallower summands are partial products, and not the sums of an adder.
const LEAST_DEPTH_OF_SUM: u32 = 6;

/// Sweeping a vertex is charged as this many steps.
const STEPS_PER_SWEPT_VERTEX: usize = 4;

/// The same words with a ripple adder for each side's deepest summands, if either side gets one.
pub(super) fn with_inner_ripple_adders(
    cones: &WordCones,
    summands: &[Summand],
    settings: &Settings,
    budget: &mut Budget,
) -> Result<Option<WordCones>, Limit> {
    let graph = &cones.graph;
    let (mut builder, originals) = GraphBuilder::from_graph(graph);
    let mut replacements = vec![None; graph.len()];
    let depths = graph.depths();

    for side in [cones.word.left(), cones.word.right()] {
        let inner = deepest_word(graph, &depths, &side, summands);
        let is_shallow = inner
            .iter()
            .all(|lit| depths[lit.var().index()] < LEAST_DEPTH_OF_SUM);
        if inner.len() < FEWEST_BITS || is_shallow || is_ripple_adder(graph, &inner) {
            continue;
        }

        let outputs: Vec<Lit> = inner.iter().map(|lit| lit.through(&originals)).collect();
        let sums = replace_last_adder(&mut builder, &outputs, settings, budget)?;
        for (lit, sum) in std::iter::zip(inner, sums.unwrap_or_default()) {
            replacements[lit.var().index()] = Some(sum.negated_if(lit.is_negated()));
        }
    }

    let has_replaced = replacements.iter().any(Option::is_some);
    Ok(has_replaced.then(|| cones.replacing(builder, &replacements)))
}

/// The deepest of a side's summands in each column, for the longest run of columns that have one.
fn deepest_word(graph: &Graph, depths: &[u32], side: &[Lit], summands: &[Summand]) -> Vec<Lit> {
    let is_on_side = graph.in_cones(side);
    let depth = |lit: Lit| depths[lit.var().index()];

    let mut columns: Vec<Option<Lit>> = vec![None; side.len()];
    for &Summand { lit, place } in summands {
        if is_on_side[lit.var().index()]
            && columns[place].is_none_or(|other| depth(other) < depth(lit))
        {
            columns[place] = Some(lit);
        }
    }

    let longest = columns.split(Option::is_none).max_by_key(|run| run.len());
    longest.into_iter().flatten().flatten().copied().collect()
}

/// The same words with the equal vertices merged in the cones of the summands, if there are any.
/// Merges further up would take the sum of an adder away from its carry.
pub(super) fn with_merged_operands(
    cones: &WordCones,
    summands: &[Summand],
    settings: &Settings,
    budget: &mut Budget,
) -> Result<Option<WordCones>, Limit> {
    let graph = &cones.graph;
    let lits: Vec<Lit> = summands.iter().map(|summand| summand.lit).collect();
    let mut vars = graph.post_order(&lits);
    vars.sort_unstable();
    budget.spend(vars.len() * STEPS_PER_SWEPT_VERTEX)?;

    // Each vertex is a root, since the gates above may read any of them.
    let roots: Vec<Lit> = vars.iter().copied().map(Lit::of).collect();
    let swept = sweep_cones(graph, &roots, LIGHT_SWEEP, &settings.aside())?;
    if swept.graph.len() > vars.len() {
        return Ok(None);
    }

    let (builder, copies) = GraphBuilder::from_graph(&swept.graph);
    let mut replacements = vec![None; graph.len()];
    for (var, root) in std::iter::zip(vars, swept.roots) {
        replacements[var.index()] = Some(root.through(&copies));
    }
    Ok(Some(cones.replacing(builder, &replacements)))
}
