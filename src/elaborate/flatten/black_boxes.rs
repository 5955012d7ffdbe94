//! Cuts each black box out of the circuit, so that its pins become ports.

use super::copy::{FlatBox, moved};
use super::interface::{FlatDesign, FlatPort, Interface, blank_port};
use crate::circuit::{BlackBox, BoxPin, Port, Role, Site, is_numbered_by_yosys};
use crate::elaborate::body::BoxPort;
use crate::elaborate::cells::{Bit, Bits, Cell};

/// `None` for a box that is connected to nothing but power.
pub(super) fn cut_black_box(
    design: FlatDesign,
    cells: &[Cell],
    flat: &FlatBox,
    interface: &mut Interface,
) -> Option<BlackBox> {
    let own = flat.black_box;
    let site = design.locate(Bit::new(flat.base));

    let mut name = site.instance_path();
    let mut span = site.instance_span();
    if let Some((instance, instance_span)) = &own.instance {
        name = if name.is_empty() {
            instance.clone()
        } else {
            format!("{name}.{instance}")
        };
        span = *instance_span;
    }

    let cut = |pins: &[BoxPort], role, ports: &mut Vec<FlatPort>| {
        let mut cut_pins = Vec::new();
        for pin in pins {
            let bits: Bits = pin.bits.iter().map(|&bit| moved(bit, flat.base)).collect();
            if bits
                .iter()
                .all(|bit| cells[bit.index()] == Cell::Unconnected)
            {
                continue;
            }

            cut_pins.push(BoxPin {
                name: pin.name.clone(),
                port: ports.len(),
            });
            let port = Port {
                bounds: pin.bounds,
                ..blank_port(format!("{name}.{}", pin.name), role, span)
            };
            ports.push(FlatPort { port, bits });
        }
        cut_pins
    };
    let results = cut(&own.results, Role::BoxResult, &mut interface.inputs);
    let feeds = cut(&own.feeds, Role::BoxFeed, &mut interface.outputs);
    if results.is_empty() && feeds.is_empty() {
        return None;
    }

    let mut parameters = own.parameters.clone();
    parameters.sort_unstable();

    Some(BlackBox {
        is_named_by_user: has_written_path(design, &site, own.instance.is_some())
            && !is_numbered_by_yosys(&name),
        name,
        module: design.context.text(own.module).into(),
        parameters,
        span,
        results,
        feeds,
    })
}

/// Whether every module on the way names its instances. The last counts if it holds the box.
pub(super) fn has_written_path(design: FlatDesign, site: &Site, is_in_last: bool) -> bool {
    let inner = site.path.iter().map(|step| step.child.layout);
    let count = site.path.len() + usize::from(is_in_last);

    let mut modules = std::iter::once(design.top).chain(inner).take(count);
    modules.all(|module| design.body(module).names_instances)
}
