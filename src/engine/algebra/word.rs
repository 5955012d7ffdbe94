//! Two words that may be equal, and how compared bits are grouped into such words.
//!
//! The engines know no names, so the words are guessed from what the bits depend on. A wrong guess
//! costs only time: in any order, the bits agree if and only if the two numbers do.

use rustc_hash::{FxHashMap, FxHashSet};

use super::coefficient::Coefficient;

use crate::engine::graph::{Cones, Graph, GraphBuilder, Lit, Var, Vertex};

/// Narrower words are left to sweeping.
pub(super) const FEWEST_BITS: usize = 4;

const FEWEST_READERS_OF_OPERAND: u32 = 12;

/// One bit of each of two words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Bit {
    pub left: Lit,
    pub right: Lit,
}

impl Bit {
    pub fn through(self, copies: &[Lit]) -> Self {
        Self {
            left: self.left.through(copies),
            right: self.right.through(copies),
        }
    }
}

/// Two words of one width, from the least significant bit.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Word {
    pub bits: Vec<Bit>,
}

impl Word {
    pub fn from_sides(left: &[Lit], right: &[Lit]) -> Self {
        let bits = std::iter::zip(left, right).map(|(&left, &right)| Bit { left, right });
        Self {
            bits: bits.collect(),
        }
    }

    /// The inverse of [`Word::roots`].
    pub fn from_roots(roots: &[Lit]) -> Self {
        let (left, right) = roots.split_at(roots.len() / 2);
        Self::from_sides(left, right)
    }

    pub fn left(&self) -> Vec<Lit> {
        self.bits.iter().map(|bit| bit.left).collect()
    }

    pub fn right(&self) -> Vec<Lit> {
        self.bits.iter().map(|bit| bit.right).collect()
    }

    /// The left word, and then the right one.
    pub fn roots(&self) -> Vec<Lit> {
        [self.left(), self.right()].concat()
    }

    pub fn through(&self, copies: &[Lit]) -> Self {
        Self {
            bits: self.bits.iter().map(|bit| bit.through(copies)).collect(),
        }
    }

    /// Whether the other word has the vertices of most of its bits.
    pub fn is_part_of(&self, other: &Self) -> bool {
        let others: FxHashSet<Var> = other.roots().into_iter().map(Lit::var).collect();
        let common = self
            .bits
            .iter()
            .filter(|bit| others.contains(&bit.left.var()));
        2 * common.count() > self.bits.len()
    }

    /// Whether the two sides are the very same vertices.
    pub fn is_merged(&self) -> bool {
        self.bits.iter().all(|bit| bit.left == bit.right)
    }
}

/// Two words, in a graph that has nothing else.
pub(super) struct WordCones {
    pub graph: Graph,
    pub word: Word,
}

impl WordCones {
    pub fn extract(graph: &Graph, word: &Word) -> Self {
        let Cones { graph, roots } = Cones::extract(graph, &word.roots());
        let word = Word::from_roots(&roots);
        Self { graph, word }
    }

    /// The words with some vertices replaced by literals of the `builder`.
    pub fn replacing(&self, mut builder: GraphBuilder, replacements: &[Option<Lit>]) -> Self {
        let copies = builder.copy_replacing(&self.graph, replacements);
        Self::extract(builder.graph(), &self.word.through(&copies))
    }

    /// What the words are where all the literals of the `case` are true.
    pub fn in_case(graph: &Graph, word: &Word, case: &[Lit]) -> Self {
        let mut values = vec![None; graph.len()];
        for lit in case {
            values[lit.var().index()] = Some(Lit::TRUE.negated_if(lit.is_negated()));
        }

        let mut cone = graph.post_order(&word.roots());
        cone.sort_unstable();
        let mut builder = GraphBuilder::new(graph.input_count(), cone.len(), None);
        let mut copies = vec![Lit::FALSE; graph.len()];
        for var in cone {
            let copy = || builder.copy(graph, var, &copies);
            copies[var.index()] = values[var.index()].unwrap_or_else(copy);
        }
        Self::extract(builder.graph(), &word.through(&copies))
    }

    /// For each vertex, whether it looks like a bit of a factor: both words have it, and many
    /// gates read it.
    pub fn operands(&self) -> Vec<bool> {
        let mut readers = vec![0; self.graph.len()];
        for operand in self
            .graph
            .vertices()
            .iter()
            .flat_map(|it| it.each_operand())
        {
            readers[operand.var().index()] += 1;
        }

        let [left, right] =
            [self.word.left(), self.word.right()].map(|it| self.graph.in_cones(&it));
        let is_operand = |index: usize| {
            left[index] && right[index] && readers[index] >= FEWEST_READERS_OF_OPERAND
        };
        (0..self.graph.len()).map(is_operand).collect()
    }
}

