//! The parts that a picture shows and what each reads, without places.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Scene;
use super::gates::{Finder, Gate, Kind};
use crate::circuit::{Node, NodeId};
use crate::support::index::index_type;
use crate::support::text::counted;

index_type! {
    /// A part, and the net that it drives. It reads only earlier ones.
    PartId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Input,
    /// One for each use, so that no wire has to bring it.
    Constant(bool),
    /// A net whose gates are left out.
    Cut,
    Gate(Kind),
    Output,
}

pub(super) struct Part {
    pub shape: Shape,
    pub name: Option<String>,
    pub reads: Vec<PartId>,
    pub value: Option<bool>,
    pub is_in_core: bool,
}

impl Part {
    /// The name, as far as `shorten` leaves it, and the value.
    pub fn label(&self, shorten: impl Fn(&str) -> String) -> String {
        let name = self
            .name
            .as_deref()
            .or((self.shape == Shape::Cut).then_some("…"))
            .map(shorten);
        match (self.shape, name, self.value.map(u8::from)) {
            (Shape::Constant(value), ..) => format!("1'b{}", u8::from(value)),
            (_, Some(name), Some(value)) => format!("{name} = {value}"),
            (_, None, Some(value)) => value.to_string(),
            (_, name, None) => name.unwrap_or_default(),
        }
    }
}

/// The most to show.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    pub gates: usize,
    pub depth: usize,
}

pub(super) struct Schematic {
    pub parts: Vec<Part>,
    /// The title, and then the remarks, the key and the omissions.
    pub captions: Vec<String>,
    pub omissions: Vec<String>,
    /// How many gates back from the roots it goes.
    pub depth: usize,
    pub is_cut: bool,
}

impl Schematic {
    pub fn new(scene: &Scene, extent: Extent) -> Self {
        let roots = &scene.roots[..scene.roots.len().min(extent.gates)];
        let (gates, depth, is_cut) = nearest_gates(scene, roots, extent);
        let mut nodes: BTreeSet<_> = gates
            .values()
            .flat_map(|gate| gate.inputs.iter().copied())
            .collect();
        nodes.extend(roots.iter().map(|root| root.1));
        if scene.is_whole_design && !is_cut && scene.arena.input_count() <= extent.gates {
            nodes
                .extend((0..scene.arena.input_count()).map(|position| scene.arena.input(position)));
        }

        let values = scene
            .pattern
            .map(|pattern| scene.arena.evaluate(std::slice::from_ref(pattern)));
        let (core, mut parts) = (FxHashSet::from_iter(&scene.core), Vec::new());
        let mut drivers = FxHashMap::<NodeId, PartId>::default();
        let bare = |shape, node: NodeId| {
            let value = values.as_ref().map(|values| values[node.index()] & 1 == 1);
            Part {
                shape,
                name: None,
                reads: Vec::new(),
                value,
                is_in_core: false,
            }
        };
        let driver = |node: NodeId, drivers: &FxHashMap<_, _>, parts: &mut Vec<Part>| match scene
            .arena
            .node(node)
        {
            Node::Constant(value) => add(parts, bare(Shape::Constant(value), node)),
            _ => drivers[&node],
        };
        for node in nodes.into_iter().filter(|&node| node > NodeId::TRUE) {
            let part = match gates.get(&node) {
                Some(gate) => Part {
                    reads: gate
                        .inputs
                        .iter()
                        .map(|&input| driver(input, &drivers, &mut parts))
                        .collect(),
                    is_in_core: gate.members.iter().any(|member| core.contains(member)),
                    ..bare(Shape::Gate(gate.kind), node)
                },
                None => bare(
                    if scene.arena.node(node).is_gate() {
                        Shape::Cut
                    } else {
                        Shape::Input
                    },
                    node,
                ),
            };
            let name = scene.names.get(node.index()).cloned().flatten();
            drivers.insert(node, add(&mut parts, Part { name, ..part }));
        }
        for (name, node) in roots {
            let reads = vec![driver(*node, &drivers, &mut parts)];
            parts.push(Part {
                name: Some(name.clone()),
                reads,
                ..bare(Shape::Output, *node)
            });
        }

        let mut omissions = Vec::new();
        if roots.len() < scene.roots.len() {
            omissions.push(format!(
                "Only the first {} of {} outputs are drawn.",
                roots.len(),
                scene.roots.len()
            ));
        }
        omissions.extend(is_cut.then(|| {
            format!(
                "Cut at a depth of {}: a dashed box stands for the logic beyond.",
                counted(depth, "gate")
            )
        }));
        let mut captions = scene.captions.clone();
        captions.extend(
            values
                .is_some()
                .then(|| "A thick wire carries 1, and a thin one 0.".into()),
        );
        let shown: FxHashSet<_> = gates.values().flat_map(|gate| &gate.members).collect();
        let is_core_whole = core
            .iter()
            .all(|node| shown.contains(node) || !scene.arena.node(**node).is_gate());
        captions.extend((!core.is_empty()).then(|| match is_core_whole {
            true => "The gates marked * leave no other answer.".into(),
            false => {
                "The gates marked *, with some that are not drawn, leave no other answer.".into()
            }
        }));
        captions.extend_from_slice(&omissions);
        Self {
            parts,
            captions,
            omissions,
            depth,
            is_cut,
        }
    }
}

