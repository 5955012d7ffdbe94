//! The plain Tseitin encoding of an arena: a variable for each node, and its defining clauses.

use std::io::{self, Write};

use super::{Arena, Node, NodeId};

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
        Self { arena, variables: arena.iter().map(&mut variable).collect(), count }
    }

    pub fn variable(&self, node: NodeId) -> i32 {
        self.variables[node.index()]
    }

    fn each_clause(&self, mut visit: impl FnMut(&[i32]) -> io::Result<()>) -> io::Result<()> {
        for (id, node) in self.arena.iter().filter(|&(id, _)| self.variable(id) != 0) {
            let (y, of) = (self.variable(id), |node| self.variable(node));
            let clauses: &[&[i32]] = match node {
                Node::Input(_) => &[],
                Node::Constant(value) => &[&[if value { y } else { -y }]],
                Node::Not(a) => &[&[y, of(a)], &[-y, -of(a)]],
                Node::And(a, b) => &[&[-y, of(a)], &[-y, of(b)], &[y, -of(a), -of(b)]],
                Node::Or(a, b) => &[&[y, -of(a)], &[y, -of(b)], &[-y, of(a), of(b)]],
            };
            clauses.iter().try_for_each(|clause| visit(clause))?;
        }
        Ok(())
    }

    /// In DIMACS, followed by the clauses of the `question`.
    pub fn write(&self, question: &[Vec<i32>], out: &mut dyn Write) -> io::Result<()> {
        let mut clauses = question.len();
        self.each_clause(|_| {
            clauses += 1;
            Ok(())
        })?;
        writeln!(out, "p cnf {} {clauses}", self.count)?;
        let mut line = |clause: &[i32]| {
            clause.iter().try_for_each(|literal| write!(out, "{literal} "))?;
            writeln!(out, "0")
        };
        self.each_clause(&mut line)?;
        question.iter().try_for_each(|clause| line(clause))
    }
}
