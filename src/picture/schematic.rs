//! Turns a scene into the parts that its picture shows and the captions above them.
//!
//! A schematic says what reads what, and nothing of where it goes, so every medium shares it.

use std::collections::BTreeSet;
use std::slice;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cone::{Cone, Extent};
use super::gates::Gate;
use super::part::{Part, PartId, Shape};
use super::scene::Scene;
use crate::circuit::{Node, NodeId};
use crate::support::text::counted;

/// All that a picture shows, without places.
pub(super) struct Schematic {
    /// They are in topological order, with the outputs last.
    pub parts: Vec<Part>,
    /// The title, and then the remarks, the key and the omissions.
    pub captions: Vec<String>,
    /// Sentences that say what is left out.
    pub omissions: Vec<String>,
    /// How many gates back from the roots it goes.
    pub depth: usize,
    /// Whether there are more gates beyond that depth.
    pub is_cut: bool,
}

impl Schematic {
    pub fn new(scene: &Scene, extent: Extent) -> Self {
        let roots = &scene.roots[..scene.roots.len().min(extent.gates)];
        let root_nodes: BTreeSet<_> = roots.iter().map(|&(_, node)| node).collect();
        let cone = Cone::new(scene, root_nodes.clone(), extent);

        let mut builder = PartsBuilder::new(scene);
        for node in nets_to_draw(scene, &cone, root_nodes, extent) {
            builder.add_net(node, cone.gates.get(&node));
        }
        for (name, node) in roots {
            builder.add_output(name, *node);
        }

        let omissions = omissions(scene, roots.len(), &cone);
        let mut captions = scene.captions.clone();
        captions.extend(key(scene, &cone));
        captions.extend_from_slice(&omissions);

        Self {
            parts: builder.parts,
            captions,
            omissions,
            depth: cone.depth,
            is_cut: cone.is_cut,
        }
    }
}

/// The nodes that get one part each. The set is in the arena's order, which is topological.
fn nets_to_draw(
    scene: &Scene,
    cone: &Cone,
    roots: BTreeSet<NodeId>,
    extent: Extent,
) -> BTreeSet<NodeId> {
    let mut nodes = cone.nodes_read();
    nodes.extend(roots);

    let input_count = scene.arena.input_count();
    if scene.is_whole_design && !cone.is_cut && input_count <= extent.gates {
        nodes.extend((0..input_count).map(|position| scene.arena.input(position)));
    }

    // The two constants, with which every arena starts, get a part at each use instead.
    nodes.retain(|&node| node > NodeId::TRUE);
    nodes
}

/// Makes the parts of a scene. A net must be added before anything that reads it.
struct PartsBuilder<'a> {
    scene: &'a Scene<'a>,
    /// The lowest bit of a node's word is its value under the scene's pattern.
    values: Option<Vec<u64>>,
    core: FxHashSet<NodeId>,
    parts: Vec<Part>,
    /// The part that drives each net added so far.
    drivers: FxHashMap<NodeId, PartId>,
}

impl<'a> PartsBuilder<'a> {
    fn new(scene: &'a Scene) -> Self {
        let patterns = scene.pattern.map(slice::from_ref);
        Self {
            scene,
            values: patterns.map(|patterns| scene.arena.evaluate(patterns)),
            core: scene.core.iter().copied().collect(),
            parts: Vec::new(),
            drivers: FxHashMap::default(),
        }
    }

    /// Adds the part that drives this node. `gate` is its gate, if that is to be drawn.
    fn add_net(&mut self, node: NodeId, gate: Option<&Gate>) {
        let mut part = match gate {
            Some(gate) => self.gate_part(node, gate),
            None if self.scene.arena.node(node).is_gate() => self.bare_part(Shape::Cut, node),
            None => self.bare_part(Shape::Input, node),
        };
        part.name = self.scene.name_of(node).map(str::to_owned);

        let id = self.push(part);
        self.drivers.insert(node, id);
    }

    fn add_output(&mut self, name: &str, node: NodeId) {
        let mut part = self.bare_part(Shape::Output, node);
        part.name = Some(name.to_owned());
        part.reads = vec![self.driver(node)];
        self.push(part);
    }

    fn gate_part(&mut self, node: NodeId, gate: &Gate) -> Part {
        let mut part = self.bare_part(Shape::Gate(gate.kind), node);
        part.reads = gate
            .inputs
            .iter()
            .map(|&input| self.driver(input))
            .collect();
        part.is_in_core = gate.members.iter().any(|member| self.core.contains(member));
        part
    }

    /// A part that has the node's value, but no name and no pins.
    fn bare_part(&self, shape: Shape, node: NodeId) -> Part {
        let word = self.values.as_ref().map(|values| values[node.index()]);
        Part {
            shape,
            name: None,
            reads: Vec::new(),
            value: word.map(|word| word & 1 == 1),
            is_in_core: false,
        }
    }

