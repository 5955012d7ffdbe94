//! A run as text: how it starts, and a table with a line for each cycle.

use std::io::{self, Write};

use super::values::BusValue;
use crate::circuit::{Bus, Circuit, NodeId, Port, Role, Run, Waveform};
use crate::formats::VcdScope;
use crate::query::{QueryError, waveform};
use crate::support::text::{columns, printable, quoted_list};

/// With more input buses than this, a line lists the inputs that change in its cycle.
const MOST_INPUT_COLUMNS: usize = 8;
const MOST_OUTPUT_COLUMNS: usize = 6;
/// A longer table loses its middle.
const MOST_LINES: usize = 64;

/// For a run that [`ShownRun::depends_on_start`].
pub(crate) const START_MATTERS: &str =
    "That depends on flip-flops which declare no initial value, and which no reset has reached.";

/// A design's run, with its values.
pub(crate) struct ShownRun<'a> {
    pub circuit: &'a Circuit,
    pub run: &'a Run,
    pub waveform: Waveform,
}

/// One bus in each cycle.
pub(crate) struct Column {
    pub title: String,
    values: Vec<String>,
}

impl Column {
    pub fn new(title: &str, nodes: &[NodeId], is_signed: bool, waveform: &Waveform) -> Self {
        let digits = |cycle| waveform.digits(cycle, nodes.iter().copied());
        let value = |cycle| BusValue::of_digits(digits(cycle), is_signed).literal();
        Self {
            title: printable(title).into(),
            values: (0..waveform.rows.len()).map(value).collect(),
        }
    }

    /// A column for each bus of the ports that `is_shown` accepts.
    pub fn of_buses(
        ports: &[Port],
        waveform: &Waveform,
        is_shown: impl Fn(&Bus) -> bool,
    ) -> Vec<Self> {
        let column = |bus: Bus| {
            let nodes: Vec<NodeId> = bus.bits.iter().map(|bit| bit.node(ports)).collect();
            Self::new(&bus.name, &nodes, bus.is_signed(ports), waveform)
        };
        Bus::group(ports)
            .into_iter()
            .filter(is_shown)
            .map(column)
            .collect()
    }

    pub fn of_outputs(circuit: &Circuit, waveform: &Waveform) -> Vec<Self> {
        let ports = &circuit.outputs;
        Self::of_buses(ports, waveform, |bus| {
            ports[bus.bits[0].port].role == Role::Pin
        })
    }

    pub fn with_prefix(self, prefix: &str) -> Self {
        let title = format!("{prefix} {}", self.title);
        Self { title, ..self }
    }

    /// The title and the last value, as two cells.
    pub fn into_last_line(mut self) -> Vec<String> {
        vec![self.title, self.values.pop().unwrap_or_default()]
    }

    /// Before the first cycle, everything counts as 0.
    fn changes_in(&self, cycle: usize) -> bool {
        let value = &self.values[cycle];
        match cycle.checked_sub(1) {
            Some(before) => *value != self.values[before],
            None => value
                .rsplit_once('\'')
                .map_or(Some(value.as_str()), |(_, rest)| {
                    rest.trim_start_matches('s').get(1..)
                })
                .is_some_and(|digits| digits.contains(|it| it != '0')),
        }
    }
}

impl<'a> ShownRun<'a> {
    pub fn new(circuit: &'a Circuit, run: &'a Run) -> Result<Self, QueryError> {
        Ok(Self {
            circuit,
            run,
            waveform: waveform(circuit, run, |_| false)?,
        })
    }

    pub fn as_vcd_scope<'s>(&'s self, name: &'s str) -> VcdScope<'s> {
        VcdScope {
            name,
            circuit: self.circuit,
            waveform: &self.waveform,
        }
    }

    /// Whether the last cycle's value of any of the nodes may depend on the start of a flip-flop
    /// that declares no initial value.
    pub fn depends_on_start(&self, nodes: impl IntoIterator<Item = NodeId>) -> bool {
        let is_free = |index: usize| self.circuit.registers[index].initial.value().is_none();
        let Ok(from_x) = waveform(self.circuit, self.run, is_free) else {
            return true;
        };
        nodes
            .into_iter()
            .any(|node| from_x.value(from_x.rows.len() - 1, node).is_none())
    }

