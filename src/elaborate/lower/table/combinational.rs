//! The table of a combinational user-defined primitive, as a sum of products.

use super::primitive::{Terminals, bad_table};
use crate::diagnostic::Reported;
use crate::elaborate::cells::{Bit, Bits, Cell, Cells, Drive};
use crate::elaborate::lower::Lowerer;
use crate::elaborate::report::Cost;
use crate::syntax::Name;

/// A row of a table. In its masks and in a pattern of inputs, bit `k` stands for input `k`.
struct Row {
    /// The inputs that the row needs to be 0 or 1.
    cared: u32,
    /// Those that it needs to be 1.
    ones: u32,
    /// Those that it needs to be `x`.
    unknowns: u32,
    output: bool,
}

impl Row {
    fn matches(&self, pattern: u32) -> bool {
        pattern & self.cared == self.ones
    }
}

/// Whether a table gives an output for every pattern of its inputs.
#[derive(Clone, Copy)]
enum Coverage {
    Complete,
    HasGaps,
}

pub(super) fn drive_output(
    lowerer: &mut Lowerer,
    terminals: Terminals,
    table: Name,
) -> Result<(), Reported> {
    let Terminals { output, inputs } = terminals;
    let all_rows = read_rows(lowerer, table, inputs.len())?;
    let (rows, rows_for_x): (Vec<_>, Vec<_>) =
        all_rows.into_iter().partition(|row| row.unknowns == 0);

    let cost = Cost {
        steps: (rows.len() << inputs.len()) + rows.len() * rows_for_x.len(),
        cells: rows.len() * inputs.len(),
    };
    lowerer.spend(cost, table.span)?;
    let coverage = check_rows(lowerer, table, &rows, inputs.len())?;

    for &input in &inputs {
        if let Some(net) = lowerer.scopes.net_of(input) {
            lowerer.mark_read(net, &[input], table.span);
        }
    }

    lowerer.cells.attribute_to(table.span);
    let mut value = table_output(lowerer.cells, &rows, &inputs, coverage);

    // The gates cannot tell an `x` from 0 or 1, so where the table does, their output is unknown.
    let tested = inputs_tested_for_x(&rows, &rows_for_x);
    for (_, &input) in inputs
        .iter()
        .enumerate()
        .filter(|(place, _)| tested >> place & 1 == 1)
    {
        let zero = lowerer.cells.zero_if_known(input);
        value = lowerer.cells.xor(value, zero);
    }

    lowerer
        .drivers()
        .drive(&[output], &[value], Drive::GATE, table.span);
    Ok(())
}

/// The inputs whose being `x` gives another output than their being 0 or 1 might.
fn inputs_tested_for_x(rows: &[Row], rows_for_x: &[Row]) -> u32 {
    let contradicts =
        |a: &Row, b: &Row| a.output != b.output && (a.ones ^ b.ones) & a.cared & b.cared == 0;

    let telling = rows_for_x
        .iter()
        .filter(|for_x| rows.iter().any(|row| contradicts(row, for_x)));
    telling.fold(0, |inputs, row| inputs | row.unknowns)
}

/// Rows that give `x` are left out.
fn read_rows(lowerer: &mut Lowerer, table: Name, input_count: usize) -> Result<Vec<Row>, Reported> {
    let context = lowerer.context;
    let text = context.text(table.symbol).to_ascii_lowercase();
    let is_pattern = |levels: &str| {
        levels.len() == input_count && levels.chars().all(|level| "01x?b".contains(level))
    };

    let mut rows = Vec::new();
    for (index, row) in text.split_terminator(';').enumerate() {
        let fields: Vec<_> = row.split(':').collect();
        match fields[..] {
            [levels, output @ ("0" | "1" | "x")] if is_pattern(levels) => {
                if output != "x" {
                    rows.push(Row {
                        cared: mask(levels, "01"),
                        ones: mask(levels, "1"),
                        unknowns: mask(levels, "x"),
                        output: output == "1",
                    });
                }
            }
            _ => {
                let problem = format!("row {} of the table, `{row}`, cannot be read", index + 1);
                return Err(lowerer.report(bad_table(table, problem)));
            }
        }
    }
    Ok(rows)
}

/// The inputs whose level is one of the characters in `wanted`.
fn mask(levels: &str, wanted: &str) -> u32 {
    let last_first = levels.chars().rev();
    last_first.fold(0, |mask, level| {
        mask << 1 | u32::from(wanted.contains(level))
    })
}

/// Tries every pattern of inputs, to find rows that contradict each other.
fn check_rows(
    lowerer: &mut Lowerer,
    table: Name,
    rows: &[Row],
    input_count: usize,
) -> Result<Coverage, Reported> {
    let mut coverage = Coverage::Complete;
    for pattern in 0..1_u32 << input_count {
        let gives_one = rows.iter().any(|row| row.output && row.matches(pattern));
        let gives_zero = rows.iter().any(|row| !row.output && row.matches(pattern));

        if gives_one && gives_zero {
            let levels: String = (0..input_count)
                .map(|input| if pattern >> input & 1 == 1 { '1' } else { '0' })
                .collect();
            let problem = format!("the table gives both 0 and 1 for the inputs {levels}");
            return Err(lowerer.report(bad_table(table, problem)));
        }
        if !gives_one && !gives_zero {
            coverage = Coverage::HasGaps;
        }
    }
    Ok(coverage)
}

fn table_output(cells: &mut Cells, rows: &[Row], inputs: &[Bit], coverage: Coverage) -> Bit {
    let inverted = cells.invert(inputs);
    let rows_for_one = rows.iter().filter(|row| row.output);
    let is_one = any_row_matches(cells, rows_for_one, inputs, &inverted);

    match coverage {
        Coverage::Complete => is_one,
        // Inputs that no row matches give `x`.
        Coverage::HasGaps => {
            let rows_for_zero = rows.iter().filter(|row| !row.output);
            let is_zero = any_row_matches(cells, rows_for_zero, inputs, &inverted);
            let unknown = cells.push(Cell::Unknown);
            let otherwise = cells.choose_bit(is_zero, Bit::ZERO, unknown);
            cells.or(is_one, otherwise)
        }
    }
}

fn any_row_matches<'a>(
    cells: &mut Cells,
    rows: impl Iterator<Item = &'a Row>,
    inputs: &[Bit],
    inverted: &[Bit],
) -> Bit {
    let mut products = Bits::new();
    for row in rows {
        let literal = |input: usize| {
            let is_one = row.ones >> input & 1 == 1;
            if is_one {
                inputs[input]
            } else {
                inverted[input]
            }
        };
        let cared = (0..inputs.len()).filter(|input| row.cared >> input & 1 == 1);
        let literals: Bits = cared.map(literal).collect();
        products.push(cells.all(&literals));
    }
    cells.any(&products)
}
