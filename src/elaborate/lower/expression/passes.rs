//! Lowers an expression in three passes over a list of its terms, operands first.
//!
//! One pass up the list finds each term's own type, one pass down imposes its context, and a last
//! pass up makes the gates. So the length of an expression costs no stack.

use smallvec::{SmallVec, smallvec};

use super::literal::{integer_operand, literal_operand};
use super::lowerer::Lowerer;
use super::terms::{
    ExprType, Operand, Term, impose_context, operand_positions, self_determined_type,
};
use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::cells::{Bits, Word, resized};
use crate::elaborate::lint::{NaturalWidth, leading_zero};
use crate::elaborate::lower::process::{Test, call_function, note_conditions};
use crate::elaborate::report::Cost;
use crate::source::Span;
use crate::syntax::{BinaryOp, ExprId, ExprKind, Function, GateKind, Tree, unknown_system_call};

const STEPS_PER_TERM: usize = 8;
const STEPS_PER_RESULT_BIT: usize = 4;
const COUNT_PURPOSE: &str = "the count of a replication";

/// The value of a whole expression or of a leaf, and the widths that it could be meant to have.
pub(super) struct Evaluated {
    pub result: Operand,
    pub natural: NaturalWidth,
}

/// What is still to do in the walk that lists the terms.
enum Visit {
    Enter(ExprId),
    /// The operator's operands have been listed, from the term at `first` on.
    Leave {
        expr: ExprId,
        first: usize,
    },
    /// The operand that comes next, or that has just been listed, is not taken.
    StartDead,
    EndDead,
}
impl Lowerer<'_, '_> {
    pub(super) fn run_passes(
        &mut self,
        expr: ExprId,
        width: usize,
        may_be_signed: bool,
    ) -> Result<Evaluated, Reported> {
        let tree = self.context.tree;

        // A name, or one bit of it, is common and needs no list.
        if matches!(tree[expr].kind, ExprKind::Name { .. } | ExprKind::Index(..)) {
            let Evaluated {
                mut result,
                natural,
            } = self.leaf(expr)?;
            result.signed &= may_be_signed;
            if width > result.bits.len() {
                result.bits = resized(result.bits, width, result.signed);
            }
            return Ok(Evaluated { result, natural });
        }

        let mut terms = self.list_terms(expr)?;
        self.check_for_target(&terms, width);
        let root = terms.last_mut().ok_or(Reported)?;
        let natural = root.natural;
        root.ty.signed &= may_be_signed;
        impose_context(tree, &mut terms, width);
        let result = self.evaluate(terms)?;
        Ok(Evaluated { result, natural })
    }

    /// The first pass. It goes on after an error, so that each unknown name is reported.
    fn list_terms(&mut self, root: ExprId) -> Result<Vec<Term>, Reported> {
        let mut terms = Vec::new();
        let mut visits = vec![Visit::Enter(root)];
        let mut has_failed = false;

        while let Some(visit) = visits.pop()
            && !self.reporter.budget.is_exhausted()
        {
            let first = terms.len();
            let term = match visit {
                Visit::Enter(expr) => match operands_of(self.context.tree, expr) {
                    None => self.leaf_term(expr, first),
                    Some(operands) => {
                        visits.push(Visit::Leave { expr, first });
                        let dead = self.dead_operand(expr);
                        for operand in operands.into_iter().rev() {
                            if Some(operand) == dead {
                                visits.extend([
                                    Visit::EndDead,
                                    Visit::Enter(operand),
                                    Visit::StartDead,
                                ]);
                            } else {
                                visits.push(Visit::Enter(operand));
                            }
                        }
                        continue;
                    }
                },
                Visit::StartDead => {
                    self.scopes.execution.dead_operands += 1;
                    continue;
                }
                Visit::EndDead => {
                    self.scopes.execution.dead_operands -= 1;
                    continue;
                }
                Visit::Leave { .. } if has_failed => continue,
                Visit::Leave { expr, first } => self.operator_term(expr, first, &terms),
            };
            match term {
                Ok(term) => {
                    let is_operator = term.leaf.is_none();
                    terms.push(term);
                    if is_operator {
                        self.check_operator(&mut terms);
                    }
                }
                Err(Reported) => has_failed = true,
            }
        }

        let cost = Cost::steps(terms.len() * STEPS_PER_TERM);
        self.spend(cost, self.context.span(root))?;
        if has_failed { Err(Reported) } else { Ok(terms) }
    }

