//! Reduced ordered decision diagrams, with negation as a mark on an edge.

use std::ops::Not;

use crate::support::budget::{Budget, Limit};

/// A function. Equal functions have equal edges.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Edge(u32);

impl Edge {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);

    pub fn node(self) -> usize {
        self.0 as usize >> 1
    }

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }
}

impl Not for Edge {
    type Output = Self;

    fn not(self) -> Self {
        self.negated_if(true)
    }
}

/// `low` is never negated. Node 0 is the constant, and its variable comes after all others.
#[derive(Clone, Copy, Default)]
pub(super) struct Node {
    pub variable: u32,
    pub low: Edge,
    pub high: Edge,
    /// The next in its bucket, or 0.
    pub next: u32,
}

/// The nodes of one variable, by their two edges.
#[derive(Clone, Default)]
pub(super) struct Table {
    pub buckets: Vec<u32>,
    pub count: usize,
}

/// Why an operation has no result.
pub(super) enum Halt {
    /// Collect or reorder, and try again.
    Crowded,
    Limit(Limit),
}

pub(super) struct Manager<'a> {
    pub nodes: Vec<Node>,
    pub free: Vec<u32>,
    pub tables: Vec<Table>,
    /// By variable.
    pub levels: Vec<u32>,
    /// Operands and result. An XOR has its operands in descending order.
    cache: Vec<[Edge; 3]>,
    /// More nodes than this, living or dead, halt an operation.
    pub room: usize,
    pub budget: Budget<'a>,
}

