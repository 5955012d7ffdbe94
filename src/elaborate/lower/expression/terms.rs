//! An expression as a flat list of terms, and the rules that give each term its width and sign.

use std::iter;

use smallvec::SmallVec;

use crate::diagnostic::Diagnostic;
use crate::elaborate::cells::{Bit, Bits, Word, resized};
use crate::elaborate::lint::NaturalWidth;
use crate::syntax::{BinaryOp, ExprId, ExprKind, Function, Tree, UnaryOp};

/// The width and sign of a value.
#[derive(Clone, Copy)]
pub(crate) struct ExprType {
    pub width: usize,
    pub signed: bool,
}

impl ExprType {
    pub(super) fn unsigned(width: usize) -> Self {
        Self {
            width,
            signed: false,
        }
    }

    /// The type in which two values are combined or compared.
    fn common(self, other: Self) -> Self {
        Self {
            width: self.width.max(other.width),
            signed: self.signed && other.signed,
        }
    }
}

/// An operator or a leaf. In a list, each term comes right after all the terms of its operands.
pub(super) struct Term {
    pub expr: ExprId,
    /// Where the terms of its operands start. For a leaf, this is its own position.
    pub first: usize,
    /// Its own type, until `impose_context` makes it the type that it is evaluated in.
    pub ty: ExprType,
    pub natural: NaturalWidth,
    /// The value of a leaf, until it is used.
    pub leaf: Option<Operand>,
    /// Whether it, or one of its operands, has had a warning.
    pub is_suspect: bool,
}

impl Term {
    pub fn mark_suspect(&mut self) {
        self.is_suspect = true;
        self.natural = NaturalWidth::at_least(1);
    }
}

/// The value of a term.
pub(crate) struct Operand {
    pub bits: Bits,
    pub signed: bool,
    /// What an unsized literal such as `'1` is padded with.
    pub fill: Option<Bit>,
    /// The error that it would be to use this value.
    pub fault: Option<Box<Diagnostic>>,
}

impl Operand {
    pub fn new(bits: Bits, signed: bool) -> Self {
        Self {
            bits,
            signed,
            fill: None,
            fault: None,
        }
    }

    pub fn word(&self) -> Word<'_> {
        Word {
            bits: &self.bits,
            signed: self.signed,
        }
    }

    pub fn converted_to(mut self, ty: ExprType) -> Self {
        if let Some(fill) = self.fill {
            self.bits.resize(ty.width, fill);
        }
        Self {
            bits: resized(self.bits, ty.width, ty.signed),
            signed: ty.signed,
            fill: None,
            fault: self.fault,
        }
    }
}

/// The positions of the operands, left to right, of an operator that comes at `end` and whose
/// operands' terms start at `first`.
pub(super) fn operand_positions(terms: &[Term], first: usize, end: usize) -> SmallVec<[usize; 3]> {
    let before = |position: usize| (position > first).then(|| position - 1);
    let last_first = iter::successors(before(end), |&operand| before(terms[operand].first));

    let mut positions: SmallVec<_> = last_first.collect();
    positions.reverse();
    positions
}

/// How a binary operator sizes its operands and its result.
enum Sizing {
    /// Both operands and the result have the context's width.
    Arithmetic,
    /// The right operand keeps its own width.
    Shift,
    /// The operands have the wider one's width, and the result has one bit.
    Comparison,
    /// The operands keep their own widths, and the result has one bit.
    Logical,
}

impl Sizing {
    fn of(op: BinaryOp) -> Self {
        match op {
            BinaryOp::Bitwise(_)
            | BinaryOp::Add
            | BinaryOp::Subtract
            | BinaryOp::Multiply
            | BinaryOp::Divide
            | BinaryOp::Remainder => Self::Arithmetic,
            BinaryOp::Power
            | BinaryOp::ShiftLeft
            | BinaryOp::ShiftRight
            | BinaryOp::ShiftRightSigned => Self::Shift,
            BinaryOp::Less
            | BinaryOp::LessEqual
            | BinaryOp::Greater
            | BinaryOp::GreaterEqual
            | BinaryOp::Equal
            | BinaryOp::NotEqual
            | BinaryOp::Identical
            | BinaryOp::NotIdentical => Self::Comparison,
            BinaryOp::Logical(_) => Self::Logical,
        }
    }
}

/// The type that an operator has by itself, for any but a replication, whose count is needed too.
pub(super) fn self_determined_type(operator: ExprKind, operands: &[&Term]) -> ExprType {
    match (operator, operands) {
        (ExprKind::Unary(UnaryOp::Reduce(_), _), _) => ExprType::unsigned(1),
        (ExprKind::Binary(op, ..), [left, right]) => match Sizing::of(op) {
            Sizing::Arithmetic => left.ty.common(right.ty),
            Sizing::Shift => left.ty,
            Sizing::Comparison | Sizing::Logical => ExprType::unsigned(1),
        },
        (ExprKind::Conditional { .. }, [_, then, otherwise]) => then.ty.common(otherwise.ty),
        (ExprKind::Concat(_), _) => {
            ExprType::unsigned(operands.iter().map(|part| part.ty.width).sum())
        }
        (ExprKind::Call(function, _), [argument]) => ExprType {
            width: argument.ty.width,
            signed: function == Function::Signed,
        },
        _ => operands[0].ty,
    }
}

/// Widens the whole expression to at least `width`, and hands each operator's type down to those
/// of its operands that the standard calls context-determined.
pub(super) fn impose_context(tree: &Tree, terms: &mut [Term], width: usize) {
    if let Some(root) = terms.last_mut() {
        root.ty.width = root.ty.width.max(width);
    }

    for position in (0..terms.len()).rev() {
        let term = &terms[position];
        let operands = operand_positions(terms, term.first, position);

        let mut context = term.ty;
        let context_determined = match (tree[term.expr].kind, &operands[..]) {
            (ExprKind::Unary(UnaryOp::Plus | UnaryOp::Minus | UnaryOp::Invert, _), only) => only,
            (ExprKind::Conditional { .. }, [_condition, branches @ ..]) => branches,
            (ExprKind::Binary(op, ..), both @ &[left, right]) => match Sizing::of(op) {
                Sizing::Arithmetic => both,
                Sizing::Shift => &both[..1],
                Sizing::Comparison => {
                    context = terms[left].ty.common(terms[right].ty);
                    both
                }
                Sizing::Logical => &[],
            },
            _ => &[],
        };

        for &operand in context_determined {
            terms[operand].ty = context;
        }
    }
}
