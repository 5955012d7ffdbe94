//! Copies the old graph into a new one vertex by vertex, and merges each that is proved equal to
//! an earlier one.

use super::budget::SweepBudget;
use super::candidates::Candidates;
use super::pair::Pair;
use super::patterns::PatternPool;
use super::prover::{Comparison, Prospect, Prover};
use crate::engine::graph::{Cones, GraphBuilder, Lit, Var};
use crate::engine::problem::Problem;
use crate::support::budget::Limit;

const VERTICES_BETWEEN_STOP_CHECKS: usize = 4096;

/// How many earlier literals one vertex is compared with, at most.
const MOST_COMPARISONS: usize = 70;

/// The state of one sweep. Every vertex of the problem's graph should be in a target's cone.
pub(super) struct Sweeper<'a> {
    problem: &'a Problem<'a>,
    budget: SweepBudget,
    candidates: Candidates<'a>,
    prover: Prover<'a>,
    new: GraphBuilder<'a>,
    /// For each old vertex so far, the new literal that equals it.
    copies: Vec<Lit>,
    /// What was found out about each new vertex.
    findings: Vec<Finding>,
}

#[derive(Clone, Copy)]
struct Finding {
    /// The literal that the vertex was merged into, or else its own.
    replacement: Lit,
    /// Whether it or a vertex in its cone was in a pair that stayed undecided.
    is_doubtful: bool,
}

impl<'a> Sweeper<'a> {
    pub fn new(
        problem: &'a Problem<'a>,
        patterns: &'a mut PatternPool,
        budget: SweepBudget,
    ) -> Self {
        let old = problem.graph();
        let settings = problem.settings();
        let constant = Finding {
            replacement: Lit::FALSE,
            is_doubtful: false,
        };

        Self {
            problem,
            budget,
            candidates: Candidates::new(problem, patterns),
            prover: Prover::new(settings, budget),
            new: GraphBuilder::new(old.input_count(), old.len(), settings.proof.as_ref()),
            copies: vec![Lit::FALSE],
            findings: vec![constant],
        }
    }

    /// Returns the new graph, with a root for each of the problem's targets.
    pub fn sweep(mut self) -> Result<Cones, Limit> {
        self.candidates.simulate(self.budget.random_batches)?;

        for var in (1..self.problem.graph().len()).map(Var::new) {
            if var.index() % VERTICES_BETWEEN_STOP_CHECKS == 0 {
                self.problem.settings().stop.check()?;
            }
            let copy = self.copy(var)?;
            self.copies.push(copy);
        }

        self.candidates.flush();
        self.prover.finish(self.new.graph());

        let targets = self.problem.targets().iter();
        let roots = targets.map(|target| target.lit.through(&self.copies));
        Ok(Cones {
            roots: roots.collect(),
            graph: self.new.finish(),
        })
    }

    /// Adds an old vertex to the new graph, and returns the literal that its readers are to use.
    fn copy(&mut self, old_var: Var) -> Result<Lit, Limit> {
        let lit = self.new.copy(self.problem.graph(), old_var, &self.copies);
        // Hashing may have found a vertex that has had its turn.
        if let Some(finding) = self.findings.get(lit.var().index()) {
            return Ok(finding.replacement.negated_if(lit.is_negated()));
        }

        let mut operands = self.new.graph().vertex(lit.var()).each_operand();
        let is_doubtful = operands.any(|operand| self.findings[operand.var().index()].is_doubtful);
        self.findings.push(Finding {
            replacement: Lit::of(lit.var()),
            is_doubtful,
        });

        if self.prover.has_budget_left()
            && let Some(equal) = self.find_equal(old_var, lit)?
        {
            self.findings[lit.var().index()].replacement = equal.negated_if(lit.is_negated());
            return Ok(equal);
        }
        Ok(lit)
    }

    /// An earlier literal that is proved equal to `new`, which is the copy of `old_var`.
    fn find_equal(&mut self, old_var: Var, new: Lit) -> Result<Option<Lit>, Limit> {
        let graph = self.new.graph();
        let finding = &mut self.findings[new.var().index()];
        let prospect = if finding.is_doubtful {
            Prospect::Doubtful
        } else {
            Prospect::Good
        };

        for _ in 0..MOST_COMPARISONS {
            let Some(earlier) = self.candidates.propose(old_var, new, graph, &self.copies) else {
                break;
            };

            match self
                .prover
                .compare(graph, Pair { new, earlier }, prospect)?
            {
                Comparison::Equal => return Ok(Some(earlier)),
                Comparison::Different(model) => self.candidates.add_counterexample(old_var, &model),
                Comparison::Undecided => {
                    finding.is_doubtful = true;
                    break;
                }
            }
        }
        Ok(None)
    }
}
