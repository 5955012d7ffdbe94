//! What every result says of its design.

use std::io::{self, Write};

use serde::Serialize;

use crate::circuit::{Arena, Bus, Circuit, NodeId, Role};
use crate::query::{Problem, Target, Time, single_clock};
use crate::support::text::{counted, printable, quoted_list};

/// The JSON fields that describe a design.
#[derive(Serialize)]
pub(crate) struct DesignJson<'a> {
    top: &'a str,
    /// If this is not 0, the note says which states of them the result covers.
    flip_flops: usize,
    /// The result takes their outputs as free.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    black_boxes: Vec<BlackBoxJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<String>,
}

#[derive(Serialize)]
struct BlackBoxJson<'a> {
    name: &'a str,
    module: &'a str,
}

impl<'a> DesignJson<'a> {
    pub fn new(circuit: &'a Circuit) -> Self {
        Self::covering(circuit, States::Any)
    }

    pub fn covering(circuit: &'a Circuit, states: States) -> Self {
        let black_boxes = circuit.black_boxes.iter().map(|instance| BlackBoxJson {
            name: &instance.name,
            module: &instance.module,
        });
        let notes = states.notes(circuit);

        Self {
            top: &circuit.name,
            flip_flops: circuit.registers.len(),
            black_boxes: black_boxes.collect(),
            note: (!notes.is_empty()).then(|| notes.join(" ")),
        }
    }
}

/// The states of a design's flip-flops that a result speaks of.
#[derive(Clone, Copy)]
pub(crate) enum States<'a> {
    Any,
    Reachable(&'a Time<Target>),
    /// Those that follow from a start that the result describes.
    AfterAssumedStart,
    /// Those that follow from any start that has the declared values.
    AfterEveryStart,
    /// Those of one run.
    OfRun,
}

impl<'a> States<'a> {
    pub fn of(problem: &'a Problem) -> Self {
        problem.time.as_ref().map_or(Self::Any, Self::Reachable)
    }

    /// The sentences that say what a result means for a design that has flip-flops or black boxes.
    fn notes(self, circuit: &Circuit) -> Vec<String> {
        let notes = [
            self.flip_flop_note(circuit),
            self.cycles_note(),
            black_box_note(circuit),
        ];
        notes.into_iter().flatten().collect()
    }

    pub fn write_notes(self, circuit: &Circuit, out: &mut dyn Write) -> io::Result<()> {
        for note in self.notes(circuit) {
            writeln!(out, "{}", printable(&note))?;
        }
        Ok(())
    }

    fn cycles_note(self) -> Option<String> {
        let Self::Reachable(time) = self else {
            return None;
        };
        Some(format!("A run may go on up to cycle {}.", time.last_cycle?))
    }

    fn flip_flop_note(self, circuit: &Circuit) -> Option<String> {
        if circuit.registers.is_empty() {
            return None;
        }
        let flip_flops = counted(circuit.registers.len(), "flip-flop");

        Some(match self {
            Self::Any => {
                format!("With {flip_flops} cut open, this covers any state, reachable or not.")
            }
            Self::Reachable(Time {
                reset: Some(reset), ..
            }) => {
                let reset = &reset.name;
                format!(
                    "This covers the states of {flip_flops} that can follow a cycle of `{reset}`."
                )
            }
            Self::Reachable(_) | Self::AfterEveryStart => {
                format!("This covers the states of {flip_flops} that can follow the start.")
            }
            Self::AfterAssumedStart | Self::OfRun => return None,
        })
    }
}

pub(crate) fn cut_notes(circuit: &Circuit) -> Vec<String> {
    States::Any.notes(circuit)
}

fn black_box_note(circuit: &Circuit) -> Option<String> {
    let names = quoted_list(circuit.black_boxes.iter().map(|instance| &instance.name));

    match circuit.black_boxes.len() {
        0 => None,
        1 => Some(format!(
            "This rests on the black box {names}, whose outputs are taken as free."
        )),
        _ => Some(format!(
            "This rests on the black boxes {names}, whose outputs are taken as free."
        )),
    }
}

pub(crate) fn write_cut_notes(circuit: &Circuit, out: &mut dyn Write) -> io::Result<()> {
    States::Any.write_notes(circuit, out)
}

/// What to say of a counterexample for any state, if these nodes of it depend on a flip-flop.
/// `arena` starts with the circuit's own nodes.
pub(crate) fn reset_hint(
    circuit: &Circuit,
    arena: &Arena,
    nodes: impl IntoIterator<Item = NodeId>,
) -> Option<&'static str> {
    if circuit.registers.is_empty() {
        return None;
    }

    let in_cone = arena.cone(nodes);
    let reads_state = circuit.registers.iter().any(|it| in_cone[it.state.index()]);
    reads_state.then(|| unreachable_state_hint(circuit))
}

pub(crate) fn unreachable_state_hint(circuit: &Circuit) -> &'static str {
    if single_clock(circuit).is_ok() {
        "This may rest on a state that cannot be reached. `--reset EXPR` or `--reachable` asks \
         only about those that can."
    } else {
        "This may rest on a state that cannot be reached. `--require` can rule one out; `--reset` \
         needs a design with one clock edge and no latches."
    }
}

/// The size of a design, which is the first line of most results.
pub(crate) struct DesignSummary<'a> {
    pub circuit: &'a Circuit,
    /// How many gates some output depends on.
    pub gates: usize,
}

impl<'a> DesignSummary<'a> {
    /// Counting the gates takes a pass over the arena.
    pub fn new(circuit: &'a Circuit) -> Self {
        Self {
            circuit,
            gates: circuit.gate_counts().total(),
        }
    }

    /// As in `adder: 2 inputs, 1 output, 80 gates`.
    pub fn line(&self) -> String {
        let inputs = &self.circuit.inputs;
        let own_inputs = Bus::group(inputs)
            .into_iter()
            .filter(|bus| inputs[bus.bits[0].port].role != Role::Borrowed);

        format!(
            "{}: {}, {}, {}",
            printable(&self.circuit.name),
            counted(own_inputs.count(), "input"),
            counted(Bus::group(&self.circuit.outputs).len(), "output"),
            counted(self.gates, "gate")
        )
    }

    /// Writes the line, any notes on what is cut open, and an empty line.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write_covering(States::Any, out)
    }

    pub fn write_covering(&self, states: States, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", self.line())?;
        states.write_notes(self.circuit, out)?;
        writeln!(out)
    }
}
