//! The meaning of generate constructs: which block an `if` or `case` chooses, and how a loop's
//! header is read. The first pass makes a scope of each block.

use super::symbols::ObjectKind;
use crate::circuit::Bounds;
use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::cells::{Bit, Bits, Constant, Word, integer_bits};
use crate::elaborate::context::Context;
use crate::elaborate::lower::{ExprType, INTEGER_WIDTH, Lowerer};
use crate::source::Span;
use crate::syntax::{Block, BlockId, CaseArm, ExprId, Generate, Item, Loop, Name};

pub(crate) const GENERATE_CASE: &str = "a generate `case`";
pub(crate) const GENERATE_CONDITION: &str = "a generate condition";

/// What a generate construct comes to, once its conditions are decided.
pub(super) enum Expansion<'m> {
    Nothing,
    Block(&'m Block),
    Loop { header: Loop, body: &'m Block },
}

pub(super) fn expand<'m>(
    lowerer: &mut Lowerer<'_, 'm>,
    mut generate: &'m Generate,
) -> Result<Expansion<'m>, Reported> {
    let tree = lowerer.context.tree;
    loop {
        let chosen = match *generate {
            Generate::For(header, body) => {
                let body = &tree[body];
                return Ok(Expansion::Loop { header, body });
            }
            Generate::Block(block) => Some(block),
            Generate::If {
                condition,
                then,
                otherwise,
            } => {
                if holds(lowerer, condition)? {
                    Some(then)
                } else {
                    otherwise
                }
            }
            Generate::Case { subject, ref arms } => matching_arm(lowerer, subject, arms)?,
        };
        let Some(chosen) = chosen else {
            return Ok(Expansion::Nothing);
        };

        let block = &tree[chosen];
        match directly_nested(block) {
            Some(inner) => generate = inner,
            None => return Ok(Expansion::Block(block)),
        }
    }
}

/// The construct that is all of the block, as in `else if`, which goes on in the same scope.
fn directly_nested(block: &Block) -> Option<&Generate> {
    match &block.items[..] {
        [Item::Generate(inner)] if block.is_bare && !matches!(**inner, Generate::For(..)) => {
            Some(inner)
        }
        _ => None,
    }
}

/// A block without a label is named after the `number` of its construct in the scope.
pub(super) fn block_label(context: Context, block: &Block, number: usize) -> String {
    match block.label {
        Some(label) => context.text(label.symbol).into(),
        None => format!("genblk{number}"),
    }
}

pub(super) fn holds(lowerer: &mut Lowerer, condition: ExprId) -> Result<bool, Reported> {
    let value = lowerer.constant(condition, 0, GENERATE_CONDITION)?;
    Ok(value.bits.contains(&Bit::ONE))
}

/// The block of the first arm with a label that equals the subject, or else that of the default.
fn matching_arm(
    lowerer: &mut Lowerer,
    subject: ExprId,
    arms: &[CaseArm],
) -> Result<Option<BlockId>, Reported> {
    let tree = lowerer.context.tree;

    // All are compared at the width of the widest, and as signed only if all are.
    let mut common = ExprType {
        width: 0,
        signed: true,
    };
    let labels = arms.iter().flat_map(|arm| &tree[arm.labels]);
    for &expr in labels.chain([&subject]) {
        let value = lowerer.constant(expr, 0, GENERATE_CASE)?;
        common.width = common.width.max(value.bits.len());
        common.signed &= value.signed;
    }

    let wanted = case_value(lowerer, subject, common)?;
    for arm in arms {
        for &label in &tree[arm.labels] {
            if case_value(lowerer, label, common)? == wanted {
                return Ok(Some(arm.block));
            }
        }
    }

    let default = arms.iter().find(|arm| tree[arm.labels].is_empty());
    Ok(default.map(|arm| arm.block))
}

