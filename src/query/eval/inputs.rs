//! Reads the user's names and values as values of a circuit's input bits.

use rustc_hash::FxHashMap;

use super::number::parse_number;
use crate::circuit::{Assignment, Bus, Circuit, NodeId, Port};
use crate::diagnostic::{Code, Diagnostic};
use crate::query::error::QueryError;
use crate::support::text::{counted, quoted_list};
use crate::support::typo::nearest_name;

/// Values for some of a circuit's input bits.
pub(crate) struct PartialAssignment {
    /// By position, as in an [`Assignment`].
    values: Vec<Option<bool>>,
}

impl PartialAssignment {
    /// Each setting is the name of a port, bus or bit, and the text of its value. A later setting
    /// overrides an earlier one.
    pub fn parse<'a>(
        circuit: &Circuit,
        settings: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<Self, QueryError> {
        Self::parse_with(&InputNames::new(circuit), settings)
    }

    /// A whole pattern for each list of settings.
    pub fn parse_each<'a>(
        circuit: &Circuit,
        lists: impl Iterator<Item = impl IntoIterator<Item = (&'a str, &'a str)>>,
    ) -> Result<Vec<Assignment>, QueryError> {
        let names = InputNames::new(circuit);
        lists
            .map(|settings| Ok(Self::parse_with(&names, settings)?.filled_with_zeros()))
            .collect()
    }

    fn parse_with<'a>(
        names: &InputNames,
        settings: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<Self, QueryError> {
        let circuit = names.circuit;
        let mut values = vec![None; circuit.arena.input_count()];

        for (name, text) in settings {
            let nodes = names.find(name).ok_or_else(|| names.no_such_input(name))?;
            let width = nodes.len();
            let number = parse_number(text, width).ok_or_else(|| bad_value(text, name, width))?;

            for (place, &node) in nodes.iter().enumerate() {
                values[circuit.position(node)] = Some(number.bit(place as u64));
            }
        }
        Ok(Self { values })
    }

    /// The value of the input bit at this position, if it has been given one.
    pub fn get(&self, position: usize) -> Option<bool> {
        self.values[position]
    }

    /// The whole pattern in which the inputs without a value are 0.
    pub fn filled_with_zeros(&self) -> Assignment {
        Assignment::from_fn(self.values.len(), |position| {
            self.get(position) == Some(true)
        })
    }
}

/// The names by which a circuit's inputs can be set.
struct InputNames<'a> {
    circuit: &'a Circuit,
    ports: FxHashMap<&'a str, &'a Port>,
    buses: Vec<Bus>,
}

impl<'a> InputNames<'a> {
    fn new(circuit: &'a Circuit) -> Self {
        let inputs = &circuit.inputs;
        let by_name = inputs.iter().map(|port| (port.name.as_str(), port));
        Self {
            circuit,
            ports: by_name.collect(),
            buses: Bus::group(inputs),
        }
    }

    /// The input nodes that the name stands for, least significant first.
    fn find(&self, name: &str) -> Option<Vec<NodeId>> {
        if let Some(port) = self.ports.get(name) {
            return Some(port.nodes.clone());
        }

        let bits = Bus::find(&self.buses, name.trim())?;
        let nodes = bits.iter().map(|bit| bit.node(&self.circuit.inputs));
        Some(nodes.collect())
    }

    fn no_such_input(&self, name: &str) -> Diagnostic {
        let inputs = || self.buses.iter().map(|bus| bus.name.as_str());
        let help = match nearest_name(name, inputs()) {
            Some(nearest) => format!("did you mean `{nearest}`?"),
            None => format!("its inputs are {}", quoted_list(inputs())),
        };

        let message = format!("`{}` has no input `{name}`", self.circuit.name);
        Diagnostic::new(Code::BadArgument, message).help(help)
    }
}

fn bad_value(text: &str, name: &str, width: usize) -> QueryError {
    let bits = counted(width, "bit");
    let message = format!("`{text}` is not a value for `{name}`, which has {bits}");
    let help = "write a decimal number, `0x` or `0b` digits, a literal such as `4'b1010`, or \
                exactly one 0 or 1 for each bit";
    Diagnostic::new(Code::BadArgument, message)
        .help(help)
        .into()
}
