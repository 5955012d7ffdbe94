//! Backward rewriting: turns the difference of two words into a polynomial of the inputs.
//!
//! A block is ready once all that read it are done. Any order of ready blocks is right, but most
//! make the polynomial explode. The one that makes it grow least goes next.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::blocks::Block;
use super::coefficient::Coefficient;

use super::polynomial::{Polynomial, Term};
use super::substitution::{Substitution, flip_if_shorter};
use super::vanishing::Exclusions;
use super::word::Word;
use crate::circuit::Assignment;
use crate::engine::graph::{Graph, Lit, Var};
use crate::engine::settings::Settings;
use crate::support::budget::{Budget, Limit};

/// An input is in many terms, and changing its phase seldom pays.
const MOST_OCCURRENCES_TO_FLIP_AN_INPUT: usize = 32;

/// A block that has not been tried is guessed to add one term for this many that have its outputs.
const OCCURRENCES_PER_GUESSED_TERM: i64 = 4;

/// The state of one rewriting.
pub(super) struct Rewriter<'a> {
    graph: &'a Graph,
    blocks: &'a [Block],
    polynomial: Polynomial,
    exclusions: Exclusions<'a>,

    /// For each vertex, the block that it is an output of.
    block_of: Vec<Option<usize>>,
    states: Vec<BlockState>,
    /// The ready blocks, among entries that are out of date.
    queue: BinaryHeap<Reverse<Entry>>,
    /// The vertices whose terms the last step has changed.
    touched: Vec<Var>,
    width: usize,
    /// The gates that the polynomial had when it first took a step that was not an adder's.
    pub summands: Option<Vec<Summand>>,
}

/// A gate that a sum was traced back to.
#[derive(Clone, Copy)]
pub(super) struct Summand {
    /// It is signed so that its weight is positive.
    pub lit: Lit,
    /// The lowest column that it bears on.
    pub place: usize,
}

#[derive(Clone, Copy, Default)]
struct BlockState {
    /// How many of its outputs' readers are not done.
    readers_left: u32,
    /// The growth under which it is in the queue, if it is.
    queued_as: Option<i64>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    /// The growth when the block was last tried, or else a hopeful guess.
    growth: i64,
    /// Of equal blocks, the latest goes first.
    block: Reverse<usize>,
}

impl<'a> Rewriter<'a> {
    /// Starts with the left word less the right one. `blocks` must cover both.
    pub fn new(graph: &'a Graph, blocks: &'a [Block], word: &Word, settings: &'a Settings) -> Self {
        let mut polynomial = Polynomial::zero(graph.len());
        for (place, bit) in word.bits.iter().enumerate() {
            let weight = Coefficient::weight(place, word.bits.len());
            polynomial.add_literal(bit.left, weight);
            polynomial.add_literal(bit.right, weight.times(-1));
        }

        let mut block_of = vec![None; graph.len()];
        let mut states = vec![BlockState::default(); blocks.len()];
        for (index, block) in blocks.iter().enumerate() {
            for output in &block.outputs {
                block_of[output.var.index()] = Some(index);
            }
            for below in block.leaves.iter().filter_map(|it| block_of[it.index()]) {
                states[below].readers_left += 1;
            }
        }

        let mut rewriter = Self {
            graph,
            blocks,
            polynomial,
            exclusions: Exclusions::new(graph, settings),
            block_of,
            states,
            queue: BinaryHeap::new(),
            touched: Vec::new(),
            width: word.bits.len(),
            summands: None,
        };
        for block in 0..blocks.len() {
            rewriter.enqueue_if_ready(block);
        }
        rewriter
    }

