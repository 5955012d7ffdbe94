//! Finds which of the two designs of a miter each vertex belongs to.
//!
//! A sweep needs only the pairs that link the two. A design has many gates that merely look equal,
//! or are so for deep reasons, and one long search among those could use up a whole budget.

use crate::engine::graph::{Graph, Lit, Var, Vertex};

// Which operands of the miter's XORs read a vertex, as a set of two bits.
const NEITHER: u8 = 0b00;
const FIRST: u8 = 0b01;
const SECOND: u8 = 0b10;
/// Marks the operands themselves.
const OPERAND: u8 = 0b100;

/// Each side must have one vertex in this many to itself, or the graph is not taken for a miter.
const LEAST_SHARE_DIVISOR: usize = 500;

/// How many vertices below an operand show which side it belongs to.
const NEAREST_VERTICES: usize = 64;

/// The sides that each vertex is on. It is empty unless the graph is a miter.
pub(super) struct Sides(Vec<u8>);

impl Sides {
    pub fn of(graph: &Graph, roots: &[Lit]) -> Self {
        let mut sides = Self(vec![NEITHER; graph.len()]);
        let mut cone = Vec::new();

        for mut operands in top_xors(graph, roots) {
            // Hashing has sorted the operands, whichever designs they came from.
            if sides.leaning(graph, operands[0]) < sides.leaning(graph, operands[1]) {
                operands.reverse();
            }
            for (operand, side) in std::iter::zip(operands, [FIRST, SECOND]) {
                cone.clear();
                graph.collect_cone(operand, &mut cone, |var| {
                    let own = &mut sides.0[var.index()];
                    std::mem::replace(own, *own | side) & side == 0
                });
                sides.0[operand.index()] |= OPERAND;
            }
        }

        let is_large = |side| {
            let count = sides.0.iter().filter(|&&it| it == side).count();
            count * LEAST_SHARE_DIVISOR >= graph.len()
        };
        if !is_large(FIRST) || !is_large(SECOND) {
            sides.0.clear();
        }
        sides
    }

    /// How many more of the vertices just below this one are on the first side than on the second.
    fn leaning(&self, graph: &Graph, root: Var) -> i32 {
        let mut nearest = Vec::new();
        let mut room = NEAREST_VERTICES;
        graph.collect_cone(root, &mut nearest, |_| {
            room = room.saturating_sub(1);
            room > 0
        });

        let leaning = |var: &Var| match self.0[var.index()] & !OPERAND {
            FIRST => 1,
            SECOND => -1,
            _ => 0,
        };
        nearest.iter().map(leaning).sum()
    }

    /// Whether the vertex is on the first side, and whether on the second. It may be on both.
    pub fn of_vertex(&self, var: Var) -> [bool; 2] {
        let own = self.0.get(var.index()).copied().unwrap_or(FIRST | SECOND);
        [FIRST, SECOND].map(|side| own & side != 0)
    }

    /// Whether the merge of a vertex into its leader would stay within one side.
    pub fn is_within_one(&self, var: Var, leader: Lit) -> bool {
        self.0.get(var.index()).is_some_and(|&own| {
            let is_inner = own != NEITHER && own & OPERAND == 0;
            is_inner && (leader.is_constant() || self.0[leader.var().index()] & !OPERAND == own)
        })
    }
}

/// The operands of the XORs that the roots reach through ANDs alone.
fn top_xors(graph: &Graph, roots: &[Lit]) -> Vec<[Var; 2]> {
    let mut is_reached = vec![false; graph.len()];
    for root in roots {
        is_reached[root.var().index()] = true;
    }

    let mut xors = Vec::new();
    for (index, &vertex) in graph.vertices().iter().enumerate().rev() {
        match vertex {
            Vertex::Xor(a, b) if is_reached[index] => xors.push([a.var(), b.var()]),
            Vertex::And(a, b) if is_reached[index] => {
                is_reached[a.var().index()] = true;
                is_reached[b.var().index()] = true;
            }
            _ => {}
        }
    }
    xors
}
