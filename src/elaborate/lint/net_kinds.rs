//! Warns of a `reg` that is driven like a `wire`, or the reverse, which other tools refuse.

use crate::diagnostic::{Code, Diagnostic};
use crate::elaborate::cells::{Cell, Cells};
use crate::elaborate::context::Context;
use crate::elaborate::report::Reporter;
use crate::elaborate::scope::Scopes;
use crate::syntax::NetKind;

pub(crate) fn check_net_kinds(
    context: Context,
    scopes: &Scopes,
    cells: &Cells,
    reporter: &mut Reporter,
) {
    for (net, facts) in scopes.nets() {
        let is_wrong = |&cell: &usize| !may_drive(cells.cells[cell], facts.kind);
        let Some(cell) = net.cells().find(is_wrong) else {
            continue;
        };

        let name = context.text(net.name);
        let (declared, needed) = match facts.kind {
            Some(NetKind::Reg) => ("reg", "wire"),
            _ => ("wire", "reg"),
        };
        let message = format!("`{name}` is a `{declared}`, but is driven like a `{needed}`");
        let warning = Diagnostic::new(Code::NotPortable, message)
            .label(cells.spans[cell], "driven here")
            .label(net.span, "declared here")
            .help(format!("declare it as a `{needed}`"));
        reporter.report(warning);
    }
}

fn may_drive(driver: Cell, kind: Option<NetKind>) -> bool {
    match driver {
        Cell::State => kind.is_some_and(NetKind::is_variable),
        Cell::Wire(..) => kind != Some(NetKind::Reg),
        _ => true,
    }
}
