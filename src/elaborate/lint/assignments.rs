//! Warns of procedural assignments that are overridden, or are of the wrong kind.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Code, Diagnostic};
use crate::elaborate::context::Context;
use crate::elaborate::report::Reporter;
use crate::support::names::Symbol;
use crate::syntax::{
    Assignment, BinaryOp, ExprId, ExprKind, Item, Process, Statement, StatementId, Tree, Trigger,
};

/// Each block is searched with all that is in it, so only this many statements are, in all.
const MOST_STEPS: usize = 200_000;

pub(crate) fn check_assignments(context: Context, process: &Process, reporter: &mut Reporter) {
    let tree = context.tree;
    let is_clocked = matches!(process.trigger, Trigger::Edges(_));
    let mut check = Check {
        context,
        locals: local_names(tree, process.body),
        warnings: Vec::new(),
        steps_left: MOST_STEPS,
    };

    // A jump can skip the later of two assignments, and a task or a function can read anything.
    let is_plain =
        |statement: &Statement| !matches!(statement, Statement::Jump(..) | Statement::Call { .. });
    let is_call = |term: ExprId| matches!(tree[term].kind, ExprKind::UserCall(..));
    let runs_through = tree.statements_in(process.body).all(is_plain)
        && !tree.terms(tree.statement_wiring(process.body)).any(is_call);

    for statement in tree.statements_in(process.body) {
        match *statement {
            Statement::Block(ref statements) if runs_through => {
                check.overridden(statements);
                if is_clocked {
                    check.blocking_chain(statements);
                } else {
                    check.late_value(statements);
                }
            }
            Statement::Loop { body, .. } if runs_through => check.non_blocking_sum(body),
            _ => {}
        }
    }
    if is_clocked {
        check.mixed_kinds(process.body);
    }

    for warning in check.warnings {
        reporter.report(warning);
    }
}

fn local_names(tree: &Tree, body: StatementId) -> FxHashSet<Symbol> {
    let mut names = FxHashSet::default();
    for statement in tree.statements_in(body) {
        let Statement::Scoped { scope, .. } = *statement else {
            continue;
        };
        for item in &tree[scope].items {
            if let Item::Declaration(declaration) = item {
                names.extend(declaration.nets.iter().map(|net| net.name.symbol));
            }
        }
    }
    names
}

struct Check<'a> {
    context: Context<'a>,
    /// The names that blocks declare. They are temporaries, and may hide those of the module.
    locals: FxHashSet<Symbol>,
    warnings: Vec<Diagnostic>,
    steps_left: usize,
}

