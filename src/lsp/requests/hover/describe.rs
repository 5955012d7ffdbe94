//! Describes a name according to the kind of thing that it names.

use serde_json::{Value, json};

use super::excerpt::excerpt;
use super::macros::describe_macro;
use super::net::describe_net;
use super::parameter::describe_parameter;
use crate::lsp::analysis::Analysis;
use crate::lsp::position::Position;
use crate::lsp::requests::definition::reference_at;
use crate::lsp::requests::directives::macro_at;
use crate::lsp::solver::Job;
use crate::source::Span;
use crate::support::text::{printable, quoted_list};
use crate::syntax::{Definition, Meaning};

/// The hover for the name at this position, if it has just one definition.
pub(in crate::lsp::requests) fn hover(
    analysis: &Analysis,
    position: Position,
    job: Option<&Job>,
) -> Option<Value> {
    if let Some(used) = macro_at(analysis, position) {
        return plain_hover(analysis, used.span, &describe_macro(analysis, &used)?);
    }

    let reference = reference_at(analysis, position)?;
    let [definition] = &reference.definitions[..] else {
        return None;
    };

    let lines = describe(analysis, definition, reference.span, job)?;
    plain_hover(analysis, reference.span, &lines)
}

/// A hover is plain text, so that no name can be taken for markup.
fn plain_hover(analysis: &Analysis, name: Span, lines: &[String]) -> Option<Value> {
    let lines: Vec<_> = lines.iter().map(|line| printable(line)).collect();

    Some(json!({
        "contents": {"kind": "plaintext", "value": lines.join("\n")},
        "range": analysis.range(name)?,
    }))
}

/// The lines of the hover for the name at `used`, or `None` if there is nothing to say of such a name.
fn describe(
    analysis: &Analysis,
    definition: &Definition,
    used: Span,
    job: Option<&Job>,
) -> Option<Vec<String>> {
    let tree = analysis.parsed.tree();
    let name = tree.text(definition.name);

    let lines = match definition.meaning {
        Meaning::Net(direction) => describe_net(analysis, definition, direction, job),
        Meaning::Module(module) => {
            let line = analysis.line_name(module.name.span)?;
            let ports = quoted_list(module.ports.iter().map(|port| tree.text(port.name)));
            vec![format!("module {name} ({line})"), format!("Ports: {ports}")]
        }
        Meaning::Instance(instance) => {
            let module = tree.text(instance.module);
            vec![format!("{name}: an instance of `{module}`")]
        }
        Meaning::Gate(kind) => vec![format!("{name}: `{}` gate", kind.name())],
        Meaning::PortExpression(Some(nets)) => {
            let nets = excerpt(analysis, tree[nets].span);
            vec![format!("port {name}: it stands for `{nets}`")]
        }
        Meaning::PortExpression(None) => vec![format!("port {name}: it stands for nothing")],
        Meaning::Subroutine(subroutine) => {
            let line = analysis.line_name(subroutine.name.span)?;
            let declared = tree[subroutine.scope]
                .items
                .iter()
                .flat_map(|item| tree.declared_by(item));
            let arguments =
                declared.filter(|member| matches!(member.meaning, Meaning::Net(Some(_))));
            let arguments = quoted_list(arguments.map(|argument| tree.text(argument.name)));
            vec![
                format!("{} {name} ({line})", subroutine.keyword()),
                format!("Arguments: {arguments}"),
            ]
        }
        Meaning::Type => vec![format!(
            "type {name} ({})",
            analysis.line_name(definition.name.span)?
        )],
        Meaning::Parameter => describe_parameter(analysis, definition, used)?,
        Meaning::Genvar | Meaning::Block(_) | Meaning::NamedBlock(_) => {
            return None;
        }
    };
    Some(lines)
}
