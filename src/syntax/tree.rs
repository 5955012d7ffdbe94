//! The syntax tree. Whatever can nest lives in a flat table, so nothing recurses to drop it.

use std::ops::Index;

use rustc_hash::FxHashSet;

use super::{Construct, Expr, ExprKind, GateKind, Literal};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::support::index::index_type;
use crate::support::names::{Names, Symbol};

index_type! { ExprId }
index_type! { LiteralId }
index_type! { BlockId }
index_type! { StatementId }

#[derive(Clone, Debug, Default)]
pub(crate) struct Tree {
    pub names: Names,
    pub modules: Vec<Module>,
    pub(super) exprs: Vec<Expr>,
    pub(super) lists: Vec<ExprId>,
    pub(super) literals: Vec<Literal>,
    pub(super) blocks: Vec<Block>,
    pub(super) actions: Vec<Statement>,
}

macro_rules! tables {
    ($($id:ty => $field:ident: $item:ty, $add:ident;)*) => {$(
        impl Index<$id> for Tree {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$field[id.index()]
            }
        }

        impl Tree {
            pub fn $add(&mut self, item: $item) -> $id {
                self.$field.push(item);
                <$id>::new(self.$field.len() - 1)
            }
        }
    )*};
}

tables! {
    ExprId => exprs: Expr, add_expr;
    LiteralId => literals: Literal, add_literal;
    BlockId => blocks: Block, add_block;
    StatementId => actions: Statement, add_statement;
}

impl Index<List> for Tree {
    type Output = [ExprId];

    fn index(&self, list: List) -> &[ExprId] {
        &self.lists[list.start as usize..list.end as usize]
    }
}

impl Tree {
    /// Those of the modules too.
    pub fn keep_only_names(&mut self) {
        self.modules
            .iter_mut()
            .for_each(|module| module.items = Vec::new());
        *self = Self {
            names: std::mem::take(&mut self.names),
            modules: std::mem::take(&mut self.modules),
            ..Self::default()
        };
    }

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

    /// A use of a name, which declares a net if nothing else does.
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
}

/// A run of expressions.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct List {
    start: u32,
    end: u32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Name {
    pub symbol: Symbol,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Input,
    Output,
    Inout,
}

impl Direction {
    pub fn name(self) -> &'static str {
        ["input", "output", "inout"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NetKind {
    Wire,
    /// For this and `Logic`, a value in the declaration is only an initial one.
    Reg,
    Logic,
    Supply(bool),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Range {
    pub msb: ExprId,
    pub lsb: ExprId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Provenance {
    Design,
    /// From `--lib`, or built in. Never the top, and never warned about.
    Library,
}

#[derive(Clone, Debug)]
pub(crate) struct Module {
    pub name: Name,
    /// All of its text.
    pub span: Span,
    pub ports: Vec<Port>,
    pub items: Vec<Item>,
    pub provenance: Provenance,
    /// A user-defined primitive.
    pub is_primitive: bool,
    pub is_verilog: bool,
    /// Its format does not order its ports, so they must be connected by name.
    pub has_unordered_ports: bool,
    /// Its file names another module as the top.
    pub is_subordinate: bool,
    /// It is too garbled for anything more to be said of it.
    pub is_damaged: bool,
    /// Names in statements that could not be read: nothing is known of their declarations or drivers.
    pub poisoned: FxHashSet<Symbol>,
    /// Found in reading it. They are shown only if the module matters.
    pub diagnostics: Vec<Diagnostic>,
}

impl Module {
    pub fn new(name: Name, provenance: Provenance) -> Self {
        Self {
            name,
            span: name.span,
            ports: Vec::new(),
            items: Vec::new(),
            provenance,
            is_primitive: false,
            is_verilog: true,
            has_unordered_ports: false,
            is_subordinate: false,
            is_damaged: false,
            poisoned: FxHashSet::default(),
            diagnostics: Vec::new(),
        }
    }
}

/// An entry of a module's header. `a` is short for `.a(a)`; `{a, b}` has no name.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Port {
    pub name: Name,
    pub nets: Option<ExprId>,
}

#[derive(Clone, Debug)]
pub(crate) enum Item {
    Declaration(Box<Declaration>),
    Parameter(Box<Parameter>),
    Genvar(Name),
    Gate(Gate),
    Assign {
        target: ExprId,
        value: ExprId,
    },
    Instance(Box<Instance>),
    Generate(Box<Generate>),
    Process(Box<Process>),
    /// The rows of a primitive's table, each ending in `;`, without spaces.
    Table(Name),
    Unsupported(Construct, Name),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Declaration {
    pub direction: Option<Direction>,
    pub kind: Option<NetKind>,
    pub signed: bool,
    pub range: Option<Range>,
    pub nets: Vec<Declarator>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Declarator {
    pub name: Name,
    /// The two bounds of each dimension of an array.
    pub dimensions: List,
    pub value: Option<ExprId>,
}

impl From<Name> for Declarator {
    fn from(name: Name) -> Self {
        Self {
            name,
            dimensions: List::default(),
            value: None,
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ParameterType {
    pub is_local: bool,
    pub is_integer: bool,
    pub is_real: bool,
    pub signed: bool,
    pub range: Option<Range>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Parameter {
    pub name: Name,
    pub kind: ParameterType,
    pub value: ExprId,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Gate {
    pub kind: GateKind,
    /// Its symbol is `NONE` if the gate has no name.
    pub name: Name,
    pub range: Option<Range>,
    pub terminals: List,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Instance {
    pub module: Name,
    pub overrides: Vec<Connection>,
    /// Its symbol is `NONE` if the instance has no name.
    pub name: Name,
    pub range: Option<Range>,
    pub connections: Vec<Connection>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Connection {
    pub to: Selector,
    pub value: Option<ExprId>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Selector {
    Position,
    Name(Name),
    /// `.*`
    Rest,
}

#[derive(Clone, Debug)]
pub(crate) struct Block {
    pub label: Option<Name>,
    pub items: Vec<Item>,
    /// Written without `begin` and `end`.
    pub is_bare: bool,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Generate {
    Block(BlockId),
    For(Loop, BlockId),
    If {
        condition: ExprId,
        then: BlockId,
        otherwise: Option<BlockId>,
    },
    Case {
        subject: ExprId,
        arms: Vec<CaseArm>,
    },
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct CaseArm {
    /// Empty for the default.
    pub labels: List,
    pub block: BlockId,
}

impl Generate {
    pub fn blocks(&self) -> Vec<BlockId> {
        match *self {
            Self::Block(block) | Self::For(_, block) => vec![block],
            Self::If {
                then, otherwise, ..
            } => std::iter::once(then).chain(otherwise).collect(),
            Self::Case { ref arms, .. } => arms.iter().map(|arm| arm.block).collect(),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Loop {
    /// The header has the word `genvar`.
    pub declares: bool,
    pub variable: Name,
    pub start: ExprId,
    pub condition: ExprId,
    pub stepped: Name,
    pub next: ExprId,
}

/// The `always` block of flip-flops or latches.
#[derive(Clone, Debug)]
pub(crate) struct Process {
    pub is_latch: bool,
    /// Empty for a latch, and for a format that has no clocks.
    pub edges: Vec<Edge>,
    pub body: StatementId,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub rising: bool,
    pub signal: ExprId,
}

#[derive(Clone, Debug)]
pub(crate) enum Statement {
    Assign {
        target: ExprId,
        value: ExprId,
        is_blocking: bool,
    },
    If {
        condition: ExprId,
        then: StatementId,
        otherwise: Option<StatementId>,
    },
    Block(Vec<StatementId>),
}
