//! Reads AIGER, up to version 1.9.
//!
//! The binary gates of an `.aig` file are first replaced by a line of text, so that the rest of
//! the file can be shown in diagnostics like any other.

use rustc_hash::{FxHashMap, FxHashSet};

use super::netlist::{Netlist, Text, Timing, malformed};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::source::{FileId, Span};
use crate::syntax::{Context, Direction, ExprId, GateKind, Name, Provenance};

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
        let is_binary = words.next().filter(|magic| matches!(*magic, "aag" | "aig"))? == "aig";
        let mut counts =
            words.map(|word| word.parse().ok().filter(|&count| count < 1 << 31)).collect::<Option<Vec<u32>>>()?;
        (5..=9).contains(&counts.len()).then(|| counts.resize(9, 0))?;
        let [variables, inputs, latches, outputs, gates, bad, constraints, justice, fairness] =
            counts.try_into().ok()?;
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
    let Some(header) = Header::parse(&String::from_utf8_lossy(first)).filter(|header| !header.has_liveness) else {
        return (String::from_utf8_lossy(first).into(), Vec::new());
    };
    let listed = header.outputs.iter().map(|&count| count as usize).sum::<usize>() + header.latches as usize;
    let (before, binary) = bytes.split_at(first.len() + lines.take(listed).map(<[u8]>::len).sum::<usize>());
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
    let gates: Vec<_> = (0..header.gates).map_while(|_| Some([number()?, number()?])).collect();
    let after = if gates.len() == header.gates as usize { rest.as_slice() } else { &[] };
    (format!("{}(binary gates)\n{}", String::from_utf8_lossy(before), String::from_utf8_lossy(after)), gates)
}

pub(crate) fn read_aiger(file: FileId, binary_gates: &[[u32; 2]], provenance: Provenance, context: &mut Context) {
    let text = Text::new(file, context.sources);
    let mut lines = text.lines();
    let first = lines.next().unwrap_or(&text.text);
    let mut netlist = Netlist::new(context.tree, &text.stem, text.span(first), provenance);
    let header = Header::parse(first).ok_or_else(|| {
        malformed(text.span(first), "this is not an AIGER header", "it is `aag` or `aig`, and 5 to 9 counts below 2^31")
    });
    let parsed = header.and_then(|header| {
        Sections { text: &text, lines: &mut lines, header, header_span: text.span(first) }.read(binary_gates)
    });
    if let Err(diagnostic) = parsed.and_then(|graph| graph.build(&mut netlist)) {
        netlist.reject(*diagnostic);
    }
    netlist.finish();
}

/// A line's literals.
type Entry = ([u32; 3], Span);

#[derive(Default)]
struct Graph<'t> {
    inputs: Vec<Entry>,
    latches: Vec<Entry>,
    outputs: [Vec<Entry>; 3],
    gates: Vec<Entry>,
    symbols: FxHashMap<(char, usize), (&'t str, Span)>,
}

struct Sections<'t, 'l> {
    text: &'t Text,
    lines: &'l mut dyn Iterator<Item = &'t str>,
    header: Header,
    header_span: Span,
}

