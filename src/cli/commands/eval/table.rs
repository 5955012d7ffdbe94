//! The result of `eval --table`. A table can have a million rows, so each is made as it is written.

use std::borrow::Cow;
use std::io::{self, Write};

use serde::{Serialize, Serializer};

use crate::circuit::{Circuit, Port};
use crate::cli::console::{Report, TextOutput};
use crate::cli::output::summary::{DesignJson, write_cut_notes};
use crate::query::{TruthTable, Values};
use crate::source::Sources;
use crate::support::text::printable;

/// No cell is padded to more than this many characters.
const MOST_PADDING: usize = 1000;

pub(super) struct TableReport<'a> {
    pub circuit: &'a Circuit,
    pub table: TruthTable<'a>,
}

#[derive(Serialize)]
struct TableJson<'a> {
    #[serde(flatten)]
    design: DesignJson<'a>,
    #[serde(serialize_with = "serialize_rows")]
    table: &'a TruthTable<'a>,
}

#[derive(Serialize)]
struct RowJson {
    inputs: Values,
    outputs: Values,
}

fn serialize_rows<S: Serializer>(table: &TruthTable, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(table.rows().map(|row| RowJson {
        inputs: row.inputs,
        outputs: row.outputs,
    }))
}

impl Report for TableReport<'_> {
    fn json(&self, _: &Sources) -> impl Serialize {
        TableJson {
            design: DesignJson::new(self.circuit),
            table: &self.table,
        }
    }

    fn write_text(&self, out: &mut TextOutput) -> io::Result<()> {
        let inputs = PortColumns::new(&self.circuit.inputs);
        let outputs = PortColumns::new(&self.circuit.outputs);

        write_line(&inputs.headings(), &outputs.headings(), out)?;
        for row in self.table.rows() {
            write_line(&inputs.bits(&row.inputs), &outputs.bits(&row.outputs), out)?;
        }
        write_cut_notes(self.circuit, out)
    }
}

fn write_line(inputs: &str, outputs: &str, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{inputs} : {}", outputs.trim_end())
}

/// One half of the table, with a column for each port.
struct PortColumns<'a> {
    columns: Vec<Column<'a>>,
}

struct Column<'a> {
    heading: Cow<'a, str>,
    /// That of the heading or of the port's bits, whichever is wider.
    width: usize,
}

impl<'a> PortColumns<'a> {
    fn new(ports: &'a [Port]) -> Self {
        let mut columns = Vec::new();
        for port in ports {
            let heading = printable(&port.name);
            let width = heading.chars().count().max(port.nodes.len());
            columns.push(Column { heading, width });
        }
        Self { columns }
    }

    fn headings(&self) -> String {
        self.padded(self.columns.iter().map(|column| column.heading.as_ref()))
    }

    fn bits(&self, values: &Values) -> String {
        self.padded(values.iter().map(|(_, bits)| bits))
    }

    fn padded<'c>(&self, cells: impl Iterator<Item = &'c str>) -> String {
        let padded: Vec<String> = cells
            .zip(&self.columns)
            .map(|(cell, column)| {
                let width = column.width.min(MOST_PADDING);
                format!("{cell:width$}")
            })
            .collect();
        padded.join(" ")
    }
}
