//! The first line of an AIGER file: `aag` or `aig`, and the counts `M I L O A B C J F`.

use super::graph::{Literal, PortKind};

/// A file may leave out the counts after the fifth, which are then 0.
const FEWEST_COUNTS: usize = 5;
const MOST_COUNTS: usize = 9;

/// Counts stay below this, so that every literal fits in 32 bits.
const COUNT_LIMIT: u32 = 1 << 31;

/// What a file claims to hold. Nothing may be allocated on its word alone.
#[derive(Clone, Copy)]
pub(super) struct Header {
    pub is_binary: bool,
    /// The number of the highest variable.
    pub variables: u32,
    pub inputs: u32,
    pub latches: u32,
    pub outputs: u32,
    pub gates: u32,
    pub bad_states: u32,
    pub constraints: u32,
    /// Whether there are justice or fairness properties.
    pub has_liveness: bool,
}

impl Header {
    pub fn parse(line: &str) -> Option<Self> {
        let mut words = line.split_ascii_whitespace();
        let is_binary = match words.next()? {
            "aag" => false,
            "aig" => true,
            _ => return None,
        };

        let mut counts: Vec<u32> = words.map(parse_count).collect::<Option<_>>()?;
        if !(FEWEST_COUNTS..=MOST_COUNTS).contains(&counts.len()) {
            return None;
        }
        counts.resize(MOST_COUNTS, 0);

        let [
            variables,
            inputs,
            latches,
            outputs,
            gates,
            bad_states,
            constraints,
            justice,
            fairness,
        ] = counts.try_into().ok()?;

        Some(Self {
            is_binary,
            variables,
            inputs,
            latches,
            outputs,
            gates,
            bad_states,
            constraints,
            has_liveness: justice > 0 || fairness > 0,
        })
    }

    pub fn count(&self, kind: PortKind) -> u32 {
        match kind {
            PortKind::Input => self.inputs,
            PortKind::Latch => self.latches,
            PortKind::Output => self.outputs,
            PortKind::BadState => self.bad_states,
            PortKind::Constraint => self.constraints,
        }
    }

    pub fn highest_literal(&self) -> Literal {
        2 * self.variables + 1
    }

    /// Whether each input, latch and gate can have a variable. Only an ASCII file may have spare
    /// ones.
    pub fn counts_add_up(&self) -> bool {
        let defined = u64::from(self.inputs) + u64::from(self.latches) + u64::from(self.gates);
        if self.is_binary {
            defined == u64::from(self.variables)
        } else {
            defined <= u64::from(self.variables)
        }
    }
}

fn parse_count(word: &str) -> Option<u32> {
    word.parse().ok().filter(|&count| count < COUNT_LIMIT)
}
