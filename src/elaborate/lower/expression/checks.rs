//! Shows each operator to the checks in `lint`, with what is known of its operands.

use super::lowerer::Lowerer;
use super::terms::{Term, operand_positions};
use crate::circuit::ScopeId;
use crate::diagnostic::{Code, Diagnostic};
use crate::elaborate::cells::{Bit, Word};
use crate::elaborate::lint::{
    Makeup, NaturalWidth, Operand, Operation, and_as_concatenation, carry_lost_before_shift,
    inverted_test, narrow_operand, negated_vector, sum_as_condition, sum_as_or,
};
use crate::elaborate::scope::{Mode, ObjectKind};
use crate::source::Span;
use crate::support::names::Symbol;
use crate::syntax::{BinaryOp, ExprId, ExprKind, GateKind, UnaryOp};

/// An operand with more terms than this is not looked into, so that a long chain takes linear time.
const MOST_TERMS: usize = 24;

const CARRY_WORDS: [&str; 4] = ["carry", "cin", "c_in", "cy"];

/// The terms of a whole expression, or of one operand. The last is its root.
#[derive(Clone, Copy)]
pub(super) struct Terms<'t> {
    pub list: &'t [Term],
    pub root: usize,
}

impl<'t> Terms<'t> {
    fn term(self) -> &'t Term {
        &self.list[self.root]
    }

    fn all(self) -> &'t [Term] {
        &self.list[self.term().first..=self.root]
    }

    fn operands(self) -> impl Iterator<Item = Self> {
        let positions = operand_positions(self.list, self.term().first, self.root);
        positions.into_iter().map(move |root| Self { root, ..self })
    }
}

impl Lowerer<'_, '_> {
    /// Checks the operator that has just been listed. After a warning its width is no further mistake.
    pub(super) fn check_operator(&mut self, list: &mut [Term]) {
        let root = list.len() - 1;
        let terms = Terms { list, root };

        // Nearly all the operators of a netlist are gates on single bits.
        let is_gate = matches!(
            self.context.tree[list[root].expr].kind,
            ExprKind::Binary(BinaryOp::Bitwise(_), ..)
        );
        if is_gate && list[root].ty.width == 1
            || self.scopes.layout.is_library
            || self.reporter.is_muted()
        {
            return;
        }

        // What a warned operand leads to is no news.
        if terms.operands().any(|operand| operand.term().is_suspect) {
            list[root].mark_suspect();
        } else if let Some(warning) = self.operator_warning(terms) {
            let is_shown = !warning.is_pedantic;
            self.report(warning);
            if is_shown {
                list[root].mark_suspect();
            }
        }
    }

    fn operator_warning(&mut self, terms: Terms) -> Option<Diagnostic> {
        let context = self.context;
        let expr = terms.term().expr;
        let mut operands = terms.operands();

        match context.tree[expr].kind {
            ExprKind::Binary(op, ..) => {
                let (left, right) = (operands.next()?, operands.next()?);
                let operation = Operation {
                    context,
                    span: context.span(expr),
                    op,
                    left: self.describe(left, op),
                    right: self.describe(right, op),
                };

                let is_bitwise = matches!(op, BinaryOp::Bitwise(_)) && !self.mode.is_constant();
                operation
                    .check()
                    .or_else(|| self.negation_among_vectors(operation, left, right))
                    .or_else(|| is_bitwise.then(|| narrow_operand(operation))?)
            }
            ExprKind::Conditional { .. } => {
                let condition = operands.next()?;
                let is_one_bit = |expr| {
                    condition
                        .operands()
                        .any(|operand| operand.term().expr == expr && operand.term().ty.width == 1)
                };
                sum_as_condition(context, expr, is_one_bit)
                    .or_else(|| inverted_test(context, self.describe(condition, BinaryOp::Add)))
            }
            _ => None,
        }
    }

