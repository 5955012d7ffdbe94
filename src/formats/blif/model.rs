//! Reads the commands of one BLIF model.

use super::cover::read_cover;
use super::instance::{read_instance, read_parameter};
use super::keywords::{is_ignored, unreadable_command};
use super::latch::read_latch;
use super::lines::Line;
use crate::diagnostic::{Code, Diagnostic};
use crate::formats::reading::{NetlistBuilder, ReadResult, malformed};
use crate::source::Span;
use crate::syntax::Name;

/// A model that is being read.
pub(super) struct Model<'a> {
    pub netlist: NetlistBuilder<'a>,
    /// BLIF does not name its instances, so they are numbered.
    instance_count: usize,
    /// Whether a `.param` would now belong to an instance, and not to a `.names` or `.latch`.
    follows_instance: bool,
    /// The nets that `.clock` lists. They are inputs, whether or not `.inputs` lists them too.
    clocks: Vec<Name>,
}

impl<'a> Model<'a> {
    pub fn new(netlist: NetlistBuilder<'a>) -> Self {
        Self {
            netlist,
            instance_count: 0,
            follows_instance: false,
            clocks: Vec::new(),
        }
    }

    /// Reads a command, with the `rows` that stand between it and the next. Only `.names` has any.
    pub fn read_command(&mut self, command: &Line, rows: &[Line]) -> ReadResult<()> {
        if !matches!(command.keyword(), ".param" | ".attr" | ".attrib" | ".cname") {
            self.follows_instance = false;
        }

        if let [".names", ref inputs @ .., output] = command.words[..] {
            return read_cover(inputs, output, rows, command.span, &mut self.netlist);
        }

        self.read_one_line_command(command)?;
        match rows.first() {
            Some(row) => Err(malformed(
                row.span,
                "this line belongs to no `.names`",
                "to continue a line, end it with `\\`",
            )),
            None => Ok(()),
        }
    }

    /// Adds the model to the tree.
    pub fn finish(mut self) {
        for clock in self.clocks {
            if !self.netlist.has_input(clock) {
                self.netlist.add_input(clock);
            }
        }
        self.netlist.finish();
    }

    fn read_one_line_command(&mut self, command: &Line) -> ReadResult<()> {
        let span = command.span;
        match command.words[..] {
            [".inputs", ref names @ ..] => self.add_inputs(names),
            [".outputs", ref names @ ..] => self.add_outputs(names),
            [".clock", ref names @ ..] => self.add_clocks(names),
            [".conn" | ".barbuf", from, to] => self.connect(from, to),
            [".latch", input, output, ref options @ ..] => {
                read_latch(input, output, options, span, &mut self.netlist)?;
            }

            // ABC writes the constants of a mapped netlist as gates that no library defines.
            [".gate", cell @ ("_const0_" | "_const1_"), pin] if pin.starts_with("z=") => {
                let value = cell == "_const1_";
                self.tie(&pin["z=".len()..], value, span);
            }
            [".subckt" | ".gate", module, ref pins @ ..] => {
                read_instance(module, pins, self.instance_count + 1, &mut self.netlist)?;
                self.instance_count += 1;
                self.follows_instance = true;
            }
            [".param", name, first, ref rest @ ..] if self.follows_instance => {
                let value = self
                    .netlist
                    .text
                    .through(first, rest.last().unwrap_or(&first));
                read_parameter(name, value, &mut self.netlist)?;
            }
            [".param", _, _, ..] => self.netlist.remark(stray_parameter(span)),
            [".blackbox"] => self.netlist.module.is_marked_black_box = true,
            [".end", ..] => {}
            _ if is_ignored(command.keyword()) => {}
            _ => return Err(unreadable_command(command, self.netlist.text)),
        }
        Ok(())
    }

    fn add_inputs(&mut self, names: &[&str]) {
        for name in names {
            let net = self.netlist.net(name);
            self.netlist.add_input(net);
        }
    }

    fn add_outputs(&mut self, names: &[&str]) {
        for name in names {
            let net = self.netlist.net(name);
            self.netlist.add_output(net);
        }
    }

    fn add_clocks(&mut self, names: &[&str]) {
        for name in names {
            self.clocks.push(self.netlist.net(name));
        }
    }

    /// Drives one net from another.
    fn connect(&mut self, from: &str, to: &str) {
        let from = self.netlist.net(from);
        let to = self.netlist.net(to);
        let value = self.netlist.value(from);
        self.netlist.add_assignment(to, value);
    }

    /// Drives a net with a constant.
    fn tie(&mut self, name: &str, value: bool, span: Span) {
        let net = self.netlist.net(name);
        let constant = self.netlist.constant(value, span);
        self.netlist.add_assignment(net, constant);
    }
}

fn stray_parameter(line: Span) -> Diagnostic {
    Diagnostic::new(Code::LeftOut, "this parameter is left out")
        .label(line, "it follows no `.subckt` or `.gate`")
        .help("put it straight after the instance that it is for, or remove it")
}
