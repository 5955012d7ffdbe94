//! Finds a minimal unsat core in the terms of the source, and shows it as labels there.
//!
//! The core is chosen among the constraints and among groups of gates. The gates that one primitive
//! or operator makes in one instance are a group, since the user wrote them as one thing. Finding a
//! core solves the goal anew, many times over, so it has a budget and may end without one.

use std::ptr;

use rustc_hash::FxHashMap;

use super::design_map::DesignMap;
use super::target::Target;
use crate::circuit::{Circuit, Goal, NodeId};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::minimal_core;
use crate::source::Span;
use crate::support::budget::Stop;
use crate::support::text::{counted, quoted_list};

const MOST_LABELS: usize = 30;
/// The groups of several instances can share a label, so more groups than labels are looked at.
const MOST_LABELLED_GROUPS: usize = MOST_LABELS * 8;

/// Gates and constraints that are enough to make a goal impossible.
pub(super) struct UnsatCore<'a> {
    /// In topological order.
    groups: Vec<GateGroup>,
    constraints: Vec<&'a Target>,
    pub is_minimal: bool,
}

/// A place in the source, and the nets that the core's gates there make.
struct GateLabel<'a> {
    span: Span,
    nets: Vec<&'a str>,
}

impl<'a> UnsatCore<'a> {
    /// Returns `None` if the budget runs out before any core is found.
    pub fn find(
        designs: DesignMap,
        constraints: &'a [Target],
        impossible: Option<Goal>,
        stop: &Stop,
    ) -> Option<Self> {
        let required = constraints.iter().map(|constraint| Goal {
            node: constraint.node,
            value: true,
        });
        let goals: Vec<Goal> = required.chain(impossible).collect();

        // The engine numbers the goals first, and the groups of gates after them.
        let first_group = goals.len();
        let mut grouping = Grouping::default();
        let group_of = |gate| Some(first_group + grouping.add(designs, gate)?);
        let core = minimal_core(designs.arena, &goals, group_of, stop)?;

        let numbers = || core.groups.iter().copied();
        Some(Self {
            groups: numbers()
                .filter_map(|number| grouping.groups.get(number.checked_sub(first_group)?))
                .cloned()
                .collect(),
            constraints: numbers()
                .filter_map(|number| constraints.get(number))
                .collect(),
            is_minimal: core.is_minimal,
        })
    }

    pub fn gates(&self) -> Vec<NodeId> {
        let gates = self.groups.iter().flat_map(|group| &group.gates);
        gates.copied().collect()
    }

    /// A note that says `headline`, and points to the core's gates and constraints.
    pub fn to_note(&self, headline: &str, node_names: &[String]) -> Diagnostic {
        let mut causes = counted(self.groups.len(), "gate");
        if !self.constraints.is_empty() {
            causes += &format!(" and {}", counted(self.constraints.len(), "constraint"));
        }
        let message = format!("{headline}, because of {causes}");
        let mut note = Diagnostic::new(Code::ForcedValue, message);

        let labels = self.gate_labels(node_names);
        for label in labels.iter().take(MOST_LABELS) {
            note = note.label(label.span, label.message());
        }
        for constraint in &self.constraints {
            note = note.label(constraint.span, "required");
        }

        if labels.len() > MOST_LABELS || self.groups.len() > MOST_LABELLED_GROUPS {
            note = note.note("only those nearest the output are shown");
        }
        note
    }

    /// A label for each place in the source, with those nearest the output first.
    fn gate_labels<'n>(&self, node_names: &'n [String]) -> Vec<GateLabel<'n>> {
        let mut labels: Vec<GateLabel> = Vec::new();
        for group in self.groups.iter().rev().take(MOST_LABELLED_GROUPS) {
            let net = node_names[group.last_gate().index()].as_str();
            match labels.iter_mut().find(|label| label.span == group.span) {
                Some(label) if label.nets.contains(&net) => {}
                Some(label) => label.nets.push(net),
                None => labels.push(GateLabel {
                    span: group.span,
                    nets: vec![net],
                }),
            }
        }
        labels
    }
}

impl GateLabel<'_> {
    fn message(&self) -> String {
        // A gate inside an expression has no net of its own, and is named as in `sum#2`.
        match self.nets[0].rsplit_once('#') {
            Some((net, _)) => format!("part of `{net}`"),
            None => format!("makes {}", quoted_list(&self.nets)),
        }
    }
}

/// The gates of one primitive or operator in one instance. They stand or fall together.
#[derive(Clone)]
struct GateGroup {
    span: Span,
    /// There is at least one.
    gates: Vec<NodeId>,
}

impl GateGroup {
    fn last_gate(&self) -> NodeId {
        self.gates[self.gates.len() - 1]
    }
}

/// What the gates of one group have in common.
#[derive(PartialEq, Eq, Hash)]
struct GroupKey {
    span: Span,
    /// The two designs of a comparison may instantiate the same text.
    design: *const Circuit,
    /// This tells the instances of a module apart.
    first_cell_of_instance: usize,
}

/// Sorts gates into groups, which are numbered as they are first met.
#[derive(Default)]
struct Grouping {
    numbers: FxHashMap<GroupKey, usize>,
    groups: Vec<GateGroup>,
}

impl Grouping {
    /// Adds the gate to its group, and returns the group's number. The gates of the question
    /// itself are in no group, so the engine always keeps them.
    fn add(&mut self, designs: DesignMap, gate: NodeId) -> Option<usize> {
        let (circuit, node) = designs.origin(gate)?;
        let site = circuit.origins.site(node);
        let span = site.span();
        if is_in_question(circuit, span) {
            return None;
        }

        let key = GroupKey {
            span,
            design: ptr::from_ref(circuit),
            first_cell_of_instance: circuit.origins.cells[node.index()] as usize - site.cell,
        };
        let number = *self.numbers.entry(key).or_insert(self.groups.len());
        if number == self.groups.len() {
            let gates = Vec::new();
            self.groups.push(GateGroup { span, gates });
        }

        self.groups[number].gates.push(gate);
        Some(number)
    }
}

/// Whether the span starts in one of the question's expressions.
fn is_in_question(circuit: &Circuit, span: Span) -> bool {
    circuit
        .probes
        .iter()
        .any(|probe| (probe.span.start..=probe.span.end).contains(&span.start))
}
