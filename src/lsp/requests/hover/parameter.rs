//! The hover of a parameter: its declaration, and the values that it has in the design.

use std::collections::BTreeSet;

use super::declaration::written_declaration;
use super::net::{has_parameters, which_parameters};
use super::number::{number_text, string_text};
use crate::elaborate::ParameterCopy;
use crate::lsp::analysis::Analysis;
use crate::source::Span;
use crate::syntax::{Connection, Definition, Instance, Item, Parameter, Selector};

/// The most values that are listed.
const MOST_LISTED: usize = 8;

const NO_VALUE: &str = "Its value is not known: this part is not used, or has an error.";
const NO_INTEGER: &str = "Its value is not known: it is a real number, or has an error.";

/// The lines of the hover for the name at `used`.
pub(super) fn describe_parameter(
    analysis: &Analysis,
    definition: &Definition,
    used: Span,
) -> Option<Vec<String>> {
    let parameter = parameter_of(definition)?;
    let line = analysis.line_name(parameter.name.span)?;

    // A member of an enumeration, and what a macro declares, have no declaration to quote.
    let declaration = written_declaration(analysis, parameter).unwrap_or_else(|| {
        let kind = if parameter.kind.is_local {
            "constant"
        } else {
            "parameter"
        };
        format!("{kind} {}", analysis.parsed.tree().text(parameter.name))
    });

    let mut lines = vec![format!("{declaration} ({line})")];
    lines.extend(describe_values(analysis, definition, parameter, used));
    Some(lines)
}

fn parameter_of<'a>(definition: &Definition<'a>) -> Option<&'a Parameter> {
    let items = match definition.block {
        Some(block) => &block.items,
        None => &definition.module.items,
    };
    items.iter().find_map(|item| match item {
        Item::Parameter(parameter) if parameter.name.span == definition.name.span => {
            Some(&**parameter)
        }
        _ => None,
    })
}

/// In an instance's `#(.W(8))`, only the values in that instance count.
fn describe_values(
    analysis: &Analysis,
    definition: &Definition,
    parameter: &Parameter,
    used: Span,
) -> Vec<String> {
    let Some(modules) = analysis.modules.as_deref() else {
        return vec![NO_VALUE.into()];
    };

    let mut copies = modules.parameter_copies(parameter.name.span);
    let instance = instance_setting(analysis, used);
    if let Some(instance) = instance {
        let layouts: BTreeSet<_> = modules.layouts_of_instance(instance).collect();
        copies.retain(|copy| layouts.contains(&copy.layout));
    }

    if copies.is_empty() {
        return vec![NO_VALUE.into()];
    }
    if copies.iter().all(|copy| copy.digits.is_empty()) {
        return vec![NO_INTEGER.into()];
    }

    let values = distinct_values(analysis, parameter, &copies);
    let listed = list(&values);
    match (instance, values.len()) {
        (Some(_), 1) => vec![format!("Value in this instance: {listed}")],
        (Some(_), _) => vec![format!(
            "The copies of this instance give it different values: {listed}"
        )],
        (None, 1) if has_parameters(definition.module) => {
            let layouts = copies.iter().map(|copy| copy.layout);
            vec![
                format!("Value: {listed}"),
                which_parameters(modules, layouts).into(),
            ]
        }
        (None, 1) => vec![format!("Value: {listed}")],
        (None, _) if varies_within_a_module(&copies) => {
            vec![format!(
                "The turns of a loop give it different values: {listed}"
            )]
        }
        (None, _) => vec![format!(
            "The module's instances give it different values: {listed}"
        )],
    }
}

/// The span of an instance's name, if `used` is the name in one of its parameter overrides.
fn instance_setting(analysis: &Analysis, used: Span) -> Option<Span> {
    let is_used =
        |given: &Connection| matches!(given.to, Selector::Name(name) if name.span == used);
    let sets_it = |instance: &Instance| instance.overrides.iter().any(is_used);

    let mut found = None;
    for module in analysis.own_modules() {
        analysis.parsed.tree().each_item(&module.items, |item| {
            if let Item::Instance(instance) = item
                && sets_it(instance)
            {
                found = Some(instance.name.span);
            }
        });
    }
    found
}

/// The text of each value once, in the order of elaboration.
fn distinct_values(
    analysis: &Analysis,
    parameter: &Parameter,
    copies: &[ParameterCopy],
) -> Vec<String> {
    // Verilog keeps no type for a string, so the default value has to say that one is meant.
    let default = &analysis.parsed.tree()[parameter.value];
    let is_string = analysis.sources.text(default.span).starts_with('"');

    let mut seen = BTreeSet::new();
    let mut values = Vec::new();
    for copy in copies {
        let string = if is_string {
            string_text(&copy.digits)
        } else {
            None
        };
        let value = string.unwrap_or_else(|| number_text(copy));
        if seen.insert(value.clone()) {
            values.push(value);
        }
    }
    values
}

fn list(values: &[String]) -> String {
    if values.len() <= MOST_LISTED {
        return values.join(", ");
    }
    let first = values[..MOST_LISTED].join(", ");
    format!("{first} and {} more", values.len() - MOST_LISTED)
}

/// The copies of one elaborated module follow one another.
fn varies_within_a_module(copies: &[ParameterCopy]) -> bool {
    let mut pairs = copies.windows(2);
    pairs.any(|pair| pair[0].layout == pair[1].layout && pair[0].digits != pair[1].digits)
}
