//! What can go wrong with a question, an option or a file, though the design itself is sound.

use super::entry::{Entry, Example};
use crate::diagnostic::Severity;

pub(super) const PORT_MISMATCH: Entry = Entry {
    name: "port-mismatch",
    severity: Severity::Error,
    meaning: "The ports of two designs cannot be paired, so they cannot be compared. `--match \
        position` pairs them in order.",
    example: Example::Command {
        design: &[
            "module first(input a, output y);",
            "  not (y, a);",
            "endmodule",
            "module second(input x, output y);",
            "  assign y = !x;",
            "endmodule",
        ],
        mistake: "equiv design.v --left-top first --right-top second",
        mended: "equiv design.v --left-top first --right-top second --match position",
    },
};

pub(super) const CONFLICTING_CONSTRAINTS: Entry = Entry {
    name: "conflicting-constraints",
    severity: Severity::Error,
    meaning: "No input meets all the constraints, so anything at all would hold under them. For \
        `solve` and `count`, whose answer says as much, it is a warning.",
    example: Example::Command {
        design: &["and (y, a, b);"],
        mistake: "prove design.v --that y --require a --require !a",
        mended: "prove design.v --that y --require a --require b",
    },
};

pub(super) const UNSUPPORTED_CLOCKING: Entry = Entry {
    name: "unsupported-clocking",
    severity: Severity::Error,
    meaning: "The question counts the cycles of one clock, and the design has none to count. \
        `--reset`, `--reachable` and `--cycles` need every flip-flop on the same edge of one input, \
        and no latches. So does `equiv` against a format that names no clocks.",
    example: Example::Command {
        design: &[
            "module top(input clk, d, output reg p, q);",
            "  always @(posedge clk) p <= d;",
            "  always @(negedge clk) q <= p;",
            "endmodule",
        ],
        mistake: "solve design.v --output q --reachable",
        mended: "solve design.v --output q",
    },
};

pub(super) const COUNT_OUT_OF_REACH: Entry = Entry {
    name: "count-out-of-reach",
    severity: Severity::Warning,
    meaning: "An exact count would try too many patterns, and a decision diagram would be too \
        large. Write the question as CNF, and give it to a model counter.",
    example: Example::Command {
        design: &[
            "module top(input [2047:0] a, b, output y);",
            "  assign y = a < b;",
            "endmodule",
        ],
        mistake: "count design.v",
        mended: "convert design.v -o design.cnf",
    },
};

pub(super) const OUT_OF_TIME: Entry = Entry {
    name: "out-of-time",
    severity: Severity::Warning,
    meaning: "`--timeout` passed while the design was still being read or elaborated. Nothing is \
        settled, and the exit status is 3.",
    example: Example::Command {
        design: &[
            "module top #(parameter N = 2400) (input [N-1:0] a, b, output [N-1:0] p);",
            "  assign p = a * b;",
            "endmodule",
        ],
        mistake: "stats design.v --timeout 0",
        mended: "stats design.v --timeout 10 --param N=8",
    },
};

pub(super) const FORCED_VALUE: Entry = Entry {
    name: "forced-value",
    severity: Severity::Note,
    meaning: "The answer to `--why`: the gates and constraints that leave no other value. Without \
        any one of them there would be another, unless the note says that it is not minimal.",
    example: Example::Command {
        design: &["assign y = a & b & ~a;"],
        mistake: "solve design.v --why",
        mended: "solve design.v",
    },
};

pub(super) const SOLVER_FAILED: Entry = Entry {
    name: "solver-failed",
    severity: Severity::Error,
    meaning: "The external solver cannot be started, crashed, or gave an answer that is garbled or \
        wrong. There is then no verdict.",
    example: Example::Command {
        design: &["and (y, a, b);"],
        mistake: "solve design.v --engine external --external-solver no-such-solver",
        mended: "solve design.v",
    },
};

pub(super) const UNREADABLE_FILE: Entry = Entry {
    name: "unreadable-file",
    severity: Severity::Error,
    meaning: "A file is missing, is a folder, is not text, or may not be read.",
    example: Example::Command {
        design: &["and (y, a, b);"],
        mistake: "check desing.v",
        mended: "check design.v",
    },
};

pub(super) const UNWRITABLE_FILE: Entry = Entry {
    name: "unwritable-file",
    severity: Severity::Error,
    meaning: "A file cannot be written. It is left as it was.",
    example: Example::Command {
        design: &["and (y, a, b);"],
        mistake: "convert design.v -o nowhere/design.blif",
        mended: "convert design.v -o design.blif",
    },
};

pub(super) const BAD_ARGUMENT: Entry = Entry {
    name: "bad-argument",
    severity: Severity::Error,
    meaning: "An option is malformed, or names something that the design does not have.",
    example: Example::Command {
        design: &["and (y, a, b);"],
        mistake: "eval design.v --set a=2",
        mended: "eval design.v --set a=1",
    },
};
