//! The plain Tseitin encoding of an arena: a variable for each node, and its defining clauses.

use std::io::{self, Write};

use smallvec::SmallVec;

use super::{Arena, Goal, Node, NodeId};

pub(crate) struct Tseitin<'a> {
    arena: &'a Arena,
    /// 0 for a node that is left out.
    variables: Vec<i32>,
    count: i32,
}

impl<'a> Tseitin<'a> {
    /// The inputs are variables 1, 2, ..., whether or not the roots depend on them.
    pub fn new(arena: &'a Arena, roots: impl IntoIterator<Item = NodeId>) -> Self {
        let (needed, mut count) = (arena.cone(roots), arena.input_count() as i32);
        let mut variable = |(id, node): (NodeId, Node)| match node {
            Node::Input(position) => position as i32 + 1,
            _ if needed[id.index()] => {
                count += 1;
                count
            }
            _ => 0,
        };
        Self {
            arena,
            variables: arena.iter().map(&mut variable).collect(),
            count,
        }
    }

    pub fn variable(&self, node: NodeId) -> i32 {
        self.variables[node.index()]
    }

    pub fn variable_count(&self) -> i32 {
        self.count
    }

    /// The literal that is true where the goal is met.
    pub fn literal(&self, goal: Goal) -> i32 {
        if goal.value {
            self.variable(goal.node)
        } else {
            -self.variable(goal.node)
        }
    }

    /// Those that have a variable.
    pub fn nodes(&self) -> impl Iterator<Item = NodeId> {
        self.arena
            .iter()
            .map(|(id, _)| id)
            .filter(|&id| self.variable(id) != 0)
    }

    pub fn clauses(&self, node: NodeId) -> SmallVec<[SmallVec<[i32; 3]>; 3]> {
        let (y, of) = (self.variable(node), |node| self.variable(node));
        let clauses: &[&[i32]] = match self.arena.node(node) {
            Node::Input(_) => &[],
            Node::Constant(value) => &[&[if value { y } else { -y }]],
            Node::Not(a) => &[&[y, of(a)], &[-y, -of(a)]],
            Node::And(a, b) => &[&[-y, of(a)], &[-y, of(b)], &[y, -of(a), -of(b)]],
            Node::Or(a, b) => &[&[y, -of(a)], &[y, -of(b)], &[-y, of(a), of(b)]],
        };
        clauses.iter().map(|&clause| clause.into()).collect()
    }

    /// In DIMACS, followed by the clauses of the `question`.
    pub fn write(&self, question: &[Vec<i32>], out: &mut dyn Write) -> io::Result<()> {
        let clauses = || self.nodes().flat_map(|node| self.clauses(node));
        writeln!(
            out,
            "p cnf {} {}",
            self.count,
            clauses().count() + question.len()
        )?;
        let mut line = |clause: &[i32]| {
            clause
                .iter()
                .try_for_each(|literal| write!(out, "{literal} "))?;
            writeln!(out, "0")
        };
        clauses().try_for_each(|clause| line(&clause))?;
        question.iter().try_for_each(|clause| line(clause))
    }
}
