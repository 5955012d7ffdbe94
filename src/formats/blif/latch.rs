//! Reads `.latch input output [type control] [initial value]`, which is a flip-flop or a latch.
//!
//! | Type | The output takes the input's value |
//! |---|---|
//! | `re`, `fe` | at the rising or falling edge of the control |
//! | `ah`, `al` | while the control is high or low |
//! | none, or `re` or `fe` with the control `NIL` | at each step of a clock that is not named |
//! | `as`, or `ah` or `al` with the control `NIL` | as a latch whose control is not named |
//!
//! The initial value is 0, 1, 2 (it does not matter) or 3 (it is unknown).

use crate::formats::reading::{NetlistBuilder, ReadResult, Storage, Timing, malformed};
use crate::source::Span;

/// `options` are the words after the output, and `span` is that of the whole line.
pub(super) fn read_latch(
    input: &str,
    output: &str,
    options: &[&str],
    span: Span,
    netlist: &mut NetlistBuilder,
) -> ReadResult<()> {
    let (type_and_control, initial) = split_initial_value(options);
    let Some(timing) = read_timing(type_and_control, netlist) else {
        return Err(malformed(
            span,
            "this latch cannot be read",
            "write `.latch input output [re|fe|ah|al|as control] [0|1|2|3]`",
        ));
    };

    let input = netlist.net(input);
    let storage = Storage {
        state: netlist.net(output),
        next: netlist.value(input),
        timing,
        controls: &[],
        initial,
    };
    storage.add_to(netlist);
    Ok(())
}

/// Returns the words before the initial value, and that value if it is 0 or 1.
fn split_initial_value<'w, 't>(options: &'w [&'t str]) -> (&'w [&'t str], Option<bool>) {
    match options {
        // A digit straight after the type is the name of the control.
        [_type, _control] => (options, None),
        [others @ .., digit @ ("0" | "1")] => (others, Some(*digit == "1")),
        [others @ .., "2" | "3"] => (others, None),
        _ => (options, None),
    }
}

/// Reads the type and the control. `None` if the words are something else.
fn read_timing(words: &[&str], netlist: &mut NetlistBuilder) -> Option<Timing> {
    let mut is_at = |control: &str, level: bool| {
        let control = netlist.net(control);
        netlist.is_at(control, level)
    };

    match *words {
        [] | ["re" | "fe", "NIL"] => Some(Timing::Unclocked),
        ["as", _] | ["ah" | "al", "NIL"] => Some(Timing::Uncontrolled),
        ["re", clock] => Some(Timing::Rising(is_at(clock, true))),
        ["fe", clock] => Some(Timing::Rising(is_at(clock, false))),
        ["ah", enable] => Some(Timing::While(is_at(enable, true))),
        ["al", enable] => Some(Timing::While(is_at(enable, false))),
        _ => None,
    }
}
