//! Reads `.latch input output [type control] [initial value]`, which is a flip-flop or a latch.
//!
//! | Type | The output takes the input's value |
//! |---|---|
//! | `re`, `fe` | at the rising or falling edge of the control |
//! | `ah`, `al` | while the control is high or low |
//! | `as`, none, or the control `NIL` | at each step of a clock that is not named |
//!
//! The initial value is 0, 1, 2 (it does not matter) or 3 (it is unknown).

use crate::diagnostic::{Code, Diagnostic};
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
    let Some(timing) = read_timing(without_initial_value(options), netlist) else {
        return Err(malformed(
            span,
            "this latch cannot be read",
            "write `.latch input output [re|fe|ah|al|as control] [0|1|2|3]`",
        ));
    };

    if let ["as", ..] | ["ah" | "al", "NIL", ..] = options {
        let warning = Diagnostic::new(
            Code::LeftOut,
            "this latch is read as a flip-flop without a clock",
        )
        .label(span, "its type is left out")
        .help("give it the type `ah` or `al` and a control, if it is to be a latch");
        netlist.remark(warning);
    }

    let input = netlist.net(input);
    let storage = Storage {
        state: netlist.net(output),
        next: netlist.value(input),
        timing,
        controls: &[],
    };
    storage.add_to(netlist);
    Ok(())
}

/// The initial value is dropped. Questions cover every state, and the initial one is among them.
fn without_initial_value<'w, 't>(options: &'w [&'t str]) -> &'w [&'t str] {
    match options {
        // A digit straight after the type is the name of the control.
        [_type, _control] => options,
        [others @ .., "0" | "1" | "2" | "3"] => others,
        _ => options,
    }
}

/// Reads the type and the control. `None` if the words are something else.
fn read_timing(words: &[&str], netlist: &mut NetlistBuilder) -> Option<Timing> {
    let mut is_at = |control: &str, level: bool| {
        let control = netlist.net(control);
        netlist.is_at(control, level)
    };

    match *words {
        [] | ["as", _] | ["re" | "fe" | "ah" | "al", "NIL"] => Some(Timing::Unclocked),
        ["re", clock] => Some(Timing::Rising(is_at(clock, true))),
        ["fe", clock] => Some(Timing::Rising(is_at(clock, false))),
        ["ah", enable] => Some(Timing::While(is_at(enable, true))),
        ["al", enable] => Some(Timing::While(is_at(enable, false))),
        _ => None,
    }
}
