//! Which module each name stands for, and which is the top.

use rustc_hash::{FxHashMap, FxHashSet};

use super::module::duplicate_name;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::support::names::Symbol;
use crate::support::text::quoted_list;
use crate::support::typo::nearest_name;
use crate::syntax::{Construct, Item, Module, Provenance, Tree};

/// The design's own modules hide a library's, and an earlier library hides a later one.
pub(super) fn index_modules(
    tree: &Tree,
    diagnostics: &mut Diagnostics,
) -> FxHashMap<Symbol, usize> {
    let mut modules = FxHashMap::default();
    for provenance in [Provenance::Design, Provenance::Library] {
        for (index, module) in tree
            .modules
            .iter()
            .enumerate()
            .filter(|(_, module)| module.provenance == provenance)
        {
            let first = *modules.entry(module.name.symbol).or_insert(index);
            if provenance == Provenance::Design
                && first != index
                && module.name.symbol != Symbol::NONE
            {
                diagnostics.report(duplicate_name(
                    tree.text(module.name),
                    module.name.span,
                    tree.modules[first].name.span,
                ));
            }
        }
    }
    modules
}

/// Whether it is a model or a test bench, whose faults matter only if the design uses it.
pub(super) fn is_behavioural(module: &Module) -> bool {
    let stores = || {
        module
            .items
            .iter()
            .any(|item| matches!(item, Item::Process(_)))
    };
    module.items.iter().any(|item| match *item {
        Item::Unsupported(Construct::Initial, _) => !stores(),
        Item::Unsupported(construct, at) => construct.is_behavioural() && at.symbol != Symbol::NONE,
        _ => false,
    })
}

/// The modules that could be the top.
pub(super) fn candidates(tree: &Tree, modules: &FxHashMap<Symbol, usize>) -> Vec<usize> {
    let own = || {
        tree.modules.iter().enumerate().filter(|&(index, module)| {
            module.provenance == Provenance::Design && modules[&module.name.symbol] == index
        })
    };
    // A test bench has no ports, and using a module does not make that one less of a top.
    let has_ports =
        |module: &Module| !module.ports.is_empty() || module.is_damaged || !module.is_verilog;
    let mut used = FxHashSet::<Symbol>::default();
    for (_, module) in own().filter(|(_, module)| has_ports(module)) {
        used.extend(&module.poisoned);
        tree.each_item(&module.items, |item| match item {
            Item::Instance(instance) if instance.module.symbol != module.name.symbol => {
                used.insert(instance.module.symbol);
            }
            _ => {}
        });
    }
    let mut best: Vec<_> = own().filter(|(_, module)| has_ports(module)).collect();
    let is_root = |module: &Module| !used.contains(&module.name.symbol);
    if !best.iter().any(|(_, module)| is_root(module)) {
        // They all instantiate one another, which elaborating any of them will show.
        best.truncate(1);
    }
    let preferences: [&dyn Fn(&Module) -> bool; 3] = [
        &is_root,
        &|module| !module.is_primitive && !module.is_subordinate,
        &|module| !is_behavioural(module),
    ];
    for prefer in preferences {
        if best.iter().any(|(_, module)| prefer(module)) {
            best.retain(|(_, module)| prefer(module));
        }
    }
    best.into_iter().map(|(index, _)| index).collect()
}

pub(super) fn ambiguous(tree: &Tree, candidates: &[usize]) -> Diagnostic {
    let names = || candidates.iter().map(|&index| tree.modules[index].name);
    let message = format!(
        "several modules could be the top: {}",
        quoted_list(names().map(|name| tree.text(name)))
    );
    let help = format!(
        "choose one, as in `--top {}`",
        names().next_back().map_or("", |name| tree.text(name))
    );
    names().take(6).fold(
        Diagnostic::new(Code::AmbiguousTop, message).help(help),
        |diagnostic, name| diagnostic.label(name.span, "nothing instantiates this"),
    )
}

pub(super) fn no_candidate(tree: &Tree) -> Diagnostic {
    match tree
        .modules
        .iter()
        .find(|module| module.provenance == Provenance::Design)
    {
        Some(module) => Diagnostic::new(
            Code::NoModule,
            "no module has ports, so there is nothing to ask about",
        )
        .label(module.name.span, "taken for a test bench")
        .help("add the design's file, or give this module inputs and outputs"),
        None => Diagnostic::new(Code::NoModule, "there is no module")
            .help("a design goes between `module name(ports);` and `endmodule`"),
    }
}

pub(super) fn unknown_top(tree: &Tree, name: &str) -> Diagnostic {
    let names = || {
        tree.modules
            .iter()
            .filter(|module| module.provenance == Provenance::Design)
            .map(|module| tree.text(module.name))
    };
    let help = nearest_name(name, names()).map_or_else(
        || format!("the modules are {}", quoted_list(names())),
        |near| format!("did you mean `{near}`?"),
    );
    Diagnostic::new(
        Code::BadArgument,
        format!("there is no module `{name}` to take as the top"),
    )
    .help(help)
}
