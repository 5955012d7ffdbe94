//! What is said of the name under the pointer. It is plain text, so that any name stays text.

use std::collections::BTreeSet;

use super::analysis::{Analysis, NetCopy};
use super::solver::Job;
use crate::circuit::{LayoutId, Net};
use crate::elaborate::{Driver, ElaboratedModules};
use crate::source::Span;
use crate::support::text::{counted, printable, quoted_list, shortened};
use crate::syntax::{Definition, Direction, Item, Meaning, Module, NetKind, Selector};

/// Of a net's drivers, and of its constant bits.
const MOST_NAMED: usize = 8;

pub(super) fn hover(
    analysis: &Analysis,
    definition: &Definition,
    job: Option<&Job>,
) -> Option<String> {
    let tree = analysis.parsed.tree();
    let name = tree.text(definition.name);
    let lines = match definition.meaning {
        Meaning::Net(direction) => net(analysis, definition, direction, job),
        Meaning::Module(module) => vec![
            format!("module {name} ({})", analysis.line_name(module.name.span)?),
            format!(
                "Ports: {}",
                quoted_list(module.ports.iter().map(|port| tree.text(port.name)))
            ),
        ],
        Meaning::Instance(instance) => vec![format!(
            "{name}: an instance of `{}`",
            tree.text(instance.module)
        )],
        Meaning::Gate(kind) => vec![format!("{name}: `{}` gate", kind.name())],
        Meaning::Joint(nets) => {
            let nets = nets.map_or("nothing".into(), |nets| {
                format!("`{}`", quoted(analysis, tree[nets].span))
            });
            vec![format!("port {name}: it stands for {nets}")]
        }
        Meaning::Parameter | Meaning::Genvar | Meaning::Block(_) => return None,
    };
    Some(
        lines
            .iter()
            .map(|line| printable(line))
            .collect::<Vec<_>>()
            .join("\n"),
    )
}

/// One net of the text is many in the design, with each set of parameters and turn of a loop.
type Copies<'a> = [(LayoutId, &'a Net)];

fn net(
    analysis: &Analysis,
    definition: &Definition,
    direction: Option<Direction>,
    job: Option<&Job>,
) -> Vec<String> {
    let (tree, Definition { name, module, .. }) = (analysis.parsed.tree(), *definition);
    let (kind, copies) = (
        direction.map_or("net", Direction::name),
        analysis
            .copies(definition)
            .into_iter()
            .map(|NetCopy { layout, net }| (layout, net))
            .collect::<Vec<_>>(),
    );
    let (Some(modules), [(_, first), ..]) = (analysis.modules.as_deref(), &copies[..]) else {
        let reason = "Nothing more is known: this part is not used, or has an error.";
        return vec![format!("{kind} {}", tree.text(name)), reason.into()];
    };

    let widths: BTreeSet<_> = copies.iter().map(|(_, net)| net.cells().len()).collect();
    let is_one_shape = copies
        .iter()
        .all(|(_, net)| (net.bounds, &net.dimensions) == (first.bounds, &first.dimensions));
    let heading = if is_one_shape {
        let bounds = first
            .bounds
            .map(|bounds| format!(" {bounds}"))
            .unwrap_or_default();
        let dimensions: String = first
            .dimensions
            .iter()
            .map(|bounds| format!(" {bounds}"))
            .collect();
        format!(
            "{kind}{bounds} {}{dimensions}: {}",
            tree.text(name),
            counted(first.cells().len(), "bit")
        )
    } else {
        let widths: Vec<_> = widths.iter().map(usize::to_string).collect();
        format!(
            "{kind} {}: {} bits, with bounds that vary",
            tree.text(name),
            widths.join(" or ")
        )
    };
    let mut lines = vec![heading];
    lines.extend(drivers(analysis, module, modules, &copies));
    if direction != Some(Direction::Input) {
        lines.push(constancy(modules, &copies, is_one_shape, job));
    }
    if module
        .items
        .iter()
        .any(|item| matches!(item, Item::Parameter(parameter) if !parameter.kind.is_local))
    {
        lines.push(
            match copies
                .iter()
                .any(|&(layout, _)| modules.is_instantiated(layout))
            {
                true => "This is for the parameters that its instances in this design have.".into(),
                false => "This is for the default parameters.".into(),
            },
        );
    }
    lines
}

fn drivers(
    analysis: &Analysis,
    module: &Module,
    modules: &ElaboratedModules,
    copies: &Copies,
) -> Vec<String> {
    let bits = copies
        .iter()
        .flat_map(|&(layout, net)| net.cells().map(move |cell| modules.driver(layout, cell)));
    let drivers: BTreeSet<_> = bits.collect();
    let describe = |driver: &Driver| match *driver {
        Driver::Outside => "Driven from outside the module.".into(),
        Driver::Nothing if drivers.len() == 1 => "Nothing drives it.".into(),
        Driver::Nothing => "Some of its bits have no driver.".into(),
        Driver::At(span) => {
            let line = analysis.line_name(span).unwrap_or_default();
            let statement = statement_at(analysis, module, span);
            statement.map_or_else(
                || format!("Driven at {line}."),
                |statement| format!("Driven by {statement} ({line})."),
            )
        }
    };
    let mut lines: Vec<String> = drivers.iter().take(MOST_NAMED).map(describe).collect();
    lines.extend(
        (drivers.len() > MOST_NAMED)
            .then(|| format!("It has {} in all.", counted(drivers.len(), "driver"))),
    );
    lines
}

