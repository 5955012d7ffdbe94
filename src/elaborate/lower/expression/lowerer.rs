//! The type that lowers expressions, and the forms in which it gives their values.

use std::mem;

use super::operators::Operators;
use super::passes::{Evaluated, no_bits};
use crate::circuit::{Bounds, ScopeId};
use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::body::FinishedModules;
use crate::elaborate::cells::{Bit, Bits, Cells, Constant, Word};
use crate::elaborate::context::Context;
use crate::elaborate::lint::{Destination, NaturalWidth, WidthMismatch};
use crate::elaborate::lower::Drivers;
use crate::elaborate::report::{Cost, Reporter};
use crate::elaborate::scope::{Declarer, Mode, Scopes};
use crate::source::Span;
use crate::syntax::{ExprId, ExprKind, Range};

/// Turns expressions into gates, in one scope of the module that is being built.
///
/// It only borrows, so one is made wherever it is needed.
pub(crate) struct Lowerer<'a, 'm> {
    pub context: Context<'m>,
    /// Where names are looked up. Nets are marked as read there, and implicit ones are added.
    pub scopes: &'a mut Scopes<'m>,
    pub cells: &'a mut Cells,
    pub reporter: &'a mut Reporter<'m>,
    /// For paths into instances, such as `u1.carry`.
    pub finished: &'a FinishedModules,
    pub scope: ScopeId,
    pub mode: Mode,
}

/// The result of an expression.
pub(crate) struct Value {
    pub bits: Bits,
    pub signed: bool,
    pub natural: NaturalWidth,
}

impl Lowerer<'_, '_> {
    /// The expression's value, at least `width` bits wide. With 0, it has its own width.
    pub fn lower(&mut self, expr: ExprId, width: usize) -> Result<Value, Reported> {
        if width <= 1
            && !self.mode.is_constant()
            && let Some(scalar) = self.scalar(expr)
        {
            let signed = self.scopes.symbols.facts(scalar.net).signed;
            let bits = Bits::from_elem(scalar.bit, 1);
            return Ok(Value {
                bits: self.read_net(scalar.net, bits, self.context.span(expr)),
                signed,
                natural: NaturalWidth::exact(1, signed),
            });
        }

        self.lower_in(expr, width, true)
    }

    /// The values of expressions that are compared with one another, as those of a `case` are. They
    /// have the width of the widest, and are signed only if all are.
    pub fn lower_together(&mut self, exprs: &[ExprId]) -> Result<Vec<Bits>, Reported> {
        let mut values = Vec::new();
        for &expr in exprs {
            values.push(self.lower(expr, 0)?);
        }

        let width = values
            .iter()
            .map(|value| value.bits.len())
            .max()
            .unwrap_or(0);
        let are_signed = values.iter().all(|value| value.signed);

        let mut results = Vec::new();
        for (&expr, value) in exprs.iter().zip(values) {
            let is_final = value.bits.len() == width && value.signed == are_signed;
            results.push(if is_final {
                value.bits
            } else {
                self.lower_in(expr, width, are_signed)?.bits
            });
        }
        Ok(results)
    }

    /// Unless `may_be_signed`, the expression is worked out as it would be beside an unsigned one.
    fn lower_in(
        &mut self,
        expr: ExprId,
        width: usize,
        may_be_signed: bool,
    ) -> Result<Value, Reported> {
        let Evaluated { result, natural } = self.run_passes(expr, width, may_be_signed)?;
        if let Some(fault) = result.fault {
            let is_error = fault.is_error();
            let reported = self.report(*fault);
            if is_error {
                return Err(reported);
            }
        }
        if natural.most == 0 {
            return Err(self.report(no_bits(self.context.span(expr))));
        }
        Ok(Value {
            bits: result.bits,
            signed: result.signed,
            natural,
        })
    }

    /// The value as it is assigned to the `width` bits that the text at `target` names.
    pub fn lower_to_fit(
        &mut self,
        expr: ExprId,
        width: usize,
        target: Span,
    ) -> Result<Bits, Reported> {
        // This comes first, since the operands of such an `&` would have a warning of their own.
        if width > 1
            && let Some(warning) = self.check_for_concatenation(expr, width)
        {
            self.report(warning);
        }
        let mut value = self.lower(expr, width)?;

        let destination = Destination::Target(target);
        if let Some(mismatch) = value.natural.mismatch(expr, destination, width) {
            self.warn_of_width(&mismatch);
        }

        value.bits.truncate(width);
        Ok(value.bits)
    }

    /// Whether the expression is not zero.
    pub fn truth(&mut self, expr: ExprId) -> Result<Bit, Reported> {
        let value = self.lower(expr, 0)?;
        if !Word::unsigned(&value.bits).is_constant() {
            self.check_test(expr, value.bits.len(), value.natural);
        }

        self.cells.attribute_to(self.context.span(expr));
        Ok(self.cells.any(&value.bits))
    }

    /// `purpose` says what needs a constant, for the message if the expression is none.
    pub fn constant(
        &mut self,
        expr: ExprId,
        width: usize,
        purpose: &'static str,
    ) -> Result<Constant, Reported> {
        match self.known_constant(expr, width, purpose)? {
            Some(constant) => Ok(constant),
            None => Err(self.report(unknown_constant(purpose, self.context.span(expr)))),
        }
    }

    /// As `constant`, but a value with an `x` or `z` in it is `None`, and no error.
    pub fn known_constant(
        &mut self,
        expr: ExprId,
        width: usize,
        purpose: &'static str,
    ) -> Result<Option<Constant>, Reported> {
        let Value { bits, signed, .. } = self.constant_value(expr, width, purpose)?;
        let is_known = Word::unsigned(&bits).is_constant();
        Ok(is_known.then_some(Constant { bits, signed }))
    }

