//! Expressions, by the width and sign rules of sections 5.4 and 5.5 of IEEE 1364-2005.
//!
//! An expression becomes a list of terms, operands first. One pass up the list finds each term's
//! own type, one pass down imposes its context, and a last pass up makes the gates. So the length
//! of an expression costs no stack.

use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::body::Constant;
use crate::elaborate::cells::builder::{Bit, Bits, Cell, integer_bits, integer_value, resized};
use crate::elaborate::lint::widths::Natural;
use crate::elaborate::module::{Mode, ModuleBuilder};
use crate::syntax::{BinaryOp, ExprId, ExprKind, Function, Literal, Logic, UnaryOp};

pub(in crate::elaborate) struct Value {
    pub bits: Bits,
    pub signed: bool,
    pub natural: Natural,
}

struct Term {
    expr: ExprId,
    /// Where the terms of its operands start.
    first: usize,
    width: usize,
    signed: bool,
    natural: Natural,
    leaf: Option<Operand>,
}

/// A term's bits, with the error that using them would be.
struct Operand {
    bits: Bits,
    signed: bool,
    /// What an unsized literal is padded with.
    fill: Option<Bit>,
    fault: Option<Box<Diagnostic>>,
}

enum Step {
    Enter(ExprId),
    Leave(ExprId, usize),
}

/// The terms that are the operands of a term, last first.
fn operands(terms: &[Term], first: usize, end: usize) -> smallvec::SmallVec<[usize; 3]> {
    let before = |term: usize| term.checked_sub(1).filter(|&earlier| earlier >= first);
    std::iter::successors(before(end), |&term| before(terms[term].first)).collect()
}

impl ModuleBuilder<'_, '_> {
    /// The expression's value, at least `width` bits wide.
    pub fn lower(&mut self, expr: ExprId, width: usize) -> Result<Value, Reported> {
        let tree = self.design.tree;
        if let Some((net, bit)) = self
            .scalar(expr)
            .filter(|_| width <= 1 && !matches!(self.mode, Mode::Constant(_)))
        {
            self.mark_read(net, &[bit], tree[expr].span);
            let signed = self.body.facts[net].signed;
            return Ok(Value {
                bits: Bits::from_elem(bit, 1),
                signed,
                natural: Natural::exact(1, signed),
            });
        }
        let (result, natural) =
            if matches!(tree[expr].kind, ExprKind::Name { .. } | ExprKind::Index(..)) {
                let (mut operand, natural) = self.leaf(expr)?;
                if width > operand.bits.len() {
                    operand.bits = resized(operand.bits, width, operand.signed);
                }
                (operand, natural)
            } else {
                let mut terms = self.terms(expr)?;
                let natural = terms.last().map(|root| root.natural).ok_or(Reported)?;
                self.impose_context(&mut terms, width);
                (self.evaluate(terms)?, natural)
            };
        match result.fault {
            Some(fault) => Err(self.report(*fault)),
            None if natural.most == 0 => Err(self.no_bits(expr)),
            None => Ok(Value {
                bits: result.bits,
                signed: result.signed,
                natural,
            }),
        }
    }

    /// `purpose` says what needs a constant, for the message if it is none.
    pub fn constant(
        &mut self,
        expr: ExprId,
        width: usize,
        purpose: &'static str,
    ) -> Result<Constant, Reported> {
        let (outer, span) = (
            std::mem::replace(&mut self.mode, Mode::Constant(purpose)),
            self.design.tree[expr].span,
        );
        let value = self.nested(span, |builder| builder.lower(expr, width));
        self.mode = outer;
        let Value { bits, signed, .. } = value?;
        if bits.iter().any(|bit| bit.constant().is_none()) {
            let diagnostic = Diagnostic::new(
                Code::NotConstant,
                format!("{purpose} must have a known value"),
            );
            return Err(self.report(
                diagnostic
                    .label(span, "this has an `x` or `z` in it")
                    .help("use only 0 and 1"),
            ));
        }
        Ok(Constant { bits, signed })
    }

