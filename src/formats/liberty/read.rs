//! Makes a module of each cell of a Liberty file.

use super::function::Lane;
use super::group::Group;
use super::output::drive_pin;
use super::parse::parse;
use super::pin::{BusTypes, Pin, Pins};
use super::state_table::read_state_table;
use super::storage::{declare_bank, read_bank, read_storage};
use super::unsupported::{CellResult, Unsupported};
use crate::diagnostic::{Code, Diagnostic};
use crate::formats::reading::{FileText, NetlistBuilder, ReadResult, malformed};
use crate::source::FileId;
use crate::syntax::{Construct, ParseContext, Provenance, Tree};

/// The attributes that hold logic. Tools disagree on which of two counts.
const FUNCTIONS: [&str; 8] = [
    "function",
    "three_state",
    "next_state",
    "clocked_on",
    "data_in",
    "enable",
    "clear",
    "preset",
];

/// Adds the file's cells to the tree, as library modules. If there is a syntax error outside them,
/// that goes to the context's diagnostics, and no cell is added.
pub(crate) fn read_liberty(file: FileId, context: &mut ParseContext) {
    let text = FileText::new(file, context.sources);
    let libraries = match parse_libraries(&text) {
        Ok(libraries) => libraries,
        Err(error) => {
            context.diagnostics.push(*error);
            return;
        }
    };

    for library in &libraries {
        let types = library.groups_of_kind("type");
        let types = types
            .filter_map(|group| Some((*group.arguments.first()?, group)))
            .collect();

        for cell in library.groups_of_kind("cell") {
            read_cell(cell, &types, &text, context.tree);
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

fn read_cell<'g, 't>(
    cell: &'g Group<'t>,
    types: &BusTypes<'g, 't>,
    text: &FileText,
    tree: &mut Tree,
) {
    let Some(&name) = cell.arguments.first() else {
        return;
    };
    let mut netlist = NetlistBuilder::new(text, tree, name, text.span(name), Provenance::Library);
    netlist.module.has_unordered_ports = true;

    if let Some(error) = &cell.error {
        netlist.reject((**error).clone());
        return netlist.finish();
    }

    match Pins::declare(cell, types, &mut netlist) {
        Err(Unsupported(word)) => {
            let error = Diagnostic::new(
                Code::Unsupported,
                format!("the pins of `{name}` cannot be read"),
            )
            .label(text.span(word), "gatesat cannot read this")
            .help("give the cell a Verilog model, in an earlier `--lib`");
            netlist.reject(error);
        }
        Ok(pins) if is_black_box(cell, &pins) => netlist.module.is_marked_black_box = true,
        Ok(pins) => {
            if let Err(Unsupported(word)) = read_logic(cell, pins, &mut netlist) {
                netlist.add_unsupported(Construct::Cell, word, text.span(word));
            }
        }
    }
    netlist.finish();
}

/// Whether the library leaves out what some output computes, as it does for a memory.
fn is_black_box(cell: &Group, pins: &Pins) -> bool {
    if let [only] = &pins.list[..]
        && only.attribute("driver_type").is_some()
    {
        // A pull-up cell needs no function.
        return false;
    }

    // An `inout` without a function is only an input, unless nothing says what the inputs are for.
    let is_explained = pins.list.len() == 1 || pins.list.iter().any(Pin::has_function);
    let may_drive = |pin: &&Pin| {
        pin.is_output()
            || pin.attribute("three_state").is_some()
            || pin.attribute("direction") == Some("inout") && !is_explained
    };

    let is_memory = cell.groups_of_kind("memory").next().is_some();
    is_memory || !pins.list.iter().filter(may_drive).all(Pin::has_function)
}

fn read_logic<'t>(
    cell: &Group<'t>,
    mut pins: Pins<'_, 't>,
    netlist: &mut NetlistBuilder,
) -> CellResult<'t, ()> {
    for group in &cell.groups {
        if matches!(group.kind, "ff_bank" | "latch_bank") {
            declare_bank(group, &mut pins.vectors)?;
        }
    }
    let vectors = &pins.vectors;
    let whole_cell = Lane {
        vectors,
        position: None,
    };

    for group in &cell.groups {
        if let Some(second) = FUNCTIONS.iter().find_map(|name| group.second_value(name)) {
            return Err(Unsupported(second));
        }

        match group.kind {
            "ff" | "latch" => read_storage(group, whole_cell, netlist)?,
            "ff_bank" | "latch_bank" => read_bank(group, vectors, netlist)?,
            "statetable" => read_state_table(group, whole_cell, netlist)?,
            "lut" => return Err(Unsupported(group.kind)),
            // The rest are pins, or are about such things as power and testing.
            _ => {}
        }
    }

    for pin in &pins.list {
        // This would feed a state table from other pins than those that it names.
        if let Some(map) = pin.attribute("input_map") {
            return Err(Unsupported(map));
        }
        drive_pin(
            pin,
            Lane {
                vectors,
                position: pin.position,
            },
            netlist,
        )?;
    }
    Ok(())
}
