//! The faults inside one statement: its selects, constants, expressions, table or instance.

use super::entry::{Entry, Example};
use crate::diagnostic::Severity;

pub(super) const SELECT_OUT_OF_RANGE: Entry = Entry {
    name: "select-out-of-range",
    severity: Severity::Error,
    meaning: "A constant index is outside the declared range, or the net has no range.",
    example: Example::Verilog {
        mistake: &["wire [1:0] t = {a, b};", "assign y = t[2];"],
        mended: &["wire [1:0] t = {a, b};", "assign y = t[1];"],
    },
};

pub(super) const REVERSED_SELECT: Entry = Entry {
    name: "reversed-select",
    severity: Severity::Error,
    meaning: "A part select must run in the direction of the declared range.",
    example: Example::Verilog {
        mistake: &["wire [1:0] t = {a, b};", "assign y = t[0:1] == 2'd1;"],
        mended: &["wire [1:0] t = {a, b};", "assign y = t[1:0] == 2'd1;"],
    },
};

pub(super) const NOT_CONSTANT: Entry = Entry {
    name: "not-constant",
    severity: Severity::Error,
    meaning: "A range, parameter, replication count, generate condition or driven index depends on \
        a net or on `x`.",
    example: Example::Verilog {
        mistake: &["assign y = &{a{b}};"],
        mended: &["assign y = &{2{b}};"],
    },
};

pub(super) const NOT_ASSIGNABLE: Entry = Entry {
    name: "not-assignable",
    severity: Severity::Error,
    meaning: "Something that is not a net stands where a value is driven.",
    example: Example::Verilog {
        mistake: &["and (~y, a, b);"],
        mended: &["nand (y, a, b);"],
    },
};

pub(super) const BAD_EXPRESSION: Entry = Entry {
    name: "bad-expression",
    severity: Severity::Error,
    meaning: "An expression has no width or no value: a number without a width in a concatenation, \
        a whole array, or a constant divided by zero.",
    example: Example::Verilog {
        mistake: &["assign y = &{a, b, 1};"],
        mended: &["assign y = &{a, b, 1'b1};"],
    },
};

pub(super) const BAD_TABLE: Entry = Entry {
    name: "bad-table",
    severity: Severity::Error,
    meaning: "A row of a primitive's table is malformed, or two rows disagree.",
    example: Example::Verilog {
        mistake: &[
            "primitive flip(output y, input a);",
            "  table",
            "    0 : 1;",
            "    ? : 0;",
            "  endtable",
            "endprimitive",
        ],
        mended: &[
            "primitive flip(output y, input a);",
            "  table",
            "    0 : 1;",
            "    1 : 0;",
            "  endtable",
            "endprimitive",
        ],
    },
};

pub(super) const RECURSIVE_MODULE: Entry = Entry {
    name: "recursive-module",
    severity: Severity::Error,
    meaning: "A module contains itself, directly or through others, and no parameter ends the \
        recursion.",
    example: Example::Verilog {
        mistake: &["top inner(a, b, y);"],
        mended: &["and (y, a, b);"],
    },
};

pub(super) const INFERRED_LATCH: Entry = Entry {
    name: "inferred-latch",
    severity: Severity::Warning,
    meaning: "For some input, an `always` block without edges does not assign a variable. The variable \
        is then a latch, and questions cover any value that it may hold.",
    example: Example::Verilog {
        mistake: &["reg q;", "always @* if (a) q = b;", "assign y = q;"],
        mended: &[
            "reg q;",
            "always @* if (a) q = b; else q = 0;",
            "assign y = q;",
        ],
    },
};

pub(super) const SENSITIVITY_LIST: Entry = Entry {
    name: "sensitivity-list",
    severity: Severity::Warning,
    meaning: "An `always` block reads a net that its list lacks. A simulator then leaves old values \
        standing, while gatesat and synthesis do not.",
    example: Example::Verilog {
        mistake: &["reg both;", "always @(a) both = a & b;", "assign y = both;"],
        mended: &["reg both;", "always @* both = a & b;", "assign y = both;"],
    },
};

pub(super) const UNREACHABLE_CASE: Entry = Entry {
    name: "unreachable-case",
    severity: Severity::Warning,
    meaning: "An item of a `case` can never match. It is too large for the subject, has an `x` or `z` \
        that is no wildcard, or comes after items that take all its values.",
    example: Example::Verilog {
        mistake: &[
            "reg r;",
            "always @* case ({a, b}) 01, 10: r = 1; default: r = 0; endcase",
            "assign y = r;",
        ],
        mended: &[
            "reg r;",
            "always @* case ({a, b}) 2'b01, 2'b10: r = 1; default: r = 0; endcase",
            "assign y = r;",
        ],
    },
};
