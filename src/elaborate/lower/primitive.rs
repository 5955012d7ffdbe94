//! The table of a combinational user-defined primitive.

use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::cells::builder::{Bit, Bits, Cell};
use crate::elaborate::module::ModuleBuilder;
use crate::syntax::{Construct, Direction, GateKind, Name};

/// The standard asks for 10.
const MOST_INPUTS: usize = 16;

/// A row matches the inputs whose `cared` bits equal `value`.
struct Row {
    cared: u32,
    value: u32,
    output: bool,
}

impl ModuleBuilder<'_, '_> {
    pub fn wire_table(&mut self, table: Name) -> Result<(), Reported> {
        let outcome = self.table(table);
        self.body.is_partial |= outcome.is_err();
        outcome
    }

    fn bad_table(&mut self, table: Name, problem: String) -> Reported {
        let diagnostic =
            Diagnostic::new(Code::BadTable, problem).label(table.span, "in this table");
        self.report(diagnostic.help(
            "a primitive has one output, first; a row is a `0`, `1` or `?` for each input, `:`, the output and `;`",
        ))
    }

    fn table(&mut self, table: Name) -> Result<(), Reported> {
        let ports = &self.body.ports;
        let is_proper = |(position, port): (usize, &crate::elaborate::body::BodyPort)| {
            port.bits.len() == 1 && (port.direction == Direction::Output) == (position == 0)
        };
        if self.body.is_opaque {
            return Err(Reported);
        }
        if !self.module.is_primitive
            || !(2..=MOST_INPUTS + 1).contains(&ports.len())
            || !ports.iter().enumerate().all(is_proper)
        {
            return Err(self.bad_table(
                table,
                format!(
                    "a table belongs in a `primitive` with one output and 1 to {MOST_INPUTS} inputs"
                ),
            ));
        }
        let (output, inputs): (Bit, Bits) = (
            ports[0].bits[0],
            ports[1..].iter().map(|port| port.bits[0]).collect(),
        );
        let rows = self.rows(table, inputs.len())?;
        self.spend(
            rows.len() << inputs.len(),
            rows.len() * inputs.len(),
            table.span,
        )?;
        let mut is_complete = true;
        for pattern in 0..1_u32 << inputs.len() {
            let gives = |output| {
                rows.iter()
                    .any(|row| row.output == output && pattern & row.cared == row.value)
            };
            if gives(true) && gives(false) {
                let shown: String = (0..inputs.len())
                    .map(|k| if pattern >> k & 1 == 1 { '1' } else { '0' })
                    .collect();
                return Err(self.bad_table(
                    table,
                    format!("the table gives both 0 and 1 for the inputs {shown}"),
                ));
            }
            is_complete &= gives(true) || gives(false);
        }
        for &input in &inputs {
            self.layout
                .net_at(input.index())
                .into_iter()
                .for_each(|net| self.mark_read(net, &[input], table.span));
        }
        self.cells.span = table.span;
        let inverted = self.cells.invert(&inputs);
        let mut cover = |output: bool| {
            let literal = |row: &Row, k: usize| {
                if row.value >> k & 1 == 1 {
                    inputs[k]
                } else {
                    inverted[k]
                }
            };
            let literals = |row: &Row| {
                (0..inputs.len())
                    .filter(|k| row.cared >> k & 1 == 1)
                    .map(|k| literal(row, k))
                    .collect::<Bits>()
            };
            let terms: Bits = rows
                .iter()
                .filter(|row| row.output == output)
                .map(|row| self.cells.gate(GateKind::And, &literals(row)))
                .collect();
            self.cells.any(&terms)
        };
        let (ones, zeros) = (cover(true), (!is_complete).then(|| cover(false)));
        // Inputs that no row matches give `x`.
        let gap = zeros.map_or(Bit::ZERO, |zeros| {
            let unknown = self.cells.push(Cell::Unknown);
            self.cells.choose(zeros, &[Bit::ZERO], &[unknown])[0]
        });
        let value = self.cells.or(ones, gap);
        self.drive(&[output], &[value], table.span);
        Ok(())
    }

    /// Rows that concern only `x` are left out.
    fn rows(&mut self, table: Name, inputs: usize) -> Result<Vec<Row>, Reported> {
        let mut rows = Vec::new();
        for (number, row) in self
            .text(table.symbol)
            .to_ascii_lowercase()
            .split_terminator(';')
            .enumerate()
        {
            let (pattern, output) = match row.split(':').collect::<Vec<_>>()[..] {
                [_, _, _] => {
                    return Err(self.report(Construct::SequentialTable.refuse(
                        "table",
                        table,
                        "",
                        self.design.sources,
                    )));
                }
                [pattern, output @ ("0" | "1" | "x")]
                    if pattern.len() == inputs && pattern.chars().all(|c| "01x?b".contains(c)) =>
                {
                    (pattern, output)
                }
                _ => {
                    return Err(self.bad_table(
                        table,
                        format!("row {} of the table, `{row}`, cannot be read", number + 1),
                    ));
                }
            };
            let mask = |levels: &str| {
                pattern.chars().rev().fold(0, |mask, level| {
                    mask << 1 | u32::from(levels.contains(level))
                })
            };
            if !pattern.contains('x') && output != "x" {
                rows.push(Row {
                    cared: mask("01"),
                    value: mask("1"),
                    output: output == "1",
                });
            }
        }
        Ok(rows)
    }
}
