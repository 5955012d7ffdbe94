//! Warns of nets that are proved constant, though they are not written so.

use rustc_hash::FxHashMap;

use super::constants::{constant_gates, each_alone};
use crate::circuit::{Circuit, Node, NodeId};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Severity};
use crate::elaborate::{ElaboratedModules, TieOffs};
use crate::engine::Settings;
use crate::support::text::quoted_list;

pub(crate) fn lint(
    modules: &ElaboratedModules,
    settings: &Settings,
    diagnostics: &mut Diagnostics,
) {
    for circuit in each_alone(modules, TieOffs::Cut, settings) {
        report(&circuit, &constants(&circuit, settings), diagnostics);
    }
}

/// Each gate that is proved constant, with its value and the gate where that starts.
fn constants(circuit: &Circuit, settings: &Settings) -> FxHashMap<NodeId, (bool, NodeId)> {
    let (arena, proved) = (&circuit.arena, constant_gates(&circuit.arena, settings));
    let mut constants: FxHashMap<NodeId, (bool, NodeId)> = FxHashMap::default();
    for (id, node) in arena.iter().filter(|_| !proved.is_empty()) {
        let inherited = node
            .operands()
            .filter_map(|operand| constants.get(&operand).copied());
        let found = match (node, proved.get(&id)) {
            (Node::Not(_), _) => inherited.map(|(value, start)| (!value, start)).next(),
            (_, Some(&value)) => Some((
                value,
                inherited
                    .filter(|operand| operand.0 == value)
                    .map(|operand| operand.1)
                    .next()
                    .unwrap_or(id),
            )),
            _ => None,
        };
        constants.extend(found.map(|found| (id, found)));
    }
    constants
}

fn report(
    circuit: &Circuit,
    constants: &FxHashMap<NodeId, (bool, NodeId)>,
    diagnostics: &mut Diagnostics,
) {
    let origins = &circuit.origins;
    let mut by_start: std::collections::BTreeMap<NodeId, Vec<(NodeId, usize, bool)>> =
        Default::default();
    for cell in origins.hierarchy.layouts[origins.root.index()]
        .nets
        .iter()
        .flat_map(|net| net.cells())
        .filter(|_| !constants.is_empty())
    {
        if let Some(&(value, start)) = constants.get(&origins.nodes[cell]) {
            by_start
                .entry(start)
                .or_default()
                .push((origins.nodes[cell], cell, value));
        }
    }
    for (start, mut nets) in by_start {
        let site = origins.site(start);
        if diagnostics.has(Code::ConstantNet, Severity::Warning, site.span()) {
            continue;
        }
        nets.sort_unstable();
        let name =
            |&(_, cell, _): &(NodeId, usize, bool)| origins.cell_name(cell).unwrap_or_default();
        let (span, label) = match site.path.first() {
            Some((_, instance)) => (
                instance.span,
                "it starts in this instance, as it is connected here",
            ),
            None => (site.span(), "it starts here, whatever the inputs are"),
        };
        let mut warning = Diagnostic::new(
            Code::ConstantNet,
            format!("`{}` is always {}", name(&nets[0]), u8::from(nets[0].2)),
        )
        .label(span, label)
        .help("check what this reads; if the constant is intended, write it as one");
        if nets.len() > 1 {
            warning = warning.note(format!(
                "this also makes constant {}",
                quoted_list(nets[1..].iter().map(name))
            ));
        }
        diagnostics.report(warning);
    }
}
