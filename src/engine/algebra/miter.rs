//! The goals as comparisons of words, and what is left of the goals once some words are equal.

use super::comparisons::{Comparison, find_comparisons};
use super::word::{Bit, Word, group_into_words};
use crate::circuit::Goal;
use crate::engine::graph::{Cones, Graph, GraphBuilder, Lit};
use crate::engine::problem::Problem;

/// The goals of a problem's targets, derived afresh from the arena. The problem's own graph has
/// lost the sides of the comparisons, and sweeping may have blurred its adders.
pub(super) struct Miter {
    pub graph: Graph,
    /// A root for each of the problem's targets.
    roots: Vec<Lit>,
    bits: Vec<ComparedBit>,
}

struct ComparedBit {
    bit: Bit,
    /// The XOR of its two sides.
    differs: Lit,
    /// Where this is false, no goal seems to need the XOR.
    guard: Lit,
}

/// Two words that the goals compare.
pub(super) struct ComparedWords {
    pub word: Word,
    /// The words need only be equal where this is true.
    pub guard: Lit,
    /// The XOR of the two sides of each bit.
    differences: Vec<Lit>,
}

impl Miter {
    /// Returns `None` if the open goals compare nothing.
    pub fn of_open_goals(problem: &mut Problem) -> Option<Self> {
        problem.trim();
        let verdicts = problem.verdicts;
        let targets = problem.targets().iter();
        let goals: Vec<Goal> = targets.map(|target| verdicts.goals[target.goal]).collect();

        let comparisons = find_comparisons(verdicts.arena, &goals);
        if comparisons.is_empty() {
            return None;
        }
        // The bits that are settled belong to their words too.
        let comparisons = find_comparisons(verdicts.arena, verdicts.goals);

        let mut wanted = goals.clone();
        for comparison in &comparisons {
            let nodes = [comparison.left, comparison.right, comparison.differs];
            wanted.extend(nodes.map(Goal::one));
            wanted.extend(&comparison.conditions);
        }
        let derived = Cones::derive(verdicts.arena, &wanted, &[], None);
        Some(Self::from_roots(&derived, goals.len(), &comparisons))
    }

    /// After the roots of the goals, each comparison has its three nodes and then its conditions.
    fn from_roots(derived: &Cones, goal_count: usize, comparisons: &[Comparison]) -> Self {
        let (mut builder, copies) = GraphBuilder::from_graph(&derived.graph);
        let lits: Vec<Lit> = derived.roots.iter().map(|it| it.through(&copies)).collect();
        let (roots, mut rest) = lits.split_at(goal_count);

        let mut bits = Vec::new();
        for comparison in comparisons {
            let own;
            (own, rest) = rest.split_at(3 + comparison.conditions.len());

            let mut guard = Lit::TRUE;
            for &condition in &own[3..] {
                guard = builder.add_and(guard, condition);
            }
            bits.push(ComparedBit {
                bit: Bit {
                    left: own[0],
                    right: own[1],
                },
                differs: own[2],
                guard,
            });
        }

        Self {
            graph: builder.finish(),
            roots: roots.to_vec(),
            bits,
        }
    }

    /// The words of which some bit bears on a target.
    pub fn compared_words(&self) -> Vec<ComparedWords> {
        let is_needed = self.graph.in_cones(&self.roots);
        let bits: Vec<Bit> = self.bits.iter().map(|compared| compared.bit).collect();
        let mut words = Vec::new();
        for run in group_into_words(&self.graph, &bits) {
            let run: Vec<&ComparedBit> = run.into_iter().map(|index| &self.bits[index]).collect();
            if !run.iter().any(|it| is_needed[it.differs.var().index()]) {
                continue;
            }

            let guard = run[0].guard;
            let has_one_guard = run.iter().all(|it| it.guard == guard);
            words.push(ComparedWords {
                word: Word {
                    bits: run.iter().map(|it| it.bit).collect(),
                },
                guard: if has_one_guard { guard } else { Lit::TRUE },
                differences: run.iter().map(|it| it.differs).collect(),
            });
        }
        words
    }

    /// All the compared bits, as if they were one word.
    pub fn compared_bits(&self) -> Word {
        let bits = self.bits.iter().map(|compared| compared.bit);
        Word {
            bits: bits.collect(),
        }
    }

    /// Has the readers of each left bit of a word that was proved read the right one. Returns the
    /// copy of each vertex in the new graph.
    pub fn merge(&mut self, word: &Word) -> Vec<Lit> {
        let (mut builder, originals) = GraphBuilder::from_graph(&self.graph);
        let mut replacements = vec![None; self.graph.len()];
        for Bit { left, right } in &word.bits {
            let replacement = right.through(&originals).negated_if(left.is_negated());
            replacements[left.var().index()] = Some(replacement);
        }

        let copies = builder.copy_replacing(&self.graph, &replacements);
        self.graph = builder.finish();
        for root in &mut self.roots {
            *root = root.through(&copies);
        }
        for compared in &mut self.bits {
            compared.bit = compared.bit.through(&copies);
            compared.differs = compared.differs.through(&copies);
            compared.guard = compared.guard.through(&copies);
        }
        copies
    }

    /// The targets' cones, in which each XOR of the `proved` words is false under its guard. No
    /// vertex changes its function, so it does not matter how the goals use the XORs.
    pub fn simplified_by(&self, proved: &[ComparedWords]) -> Cones {
        let (mut builder, originals) = GraphBuilder::from_graph(&self.graph);

        let mut replacements = vec![None; self.graph.len()];
        for words in proved {
            let guard = words.guard.through(&originals);
            for &differs in &words.differences {
                let outside_guard = builder.add_and(differs.through(&originals), !guard);
                let replacement = outside_guard.negated_if(differs.is_negated());
                replacements[differs.var().index()] = Some(replacement);
            }
        }

        let copies = builder.copy_replacing(&self.graph, &replacements);
        let roots: Vec<Lit> = self.roots.iter().map(|it| it.through(&copies)).collect();
        Cones::extract(builder.graph(), &roots)
    }
}
