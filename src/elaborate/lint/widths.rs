//! Warnings of widths that do not match.
//!
//! Verilog's own widths would make most arithmetic a mismatch: `a + 1` has 32 bits. So each
//! expression gets the range of widths that a person could mean it to have.

use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::body::Entity;
use crate::elaborate::cells::builder::{Bit, Bits, resized};
use crate::elaborate::lower::expression::Shape;
use crate::elaborate::module::{Mode, ModuleBuilder};
use crate::source::Span;
use crate::support::text::counted;
use crate::syntax::{BinaryOp, ExprId, ExprKind, GateKind, Name, UnaryOp};

#[derive(Clone, Copy, Debug)]
pub(in crate::elaborate) struct Natural {
    /// Any narrower, and bits are lost. It is 0 for `'1`, which fills any width.
    pub least: usize,
    /// Any wider, and it is padded.
    pub most: usize,
}

const ANY: usize = usize::MAX;

impl Natural {
    pub fn exact(width: usize, signed: bool) -> Self {
        Self {
            least: width,
            most: if signed { ANY } else { width },
        }
    }

    pub fn of_leaf(bits: &[Bit], signed: bool, fills: bool) -> Self {
        if !fills && bits.iter().any(|bit| bit.constant().is_none()) {
            return Self::exact(bits.len(), signed);
        }
        let padding = bits
            .last()
            .copied()
            .filter(|_| signed || fills)
            .unwrap_or(Bit::ZERO);
        Self {
            least: bits
                .iter()
                .rposition(|&bit| bit != padding)
                .map_or(usize::from(!fills), |top| top + 1),
            most: ANY,
        }
    }
}

impl ModuleBuilder<'_, '_> {
    /// That of an operator with the Verilog type given, from those of its operands.
    pub fn natural(
        &mut self,
        expr: ExprId,
        parts: &[(ExprId, Natural)],
        width: usize,
        signed: bool,
    ) -> Natural {
        let joint = |a: Natural, b: Natural| {
            let least = a.least.max(b.least);
            // A constant takes on the width of what it is combined with.
            Natural {
                least,
                most: if a.most.max(b.most) == ANY && !signed && a.least.min(b.least) > 0 {
                    a.most.min(b.most).max(least)
                } else {
                    a.most.max(b.most)
                },
            }
        };
        match (self.design.tree[expr].kind, parts) {
            (ExprKind::Unary(UnaryOp::Minus, _), [(_, a)]) => Natural { most: ANY, ..*a },
            (ExprKind::Unary(UnaryOp::Plus | UnaryOp::Invert, _), [(_, a)]) => *a,
            (ExprKind::Conditional { .. }, &[_, (_, a), (_, b)]) => Natural {
                most: a.most.max(b.most),
                ..joint(a, b)
            },
            (ExprKind::Binary(op, ..), &[left @ (_, a), right @ (_, b)]) => match op {
                BinaryOp::Bitwise(gate) => {
                    self.check_operands(left, right);
                    let is_mask = gate == GateKind::And && a.most.max(b.most) == ANY;
                    Natural {
                        least: if is_mask {
                            a.least.min(b.least)
                        } else {
                            a.least.max(b.least)
                        },
                        ..joint(a, b)
                    }
                }
                BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Multiply => Natural {
                    most: ANY,
                    ..joint(a, b)
                },
                BinaryOp::ShiftLeft => Natural { most: ANY, ..a },
                _ if matches!(op.shape(), Shape::Word | Shape::Shift) => Natural {
                    least: 1,
                    most: ANY,
                },
                _ => Natural::exact(1, false),
            },
            _ => Natural::exact(width, signed),
        }
    }

