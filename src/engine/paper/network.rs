//! The gates that some goals depend on, in the form that the runs in lanes work on.
//!
//! A NOT always has degree 1 once either of its nets has a value, so here it is only a sign. An OR
//! has the rows of an AND with all three signs changed. Proved constants are folded away. Nothing
//! else is simplified, so a run forces no value that the paper's tables would not force.

use crate::circuit::{Arena, Goal, Node, NodeId};
use crate::engine::graph::{Lit, Var};

/// Net 0 is the constant, the inputs come next, and then the AND gates in topological order.
pub(super) struct Network {
    /// The position of each input in an assignment.
    pub input_positions: Vec<usize>,
    gates: Vec<Gate>,
    /// The literal of each of the arena's nodes that the goals depend on.
    literals: Vec<Lit>,
    /// The gates that read net `n` are `readers[reader_starts[n]..reader_starts[n + 1]]`.
    reader_starts: Vec<u32>,
    readers: Vec<Var>,
}

#[derive(Clone, Copy)]
pub(super) struct Gate {
    /// The input that is easier to make 0.
    pub easier: Lit,
    pub harder: Lit,
    /// What it means in the arena that this gate is 1.
    pub origin: Goal,
}

/// For each literal, about how many inputs it takes to make it true. This is the controllability of
/// Goldstein's SCOAP, and grows too fast with depth for an integer.
#[derive(Default)]
struct Costs(Vec<f32>);

impl Costs {
    fn of(&self, lit: Lit) -> f32 {
        self.0[lit.index()]
    }

    fn push(&mut self, of_one: f32, of_zero: f32) {
        self.0.extend([of_one, of_zero]);
    }
}

impl Network {
    /// `constants` has the proved value of each node that has one.
    pub fn new(
        arena: &Arena,
        goals: impl Iterator<Item = Goal>,
        constants: &[Option<bool>],
    ) -> Self {
        let is_needed = cone_above_constants(arena, goals, constants);
        let mut network = Self {
            input_positions: Vec::new(),
            gates: Vec::new(),
            literals: vec![Lit::FALSE; arena.len()],
            reader_starts: Vec::new(),
            readers: Vec::new(),
        };

        let mut costs = Costs::default();
        costs.push(f32::INFINITY, 0.0);
        for (id, node) in arena.iter().filter(|(id, _)| is_needed[id.index()]) {
            let goal = |value| Goal { node: id, value };
            let literal = |operand: NodeId| network.literals[operand.index()];

            network.literals[id.index()] = match (constants[id.index()], node) {
                (Some(value), _) | (None, Node::Constant(value)) => Lit::FALSE.negated_if(value),
                (None, Node::Input(position)) => network.add_input(position as usize, &mut costs),
                (None, Node::Not(a)) => !literal(a),
                (None, Node::And(a, b) | Node::Or(a, b)) if a == b => literal(a),
                (None, Node::And(a, b)) => {
                    network.add_and(literal(a), literal(b), goal(true), &mut costs)
                }
                (None, Node::Or(a, b)) => {
                    !network.add_and(!literal(a), !literal(b), goal(false), &mut costs)
                }
            };
        }

        network.list_readers();
        network
    }

    /// An arena has its inputs before its gates, so they get the first nets.
    fn add_input(&mut self, position: usize, costs: &mut Costs) -> Lit {
        self.input_positions.push(position);
        costs.push(1.0, 1.0);
        Lit::of(Var::new(self.len() - 1))
    }

    fn add_and(&mut self, a: Lit, b: Lit, origin: Goal, costs: &mut Costs) -> Lit {
        if a == Lit::FALSE || b == Lit::TRUE {
            return a;
        }
        if b == Lit::FALSE || a == Lit::TRUE {
            return b;
        }

        let (easier, harder) = if costs.of(!b) < costs.of(!a) {
            (b, a)
        } else {
            (a, b)
        };
        costs.push(costs.of(a) + costs.of(b), costs.of(!easier));
        self.gates.push(Gate {
            easier,
            harder,
            origin,
        });
        Lit::of(Var::new(self.len() - 1))
    }

    /// A counting sort of the gates by the nets that they read.
    fn list_readers(&mut self) {
        let mut starts = vec![0_u32; self.len() + 1];
        for gate in &self.gates {
            starts[gate.easier.var().index()] += 1;
            starts[gate.harder.var().index()] += 1;
        }

        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }

        // Each list is filled from its end, which moves its place back to its start.
        let mut readers = vec![Lit::FALSE.var(); total as usize];
        for net in self.gate_nets().rev() {
            let gate = self.gate(net);
            for input in [gate.easier, gate.harder] {
                let start = &mut starts[input.var().index()];
                *start -= 1;
                readers[*start as usize] = net;
            }
        }
        self.reader_starts = starts;
        self.readers = readers;
    }

    /// The number of nets.
    pub fn len(&self) -> usize {
        self.first_gate() + self.gates.len()
    }

    #[inline(always)]
    pub fn first_gate(&self) -> usize {
        1 + self.input_positions.len()
    }

    pub fn input_nets(&self) -> impl Iterator<Item = Var> + use<> {
        (1..self.first_gate()).map(Var::new)
    }

    pub fn gate_nets(&self) -> impl DoubleEndedIterator<Item = Var> + use<> {
        (self.first_gate()..self.len()).map(Var::new)
    }

    #[inline(always)]
    pub fn gate(&self, net: Var) -> &Gate {
        &self.gates[net.index() - self.first_gate()]
    }

    /// The gates that read a net, in their order.
    #[inline(always)]
    pub fn readers(&self, net: Var) -> &[Var] {
        let start = self.reader_starts[net.index()] as usize;
        &self.readers[start..self.reader_starts[net.index() + 1] as usize]
    }

    /// The literal that is true where one of the network's goals is met.
    pub fn literal(&self, goal: Goal) -> Lit {
        self.literals[goal.node.index()].negated_if(!goal.value)
    }
}

/// Whether the goals depend on each node, other than through a constant.
fn cone_above_constants(
    arena: &Arena,
    goals: impl Iterator<Item = Goal>,
    constants: &[Option<bool>],
) -> Vec<bool> {
    let mut is_needed = vec![false; arena.len()];
    for goal in goals {
        is_needed[goal.node.index()] = true;
    }

    for (id, node) in arena.iter().rev() {
        if is_needed[id.index()] && constants[id.index()].is_none() {
            for operand in node.operands() {
                is_needed[operand.index()] = true;
            }
        }
    }
    is_needed
}
