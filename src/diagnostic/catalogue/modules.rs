//! The faults in how modules fit together: their names, ports, parameters and connections.

use super::entry::{Entry, Example};
use crate::diagnostic::Severity;

pub(super) const NO_MODULE: Entry = Entry {
    name: "no-module",
    severity: Severity::Error,
    meaning: "A file is empty, or no module has ports. A module without ports is taken for a test \
        bench.",
    example: Example::Verilog {
        mistake: &["module top;", "endmodule"],
        mended: &["not (y, a);"],
    },
};

pub(super) const AMBIGUOUS_TOP: Entry = Entry {
    name: "ambiguous-top",
    severity: Severity::Error,
    meaning: "Several modules are instantiated by no other. Choose one with `--top`. `check` needs \
        no choice, and checks them all.",
    example: Example::Command {
        design: &[
            "module pass(input a, output y);",
            "  buf (y, a);",
            "endmodule",
            "module flip(input a, output y);",
            "  not (y, a);",
            "endmodule",
        ],
        mistake: "solve design.v",
        mended: "solve design.v --top flip",
    },
};

pub(super) const UNKNOWN_MODULE: Entry = Entry {
    name: "unknown-module",
    severity: Severity::Error,
    meaning: "No file defines the module of an instance. Cells of a library come from `--lib`. A \
        missing module is reported at its first instance only.",
    example: Example::Verilog {
        mistake: &[
            "module half(input a, input b, output s, output c);",
            "  xor (s, a, b);",
            "  and (c, a, b);",
            "endmodule",
            "module top(input a, input b, output y);",
            "  hlaf u(a, b, y, );",
            "endmodule",
        ],
        mended: &[
            "module half(input a, input b, output s, output c);",
            "  xor (s, a, b);",
            "  and (c, a, b);",
            "endmodule",
            "module top(input a, input b, output y);",
            "  half u(a, b, y, );",
            "endmodule",
        ],
    },
};

pub(super) const UNKNOWN_PARAMETER: Entry = Entry {
    name: "unknown-parameter",
    severity: Severity::Error,
    meaning: "An instance or `--param` sets a parameter that the module does not have, or a local \
        one.",
    example: Example::Command {
        design: &["parameter INVERT = 0;", "assign y = INVERT ? ~a : b;"],
        mistake: "check design.v --param INVRET=1",
        mended: "check design.v --param INVERT=1",
    },
};

pub(super) const UNKNOWN_PORT: Entry = Entry {
    name: "unknown-port",
    severity: Severity::Error,
    meaning: "An instance connects a port that its module does not have.",
    example: Example::Verilog {
        mistake: &[
            "module half(input a, input b, output s, output c);",
            "  xor (s, a, b);",
            "  and (c, a, b);",
            "endmodule",
            "module top(input a, input b, output y);",
            "  half u(.a(a), .b(b), .sum(y));",
            "endmodule",
        ],
        mended: &[
            "module half(input a, input b, output s, output c);",
            "  xor (s, a, b);",
            "  and (c, a, b);",
            "endmodule",
            "module top(input a, input b, output y);",
            "  half u(.a(a), .b(b), .s(y));",
            "endmodule",
        ],
    },
};

pub(super) const UNKNOWN_NET: Entry = Entry {
    name: "unknown-net",
    severity: Severity::Error,
    meaning: "A name is not declared, or is not a net. A net is implicit only on a terminal, on a \
        port, or on the left of `assign`.",
    example: Example::Verilog {
        mistake: &["wire both = a & b;", "assign y = ~btoh;"],
        mended: &["wire both = a & b;", "assign y = ~both;"],
    },
};

pub(super) const DUPLICATE_NAME: Entry = Entry {
    name: "duplicate-name",
    severity: Severity::Error,
    meaning: "Two things in one scope have one name, or a port's two declarations disagree.",
    example: Example::Verilog {
        mistake: &["wire t;", "and g1(t, a, b);", "not g1(y, t);"],
        mended: &["wire t;", "and g1(t, a, b);", "not g2(y, t);"],
    },
};

