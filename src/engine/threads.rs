//! Shares work among threads.

use std::panic::resume_unwind;

/// The work that one thread does between two looks at the results and the clock: about 10 ms.
pub(super) const SLICE_WORK: u64 = 1 << 22;

/// Runs `work` for each number below `count`, all at once, and returns the results in that order.
/// Number 0 runs on the calling thread.
pub(super) fn on_threads<T: Send>(count: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    if count == 1 {
        return vec![work(0)];
    }

    std::thread::scope(|scope| {
        let work = &work;
        let others: Vec<_> = (1..count)
            .map(|thread| scope.spawn(move || work(thread)))
            .collect();

        let mut results = vec![work(0)];
        for other in others {
            results.push(other.join().unwrap_or_else(|panic| resume_unwind(panic)));
        }
        results
    })
}
