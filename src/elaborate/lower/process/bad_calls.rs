//! The messages for a call of something that is no function or task, or of one without a result.

use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::context::Context;
use crate::elaborate::lower::Lowerer;
use crate::source::Span;
use crate::support::typo::nearest_name;
use crate::syntax::{ExprId, Item, Jump, List, Name, Statement, Subroutine};

/// Functions and statements of other languages, with what to do in Verilog.
const FOREIGN_CALLS: [(&str, &str); 11] = [
    (
        "rising_edge",
        "start the block with `always @(posedge clock)`, and drop this test",
    ),
    (
        "falling_edge",
        "start the block with `always @(negedge clock)`, and drop this test",
    ),
    ("print printf println display puts", "write `$display(...)`"),
    ("clog2 log2 log", "write `$clog2(...)`"),
    (
        "len length sizeof size bits",
        "write `$bits(...)` for the width",
    ),
    (
        "to_unsigned to_integer unsigned std_logic_vector conv_integer int bool",
        "drop it: a vector is a number already",
    ),
    ("abs", "write the choice out, as in `a < 0 ? -a : a`"),
    ("min max", "write the choice out, as in `a < b ? a : b`"),
    ("pow", "write `a ** b`"),
    ("concat cat", "write `{a, b}`"),
    ("pass null nop", "write `;` alone for an empty statement"),
];

/// Reports the call of a name that no function or task has.
#[cold]
pub(super) fn report_bad_call(lowerer: &mut Lowerer, name: Name, arguments: List) -> Reported {
    if lowerer.reporter.is_poisoned(name.symbol) {
        return Reported;
    }

    let error = if lowerer.scopes.find(lowerer.scope, name.symbol).is_some() {
        value_as_function(lowerer, name, &lowerer.context.tree[arguments])
    } else {
        no_such_subroutine(lowerer, name)
    };

    // Each select needs its own edit, so only the other mistakes are told once for a name.
    if !error
        .replacements
        .iter()
        .any(|replacement| replacement.certain)
    {
        lowerer.reporter.poison(name.symbol);
    }
    lowerer.report(error)
}

/// VHDL's `a(3)`, or a textbook's `a(b | c)`.
fn value_as_function(lowerer: &Lowerer, name: Name, arguments: &[ExprId]) -> Diagnostic {
    let context = lowerer.context;
    let text = context.text(name.symbol);
    let error = |message: String| Diagnostic::new(Code::SyntaxError, message);

    let net = lowerer
        .scopes
        .find_net(lowerer.scope, name.symbol)
        .map(|net| lowerer.scopes.net(net));
    let is_scalar = net.is_some_and(|net| net.cells().len() == 1);
    let call = match arguments {
        &[argument] => {
            with_brackets(context, name, argument).map(|span| (span, context.source(argument)))
        }
        _ => None,
    };

    match call {
        Some((span, operand)) if is_scalar => {
            error("terms side by side are not an AND, as they are in a textbook: `&` is missing".into())
                .label(span, format!("this reads as a call of `{text}`"))
                .rewrite(span, &format!("{text} & ({operand})"), false)
        }
        Some((span, index)) => error("a bit is selected with square brackets, not with round ones as in VHDL".into())
            .label(span, format!("this reads as a call of `{text}`"))
            .rewrite(span, &format!("{text}[{index}]"), net.is_some()),
        None => error(format!("`{text}` is not a function or a task"))
            .label(name.span, "but it is used as one")
            .help(if arguments.is_empty() {
                format!("to assign it, write `{text} = ...;`")
            } else {
                format!("an operator or a comma may be missing after it; a select is written `{text}[3:0]`")
            }),
    }
}

/// The span of a call with one argument, if nothing but its brackets follows that.
fn with_brackets(context: Context, name: Name, argument: ExprId) -> Option<Span> {
    let last = context.span(argument);
    let opened = context.sources.text(name.span.after().to(last.before()));
    let after = context.sources.around(last).after;
    let gap = after.len() - after.trim_start().len();

    (opened.trim() == "(" && after[gap..].starts_with(')'))
        .then(|| name.span.to(last.following(gap, 1)))
}

fn no_such_subroutine(lowerer: &Lowerer, name: Name) -> Diagnostic {
    let tree = lowerer.context.tree;
    let text = tree.text(name);

    if tree
        .modules
        .iter()
        .any(|module| module.name.symbol == name.symbol)
    {
        return Diagnostic::new(Code::SyntaxError, format!("`{text}` is a module, and cannot be called like a function"))
            .label(name.span, "a module has no result")
            .help(format!("make an instance of it outside any block, as in `{text} u1(...);`, and read the wire on its output"));
    }

    let declared = lowerer
        .scopes
        .module
        .items
        .iter()
        .filter_map(|item| match *item {
            Item::Subroutine(id) => Some(tree.text(tree[id].name)),
            _ => None,
        });
    let similar = nearest_name(text, declared);

    let is_named = |(names, _): &&(&str, &str)| {
        names
            .split(' ')
            .any(|foreign| foreign.eq_ignore_ascii_case(text))
    };
    if let Some((_, help)) = FOREIGN_CALLS
        .iter()
        .find(is_named)
        .filter(|_| similar.is_none())
    {
        return Diagnostic::new(
            Code::SyntaxError,
            format!("`{text}` belongs to another language, and Verilog has nothing of that name"),
        )
        .label(name.span, "not declared in this module")
        .help(*help);
    }

    Diagnostic::new(
        Code::SyntaxError,
        format!("there is no function or task `{text}`"),
    )
    .label(name.span, "not declared in this module")
    .help("declare it here; an instance of a module cannot stand in an expression or a block")
    .suggest(name.span, similar)
}

/// The warning for a function whose text neither assigns its name nor returns.
pub(super) fn result_never_assigned(context: Context, function: &Subroutine) -> Option<Diagnostic> {
    let tree = context.tree;
    let symbol = function.name.symbol;
    let may_give_result = |statement: &Statement| match *statement {
        Statement::Assign { target, .. } => tree
            .parts(target)
            .any(|part| tree.base_name(part) == Some(symbol)),
        _ => matches!(
            statement,
            Statement::Jump(Jump::Return(_), _)
                | Statement::Call { .. }
                | Statement::ReadMemory { .. }
        ),
    };
    if tree.statements_in(function.body).any(may_give_result) {
        return None;
    }

    let name = context.text(symbol);
    let warning = Diagnostic::new(
        Code::UndefinedResult,
        format!("the function `{name}` never assigns its result"),
    )
    .label(function.name.span, "so every call gives `x`")
    .help(format!(
        "end it with `{name} = ...;`: a function returns what is assigned to its own name"
    ));
    Some(warning)
}
