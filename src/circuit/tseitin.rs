//! The plain Tseitin encoding of an arena as CNF.
//!
//! Each node gets a variable, and each gate gets up to three clauses which say that its variable
//! equals its function of its operands. Variables and literals are written as in DIMACS: they count
//! from 1, and a negative number is a negated variable.

use std::io::{self, Write};

use smallvec::SmallVec;

use super::{Arena, Goal, Node, NodeId};

/// A clause of a gate's definition, which has at most three literals.
type Clause = SmallVec<[i32; 3]>;

/// Stands for the variable of a node that is left out of the encoding.
const NO_VARIABLE: i32 = 0;

/// The numbering of the variables for the cone of some roots. Clauses are made when asked for.
pub(crate) struct Tseitin<'a> {
    arena: &'a Arena,
    /// The variable of each node.
    variables: Vec<i32>,
    variable_count: i32,
}

impl<'a> Tseitin<'a> {
    /// The inputs are variables 1, 2, ..., whether or not the roots depend on them. The other nodes
    /// of the cone follow in the arena's order.
    pub fn new(arena: &'a Arena, roots: impl IntoIterator<Item = NodeId>) -> Self {
        let in_cone = arena.cone(roots);

        let mut variable_count = arena.input_count() as i32;
        let mut variables = vec![NO_VARIABLE; arena.len()];
        for (id, node) in arena.iter() {
            if let Node::Input(position) = node {
                variables[id.index()] = position as i32 + 1;
            } else if in_cone[id.index()] {
                variable_count += 1;
                variables[id.index()] = variable_count;
            }
        }

        Self {
            arena,
            variables,
            variable_count,
        }
    }

    /// A node's variable, or 0 if the node is left out.
    pub fn variable(&self, node: NodeId) -> i32 {
        self.variables[node.index()]
    }

    pub fn variable_count(&self) -> i32 {
        self.variable_count
    }

    /// The literal that is true where the goal is met.
    pub fn literal(&self, goal: Goal) -> i32 {
        let variable = self.variable(goal.node);
        if goal.value { variable } else { -variable }
    }

    /// The nodes that have a variable, in the arena's order.
    pub fn nodes(&self) -> impl Iterator<Item = NodeId> {
        self.arena
            .iter()
            .map(|(id, _)| id)
            .filter(|&id| self.variable(id) != NO_VARIABLE)
    }

    /// The clauses that define a node's variable.
    pub fn clauses(&self, node: NodeId) -> SmallVec<[Clause; 3]> {
        let of = |operand| self.variable(operand);
        let y = self.variable(node);

        let clauses: &[&[i32]] = match self.arena.node(node) {
            Node::Input(_) => &[],
            Node::Constant(true) => &[&[y]],
            Node::Constant(false) => &[&[-y]],
            Node::Not(a) => &[&[y, of(a)], &[-y, -of(a)]],
            Node::And(a, b) => &[&[-y, of(a)], &[-y, of(b)], &[y, -of(a), -of(b)]],
            Node::Or(a, b) => &[&[y, -of(a)], &[y, -of(b)], &[-y, of(a), of(b)]],
        };
        clauses.iter().map(|&clause| clause.into()).collect()
    }

    /// Writes a DIMACS file with the clauses of the circuit, and then those of the `question`.
    pub fn write(&self, question: &[Vec<i32>], out: &mut dyn Write) -> io::Result<()> {
        let clause_count = self.all_clauses().count() + question.len();
        writeln!(out, "p cnf {} {clause_count}", self.variable_count)?;

        for clause in self.all_clauses() {
            write_clause(&clause, out)?;
        }
        for clause in question {
            write_clause(clause, out)?;
        }
        Ok(())
    }

    fn all_clauses(&self) -> impl Iterator<Item = Clause> {
        self.nodes().flat_map(|node| self.clauses(node))
    }
}

fn write_clause(clause: &[i32], out: &mut dyn Write) -> io::Result<()> {
    for literal in clause {
        write!(out, "{literal} ")?;
    }
    writeln!(out, "0")
}
