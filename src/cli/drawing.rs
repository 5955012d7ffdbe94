//! What the picture of each command shows.

use std::path::Path;

use super::options::SolverOptions;
use super::show::cut_note;
use crate::circuit::{Answer, Assignment, Circuit, NodeId};
use crate::diagnostic::Error;
use crate::picture::{Medium, Scene, draw};
use crate::query::{
    Comparison, DesignMap, Explanation, Problem, ProveResult, Sides, SolveResult, Target, Verdict,
};
use crate::source::write_atomically;

fn named<'a>(
    targets: impl IntoIterator<Item = &'a Target>,
) -> impl Iterator<Item = (String, NodeId)> {
    targets
        .into_iter()
        .map(|target| (target.name.clone(), target.node))
}

/// Returns what the picture leaves out.
pub(crate) fn save(scene: &Scene, path: &Path, depth: Option<u32>) -> Result<Vec<String>, Error> {
    let (medium, mut omissions) = (Medium::of_path(path).unwrap_or(Medium::Svg), Vec::new());
    write_atomically(path, |out| {
        draw(scene, medium, depth.map(|depth| depth as usize), out)
            .map(|left_out| omissions = left_out)
    })?;
    Ok(omissions)
}

/// Draws the scene if that was asked for. Returns what to say of it.
pub(crate) fn save_if_wanted<'a>(
    engines: &SolverOptions,
    scene: impl FnOnce() -> Scene<'a>,
) -> Result<Vec<String>, Error> {
    let Some(path) = &engines.draw else {
        return Ok(Vec::new());
    };
    let omissions = save(&scene(), path, engines.depth)?;
    Ok([
        vec![format!("The picture is in {}.", path.display())],
        omissions,
    ]
    .concat())
}

pub(crate) fn design(circuit: &Circuit) -> Scene<'_> {
    Scene {
        arena: &circuit.arena,
        names: circuit.net_names(),
        roots: named(&Target::all(circuit)).collect(),
        pattern: None,
        core: Vec::new(),
        is_whole_design: true,
        captions: [Some(circuit.name.clone()), cut_note(circuit)]
            .into_iter()
            .flatten()
            .collect(),
    }
}

/// What a question's picture has to show.
struct Answered<'a> {
    headline: String,
    roots: Vec<(String, NodeId)>,
    pattern: Option<&'a Assignment>,
    reasons: &'a [Explanation],
    /// Whether the verdict is one that `--why` explains.
    is_forced: bool,
}

impl<'a> Answered<'a> {
    fn scene(mut self, problem: &Problem, designs: DesignMap<'a>) -> Scene<'a> {
        self.roots.extend(
            named(&problem.constraints).map(|(text, node)| (format!("require ({text})"), node)),
        );
        let mut captions = vec![format!("{}: {}", problem.circuit.name, self.headline)];
        captions.extend(cut_note(&problem.circuit));
        captions.extend(
            self.reasons
                .iter()
                .filter_map(|reason| reason.caveat)
                .map(|caveat| format!("Why: {caveat}.")),
        );
        if self.is_forced && self.reasons.is_empty() {
            captions.push("`--why` marks the gates that force this.".into());
        }
        Scene {
            arena: designs.arena,
            names: designs.net_names(),
            roots: self.roots,
            pattern: self.pattern,
            core: self
                .reasons
                .iter()
                .flat_map(|reason| &reason.gates)
                .copied()
                .collect(),
            is_whole_design: false,
            captions,
        }
    }
}

/// Each output has its own witness, so one is drawn: the first that is explained, or else the first.
pub(crate) fn solved<'a>(problem: &'a Problem, solving: &'a SolveResult) -> Scene<'a> {
    let findings = &solving.outputs;
    let finding = findings
        .iter()
        .find(|finding| finding.why.is_some())
        .unwrap_or(&findings[0]);
    let is_requirement = problem.selected.is_empty() && !problem.constraints.is_empty();
    let mut scene = Answered {
        headline: format!("{}, {}", finding.target.name, finding.verdict.name()),
        roots: named([&finding.target])
            .filter(|_| !is_requirement)
            .collect(),
        pattern: finding.witness.as_ref(),
        reasons: finding.why.as_slice(),
        is_forced: finding.verdict == Verdict::Contradiction,
    }
    .scene(problem, DesignMap::alone(&problem.circuit));
    scene
        .captions
        .extend((findings.len() > 1).then(|| "`--output` chooses another output.".into()));
    scene
}

pub(crate) fn proved<'a>(
    problem: &'a Problem,
    proving: &'a ProveResult,
    verdict: &str,
) -> Scene<'a> {
    let answer = &proving.outcome.answer;
    Answered {
        headline: if verdict == "unknown" {
            "the claim is not settled".into()
        } else {
            format!("the claim {verdict}")
        },
        roots: named(&problem.claims)
            .map(|(text, node)| (format!("({text})"), node))
            .collect(),
        pattern: answer.witness(),
        reasons: &proving.why,
        is_forced: *answer == Answer::Unsatisfiable,
    }
    .scene(problem, DesignMap::alone(&problem.circuit))
}

/// The first pair of outputs that differ, or else all the pairs.
pub(crate) fn compared<'a>(
    left: &'a Problem,
    right: &'a Circuit,
    comparison: &'a Comparison,
    verdict: &str,
) -> Scene<'a> {
    let pairs: Vec<_> = match comparison.differing_pairs().next() {
        Some(first) => vec![first],
        None => comparison.outputs.iter().collect(),
    };
    let sides = pairs.iter().flat_map(|pair| {
        let names = [&left.circuit, right]
            .into_iter()
            .zip([pair.bits.left, pair.bits.right])
            .map(|(design, bit)| bit.map(|bit| bit.name(&design.outputs)));
        let each = ["left", "right"]
            .into_iter()
            .zip(names)
            .zip([pair.nodes.left, pair.nodes.right]);
        each.map(|((side, name), node)| {
            (
                format!("{side} {}", name.as_deref().unwrap_or("(none)")),
                node,
            )
        })
    });
    let answer = &comparison.outcome.answer;
    Answered {
        headline: format!("{verdict}, with {} on the right", right.name),
        roots: sides.collect(),
        pattern: answer.witness(),
        reasons: comparison.why.as_slice(),
        is_forced: *answer == Answer::Unsatisfiable,
    }
    .scene(
        left,
        DesignMap::of_miter(
            &comparison.arena,
            Sides {
                left: &left.circuit,
                right,
            },
        ),
    )
}
