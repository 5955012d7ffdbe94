//! A circuit's truth table, evaluated 64 rows at a time as the rows are read.

use std::rc::Rc;

use super::inputs::PartialAssignment;
use crate::circuit::{Bus, Circuit, NodeId};
use crate::diagnostic::{Code, Diagnostic};
use crate::query::error::QueryError;

const MOST_FREE_BITS: usize = 20;
/// The arena evaluates one row in each bit of a word.
const ROWS_PER_WORD: usize = 64;

/// A row for each value of the input bits that are not set. The first bus changes slowest.
pub(crate) struct TruthTable<'a> {
    circuit: &'a Circuit,
    /// By the position of the input bit.
    columns: Vec<InputColumn>,
    row_count: usize,
}

/// What an input bit is in each row.
#[derive(Clone, Copy)]
enum InputColumn {
    Fixed(bool),
    /// The bit of the row's number that has this place.
    Free {
        place: usize,
    },
}

/// One row of a truth table.
pub(crate) struct Row {
    /// For each node, its values in this row and in those around it.
    words: Rc<Vec<u64>>,
    lane: usize,
}

impl Row {
    pub fn get(&self, node: NodeId) -> bool {
        self.words[node.index()] >> self.lane & 1 == 1
    }
}

impl<'a> TruthTable<'a> {
    /// Fails if `fixed` leaves too many input bits free.
    pub fn new(circuit: &'a Circuit, fixed: &PartialAssignment) -> Result<Self, QueryError> {
        let mut columns = vec![InputColumn::Fixed(false); circuit.arena.input_count()];
        let mut free = 0;
        for bit in Bus::group(&circuit.inputs)
            .iter()
            .rev()
            .flat_map(|bus| &bus.bits)
        {
            let position = circuit.position(bit.node(&circuit.inputs));
            if let Some(value) = fixed.get(position) {
                columns[position] = InputColumn::Fixed(value);
            } else {
                columns[position] = InputColumn::Free { place: free };
                free += 1;
            }
        }

        if free > MOST_FREE_BITS {
            let message = format!("a table of {free} input bits would have 2^{free} rows");
            let help = format!("fix some with `--set`, until at most {MOST_FREE_BITS} are left");
            return Err(Diagnostic::new(Code::BadArgument, message)
                .help(help)
                .into());
        }

        Ok(Self {
            circuit,
            columns,
            row_count: 1 << free,
        })
    }

    pub fn rows(&self) -> impl Iterator<Item = Row> {
        (0..self.row_count)
            .step_by(ROWS_PER_WORD)
            .flat_map(|first_row| self.word_of_rows(first_row))
    }

    fn word_of_rows(&self, first_row: usize) -> impl Iterator<Item = Row> {
        let circuit = self.circuit;
        let words = circuit
            .arena
            .evaluate_words(|position| self.columns[position].word(first_row));

        let words = Rc::new(words);
        (0..self.row_count.min(ROWS_PER_WORD)).map(move |lane| Row {
            words: Rc::clone(&words),
            lane,
        })
    }
}

impl InputColumn {
    /// The input's values in the 64 rows from `first_row` on.
    fn word(self, first_row: usize) -> u64 {
        (0..ROWS_PER_WORD).fold(0, |word, lane| {
            word | u64::from(self.value(first_row + lane)) << lane
        })
    }

    fn value(self, row: usize) -> bool {
        match self {
            Self::Fixed(value) => value,
            Self::Free { place } => row >> place & 1 == 1,
        }
    }
}
