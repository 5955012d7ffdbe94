//! What the grammar's actions call to make the tree.
//!
//! Items and the members of lists are pushed on stacks, so that a large netlist is parsed without
//! an allocation for each gate. What is built stays provisional until it is committed, which lets
//! recovery try an edit, parse, and take everything back.

mod exprs;
mod header;
mod items;
mod number;
mod processes;
mod strengths;
mod timing;
mod types;

use std::cell::RefMut;

pub(crate) use self::exprs::unknown_system_call;
pub(super) use self::exprs::{CastTarget, system_function};
pub(super) use self::header::HeaderEntry;
pub(super) use self::items::{GateType, InstanceName, Step};
pub(crate) use self::number::string_value;
pub(super) use self::processes::changes_no_value;
pub(super) use self::processes::{Event, LoopHead, ProcessHead, SubroutineHead};
use super::tree::Checkpoint;
use super::{ExprId, Item, Module, ParseContext, Provenance, Tree};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;

/// How an action of the grammar gets the builder. It may hold only one borrow at a time.
pub(crate) type Build<'b, 'a> = dyn Fn() -> RefMut<'b, Builder<'a>> + 'b;

/// What one run of the grammar has read.
pub(crate) enum Parsed {
    /// A whole module. It is still open in the builder, and `end` is its closing keyword.
    Module {
        end: Span,
    },
    /// A module's header alone. Its parameters and ANSI ports are among the builder's items.
    Header(Box<Module>),
    /// One item, which may have added several to the builder's.
    Item,
    Expression(ExprId),
}

/// A list between commas whose members may be empty, so that its last comma may be a stray one.
pub(crate) struct Separated<T> {
    pub members: Vec<T>,
    /// [`Span::NONE`] if there is only one member.
    pub last_comma: Span,
}

/// Builds the modules of one file.
pub(crate) struct Builder<'a> {
    pub context: ParseContext<'a>,
    pub provenance: Provenance,
    /// The module whose header has been read, and whose end has not. Its items are in `items`.
    pub module: Option<Module>,
    /// The `generate` whose `endgenerate` is still to come.
    pub open_generate: Option<Span>,
    /// The items of the module, and then those of the blocks that are open in it.
    items: Vec<Item>,
    /// The members of the lists of expressions that are open.
    list_members: Vec<ExprId>,
    /// Whether the process or subroutine being read has a delay.
    has_delay: bool,
    /// Where the arguments of the subroutine being read start among the items.
    first_formal: usize,
    /// What the actions have found since the last commit.
    provisional_diagnostics: Vec<Diagnostic>,
    /// Those that belong to no module, and so are always shown.
    file_diagnostics: Vec<Diagnostic>,
    last_commit: Commit,
}

/// How much had been built at a commit.
struct Commit {
    tree: Checkpoint,
    items: usize,
    /// Whether [`Builder::take_new_commit`] has yet to tell of it.
    is_new: bool,
}

impl<'a> Builder<'a> {
    pub fn new(context: ParseContext<'a>, provenance: Provenance) -> Self {
        let last_commit = Commit {
            tree: context.tree.checkpoint(),
            items: 0,
            is_new: false,
        };

        Self {
            context,
            provenance,
            module: None,
            open_generate: None,
            items: Vec::new(),
            list_members: Vec::new(),
            has_delay: false,
            first_formal: 0,
            provisional_diagnostics: Vec::new(),
            file_diagnostics: Vec::new(),
            last_commit,
        }
    }

    pub fn tree(&mut self) -> &mut Tree {
        self.context.tree
    }

    /// The items of the open module.
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// Makes all that has been built final.
    pub fn commit(&mut self) {
        self.context
            .diagnostics
            .append(&mut self.provisional_diagnostics);
        self.last_commit = Commit {
            tree: self.context.tree.checkpoint(),
            items: self.items.len(),
            is_new: true,
        };
    }

    /// Whether there has been a commit since this was last asked.
    pub fn take_new_commit(&mut self) -> bool {
        std::mem::take(&mut self.last_commit.is_new)
    }

    /// Takes back all that has been built since the last commit.
    pub fn roll_back(&mut self) {
        self.context.tree.roll_back(self.last_commit.tree);
        self.discard_new_items();
        self.list_members.clear();
        self.provisional_diagnostics.clear();
    }

    /// Takes back the items since the last commit, but not what was found wrong in them.
    pub fn discard_new_items(&mut self) {
        self.items.truncate(self.last_commit.items);
    }

    pub fn open_module(&mut self, module: Module) {
        self.items
            .splice(0..0, self.context.tree.unit.items.iter().cloned());
        self.module = Some(module);
        self.commit();
    }

    /// Keeps the items that were read outside any module, for each later module to have.
    pub fn commit_to_unit(&mut self) {
        let unit = &mut self.context.tree.unit;
        for mut item in self.items.drain(..) {
            if let Item::Parameter(parameter) = &mut item {
                parameter.kind.is_local = true;
            }
            unit.items.push(item);
        }

        unit.outer_types.clone_from(&unit.types);
        self.commit();
    }

    /// Notes that a generate region has been opened at `keyword`, or with `None`, closed.
    pub fn set_generate_region(&mut self, keyword: Option<Span>) {
        self.open_generate = keyword;
        self.commit();
    }

    /// Adds the open module to the tree, with the diagnostics that have no owner yet.
    pub fn close_module(&mut self, end: Span, is_file_cut_short: bool) {
        let Some(mut module) = self.module.take() else {
            return;
        };

        // The rest of the file is unread, so the cause matters whatever becomes of this module.
        if is_file_cut_short {
            self.give_diagnostics_to_file();
        }

        module.items = std::mem::take(&mut self.items);
        module.span = module.span.to(end);
        module.diagnostics = std::mem::take(&mut self.context.diagnostics);
        self.context.tree.modules.push(module);

        let unit = &mut self.context.tree.unit;
        unit.types.clone_from(&unit.outer_types);
        self.commit();
    }

    /// Keeps the diagnostics that have no owner yet from going to the next module that is closed.
    pub fn give_diagnostics_to_file(&mut self) {
        self.file_diagnostics.append(&mut self.context.diagnostics);
    }

    /// The diagnostics that no module has taken.
    pub fn finish(mut self) -> Vec<Diagnostic> {
        self.give_diagnostics_to_file();
        self.file_diagnostics
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.provisional_diagnostics.push(diagnostic);
    }

    /// SystemVerilog allows one.
    pub fn report_semicolon_between_modules(&mut self, semicolon: Span) {
        let sources = &self.context.sources;
        if self.provenance == Provenance::Library
            || !sources
                .around(semicolon)
                .before
                .trim_end()
                .ends_with("endmodule")
        {
            return;
        }

        let warning = Diagnostic::new(Code::NotPortable, "no `;` follows `endmodule`")
            .label(semicolon, "a Verilog simulator refuses this")
            .help("remove it")
            .replace(semicolon, "", true)
            .pedantic_if(sources.is_system_verilog(semicolon));
        self.context.diagnostics.push(warning);
    }

    fn report_trailing_comma(&mut self, comma: Span, member: &str) {
        let warning = Diagnostic::new(
            Code::TrailingComma,
            format!("a comma follows the last {member}"),
        )
        .label(comma, "nothing comes after this")
        .help("remove it; some tools refuse it, and others read an extra, nameless port")
        .replace(comma, "", true);
        self.report(warning);
    }
}
