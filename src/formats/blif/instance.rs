//! Reads instances, and the parameters that Yosys writes after them.
//!
//! ```text
//! .subckt LUT2 I0=a I1=b O=y    `.gate` is read in the same way
//! .param INIT 10x0            a word of bits
//! .param MODE "fast"          a string
//! .param DELAY 1.5            a real number
//! ```

use crate::formats::reading::{NetlistBuilder, ReadResult, malformed};

use crate::syntax::{
    Connection, ExprKind, Instance, Item, Literal, Logic, Name, Selector, string_value,
};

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

/// Sets a parameter of the instance that was read last.
pub(super) fn read_parameter(
    name: &str,
    value: &str,
    netlist: &mut NetlistBuilder,
) -> ReadResult<()> {
    let span = netlist.text.span(value);
    let kind = match parse_value(value) {
        Some(literal) => ExprKind::Literal(netlist.tree.add_literal(literal)),
        None if value.parse::<f64>().is_ok() => ExprKind::Real,
        None => {
            let help = "write binary digits, a real number, or a string in double quotes";
            return Err(malformed(
                span,
                format!("`{value}` is no value for a parameter"),
                help,
            ));
        }
    };

    let connection = Connection {
        to: Selector::Name(netlist.name(name)),
        value: Some(netlist.tree.expr(kind, span)),
        span,
    };
    if let Some(Item::Instance(instance)) = netlist.module.items.last_mut() {
        instance.overrides.push(connection);
    }
    Ok(())
}

/// A string, or a number that is as wide as it has binary digits.
fn parse_value(text: &str) -> Option<Literal> {
    if text.len() >= 2 && text.starts_with('"') && text.ends_with('"') {
        return Some(string_value(text));
    }

    let parse_digit = |digit| match digit {
        '0' => Some(Logic::Zero),
        '1' => Some(Logic::One),
        'x' | 'X' => Some(Logic::Unknown),
        'z' | 'Z' => Some(Logic::HighZ),
        _ => None,
    };

    let digits: Vec<_> = text.chars().rev().map(parse_digit).collect::<Option<_>>()?;
    Some(Literal {
        width: digits.len(),
        digits,
        ..Literal::bit(Logic::Zero)
    })
}
