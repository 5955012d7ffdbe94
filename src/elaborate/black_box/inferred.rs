//! Black boxes whose modules no file defines, so that the directions of their pins are not known.
//!
//! A pin is an output if it is on nets that nothing else drives, and otherwise an input. Where that
//! does not settle it, the user is asked to declare the module.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::circuit::{Bounds, is_power_name};
use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::body::{BoxInstance, BoxPort};
use crate::elaborate::cells::{Bit, Bits, Cell, Drive};
use crate::elaborate::instance::{UndefinedInstance, check_each_once};
use crate::elaborate::lower::Lowerer;
use crate::elaborate::report::Cost;
use crate::source::Span;
use crate::syntax::{Direction, ExprId, Instance, NetKind, Selector, verilog_identifier};

/// A connection of one of the instances.
struct Pin {
    /// The position of its instance.
    owner: usize,
    name: String,
    expr: ExprId,
    /// The net bits that it could drive, if it is nothing but nets.
    nets: Option<Bits>,
}

/// The module must be wired but for these instances.
pub(crate) fn infer_black_boxes(
    lowerer: &mut Lowerer,
    instances: &[UndefinedInstance],
) -> Vec<BoxInstance> {
    let mut boxes = Vec::new();
    let mut pins = Vec::new();
    for (owner, undefined) in instances.iter().enumerate() {
        lowerer.scope = undefined.scope;
        boxes.push(box_without_pins(lowerer, undefined));

        if list_pins(lowerer, undefined.instance, owner, &mut pins).is_err() {
            lowerer.reporter.mark_partial();
        }
    }

    // Every direction is decided before any net is driven, so that the order does not matter.
    let claims = Claims::new(lowerer, &pins);
    let directions: Vec<_> = pins
        .iter()
        .map(|pin| claims.direction(lowerer, pin))
        .collect();

    for (pin, direction) in pins.into_iter().zip(directions) {
        let undefined = &instances[pin.owner];
        lowerer.scope = undefined.scope;

        let black_box = &mut boxes[pin.owner];
        let outcome = match direction {
            Some(direction) => connect(lowerer, pin, direction, black_box),
            None => {
                let problem = format!("the black box may drive `{}` or read it", pin.name);
                let span = lowerer.context.span(pin.expr);
                Err(lowerer.report(needs_header(lowerer, undefined.instance, span, problem)))
            }
        };
        if outcome.is_err() {
            lowerer.reporter.mark_partial();
        }
    }
    boxes
}

fn box_without_pins(lowerer: &Lowerer, undefined: &UndefinedInstance) -> BoxInstance {
    let Instance { module, name, .. } = undefined.instance;
    let path = lowerer
        .scopes
        .layout
        .scoped_name(undefined.scope, lowerer.context.text(name.symbol));

    BoxInstance {
        module: module.symbol,
        instance: Some((path, name.span)),
        parameters: undefined.parameters.clone(),
        results: Vec::new(),
        feeds: Vec::new(),
    }
}

/// Open pins and power pins are left out. One that is connected by position goes by its number.
fn list_pins(
    lowerer: &mut Lowerer,
    instance: &Instance,
    owner: usize,
    pins: &mut Vec<Pin>,
) -> Result<(), Reported> {
    if instance.range.is_some() {
        let problem = "the widths of its pins are needed for an array".into();
        return Err(lowerer.report(needs_header(lowerer, instance, instance.name.span, problem)));
    }
    check_each_once(lowerer.context, lowerer.reporter, &instance.connections)?;

    for (position, connection) in instance.connections.iter().enumerate() {
        let name = match connection.to {
            Selector::Name(name) => lowerer.context.text(name.symbol).to_owned(),
            Selector::Position => format!("pin{}", position + 1),
            Selector::Rest => {
                let problem = "the names of its pins are needed for this".into();
                return Err(lowerer.report(needs_header(
                    lowerer,
                    instance,
                    connection.span,
                    problem,
                )));
            }
        };
        let Some(expr) = connection.value else {
            continue;
        };
        lowerer.spend(Cost::NAME, connection.span)?;

        if is_power_name(&name) {
            lowerer.as_power(|lowerer| lowerer.lower(expr, 0));
        } else {
            let nets = lowerer.silently(|lowerer| lowerer.target(expr));
            pins.push(Pin {
                owner,
                name,
                expr,
                nets,
            });
        }
    }
    Ok(())
}

