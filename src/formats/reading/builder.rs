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
    Item, Literal, Module, Name, Port, Provenance, Strengths, Tree, UnaryOp,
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
    /// Each net, with the span where it is first named. The ports are among them.
    nets: Vec<Name>,
    /// The nets that the file has named so far.
    known_nets: FxHashSet<Symbol>,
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

    pub fn has_input(&self, net: Name) -> bool {
        self.inputs.iter().any(|input| input.symbol == net.symbol)
    }

    // Expressions.

    pub fn constant(&mut self, value: bool, span: Span) -> ExprId {
        let literal = self.tree.add_literal(Literal::bit(value.into()));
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
        let output = self.tree.reference(output);
        let terminals = iter::once(output).chain(inputs.iter().copied());

        let gate = Gate {
            kind,
            strengths: kind.strengths(),
            name: Name {
                symbol: Symbol::NONE,
                span,
            },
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
        let mut wires = mem::take(&mut self.nets);

        let mut ports: FxHashSet<_> = inputs.iter().map(|input| input.symbol).collect();
        for output in &mut outputs {
            if ports.contains(&output.symbol) {
                *output = self.feed_through(*output);
            }
        }
        ports.extend(outputs.iter().map(|output| output.symbol));
        wires.retain(|net| !ports.contains(&net.symbol));

        for &name in inputs.iter().chain(&outputs) {
            let nets = Some(self.tree.reference(name));
            self.module.ports.push(Port { name, nets });
        }

        self.declare(Some(Direction::Input), inputs);
        self.declare(Some(Direction::Output), outputs);
        self.declare(None, wires);
        self.tree.modules.push(self.module);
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