impl<'t> Sections<'t, '_> {
    fn read(mut self, binary_gates: &[[u32; 2]]) -> Result<Graph<'t>, Box<Diagnostic>> {
        let Header { is_binary, variables, inputs, latches, outputs, gates, has_liveness } = self.header;
        if has_liveness {
            let refusal = Diagnostic::new(Code::Unsupported, "justice and fairness properties are not supported");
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
        if is_binary && inputs as usize > MOST_IDLE_INPUTS + 2 * binary_gates.len() + self.text.text.len() {
            return Err(malformed(
                self.header_span,
                "the header claims far more inputs than the file uses",
                "check that the file is whole",
            ));
        }
        let listed = if is_binary { Vec::new() } else { self.section(inputs, "input", 1..=1)? };
        let mut graph = Graph { inputs: listed, ..Graph::default() };
        graph.latches = self.section(latches, "latch", if is_binary { 1..=2 } else { 2..=3 })?;
        for (section, count) in graph.outputs.iter_mut().zip(outputs) {
            *section = self.section(count, "output", 1..=1)?;
        }
        if is_binary {
            graph.gates = self.binary_gates(binary_gates)?;
            graph.inputs = (1..=inputs).map(|variable| ([2 * variable, 0, 0], self.header_span)).collect();
            for (variable, (literals, _)) in (inputs + 1..).zip(&mut graph.latches) {
                *literals = [2 * variable, literals[0], literals[1]];
            }
        } else {
            graph.gates = self.section(gates, "gate", 3..=3)?;
        }
        if let Some(&(_, span)) = graph.latches.iter().find(|&&([own, _, reset], _)| reset > 1 && reset != own) {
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
        let message = format!("the header promises {promised} of kind \"{what}\", but the file holds {found}");
        malformed(self.header_span, message, "the file may have been cut off, or changed as if it were text")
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
            let literals = line
                .split_ascii_whitespace()
                .map(|word| word.parse::<u32>().ok().filter(|&literal| literal <= highest));
            let Some(mut literals) =
                literals.collect::<Option<Vec<u32>>>().filter(|literals| lengths.contains(&literals.len()))
            else {
                let help =
                    format!("it needs {}, from 0 to {highest}", crate::text::counted(*lengths.start(), "literal"));
                return Err(malformed(span, format!("this should be {what} {} of {count}", entries.len() + 1), &help));
            };
            literals.resize(3, 0);
            entries.push(([literals[0], literals[1], literals[2]], span));
        }
        Ok(entries)
    }

    fn binary_gates(&mut self, differences: &[[u32; 2]]) -> Result<Vec<Entry>, Box<Diagnostic>> {
        let span = self.lines.next().map_or(self.header_span, |line| self.text.span(line));
        if differences.len() < self.header.gates as usize {
            return Err(self.cut_short("gate", self.header.gates, differences.len()));
        }
        let gate = |(variable, &[first, second]): (u32, &[u32; 2])| {
            let left = (2 * variable).checked_sub(first).filter(|_| first > 0)?;
            Some(([2 * variable, left, left.checked_sub(second)?], span))
        };
        let gates = (self.header.inputs + self.header.latches + 1..).zip(differences).map(gate).collect::<Option<_>>();
        gates.ok_or_else(|| {
            malformed(
                span,
                "a gate reads a literal that cannot exist",
                "the file may have been changed as if it were text",
            )
        })
    }

    fn symbols(&mut self, graph: &mut Graph<'t>) -> Result<(), Box<Diagnostic>> {
        let Header { inputs, latches, outputs: [outputs, bad, constraints], .. } = self.header;
        for line in self.lines.take_while(|line| line.trim_end() != "c").filter(|line| !line.trim().is_empty()) {
            // Some tools start the comment on the line of its `c`.
            if line.strip_prefix('c').is_some_and(|rest| !rest.starts_with(|c: char| c.is_ascii_digit())) {
                break;
            }
            let symbol = line.split_once(' ').and_then(|(key, name)| {
                let (kind, count) = [('i', inputs), ('l', latches), ('o', outputs), ('b', bad), ('c', constraints)]
                    .into_iter()
                    .find(|kind| key.starts_with(kind.0))?;
                let position = key[1..].parse().ok().filter(|&position| position < count as usize)?;
                Some(((kind, position), name.trim())).filter(|(_, name)| !name.is_empty())
            });
            if symbol.is_none_or(|(key, name)| graph.symbols.insert(key, (name, self.text.span(name))).is_some()) {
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

/// The net of each variable, and of its negation.
struct Nets<'n, 'a> {
    netlist: &'n mut Netlist<'a>,
    of_literal: FxHashMap<u32, Name>,
}

impl Nets<'_, '_> {
    fn define(&mut self, literal: u32, name: Name, span: Span) -> Result<(), Box<Diagnostic>> {
        if literal < 2 || literal % 2 == 1 {
            return Err(malformed(
                span,
                format!("literal {literal} cannot be defined"),
                "an input, latch or gate has an even literal, from 2 up",
            ));
        }
        let Some(earlier) = self.of_literal.insert(literal, name) else { return Ok(()) };
        let twice = Diagnostic::new(Code::MultipleDrivers, format!("literal {literal} is defined twice"))
            .label(span, "again here");
        Err(twice.label(earlier.span, "first here").help("give each input, latch and gate its own variable").into())
    }

    fn read(&mut self, literal: u32, span: Span) -> ExprId {
        if literal < 2 {
            return self.netlist.constant(literal == 1, span);
        }
        let name = self.of_literal.get(&literal).copied().unwrap_or_else(|| {
            let name = self.netlist.hidden_net(&format!("n{literal}"), span);
            self.of_literal.insert(literal, name);
            if literal % 2 == 1 {
                let plain = self.read(literal - 1, span);
                self.netlist.gate(GateKind::Not, name, &[plain], span);
            }
            name
        });
        self.netlist.tree.reference(Name { span, ..name })
    }
}

impl Graph<'_> {
    /// A name that its side of the ports does not have yet.
    fn port(
        &self,
        kind: char,
        position: usize,
        span: Span,
        taken: &mut FxHashSet<String>,
        netlist: &mut Netlist,
    ) -> Name {
        let (mut text, span) = self
            .symbols
            .get(&(kind, position))
            .map_or((format!("{kind}{position}"), span), |&(name, span)| (name.into(), span));
        while !taken.insert(text.clone()) {
            text = format!("{text}${kind}{position}");
        }
        netlist.net(&text, span)
    }

    fn build(&self, netlist: &mut Netlist) -> Result<(), Box<Diagnostic>> {
        let (mut nets, mut taken) = (Nets { netlist, of_literal: FxHashMap::default() }, FxHashSet::default());
        for (kind, entries) in [('i', &self.inputs), ('l', &self.latches)] {
            for (position, &([literal, ..], span)) in entries.iter().enumerate() {
                let name = self.port(kind, position, span, &mut taken, nets.netlist);
                nets.define(literal, name, span)?;
                if kind == 'i' {
                    nets.netlist.port(name, Direction::Input);
                }
            }
        }
        for &([literal, ..], span) in &self.gates {
            let name = nets.netlist.hidden_net(&format!("n{literal}"), span);
            nets.define(literal, name, span)?;
        }
        for &([literal, a, b], span) in &self.gates {
            let operands = [nets.read(a, span), nets.read(b, span)];
            nets.netlist.gate(GateKind::And, nets.of_literal[&literal], &operands, span);
        }
        for &([literal, next, _], span) in &self.latches {
            let next = nets.read(next, span);
            nets.netlist.storage(nets.of_literal[&literal], next, Timing::Unclocked, &[]);
        }
        let (inner, mut outer) = (taken, FxHashSet::default());
        for (kind, entries) in ['o', 'b', 'c'].into_iter().zip(&self.outputs) {
            for (position, &([literal, ..], span)) in entries.iter().enumerate() {
                let (value, mut name) =
                    (nets.read(literal, span), self.port(kind, position, span, &mut outer, nets.netlist));
                let text = nets.netlist.tree.text(name).to_owned();
                if inner.contains(&text) {
                    name = nets.netlist.hidden_net(&text, name.span);
                }
                nets.netlist.assign(name, value);
                nets.netlist.port(name, Direction::Output);
            }
        }
        if let Some(&(_, span)) = self.outputs[2].first() {
            let note =
                Diagnostic::new(Code::Unsupported, "the file's constraints are read as outputs, and not assumed")
                    .label(span, "the first constraint");
            nets.netlist
                .module
                .diagnostics
                .push(note.severity(Severity::Note).help("to assume one, name it: `--require c0`"));
        }
        Ok(())
    }
}
