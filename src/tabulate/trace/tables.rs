//! The start of a trace: the gates, and both tables written out like the paper's Tables 2 to 5.

use std::fmt;

use super::legend::Legend;
use crate::circuit::{Node, NodeId};
use crate::support::text::columns;
use crate::tabulate::rows::{Pin, Rows, pins};

/// A table with more columns than this is too wide to read in the paper's form.
const MOST_COLUMNS: usize = 40;

const INDENT: &str = "  ";
const EMPTY_CELL: &str = ".";

/// The cells of one line of a table.
type Line = Vec<String>;

pub(super) fn write_tables(f: &mut fmt::Formatter, legend: &Legend) -> fmt::Result {
    writeln!(f, "Gates")?;
    write_gates(f, legend)?;

    writeln!(f, "\nCircuit truth table (CTT)")?;
    let truth_table = if legend.columns().len() <= MOST_COLUMNS {
        dense_truth_table(legend)
    } else {
        sparse_truth_table(legend)
    };
    f.write_str(&columns(INDENT, &truth_table))?;

    writeln!(f, "\nDegree table (DT)")?;
    f.write_str(&columns(INDENT, &degree_table(legend)))
}

/// Writes a line such as `G1: y1 = x1 OR x2` for each gate.
fn write_gates(f: &mut fmt::Formatter, legend: &Legend) -> fmt::Result {
    let name = |net| legend.net_name(net);

    for (gate, node) in legend.gates() {
        write!(f, "{INDENT}{}: {} = ", legend.gate_label(gate), name(gate))?;
        match node {
            Node::And(a, b) => writeln!(f, "{} AND {}", name(a), name(b))?,
            Node::Or(a, b) => writeln!(f, "{} OR {}", name(a), name(b))?,
            Node::Not(a) => writeln!(f, "NOT {}", name(a))?,
            Node::Constant(_) | Node::Input(_) => {}
        }
    }
    Ok(())
}

/// The CTT in the paper's form, with a column for each net.
fn dense_truth_table(legend: &Legend) -> Vec<Line> {
    let mut header = vec!["row".to_owned()];
    for &net in legend.columns() {
        header.push(legend.net_name(net).into());
    }

    let mut lines = vec![header];
    for (gate, node) in legend.gates() {
        for row in Rows::initial(node).iter() {
            let mut line = vec![legend.row_number(gate, row).to_string()];
            for &net in legend.columns() {
                line.push(match pins(gate, node).find(|pin| pin.net == net) {
                    Some(pin) => entry(legend, gate, pin, row),
                    None => EMPTY_CELL.into(),
                });
            }
            lines.push(line);
        }
    }
    lines
}

/// The CTT of a wide circuit. Each row lists only its own entries, with the names of their nets.
fn sparse_truth_table(legend: &Legend) -> Vec<Line> {
    let mut lines = Vec::new();
    for (gate, node) in legend.gates() {
        for row in Rows::initial(node).iter() {
            let mut line = vec![legend.row_number(gate, row).to_string()];
            for pin in pins(gate, node) {
                let name = legend.net_name(pin.net);
                line.push(format!("{name}={}", entry(legend, gate, pin, row)));
            }
            lines.push(line);
        }
    }
    lines
}

/// An entry of the CTT, such as `1/G3`: a value, and the gate that it belongs to.
fn entry(legend: &Legend, gate: NodeId, pin: Pin, row: usize) -> String {
    let value = u8::from(pin.value_in(row));
    format!("{value}/{}", legend.gate_label(gate))
}

/// The DT, which has a field for each gate with its label and the numbers of its rows. The fields
/// are columns, as in the paper, unless there are too many.
fn degree_table(legend: &Legend) -> Vec<Line> {
    let mut fields = Vec::new();
    for (gate, node) in legend.gates() {
        let mut field = vec![legend.gate_label(gate)];
        for row in Rows::initial(node).iter() {
            field.push(legend.row_number(gate, row).to_string());
        }
        fields.push(field);
    }

    if fields.len() > MOST_COLUMNS {
        return fields;
    }

    // There is a line for the labels, and then one for each row that a gate may have.
    (0..=Rows::MOST)
        .map(|at| line_across(&fields, at))
        .collect()
}

/// The cell at one index of every field.
fn line_across(fields: &[Line], at: usize) -> Line {
    fields
        .iter()
        .map(|field| field.get(at).map_or(EMPTY_CELL, String::as_str).into())
        .collect()
}
