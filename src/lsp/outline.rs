//! The modules of a document, each with what it declares.

use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::analysis::Analysis;
use super::uri::Uri;
use crate::syntax::{Declared, Meaning, Module};

/// Of one module. Nobody reads a longer list, and editors grow slow with it.
const MOST_LISTED: usize = 10_000;

/// The protocol's numbers for the kinds of symbol.
#[derive(Clone, Copy)]
enum Kind {
    Module = 2,
    Namespace = 3,
    Field = 8,
    Variable = 13,
    Constant = 14,
    Object = 19,
    Operator = 25,
}

/// `flat_in` is the document's URI, if the editor takes only a list without nesting.
pub(super) fn outline(analysis: &Analysis, flat_in: Option<&Uri>) -> Vec<Value> {
    let (tree, mut symbols) = (analysis.parsed.tree(), Vec::new());
    for module in analysis.own_modules() {
        let (Some(range), Some(at)) = (
            analysis.range(module.span),
            analysis.range(module.name.span),
        ) else {
            continue;
        };
        // The protocol forbids an empty name, which a half-typed header has.
        let name = Some(tree.text(module.name))
            .filter(|name| !name.trim().is_empty())
            .unwrap_or("module");
        let members = members(analysis, module);
        let listed = members.iter().take(MOST_LISTED).filter_map(|member| {
            let (own, range) = (tree.text(member.name), analysis.range(member.name.span)?);
            let (kind, detail) = kind_and_detail(analysis, member.meaning);
            Some(match flat_in {
                Some(uri) => {
                    json!({"name": own, "kind": kind as u8, "location": {"uri": uri, "range": range}, "containerName": name})
                }
                None => json!({"name": own, "kind": kind as u8, "detail": detail, "range": range, "selectionRange": range}),
            })
        });
        if let Some(uri) = flat_in {
            symbols.push(json!({"name": name, "kind": Kind::Module as u8, "location": {"uri": uri, "range": range}}));
            symbols.extend(listed);
            continue;
        }
        let detail = match members.len() {
            ..=MOST_LISTED => "module".into(),
            count => format!("module; the first {MOST_LISTED} of {count} names"),
        };
        symbols.push(json!({
            "name": name, "kind": Kind::Module as u8, "detail": detail, "range": range,
            "selectionRange": if range.contains(at) { at } else { range },
            "children": listed.collect::<Vec<_>>(),
        }));
    }
    symbols
}

/// In the order of the text. A port that is declared again as a wire is listed once.
fn members<'a>(analysis: &'a Analysis, module: &'a Module) -> Vec<Declared<'a>> {
    let (tree, mut members, mut ports) = (analysis.parsed.tree(), Vec::new(), FxHashSet::default());
    tree.each_item(&module.items, |item| members.extend(tree.declared_by(item)));
    members.retain(|member| match member.meaning {
        Meaning::Net(Some(_)) => ports.insert(member.name.symbol),
        Meaning::Net(None) => !ports.contains(&member.name.symbol),
        _ => true,
    });
    members.sort_by_key(|member| member.name.span);
    members
}

fn kind_and_detail<'a>(analysis: &'a Analysis, meaning: Meaning) -> (Kind, &'a str) {
    match meaning {
        Meaning::Module(_) => (Kind::Module, "module"),
        Meaning::Net(Some(direction)) => (Kind::Field, direction.name()),
        Meaning::Net(None) | Meaning::Joint(_) => (Kind::Variable, "net"),
        Meaning::Parameter => (Kind::Constant, "parameter"),
        Meaning::Genvar => (Kind::Constant, "genvar"),
        Meaning::Gate(kind) => (Kind::Operator, kind.name()),
        Meaning::Instance(instance) => (Kind::Object, analysis.parsed.tree().text(instance.module)),
        Meaning::Block(_) => (Kind::Namespace, "generate block"),
    }
}
