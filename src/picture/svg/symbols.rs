//! The SVG elements for gates, ports, labels and level wires.
//!
//! A gate is drawn in coordinates of its own, whose origin is at the left edge of its column and at
//! the height of its output. Its body ends at x = 44, and a bubble takes 8 more.

use std::io::{self, Write};

use super::geometry::{Point, Size};
use super::text::escaped;
use crate::picture::gates::{Function, Kind};
use crate::picture::part::Part;

/// The distance from a gate's origin to the far side of its bubble.
pub(super) const GATE_WIDTH: i32 = 52;
/// Where the wire of a gate's output starts. That is under its body, which is drawn over the wire.
pub(super) const OUTPUT_INSET: i32 = 36;
/// The length of the arrowhead that stands for an input or an output.
pub(super) const PORT_WIDTH: i32 = 8;

/// The circle at the output of a gate that inverts.
const BUBBLE: &str = "M44 0a4 4 0 0 1 8 0a4 4 0 0 1 -8 0z";

/// The symbol of one gate, at its place on the page.
pub(super) struct GateSymbol {
    pub kind: Kind,
    pub origin: Point,
    /// How far its body reaches above the origin, and again below.
    pub half_height: i32,
    /// Whether it is marked as a reason for the verdict.
    pub is_in_core: bool,
}

impl GateSymbol {
    /// Where the wires to its pins end: under its body, or at the extra arc of an XOR.
    pub fn pin_end(&self) -> i32 {
        match self.kind.function {
            Function::Xor => self.origin.x + 4,
            Function::And | Function::Or | Function::Buffer => self.origin.x + 14,
        }
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let class = if self.is_in_core { "gate core" } else { "gate" };
        let name = self.kind.name();
        let Point { x, y } = self.origin;
        let outline = self.outline();
        write!(
            out,
            r#"<path class="{class} {name}" transform="translate({x} {y})" d="{outline}"/>"#
        )?;

        if self.is_in_core {
            // This puts the star in the middle of the body.
            let Point { x, y } = self.origin.moved(19, 8);
            write!(out, r#"<text class="mark" x="{x}" y="{y}">*</text>"#)?;
        }
        Ok(())
    }

    /// The path data of the usual distinctive shape.
    fn outline(&self) -> String {
        let half = self.half_height;
        let height = 2 * half;
        let shield = format!("M8 -{half}Q32 -{half} 44 0Q32 {half} 8 {half}Q18 0 8 -{half}z");

        let mut outline = match self.kind.function {
            Function::And => format!("M6 -{half}h18a20 {half} 0 0 1 0 {height}h-18z"),
            Function::Or => shield,
            // The arc is drawn there and back, so that it encloses nothing that would be filled.
            Function::Xor => format!("{shield}M2 -{half}Q12 0 2 {half}Q12 0 2 -{half}"),
            Function::Buffer => "M14 -14L44 0L14 14z".into(),
        };
        if self.kind.inverts {
            outline.push_str(BUBBLE);
        }
        outline
    }
}

/// Draws an arrowhead that points right, from the middle of its base.
pub(super) fn write_port(base: Point, out: &mut dyn Write) -> io::Result<()> {
    let Point { x, y } = base.moved(0, -5);
    write!(
        out,
        r#"<path class="port" d="M{x} {y}l{PORT_WIDTH} 5l-{PORT_WIDTH} 5z"/>"#
    )
}

/// Draws the dashed box that stands for logic that is left out.
pub(super) fn write_cut(top_left: Point, size: Size, out: &mut dyn Write) -> io::Result<()> {
    let Point { x, y } = top_left;
    let Size { width, height } = size;
    write!(
        out,
        r#"<rect class="cut" x="{x}" y="{y}" width="{width}" height="{height}"/>"#
    )
}

/// Writes a text, from the left end of its baseline.
pub(super) fn write_label(text: &str, start: Point, out: &mut dyn Write) -> io::Result<()> {
    let Point { x, y } = start;
    write!(out, r#"<text x="{x}" y="{y}">{}</text>"#, escaped(text))
}

/// Draws a level piece of the net that `driver` drives.
pub(super) fn write_wire(
    driver: &Part,
    start: Point,
    end_x: i32,
    out: &mut dyn Write,
) -> io::Result<()> {
    let class = wire_class(driver);
    let Point { x, y } = start;
    write!(out, r#"<path class="{class}" d="M{x} {y}H{end_x}"/>"#)
}

/// Draws the dot that shows that wires join, and do not merely cross.
pub(super) fn write_junction(driver: &Part, centre: Point, out: &mut dyn Write) -> io::Result<()> {
    let class = wire_class(driver);
    let radius = if driver.carries_one() { 4 } else { 3 };
    let Point { x, y } = centre;
    write!(
        out,
        r#"<circle class="{class}" cx="{x}" cy="{y}" r="{radius}"/>"#
    )
}

/// The classes of the style sheet for the net that `driver` drives.
pub(super) fn wire_class(driver: &Part) -> &'static str {
    if driver.carries_one() {
        "wire one"
    } else {
        "wire"
    }
}
