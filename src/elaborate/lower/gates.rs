//! Wires the terminals of gate primitives, and of arrays of them. Their logic is in `gate_logic`.

use std::iter;

use super::expression::Lowerer;
use super::gate_logic::gate_output;
use crate::circuit::Bounds;
use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::cells::{Bit, Bits, Drive};
use crate::elaborate::context::Context;
use crate::elaborate::report::Cost;
use crate::support::text::counted;
use crate::syntax::{ExprId, Gate, Strengths};

/// No gate has more cells than this for each terminal. XOR has as many.
const CELLS_PER_TERMINAL: usize = 4;

pub(crate) fn lower_gate(lowerer: &mut Lowerer, gate: &Gate) -> Result<(), Reported> {
    let terminals = &lowerer.context.tree[gate.terminals];
    if gate.kind.enabling_value().is_some() && terminals.len() != 3 {
        return Err(lowerer.report(wrong_tri_state(gate, terminals.len())));
    }
    if terminals.len() < 2 && !gate.kind.is_pull() {
        return Err(lowerer.report(no_input(gate)));
    }

    let count = lowerer
        .optional_bounds(gate.range)?
        .map_or(1, Bounds::width);
    let steps = count.saturating_mul(terminals.len());
    let cells = steps.saturating_mul(CELLS_PER_TERMINAL);
    lowerer.spend(Cost { steps, cells }, gate.span)?;

    if count == 1 && try_plain_gate(lowerer, gate, terminals) {
        return Ok(());
    }
    lower_gate_array(lowerer, gate, terminals, count)
}

/// Wires the gate, and returns true, if it has an output and two inputs that are all scalar nets.
///
/// Nearly every line of a large netlist is such a gate, and it needs none of the general case's
/// vectors.
#[inline]
fn try_plain_gate(lowerer: &mut Lowerer, gate: &Gate, terminals: &[ExprId]) -> bool {
    if let &[output, left, right] = terminals
        && !gate.kind.has_one_input()
        && gate.kind.is_plain()
        && gate.strengths == Strengths::STRONG
        && let Some(target) = lowerer.scalar(output)
        && let Some(a) = lowerer.scalar(left)
        && let Some(b) = lowerer.scalar(right)
    {
        let context = lowerer.context;
        lowerer.mark_read(a.net, &[a.bit], context.span(left));
        lowerer.mark_read(b.net, &[b.bit], context.span(right));

        lowerer.cells.attribute_to(gate.span);
        let value = gate_output(lowerer.cells, gate.kind, &[a.bit, b.bit]);
        lowerer
            .drivers()
            .drive(&[target.bit], &[value], Drive::GATE, context.span(output));
        return true;
    }
    false
}

/// The general case, in which a single gate is an array of one.
fn lower_gate_array(
    lowerer: &mut Lowerer,
    gate: &Gate,
    terminals: &[ExprId],
    count: usize,
) -> Result<(), Reported> {
    let (outputs, inputs) = terminals.split_at(gate.kind.output_count(terminals.len()));

    // Every terminal is looked at even after an error, so that each gets its own.
    let mut input_bits = Bits::new();
    let mut outcome = Ok(());
    for &input in inputs {
        outcome = outcome.and(read_terminal(lowerer, input, count, &mut input_bits));
    }

    lowerer.cells.attribute_to(gate.span);
    let mut values = Bits::new();
    if outcome.is_ok() {
        // A gate with a constant input stays a gate, so that reasons and traces can point to it.
        lowerer.cells.without_folding(|cells| {
            for index in 0..count {
                let inputs = input_bits.iter().skip(index).step_by(count);
                let operands: Bits = inputs.map(|&bit| cells.unswitched(bit)).collect();
                values.push(gate_output(cells, gate.kind, &operands));
            }
        });
    }

    let context = lowerer.context;
    for &output in outputs {
        let mut bits = lowerer.target(output)?;
        if let [shared] = bits[..]
            && !gate.kind.is_plain()
        {
            bits = Bits::from_elem(shared, count);
        }
        if bits.len() != count {
            return Err(lowerer.report(terminal_width(context, output, bits.len(), count)));
        }
        lowerer.drivers().drive(
            &bits,
            &values,
            Drive::buffered(gate.strengths),
            context.span(output),
        );
    }
    outcome
}

/// Appends to `input_bits` the bit that each of the `count` gates reads at this terminal.
fn read_terminal(
    lowerer: &mut Lowerer,
    terminal: ExprId,
    count: usize,
    input_bits: &mut Bits,
) -> Result<(), Reported> {
    let bits = lowerer.lower(terminal, 0)?.bits;
    match bits[..] {
        _ if bits.len() == count => input_bits.extend_from_slice(&bits),
        [shared] => input_bits.extend(iter::repeat_n(shared, count)),
        // `1` has 32 bits, but nobody means them.
        [low, ref high @ ..] if count == 1 && high.iter().all(|&bit| bit == Bit::ZERO) => {
            input_bits.push(low);
        }
        _ => {
            let error = terminal_width(lowerer.context, terminal, bits.len(), count);
            return Err(lowerer.report(error));
        }
    }
    Ok(())
}

#[cold]
fn no_input(gate: &Gate) -> Diagnostic {
    let kind = gate.kind.name();
    let inputs = if gate.kind.has_one_input() {
        "a"
    } else {
        "a, b"
    };

    let message = format!("this `{kind}` gate has no input");
    Diagnostic::new(Code::ConnectionCount, message)
        .label(gate.span, "only one terminal")
        .help(format!(
            "list the output and then what it reads, as in `{kind} (y, {inputs})`"
        ))
}

#[cold]
fn wrong_tri_state(gate: &Gate, terminal_count: usize) -> Diagnostic {
    let kind = gate.kind.name();

    Diagnostic::new(
        Code::ConnectionCount,
        format!("a `{kind}` gate has 3 terminals"),
    )
    .label(gate.span, format!("this one has {terminal_count}"))
    .help(format!(
        "list the output, the data and the control, as in `{kind} (y, a, enable)`"
    ))
}

/// Tools disagree on what a wide terminal means, so it is an error.
#[cold]
fn terminal_width(context: Context, terminal: ExprId, width: usize, count: usize) -> Diagnostic {
    let span = context.span(terminal);
    let bits = counted(width, "bit");
    let found = format!("`{}` has {bits}", context.quote(span));

    let error = if count == 1 {
        let message = format!("{found}, but a gate's terminal is 1 bit");
        let msb = width.saturating_sub(1);
        Diagnostic::new(Code::ConnectionWidth, message).help(format!(
            "select one bit, use `assign`, or make an array of gates: `g[{msb}:0]`"
        ))
    } else {
        let message = format!("{found}, but the array has {}", counted(count, "gate"));
        Diagnostic::new(Code::ConnectionWidth, message)
            .help("give each gate one bit; an input may also be one bit for all")
    };
    error.label(span, bits)
}