    /// `!a & b` on two vectors, and `!a + 1`.
    fn negation_among_vectors(
        &self,
        operation: Operation,
        left: Terms,
        right: Terms,
    ) -> Option<Diagnostic> {
        let negated_width = |terms: Terms| match self.context.tree[terms.term().expr].kind {
            ExprKind::Unary(UnaryOp::Reduce(GateKind::Nor), _) => terms
                .operands()
                .map(|operand| operand.term().ty.width)
                .find(|&width| width > 1),
            _ => None,
        };

        for (own, other) in [(left, operation.right), (right, operation.left)] {
            let Some(width) = negated_width(own) else {
                continue;
            };
            let code = match operation.op {
                BinaryOp::Bitwise(_) if other.width == width => Code::WidthMismatch,
                BinaryOp::Add if other.makeup == Makeup::Number(Some(1)) => {
                    Code::UnintendedOperator
                }
                _ => continue,
            };
            return negated_vector(self.context, code, own.term().expr, width);
        }
        None
    }

    /// An operand of `op`. Only a comparison needs the value of a constant that is more than a leaf.
    fn describe(&mut self, terms: Terms, op: BinaryOp) -> Operand {
        let term = terms.term();
        let mut makeup = self.makeup(terms);

        if let Makeup::Number(value) | Makeup::Parameter(value) = &mut makeup {
            *value = match &term.leaf {
                Some(leaf) if leaf.fill.is_none() => leaf.word().value(),
                None if op.is_comparison() => {
                    // A narrower one could have another value in the width of the comparison.
                    let constant = self.silently(|lowerer| lowerer.constant(term.expr, 0, ""));
                    let is_exact = term.ty.width >= super::INTEGER_WIDTH;
                    constant.filter(|_| is_exact).and_then(|constant| {
                        Word {
                            bits: &constant.bits,
                            signed: constant.signed,
                        }
                        .value()
                    })
                }
                _ => None,
            };
        }

        let net = self
            .context
            .symbol(term.expr)
            .and_then(|symbol| self.scopes.find_net(self.scope, symbol));
        Operand {
            expr: term.expr,
            width: term.ty.width,
            signed: term.ty.signed,
            natural: term.natural,
            makeup,
            declaration: net.map_or(Span::NONE, |net| self.scopes.net(net).span),
        }
    }

    fn makeup(&self, terms: Terms) -> Makeup {
        let tree = self.context.tree;
        if terms.all().len() > MOST_TERMS {
            return Makeup::Other;
        }

        let (mut has_net, mut has_number, mut has_parameter, mut has_operator) =
            (false, false, false, false);
        for term in terms.all() {
            match tree[term.expr].kind {
                // A macro is set as a parameter is.
                ExprKind::Integer(_) | ExprKind::Literal(_)
                    if tree[term.expr].span.is_from_macro() =>
                {
                    has_parameter = true;
                }
                ExprKind::Integer(_) | ExprKind::Literal(_) => has_number = true,
                ExprKind::Concat(_) => {}
                _ if term.leaf.is_none() => has_operator = true,
                _ => match tree.base_name(term.expr) {
                    Some(symbol) if self.is_free_net(symbol, term) => has_net = true,
                    Some(symbol) if self.is_parameter(symbol) => has_parameter = true,
                    _ => return Makeup::Other,
                },
            }
        }

        match (has_net, has_parameter) {
            (true, false) if !has_number && !has_operator => Makeup::Net,
            (true, _) => Makeup::Other,
            (false, true) => Makeup::Parameter(None),
            (false, false) => Makeup::Number(None),
        }
    }

    /// A loop's counter is a constant in each turn, and some turns are meant to rule things out.
    fn is_free_net(&self, symbol: Symbol, term: &Term) -> bool {
        let is_constant = |bit: &Bit| bit.constant().is_some();
        self.scopes.find_net(self.scope, symbol).is_some()
            && term
                .leaf
                .as_ref()
                .is_some_and(|leaf| !leaf.bits.iter().all(is_constant))
    }

    /// A genvar is none, since it is declared in its loop's scope.
    fn is_parameter(&self, symbol: Symbol) -> bool {
        matches!(
            self.scopes.find_object(ScopeId::MODULE, symbol),
            Some(ObjectKind::Constant { .. })
        ) && self.scopes.find(self.scope, symbol) == self.scopes.find(ScopeId::MODULE, symbol)
    }

