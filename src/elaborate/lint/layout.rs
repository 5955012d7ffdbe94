//! Warns where the layout of procedural code shows another structure than it has.

use crate::diagnostic::{Code, Diagnostic};
use crate::elaborate::context::Context;
use crate::elaborate::report::Reporter;
use crate::source::Span;
use crate::syntax::{ExprId, Statement, StatementId};

/// A line is looked at only this far back from a place, so that one long line takes linear time.
const LONGEST_LINE: usize = 400;

pub(crate) fn check_layout(context: Context, body: StatementId, reporter: &mut Reporter) {
    let tree = context.tree;

    for statement in tree.statements_in(body) {
        let mut warnings = Vec::new();
        match *statement {
            Statement::If {
                condition,
                then,
                otherwise: None,
            } => {
                warnings.extend(stray_semicolon(context, condition, "if"));
                warnings.extend(dangling_else(context, condition, then));
            }
            Statement::Loop {
                step: Some(step), ..
            } => {
                let step = tree[step].assignment();
                warnings.extend(step.and_then(|step| stray_semicolon(context, step.value, "for")));
            }
            Statement::Block(ref statements) => {
                let pairs = statements.windows(2);
                warnings.extend(pairs.filter_map(|pair| unguarded(context, pair[0], pair[1])));
            }
            _ => {}
        }

        for warning in warnings {
            reporter.report(warning);
        }
    }
}

/// The text of its line before a place. `None` for text from a macro, or on a very long line.
fn line_before<'a>(context: Context<'a>, span: Span) -> Option<&'a str> {
    let before = context.sources.around(span).before;
    let length = before
        .bytes()
        .rev()
        .take(LONGEST_LINE)
        .position(|byte| matches!(byte, b'\n' | b'\r'))?;
    Some(&before[before.len() - length..])
}

fn indentation(line: &str) -> &str {
    &line[..line.len() - line.trim_start().len()]
}

/// `if (enable);`, where `last` is the last expression in the brackets.
fn stray_semicolon(context: Context, last: ExprId, keyword: &str) -> Option<Diagnostic> {
    let span = context.span(last);
    let after = context.sources.around(span).after;
    let rest = after.trim_start_matches([')', ' ', '\t', '+', '-']);
    if !rest.starts_with(';') || !after[..after.len() - rest.len()].contains(')') {
        return None;
    }

    let semicolon = span.following(after.len() - rest.len(), 1);
    let message = format!(
        "the `;` after the brackets is all that this `{keyword}` governs, so what follows is outside it"
    );
    let warning = Diagnostic::new(Code::MisleadingLayout, message)
        .label(semicolon, "this is an empty statement")
        .help("remove the `;`")
        .replace(semicolon, "", false);
    Some(warning)
}

/// The first expression of a statement that has no `begin`.
fn first_expression(context: Context, statement: StatementId) -> Option<Span> {
    match context.tree[statement] {
        Statement::Assign { target: first, .. }
        | Statement::If {
            condition: first, ..
        } => Some(context.span(first)),
        Statement::Case(ref case) => Some(context.span(case.subject)),
        _ => None,
    }
}

/// An `else` that is lined up with the outer of two `if`s.
fn dangling_else(context: Context, outer: ExprId, then: StatementId) -> Option<Diagnostic> {
    let tree = context.tree;
    let Statement::If {
        condition: inner,
        otherwise: Some(otherwise),
        ..
    } = tree[then]
    else {
        return None;
    };

    let first = tree
        .statement_ids_in(otherwise)
        .take(2)
        .find_map(|statement| first_expression(context, statement))?;
    let before = context.sources.around(first).before;
    let keyword = first.preceding(before.len() - before.rfind("else")?, "else".len());

    let own_line = line_before(context, keyword).filter(|line| line.trim().is_empty())?;
    let outer_line = line_before(context, context.span(outer))?;
    let inner_line = line_before(context, context.span(inner))?;
    if indentation(outer_line) != own_line || indentation(inner_line).len() <= own_line.len() {
        return None;
    }

    let warning = Diagnostic::new(
        Code::MisleadingLayout,
        "this `else` belongs to the inner `if`, not to the one that it is lined up with",
    )
    .label(keyword, "an `else` takes the nearest `if`")
    .label(context.span(inner), "which is this one")
    .help("put `begin` and `end` around the inner `if`, before the `else`");
    Some(warning)
}

/// The statement `next`, if it is laid out like the last one that the `if` before it governs.
fn unguarded(context: Context, choice: StatementId, next: StatementId) -> Option<Diagnostic> {
    let tree = context.tree;
    let mut guarded = choice;
    let mut head = None;
    let mut keyword = "if";
    while let Statement::If {
        condition,
        then,
        otherwise,
    } = tree[guarded]
    {
        head = Some(condition);
        keyword = if otherwise.is_some() { "else" } else { "if" };
        guarded = otherwise.unwrap_or(then);
    }

    let head_line = line_before(context, context.span(head?))?;
    let guarded = context.span(tree[guarded].assignment()?.target);
    let next = context.span(tree[next].assignment()?.target);
    let (guarded_line, next_line) = (line_before(context, guarded)?, line_before(context, next)?);

    let is_indented_alike = guarded_line == next_line
        && next_line.trim().is_empty()
        && next_line.len() > indentation(head_line).len();
    // A line with several `if`s is only dense.
    let is_on_its_line = context.sources.on_one_line(guarded, next)
        && next_line.matches("if").count() <= 1
        && ["if", "else"]
            .iter()
            .any(|word| guarded_line.trim_start().starts_with(word));
    if !is_indented_alike && !is_on_its_line {
        return None;
    }

    let message = format!(
        "the `{keyword}` takes only one statement, because it has no `begin` and `end`, so this one always runs"
    );
    let warning = Diagnostic::new(Code::MisleadingLayout, message)
        .label(
            next,
            format!("this is laid out as if the `{keyword}` governed it"),
        )
        .label(guarded, "it governs only this")
        .help("put `begin` and `end` around the statements");
    Some(warning)
}
