//! Finds, by simulation, the two rows of bits that a word is the sum of.
//!
//! In each column, the output is `x ^ y ^ carry`, and the next carry is the majority of the three.
//! So given the carry's values, one look-up for each `x` shows whether there is a `y`. The carries
//! need not be vertices, and so the shape of the adder does not matter.
//!
//! Many choices of rows fit, such as the word itself and zero. The shallowest are the adder's.

use rustc_hash::FxHashMap;

use super::signatures::{Signature, Signatures};
use crate::circuit::Assignment;
use crate::engine::graph::{Graph, Lit, Var};
use crate::support::budget::{Budget, Limit};

/// This must be even for [`hash`].
const WORDS: usize = 64;

/// How many different carries are followed from one column to the next.
const MOST_PATHS: usize = 24;

/// How many vertices below an output are tried for `x`, beside those that no lower output reads.
const NEAREST_VERTICES: usize = 48;

/// How many vertices below the lowest output are tried for the carry in.
const MOST_CARRIES_IN: usize = 12;

/// The operands of an adder.
pub(super) struct Rows {
    /// It is no constant if the low bits of a sum were dropped.
    pub carry_in: Lit,
    /// The two bits of each column, from the least significant.
    pub columns: Vec<[Lit; 2]>,
}

impl Rows {
    /// These rows in another graph, given the copy there of each vertex.
    pub fn through(&self, copies: &[Lit]) -> Self {
        let columns = self.columns.iter();
        Self {
            carry_in: self.carry_in.through(copies),
            columns: columns
                .map(|it| it.map(|bit| bit.through(copies)))
                .collect(),
        }
    }

    /// The bits of the columns, and the carry in.
    pub fn operands(&self) -> Vec<Lit> {
        [self.columns.as_flattened(), &[self.carry_in]].concat()
    }

    pub fn adds_anything(&self) -> bool {
        let mut columns = self.columns.iter();
        columns.any(|[x, y]| !x.is_constant() && !y.is_constant())
    }

    /// The sum of the depths of the columns, given the depth of each vertex.
    pub fn depth(&self, depths: &[u32]) -> u64 {
        let depth = |bit: Lit| u64::from(depths[bit.var().index()]);
        self.columns
            .iter()
            .map(|&[x, y]| depth(x).max(depth(y)))
            .sum()
    }
}

/// A choice of rows for the columns so far.
#[derive(Clone, Copy)]
struct Path {
    /// The carry into the next column.
    carry: Signature<WORDS>,
    /// The sum of the depths of its columns.
    depth: u64,
    /// Its last step among all steps.
    last: usize,
}

/// A column of a path, and the index of the step before it.
struct Step {
    bits: [Lit; 2],
    previous: usize,
}

struct RowFinder<'a> {
    graph: &'a Graph,
    signatures: Signatures<WORDS>,
    hashes: Vec<u64>,
    /// The shallowest vertex that has each hash.
    by_hash: FxHashMap<u64, Var>,
    depths: Vec<u32>,
    /// The first ones are no columns, and stand each for a carry in.
    steps: Vec<Step>,
}

/// Rows whose sum looks equal to the `outputs`. This is a guess, which the caller must prove. The
/// `counterexamples` are those to earlier guesses.
pub(super) fn find_rows(
    graph: &Graph,
    outputs: &[Lit],
    counterexamples: &[Assignment],
    seed: u64,
    budget: &mut Budget,
) -> Result<Rows, Limit> {
    budget.spend(graph.len())?;
    let mut finder = RowFinder::new(graph, Signatures::including(counterexamples, graph, seed));
    let carries_in = finder.carries_in(outputs[0]);
    let mut paths: Vec<Path> = carries_in
        .iter()
        .map(|&carry| finder.start(carry))
        .collect();

    let mut is_seen = vec![false; graph.len()];
    for &output in outputs {
        let candidates = finder.candidates(output, &mut is_seen);
        budget.spend(candidates.len() * paths.len() / 8 + MOST_PATHS)?;
        paths = finder.extend(&paths, output, &candidates);
    }

    let mut columns = Vec::new();
    let mut step = paths.first().ok_or(Limit::Budget)?.last;
    while step >= carries_in.len() {
        columns.push(finder.steps[step].bits);
        step = finder.steps[step].previous;
    }
    columns.reverse();

    Ok(Rows {
        carry_in: carries_in[step],
        columns,
    })
}

impl<'a> RowFinder<'a> {
    fn new(graph: &'a Graph, signatures: Signatures<WORDS>) -> Self {
        let mut hashes = Vec::with_capacity(graph.len());
        let mut by_hash: FxHashMap<u64, Var> = FxHashMap::default();
        let depths = graph.depths();

        for var in (0..graph.len()).map(Var::new) {
            let hash = hash(&signatures.get(Lit::of(var)));
            hashes.push(hash);
            let shallowest = by_hash.entry(hash).or_insert(var);
            if depths[var.index()] < depths[shallowest.index()] {
                *shallowest = var;
            }
        }

        Self {
            graph,
            signatures,
            hashes,
            by_hash,
            depths,
            steps: Vec::new(),
        }
    }

