//! Splits on the selects of the multiplexers that two words come out of.
//!
//! A multiplexer hides the last adder, and multiplies every term by its select. With the selects
//! fixed, each case is plain arithmetic. The cases cover every input under which the guard holds.

use rustc_hash::FxHashMap;

use super::word::Word;
use crate::engine::graph::{Graph, Lit, Var, Vertex};
use crate::engine::search::{Solution, Solver};
use crate::engine::settings::Settings;
use crate::support::budget::{Budget, Limit};

/// How many vertices below a bit are searched for its selects.
const NEAREST_VERTICES: usize = 48;

/// If the selects depend on no more inputs than this, the split is on those inputs.
const MOST_SELECT_INPUTS: usize = 5;

const MOST_CASES: usize = 64;
const MOST_CONFLICTS: u64 = 1_000;

/// Literals that are taken to be true.
pub(super) type Case = Vec<Lit>;

/// Fails if the cases are too many.
pub(super) fn split_into_cases(
    graph: &Graph,
    word: &Word,
    guard: Lit,
    settings: &Settings,
    budget: &mut Budget,
) -> Result<Vec<Case>, Limit> {
    let mut selects = [word.left(), word.right()]
        .map(|side| selects(graph, &side))
        .concat();
    let roots: Vec<Lit> = selects.iter().copied().map(Lit::of).collect();
    let mut inputs = graph.post_order(&roots);
    inputs.retain(|&var| graph.vertex(var).input_position().is_some());
    if inputs.len() <= MOST_SELECT_INPUTS {
        selects = inputs;
    }
    selects.sort_unstable();
    selects.dedup();

    let mut solver = Solver::new(settings);
    let mut cases = match guard {
        Lit::FALSE => Vec::new(),
        _ => vec![conjuncts(graph, guard)],
    };
    for select in selects.into_iter().map(Lit::of) {
        let mut longer = Vec::new();
        for case in &cases {
            for value in [!select, select] {
                let case = [case, &[value][..]].concat();
                let work_before = solver.work();
                let solution = solver.solve(graph, &case, MOST_CONFLICTS);
                budget.spend(1 + (solver.work() - work_before) as usize)?;

                if !matches!(solution, Solution::Unsatisfiable) {
                    longer.push(case);
                }
            }
        }

        if longer.len() > MOST_CASES {
            return Err(Limit::Budget);
        }
        cases = longer;
    }
    Ok(cases)
}

/// The vertices that most of the bits read through a few ANDs. The carries of a fast adder reach
/// half of its bits at most.
fn selects(graph: &Graph, bits: &[Lit]) -> Vec<Var> {
    let mut reached: FxHashMap<Var, usize> = FxHashMap::default();
    for bit in bits {
        let mut nearest = vec![bit.var()];
        for next in 0..NEAREST_VERTICES / 2 {
            if let Some(Vertex::And(a, b)) = nearest.get(next).map(|&var| graph.vertex(var)) {
                nearest.extend([a.var(), b.var()]);
            }
        }

        nearest.sort_unstable();
        nearest.dedup();
        for &var in nearest.iter().filter(|&&var| var != bit.var()) {
            *reached.entry(var).or_default() += 1;
        }
    }

    reached.retain(|_, &mut count| 5 * count > 3 * bits.len());
    reached.into_keys().collect()
}

/// The literal, and all that it is a conjunction of.
fn conjuncts(graph: &Graph, lit: Lit) -> Vec<Lit> {
    let mut is_seen = vec![false; 2 * graph.len()];
    let mut conjuncts = Vec::new();
    let mut stack = vec![lit];

    while let Some(lit) = stack.pop() {
        if lit.is_constant() || std::mem::replace(&mut is_seen[lit.index()], true) {
            continue;
        }
        conjuncts.push(lit);
        if let Vertex::And(a, b) = graph.vertex(lit.var())
            && !lit.is_negated()
        {
            stack.extend([a, b]);
        }
    }
    conjuncts
}