    pub fn integer(&mut self, expr: ExprId, purpose: &'static str) -> Result<i64, Reported> {
        if let ExprKind::Integer(value) = self.design.tree[expr].kind {
            return Ok(value.into());
        }
        let Constant { bits, signed } = self.constant(expr, 0, purpose)?;
        integer_value(&bits, signed).ok_or(Reported)
    }

    /// Whether the expression is not zero.
    pub fn truth(&mut self, expr: ExprId) -> Result<Bit, Reported> {
        let value = self.lower(expr, 0)?;
        self.cells.span = self.design.tree[expr].span;
        Ok(self.cells.any(&value.bits))
    }

    fn no_bits(&mut self, expr: ExprId) -> Reported {
        let diagnostic = Diagnostic::new(Code::BadExpression, "this expression has no bits")
            .label(self.design.tree[expr].span, "0 bits wide");
        self.report(
            diagnostic.help(
                "a replication by 0 may only stand in a concatenation, beside something else",
            ),
        )
    }

    fn leaf(&mut self, expr: ExprId) -> Result<(Operand, Natural), Reported> {
        let tree = self.design.tree;
        let span = tree[expr].span;
        let mut fill = None;
        let (bits, signed) = match tree[expr].kind {
            ExprKind::Integer(value) => (integer_bits(value.into(), 32), true),
            ExprKind::Literal(literal) => {
                let Literal {
                    width,
                    is_sized,
                    signed,
                    ref digits,
                    fill: rest,
                } = tree[literal];
                self.cells.span = span;
                let mut unknown = None;
                let mut bit = |digit| match digit {
                    Logic::Unknown => {
                        *unknown.get_or_insert_with(|| self.cells.push(Cell::Unknown))
                    }
                    known => Bit::from(known == Logic::One),
                };
                fill = (!is_sized && rest != Logic::Zero).then(|| bit(rest));
                (
                    (0..width)
                        .map(|place| bit(digits.get(place).copied().unwrap_or(rest)))
                        .collect(),
                    signed,
                )
            }
            ExprKind::Call(_, argument) => {
                let bits = self.constant(argument, 0, "the argument of `$clog2`")?.bits;
                let top = bits.iter().rposition(|&bit| bit == Bit::ONE).unwrap_or(0);
                (
                    integer_bits(
                        (top + usize::from(bits[..top].contains(&Bit::ONE))) as i64,
                        32,
                    ),
                    true,
                )
            }
            ExprKind::Real => {
                let diagnostic =
                    Diagnostic::new(Code::Unsupported, "a real number has no place in logic");
                return Err(self.report(
                    diagnostic
                        .label(span, "not a whole number")
                        .help("only a delay may be a real number"),
                ));
            }
            ExprKind::Invalid => return Err(Reported),
            _ => self.read(expr)?,
        };
        self.spend(bits.len(), 0, span)?;
        let natural = Natural::of_leaf(&bits, signed, fill.is_some());
        Ok((
            Operand {
                bits,
                signed,
                fill,
                fault: self.fault.take(),
            },
            natural,
        ))
    }

    /// The first pass. It goes on after an error, so that each unknown name is reported.
    fn terms(&mut self, root: ExprId) -> Result<Vec<Term>, Reported> {
        let tree = self.design.tree;
        let (mut terms, mut steps, mut outcome) = (Vec::new(), vec![Step::Enter(root)], Ok(()));
        while let Some(step) = steps.pop().filter(|_| !self.design.is_exhausted) {
            match step {
                Step::Leave(expr, first) if outcome.is_ok() => {
                    outcome = self
                        .operator_term(expr, first, &terms)
                        .map(|term| terms.push(term))
                }
                Step::Leave(..) => {}
                Step::Enter(expr) => {
                    let parts: &[ExprId] = match &tree[expr].kind {
                        ExprKind::Unary(_, a)
                        | ExprKind::Replicate(_, a)
                        | ExprKind::Call(Function::Signed | Function::Unsigned, a) => &[*a],
                        ExprKind::Binary(_, a, b) => &[*a, *b],
                        &ExprKind::Conditional {
                            condition,
                            then,
                            otherwise,
                        } => &[condition, then, otherwise],
                        ExprKind::Concat(parts) => &tree[*parts],
                        _ => {
                            outcome = outcome.and(self.leaf(expr).map(|(leaf, natural)| {
                                let (width, signed) = (leaf.bits.len(), leaf.signed);
                                terms.push(Term {
                                    expr,
                                    first: terms.len(),
                                    width,
                                    signed,
                                    natural,
                                    leaf: Some(leaf),
                                });
                            }));
                            continue;
                        }
                    };
                    steps.push(Step::Leave(expr, terms.len()));
                    steps.extend(parts.iter().rev().map(|&part| Step::Enter(part)));
                }
            }
        }
        outcome
            .and(self.spend(terms.len() * 8, 0, tree[root].span))
            .map(|()| terms)
    }