    /// The constants, and the literals near the lowest output.
    fn carries_in(&self, lowest: Lit) -> Vec<Lit> {
        let mut nearest = self.nearest(lowest);
        nearest.truncate(MOST_CARRIES_IN);
        nearest.retain(|&var| var != Lit::FALSE.var());
        nearest.insert(0, Lit::FALSE.var());
        nearest
            .into_iter()
            .flat_map(|var| [Lit::of(var), !Lit::of(var)])
            .collect()
    }

    /// A path of no columns.
    fn start(&mut self, carry_in: Lit) -> Path {
        let last = self.steps.len();
        self.steps.push(Step {
            bits: [Lit::FALSE; 2],
            previous: last,
        });
        Path {
            carry: self.signatures.get(carry_in),
            depth: u64::from(self.depths[carry_in.var().index()])
                + u64::from(carry_in != Lit::FALSE),
            last,
        }
    }

    fn nearest(&self, output: Lit) -> Vec<Var> {
        let mut nearest = Vec::new();
        let mut entered = Vec::new();
        self.graph.collect_cone(output.var(), &mut nearest, |var| {
            let is_new = entered.len() < NEAREST_VERTICES && !entered.contains(&var);
            entered.extend(is_new.then_some(var));
            is_new
        });

        nearest
    }

    /// The vertices that may be a bit of this output's column.
    fn candidates(&self, output: Lit, is_seen: &mut [bool]) -> Vec<Var> {
        let nearest = self.nearest(output);
        let mut candidates = vec![Lit::FALSE.var()];
        candidates.extend(nearest.iter().filter(|var| is_seen[var.index()]));
        let mut unseen = Vec::new();
        self.graph.collect_cone(output.var(), &mut unseen, |var| {
            !std::mem::replace(&mut is_seen[var.index()], true)
        });
        candidates.extend(unseen);
        candidates
    }

    /// The best paths that have one more column, the shallowest first.
    fn extend(&mut self, paths: &[Path], output: Lit, candidates: &[Var]) -> Vec<Path> {
        let mut longer: Vec<(Path, Step)> = Vec::new();
        for path in paths {
            let difference = xor(&self.signatures.get(output), &path.carry);
            let wanted = hash(&difference);

            for &x in candidates {
                let Some([x, y]) = self.complete(Lit::of(x), &difference, wanted) else {
                    continue;
                };
                let depth = self.depths[x.var().index()].max(self.depths[y.var().index()]);
                for bits in [[x, y], [!x, !y]] {
                    let next = Path {
                        carry: self.majority(bits, &path.carry),
                        depth: path.depth + u64::from(depth),
                        last: 0,
                    };
                    let previous = path.last;
                    longer.push((next, Step { bits, previous }));
                }
            }
        }
        longer.sort_by_key(|(path, _)| path.depth);

        // A path without a carry can always go on, so one is kept however deep it is.
        let mut kept: Vec<Path> = Vec::new();
        for (path, step) in longer {
            let has_room = kept.len() < MOST_PATHS || path.carry == [0; WORDS];
            if has_room && kept.iter().all(|other| other.carry != path.carry) {
                let last = self.steps.len();
                kept.push(Path { last, ..path });
                self.steps.push(step);
            }
        }
        kept
    }

    /// `x`, and a literal whose XOR with it is the `difference`, which has the hash `wanted`.
    #[inline]
    fn complete(&self, x: Lit, difference: &Signature<WORDS>, wanted: u64) -> Option<[Lit; 2]> {
        let y = Lit::of(*self.by_hash.get(&(wanted ^ self.hashes[x.var().index()]))?);

        let needed = xor(difference, &self.signatures.get(x));
        let y = [y, !y]
            .into_iter()
            .find(|&y| self.signatures.get(y) == needed)?;
        Some([x, y])
    }

    fn majority(&self, [x, y]: [Lit; 2], carry: &Signature<WORDS>) -> Signature<WORDS> {
        std::array::from_fn(|word| {
            let x = self.signatures.word(x, word);
            let y = self.signatures.word(y, word);
            x & y | (x | y) & carry[word]
        })
    }
}

fn xor(a: &Signature<WORDS>, b: &Signature<WORDS>) -> Signature<WORDS> {
    std::array::from_fn(|word| a[word] ^ b[word])
}

/// The hash of an XOR is the XOR of the hashes, and a negation has the same hash.
fn hash(signature: &Signature<WORDS>) -> u64 {
    let words = signature.iter().zip(0..);
    words.fold(0, |hash, (word, index)| hash ^ word.rotate_left(index))
}