/// The subject or a label of a `case`, in the type that they are compared in.
fn case_value(lowerer: &mut Lowerer, expr: ExprId, common: ExprType) -> Result<Bits, Reported> {
    let Constant { mut bits, signed } = lowerer.constant(expr, 0, GENERATE_CASE)?;
    if signed && !common.signed {
        bits.resize(common.width, Bit::ZERO);
        return Ok(bits);
    }
    Ok(lowerer.constant(expr, common.width, GENERATE_CASE)?.bits)
}

/// The value that a loop's start or step gives to its genvar.
pub(super) fn genvar_value(lowerer: &mut Lowerer, expr: ExprId) -> Result<i64, Reported> {
    let value = lowerer.constant(expr, INTEGER_WIDTH, "a generate loop")?;
    let word = Word::signed(&value.bits[..INTEGER_WIDTH]);
    word.value().ok_or(Reported)
}

/// Inside its loop, a genvar is an integer parameter.
pub(super) fn genvar_constant(value: i64) -> ObjectKind {
    ObjectKind::Constant {
        value: Constant {
            bits: integer_bits(value, INTEGER_WIDTH),
            signed: true,
        },
        bounds: Bounds::down_from(INTEGER_WIDTH),
    }
}

/// Reports the mistakes of a loop that show before it runs.
pub(super) fn check_loop(
    lowerer: &mut Lowerer,
    header: Loop,
    body: &Block,
) -> Result<(), Reported> {
    let context = lowerer.context;
    let variable = header.variable.symbol;

    if header.stepped.symbol != variable {
        return Err(lowerer.report(steps_another_variable(context, header)));
    }

    if body.is_bare && body.items.is_empty() {
        let error = Diagnostic::new(Code::SyntaxError, "this loop has no body")
            .label(body.span, "this ends the loop")
            .help("remove the `;`")
            .replace(body.span, "", false);
        return Err(lowerer.report(error));
    }

    let is_declared = header.declares
        || lowerer
            .scopes
            .find_object(lowerer.scope, variable)
            .is_some()
        || lowerer.reporter.is_poisoned(variable);
    if !is_declared {
        warn_of_undeclared_genvar(lowerer, header.variable);
    }
    Ok(())
}

fn warn_of_undeclared_genvar(lowerer: &mut Lowerer, variable: Name) {
    // The last genvar that was declared may have been meant for this loop.
    let mut objects = lowerer.scopes.symbols.objects.iter();
    let last_genvar = objects.rfind(|object| matches!(object.kind, ObjectKind::Genvar));
    let last_genvar = last_genvar.map_or(Span::NONE, |genvar| genvar.span);

    let name = lowerer.context.text(variable.symbol);
    let message = format!("`{name}` is not declared as a genvar");
    let mut warning = Diagnostic::new(Code::NotPortable, message)
        .label(variable.span, "the loop's variable")
        .label(last_genvar, "this one is")
        .help(format!("declare it as `genvar {name};`: outside an `always` block, a loop cannot count with an `integer`"));

    // An `integer` of this name was declared for the loop, and is no further mistake.
    if let Some(net) = lowerer.scopes.find_net(lowerer.scope, variable.symbol) {
        lowerer.scopes.symbols.facts_mut(net).is_read_in_block = true;
        warning = warning.label(
            lowerer.scopes.net(net).span,
            "make this declaration a `genvar`",
        );
    }
    lowerer.report(warning);
}

fn steps_another_variable(context: Context, header: Loop) -> Diagnostic {
    let variable = context.text(header.variable.symbol);
    let stepped = context.text(header.stepped.symbol);
    let message = format!("the loop starts `{variable}`, but steps `{stepped}`");
    bad_step(message, variable).label(header.stepped.span, "another variable")
}

/// The error for a loop whose genvar takes `value` for the second time.
pub(super) fn endless_loop(context: Context, header: Loop, value: i64) -> Diagnostic {
    let variable = context.text(header.variable.symbol);
    let message = format!("this loop never ends: `{variable}` comes back to {value}");
    bad_step(message, variable).label(context.span(header.next), "the step")
}

fn bad_step(message: String, variable: &str) -> Diagnostic {
    Diagnostic::new(Code::BadExpression, message)
        .help(format!("step the loop as in `{variable} = {variable} + 1`"))
}
