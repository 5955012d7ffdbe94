//! Summaries of several measurements.

use std::time::Duration;

pub fn geometric_mean(ratios: &[f64]) -> f64 {
    let sum_of_logarithms: f64 = ratios.iter().map(|ratio| ratio.ln()).sum();
    (sum_of_logarithms / ratios.len() as f64).exp()
}

/// Of an even number of times, it is the greater of the middle two.
pub fn median(times: &[Duration]) -> Duration {
    let mut sorted = times.to_vec();
    sorted.sort();
    sorted[sorted.len() / 2]
}