    /// Writes how the flip-flops that declare no initial value start. `subject` says whose they are.
    pub fn write_start(&self, subject: &str, out: &mut dyn Write) -> io::Result<()> {
        let circuit = self.circuit;
        let mut chosen = vec![None; circuit.inputs.len()];
        for (register, &value) in circuit.registers.iter().zip(&self.run.start) {
            let is_free = register.initial.value().is_none();
            chosen[register.port] = Some((value, is_free));
        }

        let mut settings = Vec::new();
        let mut has_zeros = false;
        for bus in Bus::group(&circuit.inputs) {
            let bits: Vec<_> = bus
                .bits
                .iter()
                .rev()
                .filter_map(|bit| chosen[bit.port])
                .collect();
            if bits.iter().any(|&(value, is_free)| value && is_free) {
                let digits = bits.iter().map(|&(value, _)| if value { '1' } else { '0' });
                let value = BusValue::of_digits(digits.collect(), false).literal();
                settings.push(format!("{} = {value}", bus.name));
            } else {
                has_zeros |= bits.iter().any(|&(_, is_free)| is_free);
            }
        }

        let start = match (settings.is_empty(), has_zeros) {
            (true, false) => return Ok(()),
            (true, true) => "0 wherever no value is declared".into(),
            (false, false) => quoted_list(settings),
            (false, true) => format!("{}, and else with 0", quoted_list(settings)),
        };
        writeln!(out, "{subject} starts with {}.", printable(&start))
    }
}

/// Writes the circuit's inputs in each cycle, and beside them the first few of `outputs`.
pub(crate) fn write_cycles(
    circuit: &Circuit,
    waveform: &Waveform,
    outputs: &[Column],
    out: &mut dyn Write,
) -> io::Result<()> {
    let ports = &circuit.inputs;
    let inputs = Column::of_buses(ports, waveform, |bus| {
        let first = bus.bits[0];
        let is_clock = waveform
            .clock
            .is_some_and(|clock| clock.input == first.node(ports));
        ports[first.port].role != Role::State && !(is_clock && bus.bits.len() == 1)
    });

    let lists_changes = inputs.len() > MOST_INPUT_COLUMNS;
    let input_columns = if lists_changes { &[] } else { &inputs[..] };
    let shown = input_columns
        .iter()
        .chain(outputs.iter().take(MOST_OUTPUT_COLUMNS));

    let mut heading = vec!["cycle".to_owned()];
    heading.extend(shown.clone().map(|column| column.title.clone()));
    heading.extend(lists_changes.then(|| "inputs that change, from 0".into()));

    // Cycles in a row that look the same share a line.
    let mut lines: Vec<Vec<String>> = Vec::new();
    let mut first_alike = 0;
    for cycle in 0..waveform.rows.len() {
        let mut line = vec![waveform.cycle_name(cycle)];
        line.extend(shown.clone().map(|column| column.values[cycle].clone()));
        line.extend(lists_changes.then(|| changes(&inputs, cycle)));

        let is_after_reset = cycle == usize::from(waveform.has_reset);
        match lines.last_mut() {
            Some(last) if last[1..] == line[1..] && !is_after_reset => {
                last[0] = format!("{}-{}", waveform.cycle_name(first_alike), line[0]);
            }
            _ => {
                first_alike = cycle;
                lines.push(line);
            }
        }
    }

    let is_abridged = lines.len() > MOST_LINES;
    if is_abridged {
        let middle = MOST_LINES / 2..lines.len() - MOST_LINES / 2;
        lines.splice(middle, [vec!["...".into()]]);
    }
    lines.insert(0, heading);

    write!(out, "{}", columns("  ", &lines))?;
    if is_abridged {
        writeln!(out, "`--vcd FILE` and `--format json` have every cycle.")?;
    }
    Ok(())
}

fn changes(inputs: &[Column], cycle: usize) -> String {
    let changed = inputs.iter().filter(|input| input.changes_in(cycle));
    let settings: Vec<String> = changed
        .map(|input| format!("{}={}", input.title, input.values[cycle]))
        .collect();
    settings.join(" ")
}
