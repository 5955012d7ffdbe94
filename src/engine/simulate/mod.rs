//! Simulation of 2048 patterns at a time, on all threads.
//!
//! Random patterns find most witnesses. Trying every pattern proves the rest where a cone has
//! few inputs, and does not mind the dense XOR logic that defeats search.

mod block;
mod kernel;
mod program;

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use block::Block;
use kernel::Kernel;
pub(crate) use program::Program;
use rustc_hash::FxHashMap;

use super::Settings;
use crate::circuit::Assignment;
use crate::support::budget::Limit;

/// Work for one thread between two looks at the results and the clock: about 10 ms.
const SLICE_COST: u64 = 1 << 22;

#[derive(Clone, Copy)]
pub(crate) enum Patterns<'a> {
    Random {
        seed: u64,
        blocks: u64,
    },
    All,
    /// Patterns that met other goals, which often meet neighbouring ones too.
    Given(&'a [Assignment]),
}

impl Patterns<'_> {
    /// How many runs of a program they take, or `u64::MAX` if they are beyond counting.
    pub fn blocks(self, input_count: usize) -> u64 {
        match self {
            Self::Random { blocks, .. } => blocks,
            Self::All if input_count >= 60 => u64::MAX,
            Self::All => 1 << input_count.saturating_sub(Block::INPUTS),
            Self::Given(patterns) => patterns.len().div_ceil(1 << Block::INPUTS) as u64,
        }
    }

    /// A block depends on its index alone, so the number of threads changes no result.
    fn fill(self, index: u64, positions: &[usize], inputs: &mut [Block]) {
        match self {
            Self::Random { seed, .. } => {
                let mut rng =
                    fastrand::Rng::with_seed(fastrand::Rng::with_seed(seed ^ index << 32).u64(..));
                inputs.fill_with(|| Block::random(&mut rng));
            }
            Self::All => {
                // Only the inputs that differ from the last block's, which they still hold, are written.
                let is_fresh = inputs.first() == Some(&Block::ZERO);
                for (input, block) in
                    inputs
                        .iter_mut()
                        .enumerate()
                        .skip(if is_fresh { 0 } else { Block::INPUTS })
                {
                    if input < Block::INPUTS
                        || block.0[0] & 1 != index >> (input - Block::INPUTS) & 1
                    {
                        *block = Block::counting(input, index);
                    }
                }
            }
            Self::Given(patterns) => {
                let patterns = &patterns[(index as usize) << Block::INPUTS..];
                for (block, &position) in inputs.iter_mut().zip(positions) {
                    for (word, patterns) in block.0.iter_mut().zip(patterns.chunks(64)) {
                        *word = Assignment::column(patterns, position);
                    }
                }
            }
        }
    }
}

/// What a search found: for each root, the first pattern that makes it true.
pub(crate) struct Hits {
    pub witnesses: Vec<Option<Assignment>>,
    /// Set if some patterns were not tried on the roots that have no witness.
    pub cut_short: Option<Limit>,
}

pub(crate) fn search(
    program: &Program,
    patterns: Patterns,
    input_count: usize,
    settings: &Settings,
) -> Hits {
    let blocks = patterns.blocks(program.inputs.len());
    let slice = (SLICE_COST / program.cost().max(1)).max(1);
    let mut witnesses = vec![None; program.root_count()];
    let mut open: Vec<usize> = (0..witnesses.len()).collect();
    let mut next = 0;
    while next < blocks && !open.is_empty() {
        if let Err(limit) = settings.stop.check() {
            return Hits {
                witnesses,
                cut_short: Some(limit),
            };
        }
        let threads = (blocks - next)
            .div_ceil(slice)
            .min(settings.threads.max(1) as u64);
        let found = on_threads(threads as usize, |thread| {
            let first = next + thread as u64 * slice;
            search_slice(
                program,
                patterns,
                input_count,
                first..blocks.min(first + slice),
                open.clone(),
            )
        });
        next += threads * slice;
        for (root, pattern) in found.into_iter().flatten() {
            witnesses[root].get_or_insert(pattern);
        }
        open.retain(|&root| witnesses[root].is_none());
    }
    Hits {
        witnesses,
        cut_short: None,
    }
}

