//! Warns of nets that are proved constant, though they are not written so.
//!
//! One constant gate often makes many nets after it constant. They get one warning together, at the
//! gate where the constant starts.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::constants::{constant_gates, isolated_modules, top_level_cells};
use crate::circuit::{Arena, Circuit, Node, NodeId};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Severity};
use crate::elaborate::{ElaboratedModules, TieOffs};
use crate::engine::Settings;
use crate::support::text::quoted_list;

/// The value of a constant gate, and where it comes from.
#[derive(Clone, Copy)]
struct Constant {
    value: bool,
    /// The earliest gate of the chain of constant gates that leads here.
    start: NodeId,
}

/// A constant bit of a net. These are ordered by node, so the one nearest the start comes first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct ConstantNet {
    node: NodeId,
    cell: usize,
    value: bool,
}

/// Reports the nets that are constant by their module's own logic.
pub(crate) fn lint(
    modules: &ElaboratedModules,
    settings: &Settings,
    diagnostics: &mut Diagnostics,
) {
    for circuit in isolated_modules(modules, TieOffs::Cut, settings) {
        let proved = constant_gates(&circuit.arena, settings);
        if proved.is_empty() {
            continue;
        }

        let constants = trace_to_starts(&circuit.arena, &proved);
        for (start, nets) in nets_by_start(&circuit, &constants) {
            // Inner modules come first, and the same gate may have been reported in one of them.
            let gate = circuit.origins.site(start).span();
            if !diagnostics.has(Code::ConstantNet, Severity::Warning, gate) {
                diagnostics.report(warning(&circuit, start, nets, &constants));
            }
        }
    }
}

/// Finds where each constant starts. A NOT passes on its operand's constant, and so does an AND or
/// OR that has an operand of its own value.
fn trace_to_starts(arena: &Arena, proved: &FxHashMap<NodeId, bool>) -> FxHashMap<NodeId, Constant> {
    let mut constants: FxHashMap<NodeId, Constant> = FxHashMap::default();
    for (id, node) in arena.iter() {
        if let Node::Not(operand) = node {
            if let Some(&Constant { value, start }) = constants.get(&operand) {
                let value = !value;
                constants.insert(id, Constant { value, start });
            }
        } else if let Some(&value) = proved.get(&id) {
            let cause = node
                .operands()
                .filter_map(|operand| constants.get(&operand))
                .find(|operand| operand.value == value);
            let start = cause.map_or(id, |cause| cause.start);
            constants.insert(id, Constant { value, start });
        }
    }
    constants
}

fn nets_by_start(
    circuit: &Circuit,
    constants: &FxHashMap<NodeId, Constant>,
) -> BTreeMap<NodeId, Vec<ConstantNet>> {
    let mut by_start: BTreeMap<NodeId, Vec<ConstantNet>> = BTreeMap::new();
    for cell in top_level_cells(circuit) {
        let node = circuit.origins.nodes[cell];
        if let Some(&Constant { value, start }) = constants.get(&node) {
            let net = ConstantNet { node, cell, value };
            by_start.entry(start).or_default().push(net);
        }
    }
    by_start
}

/// The warning for the nets, at least one, that the gate `start` makes constant.
fn warning(
    circuit: &Circuit,
    start: NodeId,
    mut nets: Vec<ConstantNet>,
    constants: &FxHashMap<NodeId, Constant>,
) -> Diagnostic {
    nets.sort_unstable();
    let first = &nets[0];
    let others = &nets[1..];
    let name = |net: &ConstantNet| circuit.origins.cell_name(net.cell).unwrap_or_default();

    let message = format!("`{}` is always {}", name(first), u8::from(first.value));
    let warning = Diagnostic::new(Code::ConstantNet, message)
        .help("check what this reads; if the constant is intended, write it as one");

    let warning = warning.pedantic_if(
        !nets
            .iter()
            .any(|net| is_worth_a_warning(circuit, net, constants)),
    );

    let site = circuit.origins.site(start);
    let warning = match site.path.first() {
        Some(step) => warning.label(
            step.child.span,
            "it starts in this instance, as it is connected here",
        ),
        None => warning.label(site.span(), "it starts here, whatever the inputs are"),
    };

    if others.is_empty() {
        return warning;
    }
    let others = quoted_list(others.iter().map(name));
    warning.note(format!("this also makes constant {others}"))
}

/// Arithmetic often leaves single bits of a vector constant, and synthesis leaves inner nets so.
fn is_worth_a_warning(
    circuit: &Circuit,
    bit: &ConstantNet,
    constants: &FxHashMap<NodeId, Constant>,
) -> bool {
    let origins = &circuit.origins;
    let layout = &origins.hierarchy.layouts[origins.root.index()];
    let Some(net) = layout.net_at(bit.cell).map(|net| &layout.nets[net]) else {
        return false;
    };

    let is_output = || circuit.outputs.iter().any(|port| port.span == net.span);
    net.cells()
        .all(|cell| constants.contains_key(&origins.nodes[cell]))
        && (!layout.is_written_by_tool || is_output())
}
