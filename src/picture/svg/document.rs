//! Writes a placed and routed schematic as SVG.

use std::io::{self, Write};

use crate::picture::gates::{Function, Kind};
use crate::picture::layout::{Placement, Slot, SlotId};
use crate::picture::layout::{Trunk, place, route};
use crate::picture::part::{Part, Shape};
use crate::picture::schematic::Schematic;
use crate::support::text::{printable, shortened};

/// A step of the grid, and the distance between two tracks, in pixels.
const STEP: i32 = 10;
const MARGIN: i32 = 20;
const LINE: i32 = 18;
/// From a gate's pins to the far side of its bubble.
const GATE: i32 = 52;
/// A little more than the advance of a 12-pixel monospaced font.
const LETTER: f32 = 7.3;
/// Longer names are shortened, and shown whole under the pointer.
const LONGEST_NAME: usize = 40;

/// Colour only repeats what thickness and marks say.
const STYLE: &str = "text{font:12px monospace;white-space:pre}\
    path,rect{fill:none;stroke:#222;stroke-width:1.2}.page{fill:#fff;stroke:none}\
    .gate{fill:#fff;stroke-width:1.5}.core{fill:#ffd98a;stroke-width:3}.cut{stroke-dasharray:3 3}\
    .one{stroke:#0a58ca;stroke-width:3.2;stroke-linecap:square}circle{fill:#222}circle.one{fill:#0a58ca;stroke:none}\
    .title,.mark{font-weight:bold}.mark{font-size:16px}";

/// XML cannot hold control characters, or the last two of the first plane, even as references.
fn escaped(text: &str) -> String {
    let plain = printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    plain
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}

/// Letters beyond the alphabets of Europe may be twice as wide.
fn text_width(text: &str) -> i32 {
    let cells: u32 = printable(text)
        .chars()
        .map(|c| if c < '\u{1100}' { 1 } else { 2 })
        .sum();
    (cells as f32 * LETTER).ceil() as i32
}

fn label(part: &Part) -> String {
    part.label_with(|name| shortened(name, LONGEST_NAME).into())
}

struct Page<'a> {
    parts: &'a [Part],
    placement: Placement,
    /// Where the grid starts, below the captions.
    top: i32,
    out: Vec<u8>,
}

pub(in crate::picture) fn write(schematic: &Schematic, out: &mut dyn Write) -> io::Result<()> {
    let captions: Vec<_> = schematic
        .captions
        .iter()
        .map(|caption| shortened(caption, 160))
        .collect();
    let (parts, top) = (&schematic.parts[..], MARGIN + LINE * captions.len() as i32);
    let mut page = Page {
        parts,
        placement: place(parts),
        top,
        out: Vec::new(),
    };
    let (mut x, mut bottom) = (MARGIN, top);
    for (column, ids) in page.placement.columns.clone().into_iter().enumerate() {
        if column > 0 {
            let trunks = route(&page.placement, column);
            bottom = trunks
                .iter()
                .map(|trunk| top + STEP * trunk.interval().bottom)
                .fold(bottom, i32::max);
            x = page.channel(&trunks, x)?;
        }
        let right = x + ids
            .iter()
            .map(|&id| page.width(&page.placement[id]))
            .max()
            .unwrap_or(0);
        for id in ids {
            let drawn = page.slot(&page.placement[id], x, right)?;
            page.out.extend(drawn);
            bottom = bottom.max(top + STEP * (page.placement[id].y + page.placement[id].reach));
        }
        x = right;
    }
    let width = captions
        .iter()
        .map(|caption| MARGIN + text_width(caption))
        .fold(x, i32::max)
        + MARGIN;
    let height = bottom + MARGIN;
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">"#
    )?;
    writeln!(
        out,
        "<title>{}</title>\n<style>{STYLE}</style>",
        escaped(captions.first().map_or("", |title| title))
    )?;
    writeln!(
        out,
        r#"<rect class="page" width="{width}" height="{height}"/>"#
    )?;
    for (caption, line) in captions.iter().zip(0..) {
        let class = if line == 0 { "title" } else { "remark" };
        writeln!(
            out,
            r#"<text class="{class}" x="{MARGIN}" y="{}">{}</text>"#,
            MARGIN + LINE * line,
            escaped(caption)
        )?;
    }
    out.write_all(&page.out)?;
    writeln!(out, "</svg>")
}

fn wire_class(driver: &Part) -> &'static str {
    if driver.value == Some(true) {
        "wire one"
    } else {
        "wire"
    }
}

