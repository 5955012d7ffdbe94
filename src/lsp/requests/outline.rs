//! The outline of a document: its modules, each with what it declares.
//!
//! The protocol has two forms of outline, a tree and an older flat list. Both are written from the
//! same symbols.

use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use crate::lsp::analysis::Analysis;
use crate::lsp::position::Range;
use crate::lsp::uri::Uri;
use crate::syntax::{Declared, Meaning, Module, Tree};

/// The most names to list for a module. Nobody reads a longer list, and editors grow slow with it.
const MOST_LISTED: usize = 10_000;

/// The protocol's numbers for the kinds of symbol.
#[derive(Clone, Copy)]
enum SymbolKind {
    Module = 2,
    Namespace = 3,
    Field = 8,
    Enum = 10,
    Function = 12,
    Variable = 13,
    Constant = 14,
    Object = 19,
    Operator = 25,
}

/// A module, as the outline lists it.
struct ModuleSymbol<'a> {
    name: &'a str,
    /// The whole module.
    range: Range,
    /// What the editor selects when the user picks it.
    selection: Range,
    members: Vec<MemberSymbol<'a>>,
    /// How many names it declares, whether they are listed or not.
    declared_count: usize,
}

/// A name that a module declares, as the outline lists it.
struct MemberSymbol<'a> {
    name: &'a str,
    kind: SymbolKind,
    /// What the editor shows beside the name.
    detail: &'a str,
    /// The name in its declaration.
    range: Range,
}

/// The outline as a tree, in which the members of a module are its children.
pub(super) fn nested_outline(analysis: &Analysis) -> Value {
    module_symbols(analysis)
        .map(|module| nested_module(&module))
        .collect()
}

fn nested_module(module: &ModuleSymbol) -> Value {
    let detail = match module.declared_count {
        ..=MOST_LISTED => "module".into(),
        count => format!("module; the first {MOST_LISTED} of {count} names"),
    };
    let children: Vec<_> = module.members.iter().map(nested_member).collect();

    json!({
        "name": module.name,
        "kind": SymbolKind::Module as u8,
        "detail": detail,
        "range": module.range,
        "selectionRange": module.selection,
        "children": children,
    })
}

fn nested_member(member: &MemberSymbol) -> Value {
    json!({
        "name": member.name,
        "kind": member.kind as u8,
        "detail": member.detail,
        "range": member.range,
        "selectionRange": member.range,
    })
}

/// The outline as a list, in which each member follows its module and names it.
pub(super) fn flat_outline(analysis: &Analysis, uri: &Uri) -> Value {
    let mut symbols = Vec::new();

    for module in module_symbols(analysis) {
        symbols.push(json!({
            "name": module.name,
            "kind": SymbolKind::Module as u8,
            "location": {"uri": uri, "range": module.range},
        }));

        for member in &module.members {
            symbols.push(json!({
                "name": member.name,
                "kind": member.kind as u8,
                "location": {"uri": uri, "range": member.range},
                "containerName": module.name,
            }));
        }
    }

    symbols.into()
}

fn module_symbols(analysis: &Analysis) -> impl Iterator<Item = ModuleSymbol<'_>> {
    let modules = analysis.own_modules();
    modules.filter_map(|module| module_symbol(analysis, module))
}

/// Returns `None` for a module that stands in an included file.
fn module_symbol<'a>(analysis: &'a Analysis, module: &'a Module) -> Option<ModuleSymbol<'a>> {
    let tree = analysis.parsed.tree();
    let range = analysis.range(module.span)?;
    let name_range = analysis.range(module.name.span)?;

    // The protocol forbids an empty name, which a half-typed header has, and a selection that lies
    // outside the range.
    let written = tree.text(module.name);
    let name = if written.trim().is_empty() {
        "module"
    } else {
        written
    };
    let selection = if range.contains(name_range) {
        name_range
    } else {
        range
    };

    let declared = declared_in(tree, module);
    let members = declared
        .iter()
        .take(MOST_LISTED)
        .filter_map(|member| member_symbol(analysis, member))
        .collect();

    Some(ModuleSymbol {
        name,
        range,
        selection,
        members,
        declared_count: declared.len(),
    })
}

/// The names that a module declares, in the order of the text. A port that is declared again as a
/// wire is listed once.
fn declared_in<'a>(tree: &'a Tree, module: &'a Module) -> Vec<Declared<'a>> {
    let mut declared = Vec::new();
    tree.each_item(&module.items, |item| {
        declared.extend(tree.declared_by(item));
    });

    let mut ports = FxHashSet::default();
    declared.retain(|member| match member.meaning {
        Meaning::Net(Some(_direction)) => ports.insert(member.name.symbol),
        Meaning::Net(None) => !ports.contains(&member.name.symbol),
        _ => true,
    });

    declared.sort_by_key(|member| member.name.span);
    declared
}

/// Returns `None` for a name that stands in an included file.
fn member_symbol<'a>(analysis: &'a Analysis, member: &Declared) -> Option<MemberSymbol<'a>> {
    let tree = analysis.parsed.tree();
    let (kind, detail) = match member.meaning {
        Meaning::Module(_) => (SymbolKind::Module, "module"),
        Meaning::Net(Some(direction)) => (SymbolKind::Field, direction.name()),
        Meaning::Net(None) | Meaning::PortExpression(_) => (SymbolKind::Variable, "net"),
        Meaning::Parameter => (SymbolKind::Constant, "parameter"),
        Meaning::Genvar => (SymbolKind::Constant, "genvar"),
        Meaning::Gate(kind) => (SymbolKind::Operator, kind.name()),
        Meaning::Instance(instance) => (SymbolKind::Object, tree.text(instance.module)),
        Meaning::Block(_) => (SymbolKind::Namespace, "generate block"),
        Meaning::NamedBlock(_) => (SymbolKind::Namespace, "block"),
        Meaning::Subroutine(subroutine) => (SymbolKind::Function, subroutine.keyword()),
        Meaning::Type => (SymbolKind::Enum, "type"),
    };

    Some(MemberSymbol {
        name: tree.text(member.name),
        kind,
        detail,
        range: analysis.range(member.name.span)?,
    })
}
