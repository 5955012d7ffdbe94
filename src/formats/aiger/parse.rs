//! Parses the sections of an AIGER file, and checks them against its header.
//!
//! The sections have no markers, so only the header's counts say where one ends. Parsing therefore
//! stops at the first error.

use std::ops::RangeInclusive;

use super::binary::{BinaryGate, GATES_PLACEHOLDER};
use super::graph::{AndGate, Graph, Latch, Literal, PortId, PortKind, SymbolTable, Terminal};
use super::header::Header;
use crate::diagnostic::{Code, Diagnostic};
use crate::formats::reading::{FileText, ReadResult, malformed};
use crate::source::Span;
use crate::support::text::counted;

/// The inputs of a binary file take no bytes, so a short file could claim billions. This many are
/// allowed beyond those that the file has room to read or to name.
const MOST_UNUSED_INPUTS: usize = 100_000;

/// The most literals that a line of any section has.
const MOST_LITERALS: usize = 3;

/// Parses a file. For a binary one, `binary_gates` are the gates that were taken out of its text.
pub(super) fn parse<'t>(text: &'t FileText, binary_gates: &[BinaryGate]) -> ReadResult<Graph<'t>> {
    let mut lines = text.lines();
    let first_line = lines.next().unwrap_or(text.as_str());
    let header_span = text.span(first_line);

    let Some(header) = Header::parse(first_line) else {
        return Err(malformed(
            header_span,
            "this is not an AIGER header",
            "it is `aag` or `aig`, and 5 to 9 counts below 2^31",
        ));
    };

    let parser = Parser {
        text,
        lines,
        binary_gates,
        header,
        header_span,
    };
    parser.graph()
}

/// A position in a file whose header has been read.
struct Parser<'t, 'g, Lines> {
    text: &'t FileText,
    /// The lines that are still to be read.
    lines: Lines,
    binary_gates: &'g [BinaryGate],
    header: Header,
    header_span: Span,
}

/// A line of a section.
struct Entry {
    /// Those that the line does not have are 0.
    literals: [Literal; MOST_LITERALS],
    span: Span,
}

impl<'t, Lines: Iterator<Item = &'t str>> Parser<'t, '_, Lines> {
    fn graph(mut self) -> ReadResult<Graph<'t>> {
        self.check_header()?;

        let inputs = self.inputs()?;
        let latches = self.latches()?;
        let outputs = self.terminals(self.header.outputs, "output")?;
        let bad_states = self.terminals(self.header.bad_states, "output")?;
        let constraints = self.terminals(self.header.constraints, "output")?;
        let gates = if self.header.is_binary {
            self.binary_gates()?
        } else {
            self.ascii_gates()?
        };

        check_initial_values(&latches)?;
        let symbols = self.symbols()?;

