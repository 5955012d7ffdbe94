//! The actions for a module's items.

use super::{Builder, Separated};

use crate::source::Span;
use crate::support::names::Symbol;
use crate::syntax::lex::{Token, TokenKind};
use crate::syntax::{
    BinaryOp, Block, BlockId, Connection, Construct, Declaration, Declarator, ExprId, ExprKind,
    Gate, GateKind, Generate, Instance, Item, List, Name, Parameter, ParameterType, Range,
    Selector, Strengths,
};

/// The name of a gate or instance, and the range that makes it an array.
#[derive(Clone, Copy)]
pub(crate) struct InstanceName {
    pub name: Name,
    pub range: Option<Range>,
}

impl InstanceName {
    pub const NONE: Self = Self {
        name: Name {
            symbol: Symbol::NONE,
            span: Span::NONE,
        },
        range: None,
    };
}

/// What the gates of one list share.
#[derive(Clone, Copy)]
pub(crate) struct GateType {
    kind: GateKind,
    strengths: Strengths,
}

impl GateType {
    #[inline]
    pub fn new(kind: GateKind, strengths: Option<Strengths>) -> Self {
        Self {
            kind,
            strengths: strengths.unwrap_or(kind.strengths()),
        }
    }
}

/// The last part of a loop's header, as `variable = next`.
pub(crate) struct Step {
    pub variable: Name,
    pub next: ExprId,
}

impl Builder<'_> {
    pub fn add_item(&mut self, item: Item) {
        self.items.push(item);
    }

    pub fn add_declaration(&mut self, mut declaration: Box<Declaration>, nets: Vec<Declarator>) {
        declaration.nets = nets;
        self.add_item(Item::Declaration(declaration));
    }

    pub fn array_declarator(&mut self, name: Name, ranges: &[Range]) -> Declarator {
        Declarator {
            name,
            dimensions: self.list_of_bounds(ranges),
            value: None,
        }
    }

    /// Returns the type, which the next parameter of a list shares.
    pub fn add_parameter(
        &mut self,
        kind: ParameterType,
        name: Name,
        value: ExprId,
    ) -> ParameterType {
        self.add_item(Item::Parameter(Box::new(Parameter { name, kind, value })));
        kind
    }

    /// Returns the type, which the next gate of a list shares.
    pub fn add_gate(
        &mut self,
        gate_type: GateType,
        name: InstanceName,
        terminals: List,
        span: Span,
    ) -> GateType {
        let GateType { kind, strengths } = gate_type;
        let InstanceName { name, range } = name;

        self.add_item(Item::Gate(Gate {
            kind,
            strengths,
            name,
            range,
            terminals,
            span,
        }));
        gate_type
    }

    /// Returns the strengths, which the next assignment of a list shares.
    pub fn add_assignment(
        &mut self,
        target: ExprId,
        value: ExprId,
        strengths: Strengths,
    ) -> Strengths {
        self.add_item(Item::Assign {
            target,
            value,
            strengths,
        });
        strengths
    }

    pub fn add_instance(
        &mut self,
        module: Name,
        overrides: Vec<Connection>,
        name: InstanceName,
        connections: Vec<Connection>,
    ) {
        let InstanceName { mut name, range } = name;
        if name.symbol == Symbol::NONE {
            name = Name::anonymous(module.span);
        }

        let instance = Instance {
            module,
            overrides,
            name,
            range,
            connections,
        };
        self.add_item(Item::Instance(Box::new(instance)));
    }

    /// Adds an instance with the module and parameters of the one before it in a list.
    pub fn add_another_instance(&mut self, name: InstanceName, connections: Vec<Connection>) {
        if let Some(Item::Instance(earlier)) = self.items.last() {
            self.add_instance(earlier.module, earlier.overrides.clone(), name, connections);
        }
    }

    /// An empty last place is an open port in a list by position, and a mistake in a list by name.
    pub fn connections(&mut self, list: Separated<Connection>) -> Vec<Connection> {
        let is_by_position = |connection: &Connection| matches!(connection.to, Selector::Position);
        let is_empty =
            |connection: &Connection| is_by_position(connection) && connection.value.is_none();

        let mut connections = list.members;
        match &connections[..] {
            [only] if is_empty(only) => connections.clear(),
            [.., before, last] if is_empty(last) && !is_by_position(before) => {
                self.report_trailing_comma(list.last_comma, "connection");
                connections.pop();
            }
            _ => {}
        }
        connections
    }

    pub fn add_table(&mut self, keyword: Token, rows: &[Token]) {
        let rows = self.table_rows(rows);
        self.add_item(Item::Table(Name {
            symbol: rows,
            span: keyword.span,
        }));
    }

    /// The text of a table's tokens, without the spaces between them.
    pub fn table_rows(&mut self, tokens: &[Token]) -> Symbol {
        let sources = &self.context.sources;
        let text: String = tokens
            .iter()
            .map(|token| sources.text(token.span))
            .collect();
        self.tree().names.intern(&text)
    }

    /// Adds the item for what recovery has passed over.
    pub fn add_skipped(&mut self, token: Token) {
        match token.kind {
            TokenKind::SkippedTable => self.add_item(Item::Table(token.name())),
            TokenKind::Skipped(construct) if construct != Construct::Timing => {
                self.add_item(Item::Unsupported(construct, token.name()));
            }
            _ => {}
        }
    }

    pub fn add_generate(&mut self, generate: Generate) {
        self.add_item(Item::Generate(Box::new(generate)));
    }

    /// Replaces the items from `first` on by a `begin ... end` block of them.
    pub fn add_block(&mut self, label: Option<Name>, first: usize, span: Span) {
        let items = self.items.split_off(first);
        let block = self.tree().add_block(Block {
            label,
            items,
            is_bare: false,
            span,
        });
        self.add_generate(Generate::Block(block));
    }

    /// Takes the items from `first` on as what a `for`, `if` or `case` governs. That is a block
    /// whether or not it is written as one.
    pub fn body(&mut self, first: usize, span: Span) -> BlockId {
        let items = self.items.split_off(first);
        if let [Item::Generate(only)] = &items[..]
            && let Generate::Block(block) = **only
        {
            return block;
        }
        self.tree().add_block(Block {
            label: None,
            items,
            is_bare: true,
            span,
        })
    }

    /// Spells out `i += amount`, or without an amount, `i++`.
    pub fn step(&mut self, variable: Name, op: BinaryOp, amount: Option<ExprId>) -> Step {
        let tree = self.tree();
        let old = tree.reference(variable);
        let amount = amount.unwrap_or_else(|| tree.expr(ExprKind::Integer(1), variable.span));

        let next = tree.expr(ExprKind::Binary(op, old, amount), variable.span);
        Step { variable, next }
    }
}
