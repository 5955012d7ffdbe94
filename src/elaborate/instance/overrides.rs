//! The values that an instance gives to its module's parameters, as in `adder #(.WIDTH(8))`.

use std::collections::BTreeMap;

use super::connection_list::{check_one_style, connected_name, connected_twice};
use super::defparams::{Defparam, apply_defparams};
use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::context::Context;
use crate::elaborate::lower::Lowerer;
use crate::elaborate::report::Reporter;
use crate::elaborate::scope::Override;
use crate::support::names::Symbol;
use crate::support::text::{counted, quoted_list};
use crate::support::typo::{nearest, nearest_name};
use crate::syntax::{Connection, Instance, Item, Module, Name, Parameter, Selector, Tree};

/// All that is set in one instance of a module.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Overrides {
    /// For its own parameters. Of two for one parameter, the first counts.
    pub parameters: Vec<Override>,
    /// For the instances inside it.
    pub defparams: Vec<Defparam>,
}

pub(crate) fn instance_overrides(
    lowerer: &mut Lowerer,
    instance: &Instance,
    module: &Module,
) -> Result<Overrides, Reported> {
    // After a primitive's name, `#` gives a delay.
    if module.is_primitive {
        return Ok(Overrides::default());
    }

    let context = lowerer.context;
    let given = &instance.overrides;
    check_one_style(lowerer.reporter, given)?;

    let mut overrides = Overrides::default();
    let mut in_order = settable_parameters(module);
    for (position, connection) in given.iter().enumerate() {
        let parameter = if let Selector::Name(name) = connection.to {
            check_settable(context, lowerer.reporter, module, name)?;
            name.symbol
        } else if let Some(parameter) = in_order.next() {
            parameter.name.symbol
        } else {
            return Err(report_surplus(lowerer, module, given, position));
        };

        let sets_it = |earlier: &&Connection| connected_name(earlier) == Some(parameter);
        if let Some(earlier) = given[..position].iter().find(sets_it) {
            let name = context.text(parameter);
            let error = connected_twice("parameter", name, earlier.span, connection.span);
            return Err(lowerer.report(error));
        }

        if let Some(value) = connection.value {
            overrides
                .parameters
                .push(Override::new(lowerer, parameter, value)?);
        }
    }
    Ok(overrides)
}

/// The parameters that are set on an instance of an undefined module, each as `NAME = value`. One
/// that is set by position goes by its number.
pub(crate) fn undeclared_parameters(
    lowerer: &mut Lowerer,
    instance: &Instance,
    defparams: Vec<Defparam>,
) -> Result<Vec<String>, Reported> {
    let context = lowerer.context;
    let mut values = BTreeMap::new();

    for (position, connection) in instance.overrides.iter().enumerate() {
        let name = match connected_name(connection) {
            Some(name) => context.text(name).to_owned(),
            None => format!("#{}", position + 1),
        };
        if let Some(value) = connection.value {
            values.insert(name, Override::new(lowerer, Symbol::NONE, value)?.value);
        }
    }

    let mut later = Overrides::default();
    apply_defparams(lowerer, &mut later, defparams, None)?;
    for given in later.parameters {
        values.insert(context.text(given.parameter).to_owned(), given.value);
    }

    let settings = values
        .into_iter()
        .map(|(name, value)| format!("{name} = {}", value.text()));
    Ok(settings.collect())
}

/// Checks that `name` is a parameter of the module that can be set.
pub(crate) fn check_settable(
    context: Context,
    reporter: &mut Reporter,
    module: &Module,
    name: Name,
) -> Result<(), Reported> {
    let declared = parameters(module).find(|parameter| parameter.name.symbol == name.symbol);

    // Only Verilog can declare parameters, so another format's black box takes any.
    let takes_any = module.is_marked_black_box && !module.is_verilog;
    if takes_any || declared.is_some_and(|parameter| !parameter.kind.is_local) {
        return Ok(());
    }

    // It may be declared in a part of the module that could not be read.
    if module.is_damaged || module.poisoned.contains(&name.symbol) {
        reporter.report_reading_faults(module);
        return Err(Reported);
    }

    let error = match declared {
        Some(local) => local_parameter(context.tree, module, name, local),
        None => unknown_parameter(context.tree, module, name),
    };
    Err(reporter.report_even_if_partial(error))
}

fn parameters(module: &Module) -> impl Iterator<Item = &Parameter> {
    module.items.iter().filter_map(|item| match item {
        Item::Parameter(parameter) => Some(&**parameter),
        _ => None,
    })
}

fn settable_parameters(module: &Module) -> impl Iterator<Item = &Parameter> {
    parameters(module).filter(|parameter| !parameter.kind.is_local)
}

/// Reports the value at `position` as one more than the module has parameters for.
#[cold]
fn report_surplus(
    lowerer: &mut Lowerer,
    module: &Module,
    given: &[Connection],
    position: usize,
) -> Reported {
    if module.is_damaged || !module.poisoned.is_empty() {
        lowerer.reporter.report_reading_faults(module);
        return Reported;
    }

    let message = format!(
        "`{}` has {}, but is given {}",
        lowerer.context.text(module.name.symbol),
        counted(position, "parameter"),
        given.len()
    );
    let error = Diagnostic::new(Code::UnknownParameter, message)
        .label(given[position].span, "no parameter is left for this")
        .help("remove it; only a gate takes a delay here");
    lowerer.report(error)
}

fn local_parameter(tree: &Tree, module: &Module, set: Name, local: &Parameter) -> Diagnostic {
    let name = tree.text(set);
    let owner = tree.text(module.name);
    let message = format!("`{name}` is local to `{owner}`, and cannot be set");
    Diagnostic::new(Code::UnknownParameter, message)
        .label(set.span, "set here")
        .label(local.name.span, "declared as a `localparam` here")
        .help("declare it as a `parameter`")
}

fn unknown_parameter(tree: &Tree, module: &Module, set: Name) -> Diagnostic {
    let name = tree.text(set);
    let settable = || settable_parameters(module).map(|parameter| tree.text(parameter.name));
    let declarations = parameters(module).map(|other| (tree.text(other.name), other.name.span));
    let similar = nearest(name, declarations).unwrap_or_default();

    let message = format!("`{}` has no parameter `{name}`", tree.text(module.name));
    Diagnostic::new(Code::UnknownParameter, message)
        .label(set.span, "set here")
        .label(similar, "the module has this one")
        .help(format!("its parameters are: {}", quoted_list(settable())))
        .suggest(set.span, nearest_name(name, settable()))
}
