//! Makes a module of an AIGER file.
//!
//! Each literal that the file defines or reads becomes a net. An odd literal is driven by a NOT
//! gate, which all its readers share. Bad states and constraints become outputs.

use rustc_hash::{FxHashMap, FxHashSet};

use super::binary::BinaryGate;
use super::graph::{Graph, Literal, PortId, PortKind};
use super::parse::parse;
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::formats::reading::{FileText, NetlistBuilder, ReadResult, Storage, malformed};
use crate::source::{FileId, Span};
use crate::syntax::{ExprId, GateKind, Name, ParseContext, Provenance};

/// Adds the file's one module to the tree. `binary_gates` is empty for an ASCII file.
pub(crate) fn read_aiger(
    file: FileId,
    binary_gates: &[BinaryGate],
    provenance: Provenance,
    context: &mut ParseContext,
) {
    let text = FileText::new(file, context.sources);
    let name = text.default_module_name();
    let header_span = text.span(text.lines().next().unwrap_or(text.as_str()));
    let mut netlist = NetlistBuilder::new(&text, context.tree, name, header_span, provenance);

    let outcome = parse(&text, binary_gates).and_then(|graph| translate(&graph, &mut netlist));
    if let Err(error) = outcome {
        netlist.reject(*error);
    }
    netlist.finish();
}

fn translate(graph: &Graph, netlist: &mut NetlistBuilder) -> ReadResult<()> {
    let mut translator = Translator {
        graph,
        netlist,
        nets: FxHashMap::default(),
    };

    // An ASCII file may read a literal before the line that defines it, so the nets come first.
    let source_names = translator.define_inputs_and_latches()?;
    translator.define_gates()?;

    translator.add_gates();
    translator.add_latches();
    translator.add_outputs(&source_names);

    if let Some(first) = graph.constraints.first() {
        netlist.remark(constraints_are_not_assumed(first.span));
    }
    Ok(())
}

/// Carries a graph over into a netlist.
struct Translator<'r, 'a> {
    graph: &'r Graph<'r>,
    netlist: &'r mut NetlistBuilder<'a>,
    /// The net of each literal that has been defined or read so far.
    nets: FxHashMap<Literal, Name>,
}

/// The name that a port gets, and the text that messages show for it.
struct PortName {
    text: String,
    span: Span,
}

impl Translator<'_, '_> {
    /// Returns the names that they were given.
    fn define_inputs_and_latches(&mut self) -> ReadResult<FxHashSet<String>> {
        let mut taken = FxHashSet::default();

        for (position, input) in self.graph.inputs.iter().enumerate() {
            let name = self.port_name(PortKind::Input, position, input.span, &mut taken);
            let net = self.netlist.net_at(&name.text, name.span);
            self.define(input.literal, net, input.span)?;
            self.netlist.add_input(net);
        }

        for (position, latch) in self.graph.latches.iter().enumerate() {
            let name = self.port_name(PortKind::Latch, position, latch.span, &mut taken);
            let net = self.netlist.net_at(&name.text, name.span);
            self.define(latch.literal, net, latch.span)?;
        }
        Ok(taken)
    }

    fn define_gates(&mut self) -> ReadResult<()> {
        for gate in &self.graph.gates {
            let net = self.inner_net(gate.literal, gate.span);
            self.define(gate.literal, net, gate.span)?;
        }
        Ok(())
    }

    fn add_gates(&mut self) {
        for gate in &self.graph.gates {
            let left = self.value(gate.left, gate.span);
            let right = self.value(gate.right, gate.span);
            let output = self.nets[&gate.literal];
            self.netlist
                .add_gate(GateKind::And, output, &[left, right], gate.span);
        }
    }

    fn add_latches(&mut self) {
        for latch in &self.graph.latches {
            let next = self.value(latch.next, latch.span);
            let storage = Storage {
                initial: is_constant(latch.initial).then_some(latch.initial == 1),
                ..Storage::unclocked(self.nets[&latch.literal], next)
            };
            storage.add_to(self.netlist);
        }
    }

