//! Bit selects, part selects and array indices: works out their indices, and checks them.

use std::mem;

use super::lowerer::Lowerer;
use super::operators::Operators;
use super::selection::{Axis, Extent, Selection, Source};
use crate::circuit::Bounds;
use crate::diagnostic::{Code, Diagnostic, Reported, Severity};
use crate::elaborate::cells::{Bit, Bits, Cell, Word};
use crate::elaborate::context::Context;
use crate::elaborate::lint::{inclusive_loop_bound, one_turn_too_many};
use crate::elaborate::scope::escaped_twin;
use crate::source::Span;
use crate::support::names::Symbol;
use crate::syntax::{ExprId, ExprKind, Name, SliceKind};

/// What is to be done with the selected bits.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Access {
    Read,
    /// The indices must be constant.
    Drive,
}

/// The value of an index.
pub(super) enum Index {
    Constant(i64),
    Variable { bits: Bits, signed: bool },
}

/// Any kind of select, as an index and the elements around it.
pub(super) struct Pick {
    pub index: Index,
    pub extent: Extent,
}

/// A select and what it picks from, as messages describe them.
#[derive(Clone, Copy)]
pub(super) struct SelectSite {
    /// The select, with the name before it.
    pub span: Span,
    select: ExprId,
    declared: Name,
    bounds: Bounds,
}

impl Lowerer<'_, '_> {
    /// Narrows the selection by one index or slice.
    pub(super) fn select(
        &mut self,
        selection: &mut Selection,
        select: ExprId,
        access: Access,
    ) -> Result<(), Reported> {
        let (axis, site, Pick { index, extent }) = self.next_pick(selection, select, access)?;

        match index {
            Index::Constant(index) => {
                if let Some(positions) = axis.positions(index, extent) {
                    selection.narrow(positions);
                } else {
                    selection.source = Source::Bits(self.beyond_range(site, index, extent, axis));
                }
                Ok(())
            }
            Index::Variable { ref bits, signed } => {
                self.select_by_net(selection, axis, Word { bits, signed }, extent, site.span)
            }
        }
    }

    /// Takes the next range off the selection, and works out what the select picks from it.
    pub(super) fn next_pick(
        &mut self,
        selection: &mut Selection,
        select: ExprId,
        access: Access,
    ) -> Result<(Axis, SelectSite, Pick), Reported> {
        let axis = match self.context.tree[select].kind {
            ExprKind::Index(..) => selection.take_axis(),
            ExprKind::Slice { .. } if selection.array_range().is_none() => {
                selection.take_last_axis()
            }
            _ => None,
        };
        let Some(axis) = axis else {
            return Err(self.nothing_to_select(selection.declared, select));
        };

        let site = SelectSite {
            span: self.context.span(select),
            select,
            declared: selection.declared,
            bounds: axis.bounds,
        };
        Ok((axis, site, self.pick(select, site, access)?))
    }

    /// What stands in for a select that is out of range, which may be in a branch that is not taken. In
    /// procedural code it is only an `x`, since a loop's first or last turn often has one.
    fn beyond_range(&mut self, site: SelectSite, index: i64, extent: Extent, axis: Axis) -> Bits {
        let mut fault = site.out_of_range(self.context, index, extent);
        let mut fill = Bit::ZERO;

        if index == i64::from(site.bounds.msb.max(site.bounds.lsb)) + 1
            && matches!(self.context.tree[site.select].kind, ExprKind::Index(_, counter) if self.context.symbol(counter).is_some())
            && self.reporter.budget.may_suggest()
            && let Some(condition) =
                inclusive_loop_bound(self.context, self.scopes.module, site.select)
        {
            fault = one_turn_too_many(self.context, fault, condition);
        }

        if self.scopes.execution.is_running() && extent.count == 1 {
            fault = fault.severity(Severity::Warning);
            self.cells.attribute_to(site.span);
            fill = self.cells.push(Cell::Unknown);
        }

        self.reporter.defer(fault);
        Bits::from_elem(fill, extent.count * axis.stride)
    }

