//! The two ways of ending work early, and the reason that is then given.
//!
//! A [`Stop`] ends all work on a question, at a deadline or on request. A [`Budget`] ends one
//! stage of that work after a number of steps. Either gives a [`Limit`], which `?` carries up to
//! the answer.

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
    /// Nothing was found within the given number of cycles, and nothing was proved beyond them.
    Cycles,
    /// No pairing of the two designs' flip-flops was found under which they agree.
    Unpaired,
    /// Two paired black boxes may be fed different values in the cycle of the reset.
    BlackBoxInReset,
    /// The engines that might settle it would need more memory than there is.
    Memory,
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Timeout => "the time ran out",
            Self::Interrupted => "interrupted",
            Self::Memory => "there is too little memory for a design of this size",
            Self::Budget => "the work budget ran out",
            Self::FreeChoice => "a conflict after a free choice proves nothing",
            Self::UnprovedConstant => "it rests on a constant that was not proved",
            Self::FailedCheck => "a result failed its check, which is a bug in gatesat",
            Self::Cycles => "nothing was found within the limit on cycles, which is no proof",
            Self::Unpaired => "no pairing of the flip-flops was found that proves it",
            Self::BlackBoxInReset => "paired black boxes may be fed differently during the reset",
        })
    }
}

/// A request to stop, shared by every thread that works on one question.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stop {
    /// Set when the user gives up. A stop shares this flag with its children.
    interrupted: Arc<AtomicBool>,
    /// Set when the work is no longer needed. Each child has its own flag.
    cancelled: Arc<AtomicBool>,
    deadline: Option<Instant>,
}

impl Stop {
    /// A stop whose deadline is `timeout` from now. A timeout too long for the clock never ends.
    pub fn after(timeout: Option<Duration>) -> Self {
        Self {
            deadline: timeout.and_then(|timeout| Instant::now().checked_add(timeout)),
            ..Self::default()
        }
    }

    /// A stop with the same deadline and interruption as this one. Cancelling either of the two
    /// leaves the other running.
    pub fn child(&self) -> Self {
        Self {
            cancelled: Arc::default(),
            ..self.clone()
        }
    }

    /// Ends the work that watches this stop or a clone of it.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Ends all the work, that of children included.
    pub fn interrupt(&self) {
        self.interrupted.store(true, Ordering::Relaxed);
    }

    /// Fails if the work should end. This may read the clock, so a hot loop uses a [`Budget`].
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
    steps_left: u64,
    /// The steps that were spent since `stop` was last checked.
    steps_since_check: u64,
    stop: &'a Stop,
}

impl<'a> Budget<'a> {
    /// The stop is checked only this often, since reading the clock costs dozens of steps.
    const STEPS_BETWEEN_CHECKS: u64 = 1 << 14;

    pub fn new(steps: u64, stop: &'a Stop) -> Self {
        Self {
            steps_left: steps,
            // The very first step checks the stop, which may have come already.
            steps_since_check: Self::STEPS_BETWEEN_CHECKS,
            stop,
        }
    }

    /// A budget of its own, with the same stop.
    pub fn part(&self, steps: u64) -> Self {
        Self::new(steps, self.stop)
    }

    pub fn steps_left(&self) -> u64 {
        self.steps_left
    }

    /// Fails if fewer than `steps` are left, or if the stop has come.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), Limit> {
        let steps = steps as u64;

        self.steps_since_check += steps;
        if self.steps_since_check >= Self::STEPS_BETWEEN_CHECKS {
            self.stop.check()?;
            self.steps_since_check = 0;
        }

        if steps > self.steps_left {
            self.steps_left = 0;
            return Err(Limit::Budget);
        }
        self.steps_left -= steps;
        Ok(())
    }
}