    /// An output may have one of `source_names`, those of the inputs and latches, and yet be a
    /// different signal. It then gets a net of its own under that name.
    fn add_outputs(&mut self, source_names: &FxHashSet<String>) {
        let sections = [
            (PortKind::Output, &self.graph.outputs),
            (PortKind::BadState, &self.graph.bad_states),
            (PortKind::Constraint, &self.graph.constraints),
        ];

        let mut taken = FxHashSet::default();
        for (kind, outputs) in sections {
            for (position, output) in outputs.iter().enumerate() {
                let value = self.value(output.literal, output.span);

                let name = self.port_name(kind, position, output.span, &mut taken);
                let net = if source_names.contains(&name.text) {
                    self.netlist.hidden_net(&name.text, name.span)
                } else {
                    self.netlist.net_at(&name.text, name.span)
                };

                self.netlist.add_assignment(net, value);
                self.netlist.add_output(net);
            }
        }
    }

    /// Chooses a name that is not yet `taken`, and adds it there. It is the one from the symbol
    /// table, or else one such as `i3`. If that is taken, it gets a suffix such as `$i3`.
    fn port_name(
        &self,
        kind: PortKind,
        position: usize,
        line: Span,
        taken: &mut FxHashSet<String>,
    ) -> PortName {
        let letter = kind.letter();
        let mut name = match self.graph.symbols.get(&PortId { kind, position }) {
            Some(&symbol) => PortName {
                text: symbol.into(),
                span: self.netlist.text.span(symbol),
            },
            None => PortName {
                text: format!("{letter}{position}"),
                span: line,
            },
        };

        while !taken.insert(name.text.clone()) {
            name.text = format!("{}${letter}{position}", name.text);
        }
        name
    }

    /// Records the net of the input, latch or gate that is defined at `span`.
    fn define(&mut self, literal: Literal, net: Name, span: Span) -> ReadResult<()> {
        if is_constant(literal) || is_negated(literal) {
            return Err(malformed(
                span,
                format!("literal {literal} cannot be defined"),
                "an input, latch or gate has an even literal, from 2 up",
            ));
        }

        match self.nets.insert(literal, net) {
            Some(earlier) => Err(defined_twice(literal, earlier.span, span).into()),
            None => Ok(()),
        }
    }

    /// The value of a literal that is read at `span`.
    fn value(&mut self, literal: Literal, span: Span) -> ExprId {
        if is_constant(literal) {
            return self.netlist.constant(literal == 1, span);
        }

        let net = match self.nets.get(&literal) {
            Some(&net) => net,
            None => self.net_on_first_use(literal, span),
        };
        self.netlist.value(Name { span, ..net })
    }

    /// Makes the net of a literal that the file does not define. A negation gets its NOT gate. Any
    /// other is left without a driver, for the checks on nets to report.
    fn net_on_first_use(&mut self, literal: Literal, span: Span) -> Name {
        let net = self.inner_net(literal, span);
        self.nets.insert(literal, net);

        if is_negated(literal) {
            let operand = self.value(literal - 1, span);
            self.netlist.add_gate(GateKind::Not, net, &[operand], span);
        }
        net
    }

    fn inner_net(&mut self, literal: Literal, span: Span) -> Name {
        self.netlist.hidden_net(&format!("n{literal}"), span)
    }
}

fn is_constant(literal: Literal) -> bool {
    literal < 2
}

fn is_negated(literal: Literal) -> bool {
    literal % 2 == 1
}

fn defined_twice(literal: Literal, first: Span, again: Span) -> Diagnostic {
    let message = format!("literal {literal} is defined twice");
    Diagnostic::new(Code::MultipleDrivers, message)
        .label(again, "again here")
        .label(first, "first here")
        .help("give each input, latch and gate its own variable")
}

fn constraints_are_not_assumed(first_constraint: Span) -> Diagnostic {
    let message = "the file's constraints are read as outputs, and not assumed";
    Diagnostic::new(Code::Unsupported, message)
        .severity(Severity::Note)
        .label(first_constraint, "the first constraint")
        .help("to assume one, name it: `--require c0`")
}
