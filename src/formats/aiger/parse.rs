//! Reads the sections of an AIGER file, up to version 1.9.
//!
//! The binary gates of an `.aig` file are first replaced by a line of text, so that the rest of
//! the file can be shown in diagnostics like any other.

use crate::diagnostic::{Code, Diagnostic};
use crate::formats::text::{Text, malformed};
use crate::source::Span;
use rustc_hash::FxHashMap;

/// The inputs of a binary file take no bytes. This many may be neither read nor named.
const MOST_IDLE_INPUTS: usize = 100_000;

#[derive(Clone, Copy)]
struct Header {
    is_binary: bool,
    variables: u32,
    inputs: u32,
    latches: u32,
    /// Outputs, bad states and constraints.
    outputs: [u32; 3],
    gates: u32,
    has_liveness: bool,
}

impl Header {
    fn parse(line: &str) -> Option<Self> {
        let mut words = line.split_ascii_whitespace();
        let is_binary = words
            .next()
            .filter(|magic| matches!(*magic, "aag" | "aig"))?
            == "aig";
        let mut counts = words
            .map(|word| word.parse().ok().filter(|&count| count < 1 << 31))
            .collect::<Option<Vec<u32>>>()?;
        (5..=9)
            .contains(&counts.len())
            .then(|| counts.resize(9, 0))?;
        let [
            variables,
            inputs,
            latches,
            outputs,
            gates,
            bad,
            constraints,
            justice,
            fairness,
        ] = counts.try_into().ok()?;
        Some(Self {
            is_binary,
            variables,
            inputs,
            latches,
            outputs: [outputs, bad, constraints],
            gates,
            has_liveness: justice + fairness > 0,
        })
    }
}

/// The text of a binary file, and the two differences that encode each of its gates, as far as
/// they can be read.
pub(crate) fn aiger_text(bytes: &[u8]) -> (String, Vec<[u32; 2]>) {
    let mut lines = bytes.split_inclusive(|&byte| byte == b'\n');
    let first = lines.next().unwrap_or_default();
    let Some(header) =
        Header::parse(&String::from_utf8_lossy(first)).filter(|header| !header.has_liveness)
    else {
        return (String::from_utf8_lossy(first).into(), Vec::new());
    };
    let listed = header
        .outputs
        .iter()
        .map(|&count| count as usize)
        .sum::<usize>()
        + header.latches as usize;
    let (before, binary) =
        bytes.split_at(first.len() + lines.take(listed).map(<[u8]>::len).sum::<usize>());
    let mut rest = binary.iter();
    let mut number = || {
        let mut value = 0_u64;
        for shift in (0..35).step_by(7) {
            let byte = rest.next()?;
            value |= u64::from(byte & 0x7f) << shift;
            if byte & 0x80 == 0 {
                return value.try_into().ok();
            }
        }
        None
    };
    let gates: Vec<_> = (0..header.gates)
        .map_while(|_| Some([number()?, number()?]))
        .collect();
    let after = if gates.len() == header.gates as usize {
        rest.as_slice()
    } else {
        &[]
    };
    (
        format!(
            "{}(binary gates)\n{}",
            String::from_utf8_lossy(before),
            String::from_utf8_lossy(after)
        ),
        gates,
    )
}

/// A line's literals.
type Entry = ([u32; 3], Span);

#[derive(Default)]
pub(super) struct Graph<'t> {
    pub inputs: Vec<Entry>,
    pub latches: Vec<Entry>,
    pub outputs: [Vec<Entry>; 3],
    pub gates: Vec<Entry>,
    pub symbols: FxHashMap<(char, usize), (&'t str, Span)>,
}

impl<'t> Graph<'t> {
    pub fn read(text: &'t Text, binary_gates: &[[u32; 2]]) -> Result<Self, Box<Diagnostic>> {
        let mut lines = text.lines();
        let first = lines.next().unwrap_or(&text.text);
        let header_span = text.span(first);
        let header = Header::parse(first).ok_or_else(|| {
            malformed(
                header_span,
                "this is not an AIGER header",
                "it is `aag` or `aig`, and 5 to 9 counts below 2^31",
            )
        })?;
        Sections {
            text,
            lines: &mut lines,
            header,
            header_span,
        }
        .read(binary_gates)
    }
}

struct Sections<'t, 'l> {
    text: &'t Text,
    lines: &'l mut dyn Iterator<Item = &'t str>,
    header: Header,
    header_span: Span,
}

