//! The warnings of what is legal, but surely not meant.

use super::entry::{Entry, Example};
use crate::diagnostic::Severity;

pub(super) const CONSTANT_CONDITION: Entry = Entry {
    name: "constant-condition",
    severity: Severity::Warning,
    meaning: "A comparison or a condition has the same result for every input. A number may be too \
        large for what it is compared with, two tests may contradict each other, or an earlier \
        branch may take all the cases of a later one.",
    example: Example::Verilog {
        mistake: &["assign y = {a, b} == 10;"],
        mended: &["assign y = {a, b} == 2'b10;"],
    },
};

pub(super) const PRECEDENCE: Entry = Entry {
    name: "precedence",
    severity: Severity::Warning,
    meaning: "Operators group in another way than the text suggests. Comparisons do not chain, \
        `==` binds tighter than `&`, `+` tighter than `<<`, and all of them tighter than `?:`. \
        Brackets end the warning.",
    example: Example::Verilog {
        mistake: &["assign y = 0 < {a, b} < 2;"],
        mended: &["assign y = 0 < {a, b} && {a, b} < 2;"],
    },
};

pub(super) const UNINTENDED_OPERATOR: Entry = Entry {
    name: "unintended-operator",
    severity: Severity::Warning,
    meaning: "An operator does not do here what it does in another language or on another type. \
        `+` is no OR, `^` is no power, `~` does not test a vector for zero, and `>>>` keeps the \
        sign only of a signed value.",
    example: Example::Verilog {
        mistake: &["assign y = a + b;"],
        mended: &["assign y = a | b;"],
    },
};

pub(super) const AMBIGUOUS_NUMBER: Entry = Entry {
    name: "ambiguous-number",
    severity: Severity::Warning,
    meaning: "A number starts with 0 and has no base. It is decimal, though it looks like a pattern \
        of bits.",
    example: Example::Verilog {
        mistake: &["assign y = {a, b, b, a} > 0010;"],
        mended: &["assign y = {a, b, b, a} > 4'b0010;"],
    },
};

pub(super) const MISLEADING_LAYOUT: Entry = Entry {
    name: "misleading-layout",
    severity: Severity::Warning,
    meaning: "A statement is not governed by the `if` that it seems to belong to. There is a `;` \
        straight after the condition, `begin` and `end` are missing, or an `else` is lined up with \
        the wrong `if`.",
    example: Example::Verilog {
        mistake: &[
            "reg q;",
            "always @(posedge a) begin",
            "  if (b);",
            "    q <= ~q;",
            "end",
            "assign y = q;",
        ],
        mended: &[
            "reg q;",
            "always @(posedge a) begin",
            "  if (b)",
            "    q <= ~q;",
            "end",
            "assign y = q;",
        ],
    },
};

pub(super) const LOST_ASSIGNMENT: Entry = Entry {
    name: "lost-assignment",
    severity: Severity::Warning,
    meaning: "An assignment never has an effect, because a later one in its block always overrides \
        it. Often an `else` is missing, or a default comes last.",
    example: Example::Verilog {
        mistake: &[
            "reg q;",
            "always @(posedge a) begin",
            "  if (b) q <= 0;",
            "  q <= ~q;",
            "end",
            "assign y = q;",
        ],
        mended: &[
            "reg q;",
            "always @(posedge a) begin",
            "  if (b) q <= 0;",
            "  else q <= ~q;",
            "end",
            "assign y = q;",
        ],
    },
};

pub(super) const ASSIGNMENT_KIND: Entry = Entry {
    name: "assignment-kind",
    severity: Severity::Warning,
    meaning: "`=` stands where `<=` is needed, or the reverse. `=` takes effect at once, so it \
        cannot make a chain of flip-flops. `<=` takes effect after the block, so later statements \
        and later turns of a loop still read the old value.",
    example: Example::Verilog {
        mistake: &[
            "reg p, q;",
            "always @(posedge a) begin",
            "  p = b;",
            "  q = p;",
            "end",
            "assign y = q;",
        ],
        mended: &[
            "reg p, q;",
            "always @(posedge a) begin",
            "  p <= b;",
            "  q <= p;",
            "end",
            "assign y = q;",
        ],
    },
};
