//! Reads `.names`, which gives a function as a cover: a list of cubes.
//!
//! ```text
//! .names a b c y
//! 11- 1             y = a & b | ~c
//! --0 1
//! ```
//!
//! A cube has a `0`, `1` or `-` (either value) for each input, and the output follows it. The rows
//! list either all the patterns that give 1, or all that give 0. With no rows, the output is 0.

use super::lines::Line;
use crate::formats::reading::{NetlistBuilder, ReadResult, malformed, truth_table};
use crate::source::Span;
use crate::support::text::counted;
use crate::syntax::{ExprId, GateKind, Name};

/// Drives `output` with the function that the rows give. `span` is that of the `.names` line.
pub(super) fn read_cover(
    inputs: &[&str],
    output: &str,
    rows: &[Line],
    span: Span,
    netlist: &mut NetlistBuilder,
) -> ReadResult<()> {
    let inputs: Vec<_> = inputs.iter().map(|name| netlist.net(name)).collect();
    let output = netlist.net(output);
    check_rows(rows, inputs.len())?;

    // A single cube is as small as it can be. Several usually shrink by way of their truth table.
    let any_cube = if rows.len() > 1 && inputs.len() <= truth_table::MOST_INPUTS {
        decomposed(rows, &inputs, span, netlist)
    } else {
        sum_of_products(rows, &inputs, span, netlist)
    };

    let lists_zeros = rows.first().is_some_and(|row| output_of(row) == "0");
    let value = if lists_zeros {
        netlist.not(any_cube)
    } else {
        any_cube
    };
    netlist.add_assignment(output, value);

    // Yosys defines its constants in every model, used or not, so they are exempt from the checks.
    if inputs.is_empty() {
        netlist.module.poisoned.insert(output.symbol);
    }
    Ok(())
}

/// The last word of a row.
fn output_of<'t>(row: &Line<'t>) -> &'t str {
    row.words[row.words.len() - 1]
}

/// The character that a row has for each input. There may be spaces among them.
fn cube_of(row: &Line) -> impl Iterator<Item = u8> {
    let words = &row.words[..row.words.len() - 1];
    words.iter().flat_map(|word| word.bytes())
}

fn check_rows(rows: &[Line], input_count: usize) -> ReadResult<()> {
    for row in rows {
        let is_well_formed = cube_of(row).count() == input_count
            && cube_of(row).all(|level| matches!(level, b'0' | b'1' | b'-'))
            && matches!(output_of(row), "0" | "1");
        if !is_well_formed {
            let inputs = counted(input_count, "input");
            return Err(malformed(
                row.span,
                format!("this row does not fit a `.names` with {inputs}"),
                "a row is a `0`, `1` or `-` for each input, a space, and `0` or `1`",
            ));
        }

        if output_of(row) != output_of(&rows[0]) {
            return Err(malformed(
                row.span,
                "this cover has rows for 0 and rows for 1",
                "list only the patterns that give 1, or only those that give 0",
            ));
        }
    }
    Ok(())
}

/// The OR of the cubes, just as they are written.
fn sum_of_products(
    rows: &[Line],
    inputs: &[Name],
    span: Span,
    netlist: &mut NetlistBuilder,
) -> ExprId {
    let mut products = Vec::new();
    for row in rows {
        let mut literals = Vec::new();
        for (level, &input) in cube_of(row).zip(inputs) {
            if level != b'-' {
                literals.push(netlist.is_at(input, level == b'1'));
            }
        }
        products.push(netlist.combine(GateKind::And, &literals, row.span));
    }
    netlist.combine(GateKind::Or, &products, span)
}

/// The OR of the cubes, as a small expression that has the same truth table.
fn decomposed(rows: &[Line], inputs: &[Name], span: Span, netlist: &mut NetlistBuilder) -> ExprId {
    let mut table = truth_table::FALSE;
    for row in rows {
        table |= table_of_cube(row);
    }

    let inputs: Vec<_> = inputs.iter().map(|&input| netlist.value(input)).collect();
    truth_table::decompose(table, &inputs, span, netlist)
}

fn table_of_cube(row: &Line) -> u64 {
    let mut table = truth_table::TRUE;
    for (level, input) in cube_of(row).zip(truth_table::INPUTS) {
        match level {
            b'0' => table &= !input,
            b'1' => table &= input,
            _ => {}
        }
    }
    table
}