fn hash(a: Edge, b: Edge, size: usize) -> usize {
    ((u64::from(a.0) << 32 | u64::from(b.0)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        >> (64 - size.trailing_zeros())) as usize
}

impl<'a> Manager<'a> {
    /// The variables start in the order of their numbers.
    pub fn new(variables: usize, room: usize, budget: Budget<'a>) -> Self {
        Self {
            nodes: vec![Node {
                variable: variables as u32,
                ..Node::default()
            }],
            free: Vec::new(),
            tables: vec![
                Table {
                    buckets: vec![0; 4],
                    count: 0
                };
                variables
            ],
            levels: (0..=variables as u32).collect(),
            cache: vec![[Edge::FALSE; 3]; 1 << 12],
            room,
            budget,
        }
    }

    pub fn len(&self) -> usize {
        self.nodes.len() - self.free.len()
    }

    /// Puts a node in its variable's table.
    pub fn link(&mut self, index: u32) {
        let Node {
            variable,
            low,
            high,
            ..
        } = self.nodes[index as usize];
        if self.tables[variable as usize].count >= self.tables[variable as usize].buckets.len() {
            let members = self.unlink_all(variable);
            self.tables[variable as usize].buckets =
                vec![0; (members.len() * 2).next_power_of_two()];
            members.into_iter().for_each(|member| self.link(member));
        }
        let table = &mut self.tables[variable as usize];
        let bucket = hash(low, high, table.buckets.len());
        self.nodes[index as usize].next = std::mem::replace(&mut table.buckets[bucket], index);
        table.count += 1;
    }

    /// Empties a variable's table, and returns what was in it.
    pub fn unlink_all(&mut self, variable: u32) -> Vec<u32> {
        let table = &mut self.tables[variable as usize];
        let mut members = Vec::with_capacity(table.count);
        for bucket in &mut table.buckets {
            let mut next = std::mem::take(bucket);
            while next != 0 {
                members.push(next);
                next = self.nodes[next as usize].next;
            }
        }
        table
            .buckets
            .truncate((members.len() * 2).next_power_of_two().max(4));
        table.count = 0;
        members
    }

    /// Takes out of a variable's table the nodes that pass the test.
    pub fn unlink_if(&mut self, variable: u32, test: impl Fn(&[Node], Node) -> bool) -> Vec<u32> {
        let (table, mut taken) = (&mut self.tables[variable as usize], Vec::new());
        if table.count * 8 < table.buckets.len() {
            let (taken, kept): (Vec<_>, Vec<_>) = self
                .unlink_all(variable)
                .into_iter()
                .partition(|&index| test(&self.nodes, self.nodes[index as usize]));
            kept.into_iter().for_each(|index| self.link(index));
            return taken;
        }
        for bucket in &mut table.buckets {
            let mut next = std::mem::take(bucket);
            while next != 0 {
                let (index, node) = (next, self.nodes[next as usize]);
                next = node.next;
                if test(&self.nodes, node) {
                    taken.push(index)
                } else {
                    self.nodes[index as usize].next = std::mem::replace(bucket, index)
                }
            }
        }
        table.count -= taken.len();
        taken
    }

    pub fn remove(&mut self, index: u32) {
        let Node {
            variable,
            low,
            high,
            next,
        } = self.nodes[index as usize];
        let table = &mut self.tables[variable as usize];
        let bucket = hash(low, high, table.buckets.len());
        let mut link = &mut table.buckets[bucket];
        while *link != index {
            let at = *link as usize;
            link = &mut self.nodes[at].next;
        }
        *link = next;
        table.count -= 1;
        self.free.push(index);
    }

    /// The function that is `high` where the variable is 1 and `low` elsewhere, and whether its node is new.
    #[inline]
    pub fn make(&mut self, variable: u32, low: Edge, high: Edge) -> (Edge, bool) {
        if low == high {
            return (low, false);
        }
        let negate = low.is_negated();
        let (low, high, table) = (
            low.negated_if(negate),
            high.negated_if(negate),
            &self.tables[variable as usize],
        );
        let mut index = table.buckets[hash(low, high, table.buckets.len())];
        while index != 0 {
            let node = &self.nodes[index as usize];
            if (node.low, node.high) == (low, high) {
                return (Edge(index << 1).negated_if(negate), false);
            }
            index = node.next;
        }
        index = self.free.pop().unwrap_or_else(|| {
            self.nodes.push(Node::default());
            self.nodes.len() as u32 - 1
        });
        self.nodes[index as usize] = Node {
            variable,
            low,
            high,
            next: 0,
        };
        self.link(index);
        (Edge(index << 1).negated_if(negate), true)
    }

    /// The function with the variable set to 0, and to 1. It must not have an earlier variable.
    #[inline]
    pub fn cofactors(&self, edge: Edge, variable: u32) -> [Edge; 2] {
        let node = &self.nodes[edge.node()];
        if node.variable == variable {
            [node.low, node.high].map(|child| child.negated_if(edge.is_negated()))
        } else {
            [edge; 2]
        }
    }

    /// AND, or XOR. It recurses once for each variable, and those are few.
    pub fn apply<const XOR: bool>(&mut self, a: Edge, b: Edge) -> Result<Edge, Halt> {
        let negate = XOR && a.is_negated() != b.is_negated();
        let [a, b] = [a.min(b), a.max(b)].map(|edge| edge.negated_if(XOR && edge.is_negated()));
        match XOR {
            true if a == Edge::FALSE || a == b => {
                return Ok(if a == b { Edge::FALSE } else { b }.negated_if(negate));
            }
            false if a == Edge::FALSE || a == !b => return Ok(Edge::FALSE),
            false if a == Edge::TRUE || a == b => return Ok(b),
            _ => {}
        }
        let (first, second) = if XOR { (b, a) } else { (a, b) };
        let slot = hash(first, second, self.cache.len());
        if self.cache[slot][..2] == [first, second] {
            return Ok(self.cache[slot][2].negated_if(negate));
        }
        self.budget.spend(1).map_err(Halt::Limit)?;
        if self.len() > self.room {
            return Err(Halt::Crowded);
        }
        let [x, y] = [a, b].map(|edge| self.nodes[edge.node()].variable);
        let variable = if self.levels[x as usize] < self.levels[y as usize] {
            x
        } else {
            y
        };
        let (of_a, of_b) = (self.cofactors(a, variable), self.cofactors(b, variable));
        let (low, high) = (
            self.apply::<XOR>(of_a[0], of_b[0])?,
            self.apply::<XOR>(of_a[1], of_b[1])?,
        );
        let result = self.make(variable, low, high).0;
        self.cache[slot] = [first, second, result];
        Ok(result.negated_if(negate))
    }

    /// Frees what the roots do not reach, and returns how many edges lead to each node.
    pub fn collect(&mut self, roots: impl Iterator<Item = Edge>) -> Vec<u32> {
        let (mut references, mut waiting) =
            (vec![0_u32; self.nodes.len()], roots.collect::<Vec<_>>());
        references[0] = 1;
        while let Some(edge) = waiting.pop() {
            references[edge.node()] += 1;
            if references[edge.node()] == 1 {
                waiting.extend([self.nodes[edge.node()].low, self.nodes[edge.node()].high]);
            }
        }
        for table in &mut self.tables {
            table.buckets.fill(0);
            table.count = 0;
        }
        self.free.clear();
        for index in (1..self.nodes.len() as u32).rev() {
            if references[index as usize] == 0 {
                self.free.push(index)
            } else {
                self.link(index)
            }
        }
        self.cache.clear();
        self.cache
            .resize((self.room / 2).next_power_of_two(), [Edge::FALSE; 3]);
        references
    }
}
