//! First orders for the variables of a diagram, from the shape of the graph.

use std::cmp::Reverse;

use crate::engine::graph::{Graph, Lit, PostOrder, Var};
use crate::support::union_find::UnionFind;

#[derive(Clone, Copy)]
pub(super) enum Order {
    /// As a walk from the root finds them.
    DepthFirst,
    /// Each next to the input that it meets first.
    Interleaved,
    /// Bit 0 of every word, then bit 1, and so on. It suits sums and comparisons of any build.
    BySignificance,
    /// By their longest paths to the root, which finds the bits of words that have no names.
    FarthestFirst,
}

impl Order {
    /// The inputs among `vertices`, which are the cone of one root as [`deepest_first`] lists it.
    pub fn inputs(self, graph: &Graph, vertices: &[Var], significance: &[usize]) -> Vec<Var> {
        let position = |var: Var| graph.vertex(var).input_position();
        let mut inputs: Vec<_> = vertices
            .iter()
            .copied()
            .filter(|&var| position(var).is_some())
            .collect();

        match self {
            Self::DepthFirst => {}
            Self::Interleaved => inputs = interleaved_inputs(graph, vertices),
            Self::BySignificance => {
                inputs.sort_by_key(|&var| position(var).map(|position| significance[position]));
            }
            Self::FarthestFirst => {
                let distances = distances_to_root(graph, vertices);
                inputs.sort_by_key(|var| Reverse(distances[var.index()]));
            }
        }
        inputs
    }
}

fn distances_to_root(graph: &Graph, vertices: &[Var]) -> Vec<u32> {
    let mut distances = vec![0; graph.len()];
    for &var in vertices.iter().rev() {
        for operand in graph.vertex(var).each_operand() {
            let index = operand.var().index();
            distances[index] = distances[index].max(distances[var.index()] + 1);
        }
    }
    distances
}

/// The vertices of the roots' cones, depth first. Taking the deeper operand first keeps related
/// inputs together.
pub(super) fn deepest_first(graph: &Graph, roots: &[Lit]) -> PostOrder {
    let depths = graph.depths();
    graph.post_order_by(roots, |a, b| depths[a.index()] > depths[b.index()])
}

/// The inputs among `vertices`, which are in depth-first order, each moved next to the input that
/// it meets first. This follows the interleaving of Fujii, Ootomo and Hori (1993). In `a + b == c`
/// it puts each bit of `c` beside those of `a` and `b`, where a plain walk has them all at the end.
fn interleaved_inputs(graph: &Graph, vertices: &[Var]) -> Vec<Var> {
    let mut runs = Runs::new(graph);
    // The input that stands for each vertex: the last that the walk found in its cone.
    let mut latest: Vec<Var> = (0..graph.len()).map(Var::new).collect();
    let mut found_at = vec![0; graph.len()];

    for (time, &var) in vertices.iter().enumerate() {
        let Some(operands) = graph.vertex(var).operands() else {
            found_at[var.index()] = time;
            continue;
        };

        let mut inputs = operands.map(|operand| latest[operand.var().index()]);
        inputs.sort_by_key(|input| found_at[input.index()]);
        let [earlier, later] = inputs;
        runs.join(earlier, later);
        latest[var.index()] = later;
    }

    vertices
        .last()
        .map_or(Vec::new(), |root| runs.members(latest[root.index()]))
}

/// Sequences of inputs, as linked lists. At first each input is in one of its own.
struct Runs {
    next: Vec<Option<Var>>,
    /// An input's class stands for its run.
    classes: UnionFind,
    /// The ends of the run of each class.
    ends: Vec<Ends>,
}

#[derive(Clone, Copy)]
struct Ends {
    first: Var,
    last: Var,
}

impl Runs {
    fn new(graph: &Graph) -> Self {
        let alone = |var| Ends {
            first: var,
            last: var,
        };
        Self {
            next: vec![None; graph.len()],
            classes: UnionFind::new(graph.len()),
            ends: (0..graph.len()).map(Var::new).map(alone).collect(),
        }
    }

    /// Moves the run of `guest` to just after `host`, unless they are in one run already.
    fn join(&mut self, host: Var, guest: Var) {
        let (of_host, of_guest) = (
            self.classes.find(host.index()),
            self.classes.find(guest.index()),
        );
        if of_host == of_guest {
            return;
        }

        let (mut ends, moved) = (self.ends[of_host], self.ends[of_guest]);
        self.next[moved.last.index()] = self.next[host.index()].replace(moved.first);
        if ends.last == host {
            ends.last = moved.last;
        }

        self.classes.unite(of_host, of_guest);
        self.ends[self.classes.find(of_host)] = ends;
    }

    fn members(&mut self, member: Var) -> Vec<Var> {
        let first = self.ends[self.classes.find(member.index())].first;
        std::iter::successors(Some(first), |input| self.next[input.index()]).collect()
    }
}