/// Whether the program's two roots are equal under every pattern. False if it is stopped.
pub(crate) fn roots_agree(program: &Program, settings: &Settings) -> bool {
    let (blocks, differ) = (
        Patterns::All.blocks(program.inputs.len()),
        AtomicBool::new(false),
    );
    let threads = if blocks * program.cost() > SLICE_COST / 4 {
        settings.threads.max(1)
    } else {
        1
    };
    let outcomes = on_threads(threads, |thread| {
        // Counting would try only patterns with many zeros at first, which seldom show a difference.
        let scattered = (thread as u64..blocks).step_by(threads).map(|index| {
            index
                .wrapping_mul(0x9e37_79b9_7f4a_7c15)
                .wrapping_add(0x5555_5555)
                % blocks
        });
        run_blocks(
            program,
            scattered.take_while(|_| !differ.load(Ordering::Relaxed)),
            settings,
            |slots| {
                if program.root(0, slots) != program.root(1, slots) {
                    differ.store(true, Ordering::Relaxed);
                }
            },
        )
    });
    outcomes.iter().all(Result::is_ok) && !differ.into_inner()
}

/// How many of all the patterns make the program's one root true.
pub(crate) fn count_ones(program: &Program, settings: &Settings) -> Result<u64, Limit> {
    let blocks = Patterns::All.blocks(program.inputs.len());
    let threads = blocks.min(settings.threads.max(1) as u64) as usize;
    let shares = on_threads(threads, |thread| {
        let mut ones = 0;
        run_blocks(
            program,
            (thread as u64..blocks).step_by(threads),
            settings,
            |slots| {
                ones += program
                    .root(0, slots)
                    .0
                    .iter()
                    .map(|word| u64::from(word.count_ones()))
                    .sum::<u64>();
            },
        )?;
        Ok(ones)
    });
    let ones = shares.into_iter().sum::<Result<u64, Limit>>()?;
    settings
        .progress
        .count_evaluations((blocks * program.instructions.len() as u64) << Block::INPUTS);
    // With few inputs, a block holds each pattern several times.
    Ok(ones >> Block::INPUTS.saturating_sub(program.inputs.len()))
}

/// Runs the program on each of these blocks of all the patterns, and shows `look` the slots.
fn run_blocks(
    program: &Program,
    indices: impl Iterator<Item = u64>,
    settings: &Settings,
    mut look: impl FnMut(&[Block]),
) -> Result<(), Limit> {
    let (kernel, mut slots, mut unchecked) = (Kernel::widest(), program.new_slots(), 0);
    for index in indices {
        Patterns::All.fill(index, &program.inputs, &mut slots[1..=program.inputs.len()]);
        kernel.run(&program.instructions, &mut slots);
        look(&slots);
        unchecked += program.cost();
        if unchecked > SLICE_COST / 16 {
            settings.stop.check()?;
            unchecked = 0;
        }
    }
    Ok(())
}

/// Runs `work` for each number below `count`, all at once.
fn on_threads<T: Send>(count: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    if count == 1 {
        return vec![work(0)];
    }
    std::thread::scope(|scope| {
        let work = &work;
        let others: Vec<_> = (1..count)
            .map(|thread| scope.spawn(move || work(thread)))
            .collect();
        let joined = others.into_iter().map(|other| {
            other
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        });
        std::iter::once(work(0)).chain(joined).collect()
    })
}

fn search_slice(
    program: &Program,
    patterns: Patterns,
    input_count: usize,
    blocks: Range<u64>,
    mut open: Vec<usize>,
) -> Vec<(usize, Assignment)> {
    let kernel = Kernel::widest();
    let mut slots = program.new_slots();
    let mut found = Vec::new();
    for index in blocks {
        patterns.fill(index, &program.inputs, &mut slots[1..=program.inputs.len()]);
        kernel.run(&program.instructions, &mut slots);
        let mut extracted = FxHashMap::default();
        open.retain(|&root| {
            let Some(pattern) = program.root(root, &slots).first_one() else {
                return true;
            };
            let witness = extracted.entry(pattern).or_insert_with(|| {
                let ones = program
                    .inputs
                    .iter()
                    .zip(&slots[1..])
                    .filter(|(_, block)| block.get(pattern));
                Assignment::with_ones(input_count, ones.map(|(&position, _)| position))
            });
            found.push((root, witness.clone()));
            false
        });
        if open.is_empty() {
            break;
        }
    }
    found
}
