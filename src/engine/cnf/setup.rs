//! Makes an instance of CaDiCaL behave as a part of gatesat.

use cadical_sys::{CaDiCal, Terminator};

use crate::support::budget::Stop;

/// A solver that prints nothing, and gives up when the stop comes.
pub(super) fn quiet_solver(stop: &Stop) -> CaDiCal {
    let mut solver = CaDiCal::new();
    solver.set("quiet", 1);
    solver.connect_terminator(StopWatcher { stop: stop.clone() });
    solver
}

/// CaDiCaL asks this from time to time whether to give up.
struct StopWatcher {
    stop: Stop,
}

impl Terminator for StopWatcher {
    fn terminated(&mut self) -> bool {
        self.stop.check().is_err()
    }
}