    fn select_by_net(
        &mut self,
        selection: &mut Selection,
        axis: Axis,
        index: Word,
        extent: Extent,
        span: Span,
    ) -> Result<(), Reported> {
        self.spend(axis.multiplexer_cost(extent), span)?;

        let source = mem::replace(&mut selection.source, Source::Bits(Bits::new()));
        let word = self.read_source(source, span);

        // A counter or an address mostly stays in range, and procedural code mostly tests its index.
        let is_input =
            |bit: &Bit| bit.constant().is_some() || self.cells.cells[bit.index()] == Cell::Port;
        let is_unguarded = index.bits.iter().all(is_input)
            && axis.stride == 1
            && !self.scopes.execution.is_running();
        let is_likely_defined = self.context.is_only_checked && !is_unguarded;

        let mut operators = Operators {
            is_likely_defined,
            ..self.operators(span)
        };
        let bits = axis.multiplex(&mut operators, word, index, extent);
        self.cells.note_folded(&bits, |_| true);
        selection.source = Source::Bits(bits);
        Ok(())
    }

    fn pick(&mut self, select: ExprId, site: SelectSite, access: Access) -> Result<Pick, Reported> {
        match self.context.tree[select].kind {
            ExprKind::Index(_, index) => Ok(Pick {
                index: self.index(index, access)?,
                extent: Extent::upward(1),
            }),
            ExprKind::Slice {
                kind: SliceKind::Bounds,
                first,
                second,
                ..
            } => self.pick_between(first, second, site),
            ExprKind::Slice {
                kind,
                first: base,
                second: width,
                ..
            } => {
                let mut extent = Extent::upward(self.select_width(width, site)?);
                if kind == SliceKind::Down {
                    extent.offset = 1 - extent.count as i64;
                }
                let index = self.index(base, access)?;
                Ok(Pick { index, extent })
            }
            _ => Err(Reported),
        }
    }

    /// `[first:second]`, which must run the same way as the declared range.
    fn pick_between(
        &mut self,
        first: ExprId,
        second: ExprId,
        site: SelectSite,
    ) -> Result<Pick, Reported> {
        let msb = self.integer(first, "a part select")?;
        let lsb = self.integer(second, "a part select")?;
        let count = msb.abs_diff(lsb) as usize + 1;
        self.reporter.check_width(count, site.span)?;

        if count > 1 && site.bounds.width() > 1 && (msb < lsb) != site.bounds.ascends() {
            let values = format!("from {msb} to {lsb}");
            self.reporter
                .defer(site.reversed(self.context, first, second, values));
        }
        Ok(Pick {
            index: Index::Constant(msb.min(lsb)),
            extent: Extent::upward(count),
        })
    }

    /// The number after `+:` or `-:`.
    fn select_width(&mut self, width: ExprId, site: SelectSite) -> Result<usize, Reported> {
        let count = self.integer(width, "the width of a select")?;
        if count < 1 {
            return Err(self.report(empty_select(self.context.span(width), count)));
        }
        self.reporter.check_width(count as usize, site.span)?;
        Ok(count as usize)
    }

    fn index(&mut self, expr: ExprId, access: Access) -> Result<Index, Reported> {
        let is_number = matches!(self.context.tree[expr].kind, ExprKind::Integer(_));
        if is_number || access == Access::Drive {
            let index = self.integer(expr, "the index of a driven bit")?;
            return Ok(Index::Constant(index));
        }

        // The fault of an earlier select of the same name is not one of this index.
        let earlier_fault = self.reporter.take_deferred();
        let value = self.nested(self.context.span(expr), |lowerer| lowerer.lower(expr, 0))?;
        if let Some(fault) = earlier_fault {
            self.reporter.defer(fault);
        }

        let word = Word {
            bits: &value.bits,
            signed: value.signed,
        };
        Ok(match word.value() {
            Some(index) => Index::Constant(index),
            None => Index::Variable {
                bits: value.bits,
                signed: value.signed,
            },
        })
    }

    /// An array is a value only with an index for each of its dimensions.
    #[inline]
    pub(super) fn refuse_whole_array(
        &mut self,
        selection: &Selection,
        expr: ExprId,
    ) -> Result<(), Reported> {
        let Some(range) = selection.array_range() else {
            return Ok(());
        };
        self.reporter.poison(selection.declared.symbol);
        Err(self.report(whole_array(self.context, expr, selection.declared, range)))
    }

