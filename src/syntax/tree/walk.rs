//! Visiting the parts of a tree, without recursion.

use super::{Expr, ExprId, ExprKind, Item, Name, Process, Statement, Tree};
use crate::support::names::Symbol;

impl Tree {
    /// Calls `visit` on every item, those in generate blocks included.
    pub fn each_item<'a>(&'a self, items: &'a [Item], mut visit: impl FnMut(&'a Item)) {
        let mut waiting = vec![items];
        while let Some(items) = waiting.pop() {
            for item in items {
                visit(item);
                if let Item::Generate(generate) = item {
                    for block in generate.blocks() {
                        waiting.push(&self[block].items);
                    }
                }
            }
        }
    }

    /// The expressions that a gate, instance, assignment or flip-flop reads and drives.
    pub fn wiring(&self, item: &Item) -> Vec<ExprId> {
        match item {
            Item::Gate(gate) => self[gate.terminals].to_vec(),
            Item::Assign { target, value, .. } => vec![*target, *value],
            Item::Instance(instance) => {
                let connections = instance.connections.iter();
                connections
                    .filter_map(|connection| connection.value)
                    .collect()
            }
            Item::Declaration(declaration) => declaration
                .nets
                .iter()
                .filter_map(|net| net.value)
                .collect(),
            Item::StateTable(table) => [&table.inputs[..], &[table.state]].concat(),
            Item::Process(process) => self.process_wiring(process),
            _ => Vec::new(),
        }
    }

    fn process_wiring(&self, process: &Process) -> Vec<ExprId> {
        let mut exprs: Vec<_> = process.edges.iter().map(|edge| edge.signal).collect();

        let mut waiting = vec![process.body];
        while let Some(statement) = waiting.pop() {
            match self[statement] {
                Statement::Assign { target, value, .. } => exprs.extend([target, value]),
                Statement::Block(ref statements) => waiting.extend(statements),
                Statement::If {
                    condition,
                    then,
                    otherwise,
                } => {
                    exprs.push(condition);
                    waiting.push(then);
                    if let Some(otherwise) = otherwise {
                        waiting.push(otherwise);
                    }
                }
            }
        }
        exprs
    }

    /// How often the items' wiring names the symbol.
    pub fn uses(&self, items: &[Item], symbol: Symbol) -> usize {
        let mut uses = 0;
        self.each_item(items, |item| {
            let names = self.names_in(self.wiring(item));
            uses += names.iter().filter(|name| name.symbol == symbol).count();
        });
        uses
    }

    /// Every name in the expressions.
    pub fn names_in(&self, exprs: Vec<ExprId>) -> Vec<Name> {
        let name_of = |leaf: ExprId| match self[leaf] {
            Expr {
                kind: ExprKind::Name { symbol, .. },
                span,
            } => Some(Name { symbol, span }),
            _ => None,
        };
        self.terms(exprs).filter_map(name_of).collect()
    }

    /// The expressions and all their operands, each operator before its own.
    pub fn terms(&self, exprs: Vec<ExprId>) -> impl Iterator<Item = ExprId> {
        let mut waiting = exprs;

        std::iter::from_fn(move || {
            let expr = waiting.pop()?;
            match self[expr].kind {
                ExprKind::Member(operand, _)
                | ExprKind::Unary(_, operand)
                | ExprKind::Call(_, operand) => waiting.push(operand),
                ExprKind::Index(left, right)
                | ExprKind::Binary(_, left, right)
                | ExprKind::Replicate(left, right) => waiting.extend([left, right]),
                ExprKind::Slice {
                    base,
                    first,
                    second,
                    ..
                } => waiting.extend([base, first, second]),
                ExprKind::Conditional {
                    condition,
                    then,
                    otherwise,
                } => waiting.extend([condition, then, otherwise]),
                ExprKind::Concat(parts) => waiting.extend(&self[parts]),
                ExprKind::Name { .. }
                | ExprKind::Integer(_)
                | ExprKind::Literal(_)
                | ExprKind::Real
                | ExprKind::Invalid => {}
            }
            Some(expr)
        })
    }

    /// The parts of nested concatenations, least significant first. Anything else is its own part.
    pub fn parts(&self, expr: ExprId) -> impl Iterator<Item = ExprId> {
        // Keeping the first apart spares an allocation for what is no concatenation.
        let mut first = Some(expr);
        let mut waiting = Vec::new();

        std::iter::from_fn(move || {
            loop {
                let expr = first.take().or_else(|| waiting.pop())?;
                match self[expr].kind {
                    ExprKind::Concat(parts) => waiting.extend(&self[parts]),
                    _ => return Some(expr),
                }
            }
        })
    }
}
