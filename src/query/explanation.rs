//! The gates and constraints that force a value, as labels on the source.

use rustc_hash::FxHashMap;

use super::{DesignMap, Problem, Target};
use crate::circuit::{Goal, NodeId};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::minimal_core;
use crate::source::Span;
use crate::support::budget::Stop;
use crate::support::text::{counted, quoted_list};

const MOST_LABELS: usize = 30;

#[derive(Clone, Debug)]
pub(crate) struct Explanation {
    pub note: Diagnostic,
    pub gates: Vec<NodeId>,
    /// Why the gates are too many, or none.
    pub caveat: Option<&'static str>,
}

impl Explanation {
    fn new(note: Diagnostic, gates: Vec<NodeId>, caveat: Option<&'static str>) -> Self {
        Self {
            note: caveat.into_iter().fold(note, Diagnostic::note),
            gates,
            caveat,
        }
    }
}

/// Why the target cannot take the value under the constraints, or without one, why those conflict.
pub(super) fn explain(
    problem: &Problem,
    impossible: Option<(&Target, bool)>,
    stop: &Stop,
) -> Explanation {
    let headline = impossible.map_or(
        "the constraints cannot hold together".into(),
        |(target, value)| format!("`{}` is always {}", target.name, u8::from(!value)),
    );
    let goal = impossible.map(|(target, value)| Goal {
        node: target.node,
        value,
    });
    let mut reason = explain_goal(
        DesignMap::alone(&problem.circuit),
        &problem.constraints,
        goal,
        headline,
        stop,
    );
    if let (Some((target, _)), true) = (
        impossible,
        reason.note.labels.is_empty() && reason.caveat.is_none(),
    ) {
        reason.note = reason.note.label(target.span, "constant as it is written");
    }
    reason
}

pub(super) fn explain_goal(
    designs: DesignMap,
    constraints: &[Target],
    impossible: Option<Goal>,
    headline: String,
    stop: &Stop,
) -> Explanation {
    let required = constraints.iter().map(|constraint| Goal {
        node: constraint.node,
        value: true,
    });
    let goals: Vec<_> = required.chain(impossible).collect();
    // The gates of one primitive or operator, in one instance, stand or fall together.
    let (mut numbers, mut groups) = (FxHashMap::default(), Vec::<(Span, Vec<NodeId>)>::new());
    let group_of = |node: NodeId| {
        let (circuit, own) = designs.origin(node)?;
        let site = circuit.origins.site(own);
        let span = site.span();
        if circuit
            .probes
            .iter()
            .any(|probe| (probe.span.start..=probe.span.end).contains(&span.start))
        {
            return None;
        }
        let instance = (
            std::ptr::from_ref(circuit),
            circuit.origins.cells[own.index()] as usize - site.cell,
        );
        let number = *numbers.entry((span, instance)).or_insert(groups.len());
        groups.resize(groups.len().max(number + 1), (span, Vec::new()));
        groups[number].1.push(node);
        Some(goals.len() + number)
    };
    let Some(core) = minimal_core(designs.arena, &goals, group_of, stop) else {
        let note = Diagnostic::new(Code::ForcedValue, headline);
        return Explanation::new(
            note,
            Vec::new(),
            Some("no short reason was found within the budget"),
        );
    };
    let used = core
        .groups
        .iter()
        .filter_map(|&group| constraints.get(group));
    let gates: Vec<_> = core
        .groups
        .iter()
        .filter_map(|group| groups.get(group.checked_sub(goals.len())?))
        .collect();
    let mut causes = counted(gates.len(), "gate");
    if used.clone().count() > 0 {
        causes += &format!(" and {}", counted(used.clone().count(), "constraint"));
    }
    let names = designs.node_names();
    let mut labels: Vec<(Span, Vec<&str>)> = Vec::new();
    for &&(span, ref nodes) in gates.iter().rev().take(MOST_LABELS * 8) {
        let name = names[nodes[nodes.len() - 1].index()].as_str();
        match labels.iter_mut().find(|label| label.0 == span) {
            Some((_, nets)) => nets.extend((!nets.contains(&name)).then_some(name)),
            None => labels.push((span, vec![name])),
        }
    }
    let mut diagnostic = Diagnostic::new(
        Code::ForcedValue,
        format!("{headline}, because of {causes}"),
    );
    for (span, nets) in labels.iter().take(MOST_LABELS) {
        // A gate inside an expression has no net of its own.
        let message = nets[0].rsplit_once('#').map_or_else(
            || format!("makes {}", quoted_list(nets)),
            |(net, _)| format!("part of `{net}`"),
        );
        diagnostic = diagnostic.label(*span, message);
    }
    diagnostic = used.fold(diagnostic, |diagnostic, constraint| {
        diagnostic.label(constraint.span, "required")
    });
    if labels.len() > MOST_LABELS || gates.len() > MOST_LABELS * 8 {
        diagnostic = diagnostic.note("only those nearest the output are shown");
    }
    let nodes = gates.iter().flat_map(|group| &group.1).copied().collect();
    Explanation::new(
        diagnostic,
        nodes,
        (!core.is_minimal).then_some("the budget ran out, so this is not minimal"),
    )
}
