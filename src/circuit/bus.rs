//! Ports as people think of them: the scalars `a[0]`, `a[1]`, ... of a flat netlist are one bus.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Bounds, Port, PortBit, split_index};

/// A whole port, or several scalar ports whose names make them the bits of one vector.
#[derive(Clone, Debug)]
pub(crate) struct Bus {
    pub name: String,
    /// The range of its indices, which a lone scalar lacks.
    pub bounds: Option<Bounds>,
    /// Its bits, least significant first.
    pub bits: Vec<PortBit>,
}

/// The scalar ports whose names differ only in their index. It maps each index to the first port
/// that has it.
type Family = BTreeMap<i64, usize>;

impl Bus {
    /// Puts every port in one bus. The buses are in the order of their first ports.
    ///
    /// Scalars are joined only if their indices have no gap and no port has the bus's name.
    pub fn group(ports: &[Port]) -> Vec<Self> {
        let mut families = families(ports);
        let mut is_placed = vec![false; ports.len()];
        let mut buses = Vec::new();

        for port in 0..ports.len() {
            if is_placed[port] {
                continue;
            }

            // A family is taken out when its first port is met, so it is tried only once.
            let bus = indexed_scalar(&ports[port])
                .and_then(|(base, _)| Self::of_family(base, families.remove(base)?))
                .unwrap_or_else(|| Self::of_port(ports, port));

            for bit in &bus.bits {
                is_placed[bit.port] = true;
            }
            buses.push(bus);
        }
        buses
    }

    /// The bus that a family makes, unless its indices have a gap.
    fn of_family(name: &str, family: Family) -> Option<Self> {
        let (&lowest, _) = family.first_key_value()?;
        let (&highest, _) = family.last_key_value()?;
        let bounds = Bounds {
            msb: highest as i32,
            lsb: lowest as i32,
        };
        if bounds.width() != family.len() {
            return None;
        }

        let bits = family
            .into_values()
            .map(|port| PortBit { port, position: 0 });
        Some(Self {
            name: name.into(),
            bounds: Some(bounds),
            bits: bits.collect(),
        })
    }

    fn of_port(ports: &[Port], port: usize) -> Self {
        Self {
            name: ports[port].name.clone(),
            bounds: ports[port].bounds,
            bits: PortBit::of_port(ports, port).collect(),
        }
    }

    /// Whether it is a signed port. Bits that are ports of their own make an unsigned bus.
    pub fn is_signed(&self, ports: &[Port]) -> bool {
        let port = &ports[self.bits[0].port];
        port.signed && port.nodes.len() == self.bits.len()
    }

    /// The name of the bits at these positions: `a`, `a[3]` or `a[7:4]`.
    pub fn part_name(&self, part: Range<usize>) -> String {
        let Some(bounds) = self.bounds else {
            return self.name.clone();
        };

        let lsb = bounds.index(part.start);
        if part.len() == 1 {
            format!("{}[{lsb}]", self.name)
        } else {
            let msb = bounds.index(part.end - 1);
            format!("{}[{msb}:{lsb}]", self.name)
        }
    }

    /// The bits that the user's `name` stands for, least significant first. It may be a whole bus,
    /// a select such as `a[3]` or `a[7:4]`, or a bus written as an escaped identifier of Verilog.
    pub fn find(buses: &[Self], name: &str) -> Option<Vec<PortBit>> {
        if let Some(bus) = Self::named(buses, name) {
            return Some(bus.bits.clone());
        }
        if let Some(bits) = Self::selected(buses, name) {
            return Some(bits.to_vec());
        }

        let unescaped = name.strip_prefix('\\')?.trim_end();
        Self::named(buses, unescaped).map(|bus| bus.bits.clone())
    }

    fn named<'a>(buses: &'a [Self], name: &str) -> Option<&'a Self> {
        buses.iter().find(|bus| bus.name == name)
    }

    /// The bits of a select, which must be inside the bus's range and run in its direction.
    fn selected<'a>(buses: &'a [Self], select: &str) -> Option<&'a [PortBit]> {
        let (base, indices) = select.strip_suffix(']')?.rsplit_once('[')?;
        let (msb, lsb) = indices.split_once(':').unwrap_or((indices, indices));

        let bus = Self::named(buses, base)?;
        let bounds = bus.bounds?;
        let position = |index: &str| bounds.position(index.trim().parse().ok()?);

        let bits = bus.bits.get(position(lsb)?..=position(msb)?)?;
        (!bits.is_empty()).then_some(bits)
    }
}

/// The families among the ports, by the names that their buses would have. A name that a port has
/// already gets no family.
fn families(ports: &[Port]) -> FxHashMap<&str, Family> {
    let taken: FxHashSet<_> = ports.iter().map(|port| port.name.as_str()).collect();

    let mut families: FxHashMap<&str, Family> = FxHashMap::default();
    for (at, port) in ports.iter().enumerate() {
        if let Some((base, index)) = indexed_scalar(port)
            && !taken.contains(base)
        {
            let family = families.entry(base).or_default();
            family.entry(index).or_insert(at);
        }
    }
    families
}

/// The two parts of the port's name, if it is a scalar with a name such as `a[3]`.
fn indexed_scalar(port: &Port) -> Option<(&str, i64)> {
    if port.bounds.is_some() {
        return None;
    }
    split_index(&port.name)
}