    /// The part to wire a reader of this node to. For a constant, that is a new part.
    fn driver(&mut self, node: NodeId) -> PartId {
        match self.scene.arena.node(node) {
            Node::Constant(value) => self.push(self.bare_part(Shape::Constant(value), node)),
            _ => self.drivers[&node],
        }
    }

    fn push(&mut self, part: Part) -> PartId {
        self.parts.push(part);
        PartId::new(self.parts.len() - 1)
    }
}

/// The captions that say what the picture leaves out.
fn omissions(scene: &Scene, roots_drawn: usize, cone: &Cone) -> Vec<String> {
    let mut sentences = Vec::new();

    if roots_drawn < scene.roots.len() {
        sentences.push(format!(
            "Only the first {roots_drawn} of {} outputs are drawn.",
            scene.roots.len()
        ));
    }
    if cone.is_cut {
        sentences.push(format!(
            "Cut at a depth of {}: a dashed box stands for the logic beyond.",
            counted(cone.depth, "gate")
        ));
    }

    sentences
}

/// The captions that explain thick wires and marked gates.
fn key(scene: &Scene, cone: &Cone) -> Vec<String> {
    let mut sentences = Vec::new();

    if scene.pattern.is_some() {
        sentences.push("A thick wire carries 1, and a thin one 0.".into());
    }
    if !scene.core.is_empty() {
        let sentence = if is_whole_core_drawn(scene, cone) {
            "The gates marked * leave no other answer."
        } else {
            "The gates marked *, with some that are not drawn, leave no other answer."
        };
        sentences.push(sentence.into());
    }

    sentences
}

fn is_whole_core_drawn(scene: &Scene, cone: &Cone) -> bool {
    let drawn: FxHashSet<_> = cone.gates.values().flat_map(|gate| &gate.members).collect();
    let mut core = scene.core.iter();
    core.all(|node| drawn.contains(node) || !scene.arena.node(*node).is_gate())
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;
    use crate::circuit::{Assignment, random};
    use crate::picture::gates::{Function, Kind};

    /// The schematic of a random circuit in which few gates have names, with values on its wires.
    pub fn random_schematic(seed: u64, extent: Extent) -> Schematic {
        let mut arena = random::arena(seed, 6, 20 + seed as usize % 80);
        let mut rng = fastrand::Rng::with_seed(seed);

        let mut roots = Vec::new();
        for _ in 0..5 {
            let a = NodeId::new(rng.usize(..arena.len()));
            let b = NodeId::new(rng.usize(..arena.len()));
            let mut root = arena.xor(a, b);
            if !rng.bool() {
                root = arena.push(Node::Not(root));
            }
            roots.push(("y".into(), root));
        }

        let names = (0..arena.len())
            .map(|node| (rng.u8(..4) == 0).then(|| format!("net{node}")))
            .collect();
        let ones = rng.u64(..);
        let pattern =
            Assignment::from_fn(arena.input_count(), |position| ones >> position & 1 == 1);

        let scene = Scene {
            arena: &arena,
            names,
            roots,
            pattern: Some(&pattern),
            core: Vec::new(),
            is_whole_design: true,
            captions: vec!["title".into()],
        };
        Schematic::new(&scene, extent)
    }

    /// The output of a gate when so many of its pins carry 1.
    fn gate_value(kind: Kind, ones: usize, pins: usize) -> bool {
        let before_bubble = match kind.function {
            Function::And => ones == pins,
            Function::Or | Function::Buffer => ones > 0,
            Function::Xor => ones % 2 == 1,
        };
        before_bubble != kind.inverts
    }

    #[test]
    fn each_symbol_computes_the_value_of_its_net() {
        let mut kinds_seen = BTreeSet::new();

        for seed in 0..2000 {
            let depth = 1 + seed as usize % 12;
            let parts = random_schematic(seed, Extent { gates: 200, depth }).parts;

            for part in &parts {
                let pin_values = part.reads.iter().map(|read| parts[read.index()].value);
                let ones = pin_values.filter(|value| value.unwrap()).count();
                let computed = match part.shape {
                    Shape::Input | Shape::Cut => continue,
                    Shape::Constant(value) => value,
                    Shape::Output => ones == 1,
                    Shape::Gate(kind) => {
                        kinds_seen.insert(kind.name());
                        gate_value(kind, ones, part.reads.len())
                    }
                };
                assert_eq!(Some(computed), part.value, "seed {seed}");
            }
        }

        assert_eq!(
            Vec::from_iter(kinds_seen),
            ["and", "nand", "nor", "not", "or", "xnor", "xor"]
        );
    }
}
