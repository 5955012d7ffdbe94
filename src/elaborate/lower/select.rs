//! Bit selects, part selects and array indices, constant or not.

use std::ops::Range;

use smallvec::SmallVec;

use crate::circuit::{Bounds, Net};
use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::cells::builder::{Bit, Bits, Cell, integer_bits, integer_value, resized};
use crate::elaborate::module::ModuleBuilder;
use crate::source::Span;
use crate::syntax::{ExprId, ExprKind, Name, SliceKind};

enum Source {
    /// Cells of a net, which need not be listed for one to be picked. For a net in an instance,
    /// also the child and where the instance's cells start among the child's.
    Net {
        cells: Range<usize>,
        net: usize,
        instance: Option<(u32, usize)>,
    },
    Listed(Bits),
}

/// A net or constant, or what is left of it after some selects.
pub(in crate::elaborate) struct Selection {
    source: Source,
    /// The ranges that are still to be selected from, innermost first.
    ranges: SmallVec<[Bounds; 1]>,
    /// How many of those are an array's.
    dimensions: usize,
    pub signed: bool,
    declared: Name,
}

impl Selection {
    pub fn of_net(net: &Net, index: usize, signed: bool, instance: Option<(u32, usize)>) -> Self {
        Self {
            source: Source::Net {
                cells: net.cells(),
                net: index,
                instance,
            },
            ranges: net
                .bounds
                .iter()
                .chain(net.dimensions.iter().rev())
                .copied()
                .collect(),
            dimensions: net.dimensions.len(),
            signed,
            declared: Name {
                symbol: net.name,
                span: net.span,
            },
        }
    }

    pub fn of_bits(bits: Bits, bounds: Bounds, signed: bool, name: Name) -> Self {
        let declared = Name {
            span: Span::NONE,
            ..name
        };
        Self {
            source: Source::Listed(bits),
            ranges: [bounds].into(),
            dimensions: 0,
            signed,
            declared,
        }
    }

    /// The cells, if they are this module's to drive.
    pub fn own_cells(self) -> Option<Range<usize>> {
        if let Source::Net {
            cells,
            instance: None,
            ..
        } = self.source
        {
            Some(cells)
        } else {
            None
        }
    }

    fn narrow(&mut self, part: Range<usize>) {
        match &mut self.source {
            Source::Net { cells, .. } => *cells = cells.start + part.start..cells.start + part.end,
            Source::Listed(bits) => *bits = Bits::from_slice(&bits[part]),
        }
    }
}

enum Index {
    Fixed(i64),
    Variable(Bits, bool),
}

/// `count` elements, the lowest-numbered of which is `index + shift`.
struct Pick {
    index: Index,
    shift: i64,
    count: usize,
}

impl ModuleBuilder<'_, '_> {
    pub fn take_bits(&mut self, selection: Selection, span: Span) -> Bits {
        self.list(selection.source, span)
    }

    fn list(&mut self, source: Source, span: Span) -> Bits {
        match source {
            Source::Listed(bits) => bits,
            Source::Net {
                cells,
                net,
                instance: None,
            } => {
                let bits: Bits = cells.map(Bit::new).collect();
                self.mark_read(net, &bits, span);
                bits
            }
            Source::Net {
                cells,
                instance: Some((child, start)),
                ..
            } => {
                self.cells.span = span;
                cells
                    .map(|cell| self.cells.push(Cell::Inner(child, Bit::new(start + cell))))
                    .collect()
            }
        }
    }

    /// `selects` are outermost first. A target's indices must be constant.
    #[inline]
    pub fn apply_selects(
        &mut self,
        mut selection: Selection,
        selects: &[ExprId],
        span: Span,
        is_target: bool,
    ) -> Result<Selection, Reported> {
        for &select in selects.iter().rev() {
            self.select(&mut selection, select, is_target)?;
        }
        if let Some(bounds) = selection.ranges.last().filter(|_| selection.dimensions > 0) {
            let name = self.text(selection.declared.symbol);
            let diagnostic = Diagnostic::new(
                Code::BadExpression,
                format!("`{name}` is an array, and needs an index"),
            )
            .label(span, "a whole array is not a value")
            .label(
                selection.declared.span,
                "a range after the name makes an array",
            )
            .help(format!(
                "pick one element, or for a vector put the range first: `{bounds} {name}`"
            ));
            self.poisoned.insert(selection.declared.symbol);
            return Err(self.report(diagnostic));
        }
        Ok(selection)
    }

