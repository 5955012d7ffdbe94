//! The faults that are found while the text is read: characters, syntax, directives and limits.

use super::entry::{Entry, Example};
use crate::diagnostic::Severity;

pub(super) const UNEXPECTED_CHARACTER: Entry = Entry {
    name: "unexpected-character",
    severity: Severity::Error,
    meaning: "A character has no meaning in Verilog. Slides and word processors turn quotes, \
        dashes and spaces into lookalikes.",
    example: Example::Verilog {
        mistake: &["assign y = a & 1’b1 | b;"],
        mended: &["assign y = a & 1'b1 | b;"],
    },
};

pub(super) const UNCLOSED_COMMENT: Entry = Entry {
    name: "unclosed-comment",
    severity: Severity::Error,
    meaning: "A comment, attribute or string starts and never ends.",
    example: Example::Verilog {
        mistake: &["/* the carry", "and (y, a, b);"],
        mended: &["/* the carry */", "and (y, a, b);"],
    },
};

pub(super) const BAD_LITERAL: Entry = Entry {
    name: "bad-literal",
    severity: Severity::Error,
    meaning: "A number is malformed. It is a width, an apostrophe, a base (`b`, `o`, `d` or `h`) \
        and digits of that base.",
    example: Example::Verilog {
        mistake: &["assign y = {a, b} == 2'b12;"],
        mended: &["assign y = {a, b} == 2'b10;"],
    },
};

pub(super) const TRUNCATED_LITERAL: Entry = Entry {
    name: "truncated-literal",
    severity: Severity::Warning,
    meaning: "A number's value does not fit in its width, so its high bits are dropped.",
    example: Example::Verilog {
        mistake: &["assign y = {a, b} == 2'd6;"],
        mended: &["assign y = {a, b} == 2'd2;"],
    },
};

pub(super) const MISSING_SEMICOLON: Entry = Entry {
    name: "missing-semicolon",
    severity: Severity::Error,
    meaning: "A statement does not end with `;`.",
    example: Example::Verilog {
        mistake: &["wire t", "and (t, a, b);", "not (y, t);"],
        mended: &["wire t;", "and (t, a, b);", "not (y, t);"],
    },
};

pub(super) const MISSING_COMMA: Entry = Entry {
    name: "missing-comma",
    severity: Severity::Error,
    meaning: "Two members of a list have no `,` between them.",
    example: Example::Verilog {
        mistake: &["and (y a, b);"],
        mended: &["and (y, a, b);"],
    },
};

pub(super) const TRAILING_COMMA: Entry = Entry {
    name: "trailing-comma",
    severity: Severity::Warning,
    meaning: "A comma follows the last port or connection. gatesat ignores it, but other tools \
        refuse it or read one more port.",
    example: Example::Verilog {
        mistake: &[
            "module top(input a, output y,);",
            "  not (y, a);",
            "endmodule",
        ],
        mended: &[
            "module top(input a, output y);",
            "  not (y, a);",
            "endmodule",
        ],
    },
};

pub(super) const UNBALANCED_BRACKET: Entry = Entry {
    name: "unbalanced-bracket",
    severity: Severity::Error,
    meaning: "A bracket is never closed, is closed by the wrong kind, or closes nothing.",
    example: Example::Verilog {
        mistake: &["assign y = ~(a & b;"],
        mended: &["assign y = ~(a & b);"],
    },
};

pub(super) const MISSING_END: Entry = Entry {
    name: "missing-end",
    severity: Severity::Error,
    meaning: "A module, block or region lacks its closing word.",
    example: Example::Verilog {
        mistake: &["module top(input a, output y);", "  not (y, a);"],
        mended: &[
            "module top(input a, output y);",
            "  not (y, a);",
            "endmodule",
        ],
    },
};

pub(super) const MISSPELLED_KEYWORD: Entry = Entry {
    name: "misspelled-keyword",
    severity: Severity::Error,
    meaning: "A word is one slip away from the keyword or gate that belongs there. Keywords are in \
        lower case.",
    example: Example::Verilog {
        mistake: &["asign y = a & b;"],
        mended: &["assign y = a & b;"],
    },
};

pub(super) const KEYWORD_AS_NAME: Entry = Entry {
    name: "keyword-as-name",
    severity: Severity::Error,
    meaning: "A keyword stands where a name belongs. Choose another name, or escape it with a \
        backslash before and a space after.",
    example: Example::Verilog {
        mistake: &["wire table;", "and (table, a, b);", "not (y, table);"],
        mended: &["wire both;", "and (both, a, b);", "not (y, both);"],
    },
};

