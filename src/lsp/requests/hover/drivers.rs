//! Says what drives a net.
//!
//! Elaboration keeps only a span for the driver of each bit. The module's items are searched for
//! the one at that span, so that the driver can be named as the user wrote it.

use std::collections::BTreeSet;

use super::excerpt::excerpt;
use crate::elaborate::{Driver, ElaboratedModules};
use crate::lsp::analysis::{Analysis, NetCopy};
use crate::source::Span;
use crate::support::text::counted;
use crate::syntax::{
    Declaration, Gate, Instance, Item, Module, Name, NetKind, Selector, Tree, Trigger,
};

/// The most drivers that get a line each.
const MOST_NAMED: usize = 8;

/// A line for each driver of any bit, in any copy of a net of `module`.
pub(super) fn describe_drivers(
    analysis: &Analysis,
    module: &Module,
    modules: &ElaboratedModules,
    copies: &[NetCopy],
) -> Vec<String> {
    let mut drivers = BTreeSet::new();
    for copy in copies {
        drivers.extend(
            copy.net
                .cells()
                .map(|cell| modules.driver(copy.layout, cell)),
        );
    }

    let mut lines = Vec::new();
    for driver in drivers.iter().take(MOST_NAMED) {
        lines.push(match *driver {
            Driver::Outside => "Driven from outside the module.".into(),
            Driver::Nothing if drivers.len() == 1 => "Nothing drives it.".into(),
            Driver::Nothing => "Some of its bits have no driver.".into(),
            Driver::At(span) => describe_driver_at(analysis, module, span),
        });
    }
    if drivers.len() > MOST_NAMED {
        lines.push(format!(
            "It has {} in all.",
            counted(drivers.len(), "driver")
        ));
    }
    lines
}

/// If several items could be the driver, the last is named. If none could, only the line is.
fn describe_driver_at(analysis: &Analysis, module: &Module, driver: Span) -> String {
    let mut found = None;
    analysis.parsed.tree().each_item(&module.items, |item| {
        if let Some(phrase) = name_if_driver(analysis, module, item, driver) {
            found = Some(phrase);
        }
    });

    let line = analysis.line_name(driver).unwrap_or_default();
    match found {
        Some(phrase) => format!("Driven by {phrase} ({line})."),
        None => format!("Driven at {line}."),
    }
}

/// A phrase that names the item, if it is the one at the driver's span.
fn name_if_driver(
    analysis: &Analysis,
    module: &Module,
    item: &Item,
    driver: Span,
) -> Option<String> {
    let tree = analysis.parsed.tree();

    match item {
        Item::Gate(gate) => {
            let is_driver = gate.span == driver
                || is_wired_to(tree, item, driver)
                || (!gate.span.is_from_macro() && starts_within(driver, gate.span));
            is_driver.then(|| name_gate(tree, gate))
        }
        // The text of another format would not read as an assignment.
        Item::Assign { target, value, .. }
            if module.is_verilog && starts_within(driver, tree[*target].span) =>
        {
            let target = excerpt(analysis, tree[*target].span);
            let value = excerpt(analysis, tree[*value].span);
            Some(format!("`assign {target} = {value}`"))
        }
        Item::Process(process)
            if starts_within(driver, process.span) || is_wired_to(tree, item, driver) =>
        {
            let phrase = match process.trigger {
                Trigger::Edges(_) => "a flip-flop",
                Trigger::Latch => "a latch",
                Trigger::AnyChange | Trigger::Changes(_) => "an `always` block",
                Trigger::Start => "an `initial` block",
            };
            Some(phrase.into())
        }
        Item::Declaration(declaration) => name_declared_value(analysis, declaration, driver),
        Item::Instance(instance) => name_instance_port(tree, instance, driver),
        _ => None,
    }
}

fn starts_within(inner: Span, outer: Span) -> bool {
    outer.start <= inner.start && inner.start < outer.end
}

/// Whether the span is that of an expression which the item reads or drives.
fn is_wired_to(tree: &Tree, item: &Item, span: Span) -> bool {
    tree.wiring(item)
        .iter()
        .any(|&expr| tree[expr].span == span)
}

fn name_gate(tree: &Tree, gate: &Gate) -> String {
    let kind = gate.kind.name();
    match tree.text(gate.name) {
        "" => format!("a nameless `{kind}` gate"),
        name => format!("the `{kind}` gate `{name}`"),
    }
}

/// A declaration drives its net if it declares a supply, or gives the net a value.
fn name_declared_value(
    analysis: &Analysis,
    declaration: &Declaration,
    driver: Span,
) -> Option<String> {
    let net = declaration
        .nets
        .iter()
        .find(|net| net.name.span == driver)?;
    if let Some(NetKind::Supply(level)) = declaration.kind {
        return Some(format!("`supply{}`", u8::from(level)));
    }
    if net.value.is_none()
        && let Some(kind @ (NetKind::PulledDown | NetKind::PulledUp)) = declaration.kind
    {
        return Some(format!("`tri{}`", u8::from(kind == NetKind::PulledUp)));
    }

    let value = &analysis.parsed.tree()[net.value?];
    Some(format!("`{}`", excerpt(analysis, value.span)))
}

/// Names the port and the instance, if the driver is one of the instance's connections.
fn name_instance_port(tree: &Tree, instance: &Instance, driver: Span) -> Option<String> {
    let mut connections = instance.connections.iter();
    let position = connections.position(|connection| starts_within(driver, connection.span))?;

    let port = match connected_port(tree, instance, position) {
        Some(port) => format!("port `{}`", tree.text(port)),
        None => "a port".into(),
    };

    // An instance may have no name, and then no space should follow that of its module.
    let heading = format!(
        "{} {}",
        tree.text(instance.module),
        tree.text(instance.name)
    );
    Some(format!("{port} of `{}`", heading.trim_end()))
}

/// The port that the instance's connection at this position goes to, if it goes to one known port.
fn connected_port(tree: &Tree, instance: &Instance, position: usize) -> Option<Name> {
    match instance.connections[position].to {
        Selector::Name(name) => Some(name),
        Selector::Position => {
            let module = &tree.modules[tree.module_index(instance.module.symbol)?];
            Some(module.ports.get(position)?.name)
        }
        Selector::Rest => None,
    }
}
