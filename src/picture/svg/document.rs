//! The SVG document: its style sheet, its captions, and the circuit below them.

use std::borrow::Cow;
use std::io::{self, Write};

use super::channel::Channel;
use super::column::Column;
use super::geometry::{Grid, Point, Size};
use super::text::{escaped, text_width};
use crate::picture::layout::{place, route};
use crate::picture::part::Part;
use crate::picture::schematic::Schematic;
use crate::support::text::shortened;

/// The empty space on each side of the page.
const MARGIN: i32 = 20;
/// The distance from one caption to the next.
const LINE_HEIGHT: i32 = 18;
/// Captions of more bytes than this are shortened.
const LONGEST_CAPTION: usize = 160;

/// Colour only repeats what thickness and marks say, so that the picture can be read without it.
const STYLE: &str = "text{font:12px monospace;white-space:pre}\
    path,rect{fill:none;stroke:#222;stroke-width:1.2}\
    .page{fill:#fff;stroke:none}\
    .gate{fill:#fff;stroke-width:1.5}\
    .core{fill:#ffd98a;stroke-width:3}\
    .cut{stroke-dasharray:3 3}\
    .one{stroke:#0a58ca;stroke-width:3.2;stroke-linecap:square}\
    circle{fill:#222}\
    circle.one{fill:#0a58ca;stroke:none}\
    .title,.mark{font-weight:bold}\
    .mark{font-size:16px}";

pub(in crate::picture) fn write(schematic: &Schematic, out: &mut dyn Write) -> io::Result<()> {
    let captions: Vec<_> = schematic
        .captions
        .iter()
        .map(|caption| shortened(caption, LONGEST_CAPTION))
        .collect();
    let grid = Grid {
        top: MARGIN + LINE_HEIGHT * captions.len() as i32,
    };

    // The document starts with its size, which is known only once the circuit has been drawn.
    let mut circuit = Vec::new();
    let corner = write_circuit(&schematic.parts, grid, &mut circuit)?;
    let caption_ends = captions.iter().map(|caption| MARGIN + text_width(caption));
    let size = Size {
        width: caption_ends.fold(corner.x, i32::max) + MARGIN,
        height: corner.y + MARGIN,
    };

    write_head(size, captions.first().map_or("", |title| title), out)?;
    write_captions(&captions, out)?;
    out.write_all(&circuit)?;
    writeln!(out, "</svg>")
}

/// Lays the parts out and draws them. Returns the bottom right corner of what was drawn.
fn write_circuit(parts: &[Part], grid: Grid, out: &mut dyn Write) -> io::Result<Point> {
    let placement = place(parts);
    let mut corner = Point {
        x: MARGIN,
        y: grid.top,
    };

    for (index, slots) in placement.columns.iter().enumerate() {
        if index > 0 {
            let channel = Channel::new(parts, route(&placement, index), grid, corner.x);
            channel.write(out)?;
            corner = corner.max(channel.bottom_right());
        }

        let column = Column::new(parts, &placement, slots, grid, corner.x);
        column.write(out)?;
        corner = corner.max(column.bottom_right());
    }

    Ok(corner)
}

/// Opens the document, and paints its background.
fn write_head(size: Size, title: &str, out: &mut dyn Write) -> io::Result<()> {
    let Size { width, height } = size;
    let dimensions = format!(r#"width="{width}" height="{height}""#);

    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" {dimensions} viewBox="0 0 {width} {height}">"#
    )?;
    writeln!(out, "<title>{}</title>", escaped(title))?;
    writeln!(out, "<style>{STYLE}</style>")?;
    writeln!(out, r#"<rect class="page" {dimensions}/>"#)
}

fn write_captions(captions: &[Cow<str>], out: &mut dyn Write) -> io::Result<()> {
    for (caption, line) in captions.iter().zip(0..) {
        let class = if line == 0 { "title" } else { "remark" };
        let y = MARGIN + LINE_HEIGHT * line;
        let text = escaped(caption);
        writeln!(
            out,
            r#"<text class="{class}" x="{MARGIN}" y="{y}">{text}</text>"#
        )?;
    }
    Ok(())
}
