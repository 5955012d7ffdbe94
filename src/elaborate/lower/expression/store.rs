//! The bits that a procedural assignment may write, which can depend on an index.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::lowerer::Lowerer;
use super::reference::{Path, not_assignable};
use super::select::{Access, Index, Pick};
use super::selection::{Axis, Extent, Source};
use crate::diagnostic::{Reported, Severity};
use crate::elaborate::cells::{Bit, Cells, Word};
use crate::elaborate::report::Cost;
use crate::elaborate::scope::{NetId, Place};
use crate::syntax::{ExprId, ExprKind};

const STEPS_PER_PIECE: usize = 40;

/// The left side of an assignment.
#[derive(Default)]
pub(crate) struct Store {
    /// How many bits of the value it takes.
    pub width: usize,
    pub pieces: SmallVec<[Piece; 1]>,
    pub nets: SmallVec<[NetId; 1]>,
}

/// Neighbouring bits of a variable, which take neighbouring bits of the value.
#[derive(Clone)]
pub(crate) struct Piece {
    pub cells: Range<usize>,
    /// The position in the value of the bit for the first of them.
    pub offset: usize,
    /// Whether the indices pick them.
    pub condition: Bit,
}

impl Store {
    pub fn whole(net: NetId, cells: Range<usize>) -> Self {
        Self {
            width: cells.len(),
            pieces: smallvec![Piece {
                cells,
                offset: 0,
                condition: Bit::ONE
            }],
            nets: smallvec![net],
        }
    }
}

impl Lowerer<'_, '_> {
    pub fn store(&mut self, target: ExprId) -> Result<Store, Reported> {
        let mut store = Store::default();

        for part in self.context.tree.parts(target) {
            let part = self.store_part(part)?;
            for piece in part.pieces {
                store.pieces.push(Piece {
                    offset: store.width + piece.offset,
                    ..piece
                });
            }
            store.nets.extend(part.nets);
            store.width += part.width;
            self.reporter
                .check_width(store.width, self.context.span(target))?;
        }
        Ok(store)
    }

    /// A target that is not a concatenation.
    fn store_part(&mut self, expr: ExprId) -> Result<Store, Reported> {
        if let ExprKind::Invalid = self.context.tree[expr].kind {
            return Err(Reported);
        }
        let Some(mut path) = Path::start(self.context.tree, expr, Place::own(self.scope)) else {
            return Err(self.report(not_assignable(self.context, expr)));
        };

        let mut selection = self.follow(&mut path, Access::Drive)?;
        let Source::Net { net, ref cells } = selection.source else {
            return Err(self.report(not_assignable(self.context, expr)));
        };
        let mut store = Store::whole(net, cells.clone());

        for &select in path.suffixes.iter().rev() {
            let (axis, site, Pick { index, extent }) =
                self.next_pick(&mut selection, select, Access::Read)?;
            if let Some(fault) = self.reporter.take_deferred() {
                return Err(self.report(*fault));
            }

            let choices = match index {
                Index::Constant(index) => {
                    // Verilog drops a write that is out of range.
                    if axis.positions(index, extent).is_none() {
                        self.report(
                            site.out_of_range(self.context, index, extent)
                                .severity(Severity::Warning),
                        );
                    }
                    vec![(index, Bit::ONE)]
                }
                Index::Variable { ref bits, signed } => {
                    let pieces = store
                        .pieces
                        .len()
                        .saturating_mul(axis.bounds.width() + extent.count)
                        .saturating_mul(extent.count);
                    self.spend(
                        Cost::steps(pieces.saturating_mul(STEPS_PER_PIECE)),
                        site.span,
                    )?;
                    self.cells.attribute_to(site.span);
                    decode(self.cells, Word { bits, signed }, axis, extent)
                }
            };
            store = narrow(self.cells, store, &choices, axis, extent);
        }

        self.refuse_whole_array(&selection, expr)?;
        Ok(store)
    }
}

/// The part of each piece that each index picks, where its condition is 1.
fn narrow(
    cells: &mut Cells,
    store: Store,
    choices: &[(i64, Bit)],
    axis: Axis,
    extent: Extent,
) -> Store {
    let mut pieces = SmallVec::new();

    for outer in &store.pieces {
        for &(index, is_chosen) in choices {
            let condition = cells.and(outer.condition, is_chosen);

            for element in 0..extent.count {
                let Some(position) = axis.bounds.position(extent.lowest(index) + element as i64)
                else {
                    continue;
                };
                let start = outer.cells.start + position * axis.stride;
                let place = if axis.bounds.ascends() {
                    extent.count - 1 - element
                } else {
                    element
                };

                pieces.push(Piece {
                    cells: start..start + axis.stride,
                    offset: place * axis.stride,
                    condition,
                });
            }
        }
    }
    Store {
        width: extent.count * axis.stride,
        pieces,
        ..store
    }
}

/// Each value of the index that picks something in range, with whether the index has that value.
/// Values that start alike share their gates.
fn decode(cells: &mut Cells, index: Word, axis: Axis, extent: Extent) -> Vec<(i64, Bit)> {
    let (low, high) = (
        axis.bounds.msb.min(axis.bounds.lsb),
        axis.bounds.msb.max(axis.bounds.lsb),
    );
    let values = i64::from(low) - extent.highest(0)..=i64::from(high) - extent.lowest(0);

    let magnitude_bits = (index.bits.len() - usize::from(index.signed)).min(62);
    let least = if index.signed {
        -1 << magnitude_bits
    } else {
        0
    };
    let possible = least..1_i64 << magnitude_bits;

    let inverted = cells.invert(index.bits);
    let mut prefixes = FxHashMap::default();
    let mut choices = Vec::new();

    for value in values.filter(|value| possible.contains(value)) {
        let mut is_equal = Bit::ONE;
        for place in (0..index.bits.len()).rev() {
            let is_set = value >> place.min(63) & 1 == 1;
            let literal = if is_set {
                index.bits[place]
            } else {
                inverted[place]
            };
            is_equal = *prefixes
                .entry((is_equal, literal))
                .or_insert_with(|| cells.and(is_equal, literal));
        }

        if is_equal != Bit::ZERO {
            choices.push((value, is_equal));
        }
    }
    choices
}
