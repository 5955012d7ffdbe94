//! Reads instances, and the parameters that Yosys writes after them.
//!
//! ```text
//! .subckt LUT2 I0=a I1=b O=y    `.gate` is read in the same way
//! .param INIT 1000
//! ```

use crate::formats::reading::{NetlistBuilder, ReadResult, malformed};
use crate::source::Span;
use crate::syntax::{Connection, ExprKind, Instance, Item, Literal, Logic, Name, Selector};

/// Adds an instance, which is named after its module and its `number` in the model.
pub(super) fn read_instance(
    module: &str,
    pins: &[&str],
    number: usize,
    netlist: &mut NetlistBuilder,
) -> ReadResult<()> {
    let mut connections = Vec::new();
    for pin in pins {
        connections.push(read_connection(pin, netlist)?);
    }

    // The symbol is a fresh one, so that it cannot clash with the name of a net.
    let name = Name {
        symbol: netlist.tree.names.fresh(&format!("{module}_{number}")),
        span: netlist.text.span(module),
    };
    let instance = Box::new(Instance {
        module: netlist.name(module),
        overrides: Vec::new(),
        name,
        range: None,
        connections,
    });
    netlist.module.items.push(Item::Instance(instance));
    Ok(())
}

/// Reads `port=net`.
fn read_connection(pin: &str, netlist: &mut NetlistBuilder) -> ReadResult<Connection> {
    let span = netlist.text.span(pin);
    let (port, net) = pin.split_once('=').unwrap_or_default();
    if port.is_empty() || net.is_empty() {
        return Err(malformed(
            span,
            format!("`{pin}` is not a connection"),
            "write `port=net`, without spaces",
        ));
    }

    let port = netlist.name(port);
    let net = netlist.net(net);
    Ok(Connection {
        to: Selector::Name(port),
        value: Some(netlist.value(net)),
        span,
    })
}

/// Sets a parameter of the instance that was read last. `span` is that of the whole line.
pub(super) fn read_parameter(
    name: &str,
    value: &str,
    span: Span,
    netlist: &mut NetlistBuilder,
) -> ReadResult<()> {
    let last_item = netlist.module.items.last_mut();
    let (Some(Item::Instance(instance)), Some(value)) = (last_item, parse_binary(value)) else {
        return Err(malformed(
            span,
            "this parameter cannot be applied",
            "it follows a `.subckt` or `.gate`, and its value is binary digits",
        ));
    };

    let name = Name {
        symbol: netlist.tree.names.intern(name),
        span: netlist.text.span(name),
    };
    let literal = netlist.tree.add_literal(value);
    instance.overrides.push(Connection {
        to: Selector::Name(name),
        value: Some(netlist.tree.expr(ExprKind::Literal(literal), span)),
        span,
    });
    Ok(())
}

/// A number that is as wide as it has binary digits. `None` if it has any other character.
fn parse_binary(text: &str) -> Option<Literal> {
    let parse_digit = |digit| match digit {
        '0' => Some(Logic::Zero),
        '1' => Some(Logic::One),
        _ => None,
    };
    let digits: Vec<_> = text.chars().rev().map(parse_digit).collect::<Option<_>>()?;

    Some(Literal {
        width: digits.len(),
        digits,
        ..Literal::bit(Logic::Zero)
    })
}