    /// Returns a pattern under which the words differ, or `None` if they are equal. It gives up
    /// when the polynomial has more than `most_literals`.
    pub fn run(
        &mut self,
        most_literals: usize,
        budget: &mut Budget,
    ) -> Result<Option<Assignment>, Limit> {
        while self.polynomial.term_count() > 0
            && let Some(Reverse(entry)) = self.queue.pop()
        {
            let Reverse(block) = entry.block;
            if self.states[block].queued_as != Some(entry.growth) {
                continue;
            }

            let substitution = Substitution::of_block(
                &self.blocks[block],
                &mut self.polynomial,
                &mut self.exclusions,
                budget,
            )?;
            let growth = substitution.growth(&self.polynomial);
            let rival = self.queue.peek().map_or(i64::MAX, |rival| rival.0.growth);
            if growth > rival.max(0) {
                self.enqueue(block, growth);
                continue;
            }

            if growth > 1 && self.summands.is_none() && self.is_inner_gate(block) {
                self.summands = Some(self.find_summands());
            }
            self.commit(block, substitution, budget)?;
            if self.polynomial.literal_count() > most_literals {
                return Err(Limit::Budget);
            }
        }
        Ok(self.counterexample())
    }

    /// Whether the block is neither an adder nor a function of a few inputs.
    fn is_inner_gate(&self, block: usize) -> bool {
        let Block { leaves, outputs } = &self.blocks[block];
        outputs.len() == 1
            && leaves
                .iter()
                .any(|leaf| self.block_of[leaf.index()].is_some())
    }

    fn find_summands(&self) -> Vec<Summand> {
        let mut terms: Vec<&Term> = self.polynomial.terms().collect();
        terms.sort_by_key(|term| (term.coefficient.place(self.width), term.monomial.len()));

        let mut is_listed = vec![false; self.graph.len()];
        let mut summands = Vec::new();
        for term in terms {
            for &lit in &term.monomial {
                let index = lit.var().index();
                if self.block_of[index].is_some() && !std::mem::replace(&mut is_listed[index], true)
                {
                    summands.push(Summand {
                        lit: lit.negated_if(term.coefficient.is_negative()),
                        place: term.coefficient.place(self.width),
                    });
                }
            }
        }
        summands
    }

    fn commit(
        &mut self,
        block: usize,
        substitution: Substitution,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let mut touched = std::mem::take(&mut self.touched);
        substitution.apply(&mut self.polynomial, &mut touched);
        self.states[block] = BlockState {
            readers_left: u32::MAX,
            queued_as: None,
        };

        for &leaf in &self.blocks[block].leaves {
            let below = self.block_of[leaf.index()];
            if below.is_some()
                || self.polynomial.occurrences(leaf) <= MOST_OCCURRENCES_TO_FLIP_AN_INPUT
            {
                let Self {
                    polynomial,
                    exclusions,
                    ..
                } = self;
                flip_if_shorter(leaf, polynomial, exclusions, &mut touched, budget)?;
            }
            if let Some(below) = below {
                self.states[below].readers_left -= 1;
                touched.push(leaf);
            }
        }

        for var in touched.drain(..) {
            if let Some(block) = self.block_of[var.index()] {
                self.enqueue_if_ready(block);
            }
        }
        self.touched = touched;
        Ok(())
    }

    /// A trial costs as much as the block has occurrences, so those with many wait their turn.
    fn enqueue_if_ready(&mut self, block: usize) {
        if self.states[block].readers_left == 0 {
            let outputs = self.blocks[block].outputs.iter();
            let occurrences: usize = outputs.map(|it| self.polynomial.occurrences(it.var)).sum();
            self.enqueue(
                block,
                (occurrences as i64 / OCCURRENCES_PER_GUESSED_TERM) - 1,
            );
        }
    }

    fn enqueue(&mut self, block: usize, growth: i64) {
        if self.states[block].queued_as.replace(growth) != Some(growth) {
            let block = Reverse(block);
            self.queue.push(Reverse(Entry { growth, block }));
        }
    }

    /// Makes the literals of a shortest monomial true and all others false. That leaves one term.
    fn counterexample(&self) -> Option<Assignment> {
        let shortest = self.polynomial.terms().min_by_key(|it| it.monomial.len())?;

        let mut ones = Vec::new();
        for var in (0..self.graph.len()).map(Var::new) {
            let lit = self.polynomial.phase(var);
            if let Some(position) = self.graph.vertex(var).input_position()
                && shortest.monomial.contains(&lit) != lit.is_negated()
            {
                ones.push(position);
            }
        }
        Some(Assignment::with_ones(self.graph.input_count(), ones))
    }
}
