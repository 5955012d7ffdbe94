//! Continuous assignments: `assign`, a value in a net's declaration, and what a kind of net brings.

use super::expression::Lowerer;
use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::cells::{Bit, Bits, Coupling, Drive, WiredBit};
use crate::source::Span;
use crate::syntax::{Declaration, Direction, ExprId, Name, NetKind, Strength, Strengths};

pub(crate) fn lower_assignment(
    lowerer: &mut Lowerer,
    target: ExprId,
    value: ExprId,
    strengths: Strengths,
) -> Result<(), Reported> {
    let Ok(bits) = lowerer.target(target) else {
        // The value may have errors of its own.
        lowerer.lower(value, 0)?;
        return Err(Reported);
    };

    assign(
        lowerer,
        &bits,
        lowerer.context.span(target),
        value,
        strengths,
    )
}

/// Drives those nets of a declaration that it gives a value to.
pub(crate) fn lower_declaration(
    lowerer: &mut Lowerer,
    declaration: &Declaration,
) -> Result<(), Reported> {
    // The value of a variable or an input is no continuous assignment; see `declared_values`.
    let assigns = !declaration.is_variable() && declaration.direction != Some(Direction::Input);

    let mut outcome = Ok(());
    for declarator in &declaration.nets {
        let Name { symbol, span } = declarator.name;

        if let Some(kind) = declaration.kind
            && kind != NetKind::Wire
        {
            apply_net_kind(lowerer, declarator.name, kind);
        }

        if assigns
            && let Some(value) = declarator.value
            && let Some(net) = lowerer.scopes.find_net(lowerer.scope, symbol)
        {
            let bits = lowerer.scopes.net_bits(net);
            if assign(lowerer, &bits, span, value, declaration.strengths).is_err() {
                lowerer.reporter.poison(symbol);
                outcome = Err(Reported);
            }
        }
    }
    outcome
}

/// `target` is the text that names the `bits`.
fn assign(
    lowerer: &mut Lowerer,
    bits: &[Bit],
    target: Span,
    value: ExprId,
    strengths: Strengths,
) -> Result<(), Reported> {
    lowerer.cells.start_driver();
    let mut values = lowerer.lower_to_fit(value, bits.len(), target)?;
    lowerer.cells.buffer_folded(&mut values);

    let drive = Drive {
        coupling: Coupling::Assigned,
        strengths,
    };
    lowerer.drivers().drive(bits, &values, drive, target);
    Ok(())
}

/// Adds the driver that a supply or a pulled net comes with, or notes that the net is wired.
fn apply_net_kind(lowerer: &mut Lowerer, name: Name, kind: NetKind) {
    let Some(net) = lowerer.scopes.find_net(lowerer.scope, name.symbol) else {
        return;
    };

    let (level, strength) = match kind {
        NetKind::Supply(level) => (level, Strength::Supply),
        NetKind::PulledDown | NetKind::PulledUp => (kind == NetKind::PulledUp, Strength::Pull),
        NetKind::WiredAnd | NetKind::WiredOr => {
            let dominant = kind == NetKind::WiredOr;
            let bits = lowerer.scopes.net_bits(net).into_iter();
            lowerer
                .cells
                .buses
                .wired
                .extend(bits.map(|net| WiredBit { net, dominant }));
            return;
        }
        NetKind::Wire | NetKind::Reg | NetKind::Logic | NetKind::TwoState => return,
    };

    let bits = lowerer.scopes.net_bits(net);
    let levels = Bits::from_elem(Bit::from(level), bits.len());
    let drive = Drive::buffered(Strengths::both(strength));
    lowerer.drivers().drive(&bits, &levels, drive, name.span);

    // Tools declare such nets in every netlist, so one that nothing reads is no mistake.
    lowerer.scopes.symbols.facts_mut(net).feeds_power = true;
}

/// Warns of each input that is read and is declared as a supply too. The module must be wired.
pub(crate) fn check_supplied_inputs(lowerer: &mut Lowerer) {
    for (net, facts) in lowerer.scopes.nets() {
        if let Some(NetKind::Supply(level)) = facts.kind
            && facts.direction == Some(Direction::Input)
            && facts.is_read
        {
            let name = lowerer.context.text(net.name);
            let level = u8::from(level);

            let message = format!("input `{name}` is also declared as a `supply{level}`");
            let warning = Diagnostic::new(Code::ToolDependent, message)
                .label(
                    net.span,
                    format!("it is {level}, and so is any net that is connected to it"),
                )
                .note("that is what a simulator does; a synthesis tool may take the input's value")
                .help("make it either an input or a supply");
            lowerer.reporter.report(warning);
        }
    }
}
