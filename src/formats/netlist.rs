//! Builds a module of single-bit nets, for the readers.

use rustc_hash::FxHashSet;

use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::support::names::Symbol;
use crate::syntax::*;

pub(super) struct Netlist<'a> {
    pub tree: &'a mut Tree,
    pub module: Module,
    inputs: Vec<Name>,
    outputs: Vec<Name>,
    /// Each net where it is first named.
    nets: Vec<Name>,
    known: FxHashSet<Symbol>,
}

impl<'a> Netlist<'a> {
    pub fn new(tree: &'a mut Tree, name: &str, span: Span, provenance: Provenance) -> Self {
        let module = Module {
            is_verilog: false,
            ..Module::new(
                Name {
                    symbol: tree.names.intern(name),
                    span,
                },
                provenance,
            )
        };
        Self {
            tree,
            module,
            inputs: Vec::new(),
            outputs: Vec::new(),
            nets: Vec::new(),
            known: FxHashSet::default(),
        }
    }

    pub fn net(&mut self, text: &str, span: Span) -> Name {
        let name = Name {
            symbol: self.tree.names.intern(text),
            span,
        };
        self.nets
            .extend(self.known.insert(name.symbol).then_some(name));
        name
    }

    /// A net that no name in the file can stand for.
    pub fn hidden_net(&mut self, text: &str, span: Span) -> Name {
        let name = Name {
            symbol: self.tree.names.fresh(text),
            span,
        };
        self.nets.push(name);
        name
    }

    pub fn port(&mut self, name: Name, direction: Direction) {
        if direction == Direction::Output {
            &mut self.outputs
        } else {
            &mut self.inputs
        }
        .push(name);
    }

    pub fn has_input(&self, name: Name) -> bool {
        self.inputs.iter().any(|input| input.symbol == name.symbol)
    }

    /// After this, nothing more is said of the module's nets.
    pub fn reject(&mut self, diagnostic: Diagnostic) {
        const MOST: usize = 100;
        self.module.is_damaged = true;
        if self.module.diagnostics.len() < MOST {
            self.module.diagnostics.push(diagnostic);
        }
    }

    pub fn constant(&mut self, value: bool, span: Span) -> ExprId {
        let literal = self.tree.add_literal(Literal::bit(value.into()));
        self.tree.expr(ExprKind::Literal(literal), span)
    }

    pub fn not(&mut self, operand: ExprId) -> ExprId {
        self.tree.expr(
            ExprKind::Unary(UnaryOp::Invert, operand),
            self.tree[operand].span,
        )
    }

    pub fn literal(&mut self, name: Name, is_positive: bool) -> ExprId {
        let net = self.tree.reference(name);
        if is_positive { net } else { self.not(net) }
    }

    /// The AND, OR or XOR of any number of operands.
    pub fn combine(&mut self, gate: GateKind, operands: &[ExprId], span: Span) -> ExprId {
        let kind = match *operands {
            [] => return self.constant(gate == GateKind::And, span),
            [only] => return only,
            [a, b] => ExprKind::Binary(BinaryOp::Bitwise(gate), a, b),
            _ => {
                let list = self.tree.add_list(operands.iter().copied());
                ExprKind::Unary(
                    UnaryOp::Reduce(gate),
                    self.tree.expr(ExprKind::Concat(list), span),
                )
            }
        };
        self.tree.expr(kind, span)
    }

    pub fn assign(&mut self, target: Name, value: ExprId) {
        let target = self.tree.reference(target);
        self.module.items.push(Item::Assign { target, value });
    }

    pub fn gate(&mut self, kind: GateKind, output: Name, inputs: &[ExprId], span: Span) {
        let output = self.tree.reference(output);
        let terminals = self
            .tree
            .add_list(std::iter::once(output).chain(inputs.iter().copied()));
        let name = Name {
            symbol: Symbol::NONE,
            span,
        };
        self.module.items.push(Item::Gate(Gate {
            kind,
            name,
            range: None,
            terminals,
            span,
        }));
    }

    /// A flip-flop, or a latch. `forced` has each asynchronous control with the value that it
    /// forces, the strongest first.
    pub fn storage(
        &mut self,
        state: Name,
        next: ExprId,
        timing: Timing,
        forced: &[(ExprId, bool)],
    ) {
        let target = self.tree.reference(state);
        let mut body = self.tree.add_statement(Statement::Assign {
            target,
            value: next,
            is_blocking: false,
        });
        let mut edges = Vec::new();
        match timing {
            Timing::Unclocked => {}
            Timing::Rising(clock) => edges.extend(
                forced
                    .iter()
                    .map(|force| force.0)
                    .chain([clock])
                    .map(|signal| Edge {
                        rising: true,
                        signal,
                    }),
            ),
            Timing::While(condition) => {
                body = self.tree.add_statement(Statement::If {
                    condition,
                    then: body,
                    otherwise: None,
                })
            }
        }
        for &(condition, level) in forced.iter().rev() {
            let value = self.constant(level, state.span);
            let then = self.tree.add_statement(Statement::Assign {
                target,
                value,
                is_blocking: false,
            });
            body = self.tree.add_statement(Statement::If {
                condition,
                then,
                otherwise: Some(body),
            });
        }
        let process = Process {
            is_latch: matches!(timing, Timing::While(_)),
            edges,
            body,
            span: state.span,
        };
        self.module.items.push(Item::Process(Box::new(process)));
    }

    pub fn finish(mut self) {
        let mut ports: FxHashSet<_> = self.inputs.iter().map(|input| input.symbol).collect();
        let mut outputs = std::mem::take(&mut self.outputs);
        // A net may be an input and an output at once, which takes two ports of one name.
        for output in outputs
            .iter_mut()
            .filter(|output| ports.contains(&output.symbol))
        {
            let (text, net) = (
                self.tree.text(*output).to_owned(),
                self.tree.reference(*output),
            );
            output.symbol = self.tree.names.fresh(&text);
            self.assign(*output, net);
        }
        ports.extend(outputs.iter().map(|output| output.symbol));
        self.nets.retain(|net| !ports.contains(&net.symbol));
        for &name in self.inputs.iter().chain(&outputs) {
            self.module.ports.push(Port {
                name,
                nets: Some(self.tree.reference(name)),
            });
        }
        for (direction, names) in [
            (Some(Direction::Input), self.inputs),
            (Some(Direction::Output), outputs),
            (None, self.nets),
        ] {
            let nets = names.into_iter().map(Declarator::from).collect();
            self.module
                .items
                .push(Item::Declaration(Box::new(Declaration {
                    direction,
                    nets,
                    ..Declaration::default()
                })));
        }
        self.tree.modules.push(self.module);
    }
}

/// When storage takes its next value.
#[derive(Clone, Copy)]
pub(super) enum Timing {
    Unclocked,
    Rising(ExprId),
    While(ExprId),
}
