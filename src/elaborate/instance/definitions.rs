//! Which module each name stands for, and the errors for an instance that cannot have it.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::connection_list::is_positional;
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Reported};
use crate::elaborate::context::Context;
use crate::elaborate::report::Reporter;
use crate::elaborate::scope::duplicate_name;
use crate::support::index::index_type;
use crate::support::names::Symbol;
use crate::support::text::shell_word;
use crate::support::typo::nearest_name;
use crate::syntax::{
    Construct, Direction, GateKind, Instance, Item, Module, Provenance, Tree, verilog_identifier,
};

index_type! {
    /// A module as it is written, by its place among the tree's modules.
    ModuleId
}

/// The modules of the design and of its libraries, by name.
pub(crate) struct Definitions {
    by_name: FxHashMap<Symbol, ModuleId>,
    /// The names that the user made black boxes.
    black_boxes: FxHashSet<Symbol>,
    /// The names that have been reported as unknown.
    missing: FxHashSet<Symbol>,
    /// The names that have been reported as left out.
    left_out: FxHashSet<Symbol>,
}

impl Definitions {
    /// The design's own modules hide a library's, and an earlier library hides a later one. But a
    /// stub gives way to any definition that can be read.
    pub fn new(tree: &Tree, black_boxes: &[String], diagnostics: &mut Diagnostics) -> Self {
        let with_provenance = |provenance| {
            let modules = tree.modules.iter().enumerate();
            modules.filter(move |(_, module)| module.provenance == provenance)
        };

        let mut by_name = FxHashMap::default();
        for (index, module) in
            with_provenance(Provenance::Design).chain(with_provenance(Provenance::Library))
        {
            let name = module.name;
            let mut entry = match by_name.entry(name.symbol) {
                Entry::Occupied(entry) => entry,
                Entry::Vacant(entry) => {
                    entry.insert(ModuleId::new(index));
                    continue;
                }
            };

            let earlier = &tree.modules[entry.get().index()];
            if is_stub(earlier) {
                // Of two stubs, only one in Verilog has the parameters.
                let says_more = !is_stub(module) || module.is_verilog && !earlier.is_verilog;
                if says_more && is_readable(tree, module) {
                    entry.insert(ModuleId::new(index));
                }
            } else if module.provenance == Provenance::Design
                && !is_stub(module)
                && name.symbol != Symbol::NONE
            {
                diagnostics.report(duplicate_name(
                    tree.text(name),
                    name.span,
                    earlier.name.span,
                ));
            }
        }

        Self {
            by_name,
            black_boxes: black_boxes
                .iter()
                .filter_map(|name| tree.names.find(name))
                .collect(),
            missing: FxHashSet::default(),
            left_out: FxHashSet::default(),
        }
    }

    /// Whether an instance of the module is to be made without its inside.
    pub fn is_black_box(&self, module: &Module) -> bool {
        module.is_marked_black_box
            || is_stub(module)
            || self.is_chosen_black_box(module.name.symbol)
    }

    pub fn is_chosen_black_box(&self, module: Symbol) -> bool {
        self.black_boxes.contains(&module)
    }

    pub fn get(&self, name: Symbol) -> Option<ModuleId> {
        self.by_name.get(&name).copied()
    }

    /// Returns true the first time that it is asked about a name.
    pub(super) fn is_first_left_out(&mut self, name: Symbol) -> bool {
        self.left_out.insert(name)
    }

    #[cold]
    pub(super) fn report_unknown(
        &mut self,
        context: Context,
        reporter: &mut Reporter,
        instance: &Instance,
        parent: &Module,
    ) -> Reported {
        // A module whose header could not be read may be the one that is meant.
        if self.by_name.contains_key(&Symbol::NONE) {
            return Reported;
        }

        // A missing cell library would otherwise give one error for each instance.
        let may_suggest = reporter.budget.may_suggest();
        if !self.missing.insert(instance.module.symbol) {
            return Reported;
        }

        let similar = if may_suggest {
            similar_name(context.tree, instance, parent)
        } else {
            None
        };
        reporter.report(unknown_module(context.tree, instance, similar))
    }
}

/// Whether it only declares ports, for a function that is given elsewhere or nowhere. An empty
/// module among the user's own is more likely unfinished, unless it is marked.
fn is_stub(module: &Module) -> bool {
    let has_output = |item: &Item| {
        matches!(item, Item::Declaration(declaration)
            if declaration.direction == Some(Direction::Output) && !declaration.nets.is_empty())
    };

    let is_meant_to_be_empty = module.is_marked_black_box
        || module.provenance == Provenance::Library && module.items.iter().any(has_output);
    is_meant_to_be_empty && module.is_empty()
}

fn is_readable(tree: &Tree, module: &Module) -> bool {
    let mut is_readable =
        !module.is_damaged && !module.diagnostics.iter().any(Diagnostic::is_error);
    tree.each_item(&module.items, |item| {
        is_readable &=
            !matches!(item, Item::Unsupported(construct, _) if *construct != Construct::Initial);
    });
    is_readable
}

/// The names of the gates, if the instance could be one: a gate is connected by position.
fn possible_gates(instance: &Instance) -> Vec<&'static str> {
    if !instance.connections.iter().all(is_positional) {
        return Vec::new();
    }
    GateKind::ALL.map(GateKind::name).into()
}

/// The module or gate whose name is most like the one that the instance uses.
fn similar_name<'a>(tree: &'a Tree, instance: &Instance, parent: &Module) -> Option<&'a str> {
    let mut candidates: Vec<_> = tree
        .modules
        .iter()
        .filter(|module| module.name.symbol != parent.name.symbol)
        .map(|module| tree.text(module.name))
        .collect();
    candidates.append(&mut possible_gates(instance));
    nearest_name(tree.text(instance.module), candidates)
}

fn unknown_module(tree: &Tree, instance: &Instance, similar: Option<&str>) -> Diagnostic {
    let name = tree.text(instance.module);
    let span = instance.module.span;

    if similar.is_some_and(|similar| possible_gates(instance).contains(&similar)) {
        let message = format!("`{name}` is neither a gate nor a module");
        return Diagnostic::new(Code::MisspelledKeyword, message)
            .label(span, "unknown")
            .suggest(span, similar);
    }

    Diagnostic::new(Code::UnknownModule, format!("there is no module `{name}`"))
        .label(span, "not defined in any of the files")
        .help(format!("add the file that defines it, give a cell library with `--lib FILE`, or leave its inside out with `--black-box {}`", shell_word(name)))
.suggest(span, similar.map(verilog_identifier))
}

/// Checks that the instance is written as its module requires. It can do without a name, though
/// that is an error.
pub(crate) fn check_instance(
    context: Context,
    reporter: &mut Reporter,
    instance: &Instance,
    module: &Module,
) -> Result<(), Reported> {
    if instance.name.symbol == Symbol::NONE && !module.is_primitive {
        let name = context.text(module.name.symbol);
        let message = format!("this instance of `{name}` has no name");
        let error = Diagnostic::new(Code::SyntaxError, message)
            .label(instance.module.span, "only a gate may go without one")
            .help(format!("name it, as in `{name} u1(...)`"))
            .replace(instance.module.span.after(), " u1", false);
        reporter.report(error);
    }

    if module.has_unordered_ports && instance.connections.iter().any(is_positional) {
        let name = context.text(module.name.symbol);
        let message = format!("the pins of `{name}` have no fixed order");
        let error = Diagnostic::new(Code::Unsupported, message)
            .label(instance.name.span, "connected by position")
            .help("connect them by name, as in `.A(x)`");
        return Err(reporter.report(error));
    }
    Ok(())
}
