//! Visiting the parts of a tree, without recursion.

use super::{
    Assignment, Expr, ExprId, ExprKind, Item, Jump, Name, Process, Repetition, Statement,
    StatementId, Tree, Trigger,
};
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

    /// The expressions that a gate, instance, assignment or process reads and drives.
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
            &Item::Subroutine(id) => self.statement_wiring(self[id].body),
            Item::Process(process) => self.process_wiring(process),
            _ => Vec::new(),
        }
    }

    fn process_wiring(&self, process: &Process) -> Vec<ExprId> {
        let mut exprs = match &process.trigger {
            Trigger::Edges(edges) => edges.iter().map(|edge| edge.signal).collect(),
            Trigger::Changes(signals) => signals.clone(),
            Trigger::AnyChange | Trigger::Latch | Trigger::Start => Vec::new(),
        };
        exprs.extend(self.statement_wiring(process.body));
        exprs
    }

    /// The expressions that a statement reads and assigns.
    pub fn statement_wiring(&self, body: StatementId) -> Vec<ExprId> {
        let mut exprs = Vec::new();

        for statement in self.statements_in(body) {
            match *statement {
                Statement::Assign { target, value, .. } => exprs.extend([target, value]),
                Statement::If {
                    condition: expr, ..
                }
                | Statement::Loop {
                    repetition: Repetition::While(expr) | Repetition::Times(expr),
                    ..
                }
                | Statement::Jump(Jump::Return(Some(expr)), _) => exprs.push(expr),
                Statement::Case(ref case) => {
                    exprs.push(case.subject);
                    exprs.extend(case.arms.iter().flat_map(|arm| &self[arm.labels]));
                }
                Statement::Call { arguments, .. } | Statement::ReadMemory { arguments, .. } => {
                    exprs.extend(&self[arguments]);
                }
                Statement::Block(_) | Statement::Scoped { .. } | Statement::Jump(..) => {}
            }
        }
        exprs
    }

    /// The statement and all those inside it, in the order of the text.
    pub fn statements_in(&self, outermost: StatementId) -> impl Iterator<Item = &Statement> {
        self.statement_ids_in(outermost)
            .map(|statement| &self[statement])
    }

    pub fn statement_ids_in(&self, outermost: StatementId) -> impl Iterator<Item = StatementId> {
        let mut waiting = vec![outermost];

        std::iter::from_fn(move || {
            let statement = waiting.pop()?;
            match self[statement] {
                Statement::Block(ref statements) => waiting.extend(statements.iter().rev()),
                Statement::If {
                    then, otherwise, ..
                } => waiting.extend(otherwise.into_iter().chain([then])),
                Statement::Case(ref case) => {
                    waiting.extend(case.arms.iter().rev().map(|arm| arm.body));
                }
                Statement::Scoped { body, .. } => waiting.push(body),
                Statement::Loop { body, step, .. } => {
                    waiting.extend(step.into_iter().chain([body]));
                }
                Statement::Assign { .. }
                | Statement::Call { .. }
                | Statement::ReadMemory { .. }
                | Statement::Jump(..) => {}
            }
            Some(statement)
        })
    }

    /// The assignments in a statement, in the order of the text.
    pub fn assignments_in(&self, outermost: StatementId) -> impl Iterator<Item = Assignment> {
        self.statements_in(outermost)
            .filter_map(Statement::assignment)
    }

    /// The name that a target such as `a[3]` starts with.
    pub fn base_name(&self, mut target: ExprId) -> Option<Symbol> {
        loop {
            match self[target].kind {
                ExprKind::Name { symbol, .. } => return Some(symbol),
                ExprKind::Index(base, _) | ExprKind::Slice { base, .. } => target = base,
                _ => return None,
            }
        }
    }

    /// Whether the symbol is among the names in the expression.
    pub fn mentions(&self, expr: ExprId, symbol: Symbol) -> bool {
        let is_it = |term: ExprId| matches!(self[term].kind, ExprKind::Name { symbol: name, .. } if name == symbol);
        self.terms(vec![expr]).any(is_it)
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
                | ExprKind::Replicate(left, right)
                | ExprKind::Cast {
                    width: left,
                    operand: right,
                    ..
                } => waiting.extend([left, right]),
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
                ExprKind::Concat(parts) | ExprKind::UserCall(_, parts) => {
                    waiting.extend(&self[parts]);
                }
                ExprKind::UnknownCall(_)
                | ExprKind::Name { .. }
                | ExprKind::Integer(_)
                | ExprKind::Literal(_)
                | ExprKind::Real
                | ExprKind::Invalid => {}
            }
            Some(expr)
        })
    }

    /// Whether the two are the same operators on the same names and plain numbers.
    pub fn are_alike(&self, a: ExprId, b: ExprId) -> bool {
        let are_alike = |(a, b): (ExprId, ExprId)| match (self[a].kind, self[b].kind) {
            (ExprKind::Name { symbol: a, .. }, ExprKind::Name { symbol: b, .. }) => a == b,
            (ExprKind::Integer(a), ExprKind::Integer(b)) => a == b,
            (ExprKind::Unary(a, _), ExprKind::Unary(b, _)) => a == b,
            (ExprKind::Binary(a, ..), ExprKind::Binary(b, ..)) => a == b,
            (ExprKind::Index(..), ExprKind::Index(..)) => true,
            _ => false,
        };
        self.terms(vec![a]).zip(self.terms(vec![b])).all(are_alike)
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
