//! Visiting the parts of a tree, without recursion.

use super::{ExprId, ExprKind, Item, Name, Tree};
use crate::support::names::Symbol;

impl Tree {
    /// Calls `visit` on every item, those in generate blocks included.
    pub fn each_item<'a>(&'a self, items: &'a [Item], mut visit: impl FnMut(&'a Item)) {
        let mut waiting = vec![items];
        while let Some(items) = waiting.pop() {
            for item in items {
                visit(item);
                if let Item::Generate(generate) = item {
                    waiting.extend(
                        generate
                            .blocks()
                            .into_iter()
                            .map(|block| &self[block].items[..]),
                    );
                }
            }
        }
    }

    /// What a gate, instance, assignment or flip-flop reads and drives.
    pub fn wiring(&self, item: &Item) -> Vec<ExprId> {
        match item {
            Item::Gate(gate) => self[gate.terminals].to_vec(),
            Item::Assign { target, value } => vec![*target, *value],
            Item::Instance(instance) => instance
                .connections
                .iter()
                .filter_map(|connection| connection.value)
                .collect(),
            Item::Declaration(declaration) => declaration
                .nets
                .iter()
                .filter_map(|net| net.value)
                .collect(),
            Item::Process(process) => {
                let mut exprs: Vec<_> = process.edges.iter().map(|edge| edge.signal).collect();
                let mut waiting = vec![process.body];
                while let Some(action) = waiting.pop() {
                    match self[action] {
                        super::Statement::Assign { target, value, .. } => {
                            exprs.extend([target, value])
                        }
                        super::Statement::Block(ref actions) => waiting.extend(actions),
                        super::Statement::If {
                            condition,
                            then,
                            otherwise,
                        } => {
                            exprs.push(condition);
                            waiting.extend(std::iter::once(then).chain(otherwise));
                        }
                    }
                }
                exprs
            }
            _ => Vec::new(),
        }
    }

    /// How often the items' wiring names the symbol.
    pub fn uses(&self, items: &[Item], symbol: Symbol) -> usize {
        let mut uses = 0;
        self.each_item(items, |item| {
            uses += self
                .names_in(self.wiring(item))
                .iter()
                .filter(|name| name.symbol == symbol)
                .count()
        });
        uses
    }

    /// Every name in the expressions.
    pub fn names_in(&self, mut waiting: Vec<ExprId>) -> Vec<Name> {
        let mut names = Vec::new();
        while let Some(expr) = waiting.pop() {
            match self[expr].kind {
                ExprKind::Name { symbol, .. } => names.push(Name {
                    symbol,
                    span: self[expr].span,
                }),
                ExprKind::Member(a, _) | ExprKind::Unary(_, a) | ExprKind::Call(_, a) => {
                    waiting.push(a)
                }
                ExprKind::Index(a, b) | ExprKind::Binary(_, a, b) | ExprKind::Replicate(a, b) => {
                    waiting.extend([a, b])
                }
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
                ExprKind::Integer(_)
                | ExprKind::Literal(_)
                | ExprKind::Real
                | ExprKind::Invalid => {}
            }
        }
        names
    }

    /// The parts of nested concatenations, least significant first. Anything else is its own part.
    pub fn parts(&self, expr: ExprId) -> impl Iterator<Item = ExprId> {
        let (mut first, mut waiting) = (Some(expr), Vec::new());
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
