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
