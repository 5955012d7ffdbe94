//! Lists the pins of a cell, one for each bit. One group may describe several pins that are alike.
//!
//! ```text
//! pin (A, B) { direction : input; }
//! pg_pin (VDD) { pg_type : primary_power; }
//! bundle (D) { members (D0, D1); direction : input; }
//! bus (Q) { bus_type : word; direction : output; pin (Q[1:0]) { function : "D"; } }
//! ```

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::function::{LanePosition, Vectors};
use super::group::Group;
use super::unsupported::{CellResult, Unsupported};
use crate::circuit::Bounds;
use crate::formats::reading::NetlistBuilder;
use crate::syntax::Name;

/// No cell has a wider bus or bank, and a short line should not make millions of nets.
pub(super) const WIDEST_BUS: usize = 1 << 14;

/// The `type` groups of a library, by name.
pub(super) type BusTypes<'g, 't> = FxHashMap<&'t str, &'g Group<'t>>;

/// One bit of a cell's interface, or an internal pin.
pub(super) struct Pin<'g, 't> {
    pub net: Name,

    /// The groups that describe it. Its own counts over that of its bus or bundle.
    groups: Vec<&'g Group<'t>>,
    /// Its place in its bus or bundle.
    pub position: Option<LanePosition>,
}

impl<'t> Pin<'_, 't> {
    pub fn attribute(&self, name: &str) -> Option<&'t str> {
        self.groups
            .iter()
            .rev()
            .find_map(|group| group.attribute(name))
    }

    /// Whether the library says what it puts out.
    pub fn has_function(&self) -> bool {
        let sources = ["function", "state_function", "internal_node"];
        sources
            .iter()
            .any(|source| self.attribute(source).is_some())
    }

    pub fn is_output(&self) -> bool {
        match self.attribute("direction") {
            Some(direction) => direction == "output",
            None => self.has_function(),
        }
    }
}

/// The signal pins of a cell.
#[derive(Default)]
pub(super) struct Pins<'g, 't> {
    pub list: Vec<Pin<'g, 't>>,
    pub vectors: Vectors<'t>,
}

impl<'g, 't> Pins<'g, 't> {
    /// Lists the pins, and makes ports of all but the internal ones.
    pub fn declare(
        cell: &'g Group<'t>,
        types: &BusTypes<'g, 't>,
        netlist: &mut NetlistBuilder,
    ) -> CellResult<'t, Self> {
        let mut pins = Self::default();

        for group in &cell.groups {
            for &word in &group.arguments {
                match group.kind {
                    "pin" => pins.list.push(Pin {
                        net: netlist.net(word),
                        groups: vec![group],
                        position: None,
                    }),
                    "pg_pin" => add_power_pin(word, netlist),
                    "bundle" => pins.add_bundle(word, group, netlist)?,
                    "bus" => pins.add_bus(word, group, bus_bounds(group, cell, types)?, netlist)?,
                    _ => {}
                }
            }
        }

