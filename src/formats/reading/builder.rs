//! Builds the syntax tree of a module whose nets are all single bits.
//!
//! The other formats declare no nets, and may list a port anywhere. So the builder collects names
//! as they come, and writes the module's header and declarations at the end.

use std::{iter, mem};

use rustc_hash::FxHashSet;

use super::text::FileText;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::support::names::Symbol;
use crate::syntax::{
    BinaryOp, Construct, Declaration, Declarator, Direction, ExprId, ExprKind, Gate, GateKind,
    Item, Literal, Logic, Module, Name, Port, Provenance, Range, Strengths, Tree, UnaryOp,
};

/// A file of the wrong kind has an error on every line, so a module keeps only this many.
const MOST_ERRORS: usize = 100;

/// A module that is being read. [`finish`](Self::finish) adds it to the tree.
pub(crate) struct NetlistBuilder<'a> {
    /// The file that the module is read from.
    pub text: &'a FileText,
    pub tree: &'a mut Tree,
    pub module: Module,
    inputs: Vec<Name>,
    outputs: Vec<Name>,
    inouts: Vec<Name>,
    vectors: Vec<VectorPort>,
    /// Each net, with the span where it is first named. The ports are among them.
    nets: Vec<Name>,
    /// The nets that the file has named so far.
    known_nets: FxHashSet<Symbol>,
}

/// A port that stands for several scalar ports together.
struct VectorPort {
    name: Name,
    /// Most significant first.
    members: Vec<Name>,
    range: Range,
}

impl<'a> NetlistBuilder<'a> {
    /// Starts a module called `name`, which messages point to with `span`.
    pub fn new(
        text: &'a FileText,
        tree: &'a mut Tree,
        name: &str,
        span: Span,
        provenance: Provenance,
    ) -> Self {
        let symbol = tree.names.intern(name);
        let mut module = Module::new(Name { symbol, span }, provenance);
        module.is_verilog = false;

        Self {
            text,
            tree,
            module,
            inputs: Vec::new(),
            outputs: Vec::new(),
            inouts: Vec::new(),
            vectors: Vec::new(),
            nets: Vec::new(),
            known_nets: FxHashSet::default(),
        }
    }

    // Names and ports.

    /// A word of the file that names something other than a net, such as a module or its port.
    pub fn name(&mut self, word: &str) -> Name {
        Name {
            symbol: self.tree.names.intern(word),
            span: self.text.span(word),
        }
    }

    /// The net that a word of the file names. Its first mention declares it.
    pub fn net(&mut self, word: &str) -> Name {
        self.net_at(word, self.text.span(word))
    }

    /// Like [`net`](Self::net), for a name that need not be a slice of the file.
    pub fn net_at(&mut self, name: &str, span: Span) -> Name {
        let symbol = self.tree.names.intern(name);
        let net = Name { symbol, span };
        if self.known_nets.insert(symbol) {
            self.nets.push(net);
        }
        net
    }

    /// A new net that is shown as `name`, but that no name in the file can stand for.
    pub fn hidden_net(&mut self, name: &str, span: Span) -> Name {
        let symbol = self.tree.names.fresh(name);
        let net = Name { symbol, span };
        self.nets.push(net);
        net
    }

    pub fn add_input(&mut self, net: Name) {
        self.inputs.push(net);
    }

    pub fn add_output(&mut self, net: Name) {
        self.outputs.push(net);
    }

    pub fn add_inout(&mut self, net: Name) {
        self.inouts.push(net);
    }

    /// Makes one port of several, which are listed from the index `msb` to the index `lsb`.
    pub fn join_ports(&mut self, name: Name, members: Vec<Name>, msb: u32, lsb: u32) {
        let range = Range {
            msb: self.tree.expr(ExprKind::Integer(msb), name.span),
            lsb: self.tree.expr(ExprKind::Integer(lsb), name.span),
        };
        self.vectors.push(VectorPort {
            name,
            members,
            range,
        });
    }

    pub fn has_input(&self, net: Name) -> bool {
        self.inputs.iter().any(|input| input.symbol == net.symbol)
    }

    // Expressions.

    pub fn constant(&mut self, value: bool, span: Span) -> ExprId {
        self.literal(value.into(), span)
    }

    pub fn literal(&mut self, value: Logic, span: Span) -> ExprId {
        let literal = self.tree.add_literal(Literal::bit(value));
        self.tree.expr(ExprKind::Literal(literal), span)
    }

    /// The value of a net.
    pub fn value(&mut self, net: Name) -> ExprId {
        self.tree.reference(net)
    }

    /// The net or its negation: an expression that is 1 when the net is at `level`.
    pub fn is_at(&mut self, net: Name, level: bool) -> ExprId {
        let value = self.value(net);
        if level { value } else { self.not(value) }
    }

    pub fn not(&mut self, operand: ExprId) -> ExprId {
        let span = self.tree[operand].span;
        let negation = ExprKind::Unary(UnaryOp::Invert, operand);
        self.tree.expr(negation, span)
    }

