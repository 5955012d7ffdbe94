//! Questions about the truth table of a program, which is computed block by block and never
//! stored.

use std::cell::OnceCell;
use std::sync::atomic::{AtomicBool, Ordering};

use super::block::Block;
use super::kernel::run_kernel;
use super::patterns::Patterns;
use super::program::Program;
use crate::engine::settings::Settings;
use crate::engine::threads::{SLICE_WORK, on_threads};
use crate::engine::vectors::Vectors;
use crate::support::budget::{Limit, Stop};

/// A comparison of no more work than this does not repay starting a thread.
const MOST_WORK_ON_ONE_THREAD: u64 = SLICE_WORK / 4;

const WORK_BETWEEN_STOP_CHECKS: u64 = SLICE_WORK / 16;

/// Whether the program's two roots are equal under every pattern. It is false after a stop.
pub(in crate::engine) fn roots_agree(program: &Program, settings: &Settings) -> bool {
    let blocks = Patterns::All.blocks(program.inputs.len());
    let threads = if blocks * program.cost() > MOST_WORK_ON_ONE_THREAD {
        settings.threads.max(1)
    } else {
        1
    };

    let differ = AtomicBool::new(false);
    let completions = on_threads(threads, |thread| {
        let indices = (thread as u64..blocks)
            .step_by(threads)
            .map(|index| scatter(index, blocks))
            .take_while(|_| !differ.load(Ordering::Relaxed));

        run_blocks(program, Patterns::All, indices, &settings.stop, |slots| {
            if program.root(0, slots) != program.root(1, slots) {
                differ.store(true, Ordering::Relaxed);
            }
        })
    });

    completions.iter().all(Result::is_ok) && !differ.into_inner()
}

/// A random pattern under which the program's two roots differ, as a value for each of its inputs.
/// It is `None` after a stop.
pub(in crate::engine) fn sample_difference(
    program: &Program,
    blocks: u64,
    settings: &Settings,
) -> Option<Vec<bool>> {
    let patterns = Patterns::Random {
        seed: settings.seed ^ program.cost(),
        blocks,
    };
    let found = OnceCell::new();
    let indices = (0..blocks).take_while(|_| found.get().is_none());

    let _ = run_blocks(program, patterns, indices, &settings.stop, |slots| {
        let [first, second] = [0, 1].map(|root| program.root(root, slots).words);
        let words = std::array::from_fn(|word| first[word] ^ second[word]);
        if let Some(pattern) = (Block { words }).first_one() {
            let inputs = program.input_slots(slots).iter();
            found.get_or_init(|| inputs.map(|input| input.get(pattern)).collect());
        }
    });
    found.into_inner()
}

/// Shuffles the indices of the blocks. Counting would at first try only patterns with many zeros,
/// which seldom show a difference. No block is missed, since the multiplier is odd and the number
/// of blocks is a power of two.
fn scatter(index: u64, blocks: u64) -> u64 {
    const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;
    const OFFSET: u64 = 0x5555_5555;

    index.wrapping_mul(MULTIPLIER).wrapping_add(OFFSET) % blocks
}

/// How many of all the patterns make the program's one root true.
pub(in crate::engine) fn count_ones(program: &Program, settings: &Settings) -> Result<u64, Limit> {
    let blocks = Patterns::All.blocks(program.inputs.len());
    let threads = blocks.min(settings.threads.max(1) as u64) as usize;

    let shares = on_threads(threads, |thread| {
        let indices = (thread as u64..blocks).step_by(threads);
        let mut ones = 0;
        run_blocks(program, Patterns::All, indices, &settings.stop, |slots| {
            ones += program.root(0, slots).count_ones();
        })?;
        Ok(ones)
    });
    let ones = shares.into_iter().sum::<Result<u64, Limit>>()?;

    let evaluations = (blocks * program.instructions.len() as u64) << Block::INPUTS;
    settings.progress.count_evaluations(evaluations);

    // With few inputs, a block holds each pattern several times.
    Ok(ones >> Block::INPUTS.saturating_sub(program.inputs.len()))
}

/// Runs the program on each of these blocks of the patterns, and shows the slots to `visit`.
fn run_blocks(
    program: &Program,
    patterns: Patterns,
    indices: impl Iterator<Item = u64>,
    stop: &Stop,
    mut visit: impl FnMut(&mut [Block]),
) -> Result<(), Limit> {
    let vectors = Vectors::widest();
    let mut slots = program.new_slots();
    let mut work_since_check = 0;

    for index in indices {
        patterns.fill(index, &program.inputs, program.input_slots(&mut slots));
        run_kernel(vectors, &program.instructions, &mut slots);
        visit(&mut slots);

        work_since_check += program.cost();
        if work_since_check > WORK_BETWEEN_STOP_CHECKS {
            stop.check()?;
            work_since_check = 0;
        }
    }
    Ok(())
}
