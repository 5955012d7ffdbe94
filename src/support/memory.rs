//! How much memory the program may take. An allocation that fails ends it without a word, so work
//! that needs gigabytes asks first.
//!
//! The figures come from Linux's files. Elsewhere there seems to be no limit.

use std::fs;
use std::sync::OnceLock;

/// Asking costs more than it is worth for less than this.
const LEAST_ASKED: usize = 1 << 26;

/// The limits, in bytes.
#[derive(Clone, Copy)]
struct Limits {
    /// That of `ulimit -v`, which counts memory that is reserved and never touched.
    address_space: usize,
    /// That of the machine with its swap, or of a container.
    resident: usize,
}

/// All that the program may take.
pub(crate) fn total() -> usize {
    let limits = limits();
    limits.address_space.min(limits.resident)
}

/// Whether it may take this much more.
pub(crate) fn has_room_for(bytes: usize) -> bool {
    if bytes < LEAST_ASKED {
        return true;
    }

    let limits = limits();
    let fits = |key, limit: usize| {
        let used = kilobytes_in("/proc/self/status", key).unwrap_or(0);
        bytes <= limit.saturating_sub(used)
    };
    fits("VmSize:", limits.address_space) && fits("VmRSS:", limits.resident)
}

fn limits() -> Limits {
    static LIMITS: OnceLock<Limits> = OnceLock::new();

    *LIMITS.get_or_init(|| {
        let swap = kilobytes_in("/proc/meminfo", "SwapTotal:").unwrap_or(0);
        let machine = kilobytes_in("/proc/meminfo", "MemTotal:").map(|memory| memory + swap);
        let container = number_in("/sys/fs/cgroup/memory.max", "");

        Limits {
            address_space: number_in("/proc/self/limits", "Max address space")
                .unwrap_or(usize::MAX),
            resident: machine
                .into_iter()
                .chain(container)
                .min()
                .unwrap_or(usize::MAX),
        }
    })
}

/// The same as [`number_in`], turned from kilobytes into bytes.
fn kilobytes_in(path: &str, key: &str) -> Option<usize> {
    number_in(path, key)?.checked_mul(1024)
}

/// The number that follows `key` at the start of a line. A word such as `unlimited` gives `None`.
fn number_in(path: &str, key: &str) -> Option<usize> {
    let text = fs::read_to_string(path).ok()?;
    let rest = text.lines().find_map(|line| line.strip_prefix(key))?;
    rest.split_whitespace().next()?.parse().ok()
}