/// A set of inputs, of which those with equal positions modulo its size count as one.
#[derive(Clone, Copy, Default)]
struct Support([u64; 16]);

impl Support {
    fn of_input(position: usize) -> Self {
        let mut support = Self::default();
        support.0[position / 64 % 16] = 1 << (position % 64);
        support
    }

    fn union(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }

    fn len(self) -> u32 {
        self.0.iter().map(|word| word.count_ones()).sum()
    }

    /// Whether a bit with this support could be the one above a bit with the `lower` one. Beside
    /// what they share, each may have a few inputs of its own, such as a value that it holds.
    fn continues(self, lower: Self) -> bool {
        let lost = self.union(lower).len() - self.len();
        lost * 2 < lower.len() && lost <= 4 + lower.len() / 8
    }
}

/// Splits the bits into runs of neighbours, each of which depends on what those below it do.
/// Returns the indices of each run's bits, from the least significant.
pub(super) fn group_into_words(graph: &Graph, bits: &[Bit]) -> Vec<Vec<usize>> {
    let supports = supports(graph, bits);
    let mut is_taken = vec![false; bits.len()];

    let mut rising = without_pins(bits);
    let mut runs = growing_runs(&rising, &supports);
    rising.reverse();
    runs.extend(growing_runs(&rising, &supports));

    // The upper half of a product has one support, and so is also a run in the wrong direction.
    let total = |bits: &[usize]| bits.iter().map(|&bit| supports[bit].len()).sum::<u32>();
    runs.retain(|run| total(&run[..run.len() / 2]) <= total(&run[run.len().div_ceil(2)..]));
    runs.sort_by_key(|run| std::cmp::Reverse(run.len()));
    runs.retain(|run| {
        let taken = run.iter().filter(|&&bit| is_taken[bit]).count();
        let is_new = 2 * taken < run.len();
        for &bit in run {
            is_taken[bit] |= is_new;
        }
        is_new
    });

    // Behind a multiplexer, the highest bits may depend on only one of the cases.
    for run in &mut runs {
        let top = supports[run[run.len() - 1]];
        while let [.., below, last] = run[..]
            && let Some(next) = (2 * last).checked_sub(below)
            && is_taken.get(next) == Some(&false)
            && supports[next].len() > 0
            && top.union(supports[next]).len() == top.len()
            && run.len() < Coefficient::MOST_BITS
        {
            is_taken[next] = true;
            run.push(next);
        }
    }
    runs
}

/// The indices of the bits, but for those that keep coming back between others, as the clocks of a
/// register's flip-flops do.
fn without_pins(bits: &[Bit]) -> Vec<usize> {
    let mut stretches: FxHashMap<Bit, u32> = FxHashMap::default();
    for stretch in bits.chunk_by(|a, b| a == b) {
        *stretches.entry(stretch[0]).or_default() += 1;
    }

    let is_pin = |bit: Bit| stretches[&bit] >= FEWEST_BITS as u32;
    (0..bits.len())
        .filter(|&index| !is_pin(bits[index]))
        .collect()
}

/// A single constant, such as the second bit of a square, does not end a run.
fn growing_runs(order: &[usize], supports: &[Support]) -> Vec<Vec<usize>> {
    let mut runs: Vec<Vec<usize>> = Vec::new();
    let mut lower = Support::default();
    let mut constants = Vec::new();

    for &bit in order {
        if supports[bit].len() == 0 {
            constants.push(bit);
            continue;
        }
        match runs.last_mut() {
            Some(run) if constants.len() <= 1 && supports[bit].continues(lower) => {
                run.append(&mut constants);
                run.push(bit);
            }
            _ => runs.push(vec![bit]),
        }
        constants.clear();
        lower = supports[bit];
    }

    runs.retain(|run| (FEWEST_BITS..=Coefficient::MOST_BITS).contains(&run.len()));
    runs
}

fn supports(graph: &Graph, bits: &[Bit]) -> Vec<Support> {
    let mut supports: Vec<Support> = Vec::with_capacity(graph.len());
    for &vertex in graph.vertices() {
        supports.push(match vertex {
            Vertex::False => Support::default(),
            Vertex::Input(position) => Support::of_input(position as usize),
            Vertex::And(a, b) | Vertex::Xor(a, b) => {
                supports[a.var().index()].union(supports[b.var().index()])
            }
        });
    }

    let of = |lit: Lit| supports[lit.var().index()];
    bits.iter()
        .map(|bit| of(bit.left).union(of(bit.right)))
        .collect()
}
