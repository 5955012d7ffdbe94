//! Warnings of widths that do not match.
//!
//! Verilog's own widths would make most arithmetic a mismatch: `a + 1` has 32 bits. So each
//! expression gets a natural width, which is the range that a person could mean it to have.

use crate::circuit::ScopeId;
use crate::diagnostic::{Code, Diagnostic};
use crate::elaborate::cells::{Bit, Word};
use crate::elaborate::context::Context;
use crate::elaborate::scope::Scopes;
use crate::source::Span;
use crate::support::text::counted;
use crate::syntax::{BinaryOp, ExprId, ExprKind, GateKind, Name, UnaryOp};

const UNBOUNDED: usize = usize::MAX;
const EQUALISE_HELP: &str = "make the widths equal, with a select or a concatenation";

/// The widths that an expression fits without a warning.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NaturalWidth {
    /// Any narrower, and bits are lost. It is 0 for `'1`, which fills any width.
    pub least: usize,
    /// Any wider, and it is padded.
    pub most: usize,
}

impl NaturalWidth {
    /// That of a value whose bits all matter. To extend a signed one is no mistake.
    pub fn exact(width: usize, signed: bool) -> Self {
        Self {
            least: width,
            most: if signed { UNBOUNDED } else { width },
        }
    }

    pub fn at_least(least: usize) -> Self {
        Self {
            least,
            most: UNBOUNDED,
        }
    }

    /// That of a net, a parameter or a number. A constant needs only its significant bits.
    pub fn of_leaf(word: Word) -> Self {
        if !word.is_constant() {
            return Self::exact(word.bits.len(), word.signed);
        }
        Self::at_least(significant_bits(word.bits, word.sign()).max(1))
    }

    /// That of an unsized literal such as `'1` or `'bx`, whose top digit repeats without end.
    pub fn of_filling_literal(bits: &[Bit]) -> Self {
        let padding = bits.last().copied().unwrap_or(Bit::ZERO);
        Self::at_least(significant_bits(bits, padding))
    }

    /// That of an operator, from those of its operands and from its width and sign in Verilog.
    pub fn of_operator(operator: ExprKind, operands: &[Self], width: usize, signed: bool) -> Self {
        match (operator, operands) {
            (ExprKind::Unary(UnaryOp::Minus, _), [operand]) => Self::at_least(operand.least),
            (ExprKind::Unary(UnaryOp::Plus | UnaryOp::Invert, _), &[operand]) => operand,
            (ExprKind::Conditional { .. }, [_, then, otherwise]) => Self {
                least: then.least.max(otherwise.least),
                most: then.most.max(otherwise.most),
            },
            (ExprKind::Binary(op, ..), &[a, b]) => Self::of_binary(op, a, b, signed),
            _ => Self::exact(width, signed),
        }
    }

    fn of_binary(op: BinaryOp, a: Self, b: Self, signed: bool) -> Self {
        match op {
            BinaryOp::Bitwise(gate) => Self::of_bitwise(gate, a, b, signed),
            BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Multiply => {
                Self::at_least(a.least.max(b.least))
            }
            BinaryOp::ShiftLeft => Self::at_least(a.least),
            BinaryOp::Divide
            | BinaryOp::Remainder
            | BinaryOp::Power
            | BinaryOp::ShiftRight
            | BinaryOp::ShiftRightSigned => Self::at_least(1),
            BinaryOp::Logical(_)
            | BinaryOp::Less
            | BinaryOp::LessEqual
            | BinaryOp::Greater
            | BinaryOp::GreaterEqual
            | BinaryOp::Equal
            | BinaryOp::NotEqual
            | BinaryOp::Identical
            | BinaryOp::NotIdentical => Self { least: 1, most: 1 },
        }
    }

    fn of_bitwise(gate: GateKind, a: Self, b: Self, signed: bool) -> Self {
        let has_unbounded = a.most.max(b.most) == UNBOUNDED;
        let shorter = a.least.min(b.least);
        let longer = a.least.max(b.least);

        // An AND with a constant is a mask, and keeps no more bits than the mask has.
        let is_mask = gate == GateKind::And && has_unbounded;
        let least = if is_mask { shorter } else { longer };

        // A constant takes on the width of what it is combined with.
        let most = if has_unbounded && !signed && shorter > 0 {
            a.most.min(b.most).max(longer)
        } else {
            a.most.max(b.most)
        };
        Self { least, most }
    }

