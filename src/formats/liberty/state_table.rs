//! Reads a cell's `statetable`, which libraries use for clock gates and other odd storage.
//!
//! ```text
//! statetable ("CK EN", "M") { table : "L L/H : - : L/H,  H - : - : N"; }
//! ```
//!
//! A row has the inputs, the present values of the nodes, and their next values. A row with `L/H`
//! or `H/L` stands for two rows, one with all the first halves and one with all the second.

use super::function::Lane;
use super::group::Group;
use super::unsupported::{CellResult, Unsupported};
use crate::formats::reading::NetlistBuilder;
use crate::syntax::{Item, NextState, StateRow, StateTable, Transitions};

pub(super) fn read_state_table<'t>(
    group: &Group<'t>,
    lane: Lane,
    netlist: &mut NetlistBuilder,
) -> CellResult<'t, ()> {
    let ([inputs, nodes], Some(text)) = (&group.arguments[..], group.attribute("table")) else {
        return Err(Unsupported(group.kind));
    };
    let (input_names, nodes) = (words(inputs), words(nodes));

    let mut inputs = Vec::new();
    for &name in &input_names {
        let net = lane.net(name, netlist).ok_or(Unsupported(name))?;
        inputs.push(netlist.value(net));
    }

    for (node, &name) in nodes.iter().enumerate() {
        let shape = Shape {
            input_count: inputs.len(),
            node_count: nodes.len(),
            node,
        };
        let mut rows = Vec::new();
        for row in text.split(',').filter(|row| !words(row).is_empty()) {
            let halves = if row.contains('/') { 0..2 } else { 0..1 };
            for half in halves {
                rows.push(shape.read_row(row, half).ok_or(Unsupported(row.trim()))?);
            }
        }

        let state = netlist.net(name);
        let table = StateTable {
            inputs: inputs.clone(),
            state: netlist.value(state),
            rows,
            span: state.span,
        };
        netlist.module.items.push(Item::StateTable(Box::new(table)));
    }
    Ok(())
}

/// A `\` continues a line.
fn words(text: &str) -> Vec<&str> {
    let pieces = text.split(|c: char| c.is_whitespace() || c == '\\');
    pieces.filter(|word| !word.is_empty()).collect()
}

/// The columns of a table, and the node whose next value is wanted.
struct Shape {
    input_count: usize,
    node_count: usize,
    node: usize,
}

impl Shape {
    /// `None` if the row is malformed, or makes the node depend on another.
    fn read_row(&self, row: &str, half: usize) -> Option<StateRow> {
        let fields: Vec<_> = row.split(':').map(|field| symbols(field, half)).collect();
        let [inputs, present, next] = &fields[..] else {
            return None;
        };

        let is_independent = present
            .iter()
            .enumerate()
            .all(|(node, &symbol)| node == self.node || symbol == "-");
        if inputs.len() != self.input_count
            || present.len() != self.node_count
            || next.len() != self.node_count
            || !is_independent
        {
            return None;
        }

        Some(StateRow {
            inputs: inputs
                .iter()
                .map(|symbol| transitions(symbol))
                .collect::<Option<_>>()?,
            state: match present[self.node] {
                "-" => None,
                symbol => Some(level(symbol)?),
            },
            next: match next[self.node] {
                "N" => NextState::Stays,
                "X" | "-" => NextState::Unknown,
                symbol => NextState::Becomes(level(symbol)?),
            },
        })
    }
}

fn symbols(field: &str, half: usize) -> Vec<&str> {
    let words = words(field).into_iter();
    words
        .map(|word| word.split('/').nth(half).unwrap_or(word))
        .collect()
}

fn level(symbol: &str) -> Option<bool> {
    match symbol {
        "L" => Some(false),
        "H" => Some(true),
        _ => None,
    }
}

fn transitions(symbol: &str) -> Option<Transitions> {
    Some(match symbol {
        "-" => Transitions::any(),
        "R" => Transitions::matching(|before, after| !before && after),
        "F" => Transitions::matching(|before, after| before && !after),
        "~R" => Transitions::matching(|before, after| before || !after),
        "~F" => Transitions::matching(|before, after| !before || after),
        _ => Transitions::level(level(symbol)?),
    })
}