    /// `bus & enable` masks all but one bit of the bus.
    fn check_operands(&mut self, a: (ExprId, Natural), b: (ExprId, Natural)) {
        let (narrow, wide) = if a.1.most < b.1.most { (a, b) } else { (b, a) };
        if narrow.1.most >= wide.1.least
            || wide.1.most == ANY
            || matches!(self.mode, Mode::Constant(_))
        {
            return;
        }
        let (span, other) = (
            self.design.tree[narrow.0].span,
            self.design.tree[wide.0].span,
        );
        let help = match narrow.1.most {
            1 => format!(
                "to apply it to every bit, write `{{{}{{{}}}}}`",
                wide.1.least,
                self.quote(span)
            ),
            _ => "make the widths equal, with a select or a concatenation".into(),
        };
        let warning = Diagnostic::new(
            Code::WidthMismatch,
            format!("`{}` is narrower than the other operand", self.quote(span)),
        )
        .label(
            span,
            format!("{}, padded with zeros", counted(narrow.1.most, "bit")),
        )
        .label(other, counted(wide.1.least, "bit"));
        self.report(warning.help(help));
    }

    /// The value on an input port. Icarus and Yosys work it out at its own width and then pad it,
    /// and so does this. The standard can be read as widening it first, hence the warning.
    pub fn lower_for_port(
        &mut self,
        expr: ExprId,
        width: usize,
        port: Name,
    ) -> Result<Bits, Reported> {
        let is_plain = !matches!(
            self.design.tree[expr].kind,
            ExprKind::Unary(..) | ExprKind::Binary(..) | ExprKind::Conditional { .. }
        );
        let value = self.lower(expr, if is_plain { width } else { 0 })?;
        let Natural { least, most } = value.natural;
        let most = if value.bits.len() < width {
            value.bits.len()
        } else {
            most
        };
        if !(least..=most).contains(&width) {
            self.width_mismatch(
                expr,
                if width < least { least } else { most },
                (port.span, width),
                Some(port),
                width < least,
            );
        }
        Ok(resized(value.bits, width, value.signed))
    }

    /// The value as it is assigned to the `width` bits of the text at `place`.
    pub fn lower_to_fit(
        &mut self,
        expr: ExprId,
        width: usize,
        place: Span,
    ) -> Result<Bits, Reported> {
        let mut value = self.lower(expr, width)?;
        let Natural { least, most } = value.natural;
        if !(least..=most).contains(&width) {
            self.width_mismatch(
                expr,
                if width < least { least } else { most },
                (place, width),
                None,
                width < least,
            );
        }
        value.bits.truncate(width);
        Ok(value.bits)
    }

    #[cold]
    pub fn width_mismatch(
        &mut self,
        expr: ExprId,
        found: usize,
        (place, width): (Span, usize),
        port: Option<Name>,
        loses: bool,
    ) {
        let tree = self.design.tree;
        let span = tree[expr].span;
        let other = format!(
            "{}`{}`",
            if port.is_some() { "port " } else { "" },
            port.map_or_else(|| self.quote(place), |port| tree.text(port).into())
        );
        let message = format!(
            "`{}` has {}, but {other} has {width}",
            self.quote(span),
            counted(found, "bit")
        );
        let difference = counted(found.abs_diff(width), "high bit");
        let mut warning = Diagnostic::new(Code::WidthMismatch, message)
            .label(
                span,
                if loses {
                    format!("this loses {difference}")
                } else {
                    format!("this needs {difference} of padding")
                },
            )
            .label(place, counted(width, "bit"))
            .help("make the widths equal, with a select or a concatenation");
        match tree[expr].kind {
            ExprKind::Unary(..) | ExprKind::Binary(..) if !loses && port.is_some() => {
                warning = warning
                    .note("it is worked out at its own width, as in Icarus and Yosys; other tools may widen it first");
            }
            ExprKind::Unary(UnaryOp::Invert, _) if !loses => {
                warning = warning.note("the operand is padded first, so `~` makes the padding ones")
            }
            ExprKind::Name { symbol, .. } if matches!(self.find(symbol), Some(Entity::Net(net)) if self.body.facts[net as usize].is_implicit) =>
            {
                let name = self.text(symbol);
                warning = warning.help(format!(
                    "`{name}` is not declared, so it has 1 bit; add `wire [{}:0] {name};`",
                    width - 1
                ));
            }
            _ => {}
        }
        self.report(warning);
    }
}
