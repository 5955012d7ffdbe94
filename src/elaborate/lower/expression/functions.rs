//! System functions and casts, whose operands are worked out apart from the expression around them.

use std::mem;

use super::literal::{INTEGER_WIDTH, ceiling_log2, integer_operand};
use super::lowerer::Lowerer;
use super::terms::Operand;
use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::cells::{Bits, resized};
use crate::elaborate::report::Cost;
use crate::elaborate::scope::Mode;
use crate::source::Span;
use crate::syntax::{ExprId, Function};

/// An adder for each bit that is counted, and a little for the wider sums.
const CELLS_PER_COUNTED_BIT: usize = 20;

impl Lowerer<'_, '_> {
    /// Any but `$signed` and `$unsigned`, which are operators.
    pub(super) fn system_function(
        &mut self,
        function: Function,
        argument: ExprId,
        span: Span,
    ) -> Result<Operand, Reported> {
        if function == Function::Clog2 {
            let argument = self.constant(argument, 0, "the argument of `$clog2`")?;
            return Ok(integer_operand(ceiling_log2(&argument.bits)));
        }
        if function == Function::Bits {
            // Only the width is wanted, so even a constant may name a net here.
            let outer_mode = mem::replace(&mut self.mode, Mode::Probe);
            let was_measuring = mem::replace(&mut self.scopes.execution.is_measuring, true);
            let value = self.nested(span, |lowerer| lowerer.lower(argument, 0));
            self.mode = outer_mode;
            self.scopes.execution.is_measuring = was_measuring;
            return Ok(integer_operand(value?.bits.len() as i64));
        }

        let bits = self
            .nested(span, |lowerer| lowerer.lower(argument, 0))?
            .bits;
        let cells = bits.len() * CELLS_PER_COUNTED_BIT;
        self.spend(
            Cost {
                steps: cells,
                cells,
            },
            span,
        )?;
        self.cells.attribute_to(span);

        if function == Function::CountOnes {
            let count = self.cells.count_ones(&bits);
            return Ok(Operand::new(resized(count, INTEGER_WIDTH, false), true));
        }

        let tally = self.cells.tally(&bits);
        let mut holds = self.cells.not(tally.several);
        if function == Function::OneHot {
            holds = self.cells.and(holds, tally.any);
        }
        Ok(Operand::new(Bits::from_elem(holds, 1), false))
    }

    /// The operand is worked out as if it were assigned to a variable of that width.
    pub(super) fn cast(
        &mut self,
        width: ExprId,
        signed: Option<bool>,
        operand: ExprId,
        span: Span,
    ) -> Result<Operand, Reported> {
        let count = self.integer(width, "the width of a cast")?;
        if count < 1 {
            let error = Diagnostic::new(Code::BadExpression, "a cast must be at least 1 bit wide")
                .label(self.context.span(width), format!("this is {count}"))
                .help("the number before the `'` is a width");
            return Err(self.report(error));
        }
        let width = count as usize;
        self.reporter.check_width(width, span)?;

        let mut value = self.nested(span, |lowerer| lowerer.lower(operand, width))?;
        value.bits.truncate(width);
        Ok(Operand::new(value.bits, signed.unwrap_or(value.signed)))
    }
}
