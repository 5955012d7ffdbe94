//! Decides whether two words are equal, by rewriting their difference in each case.

use super::blocks::cover;
use super::cases::{Case, split_into_cases};
use super::inner::{with_inner_ripple_adders, with_merged_operands};

use super::last_adder::{is_ripple_adder, replace_last_adder};
use super::rewrite::{Rewriter, Summand};
use super::word::{Word, WordCones};
use crate::circuit::Assignment;
use crate::engine::graph::{Graph, GraphBuilder, Lit};
use crate::engine::settings::Settings;
use crate::support::budget::{Budget, Limit};

/// No polynomial has more literals than this, which take some hundreds of megabytes.
const MOST_LITERALS: usize = 4_000_000;

/// A small circuit gets the room of one with this many vertices.
const FEWEST_VERTICES: usize = 4_000;

/// What a rewriting may take before something is mended. A clean multiplier takes about 5.
const FIRST_STEPS_PER_VERTEX: u64 = 15;

/// What is tried in turn when a rewriting explodes.
const MENDS: [Mend; 3] = [
    with_inner_ripple_adders,
    with_merged_operands,
    with_inner_ripple_adders,
];

/// Gives the same words in a better form, if it finds one.
type Mend = fn(&WordCones, &[Summand], &Settings, &mut Budget) -> Result<Option<WordCones>, Limit>;

/// What was found out about two words.
pub(super) enum Finding {
    Equal,
    /// They may differ under this pattern. They do, unless a case has fixed an inner vertex.
    Different(Assignment),
    Unknown,
}

enum Rewriting {
    Finished(Finding),
    /// It got as far as these with ease.
    Exploded(Vec<Summand>),
}

#[derive(Clone, Copy)]
enum Patience {
    /// A few times what a clean multiplier takes.
    Little,
    Full,
}

/// Decides one pair of words after another, out of one budget.
pub(super) struct WordProver<'a> {
    pub settings: &'a Settings,
    pub budget: Budget<'a>,
    pub literals_per_vertex: usize,
}

impl WordProver<'_> {
    /// Whether the two sides are equal wherever the `guard` is true.
    pub fn decide(&mut self, graph: &Graph, word: &Word, guard: Lit) -> Result<Finding, Limit> {
        match self.decide_each_case(graph, word, guard) {
            Err(Limit::Budget) => self.settings.stop.check().map(|()| Finding::Unknown),
            result => result,
        }
    }

    fn decide_each_case(
        &mut self,
        graph: &Graph,
        word: &Word,
        guard: Lit,
    ) -> Result<Finding, Limit> {
        self.budget.spend(graph.len() / 16)?;
        let cases = split_into_cases(graph, word, guard, self.settings, &mut self.budget)?;

        for case in cases {
            self.budget.spend(graph.len() / 16)?;
            let cones = WordCones::in_case(graph, word, &case);
            match self.decide_case(&cones)? {
                Finding::Equal => {}
                Finding::Different(pattern) => {
                    return Ok(Finding::Different(with_inputs_of(&case, &pattern, graph)));
                }
                Finding::Unknown => return Ok(Finding::Unknown),
            }
        }
        Ok(Finding::Equal)
    }

    fn decide_case(&mut self, cones: &WordCones) -> Result<Finding, Limit> {
        if cones.word.is_merged() {
            return Ok(Finding::Equal);
        }
        // Finding a last adder costs as much as a rewriting, and a side that was RTL needs none.
        let sides = [cones.word.left(), cones.word.right()];
        let seem_to_ripple = sides.map(|side| is_ripple_adder(&cones.graph, &side));
        let mut mended = self.with_ripple_adders(cones, seem_to_ripple.map(|it| !it))?;
        if let Some(finding) = self.rewrite_and_mend(&mut mended)? {
            return Ok(finding);
        }

        // A slow tree below a fast adder seems to ripple too.
        if seem_to_ripple.contains(&true) {
            mended = self.with_ripple_adders(cones, [true; 2])?;
            if let Some(finding) = self.rewrite_and_mend(&mut mended)? {
                return Ok(finding);
            }
        }

        match self.rewrite(&mended, Patience::Full)? {
            Rewriting::Finished(finding) => Ok(finding),
            Rewriting::Exploded(_) => Ok(Finding::Unknown),
        }
    }

    /// Rewrites with little patience, again after each mend, until there is nothing left to mend.
    fn rewrite_and_mend(&mut self, cones: &mut WordCones) -> Result<Option<Finding>, Limit> {
        let mut mends = MENDS.into_iter();
        loop {
            let summands = match self.rewrite(cones, Patience::Little)? {
                Rewriting::Finished(finding) => return Ok(Some(finding)),
                Rewriting::Exploded(summands) => summands,
            };

            *cones = loop {
                let Some(mend) = mends.next() else {
                    return Ok(None);
                };
                if let Some(mended) = mend(cones, &summands, self.settings, &mut self.budget)? {
                    break mended;
                }
            };
        }
    }

    /// The same words, with a ripple adder at the end of each chosen side that ends in an adder.
    fn with_ripple_adders(
        &mut self,
        cones: &WordCones,
        are_chosen: [bool; 2],
    ) -> Result<WordCones, Limit> {
        let (mut builder, copies) = GraphBuilder::from_graph(&cones.graph);
        let word = cones.word.through(&copies);

        let mut sides = [word.left(), word.right()];
        for (outputs, is_chosen) in std::iter::zip(&mut sides, are_chosen) {
            if is_chosen
                && let Some(sums) =
                    replace_last_adder(&mut builder, outputs, self.settings, &mut self.budget)?
            {
                *outputs = sums;
            }
        }

        let word = Word::from_sides(&sides[0], &sides[1]);
        Ok(WordCones::extract(builder.graph(), &word))
    }

    fn rewrite(&mut self, cones: &WordCones, patience: Patience) -> Result<Rewriting, Limit> {
        let vertices = cones.graph.len().max(FEWEST_VERTICES);
        let (literals, steps) = match patience {
            Patience::Little => (2 * vertices, FIRST_STEPS_PER_VERTEX * vertices as u64),
            Patience::Full => (self.literals_per_vertex * vertices, u64::MAX),
        };

        let blocks = cover(cones, &mut self.budget)?;
        let mut rewriter = Rewriter::new(&cones.graph, &blocks, &cones.word, self.settings);

        let steps = steps.min(self.budget.steps_left());
        let mut part = self.budget.part(steps);
        let result = rewriter.run(literals.min(MOST_LITERALS), &mut part);
        self.budget.spend((steps - part.steps_left()) as usize)?;

        match result {
            Ok(None) => Ok(Rewriting::Finished(Finding::Equal)),
            Ok(Some(pattern)) => Ok(Rewriting::Finished(Finding::Different(pattern))),
            Err(Limit::Budget) => Ok(Rewriting::Exploded(rewriter.summands.unwrap_or_default())),
            Err(limit) => Err(limit),
        }
    }
}

/// The pattern, with the values that the case gives to inputs.
fn with_inputs_of(case: &Case, pattern: &Assignment, graph: &Graph) -> Assignment {
    let mut values: Vec<bool> = (0..graph.input_count()).map(|it| pattern.get(it)).collect();
    for lit in case {
        if let Some(position) = graph.vertex(lit.var()).input_position() {
            values[position] = !lit.is_negated();
        }
    }
    Assignment::from_fn(values.len(), |position| values[position])
}