    /// The value of an expression that names no nets. Its bits may be `x` or `z`.
    pub fn constant_value(
        &mut self,
        expr: ExprId,
        width: usize,
        purpose: &'static str,
    ) -> Result<Value, Reported> {
        let span = self.context.span(expr);

        let outer_mode = mem::replace(&mut self.mode, Mode::Constant { purpose });
        let value = self.nested(span, |lowerer| lowerer.lower(expr, width));
        self.mode = outer_mode;
        value
    }

    pub fn integer(&mut self, expr: ExprId, purpose: &'static str) -> Result<i64, Reported> {
        if let ExprKind::Integer(value) = self.context.tree[expr].kind {
            return Ok(value.into());
        }

        let Constant { ref bits, signed } = self.constant(expr, 0, purpose)?;
        Word { bits, signed }.value().ok_or(Reported)
    }

    /// The ends of a declared range, such as `[WIDTH-1:0]`.
    pub fn bounds(&mut self, range: Range) -> Result<Bounds, Reported> {
        let span = self
            .context
            .span(range.msb)
            .to(self.context.span(range.lsb));
        let msb = self.integer(range.msb, "a range")?;
        let lsb = self.integer(range.lsb, "a range")?;

        let distance = usize::try_from(msb.abs_diff(lsb)).unwrap_or(usize::MAX);
        self.reporter
            .check_width(distance.saturating_add(1), span)?;

        match (i32::try_from(msb), i32::try_from(lsb)) {
            (Ok(msb), Ok(lsb)) => Ok(Bounds { msb, lsb }),
            _ => Err(self.report(bounds_too_large(span))),
        }
    }

    #[inline]
    pub fn optional_bounds(&mut self, range: Option<Range>) -> Result<Option<Bounds>, Reported> {
        range.map(|range| self.bounds(range)).transpose()
    }
}

/// Reports and limits, for the scope and the cells in hand.
impl Lowerer<'_, '_> {
    #[cold]
    pub fn report(&mut self, diagnostic: Diagnostic) -> Reported {
        if diagnostic.code == Code::SelectOutOfRange && self.scope != ScopeId::MODULE {
            let label = &self.scopes.layout.scopes[self.scope.index()].label;
            return self.reporter.report_overrun(diagnostic, self.scope, label);
        }
        self.reporter.report(diagnostic)
    }

    #[cold]
    pub fn warn_of_width(&mut self, mismatch: &WidthMismatch) {
        self.report(mismatch.warning(self.context, self.scopes, self.scope));
    }

    #[inline]
    pub fn spend(&mut self, cost: Cost, span: Span) -> Result<(), Reported> {
        self.reporter.spend(cost, self.cells.len(), span)
    }

    /// Tries `work` without any message. The caller must make up for a failure in some other way.
    pub fn silently<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, Reported>,
    ) -> Option<T> {
        let was_muted = self.reporter.is_muted();
        self.reporter.set_muted(true);
        let result = work(self);
        self.reporter.take_deferred();
        self.reporter.set_muted(was_muted);
        result.ok()
    }

    /// Tries `work` on a connection to a power pin. Netlists are careless with power: its nets may
    /// be undeclared or have no driver. No function needs them, so a failure gets no message.
    pub fn as_power<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, Reported>,
    ) -> Option<T> {
        let outer_mode = mem::replace(&mut self.mode, Mode::Power);
        let result = self.silently(work);
        self.mode = outer_mode;
        result
    }

    /// Does `work` one level of nesting deeper, if the depth limit allows.
    pub fn nested<T>(
        &mut self,
        span: Span,
        work: impl FnOnce(&mut Self) -> Result<T, Reported>,
    ) -> Result<T, Reported> {
        self.reporter.enter(span)?;
        let result = work(self);
        self.reporter.leave();
        result
    }
}

/// The narrower types that borrow from this one.
impl<'m> Lowerer<'_, 'm> {
    #[inline]
    pub fn declarer(&mut self) -> Declarer<'_, 'm> {
        Declarer {
            context: self.context,
            scopes: self.scopes,
            cells: self.cells,
            reporter: self.reporter,
            scope: self.scope,
        }
    }

    #[inline]
    pub fn drivers(&mut self) -> Drivers<'_, 'm> {
        Drivers {
            context: self.context,
            scopes: self.scopes,
            cells: self.cells,
            reporter: self.reporter,
        }
    }

    /// For the operator or select that is written at `span`.
    pub(super) fn operators(&mut self, span: Span) -> Operators<'_, 'm> {
        self.cells.attribute_to(span);
        Operators {
            cells: self.cells,
            reporter: self.reporter,
            x_as: self.context.x_as,
            has_dont_cares: self.context.has_dont_cares,
            is_likely_defined: false,
            mode: self.mode,
            span,
        }
    }
}

#[cold]
fn unknown_constant(purpose: &str, span: Span) -> Diagnostic {
    Diagnostic::new(
        Code::NotConstant,
        format!("{purpose} must have a known value"),
    )
    .label(span, "this has an `x` or `z` in it, or depends on a net")
    .help("use only numbers of 0 and 1, parameters and the counters of loops")
}

#[cold]
fn bounds_too_large(span: Span) -> Diagnostic {
    Diagnostic::new(
        Code::BadExpression,
        "the bounds of a range must fit in 32 bits",
    )
    .label(span, "too large")
    .help("number the bits from 0")
}
