//! The message for a combinational loop.

use crate::circuit::{Hierarchy, LayoutId};
use crate::diagnostic::{Code, Diagnostic};
use crate::elaborate::cells::Bit;
use crate::source::Span;

const MOST_NETS_SHOWN: usize = 8;

/// A net's bit on a loop.
struct LoopNet {
    /// Its number among the flattened cells.
    flat_cell: usize,
    /// Its number in its own module, which follows the order of the declarations.
    local_cell: usize,
    driver: Span,
    /// How many instances deep it is.
    depth: usize,
}

/// In `cycle`, each cell reads the next.
pub(crate) fn describe_loop(cycle: &[Bit], hierarchy: &Hierarchy, root: LayoutId) -> Diagnostic {
    let nets = outermost_nets(cycle, hierarchy, root);
    let name = |position: usize| {
        let net = nets.get(position % nets.len().max(1));
        net.and_then(|net| hierarchy.locate(root, net.flat_cell).local_name())
            .unwrap_or_default()
    };

    // The path starts at the net that is declared first, which is a port if any is.
    let start = (0..nets.len())
        .min_by_key(|&position| nets[position].local_cell)
        .unwrap_or(0);
    let shown = nets.len().min(MOST_NETS_SHOWN);
    let mut path: Vec<_> = (start..start + shown).map(name).collect();
    if shown < nets.len() {
        path.push(format!("... {} more", nets.len() - shown));
    }
    path.push(name(start));

    let message = format!("`{}` depends on itself: {}", name(start), path.join(" -> "));
    let mut error = Diagnostic::new(Code::CombinationalLoop, message)
        .help("break the loop: one of these should read another net, or go through a flip-flop");
    for (position, net) in nets[..shown].iter().enumerate() {
        let previous = name(position + nets.len() - 1);
        let label = format!("`{}` is made from `{previous}`", name(position));
        error = error.label(net.driver, label);
    }
    error
}

/// The loop as it is told, in the outermost module that it passes through. Each net is made from
/// the one before it.
fn outermost_nets(cycle: &[Bit], hierarchy: &Hierarchy, root: LayoutId) -> Vec<LoopNet> {
    let mut nets = Vec::new();
    for bit in cycle.iter().rev() {
        let site = hierarchy.locate(root, bit.index());
        if site.is_net() {
            nets.push(LoopNet {
                flat_cell: bit.index(),
                local_cell: site.cell,
                driver: site.span(),
                depth: site.path.len(),
            });
        }
    }

    let least_depth = nets.iter().map(|net| net.depth).min();
    nets.retain(|net| Some(net.depth) == least_depth);

    // Most people write a net's driver before its readers, so the first statement is the one that
    // reads too early.
    let first = (0..nets.len()).min_by_key(|&position| nets[position].driver);
    nets.rotate_left(first.unwrap_or(0));
    nets
}