    /// In a function, the side of a `?:` that a constant condition does not take. A call there must not
    /// be run, since it may be a recursion that would never end.
    #[inline]
    fn dead_operand(&mut self, expr: ExprId) -> Option<ExprId> {
        let tree = self.context.tree;
        let ExprKind::Conditional {
            condition,
            then,
            otherwise,
        } = tree[expr].kind
        else {
            return None;
        };

        let is_call = |term: ExprId| matches!(tree[term].kind, ExprKind::UserCall(..));
        if !self.scopes.execution.is_in_call() || !tree.terms(vec![then, otherwise]).any(is_call) {
            return None;
        }

        let span = tree[condition].span;
        let truth =
            self.silently(|lowerer| lowerer.nested(span, |lowerer| lowerer.truth(condition)))?;
        Some(if truth.constant()? { otherwise } else { then })
    }

    fn leaf_term(&mut self, expr: ExprId, position: usize) -> Result<Term, Reported> {
        let Evaluated { result, natural } = self.leaf(expr)?;
        Ok(Term {
            expr,
            first: position,
            ty: ExprType {
                width: result.bits.len(),
                signed: result.signed,
            },
            natural,
            leaf: Some(result),
            is_suspect: false,
        })
    }

    /// The value of a number, of a call or cast, or of a name with its selects.
    fn leaf(&mut self, expr: ExprId) -> Result<Evaluated, Reported> {
        let tree = self.context.tree;
        let span = tree[expr].span;
        let mut result = match tree[expr].kind {
            ExprKind::Integer(value) => {
                if let Some(warning) = leading_zero(self.context, expr, value) {
                    self.report(warning);
                }
                integer_operand(value.into())
            }
            ExprKind::Literal(literal) => {
                self.cells.attribute_to(span);
                literal_operand(self.cells, &tree[literal])
            }
            ExprKind::Call(function, argument) => self.system_function(function, argument, span)?,
            ExprKind::Cast {
                width,
                signed,
                operand,
            } => self.cast(width, signed, operand, span)?,
            ExprKind::UserCall(name, arguments) => call_function(self, name, arguments)?,
            ExprKind::UnknownCall(name) => {
                return Err(self.report(unknown_system_call(self.context.text(name), span)));
            }
            ExprKind::Real => return Err(self.report(real_number(span))),
            ExprKind::Invalid => return Err(Reported),
            _ => self.read(expr)?,
        };
        self.spend(Cost::steps(result.bits.len()), span)?;
        result.fault = self.reporter.take_deferred();
        self.scopes.readings.note(expr, &result.bits, result.signed);

        let natural = match result.fill {
            Some(_) => NaturalWidth::of_filling_literal(&result.bits),
            None if matches!(tree[expr].kind, ExprKind::Call(Function::CountOnes, _)) => {
                NaturalWidth::at_least(1)
            }
            None => NaturalWidth::of_leaf(result.word()),
        };
        Ok(Evaluated { result, natural })
    }

    /// The term for an operator, whose operands are the last of `terms`, from `first` on.
    fn operator_term(
        &mut self,
        expr: ExprId,
        first: usize,
        terms: &[Term],
    ) -> Result<Term, Reported> {
        let operator = self.context.tree[expr].kind;
        let positions = operand_positions(terms, first, terms.len());
        let operands: Vec<_> = positions.iter().map(|&position| &terms[position]).collect();
        self.check_operands(operator, &operands)?;

        let ty = match (operator, &operands[..]) {
            (ExprKind::Replicate(count, _), [repeated]) => {
                let count = self.replication_count(count)?;
                ExprType::unsigned(count.saturating_mul(repeated.ty.width))
            }
            _ => self_determined_type(operator, &operands),
        };
        self.reporter
            .check_width(ty.width, self.context.span(expr))?;

        let naturals: Vec<_> = operands.iter().map(|operand| operand.natural).collect();
        Ok(Term {
            expr,
            first,
            ty,
            natural: NaturalWidth::of_operator(operator, &naturals, ty.width, ty.signed),
            leaf: None,
            is_suspect: false,
        })
    }

