//! The syntax tree, which every format's reader builds.
//!
//! Whatever can nest lives in a flat table and is known by an index, so that nothing recurses to
//! copy or drop a tree.

mod expr;
mod gate_kind;
mod item;
mod literal;
mod module;
mod process;
mod strength;
mod table;
mod walk;

use std::ops::Index;

pub(crate) use self::expr::{BinaryOp, Expr, ExprKind, Function, SliceKind, UnaryOp};
pub(crate) use self::gate_kind::GateKind;
pub(crate) use self::item::{
    Block, CaseArm, Connection, DataType, Declaration, Declarator, Direction, Gate, Generate,
    Instance, Item, Loop, NetKind, Parameter, ParameterType, Range, Selector,
};
pub(crate) use self::literal::{Literal, Logic};
pub(crate) use self::module::{DeclaredState, DelayedNet, Module, Port, Provenance, Terminal};
pub(crate) use self::process::{
    Arm, Assignment, Case, Edge, Jump, Process, Promises, Repetition, Statement, Subroutine,
    Trigger, Wildcards,
};
pub(crate) use self::strength::{Strength, Strengths};
pub(crate) use self::table::{NextState, StateRow, StateTable, Transition, Transitions};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::source::Span;
use crate::support::index::index_type;
use crate::support::names::{Names, Symbol};

index_type! {
    /// An expression in a [`Tree`].
    ExprId
}
index_type! {
    /// The value of a number or string in a [`Tree`].
    LiteralId
}
index_type! {
    /// A generate block, or the declarations of some procedural code, in a [`Tree`].
    BlockId
}
index_type! {
    /// A procedural statement in a [`Tree`].
    StatementId
}

index_type! {
    /// A function or task in a [`Tree`].
    SubroutineId
}

/// A name where it is written.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Name {
    pub symbol: Symbol,
    pub span: Span,
}

impl Name {
    /// Stands for the name of something that has none. Messages about it point to `span`.
    pub fn anonymous(span: Span) -> Self {
        Self {
            symbol: Symbol::NONE,
            span,
        }
    }
}

/// A list of expressions in a [`Tree`], such as a gate's terminals.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct List {
    start: u32,
    end: u32,
}

/// All the modules that have been read, from every file.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tree {
    pub names: Names,
    pub modules: Vec<Module>,
    /// The names that have been defined as macros, for the hint that a backtick is missing.
    pub macro_names: FxHashSet<Symbol>,
    pub(super) unit: CompilationUnit,
    exprs: Vec<Expr>,
    /// The members of every [`List`], one list after another.
    lists: Vec<ExprId>,
    literals: Vec<Literal>,
    /// A block comes before the blocks around it, since it is finished first.
    blocks: Vec<Block>,
    statements: Vec<Statement>,
    subroutines: Vec<Subroutine>,
}

/// What the parser must remember from earlier in the text.
#[derive(Clone, Debug, Default)]
pub(super) struct CompilationUnit {
    /// What is declared outside any module. Each later module starts with a copy.
    pub items: Vec<Item>,
    /// The types among those, and then the types of the open module.
    pub types: FxHashMap<Symbol, DataType>,
    pub outer_types: FxHashMap<Symbol, DataType>,
    /// The comments and attributes such as `full_case`, by the offset of the token after each.
    pub promises: FxHashMap<u32, Promises>,
}

/// The size of each table of a tree at some moment, to which it can be cut back.
#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    exprs: usize,
    lists: usize,
    literals: usize,
    blocks: usize,
    statements: usize,
    subroutines: usize,
}

/// Makes `tree[id]` read a table, and `tree.add_...(value)` add to it.
macro_rules! table {
    ($field:ident: $id:ty => $value:ty, $add:ident) => {
        impl Index<$id> for Tree {
            type Output = $value;

            fn index(&self, id: $id) -> &$value {
                &self.$field[id.index()]
            }
        }

        impl Tree {
            pub fn $add(&mut self, value: $value) -> $id {
                self.$field.push(value);
                <$id>::new(self.$field.len() - 1)
            }
        }
    };
}

table!(exprs: ExprId => Expr, add_expr);
table!(literals: LiteralId => Literal, add_literal);
table!(blocks: BlockId => Block, add_block);
table!(statements: StatementId => Statement, add_statement);
table!(subroutines: SubroutineId => Subroutine, add_subroutine);

impl Index<List> for Tree {
    type Output = [ExprId];

    fn index(&self, list: List) -> &[ExprId] {
        &self.lists[list.start as usize..list.end as usize]
    }
}

impl Tree {
    pub fn add_list(&mut self, exprs: impl IntoIterator<Item = ExprId>) -> List {
        let start = self.lists.len() as u32;
        self.lists.extend(exprs);
        List {
            start,
            end: self.lists.len() as u32,
        }
    }

    pub fn expr(&mut self, kind: ExprKind, span: Span) -> ExprId {
        self.add_expr(Expr { kind, span })
    }

    /// Adds a use of a name, which declares a net if nothing else does.
    pub fn reference(&mut self, name: Name) -> ExprId {
        self.expr(
            ExprKind::Name {
                symbol: name.symbol,
                may_declare: true,
            },
            name.span,
        )
    }

    pub fn text(&self, name: Name) -> &str {
        self.names.text(name.symbol)
    }

    /// Frees all but the names and the modules' headers, which messages still need after
    /// elaboration.
    pub fn keep_only_names(&mut self) {
        for module in &mut self.modules {
            module.items = Vec::new();
        }

        *self = Self {
            names: std::mem::take(&mut self.names),
            modules: std::mem::take(&mut self.modules),
            ..Self::default()
        };
    }

    /// Keeps what has been declared outside any module from the modules that are read next.
    pub fn forget_outer_declarations(&mut self) {
        self.unit = CompilationUnit::default();
    }

    pub(super) fn expr_ids(&self) -> impl Iterator<Item = ExprId> {
        (0..self.exprs.len()).map(ExprId::new)
    }

    /// Every block, each before those around it.
    pub(super) fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    pub(super) fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            exprs: self.exprs.len(),
            lists: self.lists.len(),
            literals: self.literals.len(),
            blocks: self.blocks.len(),
            statements: self.statements.len(),
            subroutines: self.subroutines.len(),
        }
    }

    /// Takes back what was added since the checkpoint. Names and modules stay.
    pub(super) fn roll_back(&mut self, checkpoint: Checkpoint) {
        self.exprs.truncate(checkpoint.exprs);
        self.lists.truncate(checkpoint.lists);
        self.literals.truncate(checkpoint.literals);
        self.blocks.truncate(checkpoint.blocks);
        self.statements.truncate(checkpoint.statements);
        self.subroutines.truncate(checkpoint.subroutines);

        let is_kept = |range: &Range| range.msb.max(range.lsb).index() < checkpoint.exprs;
        self.unit
            .types
            .retain(|_, data_type| data_type.ranges.iter().all(is_kept));
    }
}
