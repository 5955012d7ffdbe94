//! Why work ends early, and the two ways of ending it: a clock and a count of steps.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// The reason for an `unknown`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// The time ran out.
    Timeout,
    /// The caller asked to stop.
    Interrupted,
    /// The allowed amount of work was spent.
    Budget,
    /// The paper's procedure met a conflict after a free choice, which proves nothing.
    FreeChoice,
    /// The paper's procedure relied on a constant that it had not proved.
    UnprovedConstant,
    /// An engine's result failed the check on the original circuit, and was discarded.
    FailedCheck,
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Timeout => "the time ran out",
            Self::Interrupted => "interrupted",
            Self::Budget => "the work budget ran out",
            Self::FreeChoice => "a conflict after a free choice proves nothing",
            Self::UnprovedConstant => "it rests on a constant that was not proved",
            Self::FailedCheck => "a result failed its check, which is a bug in gatesat",
        })
    }
}

/// A request to stop, shared by every thread that works on one question.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stop {
    interrupted: Arc<AtomicBool>,
    /// Set when the work that this governs is no longer needed.
    cancelled: Arc<AtomicBool>,
    deadline: Option<Instant>,
}

impl Stop {
    pub fn after(timeout: Option<Duration>) -> Self {
        Self {
            deadline: timeout.and_then(|timeout| Instant::now().checked_add(timeout)),
            ..Self::default()
        }
    }

    /// One that comes with this, and can also be cancelled by itself.
    pub fn child(&self) -> Self {
        Self {
            cancelled: Arc::default(),
            ..self.clone()
        }
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Returns whether an interruption had been asked for already.
    pub fn interrupt(&self) -> bool {
        self.interrupted.swap(true, Ordering::Relaxed)
    }

    pub fn check(&self) -> Result<(), Limit> {
        if self.interrupted.load(Ordering::Relaxed) || self.cancelled.load(Ordering::Relaxed) {
            Err(Limit::Interrupted)
        } else if self.deadline.is_some_and(|at| Instant::now() >= at) {
            Err(Limit::Timeout)
        } else {
            Ok(())
        }
    }
}

/// Work that a stage may still do. Counting steps, not seconds, keeps results repeatable.
pub(crate) struct Budget<'a> {
    left: u64,
    since_check: u64,
    stop: &'a Stop,
}

impl<'a> Budget<'a> {
    /// Reading the clock costs as much as dozens of steps.
    const STEPS_BETWEEN_CHECKS: u64 = 1 << 14;

    pub fn new(steps: u64, stop: &'a Stop) -> Self {
        Self {
            left: steps,
            since_check: Self::STEPS_BETWEEN_CHECKS,
            stop,
        }
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), Limit> {
        self.since_check += steps as u64;
        if self.since_check >= Self::STEPS_BETWEEN_CHECKS {
            self.stop.check()?;
            self.since_check = 0;
        }
        let left = self.left.checked_sub(steps as u64);
        self.left = left.unwrap_or(0);
        left.map(drop).ok_or(Limit::Budget)
    }
}