/// What might drive each net bit that is still open.
struct Claims {
    /// How many pins are on it.
    pins: FxHashMap<Bit, usize>,
    /// The bits that have a pull, or several drivers.
    buses: FxHashSet<Bit>,
}

impl Claims {
    fn new(lowerer: &Lowerer, pins: &[Pin]) -> Self {
        let mut counts = FxHashMap::default();
        for &bit in pins.iter().flat_map(|pin| pin.nets.iter().flatten()) {
            *counts.entry(bit).or_default() += 1;
        }

        let drivers = lowerer.cells.buses.drivers.iter();
        Self {
            pins: counts,
            buses: drivers.map(|driver| driver.net).collect(),
        }
    }

    /// `None` if the pin's bits disagree, or any of them could go either way.
    fn direction(&self, lowerer: &Lowerer, pin: &Pin) -> Option<Direction> {
        let Some(nets) = &pin.nets else {
            return Some(Direction::Input);
        };

        let mut directions = nets.iter().map(|&bit| self.direction_of_bit(lowerer, bit));
        let first = directions.next()??;
        directions
            .all(|direction| direction == Some(first))
            .then_some(first)
    }

    fn direction_of_bit(&self, lowerer: &Lowerer, bit: Bit) -> Option<Direction> {
        let facts = lowerer.scopes.symbols.facts(lowerer.scopes.net_of(bit)?);
        match facts.kind {
            Some(NetKind::Supply(_)) => return Some(Direction::Input),
            Some(NetKind::WiredAnd | NetKind::WiredOr) => return None,
            _ => {}
        }

        match lowerer.cells.cells[bit.index()] {
            Cell::Port => Some(Direction::Input),
            _ if self.buses.contains(&bit) || facts.direction == Some(Direction::Inout) => None,
            Cell::Open => (self.pins[&bit] == 1).then_some(Direction::Output),
            Cell::Wire(source, _) if lowerer.cells.enable_of(source) != Bit::ONE => None,
            _ => Some(Direction::Input),
        }
    }
}

fn connect(
    lowerer: &mut Lowerer,
    pin: Pin,
    direction: Direction,
    black_box: &mut BoxInstance,
) -> Result<(), Reported> {
    let span = lowerer.context.span(pin.expr);
    let port = |bits: Bits| BoxPort {
        name: pin.name.clone(),
        bounds: (bits.len() > 1).then(|| Bounds::down_from(bits.len())),
        bits,
    };

    let (Direction::Output, Some(nets)) = (direction, &pin.nets) else {
        black_box.feeds.push(port(lowerer.lower(pin.expr, 0)?.bits));
        return Ok(());
    };

    lowerer.cells.attribute_to(span);
    let values: Bits = nets
        .iter()
        .map(|_| lowerer.cells.push(Cell::State))
        .collect();
    lowerer.drivers().drive(nets, &values, Drive::GATE, span);
    black_box.results.push(port(values));
    Ok(())
}

#[cold]
fn needs_header(lowerer: &Lowerer, instance: &Instance, span: Span, problem: String) -> Diagnostic {
    let name = lowerer.context.text(instance.module.symbol);

    Diagnostic::new(
        Code::UnknownModule,
        format!("the ports of the black box `{name}` must be declared"),
    )
    .label(span, problem)
    .help(format!(
        "add a module with only its header, as in `module {}(input a, output y); endmodule`",
        verilog_identifier(name)
    ))
}