    /// Only a concatenation may have an empty operand, and only its first may be an unsized number.
    fn check_operands(&mut self, operator: ExprKind, operands: &[&Term]) -> Result<(), Reported> {
        let context = self.context;
        let error = if let ExprKind::Concat(_) = operator {
            let is_number = |part: &&&Term| is_unsized(context.tree, part.expr);
            let padding = operands
                .first()
                .filter(is_number)
                .filter(|_| operands.len() > 1);
            if let Some(padding) = padding {
                self.report(unsized_padding(context.span(padding.expr)));
            }

            let number = operands
                .iter()
                .skip(usize::from(padding.is_some()))
                .find(is_number);
            number.map(|number| unsized_in_concatenation(context.span(number.expr)))
        } else {
            let empty = operands.iter().find(|operand| operand.ty.width == 0);
            empty.map(|empty| no_bits(context.span(empty.expr)))
        };

        match error {
            Some(error) => Err(self.report(error)),
            None => Ok(()),
        }
    }

    fn replication_count(&mut self, count: ExprId) -> Result<usize, Reported> {
        match usize::try_from(self.integer(count, COUNT_PURPOSE)?) {
            Ok(count) => Ok(count),
            Err(_) => Err(self.report(negative_count(self.context.span(count)))),
        }
    }

    /// The third pass, which keeps the values of the operands on a stack.
    fn evaluate(&mut self, mut terms: Vec<Term>) -> Result<Operand, Reported> {
        let mut stack: Vec<Operand> = Vec::new();
        for position in 0..terms.len() {
            let Term {
                expr, first, ty, ..
            } = terms[position];
            let cost = Cost {
                steps: ty.width * STEPS_PER_RESULT_BIT,
                cells: ty.width,
            };
            self.spend(cost, self.context.span(expr))?;

            let result = match terms[position].leaf.take() {
                Some(leaf) => leaf,
                None => {
                    let count = operand_positions(&terms, first, position).len();
                    let operands = stack.split_off(stack.len() - count);
                    self.apply_operator(expr, operands, ty)?
                }
            };
            let result = result.converted_to(ty);
            self.scopes.readings.note(expr, &result.bits, result.signed);
            stack.push(result);
        }
        stack.pop().ok_or(Reported)
    }

    /// The result has the fault of its first operand that has one, or else the operator's own.
    fn apply_operator(
        &mut self,
        expr: ExprId,
        mut operands: Vec<Operand>,
        ty: ExprType,
    ) -> Result<Operand, Reported> {
        let operator = self.context.tree[expr].kind;
        if let ExprKind::Unary(..) | ExprKind::Binary(..) = operator {
            for bit in operands.iter_mut().flat_map(|operand| &mut operand.bits) {
                *bit = self.cells.unswitched(*bit);
            }
        }

        drop_faults_of_dead_branches(operator, &mut operands);
        let inherited_fault = operands.iter_mut().find_map(|operand| operand.fault.take());

        let words: Vec<_> = operands.iter().map(Operand::word).collect();
        let bits = self.operator_bits(expr, &words)?;
        if let (ExprKind::Conditional { condition, .. }, &[truth]) = (operator, words[0].bits)
            && matches!(
                self.context.tree[condition].kind,
                ExprKind::Binary(BinaryOp::Logical(_), ..)
            )
        {
            note_conditions(
                self,
                vec![Test {
                    expr: condition,
                    truth,
                }],
            );
        }
        match operator {
            ExprKind::Unary(..) | ExprKind::Binary(..) => self.cells.note_folded(&bits, |_| true),
            ExprKind::Conditional { .. } => self
                .cells
                .note_folded(&bits, |bit| words[0].bits.contains(&bit)),
            _ => {}
        }

        let own_fault = self.reporter.take_deferred();
        Ok(Operand {
            fault: inherited_fault.or(own_fault),
            ..Operand::new(bits, ty.signed)
        })
    }