pub(super) const MISSING_DIRECTION: Entry = Entry {
    name: "missing-direction",
    severity: Severity::Error,
    meaning: "A port in the header is declared as neither an input nor an output.",
    example: Example::Verilog {
        mistake: &[
            "module top(a, y);",
            "  output y;",
            "  not (y, a);",
            "endmodule",
        ],
        mended: &[
            "module top(a, y);",
            "  input a;",
            "  output y;",
            "  not (y, a);",
            "endmodule",
        ],
    },
};

pub(super) const MISSING_PORT: Entry = Entry {
    name: "missing-port",
    severity: Severity::Error,
    meaning: "A net is declared as an input or output, but the header does not list it.",
    example: Example::Verilog {
        mistake: &[
            "module top(y);",
            "  input a;",
            "  output y;",
            "  not (y, a);",
            "endmodule",
        ],
        mended: &[
            "module top(a, y);",
            "  input a;",
            "  output y;",
            "  not (y, a);",
            "endmodule",
        ],
    },
};

pub(super) const DUPLICATE_CONNECTION: Entry = Entry {
    name: "duplicate-connection",
    severity: Severity::Error,
    meaning: "An instance names one port or parameter twice.",
    example: Example::Verilog {
        mistake: &[
            "module half(input a, input b, output s, output c);",
            "  xor (s, a, b);",
            "  and (c, a, b);",
            "endmodule",
            "module top(input a, input b, output y);",
            "  half u(.a(a), .a(b), .s(y));",
            "endmodule",
        ],
        mended: &[
            "module half(input a, input b, output s, output c);",
            "  xor (s, a, b);",
            "  and (c, a, b);",
            "endmodule",
            "module top(input a, input b, output y);",
            "  half u(.a(a), .b(b), .s(y));",
            "endmodule",
        ],
    },
};

pub(super) const CONNECTION_COUNT: Entry = Entry {
    name: "connection-count",
    severity: Severity::Error,
    meaning: "A gate has no input, or an instance by position has too many or too few connections. \
        Leaving off only outputs is a warning.",
    example: Example::Verilog {
        mistake: &[
            "module half(input a, input b, output s, output c);",
            "  xor (s, a, b);",
            "  and (c, a, b);",
            "endmodule",
            "module top(input a, input b, output y);",
            "  half u(a, b, y, , );",
            "endmodule",
        ],
        mended: &[
            "module half(input a, input b, output s, output c);",
            "  xor (s, a, b);",
            "  and (c, a, b);",
            "endmodule",
            "module top(input a, input b, output y);",
            "  half u(a, b, y, );",
            "endmodule",
        ],
    },
};

pub(super) const CONNECTION_WIDTH: Entry = Entry {
    name: "connection-width",
    severity: Severity::Error,
    meaning: "A gate's terminal is wider than one bit, or a connection cannot be shared out over \
        an array of instances.",
    example: Example::Verilog {
        mistake: &["and (y, {a, b});"],
        mended: &["and (y, a, b);"],
    },
};

pub(super) const OPEN_INPUT: Entry = Entry {
    name: "open-input",
    severity: Severity::Error,
    meaning: "An instance leaves an input unconnected. It is an error if that reaches an output, \
        and otherwise a warning.",
    example: Example::Verilog {
        mistake: &[
            "module half(input a, input b, output s, output c);",
            "  xor (s, a, b);",
            "  and (c, a, b);",
            "endmodule",
            "module top(input a, input b, output y);",
            "  half u(.a(a), .s(y));",
            "endmodule",
        ],
        mended: &[
            "module half(input a, input b, output s, output c);",
            "  xor (s, a, b);",
            "  and (c, a, b);",
            "endmodule",
            "module top(input a, input b, output y);",
            "  half u(.a(a), .b(b), .s(y));",
            "endmodule",
        ],
    },
};
