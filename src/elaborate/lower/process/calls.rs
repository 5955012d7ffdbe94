//! Functions and tasks, whose bodies are run in place at each call.

use std::mem;

use super::bad_calls::{report_bad_call, result_never_assigned};
use super::branches::with_exit;
use super::execution::Activity;
use super::flow::ExitKind;
use super::statements::{run, write};
use super::writes::{Slot, Write};
use crate::circuit::ScopeId;
use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::cells::{Bit, Bits, Cell, resized};
use crate::elaborate::lower::Lowerer;
use crate::elaborate::lower::expression::{Operand, Store};
use crate::elaborate::report::Cost;
use crate::elaborate::scope::{Entity, Formal, Lifetime, NetId, ObjectKind, declare_block};
use crate::source::Span;
use crate::support::names::Symbol;
use crate::support::text::counted;
use crate::syntax::{
    Block, BlockId, Declarator, Direction, ExprId, ExprKind, Item, List, Name, Subroutine,
    unknown_system_call,
};

const CALL_COST: Cost = Cost::steps(2000);

/// The variables of a subroutine or a block. Each call uses the same nets, and takes back what it
/// wrote to them.
#[derive(Clone)]
pub(super) struct Frame {
    pub scope: ScopeId,
    formals: Vec<Formal>,
}

/// A subroutine that is being run.
#[derive(Clone, Copy)]
pub(super) struct ActiveCall {
    pub is_function: bool,
    pub is_automatic: bool,
    /// Whether its body has ended, and its results are being read.
    pub has_returned: bool,
}

impl ActiveCall {
    fn of(subroutine: &Subroutine) -> Self {
        Self {
            is_function: subroutine.is_function,
            is_automatic: subroutine.is_automatic,
            has_returned: false,
        }
    }
}

/// Declares the names of a block the first time that it is run.
pub(super) fn enter_scope(
    lowerer: &mut Lowerer,
    block: BlockId,
    outer: ScopeId,
) -> Result<Frame, Reported> {
    let execution = &lowerer.scopes.execution;
    if let Some(frame) = execution.frames.get(&(block, outer)) {
        return Ok(frame.clone());
    }

    let lifetime = if execution.is_in_call() {
        Lifetime::Call
    } else {
        Lifetime::Static
    };
    let (scope, formals) = declare_block(lowerer, &lowerer.context.tree[block], outer, lifetime)?;
    let frame = Frame { scope, formals };

    // A fault in it that was not reported now must be found again.
    if !lowerer.reporter.is_muted() {
        lowerer
            .scopes
            .execution
            .frames
            .insert((block, outer), frame.clone());
    }
    Ok(frame)
}

/// In a call, a value in a declaration is assigned each time. Elsewhere it is a first value.
pub(super) fn run_declared_values(lowerer: &mut Lowerer, block: &Block) -> Result<(), Reported> {
    if !lowerer.scopes.execution.is_in_call() {
        for declarator in declarators(block) {
            let names_net = |name: &Name| {
                lowerer
                    .scopes
                    .find_net(lowerer.scope, name.symbol)
                    .is_some()
            };
            if lowerer
                .context
                .tree
                .names_in(Vec::from_iter(declarator.value))
                .iter()
                .any(names_net)
                && let Some(net) = lowerer
                    .scopes
                    .find_net(lowerer.scope, declarator.name.symbol)
            {
                lowerer.scopes.symbols.facts_mut(net).has_ignored_value = true;
            }
        }
        return Ok(());
    }

    for declarator in declarators(block) {
        if let Some(value) = declarator.value {
            if !lowerer.scopes.execution.is_in_automatic_call() {
                lowerer.report(static_first_value(lowerer.context.span(value)));
            }
            write_result(lowerer, declarator.name.symbol, value)?;
        }
    }
    Ok(())
}

#[cold]
fn static_first_value(value: Span) -> Diagnostic {
    Diagnostic::new(
        Code::ToolDependent,
        "a static variable gets this value at every call",
    )
    .label(value, "a simulator assigns it only once")
    .help("write `automatic` after `function` or `task`, or assign it in a statement")
}

/// The variables of a block in an automatic subroutine start anew each time that it is entered.
pub(super) fn renew_variables(lowerer: &mut Lowerer, block: &Block) {
    if !lowerer.scopes.execution.is_in_automatic_call() {
        return;
    }

    for declarator in declarators(block) {
        let Some(net) = lowerer
            .scopes
            .find_net(lowerer.scope, declarator.name.symbol)
        else {
            continue;
        };
        for bit in lowerer.scopes.net_bits(net) {
            lowerer
                .scopes
                .execution
                .writes
                .set(Slot::blocking(bit), Write::NONE);
        }
    }
}