    /// The AND, OR or XOR of any number of operands.
    pub fn combine(&mut self, gate: GateKind, operands: &[ExprId], span: Span) -> ExprId {
        match *operands {
            [] => self.constant(gate == GateKind::And, span),
            [only] => only,
            [left, right] => {
                let operation = ExprKind::Binary(BinaryOp::Bitwise(gate), left, right);
                self.tree.expr(operation, span)
            }
            _ => {
                // `&{a, b, c}` stays flat however many operands there are.
                let list = self.tree.add_list(operands.iter().copied());
                let concatenation = self.tree.expr(ExprKind::Concat(list), span);
                let reduction = ExprKind::Unary(UnaryOp::Reduce(gate), concatenation);
                self.tree.expr(reduction, span)
            }
        }
    }

    /// `condition ? then : otherwise`
    pub fn mux(
        &mut self,
        condition: ExprId,
        then: ExprId,
        otherwise: ExprId,
        span: Span,
    ) -> ExprId {
        let conditional = ExprKind::Conditional {
            condition,
            then,
            otherwise,
        };
        self.tree.expr(conditional, span)
    }

    // Items.

    pub fn add_assignment(&mut self, target: Name, value: ExprId) {
        let target = self.tree.reference(target);
        self.module.items.push(Item::Assign {
            target,
            value,
            strengths: Strengths::STRONG,
        });
    }

    /// Adds a gate primitive without a name.
    pub fn add_gate(&mut self, kind: GateKind, output: Name, inputs: &[ExprId], span: Span) {
        self.add_gate_with(kind, kind.strengths(), output, inputs, span);
    }

    pub fn add_gate_with(
        &mut self,
        kind: GateKind,
        strengths: Strengths,
        output: Name,
        inputs: &[ExprId],
        span: Span,
    ) {
        let output = self.tree.reference(output);
        let terminals = iter::once(output).chain(inputs.iter().copied());

        let gate = Gate {
            kind,
            strengths,
            name: Name::anonymous(span),
            range: None,
            terminals: self.tree.add_list(terminals),
            span,
        };
        self.module.items.push(Item::Gate(gate));
    }

    /// Notes a construct that gatesat has no model for. It is an error only if the module is used.
    pub fn add_unsupported(&mut self, construct: Construct, word: &str, span: Span) {
        let symbol = self.tree.names.intern(word);
        let item = Item::Unsupported(construct, Name { symbol, span });
        self.module.items.push(item);
    }

    // Diagnostics.

    /// Reports an error, and marks the module as damaged. Its nets are then not checked, since any
    /// fault in them may only follow from this one.
    pub fn reject(&mut self, error: Diagnostic) {
        self.module.is_damaged = true;
        if self.module.diagnostics.len() < MOST_ERRORS {
            self.module.diagnostics.push(error);
        }
    }

    /// Reports a warning or a note, which leaves the module usable.
    pub fn remark(&mut self, diagnostic: Diagnostic) {
        self.module.diagnostics.push(diagnostic);
    }

    // The end of the module.

    /// Declares the ports and nets, and adds the module to the tree.
    pub fn finish(mut self) {
        let inputs = mem::take(&mut self.inputs);
        let mut outputs = mem::take(&mut self.outputs);
        let inouts = mem::take(&mut self.inouts);
        let mut wires = mem::take(&mut self.nets);

        let mut ports: FxHashSet<_> = inputs.iter().map(|input| input.symbol).collect();
        for output in &mut outputs {
            if ports.contains(&output.symbol) {
                *output = self.feed_through(*output);
            }
        }
        ports.extend(outputs.iter().chain(&inouts).map(|port| port.symbol));
        wires.retain(|net| !ports.contains(&net.symbol));

        self.write_header(inputs.iter().chain(&outputs).chain(&inouts));
        self.declare(Some(Direction::Input), inputs);
        self.declare(Some(Direction::Output), outputs);
        if !inouts.is_empty() {
            self.declare(Some(Direction::Inout), inouts);
        }
        self.declare(None, wires);
        self.tree.modules.push(self.module);
    }

    fn write_header<'n>(&mut self, scalars: impl Iterator<Item = &'n Name>) {
        let vectors = mem::take(&mut self.vectors);
        let members = vectors.iter().flat_map(|vector| &vector.members);
        let joined: FxHashSet<_> = members.map(|member| member.symbol).collect();

        for &name in scalars.filter(|name| !joined.contains(&name.symbol)) {
            let nets = Some(self.tree.reference(name));
            self.module.ports.push(Port {
                name,
                nets,
                range: None,
            });
        }

        for VectorPort {
            name,
            members,
            range,
        } in vectors
        {
            let parts: Vec<_> = members
                .into_iter()
                .map(|member| self.tree.reference(member))
                .collect();
            let parts = self.tree.add_list(parts);
            let nets = Some(self.tree.expr(ExprKind::Concat(parts), name.span));
            self.module.ports.push(Port {
                name,
                nets,
                range: Some(range),
            });
        }
    }

    /// A net may be an input and an output at once, which takes two ports of one name. This makes
    /// the output, and drives it from the input.
    fn feed_through(&mut self, net: Name) -> Name {
        let value = self.value(net);
        let name = self.tree.text(net).to_owned();
        let output = Name {
            symbol: self.tree.names.fresh(&name),
            span: net.span,
        };

        self.add_assignment(output, value);
        output
    }

    fn declare(&mut self, direction: Option<Direction>, nets: Vec<Name>) {
        let declaration = Box::new(Declaration {
            direction,
            nets: nets.into_iter().map(Declarator::from).collect(),
            ..Declaration::default()
        });
        self.module.items.push(Item::Declaration(declaration));
    }
}
