//! Summaries of several measurements.

pub fn geometric_mean(ratios: &[f64]) -> f64 {
    let sum_of_logarithms: f64 = ratios.iter().map(|ratio| ratio.ln()).sum();
    (sum_of_logarithms / ratios.len() as f64).exp()
}

/// Of an even number of times, it is the greater of the middle two.
pub fn median<T: Copy + PartialOrd>(times: &[T]) -> T {
    let mut sorted = times.to_vec();
    sorted.sort_by(|a, b| a.partial_cmp(b).unwrap());
    sorted[sorted.len() / 2]
}
