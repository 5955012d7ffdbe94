//! What the pictures of all answers have in common: the constraints, the captions and the core.

use super::summary::cut_notes;
use crate::circuit::{Assignment, NodeId};
use crate::picture::Scene;
use crate::query::{DesignMap, Explanation, Problem};

/// A command's own part of the picture of its answer.
pub(crate) struct AnswerPicture<'a> {
    /// The verdict, which follows the design's name in the title.
    pub headline: String,
    /// The nodes whose cones are drawn, each with its label.
    pub roots: Vec<(String, NodeId)>,
    /// The witness or counterexample, whose values are shown on the wires.
    pub pattern: Option<&'a Assignment>,
    pub explanations: &'a [Explanation],
    /// Whether the verdict is one that `--why` explains.
    pub is_explainable: bool,
}

impl<'a> AnswerPicture<'a> {
    pub fn into_scene(self, problem: &Problem, designs: DesignMap<'a>) -> Scene<'a> {
        let captions = self.captions(problem);

        let mut roots = self.roots;
        for constraint in &problem.constraints {
            roots.push((format!("require ({})", constraint.name), constraint.node));
        }

        let core = self.explanations.iter().flat_map(|why| &why.gates);
        Scene {
            arena: designs.arena,
            names: designs.net_names(),
            roots,
            pattern: self.pattern,
            core: core.copied().collect(),
            is_whole_design: false,
            captions,
        }
    }

    fn captions(&self, problem: &Problem) -> Vec<String> {
        let mut captions = vec![format!("{}: {}", problem.circuit.name, self.headline)];
        captions.extend(cut_notes(&problem.circuit));
        for caveat in self.explanations.iter().filter_map(|why| why.caveat) {
            captions.push(format!("Why: {caveat}."));
        }
        if self.is_explainable && self.explanations.is_empty() {
            captions.push("`--why` marks the gates that force this.".into());
        }
        captions
    }
}