    /// Checks a whole expression that goes to a target of `width` bits.
    pub(super) fn check_for_target(&mut self, list: &[Term], width: usize) {
        let Some(&Term {
            expr, is_suspect, ..
        }) = list.last()
        else {
            return;
        };
        let ExprKind::Binary(op, ..) = self.context.tree[expr].kind else {
            return;
        };
        if self.mode != Mode::Wiring || is_suspect {
            return;
        }

        let is_single_net_bit = |term: &Term| {
            term.ty.width == 1
                && term
                    .leaf
                    .as_ref()
                    .is_none_or(|leaf| leaf.bits[0].constant().is_none())
        };
        // With a carry among its terms, it is the sum of a full adder.
        let is_carry = |term: &Term| {
            let name = self
                .context
                .symbol(term.expr)
                .map_or("", |symbol| self.context.text(symbol));
            CARRY_WORDS
                .iter()
                .any(|word| name.to_ascii_lowercase().contains(word))
        };
        if op == BinaryOp::Add
            && width == 1
            && list.iter().all(is_single_net_bit)
            && !list.iter().any(is_carry)
        {
            self.report(sum_as_or(self.context, expr));
        }

        // `(a + b) >> 1`, where nothing is wider than the terms.
        if op == BinaryOp::ShiftRight
            && let Some(sum) = (Terms {
                list,
                root: list.len() - 1,
            })
            .operands()
            .next()
            && matches!(
                self.context.tree[sum.term().expr].kind,
                ExprKind::Binary(BinaryOp::Add, ..)
            )
            && width > 1
            && sum
                .operands()
                .all(|term| self.makeup(term) == Makeup::Net && term.term().ty.width >= width)
        {
            self.report(carry_lost_before_shift(
                self.context,
                sum.term().expr,
                sum.term().ty.width,
            ));
        }
    }

    /// Checks a condition, whose value has this width.
    pub(super) fn check_test(&mut self, expr: ExprId, width: usize, natural: NaturalWidth) {
        let test = Operand {
            expr,
            width,
            signed: false,
            natural,
            makeup: Makeup::Other,
            declaration: Span::NONE,
        };
        if let Some(warning) = inverted_test(self.context, test) {
            self.report(warning);
        }
    }

    /// The warning for VHDL's `high & low`, if the operands together are as wide as the target.
    pub(super) fn check_for_concatenation(
        &mut self,
        expr: ExprId,
        width: usize,
    ) -> Option<Diagnostic> {
        let tree = self.context.tree;
        let mut parts = Vec::new();
        let mut rest = expr;
        while let ExprKind::Binary(BinaryOp::Bitwise(GateKind::And), left, right) = tree[rest].kind
        {
            parts.push(right);
            rest = left;
        }
        if parts.is_empty() || parts.len() > MOST_TERMS {
            return None;
        }
        parts.push(rest);

        let mut total = 0;
        for part in parts {
            total += self.written_width(part)?;
        }
        (total == width).then(|| and_as_concatenation(self.context, expr, width))?
    }

    /// The width of a net, a bit of it, a sized number or a select between numbers.
    fn written_width(&self, expr: ExprId) -> Option<usize> {
        let tree = self.context.tree;
        match tree[expr].kind {
            ExprKind::Name { symbol, .. } => Some(
                self.scopes
                    .net(self.scopes.find_net(self.scope, symbol)?)
                    .cells()
                    .len(),
            ),
            ExprKind::Literal(literal) => Some(tree[literal].width),
            ExprKind::Index(..) => Some(1),
            ExprKind::Slice { first, second, .. } => match (tree[first].kind, tree[second].kind) {
                (ExprKind::Integer(msb), ExprKind::Integer(lsb)) => {
                    Some(msb.abs_diff(lsb) as usize + 1)
                }
                _ => None,
            },
            _ => None,
        }
    }
}
