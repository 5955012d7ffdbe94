//! Gate evaluations a second, beside what the processor's loads and stores allow.

use std::hint::black_box;
use std::time::Instant;

use crate::process::{Bench, GATESAT};

/// The values of `GATESAT_VECTOR`, which chooses the instructions that gatesat simulates with.
const INSTRUCTION_SETS: [&str; 3] = ["avx512", "avx2", "portable"];

const WORDS_IN_ROW: usize = 1024;

/// The values of one net. Three of these fit in the first-level cache.
#[repr(align(64))]
struct Row([u64; WORDS_IN_ROW]);

/// Gate evaluations a second, with one instruction set.
#[derive(Default)]
struct Rates {
    /// What one core's loads and stores allow.
    limit: f64,
    one_thread: f64,
    two_threads: f64,
}

pub fn speed(bench: &Bench) {
    for instructions in INSTRUCTION_SETS {
        let Some(rates) = best_rates(bench, instructions) else {
            continue;
        };
        println!(
            "{instructions:10}{:5.0} G/s, {:.2} of the limit of {:.0}; \
             {:.2} times that on two threads",
            rates.one_thread / 1e9,
            rates.one_thread / rates.limit,
            rates.limit / 1e9,
            rates.two_threads / rates.one_thread
        );
    }
}

/// The best of five turns, for the limit too, since the machine's speed drifts. Returns `None` if
/// the processor lacks these instructions.
fn best_rates(bench: &Bench, instructions: &str) -> Option<Rates> {
    let mut best = Rates::default();
    for _ in 0..5 {
        best.limit = best.limit.max(limit(instructions)?);
        best.one_thread = best.one_thread.max(gatesat_rate(bench, instructions, "1"));
        best.two_threads = best.two_threads.max(gatesat_rate(bench, instructions, "2"));
    }
    Some(best)
}

/// Counting the odd-parity products of a multiplier is simulation and almost nothing else.
fn gatesat_rate(bench: &Bench, instructions: &str, threads: &str) -> f64 {
    let multiplier = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/mul.v");
    let variable = format!("GATESAT_VECTOR={instructions}");

    let mut command = vec!["env", &variable, GATESAT, "count", multiplier];
    command.extend(["--param", "WIDTH=14", "--require", "^p"]);
    command.extend(["--stats", "--threads", threads]);
    let stats = bench.run(60.0, &command);

    stats.figure("gate evaluations") / stats.figure("simulation")
}

/// The rate of `stream` with these instructions, if the processor has them.
#[allow(unsafe_code)]
fn limit(instructions: &str) -> Option<f64> {
    match instructions {
        // SAFETY: the guard has found the feature that the function needs.
        #[cfg(target_arch = "x86_64")]
        "avx512" if is_x86_feature_detected!("avx512f") => Some(unsafe { stream_with_avx512() }),
        // SAFETY: the guard has found the feature that the function needs.
        #[cfg(target_arch = "x86_64")]
        "avx2" if is_x86_feature_detected!("avx2") => Some(unsafe { stream_with_avx2() }),
        "portable" => Some(stream()),
        _ => None,
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f")]
fn stream_with_avx512() -> f64 {
    stream()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn stream_with_avx2() -> f64 {
    stream()
}

/// Does two loads and a store for each vector, as a gate needs, and nothing else. Returns the bits
/// that it computes in a second. It is inlined so that it takes on its caller's instructions.
#[inline(always)]
fn stream() -> f64 {
    const PASSES: usize = 2_000_000;
    let a = Box::new(Row([1; WORDS_IN_ROW]));
    let b = Box::new(Row([2; WORDS_IN_ROW]));
    let mut y = Box::new(Row([3; WORDS_IN_ROW]));

    let started = Instant::now();
    for _ in 0..PASSES {
        let (a, b, y) = black_box((&a.0, &b.0, &mut y.0));
        for ((y, a), b) in y.iter_mut().zip(a).zip(b) {
            *y = a & b;
        }
    }
    (PASSES * WORDS_IN_ROW * 64) as f64 / started.elapsed().as_secs_f64()
}
