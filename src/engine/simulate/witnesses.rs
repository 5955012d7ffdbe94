//! Looks through a set of patterns for a witness to each target.
//!
//! The threads take consecutive slices of the blocks, and the earliest pattern wins, so the
//! witnesses are the same with any number of threads.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::block::Block;
use super::kernel::run_kernel;
use super::patterns::Patterns;
use super::program::Program;
use crate::circuit::{Answer, Assignment};
use crate::engine::outcome::Stage;
use crate::engine::problem::{Problem, Target, literals};
use crate::engine::settings::Settings;
use crate::engine::threads::{SLICE_WORK, on_threads};
use crate::engine::vectors::Vectors;
use crate::support::budget::Limit;

/// Compiles the targets and settles those that the patterns meet, as [`Simulator::run`] does.
pub(in crate::engine) fn try_patterns(
    problem: &Problem,
    targets: &[Target],
    patterns: Patterns,
    stage: Stage,
) -> Result<(), Limit> {
    Simulator::compile(problem, targets).run(patterns, stage)
}

/// Some targets of a problem, and the program that has them as its roots.
pub(super) struct Simulator<'a> {
    problem: &'a Problem<'a>,
    targets: &'a [Target],
    pub program: Program,
}

/// A pattern that makes the root with this index true.
struct Hit {
    root: usize,
    witness: Assignment,
}

impl<'a> Simulator<'a> {
    pub fn compile(problem: &'a Problem<'a>, targets: &'a [Target]) -> Self {
        Self {
            problem,
            targets,
            program: Program::compile(problem.graph(), &literals(targets)),
        }
    }

    /// Settles each target with the first of the patterns that meets it, and credits `stage`.
    /// Fails if it was stopped before it had tried all the patterns on the other targets.
    pub fn run(&self, patterns: Patterns, stage: Stage) -> Result<(), Limit> {
        let mut witnesses = vec![None; self.targets.len()];
        let completion = self.search(patterns, self.problem.settings(), &mut witnesses);

        for (&target, witness) in self.targets.iter().zip(witnesses) {
            if let Some(witness) = witness {
                let answer = Answer::Satisfiable(witness);
                self.problem.settle(target, answer, stage);
            }
        }
        completion
    }

    /// Fills in `witnesses`, which has an entry for each root.
    fn search(
        &self,
        patterns: Patterns,
        settings: &Settings,
        witnesses: &mut [Option<Assignment>],
    ) -> Result<(), Limit> {
        let blocks = patterns.blocks(self.program.inputs.len());
        let slice_length = (SLICE_WORK / self.program.cost().max(1)).max(1);
        let mut open_roots: Vec<usize> = (0..witnesses.len()).collect();
        let mut next_block = 0;

        while next_block < blocks && !open_roots.is_empty() {
            settings.stop.check()?;

            let slices_left = (blocks - next_block).div_ceil(slice_length);
            let threads = slices_left.min(settings.threads.max(1) as u64);
            let hits = on_threads(threads as usize, |thread| {
                let start = next_block + thread as u64 * slice_length;
                let end = blocks.min(start + slice_length);
                self.search_slice(patterns, start..end, open_roots.clone())
            });
            next_block += threads * slice_length;

            for hit in hits.into_iter().flatten() {
                witnesses[hit.root].get_or_insert(hit.witness);
            }
            open_roots.retain(|&root| witnesses[root].is_none());
        }
        Ok(())
    }

    /// The first witness in these blocks for each of the open roots that has one.
    fn search_slice(
        &self,
        patterns: Patterns,
        blocks: Range<u64>,
        mut open_roots: Vec<usize>,
    ) -> Vec<Hit> {
        let program = &self.program;
        let vectors = Vectors::widest();
        let mut slots = program.new_slots();
        let mut hits = Vec::new();

        for index in blocks {
            patterns.fill(index, &program.inputs, program.input_slots(&mut slots));
            run_kernel(vectors, &program.instructions, &mut slots);

            // Roots that one pattern meets share one copy of it.
            let mut extracted = FxHashMap::default();
            open_roots.retain(|&root| {
                let Some(pattern) = program.root(root, &slots).first_one() else {
                    return true;
                };
                let witness = extracted
                    .entry(pattern)
                    .or_insert_with(|| self.extract(pattern, program.input_slots(&mut slots)))
                    .clone();
                hits.push(Hit { root, witness });
                false
            });

            if open_roots.is_empty() {
                break;
            }
        }
        hits
    }

    /// One pattern of a block as an assignment. The inputs outside the cones are 0.
    fn extract(&self, pattern: usize, inputs: &[Block]) -> Assignment {
        let ones = std::iter::zip(&self.program.inputs, inputs)
            .filter(|(_, block)| block.get(pattern))
            .map(|(&position, _)| position);
        Assignment::with_ones(self.problem.graph().input_count(), ones)
    }
}