    /// The mismatch, if `expr` has this natural width and goes where `wanted` bits belong.
    #[inline]
    pub fn mismatch(
        self,
        expr: ExprId,
        destination: Destination,
        wanted: usize,
    ) -> Option<WidthMismatch> {
        let mismatch = |found, misfit| WidthMismatch {
            expr,
            found,
            destination,
            wanted,
            misfit,
        };
        if wanted < self.least {
            Some(mismatch(self.least, Misfit::Truncated))
        } else if wanted > self.most {
            Some(mismatch(self.most, Misfit::Padded))
        } else {
            None
        }
    }
}

/// How many bits are left without the `padding` at the top.
fn significant_bits(bits: &[Bit], padding: Bit) -> usize {
    let top = bits.iter().rposition(|&bit| bit != padding);
    top.map_or(0, |top| top + 1)
}

/// An operand of a bitwise operator.
#[derive(Clone, Copy)]
pub(crate) struct WrittenOperand {
    pub span: Span,
    pub natural: NaturalWidth,
}

/// The warning for operands of unequal widths: `bus & enable` masks all but one bit of the bus.
pub(crate) fn narrow_operand(
    context: Context,
    a: WrittenOperand,
    b: WrittenOperand,
) -> Option<Diagnostic> {
    let (narrow, wide) = if a.natural.most < b.natural.most {
        (a, b)
    } else {
        (b, a)
    };
    let narrow_width = narrow.natural.most;
    let wide_width = wide.natural.least;
    if narrow_width >= wide_width || wide.natural.most == UNBOUNDED {
        return None;
    }

    let text = context.quote(narrow.span);
    let help = match narrow_width {
        1 => format!("to apply it to every bit, write `{{{wide_width}{{{text}}}}}`"),
        _ => EQUALISE_HELP.into(),
    };
    let message = format!("`{text}` is narrower than the other operand");
    let padded = format!("{}, padded with zeros", counted(narrow_width, "bit"));
    let warning = Diagnostic::new(Code::WidthMismatch, message)
        .label(narrow.span, padded)
        .label(wide.span, counted(wide_width, "bit"))
        .help(help);
    Some(warning)
}

/// An expression that is assigned or connected to something of another width.
pub(crate) struct WidthMismatch {
    pub expr: ExprId,
    /// The width of the expression.
    pub found: usize,
    pub destination: Destination,
    /// The width of the destination.
    pub wanted: usize,
    pub misfit: Misfit,
}

/// What an expression is assigned or connected to.
#[derive(Clone, Copy)]
pub(crate) enum Destination {
    /// The left side of an assignment.
    Target(Span),
    /// A port of an instance, by its name in the module's header.
    Port(Name),
}

/// What becomes of the value that passes between two widths.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Misfit {
    Truncated,
    Padded,
}

impl WidthMismatch {
    /// `scope` is where the expression stands.
    pub fn warning(&self, context: Context, scopes: &Scopes, scope: ScopeId) -> Diagnostic {
        let warning = self.plain_warning(context);
        let is_padded = self.misfit == Misfit::Padded;
        let is_port = matches!(self.destination, Destination::Port(_));
        let is_implicit_net = |symbol| {
            let net = scopes.find_net(scope, symbol);
            net.is_some_and(|net| scopes.symbols.facts(net).is_implicit)
        };

        match context.tree[self.expr].kind {
            ExprKind::Unary(..) | ExprKind::Binary(..) if is_padded && is_port => warning.note(
                "it is worked out at its own width, as in Icarus and Yosys; other tools may \
                 widen it first",
            ),
            ExprKind::Unary(UnaryOp::Invert, _) if is_padded => {
                warning.note("the operand is padded first, so `~` makes the padding ones")
            }
            ExprKind::Name { symbol, .. } if is_implicit_net(symbol) => {
                let name = context.text(symbol);
                let msb = self.wanted - 1;
                warning.help(format!(
                    "`{name}` is not declared, so it has 1 bit; add `wire [{msb}:0] {name};`"
                ))
            }
            _ => warning,
        }
    }

    fn plain_warning(&self, context: Context) -> Diagnostic {
        let span = context.span(self.expr);
        let (destination, destination_span) = match self.destination {
            Destination::Target(target) => (format!("`{}`", context.quote(target)), target),
            Destination::Port(port) => (format!("port `{}`", context.text(port.symbol)), port.span),
        };
        let message = format!(
            "`{}` has {}, but {destination} has {}",
            context.quote(span),
            counted(self.found, "bit"),
            self.wanted
        );

        let difference = counted(self.found.abs_diff(self.wanted), "high bit");
        let effect = match self.misfit {
            Misfit::Truncated => format!("this loses {difference}"),
            Misfit::Padded => format!("this needs {difference} of padding"),
        };
        Diagnostic::new(Code::WidthMismatch, message)
            .label(span, effect)
            .label(destination_span, counted(self.wanted, "bit"))
            .help(EQUALISE_HELP)
    }
}
