//! Draws one column: its parts with their labels, and the wires that pass it.
//!
//! A column is as wide as its widest part. Gates and outputs stand at its left edge, where their
//! wires come in. Inputs, constants and cuts stand at its right edge, where theirs leave.

use std::io::{self, Write};

use super::geometry::{Grid, Point, STEP, Size};
use super::symbols::{
    GATE_WIDTH, GateSymbol, OUTPUT_INSET, PORT_WIDTH, write_cut, write_label, write_port,
    write_wire,
};
use super::text::{escaped, text_width};
use crate::picture::gates::Kind;
use crate::picture::layout::{Placement, Slot, SlotId};
use crate::picture::part::{Part, Shape};
use crate::support::text::shortened;

/// Longer names are shortened, and shown whole under the pointer.
const LONGEST_NAME: usize = 40;

/// The space on each side of a gate's label.
const GATE_LABEL_GAP: i32 = 3;
/// What any other part needs beside its label: an arrowhead and a gap, or the sides of a box.
const LABEL_PADDING: i32 = 14;
/// The baseline of a gate's label is this far above the wire of its output.
const BASELINE_ABOVE_WIRE: i32 = 5;
/// The baseline of any other label is this far below its wire, which centres the text on the wire.
const BASELINE_BELOW_WIRE: i32 = 4;
const CUT_HEIGHT: i32 = 16;

/// A column of the layout, at its place on the page.
pub(super) struct Column<'a> {
    parts: &'a [Part],
    placement: &'a Placement,
    slots: &'a [SlotId],
    grid: Grid,
    left: i32,
    right: i32,
}

impl<'a> Column<'a> {
    pub fn new(
        parts: &'a [Part],
        placement: &'a Placement,
        slots: &'a [SlotId],
        grid: Grid,
        left: i32,
    ) -> Self {
        let mut column = Self {
            parts,
            placement,
            slots,
            grid,
            left,
            right: left,
        };
        let widest = column.slots().map(|slot| column.width(slot)).max();
        column.right += widest.unwrap_or(0);
        column
    }

    pub fn bottom_right(&self) -> Point {
        let bottom = self.slots().map(|slot| slot.y + slot.reach).max();
        self.right_edge(bottom.unwrap_or(0))
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        for slot in self.slots() {
            if slot.is_passing {
                write_wire(self.part(slot), self.left_edge(slot.y), self.right, out)?;
            } else {
                self.write_part(slot, out)?;
            }
            writeln!(out)?;
        }
        Ok(())
    }

    /// Draws a part as a group, whose title a browser shows under the pointer.
    fn write_part(&self, slot: &Slot, out: &mut dyn Write) -> io::Result<()> {
        let part = self.part(slot);
        write!(out, "<g><title>{}</title>", escaped(tooltip(part).trim()))?;

        let label = self.label(slot);
        let label_start = match part.shape {
            Shape::Gate(kind) => self.write_gate(slot, kind, out)?,
            Shape::Output => self.write_output(slot, out)?,
            Shape::Input | Shape::Constant(_) => self.write_input(slot, &label, out)?,
            Shape::Cut => self.write_cut(slot, &label, out)?,
        };
        if !label.is_empty() {
            write_label(&label, label_start, out)?;
        }

        write!(out, "</g>")
    }

    /// Draws a gate, with its wires out to the column's edges. Returns where its label starts.
    fn write_gate(&self, slot: &Slot, kind: Kind, out: &mut dyn Write) -> io::Result<Point> {
        let part = self.part(slot);
        let origin = self.left_edge(slot.y);
        let symbol = GateSymbol {
            kind,
            origin,
            half_height: STEP * (slot.reach - 1),
            is_in_core: part.is_in_core,
        };

        // The wires come first, so that the symbol hides their ends.
        for (pin, &source) in slot.sources.iter().enumerate() {
            let driver = self.part(&self.placement[source]);
            let start = self.left_edge(slot.pin_y(pin));
            write_wire(driver, start, symbol.pin_end(), out)?;
        }
        write_wire(part, origin.moved(OUTPUT_INSET, 0), self.right, out)?;
        symbol.write(out)?;

        Ok(origin.moved(GATE_WIDTH + GATE_LABEL_GAP, -BASELINE_ABOVE_WIRE))
    }

    /// Draws an output's arrowhead. Returns where its label starts, on the right of that.
    fn write_output(&self, slot: &Slot, out: &mut dyn Write) -> io::Result<Point> {
        let base = self.left_edge(slot.y);
        write_port(base, out)?;
        Ok(base.moved(LABEL_PADDING, BASELINE_BELOW_WIRE))
    }

    /// Draws an input's arrowhead. Returns where its label starts, on the left of that.
    fn write_input(&self, slot: &Slot, label: &str, out: &mut dyn Write) -> io::Result<Point> {
        let tip = self.right_edge(slot.y);
        write_port(tip.moved(-PORT_WIDTH, 0), out)?;
        Ok(tip.moved(-LABEL_PADDING - text_width(label), BASELINE_BELOW_WIRE))
    }

    /// Draws a cut's box. Returns where its label starts, inside that.
    fn write_cut(&self, slot: &Slot, label: &str, out: &mut dyn Write) -> io::Result<Point> {
        let size = Size {
            width: text_width(label) + LABEL_PADDING,
            height: CUT_HEIGHT,
        };
        let left_side = self.right_edge(slot.y).moved(-size.width, 0);

        write_cut(left_side.moved(0, -size.height / 2), size, out)?;
        Ok(left_side.moved(LABEL_PADDING / 2, BASELINE_BELOW_WIRE))
    }

    fn width(&self, slot: &Slot) -> i32 {
        if slot.is_passing {
            return 0;
        }

        let without_label = match self.part(slot).shape {
            Shape::Gate(_) => GATE_WIDTH + 2 * GATE_LABEL_GAP,
            Shape::Input | Shape::Constant(_) | Shape::Cut | Shape::Output => LABEL_PADDING,
        };
        without_label + text_width(&self.label(slot))
    }

    /// The text beside a part. It is empty for a gate that is labelled by the output next to it.
    fn label(&self, slot: &Slot) -> String {
        if !slot.sources.is_empty() && self.feeds_only_output_of_same_name(slot) {
            return String::new();
        }
        let part = self.part(slot);
        part.label_with(|name| shortened(name, LONGEST_NAME).into())
    }

    fn feeds_only_output_of_same_name(&self, slot: &Slot) -> bool {
        let [pin] = slot.readers[..] else {
            return false;
        };
        let reader = self.part(&self.placement[pin.slot]);
        reader.shape == Shape::Output && reader.name == self.part(slot).name
    }

    fn slots(&self) -> impl Iterator<Item = &Slot> {
        self.slots.iter().map(|&id| &self.placement[id])
    }

    /// The part that stands in the slot, or that drives the wire that passes through it.
    fn part(&self, slot: &Slot) -> &Part {
        &self.parts[slot.net.index()]
    }

    fn left_edge(&self, height: i32) -> Point {
        Point {
            x: self.left,
            y: self.grid.y(height),
        }
    }

    fn right_edge(&self, height: i32) -> Point {
        Point {
            x: self.right,
            y: self.grid.y(height),
        }
    }
}

/// The whole label, after the kind of the gate if the part is one.
fn tooltip(part: &Part) -> String {
    match part.shape {
        Shape::Gate(kind) => format!("{} {}", kind.name(), part.label()),
        Shape::Input | Shape::Constant(_) | Shape::Cut | Shape::Output => part.label(),
    }
}
