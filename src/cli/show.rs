//! Pieces of text and JSON that several results share.

use std::io::{self, Write};

use serde::Serialize;

use super::status::Status;
use crate::circuit::{Answer, Bus, Circuit, NodeId, Port};
use crate::engine::{Outcome, Stage};
use crate::query::bits_of;
use crate::support::text::{counted, printable};

/// What every result says of its design.
#[derive(Serialize)]
pub(crate) struct About {
    top: String,
    /// If not 0, the result covers every state of these, reachable or not.
    flip_flops: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<String>,
    #[serde(skip)]
    pub size: String,
}

pub(crate) fn cut_note(circuit: &Circuit) -> Option<String> {
    let flip_flops = Some(circuit.state_bits()).filter(|&count| count > 0)?;
    Some(format!(
        "With {} cut open, this covers any state, reachable or not.",
        counted(flip_flops, "flip-flop")
    ))
}

impl About {
    pub fn new(circuit: &Circuit) -> Self {
        Self::with_gates(circuit, circuit.gate_counts().total())
    }

    pub fn with_gates(circuit: &Circuit, gates: usize) -> Self {
        let (flip_flops, note) = (circuit.state_bits(), cut_note(circuit));
        let [inputs, outputs] =
            [&circuit.inputs, &circuit.outputs].map(|ports| Bus::group(ports).len());
        let size = format!(
            "{}: {}, {}, {}",
            printable(&circuit.name),
            counted(inputs, "input"),
            counted(outputs, "output"),
            counted(gates, "gate")
        );
        Self {
            top: circuit.name.clone(),
            flip_flops,
            note,
            size,
        }
    }

    pub fn write_note(&self, out: &mut dyn Write) -> io::Result<()> {
        self.note
            .iter()
            .try_for_each(|note| writeln!(out, "{note}"))
    }

    /// Ends with an empty line.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", self.size)?;
        self.write_note(out)?;
        writeln!(out)
    }
}

/// Bits, most significant first, as `1` or `8'h2f`.
pub(crate) fn literal(bits: &str) -> String {
    if bits.len() == 1 {
        return bits.into();
    }
    let digit = |group: &[u8]| {
        char::from_digit(
            group
                .iter()
                .fold(0, |sum, bit| sum * 2 + u32::from(bit - b'0')),
            16,
        )
    };
    format!(
        "{}'h{}",
        bits.len(),
        bits.as_bytes()
            .rchunks(4)
            .rev()
            .filter_map(digit)
            .collect::<String>()
    )
}

/// The literal, and beside one of several bits that is short enough to read, its decimal value.
pub(crate) fn number(bits: &str) -> String {
    match u64::from_str_radix(bits, 2) {
        Ok(value) if value > 9 => format!("{} ({value})", literal(bits)),
        _ => literal(bits),
    }
}

pub(crate) fn bus_bits(bus: &Bus, ports: &[Port], value: impl Fn(NodeId) -> bool) -> String {
    bits_of(bus.bits.iter().map(|bit| bit.node(ports)), value)
}

/// A line for each bus: its name and value.
pub(crate) fn bus_lines(ports: &[Port], value: impl Fn(NodeId) -> bool) -> Vec<Vec<String>> {
    Bus::group(ports)
        .iter()
        .map(|bus| {
            vec![
                printable(&bus.name).into(),
                number(&bus_bits(bus, ports, &value)),
            ]
        })
        .collect()
}

/// `a=4'h3 en=1`, cut short if it would pass `most` characters.
pub(crate) fn inline<'a>(
    buses: impl ExactSizeIterator<Item = &'a Bus>,
    ports: &[Port],
    value: impl Fn(NodeId) -> bool,
    most: usize,
) -> String {
    let (mut text, total) = (String::new(), buses.len());
    for (shown, bus) in buses.enumerate() {
        let setting = format!(
            "{}={} ",
            printable(&bus.name),
            literal(&bus_bits(bus, ports, &value))
        );
        if text.len() + setting.len() > most {
            return format!(
                "{text}... {}",
                counted(
                    total - shown,
                    if shown == 0 { "input" } else { "more input" }
                )
            );
        }
        text += &setting;
    }
    if total == 0 {
        "any input".into()
    } else {
        text.trim_end().into()
    }
}

/// Inputs that are 0 are left out of a long list.
pub(crate) fn write_inputs(
    circuit: &Circuit,
    value: impl Fn(NodeId) -> bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut lines = bus_lines(&circuit.inputs, value);
    let total = lines.len();
    if total > 40 {
        lines.retain(|line| {
            line[1]
                .rsplit('h')
                .next()
                .is_some_and(|digits| digits.contains(|c| c != '0'))
        });
    }
    write!(out, "{}", crate::support::text::columns("  ", &lines))?;
    if lines.len() < total {
        writeln!(
            out,
            "  and 0 for the other {}",
            counted(total - lines.len(), "input")
        )
    } else {
        Ok(())
    }
}

/// Text that goes before a result, or after it.
pub(crate) fn write_optional(
    text: Option<&String>,
    before: &str,
    after: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    text.iter()
        .try_for_each(|text| write!(out, "{before}{text}{after}"))
}

/// The verdict of a search for a counterexample.
#[derive(Serialize)]
pub(crate) struct Decision {
    pub verdict: &'static str,
    engine: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
}

impl Decision {
    pub fn new(outcome: &Outcome, if_none: &'static str, if_found: &'static str) -> (Self, Status) {
        let (verdict, status, reason) = match outcome.answer {
            Answer::Unsatisfiable => (if_none, Status::Yes, None),
            Answer::Satisfiable(_) => (if_found, Status::No, None),
            Answer::Unknown(limit) => ("unknown", Status::Undecided, Some(limit.to_string())),
        };
        (
            Self {
                verdict,
                engine: outcome.stage.map(Stage::name),
                reason,
            },
            status,
        )
    }

    /// The stage that decided, or the reason why none did.
    pub fn remark(&self) -> String {
        self.engine
            .map(|engine| format!("[{engine}]"))
            .or(self.reason.as_ref().map(|reason| format!("({reason})")))
            .unwrap_or_default()
    }

    pub fn write(&self, subject: &str, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}: {subject}   {}", self.verdict, self.remark())
    }
}
