//! Warns of nets that are proved constant, though they are not written so.

use rustc_hash::FxHashMap;

use crate::circuit::{Answer, Circuit, Goal, Node, NodeId};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Severity};
use crate::elaborate::Modules;
use crate::engine::{Effort, Settings, decide};
use crate::text::quoted_list;

/// Of all modules together, each flattened by itself.
const MOST_CELLS: usize = 60_000_000;
/// Gates of one module that are put to the engines.
const MOST_SUSPECTS: usize = 20_000;

pub(crate) fn lint(modules: &Modules, settings: &Settings, diagnostics: &mut Diagnostics) {
    let settings = Settings { effort: Effort::Bounded, ..settings.clone() };
    for circuit in modules.isolated(MOST_CELLS).take_while(|_| settings.stop.check().is_ok()) {
        report(&circuit, &constants(&circuit, &settings), diagnostics);
    }
}

/// Each gate that is proved constant, with its value and the gate where that starts.
fn constants(circuit: &Circuit, settings: &Settings) -> FxHashMap<NodeId, (bool, NodeId)> {
    let (arena, mut rng) = (&circuit.arena, fastrand::Rng::with_seed(settings.seed));
    // Bit 0 is set once a node has been 0, and bit 1 once it has been 1.
    let mut seen = vec![0_u8; arena.len()];
    for round in 0..(20_000_000 / arena.len()).clamp(2, 16) {
        let mut word = || {
            [rng.u64(..), rng.u64(..) & rng.u64(..) & rng.u64(..), rng.u64(..) | rng.u64(..) | rng.u64(..)]
                [round % 4 % 3]
        };
        let values = arena.evaluate_words(|_| word());
        seen.iter_mut().zip(values).for_each(|(seen, word)| *seen |= u8::from(word != !0) | u8::from(word != 0) << 1);
    }
    let suspects =
        arena.iter().filter(|(id, node)| matches!(node, Node::And(..) | Node::Or(..)) && seen[id.index()] != 3);
    let goals: Vec<_> =
        suspects.take(MOST_SUSPECTS).map(|(node, _)| Goal { node, value: seen[node.index()] == 1 }).collect();
    let outcomes = if goals.is_empty() { Vec::new() } else { decide(arena, &goals, settings) };
    let proved = goals.iter().zip(outcomes).filter(|(_, outcome)| outcome.answer == Answer::Unsatisfiable);
    let proved: FxHashMap<_, _> = proved.map(|(goal, _)| (goal.node, !goal.value)).collect();
    let mut constants: FxHashMap<NodeId, (bool, NodeId)> = FxHashMap::default();
    for (id, node) in arena.iter().filter(|_| !proved.is_empty()) {
        let inherited = node.operands().filter_map(|operand| constants.get(&operand).copied());
        let found = match (node, proved.get(&id)) {
            (Node::Not(_), _) => inherited.map(|(value, start)| (!value, start)).next(),
            (_, Some(&value)) => Some((
                value,
                inherited.filter(|operand| operand.0 == value).map(|operand| operand.1).next().unwrap_or(id),
            )),
            _ => None,
        };
        constants.extend(found.map(|found| (id, found)));
    }
    constants
}

fn report(circuit: &Circuit, constants: &FxHashMap<NodeId, (bool, NodeId)>, diagnostics: &mut Diagnostics) {
    let origins = &circuit.origins;
    let mut by_start: std::collections::BTreeMap<NodeId, Vec<(NodeId, usize, bool)>> = Default::default();
    for cell in origins.hierarchy.layouts[origins.root.index()]
        .nets
        .iter()
        .flat_map(|net| net.cells())
        .filter(|_| !constants.is_empty())
    {
        if let Some(&(value, start)) = constants.get(&origins.nodes[cell]) {
            by_start.entry(start).or_default().push((origins.nodes[cell], cell, value));
        }
    }
    for (start, mut nets) in by_start {
        let site = origins.site(start);
        if diagnostics.has(Code::ConstantNet, Severity::Warning, site.span()) {
            continue;
        }
        nets.sort_unstable();
        let name = |&(_, cell, _): &(NodeId, usize, bool)| origins.cell_name(cell).unwrap_or_default();
        let (span, label) = match site.path.first() {
            Some((_, instance)) => (instance.span, "it starts in this instance, as it is connected here"),
            None => (site.span(), "it starts here, whatever the inputs are"),
        };
        let mut warning =
            Diagnostic::new(Code::ConstantNet, format!("`{}` is always {}", name(&nets[0]), u8::from(nets[0].2)))
                .label(span, label)
                .help("check what this reads; if the constant is intended, write it as one");
        if nets.len() > 1 {
            warning = warning.note(format!("this also makes constant {}", quoted_list(nets[1..].iter().map(name))));
        }
        diagnostics.report(warning);
    }
}
