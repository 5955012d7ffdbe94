//! The nodes of all the diagrams, with a unique table for each variable so that no two are equal.
//!
//! A table is an array of buckets, and the nodes of a bucket are chained through their `next`.

use super::edge::{Edge, NodeIndex, hash};

/// Ends a chain. It is the index of the constant, which is in no table.
const END: NodeIndex = 0;

const FEWEST_BUCKETS: usize = 4;

/// A table with more buckets than this for each node is shrunk before it is searched through.
const MOST_BUCKETS_PER_NODE: usize = 8;

/// The function that is `high` where the variable is 1, and `low` elsewhere.
#[derive(Clone, Copy, Default)]
pub(super) struct Node {
    /// The constant has a variable of its own, which comes after all others.
    pub variable: u32,
    /// This is never negated, which gives each function one form.
    pub low: Edge,
    pub high: Edge,
    next: NodeIndex,
}

/// A function with one variable set to 0, and to 1.
#[derive(Clone, Copy)]
pub(super) struct Cofactors {
    pub low: Edge,
    pub high: Edge,
}

/// The result of [`Nodes::find_or_add`].
pub(super) struct Found {
    pub edge: Edge,
    /// Whether a node was added for it.
    pub is_new: bool,
}

/// The nodes of one variable, by their two edges.
#[derive(Clone)]
struct UniqueTable {
    /// The first node of each chain. Their number is a power of two.
    buckets: Vec<NodeIndex>,
    count: usize,
}

/// The store of nodes. A node stays until it is removed or collected, whether or not it is in use.
pub(super) struct Nodes {
    nodes: Vec<Node>,
    /// The places in `nodes` that can be used again.
    free: Vec<NodeIndex>,
    /// The table of each variable.
    tables: Vec<UniqueTable>,
}

impl Nodes {
    pub fn new(variable_count: usize) -> Self {
        let constant = Node {
            variable: variable_count as u32,
            ..Node::default()
        };
        let empty_table = UniqueTable {
            buckets: vec![END; FEWEST_BUCKETS],
            count: 0,
        };

        Self {
            nodes: vec![constant],
            free: Vec::new(),
            tables: vec![empty_table; variable_count],
        }
    }

    /// How many nodes there are, living or dead.
    pub fn len(&self) -> usize {
        self.nodes.len() - self.free.len()
    }

    /// How many places there are, with the free ones. Every index is below this.
    pub fn capacity(&self) -> usize {
        self.nodes.len()
    }

    pub fn variable_count(&self) -> usize {
        self.tables.len()
    }

    /// How many nodes test this variable.
    pub fn count_of(&self, variable: u32) -> usize {
        self.tables[variable as usize].count
    }

    #[inline]
    pub fn get(&self, index: NodeIndex) -> Node {
        self.nodes[index as usize]
    }

    /// The function must not depend on a variable that comes before this one.
    #[inline]
    pub fn cofactors(&self, edge: Edge, variable: u32) -> Cofactors {
        let node = &self.nodes[edge.node() as usize];
        if node.variable == variable {
            Cofactors {
                low: node.low.negated_if(edge.is_negated()),
                high: node.high.negated_if(edge.is_negated()),
            }
        } else {
            Cofactors {
                low: edge,
                high: edge,
            }
        }
    }

    /// The function that is `high` where the variable is 1, and `low` elsewhere.
    #[inline]
    pub fn find_or_add(&mut self, variable: u32, low: Edge, high: Edge) -> Found {
        if low == high {
            return Found {
                edge: low,
                is_new: false,
            };
        }

        let negate = low.is_negated();
        let low = low.negated_if(negate);
        let high = high.negated_if(negate);

        if let Some(index) = self.find(variable, low, high) {
            return Found {
                edge: Edge::to(index).negated_if(negate),
                is_new: false,
            };
        }

        let index = self.allocate();
        self.write(index, variable, low, high);
        Found {
            edge: Edge::to(index).negated_if(negate),
            is_new: true,
        }
    }

    #[inline]
    fn find(&self, variable: u32, low: Edge, high: Edge) -> Option<NodeIndex> {
        let buckets = &self.tables[variable as usize].buckets;
        let mut index = buckets[hash(low, high, buckets.len())];
        while index != END {
            let node = &self.nodes[index as usize];
            if node.low == low && node.high == high {
                return Some(index);
            }
            index = node.next;
        }
        None
    }

    #[inline]
    fn allocate(&mut self) -> NodeIndex {
        if let Some(index) = self.free.pop() {
            return index;
        }
        self.nodes.push(Node::default());
        self.nodes.len() as NodeIndex - 1
    }