fn declarators(block: &Block) -> impl Iterator<Item = &Declarator> {
    block.items.iter().flat_map(|item| match item {
        Item::Declaration(declaration) => &declaration.nets[..],
        _ => &[],
    })
}

/// Assigns the whole of a subroutine's variable, such as the one for a function's result.
pub(super) fn write_result(
    lowerer: &mut Lowerer,
    variable: Symbol,
    value: ExprId,
) -> Result<(), Reported> {
    let span = lowerer.context.span(value);
    let Some(net) = lowerer.scopes.find_net(lowerer.scope, variable) else {
        let error = Diagnostic::new(Code::BadExpression, "a task has no result")
            .label(span, "nothing takes this value")
            .help("write `return;`, and pass the value through an `output`");
        return Err(lowerer.report(error));
    };

    let values = fitted(lowerer, value, net)?;
    write_whole(lowerer, net, &values, span)
}

fn fitted(lowerer: &mut Lowerer, value: ExprId, net: NetId) -> Result<Bits, Reported> {
    let width = lowerer.scopes.net(net).cells().len();

    let mut bits = lowerer
        .nested(lowerer.context.span(value), |lowerer| {
            lowerer.lower(value, width)
        })?
        .bits;
    bits.truncate(width);
    Ok(bits)
}

fn write_whole(
    lowerer: &mut Lowerer,
    net: NetId,
    values: &[Bit],
    span: Span,
) -> Result<(), Reported> {
    let store = Store::whole(net, lowerer.scopes.net(net).cells());
    write(lowerer, &store, values, true, span)
}

pub(in crate::elaborate::lower) fn call_function(
    lowerer: &mut Lowerer,
    name: ExprId,
    arguments: List,
) -> Result<Operand, Reported> {
    let call = Call::new(lowerer, name, arguments, true)?;
    let result = lowerer
        .scopes
        .find_net(call.frame.scope, call.subroutine.name.symbol)
        .ok_or(Reported)?;
    let signed = lowerer.scopes.symbols.facts(result).signed;

    // This is how a recursion ends: `n == 0 ? 1 : n * factorial(n - 1)`.
    if lowerer.scopes.execution.dead_operands > 0 {
        let width = lowerer.scopes.net(result).cells().len();
        return Ok(Operand::new(Bits::from_elem(Bit::ZERO, width), signed));
    }

    if let Some(warning) = result_never_assigned(lowerer.context, call.subroutine) {
        lowerer
            .reporter
            .anticipate(Code::UnknownValue, warning.span(), &warning);
        lowerer.report(warning);
    }

    let bits = call.run(lowerer, &[result])?.pop().ok_or(Reported)?;
    Ok(Operand::new(bits, signed))
}

pub(super) fn call_task(
    lowerer: &mut Lowerer,
    name: ExprId,
    arguments: List,
) -> Result<(), Reported> {
    let call = Call::new(lowerer, name, arguments, false)?;

    let pairs = call.frame.formals.iter().zip(call.arguments);
    let outputs: Vec<_> = pairs
        .filter(|(formal, _)| formal.direction != Direction::Input)
        .collect();
    let nets: Vec<_> = outputs.iter().map(|(formal, _)| formal.net).collect();

    for ((formal, &target), values) in outputs.into_iter().zip(call.run(lowerer, &nets)?) {
        let store = lowerer.store(target)?;
        let values = resized(
            values,
            store.width,
            lowerer.scopes.symbols.facts(formal.net).signed,
        );
        write(lowerer, &store, &values, true, lowerer.context.span(target))?;
    }
    Ok(())
}

/// One call, with as many arguments as its subroutine takes.
struct Call<'m> {
    subroutine: &'m Subroutine,
    frame: Frame,
    arguments: &'m [ExprId],
    span: Span,
}

impl<'m> Call<'m> {
    fn new(
        lowerer: &mut Lowerer<'_, 'm>,
        name: ExprId,
        arguments: List,
        wants_result: bool,
    ) -> Result<Self, Reported> {
        let tree = lowerer.context.tree;
        let span = tree[name].span;
        let (subroutine, outer) = find_subroutine(lowerer, name, arguments)?;

        lowerer
            .scopes
            .execution
            .calls
            .push(ActiveCall::of(subroutine));
        let frame = enter_scope(lowerer, subroutine.scope, outer);
        lowerer.scopes.execution.calls.pop();

        let call = Self {
            subroutine,
            frame: frame?,
            arguments: &tree[arguments],
            span,
        };
        match call.misuse(lowerer, wants_result) {
            Some(error) => Err(lowerer.report(error.label(subroutine.name.span, "declared here"))),
            None => Ok(call),
        }
    }

