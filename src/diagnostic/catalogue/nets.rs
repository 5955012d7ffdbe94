//! The faults in what drives a net, what reads it, and what values it carries.

use super::entry::{Entry, Example};
use crate::diagnostic::Severity;

pub(super) const DRIVEN_INPUT: Entry = Entry {
    name: "driven-input",
    severity: Severity::Error,
    meaning: "A module drives one of its own inputs. Often a gate's terminals are in the wrong \
        order: the output comes first.",
    example: Example::Verilog {
        mistake: &["and (a, b, y);"],
        mended: &["and (y, a, b);"],
    },
};

pub(super) const MULTIPLE_DRIVERS: Entry = Entry {
    name: "multiple-drivers",
    severity: Severity::Error,
    meaning: "Two gates, instances or assignments drive one bit, and neither is ever off.",
    example: Example::Verilog {
        mistake: &["buf (y, a);", "buf (y, b);"],
        mended: &["or (y, a, b);"],
    },
};

pub(super) const COMBINATIONAL_LOOP: Entry = Entry {
    name: "combinational-loop",
    severity: Severity::Error,
    meaning: "A bit depends on itself with no flip-flop on the way, so it has no value. Loops are \
        judged bit by bit.",
    example: Example::Verilog {
        mistake: &["wire t;", "and (t, a, y);", "or (y, t, b);"],
        mended: &["wire t;", "and (t, a, b);", "or (y, t, b);"],
    },
};

pub(super) const UNDRIVEN_NET: Entry = Entry {
    name: "undriven-net",
    severity: Severity::Error,
    meaning: "A net is read, or is an output, and nothing drives it. It is an error if it reaches \
        an output and `--x-as` gives it no value, and otherwise a warning.",
    example: Example::Verilog {
        mistake: &["wire both;", "and (both, a, b);", "not (y, btoh);"],
        mended: &["wire both;", "and (both, a, b);", "not (y, both);"],
    },
};

pub(super) const UNKNOWN_VALUE: Entry = Entry {
    name: "unknown-value",
    severity: Severity::Error,
    meaning: "For some input, an `x` or `z` gets through to an output that is asked about. \
        `--x-as 0` or `--x-as 1` gives it a value.",
    example: Example::Verilog {
        mistake: &["assign y = a ? b : 1'bx;"],
        mended: &["assign y = a ? b : 1'b0;"],
    },
};

pub(super) const WIDTH_MISMATCH: Entry = Entry {
    name: "width-mismatch",
    severity: Severity::Warning,
    meaning: "A value loses bits, or is padded where that is seldom meant. The message names the \
        cause where the widths show it, such as `!` for `~` or a missing range. Plain padding with \
        zeros in an assignment, and shifting a bit in by `q <= {q, in}`, are shown only with \
        `--pedantic`.",
    example: Example::Verilog {
        mistake: &["assign y = {a, b};"],
        mended: &["assign y = &{a, b};"],
    },
};

pub(super) const UNDEFINED_RESULT: Entry = Entry {
    name: "undefined-result",
    severity: Severity::Warning,
    meaning: "A divisor may be 0, or an index out of range. Verilog then gives `x`; gatesat gives \
        0, or the value of `--x-as`. Every question warns of this. `check` does so without \
        `--pedantic` only for an index that is made of inputs, since a counter mostly stays in range.",
    example: Example::Verilog {
        mistake: &["wire [2:0] t = {a, b, a};", "assign y = t[{a, b}];"],
        mended: &["wire [3:0] t = {b, a, b, a};", "assign y = t[{a, b}];"],
    },
};

pub(super) const NOT_PORTABLE: Entry = Entry {
    name: "not-portable",
    severity: Severity::Warning,
    meaning: "The meaning is clear, but a Verilog simulator refuses it: a `reg` with a continuous \
        driver, a flip-flop that is not a `reg`, a vector that is driven before it is \
        declared, a `;` after `endmodule`, or a loop variable that is not a `genvar`.",
    example: Example::Verilog {
        mistake: &["always @(posedge a) y <= b;"],
        mended: &["reg q;", "always @(posedge a) q <= b;", "assign y = q;"],
    },
};

pub(super) const TOOL_DEPENDENT: Entry = Entry {
    name: "tool-dependent",
    severity: Severity::Warning,
    meaning: "Other tools give this text another value. The message says which one gatesat takes.",
    example: Example::Verilog {
        mistake: &[
            "module mask #(parameter [3:0] BITS = 0) (input [3:0] a, output y);",
            "  assign y = |(a & BITS);",
            "endmodule",
            "module top(input [3:0] a, output y);",
            "  mask #(.BITS('1)) u(a, y);",
            "endmodule",
        ],
        mended: &[
            "module mask #(parameter [3:0] BITS = 0) (input [3:0] a, output y);",
            "  assign y = |(a & BITS);",
            "endmodule",
            "module top(input [3:0] a, output y);",
            "  mask #(.BITS(4'b1111)) u(a, y);",
            "endmodule",
        ],
    },
};

pub(super) const LEFT_OUT: Entry = Entry {
    name: "left-out",
    severity: Severity::Warning,
    meaning: "Part of a file plays no part in the result. It may be an undefined cell that touches \
        no logic, a `defparam` in a test bench, or the don't-cares of a BLIF model.",
    example: Example::OtherFormat {
        extension: "blif",
        mistake: &[
            ".model top",
            ".inputs a",
            ".outputs y",
            ".names a y",
            "1 1",
            ".exdc",
            ".names a y",
            "0 1",
            ".end",
        ],
        mended: &[
            ".model top",
            ".inputs a",
            ".outputs y",
            ".names a y",
            "1 1",
            ".end",
        ],
    },
};

pub(super) const UNUSED_NET: Entry = Entry {
    name: "unused-net",
    severity: Severity::Warning,
    meaning: "Nothing reads any bit of a net. Inputs are exempt. So, without `--pedantic`, are a \
        declared net that only takes up an unwanted output, one that only disabled code reads, one \
        with `unused`, `dummy` or `dbg` in its name, and the nets of a tool's netlist.",
    example: Example::Verilog {
        mistake: &["wire spare;", "and (y, a, b);"],
        mended: &["and (y, a, b);"],
    },
};

pub(super) const CONSTANT_NET: Entry = Entry {
    name: "constant-net",
    severity: Severity::Warning,
    meaning: "A net is proved to be always 0 or always 1, though it is not written as a constant. \
        Only `check` looks for this. A module that is constant only where an input is tied off is \
        not reported. Single bits of a vector, and the inner nets of a tool's netlist, are shown \
        only with `--pedantic`.",
    example: Example::Verilog {
        mistake: &["wire n;", "not (n, a);", "and (y, a, n);"],
        mended: &["wire n;", "not (n, b);", "and (y, a, n);"],
    },
};
