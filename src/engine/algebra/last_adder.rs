//! Replaces the adder that ends a word by a ripple adder.
//!
//! The carries of a fast adder are what usually makes a polynomial explode, while those of a ripple
//! adder cancel at once. The two adders are proved equal apart from the logic that feeds them,
//! which makes that an easy question for the other engines.

use std::collections::VecDeque;

use super::rows::{Rows, find_rows};
use crate::circuit::{Answer, Assignment};
use crate::engine::graph::{Cones, Graph, GraphBuilder, Lit, Var};
use crate::engine::schedule::decide;
use crate::engine::settings::{Effort, Settings};
use crate::support::budget::{Budget, Limit};

/// How many levels of gates below the rows each attempt at the proof takes in. Synthesis may have
/// used what the rows have in common, or mixed their gates with the adder's.
const LEVELS_BELOW_ROWS: [u32; 6] = [0, 2, 4, 8, 12, 16];

/// With this many levels, the true rows are likely among the gates even if the guess was wrong.
const LEVELS_FOR_SECOND_GUESS: u32 = 4;
const MOST_LATER_GUESSES: usize = 4;

/// About what the other engines take until they give up on an adder.
const STEPS_OF_FAILED_PROOF: usize = 500_000;

/// Whether nearly every output lies deeper than the one below it, as in a ripple adder.
pub(super) fn is_ripple_adder(graph: &Graph, outputs: &[Lit]) -> bool {
    let depths = graph.depths();
    let depth = |lit: Lit| depths[lit.var().index()];
    let rises = outputs.windows(2).filter(|it| depth(it[1]) > depth(it[0]));
    10 * (rises.count() + 2) >= 9 * outputs.len()
}

/// Adds a ripple adder that equals the `outputs`, and returns its sums, if one is found and proved.
pub(super) fn replace_last_adder(
    builder: &mut GraphBuilder,
    outputs: &[Lit],
    settings: &Settings,
    budget: &mut Budget,
) -> Result<Option<Vec<Lit>>, Limit> {
    let graph = builder.graph();
    // Only the cones of the outputs are searched, so that the other word cannot lend its vertices.
    let guess = Top::above(graph, outputs, |_| false).find_rows(&[], settings, budget)?;
    if !guess.adds_anything() {
        return Ok(None);
    }

    let rows = prove_rows(graph, outputs, guess, settings, budget)?;
    Ok(rows.map(|rows| add_ripple_adder(builder, &rows)))
}

/// The rows that were guessed or some near them, if they are proved to add up to the outputs.
fn prove_rows(
    graph: &Graph,
    outputs: &[Lit],
    guess: Rows,
    settings: &Settings,
    budget: &mut Budget,
) -> Result<Option<Rows>, Limit> {
    let depths = graph.depths();
    let levels = levels_below(graph, &guess, outputs);

    for most_levels in LEVELS_BELOW_ROWS {
        let is_free = |var: Var| levels[var.index()] > most_levels;
        let answer = find_difference(graph, outputs, &guess, is_free, settings, budget)?;
        match answer {
            Answer::Unsatisfiable => return Ok(Some(guess)),
            Answer::Satisfiable(_) if most_levels < LEVELS_FOR_SECOND_GUESS => continue,
            Answer::Satisfiable(_) => {}
            Answer::Unknown(_) => break,
        }

        // Patterns on the inputs seldom reach some columns, such as those of a sign. Patterns on
        // the free vertices do.
        let top = Top::above(graph, outputs, is_free);
        let mut counterexamples = Vec::new();
        while counterexamples.len() < MOST_LATER_GUESSES {
            let rows = top.find_rows(&counterexamples, settings, budget)?;
            // Deeper rows fit too, but leave a part of the adder below them.
            if 8 * rows.depth(&depths) > 9 * guess.depth(&depths) {
                break;
            }
            match find_difference(graph, outputs, &rows, is_free, settings, budget)? {
                Answer::Unsatisfiable => return Ok(Some(rows)),
                Answer::Satisfiable(pattern) => counterexamples.push(pattern),
                Answer::Unknown(_) => break,
            }
        }
    }
    Ok(None)
}

/// The part of some cones that lies above the free vertices, which have become its inputs.
struct Top {
    builder: GraphBuilder<'static>,
    /// The copy here of each vertex of the whole graph that has one.
    copies: Vec<Lit>,
    /// The literal of the whole graph that each vertex here is the copy of.
    originals: Vec<Lit>,
    roots: Vec<Lit>,
}

