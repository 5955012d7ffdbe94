//! Writes a schematic for Graphviz, which has no gate symbols: a gate is a box with its kind.

use std::io::{self, Write};

use super::schematic::{Schematic, Shape};
use crate::support::text::{printable, shortened};

/// Graphviz refuses a string of more than 16 KiB.
const LONGEST_TEXT: usize = 1_000;

/// In a label, Graphviz reads both backslash escapes and HTML entities.
fn escaped(text: &str) -> String {
    let plain =
        printable(&shortened(text, LONGEST_TEXT)).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    plain
        .replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
}

pub(super) fn write(schematic: &Schematic, out: &mut dyn Write) -> io::Result<()> {
    let captions: String = schematic
        .captions
        .iter()
        .map(|caption| escaped(caption) + "\\l")
        .collect();
    writeln!(
        out,
        "digraph schematic {{\n  rankdir=LR; labelloc=t; labeljust=l; label=\"{captions}\";"
    )?;
    for (id, part) in schematic.parts.iter().enumerate() {
        let label = escaped(&part.label(str::to_owned));
        let node = |looks: &str| format!("n{id} [label=\"{label}\", {looks}];");
        match part.shape {
            Shape::Input => writeln!(out, "  {{ rank=source; {} }}", node("shape=plaintext"))?,
            Shape::Cut => writeln!(
                out,
                "  {{ rank=source; {} }}",
                node("shape=box, style=dashed")
            )?,
            Shape::Output => writeln!(out, "  {{ rank=sink; {} }}", node("shape=plaintext"))?,
            Shape::Constant(_) => writeln!(out, "  {}", node("shape=plaintext"))?,
            Shape::Gate(kind) => {
                let (mark, width) = if part.is_in_core { (" *", 3) } else { ("", 1) };
                let kind = kind.name().to_uppercase();
                writeln!(
                    out,
                    "  n{id} [label=\"{kind}{mark}\\n{label}\", shape=box, penwidth={width}];"
                )?;
            }
        }
        for read in &part.reads {
            let is_one = schematic.parts[read.index()].value == Some(true);
            writeln!(
                out,
                "  n{} -> n{id}{};",
                read.index(),
                if is_one { " [penwidth=3]" } else { "" }
            )?;
        }
    }
    writeln!(out, "}}")
}
