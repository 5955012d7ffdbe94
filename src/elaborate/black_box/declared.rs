//! The body of a black box whose module is defined, of which only the header is used.

use crate::circuit::{ScopeId, is_power_name};
use crate::elaborate::body::{BoxInstance, BoxPort, ModulePort, Ports};
use crate::elaborate::cells::{Bit, Bits, Cell, Cells, Drive, ExtraDriver};
use crate::elaborate::lower::Lowerer;
use crate::elaborate::scope::{Override, declare_nets, declare_parameter, declare_subroutines};
use crate::support::names::Symbol;
use crate::syntax::{Direction, Item, Strength, Strengths};

/// Declares the parameters and the ports. A fault in any other part of the module is no matter.
pub(crate) fn declare_header(lowerer: &mut Lowerer, overrides: &[Override]) {
    let items = &lowerer.scopes.module.items;
    declare_subroutines(lowerer, items);

    for item in items {
        if let Item::Parameter(parameter) = item {
            declare_parameter(lowerer, parameter, overrides);
        }
    }
    for item in items {
        if let Item::Declaration(declaration) = item
            && declaration.direction.is_some()
        {
            declare_nets(lowerer, declaration);
        }
    }
}

/// Gives the outputs free values, and returns the box.
pub(crate) fn empty_inside(
    lowerer: &mut Lowerer,
    ports: &mut Ports,
    overrides: &[Override],
) -> BoxInstance {
    let module = lowerer.scopes.module;
    let mut black_box = BoxInstance {
        module: module.name.symbol,
        instance: None,
        parameters: parameters(lowerer, overrides),
        results: Vec::new(),
        feeds: Vec::new(),
    };

    for port in ports.list.iter_mut().filter(|port| !port.bits.is_empty()) {
        let name = lowerer.context.port_name(port.name);
        let is_output = port.direction == Direction::Output;
        let is_power =
            !is_output && (module.power_pins.contains(&port.name.symbol) || is_power_name(&name));

        lowerer.cells.attribute_to(port.name.span);
        if port.direction != Direction::Input {
            let source = if is_output { Cell::State } else { Cell::Port };
            for &bit in &port.bits {
                lowerer.cells.set(bit, source, port.name.span);
            }
        }

        let pin = |name, bits| BoxPort {
            name,
            bounds: port.bounds,
            bits,
        };
        if is_output {
            black_box.results.push(pin(name, port.bits.clone()));
            continue;
        }

        if !is_power {
            if port.is_inout {
                let BidirectionalPin { values, enables } =
                    BidirectionalPin::new(lowerer.cells, port);
                black_box.results.push(pin(format!("{name}$out"), values));
                black_box
                    .results
                    .push(pin(format!("{name}$drives"), enables));
            }
            black_box.feeds.push(pin(name, port.bits.clone()));
        }

        port.direction = Direction::Input;
        port.is_read = !is_power;
        port.is_power = is_power;
    }

    black_box
}

/// What a black box does to its `inout`. It gives way to any gate outside, it may or may not
/// override a pull, and it never lets the net float.
struct BidirectionalPin {
    values: Bits,
    /// Whether it overrides a pull.
    enables: Bits,
}

impl BidirectionalPin {
    fn new(cells: &mut Cells, port: &ModulePort) -> Self {
        let mut pin = Self {
            values: Bits::new(),
            enables: Bits::new(),
        };

        for &net in &port.bits {
            let value = cells.push(Cell::State);
            let enable = cells.push(Cell::State);
            pin.values.push(value);
            pin.enables.push(enable);

            let switched = cells.tri_state(value, enable);
            let mut add_driver = |source: Bit, strength| {
                let drive = Drive::buffered(Strengths::both(strength));
                cells
                    .buses
                    .drivers
                    .push(ExtraDriver::new(net, source, drive, port.name.span));
            };
            add_driver(switched, Strength::Yielding);
            add_driver(value, Strength::Weak);
        }
        pin
    }
}

/// The value of each parameter that can be set, and of each that is set without being declared.
fn parameters(lowerer: &Lowerer, overrides: &[Override]) -> Vec<String> {
    let declared = lowerer
        .scopes
        .module
        .items
        .iter()
        .filter_map(|item| match item {
            Item::Parameter(parameter) if !parameter.kind.is_local => Some(parameter.name.symbol),
            _ => None,
        });
    let mut names: Vec<Symbol> = declared
        .chain(overrides.iter().map(|given| given.parameter))
        .collect();
    names.sort_unstable();
    names.dedup();

    let value_of = |name: Symbol| match lowerer.scopes.find_object(ScopeId::MODULE, name) {
        Some(parameter) => parameter.parameter_text(),
        None => overrides
            .iter()
            .find(|given| given.parameter == name)
            .map(|given| given.value.text()),
    };
    let settings = names.into_iter().map(|name| {
        format!(
            "{} = {}",
            lowerer.context.text(name),
            value_of(name).unwrap_or_default()
        )
    });
    settings.collect()
}