        for pin in &pins.list {
            match pin.attribute("direction") {
                Some("internal") => {}
                Some("inout") => netlist.add_inout(pin.net),
                _ if pin.is_output() => netlist.add_output(pin.net),
                _ => netlist.add_input(pin.net),
            }
        }
        Ok(pins)
    }

    fn add_bundle(
        &mut self,
        word: &'t str,
        bundle: &'g Group<'t>,
        netlist: &mut NetlistBuilder,
    ) -> CellResult<'t, ()> {
        let members = bundle
            .groups_of_kind("members")
            .next()
            .ok_or(Unsupported(word))?;
        let names = members
            .arguments
            .iter()
            .flat_map(|list| list.split([',', ' ']));
        let names: Vec<_> = names
            .filter(|name| !name.is_empty())
            .map(String::from)
            .collect();

        let lanes_of = |member: &str| {
            names
                .iter()
                .position(|name| name == member)
                .map(|lane| lane..lane + 1)
        };
        self.add_members(word, bundle, &names, lanes_of, netlist)?;
        Ok(())
    }

    /// The lanes of a bus go by ascending index, whichever way its range runs.
    fn add_bus(
        &mut self,
        word: &'t str,
        bus: &'g Group<'t>,
        bounds: Bounds,
        netlist: &mut NetlistBuilder,
    ) -> CellResult<'t, ()> {
        let lowest = bounds.msb.min(bounds.lsb) as usize;
        let names: Vec<_> = (0..bounds.width())
            .map(|lane| format!("{word}[{}]", lowest + lane))
            .collect();

        let lanes_of = |select: &str| {
            let indices = select
                .strip_prefix(word)?
                .strip_prefix('[')?
                .strip_suffix(']')?;
            let (first, second) = indices.split_once(':').unwrap_or((indices, indices));
            let lane = |index: &str| index.trim().parse::<usize>().ok()?.checked_sub(lowest);
            let (first, second) = (lane(first)?, lane(second)?);
            (first.max(second) < names.len()).then(|| first.min(second)..first.max(second) + 1)
        };
        let pins = self.add_members(word, bus, &names, lanes_of, netlist)?;

        if pins
            .iter()
            .all(|pin| pin.attribute("direction") != Some("internal"))
        {
            let mut members: Vec<_> = pins.iter().map(|pin| pin.net).collect();
            if !bounds.ascends() {
                members.reverse();
            }
            let name = netlist.name(word);
            netlist.join_ports(name, members, bounds.msb as u32, bounds.lsb as u32);
        }
        Ok(())
    }

    /// Adds a pin for each name. `lanes_of` says which of them an inner `pin` group is about.
    fn add_members(
        &mut self,
        word: &'t str,
        outer: &'g Group<'t>,
        names: &[String],
        lanes_of: impl Fn(&str) -> Option<Range<usize>>,
        netlist: &mut NetlistBuilder,
    ) -> CellResult<'t, &[Pin<'g, 't>]> {
        let first = self.list.len();
        for (index, name) in names.iter().enumerate() {
            self.list.push(Pin {
                net: netlist.net_at(name, netlist.text.span(word)),
                groups: vec![outer],
                position: Some(LanePosition {
                    index,
                    width: names.len(),
                }),
            });
        }

        let members = &mut self.list[first..];
        for inner in outer.groups_of_kind("pin") {
            for &select in &inner.arguments {
                for pin in &mut members[lanes_of(select).ok_or(Unsupported(select))?] {
                    pin.groups.push(inner);
                }
            }
        }

        self.vectors.insert(word, names.to_vec());
        Ok(members)
    }
}

/// Power and ground are inputs, whatever direction the library gives them.
fn add_power_pin(word: &str, netlist: &mut NetlistBuilder) {
    let net = netlist.net(word);
    netlist.add_input(net);
    netlist.module.power_pins.push(net.symbol);
}

/// A cell's own `type` hides the library's.
fn bus_bounds<'t>(
    bus: &Group<'t>,
    cell: &Group<'t>,
    types: &BusTypes<'_, 't>,
) -> CellResult<'t, Bounds> {
    let name = bus.attribute("bus_type").ok_or(Unsupported(bus.kind))?;
    let own = cell
        .groups_of_kind("type")
        .find(|group| group.arguments == [name]);
    let group = own.or(types.get(name).copied()).ok_or(Unsupported(name))?;

    let number = |attribute| match group.attribute(attribute) {
        Some(text) => text
            .trim()
            .parse::<u16>()
            .map(|number| Some(i32::from(number)))
            .map_err(|_| Unsupported(text)),
        None => Ok(None),
    };
    let width = number("bit_width")?;

    let bounds = match (number("bit_from")?, number("bit_to")?, width) {
        (Some(msb), Some(lsb), _) => Bounds { msb, lsb },
        (None, None, Some(width @ 1..)) if group.attribute("downto") == Some("true") => Bounds {
            msb: width - 1,
            lsb: 0,
        },
        (None, None, Some(width @ 1..)) => Bounds {
            msb: 0,
            lsb: width - 1,
        },
        (msb, lsb, _) => Bounds {
            msb: msb.unwrap_or(0),
            lsb: lsb.unwrap_or(0),
        },
    };

    if bounds.width() > WIDEST_BUS || width.is_some_and(|width| width as usize != bounds.width()) {
        return Err(Unsupported(name));
    }
    Ok(bounds)
}