    fn misuse(&self, lowerer: &Lowerer, wants_result: bool) -> Option<Diagnostic> {
        let name = lowerer.context.text(self.subroutine.name.symbol);
        let formals = &self.frame.formals;

        if wants_result && !self.subroutine.is_function {
            let error = Diagnostic::new(
                Code::BadExpression,
                format!("`{name}` is a task, and has no result as a function has"),
            );
            return Some(error.label(self.span, "a value belongs here").help(format!(
                "call it as a statement in a block, with a variable for each output: `{name}(...);`"
            )));
        }
        if self.subroutine.is_function
            && formals
                .iter()
                .any(|formal| formal.direction != Direction::Input)
        {
            let error = Diagnostic::new(
                Code::Unsupported,
                format!("the function `{name}` has an output"),
            );
            return Some(error.label(self.span, "called here").help("make it a task"));
        }
        if formals.len() != self.arguments.len() {
            let message = format!("`{name}` takes {}", counted(formals.len(), "argument"));
            let error = Diagnostic::new(Code::ConnectionCount, message)
                .label(self.span, format!("given {}", self.arguments.len()));
            return Some(error.help("give one for each that it declares, in order"));
        }
        None
    }

    /// Runs the body, and returns the values that it leaves in these variables.
    fn run(&self, lowerer: &mut Lowerer, results: &[NetId]) -> Result<Vec<Bits>, Reported> {
        lowerer.spend(CALL_COST, self.span)?;

        let mut inputs = Vec::new();
        for (formal, &argument) in self.frame.formals.iter().zip(self.arguments) {
            if formal.direction != Direction::Output {
                inputs.push((formal.net, fitted(lowerer, argument, formal.net)?));
            }
        }

        let execution = &mut lowerer.scopes.execution;
        let outer_activity = execution.activity;
        execution.activity = outer_activity.or(Some(Activity::Other));
        execution.calls.push(ActiveCall::of(self.subroutine));
        execution.writes.open_layer();
        let outer_scope = mem::replace(&mut lowerer.scope, self.frame.scope);

        let values = self.run_inside(lowerer, &inputs, results);

        lowerer.scope = outer_scope;
        let mut changes = lowerer.scopes.execution.writes.close_layer();
        changes.retain(|(slot, _)| !lowerer.scopes.is_local(slot.bit));

        if self.subroutine.is_function && !changes.is_empty() {
            // These are loop counters of the module. The call may be on a side of `?:` that is not taken.
            lowerer.cells.attribute_to(self.span);
            let lost = Write::of(lowerer.cells.push(Cell::Unconnected));
            changes.retain(|_| outer_activity.is_some());
            for (_, write) in &mut changes {
                *write = lost;
            }
        }

        let execution = &mut lowerer.scopes.execution;
        execution.writes.apply(changes);
        execution.calls.pop();
        execution.activity = outer_activity;
        values
    }

    fn run_inside(
        &self,
        lowerer: &mut Lowerer,
        inputs: &[(NetId, Bits)],
        results: &[NetId],
    ) -> Result<Vec<Bits>, Reported> {
        for (net, values) in inputs {
            write_whole(lowerer, *net, values, self.span)?;
        }

        let Subroutine {
            name, scope, body, ..
        } = *self.subroutine;
        with_exit(
            lowerer,
            ExitKind::Subroutine(name.symbol),
            self.span,
            |lowerer| {
                run_declared_values(lowerer, &lowerer.context.tree[scope])?;
                run(lowerer, body)
            },
        )?;

        if let Some(call) = lowerer.scopes.execution.calls.last_mut() {
            call.has_returned = true;
        }
        let read = |&net: &NetId| lowerer.read_net(net, lowerer.scopes.net_bits(net), name.span);
        Ok(results.iter().map(read).collect())
    }
}

/// The subroutine, and the scope that it is declared in. Inside a function, its name is also that of
/// its result, which is passed over here.
fn find_subroutine<'m>(
    lowerer: &mut Lowerer<'_, 'm>,
    name: ExprId,
    arguments: List,
) -> Result<(&'m Subroutine, ScopeId), Reported> {
    let context = lowerer.context;
    let span = context.span(name);
    let symbol = match context.tree[name].kind {
        ExprKind::Name { symbol, .. } => symbol,
        ExprKind::UnknownCall(symbol) => {
            return Err(lowerer.report(unknown_system_call(context.text(symbol), span)));
        }
        _ => return Err(Reported),
    };

    let symbols = &lowerer.scopes.symbols;
    for scope in lowerer.scopes.enclosing(lowerer.scope) {
        if let Some(Entity::Object(object)) = symbols.entities.get(scope, symbol)
            && let ObjectKind::Subroutine(id) = symbols.object(object).kind
        {
            return Ok((&context.tree[id], scope));
        }
    }

    Err(report_bad_call(lowerer, Name { symbol, span }, arguments))
}
