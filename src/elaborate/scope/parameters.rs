//! The values of parameters, by section 12.2 of IEEE 1364-2005.

use super::symbols::ObjectKind;
use crate::circuit::Bounds;
use crate::diagnostic::Reported;
use crate::elaborate::cells::{Constant, resized};
use crate::elaborate::lower::{INTEGER_WIDTH, Lowerer};
use crate::support::names::Symbol;
use crate::syntax::{ExprId, ExprKind, Logic, Parameter};

/// A value that an instance, or the user, gives to a parameter.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Override {
    pub parameter: Symbol,
    /// `None` for a real or unknown value.
    pub value: Option<Constant>,
}

/// Declares the parameter with the first of the overrides that names it, or else its default.
pub(super) fn declare_parameter(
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
    let bounds = if declared.is_integer {
        Some(Bounds::down_from(INTEGER_WIDTH))
    } else {
        lowerer.optional_bounds(declared.range)?
    };
    if declared.is_real {
        return Ok(ObjectKind::UnusableParameter);
    }

    let value = match given {
        Some(given) => given.value.clone(),
        None => parameter_value(lowerer, parameter.value, bounds.map_or(0, Bounds::width))?,
    };
    let Some(Constant { bits, signed }) = value else {
        return Ok(ObjectKind::UnusableParameter);
    };

    // A parameter with a range has the type that is declared. One without takes its value's.
    Ok(match bounds {
        Some(bounds) => ObjectKind::Constant {
            bounds,
            value: Constant {
                bits: resized(bits, bounds.width(), signed),
                signed: declared.signed,
            },
        },
        None => ObjectKind::Constant {
            bounds: Bounds::down_from(bits.len()),
            value: Constant {
                bits,
                signed: signed || declared.signed,
            },
        },
    })
}

/// The value, at least `width` bits wide. It is `None` for a real number or one with an `x` in it.
pub(crate) fn parameter_value(
    lowerer: &mut Lowerer,
    expr: ExprId,
    width: usize,
) -> Result<Option<Constant>, Reported> {
    if is_unusable(lowerer, expr) {
        return Ok(None);
    }
    let value = lowerer.constant(expr, width, "a parameter's value")?;
    Ok(Some(value))
}

fn is_unusable(lowerer: &Lowerer, expr: ExprId) -> bool {
    let tree = lowerer.context.tree;
    match tree[expr].kind {
        ExprKind::Real => true,
        ExprKind::Literal(literal) => {
            let literal = &tree[literal];
            literal.fill == Logic::Unknown || literal.digits.contains(&Logic::Unknown)
        }
        ExprKind::Name { symbol, .. } => matches!(
            lowerer.scopes.find_object(lowerer.scope, symbol),
            Some(ObjectKind::UnusableParameter)
        ),
        _ => false,
    }
}
