//! Chooses the top module: the one that the user names, or else the one that nothing instantiates.

use rustc_hash::FxHashSet;

use super::instance::{Definitions, ModuleId};
use super::lint::has_storage;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::support::names::Symbol;
use crate::support::text::{quoted_list, shell_word};
use crate::support::typo::nearest_name;
use crate::syntax::{
    Construct, Item, Module, Name, Process, Provenance, Statement, StatementId, Tree, Trigger,
};

const MOST_CANDIDATES_LABELLED: usize = 6;

/// The module with the name that is `wanted`, or without one, all that could be the top.
pub(crate) fn choose(
    tree: &Tree,
    definitions: &Definitions,
    wanted: Option<&str>,
    diagnostics: &mut Diagnostics,
) -> Vec<ModuleId> {
    let tops = match wanted {
        Some(name) => {
            let symbol = tree.names.find(name);
            Vec::from_iter(symbol.and_then(|symbol| definitions.get(symbol)))
        }
        None => candidates(tree, definitions, diagnostics),
    };

    if tops.is_empty() && !diagnostics.has_errors() {
        diagnostics.report(match wanted {
            Some(name) => unknown_top(tree, name),
            None => no_candidate(tree),
        });
    }
    tops
}

/// Whether it is RTL, a model or a test bench. Beside a netlist it is not the top, and its faults
/// matter only if the design uses it.
pub(crate) fn is_behavioural(tree: &Tree, module: &Module) -> bool {
    let is_behavioural = |item: &Item| match *item {
        Item::Unsupported(Construct::Initial, _) => !has_storage(tree, &module.items),
        Item::Unsupported(construct, at) => construct.is_behavioural() && at.symbol != Symbol::NONE,
        Item::Process(ref process) => match process.trigger {
            Trigger::Start => !has_storage(tree, &module.items),
            _ => !is_plain_storage(tree, process),
        },
        Item::Subroutine(_) | Item::TypeName(_) => true,
        _ => false,
    };
    module.has_unread_behaviour || module.items.iter().any(is_behavioural)
}

/// Whether the block is a flip-flop or latch as netlists have them: only assignments and `if`, and
/// for a latch no last `else`.
fn is_plain_storage(tree: &Tree, process: &Process) -> bool {
    let mut statements = tree.statements_in(process.body);

    match process.trigger {
        Trigger::Edges(_) | Trigger::Latch => statements
            .all(|statement| !matches!(statement, Statement::Case(_) | Statement::Loop { .. })),
        Trigger::AnyChange => {
            let is_if = |statement: StatementId| matches!(tree[statement], Statement::If { .. });
            is_if(process.body)
                && statements.all(|statement| match *statement {
                    Statement::If { otherwise, .. } => otherwise.is_none_or(is_if),
                    _ => matches!(statement, Statement::Assign { .. }),
                })
        }
        Trigger::Changes(_) | Trigger::Start => false,
    }
}

fn candidates(
    tree: &Tree,
    definitions: &Definitions,
    diagnostics: &mut Diagnostics,
) -> Vec<ModuleId> {
    let module = |id: ModuleId| &tree.modules[id.index()];

    // A test bench is no top, and using a module does not make that one less of a top.
    let is_eligible = |&id: &ModuleId| {
        module(id).provenance == Provenance::Design
            && definitions.get(module(id).name.symbol) == Some(id)
            && !is_test_bench(module(id))
    };
    let all = (0..tree.modules.len()).map(ModuleId::new);
    let eligible: Vec<_> = all.filter(is_eligible).collect();
    let mut best = eligible.clone();

    let instantiated = instantiated_by(tree, best.iter().map(|&id| module(id)));
    let is_root = |module: &Module| !instantiated.contains(&module.name.symbol);
    if !best.iter().any(|&id| is_root(module(id))) {
        // They all instantiate one another, which elaborating any of them will show.
        best.truncate(1);
    }

    prefer(tree, &mut best, is_root);
    prefer(tree, &mut best, |module| {
        !module.is_primitive && !module.is_subordinate && !definitions.is_black_box(module)
    });
    prefer(tree, &mut best, |module| !is_behavioural(tree, module));

    // A BLIF file's first model is its top, even if a later one uses it.
    if let [root, ..] = best[..]
        && module(root).is_subordinate
        && let Some(&first) = eligible
            .iter()
            .rfind(|&&id| id < root && !module(id).is_subordinate)
        && !definitions.is_black_box(module(first))
    {
        diagnostics.report(first_model_is_used(
            tree,
            module(first).name,
            module(root).name,
        ));
        return vec![first];
    }
    best
}

