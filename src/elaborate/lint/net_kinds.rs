//! Warns of declarations that do not suit the way that their nets are driven. Other tools refuse them.

use crate::circuit::Net;
use crate::diagnostic::{Code, Diagnostic};
use crate::elaborate::cells::{Cell, Cells};
use crate::elaborate::context::Context;
use crate::elaborate::report::Reporter;
use crate::elaborate::scope::{NetFacts, Scopes};
use crate::source::Span;
use crate::syntax::{Direction, NetKind, is_reserved_elsewhere};

pub(crate) fn check_net_kinds(
    context: Context,
    scopes: &Scopes,
    cells: &Cells,
    reporter: &mut Reporter,
) {
    for (net, &facts) in scopes.nets() {
        let is_wrong = |&cell: &usize| !may_drive(cells.cells[cell], facts.kind);
        let warning = match net.cells().find(is_wrong) {
            Some(cell) if facts.kind == Some(NetKind::Reg) => {
                Some(driven_variable(context, net, facts, cells.spans[cell]))
            }
            Some(cell) => Some(assigned_wire(context, net, facts, cells.spans[cell])),
            None if scopes.layout.is_written_by_tool => None,
            None => driven_before_declared(context, net, facts, cells)
                .or_else(|| reserved_name(context, net)),
        };

        if let Some(warning) = warning {
            reporter.report(warning);
        }
    }
}

fn may_drive(driver: Cell, kind: Option<NetKind>) -> bool {
    match driver {
        Cell::State => kind.is_some_and(NetKind::is_variable),
        Cell::Wire(..) | Cell::Port => kind != Some(NetKind::Reg),
        _ => true,
    }
}

/// The declaration that the net would have with this keyword.
fn declared_as(context: Context, net: &Net, facts: NetFacts, keyword: &str) -> String {
    let direction = facts
        .direction
        .map_or(String::new(), |direction| format!("{} ", direction.name()));
    let range = net
        .bounds
        .map_or(String::new(), |bounds| format!("{bounds} "));
    format!("{direction}{keyword} {range}{}", context.text(net.name))
}

fn assigned_wire(context: Context, net: &Net, facts: NetFacts, assignment: Span) -> Diagnostic {
    let message = format!(
        "`{}` is a `wire`, and an `always` block can assign only a `reg`",
        context.text(net.name)
    );
    let declared = if facts.kind.is_some() {
        "declared here"
    } else {
        "without `reg`, this is a `wire`"
    };

    Diagnostic::new(Code::NotPortable, message)
        .label(assignment, "assigned here")
        .label(net.span, declared)
        .help(format!(
            "declare it as `{}`",
            declared_as(context, net, facts, "reg")
        ))
}

/// SystemVerilog allows this.
fn driven_variable(context: Context, net: &Net, facts: NetFacts, driver: Span) -> Diagnostic {
    let name = context.text(net.name);
    let warning = if facts.direction == Some(Direction::Input) {
        let message = format!("input `{name}` is declared as a `reg`, but is driven from outside");
        Diagnostic::new(Code::NotPortable, message).label(net.span, "an input is a `wire`")
    } else {
        let message = format!(
            "`{name}` is a `reg`, and an `assign`, a gate or an instance can drive only a `wire`"
        );
        Diagnostic::new(Code::NotPortable, message)
            .label(driver, "driven here")
            .label(net.span, "declared here")
    };

    warning
        .help(format!(
            "drop the `reg`, and declare it as `{}`",
            declared_as(context, net, facts, "wire")
        ))
        .pedantic_if(context.sources.is_system_verilog(net.span))
}

/// Other tools make a net of one bit at the driver, which the declaration then contradicts.
fn driven_before_declared(
    context: Context,
    net: &Net,
    facts: NetFacts,
    cells: &Cells,
) -> Option<Diagnostic> {
    let first = net.cells().start;
    let driver = cells.spans[first];
    let is_early = net.bounds.is_some()
        && facts.direction.is_none()
        && matches!(cells.cells[first], Cell::Wire(..))
        && driver < net.span;
    if !is_early || net.span.is_from_macro() {
        return None;
    }

    let name = context.text(net.name);
    let file_of = |span| context.sources.place(span).map(|place| place.file);
    if context.sources.text(driver) != name || file_of(driver) != file_of(net.span) {
        return None;
    }

    let message = format!(
        "`{name}` is used before it is declared, and other tools then take it for a single bit"
    );
    let warning = Diagnostic::new(Code::NotPortable, message)
        .label(driver, "used here")
        .label(net.span, "declared only here")
        .help(format!(
            "move `{};` above its first use",
            declared_as(context, net, facts, "wire")
        ));
    Some(warning)
}

fn reserved_name(context: Context, net: &Net) -> Option<Diagnostic> {
    let name = context.text(net.name);
    if !is_reserved_elsewhere(name) || context.sources.text(net.span) != name {
        return None;
    }

    let warning = Diagnostic::new(
        Code::NotPortable,
        format!("`{name}` is a keyword of Verilog, and other tools refuse it as a name"),
    )
    .label(net.span, "a reserved word")
    .help(format!("choose another name, such as `{name}_`"));
    Some(warning)
}