    fn select(
        &mut self,
        selection: &mut Selection,
        select: ExprId,
        is_target: bool,
    ) -> Result<(), Reported> {
        let tree = self.design.tree;
        let (name, span) = (self.text(selection.declared.symbol), tree[select].span);
        let is_index = matches!(tree[select].kind, ExprKind::Index(..));
        let fits = is_index
            || selection.dimensions == 0 && matches!(tree[select].kind, ExprKind::Slice { .. });
        let Some(bounds) = selection.ranges.pop().filter(|_| fits) else {
            return Err(self.nothing_to_select(selection.declared, select));
        };
        selection.signed &= selection.dimensions > 0;
        selection.dimensions = selection.dimensions.saturating_sub(1);
        let stride: usize = selection
            .ranges
            .iter()
            .map(|bounds| bounds.width())
            .product();
        let Pick {
            index,
            shift,
            count,
        } = self.pick(select, bounds, selection.declared, is_target)?;
        let last = count as i64 - 1;
        match index {
            Index::Fixed(index) => match [index + shift, index + shift + last]
                .map(|index| bounds.position(index))
            {
                [Some(one), Some(other)] => {
                    selection.narrow(one.min(other) * stride..(one.max(other) + 1) * stride)
                }
                _ => {
                    let reached = if count == 1 {
                        format!("index {index}")
                    } else {
                        format!("{} to {}", index + shift, index + shift + last)
                    };
                    let fault = Diagnostic::new(
                        Code::SelectOutOfRange,
                        format!("`{}` is outside the range of `{name}`", self.quote(span)),
                    )
                    .label(span, format!("this selects {reached}"))
                    .label(selection.declared.span, format!("declared as `{bounds}`"))
                    .help(format!(
                        "its indices run from {} to {}",
                        bounds.msb.min(bounds.lsb),
                        bounds.msb.max(bounds.lsb)
                    ));
                    self.fault = Some(Box::new(fault));
                    selection.source = Source::Listed(Bits::from_elem(Bit::ZERO, count * stride));
                }
            },
            Index::Variable(index, signed) => {
                let size = (bounds.width() + count) * stride;
                self.spend(size * 8, size * (count.ilog2() as usize + 3) * 3, span)?;
                let word = std::mem::replace(&mut selection.source, Source::Listed(Bits::new()));
                let word = self.list(word, span);
                self.cells.span = span;
                let (lowest, highest) = reach(&index, signed);
                let is_inside = bounds
                    .position(lowest + shift)
                    .and(bounds.position(highest + shift + last))
                    .is_some();
                let fill = if is_inside {
                    Bit::ZERO
                } else {
                    self.undefined_bit("the index may be out of range", span)
                };
                // Padding below lets a select that starts before the range still overlap it.
                let padding = if is_inside { 0 } else { last };
                let padded: Bits = std::iter::repeat_n(fill, padding as usize * stride)
                    .chain(word)
                    .collect();
                let width = index.len().max(33) + 2;
                let index = resized(index, width, signed);
                let amount = match bounds.ascends() {
                    true => {
                        self.cells
                            .subtract(
                                &integer_bits(
                                    i64::from(bounds.lsb) - shift - last + padding,
                                    width,
                                ),
                                &index,
                            )
                            .0
                    }
                    false => {
                        self.cells
                            .add(
                                &index,
                                &integer_bits(shift - i64::from(bounds.lsb) + padding, width),
                                Bit::ZERO,
                            )
                            .0
                    }
                };
                selection.source = Source::Listed(self.cells.window(
                    &padded,
                    &amount,
                    stride,
                    count * stride,
                    fill,
                ));
            }
        }
        Ok(())
    }