    #[cold]
    fn nothing_to_select(&mut self, declared: Name, select: ExprId) -> Reported {
        // A vector that lost its range would give this error at every use.
        if self.reporter.is_poisoned(declared.symbol) {
            return Reported;
        }
        self.reporter.poison(declared.symbol);

        let name = self.context.text(declared.symbol);
        let span = self.context.span(select);
        if let ExprKind::Member(_, member) = self.context.tree[select].kind {
            let is_net = self.scopes.find_net(self.scope, member).is_some();
            return self.report(member_of_net(
                self.context,
                select,
                declared,
                member,
                is_net,
            ));
        }

        let message = format!("`{name}` has no range here to select from");
        let why = "a single bit has no parts";
        let twin = escaped_twin(self.context, self.scopes, self.scope, select);

        let error = Diagnostic::new(Code::SelectOutOfRange, message)
            .label(span, why)
            .label(declared.span, format!("`{name}` is declared here"))
            .help(format!(
                "drop the select, or declare it with a range, as in `wire [3:0] {name};`"
            ))
            .suggest(span, twin);
        self.report(error)
    }
}

impl SelectSite {
    #[cold]
    pub fn out_of_range(self, context: Context, index: i64, extent: Extent) -> Diagnostic {
        let selected = if extent.count == 1 {
            format!("index {index}")
        } else {
            format!("{} to {}", extent.lowest(index), extent.highest(index))
        };
        let Bounds { msb, lsb } = self.bounds;

        let select = context.quote(self.span);
        let name = context.text(self.declared.symbol);
        let highest = msb.max(lsb);
        let cause = match index {
            ..0 if extent.count == 1 => {
                ": a negative index does not count from the end, as it does in Python".into()
            }
            _ if extent.highest(index) == i64::from(highest) + 1 => {
                format!(", whose highest index is {highest}")
            }
            _ => String::new(),
        };
        let message = format!("`{select}` is outside the range of `{name}`{cause}");
        Diagnostic::new(Code::SelectOutOfRange, message)
            .label(self.span, format!("this selects {selected}"))
            .label(self.declared.span, format!("declared as `{}`", self.bounds))
            .help(format!(
                "its indices run from {} to {highest}, so the highest is `{name}[{highest}]`",
                msb.min(lsb)
            ))
    }

    /// `values` says in words what the ends of `[first:second]` come to.
    #[cold]
    fn reversed(
        self,
        context: Context,
        first: ExprId,
        second: ExprId,
        values: String,
    ) -> Diagnostic {
        let first = context.span(first);
        let second = context.span(second);
        let swapped = format!("{}:{}", context.quote(second), context.quote(first));

        let name = context.text(self.declared.symbol);
        let message = format!("this select runs against the range of `{name}`");
        Diagnostic::new(Code::ReversedSelect, message)
            .label(self.span, values)
            .label(self.declared.span, format!("declared as `{}`", self.bounds))
            .help(format!(
                "write `[{swapped}]`; to reverse the bits, list them in a concatenation"
            ))
            .replace(first.to(second), swapped, false)
    }
}

#[cold]
fn empty_select(width: Span, count: i64) -> Diagnostic {
    Diagnostic::new(Code::BadExpression, "a select must be at least 1 bit wide")
        .label(width, format!("this is {count}"))
        .help("the number after `+:` or `-:` is a width")
}

#[cold]
fn whole_array(context: Context, expr: ExprId, declared: Name, range: Bounds) -> Diagnostic {
    let name = context.text(declared.symbol);
    let message =
        format!("`{name}` has a range after its name, so it is an array and needs an index");
    Diagnostic::new(Code::BadExpression, message)
        .label(context.span(expr), "a whole array is not a value")
        .label(declared.span, "a range after the name makes an array")
        .help(format!(
            "if it is meant as a vector, put the range first: `{range} {name}`; otherwise pick one element, or go through them all in a `for`"
        ))
}

/// A textbook's `a.b`, or a property such as `a.length`.
#[cold]
fn member_of_net(
    context: Context,
    select: ExprId,
    net: Name,
    member: Symbol,
    is_member_a_net: bool,
) -> Diagnostic {
    let (name, member) = (context.text(net.symbol), context.text(member));
    let span = context.span(select);
    let error = |message| {
        Diagnostic::new(Code::SelectOutOfRange, message).label(span, "only an instance has members")
    };

    if is_member_a_net {
        let message = "AND is written `&`, not with a dot as in a textbook".to_owned();
        return error(message).rewrite(span, &format!("{name} & {member}"), false);
    }
    error(format!(
        "`{name}` is a net, and has no property or method such as `.{member}`"
    ))
    .help(format!(
        "its width is `$bits({name})`, and a bit of it is `{name}[0]`"
    ))
}
