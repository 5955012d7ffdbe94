//! The gates and constraints that force a value, as labels on the source.

use rustc_hash::FxHashMap;

use super::{Subject, Target};
use crate::circuit::{Goal, NodeId};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::minimal_core;
use crate::limit::Stop;
use crate::source::Span;
use crate::text::{counted, quoted_list};

const MOST_LABELS: usize = 30;

/// Why the target cannot take the value under the constraints, or without one, why those conflict.
pub(super) fn explain(subject: &Subject, impossible: Option<(&Target, bool)>, stop: &Stop) -> Diagnostic {
    let (circuit, constraints) = (&subject.circuit, &subject.constraints);
    let required = constraints.iter().map(|constraint| Goal { node: constraint.node, value: true });
    let goals: Vec<_> = required.chain(impossible.map(|(target, value)| Goal { node: target.node, value })).collect();
    // The gates of one primitive or operator, in one instance, stand or fall together.
    let (mut numbers, mut groups) = (FxHashMap::default(), Vec::<(Span, NodeId)>::new());
    let group_of = |node: NodeId| {
        let site = circuit.origins.site(node);
        let span = site.span();
        if circuit.probes.iter().any(|probe| (probe.span.start..=probe.span.end).contains(&span.start)) {
            return None;
        }
        let instance = circuit.origins.cells[node.index()] as usize - site.cell;
        let number = *numbers.entry((span, instance)).or_insert(groups.len());
        groups.resize(groups.len().max(number + 1), (span, node));
        groups[number].1 = node;
        Some(goals.len() + number)
    };
    let core = minimal_core(&circuit.arena, &goals, group_of, stop);
    let headline = impossible.map_or("the constraints cannot hold together".into(), |(target, value)| {
        format!("`{}` is always {}", target.name, u8::from(!value))
    });
    let Some(core) = core else {
        return Diagnostic::new(Code::ForcedValue, headline).note("no short reason was found within the budget");
    };
    let used = core.groups.iter().filter_map(|&group| constraints.get(group));
    let gates: Vec<_> = core.groups.iter().filter_map(|group| groups.get(group.checked_sub(goals.len())?)).collect();
    let mut causes = counted(gates.len(), "gate");
    if used.clone().count() > 0 {
        causes += &format!(" and {}", counted(used.clone().count(), "constraint"));
    }
    let names = circuit.node_names();
    let mut labels: Vec<(Span, Vec<&str>)> = Vec::new();
    for &&(span, node) in gates.iter().rev().take(MOST_LABELS * 8) {
        let name = names[node.index()].as_str();
        match labels.iter_mut().find(|label| label.0 == span) {
            Some((_, nets)) => nets.extend((!nets.contains(&name)).then_some(name)),
            None => labels.push((span, vec![name])),
        }
    }
    let mut diagnostic = Diagnostic::new(Code::ForcedValue, format!("{headline}, because of {causes}"));
    for (span, nets) in labels.iter().take(MOST_LABELS) {
        // A gate inside an expression has no net of its own.
        let message = nets[0]
            .rsplit_once('#')
            .map_or_else(|| format!("makes {}", quoted_list(nets)), |(net, _)| format!("part of `{net}`"));
        diagnostic = diagnostic.label(*span, message);
    }
    diagnostic = used.fold(diagnostic, |diagnostic, constraint| diagnostic.label(constraint.span, "required"));
    if let (Some((target, _)), true) = (impossible, diagnostic.labels.is_empty()) {
        diagnostic = diagnostic.label(target.span, "constant as it is written");
    }
    if labels.len() > MOST_LABELS || gates.len() > MOST_LABELS * 8 {
        diagnostic = diagnostic.note("only those nearest the output are shown");
    }
    if core.is_minimal { diagnostic } else { diagnostic.note("the budget ran out, so this is not minimal") }
}