fn first_model_is_used(tree: &Tree, first: Name, root: Name) -> Diagnostic {
    let message = format!(
        "`{}` is taken as the top, since it is the first model",
        tree.text(first)
    );

    Diagnostic::new(Code::ToolDependent, message)
        .label(first.span, "another model uses this one")
        .label(root.span, "nothing uses this one")
        .help(format!(
            "choose with `--top`, as in `--top {}`",
            shell_word(tree.text(root))
        ))
}

fn is_test_bench(module: &Module) -> bool {
    module.ports.is_empty() && !module.is_damaged && module.is_verilog
}

/// The names of the other modules that these instantiate, or may in statements that were not read.
fn instantiated_by<'a>(
    tree: &'a Tree,
    modules: impl Iterator<Item = &'a Module>,
) -> FxHashSet<Symbol> {
    let mut names = FxHashSet::default();
    for module in modules {
        names.extend(&module.poisoned);
        tree.each_item(&module.items, |item| {
            if let Item::Instance(instance) = item
                && instance.module.symbol != module.name.symbol
            {
                names.insert(instance.module.symbol);
            }
        });
    }
    names
}

/// Keeps the candidates that pass the test, unless none does.
fn prefer(tree: &Tree, candidates: &mut Vec<ModuleId>, test: impl Fn(&Module) -> bool) {
    let passes = |id: &ModuleId| test(&tree.modules[id.index()]);
    if candidates.iter().any(passes) {
        candidates.retain(passes);
    }
}

pub(crate) fn ambiguous(tree: &Tree, candidates: &[Name]) -> Diagnostic {
    let names = quoted_list(candidates.iter().map(|&name| tree.text(name)));
    let example = candidates.last().map_or("", |&name| tree.text(name));

    let message = format!("several modules could be the top: {names}");
    let mut error = Diagnostic::new(Code::AmbiguousTop, message)
        .help(format!("choose one, as in `--top {example}`"));
    for name in candidates.iter().take(MOST_CANDIDATES_LABELLED) {
        error = error.label(name.span, "nothing instantiates this");
    }
    error
}

/// The modules that are not from a library.
fn own_modules(tree: &Tree) -> impl Iterator<Item = &Module> {
    let modules = tree.modules.iter();
    modules.filter(|module| module.provenance == Provenance::Design)
}

fn no_candidate(tree: &Tree) -> Diagnostic {
    let Some(module) = own_modules(tree).next() else {
        return Diagnostic::new(Code::NoModule, "there is no module")
            .help("a design goes between `module name(ports);` and `endmodule`");
    };

    let message = "no module has ports, so there is nothing to ask about";
    Diagnostic::new(Code::NoModule, message)
        .label(module.name.span, "taken for a test bench")
        .help("add the design's file, or give this module inputs and outputs")
}

fn unknown_top(tree: &Tree, name: &str) -> Diagnostic {
    let names = || own_modules(tree).map(|module| tree.text(module.name));
    let help = match nearest_name(name, names()) {
        Some(near) => format!("did you mean `{near}`?"),
        None => format!("the modules are {}", quoted_list(names())),
    };

    let message = format!("there is no module `{name}` to take as the top");
    Diagnostic::new(Code::BadArgument, message).help(help)
}