    fn pick(
        &mut self,
        select: ExprId,
        bounds: Bounds,
        declared: Name,
        is_target: bool,
    ) -> Result<Pick, Reported> {
        let tree = self.design.tree;
        let span = tree[select].span;
        match tree[select].kind {
            ExprKind::Slice {
                kind: SliceKind::Bounds,
                first,
                second,
                ..
            } => {
                let (msb, lsb) = (
                    self.integer(first, "a part select")?,
                    self.integer(second, "a part select")?,
                );
                let count = self.check_width(msb.abs_diff(lsb) as usize + 1, span)?;
                if msb != lsb && bounds.width() > 1 && (msb < lsb) != bounds.ascends() {
                    let (first, second) = (tree[first].span, tree[second].span);
                    let swapped = format!("{}:{}", self.quote(second), self.quote(first));
                    let fault = Diagnostic::new(
                        Code::ReversedSelect,
                        format!(
                            "this select runs against the range of `{}`",
                            self.text(declared.symbol)
                        ),
                    )
                    .label(span, format!("from {msb} to {lsb}"))
                    .label(declared.span, format!("declared as `{bounds}`"))
                    .help(format!(
                        "write `[{swapped}]`; to reverse the bits, list them in a concatenation"
                    ));
                    self.fault = Some(Box::new(fault.replace(first.to(second), swapped, false)));
                }
                Ok(Pick {
                    index: Index::Fixed(msb.min(lsb)),
                    shift: 0,
                    count,
                })
            }
            ExprKind::Slice {
                kind,
                first: base,
                second: width,
                ..
            } => {
                let count = self.integer(width, "the width of a select")?;
                if count < 1 {
                    let diagnostic = Diagnostic::new(
                        Code::BadExpression,
                        "a select must be at least 1 bit wide",
                    );
                    return Err(self.report(
                        diagnostic
                            .label(tree[width].span, format!("this is {count}"))
                            .help("the number after `+:` or `-:` is a width"),
                    ));
                }
                let shift = if kind == SliceKind::Down {
                    1 - count
                } else {
                    0
                };
                Ok(Pick {
                    count: self.check_width(count as usize, span)?,
                    index: self.index(base, is_target)?,
                    shift,
                })
            }
            ExprKind::Index(_, index) => Ok(Pick {
                index: self.index(index, is_target)?,
                shift: 0,
                count: 1,
            }),
            _ => Err(Reported),
        }
    }

    fn index(&mut self, expr: ExprId, is_target: bool) -> Result<Index, Reported> {
        let tree = self.design.tree;
        if is_target || matches!(tree[expr].kind, ExprKind::Integer(_)) {
            return self
                .integer(expr, "the index of a driven bit")
                .map(Index::Fixed);
        }
        let earlier = self.fault.take();
        let value = self.nested(tree[expr].span, |builder| builder.lower(expr, 0))?;
        self.fault = earlier;
        Ok(integer_value(&value.bits, value.signed)
            .map_or(Index::Variable(value.bits, value.signed), Index::Fixed))
    }

    #[cold]
    fn nothing_to_select(&mut self, declared: Name, select: ExprId) -> Reported {
        // A vector that lost its range would give this error at every use.
        if !self.poisoned.insert(declared.symbol) {
            return Reported;
        }
        let (name, expr) = (self.text(declared.symbol), self.design.tree[select]);
        let diagnostic =
            Diagnostic::new(Code::SelectOutOfRange, format!("`{name}` has no such part"))
                .label(
                    expr.span,
                    if matches!(expr.kind, ExprKind::Member(..)) {
                        "only an instance has members"
                    } else {
                        "there is no range to select from"
                    },
                )
                .label(declared.span, format!("`{name}` is declared here"))
                .help(format!(
                    "drop the select, or declare it with a range, as in `wire [3:0] {name};`"
                ));
        let (span, twin) = self.escaped_twin(Some(select)).unzip();
        self.report(diagnostic.suggest(span.unwrap_or_default(), twin))
    }
}

/// The least and greatest values that an index could have, going by its constant bits.
fn reach(index: &[Bit], signed: bool) -> (i64, i64) {
    let extreme = |high: bool| {
        let bit = |(place, bit): (usize, &Bit)| {
            bit.constant()
                .unwrap_or(high != (signed && place + 1 == index.len()))
                .into()
        };
        integer_value(&index.iter().enumerate().map(bit).collect::<Bits>(), signed)
            .unwrap_or_default()
    };
    (extreme(false), extreme(true))
}
