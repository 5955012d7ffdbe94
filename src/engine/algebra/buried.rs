//! Finds equal words inside the two sides, such as a product that goes on to be compared, clipped
//! or multiplied again.
//!
//! Their bits are pairs of vertices that simulation cannot tell apart, above a deep stretch of logic
//! in which it finds no such pair. A side that was written as RTL adds by rippling, and has the bits
//! of each word in their order.

use rustc_hash::FxHashMap;

use super::signatures::Signatures;
use super::word::{Bit, Word, group_into_words};
use crate::engine::graph::{Graph, Lit, Var};

const WORDS: usize = 16;

/// A pair with fewer levels of unmatched gates below it is easy for sweeping.
const LEAST_UNMATCHED_DEPTH: u32 = 8;

/// Each takes a pass over the graph to complete.
const MOST_WORDS: usize = 16;

/// A vertex that is 1 under fewer of the patterns may look like another by chance.
const FEWEST_ONES: u32 = 8;

/// The words that look equal below the `compared` bits, the innermost first.
pub(super) fn find_buried_words(graph: &Graph, compared: &Word, seed: u64) -> Vec<Word> {
    let depths = graph.depths();
    let mut sides = [compared.left(), compared.right()];
    sides.sort_by_cached_key(|side| side.iter().map(|lit| depths[lit.var().index()]).max());
    let [in_shallow, in_deep] = sides.map(|side| graph.in_cones(&side));
    let pairs = matching_pairs(graph, &in_deep, &in_shallow, seed);

    // The deeper side's vertices, without those of which the other has a copy.
    let mut unmatched_depths = vec![0; graph.len()];
    let mut bits = Vec::new();
    for (index, &vertex) in graph.vertices().iter().enumerate() {
        let operands = vertex.each_operand();
        let below = operands.map(|it| unmatched_depths[it.var().index()]).max();
        let depth = below.map_or(0, |below| below + 1);

        match pairs[index] {
            Some(bit) if depth >= LEAST_UNMATCHED_DEPTH => bits.push(bit),
            None if !in_shallow[index] => unmatched_depths[index] = depth,
            _ => {}
        }
    }

    let mut runs = group_into_words(graph, &bits);
    runs.sort_unstable();
    runs.truncate(MOST_WORDS);

    let last_readers = last_readers(graph);
    let mut words = Vec::new();
    for run in runs {
        let hard: Vec<Bit> = run.into_iter().map(|index| bits[index]).collect();
        words.push(with_low_bits(graph, &hard, &pairs, &last_readers));
    }
    words
}

/// The lowest bits of a word are easy pairs. Unlike the others among its gates, they are read after
/// its last bit is made.
fn with_low_bits(
    graph: &Graph,
    hard: &[Bit],
    pairs: &[Option<Bit>],
    last_readers: &[usize],
) -> Word {
    let [first, last] = [hard[0], hard[hard.len() - 1]].map(|bit| bit.left.var().index());
    let is_read_later = |&index: &usize| last_readers[index] > last;
    let lower = (0..first)
        .rev()
        .filter(is_read_later)
        .filter_map(|index| pairs[index]);

    let mut bits: Vec<Bit> = lower.take(LEAST_UNMATCHED_DEPTH as usize).collect();
    bits.reverse();
    bits.extend(hard);

    let runs = group_into_words(graph, &bits);
    let bits = match runs.first() {
        Some(run) if run.len() > hard.len() => run.iter().map(|&index| bits[index]).collect(),
        _ => hard.to_vec(),
    };
    Word { bits }
}

fn last_readers(graph: &Graph) -> Vec<usize> {
    let mut last_readers = vec![0; graph.len()];
    for (index, vertex) in graph.vertices().iter().enumerate() {
        for operand in vertex.each_operand() {
            last_readers[operand.var().index()] = index;
        }
    }
    last_readers
}

/// For each vertex of the first side alone, itself and a literal of the second that looks equal.
/// Both are 0 where all inputs are, as the bits of a product are.
fn matching_pairs(
    graph: &Graph,
    in_first: &[bool],
    in_second: &[bool],
    seed: u64,
) -> Vec<Option<Bit>> {
    let signatures = Signatures::<WORDS>::with_zeros(graph, seed);
    let lit = |index: usize| signatures.false_at_first(Var::new(index));

    // The two highest bits of a signed product look alike, so look-alikes are paired in their order.
    let mut second: FxHashMap<_, Vec<Lit>> = FxHashMap::default();
    for index in (0..graph.len())
        .rev()
        .filter(|&index| in_second[index] && !in_first[index])
    {
        second
            .entry(signatures.get(lit(index)))
            .or_default()
            .push(lit(index));
    }

    let mut pairs = vec![None; graph.len()];
    for index in (0..graph.len()).filter(|&index| in_first[index] && !in_second[index]) {
        let left = lit(index);
        let signature = signatures.get(left);
        let ones: u32 = signature.iter().map(|word| word.count_ones()).sum();
        if ones >= FEWEST_ONES
            && let Some(right) = second.get_mut(&signature).and_then(Vec::pop)
        {
            pairs[index] = Some(Bit { left, right });
        }
    }
    pairs
}
