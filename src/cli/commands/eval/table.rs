//! The result of `eval --table`. A table can have a million rows, so each is made as it is written.

use std::cell::Cell;
use std::io::{self, Write};

use serde::{Serialize, Serializer};

use crate::circuit::{Bus, Circuit, NodeId, Port, Role};
use crate::cli::console::{Console, Report, TextOutput};
use crate::cli::output::summary::{DesignJson, write_cut_notes};
use crate::cli::status::Status;
use crate::query::{Row, TruthTable, Values, bits_of};
use crate::source::Sources;
use crate::support::budget::{Limit, Stop};
use crate::support::text::printable;

/// No cell is padded to more than this many characters.
const MOST_PADDING: usize = 1000;

pub(super) struct TableReport<'a> {
    circuit: &'a Circuit,
    table: TruthTable<'a>,
    stop: Stop,
    /// Why the rows ended early, once they have.
    limit: Cell<Option<Limit>>,
}

#[derive(Serialize)]
struct TableJson<'a> {
    #[serde(flatten)]
    design: DesignJson<'a>,
    #[serde(serialize_with = "serialize_rows")]
    table: &'a TableReport<'a>,
    /// This is known only when the rows have been written.
    #[serde(
        serialize_with = "serialize_reason",
        skip_serializing_if = "TableReport::is_whole"
    )]
    reason: &'a TableReport<'a>,
}

#[derive(Serialize)]
struct RowJson {
    inputs: Values,
    outputs: Values,
}

fn serialize_rows<S: Serializer>(report: &TableReport, serializer: S) -> Result<S::Ok, S::Error> {
    let Circuit {
        inputs, outputs, ..
    } = report.circuit;
    serializer.collect_seq(report.rows().map(|row| RowJson {
        inputs: Values::of(inputs, |node| row.get(node)),
        outputs: Values::of(outputs, |node| row.get(node)),
    }))
}

fn serialize_reason<S: Serializer>(report: &TableReport, serializer: S) -> Result<S::Ok, S::Error> {
    let reason = report.limit.get().map(|limit| limit.to_string());
    reason.serialize(serializer)
}

impl<'a> TableReport<'a> {
    pub fn new(circuit: &'a Circuit, table: TruthTable<'a>, stop: Stop) -> Self {
        Self {
            circuit,
            table,
            stop,
            limit: Cell::new(None),
        }
    }

    /// A table that the time limit has cut short leaves the question undecided.
    pub fn print(&self, console: &mut Console) -> Status {
        match console.print(self, Status::Yes) {
            Status::Yes if !self.is_whole() => Status::Undecided,
            status => status,
        }
    }

    fn is_whole(&self) -> bool {
        self.limit.get().is_none()
    }

    fn rows(&self) -> impl Iterator<Item = Row> {
        self.table.rows().take_while(|_| {
            self.limit.set(self.stop.check().err());
            self.is_whole()
        })
    }
}

impl Report for TableReport<'_> {
    fn json<'a>(&'a self, _: &'a Sources) -> impl Serialize {
        TableJson {
            design: DesignJson::new(self.circuit),
            table: self,
            reason: self,
        }
    }

    fn write_text(&self, out: &mut TextOutput) -> io::Result<()> {
        let inputs = Column::of_buses(&self.circuit.inputs);
        let outputs = Column::of_buses(&self.circuit.outputs);

        write_line(&inputs, &outputs, |column| column.heading.clone(), out)?;
        for row in self.rows() {
            let bits = |column: &Column| bits_of(column.nodes.iter().copied(), |it| row.get(it));
            write_line(&inputs, &outputs, bits, out)?;
        }
        if let Some(limit) = self.limit.get() {
            writeln!(out, "The table ends early: {limit}.")?;
        }
        write_cut_notes(self.circuit, out)
    }
}

fn write_line(
    inputs: &[Column],
    outputs: &[Column],
    cell: impl Fn(&Column) -> String,
    out: &mut dyn Write,
) -> io::Result<()> {
    let padded = |column: &Column| format!("{:1$}", cell(column), column.width);
    let [inputs, outputs] = [inputs, outputs].map(|half| {
        let cells: Vec<String> = half.iter().map(padded).collect();
        cells.join(" ")
    });
    writeln!(out, "{inputs} : {}", outputs.trim_end())
}

/// One bus of the table.
struct Column {
    heading: String,
    nodes: Vec<NodeId>,
    /// That of the heading or of the bits, whichever is wider.
    width: usize,
}

impl Column {
    /// The clocks of flip-flops only repeat an input, and are left out.
    fn of_buses(ports: &[Port]) -> Vec<Self> {
        let mut buses = Bus::group(ports);
        buses.retain(|bus| ports[bus.bits[0].port].role != Role::Clock);

        let column = |bus: Bus| {
            let heading: String = printable(&bus.name).into();
            Self {
                width: heading
                    .chars()
                    .count()
                    .max(bus.bits.len())
                    .min(MOST_PADDING),
                nodes: bus.bits.iter().map(|bit| bit.node(ports)).collect(),
                heading,
            }
        };
        buses.into_iter().map(column).collect()
    }
}
