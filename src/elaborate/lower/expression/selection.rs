//! What a select picks from, and which bits it picks: by position for a constant index, and
//! through multiplexers for one that depends on nets.

use std::iter;
use std::ops::Range;

use smallvec::SmallVec;

use super::literal::INTEGER_WIDTH;
use super::operators::{CELLS_PER_MULTIPLEXER, Operators};
use crate::circuit::Bounds;
use crate::elaborate::cells::{Bit, Bits, Word, integer_bits, resized};
use crate::elaborate::report::Cost;
use crate::elaborate::scope::{Descendant, Namespace, NetId};
use crate::source::Span;
use crate::syntax::Name;

const STEPS_PER_CANDIDATE_BIT: usize = 8;

/// Where selected bits are. Those of a net need not be listed for one to be picked.
pub(super) enum Source {
    /// Cells of one of this module's nets.
    Net { net: NetId, cells: Range<usize> },
    /// Cells of a net in an instance, numbered as among the flattened cells of this child.
    Inner { child: u32, cells: Range<usize> },
    /// A constant, or the result of an earlier select.
    Bits(Bits),
}

/// A net or constant, or what is left of it after some selects.
pub(super) struct Selection {
    pub source: Source,
    /// The ranges that are still to be selected from, innermost first.
    ranges: SmallVec<[Bounds; 1]>,
    /// How many of those are an unpacked array's.
    dimensions: usize,
    pub signed: bool,
    /// Its name, with the span of its declaration if it is a net.
    pub declared: Name,
}

/// The range that one select picks from.
#[derive(Clone, Copy)]
pub(super) struct Axis {
    pub bounds: Bounds,
    /// The bits in each of its elements.
    pub stride: usize,
}

/// The elements that a select takes, relative to its index.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    /// From the index to the lowest-numbered of them. It is negative in `a[index -: count]`.
    pub offset: i64,
    pub count: usize,
}

impl Extent {
    /// `count` elements from the index up.
    pub fn upward(count: usize) -> Self {
        Self { offset: 0, count }
    }

    pub fn lowest(self, index: i64) -> i64 {
        index + self.offset
    }

    pub fn highest(self, index: i64) -> i64 {
        self.lowest(index) + (self.count as i64 - 1)
    }
}

impl Selection {
    /// `instance` is the one that the namespace belongs to, unless it is this module's own.
    pub fn of_net(namespace: Namespace, id: NetId, instance: Option<Descendant>) -> Self {
        let net = &namespace.layout.nets[id.index()];
        let cells = net.cells();
        let source = match instance {
            None => Source::Net { net: id, cells },
            Some(instance) => Source::Inner {
                child: instance.child,
                cells: instance.first_cell + cells.start..instance.first_cell + cells.end,
            },
        };

        let ranges = net.bounds.iter().chain(net.dimensions.iter().rev());
        Self {
            source,
            ranges: ranges.copied().collect(),
            dimensions: net.dimensions.len()
                - usize::from(namespace.symbols.facts(id).packed_dimensions),
            signed: namespace.symbols.facts(id).signed,
            declared: Name {
                symbol: net.name,
                span: net.span,
            },
        }
    }

    pub fn of_bits(bits: Bits, bounds: Bounds, signed: bool, name: Name) -> Self {
        Self {
            source: Source::Bits(bits),
            ranges: [bounds].into(),
            dimensions: 0,
            signed,
            declared: Name {
                span: Span::NONE,
                ..name
            },
        }
    }

    /// Its outermost range, if it is still an array and not yet a value.
    pub fn array_range(&self) -> Option<Bounds> {
        if self.dimensions == 0 {
            return None;
        }
        self.ranges.last().copied()
    }

    /// Takes off the outermost range, for a select to pick from.
    pub fn take_axis(&mut self) -> Option<Axis> {
        let bounds = self.ranges.pop()?;

        // An element of an array keeps its sign, but a part of a vector is unsigned.
        if self.dimensions > 0 {
            self.dimensions -= 1;
        } else {
            self.signed = false;
        }

        let stride = self.ranges.iter().map(|range| range.width()).product();
        Some(Axis { bounds, stride })
    }

