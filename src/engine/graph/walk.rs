//! Walks over the cones of a graph. None of them recurses, since a cone may be very deep.

use super::literal::{Lit, Var};
use super::storage::Graph;

/// The vertices of some cones, each of them once and after its operands.
pub(crate) struct PostOrder {
    pub vars: Vec<Var>,
    /// For each root, how many of `vars` it and the roots before it need.
    pub ends: Vec<usize>,
}

impl Graph {
    /// Appends `root` and the vertices below it to `cone`, in no set order. The walk goes only
    /// through vertices for which `enter` is true, and it must be true only once for a vertex.
    pub fn collect_cone(&self, root: Var, cone: &mut Vec<Var>, mut enter: impl FnMut(Var) -> bool) {
        let mut next = cone.len();
        if enter(root) {
            cone.push(root);
        }

        while let Some(&var) = cone.get(next) {
            next += 1;
            let Some(operands) = self.vertex(var).operands() else {
                continue;
            };
            for operand in operands {
                if enter(operand.var()) {
                    cone.push(operand.var());
                }
            }
        }
    }

    /// For each vertex, whether it is in the cone of some root.
    pub fn in_cones(&self, roots: &[Lit]) -> Vec<bool> {
        let mut is_inside = vec![false; self.len()];
        for root in roots {
            is_inside[root.var().index()] = true;
        }
        for (index, vertex) in self.vertices().iter().enumerate().rev() {
            for operand in vertex.each_operand() {
                is_inside[operand.var().index()] |= is_inside[index];
            }
        }
        is_inside
    }

    /// For each vertex, the most gates on a path from an input to it.
    pub fn depths(&self) -> Vec<u32> {
        let mut depths: Vec<u32> = Vec::with_capacity(self.len());
        for vertex in self.vertices() {
            let operands = vertex.each_operand();
            let depth = operands.map(|it| depths[it.var().index()] + 1).max();
            depths.push(depth.unwrap_or(0));
        }
        depths
    }

    /// The cones of the roots in depth-first post-order, without the constant. Gates that work
    /// together are then neighbours, and a value is read soon after it is made.
    pub fn post_order(&self, roots: &[Lit]) -> Vec<Var> {
        self.post_order_by(roots, |_, _| false).vars
    }

    /// Like [`Graph::post_order`], which visits the second operand of each gate first. This visits
    /// the operands `a` and `b` in their own order wherever `keeps_order(a, b)` is true.
    pub fn post_order_by(
        &self,
        roots: &[Lit],
        keeps_order: impl Fn(Var, Var) -> bool,
    ) -> PostOrder {
        let mut vars = Vec::new();
        let mut ends = Vec::new();
        let mut path = Vec::new();
        let mut is_done = vec![false; self.len()];
        is_done[Lit::FALSE.var().index()] = true;

        for root in roots {
            if !is_done[root.var().index()] {
                path.push(root.var());
            }

            while let Some(&var) = path.last() {
                if let Some(operand) = self.next_operand(var, &is_done, &keeps_order) {
                    path.push(operand);
                } else {
                    path.pop();
                    is_done[var.index()] = true;
                    vars.push(var);
                }
            }
            ends.push(vars.len());
        }
        PostOrder { vars, ends }
    }

    /// The operand to visit next, unless all are done.
    #[inline]
    fn next_operand(
        &self,
        var: Var,
        is_done: &[bool],
        keeps_order: impl Fn(Var, Var) -> bool,
    ) -> Option<Var> {
        let [a, b] = self.vertex(var).operands()?;
        let mut first = b.var();
        let mut second = a.var();
        if keeps_order(a.var(), b.var()) {
            std::mem::swap(&mut first, &mut second);
        }

        if !is_done[first.index()] {
            Some(first)
        } else if !is_done[second.index()] {
            Some(second)
        } else {
            None
        }
    }
}
