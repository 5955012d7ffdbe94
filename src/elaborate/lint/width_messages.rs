//! The warnings for widths that do not match. Where the widths show the cause, they name that.

use super::numbers::MeantAsBits;
use super::operation::{Operation, written};
use super::operators::{negated_vector, xor_as_power};
use super::widths::UNBOUNDED;
use crate::circuit::ScopeId;
use crate::diagnostic::{Code, Diagnostic};
use crate::elaborate::context::Context;
use crate::elaborate::scope::{NetId, Scopes};
use crate::source::Span;
use crate::support::text::counted;
use crate::syntax::{BinaryOp, ExprId, ExprKind, GateKind, Name, UnaryOp};

const EQUALISE_HELP: &str = "make the widths equal, with a select or a concatenation";

/// The warning for operands of unequal widths: `bus & enable` masks all but one bit of the bus.
pub(crate) fn narrow_operand(operation: Operation) -> Option<Diagnostic> {
    let Operation {
        context,
        op,
        left,
        right,
        ..
    } = operation;
    let (narrow, wide) = if left.natural.most < right.natural.most {
        (left, right)
    } else {
        (right, left)
    };
    let narrow_width = narrow.natural.most;
    let wide_width = wide.natural.least;
    if narrow_width >= wide_width || wide.natural.most == UNBOUNDED {
        return None;
    }

    let span = context.span(narrow.expr);
    let message = format!(
        "`{}` has {} and is padded with zeros, so it does not reach the other bits of `{}`",
        context.quote(span),
        counted(narrow_width, "bit"),
        context.quoted(wide.expr)
    );
    let warning = Diagnostic::new(Code::WidthMismatch, message)
        .label(span, counted(narrow_width, "bit"))
        .label(context.span(wide.expr), counted(wide_width, "bit"));

    Some(if narrow_width == 1 {
        let copies = format!("{{{wide_width}{{{}}}}}", context.quote(span));
        warning.help(format!("to apply it to every bit, write `{copies}`"))
    } else {
        // Padding does no harm to the other bits, unless it clears them.
        warning
            .help(EQUALISE_HELP)
            .pedantic_if(op != BinaryOp::Bitwise(GateKind::And))
    })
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
        let site = Site {
            mismatch: self,
            context,
            scopes,
            scope,
        };
        let cause = match self.misfit {
            Misfit::Truncated => site.cause_of_truncation(),
            Misfit::Padded => site.cause_of_padding(),
        };
        site.implicit_net()
            .or(cause)
            .unwrap_or_else(|| site.plain_warning())
    }
}

/// A mismatch, with the names around it.
struct Site<'a> {
    mismatch: &'a WidthMismatch,
    context: Context<'a>,
    scopes: &'a Scopes<'a>,
    scope: ScopeId,
}

