//! Makes a module of a BENCH file. A statement with an error is reported, and reading goes on.

use std::ops::RangeInclusive;

use super::lut;
use super::statement::{FORMS, Statement, statements};
use crate::diagnostic::Diagnostic;
use crate::formats::reading::{FileText, NetlistBuilder, ReadResult, Storage, malformed};
use crate::source::{FileId, Span};
use crate::support::text::counted;
use crate::support::typo::nearest_name;
use crate::syntax::{GateKind, Name, ParseContext, Provenance};

/// What can drive a net.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Driver {
    Gate(GateKind),
    FlipFlop,
    LookUpTable,
    Constant(bool),
}

/// The keyword of each driver, which a file may write in either case.
const DRIVERS: [(&str, Driver); 14] = [
    ("AND", Driver::Gate(GateKind::And)),
    ("NAND", Driver::Gate(GateKind::Nand)),
    ("OR", Driver::Gate(GateKind::Or)),
    ("NOR", Driver::Gate(GateKind::Nor)),
    ("XOR", Driver::Gate(GateKind::Xor)),
    ("XNOR", Driver::Gate(GateKind::Xnor)),
    ("BUF", Driver::Gate(GateKind::Buf)),
    ("NOT", Driver::Gate(GateKind::Not)),
    ("BUFF", Driver::Gate(GateKind::Buf)),
    ("INV", Driver::Gate(GateKind::Not)),
    ("DFF", Driver::FlipFlop),
    ("LUT", Driver::LookUpTable),
    ("VDD", Driver::Constant(true)),
    ("GND", Driver::Constant(false)),
];

impl Driver {
    /// `None` if the keyword is unknown, or has a table after it and is not `LUT`.
    fn of(statement: &Statement) -> Option<Self> {
        let (_, driver) = DRIVERS
            .into_iter()
            .find(|(keyword, _)| keyword.eq_ignore_ascii_case(statement.keyword))?;
        (statement.table.is_empty() || driver == Self::LookUpTable).then_some(driver)
    }

    /// How many inputs it may have.
    fn input_counts(self) -> RangeInclusive<usize> {
        match self {
            Self::Constant(_) => 0..=0,
            Self::FlipFlop | Self::Gate(GateKind::Buf | GateKind::Not) => 1..=1,
            Self::Gate(_) => 1..=usize::MAX,
            Self::LookUpTable => 0..=lut::MOST_INPUTS,
        }
    }
}

/// Adds the file's one module to the tree.
pub(crate) fn read_bench(file: FileId, provenance: Provenance, context: &mut ParseContext) {
    let text = FileText::new(file, context.sources);
    let name = text.default_module_name();
    let mut netlist = NetlistBuilder::new(&text, context.tree, name, text.start(), provenance);

    for line in statements(&text) {
        if let Err(error) = read_statement(line, &mut netlist) {
            netlist.reject(*error);
        }
    }
    netlist.finish();
}

fn read_statement(line: &str, netlist: &mut NetlistBuilder) -> ReadResult<()> {
    let span = netlist.text.span(line);
    let statement = Statement::parse(line, netlist.text)?;
    let arguments = read_nets(statement.arguments, netlist)?;

    match statement.target {
        Some(target) => {
            let target = read_net(target, netlist)?;
            add_driver(&statement, target, &arguments, span, netlist)
        }
        None => add_port(&statement, &arguments, span, netlist),
    }
}

/// Reads a list of names with commas between them, which may be empty.
fn read_nets(list: &str, netlist: &mut NetlistBuilder) -> ReadResult<Vec<Name>> {
    if list.trim().is_empty() {
        return Ok(Vec::new());
    }
    list.split(',')
        .map(|word| read_net(word, netlist))
        .collect()
}

fn read_net(word: &str, netlist: &mut NetlistBuilder) -> ReadResult<Name> {
    let word = word.trim();
    if word.is_empty() || word.contains(|c: char| c.is_whitespace() || "(),=#".contains(c)) {
        return Err(malformed(
            netlist.text.span(word),
            "one name belongs here",
            "separate names with commas; a name has no spaces, brackets or `=`",
        ));
    }
    Ok(netlist.net(word))
}

fn add_port(
    statement: &Statement,
    arguments: &[Name],
    span: Span,
    netlist: &mut NetlistBuilder,
) -> ReadResult<()> {
    match *arguments {
        [net] if statement.head.eq_ignore_ascii_case("INPUT") => netlist.add_input(net),
        [net] if statement.head.eq_ignore_ascii_case("OUTPUT") => netlist.add_output(net),
        _ => return Err(malformed(span, "this is neither a port nor a gate", FORMS)),
    }
    Ok(())
}

fn add_driver(
    statement: &Statement,
    target: Name,
    arguments: &[Name],
    span: Span,
    netlist: &mut NetlistBuilder,
) -> ReadResult<()> {
    let text = netlist.text;
    let driver = Driver::of(statement).ok_or_else(|| unknown_driver(statement, text))?;
    if !driver.input_counts().contains(&arguments.len()) {
        let inputs = counted(arguments.len(), "input");
        let message = format!("`{}` cannot have {inputs}", statement.keyword);
        return Err(malformed(text.span(statement.call), message, FORMS));
    }

    let inputs: Vec<_> = arguments.iter().map(|&net| netlist.value(net)).collect();
    match driver {
        Driver::Gate(kind) => netlist.add_gate(kind, target, &inputs, span),
        Driver::FlipFlop => Storage::unclocked(target, inputs[0]).add_to(netlist),
        Driver::Constant(value) => {
            let value = netlist.constant(value, span);
            netlist.add_assignment(target, value);
        }
        Driver::LookUpTable => {
            let rows = lut::parse_table(statement.table, inputs.len())
                .ok_or_else(|| bad_table(text.span(statement.head)))?;
            let value = lut::expression(&rows, &inputs, span, netlist);
            netlist.add_assignment(target, value);
        }
    }
    Ok(())
}

fn unknown_driver(statement: &Statement, text: &FileText) -> Box<Diagnostic> {
    let span = text.span(statement.head);
    let keywords = DRIVERS.map(|(keyword, _)| keyword);
    let nearest = nearest_name(&statement.keyword.to_ascii_uppercase(), keywords);

    let message = format!("`{}` is not a kind of gate", statement.head);
    let help = format!("the kinds are {}", keywords.join(", "));
    Box::new(malformed(span, message, &help).suggest(span, nearest))
}

fn bad_table(span: Span) -> Box<Diagnostic> {
    malformed(
        span,
        "this truth table does not fit its inputs",
        "give it in hexadecimal, with a bit for each input pattern: `y = LUT 0x8 (a, b)`",
    )
}
