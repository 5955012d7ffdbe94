//! A run in the user's names, as results give it and as it is read back.

use serde::Serialize;

use super::error::QueryError;
use super::eval::PartialAssignment;
use super::time::waveform;
use super::values::Values;
use crate::circuit::{Circuit, Port, Role, Run, Waveform};
use crate::diagnostic::{Code, Diagnostic};

/// How a design starts, and what it is given in each cycle of its clock.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct NamedRun {
    pub(crate) start: Values,
    #[serde(rename = "reset")]
    pub(crate) has_reset: bool,
    pub(crate) cycles: Vec<Values>,
    #[serde(skip)]
    pub(crate) other: Option<Box<NamedRun>>,
}

impl NamedRun {
    /// What each flip-flop holds before the first cycle.
    pub fn start(&self) -> &Values {
        &self.start
    }

    /// The inputs of each cycle. The answer shows in the last one, before the clock's edge.
    pub fn cycles(&self) -> &[Values] {
        &self.cycles
    }

    /// Whether the first of the cycles is that of the reset.
    pub fn has_reset(&self) -> bool {
        self.has_reset
    }

    /// After `equiv`, the same run in the names and with the start of the other design.
    pub fn of_other_design(&self) -> Option<&Self> {
        self.other.as_deref()
    }

    pub(crate) fn new(circuit: &Circuit, run: &Run) -> Self {
        let start = circuit
            .registers
            .iter()
            .zip(&run.start)
            .map(|(register, &value)| {
                let name = circuit.register_name(register);
                (name.to_owned(), u8::from(value).to_string())
            });
        let free = || {
            circuit
                .inputs
                .iter()
                .filter(|port| port.role != Role::State)
        };
        let cycles = run.cycles.iter();

        Self {
            start: Values::from_entries(start),
            has_reset: run.has_reset,
            cycles: cycles
                .map(|pattern| Values::of(free(), |node| pattern.get(circuit.position(node))))
                .collect(),
            other: None,
        }
    }

    /// Simulates the design. A register that the start leaves out has its declared value, or else
    /// is `x`. An input that a cycle leaves out is 0.
    pub(crate) fn replay(&self, circuit: &Circuit) -> Result<Waveform, QueryError> {
        if self.cycles.is_empty() {
            return Err(Diagnostic::new(Code::BadArgument, "the run has no cycles")
                .help("save it again, with `--format json`")
                .into());
        }

        let given = PartialAssignment::parse(circuit, self.start.iter())?;
        let registers = circuit.registers.iter();
        let start: Vec<Option<bool>> = registers
            .map(|it| given.get(circuit.position(it.state)).or(it.initial.value()))
            .collect();

        let run = Run {
            start: start.iter().map(|&value| value == Some(true)).collect(),
            cycles: PartialAssignment::parse_each(circuit, self.cycles.iter().map(Values::iter))?,
            has_reset: self.has_reset,
        };
        waveform(circuit, &run, |register| start[register].is_none())
    }
}

impl Values {
    /// The values of some ports in one cycle of a run. A bit may be `x` here.
    pub(crate) fn in_cycle<'a>(
        ports: impl IntoIterator<Item = &'a Port>,
        waveform: &Waveform,
        cycle: usize,
    ) -> Self {
        Self::from_entries(ports.into_iter().map(|port| {
            let digits = waveform.digits(cycle, port.nodes.iter().copied());
            (port.name.clone(), digits)
        }))
    }
}