fn quoted(analysis: &Analysis, span: Span) -> String {
    shortened(
        &analysis
            .sources
            .text(span)
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" "),
        80,
    )
    .into()
}

fn statement_at(analysis: &Analysis, module: &Module, driver: Span) -> Option<String> {
    let (tree, mut found) = (analysis.parsed.tree(), None);
    let holds = |span: Span| span.start <= driver.start && driver.start < span.end;
    let is_wired_in = |item| {
        tree.wiring(item)
            .into_iter()
            .any(|expr| tree[expr].span == driver)
    };
    let quoted = |span| quoted(analysis, span);
    tree.each_item(&module.items, |item| match item {
        Item::Gate(gate)
            if gate.span == driver
                || is_wired_in(item)
                || !gate.span.is_from_macro() && holds(gate.span) =>
        {
            let name = Some(tree.text(gate.name)).filter(|name| !name.is_empty());
            found = Some(match name {
                Some(name) => format!("the `{}` gate `{name}`", gate.kind.name()),
                None => format!("a nameless `{}` gate", gate.kind.name()),
            });
        }
        Item::Assign { target, value } if holds(tree[*target].span) && module.is_verilog => {
            found = Some(format!(
                "`assign {} = {}`",
                quoted(tree[*target].span),
                quoted(tree[*value].span)
            ));
        }
        Item::Declaration(declaration) => {
            let Some(net) = declaration.nets.iter().find(|net| net.name.span == driver) else {
                return;
            };
            match (declaration.kind, net.value) {
                (Some(NetKind::Supply(level)), _) => {
                    found = Some(format!("`supply{}`", u8::from(level)))
                }
                (_, Some(value)) => found = Some(format!("`{}`", quoted(tree[value].span))),
                _ => {}
            }
        }
        Item::Process(process) if holds(process.span) || is_wired_in(item) => {
            found = Some(
                if process.is_latch {
                    "a latch"
                } else {
                    "a flip-flop"
                }
                .into(),
            );
        }
        Item::Instance(instance) => {
            let Some(at) = instance
                .connections
                .iter()
                .position(|connection| holds(connection.span))
            else {
                return;
            };
            let by_position = || {
                tree.modules[tree.module_index(instance.module.symbol)?]
                    .ports
                    .get(at)
            };
            let port = match instance.connections[at].to {
                Selector::Name(name) => Some(name),
                Selector::Position => by_position().map(|port| port.name),
                Selector::Rest => None,
            };
            let port = port.map_or("a port".into(), |port| {
                format!("port `{}`", tree.text(port))
            });
            let whole = format!(
                "{} {}",
                tree.text(instance.module),
                tree.text(instance.name)
            );
            found = Some(format!("{port} of `{}`", whole.trim_end()));
        }
        _ => {}
    });
    found
}

/// A bit counts as constant only if it has the same value in every copy.
fn constancy(
    modules: &ElaboratedModules,
    copies: &Copies,
    is_one_shape: bool,
    job: Option<&Job>,
) -> String {
    let Some(job) = job else {
        return "The solver looks for constants once there are no errors.".into();
    };
    let Some(constants) = job.wait_for_constants() else {
        return "The solver is still looking for constants.".into();
    };
    let (layout, first) = copies[0];
    let value = |position: usize| {
        let mut values = copies.iter().map(|&(layout, net)| {
            constants
                .get(&(layout, net.cells().nth(position)?))
                .filter(|_| is_one_shape)
        });
        values
            .next()?
            .filter(|&value| values.all(|other| other == Some(value)))
            .map(|&value| u8::from(value))
    };
    let width = first.cells().len();
    let proved: Vec<_> = (0..width)
        .rev()
        .filter_map(|position| Some((position, value(position)?)))
        .collect();
    match proved[..] {
        [] => "Not proved constant.".into(),
        [(_, value)] if width == 1 => format!("Proved constant: always {value}."),
        _ if proved.len() == width && first.dimensions.is_empty() => {
            let bits: String = proved.iter().map(|bit| bit.1.to_string()).collect();
            format!(
                "Proved constant: always {width}'b{}.",
                shortened(&bits, 128)
            )
        }
        _ => {
            let name = |position| modules.bit_name(layout, first, first.cells().start + position);
            let mut bits: Vec<_> = proved
                .iter()
                .take(MOST_NAMED)
                .map(|&(at, value)| format!("{} = {value}", name(at)))
                .collect();
            bits.extend(
                (proved.len() > MOST_NAMED).then(|| counted(proved.len() - MOST_NAMED, "more bit")),
            );
            format!("Proved constant in part: {}.", bits.join(", "))
        }
    }
}