impl Check<'_> {
    /// The variable of the module that is all of this target.
    fn variable(&self, target: ExprId) -> Option<Symbol> {
        self.context
            .symbol(target)
            .filter(|symbol| !self.locals.contains(symbol))
    }

    /// Pays for a search of the statement, and says whether it may be made.
    fn may_search(&mut self, statement: StatementId) -> bool {
        let size = self
            .context
            .tree
            .statements_in(statement)
            .take(self.steps_left)
            .count();
        self.steps_left -= size;
        self.steps_left > 0
    }

    /// The names that the statement reads. The target of an assignment is not among them.
    fn reads(&self, statement: StatementId) -> Vec<Symbol> {
        let tree = self.context.tree;
        let targets: Vec<_> = tree
            .assignments_in(statement)
            .map(|assignment| assignment.target)
            .collect();
        let mut exprs = tree.statement_wiring(statement);
        exprs.retain(|&expr| {
            self.context.symbol(expr).is_none() || targets.binary_search(&expr).is_err()
        });
        tree.names_in(exprs)
            .into_iter()
            .map(|name| name.symbol)
            .collect()
    }

    /// `if (reset) q <= 0; q <= d;`
    fn overridden(&mut self, statements: &[StatementId]) {
        let context = self.context;
        let tree = context.tree;
        // The assignments whose values nothing has used so far.
        let mut pending: FxHashMap<Symbol, Assignment> = FxHashMap::default();

        for &statement in statements {
            if !self.may_search(statement) {
                return;
            }
            let reads = self.reads(statement);
            for symbol in &reads {
                if pending
                    .get(symbol)
                    .is_some_and(|earlier| earlier.is_blocking)
                {
                    pending.remove(symbol);
                }
            }

            let own = tree[statement].assignment();
            if let Some(later) = own
                && let Some(earlier) = self
                    .variable(later.target)
                    .and_then(|symbol| pending.remove(&symbol))
                && earlier.is_blocking == later.is_blocking
                && context.source(earlier.value) != context.source(later.value)
            {
                self.warnings.push(lost_assignment(context, earlier, later));
            }

            // A default may be overridden at once, and a value that its own statement reads is used.
            for assignment in tree.assignments_in(statement) {
                let is_default = own.is_some() && tree.names_in(vec![assignment.value]).is_empty();
                if let Some(symbol) = context.symbol(assignment.target)
                    && !is_default
                    && !(assignment.is_blocking && own.is_none() && reads.contains(&symbol))
                {
                    pending.entry(symbol).or_insert(assignment);
                }
            }
        }
    }

    /// `first = in; second = first;` at a clock.
    fn blocking_chain(&mut self, statements: &[StatementId]) {
        let context = self.context;
        let tree = context.tree;

        for pair in statements.windows(2) {
            let (Some(first), Some(second)) =
                (tree[pair[0]].assignment(), tree[pair[1]].assignment())
            else {
                continue;
            };
            let is_copy = |assignment: Assignment| {
                assignment.is_blocking && tree.base_name(assignment.value).is_some()
            };
            let is_local = tree
                .base_name(first.target)
                .is_some_and(|symbol| self.locals.contains(&symbol));
            if is_local
                || !is_copy(first)
                || !is_copy(second)
                || !tree.are_alike(first.target, second.value)
            {
                continue;
            }

            let (stage, next) = (context.quoted(first.target), context.quoted(second.target));
            let message = format!(
                "`=` takes effect at once, so `{next}` gets the new value of `{stage}`, and not the one before the clock"
            );
            let warning = Diagnostic::new(Code::AssignmentKind, message)
                .label(context.span(first.target), "this changes at once")
                .label(
                    context.span(second.value),
                    format!("so this is already `{}`", context.quoted(first.value)),
                )
                .help(format!(
                    "assign flip-flops with `<=`: `{stage} <= {};`",
                    context.quoted(first.value)
                ));
            self.warnings.push(warning);
            return;
        }
    }

    /// `sum <= a + b; y <= sum;` without a clock.
    fn late_value(&mut self, statements: &[StatementId]) {
        let context = self.context;
        let mut assigned = FxHashMap::default();

        for &statement in statements {
            if !self.may_search(statement) {
                return;
            }
            for symbol in self.reads(statement) {
                if let Some(target) = assigned.remove(&symbol) {
                    let name = context.text(symbol);
                    let message = format!(
                        "`<=` takes effect after the block, so the statements that follow read the old value of `{name}`"
                    );
                    let warning = Diagnostic::new(Code::AssignmentKind, message)
                        .label(context.span(target), "this is read again further down")
                        .help(format!(
                            "in a block without a clock, assign with `=`: `{name} = ...;`"
                        ));
                    self.warnings.push(warning);
                }
            }

            if let Some(Assignment {
                target,
                is_blocking: false,
                ..
            }) = context.tree[statement].assignment()
            {
                assigned.extend(context.symbol(target).map(|symbol| (symbol, target)));
            }
        }
    }

    /// `for (...) sum <= sum + a[i];`
    fn non_blocking_sum(&mut self, body: StatementId) {
        let context = self.context;
        let tree = context.tree;
        if !self.may_search(body) {
            return;
        }

        // Under a test such as `i == select`, only one turn assigns it.
        let is_equality =
            |term: ExprId| matches!(tree[term].kind, ExprKind::Binary(BinaryOp::Equal, ..));
        let may_pick_one_turn = |statement: &Statement| match *statement {
            Statement::If { condition, .. } => {
                tree.terms(vec![condition]).any(is_equality)
                    && !tree
                        .terms(vec![condition])
                        .any(|term| matches!(tree[term].kind, ExprKind::Index(..)))
            }
            _ => matches!(statement, Statement::Case(_)),
        };
        if tree.statements_in(body).any(may_pick_one_turn) {
            return;
        }

        for Assignment {
            target,
            value,
            is_blocking,
        } in tree.assignments_in(body)
        {
            if let Some(symbol) = context
                .symbol(target)
                .filter(|&symbol| !is_blocking && tree.mentions(value, symbol))
            {
                let name = context.text(symbol);
                let message = format!(
                    "`<=` takes effect after the loop, so every turn reads the old `{name}` and only the last one counts"
                );
                let warning = Diagnostic::new(Code::AssignmentKind, message)
                    .label(context.span(target), "this does not accumulate")
                    .help(format!("accumulate with `=`, in a temporary if `{name}` is a flip-flop, and assign that after the loop"));
                self.warnings.push(warning);
            }
        }
    }

    /// One variable that is assigned with both `=` and `<=` at a clock.
    fn mixed_kinds(&mut self, body: StatementId) {
        let context = self.context;
        let mut firsts: FxHashMap<Symbol, Option<Assignment>> = FxHashMap::default();

        for assignment in context.tree.assignments_in(body) {
            let Some(symbol) = self.variable(assignment.target) else {
                continue;
            };
            let first = firsts.entry(symbol).or_insert(Some(assignment));
            let Some(other) = first.take_if(|first| first.is_blocking != assignment.is_blocking)
            else {
                continue;
            };

            let (blocking, non_blocking) = if other.is_blocking {
                (other, assignment)
            } else {
                (assignment, other)
            };
            let message = format!(
                "`{}` is assigned with both `=` and `<=`, which synthesis tools refuse",
                context.text(symbol)
            );
            let warning = Diagnostic::new(Code::AssignmentKind, message)
                .label(context.span(blocking.target), "with `=` here")
                .label(context.span(non_blocking.target), "with `<=` here")
                .help("assign a flip-flop with `<=` everywhere");
            self.warnings.push(warning);
        }
    }
}

fn lost_assignment(context: Context, earlier: Assignment, later: Assignment) -> Diagnostic {
    let name = context.quoted(later.target);
    let message = format!(
        "this always runs, and overrides the earlier assignment to `{name}`: the last one in a block wins"
    );

    Diagnostic::new(Code::LostAssignment, message)
        .label(context.span(later.target), "no `if` or `else` governs this")
        .label(context.span(earlier.target), "so this never has an effect")
        .help("put it under an `else`, move it to the top of the block as a default, or join the two in one expression")
}