impl Site<'_> {
    fn net(&self, expr: ExprId) -> Option<NetId> {
        self.scopes.find_net(self.scope, self.context.symbol(expr)?)
    }

    fn width_of(&self, expr: ExprId) -> Option<usize> {
        Some(self.scopes.net(self.net(expr)?).cells().len())
    }

    /// The net that is assigned, if the target is a whole one.
    fn target_net(&self) -> Option<NetId> {
        let Destination::Target(target) = self.mismatch.destination else {
            return None;
        };
        let symbol = self
            .context
            .tree
            .names
            .find(self.context.sources.text(target))?;
        self.scopes.find_net(self.scope, symbol)
    }

    fn destination(&self) -> (String, Span) {
        match self.mismatch.destination {
            Destination::Target(target) => (format!("`{}`", self.context.quote(target)), target),
            Destination::Port(port) => (
                format!("port `{}`", self.context.text(port.symbol)),
                port.span,
            ),
        }
    }

    fn implicit_net(&self) -> Option<Diagnostic> {
        let WidthMismatch {
            expr,
            found,
            wanted,
            ..
        } = *self.mismatch;
        let is_implicit = |net: &NetId| self.scopes.symbols.facts(*net).is_implicit;
        let net = self
            .net(expr)
            .filter(is_implicit)
            .or(self.target_net().filter(is_implicit))?;

        let net = self.scopes.net(net);
        let name = self.context.text(net.name);
        let width = found.max(wanted);
        let message = format!("`{name}` is not declared, so it has 1 bit where {width} are needed");
        let warning = Diagnostic::new(Code::WidthMismatch, message).label(
            net.span,
            format!(
                "this use makes a net of 1 bit, which loses {}",
                counted(width - 1, "high bit")
            ),
        );
        Some(warning.help(format!(
            "declare it before this: `wire [{}:0] {name};`",
            width - 1
        )))
    }

    fn cause_of_truncation(&self) -> Option<Diagnostic> {
        let WidthMismatch {
            expr,
            found,
            wanted,
            ..
        } = *self.mismatch;
        let context = self.context;

        if let Some(literal) = MeantAsBits::find(context, expr, wanted) {
            let effect = format!("it does not fit {}", self.destination().0);
            return Some(literal.warning(context, Code::WidthMismatch, &effect));
        }

        // `q <= {q, in}` is the usual way to shift a bit in.
        if let ExprKind::Concat(parts) = context.tree[expr].kind
            && self.width_of(context.tree[parts][0]) == Some(wanted)
            && found < 2 * wanted
        {
            return Some(self.plain_warning().pedantic_if(true));
        }

        let id = self.target_net()?;
        let net = self.scopes.net(id);
        let name = context.text(net.name);
        let range = format!("[{}:0]", found - 1);
        let mut warning = self.plain_warning();
        warning.labels.truncate(1);

        if net.bounds.is_some() {
            let help =
                format!("declare `{name}` as `{range}`, or drop the high bits with a select");
            return Some(
                warning
                    .label(
                        net.span,
                        format!("declared with {}", counted(wanted, "bit")),
                    )
                    .help(help),
            );
        }
        warning.message = format!(
            "`{name}` is declared without a range, so it has 1 bit, but `{}` has {found}",
            context.quoted(expr)
        );
        let help = format!(
            "give its declaration the range `{range}`, after the keyword and before the names, or assign it only one bit"
        );
        Some(warning.label(net.span, "1 bit").help(help))
    }

    fn cause_of_padding(&self) -> Option<Diagnostic> {
        let WidthMismatch { expr, wanted, .. } = *self.mismatch;
        let context = self.context;
        let span = context.span(expr);
        let is_vector = |operand| {
            self.width_of(operand).is_some_and(|width| width > 1)
                || matches!(context.tree[operand].kind, ExprKind::Slice { .. })
        };

        match context.tree[expr].kind {
            ExprKind::Unary(UnaryOp::Reduce(GateKind::Nor), operand) => {
                let mut nets = context.tree.terms(vec![operand]);
                let is_test = matches!(context.tree[operand].kind, ExprKind::Binary(op, ..) if op.is_comparison());
                let has_vector = !is_test && nets.any(|term| self.width_of(term) == Some(wanted));
                negated_vector(context, Code::WidthMismatch, expr, wanted).filter(|_| has_vector)
            }
            ExprKind::Binary(op @ BinaryOp::Logical(gate), left, right)
                if is_vector(left) || is_vector(right) =>
            {
                let bitwise = BinaryOp::Bitwise(gate).symbol();
                let message = format!(
                    "`{}` tests whole values and gives 1 bit: it does not combine {wanted} bits one by one",
                    op.symbol()
                );
                let cure = context.source(expr).replace(op.symbol(), bitwise);
                let warning =
                    Diagnostic::new(Code::WidthMismatch, message).label(span, "this is 0 or 1");
                Some(warning.rewrite(span, &cure, false))
            }
            ExprKind::Binary(BinaryOp::Bitwise(GateKind::Xor), base, exponent)
                if matches!(context.tree[exponent].kind, ExprKind::Integer(2 | 3)) =>
            {
                Some(xor_as_power(
                    context,
                    Code::WidthMismatch,
                    base,
                    exponent,
                    span,
                ))
            }
            _ => None,
        }
    }

    fn plain_warning(&self) -> Diagnostic {
        let WidthMismatch {
            expr,
            found,
            wanted,
            misfit,
            destination,
        } = *self.mismatch;
        let span = self.context.span(expr);
        let (name, place) = self.destination();
        let message = format!(
            "`{}` has {}, but {name} has {wanted}",
            self.context.quote(span),
            counted(found, "bit")
        );

        let difference = counted(found.abs_diff(wanted), "high bit");
        let effect = match misfit {
            Misfit::Truncated => format!("this loses {difference}"),
            Misfit::Padded => format!("this needs {difference} of padding"),
        };
        let warning = Diagnostic::new(Code::WidthMismatch, message)
            .label(span, effect)
            .label(place, counted(wanted, "bit"))
            .help(EQUALISE_HELP);

        let is_port = matches!(destination, Destination::Port(_));
        match self.context.tree[expr].kind {
            _ if misfit == Misfit::Truncated => warning,
            ExprKind::Unary(..) | ExprKind::Binary(..) if is_port => warning.note(
                "it is worked out at its own width, as in Icarus and Yosys; other tools may \
                 widen it first",
            ),
            ExprKind::Unary(UnaryOp::Invert, _) => {
                warning.note("the operand is padded first, so `~` makes the padding ones")
            }
            // An assignment is the usual way to extend with zeros.
            _ => warning.pedantic_if(!is_port),
        }
    }
}

/// VHDL's `high & low`, which goes to a target that has room for both.
pub(crate) fn and_as_concatenation(
    context: Context,
    expr: ExprId,
    wanted: usize,
) -> Option<Diagnostic> {
    let span = context.span(expr);
    let mut parts = Vec::new();
    let mut rest = expr;
    let mut outer = span;
    while let ExprKind::Binary(BinaryOp::Bitwise(GateKind::And), left, right) =
        context.tree[rest].kind
    {
        outer = context.span(rest);
        parts.push(written(context, right, outer));
        rest = left;
    }
    parts.push(written(context, rest, outer));
    parts.reverse();

    let message = format!(
        "`&` is AND in Verilog, and does not join its operands into {wanted} bits as it does in VHDL"
    );
    let warning = Diagnostic::new(Code::WidthMismatch, message)
        .label(span, "this is no wider than its operands");
    (parts.len() > 1).then(|| warning.rewrite(span, &format!("{{{}}}", parts.join(", ")), false))
}

/// The warning for the `sum` in `(a + b) >> 1`, which has only `width` bits.
pub(crate) fn carry_lost_before_shift(context: Context, sum: ExprId, width: usize) -> Diagnostic {
    let message = format!(
        "`{}` is worked out in {width} bits, so its carry is lost before the shift",
        context.quoted(sum)
    );
    Diagnostic::new(Code::WidthMismatch, message)
        .label(
            context.span(sum),
            "nothing in the statement is wider than these",
        )
        .help(format!(
            "assign the sum to a `wire [{width}:0]` first, and shift that"
        ))
}