    fn operator_bits(&mut self, expr: ExprId, operands: &[Word]) -> Result<Bits, Reported> {
        let expr = self.context.tree[expr];
        let mut operators = self.operators(expr.span);
        match (expr.kind, operands) {
            (ExprKind::Unary(op, _), [operand]) => Ok(operators.unary(op, operand.bits)),
            (ExprKind::Binary(op, ..), &[left, right]) => operators.binary(op, left, right),
            (ExprKind::Conditional { .. }, [condition, then, otherwise]) => {
                Ok(operators.conditional(condition.bits, then.bits, otherwise.bits))
            }
            (ExprKind::Replicate(count, _), [repeated]) => {
                let count = self.integer(count, COUNT_PURPOSE)? as usize;
                Ok(repeated.bits.repeat(count).into())
            }
            // A concatenation, or a function that changes only the sign.
            _ => {
                let lowest_first = operands.iter().rev();
                Ok(lowest_first.flat_map(|part| part.bits).copied().collect())
            }
        }
    }
}

/// The operands that become terms, or `None` for a leaf. Indices and counts are lowered apart.
fn operands_of(tree: &Tree, expr: ExprId) -> Option<SmallVec<[ExprId; 3]>> {
    match tree[expr].kind {
        ExprKind::Unary(_, operand)
        | ExprKind::Replicate(_, operand)
        | ExprKind::Call(Function::Signed | Function::Unsigned, operand) => {
            Some(smallvec![operand])
        }
        ExprKind::Binary(_, left, right) => Some(smallvec![left, right]),
        ExprKind::Conditional {
            condition,
            then,
            otherwise,
        } => Some(smallvec![condition, then, otherwise]),
        ExprKind::Concat(parts) => Some(SmallVec::from_slice(&tree[parts])),
        _ => None,
    }
}

fn is_unsized(tree: &Tree, expr: ExprId) -> bool {
    match tree[expr].kind {
        ExprKind::Integer(_) => true,
        ExprKind::Literal(literal) => !tree[literal].is_sized,
        _ => false,
    }
}

/// In `i == 0 ? carry_in : carry[i - 1]`, the select is out of range just when it is not used.
fn drop_faults_of_dead_branches(operator: ExprKind, operands: &mut [Operand]) {
    match (operator, operands) {
        (ExprKind::Conditional { .. }, [condition, then, otherwise]) => {
            match constant_truth(condition) {
                Some(true) => otherwise.fault = None,
                Some(false) => then.fault = None,
                None => {}
            }
        }
        (ExprKind::Binary(BinaryOp::Logical(gate), ..), [left, right]) => {
            let deciding_value = gate == GateKind::Or;
            if constant_truth(left) == Some(deciding_value) {
                right.fault = None;
            }
        }
        _ => {}
    }
}

fn constant_truth(operand: &Operand) -> Option<bool> {
    if operand.fault.is_some() {
        return None;
    }
    Some(Word::unsigned(&operand.bits).value()? != 0)
}

#[cold]
pub(super) fn no_bits(span: Span) -> Diagnostic {
    Diagnostic::new(Code::BadExpression, "this expression has no bits")
        .label(span, "0 bits wide")
        .help("a replication by 0 may only stand in a concatenation, beside something else")
}

#[cold]
fn real_number(span: Span) -> Diagnostic {
    Diagnostic::new(Code::Unsupported, "a real number has no place in logic")
        .label(span, "not a whole number")
        .help("only a delay may be a real number")
}

#[cold]
fn unsized_in_concatenation(span: Span) -> Diagnostic {
    Diagnostic::new(
        Code::BadExpression,
        "a number in a concatenation needs a width",
    )
    .label(span, "how many bits?")
    .help("give it one, as in `1'b0` or `4'd9`")
}

#[cold]
fn unsized_padding(span: Span) -> Diagnostic {
    Diagnostic::new(
        Code::NotPortable,
        "a number in a concatenation should have a width",
    )
    .label(
        span,
        "this has 32 bits, as in Yosys, and some tools refuse it",
    )
    .help("give it one, as in `1'b0` or `4'd9`")
}

#[cold]
fn negative_count(span: Span) -> Diagnostic {
    Diagnostic::new(
        Code::BadExpression,
        "the count of a replication is negative",
    )
    .label(span, "less than 0")
    .help("check the parameters in it")
}