pub(super) const SYNTAX_ERROR: Entry = Entry {
    name: "syntax-error",
    severity: Severity::Error,
    meaning: "A statement does not follow the grammar, in a way that no other code covers. \
        Most are habits from another language, or things in the wrong place:\n\n\
        | Written | Verilog |\n\
        |---|---|\n\
        | `a and b`, `not a`, `a /= b` | `a & b`, `~a`, `a != b` |\n\
        | `a if s else b`, `a when s else b` | `s ? a : b` |\n\
        | `# text`, `-- text` | `// text` |\n\
        | `a(3)`, `a(3 downto 0)`, `[a, b]` | `a[3]`, `a[3:0]`, `{a, b}` |\n\
        | `{ ... }` around statements | `begin ... end` |\n\
        | `elif`, `switch`, `if s then` | `else if`, `case`, `if (s)` |\n\
        | `if (a = b)` | `if (a == b)` |\n\
        | `y <= a;` or `y = a;` outside a block | `assign y = a;` |\n\
        | An `if` or `case` outside a block | `always @*` before it |\n\
        | An instance inside a block | The instance outside, and its output on a wire |\n\
        | Two statements under one `if` | `begin` and `end` around them |",
    example: Example::Verilog {
        mistake: &["assign y = a & ;"],
        mended: &["assign y = a & b;"],
    },
};

pub(super) const UNKNOWN_MACRO: Entry = Entry {
    name: "unknown-macro",
    severity: Severity::Error,
    meaning: "A name with a backtick is neither a directive nor a macro that is defined before it.",
    example: Example::Verilog {
        mistake: &["assign y = `BOTH;"],
        mended: &["`define BOTH a & b", "assign y = `BOTH;"],
    },
};

pub(super) const BAD_DIRECTIVE: Entry = Entry {
    name: "bad-directive",
    severity: Severity::Error,
    meaning: "A directive or a macro call is malformed, or a condition is not closed.",
    example: Example::Verilog {
        mistake: &["`ifdef FAST", "assign y = a;", "`else", "assign y = b;"],
        mended: &[
            "`ifdef FAST",
            "assign y = a;",
            "`else",
            "assign y = b;",
            "`endif",
        ],
    },
};

pub(super) const MISSING_INCLUDE: Entry = Entry {
    name: "missing-include",
    severity: Severity::Error,
    meaning: "An included file cannot be found or read. It is looked for beside the including \
        file, in each `-I` folder, and in the current folder.",
    example: Example::Verilog {
        mistake: &["`include \"gates.vh\"", "and (y, a, b);"],
        mended: &["and (y, a, b);"],
    },
};

pub(super) const MALFORMED_FILE: Entry = Entry {
    name: "malformed-file",
    severity: Severity::Error,
    meaning: "A line of a BLIF, BENCH, AIGER or Liberty file does not follow its format.",
    example: Example::OtherFormat {
        extension: "bench",
        mistake: &["INPUT(a)", "OUTPUT(y)", "y = NOTT(a)"],
        mended: &["INPUT(a)", "OUTPUT(y)", "y = NOT(a)"],
    },
};

pub(super) const UNSUPPORTED: Entry = Entry {
    name: "unsupported",
    severity: Severity::Error,
    meaning: "The construct is legal, but outside what gatesat reads. The message says what to write \
        in its place, or which other tool can make a netlist of it.",
    example: Example::Verilog {
        mistake: &[
            "module top(input a, input b, output reg y);",
            "  always #5 y = a & b;",
            "endmodule",
        ],
        mended: &[
            "module top(input a, input b, output reg y);",
            "  always @* y = a & b;",
            "endmodule",
        ],
    },
};

pub(super) const TRI_STATE: Entry = Entry {
    name: "tri-state",
    severity: Severity::Error,
    meaning: "For some input, a net with tri-state drivers floats or is driven both ways, and that \
        gets through to an output. Transistors and `trireg` are refused with this code too.",
    example: Example::Verilog {
        mistake: &["bufif1 (y, a, b);"],
        mended: &["bufif1 (y, a, b);", "pulldown (y);"],
    },
};

pub(super) const LIMIT_EXCEEDED: Entry = Entry {
    name: "limit-exceeded",
    severity: Severity::Error,
    meaning: "The design passes a limit on width, depth, size, loop turns or macro expansion. \
        `--limit NAME=N` raises it.",
    example: Example::Verilog {
        mistake: &["wire [99999999:0] t = {a, b};", "assign y = &t;"],
        mended: &["wire [1:0] t = {a, b};", "assign y = &t;"],
    },
};
