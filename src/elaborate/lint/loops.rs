//! The message for a combinational loop.

use crate::circuit::{Hierarchy, LayoutId};
use crate::diagnostic::{Code, Diagnostic};
use crate::elaborate::cells::builder::Bit;

const MOST_SHOWN: usize = 8;

/// In `cycle`, each cell reads the next.
pub(in crate::elaborate) fn describe(
    cycle: &[Bit],
    hierarchy: &Hierarchy,
    root: LayoutId,
) -> Diagnostic {
    let sites = || {
        cycle
            .iter()
            .rev()
            .map(|bit| hierarchy.locate(root, bit.index()))
            .filter(|site| site.is_net())
    };
    // The loop is told in the outermost module that it passes through.
    let depth = sites().map(|site| site.path.len()).min().unwrap_or(0);
    let mut nets: Vec<_> = sites().filter(|site| site.path.len() == depth).collect();
    // Most people write a net's driver before its readers, so the first statement is the one that reads too early.
    let first = (0..nets.len())
        .min_by_key(|&net| nets[net].span())
        .unwrap_or(0);
    nets.rotate_left(first);
    let name = |position: usize| {
        nets.get(position % nets.len().max(1))
            .and_then(|site| site.local_name())
            .unwrap_or_default()
    };
    // The path starts at the net that is declared first, which is a port if any is.
    let start = (0..nets.len())
        .min_by_key(|&net| nets[net].cell)
        .unwrap_or(0);
    let mut path: Vec<_> = (start..start + nets.len().min(MOST_SHOWN))
        .map(name)
        .collect();
    if nets.len() > MOST_SHOWN {
        path.push(format!("... {} more", nets.len() - MOST_SHOWN));
    }
    path.push(name(start));
    let mut diagnostic = Diagnostic::new(
        Code::CombinationalLoop,
        format!("`{}` depends on itself: {}", name(start), path.join(" -> ")),
    )
    .help("break the loop: one of these should read another net, or go through a flip-flop");
    for (position, site) in nets.iter().enumerate().take(MOST_SHOWN) {
        diagnostic = diagnostic.label(
            site.span(),
            format!(
                "`{}` is made from `{}`",
                name(position),
                name(position + nets.len() - 1)
            ),
        );
    }
    diagnostic
}
