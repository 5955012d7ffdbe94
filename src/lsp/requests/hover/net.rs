//! The hover of a net or a port.
//!
//! One net of the text may have many copies in the design, with different parameters. What is said
//! here holds for all of them.

use std::collections::BTreeSet;

use super::constants::describe_constants;
use super::drivers::describe_drivers;
use crate::circuit::{LayoutId, Net};
use crate::elaborate::ElaboratedModules;
use crate::lsp::analysis::{Analysis, NetCopy};
use crate::lsp::solver::Job;
use crate::support::text::counted;
use crate::syntax::{Definition, Direction, Item, Module};

/// The lines of the hover. `direction` is there if the net is a port.
pub(super) fn describe_net(
    analysis: &Analysis,
    definition: &Definition,
    direction: Option<Direction>,
    job: Option<&Job>,
) -> Vec<String> {
    let kind = direction.map_or("net", Direction::name);
    let name = analysis.parsed.tree().text(definition.name);
    let copies = analysis.copies(definition);

    let (Some(modules), Some(first)) = (analysis.modules.as_deref(), copies.first()) else {
        return vec![
            format!("{kind} {name}"),
            "Nothing more is known: this part is not used, or has an error.".into(),
        ];
    };

    let heading = if NetCopy::have_one_shape(&copies) {
        heading_with_bounds(kind, name, first.net)
    } else {
        heading_with_widths(kind, name, &copies)
    };

    let mut lines = vec![heading];
    lines.extend(describe_drivers(
        analysis,
        definition.module,
        modules,
        &copies,
    ));
    if direction != Some(Direction::Input) {
        lines.push(describe_constants(modules, &copies, job));
    }
    if has_parameters(definition.module) {
        let layouts = copies.iter().map(|copy| copy.layout);
        lines.push(which_parameters(modules, layouts).into());
    }
    lines
}

/// The net as it would be declared, as in `output [7:0] sum: 8 bits`.
fn heading_with_bounds(kind: &str, name: &str, net: &Net) -> String {
    let bounds = match net.bounds {
        Some(bounds) => format!(" {bounds}"),
        None => String::new(),
    };
    let dimensions = net.dimensions.iter();
    let dimensions: String = dimensions.map(|bounds| format!(" {bounds}")).collect();
    let width = counted(net.cells().len(), "bit");

    format!("{kind}{bounds} {name}{dimensions}: {width}")
}

/// The heading for copies of several shapes, which gives only the widths that they have.
fn heading_with_widths(kind: &str, name: &str, copies: &[NetCopy]) -> String {
    let widths: BTreeSet<_> = copies.iter().map(|copy| copy.net.cells().len()).collect();
    let widths: Vec<_> = widths.iter().map(usize::to_string).collect();
    let widths = widths.join(" or ");

    format!("{kind} {name}: {widths} bits, with bounds that vary")
}

/// Whether the module has a parameter that an instance can set.
pub(super) fn has_parameters(module: &Module) -> bool {
    let mut items = module.items.iter();
    items.any(|item| matches!(item, Item::Parameter(parameter) if !parameter.kind.is_local))
}

/// Says which values of the module's parameters the other lines are true for.
pub(super) fn which_parameters(
    modules: &ElaboratedModules,
    mut layouts: impl Iterator<Item = LayoutId>,
) -> &'static str {
    if layouts.any(|layout| modules.is_instantiated(layout)) {
        "This is for the parameters that its instances in this design have."
    } else {
        "This is for the default parameters."
    }
}
