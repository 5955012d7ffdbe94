//! The values of parameters, by section 12.2 of IEEE 1364-2005.

use super::parameter_text::{constant_text, digits_text, expression_text};
use super::symbols::ObjectKind;
use crate::circuit::Bounds;
use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::cells::{Bits, Constant, Word, integer_bits, resized};
use crate::elaborate::lower::{Lowerer, Value};
use crate::source::Span;
use crate::support::names::Symbol;
use crate::syntax::{ExprId, ExprKind, Logic, Parameter};

const PURPOSE: &str = "a parameter's value";

/// An override is worked out again with this many more bits, to see whether its width matters.
const TRIAL_BITS: usize = 64;

/// What an expression for a parameter comes to.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ParameterValue {
    Known(Constant),
    /// A number with an `x` or `z` in it, least significant digit first.
    PartlyKnown {
        digits: Vec<Logic>,
        signed: bool,
    },
    /// A real number, which is fine for a delay but not for logic. Only a text is kept.
    Real(String),
}

/// A value that an instance, or the user, gives to a parameter.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Override {
    pub parameter: Symbol,
    pub value: ParameterValue,
    /// Few have one, so that instances still share their modules.
    widened: Option<Widened>,
}

/// What an override would be in a wider context, if that is more than its padded value.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Widened {
    bits: Bits,
    span: Span,
}

impl Override {
    /// The value is worked out at its own width, as Icarus and Yosys do.
    pub fn new(lowerer: &mut Lowerer, parameter: Symbol, expr: ExprId) -> Result<Self, Reported> {
        let value = parameter_value(lowerer, expr, 0)?;
        let widened = match &value {
            ParameterValue::Known(value) => widened(lowerer, expr, value),
            _ => None,
        };

        Ok(Self {
            parameter,
            value,
            widened,
        })
    }
}

fn widened(lowerer: &mut Lowerer, expr: ExprId, value: &Constant) -> Option<Widened> {
    let tree = lowerer.context.tree;
    let may_depend_on_width = match tree[expr].kind {
        ExprKind::Literal(literal) => !tree[literal].is_sized,
        ExprKind::Unary(..) | ExprKind::Binary(..) | ExprKind::Conditional { .. } => true,
        _ => false,
    };
    if !may_depend_on_width {
        return None;
    }

    let width = value.bits.len() + TRIAL_BITS;
    let bits = lowerer
        .silently(|lowerer| lowerer.constant(expr, width, PURPOSE))?
        .bits;

    let differs = bits != resized(value.bits.clone(), width, value.signed);
    differs.then_some(Widened {
        bits,
        span: tree[expr].span,
    })
}

/// Declares the parameter with the first of the overrides that names it, or else its default.
pub(crate) fn declare_parameter(
    lowerer: &mut Lowerer,
    parameter: &Parameter,
    overrides: &[Override],
) {
    let given = overrides
        .iter()
        .find(|given| given.parameter == parameter.name.symbol);

    let kind = evaluate(lowerer, parameter, given).unwrap_or(ObjectKind::Faulty);
    lowerer.declarer().declare(parameter.name, kind);
}

fn evaluate(
    lowerer: &mut Lowerer,
    parameter: &Parameter,
    given: Option<&Override>,
) -> Result<ObjectKind, Reported> {
    let declared = parameter.kind;
    let bounds = match declared.range {
        Some(range) => Some(lowerer.bounds(range)?),

        None if declared.is_logic => Some(Bounds::down_from(1)),
        None => None,
    };

    let value = match given {
        Some(given) => given.value.clone(),
        None if declared.is_real => ParameterValue::Real(expression_text(lowerer, parameter.value)),
        None => parameter_value(lowerer, parameter.value, bounds.map_or(0, Bounds::width))?,
    };
    let Constant { bits, signed } = match value {
        ParameterValue::Known(constant) if !declared.is_real => constant,
        ParameterValue::PartlyKnown { mut digits, signed } if !declared.is_real => {
            let bounds = bounds.unwrap_or(Bounds::down_from(digits.len()));
            let fill = digits
                .last()
                .copied()
                .filter(|_| signed)
                .unwrap_or(Logic::Zero);
            digits.resize(bounds.width(), fill);
            return Ok(ObjectKind::PartlyKnown {
                digits,
                bounds,
                signed: declared.signed,
            });
        }
        value => return Ok(ObjectKind::UnusableParameter(value.text())),
    };

    // A parameter with a range has the type that is declared. One without takes its value's.
    let Some(bounds) = bounds else {
        return Ok(ObjectKind::Constant {
            bounds: Bounds::down_from(bits.len()),
            value: Constant {
                bits,
                signed: signed || declared.signed,
            },
        });
    };

    let own_width = bits.len();
    let bits = resized(bits, bounds.width(), signed);
    if let Some(widened) = given.and_then(|given| given.widened.as_ref())
        && own_width < bits.len()
        && bits
            .iter()
            .zip(&widened.bits)
            .any(|(padded, wide)| padded != wide)
    {
        lowerer.report(width_matters(lowerer, parameter, widened.span, bits.len()));
    }

    Ok(ObjectKind::Constant {
        bounds,
        value: Constant {
            bits,
            signed: declared.signed,
        },
    })
}

/// The value, at least `width` bits wide.
fn parameter_value(
    lowerer: &mut Lowerer,
    expr: ExprId,
    width: usize,
) -> Result<ParameterValue, Reported> {
    let is_unusable = |leaf: ExprId| match lowerer.context.tree[leaf].kind {
        ExprKind::Name { symbol, .. } => matches!(
            lowerer.scopes.find_object(lowerer.scope, symbol),
            Some(ObjectKind::UnusableParameter(_))
        ),
        kind => matches!(kind, ExprKind::Real),
    };
    let tree = lowerer.context.tree;
    if tree.terms(vec![expr]).any(is_unusable) {
        return Ok(ParameterValue::Real(expression_text(lowerer, expr)));
    }

    // This is how Yosys writes an empty string.
    if let ExprKind::Replicate(count, _) = tree[expr].kind
        && let ExprKind::Integer(0) = tree[count].kind
    {
        return Ok(ParameterValue::Known(Constant {
            bits: integer_bits(0, 8),
            signed: false,
        }));
    }

    let Value { bits, signed, .. } = lowerer.constant_value(expr, width, PURPOSE)?;
    if Word::unsigned(&bits).is_constant() {
        return Ok(ParameterValue::Known(Constant { bits, signed }));
    }

    // A gate on an `x` is an `x` too, or at least may be.
    let digits = bits
        .iter()
        .map(|&bit| lowerer.cells.digit(bit).unwrap_or(Logic::Unknown));
    Ok(ParameterValue::PartlyKnown {
        digits: digits.collect(),
        signed,
    })
}

impl ParameterValue {
    pub fn text(&self) -> String {
        match self {
            Self::Known(constant) => constant_text(constant),
            Self::PartlyKnown { digits, .. } => digits_text(digits),
            Self::Real(text) => text.clone(),
        }
    }
}

#[cold]
fn width_matters(
    lowerer: &Lowerer,
    parameter: &Parameter,
    value: Span,
    width: usize,
) -> Diagnostic {
    let name = lowerer.context.text(parameter.name.symbol);
    let message = format!("tools disagree on the value that this gives to `{name}`");

    Diagnostic::new(Code::ToolDependent, message)
        .label(
            value,
            "gatesat works this out at its own width, and then pads it",
        )
        .label(
            parameter.name.span,
            format!("other tools work it out at these {width} bits"),
        )
        .help(format!(
            "write the numbers in it with {width} bits, so that it needs no padding"
        ))
}