impl Page<'_> {
    /// A gate that only drives an output of its own name needs no label.
    fn wire_label(&self, slot: &Slot) -> String {
        let part = &self.parts[slot.net.index()];
        let repeats = |reader: SlotId| {
            let reader = &self.parts[self.placement[reader].net.index()];
            reader.shape == Shape::Output && reader.name == part.name
        };
        if matches!(&slot.readers[..], [only] if repeats(only.slot)) && !slot.sources.is_empty() {
            String::new()
        } else {
            label(part)
        }
    }

    fn width(&self, slot: &Slot) -> i32 {
        match self.parts[slot.net.index()].shape {
            _ if slot.is_passing => 0,
            Shape::Gate(_) => GATE + 6 + text_width(&self.wire_label(slot)),
            _ => 14 + text_width(&self.wire_label(slot)),
        }
    }

    /// Draws what is in the slot, with its wire up to the column's `right` edge.
    fn slot(&self, slot: &Slot, x: i32, right: i32) -> io::Result<Vec<u8>> {
        let (part, y, mut out) = (
            &self.parts[slot.net.index()],
            self.top + STEP * slot.y,
            Vec::new(),
        );
        let wire = |driver: &Part, from: i32, y: i32, to: i32| {
            format!(
                r#"<path class="{}" d="M{from} {y}H{to}"/>"#,
                wire_class(driver)
            )
        };
        if slot.is_passing {
            return writeln!(out, "{}", wire(part, x, y, right)).map(|()| out);
        }
        let text = self.wire_label(slot);
        let kind = if let Shape::Gate(kind) = part.shape {
            kind.name()
        } else {
            ""
        };
        write!(
            out,
            "<g><title>{}</title>",
            escaped(format!("{kind} {}", part.label()).trim())
        )?;
        let (text_x, text_y) = match part.shape {
            Shape::Gate(kind) => {
                for (pin, &source) in slot.sources.iter().enumerate() {
                    let driver = &self.parts[self.placement[source].net.index()];
                    let inset = if kind.function == Function::Xor {
                        4
                    } else {
                        14
                    };
                    write!(
                        out,
                        "{}",
                        wire(driver, x, y + STEP * (slot.pin_y(pin) - slot.y), x + inset)
                    )?;
                }
                write!(out, "{}", wire(part, x + 36, y, right))?;
                write_gate(
                    kind,
                    part.is_in_core,
                    (x, y),
                    STEP * (slot.reach - 1),
                    &mut out,
                )?;
                (x + GATE + 3, y - 5)
            }
            Shape::Output => {
                write!(out, r#"<path class="port" d="M{x} {}l8 5l-8 5z"/>"#, y - 5)?;
                (x + 14, y + 4)
            }
            Shape::Cut => {
                let width = text_width(&text) + 14;
                write!(
                    out,
                    r#"<rect class="cut" x="{}" y="{}" width="{width}" height="16"/>"#,
                    right - width,
                    y - 8
                )?;
                (right - width + 7, y + 4)
            }
            Shape::Input | Shape::Constant(_) => {
                write!(
                    out,
                    r#"<path class="port" d="M{} {}l8 5l-8 5z"/>"#,
                    right - 8,
                    y - 5
                )?;
                (right - 14 - text_width(&text), y + 4)
            }
        };
        if !text.is_empty() {
            write!(
                out,
                r#"<text x="{text_x}" y="{text_y}">{}</text>"#,
                escaped(&text)
            )?;
        }
        writeln!(out, "</g>").map(|()| out)
    }

    /// Returns where the channel ends.
    fn channel(&mut self, trunks: &[Trunk], left: i32) -> io::Result<i32> {
        let right = left
            + STEP
                * (2 + trunks
                    .iter()
                    .map(|trunk| trunk.track as i32)
                    .max()
                    .unwrap_or(0));
        let (track, height) = (
            |track: usize| left + STEP * track as i32,
            |y: i32| self.top + y * STEP,
        );
        for trunk in trunks {
            let (class, x, (top, bottom)) = (
                wire_class(&self.parts[trunk.net.index()]),
                track(trunk.track),
                (trunk.interval().top, trunk.interval().bottom),
            );
            let start = track(trunk.from_track.unwrap_or(0));
            let mut path = match trunk.is_straight() {
                true => String::new(),
                _ => format!(
                    "M{start} {}H{x}M{x} {}V{}",
                    height(trunk.entry),
                    height(top),
                    height(bottom)
                ),
            };
            path.extend(
                trunk
                    .exits
                    .iter()
                    .filter(|_| !trunk.is_continued)
                    .map(|&y| format!("M{x} {}H{right}", height(y))),
            );
            write!(self.out, r#"<path class="{class}" d="{path}"/>"#)?;
            for y in trunk.junctions() {
                let radius = if class == "wire" { 3 } else { 4 };
                write!(
                    self.out,
                    r#"<circle class="{class}" cx="{x}" cy="{}" r="{radius}"/>"#,
                    height(y)
                )?;
            }
            writeln!(self.out)?;
        }
        Ok(right)
    }
}

/// The gate's symbol, `half` of whose height is above its middle.
fn write_gate(
    kind: Kind,
    is_in_core: bool,
    (x, y): (i32, i32),
    half: i32,
    out: &mut Vec<u8>,
) -> io::Result<()> {
    let (full, class) = (2 * half, if is_in_core { "gate core" } else { "gate" });
    let shield = format!("M8 -{half}Q32 -{half} 44 0Q32 {half} 8 {half}Q18 0 8 -{half}z");
    let mut outline = match kind.function {
        Function::And => format!("M6 -{half}h18a20 {half} 0 0 1 0 {full}h-18z"),
        Function::Or => shield,
        Function::Xor => format!("{shield}M2 -{half}Q12 0 2 {half}Q12 0 2 -{half}"),
        Function::Buffer => "M14 -14L44 0L14 14z".into(),
    };
    outline.extend(
        kind.inverts
            .then_some("M44 0a4 4 0 0 1 8 0a4 4 0 0 1 -8 0z"),
    );
    write!(
        out,
        r#"<path class="{class} {}" transform="translate({x} {y})" d="{outline}"/>"#,
        kind.name()
    )?;
    if is_in_core {
        write!(
            out,
            r#"<text class="mark" x="{}" y="{}">*</text>"#,
            x + 19,
            y + 8
        )?;
    }
    Ok(())
}
