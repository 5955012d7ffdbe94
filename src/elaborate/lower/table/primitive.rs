//! The terminals of a user-defined primitive, and the rows of a sequential one.

use super::combinational::drive_output;
use super::storage::{WiredTable, add_storage};
use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::body::{Ports, Register};
use crate::elaborate::cells::{Bit, Bits};
use crate::elaborate::lower::Lowerer;
use crate::elaborate::report::Cost;
use crate::syntax::{Direction, Name, NextState, StateRow, Transitions};

/// The standard asks for 10.
const MOST_INPUTS: usize = 16;

/// The ports of a primitive.
pub(super) struct Terminals {
    pub output: Bit,
    pub inputs: Bits,
}

/// The text of `table` is its rows.
pub(crate) fn lower_table(
    lowerer: &mut Lowerer,
    registers: &mut Vec<Register>,
    ports: &Ports,
    table: Name,
) -> Result<(), Reported> {
    let first_row = lowerer.context.text(table.symbol).split(';').next();
    let is_sequential = first_row.is_some_and(|row| row.matches(':').count() == 2);

    let outcome = terminals(lowerer, ports, table).and_then(|terminals| {
        if !is_sequential {
            return drive_output(lowerer, terminals, table);
        }

        let rows = read_rows(lowerer, table, terminals.inputs.len())?;
        let wired = WiredTable {
            inputs: &terminals.inputs,
            state: terminals.output,
            rows: &rows,
            span: table.span,
        };
        add_storage(lowerer, registers, &wired)
    });

    if outcome.is_err() {
        lowerer.reporter.mark_partial();
    }
    outcome
}

fn terminals(lowerer: &mut Lowerer, ports: &Ports, table: Name) -> Result<Terminals, Reported> {
    if lowerer.reporter.is_opaque() {
        return Err(Reported);
    }

    if lowerer.scopes.module.is_primitive
        && ports.list.iter().all(|port| port.bits.len() == 1)
        && let [output, inputs @ ..] = &ports.list[..]
        && output.direction == Direction::Output
        && inputs
            .iter()
            .all(|port| port.direction != Direction::Output)
        && (1..=MOST_INPUTS).contains(&inputs.len())
    {
        return Ok(Terminals {
            output: output.bits[0],
            inputs: inputs.iter().map(|port| port.bits[0]).collect(),
        });
    }

    let problem =
        format!("a table belongs in a `primitive` with one output and 1 to {MOST_INPUTS} inputs");
    Err(lowerer.report(bad_table(table, problem)))
}

/// The rows without an edge come first, since they overrule those with one. Rows that concern only
/// `x` are left out.
fn read_rows(
    lowerer: &mut Lowerer,
    table: Name,
    input_count: usize,
) -> Result<Vec<StateRow>, Reported> {
    let text = lowerer.context.text(table.symbol).to_ascii_lowercase();
    let mut rows: Vec<(usize, WrittenRow)> = Vec::new();

    for (index, text) in text.split_terminator(';').enumerate() {
        let Some(row) = WrittenRow::parse(text).filter(|row| row.inputs.len() == input_count)
        else {
            let problem = format!("row {} of the table, `{text}`, cannot be read", index + 1);
            let error = bad_table(table, problem).help(
                "a row is a level or an edge for each input, `:`, the state, `:`, the next state \
                 and `;`, as in `1 (01) : ? : 1;`",
            );
            return Err(lowerer.report(error));
        };

        let is_only_for_x = row.state == 'x' || row.inputs.iter().any(|input| input.is_empty());
        if is_only_for_x {
            continue;
        }

        lowerer.spend(Cost::steps(rows.len() * input_count), table.span)?;
        if let Some((earlier, _)) = rows.iter().find(|(_, earlier)| earlier.contradicts(&row)) {
            let problem = format!(
                "rows {} and {} of the table contradict each other",
                earlier + 1,
                index + 1
            );
            let error =
                bad_table(table, problem).help("narrow one of them, so that no inputs match both");
            return Err(lowerer.report(error));
        }
        rows.push((index, row));
    }

    rows.sort_by_key(|(_, row)| row.edge.is_some());
    let finished = rows.into_iter().map(|(_, row)| StateRow {
        state: row.state(),
        inputs: row.inputs,
        next: row.next,
    });
    Ok(finished.collect())
}

/// A row such as `1 (01) : ? : 1`.
struct WrittenRow {
    inputs: Vec<Transitions>,
    /// The input that changes, unless it is a row of levels.
    edge: Option<usize>,
    state: char,
    next: NextState,
}

impl WrittenRow {
    /// `None` for either.
    fn state(&self) -> Option<bool> {
        self.state.to_digit(2).map(|digit| digit == 1)
    }

    /// Whether the two rows are of one rank, and one gives 0 where the other gives 1.
    fn contradicts(&self, other: &Self) -> bool {
        let next_after = |row: &Self, state: bool| match row.next {
            _ if row.state() == Some(!state) => None,
            NextState::Becomes(value) => Some(value),
            NextState::Stays => Some(state),
            NextState::Unknown => None,
        };
        let disagree_after = |state| {
            next_after(self, state)
                .zip(next_after(other, state))
                .is_some_and(|(a, b)| a != b)
        };

        self.edge == other.edge
            && self
                .inputs
                .iter()
                .zip(&other.inputs)
                .all(|(a, &b)| a.overlaps(b))
            && [false, true].into_iter().any(disagree_after)
    }

    fn parse(text: &str) -> Option<Self> {
        let fields: Vec<_> = text.split(':').collect();
        let [inputs, state @ ("0" | "1" | "x" | "?" | "b"), next] = fields[..] else {
            return None;
        };

        let mut row = Self {
            inputs: Vec::new(),
            edge: None,
            state: state.chars().next()?,
            next: match next {
                "0" | "1" => NextState::Becomes(next == "1"),
                "-" => NextState::Stays,
                "x" => NextState::Unknown,
                _ => return None,
            },
        };

        let mut symbols = inputs.chars();
        while let Some(symbol) = symbols.next() {
            let (from, to) = match symbol {
                '(' => {
                    let ends = (symbols.next()?, symbols.next()?);
                    symbols.next().filter(|&close| close == ')')?;
                    ends
                }
                'r' | 'p' => ('0', '1'),
                'f' | 'n' => ('1', '0'),
                '*' => ('?', '?'),
                level => {
                    let levels = levels_of(level)?;
                    row.inputs
                        .push(Transitions::matching(|_, after| levels.contains(&after)));
                    continue;
                }
            };

            let (from, to) = (levels_of(from)?, levels_of(to)?);
            row.edge = Some(row.inputs.len());
            row.inputs.push(Transitions::matching(|before, after| {
                before != after && from.contains(&before) && to.contains(&after)
            }));
        }
        Some(row)
    }
}

/// The values, of 0 and 1, that a symbol stands for.
fn levels_of(symbol: char) -> Option<&'static [bool]> {
    match symbol {
        '0' => Some(&[false]),
        '1' => Some(&[true]),
        '?' | 'b' => Some(&[false, true]),
        'x' => Some(&[]),
        _ => None,
    }
}

pub(super) fn bad_table(table: Name, problem: String) -> Diagnostic {
    Diagnostic::new(Code::BadTable, problem)
        .label(table.span, "in this table")
        .help(
            "a primitive has one output, first; a row is a `0`, `1` or `?` for each input, `:`, \
             the output and `;`",
        )
}