impl Top {
    fn above(graph: &Graph, roots: &[Lit], is_free: impl Fn(Var) -> bool) -> Self {
        let is_leaf = |var| is_free(var) || graph.vertex(var).operands().is_none();
        let mut is_needed = vec![false; graph.len()];
        for root in roots {
            is_needed[root.var().index()] = true;
        }
        for var in (1..graph.len()).rev().map(Var::new) {
            if is_needed[var.index()] && !is_leaf(var) {
                for operand in graph.vertex(var).each_operand() {
                    is_needed[operand.var().index()] = true;
                }
            }
        }

        let mut builder = GraphBuilder::of_ands(0, 0);
        let mut copies = vec![Lit::FALSE; graph.len()];
        let mut originals = vec![Lit::FALSE];
        for var in (1..graph.len())
            .map(Var::new)
            .filter(|var| is_needed[var.index()])
        {
            let copy = if is_leaf(var) {
                builder.add_input()
            } else {
                builder.copy(graph, var, &copies)
            };
            copies[var.index()] = copy;
            if copy.var().index() == originals.len() {
                originals.push(Lit::of(var).negated_if(copy.is_negated()));
            }
        }

        Self {
            roots: roots.iter().map(|root| root.through(&copies)).collect(),
            builder,
            copies,
            originals,
        }
    }

    /// Rows of the whole graph whose sum looks equal to the roots.
    fn find_rows(
        &self,
        counterexamples: &[Assignment],
        settings: &Settings,
        budget: &mut Budget,
    ) -> Result<Rows, Limit> {
        let rows = find_rows(
            self.builder.graph(),
            &self.roots,
            counterexamples,
            settings.seed,
            budget,
        )?;
        Ok(rows.through(&self.originals))
    }
}

fn add_ripple_adder(builder: &mut GraphBuilder, rows: &Rows) -> Vec<Lit> {
    let mut carry = rows.carry_in;
    let mut sums = Vec::with_capacity(rows.columns.len());

    for &[x, y] in &rows.columns {
        let propagates = builder.add_xor(x, y);
        sums.push(builder.add_xor(propagates, carry));

        let generated = builder.add_and(x, y);
        let propagated = builder.add_and(propagates, carry);
        carry = !builder.add_and(!generated, !propagated);
    }
    sums
}

/// For each vertex, how far it lies below the adders, whose own gates are at 0 and rows at 1.
fn levels_below(graph: &Graph, rows: &Rows, outputs: &[Lit]) -> Vec<u32> {
    let mut is_row = vec![false; graph.len()];
    let operands = rows.operands();
    for bit in &operands {
        is_row[bit.var().index()] = true;
    }
    let mut is_above_rows = vec![false; graph.len()];
    for (index, vertex) in graph.vertices().iter().enumerate() {
        let mut operands = vertex.each_operand().map(|it| it.var().index());
        is_above_rows[index] = !is_row[index] && operands.any(|it| is_row[it] || is_above_rows[it]);
    }

    // A breadth-first walk, in which a step within the adders is free.
    let mut levels = vec![u32::MAX; graph.len()];
    let roots = outputs.iter().chain(&operands);
    let mut queue: VecDeque<(Var, u32)> = roots.map(|root| (root.var(), 0)).collect();
    while let Some((var, readers_level)) = queue.pop_front() {
        let is_in_adder = readers_level == 0 && is_above_rows[var.index()];
        let level = readers_level + u32::from(!is_in_adder);
        if level < levels[var.index()] {
            levels[var.index()] = level;
            for operand in graph.vertex(var).each_operand() {
                if is_in_adder {
                    queue.push_front((operand.var(), level));
                } else {
                    queue.push_back((operand.var(), level));
                }
            }
        }
    }
    levels
}

/// Whether the outputs can differ from the sum of the rows, if the free vertices may be anything.
fn find_difference(
    graph: &Graph,
    outputs: &[Lit],
    rows: &Rows,
    is_free: impl Fn(Var) -> bool,
    settings: &Settings,
    budget: &mut Budget,
) -> Result<Answer, Limit> {
    let needed = [outputs, &rows.operands()].concat();
    let mut top = Top::above(graph, &needed, is_free);
    budget.spend(graph.len() / 8 + top.originals.len())?;

    let sums = add_ripple_adder(&mut top.builder, &rows.through(&top.copies));
    let differences = std::iter::zip(top.roots, sums);
    let roots = differences.map(|(output, sum)| top.builder.add_xor(output, sum));
    let miter = Cones {
        roots: roots.collect(),
        graph: top.builder.finish(),
    };

    let settings = Settings {
        threads: 1,
        wants_one_witness: true,
        ..settings.aside().with_effort(Effort::Bounded)
    };
    let (arena, goals) = miter.to_arena();

    let mut result = Answer::Unsatisfiable;
    for outcome in decide(&arena, &goals, &settings) {
        match outcome.answer {
            Answer::Satisfiable(_) => return Ok(outcome.answer),
            Answer::Unknown(_) => result = outcome.answer,
            Answer::Unsatisfiable => {}
        }
    }
    if matches!(result, Answer::Unknown(_)) {
        budget.spend(STEPS_OF_FAILED_PROOF)?;
    }
    Ok(result)
}
