//! Gate primitives, and arrays of them.

use crate::circuit::Bounds;
use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::cells::builder::{Bit, Bits};
use crate::elaborate::module::ModuleBuilder;
use crate::source::Span;
use crate::support::text::counted;
use crate::syntax::{ExprId, Gate};

impl ModuleBuilder<'_, '_> {
    pub fn wire_gate(&mut self, gate: &Gate) -> Result<(), Reported> {
        let tree = self.design.tree;
        let terminals = &tree[gate.terminals];
        if terminals.len() < 2 {
            let kind = gate.kind.name();
            let diagnostic = Diagnostic::new(
                Code::ConnectionCount,
                format!("this `{kind}` gate has no input"),
            )
            .label(gate.span, "only one terminal")
            .help(format!(
                "list the output and then what it reads, as in `{kind} (y, a{})`",
                if gate.kind.output_count(3) == 1 {
                    ", b"
                } else {
                    ""
                }
            ));
            return Err(self.report(diagnostic));
        }
        let count = self.bounds(gate.range)?.map_or(1, Bounds::width);
        let work = count.saturating_mul(terminals.len());
        self.spend(work, work.saturating_mul(4), gate.span)?;
        if count == 1 && self.wire_plain_gate(gate, terminals).is_some() {
            return Ok(());
        }
        let (outputs, inputs) = terminals.split_at(gate.kind.output_count(terminals.len()));
        // Terminal by terminal, a bit for each gate of the array.
        let (mut read, mut is_whole) = (Bits::new(), true);
        for &input in inputs {
            is_whole &= self.gate_input(input, count, &mut read).is_ok();
        }
        let mut values = Bits::new();
        (self.cells.span, self.cells.folds) = (gate.span, false);
        for index in (0..count).filter(|_| is_whole) {
            let operands: Bits = read[index..].iter().step_by(count).copied().collect();
            values.push(self.cells.gate(gate.kind, &operands));
        }
        self.cells.folds = true;
        for &output in outputs {
            let bits = self.target(output)?;
            if bits.len() != count {
                return Err(self.terminal_width(tree[output].span, bits.len(), count));
            }
            self.drive(&bits, &values, tree[output].span);
        }
        if is_whole { Ok(()) } else { Err(Reported) }
    }

    /// Two inputs and an output that are all one-bit nets, as in nearly every line of a large
    /// netlist, need none of the general case's vectors.
    fn wire_plain_gate(&mut self, gate: &Gate, terminals: &[ExprId]) -> Option<()> {
        let &[output, a, b] = terminals else {
            return None;
        };
        (gate.kind.output_count(3) == 1).then_some(())?;
        let (tree, [(_, target), first, second]) = (
            self.design.tree,
            [self.scalar(output)?, self.scalar(a)?, self.scalar(b)?],
        );
        for ((net, bit), expr) in [(first, a), (second, b)] {
            self.mark_read(net, &[bit], tree[expr].span);
        }
        self.cells.span = gate.span;
        let value = self.cells.pair(gate.kind, first.1, second.1);
        let value = if gate.kind.inverts() {
            self.cells.not(value)
        } else {
            value
        };
        self.drive(&[target], &[value], tree[output].span);
        Some(())
    }

    fn gate_input(&mut self, expr: ExprId, count: usize, read: &mut Bits) -> Result<(), Reported> {
        let value = self.lower(expr, 0)?;
        match value.bits[..] {
            ref bits if bits.len() == count => read.extend_from_slice(bits),
            [bit] => read.extend(std::iter::repeat_n(bit, count)),
            // `1` has 32 bits, but nobody means them.
            [bit, ref rest @ ..] if count == 1 && rest.iter().all(|&high| high == Bit::ZERO) => {
                read.push(bit)
            }
            ref bits => {
                return Err(self.terminal_width(self.design.tree[expr].span, bits.len(), count));
            }
        }
        Ok(())
    }

    /// Tools disagree on what a wide terminal means, so it is an error.
    fn terminal_width(&mut self, span: Span, width: usize, count: usize) -> Reported {
        let (wanted, help) = match count {
            1 => (
                "a gate's terminal is 1 bit".into(),
                format!(
                    "select one bit, use `assign`, or make an array of gates: `g[{}:0]`",
                    width.max(1) - 1
                ),
            ),
            _ => (
                format!("the array has {}", counted(count, "gate")),
                "give each gate one bit; an input may also be one bit for all".into(),
            ),
        };
        let message = format!(
            "`{}` has {}, but {wanted}",
            self.quote(span),
            counted(width, "bit")
        );
        self.report(
            Diagnostic::new(Code::ConnectionWidth, message)
                .label(span, counted(width, "bit"))
                .help(help),
        )
    }
}
