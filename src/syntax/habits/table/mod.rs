//! The habits that people bring from C, Python, VHDL and textbooks, and their usual slips.
//!
//! A row is a pattern, its cure and a message; `pattern` describes their language. A row may match
//! correct code too, since it counts only where its cure removes an error. Of two that do so, the
//! earlier wins. To add one, add its row here and an example to `tests/habits.txt`.

mod brackets;
mod comments;
mod control;
mod declarations;
mod instances;
mod operators;

use super::finding::Confidence;
use super::pattern::Habit;

pub(super) fn habits() -> impl Iterator<Item = &'static Habit> {
    let tables = [
        comments::HABITS,
        control::HABITS,
        declarations::HABITS,
        instances::HABITS,
        brackets::HABITS,
        operators::HABITS,
    ];
    tables.into_iter().flatten()
}

/// A habit that can mean only one thing, so that `--fix` cures it.
const fn certain(pattern: &'static str, cure: &'static str, message: &'static str) -> Habit {
    Habit {
        pattern,
        cure,
        message,
        help: None,
        confidence: Confidence::Certain,
    }
}

/// A habit whose cure is offered, but not applied unasked.
const fn likely(pattern: &'static str, cure: &'static str, message: &'static str) -> Habit {
    Habit {
        confidence: Confidence::Likely,
        ..certain(pattern, cure, message)
    }
}

/// A habit whose cure only the writer can make. `stand_in` takes its place for the trial.
const fn in_words(
    pattern: &'static str,
    stand_in: &'static str,
    message: &'static str,
    help: &'static str,
) -> Habit {
    Habit {
        confidence: Confidence::None,
        ..certain(pattern, stand_in, message).with_help(help)
    }
}

impl Habit {
    const fn with_help(self, help: &'static str) -> Self {
        Self {
            help: Some(help),
            ..self
        }
    }
}
