//! The tables and steps as text, numbered as in the paper.

use std::fmt;

use rustc_hash::FxHashMap;

use super::basis::Basis;
use super::rows::{Rows, initial_rows, pins};
use super::step::{Cause, Purpose, Step};
use crate::circuit::{Arena, Node, NodeId};

/// Past this, a dense line is too long to read, and each row lists only its own entries.
const MOST_DENSE_COLUMNS: usize = 40;

struct Numbering {
    gate: usize,
    first_row: usize,
}

pub(crate) struct Trace<'a> {
    arena: &'a Arena,
    steps: Vec<Step>,
    columns: Vec<NodeId>,
    names: FxHashMap<NodeId, String>,
    numbers: FxHashMap<NodeId, Numbering>,
}

impl<'a> Trace<'a> {
    pub fn new(
        arena: &'a Arena,
        outputs: &[NodeId],
        steps: Vec<Step>,
        name: impl Fn(NodeId) -> String,
    ) -> Self {
        let included = arena.cone(outputs.iter().copied());
        let columns: Vec<_> = arena
            .iter()
            .map(|(id, _)| id)
            .filter(|id| included[id.index()])
            .collect();
        let mut numbers = FxHashMap::default();
        let mut first_row = 1;
        for &gate in columns.iter().filter(|&&id| arena.node(id).is_gate()) {
            numbers.insert(
                gate,
                Numbering {
                    gate: numbers.len() + 1,
                    first_row,
                },
            );
            first_row += initial_rows(arena.node(gate)).degree() as usize;
        }
        let names = columns.iter().map(|&id| (id, name(id))).collect();
        Self {
            arena,
            steps,
            columns,
            names,
            numbers,
        }
    }

    fn gates(&self) -> impl Iterator<Item = (NodeId, Node)> {
        self.columns
            .iter()
            .map(|&id| (id, self.arena.node(id)))
            .filter(|(_, node)| node.is_gate())
    }

    fn label(&self, gate: NodeId) -> String {
        format!("G{}", self.numbers[&gate].gate)
    }

    fn row_number(&self, gate: NodeId, row: usize) -> usize {
        let earlier = initial_rows(self.arena.node(gate))
            .iter()
            .filter(|&other| other < row);
        self.numbers[&gate].first_row + earlier.count()
    }

    fn row_list(&self, rows: impl Iterator<Item = (NodeId, Rows)>) -> String {
        let numbers =
            rows.flat_map(|(gate, rows)| rows.iter().map(move |row| self.row_number(gate, row)));
        let numbers: Vec<_> = numbers.map(|number| number.to_string()).collect();
        format!(
            "row{} {}",
            if numbers.len() == 1 { "" } else { "s" },
            numbers.join(", ")
        )
    }

    fn write_gates(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (gate, node) in self.gates() {
            let name = |net| &self.names[&net];
            write!(f, "  {}: {} = ", self.label(gate), name(gate))?;
            match node {
                Node::And(a, b) => writeln!(f, "{} AND {}", name(a), name(b))?,
                Node::Or(a, b) => writeln!(f, "{} OR {}", name(a), name(b))?,
                Node::Not(a) => writeln!(f, "NOT {}", name(a))?,
                Node::Constant(_) | Node::Input(_) => {}
            }
        }
        Ok(())
    }

    fn truth_table(&self) -> Vec<Vec<String>> {
        let dense = self.columns.len() <= MOST_DENSE_COLUMNS;
        let mut lines = Vec::new();
        if dense {
            let names = self.columns.iter().map(|net| self.names[net].clone());
            lines.push(std::iter::once("row".to_owned()).chain(names).collect());
        }
        for (gate, node) in self.gates() {
            for row in initial_rows(node).iter() {
                let entry = |net| {
                    let pin = pins(gate, node).find(|pin| pin.net == net)?;
                    Some(format!(
                        "{}/{}",
                        u8::from(pin.ones.contains(row)),
                        self.label(gate)
                    ))
                };
                let mut line = vec![self.row_number(gate, row).to_string()];
                if dense {
                    line.extend(
                        self.columns
                            .iter()
                            .map(|&net| entry(net).unwrap_or(".".into())),
                    );
                } else {
                    let named = |net| Some(format!("{}={}", self.names[&net], entry(net)?));
                    line.extend(pins(gate, node).filter_map(|pin| named(pin.net)));
                }
                lines.push(line);
            }
        }
        lines
    }