fn add(parts: &mut Vec<Part>, part: Part) -> PartId {
    parts.push(part);
    PartId::new(parts.len() - 1)
}

/// Goes back from the roots a gate at a time, for as long as all that are so near fit. Also
/// returns the depth that it reached, and whether there is more.
fn nearest_gates(
    scene: &Scene,
    roots: &[(String, NodeId)],
    extent: Extent,
) -> (BTreeMap<NodeId, Gate>, usize, bool) {
    let (finder, mut gates, mut depth) = (Finder::new(scene), BTreeMap::new(), 0);
    let mut frontier: BTreeSet<_> = roots.iter().map(|root| root.1).collect();
    loop {
        let new = frontier
            .into_iter()
            .filter(|node| !gates.contains_key(node));
        let level: Vec<_> = new
            .filter_map(|node| Some((node, finder.gate(node)?)))
            .collect();
        if level.is_empty() || depth == extent.depth || gates.len() + level.len() > extent.gates {
            return (gates, depth, !level.is_empty());
        }
        frontier = level
            .iter()
            .flat_map(|(_, gate)| gate.inputs.iter().copied())
            .collect();
        gates.extend(level);
        depth += 1;
    }
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;
    use crate::circuit::{Assignment, random};
    use crate::picture::gates::Function;

    /// Of a random circuit in which few gates have names, with values.
    pub fn random_schematic(seed: u64, extent: Extent) -> Schematic {
        let (mut arena, mut rng) = (
            random::arena(seed, 6, 20 + seed as usize % 80),
            fastrand::Rng::with_seed(seed),
        );
        let mut roots = Vec::new();
        for _ in 0..5 {
            let [a, b] = [(); 2].map(|()| NodeId::new(rng.usize(..arena.len())));
            let xor = arena.xor(a, b);
            roots.push((
                "y".into(),
                if rng.bool() {
                    xor
                } else {
                    arena.push(Node::Not(xor))
                },
            ));
        }
        let names = (0..arena.len())
            .map(|node| (rng.u8(..4) == 0).then(|| format!("net{node}")))
            .collect();
        let ones = rng.u64(..);
        let pattern =
            Assignment::from_fn(arena.input_count(), |position| ones >> position & 1 == 1);
        let (core, captions) = (Vec::new(), vec!["title".into()]);
        let scene = Scene {
            arena: &arena,
            names,
            roots,
            pattern: Some(&pattern),
            core,
            is_whole_design: true,
            captions,
        };
        Schematic::new(&scene, extent)
    }

    #[test]
    fn each_symbol_computes_the_value_of_its_net() {
        let mut seen = BTreeSet::new();
        for seed in 0..2000 {
            let parts = random_schematic(
                seed,
                Extent {
                    gates: 200,
                    depth: 1 + seed as usize % 12,
                },
            )
            .parts;
            for part in &parts {
                let ones = part
                    .reads
                    .iter()
                    .filter(|read| parts[read.index()].value.unwrap())
                    .count();
                let computed = match part.shape {
                    Shape::Input | Shape::Cut => continue,
                    Shape::Constant(value) => value,
                    Shape::Output => ones == 1,
                    Shape::Gate(kind) => {
                        seen.insert(kind.name());
                        kind.inverts
                            != match kind.function {
                                Function::And => ones == part.reads.len(),
                                Function::Or | Function::Buffer => ones > 0,
                                Function::Xor => ones % 2 == 1,
                            }
                    }
                };
                assert_eq!(Some(computed), part.value, "seed {seed}");
            }
        }
        assert_eq!(
            Vec::from_iter(seen),
            ["and", "nand", "nor", "not", "or", "xnor", "xor"]
        );
    }
}