    /// As `take_axis`, for a slice, after which nothing more can be selected.
    pub fn take_last_axis(&mut self) -> Option<Axis> {
        let axis = self.take_axis();
        self.ranges.clear();
        axis
    }

    /// Keeps only the bits at these positions.
    pub fn narrow(&mut self, part: Range<usize>) {
        match &mut self.source {
            Source::Net { cells, .. } | Source::Inner { cells, .. } => {
                *cells = cells.start + part.start..cells.start + part.end;
            }
            Source::Bits(bits) => *bits = Bits::from_slice(&bits[part]),
        }
    }
}

impl Axis {
    /// The positions of the bits that a constant index selects, if all are in range.
    pub fn positions(self, index: i64, extent: Extent) -> Option<Range<usize>> {
        let one_end = self.bounds.position(extent.lowest(index))?;
        let other_end = self.bounds.position(extent.highest(index))?;

        let first = one_end.min(other_end);
        let last = one_end.max(other_end);
        Some(first * self.stride..(last + 1) * self.stride)
    }

    /// What `multiplex` takes.
    pub fn multiplexer_cost(self, extent: Extent) -> Cost {
        let candidate_bits = (self.bounds.width() + extent.count) * self.stride;
        // The stages halve the word until it is about as narrow as the result.
        let full_stages = extent.count.ilog2() as usize + 3;
        Cost {
            steps: candidate_bits * STEPS_PER_CANDIDATE_BIT,
            cells: candidate_bits * full_stages * CELLS_PER_MULTIPLEXER,
        }
    }

    /// The bits of `word` that a variable index selects, by shifting them down to its low end.
    pub fn multiplex(
        self,
        operators: &mut Operators,
        word: Bits,
        index: Word,
        extent: Extent,
    ) -> Bits {
        let mut fill = Bit::ZERO;
        let mut padding = 0;
        if !self.always_contains(index, extent) {
            fill = operators.undefined_bit("the index may be out of range");
            // Padding below lets a select that starts before the range still overlap it.
            padding = extent.count - 1;
        }
        let padded: Bits = iter::repeat_n(fill, padding * self.stride)
            .chain(word)
            .collect();

        // The distance to shift is worked out wide enough for any index and bound, with a sign.
        let width = index.bits.len().max(INTEGER_WIDTH + 1) + 2;
        let index = resized(Bits::from_slice(index.bits), width, index.signed);
        let lsb = i64::from(self.bounds.lsb);
        let cells = &mut *operators.cells;
        let distance = if self.bounds.ascends() {
            let at_zero = lsb - extent.highest(0) + padding as i64;
            cells.subtract(&integer_bits(at_zero, width), &index)
        } else {
            let at_zero = extent.lowest(0) - lsb + padding as i64;
            cells.add(&index, &integer_bits(at_zero, width), Bit::ZERO)
        };

        let result_width = extent.count * self.stride;
        cells.window(&padded, &distance.bits, self.stride, result_width, fill)
    }

    /// Whether the select is in range for every value that the index's constant bits allow.
    fn always_contains(self, index: Word, extent: Extent) -> bool {
        let lowest = extent.lowest(extreme_value(index, Bit::ZERO));
        let highest = extent.highest(extreme_value(index, Bit::ONE));
        self.bounds.position(lowest).is_some() && self.bounds.position(highest).is_some()
    }
}

/// The least value that the word can have if `toward` is 0, and the greatest if it is 1.
fn extreme_value(word: Word, toward: Bit) -> i64 {
    let mut bits = Bits::from_slice(word.bits);
    for (place, bit) in bits.iter_mut().enumerate() {
        if bit.constant().is_none() {
            // A sign bit counts the other way.
            let is_sign = word.signed && place + 1 == word.bits.len();
            *bit = if is_sign {
                Bit::from(toward == Bit::ZERO)
            } else {
                toward
            };
        }
    }

    let extreme = Word {
        bits: &bits,
        signed: word.signed,
    };
    extreme.value().unwrap_or_default()
}
