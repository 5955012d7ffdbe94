//! Makes a module of each cell of a Liberty file.

use super::group::Group;
use super::parse::parse;
use super::pin::{read_power_pins, read_signal_pins};
use super::storage::{read_flip_flop, read_latch};
use super::unsupported::{CellResult, Unsupported};
use crate::formats::reading::{FileText, NetlistBuilder, ReadResult, malformed};
use crate::source::FileId;
use crate::syntax::{ParseContext, Provenance, Tree};

/// Adds the file's cells to the tree, as library modules. If its syntax has an error, that goes to
/// the context's diagnostics, and no cell is added.
pub(crate) fn read_liberty(file: FileId, context: &mut ParseContext) {
    let text = FileText::new(file, context.sources);
    let libraries = match parse_libraries(&text) {
        Ok(libraries) => libraries,
        Err(error) => {
            context.diagnostics.push(*error);
            return;
        }
    };

    for group in libraries.iter().flat_map(|library| &library.groups) {
        if group.kind == "cell" {
            read_cell(group, &text, context.tree);
        }
    }
}

/// The outermost groups of the file, of which at least one must be a `library`.
fn parse_libraries(text: &FileText) -> ReadResult<Vec<Group<'_>>> {
    let groups = parse(text)?.groups;
    if !groups.iter().any(|group| group.kind == "library") {
        return Err(malformed(
            text.start(),
            "this file has no library",
            "Liberty starts with `library (name) {`",
        ));
    }
    Ok(groups)
}

fn read_cell(cell: &Group, text: &FileText, tree: &mut Tree) {
    let Some(&name) = cell.arguments.first() else {
        return;
    };
    let mut netlist = NetlistBuilder::new(text, tree, name, text.span(name), Provenance::Library);
    netlist.module.has_unordered_ports = true;

    for group in &cell.groups {
        if let Err(reason) = read_group(group, &mut netlist) {
            netlist.add_unsupported(reason.construct, reason.text, text.span(reason.text));
            break;
        }
    }
    netlist.finish();
}

/// Reads one of the groups in a cell.
fn read_group<'t>(group: &Group<'t>, netlist: &mut NetlistBuilder) -> CellResult<'t, ()> {
    match group.kind {
        "pin" => read_signal_pins(group, netlist),
        "pg_pin" => read_power_pins(group, netlist),
        "ff" => read_flip_flop(group, netlist),
        "latch" => read_latch(group, netlist),

        // These bear on what the cell computes, so it would be wrong to pass over them.
        "bus" | "bundle" | "statetable" | "ff_bank" | "latch_bank" | "lut" | "memory" => {
            Err(Unsupported::function(group.kind))
        }

        // The rest are about such things as power and testing.
        _ => Ok(()),
    }
}