    fn operator_term(
        &mut self,
        expr: ExprId,
        first: usize,
        terms: &[Term],
    ) -> Result<Term, Reported> {
        let tree = self.design.tree;
        let parts: Vec<_> = operands(terms, first, terms.len())
            .into_iter()
            .rev()
            .map(|part| &terms[part])
            .collect();
        let kind = tree[expr].kind;
        if let Some(empty) = parts
            .iter()
            .find(|part| part.width == 0)
            .filter(|_| !matches!(kind, ExprKind::Concat(_)))
        {
            return Err(self.no_bits(empty.expr));
        }
        let joint = |a: &Term, b: &Term| (a.width.max(b.width), a.signed && b.signed);
        let (width, signed) = match (kind, &parts[..]) {
            (ExprKind::Unary(UnaryOp::Reduce(_), _), _) => (1, false),
            (ExprKind::Binary(op, ..), [a, b]) => match op.shape() {
                Shape::Word => joint(a, b),
                Shape::Shift => (a.width, a.signed),
                Shape::Comparison | Shape::Logical => (1, false),
            },
            (ExprKind::Conditional { .. }, [_, a, b]) => joint(a, b),
            (ExprKind::Concat(_), _) => {
                parts
                    .iter()
                    .try_for_each(|part| self.check_sized(part.expr))?;
                (parts.iter().map(|part| part.width).sum(), false)
            }
            (ExprKind::Replicate(count, _), [a]) => {
                let Ok(times) = usize::try_from(self.integer(count, "the count of a replication")?)
                else {
                    let diagnostic = Diagnostic::new(
                        Code::BadExpression,
                        "the count of a replication is negative",
                    );
                    return Err(self.report(
                        diagnostic
                            .label(tree[count].span, "less than 0")
                            .help("check the parameters in it"),
                    ));
                };
                (times.saturating_mul(a.width), false)
            }
            (ExprKind::Call(function, _), [a]) => (a.width, function == Function::Signed),
            _ => (parts[0].width, parts[0].signed),
        };
        self.check_width(width, tree[expr].span)?;
        let naturals: Vec<_> = parts.iter().map(|part| (part.expr, part.natural)).collect();
        let natural = self.natural(expr, &naturals, width, signed);
        Ok(Term {
            expr,
            first,
            width,
            signed,
            natural,
            leaf: None,
        })
    }

    fn check_sized(&mut self, part: ExprId) -> Result<(), Reported> {
        let tree = self.design.tree;
        match tree[part].kind {
            ExprKind::Literal(literal) if tree[literal].is_sized => Ok(()),
            ExprKind::Integer(_) | ExprKind::Literal(_) => {
                let diagnostic = Diagnostic::new(
                    Code::BadExpression,
                    "a number in a concatenation needs a width",
                );
                Err(self.report(
                    diagnostic
                        .label(tree[part].span, "how many bits?")
                        .help("give it one, as in `1'b0` or `4'd9`"),
                ))
            }
            _ => Ok(()),
        }
    }