        Ok(Graph {
            inputs,
            latches,
            outputs,
            bad_states,
            constraints,
            gates,
            symbols,
        })
    }

    fn check_header(&self) -> ReadResult<()> {
        if self.header.has_liveness {
            let message = "justice and fairness properties are not supported";
            let refusal = Diagnostic::new(Code::Unsupported, message)
                .label(self.header_span, "this header has some")
                .help("they are about infinite runs; use a model checker");
            return Err(refusal.into());
        }

        if !self.header.counts_add_up() {
            return Err(malformed(
                self.header_span,
                "the header's counts do not add up",
                "the first count covers the inputs, latches and gates together",
            ));
        }

        // A gate can read two inputs, and any other use of one takes at least a byte of text.
        let usable_inputs = 2 * self.binary_gates.len() + self.text.as_str().len();
        let most_inputs = MOST_UNUSED_INPUTS + usable_inputs;
        if self.header.is_binary && self.header.inputs as usize > most_inputs {
            return Err(malformed(
                self.header_span,
                "the header claims far more inputs than the file uses",
                "check that the file is whole",
            ));
        }
        Ok(())
    }

    fn inputs(&mut self) -> ReadResult<Vec<Terminal>> {
        if !self.header.is_binary {
            return self.terminals(self.header.inputs, "input");
        }

        let inputs = (1..=self.header.inputs).map(|variable| Terminal {
            literal: 2 * variable,
            span: self.header_span,
        });
        Ok(inputs.collect())
    }

    /// A latch's line has its own literal, its next value, and perhaps its initial value. A binary
    /// file leaves out the first.
    fn latches(&mut self) -> ReadResult<Vec<Latch>> {
        let is_binary = self.header.is_binary;
        let lengths = if is_binary { 1..=2 } else { 2..=3 };
        let entries = self.section(self.header.latches, "latch", lengths)?;

        let first_variable = self.header.inputs + 1;
        let latches = (first_variable..).zip(entries).map(|(variable, entry)| {
            let [literal, next, initial] = match entry.literals {
                [next, initial, _] if is_binary => [2 * variable, next, initial],
                literals => literals,
            };
            Latch {
                literal,
                next,
                initial,
                span: entry.span,
            }
        });
        Ok(latches.collect())
    }

    /// Reads a section that has one literal on each line.
    fn terminals(&mut self, count: u32, what: &str) -> ReadResult<Vec<Terminal>> {
        let entries = self.section(count, what, 1..=1)?;
        let terminals = entries.into_iter().map(|Entry { literals, span }| {
            let [literal, ..] = literals;
            Terminal { literal, span }
        });
        Ok(terminals.collect())
    }

    fn ascii_gates(&mut self) -> ReadResult<Vec<AndGate>> {
        let entries = self.section(self.header.gates, "gate", 3..=3)?;
        let gates = entries.into_iter().map(|Entry { literals, span }| {
            let [literal, left, right] = literals;
            AndGate {
                literal,
                left,
                right,
                span,
            }
        });
        Ok(gates.collect())
    }

    fn binary_gates(&mut self) -> ReadResult<Vec<AndGate>> {
        // All the gates have the span of the one line that stands for them.
        let span = match self.lines.next() {
            Some(placeholder) => self.text.span(placeholder),
            None => self.header_span,
        };
        if self.binary_gates.len() < self.header.gates as usize {
            return Err(self.cut_short("gate", self.header.gates, self.binary_gates.len()));
        }

        let first_variable = self.header.inputs + self.header.latches + 1;
        let mut gates = Vec::with_capacity(self.binary_gates.len());
        for (variable, stored) in (first_variable..).zip(self.binary_gates) {
            let literal = 2 * variable;
            let Some((left, right)) = stored.operands(literal) else {
                return Err(malformed(
                    span,
                    "a gate reads a literal that cannot exist",
                    "the file may have been changed as if it were text",
                ));
            };
            gates.push(AndGate {
                literal,
                left,
                right,
                span,
            });
        }
        Ok(gates)
    }

    /// Reads `count` lines, each with a number of literals that is among `lengths`. Messages call
    /// each line a `what`.
    fn section(
        &mut self,
        count: u32,
        what: &str,
        lengths: RangeInclusive<usize>,
    ) -> ReadResult<Vec<Entry>> {
        let highest = self.header.highest_literal();

        let mut entries = Vec::new();
        while entries.len() < count as usize {
            let Some(line) = self.lines.next().filter(|&line| line != GATES_PLACEHOLDER) else {
                return Err(self.cut_short(what, count, entries.len()));
            };

            let span = self.text.span(line);
            let Some(literals) = parse_literals(line, &lengths, highest) else {
                let message = format!("this should be {what} {} of {count}", entries.len() + 1);
                let needed = counted(*lengths.start(), "literal");
                let help = format!("it needs {needed}, from 0 to {highest}");
                return Err(malformed(span, message, &help));
            };
            entries.push(Entry { literals, span });
        }
        Ok(entries)
    }

    /// Reads the symbol table, which runs to the comment section or to the end of the file.
    fn symbols(&mut self) -> ReadResult<SymbolTable<'t>> {
        let mut symbols = SymbolTable::default();
        for line in &mut self.lines {
            if starts_comment_section(line) {
                break;
            }
            if line.trim().is_empty() {
                continue;
            }

            match parse_symbol(line, &self.header) {
                Some((port, name)) if !symbols.contains_key(&port) => symbols.insert(port, name),
                _ => return Err(bad_symbol(self.text.span(line))),
            };
        }
        Ok(symbols)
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
}

/// `None` unless the line has only literals up to `highest`, and their number is among `lengths`.
fn parse_literals(
    line: &str,
    lengths: &RangeInclusive<usize>,
    highest: Literal,
) -> Option<[Literal; MOST_LITERALS]> {
    let mut literals = [0; MOST_LITERALS];
    let mut length = 0;
    for word in line.split_ascii_whitespace() {
        let literal = word.parse().ok().filter(|&literal| literal <= highest)?;
        *literals.get_mut(length)? = literal;
        length += 1;
    }
    lengths.contains(&length).then_some(literals)
}

fn check_initial_values(latches: &[Latch]) -> ReadResult<()> {
    for latch in latches {
        if latch.initial > 1 && latch.initial != latch.literal {
            return Err(malformed(
                latch.span,
                "this latch's initial value is not valid",
                "it is 0, 1, or the latch's own literal",
            ));
        }
    }
    Ok(())
}

/// The comment section starts with a `c` on a line of its own, though some tools start the comment
/// on that line. A `c` with a digit after it names a constraint.
fn starts_comment_section(line: &str) -> bool {
    line.strip_prefix('c')
        .is_some_and(|rest| !rest.starts_with(|c: char| c.is_ascii_digit()))
}

/// Parses a line such as `i0 enable`. `None` if it has no name, or the header has no such port.
fn parse_symbol<'t>(line: &'t str, header: &Header) -> Option<(PortId, &'t str)> {
    let (key, name) = line.split_once(' ')?;
    let kind = PortKind::ALL
        .into_iter()
        .find(|kind| key.starts_with(kind.letter()))?;
    let position: usize = key[1..].parse().ok()?;

    let name = name.trim();
    if position >= header.count(kind) as usize || name.is_empty() {
        return None;
    }
    Some((PortId { kind, position }, name))
}

fn bad_symbol(span: Span) -> Box<Diagnostic> {
    malformed(
        span,
        "this line names no input, latch or output that needs a name",
        "after the gates come names such as `i0 enable`, one for each port at most; \
         check the header's counts",
    )
}