    fn degree_table(&self) -> Vec<Vec<String>> {
        let column = |(gate, node)| -> Vec<String> {
            let rows = initial_rows(node)
                .iter()
                .map(|row| self.row_number(gate, row).to_string());
            std::iter::once(self.label(gate)).chain(rows).collect()
        };
        let columns: Vec<_> = self.gates().map(column).collect();
        if columns.len() > MOST_DENSE_COLUMNS {
            return columns;
        }
        let line = |at: usize| {
            columns
                .iter()
                .map(|column| column.get(at).cloned().unwrap_or(".".into()))
                .collect()
        };
        (0..5).map(line).collect()
    }

    fn write_step(&self, f: &mut fmt::Formatter, step: &Step) -> fmt::Result {
        let setting =
            |net: &NodeId, value: &bool| format!("{} = {}", self.names[net], u8::from(*value));
        match step {
            Step::Begin { goal, purpose } => {
                let part = if *purpose == Purpose::PreProcess {
                    "Pre-processor"
                } else {
                    "Heuristic"
                };
                writeln!(f, "\n{part}: try {}", setting(&goal.node, &goal.value))
            }
            Step::Assign {
                net,
                value,
                cause,
                deletions,
            } => {
                write!(f, "  {}  ({})", setting(net, value), self.describe(*cause))?;
                if !deletions.is_empty() {
                    let rows = self.row_list(deletions.iter().map(|one| (one.gate, one.deleted)));
                    write!(f, ": delete {rows};")?;
                }
                for deletion in deletions {
                    write!(
                        f,
                        " degree({})={}",
                        self.label(deletion.gate),
                        deletion.left.degree()
                    )?;
                }
                writeln!(f)
            }
            Step::Conflict { gate, basis } => {
                let worth = basis
                    .doubt()
                    .map_or("no choice was made, so this is a proof".into(), |why| {
                        why.to_string()
                    });
                writeln!(
                    f,
                    "  conflict: {} has no row left; {worth}",
                    self.label(*gate)
                )
            }
            Step::AlreadyFixed { net, value } => {
                writeln!(f, "  {} is a constant already", setting(net, value))
            }
            Step::Solution { rows } if rows.is_empty() => {
                writeln!(f, "  solution: there is no gate")
            }
            Step::Solution { rows } => {
                writeln!(f, "  solution: {}", self.row_list(rows.iter().copied()))
            }
        }
    }

    fn describe(&self, cause: Cause) -> String {
        match cause {
            Cause::Goal => "goal".into(),
            Cause::Forced { gate, row, .. } => {
                format!(
                    "forced by {}, row {}",
                    self.label(gate),
                    self.row_number(gate, row)
                )
            }
            Cause::Choice { gate, degree } => {
                format!("choice at {}, of degree {degree}", self.label(gate))
            }
            Cause::Constant(Basis::Proof) => "constant from here on".into(),
            Cause::Constant(_) => "constant from here on, not proved".into(),
        }
    }
}

impl fmt::Display for Trace<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "Gates")?;
        self.write_gates(f)?;
        writeln!(f, "\nCircuit truth table (CTT)")?;
        f.write_str(&crate::support::text::columns("  ", &self.truth_table()))?;
        writeln!(f, "\nDegree table (DT)")?;
        f.write_str(&crate::support::text::columns("  ", &self.degree_table()))?;
        self.steps
            .iter()
            .try_for_each(|step| self.write_step(f, step))
    }
}