    /// The second pass.
    fn impose_context(&self, terms: &mut [Term], width: usize) {
        terms
            .last_mut()
            .into_iter()
            .for_each(|root| root.width = root.width.max(width));
        for at in (0..terms.len()).rev() {
            let Term {
                expr,
                first,
                mut width,
                mut signed,
                ..
            } = terms[at];
            let parts = operands(terms, first, at);
            let governed = match (self.design.tree[expr].kind, &parts[..]) {
                (ExprKind::Unary(UnaryOp::Plus | UnaryOp::Minus | UnaryOp::Invert, _), all) => all,
                (ExprKind::Conditional { .. }, all) => &all[..2],
                (ExprKind::Binary(op, ..), all @ &[b, a]) => match op.shape() {
                    Shape::Word => all,
                    Shape::Shift => &all[1..],
                    Shape::Comparison => {
                        (width, signed) = (
                            terms[a].width.max(terms[b].width),
                            terms[a].signed && terms[b].signed,
                        );
                        all
                    }
                    Shape::Logical => &[],
                },
                _ => &[],
            };
            governed
                .iter()
                .for_each(|&part| (terms[part].width, terms[part].signed) = (width, signed));
        }
    }

    /// The third pass.
    fn evaluate(&mut self, mut terms: Vec<Term>) -> Result<Operand, Reported> {
        let tree = self.design.tree;
        let mut stack: Vec<Operand> = Vec::new();
        for at in 0..terms.len() {
            let Term {
                expr,
                first,
                width,
                signed,
                ..
            } = terms[at];
            self.spend(width * 4, width, tree[expr].span)?;
            let mut result = match terms[at].leaf.take() {
                Some(leaf) => leaf,
                None => {
                    let mut parts =
                        stack.split_off(stack.len() - operands(&terms, first, at).len());
                    self.forgive_dead_branches(tree[expr].kind, &mut parts);
                    let fault = parts.iter_mut().find_map(|part| part.fault.take());
                    let parts: Vec<_> = parts
                        .iter()
                        .map(|part| (&part.bits[..], part.signed))
                        .collect();
                    let bits = self.operate(expr, &parts)?;
                    Operand {
                        bits,
                        signed,
                        fill: None,
                        fault: fault.or(self.fault.take()),
                    }
                }
            };
            result
                .fill
                .take()
                .into_iter()
                .for_each(|fill| result.bits.resize(width, fill));
            stack.push(Operand {
                bits: resized(result.bits, width, signed),
                signed,
                ..result
            });
        }
        stack.pop().ok_or(Reported)
    }

    /// In `i == 0 ? carry_in : carry[i - 1]`, the select is out of range just when it is not used.
    fn forgive_dead_branches(&self, kind: ExprKind, parts: &mut [Operand]) {
        let truth = |part: &Operand| {
            integer_value(&part.bits, false)
                .filter(|_| part.fault.is_none())
                .map(|value| value != 0)
        };
        match (kind, parts) {
            (ExprKind::Conditional { .. }, [condition, then, otherwise]) => {
                match truth(condition) {
                    Some(true) => otherwise.fault = None,
                    Some(false) => then.fault = None,
                    None => {}
                }
            }
            (ExprKind::Binary(BinaryOp::Logical(gate), ..), [a, b])
                if truth(a) == Some(gate == crate::syntax::GateKind::Or) =>
            {
                b.fault = None
            }
            _ => {}
        }
    }
}

/// How an operator sizes its operands and result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::elaborate) enum Shape {
    /// Both operands and the result have the context's width.
    Word,
    /// The right operand keeps its own width.
    Shift,
    /// The operands have the wider one's width, and the result one bit.
    Comparison,
    /// The operands keep their own widths, and the result has one bit.
    Logical,
}

impl BinaryOp {
    pub(in crate::elaborate) fn shape(self) -> Shape {
        use BinaryOp::*;
        match self {
            Bitwise(_) | Add | Subtract | Multiply | Divide | Remainder => Shape::Word,
            Power | ShiftLeft | ShiftRight | ShiftRightSigned => Shape::Shift,
            Less | LessEqual | Greater | GreaterEqual | Equal | NotEqual => Shape::Comparison,
            Logical(_) => Shape::Logical,
        }
    }
}
