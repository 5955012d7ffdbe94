//! What Ctrl-C and SIGTERM do. While the engines work, the first one stops those, and the result so
//! far is printed. Any other ends the program at once, and leaves no temporary file.

use std::sync::{Mutex, Once, PoisonError};

use crate::source::exit_without_temporary_files;
use crate::support::budget::Stop;

/// The exit status by which shells tell that SIGINT ended a program.
const INTERRUPTED: i32 = 130;

/// The stop of the engines, for as long as they work.
static WORK: Mutex<Option<Stop>> = Mutex::new(None);

/// Takes over the signals. A command calls this before it writes any file.
pub(super) fn catch() {
    static CAUGHT: Once = Once::new();

    // If the handler cannot be set, the signals keep their usual meaning.
    CAUGHT.call_once(|| {
        let _ = ctrlc::set_handler(|| match set_work(None) {
            Some(stop) => stop.interrupt(),
            None => exit_without_temporary_files(INTERRUPTED),
        });
    });
}

/// From now on, a signal ends the work that watches this stop.
pub(super) fn begin_work(stop: &Stop) {
    set_work(Some(stop.clone()));
    catch();
}

pub(super) fn end_work() {
    set_work(None);
}

/// Returns the earlier one.
fn set_work(stop: Option<Stop>) -> Option<Stop> {
    let mut work = WORK.lock().unwrap_or_else(PoisonError::into_inner);
    std::mem::replace(&mut work, stop)
}