impl<'t> Sections<'t, '_> {
    fn read(mut self, binary_gates: &[[u32; 2]]) -> Result<Graph<'t>, Box<Diagnostic>> {
        let Header {
            is_binary,
            variables,
            inputs,
            latches,
            outputs,
            gates,
            has_liveness,
        } = self.header;
        if has_liveness {
            let refusal = Diagnostic::new(
                Code::Unsupported,
                "justice and fairness properties are not supported",
            );
            return Err(refusal
                .label(self.header_span, "this header has some")
                .help("they are about infinite runs; use a model checker")
                .into());
        }
        let defined = u64::from(inputs) + u64::from(latches) + u64::from(gates);
        if defined > u64::from(variables) || is_binary && defined != u64::from(variables) {
            return Err(malformed(
                self.header_span,
                "the header's counts do not add up",
                "the first count covers the inputs, latches and gates together",
            ));
        }
        if is_binary
            && inputs as usize > MOST_IDLE_INPUTS + 2 * binary_gates.len() + self.text.text.len()
        {
            return Err(malformed(
                self.header_span,
                "the header claims far more inputs than the file uses",
                "check that the file is whole",
            ));
        }
        let listed = if is_binary {
            Vec::new()
        } else {
            self.section(inputs, "input", 1..=1)?
        };
        let mut graph = Graph {
            inputs: listed,
            ..Graph::default()
        };
        graph.latches = self.section(latches, "latch", if is_binary { 1..=2 } else { 2..=3 })?;
        for (section, count) in graph.outputs.iter_mut().zip(outputs) {
            *section = self.section(count, "output", 1..=1)?;
        }
        if is_binary {
            graph.gates = self.binary_gates(binary_gates)?;
            graph.inputs = (1..=inputs)
                .map(|variable| ([2 * variable, 0, 0], self.header_span))
                .collect();
            for (variable, (literals, _)) in (inputs + 1..).zip(&mut graph.latches) {
                *literals = [2 * variable, literals[0], literals[1]];
            }
        } else {
            graph.gates = self.section(gates, "gate", 3..=3)?;
        }
        if let Some(&(_, span)) = graph
            .latches
            .iter()
            .find(|&&([own, _, reset], _)| reset > 1 && reset != own)
        {
            return Err(malformed(
                span,
                "this latch's initial value is not valid",
                "it is 0, 1, or the latch's own literal",
            ));
        }
        self.symbols(&mut graph)?;
        Ok(graph)
    }

    fn cut_short(&self, what: &str, promised: u32, found: usize) -> Box<Diagnostic> {
        let message = format!(
            "the header promises {promised} of kind \"{what}\", but the file holds {found}"
        );
        malformed(
            self.header_span,
            message,
            "the file may have been cut off, or changed as if it were text",
        )
    }

    fn section(
        &mut self,
        count: u32,
        what: &str,
        lengths: std::ops::RangeInclusive<usize>,
    ) -> Result<Vec<Entry>, Box<Diagnostic>> {
        let mut entries = Vec::new();
        while entries.len() < count as usize {
            let line = self
                .lines
                .next()
                .filter(|line| *line != "(binary gates)")
                .ok_or_else(|| self.cut_short(what, count, entries.len()))?;
            let (span, highest) = (self.text.span(line), 2 * self.header.variables + 1);
            let literals = line.split_ascii_whitespace().map(|word| {
                word.parse::<u32>()
                    .ok()
                    .filter(|&literal| literal <= highest)
            });
            let Some(mut literals) = literals
                .collect::<Option<Vec<u32>>>()
                .filter(|literals| lengths.contains(&literals.len()))
            else {
                let help = format!(
                    "it needs {}, from 0 to {highest}",
                    crate::support::text::counted(*lengths.start(), "literal")
                );
                return Err(malformed(
                    span,
                    format!("this should be {what} {} of {count}", entries.len() + 1),
                    &help,
                ));
            };
            literals.resize(3, 0);
            entries.push(([literals[0], literals[1], literals[2]], span));
        }
        Ok(entries)
    }

    fn binary_gates(&mut self, differences: &[[u32; 2]]) -> Result<Vec<Entry>, Box<Diagnostic>> {
        let span = self
            .lines
            .next()
            .map_or(self.header_span, |line| self.text.span(line));
        if differences.len() < self.header.gates as usize {
            return Err(self.cut_short("gate", self.header.gates, differences.len()));
        }
        let gate = |(variable, &[first, second]): (u32, &[u32; 2])| {
            let left = (2 * variable).checked_sub(first).filter(|_| first > 0)?;
            Some(([2 * variable, left, left.checked_sub(second)?], span))
        };
        let gates = (self.header.inputs + self.header.latches + 1..)
            .zip(differences)
            .map(gate)
            .collect::<Option<_>>();
        gates.ok_or_else(|| {
            malformed(
                span,
                "a gate reads a literal that cannot exist",
                "the file may have been changed as if it were text",
            )
        })
    }

    fn symbols(&mut self, graph: &mut Graph<'t>) -> Result<(), Box<Diagnostic>> {
        let Header {
            inputs,
            latches,
            outputs: [outputs, bad, constraints],
            ..
        } = self.header;
        for line in self
            .lines
            .take_while(|line| line.trim_end() != "c")
            .filter(|line| !line.trim().is_empty())
        {
            // Some tools start the comment on the line of its `c`.
            if line
                .strip_prefix('c')
                .is_some_and(|rest| !rest.starts_with(|c: char| c.is_ascii_digit()))
            {
                break;
            }
            let symbol = line.split_once(' ').and_then(|(key, name)| {
                let (kind, count) = [
                    ('i', inputs),
                    ('l', latches),
                    ('o', outputs),
                    ('b', bad),
                    ('c', constraints),
                ]
                .into_iter()
                .find(|kind| key.starts_with(kind.0))?;
                let position = key[1..]
                    .parse()
                    .ok()
                    .filter(|&position| position < count as usize)?;
                Some(((kind, position), name.trim())).filter(|(_, name)| !name.is_empty())
            });
            if symbol.is_none_or(|(key, name)| {
                graph
                    .symbols
                    .insert(key, (name, self.text.span(name)))
                    .is_some()
            }) {
                let help = "after the gates come names such as `i0 enable`, one for each port at most; check the header's counts";
                return Err(malformed(
                    self.text.span(line),
                    "this line names no input, latch or output that needs a name",
                    help,
                ));
            }
        }
        Ok(())
    }
}
