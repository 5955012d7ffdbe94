//! Writes a schematic for Graphviz, which has no gate symbols: a gate is a box with its kind.

use std::io::{self, Write};

use super::part::{Part, Shape};
use super::schematic::Schematic;
use crate::support::text::{printable, shortened};

/// Longer texts are shortened, because Graphviz refuses a string of more than 16 KiB.
const LONGEST_TEXT: usize = 1_000;

pub(super) fn write(schematic: &Schematic, out: &mut dyn Write) -> io::Result<()> {
    // `\l` ends a line of a label, and aligns it to the left.
    let captions = schematic.captions.iter();
    let label: String = captions.map(|caption| escaped(caption) + "\\l").collect();
    writeln!(out, "digraph schematic {{")?;
    writeln!(
        out,
        "  rankdir=LR; labelloc=t; labeljust=l; label=\"{label}\";"
    )?;

    for (id, part) in schematic.parts.iter().enumerate() {
        writeln!(out, "  {}", node_statement(id, part))?;

        for read in &part.reads {
            let is_thick = schematic.parts[read.index()].carries_one();
            let attributes = if is_thick { " [penwidth=3]" } else { "" };
            writeln!(out, "  n{} -> n{id}{attributes};", read.index())?;
        }
    }

    writeln!(out, "}}")
}

/// Declares the part's node. Inputs and cuts are held in the first column, and outputs in the last.
fn node_statement(id: usize, part: &Part) -> String {
    let label = escaped(&part.label());
    let node = |attributes: &str| format!("n{id} [label=\"{label}\", {attributes}];");

    match part.shape {
        Shape::Input => format!("{{ rank=source; {} }}", node("shape=plaintext")),
        Shape::Cut => format!("{{ rank=source; {} }}", node("shape=box, style=dashed")),
        Shape::Output => format!("{{ rank=sink; {} }}", node("shape=plaintext")),
        Shape::Constant(_) => node("shape=plaintext"),
        Shape::Gate(kind) => {
            let kind = kind.name().to_uppercase();
            let mark = if part.is_in_core { " *" } else { "" };
            let width = if part.is_in_core { 3 } else { 1 };
            format!("n{id} [label=\"{kind}{mark}\\n{label}\", shape=box, penwidth={width}];")
        }
    }
}

/// The text as it must stand in a label, where Graphviz reads backslash escapes and HTML entities.
fn escaped(text: &str) -> String {
    printable(&shortened(text, LONGEST_TEXT))
        .replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
        .replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
}
