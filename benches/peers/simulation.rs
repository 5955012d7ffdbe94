//! Gate evaluations a second, beside what the processor's loads and stores allow.

use std::hint::black_box;
use std::time::Instant;

use crate::process::{Bench, GATESAT};

/// Three of these fit in the first-level cache.
#[repr(align(64))]
struct Row([u64; 1024]);

/// Two loads and a store for each vector, as a gate needs, and nothing else.
#[inline(always)]
fn stream() -> f64 {
    const PASSES: usize = 2_000_000;
    let [a, b, mut y] = [1, 2, 3].map(|word| Box::new(Row([word; 1024])));
    let started = Instant::now();
    for _ in 0..PASSES {
        let (a, b, y) = black_box((&a.0, &b.0, &mut y.0));
        for ((y, a), b) in y.iter_mut().zip(a).zip(b) {
            *y = a & b;
        }
    }
    (PASSES * 1024 * 64) as f64 / started.elapsed().as_secs_f64()
}

#[allow(unsafe_code)]
fn limit(width: &str) -> Option<f64> {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx512f")]
        fn avx512() -> f64 {
            stream()
        }
        #[target_feature(enable = "avx2")]
        fn avx2() -> f64 {
            stream()
        }
        // SAFETY: each runs only where its feature is detected.
        match width {
            "avx512" => return is_x86_feature_detected!("avx512f").then(|| unsafe { avx512() }),
            "avx2" => return is_x86_feature_detected!("avx2").then(|| unsafe { avx2() }),
            _ => {}
        }
    }
    (width == "portable").then(stream)
}

fn rate(bench: &Bench, width: &str, threads: &str) -> f64 {
    let multiplier = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/mul.v");
    let count = [
        "count",
        multiplier,
        "--param",
        "WIDTH=14",
        "--require",
        "^p",
        "--stats",
        "--threads",
        threads,
    ];
    let stats = bench
        .run(
            60.0,
            &[
                &["env", &format!("GATESAT_VECTOR={width}"), GATESAT],
                &count[..],
            ]
            .concat(),
        )
        .stderr;
    let figure = |name| {
        stats
            .lines()
            .find_map(|line| {
                line.strip_prefix(name)?
                    .trim_end_matches('s')
                    .trim()
                    .parse::<f64>()
                    .ok()
            })
            .unwrap()
    };
    figure("gate evaluations") / figure("simulation")
}

pub fn speed(bench: &Bench) {
    for width in ["avx512", "avx2", "portable"] {
        // The best of five turns, for the limit too, since the machine's speed drifts.
        let turns = (0..5).filter_map(|_| {
            Some([
                limit(width)?,
                rate(bench, width, "1"),
                rate(bench, width, "2"),
            ])
        });
        let Some([limit, one, two]) =
            turns.reduce(|best, turn| [0, 1, 2].map(|at| best[at].max(turn[at])))
        else {
            continue;
        };
        println!(
            "{width:10}{:5.0} G/s, {:.2} of the limit of {:.0}; {:.2} times that on two threads",
            one / 1e9,
            one / limit,
            limit / 1e9,
            two / one
        );
    }
}
