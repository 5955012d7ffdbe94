//! Ports as people think of them: the scalars `a[0]`, `a[1]`, ... of a flat netlist are one bus.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Bounds, Port, PortBit, split_index};

#[derive(Clone, Debug)]
pub(crate) struct Bus {
    pub name: String,
    pub bounds: Option<Bounds>,
    /// Least significant first.
    pub bits: Vec<PortBit>,
}

impl Bus {
    /// Scalars are joined only if their indices have no gap and no port has the bus's name.
    pub fn group(ports: &[Port]) -> Vec<Self> {
        let taken: FxHashSet<_> = ports.iter().map(|port| port.name.as_str()).collect();
        let member = |port: usize| {
            split_index(&ports[port].name)
                .filter(|(base, _)| ports[port].bounds.is_none() && !taken.contains(base))
        };
        let mut families: FxHashMap<&str, BTreeMap<i64, usize>> = FxHashMap::default();
        for (port, (base, index)) in (0..ports.len()).filter_map(|port| Some((port, member(port)?)))
        {
            families
                .entry(base)
                .or_default()
                .entry(index)
                .or_insert(port);
        }
        let (mut buses, mut is_placed) = (Vec::new(), vec![false; ports.len()]);
        for (port, found) in ports.iter().enumerate() {
            if is_placed[port] {
                continue;
            }
            let joined = member(port).and_then(|(base, _)| {
                let family = families.remove(base)?;
                let bounds = Bounds {
                    msb: *family.last_key_value()?.0 as i32,
                    lsb: *family.first_key_value()?.0 as i32,
                };
                let bits: Vec<_> = family
                    .into_values()
                    .map(|port| PortBit { port, position: 0 })
                    .collect();
                (bounds.width() == bits.len()).then(|| Self {
                    name: base.into(),
                    bounds: Some(bounds),
                    bits,
                })
            });
            let bits = || {
                (0..found.nodes.len())
                    .map(|position| PortBit { port, position })
                    .collect()
            };
            let bus = joined.unwrap_or_else(|| Self {
                name: found.name.clone(),
                bounds: found.bounds,
                bits: bits(),
            });
            bus.bits.iter().for_each(|bit| is_placed[bit.port] = true);
            buses.push(bus);
        }
        buses
    }

    /// The name of the bits at these positions: `a`, `a[3]` or `a[7:4]`.
    pub fn part_name(&self, part: std::ops::Range<usize>) -> String {
        match self.bounds {
            None => self.name.clone(),
            Some(bounds) if part.len() == 1 => {
                format!("{}[{}]", self.name, bounds.index(part.start))
            }
            Some(bounds) => format!(
                "{}[{}:{}]",
                self.name,
                bounds.index(part.end - 1),
                bounds.index(part.start)
            ),
        }
    }

    /// The bits that `name` stands for, least significant first: a bus, a bit or a part.
    pub fn find(buses: &[Self], name: &str) -> Option<Vec<PortBit>> {
        let named = |name: &str| buses.iter().find(|bus| bus.name == name);
        let part = || {
            let (base, indices) = name.strip_suffix(']')?.rsplit_once('[')?;
            let (high, low) = indices.split_once(':').unwrap_or((indices, indices));
            let position = |index: &str| named(base)?.bounds?.position(index.trim().parse().ok()?);
            Some(
                named(base)?
                    .bits
                    .get(position(low)?..=position(high)?)
                    .filter(|bits| !bits.is_empty())?
                    .to_vec(),
            )
        };
        let unescaped = || Some(named(name.strip_prefix('\\')?.trim_end())?.bits.clone());
        named(name)
            .map(|bus| bus.bits.clone())
            .or_else(part)
            .or_else(unescaped)
    }
}
