//! Proves words equal by algebra, which is how multipliers are proved.
//!
//! Two multipliers of different make have next to no gates in common, so sweeping finds nothing to
//! merge, and search takes exponential time. But each adder only restates a sum, so that as
//! polynomials the two products come apart into the same terms.
//!
//! `miter` finds the words that the goals compare, and `buried` those inside the designs. `prove`
//! decides each pair of them: it splits on the `cases` of their multiplexers, replaces the
//! `last_adder` of each, covers the gates with `blocks`, and has `rewrite` substitute those.
//!
//! Much of that is guesswork, but no guess bears on a verdict. Every replacement of a vertex is
//! proved, any cover and any order are right, and a counterexample is tried on the goals.

mod blocks;
mod buried;
mod cases;
mod coefficient;
mod comparisons;
mod cuts;
mod inner;
mod last_adder;
mod miter;
mod polynomial;
mod prove;
mod related;
mod rewrite;
mod rows;
mod signatures;
mod substitution;
mod table;
#[cfg(test)]
mod tests;
mod vanishing;
mod word;

use super::Engine;
use super::graph::Lit;
use super::outcome::Stage;
use super::problem::Problem;
use super::simulate::{Patterns, try_patterns};
use crate::support::budget::{Budget, Limit};
use buried::find_buried_words;
use miter::{ComparedWords, Miter};
use prove::{Finding, WordProver};
use related::has_unrelated_adders;

/// A larger design is mostly other logic, and gets no more steps than one of this size.
const MOST_COUNTED_VERTICES: usize = 150_000;

/// Backward rewriting of the words that the goals compare. It can add nothing to a proof, so it
/// steps aside for one.
pub(super) struct Algebra {
    /// The steps that it may take for each vertex of the goals' cones.
    pub steps_per_vertex: u64,
    /// How many literals a polynomial may have for each vertex of its words' cones.
    pub literals_per_vertex: usize,
    /// Whether to pass over designs that have few adders or many in common, and so suit sweeping.
    pub leaves_related_designs: bool,
}

impl Engine for Algebra {
    fn memory(&self, problem: &Problem) -> usize {
        800 * problem.graph().len()
    }

    fn run(&mut self, problem: &mut Problem) -> Result<(), Limit> {
        let settings = problem.settings();
        if settings.proof.is_some() {
            return Ok(());
        }
        settings.stop.check()?;
        let _timer = settings.progress.enter(Stage::Algebra);

        if self.leaves_related_designs && !has_unrelated_adders(problem) {
            return Ok(());
        }
        let Some(mut miter) = Miter::of_open_goals(problem) else {
            return Ok(());
        };
        // The more a sweep has merged, the less likely it is that algebra is what the goals need.
        let vertices = problem.graph().len().min(MOST_COUNTED_VERTICES);
        let steps = self.steps_per_vertex * vertices as u64;
        let new_prover = || WordProver {
            settings,
            budget: Budget::new(steps, &settings.stop),
            literals_per_vertex: self.literals_per_vertex,
        };

        let words = miter.compared_words();
        let word_count = words.len();
        let mut proved = decide_compared_words(&miter, words, new_prover(), problem)?;
        let mut has_merged = false;
        if proved.len() < word_count.max(1) {
            has_merged = merge_buried_words(&mut miter, new_prover())?;
        }
        if has_merged {
            proved = decide_compared_words(&miter, miter.compared_words(), new_prover(), problem)?;
        }

        if has_merged || !proved.is_empty() {
            problem.replace_graph(miter.simplified_by(&proved));
            problem.settle_constant_targets(Stage::Algebra);
            problem.trim();
        }
        Ok(())
    }
}

/// Returns the words that are equal. A pattern on which two differ is tried on the problem's targets.
fn decide_compared_words(
    miter: &Miter,
    words: Vec<ComparedWords>,
    mut prover: WordProver,
    problem: &Problem,
) -> Result<Vec<ComparedWords>, Limit> {
    let mut proved = Vec::new();
    for compared in words {
        match prover.decide(&miter.graph, &compared.word, compared.guard)? {
            Finding::Equal => proved.push(compared),
            Finding::Different(pattern) => {
                let patterns = Patterns::Given(&[pattern]);
                try_patterns(problem, &problem.open_targets(), patterns, Stage::Algebra)?;
            }
            Finding::Unknown => {}
        }
    }
    Ok(proved)
}

/// Merges the two sides of each buried word that is proved. Returns whether there was any.
fn merge_buried_words(miter: &mut Miter, mut prover: WordProver) -> Result<bool, Limit> {
    let compared = miter.compared_bits();
    let mut words = find_buried_words(&miter.graph, &compared, prover.settings.seed);
    words.retain(|word| !word.is_part_of(&compared));
    words.reverse();

    let mut has_merged = false;
    while let Some(word) = words.pop() {
        if !word.is_merged()
            && matches!(
                prover.decide(&miter.graph, &word, Lit::TRUE)?,
                Finding::Equal
            )
        {
            let copies = miter.merge(&word);
            for later in &mut words {
                *later = later.through(&copies);
            }
            has_merged = true;
        }
    }
    Ok(has_merged)
}