    /// Overwrites a node that is in no table, and puts it in the variable's.
    #[inline]
    pub fn write(&mut self, index: NodeIndex, variable: u32, low: Edge, high: Edge) {
        self.nodes[index as usize] = Node {
            variable,
            low,
            high,
            next: END,
        };
        self.link(index);
    }

    /// Takes a node out of its table, and frees its place.
    pub fn remove(&mut self, index: NodeIndex) {
        let node = self.get(index);
        let table = &mut self.tables[node.variable as usize];
        let bucket = hash(node.low, node.high, table.buckets.len());

        let mut link = &mut table.buckets[bucket];
        while *link != index {
            let before = *link as usize;
            link = &mut self.nodes[before].next;
        }
        *link = node.next;

        table.count -= 1;
        self.free.push(index);
    }

    /// Takes out of the table of `upper` the nodes that have a child which tests `lower`.
    pub fn unlink_parents(&mut self, upper: u32, lower: u32) -> Vec<NodeIndex> {
        let is_parent = |nodes: &[Node], node: Node| {
            nodes[node.low.node() as usize].variable == lower
                || nodes[node.high.node() as usize].variable == lower
        };

        let table = &mut self.tables[upper as usize];
        if table.count * MOST_BUCKETS_PER_NODE < table.buckets.len() {
            let (parents, others): (Vec<_>, Vec<_>) = self
                .unlink_all(upper)
                .into_iter()
                .partition(|&index| is_parent(&self.nodes, self.get(index)));
            for index in others {
                self.link(index);
            }
            return parents;
        }

        let mut parents = Vec::new();
        for bucket in &mut table.buckets {
            let mut index = std::mem::replace(bucket, END);
            while index != END {
                let node = self.nodes[index as usize];
                if is_parent(&self.nodes, node) {
                    parents.push(index);
                } else {
                    self.nodes[index as usize].next = std::mem::replace(bucket, index);
                }
                index = node.next;
            }
        }
        table.count -= parents.len();
        parents
    }

    /// Frees the nodes that the roots do not reach, and returns how many edges lead to each node.
    pub fn collect_garbage(&mut self, roots: &[Edge]) -> Vec<u32> {
        let references = self.count_references(roots);

        for table in &mut self.tables {
            table.buckets.fill(END);
            table.count = 0;
        }

        self.free.clear();
        for index in (1..self.nodes.len() as NodeIndex).rev() {
            if references[index as usize] == 0 {
                self.free.push(index);
            } else {
                self.link(index);
            }
        }
        references
    }

    fn count_references(&self, roots: &[Edge]) -> Vec<u32> {
        let mut references = vec![0; self.nodes.len()];
        // One extra reference keeps the constant alive, and keeps the walk out of it.
        references[Edge::FALSE.node() as usize] = 1;

        let mut waiting = roots.to_vec();
        while let Some(edge) = waiting.pop() {
            let count = &mut references[edge.node() as usize];
            *count += 1;
            if *count == 1 {
                let node = self.get(edge.node());
                waiting.extend([node.low, node.high]);
            }
        }
        references
    }

    /// Puts a node in its variable's table.
    fn link(&mut self, index: NodeIndex) {
        let node = self.get(index);
        let table = &self.tables[node.variable as usize];
        if table.count >= table.buckets.len() {
            self.grow_table(node.variable);
        }

        let table = &mut self.tables[node.variable as usize];
        let bucket = hash(node.low, node.high, table.buckets.len());
        self.nodes[index as usize].next = std::mem::replace(&mut table.buckets[bucket], index);
        table.count += 1;
    }

    #[cold]
    fn grow_table(&mut self, variable: u32) {
        let members = self.unlink_all(variable);
        self.tables[variable as usize].buckets = vec![END; bucket_count(members.len())];
        for member in members {
            self.link(member);
        }
    }

    /// Empties a variable's table, shrinks it if it was sparse, and returns what was in it.
    fn unlink_all(&mut self, variable: u32) -> Vec<NodeIndex> {
        let table = &mut self.tables[variable as usize];
        let mut members = Vec::with_capacity(table.count);

        for bucket in &mut table.buckets {
            let mut index = std::mem::replace(bucket, END);
            while index != END {
                members.push(index);
                index = self.nodes[index as usize].next;
            }
        }

        table.buckets.truncate(bucket_count(members.len()));
        table.count = 0;
        members
    }
}

/// The size of a table that this many nodes leave at least half empty.
fn bucket_count(nodes: usize) -> usize {
    (nodes * 2).next_power_of_two().max(FEWEST_BUCKETS)
}
